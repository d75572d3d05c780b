"""The presenter of `design`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import Structure
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.check import sheet_text, wrapped
from warpbeam.presenters.design import chapters as design_chapter
from warpbeam.presenters.design import text as design_text
from warpbeam.presenters.members import SIGNS, MemberColours
from warpbeam.presenters.terminal import MOST_ROWS, table
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.parts.markup import Chapter, Content
from warpbeam.verification.design.result import DesignResult
from warpbeam.view.drawable import Drawable

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View

BASIS = (
    "Critical loads come from linear buckling analyses of this model, with its supports, braces and load "
    "heights: Ncr under the axial forces alone, and Mcr under the moments alone. A span takes "
    "the factor of the "
    "structure's mode, or if that is higher its own with the joints held in place, lowered until "
    "the structure "
    "is stable with every span at its critical load. The loads are taken as design loads."
)


class DesignPresenter(Presenter[DesignResult]):
    name = "Design"

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.result.structure)

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        """`detailed` gives the sheets of every member, and not only those of the worst."""
        result, names = self.result, design_text.worst_first(self.result)
        yield result.structure.title or name
        yield wrapped(result.settings.statement).strip()
        shown = names if detailed else [result.governing or names[0]]
        for case in dict.fromkeys(result.members[one].case or "" for one in shown):
            if case in result.analysis:
                yield f"\nIMPERFECTIONS{f' under {case}' * bool(case)}"
                yield from (
                    line
                    for sheet in result.analysis[case]
                    for line in sheet_text(sheet, result.structure.units)
                )
        for one in shown:
            yield from self._member_text(one)
        yield "\nNot checked"
        yield from (wrapped(f"- {text}") for text in result.not_checked)
        rows = [
            design_text.member_row(one, result.members[one])
            for one in names[: None if detailed else MOST_ROWS]
        ]
        yield "\n" + table(design_text.MEMBER_HEADER, rows, "<><<<<")
        if len(names) > len(shown):
            more = f"{len(names) - len(rows)} more members are lower. " * (len(names) > len(rows))
            yield f"{more}--sheets prints the sheets of every member."
        # The verdict comes last, where a terminal leaves it in view.
        yield f"\n{design_text.verdict(result)}"

    def _member_text(self, name: str) -> Iterator[str]:
        member, units = self.result.members[name], self.result.structure.units
        heading = design_text.member_heading(name, member)
        yield f"\n{'#' * len(heading)}\n{heading}\n{'#' * len(heading)}"
        if member.reason:
            yield wrapped(design_text.member_reason(member))
        yield from (line for sheet in member.sheets for line in sheet_text(sheet, units))
        if member.checks:
            rows = [design_text.check_row(check, units) for check in member.checks]
            yield "\n" + table(design_text.CHECK_HEADER, rows, "<<>>>")

    def markdown(self) -> str:
        return design_text.markdown(self.result)

    def summary(self) -> Summary:
        result, members = self.result, self.result.members.values()
        failing, missing = sum(map(design_text.fails, members)), sum(one.unity is None for one in members)
        where = "a member has none" if result.unity is None else f"in {result.governing}"
        facts = [
            Fact(
                "Highest unity", design_text.unity_text(result.unity), where, not design_text.passes(result)
            ),
            Fact("Members that fail", str(failing), f"of {len(members)}", bool(failing)),
            Fact("Without a unity", str(missing), f"of {len(members)}", bool(missing)),
        ]
        return Summary(
            f"Design to {result.settings.edition}",
            result.structure.title,
            result.structure.units,
            result.diagnostics,
            facts,
            design_chapter.member_columns(result),
            design_chapter.verdict(result),
        )

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        return design_chapter.design_chapters(self.result)

    def basis(self) -> list[str]:
        return [SIGNS, BASIS]

    def structure(self) -> Structure:
        return self.result.structure

    def notebook_content(self) -> Content:
        return [super().notebook_content(), "Not checked:", design_chapter.not_checked(self.result)]

    def drawable(self) -> Drawable:
        result = self.result
        unities = design_chapter.known_unities(result)
        highest = (
            "a member has none" if result.unity is None else f"highest {design_text.unity_text(result.unity)}"
        )
        remarks = ["Red members fail."] * any(unity is not None and unity > 1 for unity in unities.values())
        remarks += ["Grey members have no unity."] * (None in unities.values())
        remarks += [f"The loads are those of {result.case}."] * bool(result.case)
        caption = f"Unity to {result.settings.edition}: {highest}"
        return MemberColours(self.layout, caption, "Unity", unities, remarks)
