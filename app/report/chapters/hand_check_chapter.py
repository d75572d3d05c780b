"""The hand check: calculation sheets beside the solver's result."""

from __future__ import annotations

from collections.abc import Sequence

from warpbeam.fem.model import Units
from warpbeam.fem.units import FORCE, MOMENT
from warpbeam.report.chapters.summary import Verdict
from warpbeam.report.parts.markup import Chapter, Html, chapter, join, note, part, table, tag
from warpbeam.report.parts.quantities import factor, listing, numerals, quantity, texts
from warpbeam.verification.sheet import CheckResult, Comparison, Sheet, Step, percent


def verdict(result: CheckResult) -> Verdict | None:
    expectation = result.expectation
    if expectation is None:
        return None
    # A figure that the walls may not reach must not stand on the colour of a safe one.
    if expectation.walls_first or expectation.verdict == "unsafe":
        return Verdict(expectation.statement, "unsafe")
    return Verdict(expectation.statement, "passes" if expectation.verdict == "agrees" else "")


def comparisons(checks: Sequence[Comparison], units: Units) -> Html:
    def load(check: Comparison, load_factor: float) -> str:
        dimension = FORCE if check.unit == units.force else MOMENT
        return quantity(load_factor * check.reference, dimension, units, 5)

    return table(
        texts("Check", (check.name for check in checks)),
        numerals("Hand factor", (factor(check.hand) for check in checks)),
        numerals("Solver's factor", (factor(check.fe) for check in checks)),
        numerals("By hand", (load(check, check.hand) for check in checks)),
        numerals("By the solver", (load(check, check.fe) for check in checks)),
        numerals("Difference", (percent(check.difference) for check in checks)),
        numerals("Mode", (str(check.mode or "") for check in checks)),
    )


def overview(result: CheckResult) -> Html:
    """Every comparison, and the hand factors that the solver's result implies."""
    return join(
        comparisons(result.checks, result.units) or tag("p", "No hand formula applies to this model."),
        note("A positive difference means that the formula overestimates.") if result.checks else None,
        (tag("p", f"Implied by the solver for {implied.statement}") for implied in result.implied),
    )


def exclusions(result: CheckResult) -> Html:
    reasons = result.reasons
    return table(texts("Formulas", map(listing, reasons.values())), texts("Assumption that fails", reasons))


def check_chapter(result: CheckResult) -> Chapter:
    return chapter(
        "Hand check",
        overview(result),
        (sheet_html(sheet, result.units) for sheet in result.sheets),
        part("Not applied", exclusions(result)),
    )


def sheet_html(sheet: Sheet, units: Units) -> Html:
    sheet = sheet.for_people()
    given = [tag("span", f"{step.symbol} = {step.result}", _remark(step)) for step in sheet.given]
    return tag(
        "div",
        tag(
            "div",
            tag("h5", sheet.title, " ", tag("small", "approximate; " * (not sheet.exact), sheet.source)),
            tag("p", given, class_="given"),
            class_="together lead",
        ),
        tag("table", tag("tbody", map(_step, sheet.steps)), class_="steps") if sheet.steps else None,
        comparisons(sheet.comparisons, units),
        note(" ".join(sheet.notes)) if sheet.notes else None,
        class_="sheet",
    )


def _step(step: Step) -> Html:
    working = [[tag("span", f"= {text}") for text in (step.formula, step.numbers) if text], _remark(step)]
    return tag(
        "tr",
        tag("td", step.symbol),
        tag("td", working),
        tag("td", f"= {step.result}", class_="result"),
    )


def _remark(step: Step) -> Html:
    return join(" ", tag("small", step.remark)) if step.remark else Html()
