"""`warpbeam buckle`: critical load factors."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    parser.add_argument("--modes", type=int, default=1, metavar="N", help="how many modes (default 1)")
    parser.add_argument(
        "--no-screen", action="store_true", help="do not check whether the walls deform or buckle first"
    )
    parser.add_argument(
        "--shell",
        action="store_true",
        help="build the members from their walls as shells, and give their modes",
    )
    parser.add_argument(
        "--members", nargs="+", metavar="NAME", help="with --shell: the members that become shells, or all"
    )
    parser.add_argument(
        "--sway", action="store_true", help="also find the lowest sway mode along X and along Y"
    )
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    return analyse(args, solve)


def solve(args: Namespace, model: wb.Model) -> wb.BucklingResult:
    options = {
        "case": args.case,
        "screen": not args.no_screen,
        "shell": args.shell,
        "sway": args.sway,
        "members": args.members,
    }
    return wb.buckle(model, args.modes, **options)
