"""Detect mechanisms from geometry, so that a very flexible model is not mistaken for one.

Every node and every member is taken as a rigid body with six DOFs, and every spring as rigid. An *idle*
motion is a free one that does no harm, and is held without asking: the rotation of a node at which every
member is hinged, and the spin of a pin-ended member.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from warpbeam.fem.algebra.constraints import Condition, conditions, eliminate, null_space
from warpbeam.fem.algebra.linalg import build, sums, to_dense
from warpbeam.fem.assembly.attachment_points import AttachmentPoints
from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.joints import Joints
from warpbeam.fem.assembly.plane_frames import PlaneFrame
from warpbeam.fem.element.dofs import (
    ACROSS,
    BENDING,
    DERIVATIVES,
    FROM_DERIVATIVES,
    RIGID_BODY,
    RIGID_BODY_COUNT,
    ROTATIONS,
    RX,
    RY,
    TRANSLATIONS,
    P,
    U,
    V,
    W,
)
from warpbeam.fem.geometry.arcs import rigid_motion
from warpbeam.fem.geometry.locations import COLLINEAR, SLIGHT
from warpbeam.fem.model import DOF_NAMES
from warpbeam.sections.common.arrays import Array, Flags, Indices
from warpbeam.sections.common.errors import MechanismError
from warpbeam.sections.common.wording import KeyPath, first_few

BODY = RIGID_BODY_COUNT
# A term below this share of the largest in its constraint is round-off.
TERM_ROUNDOFF = 1e-13
# A DOF takes part in a free motion if it moves by more than this share of the largest.
MOVES = 1e-6
# A free motion is a spin if it twists a member by this much, in radians, for a shift of the section's size.
SPINS = 0.05
# A message describes at most this many motions, and lists at most this many names.
MOST_LISTED = 6
# Weights for the order of elimination, which decides whether a node or a member names a free motion.
MEMBERS_LAST, MEMBERS_FIRST = 1e-6, 1e3


class FreeMotion(NamedTuple):
    """A motion that nothing resists, in words."""

    message: str
    remedy: str
    key: KeyPath


class RowBlock(NamedTuple):
    """Constraints on the linkage."""

    dofs: Indices
    """(n, d)"""
    values: Array
    """(n, d)"""
    trace: Array
    """(n,) or (1,): a term on a rotation up to this is the rounding of a direction or of a lever arm."""


class RigidLinkage:
    """The structure as linked rigid bodies: the nodes in global axes, then each member's start in its own."""

    def __init__(
        self, joints: Joints, supports: AttachmentPoints, chosen: Indices, plane: PlaneFrame | None
    ) -> None:
        self.joints, self.supports, self.chosen, self.plane = joints, supports, chosen, plane
        self.placed_members = list(joints.layout.placed_members.values())
        self.lengths = np.array([placed.length for placed in self.placed_members])
        sections = (placed.member.section for placed in self.placed_members)
        self.radii = np.sqrt([(section.Iy + section.Iz) / section.A for section in sections])
        self.first_member = BODY * len(joints.layout.meeting)
        self.size = self.first_member + BODY * len(self.placed_members)

    @cached_property
    def reach(self) -> Array:
        """(size,): the length that makes a rotation comparable with a translation."""
        return np.tile(np.repeat([1.0, self.lengths.max()], 3), self.size // BODY)

    def _blocks(self, chosen: Indices) -> list[RowBlock]:
        """All constraints, with those of the `chosen` support points."""
        return [*self._plane_rows(), self._support_rows(chosen), self._connection_rows()]

    def _rows(self, chosen: Indices) -> list[Condition]:
        """All constraints, without their round-off."""
        rows = []
        for dofs, values, _ in self._blocks(chosen):
            size = np.abs(values) / self.reach[dofs]
            row, column = np.nonzero(size > TERM_ROUNDOFF * size.max(axis=1, keepdims=True, initial=0))
            rows += conditions(values[row, column], row, dofs[row, column], len(values))
        return rows

    def _plane_rows(self) -> list[RowBlock]:
        """The constraints that keep every body of a plane frame in its plane."""
        if self.plane is None:
            return []
        at_nodes = np.tile(self.plane.at_node, (self.first_member // BODY, 1, 1))
        values = np.concatenate([at_nodes, self.plane.at_section[:, :-1]])[..., RIGID_BODY]
        dofs = np.broadcast_to(np.arange(self.size).reshape(-1, 1, BODY), values.shape)
        return [RowBlock(dofs.reshape(-1, BODY), values.reshape(-1, BODY), np.zeros(1))]

    def _connection_rows(self) -> RowBlock:
        """A constraint for each DOF in which a member end follows its node."""
        joints, count = self.joints, len(self.placed_members)
        values = np.zeros((count, 2, BODY, 2 * BODY))
        values[..., :BODY] = joints.from_node[..., RIGID_BODY, RIGID_BODY]
        values[..., BODY:] = -np.eye(BODY)
        values[:, 1, :, BODY:] = -rigid_motion(joints.curvature, self.lengths)
        member, end, dof = np.nonzero(~joints.hinged[..., RIGID_BODY])
        bodies = np.stack([BODY * joints.node[member, end], self.first_member + BODY * member], axis=1)
        dofs = (bodies[..., None] + np.arange(BODY)).reshape(-1, 2 * BODY)
        return RowBlock(dofs, values[member, end, dof], np.zeros(1))

    def _support_rows(self, chosen: Indices) -> RowBlock:
        """A constraint for each of the chosen support points."""
        points = self.supports
        row, member, x = points.rows[chosen, :DERIVATIVES].T, points.member[chosen], points.x[chosen]
        force, moment = (FROM_DERIVATIVES[TRANSLATIONS] @ row).T, (FROM_DERIVATIVES[ROTATIONS] @ row).T
        (cy, cz), (sy, sz) = self.joints.centroid[member].T, self.joints.centre[member].T
        arms = [sy * row[W] - sz * row[V], cz * row[U], -cy * row[U]]
        on_section = np.hstack([force, moment + np.transpose(arms)])[:, None]
        on_member = (on_section @ rigid_motion(self.joints.curvature[member], x))[:, 0]
        axes, at_node = points.axes[chosen], points.where[chosen, None] == Where.NODE
        on_node = (np.stack([force, moment], axis=1) @ axes).reshape(-1, BODY)
        values = np.where(at_node, on_node, on_member)
        first = np.where(
            at_node[:, 0],
            BODY * points.table.node[points.attachment[chosen]],
            self.first_member + BODY * member,
        )
        radius = self.radii[member]
        size = np.maximum(radius * np.linalg.norm(force, axis=1), np.linalg.norm(moment, axis=1))
        return RowBlock(first[:, None] + np.arange(BODY), values, SLIGHT * size)

    def _motions(self, scale: Array, flexibility: Array, held: list[int]) -> dict[int, Condition]:
        """The motions of the DOFs that have a `scale` (bodies, BODY), with those in `held` at zero.

        Each of these DOFs is given in terms of the independent ones, in units of its scale. Rounded
        coordinates hold nothing here: members that are as good as collinear can spin together.
        """
        scale = scale.ravel()
        rows: list[Condition] = [{dof: 1.0} for dof in held]
        for dofs, values, trace in self._blocks(self.chosen):
            values = values * scale[dofs]
            size = np.abs(values).max(axis=1, initial=0)
            dofs, values, size = dofs[size > trace], values[size > trace], size[size > trace]
            row, column = np.nonzero(np.abs(values) > TERM_ROUNDOFF * size[:, None])
            rows += conditions(values[row, column], row, dofs[row, column], len(values))

        def is_repeat(number: int, left: Condition) -> bool:
            return bool(max(map(abs, left.values())) < 2 * SLIGHT * max(map(abs, rows[number].values())))

        dependent, _ = eliminate(rows, flexibility.tolist(), is_repeat)
        return {dof: dependent.get(dof, {dof: 1.0}) for dof in np.flatnonzero(scale).tolist()}

    @cached_property
    def _idling(self) -> tuple[list[int], dict[int, Condition]]:
        """The DOFs to hold, and each of them in terms of the independent idle motions."""
        hinged = self.joints.hinged[..., ROTATIONS]
        if not hinged.any():
            return [], {}
        pin_ended = np.asarray(hinged[:, :, 0].all(axis=1) | hinged[:, :, 1:].all(axis=(1, 2)))
        all_hinged = np.ones(self.first_member // BODY, dtype=bool)
        all_hinged[self.joints.node[~hinged.any(axis=2)]] = False
        scale = np.zeros((self.size // BODY, BODY))
        scale[np.flatnonzero(all_hinged), ROTATIONS] = scale[
            len(all_hinged) + np.flatnonzero(pin_ended), RX
        ] = 1
        flexibility = np.where(np.arange(self.size) < self.first_member, 1.0, MEMBERS_LAST)
        motions = self._motions(scale, flexibility, [])
        # Members that can only spin together are each held, or all would hang on whichever one was.
        spins = [dof for dof, own in motions.items() if dof >= self.first_member and own]
        left = self._motions(scale, flexibility, spins)
        held = [*spins, *(dof for dof, own in left.items() if dof in own)]
        return held, {dof: motions[dof] for dof in held}

    def free_spin(self) -> MechanismError | None:
        """The error for members that could spin if their coordinates were not rounded, or None.

        The rounding gives that spin a trace of stiffness, and a buckling factor that means nothing.
        """
        if self.plane or self._twist_is_held().all() or (scale := self._spin_scale()) is None:
            return None
        motions = self._motions(scale, np.ones(self.size), self.idle)
        twists = [dof for dof in motions if dof >= self.first_member and dof % BODY == RX]
        free = sorted({one for dof in twists for one, share in motions[dof].items() if abs(share) > SPINS})
        found, spins = [], np.zeros((min(len(free), MOST_LISTED), self.size))
        for independent, motion in zip(free, spins, strict=False):
            motion[list(motions)] = [own.get(independent, 0.0) for own in motions.values()]
            found.append(self._describe(motion * (np.abs(motion) > 2 * SLIGHT * np.abs(motion).max())))
        return self._with_motion(_error(found, count=len(free)), spins[0] * scale.ravel()) if found else None

    def _twist_is_held(self) -> Flags:
        """(members,): whether a support holds the twist of the member itself, as a fork does."""
        points, joints = self.supports, self.joints
        rows, member = points.rows[self.chosen], points.member[self.chosen]
        holds = (rows[:, P] != 0) & (np.count_nonzero(rows, axis=1) == 1)
        holds &= (points.where[self.chosen] != Where.NODE) | ~joints.hinged[member, :, RX].any(axis=1)
        return np.bincount(member[holds], minlength=len(self.lengths)) > 0

    def _spin_scale(self) -> Array | None:
        """(bodies, BODY): how far each DOF may move when members spin by 1 rad. None if no member may spin.

        A member spins about some line in or near its section, so it and its nodes also shift by about the
        size of the section. The pin-ended members that meet it swing to follow.
        """
        joints = self.joints
        # A node cannot turn where it is rigidly joined to two members that are not in line.
        member, end = np.nonzero(~joints.hinged[..., ROTATIONS].any(axis=2))
        node, axis = joints.node[member, end], joints.end_axes[member, end, 0]
        one_axis = np.zeros((self.first_member // BODY, 3))
        one_axis[node] = axis
        turns = np.ones(len(one_axis), dtype=bool)
        turns[node[np.abs((axis * one_axis[node]).sum(axis=1)) < 2 * COLLINEAR**2 - 1]] = False
        spins = (turns[joints.node] | joints.hinged[..., RX]).all(axis=1) & ~joints.curved
        spins[[self._member(dof) for dof in self.idle if dof >= self.first_member]] = False
        if not spins.any():
            return None
        scale, radius = np.zeros((self.size // BODY, BODY)), self.radii[spins].max()
        nodes, members = scale[: len(turns)], scale[len(turns) :]
        swings = joints.hinged[..., BENDING].all(axis=(1, 2)) & ~spins
        nodes[turns, ROTATIONS] = members[spins, RX] = 1
        nodes[joints.node[spins].ravel(), TRANSLATIONS] = members[spins | swings, TRANSLATIONS] = radius
        members[swings, BENDING] = radius / self.lengths[swings, None]
        return scale

    @property
    def idle(self) -> list[int]:
        """The harmless free motions, to be held: an all-hinged node's turning, a pin-ended member's spin."""
        return self._idling[0]

    def holds(self) -> list[list[int]]:
        """For each idle motion, the DOFs of the model whose sum is held at zero."""
        twists = self.joints.ends[:, :, RX]
        return [[dof] if dof < self.first_member else twists[self._member(dof)].tolist() for dof in self.idle]

    def spinning(self) -> list[str]:
        """The members whose spin is held."""
        return [self.placed_members[self._member(dof)].name for dof in self.idle if dof >= self.first_member]

    def _member(self, dof: int) -> int:
        return (dof - self.first_member) // BODY

    def driven(self, holding: Array, connections: Array, noise: float) -> MechanismError | None:
        """The error for an idle motion that the loads drive, given the moments `holding` the idle DOFs."""
        moments = np.abs(connections[..., ROTATIONS]).sum(axis=2)
        at_node = sums(self.joints.node.ravel(), moments.ravel(), self.first_member // BODY)
        # A slight kink passes a little of the members' own moments into the hold.
        passed_on = noise + 2 * SLIGHT * np.append(at_node, at_node[self.joints.node].sum(axis=1))
        work, allowed = np.zeros((2, self.size))
        for (dof, motions), moment in zip(self._idling[1].items(), holding.tolist(), strict=True):
            for motion, share in motions.items():
                work[motion] += moment * share * (2 if dof >= self.first_member else 1)
                allowed[motion] += abs(share) * passed_on[dof // BODY]
        excess = np.abs(work) - allowed
        return self._driven_error(int(excess.argmax())) if excess.max() > 0 else None

    def _driven_error(self, dof: int) -> MechanismError:
        if dof >= self.first_member:
            name = self.placed_members[self._member(dof)].name
            motion = f"{name} can spin about its axis, and its loads twist it"
            error = _error([FreeMotion(motion, "hold rx, or do not release it", ("members", name))])
            return self._with_motion(error, 1.0 * (np.arange(self.size) == dof))
        node = list(self.joints.layout.meeting)[dof // BODY]
        motion = f"every member at node {node} is hinged, so nothing carries the moment on it"
        remedy = f"hold {DOF_NAMES[dof % BODY]} there, remove a release, or put the load on a member"
        return _error([FreeMotion(motion, remedy, ("nodes", node))])

    def mechanism(self, redundant: Indices, all_supports: bool) -> tuple[MechanismError | None, Indices]:
        """The error that describes the free motions, and DOFs of the model that would stop them all if held.

        The `redundant` support points are left out. `all_supports` is False if `buckling_only` ones are too.
        """
        if error := self._unsupported():
            raise error
        rows = self._rows(np.setdiff1d(self.chosen, redundant))
        # Members are eliminated first, so that what stays free is a node's DOF, which a support can hold.
        flexibility = np.where(np.arange(self.size) < self.first_member, 1.0, MEMBERS_FIRST) / self.reach**0.5
        dependent, _ = eliminate([*({dof: 1.0} for dof in self.idle), *rows], flexibility.tolist())
        free = np.setdiff1d(np.arange(self.size), list(dependent))
        if not len(free):
            return None, free
        motions = to_dense(null_space(dependent, free, self.size, dense=False)[:, :MOST_LISTED]).T
        note = "" if all_supports else " (a buckling_only support does not hold it before buckling)"
        error = _error([self._describe(motion * self.reach) for motion in motions], note, len(free))
        in_model = np.append(np.arange(self.first_member), self.joints.ends[:, 0, RIGID_BODY])
        return self._with_motion(error, motions[0]), in_model[free]

    def _unsupported(self) -> MechanismError | None:
        """The error for members that no chain of members joins to a support, or None."""
        from scipy.sparse.csgraph import connected_components  # Only a faulty model needs it.

        ends, count = self.joints.node, self.first_member // BODY
        graph = build(np.ones(len(ends)), ends[:, 0], ends[:, 1], (count, count), dense=False)
        part = connected_components(graph, directed=False)[1][ends[:, 0]]
        loose = np.flatnonzero(~np.isin(part, part[self.supports.member]))
        structure = self.joints.layout.structure
        vibrates_freely = not (structure.is_supported or structure.loads or part.any())
        if not len(loose) or vibrates_freely or len(ends) == 1:  # A lone member's motions say what to hold.
            return None
        names = [self.placed_members[i].name for i in loose]
        subject = (
            f"member {names[0]} is" if len(names) == 1 else f"members {first_few(names, MOST_LISTED)} are"
        )
        error = MechanismError(
            f"the model is a mechanism: {subject} joined to no support",
            "add a support, or use the nodes of the rest of the structure",
            code="joined-to-no-support",
            key=("members", names[0]),
        )
        error._motion = dict.fromkeys(names, np.array([[0.0, 0.0, -1.0], [0.0, 0.0, 0.0]]))  # They fall.
        return error

    def _with_motion(self, error: MechanismError, motion: Array) -> MechanismError:
        """The error, with how each member moves in this motion of all bodies."""
        starts = motion[self.first_member :].reshape(-1, 2, 3)
        error._motion = {
            placed.name: own @ placed.axes for placed, own in zip(self.placed_members, starts, strict=True)
        }
        return error

    def _describe(self, motion: Array) -> FreeMotion:
        """In words, a motion of all bodies whose rotations are multiplied by `reach`."""
        moving = (np.abs(motion) > MOVES * np.abs(motion).max()).reshape(-1, BODY)
        nodes, members = np.split(moving, [self.first_member // BODY])
        names = list(self.joints.layout.meeting)
        bodies = [self.placed_members[i].name for i in np.flatnonzero(members.any(axis=1))]
        key = ("members", bodies[0]) if bodies else ()
        if len(self.placed_members) == 1 and bodies and not self.joints.curved[0]:
            return FreeMotion(*self._describe_beam(members[0], np.asarray(nodes.any(axis=0))), key)
        places = [f"{names[i]} ({_dof_names(nodes[i])})" for i in np.flatnonzero(nodes.any(axis=1))]
        listed = first_few(bodies, MOST_LISTED)
        if not places:
            along = _dof_names(np.asarray(members.any(axis=0)))
            return FreeMotion(
                f"{listed} can move between the nodes ({along} in member axes)", "remove a release", key
            )
        verb = "can move freely" if np.delete(members, RX, axis=1).any() else "can spin about the member axis"
        subject = f"{listed} {verb}, with" if bodies else "nothing resists"
        remedy = "hold one of these degrees of freedom, or remove a release"
        return FreeMotion(f"{subject} node {first_few(places, MOST_LISTED)}", remedy, key)

    def _describe_beam(self, own: Flags, nodes: Flags) -> tuple[str, str]:
        """The motion of the only member, and its remedy, from the DOFs of it and of its nodes that move."""
        name = self.placed_members[0].name
        turned = not np.array_equal(self.placed_members[0].axes, np.eye(3))
        axes = ' with axes = "local"' if turned else ""
        if not nodes.any():
            return f"{name} can move between its nodes ({_dof_names(own)})", "remove a release"
        if own[BENDING].any():
            about, across = ("y", "uz") if own[RY] else ("z", "uy")
            return (
                f"{name} can swing about its {about} axis",
                f"hold {across} at a second point, or r{about}{axes}",
            )
        if own[RX]:
            line = "a line parallel to its axis" if own[TRANSLATIONS].any() else "its axis"
            return f"{name} can spin about {line}", f"hold rx{axes}"
        way = "across" if own[ACROSS].any() else "along"
        return f"{name} can slide {way} its axis", f"hold {_dof_names(own)}{axes}"


def _dof_names(moving: Flags) -> str:
    return ", ".join(DOF_NAMES[i] for i in np.flatnonzero(moving))


def _error(motions: list[FreeMotion], note: str = "", count: int = 0) -> MechanismError:
    """One error for these motions, which are the first of `count`."""
    message = "; ".join(dict.fromkeys(motion.message for motion in motions))
    if count > len(motions):
        message += f"; and {count - len(motions)} more"
    remedy = "; ".join(dict.fromkeys(motion.remedy for motion in motions))
    return MechanismError(f"the model is a mechanism{note}: {message}", remedy, key=motions[0].key)
