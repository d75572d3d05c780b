"""Members joined end to end into the beams and columns that an engineer sees in a frame."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from warpbeam.fem.geometry.locations import End, Layout
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.sections.common.arrays import Array

IN_LINE = np.cos(np.radians(15))
"""Two directions are in line if the cosine between them is above this. So is a column with the vertical."""


@dataclass(frozen=True, eq=False)
class MemberRun:
    """A column, or a beam that keeps its direction in plan, as a pair of rafters does over a ridge."""

    members: tuple[End, ...]
    """In order, each with the end at which the run enters it."""
    is_column: bool

    @cached_property
    def starts(self) -> Array:
        """The distance along the run of each of its nodes."""
        return np.cumsum([0.0, *(placed.length for placed, _ in self.members)])

    @cached_property
    def nodes(self) -> list[str]:
        first, end = self.members[0]
        return [first.member.nodes[end], *(placed.member.nodes[1 - end] for placed, end in self.members)]

    def distance(self, index: int, x: float) -> float:
        """Along the run, of the point x of its member number `index`."""
        placed, end = self.members[index]
        return float(self.starts[index] + (placed.length - x if end else x))


def member_runs(layout: Layout, up: Array) -> list[MemberRun]:
    """The runs of all members but the tension-only ones. A ring of members is cut at one of its nodes."""
    following: dict[End, End] = {}
    for ends in layout.meeting.values():
        for first, second in _pairs([end for end in ends if not end[0].member.tension_only], up):
            following[first], following[second] = second, first
    every = [placed for placed in layout.placed_members.values() if not placed.member.tension_only]
    open_ends = [(placed, end) for placed in every for end in (0, 1) if (placed, end) not in following]
    runs, seen = [], set[PlacedMember]()
    for start in (*open_ends, *((placed, 0) for placed in every)):
        members, entry = [], start
        while entry[0] not in seen:
            members.append(entry)
            seen.add(entry[0])
            entry = following.get((entry[0], 1 - entry[1]), entry)
        if members:
            runs.append(MemberRun(tuple(members), _is_column(start[0], up)))
    return runs


def _is_column(placed: PlacedMember, up: Array) -> bool:
    return all(abs(placed.tangent(end) @ up) > IN_LINE for end in (0, 1))


def _pairs(ends: list[End], up: Array) -> list[tuple[End, End]]:
    """The members at a node that continue each other, the straightest first.

    Beams may also meet at a ridge or a valley, unless a straight beam passes there the same way: so the
    diagonals of a truss stay apart.
    """
    away = [placed.tangent(end) * (1 - 2 * end) for placed, end in ends]
    level = [one - (one @ up) * up for one in away]
    plan = [one / (np.linalg.norm(one) or 1.0) for one in level]
    upright = [_is_column(placed, up) for placed, _ in ends]
    pairs: list[tuple[int, int]] = []
    for i, j in sorted(combinations(range(len(ends)), 2), key=lambda ij: away[ij[0]] @ away[ij[1]]):
        if upright[i] != upright[j] or any(i in pair or j in pair for pair in pairs):
            continue
        passed = any(not upright[k] and abs(plan[k] @ plan[i]) > IN_LINE for k, _ in pairs)
        kinked = not (upright[i] or passed) and plan[i] @ plan[j] < -IN_LINE
        if kinked or away[i] @ away[j] < -IN_LINE:
            pairs.append((i, j))
    return [(ends[i], ends[j]) for i, j in pairs]
