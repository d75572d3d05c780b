"""The critical factors of one load case, on a mesh that is refined until they are accurate."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.assembly.stiffness import Stiffness, stiffnesses
from warpbeam.fem.element.dofs import (
    ROTATIONS,
    RX,
    UX,
    WARP,
)
from warpbeam.fem.solution.eigenproblem import Eigenproblem, ModeShortage, Solved, Unstable
from warpbeam.fem.solution.linear_static import State, energy, force_scale, geometric, load_states
from warpbeam.fem.solution.refinement import TOLERANCE, Attempt, converge, parts_for, static_errors
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import SolveError

# A root at which the strain would pass this is round-off, not a mode.
CEILING_STRAIN = 1e3
# A reversed factor this many times the first is of little use, and gets a looser tolerance to save elements.
REMOTE, REMOTE_TOLERANCE = 100, 1e-2
# A root of an unsymmetric problem is genuine if halving the mesh changes it by less than this share.
PERSISTS = 0.02
# Errors fall as h⁴, so the change on halving the mesh is 2⁴ − 1 times the error that is left.
CHANGE_PER_ERROR = 15
MOST_HALVINGS = 4
# Below this bound on round-off, a mesh ten times finer still meets the tolerance.
SMALL_ROUNDOFF = 1e-4 * TOLERANCE


@dataclass(frozen=True, eq=False)
class Loaded:
    """A mesh with its stiffnesses, its static states and its eigenproblem."""

    system: System
    carrying: Stiffness
    scaled: State
    constant: State | None
    eigen: Eigenproblem

    def forces(self, factor: float | Array) -> Array:
        """(COUNT, ..., e, GAUSS): the internal forces at factors (..., 1, 1)."""
        lead = (slice(None), *(None,) * max(np.ndim(factor) - 2, 0))
        return factor * self.scaled.forces[lead] + (self.constant.forces[lead] if self.constant else 0.0)

    def ceiling(self, sign: int) -> float:
        """The factor at which the strain would be about CEILING_STRAIN."""
        system, p = self.system, self.system.properties
        length = max(placed.length for placed in system.prepared.placed_members)
        rigidity = (p.E * p.A + 100 * p.E * (p.Iy + p.Iz) / length**2 + p.G * p.It / p.r0_squared).max()
        # Base the limit on compression and bending; ignore tension in other members.
        N, moments = sign * self.scaled.forces[UX], self.scaled.forces[ROTATIONS]
        force = max(-N.min(), np.abs(moments).max() / length) if N.min() < 0 or moments.any() else 0.0
        force = force or force_scale(system, self.scaled)
        return float(CEILING_STRAIN * rigidity / force) if force else 1.0

    def solve(self, count: int, sign: int = 1, above: float = 0.0) -> Solved:
        """The `count` lowest factors, of the reversed loads if `sign` is −1. The search starts `above`."""
        return self.eigen.solve(count, self.ceiling(sign), sign, above)

    def first_factor(self) -> float:
        """The lowest factor, without its mode or its error. Infinite if there is none."""
        return float(self.eigen.roots(1, self.ceiling(1))[0].min(initial=np.inf))


def load(system: System) -> Loaded:
    """Solve the static states of a system, and set up its buckling eigenproblem."""
    carrying, full = stiffnesses(system)
    scaled, constant = load_states(carrying)
    try:
        preload = geometric(system, constant) if constant else None
        eigen = Eigenproblem(full, preload, geometric(system, scaled))
    except Unstable as lost:
        raise SolveError(
            f"the constant loads alone buckle the structure, at about {lost.factor:.4g} times their value",
            "reduce them, or remove `constant` to find their factor",
            code="constant-loads-buckle",
            key=next(load.key for load in system.prepared.structure.loads if load.constant),
        ) from None
    return Loaded(system, carrying, scaled, constant, eigen)


def prestress_parts(stiffness: Stiffness, *states: State | None) -> Indices | int:
    """How to split the elements so that the forces before buckling are right too."""
    system = stiffness.system
    on_lines = (system.supports.where[stiffness.active] > Where.POINT).any()
    errors = [
        static_errors(stiffness, state)[1].sum(axis=1) / energy(stiffness, state)
        for state in states
        if state and (on_lines or system.properties.flanges or state.forces[[RX, WARP]].any())
    ]
    # At the ends of a stiff line spring, large shears act in a layer that holds little energy. That is
    # worth a finer mesh, as long as round-off is small.
    closely = stiffness.line_springs.any() and stiffness.roundoff < SMALL_ROUNDOFF
    return parts_for(np.array(errors), TOLERANCE / (1000 if closely else 10)) if errors else 1


@dataclass(frozen=True, eq=False)
class Critical:
    """The modes under the loads as given (`forward`), and the first under the reversed loads."""

    loaded: Loaded
    forward: Solved
    backward: Solved
    settled: tuple[bool, bool] = (True, True)
    """Whether the mesh is fine enough for the factors, and for the reversed one."""

    def accuracy_diagnostics(self) -> list[Diagnostic]:
        """The diagnostics on the accuracy of the factors."""
        found = self.loaded.eigen.accuracy_diagnostics(self.forward, self.settled[0], "factor")
        if self.settled == (True, False):
            message = "the mesh could not be refined enough for the reversed factor, which may be too high"
            remedy = "if it matters, reverse the loads and solve again"
            found.append(Diagnostic("reversed-not-converged", "note", message, remedy))
        return found


class _Refiner:
    """Solves one mesh after another for `converge`, and says how to refine each."""

    def __init__(self, modes: int) -> None:
        self.modes, self.shortage = modes, ModeShortage(modes)
        self.earlier: list[tuple[Solved, Solved]] = []
        self.floors = 0.0, 0.0
        """From the mesh before: where to start the search for the factors, and for the reversed one."""

    def __call__(self, system: System) -> Attempt[Critical]:
        loaded = load(system)
        eigen = loaded.eigen
        forward, backward = loaded.solve(self.modes, 1, self.floors[0]), loaded.solve(1, -1, self.floors[1])
        self.floors = forward.floor, backward.floor
        free = ~system.prepared.fixed_mesh[system.mesh.member]
        if not free.any():
            return Attempt(Critical(loaded, forward, backward), 1)
        halve = False
        if eigen.skew:
            forward, backward, halve = self._confirm(forward, backward)
        parts = prestress_parts(loaded.carrying, loaded.scaled, loaded.constant)
        parts = np.maximum(parts, eigen.parts(forward))
        remote = backward.values.min(initial=np.inf) > REMOTE * forward.values.min(initial=np.inf)
        for_reversed = eigen.parts(backward, -1, REMOTE_TOLERANCE if remote else TOLERANCE)
        found = Critical(loaded, forward, backward, (parts[free].max() == 1, for_reversed[free].max() == 1))
        at_least = 1 + halve if eigen.skew else self.shortage.parts(forward, len(system.mesh))
        parts = np.maximum(np.maximum(parts, for_reversed), at_least)
        return Attempt(found, parts, float(forward.errors.max(initial=0)), loaded.eigen.stiffness.roundoff)

    def _confirm(self, forward: Solved, backward: Solved) -> tuple[Solved, Solved, bool]:
        """Keep the roots of an unsymmetric problem that the previous mesh had too. Others are artefacts.

        The flag asks for the whole mesh to be halved once more.
        """
        self.earlier.append((forward, backward))
        kept, halve = [], len(self.earlier) == 1
        for now, before in zip(
            (forward, backward), self.earlier[-2] if not halve else (None, None), strict=True
        ):
            earlier = before.values if before else np.zeros(0)
            difference = np.abs(earlier - now.values[:, None]).min(axis=1, initial=np.inf)
            change = difference / np.where(now.values > 0, now.values, 1.0)
            if not (before and math.isclose(before.complex_root, now.complex_root, rel_tol=PERSISTS)):
                now = replace(now, complex_root=np.inf)
            kept.append(
                now.only(np.flatnonzero(change < PERSISTS), np.maximum(now.errors, change / CHANGE_PER_ERROR))
            )
            halve |= len(self.earlier) <= MOST_HALVINGS and bool(
                (change / CHANGE_PER_ERROR > TOLERANCE / 2).any()
            )
        return kept[0], kept[1], halve


def critical(prepared: PreparedStructure, modes: int) -> Critical:
    """The `modes` lowest factors and the reversed factor, on a converged mesh."""
    return converge(prepared, _Refiner(modes))[0]
