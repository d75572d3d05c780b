"""`warpbeam verify`: the reference problems, solved by the installed package."""

from __future__ import annotations

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path

from warpbeam.cli import arguments_and_printing
from warpbeam.fem.model import Structure
from warpbeam.model import read
from warpbeam.verification.codes.settings import DesignSettings
from warpbeam.verification.reference.run_cases import HEADER, VerifyResult, verify


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "cases", nargs="*", metavar="CASE", help="only these cases or groups, such as A2 or B"
    )
    arguments_and_printing.add_json(parser)


def read_design(path: Path) -> tuple[Structure, DesignSettings]:
    """The structure and the [design] table of a model file, as `warpbeam design` reads them."""
    model = read(path)
    return model.structure(), model._design_settings()


def run(args: Namespace) -> int:
    result = verify(read_design, *args.cases)
    if args.json:
        arguments_and_printing.print_json(result.to_dict())
    else:
        _print(result)
    return 0 if result.passed else 1


def _print(result: VerifyResult) -> None:
    for case in result.cases:
        arguments_and_printing.print_text(f"{case.name}  {case.title}\nSource: {case.source}")
        rows = [[*figure.cells(), "ok" if figure.passed else "MISS"] for figure in case.figures]
        arguments_and_printing.print_table([*HEADER, ""], rows, "<<>>>>><")
        for cause in case.causes:
            arguments_and_printing.print_text(
                textwrap.fill(cause, 100, initial_indent="* ", subsequent_indent="  ")
            )
        arguments_and_printing.print_text()
    total = sum(len(case.figures) for case in result.cases)
    missed = [f"{c.name} {figure.name}" for c in result.cases for figure in c.figures if not figure.passed]
    arguments_and_printing.print_text(f"{total - len(missed)} of {total} figures are within their tolerance.")
    for name in missed:
        arguments_and_printing.print_text(f"missed: {name}")
