"""`warpbeam vibrate`: natural frequencies."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    parser.add_argument("--modes", type=int, default=3, metavar="N", help="how many modes (default 3)")
    parser.add_argument("--no-preload", action="store_true", help="ignore the loads")
    parser.add_argument("--rotary-inertia", action="store_true", help="add rotary and warping inertia")
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    return analyse(args, solve)


def solve(args: Namespace, model: wb.Model) -> wb.VibrationResult:
    options = {"preload": not args.no_preload, "rotary_inertia": args.rotary_inertia, "case": args.case}
    return wb.vibrate(model, args.modes, **options)
