"""The critical factors of one load case, on a mesh that is refined until they hold."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from warpbeam.fem.actions import Where
from warpbeam.fem.equilibrium import State, energy, force_scale, geometric, load_states
from warpbeam.fem.estimate import TOLERANCE, Attempt, converge, parts_for, static_errors
from warpbeam.fem.modal import Eigenproblem, Solved, Thirst, Unstable
from warpbeam.fem.stiffness import Stiffness, stiffnesses
from warpbeam.fem.system import Problem, System
from warpbeam.sections.errors import SolveError
from warpbeam.sections.section import Array, Indices


@dataclass(frozen=True, eq=False)
class Loaded:
    """A mesh with its stiffnesses, its static states and its eigenproblem."""

    system: System
    carrying: Stiffness
    scaled: State
    constant: State | None
    eigen: Eigenproblem

    def forces(self, factor: float | Array) -> Array:
        """(7, ..., e, GAUSS): the internal forces at factors (..., 1, 1)."""
        lead = (slice(None), *(None,) * max(np.ndim(factor) - 2, 0))
        return factor * self.scaled.forces[lead] + (self.constant.forces[lead] if self.constant else 0.0)

    def ceiling(self, sign: int) -> float:
        """The factor at which the strains would be about 1,000. A root beyond it is noise."""
        system, p = self.system, self.system.profile
        length = max(frame.length for frame in system.problem.frames)
        rigidity = (p.E * p.A + 100 * p.E * (p.Iy + p.Iz) / length**2 + p.G * p.It / p.r0_squared).max()
        # Tension elsewhere, however large, does not excuse a member that is pressed or bent.
        N, moments = sign * self.scaled.forces[0], self.scaled.forces[3:6]
        force = max(-N.min(), np.abs(moments).max() / length) if N.min() < 0 or moments.any() else 0.0
        force = force or force_scale(system, self.scaled)
        return float(1e3 * rigidity / force) if force else 1.0

    def solve(self, count: int, sign: int = 1) -> Solved:
        return self.eigen.solve(count, self.ceiling(sign), sign)


def load(system: System) -> Loaded:
    carrying, full = stiffnesses(system)
    scaled, constant = load_states(carrying)
    try:
        preload = geometric(system, constant) if constant else None
        eigen = Eigenproblem(full, preload, geometric(system, scaled))
    except Unstable as lost:
        raise SolveError(
            f"the constant loads alone buckle the structure, at about {lost.factor:.4g} times their value: "
            "reduce them, or remove `constant` to find their factor"
        ) from None
    return Loaded(system, carrying, scaled, constant, eigen)


def prestress_parts(stiffness: Stiffness, states: list[State]) -> Indices | int:
    """How to split the elements so that the forces before buckling are right too."""
    system = stiffness.system
    coupled = system.profile.flanges or (system.supports.where[stiffness.active] > Where.POINT).any()
    errors = [
        static_errors(stiffness, state)[1].sum(axis=1) / energy(stiffness, state)
        for state in states
        if coupled or state.forces[[3, 6]].any()
    ]
    return parts_for(np.array(errors), TOLERANCE / 10) if errors else 1


@dataclass(frozen=True, eq=False)
class Critical:
    loaded: Loaded
    forward: Solved
    backward: Solved


class _Refiner:
    def __init__(self, modes: int) -> None:
        self.modes, self.thirst = modes, Thirst(modes)
        self.earlier: list[tuple[Array, Array]] = []

    def __call__(self, system: System) -> Attempt[Critical]:
        loaded = load(system)
        eigen, forward, backward = loaded.eigen, loaded.solve(self.modes), loaded.solve(1, -1)
        if system.problem.fixed_mesh.all():
            return Attempt(Critical(loaded, forward, backward), 1)
        parts = prestress_parts(
            loaded.carrying, [state for state in (loaded.scaled, loaded.constant) if state]
        )
        if eigen.skew:
            return self._confirm(loaded, forward, backward, parts)
        # A reversed factor that far away is of no use, and would only ask for a huge mesh.
        remote = len(forward.values) and len(backward.values) and backward.values[0] > 1e3 * forward.values[0]
        parts = np.maximum(parts, eigen.parts(backward, -1, 1e-2 if remote else TOLERANCE))
        parts = np.maximum(
            parts, np.maximum(eigen.parts(forward), self.thirst.parts(forward, len(system.mesh)))
        )
        return Attempt(Critical(loaded, forward, backward), parts)

    def _confirm(
        self, loaded: Loaded, forward: Solved, backward: Solved, parts: Indices | int
    ) -> Attempt[Critical]:
        """An unsymmetric mesh has real roots that the member has not: keep those that survive a halving."""
        self.earlier.append((forward.values, backward.values))
        if len(self.earlier) == 1:
            return Attempt(Critical(loaded, forward, backward), np.maximum(parts, 2))
        kept, settled = [], True
        for solved, before in zip((forward, backward), self.earlier[-2], strict=True):
            change = np.abs(before / solved.values[:, None] - 1).min(axis=1, initial=np.inf)
            kept.append(solved.only(np.flatnonzero(change < 0.02), change / 15))
            settled &= bool((change / 15 < TOLERANCE / 2).all())
        return Attempt(
            Critical(loaded, *kept), 1 if settled or len(self.earlier) > 4 else np.maximum(parts, 2)
        )


def critical(problem: Problem, modes: int) -> tuple[Critical, bool]:
    """The factors, and whether the refinement could finish."""
    return converge(problem, _Refiner(modes))
