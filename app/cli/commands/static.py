"""`warpbeam static`: displacements, internal forces, stresses and reactions."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    parser.add_argument("--second-order", action="store_true", help="equilibrium in the deflected shape")
    parser.add_argument(
        "--envelope", action="store_true", help="the extremes over all combinations and positions of trains"
    )
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    return analyse(args, solve)


def solve(args: Namespace, model: wb.Model) -> wb.StaticResult | wb.EnvelopeResult:
    options = {"second_order": args.second_order, "case": args.case, "envelope": args.envelope}
    return wb.static(model, **options)
