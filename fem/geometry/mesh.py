"""Where the members are cut into elements."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from warpbeam.fem.geometry.locations import SAME_X
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.size_limits import MAX_ELEMENTS
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError

# Warping that dies out within this share of the member's length is ignored, as if Iw were zero.
NEGLIGIBLE_WARPING = 1e-7
# An element this much stiffer than its neighbours would cost them five digits, so it gets relative DOFs.
SHORT_CONTRAST = 1e5
# Relative DOFs fill the matrix, so their number is limited: over whole stiff members, and in one row.
MOST_SHORT, LONGEST_SHORT_RUN = 300, 100
# A number of elements this close to a whole number is that number, and is not rounded up.
WHOLE = 1e-6
# In radians: no element of an arc turns by more, so that stretching does not stiffen its bending.
MOST_TURN = 0.08


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements, member by member and each in order of x."""

    member: Indices
    start: Array
    length: Array

    def __len__(self) -> int:
        return len(self.member)

    @cached_property
    def first(self) -> Indices:
        """(members + 1,): each member's first element."""
        return np.searchsorted(self.member, np.arange(self.member[-1] + 2))

    def own(self, member: int) -> slice:
        """The elements of one member."""
        return slice(int(self.first[member]), int(self.first[member + 1]))

    def by_member(self, operation: np.ufunc, values: Array) -> Array:
        """(..., members): the sum, or the like, of values (..., e, n) over each member."""
        *lead, count, each = values.shape
        return np.asarray(operation.reduceat(values.reshape(*lead, count * each), each * self.first[:-1], -1))

    def split(self, parts: Indices) -> Mesh:
        """Each element cut into its number of equal parts."""
        parent, rank = spread(parts)
        length = (self.length / parts)[parent]
        return Mesh(self.member[parent], self.start[parent] + rank * length, length)

    def cut_at(self, member: Indices, x: Array) -> Indices:
        """The element that starts at each x, which must be a cut; one past the last at the member's end."""
        last = self.first[1:] - 1
        span = self.start[last] + self.length[last]
        middles = self.member + (self.start + self.length / 2) / span[self.member]
        return np.searchsorted(middles, member + x / span[member])


def spread(counts: Indices) -> tuple[Indices, Indices]:
    """For items that have `counts` children each: every child's item, and its rank there."""
    parent = np.repeat(np.arange(len(counts)), counts)
    return parent, np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent]


def warping_length(placed: PlacedMember) -> float:
    """√(E·Iw/G·It), within which a disturbance of warping dies out. Zero where it is too short to count."""
    section, material = placed.member.section, placed.member.material
    if not section.It:
        return math.inf
    decay = math.sqrt(material.E * section.Iw / (material.G * section.It))
    return decay if decay > NEGLIGIBLE_WARPING * placed.length else 0.0


def distinct(placed: PlacedMember, positions: Collection[float]) -> list[float]:
    """The ends of the member, and the positions between them, in order and without repeats."""
    gap, points = SAME_X * placed.length, [0.0]
    for x in sorted(positions):
        if points[-1] + gap < x < placed.length - gap:
            points.append(x)
    return [*points, placed.length]


def first_mesh(
    placed_members: list[PlacedMember], keys: Sequence[list[float]], warping_held: Sequence[Sequence[bool]]
) -> Mesh:
    """The starting mesh, with a node at each member's `keys`, and graded at the ends in `warping_held`."""
    segments = sum(len(points) - 1 for points in keys)
    # A small model starts fine enough to need no second pass; a large one is refined only where it buckles.
    per_span = 12 if segments <= 8 else 4 if segments <= 60 else 2
    spans = [max(b - a for a, b in pairwise(points)) for points in keys]
    longest = max(spans)
    asked = sum(placed.member.elements or 0 for placed in placed_members) + segments
    if asked > MAX_ELEMENTS + len(placed_members):
        raise InputError(
            f"the model needs {asked:,} elements, and the limit is {MAX_ELEMENTS:,}",
            "leave out `elements`, so that the solver meshes, or split the model",
            code="too-large",
        )
    cuts = []
    for placed, points, span, ends in zip(placed_members, keys, spans, warping_held, strict=True):
        if placed.member.elements:
            cuts.append(_even(points, placed.length / placed.member.elements))
        else:
            size = max(span, longest / 8) / per_span
            if placed.is_curved:
                size = min(size, MOST_TURN / float(np.linalg.norm(placed.curvature)))
            cuts.append(_graded(points, size, longest / 50, warping_length(placed), ends))
    member = np.repeat(np.arange(len(placed_members)), [len(x) - 1 for x in cuts])
    start = np.array([x for own in cuts for x in own[:-1]])
    return Mesh(member, start, np.array([x for own in cuts for x in own[1:]]) - start)


def _even(points: list[float], size: float) -> list[float]:
    """The nodes of elements of about `size`, evenly spaced between each two points."""
    cuts = []
    for a, b in pairwise(points):
        count = max(1, round((b - a) / size))
        cuts += [a + (b - a) * i / count for i in range(count)]
    return [*cuts, points[-1]]


def _graded(
    points: list[float], size: float, stub: float, decay: float, warping_held: Sequence[bool]
) -> list[float]:
    """The nodes of elements of about `size`, which shrink to `decay` where warping may be disturbed.

    A segment gets at least two elements, unless it is shorter than `stub`.
    """
    cuts = []
    for a, b in pairwise(points):
        count = max(math.ceil((b - a) / size - WHOLE), 2 if b - a > stub else 1)
        step = (b - a) / count
        cuts += [a + step * i for i in range(count)]
        reach = decay
        while 0 < reach < 0.4 * step:
            cuts += [a + reach] if a > 0 or warping_held[0] else []
            cuts += [b - reach] if b < points[-1] or warping_held[1] else []
            reach *= 3
    return [*sorted(cuts), points[-1]]


def short_elements(mesh: Mesh, bending: Array) -> Indices:
    """The elements that are so much stiffer than the others that they need relative DOFs.

    `bending` (members,) is the least E·I. A row of short elements couples all its DOFs, so a long row is left
    as it is, and the check of round-off covers it.
    """
    stiffness = bending[mesh.member] / mesh.length**3
    if stiffness.max() < SHORT_CONTRAST * stiffness.min():
        return np.zeros(0, dtype=np.intp)
    softest = np.minimum.reduceat(stiffness, mesh.first[:-1])
    typical = np.sort(softest)[(len(softest) - 1) // 2]
    short = stiffness > SHORT_CONTRAST * np.minimum(softest, typical)[mesh.member]
    if np.count_nonzero(short) > MOST_SHORT:
        short = stiffness > SHORT_CONTRAST * softest[mesh.member]
    run = np.cumsum(~short) + mesh.member
    return np.flatnonzero(short & (np.bincount(run, short)[run] <= LONGEST_SHORT_RUN))
