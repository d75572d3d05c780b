"""The command line. Each command is a module with `add_arguments(parser)` and `run(args) -> int`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from warpbeam import __version__
from warpbeam.sections.errors import InputError, SolveError

COMMANDS = {
    "buckle": "critical load factors and their modes",
    "static": "displacements, internal forces, stresses and reactions",
    "vibrate": "natural frequencies",
    "section": "the constants of a cross-section",
    "local": "local and distortional buckling of a cross-section",
    "check": "hand formulas beside the solver",
    "verify": "run the reference problems",
    "sweep": "vary values of a model",
    "brace": "the stiffness at which a spring braces fully",
    "examples": "list the example models, or print one",
    "schema": "print the JSON Schema of model files",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(
        prog="warpbeam", description="Stability of thin-walled beams, columns and frames.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"warpbeam {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    try:
        for name, summary in COMMANDS.items():
            command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
            if words[:1] == [name]:  # Only the chosen command pays for its imports.
                module = import_module(f"warpbeam.cli.{name}")
                module.add_arguments(command)
                command.set_defaults(run=module.run)
        args = parser.parse_args(words)
        return int(args.run(args))
    except (InputError, SolveError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 3
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
