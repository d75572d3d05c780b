"""What a load path does not show: why it has no peak, and what beam theory and the fibres leave out."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from warpbeam.fem.assembly.numbering import PreparedStructure
from warpbeam.fem.collapse.kinematics.strains import XI, positions
from warpbeam.fem.collapse.meshing import HINGE_ERROR
from warpbeam.fem.collapse.result import End
from warpbeam.fem.collapse.solution.equations import Linearised
from warpbeam.fem.collapse.solution.path import LARGE_STRAIN, PathFollower
from warpbeam.fem.collapse.yielding.fibres import has_residual_pattern
from warpbeam.fem.collapse.yielding.section_law import can_yield, residual_peak
from warpbeam.fem.element.dofs import RY, RZ, UX, WARP
from warpbeam.fem.element.shape_functions import resample
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.recovery.peak_stresses import stress_forces
from warpbeam.fem.units import LENGTH, brief
from warpbeam.sections import stress
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, WarpbeamError
from warpbeam.sections.common.wording import first_few

HIGH_SHEAR = 0.6
"""Of the yield stress in shear. By von Mises, this much lowers the normal stress at yield by a fifth."""
STOCKY, CAPACITY, CAPACITY_POWER = 0.68, 0.25, 3.6
"""The base curve of the continuous strength method: walls of slenderness λ = √(fy/σcr) up to 0.68 buckle at
0.25/λ^3.6 yield strains, and more slender ones before they yield. It is quoted from memory."""
MOST_SECTIONS = 12
"""Only the most strained sections get a finite-strip analysis."""
FAR_FROM_BUCKLING = 10
"""Imperfections hardly matter below a tenth of the buckling factor."""
RESULTANTS = [UX, RY, RZ, WARP]


def on_input(prepared: PreparedStructure, elastic: bool) -> Iterator[Diagnostic]:
    """Members that cannot yield, or cannot have the residual stresses that were asked for."""
    if elastic:
        return
    members, imperfection = prepared.placed_members, prepared.structure.imperfection
    if lacking := [placed for placed in members if not placed.member.material.fy]:
        material = lacking[0].member.material.name
        message = f"{_names(lacking)} cannot yield without fy, so the path is elastic there"
        yield Diagnostic(
            "no-yield-strength", "unsafe", message, "give fy, or use --elastic", ("materials", material)
        )
    if lacking := [p for p in members if p.member.material.fy and p.member.section.walls is None]:
        message = f"{_names(lacking)} cannot yield without walls, so the path is elastic there"
        remedy = "give the section as a shape or by its walls, or use --elastic"
        yield Diagnostic(
            "no-walls-to-yield", "unsafe", message, remedy, ("members", lacking[0].name, "section")
        )
    if not imperfection or not imperfection.residual_stress:
        return
    key, yielding = ("imperfection", "residual_stress"), list(filter(can_yield, members))
    for placed in yielding:
        peak = residual_peak(placed, imperfection.residual_stress, imperfection.residual_is_share)
        if peak >= (placed.member.material.fy or 0.0):
            message = f"imperfection.residual_stress is not below the fy of {placed.name!r}"
            raise InputError(message, "give a share of fy, such as 0.3, or a stress with its unit", key=key)
    patterned = {section: has_residual_pattern(section) for section in {p.member.section for p in yielding}}
    if lacking := [placed for placed in yielding if not patterned[placed.member.section]]:
        message = (
            f"{_names(lacking)} got no residual stress, since its pattern needs flat plates and sharp corners"
        )
        yield Diagnostic("no-residual-pattern", "unsafe", message, "allow for it with a larger bow", key)


def _names(members: list[PlacedMember]) -> str:
    return first_few(repr(placed.name) for placed in members)


def on_end(path: PathFollower, end: End) -> Iterator[Diagnostic]:
    """Why there is no peak, or why the target was not reached as it may seem."""
    reached, prepared = f"a factor of {path.last.factor:.5g}", path.equations.system.prepared
    if end == "bifurcation":
        name = prepared.placed_members[
            path.equations.system.mesh.member[path.last.state.softest_element()]
        ].name
        yield Diagnostic(
            "bifurcation",
            "unsafe",
            f"the path branches at {reached}, where {name!r} buckles in a shape that no load or imperfection "
            "pushes; a real structure bends earlier, and may carry less",
            'add an [imperfection] in that shape, such as mode = 1 with amplitude = "L/1000", or a bow',
            ("members", name),
        )
    elif end == "stall":
        message = f"the iteration found no equilibrium beyond {reached}, which is not known to be a peak"
        remedy = "look at the last shape for a part that fails alone; try an [imperfection], or hardening"
        yield Diagnostic("stall", "unsafe", message, remedy)
    elif end == "plateau":
        message = f"a plastic mechanism has formed: the path is flat at {reached}, and does not fall"
        yield Diagnostic("plateau", "note", message)
    elif end != "target" and end != "peak":
        limit = f"the strain passed {LARGE_STRAIN:g}" if end == "large-strain" else "it had moved very far"
        message = f"the structure reached no peak: the path was left at {reached}, when {limit}"
        remedy = "judge it by its displacement" + ", or go further with --to" * (end == "large-displacement")
        yield Diagnostic("no-peak", "warning", message, remedy)
    if path.peak and path.to is not None:
        how = "only after snapping through" if end == "target" else "not at all"
        message = f"the path has a peak at a factor of {path.peak.factor:.5g}, and reaches {path.to:g} {how}"
        yield Diagnostic("peak-before-target", "unsafe", message, "take the peak as the limit", ("loads",))
    if not path.equations.symmetric:
        message = "a moment of fixed direction may cause flutter, which a static path cannot show"
        yield Diagnostic(
            "flutter-unseen", "note", message, "use a lever if the moment is a couple", ("loads",)
        )


def on_shape(
    prepared: PreparedStructure, path: PathFollower, critical_factor: float | None
) -> Iterator[Diagnostic]:
    """A peak of a structure that is taken as perfect, although buckling plays a part in it."""
    imperfection = prepared.structure.imperfection
    perfect = not imperfection or not (imperfection.amplitude or imperfection.bows or any(imperfection.sway))
    if perfect and path.peak and critical_factor and critical_factor < FAR_FROM_BUCKLING * path.peak.factor:
        message = "the model has no bow, sway or mode as imperfection, and a real structure may carry less"
        yield Diagnostic("no-imperfection", "unsafe", message, "add an [imperfection]", ("loads",))


def on_mesh(prepared: PreparedStructure, error: float) -> Iterator[Diagnostic]:
    """Plastic hinges that the mesh could not resolve."""
    if error > 3 * HINGE_ERROR:
        message = f"the mesh is coarse at plastic hinges, so the factor may be {100 * error:.2g} % too high"
        fixed = prepared.fixed_mesh.any()
        remedy = "leave out `elements`" if fixed else "allow for that"
        yield Diagnostic("coarse-mesh", "unsafe", message, remedy)


def high_shear(state: Linearised, forces: Array) -> Iterator[Diagnostic]:
    """Where shear stress, under the internal forces (9, e, GAUSS), would take part in yield."""
    system, ratios = state.equations.system, {}
    sampled = forces @ resample(np.array([0.5]))
    for i, placed in enumerate(system.prepared.placed_members):
        if can_yield(placed):
            own = system.mesh.own(i)
            x = system.mesh.start[own] + system.mesh.length[own] / 2
            values = stress_forces(placed, x, sampled[:, own, 0].T)
            sections = [(placed.member.section, values)]
            if placed.taper:
                sections = [(placed.section_at(x[j]), values[j]) for j in {0, len(x) // 2, len(x) - 1}]
            shear = max(
                np.abs(part @ stress.unit_stresses(section).shear).max() for section, part in sections
            )
            ratios[placed.name] = shear * 3**0.5 / (placed.member.material.fy or np.inf)
    if high := sorted((name for name in ratios if ratios[name] > HIGH_SHEAR), key=lambda name: -ratios[name]):
        yield Diagnostic(
            "high-shear",
            "unsafe",
            f"the shear stress in {first_few(map(repr, high))} reaches {ratios[high[0]]:.2g} times its yield "
            "value fy/√3, and the fibres yield by normal stress alone",
            "check shear and torsion, and their interaction with bending, by a design code",
            ("members", high[0]),
        )


def yielding_walls(state: Linearised, forces: Array) -> Iterator[Diagnostic]:
    """Walls that would buckle before they reach the plastic strain of this state."""
    equations, system = state.equations, state.equations.system
    strain = -equations.law.extreme_strains(equations.averaged(state.strains))[0] / equations.law.yield_strain
    worst: dict[object, tuple[PlacedMember, int]] = {}
    for point in sorted(np.flatnonzero(strain > 1).tolist(), key=lambda point: -strain[point]):
        placed = system.prepared.placed_members[system.mesh.member[point // len(XI)]]
        if not placed.member.section.is_solid_bar and not placed.member.tension_only:
            worst.setdefault((placed.member.section, placed.member.material), (placed, point))
    resultants = (forces[RESULTANTS] @ resample(XI)).reshape(len(RESULTANTS), -1)
    for placed, point in list(worst.values())[:MOST_SECTIONS]:
        x = float(positions(system, np.array([point]))[1][0])
        slenderness, kind = _wall_slenderness(placed, x, resultants[:, point])
        capacity = CAPACITY / slenderness**CAPACITY_POWER if slenderness else np.inf
        if strain[point] > capacity:
            when = "before it yields" if slenderness > STOCKY else f"at about {capacity:.2g}"
            yield Diagnostic(
                "walls-buckle-in-yield",
                "unsafe",
                f"{placed.name!r} is compressed to {strain[point]:.2g} times its yield strain near x = "
                f"{brief(x, LENGTH, system.prepared.structure.units)}, but {kind} buckling comes "
                f"{when}, and beam theory cannot see it",
                "use a more compact section, or check its class by a design code",
                ("members", placed.name),
            )


def _wall_slenderness(placed: PlacedMember, x: float, resultants: Array) -> tuple[float, str]:
    """√(fy/σcr) of the walls under N, My, Mz and B, and the kind of their mode. 0 if none is found."""
    from warpbeam.fem.screen.bounds import Capacity  # The finite strips load only once something yields.

    material = placed.member.material
    try:
        capacity = Capacity(placed.section_at(x), material)
        mode = capacity.first(resultants, placed.length)
    except WarpbeamError:
        return 0.0, ""
    if mode is None or mode.twists:
        return 0.0, ""
    critical = -(capacity.unit @ resultants).min() / mode.utilisation
    return float(np.sqrt((material.fy or 0.0) / critical)), mode.kind
