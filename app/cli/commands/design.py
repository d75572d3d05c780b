"""`warpbeam design`: unity checks by a design code."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    parser.add_argument(
        "--sheets", action="store_true", help="print the sheets of every member, not only of the worst"
    )
    parser.add_argument("--markdown", type=Path, metavar="FILE.md", help="write all the sheets as Markdown")
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    return analyse(args, solve, args.sheets)


def solve(args: Namespace, model: wb.Model) -> wb.DesignResult:
    return wb.design(model, case=args.case)
