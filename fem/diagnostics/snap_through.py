"""The load at which a structure loses stability if its change of shape before buckling is followed.

This is shallow-arch (von Kármán) theory on the linear mesh. A member that rotates by θ is stretched by
½·θ², averaged over each element, and that changes the axial forces. All other forces stay linear.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.algebra.linalg import Factor, Matrix, Singular, sums
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.element import energies
from warpbeam.fem.element.dofs import COUNT, GY, U1, UX, V1, W1, W2, P
from warpbeam.fem.element.quadratic_forms import Block, Operator
from warpbeam.fem.element.shape_functions import GAUSS, WEIGHTS
from warpbeam.fem.solution.linear_static import State, geometric
from warpbeam.sections.common.arrays import Array

CHANGE_THAT_MATTERS = 0.05
"""A shallow truss snaps through when the first correction to its axial force is 19 %."""
STRAINED = 0.25
"""A member's change counts if it has this share of the largest compressive strain."""
LARGEST_ROTATION = 0.35
"""In radians. Beyond it shallow-arch theory is more than about 10 % out, and the path is given up."""
LARGEST_TWIST = 0.1
"""In radians. Twist moves bending from one axis to the other, which this theory does not follow."""
CHANGE_PER_STEP = 0.25
"""The first step is sized to change the axial forces by about this share."""
PRECISION = 1e-3
"""Of the limit load."""
LARGEST_CORRECTION = 0.3
"""Of a step's predicted rotations. A step that needs more may have jumped across an unstable stretch."""
SETTLED = 3e-3
"""The last correction of a step, over its predicted rotations."""
NO_ROTATION = 1e-8
"""In radians. Loads that only shorten the members leave rotations that are round-off."""
MOST_ITERATIONS, MOST_STEPS = 8, 80


class Stretching:
    """The axial strain of each element, with the part that its rotation causes."""

    def __init__(self, stiffness: Stiffness) -> None:
        self.stiffness, self.system = stiffness, stiffness.system
        p, self.elements = self.system.properties, self.system.elements
        self.length = self.elements.length
        self.EA = (p.E * p.A).mean(axis=1)
        unit = np.zeros((self.elements.derivative_count, len(self.length), GAUSS))
        unit[U1], unit[W2] = 1.0, -p.dc
        self.linear = self.elements.project(unit, self.elements.functions)
        """(e, d): each element's elongation per unit of its d degrees of freedom."""

    def by_rotation(self, displacements: Array) -> tuple[Array, Array]:
        """Each element's elongation ∫½·θ² dx (e,), and its gradient (e, d)."""
        slopes = np.zeros((self.elements.derivative_count, *self.elements.weights.shape))
        slopes[[V1, W1]] = self.rotations(displacements)
        if self.system.prepared.shears:
            slopes[GY:] = slopes[[V1, W1]]
        gradient = self.elements.project(slopes, self.elements.functions)
        return self.along(gradient, displacements) / 2, gradient

    def along(self, rows: Array, displacements: Array) -> Array:
        """(e,): each element's row (e, d) times its displacements."""
        return (rows * displacements[self.elements.dofs]).sum(axis=1)

    def nodal(self, forces: Array, rows: Array) -> Array:
        """(size,): the nodal forces of axial forces (e,) that work on these rows (e, d)."""
        return sums(self.elements.dofs.ravel(), (forces[:, None] * rows).ravel(), self.system.size)

    def force(self, elongation: Array) -> Array:
        """(e,): the axial forces of these elongations."""
        return self.EA * elongation / self.length

    def rotations(self, displacements: Array) -> Array:
        """(2, e, GAUSS): the slopes of the members."""
        return energies.slopes(self.elements.derivatives(displacements))


def axial_change(stiffness: Stiffness, state: State) -> float:
    """By what share the change of shape alters the axial force of the members that are most compressed.

    This is the first term of a series, and takes one substitution with the existing factorisation.
    """
    N = state.forces[UX] @ WEIGHTS
    if not N.min() < 0:
        return 0.0
    stretching, basis = Stretching(stiffness), stiffness.constraints.basis
    elongation, gradient = stretching.by_rotation(state.displacements)
    unbalanced = stretching.nodal(N, gradient)
    unbalanced += stretching.nodal(stretching.force(elongation), stretching.linear)
    added = -basis @ stiffness.factor.solve(basis.T @ unbalanced)
    change = stretching.force(stretching.along(stretching.linear, added) + elongation)
    strain = -N / stretching.EA
    counted = strain >= STRAINED * strain.max()
    return float(np.abs(change[counted] / N[counted]).max())


@dataclass(frozen=True, eq=False)
class _Equilibrium:
    displacements: Array
    """(size,): the whole of them."""
    added_forces: Array
    """(e,): the axial forces, less those of the linear solution."""


class _Path:
    """Load control with Newton's method. The steps shrink towards a loss of stability."""

    def __init__(self, stiffness: Stiffness) -> None:
        self.stiffness, self.stretching = stiffness, Stretching(stiffness)
        self.now = _Equilibrium(np.zeros(stiffness.system.size), np.zeros(len(stiffness.system.mesh)))

    def follow(self, linear_at: Callable[[float], State], highest: float, steps: int) -> float | None:
        """The factor at which stability is lost. Infinite if not below `highest`; None if given up."""
        factor, step = 0.0, highest / steps
        for _ in range(MOST_STEPS):
            trial = min(factor + step, highest)
            found = self._step(linear_at(factor).displacements, linear_at(trial))
            if found is None:
                step = (trial - factor) / 2
                if step < PRECISION * factor / 2:
                    return factor + step
                continue
            self.now, factor = found, trial
            sizes = np.abs(self.stretching.elements.derivatives(found.displacements)).max(axis=(1, 2))
            if max(sizes[V1], sizes[W1]) > LARGEST_ROTATION or sizes[P] > LARGEST_TWIST:
                return None
            if factor == highest:
                return np.inf
        return None

    def _step(self, linear_before: Array, linear: State) -> _Equilibrium | None:
        """The stable equilibrium near the present one, under the loads of `linear`, if there is one."""
        system, basis, stretching = self.stiffness.system, self.stiffness.constraints.basis, self.stretching
        softening = geometric(system, linear).assemble(system.elements, system.dense)
        displacements, iterated_forces = self.now.displacements, self.now.added_forces
        # A buckling_only support lets the linear displacements pass, and holds only what is added to them.
        pending, predicted = linear.displacements - linear_before, 0.0
        for iteration in range(MOST_ITERATIONS):
            elongation, gradient = stretching.by_rotation(displacements)
            added = displacements + pending - linear.displacements
            elongation_now = elongation + stretching.along(gradient, pending)
            forces = stretching.force(stretching.along(stretching.linear, added) + elongation_now)
            _, turned = stretching.by_rotation(pending)
            unbalanced = self.stiffness.whole @ added + softening @ (displacements + pending)
            unbalanced += stretching.nodal(forces, gradient) + stretching.nodal(iterated_forces, turned)
            unbalanced += stretching.nodal(stretching.force(elongation_now), stretching.linear)
            tangent = self._tangent(softening, gradient, iterated_forces)
            try:
                if tangent.negatives:
                    return None
                correction = -basis @ tangent.solve(basis.T @ unbalanced)
            except Singular:
                return None
            # Iterating the forces apart from the displacements keeps a bending member's false stretch out.
            stretch = stretching.along(stretching.linear + gradient, correction)
            iterated_forces = forces + stretching.force(stretch)
            size = np.abs(stretching.rotations(pending + correction)).max()
            displacements, pending = displacements + pending + correction, 0 * pending
            if iteration == 0:
                predicted = max(size, NO_ROTATION)
            elif size > LARGEST_CORRECTION * predicted:
                return None
            elif size <= SETTLED * predicted:
                return _Equilibrium(displacements, iterated_forces)
        return None

    def _tangent(self, softening: Matrix, gradient: Array, added_forces: Array) -> Factor:
        """The stiffness in the deformed shape. `softening` is the Kg of the linear forces."""
        system, stretching = self.stiffness.system, self.stretching
        forces = np.zeros((COUNT, len(added_forces), GAUSS))
        forces[UX] = added_forces[:, None]
        turned, straight = stretching.linear + gradient, stretching.linear
        change = turned[:, :, None] * turned[:, None] - straight[:, :, None] * straight[:, None]
        axial = Block(system.elements.dofs, (stretching.EA / stretching.length)[:, None, None] * change)
        added = Operator(energies.geometric(system.properties, forces), (axial,))
        whole = softening + added.assemble(system.elements, system.dense)
        return self.stiffness.factor.like(self.stiffness.matrix + self.stiffness.constraints.reduce(whole))


def limit_factor(stiffness: Stiffness, scaled: State, constant: State | None, highest: float) -> float | None:
    """The factor below `highest` at which the deformed structure snaps through or buckles, if it does.

    It is 0 if the constant loads alone do that. Most structures are cleared without following the path.
    """

    def linear_at(factor: float) -> State:
        return factor * scaled + constant if constant else factor * scaled

    loads = stiffness.system.prepared.structure.loads
    if any(getattr(load, "moment_type", None) == "fixed_direction" for load in loads):
        return None  # Negative pivots prove nothing about an unsymmetric matrix.
    change = axial_change(stiffness, linear_at(highest))
    if change < CHANGE_THAT_MATTERS:
        return None
    path, steps = _Path(stiffness), min(math.ceil(change / CHANGE_PER_STEP), MOST_STEPS // 8)
    if constant and (lost := path.follow(lambda factor: factor * constant, 1.0, steps)) != np.inf:
        return None if lost is None else 0.0
    lost = path.follow(linear_at, highest, steps)
    return None if lost == np.inf else lost
