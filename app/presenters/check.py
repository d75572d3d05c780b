"""The presenter of `check`: the hand formulas, and the analysis that they are compared with."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from warpbeam.fem.model import Structure, Units
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.buckling import BucklingPresenter
from warpbeam.presenters.local import LocalPresenter
from warpbeam.presenters.terminal import MOST_ROWS, table, the_rest
from warpbeam.report import notebook, sheets_text
from warpbeam.report.chapters import hand_check_chapter
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Chapter, Content
from warpbeam.sections.common.diagnostic import ranked
from warpbeam.sections.section import Section
from warpbeam.verification.sheet import CheckResult, Sheet, Step
from warpbeam.view.drawable import Drawable

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View

WIDTH = 100


class CheckPresenter(Presenter[CheckResult]):
    name = "Hand check"

    @cached_property
    def analysis(self) -> Presenter[Any] | None:
        """The presenter of the solver's result."""
        if self.result.buckling:
            return BucklingPresenter(self.result.buckling)
        return LocalPresenter(self.result.local) if self.result.local else None

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result = self.result
        if result.title:
            yield (result.title)
        for sheet in result.sheets:
            yield from sheet_text(sheet, result.units)
        if result.excluded:
            yield ("\nFormulas that do not apply" if result.sheets else "\nNo hand formula applies")
            for reason, names in result.reasons.items():
                every = len(names) == len(result.excluded) > 2
                yield wrapped(f"Because {reason}." if every else f"{'; '.join(names)}: {reason}.")
        if result.implied:
            yield ("\nImplied by the solver")
            shares = result.buckling.modes[0].shares if result.buckling and result.buckling.modes else {}
            for item in sorted(result.implied, key=lambda one: -round(shares.get(one.member, 0.0), 6))[
                :MOST_ROWS
            ]:
                yield wrapped(item.statement)
            yield from map(wrapped, the_rest(len(result.implied), "members"))
        # The verdict comes last, where a terminal leaves it in view.
        yield (f"\n{sheets_text.solver_statement(result)}")
        if result.expectation:
            yield (result.expectation.statement)

    def markdown(self) -> str:
        return sheets_text.markdown(self.result)

    def summary(self) -> Summary:
        result, verdict = self.result, hand_check_chapter.verdict(self.result)
        own = Summary("Hand check", result.title, result.units, result.diagnostics, [], [], verdict)
        if self.analysis is None:
            return own
        solved = self.analysis.summary()
        return replace(
            own,
            analysis=f"{solved.analysis}, checked by hand formulas",
            diagnostics=ranked(own.diagnostics + solved.diagnostics),
            facts=solved.facts,
            columns=solved.columns,
            verdict=verdict or solved.verdict,
            remark=solved.remark,
        )

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        solved = self.analysis.chapters(summary, view, others) if self.analysis else []
        return [hand_check_chapter.check_chapter(self.result), *solved]

    def basis(self) -> list[str]:
        return self.analysis.basis() if self.analysis else []

    def structure(self) -> Structure | None:
        return self.analysis.structure() if self.analysis else None

    def sections(self) -> list[Section]:
        return self.analysis.sections() if self.analysis else []

    def notebook_content(self) -> Content:
        reasons = None if self.result.checks else hand_check_chapter.exclusions(self.result)
        return notebook.overview(self.summary(), hand_check_chapter.overview(self.result), reasons)

    def drawable(self) -> Drawable | None:
        return self.analysis.drawable() if self.analysis else None


def sheet_text(sheet: Sheet, units: Units) -> Iterator[str]:
    sheet, title = sheet.for_people(), sheets_text.heading(sheet)
    yield (f"\n{title}\n{'=' * len(title)}")
    # No-break spaces keep a value with its symbol and its unit.
    if sheet.given:
        yield wrapped(", ".join(step.equation.replace(" ", "\xa0") + _remark(step) for step in sheet.given))
    for step in sheet.steps:
        if len(line := f"  {step.equation}{_remark(step)}") <= WIDTH or not step.formula:
            yield (line)
            continue
        yield (f"  {step.symbol} = {step.formula}")
        for part in filter(None, (step.numbers, step.result + _remark(step))):
            yield (f"  {' ' * len(step.symbol)} = {part}")
    for note in sheet.notes:
        yield wrapped(note)
    if sheet.comparisons:
        yield ""
        rows = [sheets_text.comparison_row(item, units) for item in sheet.comparisons]
        yield table(sheets_text.COMPARISON_HEADER, rows, "<>>>>>")


def _remark(step: Step) -> str:
    return f" ({step.remark})" if step.remark else ""


def wrapped(text: str) -> str:
    lines = textwrap.fill(text, WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False)
    return lines.replace("\xa0", " ")
