"""A shell model on one mesh: its constraints, its static solutions and its eigenproblem.

The DOFs are numbered in three parts: the shell's, the beam model's, and the stretches of the shell's springs.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from warpbeam.fem.algebra.constraints import Condition, Constraints
from warpbeam.fem.algebra.linalg import Factor, Matrix, build
from warpbeam.fem.assembly.stiffness import TINY
from warpbeam.fem.element.dofs import LENGTH_POWERS, RIGID_BODY, ROTATIONS
from warpbeam.fem.geometry.locations import SLIGHT
from warpbeam.fem.shells.beam_part import BeamPart
from warpbeam.fem.shells.coupling.motion import Couplings
from warpbeam.fem.shells.mesh.shell_element import NODE_DOFS
from warpbeam.fem.shells.restraints import Restraints
from warpbeam.fem.shells.shell_mesh import ShellMesh
from warpbeam.fem.solution.imposed import condition_values, satisfying
from warpbeam.sections.common.arrays import Array, Indices

ROUND_OFF = 1e-12
"""A coefficient of a row that is this small beside the row's largest is zero."""
FEATHER = 1e-13
"""Of the diagonal: the springs on which a hanging structure rests for its static solution."""


@dataclass(frozen=True, eq=False)
class Prestress:
    """The static solution under the constant loads, or under the others."""

    resultants: list[Array]
    """For each patch: (e, g, 9)."""
    geometric: Matrix
    """On all DOFs."""


class ShellSystem:
    def __init__(self, mesh: ShellMesh, beam: BeamPart | None, hangs: bool = False) -> None:
        """`hangs` says that only the loads keep the structure in place."""
        self.hangs = hangs
        self.mesh, self.beam, self.restraints = mesh, beam, Restraints(mesh)
        self.held = [*self.restraints.ties(), *self.restraints.plane(), *self.restraints.supports()]
        self.first_stretch = mesh.size + (beam.size if beam else 0)
        self.beam_dofs = slice(mesh.size, self.first_stretch)
        self.springs = np.concatenate(
            [np.zeros(0), *(np.broadcast_to(one.stiffness, len(one)) for one in self.held)]
        )
        """The stiffness of each row of `held`."""
        self.sprung = np.flatnonzero(np.isfinite(self.springs))
        self.size = self.first_stretch + len(self.sprung)
        self.shell_stiffness = mesh.stiffness(self.size)
        self.carrying = _Supported(self, buckling=False)
        """With the supports that carry the load."""
        later = any(support.buckling_only for support in mesh.plan.structure.supports)
        self.supported = _Supported(self, buckling=True) if later else self.carrying
        """With all the supports that the mode feels."""

    @cached_property
    def lengths(self) -> Array:
        """(size,): a DOF times this is a length."""
        size = np.mean([member.strips.size for member in self.mesh.plan.members.values()])
        shell = np.tile(LENGTH_POWERS[RIGID_BODY], self.mesh.node_count)
        return size ** np.concatenate(
            [shell, self.beam.length_powers() if self.beam else [], np.zeros(len(self.sprung))]
        )

    def matrix(self, parts: Iterable[tuple[Indices, Array]]) -> Matrix:
        """The rows of all the parts, one below the other. A part is m rows of c DOFs and their
        coefficients."""
        entries, count = [(np.zeros(0), np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp))], 0
        for dofs, values in parts:
            sizes = np.abs(values) / self.lengths[dofs]
            row, column = np.nonzero(sizes > ROUND_OFF * sizes.max(axis=1, keepdims=True, initial=0))
            entries.append((values[row, column], count + row, dofs[row, column]))
            count += len(values)
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        return build(values, rows, columns, (count, self.size), dense=False)

    def stacked(self, couplings: Iterable[Couplings]) -> Matrix:
        return self.matrix((one.dofs, one.values) for one in couplings)

    @cached_property
    def rows(self) -> Matrix:
        """Of `held`. A spring's row says that its stretch equals the motion."""
        count = len(self.sprung)
        stretches = self.first_stretch + np.arange(count)
        return self.stacked(self.held) - build(
            np.ones(count), self.sprung, stretches, (len(self.springs), self.size), False
        )

    def of_beam(self, matrix: Matrix, rows_too: bool = True) -> Matrix:
        """A matrix of the beam model, in the numbering of all DOFs."""
        entries, first = matrix.tocoo(), self.mesh.size
        shape = (self.size if rows_too else matrix.shape[0], self.size)
        return build(entries.data, entries.row + first * rows_too, entries.col + first, shape, dense=False)

    @cached_property
    def _loads(self) -> list[tuple[Couplings, Array, bool]]:
        return [(rows, amounts, load.constant) for rows, amounts, load in self.restraints.loads()]

    def prestress(self, constant: bool, sign: int = 1) -> Prestress:
        own = [(rows, amounts) for rows, amounts, is_constant in self._loads if is_constant == constant]
        loads = self.stacked([rows for rows, _ in own])
        amounts = np.concatenate([np.zeros(0), *(amounts for _, amounts in own)])
        forces = loads.T @ amounts
        if self.beam:
            forces[self.beam_dofs] += self.beam.forces(constant)
        prepared = self.mesh.plan.prepared
        factors = np.array([load.constant == constant for load in prepared.structure.loads], dtype=float)
        thermal = (
            self.mesh.thermal_resultants(strains)
            if (strains := factors * prepared.imposed.strains).any()
            else None
        )
        if thermal:
            forces[: self.mesh.size] -= self.mesh.nodal_forces(thermal)
        displacements, reactions = self.carrying.solve(forces, factors)
        resultants = self.mesh.resultants(displacements)
        resultants = [a + b for a, b in zip(resultants, thermal, strict=True)] if thermal else resultants
        geometric = self.mesh.geometric(resultants, self.size) + self._arms(
            [*(rows for rows, _ in own), *self.held],
            sparse.vstack([loads, self.rows], format="csr"),
            np.concatenate([amounts, reactions]),
        )
        if self.beam:
            geometric += self.of_beam(self.beam.geometric(constant))
        return Prestress([sign * own for own in resultants], sign * geometric)

    def _arms(self, couplings: list[Couplings], rows: Matrix, amounts: Array) -> Matrix:
        """The geometric stiffness of the rigid bodies through which forces reach the nodes.

        A force F at P that is spread as forces f at the nodes r adds −½·Σ f·θ×(θ×(P − r)) to the energy: the
        rule of the beam's rigid arm, for each node.
        """
        positions, axes = self.mesh.nodes
        # A unit force on each DOF, in global axes, times x, y, z and 1.
        nodal = np.zeros((self.size, 3, 4))
        origin = positions.mean(axis=0)
        places = np.column_stack([positions - origin, np.ones(len(positions))])
        nodal[: self.mesh.size].reshape(-1, NODE_DOFS, 3, 4)[:, :3] = axes[..., None] * places[:, None, None]
        sums = (rows @ nodal.reshape(self.size, -1)).reshape(-1, 3, 4) * amounts[:, None, None]
        noise = 1e-9 * np.abs(sums[..., 3]).max(initial=0) * np.abs(places).max()
        left, right, first = [], [], 0
        for one in couplings:
            own, first = slice(first, first + len(one)), first + len(one)
            if one.rotation is None or not amounts[own].any():
                continue
            moments = sums[own, :, 3:] * (one.rotation.points - origin)[:, None] - sums[own, :, :3]
            matrices = (
                np.trace(moments, axis1=1, axis2=2)[:, None, None] * np.eye(3)
                - (moments + moments.swapaxes(1, 2)) / 2
            )
            matrices = matrices + amounts[own, None, None] * one.turning
            if len(one.rotation.dofs) == 1:
                matrices = matrices.sum(axis=0, keepdims=True)
            matrices[np.abs(matrices) <= noise] = 0
            if matrices.any():
                dofs, theta = np.repeat(one.rotation.dofs, 3, axis=0), one.rotation.values[:, ROTATIONS]
                left.append((dofs, theta.reshape(dofs.shape)))
                right.append((dofs, (matrices @ theta).reshape(dofs.shape)))
        return self.matrix(left).T @ self.matrix(right)


class _Supported:
    """The elastic stiffness on the DOFs that the constraints leave free."""

    def __init__(self, system: ShellSystem, buckling: bool) -> None:
        """With `buckling`, the supports that hold only the mode take part."""
        self.system = system
        takes_part = [buckling or not one.buckling_only for one in system.held]
        self.active = np.flatnonzero(np.repeat(takes_part, [len(one) for one in system.held]))
        self.whole, self.links = system.shell_stiffness, sparse.eye_array(system.size, format="csr")
        self.rows = system.rows[self.active]
        self.certain, self.beam_rows = 0, np.zeros(0, dtype=np.intp)
        """The rows begin with these of the beam model, of which the first `certain` are not redundant."""
        self._add_springs(slice(system.first_stretch, None), system.springs[system.sprung])
        flexibility = np.maximum(self.whole.diagonal(), TINY) ** -0.5
        if system.beam:
            flexibility[system.beam_dofs] = system.beam.flexibility()
            self._add_beams(system.beam, buckling)
        self._reach, self._sizes = (
            (1 / system.lengths).tolist(),
            (abs(self.rows) @ (1 / system.lengths)).tolist(),
        )
        self.constraints = Constraints(
            self.rows, abs(self.rows), self.links, self.whole.diagonal(), flexibility, self._is_repeat
        )
        self.matrix = self.constraints.reduce(self.whole)
        resting = (
            self.matrix + FEATHER * sparse.eye_array(self.matrix.shape[0]) if system.hangs else self.matrix
        )
        self.factor = Factor(resting)

    def _add_springs(self, dofs: slice, springs: Array) -> None:
        if springs.any():
            diagonal = np.zeros(self.system.size)
            diagonal[dofs] = springs
            self.whole = (self.whole + sparse.diags_array(diagonal)).tocsr()

    def _add_beams(self, beam: BeamPart, buckling: bool) -> None:
        system, own = self.system, self.system.beam_dofs
        self.whole = self.whole + system.of_beam(beam.elastic(buckling))
        self.links = sparse.block_diag(
            [sparse.eye_array(own.start), beam.links, sparse.eye_array(len(system.sprung))], format="csr"
        )
        # The DOFs inside the members that became shells are left with nothing, and get a spring to rest on.
        in_use = abs(self.links).T @ (self.whole.diagonal() + abs(self.rows).sum(axis=0)) > 0
        self._add_springs(own, (~in_use & (self.links.diagonal() != 0))[own].astype(float))
        needed, redundant = beam.conditions(buckling)
        self.certain, self.beam_rows = len(needed), np.append(needed, redundant)
        self.rows = sparse.vstack(
            [system.of_beam(beam.rows(buckling)[self.beam_rows], rows_too=False), self.rows], format="csr"
        )

    def _is_repeat(self, number: int, left: Condition) -> bool:
        """As in the beam model, a restraint that adds next to nothing would only hold a rounding error."""
        added = sum(abs(value) * self._reach[dof] for dof, value in left.items())
        return number >= self.certain and added < SLIGHT / 2 * self._sizes[number]

    def _settled(self, factors: Array) -> Array:
        """(size,): displacements in which the supports have moved by their settlements."""
        system = self.system
        if not (movements := system.mesh.plan.prepared.imposed.movement(factors)).any():
            return np.zeros(system.size)
        own = np.repeat(
            [movements[one.support] * (one.support >= 0) for one in system.held],
            [len(one) for one in system.held],
        )
        of_beam = (
            condition_values(system.beam.loaded.carrying, factors)[self.beam_rows]
            if system.beam
            else np.zeros(0)
        )
        return satisfying(self.constraints, np.append(of_beam, own[self.active]))

    def solve(self, forces: Array, factors: Array) -> tuple[Array, Array]:
        """The displacements, and the force in each row of the system's `held`. `factors` are by load."""
        basis, moved = self.constraints.basis, self._settled(factors)
        displacements = moved + basis @ self.factor.solve(basis.T @ (forces - self.whole @ moved))
        multipliers = self.constraints.multipliers(self.whole @ displacements - forces)
        reactions = np.zeros(len(self.system.springs))
        reactions[self.active] = multipliers[len(self.beam_rows) :]
        return displacements, reactions
