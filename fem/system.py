"""From a structure and a mesh to numbered freedoms and an elastic stiffness."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from warpbeam.fem import element
from warpbeam.fem.actions import RIGID, Where, load_actions, mass_actions, support_actions
from warpbeam.fem.basis import TO_POLYNOMIAL
from warpbeam.fem.fields import Field
from warpbeam.fem.forms import Elements
from warpbeam.fem.joints import Joints
from warpbeam.fem.linalg import Matrix, build
from warpbeam.fem.mesh import Mesh, distinct, first_mesh, short_elements
from warpbeam.fem.model import Structure
from warpbeam.fem.places import Layout
from warpbeam.fem.probes import ActionTable, Probes
from warpbeam.fem.profile import member_table, profile
from warpbeam.sections.errors import InputError
from warpbeam.sections.section import Array, Indices

# Up to this many freedoms, dense algebra beats the overhead of sparse.
DENSE_LIMIT = 200


class Problem:
    """All that does not depend on the mesh."""

    def __init__(self, structure: Structure, cubic_axial: bool = False) -> None:
        self.structure = structure
        self.layout = Layout(structure)
        self.frames = list(self.layout.frames.values())
        self.joints = Joints(self.layout)
        self.links = self.joints.links()
        self.table = member_table(self.frames)
        self.loads = ActionTable(load_actions(self.layout, self.joints), self.joints)
        self.supports = supports = ActionTable(support_actions(self.layout, self.joints), self.joints)
        self.masses = mass_actions(self.layout)
        self.fixed_mesh = np.array([frame.member.elements is not None for frame in self.frames])
        tied_along = ((supports.where > Where.POINT) & (supports.direction[:, 0, 0] != 0)).any()
        self.cubic_axial = cubic_axial or bool(tied_along) or any(frame.taper for frame in self.frames)
        """Whether u is cubic like v and w, as it must be where it is coupled to them or has inertia."""

    def require_loads(self) -> None:
        if not self.loads.direction.any():
            raise InputError(
                "the model has no load: add one under [[loads]], such as Fx = -1 at an x or a node"
            )

    @cached_property
    def keys(self) -> list[list[float]]:
        """For each member, its ends and every x at which something acts, starts or stops."""
        positions: list[set[float]] = [set() for _ in self.frames]
        for action in (*self.loads.actions, *self.supports.actions, *self.masses):
            positions[self.layout.index[action.spot.frame.name]].update(action.spot.x)
        return [distinct(frame, own) for frame, own in zip(self.frames, positions, strict=True)]

    @cached_property
    def least_bending(self) -> Array:
        """(members,): E times the smaller principal second moment."""
        E, _, _, _, Iy, Iz, Iyz = self.table.T[:7]
        return E * (Iy * Iz - Iyz**2) / ((Iy + Iz) / 2 + np.hypot((Iy - Iz) / 2, Iyz))

    def first_mesh(self) -> Mesh:
        gripped = self.joints.gripped.copy()
        for table in (self.loads, self.supports):
            warps = (
                table.direction[:, :, 6].any(axis=1) | (table.arms[:, 6] != 0) | (table.where > Where.POINT)
            )
            for i in np.flatnonzero(
                warps & ((table is self.supports) | (table.where <= Where.POINT))
            ).tolist():
                spot = table.actions[i].spot
                if spot.node is not None:
                    gripped |= self.joints.warp == table.warp[i]
                gripped[table.member[i]] |= (
                    spot.x[0] < 1e-6 * spot.frame.length,
                    spot.x[1] > 0.999999 * spot.frame.length,
                )
        return first_mesh(self.frames, self.keys, gripped.tolist())


class System:
    """A problem on one mesh."""

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        self.problem, self.mesh = problem, mesh
        self.size = problem.joints.size
        self.warps = problem.joints.warps[mesh.member]
        self.stations = self._number_stations()
        """(e, 2, 7): the freedoms at both ends of each element."""
        dofs = self.stations.reshape(-1, 14).copy()
        short = short_elements(mesh, problem.least_bending)
        dofs[short, 7:] = self._take(len(short), 7)
        if problem.cubic_axial:
            dofs = np.hstack([dofs, self._take(len(mesh), 2)])
        table = problem.supports
        self.stretch = np.full(len(table.size), -1)
        """For each support action that is a point spring, the freedom of its stretch."""
        springs = (table.size < RIGID) & (table.where <= Where.POINT)
        self.stretch[springs] = self._take(int(springs.sum()), 1)[:, 0]
        self.dense = self.size <= DENSE_LIMIT
        self.elements = Elements(mesh.length, short, dofs, self.size)
        self.profile = profile(problem.frames, problem.table, mesh)
        self.elastic = element.elastic(self.profile)
        self.loads, self.supports = self.probes(problem.loads), self.probes(table)

    def probes(self, table: ActionTable) -> Probes:
        return Probes(table, self.mesh, self.elements, self.profile)

    def _take(self, count: int, each: int) -> Indices:
        self.size += count * each
        return np.arange(self.size - count * each, self.size).reshape(count, each)

    def _number_stations(self) -> Indices:
        mesh, ends = self.mesh, self.problem.joints.ends
        inner = np.flatnonzero(mesh.member[1:] == mesh.member[:-1])
        stations = np.empty((len(mesh), 2, 7), dtype=np.intp)
        stations[mesh.first[:-1], 0], stations[mesh.first[1:] - 1, 1] = ends[:, 0], ends[:, 1]
        stations[inner, 1] = stations[inner + 1, 0] = self._take(len(inner), 7)
        # Without warping stiffness, the rate of twist may jump from one element to the next.
        jumps = inner[~self.warps[inner]]
        stations[jumps, 1, 6] = self._take(len(jumps), 1)[:, 0]
        return stations

    @cached_property
    def links(self) -> Matrix:
        """(size, size): all freedoms from the independent ones, which are all but the member ends'."""
        values, rows, columns = self.problem.links
        own = np.delete(np.arange(self.size), self.problem.joints.ends.ravel())
        entries = np.append(values, np.ones(len(own))), np.append(rows, own), np.append(columns, own)
        return build(*entries, (self.size, self.size), self.dense)

    def short_conditions(self) -> tuple[Indices, Array]:
        """Freedoms and coefficients (7·short, 4): end = start, carried along rigidly, + deformation."""
        short = self.elements.short
        start, end = self.stations[short, 0], self.stations[short, 1]
        dofs = np.stack(
            [end, start, self.elements.dofs[short, 7:14], start[:, [0, 5, 4, 6, 0, 0, 0]]], axis=-1
        )
        values = np.tile([1.0, -1.0, -1.0, 0.0], (len(short), 7, 1))
        values[:, 1:4, 3] = self.mesh.length[short, None] * [-1, 1, -1]
        return dofs.reshape(-1, 4), values.reshape(-1, 4)

    @cached_property
    def _slices(self) -> dict[str, slice]:
        first = self.mesh.first.tolist()
        return {name: slice(first[i], first[i + 1]) for i, name in enumerate(self.problem.layout.frames)}

    def field(self, values: Array) -> Field:
        """From values (components, e, GAUSS)."""
        return Field(self._slices, self.mesh.start, self.mesh.length, values.swapaxes(0, 1) @ TO_POLYNOMIAL)

    def by_member(self, values: Array) -> Array:
        """The integrals (..., members) of values (..., e, GAUSS)."""
        return np.add.reduceat((values * self.elements.weights).sum(axis=-1), self.mesh.first[:-1], axis=-1)
