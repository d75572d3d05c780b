"""All the nodes and elements of a shell model, and its stiffness matrices."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from warpbeam.fem.algebra.linalg import Matrix, build
from warpbeam.fem.geometry.stiffener_plates import plates
from warpbeam.fem.model import Temperature
from warpbeam.fem.shells.coupling.mean_motion import mean_motion
from warpbeam.fem.shells.coupling.motion import PointMotion
from warpbeam.fem.shells.mesh.length_division import Rows
from warpbeam.fem.shells.mesh.member_mesh import MemberMesh
from warpbeam.fem.shells.mesh.shell_element import NODE_DOFS, STRETCH_X, ShellElements
from warpbeam.fem.shells.mesh.stiffener_mesh import PlateMesh, plate_meshes
from warpbeam.fem.shells.plan import ShellPlan
from warpbeam.sections.common.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class Patch:
    """Elements of one member. Those of its walls have a number along it and a strip; a stiffener's have
    none."""

    member: str
    elements: ShellElements
    along: Indices | None = None
    strips: Indices | None = None


class ShellMesh:
    def __init__(self, plan: ShellPlan, cuts: Mapping[str, Array], order: int) -> None:
        self.plan, self.order = plan, order
        self.members: dict[str, MemberMesh] = {}
        self.plates: list[tuple[str, PlateMesh]] = []
        self.node_count = 0
        for name, member in plan.members.items():
            placed, rows = member.placed, Rows(cuts[name], order)
            nu = 0.0 if plan.rigid else placed.member.material.nu
            self.members[name] = mesh = MemberMesh(
                placed, member.strips, rows, member.cutouts, self.node_count, nu
            )
            self.node_count = int(mesh.nodes.max()) + 1
            for stiffener in member.stiffeners:
                outline = plates(stiffener, placed.section_at(stiffener.x))
                for plate in plate_meshes(mesh, outline, stiffener.x, stiffener.t, self.node_count):
                    self.plates.append((name, plate))
                    self.node_count += len(plate.nodes)
        self.size = NODE_DOFS * self.node_count

    @cached_property
    def patches(self) -> list[Patch]:
        walls = [Patch(name, *own) for name, mesh in self.members.items() for own in mesh.elements]
        return walls + [Patch(name, plate.elements) for name, plate in self.plates]

    @cached_property
    def mean_motions(self) -> dict[str, PointMotion]:
        return {name: mean_motion(mesh) for name, mesh in self.members.items()}

    @cached_property
    def nodes(self) -> tuple[Array, Array]:
        """The global positions (nodes, 3) of the nodes, and the axes (nodes, 3, 3) of their DOFs."""
        positions, axes = np.empty((self.node_count, 3)), np.empty((self.node_count, 3, 3))
        for patch in self.patches:
            mesh = self.members[patch.member]
            positions[patch.elements.nodes] = mesh.in_space(patch.elements.positions)
            axes[patch.elements.nodes] = mesh.placed.axes
        return positions, axes

    def stiffness(self, size: int) -> Matrix:
        """(size, size), of which the shell's DOFs are the first."""
        groups = [patch.elements for patch in self.patches]
        keys = [(one.nodes[:, :, None] * self.node_count + one.nodes[:, None, :]).ravel() for one in groups]
        pairs, pair = np.unique(np.concatenate(keys), return_inverse=True)
        adding = sparse.csc_array(
            (np.ones(len(pair)), pair, np.arange(len(pair) + 1)), (len(pairs), len(pair))
        )
        blocks = adding @ np.concatenate([one.stiffness().reshape(-1, NODE_DOFS**2) for one in groups])
        row, column = np.divmod(pairs, self.node_count)
        starts = np.searchsorted(row, np.arange(self.node_count + 1))
        blocks = blocks.reshape(-1, NODE_DOFS, NODE_DOFS)
        matrix = sparse.bsr_array(
            (blocks, column.astype(np.int32), starts.astype(np.int32)), (self.size,) * 2
        ).tocsr()
        matrix.eliminate_zeros()
        matrix.resize((size, size))
        return matrix

    def resultants(self, vector: Array) -> list[Array]:
        """For each patch, the forces and moments per length (e, g, 9) under a vector of all DOFs."""
        motion = vector[: self.size].reshape(-1, NODE_DOFS)
        return [patch.elements.resultants(patch.elements.strains(motion)) for patch in self.patches]

    def thermal_resultants(self, strains: Array) -> list[Array]:
        """For each patch, the forces (e, g, 9) that it would have if it could not expand along its member.

        `strains` are by load. As in beam theory, heat does not widen a section.
        """
        found = []
        for patch in self.patches:
            free, cuts = np.zeros(len(patch.elements.nodes)), self.members[patch.member].rows.cuts
            for one in self.plan.members[patch.member].applied if patch.along is not None else ():
                if isinstance(one.entry, Temperature):
                    heated = np.diff(cuts.clip(*one.attachment.x)) / np.diff(cuts)
                    free += strains[one.attachment.owner] * heated[patch.along]
            found.append(-patch.elements.rigidities[..., STRETCH_X] * free[:, None, None])
        return found

    def nodal_forces(self, resultants: list[Array]) -> Array:
        """(size,): the forces that do the same work as membrane forces in each patch."""
        forces = np.zeros((self.node_count, NODE_DOFS))
        for patch, own in zip(self.patches, resultants, strict=True):
            np.add.at(forces, patch.elements.nodes, patch.elements.nodal_forces(own))
        return forces.ravel()

    def geometric(self, resultants: list[Array], size: int) -> Matrix:
        blocks = [patch.elements.geometric(own) for patch, own in zip(self.patches, resultants, strict=True)]
        values = np.concatenate([block.matrices.ravel() for block in blocks])
        rows = np.concatenate(
            [np.repeat(block.dofs, block.dofs.shape[1], axis=1).ravel() for block in blocks]
        )
        columns = np.concatenate([np.tile(block.dofs, block.dofs.shape[1]).ravel() for block in blocks])
        return build(values, rows, columns, (size, size), dense=False)
