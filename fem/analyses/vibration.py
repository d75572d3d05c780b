"""Natural frequencies, with or without the stiffening or softening by the loads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.algebra.linalg import largest
from warpbeam.fem.analyses.stability_check import check_stability, with_snap_through
from warpbeam.fem.analyses.wall_check import check_walls
from warpbeam.fem.assembly.attachment_points import AttachmentTable
from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.assembly.stiffness import Stiffness, carrying_stiffness, stiffnesses
from warpbeam.fem.diagnostics import member_warnings, model_warnings, shear_strain, theory_limits
from warpbeam.fem.element import energies
from warpbeam.fem.element.quadratic_forms import Operator
from warpbeam.fem.load_cases import select
from warpbeam.fem.model import Structure
from warpbeam.fem.recovery.mode_shapes import shapes, shares, vibration_kinds
from warpbeam.fem.results import VibrationMode, VibrationResult
from warpbeam.fem.solution import slackness
from warpbeam.fem.solution.critical_factors import prestress_parts
from warpbeam.fem.solution.eigenproblem import Eigenproblem, ModeShortage, Solved, Unstable, check_count
from warpbeam.fem.solution.free_vibration import EIGENVALUE_RANGE, FreeEigenproblem
from warpbeam.fem.solution.linear_static import State, geometric, load_states, solve, without_noise
from warpbeam.fem.solution.refinement import Attempt, converge
from warpbeam.sections.common.arrays import Indices
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, SolveError, WarpbeamError
from warpbeam.sections.common.wording import first_few

OWN_MODE = 0.9
"""A mode is the bending of tension-only members if they hold this share of its kinetic energy."""


@dataclass(frozen=True, eq=False)
class _Vibrating:
    eigen: Eigenproblem
    state: State | None
    solved: Solved


def vibrate(
    structure: Structure,
    modes: int = 3,
    preload: bool = True,
    rotary_inertia: bool = False,
    case: str | None = None,
) -> VibrationResult:
    """The lowest natural frequencies and their modes, under the loads of one case if `preload` is set."""
    check_count(modes)
    ignored = () if preload else _ignored_loads(structure, case)
    structure, case = select(structure, case) if preload else (replace(structure, loads=()), None)
    prepared = slackness.prepare(structure, cubic_axial=True)
    structure = replace(structure, slack=prepared.structure.slack)
    _require_mass(prepared)
    masses, shortage = AttachmentTable(prepared.masses, prepared.joints), ModeShortage(modes)

    def attempt(system: System) -> Attempt[_Vibrating]:
        added = system.attachment_points(masses)
        inertia = Operator(energies.kinetic(system.properties, rotary_inertia)) + added.quadratic(added.size)
        eigen, state, prestress = _eigenproblem(system, inertia)
        solved = eigen.solve(modes, EIGENVALUE_RANGE / (largest(eigen.G) or 1.0))
        parts = np.maximum(eigen.parts(solved), shortage.parts(solved, len(system.mesh)))
        return Attempt(
            _Vibrating(eigen, state, solved),
            np.maximum(parts, prestress),
        )

    with slackness.naming_slack(structure):
        found, converged = converge(prepared, attempt)
    stiffness, solved = found.eigen.stiffness, found.solved
    system = stiffness.system
    if not len(solved.values):
        raise SolveError(
            "no mass is free to move",
            "give the material a density, or move the masses off the supports",
            code="no-free-mass",
        )
    diagnostics = [
        *found.eigen.accuracy_diagnostics(solved, converged, "frequency"),
        *model_warnings.on_model(stiffness),
    ]
    diagnostics += theory_limits.closed_warping(system, solved.derivatives, solved.energies)
    if found.state:
        diagnostics += member_warnings.missing_wagner(system, found.state.forces)
        diagnostics += with_snap_through(stiffness, found.state, None, 1.0).diagnostics()
        diagnostics += check_walls(system, found.state.forces)
    diagnostics += [*ignored, *shear_strain.on_vibration(stiffness, solved)]
    diagnostics += model_warnings.missing_modes(len(solved.values), modes)
    diagnostics += [*slackness.diagnostics(structure), *_modes_of_rods(found.eigen, solved)]
    frequencies = (np.sqrt(solved.values) / (2 * np.pi)).tolist()
    errors = (solved.errors / 2).tolist()
    parts = (
        vibration_kinds(system, solved),
        errors,
        shapes(system, solved),
        shares(stiffness, solved),
        frequencies,
    )
    return VibrationResult(
        structure=structure,
        case=case,
        dofs=found.eigen.pencil.size,
        diagnostics=tuple(diagnostics),
        modes=tuple(map(VibrationMode, *parts)),
        mass=_total_mass(system),
        preloaded=found.state is not None,
    )


def _modes_of_rods(eigen: Eigenproblem, solved: Solved) -> Iterator[Diagnostic]:
    """A note on the modes in which tension-only members vibrate between their ends, as strings do."""
    system = eigen.stiffness.system
    rods = [system.prepared.layout.index[name] for name in system.prepared.structure.tension_only]
    if not rods:
        return
    kinetic = system.by_member(
        (solved.derivatives * eigen.driver.form.stress(solved.derivatives)).sum(axis=0)
    )
    inertia = eigen.driver.assemble(system.elements, system.dense)
    share = kinetic[:, rods].sum(axis=1) / (solved.vectors.T * (inertia @ solved.vectors.T)).sum(axis=0)
    if own := [str(i + 1) for i in np.flatnonzero(share > OWN_MODE)]:
        yield Diagnostic(
            "rod-modes",
            "note",
            f"in mode{'s' * (len(own) > 1)} {first_few(own)}, only tension-only members vibrate",
            "to see the frame's modes alone, give those members a material with density = 0",
        )


def _ignored_loads(structure: Structure, case: str | None) -> Iterator[Diagnostic]:
    """Whether the loads that `preload=False` ignores would buckle the structure."""
    try:
        prepared = slackness.prepare(select(structure, case)[0])
        prepared.require_loads()
        carrying = carrying_stiffness(System(prepared, prepared.first_mesh()))
        states = load_states(carrying)
    except WarpbeamError:  # There are no loads, or no one case. Neither matters to the frequencies.
        return
    yield from (one for one in check_stability(carrying, *states) if one.code == "already-buckled")


def _require_mass(prepared: PreparedStructure) -> None:
    for placed in prepared.placed_members:
        if placed.member.material.density is None:
            name = placed.member.material.name
            raise InputError(
                f"materials.{name}: vibration needs a density",
                'give one, such as density = "7850 kg/m3", or 0 if only the added masses count',
                code="missing-density",
                key=("materials", name),
            )


def _eigenproblem(system: System, inertia: Operator) -> tuple[Eigenproblem, State | None, Indices | int]:
    """The eigenproblem, the state under the loads, and into how many parts that splits each element."""
    loads = system.prepared.structure.loads
    if not loads:
        is_free = not system.prepared.structure.is_supported
        supported = Stiffness(system, np.ones(len(system.supports), dtype=bool), may_hang=is_free)
        return (FreeEigenproblem if is_free else Eigenproblem)(supported, None, -inertia), None, 1
    carrying, full = stiffnesses(system)
    state = without_noise(carrying, solve(carrying, np.ones(len(loads))))
    try:
        eigen = Eigenproblem(full, geometric(system, state, rods_bend=True), -inertia)
    except Unstable as lost:
        raise SolveError(
            f"the loads buckle the structure, at about {lost.factor:.4g} times their value, so it has no "
            "frequencies under them",
            "reduce the loads, or use --no-preload",
            code="already-buckled",
            key=("loads",),
        ) from None
    if eigen.skew:
        raise SolveError(
            "a moment of fixed direction can cause flutter, which this analysis cannot follow",
            "apply it with a `lever` or as semitangential, or use --no-preload",
            code="non-conservative-moment",
            key=("loads",),
        )
    return eigen, state, prestress_parts(carrying, state)


def _total_mass(system: System) -> float:
    prepared, p = system.prepared, system.properties
    locations = {attachment.owner: attachment for attachment in prepared.masses}
    added = sum(
        prepared.structure.masses[owner].mass
        * (a.location.x[1] - a.location.x[0] if a.where == Where.LINE else 1.0)
        for owner, a in locations.items()
    )
    return float(system.by_member(p.density * p.A).sum() + added)
