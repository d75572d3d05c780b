"""The words with which every output sets the shell's factor beside beam theory's."""

from __future__ import annotations

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.results import BucklingResult
from warpbeam.sections.common.wording import significant

DIGITS = 3
"""Of the check's factor, which is good to about 2.5 %."""


def shell_is_lower(result: BucklingResult) -> bool:
    """Whether the shell's factor is so far below beam theory's that it must be read first."""
    if result.shell is None or result.shell.factor is None:
        return False
    from warpbeam.fem.analyses.shell_check import LOWER  # It is loaded already if a shell was solved.

    return result.shell.factor < LOWER * result.first_factor


def beside_beam_theory(shell: float, beam: float | None) -> str:
    """Such as "12 % below beam theory"."""
    if beam is None:
        return "where beam theory finds no buckling"
    percent = round(100 * (shell / beam - 1))
    return (
        f"{abs(percent)} % {'below' if percent < 0 else 'above'} beam theory"
        if percent
        else "as by beam theory"
    )


def check_factor(result: BucklingResult) -> str:
    assert result.shell
    return "none" if result.shell.factor is None else significant(result.shell.factor, DIGITS)


def check_remark(result: BucklingResult) -> str:
    """The kind of the check's mode, its combination if that is another, and its gap to beam theory."""
    shell = result.shell
    assert shell
    parts = [shell.kind or "no buckling"]
    if shell.case != result.case:
        parts.append(f"under {shell.case}")
    if shell.factor == 0:
        parts.append("under the constant loads alone")
    elif shell.factor is not None:
        parts.append(beside_beam_theory(shell.factor, result.modes[0].factor if result.modes else None))
    if len(shell.members) < (count := len(result.structure.members)):
        parts.append(f"with {len(shell.members)} of {count:,} members as shells")
    return ", ".join(parts)


def check_statement(result: BucklingResult) -> str:
    """One sentence: what the check against the shell found, or why there was none."""
    if result.shell is None:
        return f"The walls were not checked: {_why_unchecked(result)}."
    value = "" if result.shell.factor is None else f"factor {check_factor(result)}, "
    return f"With the walls free to deform: {value}{check_remark(result)}."


def _why_unchecked(result: BucklingResult) -> str:
    if all(member.section.walls is None for member in result.structure.members.values()):
        return "no member has walls"
    from warpbeam.fem.shells import selection

    placed = Layout(result.structure).placed_members.values()
    walled = [one for one in placed if one.member.section.walls is not None and not selection.is_solid(one)]
    if not walled:
        return "no member has thin walls"
    errors = [error for one in walled if (error := selection.obstacle(one))]
    if len(errors) == len(walled):
        return errors[0].diagnostics[0].message
    if any(one.code == "walls-not-checked" for one in result.diagnostics):
        return "the diagnostics say why"
    return "the check is off (--no-screen, or screen=False in Python)"
