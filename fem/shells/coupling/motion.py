"""The motion of points as linear functions of a shell's DOFs, and the conditions that are built from them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.element.dofs import COUNT, RIGID_BODY, ROTATIONS, RY, RZ, TRANSLATIONS, UX, WARP
from warpbeam.fem.element.energies import cross_matrix
from warpbeam.sections.common.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class PointMotion:
    """The seven DOFs of beam theory at n points, each a sum over c DOFs of the model."""

    dofs: Indices
    """(n, c)"""
    values: Array
    """(n, 7, c)"""
    points: Array
    """(n, 3)"""

    def __add__(self, other: PointMotion) -> PointMotion:
        dofs, values = np.hstack([self.dofs, other.dofs]), np.concatenate([self.values, other.values], axis=2)
        return PointMotion(dofs, values, self.points)

    def times(self, matrix: Array) -> PointMotion:
        """With the seven DOFs mixed by a matrix (7, 7), or by one (n, 7, 7) for each point."""
        return replace(self, values=matrix @ self.values)

    def only(self, *components: int) -> PointMotion:
        return replace(self, values=self.values * np.bincount(components, minlength=COUNT)[:, None])

    def combined(self, weights: Array) -> PointMotion:
        """The m weighted sums (m, n) of the points' motions."""
        width = max(int(np.count_nonzero(weights, axis=1).max()), 1)
        chosen = np.argsort(weights == 0, axis=1, kind="stable")[:, :width]
        values = self.values[chosen] * np.take_along_axis(weights, chosen, axis=1)[..., None, None]
        count = len(weights)
        values = values.swapaxes(1, 2).reshape(count, COUNT, -1)
        used = values.any(axis=(0, 1))
        return PointMotion(
            self.dofs[chosen].reshape(count, -1)[:, used], values[..., used], weights @ self.points
        )

    def moved_to(self, points: Array) -> PointMotion:
        """The motion of other points (n, 3), on rigid arms from these."""
        return replace(self.times(rigid_arm(points - self.points)), points=points)

    def in_space(self, origin: Array, axes: Array) -> PointMotion:
        """In global axes, from the axes of a member."""
        return replace(self.times(turn(axes.T)), points=origin + self.points @ axes)

    def of(self, vectors: Array) -> Array:
        """(..., n, 7) from vectors (..., size) of all DOFs."""
        return (self.values @ vectors[..., self.dofs, None])[..., 0]


def turn(axes: Array) -> Array:
    """(7, 7): turns the translations and the rotations by a matrix (3, 3)."""
    matrix = np.eye(COUNT)
    matrix[TRANSLATIONS, TRANSLATIONS] = matrix[ROTATIONS, ROTATIONS] = axes
    return matrix


def rigid_arm(arms: Array) -> Array:
    """(..., 7, 7): the motion at the end of each arm (..., 3), from that at its start."""
    matrix = np.zeros((*arms.shape[:-1], COUNT, COUNT)) + np.eye(COUNT)
    matrix[..., TRANSLATIONS, ROTATIONS] = -cross_matrix(arms)
    return matrix


def as_beam_theory(arms: Array, omega: Array) -> Array:
    """(..., 6, 7): the DOFs of points of the walls in a section that keeps its shape, from the section's.

    The `arms` (..., 3) are from the shear centre, in member axes.
    """
    matrix = rigid_arm(arms)[..., RIGID_BODY, :]
    matrix[..., UX, WARP], matrix[..., RY, WARP], matrix[..., RZ, WARP] = -omega, -arms[..., 1], -arms[..., 2]
    return matrix


@dataclass(frozen=True, eq=False)
class Couplings:
    """m linear functions of the model's DOFs: the work of m loads, or m motions that are held or sprung.

    A row stands for a rigid body that spreads a force at `points` over nodes of the shell. `rotation` says
    how that body turns, which gives the force its second-order work. Without it the body's size is neglected.
    """

    dofs: Indices
    """(m, c)"""
    values: Array
    """(m, c)"""
    rotation: PointMotion | None = None
    """In global axes: one for each row, or one for them all. Its points are where the forces act."""
    turning: Array | float = 0.0
    """(m, 3, 3): any further stiffness of the rotation, in global axes."""
    stiffness: Array | float = np.inf
    """(m,): of a spring."""
    buckling_only: bool = False
    support: int = -1
    """The number of the support attachment whose motion the rows are, so that it can settle."""

    def __len__(self) -> int:
        return len(self.values)
