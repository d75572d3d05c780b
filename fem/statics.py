"""The static analysis: displacements, internal forces, stresses, reactions and first yield."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np

from warpbeam.fem import advice, element
from warpbeam.fem.basis import resample
from warpbeam.fem.cases import select
from warpbeam.fem.critical import Loaded, critical, load
from warpbeam.fem.equilibrium import State, energy, force_scale, levers, load_states
from warpbeam.fem.estimate import TOLERANCE, Attempt, converge, parts_for
from warpbeam.fem.fields import Field
from warpbeam.fem.imperfections import initial_shapes
from warpbeam.fem.mesh import distinct
from warpbeam.fem.model import Imperfection, Structure
from warpbeam.fem.reactions import imbalance, reactions
from warpbeam.fem.response import NoEquilibrium, Response, first_order
from warpbeam.fem.response import second_order as amplified
from warpbeam.fem.results import MemberStatics, MemberStress, StaticResult
from warpbeam.fem.stiffness import DOUBTFUL, Stiffness, carrying_stiffness
from warpbeam.fem.stresses import StressFinder
from warpbeam.fem.system import Problem, System
from warpbeam.sections.errors import SolveError
from warpbeam.sections.section import Array, Indices

# Beyond a tenth of a radian, the neglected terms in θ² pass 1 %.
LARGE_ROTATION = 0.1


@dataclass(frozen=True, eq=False)
class _Solution:
    stiffness: Stiffness
    under: Callable[[float], Response]
    """The response to a factor on the loads that are not constant."""
    response: Response
    initial: Array | None = None
    warnings: list[str] = field(default_factory=list)


def static(structure: Structure, second_order: bool = False, case: str | None = None) -> StaticResult:
    structure, case = select(structure, case)
    problem = Problem(structure, cubic_axial=True)
    problem.require_loads()
    factor: float | None = None
    warnings: list[str] = []
    if second_order:
        (solution, converged), factor, warnings = _second_order(problem)
    else:
        solution, converged = converge(problem, _first_order_attempt)
    stiffness, response = solution.stiffness, solution.response
    system = stiffness.system
    find_stresses = StressFinder(system)
    stresses = find_stresses(response.forces)
    yielding, remarks = _first_yield(solution, find_stresses, stresses, factor)
    displacements, forces = system.field(response.freedoms), system.field(response.forces)
    initial = solution.initial
    warnings += [*solution.warnings, *_cautions(solution, converged, second_order), *remarks]
    return StaticResult(
        structure=structure,
        case=case,
        dofs=stiffness.matrix.shape[0],
        warnings=tuple(dict.fromkeys(warnings)),
        members=MappingProxyType(dict(_stations(system, response, displacements, forces))),
        reactions=reactions(system, response.state),
        imbalance=imbalance(system, response.state, moments=not second_order),
        stresses=MappingProxyType(stresses),
        displacements=displacements,
        forces=forces,
        second_order=second_order,
        initial=None
        if initial is None
        else system.field(element.freedoms(system.profile, system.elements.jets(initial))),
        critical_factor=factor,
        yield_factor=yielding,
    )


def _combined(scaled: State, constant: State | None, factor: float) -> State:
    return factor * scaled + constant if constant else factor * scaled


def _first_order_attempt(system: System) -> Attempt[_Solution]:
    stiffness = carrying_stiffness(system)
    states = load_states(stiffness)

    def under(factor: float) -> Response:
        return first_order(stiffness, _combined(*states, factor))

    response = under(1.0)
    return Attempt(_Solution(stiffness, under, response), _parts(stiffness, response, 1e-6))


def _second_order(problem: Problem) -> tuple[tuple[_Solution, bool], float | None, list[str]]:
    """The solution, the critical factor, and the warnings about that factor."""
    imperfection = problem.structure.imperfection
    found = critical(problem, (imperfection and imperfection.mode) or 1)
    factor = float(found.forward.values[0]) if len(found.forward.values) else None
    if factor is not None and factor <= 1 + max(TOLERANCE, found.forward.errors[0]):
        raise SolveError(
            f"the loads are at or beyond the critical load: the buckling factor is {factor:.5g}, and a "
            "second-order analysis needs more than 1. Reduce the loads, or brace the structure"
        )

    # An error in the stiffness is amplified like any imperfection.
    tolerance = min(1e-5, max(1e-7, TOLERANCE * (1 - 1 / (factor or np.inf))))

    def attempt(system: System) -> Attempt[_Solution]:
        loaded = load(system)
        shapes, notes = initial_shapes(loaded, imperfection or Imperfection())
        try:
            solutions = [_amplify(loaded, shape, notes) for shape in shapes]
        except NoEquilibrium:
            linear = "" if factor is None else f", although the linear buckling factor is {factor:.5g}"
            raise SolveError(
                f"the second-order forces make the structure unstable{linear}: "
                "reduce the loads or the imperfection, or brace the structure"
            ) from None
        solution = solutions[0]
        if imperfection and len(solutions) > 1:
            first, second = (_severity(own) for own in solutions)
            if second > first * (1 + 1e-6) if imperfection.amplitude > 0 else second < first * (1 - 1e-6):
                solution = solutions[1]
        parts = _parts(solution.stiffness, solution.response, tolerance)
        return Attempt(solution, np.maximum(parts, _bow_parts(system)))

    warnings = [*found.cautions(), *advice.on_buckling(found, 0)]
    return converge(problem, attempt, found.loaded.system.mesh), factor, warnings


def _amplify(loaded: Loaded, initial: Array, warnings: list[str]) -> _Solution:
    stiffness = loaded.eigen.stiffness

    def under(factor: float) -> Response:
        return amplified(stiffness, _combined(loaded.scaled, loaded.constant, factor), initial)

    imperfect = loaded.system.problem.structure.imperfection is not None
    return _Solution(stiffness, under, under(1.0), initial if imperfect else None, warnings)


def _severity(solution: _Solution) -> float:
    stresses = StressFinder(solution.stiffness.system)(solution.response.forces)
    return _utilisation(stresses) or max((own.von_mises.value for own in stresses.values()), default=0.0)


def _bow_parts(system: System) -> Indices:
    """Twelve elements carry half a sine wave to 1e-5."""
    problem, imperfection = system.problem, system.problem.structure.imperfection
    bowed = {bow.member for bow in imperfection.bows} if imperfection else ()
    wanted = np.array([12 / frame.length * (frame.name in bowed) for frame in problem.frames])
    return np.ceil(system.mesh.length * wanted[system.mesh.member] - 1e-6).clip(1).astype(np.intp)


def _relative_errors(stiffness: Stiffness, response: Response) -> Array:
    """(2, e): of bending and of twist. Twist is measured against its own energy, however small that is.

    Where warping is confined to a thin layer, the bimoment there is right only if that layer's energy is.
    """
    system, total = stiffness.system, energy(stiffness, response.state)
    p, rate, bimoment = system.profile, response.freedoms[6], response.forces[6]
    warping = system.by_member(bimoment**2 / np.where(p.Iw > 0, p.E * p.Iw, np.inf)).sum()
    twist = max(system.by_member(p.G * p.It * rate**2).sum() + warping, 1e-6 * total)
    if warping > 1e-8 * twist:
        twist = min(twist, max(30 * warping, 1e-7 * total))
    return np.array([response.errors[:, :6].sum(axis=1) / total, response.errors[:, 6:].sum(axis=1) / twist])


def _parts(stiffness: Stiffness, response: Response, tolerance: float) -> Indices:
    return parts_for(_relative_errors(stiffness, response), tolerance)


def _stations(
    system: System, response: Response, displacements: Field, forces: Field
) -> Iterator[tuple[str, MemberStatics]]:
    """The results at the ends, the tenth points and every support and load, on both sides of a jump."""
    problem = system.problem
    force_noise = 1e-10 * force_scale(system, response.state) * levers(system)[[*range(7), 3, 3]]
    sizes = np.abs(response.freedoms).max(axis=(1, 2))
    noise = np.append(
        1e-11 * np.repeat([sizes[:3].max(), sizes[3:6].max(), sizes[6]], [3, 3, 1]), force_noise
    )
    for frame, keys in zip(problem.frames, problem.keys, strict=True):
        tenths = [
            x
            for x in np.linspace(0, frame.length, 11).tolist()
            if np.abs(np.subtract(keys, x)).min() > 1e-9 * frame.length
        ]
        x = np.array(distinct(frame, [*keys, *tenths]))
        nodes = forces.nodes(frame.name)
        nearest = nodes[np.searchsorted((nodes[:-1] + nodes[1:]) / 2, x)]
        on_mesh = np.where(np.abs(nearest - x) < 1e-9 * frame.length, nearest, x)
        left, right = (
            np.hstack([displacements.at(frame.name, on_mesh, side), forces.at(frame.name, on_mesh, side)])
            for side in ("left", "right")
        )
        jumps = np.isin(x, keys) & (np.abs(left - right)[:, 7:14] > 1e4 * force_noise[:7]).any(axis=1)
        both = np.stack([np.where(jumps[:, None], left, (left + right) / 2), right], axis=1)
        values = both[np.column_stack([np.ones_like(jumps), jumps])]
        columns = np.vstack([np.repeat(x, 1 + jumps), np.where(np.abs(values) > noise, values, 0.0).T])
        columns.flags.writeable = False
        yield frame.name, MemberStatics(*columns)


def _utilisation(stresses: dict[str, MemberStress]) -> float:
    return max((stress.utilisation or 0.0 for stress in stresses.values()), default=0.0)


def _first_yield(
    solution: _Solution, find: StressFinder, stresses: dict[str, MemberStress], ceiling: float | None
) -> tuple[float | None, list[str]]:
    """The factor at which the von Mises stress first reaches fy, and any warning."""
    problem, now = solution.stiffness.system.problem, _utilisation(stresses)
    unknown = [f.name for f in problem.frames if f.name not in stresses or not f.member.material.fy]
    notes = []
    if unknown and any(frame.member.material.fy for frame in problem.frames):
        notes.append(
            f"first yield leaves out {advice.names(unknown)}: that takes both fy and a section with walls"
        )
    strained = now and solution.response.state.forces.any()
    if not strained or all(own.constant for own in problem.structure.loads):
        return None, notes
    from scipy.optimize import brentq  # Slow to import, and only needed here.

    def excess(factor: float) -> float:
        try:
            used = _utilisation(find(solution.under(factor).forces))
        except NoEquilibrium:
            return 1.0
        return (used - 1) / (used + 1)

    if excess(0.0) >= 0:
        return 0.0, [*notes, "the constant loads alone cause yield"]
    low, high, top = 0.0, 1.01 / now, np.inf if ceiling is None else ceiling * (1 - 1e-4)
    for _ in range(40):
        high = min(high, top)
        if excess(high) >= 0:
            factor = float(brentq(excess, low, high, rtol=1e-7, xtol=1e-9 * high))
            if abs(excess(factor)) < 1e-3:
                return factor, [
                    *notes,
                    *_large_rotations(solution, solution.under(factor), "at first yield, "),
                ]
            return None, [
                *notes,
                f"the structure becomes unstable at a factor of {factor:.4g}, before it yields",
            ]
        if high == top:
            return None, [*notes, f"the structure buckles at a factor of {ceiling:.4g}, before it yields"]
        low, high = high, 2 * high
    return None, notes


def _cautions(solution: _Solution, converged: bool, second_order: bool) -> Iterator[str]:
    stiffness, response = solution.stiffness, solution.response
    system = stiffness.system
    if not second_order:
        yield from advice.on_model(stiffness)
        if system.problem.structure.imperfection:
            yield "[imperfection] has no effect on a first-order analysis: add --second-order"
    if stiffness.roundoff > DOUBTFUL:
        yield stiffness.doubt(stiffness.roundoff)
    error = _relative_errors(stiffness, response).sum(axis=1).max()
    if error > 1e-3 or (not converged and error > 1e-4):
        remedy = "leave out `elements`" if converged else "it could not be refined further"
        yield f"the mesh is too coarse, and results may be off by {100 * error:.2g} % or more: {remedy}"
    jets = system.elements.jets(response.state.displacements[None])
    yield from advice.closed_warping(system, jets, np.array([energy(stiffness, response.state)]))
    yield from _large_rotations(solution, response)


def _large_rotations(solution: _Solution, response: Response, when: str = "") -> Iterator[str]:
    system = solution.stiffness.system
    turns = np.abs(response.freedoms[3:6] @ resample(np.linspace(0, 1, 3))).max(axis=(0, 2))
    if turns.max() > LARGE_ROTATION:
        name = system.problem.frames[system.mesh.member[turns.argmax()]].name
        yield (
            f"{when}{name!r} turns by {turns.max():.2g} rad, and the theory holds for rotations up to about "
            f"{LARGE_ROTATION} rad: that result is only a guide"
        )
