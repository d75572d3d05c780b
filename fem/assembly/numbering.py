"""Number the degrees of freedom (DOFs) of a structure on a mesh, and set up its elements."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from warpbeam.fem.algebra.linalg import Matrix, build
from warpbeam.fem.assembly.attachment_points import OMEGA, AttachmentPoints, AttachmentTable
from warpbeam.fem.assembly.attachments import (
    RIGID,
    Where,
    mass_attachments,
)
from warpbeam.fem.assembly.joints import Joints, node_dofs
from warpbeam.fem.assembly.loads import Imposed, load_attachments
from warpbeam.fem.assembly.plane_frames import PlaneFrame
from warpbeam.fem.assembly.supports import support_attachments
from warpbeam.fem.element import energies
from warpbeam.fem.element.curved_elements import CurvedElements, Curves
from warpbeam.fem.element.dofs import (
    ACROSS,
    AT_END,
    COUNT,
    DEFINITIONS,
    PER_ELEMENT,
    RIGID_BODY,
    SLOPE_OF,
    UX,
    WARP,
)
from warpbeam.fem.element.gauss_properties import gauss_properties, member_table, shear_areas
from warpbeam.fem.element.quadratic_forms import Elements
from warpbeam.fem.element.shape_functions import (
    AXIAL_FUNCTIONS,
    SHEAR_FUNCTIONS,
    TO_POLYNOMIAL,
    shape_functions,
)
from warpbeam.fem.fields import Field
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.geometry.mesh import Mesh, distinct, first_mesh, short_elements
from warpbeam.fem.geometry.stiffener_plates import with_warping_springs
from warpbeam.fem.model import Structure
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError

# Up to this many DOFs, dense algebra beats the overhead of sparse.
DENSE_LIMIT = 200
# For grading the mesh, what acts within this share of the length from an end acts at the end.
AT_AN_END = 1e-6


class PreparedStructure:
    """A structure with its members placed, its joints numbered and its attachments resolved.

    Nothing here depends on the mesh.
    """

    def __init__(self, structure: Structure, cubic_axial: bool = False) -> None:
        if structure.slack is None and (rods := structure.tension_only):
            raise InputError(
                f"members.{rods[0]} is tension-only, and this analysis does not follow slackness",
                "remove `tension_only`, and leave out the members that `warpbeam static` finds slack",
                code="slackness-not-followed",
                key=("members", rods[0], "tension_only"),
            )
        self.structure = structure = with_warping_springs(structure)
        self.layout = Layout(structure)
        self.placed_members = list(self.layout.placed_members.values())
        self.joints = Joints(self.layout)
        self.links = self.joints.links()
        self.table = member_table(self.placed_members)
        self.loads = AttachmentTable(load_attachments(self.layout, self.joints), self.joints)
        self.plane = plane = PlaneFrame(structure.plane, self.joints) if structure.plane else None
        held = [
            one for one in support_attachments(self.layout, self.joints) if not (plane and plane.repeats(one))
        ]
        self.supports = supports = AttachmentTable(held, self.joints)
        self.imposed = Imposed(self.layout, self.loads.attachments, supports.attachments)
        self.masses = mass_attachments(self.layout)
        if self.plane:
            self.plane.check_loads(self.loads)
            self.plane.check_imperfection()
        self.fixed_mesh = np.array([placed.member.elements is not None for placed in self.placed_members])
        tied_along = ((supports.where > Where.POINT) & (supports.direction[:, 0, UX] != 0)).any()
        self.shears = structure.shear_deformation
        self.cubic_axial = (
            cubic_axial
            or self.shears
            or bool(tied_along)
            or any(one.taper or one.is_curved for one in self.placed_members)
        )
        """Whether u is cubic like v and w, as it must be where it is coupled to them or has inertia."""

    def require_loads(self) -> None:
        if not (self.loads.direction.any() or self.imposed.forces.any()):
            raise InputError(
                "the model has no load",
                "add one under [[loads]], such as Fx = -1 at an x or a node",
                code="no-load",
                key=("loads",),
            )

    @cached_property
    def keys(self) -> list[list[float]]:
        """For each member, its ends and every x at which something acts, starts or stops."""
        positions: list[set[float]] = [set() for _ in self.placed_members]
        for attachment in (*self.loads.attachments, *self.supports.attachments, *self.masses):
            positions[self.layout.index[attachment.location.placed.name]].update(attachment.x)
        return [distinct(placed, own) for placed, own in zip(self.placed_members, positions, strict=True)]

    @cached_property
    def least_bending(self) -> Array:
        """(members,): E times the smaller principal second moment."""
        E, _, _, _, Iy, Iz, Iyz, *_ = self.table.T
        return E * (Iy * Iz - Iyz**2) / ((Iy + Iz) / 2 + np.hypot((Iy - Iz) / 2, Iyz))

    def first_mesh(self) -> Mesh:
        """The starting mesh, graded towards the member ends at which warping is held or loaded."""
        warping_held = self.joints.warping_held.copy()
        for table in (self.loads, self.supports):
            warps = (
                table.direction[:, :, WARP].any(axis=1)
                | (table.arms[:, OMEGA] != 0)
                | (table.where > Where.POINT)
            )
            for i in np.flatnonzero(
                warps & ((table is self.supports) | (table.where <= Where.POINT))
            ).tolist():
                location = table.attachments[i].location
                if location.node is not None:
                    warping_held |= self.joints.warp == table.warp[i]
                warping_held[table.member[i]] |= (
                    table.x[i, 0] < AT_AN_END * location.placed.length,
                    table.x[i, 1] > (1 - AT_AN_END) * location.placed.length,
                )
        return first_mesh(self.placed_members, self.keys, warping_held.tolist())


class System:
    """A structure on one mesh: its numbered DOFs, its elements and its elastic energy."""

    def __init__(self, prepared: PreparedStructure, mesh: Mesh) -> None:
        self.prepared, self.mesh = prepared, mesh
        self.size = prepared.joints.size
        self.warps = prepared.joints.warps[mesh.member]
        self.stations = self._number_stations()
        """(e, 2, COUNT): the DOFs at both ends of each element."""
        dofs = self.stations.reshape(-1, PER_ELEMENT).copy()
        short = short_elements(mesh, prepared.least_bending)
        short = short[~prepared.joints.curved[mesh.member[short]]]
        dofs[short, AT_END] = self._take(len(short), COUNT)
        if prepared.cubic_axial:
            dofs = np.hstack([dofs, self._take(len(mesh), len(AXIAL_FUNCTIONS))])
        if prepared.shears:
            dofs = np.hstack([dofs, self._take(len(mesh), SHEAR_FUNCTIONS.size)])
        table = prepared.supports
        self.stretch = np.full(len(table.size), -1)
        """By support attachment: the DOF of a point spring's stretch or a floating line's shift, or −1."""
        own = ((table.size < RIGID) & (table.where <= Where.POINT)) | (table.floating & (table.size == RIGID))
        self.stretch[own] = self._take(int(own.sum()), 1)[:, 0]
        self.dense = self.size <= DENSE_LIMIT
        self.elements = self._elements(short, dofs)
        self.properties = gauss_properties(prepared.placed_members, prepared.table, mesh)
        if prepared.shears:
            self.properties.shear = self.properties.G * shear_areas(prepared.placed_members, mesh)
        self.elastic = energies.elastic(self.properties)
        self.loads, self.supports = self.attachment_points(prepared.loads), self.attachment_points(table)

    def _elements(self, short: Indices, dofs: Indices) -> Elements:
        mesh, joints = self.mesh, self.prepared.joints
        shapes = shape_functions(self.prepared.shears)
        curved = np.flatnonzero(joints.curved[mesh.member])
        if not len(curved):
            return Elements(mesh.length, short, dofs, self.size, shapes)
        own = mesh.member[curved]
        arm = joints.arm[own, 0, RIGID_BODY, RIGID_BODY]
        curves = Curves(curved, joints.curvature[own], joints.centroid[own], joints.centre[own], arm)
        return CurvedElements(mesh.length, short, dofs, self.size, shapes, curves)

    def attachment_points(self, table: AttachmentTable) -> AttachmentPoints:
        return AttachmentPoints(table, self.mesh, self.elements, self.properties)

    def _take(self, count: int, each: int) -> Indices:
        """(count, each): the numbers of new DOFs."""
        self.size += count * each
        return np.arange(self.size - count * each, self.size).reshape(count, each)

    def _number_stations(self) -> Indices:
        mesh, ends = self.mesh, self.prepared.joints.ends
        inner = np.flatnonzero(mesh.member[1:] == mesh.member[:-1])
        stations = np.empty((len(mesh), 2, COUNT), dtype=np.intp)
        stations[mesh.first[:-1], 0], stations[mesh.first[1:] - 1, 1] = ends[:, 0], ends[:, 1]
        stations[inner, 1] = stations[inner + 1, 0] = self._take(len(inner), COUNT)
        # Without warping stiffness, the rate of twist may jump from one element to the next.
        jumps = inner[~self.warps[inner]]
        stations[jumps, 1, WARP] = self._take(len(jumps), 1)[:, 0]
        return stations

    @cached_property
    def links(self) -> Matrix:
        """(size, size): all DOFs from the independent ones, which are all but the member ends'."""
        values, rows, columns = self.prepared.links
        own = np.delete(np.arange(self.size), self.prepared.joints.ends.ravel())
        entries = np.append(values, np.ones(len(own))), np.append(rows, own), np.append(columns, own)
        return build(*entries, (self.size, self.size), self.dense)

    def conditions(self) -> Iterator[tuple[Indices, Array]]:
        """The constraints of short elements and of a plane frame, as DOFs and coefficients."""
        if len(self.elements.short):
            yield self.short_conditions()
        if self.prepared.plane:
            yield self._plane_conditions(self.prepared.plane)

    def short_conditions(self) -> tuple[Indices, Array]:
        """The constraints that define the relative DOFs of short elements: DOFs and coefficients (n, 4).

        Each reads: end − start − deformation − length·(slope at the start) = 0. The mean shear strain, if
        there is one, adds to that slope in a fifth column.
        """
        short = self.elements.short
        start, end = self.stations[short, 0], self.stations[short, 1]
        slopes = start.copy()
        values = np.tile([1.0, -1.0, -1.0, 0.0], (len(short), COUNT, 1))
        for value, slope in SLOPE_OF.items():
            slopes[:, value] = start[:, slope]
            values[:, value, -1] = -DEFINITIONS[slope][1] * self.mesh.length[short]
        dofs = np.stack([end, start, self.elements.dofs[short, AT_END], slopes], axis=-1)
        if self.prepared.shears:
            dofs, values = np.dstack([dofs, start]), np.dstack([values, np.zeros(start.shape)])
            dofs[:, ACROSS, -1] = self.elements.dofs[short][:, SHEAR_FUNCTIONS[:, 0]]
            values[:, ACROSS, -1] = -self.mesh.length[short, None]
        return dofs.reshape(-1, dofs.shape[-1]), values.reshape(-1, dofs.shape[-1])

    def _plane_conditions(self, plane: PlaneFrame) -> tuple[Indices, Array]:
        """The constraints of a plane frame, on nodes and stations: DOFs and coefficients (n, COUNT)."""
        nodes = np.zeros((len(self.prepared.layout.meeting), COUNT), dtype=np.intp)
        nodes[:, RIGID_BODY] = node_dofs(np.arange(len(nodes)))
        stations = self.stations.reshape(-1, COUNT)
        each_once = np.unique(stations[:, WARP], return_index=True)[1]
        at_stations = plane.at_section[self.mesh.member.repeat(2)[each_once]]
        dofs = [
            nodes.repeat(len(plane.at_node), axis=0),
            stations[each_once].repeat(at_stations.shape[1], axis=0),
        ]
        values = [np.tile(plane.at_node, (len(nodes), 1)), at_stations.reshape(-1, COUNT)]
        if self.prepared.shears:  # No part of the shear strain leaves the plane either.
            strains = self.elements.dofs[:, SHEAR_FUNCTIONS.T].reshape(-1, 2)
            normals = plane.normals[self.mesh.member, 1:].repeat(SHEAR_FUNCTIONS.shape[1], axis=0)
            dofs.append(np.pad(strains, ((0, 0), (0, COUNT - 2))))
            values.append(np.pad(normals, ((0, 0), (0, COUNT - 2))))
        return np.vstack(dofs), np.vstack(values)

    @cached_property
    def _slices(self) -> dict[str, slice]:
        first = self.mesh.first.tolist()
        return {
            name: slice(first[i], first[i + 1]) for i, name in enumerate(self.prepared.layout.placed_members)
        }

    def field(self, values: Array) -> Field:
        """The field that has these values (components, e, GAUSS)."""
        return Field(self._slices, self.mesh.start, self.mesh.length, (values @ TO_POLYNOMIAL).swapaxes(0, 1))

    def by_member(self, values: Array) -> Array:
        """The integrals (..., members) of values (..., e, GAUSS)."""
        return self.mesh.by_member(np.add, values * self.elements.weights)
