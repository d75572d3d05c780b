"""Whether a structure would have buckled under the loads of a static or a vibration analysis."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.algebra.linalg import Factor, Singular
from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.diagnostics.deflection_before_buckling import LOWER
from warpbeam.fem.diagnostics.snap_through import limit_factor
from warpbeam.fem.element.dofs import UX, V2, W2, U, V, W
from warpbeam.fem.solution.critical_factors import Loaded, critical, load
from warpbeam.fem.solution.eigenproblem import COARSE, Eigenproblem, Unstable
from warpbeam.fem.solution.linear_static import State, geometric
from warpbeam.fem.solution.refinement import Attempt, converge
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import SolveError

COARSE_MESH_MARGIN = 1.25
"""A mesh whose elements span at most half a wave overestimates a factor by less than this."""
ESTIMATE_ERROR = 2e-3
"""Of a buckling factor that is only quoted in a message."""
AMPLIFICATION = 0.1
"""Second-order effects of this share are reported. A sway frame has them at a buckling factor of 10."""
FIBRE = 1.5
"""The distance of the extreme fibre over the radius of gyration: 1.2 for an I, 1.7 for a rectangle."""


@dataclass(frozen=True, eq=False)
class Stability:
    """The lowest loss of stability up to some factor on the loads that are not constant."""

    factor: float = np.inf
    """Infinite if there is none in that range, and 0 if the constant loads cause it."""
    snaps: bool = False
    """Whether the change of shape causes it, before the linear buckling factor."""

    @property
    def event(self) -> str:
        verb = "snaps through or buckles" if self.snaps else "buckles"
        when = f"at a factor of about {self.factor:.3g}" if self.factor else "under the constant loads alone"
        return f"the structure {verb} {when}"

    def diagnostics(self, yield_factor: float | None = None) -> Iterator[Diagnostic]:
        """If stability is lost under the given loads, or before first yield."""
        if self.factor <= 1:
            message = f"{self.event}, so it cannot carry these loads, and the results do not hold"
            remedy = "brace the structure or reduce the loads; `warpbeam buckle` shows the mode"
            yield Diagnostic("already-buckled", "unsafe", message, remedy, ("loads",))
        elif yield_factor and self.factor < yield_factor:
            message = (
                f"{self.event}, before it yields, so the first-yield factor of {yield_factor:.3g} is too high"
            )
            remedy = "use --second-order with an [imperfection] to find the first yield of a real member"
            yield Diagnostic("buckles-before-yield", "unsafe", message, remedy, ("loads",))


def with_snap_through(
    stiffness: Stiffness, scaled: State, constant: State | None, highest: float, linear: float = np.inf
) -> Stability:
    """The earlier of snap-through up to the factor `highest`, and buckling at the factor `linear`."""
    lost = limit_factor(stiffness, scaled, constant, min(highest, LOWER * linear))
    return Stability(linear) if lost is None else Stability(lost, snaps=True)


def check_stability(
    carrying: Stiffness, scaled: State, constant: State | None, yield_factor: float | None = None
) -> Iterator[Diagnostic]:
    """Whether a first-order solution lies beyond buckling, or so near it that it is much too small."""
    system, highest = carrying.system, max(1.0, yield_factor or 0.0)
    try:
        full = carrying if carrying.active.all() else Stiffness(system, np.ones_like(carrying.active))
        eigen = Eigenproblem(
            full, geometric(system, constant) if constant else None, geometric(system, scaled)
        )
        linear = _buckling_factor(Loaded(system, carrying, scaled, constant, eigen), highest)
    except Unstable:
        yield from Stability(0.0).diagnostics()
        return
    except SolveError as error:
        message = f"it could not be checked whether the structure buckles under these loads ({error})"
        yield Diagnostic("stability-not-checked", "unsafe", message, "run `warpbeam buckle`", ("loads",))
        return
    stability = with_snap_through(full, scaled, constant, highest, linear)
    yield from stability.diagnostics(yield_factor)
    if stability.factor > 1:
        yield from _amplification(eigen, scaled + constant if constant else scaled, constant is not None)


def _buckling_factor(loaded: Loaded, highest: float) -> float:
    """The first linear factor. It may be given as infinite if it lies above `highest`."""
    eigen, system = loaded.eigen, loaded.system
    if eigen.skew:
        return float(critical(system.prepared, 1).forward.values.min(initial=np.inf))
    beyond = COARSE_MESH_MARGIN * highest
    if eigen.driver.only_stiffens(1) or (
        _is_stable(eigen, beyond) and eigen.waves(beyond, COARSE).max() == 1
    ):
        return np.inf

    def attempt(finer: System) -> Attempt[float]:
        own = loaded if finer is system else load(finer)
        solved = own.solve(1)
        return Attempt(float(solved.values.min(initial=np.inf)), own.eigen.parts(solved, 1, ESTIMATE_ERROR))

    first = attempt(system)
    parts = np.where(system.prepared.fixed_mesh[system.mesh.member], 1, first.parts)
    return (
        first.solution
        if parts.max() == 1
        else converge(system.prepared, attempt, system.mesh.split(parts))[0]
    )


def _is_stable(eigen: Eigenproblem, factor: float) -> bool:
    try:
        return not eigen.K.like(eigen.K.matrix + factor * eigen.G).negatives
    except Singular:
        return False


def _amplification(eigen: Eigenproblem, state: State, preloaded: bool) -> Iterator[Diagnostic]:
    """How much second-order effects add to the largest deflection or the largest bending stress."""
    stiffness, system = eigen.stiffness, eigen.stiffness.system
    basis, p = stiffness.constraints.basis, system.properties
    softening = geometric(system, state) if preloaded else eigen.driver
    pushed = basis.T @ (softening.assemble(system.elements, system.dense) @ state.displacements)
    first = system.elements.derivatives(state.displacements)
    # Bending that is a small part of the stress, or of the movement, does not matter however it grows.
    axial_strain = np.abs(state.forces[UX] / (p.E * p.A))

    def sizes(derivatives: Array) -> Array:
        bending = np.sqrt(p.Iz / p.A) * np.abs(derivatives[V2]) + np.sqrt(p.Iy / p.A) * np.abs(
            derivatives[W2]
        )
        movement = np.sqrt(derivatives[U] ** 2 + derivatives[V] ** 2 + derivatives[W] ** 2)
        return np.array([movement.max(), (axial_strain + FIBRE * bending).max()])

    def growth(factor: Factor) -> Array:
        second = first - system.elements.derivatives(basis @ factor.solve(pushed))
        return sizes(second) / np.maximum(sizes(first), np.finfo(float).tiny) - 1

    # The first term of the series needs no new factorisation, and clears most structures.
    if not pushed.any() or np.abs(growth(eigen.K)).max() < AMPLIFICATION / 10:
        return
    deflection, stress = growth(eigen.K.like(eigen.K.matrix + eigen.G, symmetric=not eigen.skew))
    if max(deflection, stress) > AMPLIFICATION:
        yield Diagnostic(
            "second-order-effects",
            "unsafe",
            "the loads are so near to buckling that second-order effects add about "
            f"{100 * max(deflection, 0):.0f} % to the largest deflection and {100 * max(stress, 0):.0f} % to "
            "the largest stress",
            "use --second-order",
            ("loads",),
        )
