"""`warpbeam local`: local and distortional buckling of a cross-section."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser, case=False)
    parser.add_argument("--curve", action="store_true", help="also print every point of the curve")
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    return analyse(args, solve, detailed=args.curve)


def solve(args: Namespace, model: wb.Model) -> wb.LocalResult:
    return wb.local(model)
