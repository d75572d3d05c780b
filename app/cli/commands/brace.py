"""`warpbeam brace`: the stiffness at which a spring braces fully."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import warpbeam as wb
from warpbeam.cli import arguments_and_printing
from warpbeam.cli.file_arguments import read_model
from warpbeam.presenters.terminal import TextColumn, column_table
from warpbeam.sections.common.wording import first_few, significant
from warpbeam.studies.bracing import FRACTIONS, BraceResult


def add_arguments(parser: ArgumentParser) -> None:
    arguments_and_printing.add_model(parser)
    springs = parser.add_argument(
        "springs",
        nargs="+",
        metavar="SPRING",
        help="a path such as supports.2.springs.uy; several share one stiffness (default: the only spring)",
    )
    springs.required = False  # With nargs="*", argparse would refuse a spring that follows an option.
    parser.add_argument(
        "--fraction",
        action="append",
        type=float,
        metavar="F",
        help="a part of the rigid factor to find the stiffness for; repeatable (default 0.9, 0.95, 0.99)",
    )
    parser.add_argument("--shell", action="store_true", help="let the walls deform, as `buckle --shell` does")


def run(args: Namespace) -> int:
    model = read_model(args)
    result = wb.brace(
        model, args.springs, case=args.case, fractions=args.fraction or FRACTIONS, shell=args.shell
    )
    if args.json:
        arguments_and_printing.print_json(result.to_dict())
        return 0
    arguments_and_printing.print_text(
        f"{result.title or args.model.name}\n\nStiffness in {first_few(result._labels)}\n{result.statement}"
    )
    _print_steps(result)
    if result.assumption:
        arguments_and_printing.print_text(f"\n{result.assumption}")
    arguments_and_printing.print_diagnostics(result.diagnostics)
    return 0


def _print_steps(result: BraceResult) -> None:
    rigid = result.rigid_factor
    steps = [("none", result.unbraced_factor)]
    steps += [(result._shown(k), part * rigid) for part, k in result.fractions.items() if k and rigid]
    if result.threshold:
        steps.append((result._shown(result.threshold), rigid))
    names, factors = zip(*steps, ("rigid", rigid), strict=True)
    texts = [
        "no buckling" if factor is None else significant(factor, 4 if result.shell else 5)
        for factor in factors
    ]
    columns = [TextColumn("stiffness", names, ">"), TextColumn("factor", texts, ">")]
    if rigid:
        parts = ["-" if factor is None else f"{100 * factor / rigid:.1f} %" for factor in factors]
        columns.append(TextColumn("of rigid", parts, ">"))
    arguments_and_printing.print_text(column_table(columns))
