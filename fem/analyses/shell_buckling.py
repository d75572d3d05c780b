"""Buckling with the walls free to deform: `buckle --shell`."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from warpbeam.fem.diagnostics import details
from warpbeam.fem.recovery.critical_forces import critical_forces
from warpbeam.fem.results import BucklingResult, ReadOnly, ShellCheck
from warpbeam.fem.shell_results import Contact, DeferredFactor, RigidSection, ShellMode, ShellResult
from warpbeam.fem.shells import selection, shell_modes
from warpbeam.fem.shells.plan import CONTACT, ShellPlan
from warpbeam.fem.shells.selection import Candidate
from warpbeam.fem.shells.shell_solution import Effort, ShellSolution, solve
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.fem.solution.eigenproblem import Unstable
from warpbeam.fem.units import SECTION_LENGTH, brief
from warpbeam.sections.common.diagnostic import Diagnostic, Severity
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.sections.common.wording import first_few

TOLERANCE = 0.01
CHOSEN_DOFS = 50_000
"""Members become shells until a mesh of the second order has about this many DOFs."""
MOST_DOFS = 120_000
"""No mesh is refined beyond this, unless the members that were asked for need more."""
THIRD_ORDER = 2.6
"""How many times larger a mesh of the third order is, at most."""
OF_BEAM_THEORY_ALONE = {
    "shear-strain",
    "warping-shear-strain",
    "closed-section-warping",
    "large-strain",
    "fewer-modes",
    "missing-wagner",
    "mesh-too-coarse",
    "mesh-hides-mode",
}
"""The diagnostics that do not hold for members that are shells."""


def as_shell(
    beam_result: BucklingResult, beam: Critical, count: int, members: Sequence[str] | None
) -> ShellResult:
    """`beam_result` and `beam` are the same case, solved by beam theory."""
    prepared, system = beam.loaded.system.prepared, beam.loaded.system
    ranked, names = _choose(beam_result, beam, members)
    plan = ShellPlan(prepared, names)
    needed = THIRD_ORDER * 1.5 * sum(one.dofs for one in ranked if one.name in names)
    effort = Effort(TOLERANCE, max(MOST_DOFS, int(needed)))
    try:
        solution = solve(plan, beam, count, effort)
    except Unstable as lost:
        raise SolveError(
            f"the constant loads alone buckle the walls, at about {lost.factor:.3g} times their value",
            "reduce them, or remove `constant` to find their factor",
            code="constant-loads-buckle",
        ) from None
    modes = shell_modes.modes(solution, beam_result.modes)
    at_first = beam.loaded.forces(modes[0].factor) if modes else None
    contacts, rigid = tuple(dict.fromkeys(_contacts(plan))), tuple(dict.fromkeys(_rigid_sections(plan)))
    whole = len(names) == len(prepared.placed_members)
    diagnostics = [
        *(
            one
            for one in details.without_those_of(beam_result.diagnostics, names)
            if not (whole and one.code in OF_BEAM_THEORY_ALONE)
        ),
        *_accuracy(solution, count),
        *left_as_beams(
            beam,
            ranked,
            names,
            "the shell leaves {} as beams",
            "add them with --members, or give --members all",
        ),
        *given_constants(plan),
        *stiffened_joints(plan),
        *_assumptions(plan, contacts),
    ]
    values = {
        "dofs": solution.eigen.G.shape[0],
        "diagnostics": tuple(diagnostics),
        "modes": modes,
        "members": ReadOnly({} if at_first is None else critical_forces(system, at_first)),
        "critical_forces": None if at_first is None else system.field(at_first),
        "shell": summary(modes, beam_result.case, names),
    }
    return ShellResult(
        **{name: own for name, own in vars(beam_result).items() if name != "reversed_factor"} | values,
        _reversed=DeferredFactor(partial(_reversed_factor, plan, beam, effort, beam_result)),
        beam_factor=beam_result.modes[0].factor if beam_result.modes else None,
        shell_members=tuple(plan.members),
        contacts=contacts,
        rigid_sections=rigid,
        surface=shell_modes.surface(solution.eigen.mesh),
    )


def _reversed_factor(
    plan: ShellPlan, beam: Critical, effort: Effort, beam_result: BucklingResult
) -> float | None:
    """The reversed loads get a mesh of their own, since they buckle other walls."""
    # Other rods would be slack than the shell's, and what hangs by its loads overturns at once.
    if beam_result.structure.tension_only or beam.loaded.eigen.shift:
        return beam_result.reversed_factor
    values = solve(plan, beam, 1, effort, sign=-1).values
    return float(values[0]) if len(values) else None


def summary(modes: Sequence[ShellMode], case: str | None, names: Collection[str]) -> ShellCheck:
    factor, kind = (modes[0].factor, modes[0].kind) if modes else (None, None)
    return ShellCheck(factor, kind, case, tuple(names))


def _choose(
    result: BucklingResult, beam: Critical, members: Sequence[str] | None
) -> tuple[list[Candidate], list[str]]:
    """All the members that could be shells, and those that are to be."""
    placed = beam.loaded.system.prepared.layout.placed_members
    obstacles = {name: selection.obstacle(one) for name, one in placed.items()}
    possible = [name for name in placed if not obstacles[name]]
    ranked = selection.candidates(result, beam, possible)
    if members is None or (list(members) == ["all"] and "all" not in placed):
        shares = result.modes[0].shares if result.modes else dict.fromkeys(placed, 0.0)
        leader = max(shares, key=lambda name: (round(shares[name], 6), name in possible))
        if error := obstacles[leader]:
            raise error
        if members is not None:
            return ranked, possible
        return ranked, selection.within(ranked, CHOSEN_DOFS) or [ranked[0].name if ranked else leader]
    if not members:
        raise InputError(
            "members is empty", "name those that are to be shells, or leave it out", code="bad-argument"
        )
    for name in members:
        if name not in placed:
            remedy = f"use {first_few(map(repr, placed), 10)}, or all"
            raise InputError(f"there is no member {name!r} to make a shell of", remedy, code="bad-argument")
        if error := obstacles[name]:
            raise error
    return ranked, list(dict.fromkeys(members))


def _accuracy(solution: ShellSolution, count: int) -> Iterator[Diagnostic]:
    remedy = "make fewer members shells with --members, or ask for fewer modes"
    if solution.unresolved:
        message = (
            f"the mesh of {_names(solution.unresolved)} could not be made fine enough to show every local "
            "mode"
        )
        yield Diagnostic(
            "shell-mesh-limit",
            "unsafe",
            message,
            f"{remedy}; `warpbeam local` analyses a section",
            ("members", solution.unresolved[0]),
        )
    elif (error := solution.errors.max(initial=0)) > 2 * TOLERANCE:
        size = f"by {100 * error:.2g} %" if error < 1 else "by an unknown amount"
        yield Diagnostic(
            "shell-mesh-limit",
            "unsafe",
            f"the shell's mesh could not be refined enough, and a factor may be too high {size}",
            remedy,
        )
    if 0 < len(solution.values) < count:
        yield Diagnostic(
            "fewer-modes", "note", f"only {len(solution.values)} of the {count} modes asked for were found"
        )


def _names(names: Collection[str]) -> str:
    return first_few(map(repr, names), 8)


def left_as_beams(
    beam: Critical, ranked: list[Candidate], shells: Collection[str], fate: str, remedy: str
) -> Iterator[Diagnostic]:
    """Names every member whose walls could matter but were not looked at. `fate` has {} for their names."""
    left = [one for one in ranked if one.name not in shells]
    if left:
        left.sort(key=lambda one: not one.at_risk)
        message = (
            fate.format(_names([one.name for one in left]))
            + ", so any distortion of their sections is not seen"
        )
        yield Diagnostic(
            "walls-not-checked",
            "warning" if left[0].at_risk else "note",
            message,
            remedy,
            ("members", left[0].name),
        )
    placed, exposed = beam.loaded.system.prepared.layout.placed_members, selection.exposed(beam)
    wanting = [
        name
        for name, one in placed.items()
        if (name in exposed or one.member.section.walls) and not selection.is_solid(one)
    ]
    reasons = {name: selection.obstacle(placed[name]) for name in wanting}
    if errors := [error.diagnostics[0] for error in reasons.values() if error]:
        others = f", nor that of {len(errors) - 1} more" if len(errors) > 1 else ""
        message = f"{errors[0].message}, so its distortion was not checked{others}"
        severity: Severity = "note" if errors[0].code == "no-walls" else "warning"
        yield replace(errors[0], code="walls-not-checked", severity=severity, message=message)


def given_constants(plan: ShellPlan) -> Iterator[Diagnostic]:
    """A shell takes the It that was given, but its walls decide all else."""
    sections = {one.placed.member.section: name for name, one in plan.members.items()}
    for section, name in sections.items():
        if ignored := sorted(section.overridden - (set() if section.closed else {"It"})):
            message = (
                f"the shell of {name!r} follows the walls of section {section.name!r}, not its given "
                f"{', '.join(ignored)}"
            )
            yield Diagnostic("shell-ignores-constants", "note", message, key=("sections", section.name))


def stiffened_joints(plan: ShellPlan) -> Iterator[Diagnostic]:
    bearing = {one.node for one in plan.splices if one.bearing}
    meeting = {node: [] if node in bearing else ends for node, ends in plan.layout.meeting.items()}
    if nodes := list(
        dict.fromkeys(node for placed, end in plan.tied if len(meeting[node := placed.member.nodes[end]]) > 1)
    ):
        yield Diagnostic(
            "joint-taken-as-stiffened",
            "note",
            f"the shell takes the joint{'s' * (len(nodes) > 1)} at {_names(nodes)} as stiffened, with "
            "sections that keep their shape",
            "an unstiffened knee or splice can buckle far sooner, so detail it to match",
            ("nodes", nodes[0]),
        )


def _contacts(plan: ShellPlan) -> Iterator[Contact]:
    for name, member in plan.members.items():
        for one in member.applied:
            if one.contact:
                yield Contact(
                    one.entry.label,
                    name,
                    one.location.x[0],
                    min(one.contact, member.placed.length),
                    one.contact_given,
                )
    for splice in plan.splices:
        if splice.bearing:
            placed, end = splice.leader
            yield Contact(f"node {splice.node!r}", placed.name, end * placed.length, splice.bearing, False)


def _rigid_sections(plan: ShellPlan) -> Iterator[RigidSection]:
    for name, member in plan.members.items():
        yield from (RigidSection(one.reason, name, one.x) for one in member.kept)


def _assumptions(plan: ShellPlan, contacts: Sequence[Contact]) -> Iterator[Diagnostic]:
    units = plan.structure.units
    if assumed := list(
        dict.fromkeys(
            f"{one.name} over {brief(one.length, SECTION_LENGTH, units)}" for one in contacts if not one.given
        )
    ):
        yield Diagnostic(
            "contact-assumed",
            "note",
            f"these are taken to bear on one wall: {first_few(assumed, 3)}",
            f"give `contact` where the real length is not {CONTACT:g} times the depth of the section",
        )
    if held := list(
        dict.fromkeys(
            one.reason for member in plan.members.values() for one in member.kept if not one.at_joint
        )
    ):
        yield Diagnostic(
            "section-keeps-shape",
            "note",
            f"the section is taken to keep its shape at {first_few(held, 3)}, as a stiffener or an end plate "
            "would hold it",
            "give a support its `at` if it holds only one flange",
        )
