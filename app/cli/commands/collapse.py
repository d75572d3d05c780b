"""`warpbeam collapse`: the load path with large rotations and yield, up to its peak."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import warpbeam as wb
from warpbeam.cli import arguments_and_printing, output_flags
from warpbeam.cli.analysis import analyse
from warpbeam.cli.progress import path_bar


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    parser.add_argument("--elastic", action="store_true", help="leave out yield and residual stresses")
    parser.add_argument("--to", type=float, metavar="FACTOR", help="end exactly at this load factor")
    output_flags.add_outputs(parser)


def run(args: Namespace) -> int:
    """A stall is printed and written like any other path, and then ends with the status of no solution."""
    stalls: list[wb.Diagnostic] = []

    def solve_and_note_stalls(args: Namespace, model: wb.Model) -> wb.CollapseResult:
        result = solve(args, model)
        stalls.extend(one for one in result.diagnostics if one.code == "stall")
        return result

    analyse(args, solve_and_note_stalls)
    if stalls:
        raise wb.SolveError(stalls[0].message, stalls[0].remedy, code="stall")
    return 0


def solve(args: Namespace, model: wb.Model) -> wb.CollapseResult:
    with path_bar(args.to) as progress:
        return wb.collapse(model, args.elastic, args.to, case=args.case, progress=progress)
