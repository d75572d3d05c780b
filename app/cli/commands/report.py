"""`warpbeam report`: one report of several analyses."""

from __future__ import annotations

import os
import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.commands import buckle, check, collapse, design, local, static, vibrate
from warpbeam.cli.file_arguments import read_model
from warpbeam.files.spelling import listed
from warpbeam.view.render import formats

ANALYSES = {
    module.__name__.rpartition(".")[2]: module
    for module in (buckle, static, design, collapse, vibrate, local, check)
}
_OUTPUTS = (
    "json",
    "sheets",
    "curve",
    "markdown",
    "report",
    "png",
    "gif",
    "export",
    "show",
    *output_flags.OPTIONS,
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="a TOML or JSON model file")
    parser.add_argument(
        "report",
        type=Path,
        nargs="?",
        metavar="FILE.html",
        help="the report to write (default: a new MODEL.html)",
    )
    parser.add_argument(
        "analyses",
        nargs="*",
        default=[],
        metavar="ANALYSIS",
        help=f'one of {", ".join(ANALYSES)}, with its flags in quotes, as in "buckle --modes 3" '
        "(default: buckle, static, and design if the model has a [design] table)",
    )


def run(args: Namespace) -> int:
    from warpbeam.presenters.lookup import presenter
    from warpbeam.reporting import usual_results

    args.report = args.report or _new_file(args.model)
    formats.check_suffix(args.report, *formats.PAGES)
    solvers = [_solver(text) for text in args.analyses]
    model = read_model(args)
    results = [solve(model) for solve in solvers] or usual_results(model)
    wb.write_report(results, args.report)
    for own in map(presenter, results):
        if verdict := own.summary().stated_verdict:
            arguments_and_printing.print_text(f"{own.name}: {verdict.text}".replace("\xa0", " "))
    arguments_and_printing.print_diagnostics(dict.fromkeys(one for own in results for one in own.diagnostics))
    return 0


def _new_file(model: Path) -> Path:
    """A file that the user has not named is never replaced."""
    path = model.parent / f"{model.stem}.html"
    if os.path.exists(path):
        raise wb.InputError(f"{path} exists", "to replace it, give it as FILE.html", code="bad-argument")
    return path


class _AnalysisParser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def _solver(text: str) -> Callable[[wb.Model], Any]:
    """What solves a model as `text` says: the name of a command, and its flags."""
    name = text.strip().partition(" ")[0]
    if name not in ANALYSES:
        raise wb.InputError(
            f"{text!r} is no analysis", f"start it with {listed(ANALYSES)}", code="bad-argument"
        )
    parser = _AnalysisParser(add_help=False, allow_abbrev=False)
    ANALYSES[name].add_arguments(parser)
    try:
        args = parser.parse_args(["MODEL", *shlex.split(text)[1:]])
    except ValueError as error:
        raise wb.InputError(
            f"{text!r}: {error}", f"see warpbeam {name} --help", code="bad-argument"
        ) from None
    for flag in (flag for flag in _OUTPUTS if getattr(args, flag, None)):
        raise wb.InputError(
            f"{text!r}: --{flag} has no effect on a report",
            f"leave it out, or run warpbeam {name} by itself",
            code="bad-argument",
        )
    return lambda model: ANALYSES[name].solve(args, model._at_position(getattr(args, "position", None)))
