"""Vertical and lateral deflections and sways, each with the span, cantilever or height that it belongs to.

docs/statics.md says how those are found. Where there is none that can be trusted, there is no ratio.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from warpbeam.fem.fields import Field
from warpbeam.fem.geometry.locations import GLOBAL, SAME_X, Layout, Location
from warpbeam.fem.geometry.placed_members import PlacedMember, plane_axes
from warpbeam.fem.model import DOF_NAMES, PRESETS, Support
from warpbeam.fem.recovery.member_runs import MemberRun, member_runs
from warpbeam.sections.common.arrays import Array

Direction = Literal["vertical", "lateral", "sway"]
Way = str
"""Either "vertical" or "lateral" for a beam, and for a column a global axis: X, Y or Z."""
Basis = Literal["span", "cantilever", "height"]

HOLDS = 0.3
"""A support holds a direction if its cosine with the directions that are fixed is above this."""
SAME_POINT = 1e-3
"""Supports that are closer than this share of a run are one."""
NEGLIGIBLE = 0.01
"""A deflection below this share of the largest is not listed, unless its ratio is worse than ALWAYS."""
ALWAYS = 1 / 5000
"""Stricter than any limit of a code, so that a thin rod which sags far hides no beam that matters."""
PROPPED = 0.5
"""A joint in a span that moves less than this share of the span on each side of it is a support."""
STUB = 6.0
"""A length of fewer radii of gyration, which is about 2.5 depths, is part of a joint and has no ratio."""
SAMPLES = 101
"""Along a member between two supports. They miss the peak of a half sine wave by 0.01 % at most."""


class Datum(NamedTuple):
    """A point that a deflection is measured from: a node, or else x on a member."""

    node: str | None
    member: str = ""
    x: float = 0.0


@dataclass(frozen=True)
class Deflection:
    direction: Direction
    members: tuple[str, ...]
    total: float
    """The size of the largest displacement that way, from the unloaded position."""
    relative: float | None = None
    """From the line between the two `datums`, or from the one. None if there is no `basis`."""
    basis: Basis | None = None
    length: float = 0.0
    """Level for a beam, upright for a column."""
    datums: tuple[Datum, ...] = ()
    axis: str = ""
    """For a column: the global axis along which it moves."""

    @property
    def share(self) -> float:
        """`relative` over `length`, or zero."""
        return self.relative / self.length if self.relative else 0.0


def deflections(layout: Layout, displacements: Field) -> list[Deflection]:
    """Those with a ratio, the worst first, and then the others by falling size."""
    found = list(_Finder(layout, displacements).all())
    floor = NEGLIGIBLE * max((one.total for one in found), default=0.0)
    listed = []
    for one in found:
        if (one.relative or 0.0) > floor or one.share > ALWAYS:
            listed.append(one)
        elif one.total > floor and not (one.axis and one.basis == "span"):  # That would repeat its sway.
            listed.append(replace(one, relative=0.0) if one.basis else one)  # It only moves with its ends.
    return sorted(listed, key=lambda one: (-float(f"{one.share:.6g}"), -float(f"{one.total:.6g}")))


class _Curve(NamedTuple):
    """The displacements at n points of a stretch of a run."""

    members: list[PlacedMember]
    at: Array
    """(n,): the distance along the run."""
    along: Array
    """(n,): from the first point, level in a beam and upright in a column."""
    moves: Array
    """(n, 3): in global axes."""
    vectors: Array
    """(n, 3): the direction that is measured."""

    def total(self) -> Array:
        return (self.moves * self.vectors).sum(axis=1)

    def beside(self, shares: Array) -> Array:
        """(n,): from a datum that moves with the first point where `shares` is 0, and the last where 1."""
        first, last = self.moves[[0, -1]]
        return ((self.moves - first - np.outer(shares, last - first)) * self.vectors).sum(axis=1)


class _Finder:
    def __init__(self, layout: Layout, displacements: Field) -> None:
        self.layout, self.displacements = layout, displacements
        self.up = plane_axes(layout.structure.plane or "XZ")[2]
        self.runs = member_runs(layout, self.up)
        self.supports: dict[str, list[tuple[Support, Location, float]]] = defaultdict(list)
        """By member: each support that carries load, and an x at which it acts, starts or ends."""
        for support in layout.structure.supports:
            if support.buckling_only or support.of_stiffener:
                continue
            location = layout.resolve(support.place)
            for x in dict.fromkeys(location.x):
                own = location.placed
                node = own.member.nodes[x > 0] if x in (0, own.length) else None
                for placed, end in layout.meeting[node] if node else [(own, x / own.length)]:
                    self.supports[placed.name].append((support, location, end * placed.length))

    def all(self) -> Iterator[Deflection]:
        columns = {run for run in self.runs if run.is_column and self._supported(run, "vertical")}
        on_columns = {node for run in columns for node in run.nodes}
        carried = self._carried(on_columns)
        for run in self.runs:
            if not run.is_column:
                yield from self._beam(run, "vertical", carried[run])
                yield from self._beam(run, "lateral", carried[run])
                continue
            for axis in (name for name, up in zip("XYZ", self.up, strict=True) if not up):
                if run in columns:
                    yield from self._column(run, axis)
                else:
                    yield self._measured(run, axis, 0.0, run.starts[-1])

    def _carried(self, on_columns: set[str]) -> dict[MemberRun, list[float]]:
        """Where each beam rests on a column or, failing two of those or of supports, on a beam that does."""
        beams = [run for run in self.runs if not run.is_column]
        carrying, carried = set(on_columns), dict[MemberRun, list[float]]()
        while beams:
            waiting, spanned = [], set[str]()
            for run in beams:
                nodes = list(zip(run.nodes, run.starts.tolist(), strict=True))
                carried[run] = [at for node, at in nodes if node in carrying]
                held = _distinct([*carried[run], *self._supported(run, "vertical")], run)
                if len(held) < 2:
                    waiting.append(run)
                    continue
                spanned |= {node for node, at in nodes if held[0] <= at <= held[-1]}
            if len(waiting) == len(beams):
                break
            beams, carrying = waiting, carrying | spanned
        return carried

    def _supported(self, run: MemberRun, way: Way, springs: bool = False) -> list[float]:
        """Where along the run a support is rigid that way, or with `springs` is a spring at a point."""
        found = []
        for index, (placed, _) in enumerate(run.members):
            for support, location, x in self.supports.get(placed.name, ()):
                axes = _elastic(support, location) if springs else _fixed(support, location, x)[0]
                if np.linalg.norm(axes @ self._vector(way, placed, x)) > HOLDS:
                    found.append(run.distance(index, x))
        return found

    def _vector(self, way: Way, placed: PlacedMember, x: Array | float) -> Array:
        """(..., 3) or (3,): the unit vector that way. Lateral is level, and at right angles to a beam."""
        if way != "lateral":
            return self.up if way == "vertical" else GLOBAL["XYZ".index(way)]
        across = np.cross(self.up, placed.axes_at(x)[..., 0, :] if placed.is_curved else placed.axes[0])
        return across / np.maximum(np.linalg.norm(across, axis=-1, keepdims=True), 1e-12)

    def _is_free(self, run: MemberRun, at: float) -> bool:
        """Whether an end of the run meets no other member, and no support that keeps it from bending."""
        last = at > 0
        placed, end = run.members[-1 if last else 0]
        end = 1 - end if last else end
        for support, location, x in self.supports.get(placed.name, ()):
            turns = _fixed(support, location, x)[1]
            if x == end * placed.length and np.linalg.norm(np.cross(turns, placed.tangent(end))) > HOLDS:
                return False
        return len(self.layout.meeting[placed.member.nodes[end]]) == 1

    def _beam(self, run: MemberRun, way: Way, carried: list[float]) -> Iterator[Deflection]:
        held = _distinct([*carried, *self._supported(run, way)], run)
        springs = [at for at in self._supported(run, way, springs=True) if at not in held]
        for start, end in pairwise(_distinct([*held, 0.0, run.starts[-1]], run)):
            datums, loose = [at for at in (start, end) if at in held], end if start in held else start
            if any(start <= at <= end for at in springs) or not datums:
                yield self._measured(run, way, start, end)
            elif len(datums) == 2:
                for ends in pairwise([start, *self._props(run, way, start, end), end]):
                    yield self._measured(run, way, *ends, "span", ends)
            else:
                basis: Basis | None = "cantilever" if self._is_free(run, loose) else None
                yield self._measured(run, way, start, end, basis, datums)

    def _props(self, run: MemberRun, way: Way, start: float, end: float) -> list[float]:
        """The joints at which a strut, a hanger or a stiff girder is seen to hold a span."""
        inner = zip(run.nodes, run.starts.tolist(), strict=True)
        margin = SAME_POINT * run.starts[-1]
        joints = [
            at
            for node, at in inner
            if start + margin < at < end - margin and len(self.layout.meeting[node]) > 2
        ]
        if not joints:
            return []
        curve = self._curve(run, way, start, end)
        sizes = np.abs(curve.beside(curve.along / curve.along[-1]))
        left, right = np.maximum.accumulate(sizes), np.maximum.accumulate(sizes[::-1])[::-1]
        points = (int(np.abs(curve.at - at).argmin()) for at in joints)
        return [
            at for at, i in zip(joints, points, strict=True) if sizes[i] < PROPPED * min(left[i], right[i])
        ]

    def _column(self, run: MemberRun, axis: Way) -> Iterator[Deflection]:
        """The sway of each storey and of the whole height, and the bow between two levels that are held."""
        own, along = {placed for placed, _ in run.members}, "XYZ".index(axis)
        floors = [
            at
            for node, at in zip(run.nodes, run.starts.tolist(), strict=True)
            for placed, end in self.layout.meeting[node]
            if placed not in own
            and not placed.member.tension_only
            and abs(placed.tangent(end)[along]) > HOLDS
        ]
        held = _distinct([*floors, *self._supported(run, axis)], run)
        levels = _distinct([*held, 0.0, run.starts[-1]], run)
        rises = run.members[0][0].tangent(0) @ self.up * (1 - 2 * run.members[0][1]) > 0
        for start, end in [*pairwise(levels), *[(levels[0], levels[-1])] * (len(levels) > 2)]:
            yield self._measured(run, axis, start, end, "height", [start if rises else end])
        for start, end in pairwise(held):
            yield self._measured(run, axis, start, end, "span", [start, end])

    def _is_stub(self, run: MemberRun, members: list[PlacedMember], length: float) -> bool:
        """Whether the length is short beside its own section or, in a column, beside a beam that meets it."""
        if run.is_column:
            members = [
                one for own in members for node in own.member.nodes for one, _ in self.layout.meeting[node]
            ]
        sections = (one.member.section for one in members)
        return length < STUB * max(max(one.Iy, one.Iz) / one.A for one in sections) ** 0.5

    def _measured(
        self,
        run: MemberRun,
        way: Way,
        start: float,
        end: float,
        basis: Basis | None = None,
        datums: Sequence[float] = (),
    ) -> Deflection:
        """The deflection of the run between two distances along it."""
        curve = self._curve(run, way, start, end)
        basis = None if self._is_stub(run, curve.members, end - start) else basis
        # A sway is that of the ends. What lies between them is the column's lateral deflection.
        points = [0, -1] if basis == "height" else slice(None)
        direction: Direction = "vertical" if way == "vertical" else "sway" if basis == "height" else "lateral"
        names, total = tuple(one.name for one in curve.members), float(np.abs(curve.total()[points]).max())
        if not basis:
            return Deflection(direction, names, total, axis=way * run.is_column)
        length = float(curve.along[-1])
        shares = curve.along / length if basis == "span" else np.full_like(curve.along, datums[0] != start)
        relative, ends = float(np.abs(curve.beside(shares)[points]).max()), (_datum(run, at) for at in datums)
        return Deflection(direction, names, total, relative, basis, length, tuple(ends), way * run.is_column)

    def _curve(self, run: MemberRun, way: Way, start: float, end: float) -> _Curve:
        members, at, steps, moves, vectors = [], [], [], [], []
        for (placed, backward), first in zip(run.members, run.starts, strict=False):
            low, high = max(start - first, 0.0), min(end - first, placed.length)
            if high - low > SAME_X * placed.length:
                entered = np.linspace(low, high, SAMPLES)
                x = placed.length - entered if backward else entered
                local, line = self.displacements.at(placed.name, x)[:, :3], placed.line(x)
                members.append(placed)
                at.append(first + entered)
                steps.append(np.diff(line, axis=0, prepend=line[:1]))
                moves.append(np.einsum("ni,nij->nj", local, placed.axes_at(x)))
                vectors.append(np.broadcast_to(self._vector(way, placed, x), (SAMPLES, 3)))
        rise = (step := np.vstack(steps)) @ self.up
        along = np.abs(rise) if run.is_column else np.linalg.norm(step - np.outer(rise, self.up), axis=1)
        return _Curve(members, np.concatenate(at), np.cumsum(along), np.vstack(moves), np.vstack(vectors))


def _fixed(support: Support, location: Location, x: float) -> tuple[Array, Array]:
    """The global directions (n, 3) of the translations, and of the rotations, that a support fixes."""
    fixed: tuple[list[Array], list[Array]] = ([], [])
    at = x if location.is_line else location.x[0]
    for word in support.fix:
        axes = location.placed.axes_at(at) if word == "fork" else location.axes_at(at)
        for dof in map(DOF_NAMES.index, PRESETS.get(word, (word,))):
            if dof < 6:
                fixed[dof // 3].append(axes[dof % 3])
    return np.reshape(fixed[0], (-1, 3)), np.reshape(fixed[1], (-1, 3))


def _elastic(support: Support, location: Location) -> Array:
    """The global directions (n, 3) of a support's springs at a point."""
    return location.axes[[bool(support.springs.get(dof)) and not location.is_line for dof in DOF_NAMES[:3]]]


def _distinct(distances: list[float], run: MemberRun) -> list[float]:
    """In rising order. Of those that are all but one point, the first in the list stays."""
    kept: list[float] = []
    for at in distances:
        if all(abs(at - other) > SAME_POINT * run.starts[-1] for other in kept):
            kept.append(float(at))
    return sorted(kept)


def _datum(run: MemberRun, at: float) -> Datum:
    nearest = int(np.abs(run.starts - at).argmin())
    if abs(run.starts[nearest] - at) <= SAME_X * run.starts[-1]:
        return Datum(run.nodes[nearest])
    index = int(np.searchsorted(run.starts, at)) - 1
    (placed, backward), x = run.members[index], at - float(run.starts[index])
    return Datum(None, placed.name, placed.length - x if backward else x)
