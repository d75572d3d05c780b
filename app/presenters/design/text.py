"""The words and tables of a design, which the terminal, Markdown and the report share."""

from __future__ import annotations

import math
from collections.abc import Iterator

from warpbeam.fem.model import Units
from warpbeam.fem.units import FORCE, MOMENT, format_quantity
from warpbeam.report.sheets_text import markdown_sheet, markdown_table, markdown_text
from warpbeam.sections.common.wording import first_few
from warpbeam.verification.design.result import DesignCheck, DesignResult, MemberDesign

MEMBER_HEADER = ("member", "unity", "", "clause", "class", "combination")
CHECK_HEADER = ("clause", "check", "demand", "resistance", "unity")


def unity_text(unity: float | None) -> str:
    """Three decimals. A unity above 1 is never rounded down to it."""
    return "none" if unity is None else f"{max(unity, 1.001) if unity > 1 else unity:.3f}"


def worst_first(result: DesignResult) -> list[str]:
    """The members' names: those without a unity, and then the others by falling unity."""
    unities = {
        name: math.inf if one.unity is None else round(one.unity, 6) for name, one in result.members.items()
    }
    return sorted(unities, key=lambda name: -unities[name])


def fails(member: MemberDesign) -> bool:
    """Whether any check that was made fails, also in a member that has no unity."""
    return any(check.unity > 1 for check in member.checks)


def member_row(name: str, member: MemberDesign) -> list[str]:
    """The cells under MEMBER_HEADER."""
    state = "FAILS" if fails(member) else "not checked" if member.unity is None else "ok"
    return [
        name,
        unity_text(member.unity),
        state,
        member.governing or "-",
        str(member.section_class or "-"),
        member.case or "-",
    ]


def check_row(check: DesignCheck, units: Units) -> list[str]:
    """The cells under CHECK_HEADER."""
    dimension = FORCE if check.unit == units.force else MOMENT
    sides = [
        format_quantity(value, dimension, units) if check.unit else ""
        for value in (check.demand, check.resistance)
    ]
    return [check.clause, check.name, *sides, unity_text(check.unity)]


def member_heading(name: str, member: MemberDesign) -> str:
    under = f" under {member.case}" if member.case else ""
    return (
        f"Member {name}{under}: {'no unity' if member.unity is None else f'unity {unity_text(member.unity)}'}"
    )


def member_reason(member: MemberDesign) -> str:
    if not member.reason:
        return ""
    return (
        f"It has no unity, because {member.reason}."
        + " These checks are only part of what it needs." * bool(member.checks)
    )


def passes(result: DesignResult) -> bool:
    return result.unity is not None and result.unity <= 1


def verdict(result: DesignResult) -> str:
    failing = [name for name in worst_first(result) if fails(result.members[name])]
    missing = [name for name, member in result.members.items() if member.unity is None]
    parts = [f"FAILS: {first_few(failing)}."] if failing else []
    if missing:
        parts.append(f"NO OVERALL UNITY: there is none for {first_few(missing)}.")
    return " ".join(filter(None, [*parts, highest_unity(result)]))


def highest_unity(result: DesignResult) -> str:
    if result.governing is None:
        return ""
    worst = result.members[result.governing]
    by = f", by {worst.governing}" * bool(worst.governing) + f" under {worst.case}" * bool(worst.case)
    among = " of the others" * (result.unity is None)
    return f"The highest unity{among} is {unity_text(worst.unity)}, in {result.governing}{by}."


def markdown(result: DesignResult) -> str:
    """The summary, and the sheets of every member."""
    return "\n\n".join(filter(None, _blocks(result))) + "\n"


def _blocks(result: DesignResult) -> Iterator[str]:
    names, units = worst_first(result), result.structure.units
    yield f"# {markdown_text(result.structure.title or 'Design')}"
    yield markdown_text(result.settings.statement)
    forms = {"unsafe": "> **UNSAFE: {}**", "warning": "> Warning: {}", "note": "> Note: {}"}
    yield from (forms[one.severity].format(markdown_text(one.text)) for one in result.diagnostics)
    yield f"**{markdown_text(verdict(result))}**"
    yield markdown_table(MEMBER_HEADER, [member_row(name, result.members[name]) for name in names])
    yield "## Not checked"
    yield "\n".join(f"- {markdown_text(text)}" for text in result.not_checked)
    for case, sheets in result.analysis.items():
        yield f"## Imperfections{f' under {markdown_text(case)}' * bool(case)}"
        yield from (block for sheet in sheets for block in markdown_sheet(sheet, units, "###"))
    for name in names:
        member = result.members[name]
        yield f"## {markdown_text(member_heading(name, member))}"
        yield markdown_text(member_reason(member))
        if member.checks:
            yield markdown_table(CHECK_HEADER, [check_row(check, units) for check in member.checks])
        yield from (block for sheet in member.sheets for block in markdown_sheet(sheet, units, "###"))
