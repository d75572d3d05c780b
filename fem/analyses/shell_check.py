"""The check of a beam-theory factor against a shell, which plain `warpbeam buckle` runs by itself."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from warpbeam.fem.analyses import shell_buckling
from warpbeam.fem.diagnostics import details
from warpbeam.fem.geometry.stiffener_plates import plates
from warpbeam.fem.model import Stiffener, Support, Units
from warpbeam.fem.results import BucklingResult, ShellCheck
from warpbeam.fem.screen.local_screen import screen
from warpbeam.fem.screen.screen_warnings import beside_yield, is_far_above_yield
from warpbeam.fem.shell_results import ShellMode
from warpbeam.fem.shells import selection, shell_modes
from warpbeam.fem.shells.mesh.shell_element import SHEAR_XY, STRETCH_X, STRETCH_Y
from warpbeam.fem.shells.plan import ShellMember, ShellPlan
from warpbeam.fem.shells.selection import Candidate
from warpbeam.fem.shells.shell_solution import Effort, ShellSolution, solve
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.fem.solution.eigenproblem import Unstable
from warpbeam.fem.units import LENGTH, SECTION_LENGTH, STRESS, brief, display_unit
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import WarpbeamError
from warpbeam.sections.common.wording import first_few, rounded

LOWER = 0.95
"""A shell factor below this share of beam theory's is told."""
TOLERANCE = 0.025
CHOSEN_DOFS, MOST_DOFS = 36_000, 14_000
"""The DOFs of the members that are chosen, over all the cases of a run, and those up to which one mesh is
refined further. They are worth a few seconds. A size, unlike a clock, gives every run the same result."""


def checked(cases: Sequence[tuple[BucklingResult, Critical | None]]) -> list[BucklingResult]:
    """The results of a run's cases, each with its `shell` and with what the check finds.

    The case with the lowest factor has first call on the size limit, and it alone is refined and gets advice.
    The others are checked whole or not at all, in the order of their factors; those that come without their
    solution are not. What they find above the factor of the first is only a note.
    """
    results, left_out = [result for result, _ in cases], []
    first, *others = sorted(range(len(cases)), key=lambda i: results[i].first_factor)
    beam = cases[first][1]
    assert beam is not None
    ranked = _candidates(results[first], beam)
    size = sum(one.dofs for one in ranked)
    remedy = f"`warpbeam buckle --shell{' --members all' * (size > shell_buckling.CHOSEN_DOFS)}` covers them"
    spare = (
        max(CHOSEN_DOFS - 2 * beam.loaded.system.size, CHOSEN_DOFS / 3) if size > CHOSEN_DOFS else CHOSEN_DOFS
    )
    results[first] = _checked_case(results[first], beam, ranked, spare, Effort(TOLERANCE, MOST_DOFS), remedy)
    governing, spare = results[first].first_factor, spare - size
    for i in others:
        result, beam = cases[i]
        ranked = _candidates(result, beam) if beam and spare > 0 else []
        size = sum(one.dofs for one in ranked)
        if beam is None or spare <= 0 or size > spare:
            results[i] = replace(result, diagnostics=(*result.diagnostics, *screen(result, limit=governing)))
            left_out.append(repr(result.case))
            continue
        results[i] = _checked_case(
            result, beam, ranked, spare, Effort(math.inf, MOST_DOFS), remedy, governing
        )
        spare -= size
    if left_out and results[first].shell:
        message = (
            f"the shell check left out {first_few(left_out)} to stay quick, so any distortion there is "
            "not seen"
        )
        rest = Diagnostic("walls-not-checked", "warning", message, remedy, ("combinations",))
        results[first] = replace(results[first], diagnostics=(*results[first].diagnostics, rest))
    return results


def _candidates(result: BucklingResult, beam: Critical) -> list[Candidate]:
    placed = beam.loaded.system.prepared.layout.placed_members
    possible = [
        name for name, one in placed.items() if not (selection.obstacle(one) or selection.is_solid(one))
    ]
    return selection.candidates(result, beam, possible)


def _checked_case(
    result: BucklingResult,
    beam: Critical,
    ranked: list[Candidate],
    most_dofs: float,
    effort: Effort,
    remedy: str,
    governing: float = math.inf,
) -> BucklingResult:
    """`governing` is the lowest factor of another case."""
    shell, found, resolved, names = None, list[Diagnostic](), set[str](), selection.within(ranked, most_dofs)
    try:
        if names:
            shell, found, resolved = _check(
                result, beam, ShellPlan(beam.loaded.system.prepared, names), effort
            )
    except WarpbeamError as error:
        fault = replace(error.diagnostics[0], code="walls-not-checked", severity="warning")
        found = [fault.about("the walls were not checked as a shell")]
    lowest = shell.factor if shell and shell.factor is not None else math.inf
    if lowest > governing and shell:
        found = [replace(one, severity="note") for one in found]
    diagnostics = (
        *details.without_those_of(result.diagnostics, names if shell else ()),
        *found,
        *screen(
            result,
            [name for name in result.structure.members if name not in resolved],
            min(LOWER * lowest, governing),
        ),
        *shell_buckling.left_as_beams(
            beam, ranked, names, "the shell check left out {} to stay quick", remedy
        ),
    )
    return replace(result, diagnostics=diagnostics, shell=shell)


def _check(
    result: BucklingResult, beam: Critical, plan: ShellPlan, effort: Effort
) -> tuple[ShellCheck, list[Diagnostic], set[str]]:
    """The check, its diagnostics, and the members whose local modes it would have shown."""
    try:
        solution = solve(plan, beam, 1, effort)
    except Unstable as lost:
        message = (
            f"the constant loads alone buckle the walls, at about {rounded(lost.factor)} times their value"
        )
        found = [
            Diagnostic(
                "walls-deform",
                "unsafe",
                message,
                "remove `constant`, and `warpbeam buckle --shell` shows the mode",
            )
        ]
        return ShellCheck(0.0, "distortional", result.case, tuple(plan.members)), found, set(plan.members)
    modes = shell_modes.modes(solution, result.modes)
    found = list(shell_buckling.stiffened_joints(plan))
    if modes and modes[0].factor < LOWER * result.first_factor:
        found += [
            _comes_first(result, beam, solution, modes[0], effort),
            *shell_buckling.given_constants(plan),
        ]
    if solution.unresolved and not any(one.severity == "unsafe" for one in found):
        names = first_few(map(repr, solution.unresolved))
        message = (
            f"the check's mesh of {names} is too coarse to rule out a web that buckles in shear or under "
            "a load"
        )
        found.append(
            Diagnostic(
                "walls-not-checked",
                "note",
                message,
                "`warpbeam buckle --shell` refines it",
                ("members", solution.unresolved[0]),
            )
        )
    resolved = {
        name
        for name, member in plan.members.items()
        if name not in solution.unresolved and not member.has_straight_flange
    }
    return shell_buckling.summary(modes, result.case, plan.members), found, resolved


def _comes_first(
    result: BucklingResult, beam: Critical, solution: ShellSolution, mode: ShellMode, effort: Effort
) -> Diagnostic:
    plan, units = solution.eigen.mesh.plan, result.structure.units
    member, stress = plan.members[mode.member], _stress(solution, mode)
    material = member.placed.member.material
    theirs = "though beam theory finds no buckling"
    if result.modes:
        theirs = (
            f"{100 * (1 - mode.factor / result.modes[0].factor):.0f} % below beam theory's "
            f"{rounded(result.modes[0].factor, 4)}"
        )
    places = _stiffener_places(plan, member, mode.x)
    where = f"near x = {_shown(places[0][1] if mode.kind != 'local' else mode.x, member, units)}"
    key = ("members", mode.member)
    if mode.kind == "local":
        return Diagnostic(
            "local-buckling",
            "note" if is_far_above_yield(stress, material) else "unsafe",
            f"in {mode.member!r}, local buckling comes first, at a load factor of about "
            f"{rounded(mode.factor)}, {theirs}. "
            f"A wall buckles {where}, at a stress of {brief(stress, STRESS, units)}"
            f"{beside_yield(stress, material)}"
            + (
                ""
                if is_far_above_yield(stress, material)
                else _with_stiffeners(beam, solution, places, effort)
            ),
            "`warpbeam buckle --shell` shows the mode; thicker walls delay it",
            key,
        )
    wall = (
        "web bends" if member.strips.webs.any() and not member.placed.member.section.closed else "walls bend"
    )
    return Diagnostic(
        "walls-deform",
        "note" if not result.modes and is_far_above_yield(stress / 3, material) else "unsafe",
        f"with its walls free to deform, {mode.member!r} buckles at a load factor of about "
        f"{rounded(mode.factor)}, "
        f"{theirs}. The {wall} most {where}{_with_stiffeners(beam, solution, places, effort)}",
        "use the lower factor, or add [[stiffeners]]; `warpbeam buckle --shell` shows the mode",
        key,
    )


def _shown(x: float, member: ShellMember, units: Units) -> str:
    """To three digits of the member's length."""
    unit, scale = display_unit(LENGTH, units, member.placed.length)
    return f"{rounded(round(scale * x, 2 - math.floor(math.log10(scale * member.placed.length))))} {unit}"


def _stress(solution: ShellSolution, mode: ShellMode) -> float:
    """The highest von Mises stress, in the mean over an element, at the section where the walls bend most."""
    mesh, highest = solution.eigen.mesh, 0.0
    along = np.searchsorted(mesh.members[mode.member].rows.cuts, mode.x) - 1
    for patch, own in zip(mesh.patches, solution.eigen.resultants(mode.factor), strict=True):
        if patch.member == mode.member and patch.along is not None:
            t = patch.elements.thickness.mean(axis=1) * patch.elements.factors[:, 0]
            sx, sy, shear = (own[..., [STRETCH_X, STRETCH_Y, SHEAR_XY]].mean(axis=1) / t[:, None]).T
            highest = np.sqrt(sx**2 - sx * sy + sy**2 + 3 * shear**2)[patch.along == along].max(
                initial=highest
            )
    return float(highest)


def _stiffener_places(plan: ShellPlan, member: ShellMember, x: float) -> list[tuple[ShellMember, float]]:
    """Where a stiffener belongs for walls that bend near x: at whatever bears on them there. A support stands
    for all that are like it, since the mode would only move on to the next."""
    near = [
        (abs(one.location.x[0] - x), one.location.x[0], one.entry) for one in member.applied if one.contact
    ]
    near += [
        (abs(sum(one.location.x) / 2 - x), sum(one.location.x) / 2, one.entry)
        for one in member.applied
        if one.is_patch(member)
    ]
    for splice in plan.splices:
        for placed, end in (splice.follower, splice.leader) if splice.bearing else ():
            if placed is member.placed and abs(end * placed.length - x) < member.strips.size:
                return [(member, end * placed.length)]
    distance, at, entry = min(near, key=lambda one: one[0], default=(math.inf, x, None))
    if distance > member.strips.size:
        return [(member, x)]
    if isinstance(entry, Support) and {"uz", "rx", "pin", "fork"} & {*entry.fix, *entry.springs}:
        return list(dict.fromkeys([(member, at), *_alike(plan, entry)]))
    return [(member, at)]


def _alike(plan: ShellPlan, support: Support) -> Iterator[tuple[ShellMember, float]]:
    def nature(one: Support) -> object:
        return one.place.at, set(one.fix) - {"ux"}, set(one.springs)

    for member in plan.members.values():
        for one in member.applied:
            if one.contact and isinstance(one.entry, Support) and nature(one.entry) == nature(support):
                yield member, one.location.x[0]


def _with_stiffeners(
    beam: Critical, solution: ShellSolution, places: list[tuple[ShellMember, float]], effort: Effort
) -> str:
    """The sentence that says what stiffeners at these places would give; none if there are some already."""
    plan, (first, x) = solution.eigen.mesh.plan, places[0]
    if effort.tolerance == math.inf:
        return ""
    if first.keeps_shape_at(x) or any(abs(one.x - x) < 0.2 * first.strips.size for one in first.stiffeners):
        return ""
    _, scale = display_unit(SECTION_LENGTH, units := plan.structure.units)
    t = float(rounded(scale * first.placed.section_at(x).walls.t.mean(), 2)) / scale  # type: ignore[union-attr]
    added = [Stiffener(x, t, member=member.placed.name) for member, x in places]
    try:
        # The lowest order is enough for advice.
        factor = solve(
            ShellPlan(plan.prepared, plan.members, added), beam, 1, replace(effort, tolerance=math.inf)
        ).first
    except WarpbeamError:
        return ""
    plate = (
        f"stiffener {brief(t, SECTION_LENGTH, units)} thick"
        if plates(added[0], first.placed.section_at(x))
        else "diaphragm"
    )
    others = [
        f"x = {_shown(x, member, units)}" + f" on {member.placed.name!r}" * (member is not first)
        for member, x in places[1:]
    ]
    there = f"there, and at {first_few(others, 3)}," if others else "there"
    if factor < 1.02 * solution.first:
        return f". A {plate} {there} would change little"
    return (
        f". A {plate} {there} would give about {rounded(factor)}"
        if math.isfinite(factor)
        else f". A {plate} {there} would prevent it"
    )
