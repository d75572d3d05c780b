"""`warpbeam check`: hand formulas beside the solver."""

from __future__ import annotations

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path

import warpbeam as wb
from warpbeam.cli import common, outputs
from warpbeam.fem.model import Units
from warpbeam.files.atomic import replacing, writable
from warpbeam.report import plain
from warpbeam.sections.errors import InputError
from warpbeam.verification.sheet import CheckResult, Sheet, Step

WIDTH, MOST_MEMBERS = 100, 20


def add_arguments(parser: ArgumentParser) -> None:
    common.add_model(parser)
    parser.add_argument(
        "--expect", metavar="FIGURE", help='your own result, such as "229.7 kN", "7.36 kNm" or a load factor'
    )
    parser.add_argument("--markdown", type=Path, metavar="FILE.md", help="write the sheet as Markdown")
    parser.add_argument("--no-screen", action="store_true", help="do not screen for local buckling")
    outputs.add_outputs(parser)


def run(args: Namespace) -> int:
    outputs.check_outputs(args)
    if args.markdown:
        writable(args.markdown)
        if (
            args.markdown.suffix.lower() in (".toml", ".json")
            or args.markdown.resolve() == args.model.resolve()
        ):
            raise InputError(
                f"--markdown {args.markdown} could overwrite a model: name a file that ends in .md"
            )
    result = wb.check(wb.read(args.model), case=args.case, expect=args.expect, screen=not args.no_screen)
    if args.json:
        common.print_json(result.to_dict())
    else:
        _print(result)
    if args.markdown:
        with replacing(args.markdown) as path:
            path.write_text(plain.markdown(result), encoding="utf-8")
    outputs.write_outputs(result, args)
    return 0


def _print(result: CheckResult) -> None:
    """The verdict comes last, where a terminal leaves it in view."""
    if result.title:
        common.print_text(result.title)
    for sheet in result.sheets:
        _print_sheet(sheet, result.units)
    if result.excluded:
        common.print_text("\nFormulas that do not apply" if result.sheets else "\nNo hand formula applies")
        for reason, names in result.reasons.items():
            every = len(names) == len(result.excluded) > 2
            _print_wrapped(f"Because {reason}." if every else f"{'; '.join(names)}: {reason}.")
    if result.implied:
        common.print_text("\nImplied by the solver")
        for item in result.implied[:MOST_MEMBERS]:
            _print_wrapped(item.statement)
        if len(result.implied) > MOST_MEMBERS:
            _print_wrapped(f"and {len(result.implied) - MOST_MEMBERS} more members: see --json")
    common.print_text(f"\n{plain.solver_statement(result)}")
    if result.expectation:
        common.print_text(result.expectation.statement)
    common.print_warnings(result.warnings)


def _print_sheet(sheet: Sheet, units: Units) -> None:
    title = plain.heading(sheet)
    common.print_text(f"\n{title}\n{'=' * len(title)}")
    # No-break spaces keep a value with its symbol and its unit.
    _print_wrapped(", ".join(step.equation.replace(" ", "\xa0") + _remark(step) for step in sheet.given))
    for step in sheet.steps:
        if len(line := f"  {step.equation}{_remark(step)}") <= WIDTH:
            common.print_text(line)
            continue
        common.print_text(f"  {step.symbol} = {step.formula}")
        for part in filter(None, (step.numbers, step.result + _remark(step))):
            common.print_text(f"  {' ' * len(step.symbol)} = {part}")
    for note in sheet.notes:
        _print_wrapped(note)
    if sheet.comparisons:
        common.print_text()
        rows = [plain.comparison_row(item, units) for item in sheet.comparisons]
        common.print_table(plain.COMPARISON_HEADER, rows, "<>>>>>")


def _remark(step: Step) -> str:
    return f" ({step.remark})" if step.remark else ""


def _print_wrapped(text: str) -> None:
    lines = textwrap.fill(text, WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)
    common.print_text(lines.replace("\xa0", " "))
