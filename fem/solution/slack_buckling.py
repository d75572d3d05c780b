"""The critical factor of a structure with tension-only members, whose slackness depends on the factor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.element import energies
from warpbeam.fem.element.dofs import TRANSLATIONS, U1, UX
from warpbeam.fem.model import Structure
from warpbeam.fem.solution import slackness
from warpbeam.fem.solution.critical_factors import Critical, Loaded, critical, load
from warpbeam.fem.solution.eigenproblem import Solved
from warpbeam.fem.solution.slackness import OPPOSED, STEPS_PER_ROD, Rods
from warpbeam.fem.units import DISPLACEMENT, brief
from warpbeam.sections.common.arrays import Flags
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import MechanismError, SolveError
from warpbeam.sections.common.wording import first_few, rounded

# Changes of slackness are looked for between these factors, and found to this relative precision.
LOWEST, HIGHEST, PRECISION = 1e-3, 1e9, 1e-4
# A mode relies on a rod that holds more than this share of its strain energy.
RELIES = 0.05
# A real structure deflects by about this share of its longest member before it buckles.
DEFLECTION = 1 / 200
# A mode stretches a slack rod if it changes its gap by this share of the largest displacement.
STRETCHED = 0.1
# A slack rod can take over from a taut one if it has this share of its stiffness.
AS_STIFF = 0.95

Mode = tuple[Loaded, Solved] | None
"""One mode on its mesh, or None if there is no such mode."""


def critical_with_slack(prepared: PreparedStructure, modes: int) -> tuple[Critical, list[Diagnostic]]:
    """As `critical`, with the slackness that holds when the structure buckles, and diagnostics on it."""
    if not prepared.structure.tension_only:
        return critical(prepared, modes), []
    rods = Rods(prepared.structure)
    slack, prepared, since = _at_buckling(rods, 1)
    with slackness.naming_slack(prepared.structure):
        found = critical(prepared, modes)
    found = _with_reversed(rods, slack, found)
    diagnostics = slackness.diagnostics(prepared.structure, "when the structure buckles")
    if len(found.forward.values):
        diagnostics += _on_first_mode(rods, slack, found.loaded, found.forward)
        if found.forward.values[0] < since:
            diagnostics.append(_buckles_on_slackening(since))
        if len(found.forward.values) > 1:
            diagnostics += _slackening(rods, since, found.forward.values[-1], "the higher modes count")
    return found, diagnostics


def later_mode(
    structure: Structure, mode: tuple[Loaded, Solved], find: Callable[[PreparedStructure], Mode]
) -> tuple[float, list[Diagnostic]]:
    """The factor of a mode above the first, with the slackness that holds at that factor, and diagnostics.

    `mode` has the slack rods of the first mode, and `find` solves for it with others.
    """
    rods = Rods(structure)
    slack, _, since = _at_buckling(rods, 1)
    for change, following in _changes(rods, since):
        if mode[1].values[0] <= change:
            break
        try:
            found = find(rods.prepared(following))
        except SolveError:  # It cannot stand with those rods slack.
            found = None
        if found is None:
            return change, []
        mode, slack, since = found, following, change
    factor = float(mode[1].values[0])
    diagnostics = [one for one in _on_first_mode(rods, slack, *mode) if one.severity == "unsafe"]
    return factor, diagnostics + [_buckles_on_slackening(since)] * (factor < since)


def slackening_before(structure: Structure, factors: dict[str, float | None]) -> Iterator[Diagnostic]:
    """Says which of these named factors of a static solution lie beyond the slackening of a taut rod."""
    if structure.tension_only and any(one.constant for one in structure.loads):
        rods = Rods(structure)
        for name, factor in factors.items():
            if factor:
                yield from _slackening(rods, 1.0, factor, f"{name} of {rounded(factor)} counts")


def _slackening(rods: Rods, low: float, high: float, subject: str) -> Iterator[Diagnostic]:
    """If a rod that is taut at the factor `low` goes slack below `high`."""
    for change, slack in _changes(rods, low):
        if change >= high:
            return
        if names := rods.named(slack & ~rods.slack_at(max(low, LOWEST))):
            yield Diagnostic(
                "slackens-sooner",
                "unsafe",
                f"{subject} on {first_few(map(repr, names))}, slack from a factor of about {rounded(change)}",
                "trust no factor above that, but for the first and the sway factors of `warpbeam buckle`",
                ("members", names[0], "tension_only"),
            )
            return


def _changes(rods: Rods, factor: float) -> Iterator[tuple[float, Flags]]:
    """Each factor above this one at which the slackness changes, and the rods that are slack from there."""
    if not any(one.constant for one in rods.structure.loads):
        return
    factor = max(factor, LOWEST)
    for _ in range(STEPS_PER_ROD * len(rods.names)):
        if (change := _next_change(rods, rods.slack_at(factor), 1, factor)) is None:
            return
        yield change, rods.slack_at(factor := change)


def _buckles_on_slackening(since: float) -> Diagnostic:
    message = (
        f"the structure stands up to a factor of about {rounded(since)}, where a rod slackens. It "
        "then buckles at once. The factor given is the lower one, without that rod"
    )
    return Diagnostic("buckles-on-slackening", "note", message, key=("loads",))


def _at_buckling(rods: Rods, sign: int) -> tuple[Flags, PreparedStructure, float]:
    """The slack rods at buckling, the structure with them, and the factor since which they are slack.

    Constant loads may slacken other rods than the rest do. The loads are then raised from one change of
    slackness to the next, until the structure buckles before the next.
    """
    if not any(one.constant for one in rods.structure.loads):
        slack = rods.slack_at(sign)
        return slack, rods.prepared(slack), 0.0
    factor, since = LOWEST, 0.0
    for _ in range(STEPS_PER_ROD * len(rods.names)):
        slack = rods.slack_at(sign * factor)
        prepared = rods.prepared(slack, when=f"at a factor of about {rounded(since)}, " if since else "")
        if (change := _next_change(rods, slack, sign, factor)) is None:
            return slack, prepared, since
        with slackness.naming_slack(prepared.structure):
            if _buckles_before(prepared, sign, change):
                return slack, prepared, since
        factor = since = change
    raise slackness.never_settles(
        rods.named(slack != rods.slack_at(sign * factor)), "it changes with the factor"
    )


def _buckles_before(prepared: PreparedStructure, sign: int, factor: float) -> bool:
    loaded = load(System(prepared, prepared.first_mesh()))
    solved = loaded.solve(1, sign)
    if loaded.eigen.parts(solved, sign).max() > 1 and solved.values.min(initial=np.inf) < 2 * factor:
        found = critical(prepared, 1)  # The first mesh may be too stiff to tell.
        solved = found.forward if sign > 0 else found.backward
    return bool(solved.values.min(initial=np.inf) <= factor)


def _next_change(rods: Rods, slack: Flags, sign: int, low: float) -> float | None:
    """The first factor above `low` at which other rods are slack. One set is slack over one range only."""
    high = HIGHEST
    if np.array_equal(rods.slack_at(sign * high), slack):
        return None
    while high > low * (1 + PRECISION):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if np.array_equal(rods.slack_at(sign * middle), slack) else (low, middle)
    return high


def _with_reversed(rods: Rods, slack: Flags, found: Critical) -> Critical:
    """The reversed loads slacken other rods, so their factor needs a solution of its own."""
    try:
        other, prepared, _ = _at_buckling(rods, -1)
        if np.array_equal(other, slack):
            return found
        reverse = critical(prepared, 1)
    except (MechanismError, SolveError):  # Reversed, the loads are not carried at all.
        return replace(found, backward=replace(found.backward, values=np.zeros(1)))
    return replace(found, backward=reverse.backward, settled=(found.settled[0], reverse.settled[1]))


def _on_first_mode(rods: Rods, slack: Flags, loaded: Loaded, solved: Solved) -> Iterator[Diagnostic]:
    """Taut rods that the mode would soon slacken, and slack ones that it would tighten."""
    system, vector, derivatives = loaded.system, solved.vectors[0], solved.derivatives[:, 0]
    size = np.linalg.norm(energies.dof_values(system.properties, derivatives)[TRANSLATIONS], axis=0).max()
    stretch = np.abs(system.by_member(derivatives[U1])[rods.members])
    force = system.by_member(loaded.forces(solved.values[0])[UX])[rods.members] / rods.lengths
    relied_on = rods.axial * stretch**2 > RELIES * (vector @ (loaded.eigen.stiffness.whole @ vector))
    deflection = DEFLECTION * max(placed.length for placed in system.prepared.placed_members)
    relieving = np.zeros(len(slack), dtype=bool)
    for rod in np.flatnonzero(~slack).tolist():
        opposed = slack & (rods.opposition(rod) > OPPOSED)
        relieving |= opposed
        takes_over = (rods.axial[opposed] > AS_STIFF * rods.axial[rod]).any()
        if relied_on[rod] and not takes_over:
            amplitude = max(force[rod], 0.0) / rods.axial[rod] * size / stretch[rod]
            if amplitude < deflection:
                yield Diagnostic(
                    "barely-taut",
                    "unsafe",
                    f"the factor relies on {rods.names[rod]!r}, which goes slack once the mode has grown "
                    f"to {brief(amplitude, DISPLACEMENT, rods.structure.units)}, and no rod as stiff "
                    "takes over",
                    "add a rod that pulls the other way, prestress it, or find the factor without it",
                    ("members", rods.names[rod], "tension_only"),
                )
    gaps = np.abs(vector[system.prepared.joints.release[rods.members, 1, UX]])
    if names := rods.named(slack & ~relieving & (gaps > STRETCHED * size)):
        yield Diagnostic(
            "slack-not-counted",
            "warning",
            f"the first mode would tighten {first_few(map(repr, names))} as it grows. Slack members are not "
            "counted on, so the factor may be well on the safe side",
            "add the notional horizontal loads or the prestress that make them taut",
            ("members", names[0]),
        )
