"""The calculation sheets of a hand check as plain text and as Markdown."""

from __future__ import annotations

import re

from warpbeam.fem.model import Units
from warpbeam.fem.units import FORCE, MOMENT, format_quantity
from warpbeam.report.shell_text import check_statement
from warpbeam.sections.common.diagnostic import Severity
from warpbeam.sections.common.wording import significant
from warpbeam.verification.sheet import CheckResult, Comparison, Sheet, percent

COMPARISON_HEADER = ("check", "by hand", "factor", "solver", "mode", "difference")


def comparison_row(item: Comparison, units: Units) -> list[str]:
    """The cells under COMPARISON_HEADER."""
    dimension = FORCE if item.unit == units.force else MOMENT
    return [
        item.name,
        format_quantity(item.hand * item.reference, dimension, units, 6),
        significant(item.hand, 6),
        significant(item.fe, 6),
        str(item.mode or "-"),
        percent(item.difference),
    ]


def heading(sheet: Sheet) -> str:
    return f"{sheet.title} ({sheet.source}{'' if sheet.exact else '; approximate'})"


def solver_statement(result: CheckResult) -> str:
    walls = f" {check_statement(result.buckling)}" if result.buckling and result.buckling.shell else ""
    if result.factor is None:
        return f"The solver finds no buckling under these loads.{walls}"
    case = result.buckling.case if result.buckling else None
    return (
        f"The solver's lowest load factor{f' for {case}' if case else ''} is {significant(result.factor, 6)}."
        + walls
    )


def markdown(result: CheckResult) -> str:
    """The whole calculation sheet."""

    def quoted(severity: Severity, form: str) -> list[str]:
        return [
            form.format(markdown_text(one.text)) for one in result.diagnostics if one.severity == severity
        ]

    blocks = [f"# {markdown_text(result.title or 'Hand check')}", *quoted("unsafe", "> **UNSAFE: {}**")]
    blocks.append(markdown_text(solver_statement(result)))
    if result.expectation:
        blocks.append(f"**{markdown_text(result.expectation.statement)}**")
    blocks += quoted("warning", "> Warning: {}")
    if not result.sheets:
        blocks.append("No hand formula applies to this model.")
    for sheet in result.sheets:
        blocks += markdown_sheet(sheet, result.units)
    if result.implied:
        blocks += [
            "## Implied by the solver",
            "\n".join(f"- {markdown_text(i.statement)}" for i in result.implied),
        ]
    if result.excluded:
        rows = [["; ".join(names), reason] for reason, names in result.reasons.items()]
        blocks += ["## Formulas that do not apply", markdown_table(("formula", "because"), rows)]
    if notes := quoted("note", "- {}"):
        blocks += ["## Notes", "\n".join(notes)]
    return "\n\n".join(blocks) + "\n"


def markdown_sheet(sheet: Sheet, units: Units, level: str = "##") -> list[str]:
    """The blocks of one sheet, under a heading of this `level`."""
    sheet = sheet.for_people()
    tables = (
        (("given", "value", "remark"), [[step.symbol, step.result, step.remark] for step in sheet.given]),
        (
            ("step", "formula", "numbers", "result", "remark"),
            [[s.symbol, s.formula, s.numbers, s.result, s.remark] for s in sheet.steps],
        ),
        (COMPARISON_HEADER, [comparison_row(item, units) for item in sheet.comparisons]),
    )
    return [
        f"{level} {markdown_text(heading(sheet))}",
        *(markdown_table(*one) for one in tables if one[1]),
        *map(markdown_text, sheet.notes),
    ]


def markdown_table(header: tuple[str, ...], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *([markdown_text(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def markdown_text(text: str) -> str:
    """`text` on one line, with nothing in it that Markdown or HTML would act on."""
    line = " ".join(re.sub("[\x00-\x1f\x7f-\x9f]", " ", text).split())
    line = line.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|~#$])", r"\\\1", line)
