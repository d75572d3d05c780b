"""Attachments evaluated on a mesh: one point for each node, element end or Gauss point at which they act.

Every offset follows one rule. A point on a rigid arm r from the shear centre moves by u + θ×r + ½θ×(θ×r). The
first-order part gives a load its nodal forces and a support its constraint. The second-order part, times the
load or the reaction, gives the effect of its height.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from warpbeam.fem.algebra.linalg import sums
from warpbeam.fem.assembly.attachments import RIGID, Attachment, Where, directions
from warpbeam.fem.assembly.joints import Joints, node_dofs, to_member_axes
from warpbeam.fem.assembly.line_junctions import decay_length
from warpbeam.fem.element.dofs import (
    COUNT,
    DERIVATIVES,
    FROM_DERIVATIVES,
    GY,
    P1,
    P2,
    RIGID_BODY,
    ROTATIONS,
    RX,
    RY,
    RZ,
    TRANSLATIONS,
    V1,
    V2,
    W1,
    W2,
    WARP,
    P,
)
from warpbeam.fem.element.energies import arm_stiffness
from warpbeam.fem.element.gauss_properties import GaussProperties, rise
from warpbeam.fem.element.quadratic_forms import Block, Elements, Form, Operator
from warpbeam.fem.element.shape_functions import END, GAUSS, POINTS, START, WEIGHTS
from warpbeam.fem.geometry import arcs
from warpbeam.fem.geometry.locations import Location
from warpbeam.fem.geometry.mesh import Mesh, spread, warping_length
from warpbeam.fem.geometry.placed_members import snap
from warpbeam.sections.common.arrays import Array, Flags, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.section import Section

POINTS_PER_ELEMENT = np.array([1, 1, 2, GAUSS, GAUSS, GAUSS])
"""By `Where`."""
# An arm below this share of the section's size is the round-off of a zero.
ARM_ROUNDOFF = 1e-12
# Warping that dies out within this share of a real restraint's decay length does not bound φ′ at a point.
WEAK_WARPING = 0.5
# The columns of `arms`: y and z of three arms, then the sectorial coordinate.
FROM_SHEAR_CENTRE, ACROSS_ARM, OMEGA, ARM_COLUMNS = slice(2, 6), slice(4, 6), 6, 7
# The derivatives that θ is made of, and those of θ and θ′.
IN_ROTATION, IN_ROTATION_AND_RATE = np.array([V1, W1, P, P1]), np.array([V1, V2, W1, W2, P, P1, P2])


def _arms(location: Location, section: Section) -> list[float]:
    """y and z of three arms, then ω.

    The first two lead to the point where the force along the member acts, from the line of u and from the
    shear centre. The third leads from the shear centre to the point where the force across the member acts.
    At a node, all three start at the node.
    """
    ya, za, yt, zt = location.points(section)
    try:
        omega = section.omega_at(ya, za) if location.on_wall and section.Iw else 0.0
    except InputError as error:
        raise error.about(f"on_wall, on member {location.placed.name!r}") from None
    if location.node is None:
        y0, z0, ys, zs = 0.0, 0.0, section.ys, section.zs
    else:
        y0, z0 = ys, zs = section.point(location.placed.member.align)
    noise = ARM_ROUNDOFF * section.A**0.5
    arms = (ya - y0, za - z0, ya - ys, za - zs, yt - ys, zt - zs)
    return [*(arm if abs(arm) > noise else 0.0 for arm in arms), omega]


def _line_numbers(attachments: Sequence[Attachment]) -> Indices:
    first: dict[tuple[Location, tuple[float, float], int], int] = {}
    keys = ((one.location, one.x, id(one.direction)) for one in attachments)
    return np.array([first.setdefault(key, i) for i, key in enumerate(keys)], dtype=np.intp)


class AttachmentTable:
    """Attachments as arrays, independent of the mesh."""

    def __init__(self, attachments: Sequence[Attachment], joints: Joints) -> None:
        layout = joints.layout
        self.attachments, self.joints = attachments, joints
        locations = {attachment.location for attachment in attachments}
        arms = {
            location: _arms(location, location.placed.section_at(location.x[0])) for location in locations
        }
        numbers = np.empty((len(attachments), 7), dtype=np.intp)
        self.direction = np.empty((len(attachments), 2, COUNT))
        self.turning = np.zeros((len(attachments), 2, 3, 3))
        for i, attachment in enumerate(attachments):
            location, member = attachment.location, layout.index[attachment.location.placed.name]
            node = -1 if location.node is None else layout.node_index[location.node]
            warp = (
                joints.warp[member, int(location.x[0] > 0)]
                if attachment.warp_dof is None
                else attachment.warp_dof
            )
            kind = attachment.where, attachment.sloped, attachment.per_area
            numbers[i] = attachment.owner, member, node, warp, *kind
            self.direction[i] = attachment.direction
            if attachment.turning is not None:
                self.turning[i] = attachment.turning
        self.owner, self.member, self.node, self.warp, self.where, self.sloped, self.per_area = numbers.T
        self.x = np.array([attachment.x for attachment in attachments]).reshape(-1, 2)
        self.size = np.array([attachment.size for attachment in attachments])
        self.arms = np.array([arms[attachment.location] for attachment in attachments]).reshape(
            -1, ARM_COLUMNS
        )
        self.floating = np.array([attachment.floating for attachment in attachments], dtype=bool)
        self.line = _line_numbers(attachments)
        """The attachments that together make one rigid line share this number: that of the first."""
        self.fixed_on_arc = [
            i
            for i, a in enumerate(attachments)
            if a.location.placed.is_curved and a.location.is_line and not a.location.local
        ]
        """The lines along arcs whose direction is fixed in space, so that it turns in member axes."""
        self.tapered = [
            i for i, a in enumerate(attachments) if a.location.placed.taper and a.location.node is None
        ]


class AttachmentPoints:
    """The points of a table's attachments on one mesh. Each array has a row for each point."""

    def __init__(
        self, table: AttachmentTable, mesh: Mesh, elements: Elements, properties: GaussProperties
    ) -> None:
        self.table, self.elements = table, elements
        self._to_dofs = np.zeros((COUNT, elements.derivative_count))
        self._to_dofs[:, :DERIVATIVES] = FROM_DERIVATIVES
        first, last = mesh.cut_at(table.member[:, None], table.x).T
        each = POINTS_PER_ELEMENT[table.where]
        self.attachment, rank = spread(each * np.where(table.where > Where.POINT, last - first, 1))
        a = self.attachment
        self.owner, self.member, self.size = table.owner[a], table.member[a], table.size[a]
        self.where, self.sloped = table.where[a], table.sloped[a] > 0
        step, turn = np.divmod(rank, each[a])
        self.element = np.minimum(first[a] + step, mesh.first[self.member + 1] - 1)
        self.spread = self.where > Where.ENDS
        """Whether it is a Gauss point of a line, and so acts per length."""
        self.point = np.where(self.spread, turn, np.where(self.element < first[a], END, START + turn))
        self.opens = ~self.spread | (turn == 0)
        """Whether it starts a constraint. The Gauss points of one element sum to a single constraint."""
        length, xi = mesh.length[self.element], POINTS[self.point]
        self.x = mesh.start[self.element] + length * xi
        self.weight = np.where(self.spread, length * WEIGHTS[turn], 1.0)
        x0, x1 = table.x[a].T
        self._along = (self.x - x0) / np.where(x1 > x0, x1 - x0, np.inf)
        start, end = table.direction[a, 0], table.direction[a, 1]
        self.direction = start + self._along[:, None] * (end - start)
        for i in table.fixed_on_arc:
            location, own = table.attachments[i].location, a == i
            axes = snap(arcs.turned(location.placed.curvature, self.x[own] - location.x[0]))
            if table.attachments[i].projected:
                given = directions(location)[TRANSLATIONS, TRANSLATIONS]
                seen = np.linalg.norm(axes[:, 1:] @ given.T, axis=1)
                self.direction[own, TRANSLATIONS] = (
                    self.direction[own, TRANSLATIONS] @ given.T * seen
                ) @ given
            self.direction[own] = (to_member_axes(axes) @ self.direction[own, :, None])[..., 0]
        if len(tilts := np.flatnonzero(self.where == Where.TILT)):
            self.direction[tilts] *= 2 * xi[tilts, None] - 1
        if table.per_area.any():
            area = np.broadcast_to(properties.A, (len(mesh), GAUSS))[self.element, turn]
            self.direction *= np.where(table.per_area[a], area, 1.0)[:, None]
        self.arms = table.arms[a]
        self.rise = np.zeros(len(a))
        """How far the shear centre of a taper lies above the line of v and w."""
        self.tangent = arcs.ALONG[None].repeat(len(a), axis=0)
        """The direction of the line on which it acts, in member axes."""
        self._axis = self.tangent.copy()
        for i in table.tapered:
            self._follow_taper(table.attachments[i].location, a == i)

    def __len__(self) -> int:
        return len(self.attachment)

    @cached_property
    def axes(self) -> Array:
        """(n, 3, 3): the member's axes at each point."""
        joints = self.table.joints
        if not joints.curved.any():
            return joints.axes[self.member]
        return snap(arcs.turned(joints.curvature[self.member], self.x) @ joints.axes[self.member])

    @cached_property
    def origins(self) -> Array:
        """(n, 3): where each point's section meets the member's line, or else its node, in global axes."""
        joints = self.table.joints
        starts = np.array([placed.origin for placed in joints.layout.placed_members.values()])[self.member]
        along = arcs.advance(joints.curvature[self.member], self.x)[:, None] @ joints.axes[self.member]
        shifts = np.array([one.location.shift for one in self.table.attachments]).reshape(-1, 3)
        return starts + along[:, 0] + shifts[self.attachment]

    def _follow_taper(self, location: Location, own: Indices) -> None:
        """Correct the arms and tangents of the points `own`, which lie on a tapered member."""
        taper, x = location.placed.taper, self.x[own]
        assert taper is not None
        if location.is_line:
            self.arms[own] = taper.along(lambda section: _arms(location, section), x)
            self.tangent[own, 1:] = taper.along(lambda section: _arms(location, section)[ACROSS_ARM], x, 1)
            self._axis[own, 2] = rise(taper, x, 1)[1]
            self.tangent[own, 2] += self._axis[own, 2]
        dc, self.rise[own] = rise(taper, x)
        self.arms[own, 1] += dc

    @cached_property
    def rows(self) -> Array:
        """(n, DERIVATIVES): the motion that each point works on."""
        fx, fy, fz = self.direction[:, TRANSLATIONS].T
        ya, za, _, _, yt, zt, omega = self.arms.T
        on_dofs = self.direction.T.copy()
        torque = (zt + self.rise) * fy
        twist = on_dofs[RX] - torque + yt * fz
        twist[np.abs(twist) < ARM_ROUNDOFF * np.abs(torque)] = 0  # It passes through the shear centre.
        on_dofs[RX] = twist
        on_dofs[RY] += za * fx
        on_dofs[RZ] -= ya * fx
        on_dofs[WARP] -= omega * fx + self.rise * on_dofs[RZ]
        rows = self._to_dofs.T @ on_dofs
        if self.sloped.any():
            slope = np.zeros_like(rows)
            slope[V1], slope[W1], slope[P1] = fy, fz, twist
            slope[P] = self.tangent[:, 1] * fz - self.tangent[:, 2] * fy
            if len(slope) > DERIVATIVES:
                slope[GY:] = fy, fz
            rows = np.where(self.sloped, slope, rows)
        return rows.T

    def basis(self, chosen: Indices) -> tuple[Indices, Array]:
        """The DOFs (n, d) under the chosen points, and their derivatives (n, DERIVATIVES, d) there."""
        dofs = self.elements.dofs[self.element[chosen]]
        basis = self.elements.basis(self.element[chosen], self.point[chosen], self.elements.functions)
        at_node = np.flatnonzero(self.where[chosen] == Where.NODE)
        if len(at_node):
            attachment = self.attachment[chosen][at_node]
            axes = self.table.joints.end_axes[
                self.table.member[attachment], np.sign(self.table.x[attachment, 0]).astype(int)
            ]
            dofs[at_node, RIGID_BODY] = node_dofs(self.table.node[attachment])
            dofs[at_node, WARP] = self.table.warp[attachment]
            basis[at_node] = 0
            basis[at_node, :, :COUNT] = self._to_dofs.T @ to_member_axes(axes)
        return dofs, basis

    def nodal_rows(self, chosen: Indices) -> tuple[Indices, Array, Array]:
        """The DOFs (n, d), the chosen rows on them, and the size of the terms that were summed."""
        dofs, basis = self.basis(chosen)
        rows = (self.rows[chosen] * self.weight[chosen, None])[:, None]
        return dofs, (rows @ basis)[:, 0], (np.abs(rows) @ np.abs(basis))[:, 0]

    def distributed(self, amounts: Array) -> Array:
        """(DERIVATIVES, e, GAUSS): the force per length of the spread points, each times its amount."""
        stress = np.zeros((self.elements.derivative_count, len(self.elements.length) * GAUSS))
        chosen = np.flatnonzero(self.spread & (amounts != 0))
        if len(chosen):
            places = self.element[chosen] * GAUSS + self.point[chosen]
            values = self.rows[chosen] * amounts[chosen, None]
            for derivative in np.flatnonzero(values.any(axis=0)):
                stress[derivative] = sums(places, values[:, derivative], stress.shape[1])
        return stress.reshape(len(stress), -1, GAUSS)

    def concentrated(self, amounts: Array) -> Array:
        """(size,): the nodal forces of the points that are not spread, each times its amount."""
        chosen = np.flatnonzero(~self.spread & (amounts != 0))
        if not len(chosen):
            return np.zeros(self.elements.size)
        dofs, rows, _ = self.nodal_rows(chosen)
        return sums(dofs.ravel(), (rows * amounts[chosen, None]).ravel(), self.elements.size)

    def quadratic(self, sizes: Array) -> Operator:
        """The energy ½·size·motion²: springs, or masses."""
        chosen = np.flatnonzero(sizes)
        if not len(chosen):
            return Operator()
        rows = self.rows[chosen]
        used = np.flatnonzero(rows.any(axis=0))
        rows = rows[:, used]
        return self._operator(chosen, used, sizes[chosen, None, None] * rows[:, :, None] * rows[:, None, :])

    def rotations(self, chosen: Indices) -> Array:
        """(n, 3, DERIVATIVES): θ under the chosen points."""
        theta = self._to_dofs[None, ROTATIONS].repeat(len(chosen), axis=0)
        theta[:, 2, P1] = -self.rise[chosen]
        return theta

    def geometric(self, amounts: Array) -> Operator:
        """The geometric stiffness of the points' forces, each its direction times its amount."""
        table, couples = self.table, self._couples(amounts)
        turns = np.asarray(table.turning.any(axis=(1, 2, 3)))[self.attachment]
        offset = self.arms[:, FROM_SHEAR_CENTRE].any(axis=1) | self.sloped | turns
        chosen = np.flatnonzero(offset & ((amounts != 0) | (couples != 0)))
        if not len(chosen):
            return Operator()
        force = self.direction[chosen, TRANSLATIONS]
        arms = np.zeros((len(chosen), 2, 3))
        arms[:, :, 1:] = self.arms[chosen, FROM_SHEAR_CENTRE].reshape(-1, 2, 2)
        direct = height = arm_stiffness(force * [0, 1, 1], arms[:, 1])
        if force[:, 0].any():
            height += arm_stiffness(force * [1, 0, 0], arms[:, 0])
        if turns.any():
            start, end = table.turning[self.attachment[chosen]].swapaxes(0, 1)
            direct = height + start + self._along[chosen, None, None] * (end - start)
        if self.sloped.any():
            # A force on the slope is a couple on a lever along its line, plus the derivative of its height.
            # A panel's force is left out of the member's shear, which accounts for the lever along the axis.
            lever = self.tangent[chosen] - self.spread[chosen, None] * self._axis[chosen]
            direct = np.where(self.sloped[chosen, None, None], arm_stiffness(force, lever), direct)
        used = IN_ROTATION_AND_RATE if couples.any() else IN_ROTATION
        rotations = self.rotations(chosen)
        theta = rotations[..., used]
        matrices = theta.swapaxes(1, 2) @ (amounts[chosen, None, None] * direct) @ theta
        if couples.any():
            rate = rotations[..., used - 1]  # θ′: each term moves to the next derivative.
            mixed = theta.swapaxes(1, 2) @ (couples[chosen, None, None] * height) @ rate
            matrices += mixed + mixed.swapaxes(1, 2)
        return self._operator(chosen, used, matrices)

    def _couples(self, amounts: Array) -> Array:
        """The couple at each point whose height works on φ·φ′: the amounts of the points on a slope.

        A rigid line that ends under a moment has a concentrated couple there. In a member with next to no
        warping stiffness nothing bounds φ′ at a point, and the factor would fall with the size of the
        elements. There the couple is spread along the line, as a real restraint spreads it.
        """
        couples = amounts * self.sloped
        if not couples.any():
            return couples
        concentrated = np.flatnonzero((couples != 0) & ~self.spread & self.arms[:, ACROSS_ARM].any(axis=1))
        line = self.table.line[self.attachment]
        for number in np.unique(line[concentrated]):
            placed = self.table.attachments[number].location.placed
            decay = decay_length(placed)
            if warping_length(placed) < WEAK_WARPING * decay:
                gauss = np.flatnonzero((line == number) & (self.where == Where.MEAN))
                for point in concentrated[line[concentrated] == number]:
                    distance = np.abs(self.x[gauss] - self.x[point])
                    share = np.exp((distance.min() - distance) / decay)
                    couples[gauss] += couples[point] * share / (share @ self.weight[gauss])
                    couples[point] = 0
        return couples

    def _operator(self, chosen: Indices, used: Indices, matrices: Array) -> Operator:
        """The operator of matrices (n, u, u) at the chosen points, on the `used` derivatives (u,)."""
        spread = self.spread[chosen]
        form, blocks = Form(), []
        if spread.any():
            places = (self.element * GAUSS + self.point)[chosen[spread]]
            lines, count = matrices[spread], len(self.elements.length) * GAUSS
            for i, j in np.argwhere(lines.any(axis=0)).tolist():
                form[int(used[i]), int(used[j])] = sums(places, lines[:, i, j], count).reshape(-1, GAUSS)
        if not spread.all():
            dofs, basis = self.basis(chosen[~spread])
            basis = basis[:, used]
            blocks.append(Block(dofs, basis.swapaxes(1, 2) @ matrices[~spread] @ basis))
        return Operator(form, tuple(blocks))

    @property
    def rigid(self) -> Flags:
        return self.size == RIGID
