"""The command line. Each command is a module with `add_arguments(parser)` and `run(args) -> int`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from warpbeam import __version__
from warpbeam.blas_threads import start_with_one_thread
from warpbeam.cli.arguments_and_printing import printable, tolerate_any_text
from warpbeam.cli.streams import StandardOutputError, write_error, write_output
from warpbeam.sections.common.errors import InputError, WarpbeamError

COMMANDS = {
    "edit": "draw a model in the browser, and see it buckle",
    "buckle": "critical load factors and their modes",
    "static": "displacements, internal forces, stresses and reactions",
    "collapse": "the load path with large rotations and yield, up to its peak",
    "vibrate": "natural frequencies",
    "section": "the constants of a cross-section",
    "local": "local and distortional buckling of a cross-section",
    "check": "hand formulas beside the solver",
    "design": "unity checks by EN 1993-1-1, AISC 360 or AISI S100",
    "report": "one report of several analyses, to print or to hand on",
    "verify": "run the reference problems",
    "sweep": "vary values of a model",
    "brace": "the stiffness at which a spring braces fully",
    "examples": "list the example models, or print one",
    "schema": "print the JSON Schema of model files",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Runs a command. The status is 0 done, 1 a verification failed, 2 bad input, 3 no solution."""
    try:
        start_with_one_thread()
        tolerate_any_text()
        args = _parse(list(sys.argv[1:] if argv is None else argv))
        return int(args.run(args))
    except WarpbeamError as error:
        return _fail(f"error: {error}", 2 if isinstance(error, InputError) else 3)
    except MemoryError:
        return _fail("error: out of memory: use fewer elements or modes, or a machine with more", 3)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except StandardOutputError as error:
        if error.reader_left:
            return 141
        return _fail(f"error: cannot write to standard output ({error}): send it to another place", 2)


class _Parser(argparse.ArgumentParser):
    def _print_message(self, message: str, file: Any = None) -> None:
        """Prints help, version and usage errors. argparse's own method hides a failure to write."""
        if file is sys.stdout:
            write_output(message)
        else:
            write_error(message.removesuffix("\n"))


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="warpbeam",
        description="Stability of thin-walled beams, columns and frames.",
        epilog="To start: warpbeam examples fork-beam > beam.toml, then warpbeam buckle beam.toml",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"warpbeam {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if words[:1] == [name]:  # Only the chosen command pays for its imports.
            module = import_module(f"warpbeam.cli.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    if not words:
        parser.exit(2, parser.format_help())
    if words[0].lower().endswith((".toml", ".json")):
        parser.error(f"a command comes before the file, as in: warpbeam buckle {printable(words[0])}")
    if words[0] not in (*COMMANDS, "-h", "--help", "--version") and (later := set(words) & set(COMMANDS)):
        parser.error(f"the command comes first, as in: warpbeam {min(later)} --help")
    return parser.parse_args(words)


def _fail(message: str, status: int) -> int:
    write_error(printable(message))
    return status
