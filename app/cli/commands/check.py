"""`warpbeam check`: hand formulas beside the solver."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    parser.add_argument(
        "--expect", metavar="FIGURE", help='your own result, such as "229.7 kN", "7.36 kNm" or a load factor'
    )
    parser.add_argument("--markdown", type=Path, metavar="FILE.md", help="write the sheet as Markdown")
    parser.add_argument(
        "--no-screen", action="store_true", help="do not check whether the walls deform or buckle first"
    )
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    return analyse(args, solve)


def solve(args: Namespace, model: wb.Model) -> wb.CheckResult:
    options = {"case": args.case, "expect": args.expect, "screen": not args.no_screen}
    return wb.check(model, **options)
