"""Estimate the mesh error by adding quartic and quintic shape functions (bubbles) to each element."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.element.dofs import (
    GY,
    GZ,
    P,
    U,
    V,
    W,
)
from warpbeam.fem.element.quadratic_forms import Form
from warpbeam.sections.common.arrays import Array, Indices

# In the scaled constraints of one element, a singular value below this marks a redundant one.
REDUNDANT = 1e-9
# A coupling of two bubbles below this share of their stiffnesses is the round-off of a zero.
UNCOUPLED = 1e-13
# In a plane frame, the bubbles out of the plane are held by making them this many times stiffer.
OUT_OF_PLANE = 1e8
# Where the energy is in first derivatives (stretching, shear, St Venant torsion), bubbles find 3/10 of it.
FIRST_DERIVATIVES = 10 / 3


class Bubbles:
    """The bubbles' stiffness in each element, with the element's ends held."""

    def __init__(self, system: System, elastic: Form) -> None:
        self.system, self.elements = system, system.elements
        self.functions, self.kinds = self.elements.shapes.bubbles, self.elements.shapes.bubble_of
        self.matrices = self.elements.matrices(elastic, self.functions)
        if plane := system.prepared.plane:
            normal = plane.normals[system.mesh.member]
            count = len(self.kinds) // 2
            outside = np.zeros((len(normal), count, count))  # On u, v, w, any shear strains, and φ.
            outside[:, :3, :3] = normal[:, :, None] * normal[:, None, :]
            outside[:, -1, -1] = 1
            if system.prepared.shears:
                outside[:, 3:5, 3:5] = outside[:, 1:3, 1:3]
            diagonal = self.matrices.diagonal(axis1=1, axis2=2)
            bending = diagonal[:, np.isin(self.kinds, (V, W, GY, GZ))].max(axis=1, keepdims=True)
            size = np.where(self.kinds == P, diagonal, bending)
            self.matrices = self.matrices + OUT_OF_PLANE * size[..., None] * np.kron(outside, np.eye(2))
        self._diagonal = self.matrices.diagonal(axis1=1, axis2=2).copy()
        size = np.sqrt(self._diagonal)
        large = np.abs(self.matrices) > UNCOUPLED * size[:, :, None] * size[:, None]
        self._are_coupled = np.count_nonzero(large) > size.size
        """They are not in prismatic members in their principal axes, and no equations need be solved then."""

    def diagonal(self, form: Form) -> Array | float:
        """(e, bubbles): a form's stiffness for each bubble alone."""
        own = Form({(i, j): term for (i, j), term in form.items() if i == j})
        return self.elements.matrices(own, self.functions).diagonal(axis1=1, axis2=2) if own else 0.0

    def respond(self, stress: Array, stiffening: Array | float = 0.0) -> tuple[Array, Array]:
        """Amplitudes (..., e, bubbles) under a stress (DERIVATIVES, ..., e, GAUSS), and their energies.

        Tension in `stiffening` (..., e, bubbles) counts; compression is left to the check of the wavelength.
        """
        residual = self.elements.project(stress, self.functions)
        tension = np.maximum(stiffening, 0)
        if self._are_coupled:
            matrices = self.matrices + tension[..., None] * np.eye(len(self.functions))
            amplitudes = -np.asarray(np.linalg.solve(matrices, residual[..., None])[..., 0], float)
        else:
            amplitudes = -residual / (self._diagonal + tension)
        energies = -amplitudes * residual * self._correction
        if self.system.prepared.shears:  # Against a stiff spring, a bubble of shear may have a negative part.
            energies *= np.where(np.isin(self.kinds, (GY, GZ)) & (energies > 0), FIRST_DERIVATIVES, 1.0)
        return amplitudes, energies

    @cached_property
    def _correction(self) -> Array:
        """(e, bubbles): the ratio of the true error to the bubbles' energy, for stretching and twist."""
        p, factors = self.system.properties, np.ones((len(self.elements.length), len(self.functions)))
        torsion, warping = (p.G * p.It)[:, :1], 42 * (p.E * p.Iw)[:, :1] / self.elements.length[:, None] ** 2
        factors[:, self.kinds == U], factors[:, self.kinds == P] = (
            FIRST_DERIVATIVES,
            1 + 7 / 3 * torsion / (torsion + warping),
        )
        return factors

    def line_reactions(self, stress: Array, chosen: Indices) -> Array:
        """The distributed reactions, at the chosen support points, that keep the bubbles on their rigid
        lines.

        Constraints at the nodes alone would leave the member sagging between them, with saw-tooth forces.
        """
        points, count = self.system.supports, len(self.matrices)
        element, starts = points.element[chosen], np.flatnonzero(points.opens[chosen])
        basis = self.elements.basis(element, points.point[chosen], self.functions)
        rows = np.add.reduceat(
            ((points.rows[chosen] * points.weight[chosen, None])[:, None] @ basis)[:, 0], starts
        )
        order = np.argsort(element[starts], kind="stable")
        ranked = element[starts][order]
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order)) - np.searchsorted(ranked, ranked)
        conditions = np.zeros((count, rank.max() + 1, len(self.functions)))
        conditions[element[starts], rank] = rows
        flexibility = conditions @ np.linalg.solve(self.matrices, conditions.swapaxes(1, 2))
        diagonal = flexibility.diagonal(axis1=1, axis2=2)[..., None]
        scale = np.where(diagonal > 0, diagonal, 1.0) ** -0.5
        inverse = np.linalg.pinv(scale * flexibility * scale.swapaxes(1, 2), rcond=REDUNDANT, hermitian=True)
        amounts = -scale * (inverse @ (scale * (conditions @ self.respond(stress)[0][..., None])))
        return amounts[element[starts], rank, 0][np.cumsum(points.opens[chosen]) - 1]
