"""A point of a section in space, and the room around it for a symbol."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from warpbeam.fem.geometry.placed_members import PlacedMember, member_axes
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.outline import outline
from warpbeam.sections.section import Section


@lru_cache(maxsize=256)
def _corners(section: Section) -> Array:
    """(k, 2): y and z of the corners of each wall."""
    walls, _ = outline(section)
    ends = walls.points[walls.ends]
    along = ends[:, 1] - ends[:, 0]
    half = (along[:, ::-1] * [-1, 1] * (walls.t / 2 / np.linalg.norm(along, axis=1))[:, None])[:, None]
    return np.concatenate([ends - half, ends + half]).reshape(-1, 2)


@lru_cache(maxsize=256)
def bounds(section: Section) -> Array:
    """(2, 2): the least and the greatest y and z of the material, from the centroid."""
    return np.array([_corners(section).min(axis=0), _corners(section).max(axis=0)])


@lru_cache(maxsize=256)
def depth(section: Section) -> float:
    """The longer side of its bounding box."""
    return float(np.ptp(bounds(section), axis=0).max())


def typical_depth(members: Iterable[PlacedMember]) -> float:
    depths = sorted(depth(placed.member.section) for placed in members)
    return depths[len(depths) // 2]


@dataclass(frozen=True, eq=False)
class Anchor:
    placed: PlacedMember
    x: float
    section: Section
    point: Array
    """(2,): y and z from the centroid."""
    size: float
    """The length of a typical symbol."""
    toward: Array
    """(3,): toward the viewer."""
    shift: Array | float = 0.0
    """(3,): from the member's end to its node, for what acts at the node of an offset end."""
    sides: int = 12
    """Of a round symbol. Few will do where it is small in the picture."""

    @cached_property
    def axes(self) -> Array:
        return self.placed.axes_at(self.x)

    @cached_property
    def position(self) -> Array:
        return self.placed.position(self.x, self.point) + self.shift

    @cached_property
    def centroid(self) -> Array:
        return self.placed.position(self.x) + self.shift

    @property
    def box(self) -> Array:
        return bounds(self.section)

    @property
    def height(self) -> float:
        """How far the point lies above the centroid, in depths of the section."""
        return float(self.point @ self.axes[1:, 2]) / depth(self.section)

    def upright(self) -> tuple[Array, Array]:
        """The axes without their roll, and the section's bounding box in them. A column keeps its own."""
        along = self.axes[0]
        if abs(along[2]) > 0.99:
            return self.axes, self.box
        axes = member_axes(along[None], np.zeros(1))[0]
        corners = _corners(self.section) @ self.axes[1:] @ axes[1:].T
        return axes, np.array([corners.min(axis=0), corners.max(axis=0)])

    @property
    def outward(self) -> int:
        """−1 at the member's start, +1 at its end, 0 between."""
        return (self.x >= self.placed.length) - (self.x <= 0)

    def is_along(self, direction: Array) -> bool:
        return bool(abs(self.axes[0] @ direction) > 0.9)

    def clearance(self, direction: Array) -> float:
        """How far it is, in that direction, until the section's bounding box is left behind."""
        if self.is_along(direction):
            return 0.0
        # In plain floats, because a picture asks this thousands of times.
        rates = [rate if abs(rate) > 1e-9 else 1e-9 for rate in (self.axes[1:] @ direction).tolist()]
        gaps = (self.box - self.point).T.tolist()
        y, z = (sorted((low / rate, high / rate)) for (low, high), rate in zip(gaps, rates, strict=True))
        leaves: float = min(y[1], z[1])
        return leaves if leaves > max(y[0], z[0], 0) else 0.0

    def crowding(self, direction: Array) -> float:
        """How much of the member is in the way in that direction, in symbol sizes."""
        if self.is_along(direction):
            return float(self.outward * (self.axes[0] @ direction) < 0)
        return self.clearance(direction) / self.size

    def free_side(self, direction: Array) -> Array:
        """Plus or minus the direction: where there is room, else downward, else toward the viewer."""
        preference = 0.1 * direction @ self.toward - 0.3 * direction[2]
        return direction if self.crowding(direction) - preference <= self.crowding(-direction) else -direction

    def arm(self) -> tuple[Array, Array] | None:
        """The ends of a link from the nearest wall, if the point lies outside the section's bounding box."""
        if np.abs(self.point - self.point.clip(*self.box)).max() < 0.1 * self.size:
            return None
        walls, _ = outline(self.section)
        first, last = walls.points[walls.ends.T]
        along = ((self.point - first) * (last - first)).sum(axis=1) / ((last - first) ** 2).sum(axis=1)
        feet = first + along.clip(0, 1)[:, None] * (last - first)
        foot = feet[np.argmin(np.linalg.norm(feet - self.point, axis=1))]
        return self.placed.position(self.x, foot) + self.shift, self.position
