"""Where the members lie in space."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.fem.geometry import arcs
from warpbeam.fem.model import Member, Structure, Vector
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.section import Section

if TYPE_CHECKING:
    from warpbeam.fem.geometry.taper import Taper

# A lean below this is the rounding of coordinates, and must not turn a column's y axis.
VERTICAL = 1e-3
# The sine of half a degree. Rounded coordinates kink members, or tilt them out of a plane, by up to this.
SLIGHT = math.sin(math.radians(0.5))
# A direction cosine below this is the round-off of a zero, such as cos 90°.
COSINE_ROUNDOFF = 1e-13


@dataclass(frozen=True, eq=False)
class PlacedMember:
    """A member in space."""

    name: str
    member: Member
    origin: Array
    """(3,): the start of its line: the first node, plus any offset."""
    axes: Array
    """(3, 3): the rows are the member's x, y and z, at its start."""
    length: float
    taper: Taper | None
    curvature: Array = field(default_factory=lambda: np.zeros(3))
    """(3,): the rate at which the axes turn along an arc, in member axes."""

    @property
    def is_curved(self) -> bool:
        return self.member.through is not None

    def offset(self, end: int) -> Array:
        """(3,): the rigid arm from the node to the start (0) or the end (1), in global axes."""
        return np.array(self.member.offset_end if end else self.member.offset_start, dtype=float)

    def axes_at(self, x: ArrayLike) -> Array:
        """(..., 3, 3): the member's axes at each x (...)."""
        if self.is_curved:
            return snap(arcs.turned(self.curvature, x) @ self.axes)
        return self.axes if isinstance(x, float | int) else np.broadcast_to(self.axes, (*np.shape(x), 3, 3))

    def tangent(self, end: int) -> Array:
        """(3,): the x axis at the start (0) or the end (1)."""
        return self.axes_at(end * self.length)[0]

    def line(self, x: ArrayLike) -> Array:
        """(..., 3): the global position of the member's line, on which the point `align` lies."""
        if self.is_curved:
            return self.origin + arcs.advance(self.curvature, x) @ self.axes
        return self.origin + np.asarray(x)[..., None] * self.axes[0]

    def section_at(self, x: float) -> Section:
        return self.taper.section_at(x) if self.taper else self.member.section

    def centroid(self, x: ArrayLike) -> Array:
        """(..., 2): y and z of the centroid from the line between the nodes, at each x (...)."""
        x = np.asarray(x, dtype=float)
        if self.taper:
            return self.taper.centroid(x.ravel()).reshape(*x.shape, 2)
        return np.zeros((*x.shape, 2)) - self.member.section.point(self.member.align)

    def position(self, x: ArrayLike, point: ArrayLike = (0.0, 0.0)) -> Array:
        """(..., 3): the global position of the section's point (..., 2), given from the centroid."""
        across = self.centroid(x) + np.asarray(point, dtype=float)
        return self.line(x) + (across[..., None, :] @ self.axes_at(x)[..., 1:, :])[..., 0, :]


def snap(cosines: Array) -> Array:
    """Direction cosines with round-off set to zero. An exact constraint would enforce even a tiny term."""
    return np.where(np.abs(cosines) < COSINE_ROUNDOFF, 0.0, cosines)


def plane_axes(plane: str) -> Array:
    """(3, 3): a plane's level direction, its normal and its upward direction. In "XY", it is Y that is up."""
    level, up = np.eye(3)[["XYZ".index(letter) for letter in plane]]
    return np.array([level, np.cross(up, level), up])


def member_axes(direction: Array, roll: Array, plane: str | None = None) -> Array:
    """(m, 3, 3) from unit directions (m, 3) and rolls (m,) in degrees.

    In a plane frame, the y axis of a member that is not rolled is normal to the plane.
    """
    if plane:  # The rule for space gives that in the XZ plane, so apply it in the axes of the plane.
        turn = plane_axes(plane)
        return member_axes(direction @ turn.T, roll) @ turn
    dx, dy, dz = direction.T
    level = np.hypot(dx, dy)
    vertical = level < VERTICAL
    y = np.where(vertical, [-dy * dx, 1 - dy * dy, -dy * dz], [-dy, dx, 0 * dx])
    y /= np.sqrt((y * y).sum(axis=0))
    z = np.array([dy * y[2] - dz * y[1], dz * y[0] - dx * y[2], dx * y[1] - dy * y[0]])
    cos, sin = np.cos(np.radians(roll)), np.sin(np.radians(roll))
    return snap(np.array([direction.T, cos * y + sin * z, cos * z - sin * y]).transpose(2, 0, 1))


def _into_plane(directions: Array, plane: str, names: list[str]) -> Array:
    """Unit directions (m, 3) without the rounding that takes them out of the plane. More is an error."""
    normal = plane_axes(plane)[1]
    outside = directions @ normal
    for i in np.flatnonzero(np.abs(outside) > SLIGHT):
        raise InputError(
            f"members.{names[i]} does not lie in the {plane} plane",
            "correct its nodes, or remove `plane`",
            code="out-of-plane",
            key=("members", names[i]),
        )
    return (directions - outside[:, None] * normal) / np.sqrt(1 - outside**2)[:, None]


def place_members(structure: Structure) -> dict[str, PlacedMember]:
    """The position, axes and length of every member, by name."""
    members = structure.members
    if not members:
        raise InputError(
            "the model has no member",
            "add one, such as [members.beam] with a length",
            code="no-member",
            key=("members",),
        )
    ends = np.array([[structure.nodes[node] for node in m.nodes] for m in members.values()], dtype=float)
    ends += [(m.offset_start, m.offset_end) for m in members.values()]
    lengths = [math.dist(*pair) for pair in ends.tolist()]
    for name, length in zip(members, lengths, strict=True):
        if not length > 0:
            raise InputError(
                f"members.{name} has no length",
                "give it two nodes that lie apart",
                code="zero-length",
                key=("members", name),
            )
    directions = (ends[:, 1] - ends[:, 0]) / np.array(lengths)[:, None]
    if structure.plane:
        directions = _into_plane(directions, structure.plane, list(members))
    axes = member_axes(directions, np.array([member.roll for member in members.values()]), structure.plane)
    placed = {}
    for i, (name, member) in enumerate(members.items()):
        try:
            _check_keys(member, structure.plane)
        except InputError as error:
            raise error.about(f"members.{name}", ("members", name)) from None
        chord = PlacedMember(name, member, ends[i, 0], axes[i], lengths[i], _taper(name, member, lengths[i]))
        placed[name] = chord if member.through is None else _bent(chord, member.through, structure.plane)
    return placed


def _check_keys(member: Member, plane: str | None) -> None:
    """Refuse the keys of a member that do not go together."""
    tapered = member.section_end is not None and member.section_end is not member.section
    if member.through is not None and tapered:
        raise InputError("an arc cannot taper", "remove `through` or `section_end`", code="conflicting-keys")
    slides = "ux" in member.release_start or "ux" in member.release_end
    if member.tension_only and (tapered or slides or member.through is not None):
        raise InputError(
            "a tension-only member is straight, of one section, and not released in ux",
            "remove `tension_only`, or else `through`, `section_end` and any release of ux",
            code="conflicting-keys",
        )
    for offset in (member.offset_start, member.offset_end) if plane else ():
        if abs(plane_axes(str(plane))[1] @ offset) > SLIGHT * math.hypot(*offset):
            message = f"its offset leaves the {plane} plane"
            raise InputError(message, "correct it, or remove `plane`", code="out-of-plane")


def _bent(chord: PlacedMember, through: Vector, plane: str | None) -> PlacedMember:
    """The arc through a point, between the ends of a straight member whose axes it has at mid-length."""
    subject, key = f"members.{chord.name}", ("members", chord.name, "through")
    try:
        arc = arcs.arc_through(chord.origin, through, chord.origin + chord.length * chord.axes[0])
    except InputError as error:
        raise error.about(subject, key) from None
    angle = np.linalg.norm(arc.rotation)
    normal = arc.rotation / angle
    if plane:
        if np.linalg.norm(np.cross(normal, wanted := plane_axes(plane)[1])) > SLIGHT:
            message, remedy = (
                f"{subject} curves out of the {plane} plane",
                "correct `through`, or remove `plane`",
            )
            raise InputError(message, remedy, code="out-of-plane", key=key)
        normal = wanted * np.sign(wanted @ normal)
    curvature = snap(chord.axes @ normal) * [0, 1, 1] * angle / arc.length
    axes = snap(arcs.turned(curvature, -arc.length / 2) @ chord.axes)
    return replace(chord, axes=axes, length=arc.length, curvature=curvature)


def _taper(name: str, member: Member, length: float) -> Taper | None:
    if member.section_end is None or member.section_end is member.section:
        return None
    from warpbeam.fem.geometry.taper import Taper  # Its polynomial module would slow every start.

    return Taper(name, member, length)
