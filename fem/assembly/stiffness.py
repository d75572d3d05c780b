"""The supported elastic stiffness: constrained, factorised, and checked for mechanisms and round-off."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from warpbeam.fem.algebra.constraints import Constraints
from warpbeam.fem.algebra.linalg import Factor, Matrix, Singular, build, to_dense
from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.elimination_order import elimination_stages
from warpbeam.fem.assembly.error_bubbles import Bubbles
from warpbeam.fem.assembly.mechanisms import RigidLinkage
from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.assembly.redundant_supports import RedundancyCheck
from warpbeam.fem.element.dofs import (
    COUNT,
    RIGID_BODY_COUNT,
    ROTATIONS,
    TRANSLATIONS,
    WARP,
)
from warpbeam.fem.element.quadratic_forms import Block, Operator
from warpbeam.sections.common.arrays import Array, Flags, Indices
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import MechanismError, SolveError
from warpbeam.sections.common.wording import KeyPath

# Bounds on the relative error that round-off may cause: above the first we warn, above the second refuse.
NOTABLE_ROUNDOFF, ROUNDOFF_LIMIT = 1e-4, 1e-2
# A motion is held if the constraints leave less than this share of its terms.
HELD = 1e-9
# The deformation of a short element counts as this much stiffer, so that no constraint eliminates it.
SHORT_PENALTY = 1e6
# Beyond these counts, the elements of a member, or the members of a model, are a likely cause of round-off.
MANY_ELEMENTS, MANY_MEMBERS = 500, 100
# The free motions are stored as dense vectors, so a model with more is refused as a mechanism.
MOST_FREE_MOTIONS = 200
# Keeps a stiffness of zero from being divided by.
TINY = 1e-200


class RoundoffError(SolveError):
    """The mesh is too fine, or the stiffnesses too far apart, for double precision."""

    default_code = "round-off"


class Stiffness:
    """The elastic stiffness of a system with its supports imposed.

    `whole` acts on all DOFs, `matrix` on the free ones, and `factor` solves with it.
    """

    def __init__(self, system: System, active: Flags, may_hang: bool = False) -> None:
        """`active` says which support points take part.

        A mechanism is refused, unless the structure `may_hang` from its loads: see solution/held_by_loads.py.
        """
        self.system, self.active = system, active
        supports, joints = system.supports, system.prepared.joints
        self.line_springs = np.where(active & (supports.where == Where.LINE), supports.size, 0.0)
        self.conditioned = np.flatnonzero(active & (supports.where != Where.LINE) & (supports.size > 0))
        """The points that are imposed as conditions: rigid ones, and point springs."""
        holding = active & (supports.size > 0) & ~supports.table.floating[supports.attachment]
        self.linkage = RigidLinkage(joints, supports, np.flatnonzero(holding), system.prepared.plane)
        self.operator = Operator(system.elastic, self._diagonal_springs()) + supports.quadratic(
            self.line_springs
        )
        self.whole = self.operator.assemble(system.elements, system.dense)
        self.constraints = self._constrain()
        self.matrix = self.constraints.reduce(self.whole)
        self.factor = Factor(self.matrix, ordered=True)
        self.mechanism: MechanismError | None = None
        """If there are free motions, the error to raise should the loads not hold them."""
        self.free_motions = np.zeros((self.matrix.shape[0], 0))
        """(free DOFs, m): motions that strain nothing. `factor` has a spring on each."""
        self.roundoff = self._check(may_hang)

    @cached_property
    def bubbles(self) -> Bubbles:
        return Bubbles(self.system, self.operator.form)

    def reduce(self, operator: Operator) -> Matrix:
        """An operator's matrix on the free DOFs."""
        return self.constraints.reduce(operator.assemble(self.system.elements, self.system.dense))

    def can_move(self, dofs: Indices, rows: Array) -> Flags:
        """(n,): whether the supports leave any of the motion of each row (n, d) on its DOFs (n, d)."""
        system, basis = self.system, self.constraints.basis
        places = np.repeat(np.arange(len(rows)), rows.shape[1]), dofs.ravel()
        motion = build(rows.ravel(), *places, (len(rows), system.size), system.dense)
        return abs(motion @ basis).sum(axis=1) > HELD * (abs(motion) @ abs(basis)).sum(axis=1)

    def redundant(self) -> Indices:
        """The support points that only repeat what others hold."""
        repeated = np.ones(self.constraints.rows.shape[0], dtype=bool)
        repeated[self.constraints.kept] = False
        return self.conditioned[repeated[self.condition]]

    def _diagonal_springs(self) -> tuple[Block, ...]:
        """The point springs and the springs of the joints, each on its own DOF."""
        system = self.system
        own = (system.stretch >= 0) & ~system.prepared.supports.floating
        springs = np.array(system.prepared.joints.springs).reshape(-1, 2)
        dofs = np.append(system.stretch[own], springs[:, 0]).astype(np.intp)
        sizes = np.append(system.prepared.supports.size[own], springs[:, 1])
        return (Block(dofs[:, None], sizes[:, None, None]),) if len(dofs) else ()

    def _constrain(self) -> Constraints:
        (rows, terms), diagonal = self._conditions(), self.whole.diagonal()
        self.redundancy = RedundancyCheck(self.system, self.conditioned, self.condition)
        flexibility = self._flexibility(diagonal)
        stages = None if self.system.dense else elimination_stages(self.system)
        return Constraints(
            rows, terms, self.system.links, diagonal, flexibility, self.redundancy.is_repeat, stages
        )

    def _conditions(self) -> tuple[Matrix, Matrix]:
        """The constraint rows, and the sizes of the terms that were summed into them.

        In order: short elements, the plane, supports, held warping, and the harmless free motions.
        """
        system, points, chosen = self.system, self.system.supports, self.conditioned
        parts: list[tuple[Indices, Indices, Array, Array]] = []
        count = 0
        for dofs, values in system.conditions():
            parts.append((count + np.arange(len(dofs)), dofs, values, np.abs(values)))
            count += len(dofs)
        self.condition = count - 1 + np.cumsum(points.opens[chosen])
        """The condition that each of the `conditioned` points belongs to."""
        parts.append((self.condition, *points.nodal_rows(chosen)))
        count += int(points.opens[chosen].sum())
        stretch = system.stretch[points.attachment[chosen]]
        if (sprung := stretch >= 0).any():
            ones = np.ones((np.count_nonzero(sprung), 1))
            parts.append((self.condition[sprung], stretch[sprung, None], -ones, ones))
        shifts = system.stretch[points.table.floating & (system.stretch >= 0)]
        unused = sorted(set(shifts.tolist()).difference(stretch.tolist()))
        held = [*system.prepared.joints.held, *unused]  # The shifts of inactive lines, too.
        self.first_idle = count + len(held)
        for own in [*([dof] for dof in held), *self.linkage.holds()]:
            ones = np.ones((1, len(own)))
            parts.append((np.array([count]), np.array([own]), ones, ones))
            count += 1
        rows = np.concatenate([np.repeat(row, dofs.shape[1]) for row, dofs, _, _ in parts])
        columns = np.concatenate([part[1].ravel() for part in parts])
        values = np.concatenate([part[2].ravel() for part in parts])
        terms = np.concatenate([part[3].ravel() for part in parts])
        used, shape = terms != 0, (count, system.size)
        rows, columns = rows[used], columns[used]
        return build(values[used], rows, columns, shape, system.dense), build(
            terms[used], rows, columns, shape, system.dense
        )

    def _flexibility(self, diagonal: Array) -> Array:
        """How far each DOF moves for a unit of energy. A constraint eliminates its most flexible DOF."""
        system, joints = self.system, self.system.prepared.joints
        stiffness = (system.links * system.links).T @ diagonal
        short = system.elements.short
        if len(short):
            # A DOF between short elements has no stiffness of its own, yet is as stiff as any other.
            plain = np.delete(system.stations, short, axis=0).reshape(-1, COUNT)
            typical = np.median(diagonal[plain], axis=0)
            stiffness[system.stations] = np.maximum(stiffness[system.stations], typical)
            nodes = stiffness[: RIGID_BODY_COUNT * len(joints.layout.meeting)].reshape(-1, 2, 3)
            np.maximum(nodes, [[typical[TRANSLATIONS].min()], [typical[ROTATIONS].min()]], out=nodes)
            stiffness[joints.warp] = np.maximum(stiffness[joints.warp], typical[WARP])
            member, end, dof = np.nonzero(joints.release >= 0)
            releases = joints.release[member, end, dof]
            stiffness[releases] = np.maximum(stiffness[releases], typical[dof])
            stiffness[system.elements.dofs[short, COUNT:]] *= SHORT_PENALTY
        return np.maximum(stiffness, TINY) ** -0.5

    def _roundoff(self) -> float:
        """The bound on round-off: the precision of the machine times the condition number."""
        try:
            least, self._softest = self.factor.softest()
        except Singular:
            least, self._softest = 0.0, np.zeros(0)
        return float(np.finfo(float).eps / least if least > 0 else np.inf)

    def _anchor(self, dofs: Indices) -> None:
        """Give `factor` a spring on each of these DOFs, and find the free motions that the springs stop."""
        system, count = self.system, len(dofs)
        rows = build(np.ones(count), np.arange(count), dofs, (count, system.size), system.dense)
        rows = rows @ self.constraints.basis
        rows = rows * np.maximum((rows * rows).sum(axis=1), TINY)[:, None] ** -0.5
        self.factor = self.factor.like(self.matrix + rows.T @ rows)
        if np.isfinite(self._roundoff()):
            self.free_motions = self.factor.solve(to_dense(rows).T)

    def _check(self, may_hang: bool) -> float:
        """Refuse a mechanism or hopeless round-off, and return the bound on round-off."""
        roundoff = self._roundoff()
        if roundoff > NOTABLE_ROUNDOFF:
            self.mechanism, dofs = self.linkage.mechanism(self.redundant(), bool(self.active.all()))
            if self.mechanism and may_hang and len(dofs) <= MOST_FREE_MOTIONS:
                self._anchor(dofs)
                roundoff = self._roundoff()
        if self.mechanism and roundoff > NOTABLE_ROUNDOFF:
            raise self.mechanism
        if not self.mechanism and (error := self.linkage.free_spin()):
            raise error
        if roundoff > ROUNDOFF_LIMIT:
            cause, remedy, key = self._roundoff_cause()
            raise RoundoffError(f"round-off would swamp the answer: {cause}", remedy, key=key)
        return roundoff

    def roundoff_diagnostic(self, roundoff: float) -> Diagnostic:
        """The diagnostic for a bound on round-off that is above NOTABLE_ROUNDOFF."""
        cause, remedy, key = self._roundoff_cause()
        message = f"round-off may change the results by up to {100 * roundoff:.2g} %: {cause}"
        return Diagnostic("round-off", "unsafe", message, remedy, key)

    def _roundoff_cause(self) -> tuple[str, str, KeyPath]:
        """What makes the matrix ill-conditioned, the remedy, and the key of the member at fault."""
        system = self.system
        counts = np.diff(system.mesh.first)
        member = int(counts.argmax())
        if len(self._softest) and np.isfinite(self._softest).all():
            motion = (self.constraints.basis @ self._softest) ** 2 * self.whole.diagonal()
            member = int(system.mesh.member[motion[system.elements.dofs].sum(axis=1).argmax()])
        placed = system.prepared.placed_members[member]
        key = ("members", placed.name)
        if counts[member] > MANY_ELEMENTS:
            remedy = (
                "use fewer, or leave out `elements`"
                if placed.member.elements
                else "merge loads that lie close together"
            )
            cause = f"{placed.name!r} has {counts[member]:,} elements, too many for double precision"
            return cause, remedy, key
        remedy = (
            "stiffen the softest spring or member near it, hold a very stiff one with `fix`, or reduce the "
            "contrast between the members"
        )
        if len(counts) > MANY_MEMBERS:
            remedy += ", or the number of them in a row"
        return f"{placed.name!r} is far stiffer than what holds it", remedy, key


def carrying_stiffness(system: System) -> Stiffness:
    """The stiffness that carries the load before buckling."""
    carries = np.array(
        [not support.buckling_only for support in system.prepared.structure.supports], dtype=bool
    )
    return Stiffness(system, carries[system.supports.owner], may_hang=True)


def stiffnesses(system: System) -> tuple[Stiffness, Stiffness]:
    """The stiffness that carries the load, and the one with the `buckling_only` supports added."""
    carrying = carrying_stiffness(system)
    return carrying, carrying if carrying.active.all() else Stiffness(
        system, np.ones_like(carrying.active), may_hang=True
    )
