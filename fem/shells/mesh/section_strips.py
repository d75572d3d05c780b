"""Dividing a member's section into the strips along which its shell elements lie.

A point of the section is the complex number y + iz, measured from the line between the member's nodes. Every
array that has two rows holds the member's start and its end, which differ in a taper.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.sections.common.arrays import Array, Flags, Indices
from warpbeam.sections.section import Section, Walls

Points = NDArray[np.complex128]

STRAIGHT = math.sin(math.radians(1))
"""Walls that meet at a smaller angle than this are one flat."""
# The widths below are shares of the section's size.
NARROW, WIDE = 0.06, 0.15
"""Across a strip under the first width, elements are linear, and under the second at most quadratic."""
SAME_POINT = 0.02
"""A support or a load this near to the edge of a strip acts on that edge, through an arm."""
TIGHT_RADIUS = 0.15
"""An arc of a smaller radius is a rounded corner, which needs only two facets."""
SLENDER_WEB = 100
"""In thicknesses."""
FREE_EDGE = 0.315
"""A free edge takes this many thicknesses off the width with which a plate resists twist (Saint-Venant)."""


@dataclass(frozen=True, eq=False)
class SectionStrips:
    points: Points
    """(2, v): the edges of the strips, which are lines along the member."""
    omega: Array
    """(2, v)"""
    ends: Indices
    """(s, 2): the two points of each strip."""
    t: Array
    """(2, s)"""
    radius: Array
    """(s,): of the arc of which the strip is a facet, or infinite."""
    factors: Array
    """(2, s, 3): on the stiffnesses, as `ShellElements` takes them."""

    @cached_property
    def size(self) -> float:
        """The larger of the section's depth and width, as the mean of both ends."""
        return float(np.maximum(np.ptp(self.points.real, axis=1), np.ptp(self.points.imag, axis=1)).mean())

    @cached_property
    def chords(self) -> Points:
        """(2, s): from the first point of each strip to its second."""
        return self.points[:, self.ends[:, 1]] - self.points[:, self.ends[:, 0]]

    @cached_property
    def widths(self) -> Array:
        """(2, s)"""
        return np.abs(self.chords)

    @cached_property
    def tangents(self) -> Points:
        """(s,)"""
        return self.chords[0] / self.widths[0]

    @cached_property
    def curved(self) -> Flags:
        """(s,): the facets of a tube or an arch, as opposed to flats and rounded corners."""
        return np.isfinite(self.radius) & (self.radius > TIGHT_RADIUS * self.size)

    @cached_property
    def _meeting(self) -> tuple[Indices, Indices, Indices, Flags]:
        """For every two strips that share a point: both strips, the point, and whether they are in line."""
        first, second, side, _ = np.nonzero(self.ends[:, None, :, None] == self.ends[None, :, None, :])
        own = first < second
        first, second, point = first[own], second[own], self.ends[first[own], side[own]]
        in_line = np.abs((self.tangents[first] / self.tangents[second]).imag) < STRAIGHT
        return first, second, point, in_line

    def _joined(self, chosen: Flags) -> Indices:
        """(s,): for each strip, the lowest of those that the chosen meetings join it to."""
        first, second = (strips[chosen] for strips in self._meeting[:2])
        groups = np.arange(len(self.ends))
        while (groups[first] != groups[second]).any():
            np.minimum.at(groups, np.append(first, second), np.append(groups[second], groups[first]))
        return groups

    @cached_property
    def flats(self) -> Indices:
        """(s,): the number of the flat, such as a whole flange, that each strip is part of."""
        return self._joined(self._meeting[3])

    @cached_property
    def folds(self) -> Flags:
        """(v,): the points at which walls meet at an angle."""
        first, second, point, in_line = self._meeting
        return (
            np.bincount(
                point[~in_line & ~(self.curved[first] & self.curved[second])], minlength=self.points.shape[1]
            )
            > 0
        )

    @cached_property
    def panels(self) -> Indices:
        """(s,): the number of the part between two folds, or a fold and a free edge, that holds each
        strip."""
        return self._joined(~self.folds[self._meeting[2]])

    @cached_property
    def outstands(self) -> Flags:
        """(s,): whether the strip's panel has a free edge."""
        tips = (np.bincount(self.ends.ravel()) == 1)[self.ends].any(axis=1)
        return np.bincount(self.panels, tips)[self.panels] > 0

    @cached_property
    def panel_widths(self) -> Array:
        """(2, s): the width of each strip's panel."""
        return np.array([np.bincount(self.panels, widths)[self.panels] for widths in self.widths])

    @cached_property
    def webs(self) -> Flags:
        """(s,): the strips of the upright flats that span most of the depth."""
        upright = (np.abs(self.tangents.real) < STRAIGHT) & ~self.curved
        heights = np.bincount(self.flats, self.widths[0])[self.flats]
        return upright & (heights > 0.4 * np.ptp(self.points[0].imag))

    def orders(self, order: int) -> Indices:
        """(s,): the order of the elements across each strip."""
        share = self.widths.max(axis=0) / self.size
        orders = np.where(share < NARROW, 1, np.where(share < WIDE, 2, order))
        return np.where(self.curved, np.clip(order - 2, 1, 2), orders)

    def at(self, share: float) -> Points:
        """(v,): the points at this share of the member's length."""
        return self.points[0] + share * (self.points[1] - self.points[0])

    def nearest(
        self, targets: Points, share: float, among: Flags | None = None
    ) -> tuple[Indices, Array, Array]:
        """For each target: the nearest strip, the fraction across it, and the distance from its mid-line."""
        start, end = self.at(share)[self.ends.T]
        fraction = ((targets[:, None] - start) / (end - start)).real.clip(0, 1)
        distance = np.abs(targets[:, None] - start - fraction * (end - start))
        strip = (distance if among is None else np.where(among, distance, np.inf)).argmin(axis=1)
        own = np.arange(len(targets)), strip
        return strip, fraction[own], distance[own]

    def split(self, strip: int, fraction: float | Array) -> SectionStrips:
        """With one strip cut in two, at a fraction of its width that may differ between the ends."""
        i, j = self.ends[strip]
        new = self.points.shape[1]
        ends = np.vstack([self.ends, [new, j]])
        ends[strip, 1] = new
        source = np.append(np.arange(len(self.ends)), strip)

        def with_new_edge(at_edges: NDArray[Any]) -> NDArray[Any]:
            return np.column_stack([at_edges, at_edges[:, i] + fraction * (at_edges[:, j] - at_edges[:, i])])

        return SectionStrips(
            with_new_edge(self.points),
            with_new_edge(self.omega),
            ends,
            self.t[:, source],
            self.radius[source],
            self.factors[:, source],
        )

    def with_point(self, target: complex, share: float, slack: float) -> SectionStrips:
        """With an edge at the point of the walls that is nearest to `target`, unless one is within
        `slack`."""
        [strip], [fraction], _ = self.nearest(np.array([target]), share)
        clear = min(fraction, 1 - fraction) * self.widths[:, strip].min()
        return self.split(strip, fraction) if clear > slack else self

    def with_level(self, z: float, share: float) -> SectionStrips:
        """With an edge wherever a wall crosses the level z."""
        strips = self
        for strip, (low, high) in enumerate(self.at(share).imag[self.ends]):
            if (z - low) * (z - high) < 0 and min(abs(z - low), abs(z - high)) > 0.1 * SAME_POINT * self.size:
                strips = strips.split(strip, (z - low) / (high - low))
        return strips


def section_strips(
    placed: PlacedMember,
    points: Iterable[tuple[complex, float]] = (),
    levels: Iterable[tuple[float, float]] = (),
) -> SectionStrips:
    """The strips of a member, with an edge at the given points and levels, each at a share of its length."""
    sections = [placed.section_at(x) for x in (0.0, placed.length)]
    strips = _with_fillets(_walls_as_strips(placed, sections), sections)
    for z, share in levels:
        strips = strips.with_level(z, share)
    for point, share in points:
        strips = strips.with_point(point, share, SAME_POINT * strips.size)
    return _with_torsion_constant(_subdivided(strips), sections)


def _walls_as_strips(placed: PlacedMember, sections: list[Section]) -> SectionStrips:
    both = [_with_coarse_corners(section.walls) for section in sections if section.walls]
    first = both[0]
    centroids = placed.centroid([0.0, placed.length]) @ [1, 1j]
    points = np.array([walls.points @ [1, 1j] for walls in both]) + centroids[:, None]
    bend = np.zeros(len(first.t)) if first.turn is None else 2 * np.abs(np.sin(first.turn / 2))
    chords = np.abs(np.diff(points[0][first.ends])[:, 0])
    radius = np.divide(chords, bend, out=np.full(len(bend), np.inf), where=bend > 0)
    omega, t = (np.array([getattr(walls, name) for walls in both]) for name in ("omega", "t"))
    return SectionStrips(points, omega, first.ends, t, radius, np.ones((2, len(first.t), 3)))


def _with_coarse_corners(walls: Walls) -> Walls:
    """The facets of each rounded corner merged into a few, of up to 45°."""
    if walls.turn is None or not walls.turn.any():
        return walls
    size, degree = np.ptp(walls.points, axis=0).max(), np.bincount(walls.ends.ravel())
    ends, turn, kept = walls.ends.copy(), walls.turn.copy(), np.ones(len(walls.t), dtype=bool)
    chords = np.linalg.norm(np.diff(walls.points[ends], axis=1)[:, 0], axis=1)
    tight = chords < TIGHT_RADIUS * size * np.abs(turn)
    last = 0
    for wall in range(1, len(turn)):
        follows = ends[last, 1] == ends[wall, 0] and degree[ends[wall, 0]] == 2
        alike = tight[last] and tight[wall] and np.isclose(walls.turn[last], walls.turn[wall])
        if follows and alike and abs(turn[last] + turn[wall]) < math.radians(45.1):
            ends[last, 1], turn[last], kept[wall] = ends[wall, 1], turn[last] + turn[wall], False
        else:
            last = wall
    used, ends = np.unique(ends[kept], return_inverse=True)
    return Walls(walls.points[used], ends.reshape(-1, 2), walls.t[kept], walls.omega[used], turn[kept])


def _with_fillets(strips: SectionStrips, sections: list[Section]) -> SectionStrips:
    """A rolled web is far stiffer between its fillets. That part becomes a strip, which also takes the area
    that the mid-line misses."""
    r = np.array([one.dimensions.get("r", 0.0) for one in sections])
    if not r.any() or np.isfinite(strips.radius).any() or strips.webs.sum() != 1:
        return strips
    missing = np.array([one.A for one in sections]) - (strips.widths * strips.t).sum(axis=1)
    web, roots = int(strips.webs.argmax()), []
    tw, flange_t = strips.t[:, web], np.zeros((2, strips.points.shape[1]))
    for strip in np.flatnonzero(~strips.webs):
        flange_t[:, strips.ends[strip]] = strips.t[:, strip, None]
    for side in (1, 0):
        tf = flange_t[:, strips.ends[web, side]]
        fraction = np.minimum((tf / 2 + r) / strips.widths[:, web], 0.3)
        if tf.all():
            strips = strips.split(web, 1 - fraction if side else fraction)
            roots.append((len(strips.ends) - 1 if side else web, tf))
    factors = strips.factors.copy()
    root_area = sum(strips.widths[:, root] * tw for root, _ in roots)
    for root, tf in roots:
        factors[:, root, 0] = np.clip(1 + missing / root_area, 0.2, 4)
        factors[:, root, 1] = _fillet_stiffening(tw, tf, r)
    return replace(strips, factors=factors)


def _fillet_stiffening(tw: Array, tf: Array, r: Array) -> Array:
    """The bending stiffness of a web from the flange's mid-plane to the toe of its fillets, over the
    web's."""
    from_toe = (np.arange(20)[:, None] + 0.5) / 20
    thickness = tw + 2 * r * (1 - np.sqrt(1 - from_toe**2))
    flexibility = r * ((tw / thickness) ** 3).mean(axis=0) + tf / 2 * (tw / (tw + 2 * r)) ** 3
    return (tf / 2 + r) / flexibility


def _subdivided(strips: SectionStrips) -> SectionStrips:
    """At least two strips in every wide panel between folds, so that it can buckle, and more in a
    slender web, whose buckles under a load are shallow."""
    panels, size = strips.panel_widths.max(axis=0), strips.size
    slender = strips.webs & (panels > SLENDER_WEB * strips.t.min(axis=0))
    widest = np.where(
        strips.outstands | (panels < 0.2 * size), 0.55 * size, np.where(slender, 0.35, 0.6) * panels
    )
    counts = np.ceil(strips.widths.max(axis=0) / widest).astype(int)
    for strip in np.flatnonzero(counts > 1).tolist():
        for left, fewer in pairwise(range(counts[strip], 0, -1)):
            strips = strips.split(strip, fewer / left)
    return strips


def _with_torsion_constant(strips: SectionStrips, sections: list[Section]) -> SectionStrips:
    """The flanges' stiffness in twisting, scaled so that an open section has the It of beam theory.

    An It from the mid-line alone, Σ b·t³/3, first loses what the free edges do not carry.
    """
    if sections[0].closed:
        return strips
    scaled = ~strips.webs if (~strips.webs).any() else strips.webs
    own = strips.widths * strips.t**3 / 3
    wanted = np.array([one.It for one in sections]) - own[:, ~scaled].sum(axis=1)
    if not (
        (strips.factors != 1).any() or "It" in sections[0].overridden or sections[0].shape == "rectangle"
    ):
        free_edges = (np.bincount(strips.ends.ravel()) == 1)[strips.ends].sum(axis=1)
        wanted -= FREE_EDGE / 3 * (strips.t**4) @ free_edges
    factors = strips.factors.copy()
    factors[:, scaled, 2] = np.clip(wanted / own[:, scaled].sum(axis=1), 0.2, 5)[:, None]
    return replace(strips, factors=factors)
