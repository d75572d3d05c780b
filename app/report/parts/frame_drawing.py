"""A frame drawn as lines: whole, or in the plans and elevations that its members lie in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.units import LENGTH, brief
from warpbeam.report.parts.labels import Labels, shortened, text_width
from warpbeam.report.parts.markup import Content, Html, tag
from warpbeam.sections.common.arrays import Array

FULL, HALF, THIRD = 720, 354, 232
"""The widths of drawings that stand one, two or three abreast."""
ARC_POINTS = 49
MOST_PLANES, MOST_DIRECTIONS = 12, 24
FLAT = 1e-4
"""A member lies in a plane if it leaves it by less than this share of the structure's size."""
OBLIQUE = np.array([[0.848, -0.530, 0.0], [0.199, 0.318, 0.927]])
"""Right and up, for a frame in space."""
X, Y, Z = np.eye(3)


@dataclass(frozen=True, eq=False)
class Projection:
    """Some members, seen from one side."""

    title: str
    axes: Array
    """(2, 3): right and up."""
    members: Sequence[str]

    @property
    def is_oblique(self) -> bool:
        return self.axes is OBLIQUE


class Frame:
    """The lines of a structure's members, and the projections that show them."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.units = layout, layout.structure.units
        self.lines = {
            name: placed.line(np.linspace(0, placed.length, ARC_POINTS if placed.is_curved else 2))
            for name, placed in layout.placed_members.items()
        }
        self.points = np.vstack(list(self.lines.values()))
        self.size = float(np.ptp(self.points, axis=0).max())

    @cached_property
    def whole(self) -> Projection:
        """Square on if the members lie in a level or an upright plane, and otherwise oblique."""
        if self.planes and len(self.planes[0].members) == len(self.lines):
            return Projection("Plan" if self.planes[0].axes[1, 1] else "", self.planes[0].axes, [*self.lines])
        return Projection("", OBLIQUE, [*self.lines])

    @cached_property
    def planes(self) -> list[Projection]:
        """Plans and elevations, each in turn the one that shows the most members not yet shown."""
        candidates, missing = list(self._candidates()), set(self.lines)
        chosen: list[Projection] = []
        while candidates and missing and len(chosen) < MOST_PLANES:
            best = max(candidates, key=lambda one: len(missing.intersection(one.members)))
            if len(missing.intersection(best.members)) < min(2, len(self.lines)):
                break
            chosen.append(best)
            missing.difference_update(best.members)
        return chosen

    def _candidates(self) -> Iterator[Projection]:
        chords = np.array([line[-1] - line[0] for line in self.lines.values()])[:, :2]
        chords = chords[np.hypot(*chords.T) > FLAT * self.size]
        bearings = np.round((np.arctan2(chords[:, 1], chords[:, 0]) + 1) % np.pi - 1, 6).tolist()
        common = (bearing for bearing, _ in Counter(bearings).most_common(MOST_DIRECTIONS))
        rights = [X, Y, *(np.array([np.cos(a), np.sin(a), 0]) for a in common if abs(np.sin(2 * a)) > FLAT)]
        starts = np.cumsum([0, *map(len, self.lines.values())])[:-1]
        for axes in map(np.array, [*((right, Z) for right in rights), (X, Y)]):
            depths = self.points @ np.cross(*axes) / (FLAT * self.size)
            spreads = np.maximum.reduceat(depths, starts) - np.minimum.reduceat(depths, starts)
            layers, first = defaultdict(list), -np.inf
            names = list(self.lines)
            for i in sorted(np.flatnonzero(spreads < 1), key=lambda i: depths[starts[i]]):
                first = first if depths[starts[i]] - first < 1 else depths[starts[i]]
                layers[first].append(i)
            for layer in reversed(layers.values()) if np.cross(*axes).sum() < 0 else layers.values():
                members = [names[i] for i in sorted(layer)]
                yield Projection(self._title(axes, members), axes, members)

    def _title(self, axes: Array, members: list[str]) -> str:
        normal = np.abs(np.cross(*axes))
        if normal.max() < 1:
            return f"Elevation through {shortened(self.layout.structure.members[members[0]].nodes[0])}"
        at = self.lines[members[0]][0] @ normal
        place = brief(at, LENGTH, self.units, 5) if abs(at) > FLAT * self.size else "0"
        return f"{'Plan' if normal[2] else 'Elevation'} at {'XYZ'[normal.argmax()]} = {place}"

    def extent(self, projection: Projection) -> Array:
        """(2, 2): the lowest and the highest of right and up."""
        seen = np.vstack([self.lines[name] for name in projection.members]) @ projection.axes.T
        return np.array([seen.min(axis=0), seen.max(axis=0)])


class FrameDrawing:
    """A projection, scaled into a drawing `width` wide and at most `tallest` high.

    `margins` are those at the left, top, right and bottom.
    """

    def __init__(
        self, frame: Frame, projection: Projection, width: int, tallest: int, margins: ArrayLike
    ) -> None:
        low, high = frame.extent(projection)
        before, after = np.reshape(margins, (2, 2))
        room, size = np.array([width, tallest]) - before - after, np.maximum(high - low, 1e-9 * frame.size)
        self.scale = float(min(room / size))
        self.width, self.height = width, round(size[1] * self.scale + before[1] + after[1])
        self.axes = projection.axes * [[1], [-1]]
        """(2, 3): right and down."""
        middle = (before + np.array([self.width, self.height]) - after) / 2
        self._origin = middle - self.scale * (low + high) / 2 * [1, -1]
        self.lines = {name: self.seen(frame.lines[name]) for name in projection.members}

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.width, self.height)

    def seen(self, points: Array) -> Array:
        """(..., 2): where points (..., 3) lie in the drawing."""
        return self._origin + self.scale * points @ self.axes.T

    def along(self, member: str, shares: ArrayLike) -> Array:
        """(n, 2): the points at these shares of a member's length."""
        line, at = self.lines[member], np.asarray(shares, dtype=float)
        return np.transpose([np.interp(at, np.linspace(0, 1, len(line)), own) for own in line.T])

    def length(self, member: str) -> float:
        return float(np.hypot(*(self.lines[member][-1] - self.lines[member][0])))

    def normal(self, member: str) -> Array:
        """(2,): across the member as seen, toward the top of the drawing, or else toward its left."""
        dx, dy = self.lines[member][-1] - self.lines[member][0]
        sense = 1 if dx > 1e-6 or (dx > -1e-6 and dy < 0) else -1
        return np.array([dy, -dx]) * sense / self.length(member) if self.length(member) else np.array([0, -1])

    def heading(self, title: str, remark: str = "") -> Html:
        self.labels.reserve(0, 0, 6 + text_width(title, bold=True) + text_width(remark), 16)
        return tag("text", title, tag("tspan", remark, class_="faint"), x=2, y=12, class_="name")

    def svg(self, description: str, *content: Content) -> Html:
        box, share = f"0 0 {self.width} {self.height}", f"width:{self.width / FULL:.1%}"
        return tag("svg", *content, viewBox=box, role="img", aria_label=description, style=share)
