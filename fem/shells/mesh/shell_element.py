"""A flat, four-sided Lagrange shell element of any order, with assumed shear strains (see docs/shells.md).

Each node has six DOFs, three translations and three rotations, in the axes of its member. ξ runs along the
member and η across it. Of second order both ways, and on a rectangle, its bending part is MITC9.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from warpbeam.fem.element.quadratic_forms import Block
from warpbeam.fem.geometry.placed_members import snap
from warpbeam.fem.model import Material
from warpbeam.fem.shells.mesh import lagrange
from warpbeam.sections.common.arrays import Array, Flags, Indices

NODE_DOFS = 6
STRETCH_X, STRETCH_Y, SHEAR_XY, DRILLING, BEND_X, BEND_Y, TWIST, SHEAR_XZ, SHEAR_YZ = range(9)
"""The generalised strains, in the element's own axes: x along the member, and z normal to the wall."""
MEMBRANE = slice(STRETCH_X, DRILLING)

DRILLING_SHARE = 1e-3
"""Of G·t: the penalty that ties the rotation about the normal to the membrane's own rotation."""
THIN_WALL_SHEAR = 25.0
"""Of G·t: the transverse shear stiffness. It is high enough for the walls to bend as thin plates, whose
torsion constant is exactly b·t³/3, and low enough to keep the equations well conditioned."""
SHEAR_FACTOR = 5 / 6
"""The true share, for elements with a curved edge, which the higher one would lock."""


@cache
def _tables(p: int, q: int) -> tuple[Array, Array, Array, Array]:
    """At the g Gauss points: the weights (g,), the shape functions (g, n), their slopes (2, g, n) in ξ and
    η, and the projections (2, g, g) that lower a strain's degree in ξ and in η."""
    (xi, along), (eta, across) = lagrange.gauss(p + 1), lagrange.gauss(q + 1)
    a, b = lagrange.values(p, xi), lagrange.values(q, eta)
    slopes = np.array([np.kron(lagrange.slopes(p, xi), b), np.kron(a, lagrange.slopes(q, eta))])
    lower = [
        np.kron(lagrange.one_degree_lower(p), np.eye(q + 1)),
        np.kron(np.eye(p + 1), lagrange.one_degree_lower(q)),
    ]
    return np.outer(along, across).ravel(), np.asarray(np.kron(a, b), float), slopes, np.array(lower)


@cache
def _from_corners(p: int, q: int) -> Array:
    """(n, 4): the nodes of an element with straight edges, from its corners."""
    return np.asarray(np.kron(*(lagrange.values(1, lagrange.nodes(order)) for order in (p, q))), float)


@dataclass(frozen=True, eq=False)
class ShellElements:
    """e elements of the same orders and material, each with n = (p + 1)·(q + 1) nodes, η running fastest."""

    orders: tuple[int, int]
    nodes: Indices
    """(e, n)"""
    positions: Array
    """(e, n, 3)"""
    thickness: Array
    """(e, n)"""
    factors: Array
    """(e, 3): on the stiffness in stretching along the member, in bending across it, and in twisting."""
    material: Material
    poisson: float

    @cached_property
    def axes(self) -> Array:
        """(e, 3, 3): the rows are each element's x, y and normal."""
        weights, _, slopes, _ = _tables(*self.orders)
        along, across = ((weights @ slopes) @ self.positions).swapaxes(0, 1)
        normal = np.cross(along, across)
        axes = np.stack([along, np.cross(normal, along), normal], axis=1)
        return snap(axes / np.linalg.norm(axes, axis=2, keepdims=True))

    @cached_property
    def _mapping(self) -> tuple[Array, Array, Array]:
        """∂(x, y)/∂(ξ, η) and its inverse, both (e, g, 2, 2), and the area (e, g) of each Gauss point."""
        weights, _, slopes, _ = _tables(*self.orders)
        flat = (self.positions - self.positions[:, :1]) @ self.axes[:, :2].swapaxes(1, 2)
        jacobian = (slopes @ flat[:, None]).swapaxes(1, 2)
        jacobian[np.abs(jacobian) < 1e-12 * np.abs(jacobian).max(axis=(1, 2, 3), keepdims=True)] = 0
        determinant = jacobian[..., 0, 0] * jacobian[..., 1, 1] - jacobian[..., 0, 1] * jacobian[..., 1, 0]
        adjugate = jacobian[..., ::-1, ::-1].swapaxes(2, 3) * [[1, -1], [-1, 1]]
        return jacobian, adjugate / determinant[..., None, None], determinant * weights

    @property
    def areas(self) -> Array:
        """(e, g)"""
        return self._mapping[2]

    @cached_property
    def _curved(self) -> Flags:
        """(e,): whether an element has a curved edge, as those beside a round opening have."""
        p, q = self.orders
        corners = self.positions[:, [0, q, p * (q + 1), -1]]
        straight = _from_corners(p, q) @ corners
        return np.abs(self.positions - straight).max(axis=(1, 2)) > 1e-3 * np.sqrt(self.areas.sum(axis=1))

    @cached_property
    def _gradients(self) -> Array:
        """(e, g, 2, n): the slopes of the shape functions in x and y."""
        return self._mapping[1] @ _tables(*self.orders)[2].swapaxes(0, 1)

    @cached_property
    def _strain_rows(self) -> tuple[Array, Array]:
        """The strains from the nodes' DOFs in the element's axes: the four of the membrane from u, v and θz
        (e, g, 4, n, 3), and the five of the plate from w, θx and θy (e, g, 5, n, 3)."""
        _, shapes, slopes, lower = _tables(*self.orders)
        jacobian, inverse, _ = self._mapping
        dx, dy = self._gradients[:, :, 0], self._gradients[:, :, 1]
        membrane = np.zeros((*dx.shape[:2], 4, dx.shape[2], 3))
        membrane[:, :, 0, :, 0], membrane[:, :, 1, :, 1] = dx, dy
        # With its degree along the member lowered, the shear strain does not lock a long, narrow flange.
        membrane[:, :, 2, :, 0], membrane[:, :, 2, :, 1] = lower[0] @ dy, lower[0] @ dx
        membrane[:, :, 3, :, 0], membrane[:, :, 3, :, 1], membrane[:, :, 3, :, 2] = dy / 2, -dx / 2, shapes
        plate = np.zeros((*dx.shape[:2], 5, dx.shape[2], 3))
        plate[:, :, 0, :, 2], plate[:, :, 1, :, 1] = dx, -dy
        plate[:, :, 2, :, 2], plate[:, :, 2, :, 1] = dy, -dx
        # Each transverse shear strain is taken along ξ or η, with its degree in that direction lowered.
        natural = np.empty((*dx.shape[:2], 2, dx.shape[2], 3))
        for i in range(2):
            natural[:, :, i, :, 0] = slopes[i]
            natural[:, :, i, :, 1] = lower[i] @ (-jacobian[:, :, i, 1:] * shapes)
            natural[:, :, i, :, 2] = lower[i] @ (jacobian[:, :, i, :1] * shapes)
        plate[:, :, 3:] = (inverse @ natural.reshape(*natural.shape[:3], -1)).reshape(natural.shape)
        return membrane, plate

    @cached_property
    def rigidities(self) -> Array:
        """(e, g, 9, 9): the stress resultants per unit of each strain."""
        t = self.thickness @ _tables(*self.orders)[1].T
        E, G, nu = self.material.E, self.material.G, self.poisson
        stretch, bend, twist = self.factors.T[:, :, None]
        plane = E * t / (1 - nu**2)
        D = np.zeros((*t.shape, 9, 9))
        for x, y, stiffness in ((STRETCH_X, STRETCH_Y, plane), (BEND_X, BEND_Y, plane * t**2 / 12)):
            D[..., x, x] = D[..., y, y] = stiffness
            D[..., x, y] = D[..., y, x] = nu * stiffness
        D[..., STRETCH_X, STRETCH_X] += (stretch - 1) * E * t
        D[..., BEND_Y, BEND_Y] *= bend
        D[..., SHEAR_XY, SHEAR_XY], D[..., DRILLING, DRILLING] = G * t, DRILLING_SHARE * G * t
        D[..., TWIST, TWIST] = twist * G * t**3 / 12
        D[..., SHEAR_XZ, SHEAR_XZ] = D[..., SHEAR_YZ, SHEAR_YZ] = (
            np.where(self._curved, SHEAR_FACTOR, THIN_WALL_SHEAR)[:, None] * G * t
        )
        return D

    @cached_property
    def _to_own_axes(self) -> tuple[Array, Array]:
        """(e, 3, 6) each: (u, v, θz) and (w, θx, θy) from a node's DOFs."""
        membrane, plate = np.zeros((2, len(self.nodes), 3, NODE_DOFS))
        membrane[:, :2, :3], membrane[:, 2, 3:] = self.axes[:, :2], self.axes[:, 2]
        plate[:, 0, :3], plate[:, 1:, 3:] = self.axes[:, 2], self.axes[:, :2]
        return membrane, plate

    def stiffness(self) -> Array:
        """(e, n, n, 6, 6): the elastic stiffness, as a block for each pair of nodes."""
        e, n = self.nodes.shape
        weighted = self.rigidities * self.areas[..., None, None]
        own = np.empty((e, n, n, 2, 3, 3))
        for part, (rows, strains) in enumerate(zip(self._strain_rows, (slice(4), slice(4, 9)), strict=True)):
            B = rows.reshape(*rows.shape[:3], -1)
            stress = (weighted[:, :, strains, strains] @ B).reshape(e, -1, 3 * n)
            matrices = B.reshape(e, -1, 3 * n).swapaxes(1, 2) @ stress
            own[:, :, :, part] = matrices.reshape(e, n, 3, n, 3).swapaxes(2, 3)
        turns = np.stack(self._to_own_axes, axis=1)
        both_sides = (turns[:, :, :, None, :, None] * turns[:, :, None, :, None, :]).reshape(e, 18, 36)
        return (own.reshape(e, n * n, 18) @ both_sides).reshape(e, n, n, NODE_DOFS, NODE_DOFS)

    def strains(self, motion: Array) -> Array:
        """(e, g, 9) from the DOFs (nodes, 6)."""
        parts = []
        for rows, turn in zip(self._strain_rows, self._to_own_axes, strict=True):
            own = (motion[self.nodes] @ turn.swapaxes(1, 2)).reshape(len(rows), -1, 1)
            parts.append((rows.reshape(len(rows), -1, own.shape[1]) @ own).reshape(rows.shape[:3]))
        return np.concatenate(parts, axis=2)

    def resultants(self, strains: Array) -> Array:
        """(e, g, 9): the forces and moments per length."""
        return (self.rigidities @ strains[..., None])[..., 0]

    def nodal_forces(self, resultants: Array) -> Array:
        """(e, n, 6): the forces that do the same work as membrane forces (e, g, 9)."""
        rows, turn = self._strain_rows[0], self._to_own_axes[0]
        return np.einsum("egs,egsna->ena", resultants[..., :BEND_X] * self.areas[..., None], rows) @ turn

    def geometric(self, resultants: Array) -> Block:
        """The geometric stiffness of all three membrane forces, which acts alike on each translation."""
        forces = resultants[..., [[STRETCH_X, SHEAR_XY], [SHEAR_XY, STRETCH_Y]]] * self.areas[..., None, None]
        e, n = self.nodes.shape
        gradients = self._gradients
        matrices = gradients.reshape(e, -1, n).swapaxes(1, 2) @ (forces @ gradients).reshape(e, -1, n)
        dofs = NODE_DOFS * self.nodes + np.arange(3)[:, None, None]
        return Block(dofs.reshape(-1, n), np.tile(matrices, (3, 1, 1)))

    def nodal_volumes(self) -> Array:
        """(e, n): the material that each node stands for."""
        return self.areas @ _tables(*self.orders)[1] * self.thickness * self.factors[:, :1]

    def cells(self) -> Indices:
        """(e, p·q, 4): the quadrilaterals between neighbouring nodes, for drawing."""
        p, q = self.orders
        first = (np.arange(p)[:, None] * (q + 1) + np.arange(q)).ravel()
        return self.nodes[:, first[:, None] + [0, q + 1, q + 2, 1]]
