"""The design: the unity of each member, what was not checked, and the calculation sheets."""

from __future__ import annotations

from collections.abc import Sequence

from warpbeam.presenters.design import text as design_text
from warpbeam.report.chapters.hand_check_chapter import sheet_html
from warpbeam.report.chapters.summary import Verdict
from warpbeam.report.parts.markup import (
    MOST_PRINTED,
    Chapter,
    Column,
    Content,
    Html,
    chapter,
    folded,
    note,
    table,
    tag,
)
from warpbeam.report.parts.quantities import counted
from warpbeam.sections.common.wording import first_few
from warpbeam.verification.design.result import DesignResult

MOST_MEMBERS = 20
"""So many members get their sheets in a report, the worst first."""
MOST_ON_PAPER = 4
"""On paper the worst member of so many sections has its checks, and only the worst of all its sheets."""


def _columns(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Column]:
    return [
        Column(
            title.capitalize(), [row[i] for row in rows], numeric=title in ("unity", "demand", "resistance")
        )
        for i, title in enumerate(header)
        if any(row[i] != "-" for row in rows)
    ]


def member_columns(result: DesignResult) -> list[Column]:
    """The members that fail come first, by their highest check, even those that have no unity."""
    rows = []
    for name in sorted(design_text.worst_first(result), key=lambda name: -max(_highest(result, name), 1)):
        rows.append(design_text.member_row(name, member := result.members[name]))
        if member.unity is None and design_text.fails(member):
            rows[-1][1] = f"at least {design_text.unity_text(_highest(result, name))}"
    return _columns(design_text.MEMBER_HEADER, rows)


def known_unities(result: DesignResult) -> dict[str, float | None]:
    """A member that has no unity and fails a check has that check's."""
    return {
        name: _highest(result, name) if member.unity is None and design_text.fails(member) else member.unity
        for name, member in result.members.items()
    }


def verdict(result: DesignResult) -> Verdict:
    members, code = result.members, result.settings.edition
    failing = [name for name in design_text.worst_first(result) if design_text.fails(members[name])]
    missing = [name for name, member in members.items() if member.unity is None]
    sentences = []
    if failing:
        sentences.append(
            f"{_some(failing, len(members))} FAIL{'S' * (len(failing) == 1)} the checks of {code}."
        )
    if missing:
        sentences.append(f"{_some(missing, len(members))} could not be checked in full, so there is no pass.")
    if not sentences:
        subject = "The member passes" if len(members) == 1 else f"All {len(members):,} members pass"
        sentences.append(f"{subject} the checks that were made to {code}.")
    sentences += [design_text.highest_unity(result), "See also what was not checked."]
    return Verdict(" ".join(filter(None, sentences)), "passes" if design_text.passes(result) else "unsafe")


def _some(names: list[str], count: int) -> str:
    return "The member" if count == 1 else f"{len(names):,} of the {count:,} members ({first_few(names)})"


def not_checked(result: DesignResult) -> Html:
    return tag("ul", (tag("li", text) for text in result.not_checked))


def design_chapters(result: DesignResult) -> list[Chapter]:
    names, units = design_text.worst_first(result), result.structure.units
    checked = sorted(
        (name for name in names if result.members[name].sheets), key=lambda name: -_highest(result, name)
    )
    worst = {result.structure.members[name].section: name for name in reversed(checked)}.values()
    printed = [name for name in checked if name in worst][:MOST_ON_PAPER]
    others = [name for name in names if name not in printed][: MOST_MEMBERS - len(printed)]
    governing = {result.members[name].case or "" for name in printed[:1]}
    imperfections: list[Content] = []
    for case, sheets in result.analysis.items():
        own = [sheet_html(sheet, units) for sheet in sheets]
        if case in governing:
            imperfections.insert(0, [note(f"Under {case}:") if case and own else None, own])
        else:
            imperfections.append(folded(f"Under {case}", own))
    text = "The checks of the worst member of each section, and the working of the worst of all."
    text += f" The HTML file has the working of {counted(len(printed + others), 'member')}."
    return [
        chapter(
            "Unities",
            note(result.settings.statement),
            table(*member_columns(result), printed=2 * MOST_PRINTED),
        ),
        chapter("Not checked", not_checked(result)),
        chapter("Imperfections", imperfections if governing & set(result.analysis) else None),
        chapter(
            "Calculation sheets",
            tag("p", text, class_="note print") if len(names) > 1 and printed else None,
            (_member(result, name, is_printed=name == printed[0]) for name in printed),
            (
                folded(design_text.member_heading(name, result.members[name]), _member(result, name))
                for name in others
            ),
            tag("p", "--markdown writes the sheets of every member.", class_="note screen")
            if len(names) > MOST_MEMBERS
            else None,
        ),
    ]


def _highest(result: DesignResult, name: str) -> float:
    """Of the checks that were made, also in a member that has no unity."""
    return round(max((check.unity for check in result.members[name].checks), default=0.0), 6)


def _member(result: DesignResult, name: str, is_printed: bool = True) -> Html:
    """Its checks, and its sheets, which are folded away unless `is_printed`."""
    member, units = result.members[name], result.structure.units
    rows = [design_text.check_row(check, units) for check in member.checks]
    sheets = [sheet_html(sheet, units) for sheet in member.sheets]
    is_alarming = member.reason or design_text.fails(member)
    return tag(
        "div",
        tag(
            "div",
            Verdict(design_text.member_heading(name, member), "unsafe" if is_alarming else "").html(),
            tag("p", design_text.member_reason(member)) if member.reason else None,
            table(*_columns(design_text.CHECK_HEADER, rows)),
            class_="together",
        ),
        sheets if is_printed else folded("The working", sheets),
        class_="part",
    )
