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
from warpbeam.fem.geometry.locations import GLOBAL, Layout, Location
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
"""A deflection below this share of the largest is not listed."""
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
    # A span that only moves with its ends has no ratio worth reading. In a column, that is its sway.
    listed = [
        replace(one, relative=0.0) if one.basis and (one.relative or 0.0) <= floor else one
        for one in found
        if one.total > floor and not (one.axis and one.basis == "span" and (one.relative or 0.0) <= floor)
    ]
    return sorted(listed, key=lambda one: (-float(f"{one.share:.6g}"), -float(f"{one.total:.6g}")))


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
                yield self._measured(run, way, start, end, "span", datums)
            else:
                basis: Basis | None = "cantilever" if self._is_free(run, loose) else None
                yield self._measured(run, way, start, end, basis, datums)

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
        parts = list(_parts(run, start, end))
        moves = np.vstack([self._moves(placed, x) for placed, x in parts])
        vectors = np.vstack([np.broadcast_to(self._vector(way, *part), (SAMPLES, 3)) for part in parts])
        if self._is_stub(run, [placed for placed, _ in parts], end - start):
            basis = None
        # A sway is that of the ends. What lies between them is the column's lateral deflection.
        points = [0, -1] if basis == "height" else slice(None)

        def largest(moved: Array) -> float:
            return float(np.abs((moved * vectors).sum(axis=1)[points]).max())

        direction: Direction = "vertical" if way == "vertical" else "sway" if basis == "height" else "lateral"
        names = tuple(placed.name for placed, _ in parts)
        found = Deflection(direction, names, largest(moves), axis=way * run.is_column)
        if not basis:
            return found
        steps = np.vstack([np.diff(line := placed.line(x), axis=0, prepend=line[:1]) for placed, x in parts])
        rise = steps @ self.up
        level = np.linalg.norm(steps - np.outer(rise, self.up), axis=1)
        along = np.cumsum(np.abs(rise) if run.is_column else level)
        share = along / along[-1] if basis == "span" else np.full_like(along, datums[0] != start)
        relative = largest(moves - moves[0] - np.outer(share, moves[-1] - moves[0]))
        ends = tuple(_datum(run, at) for at in datums)
        return replace(found, relative=relative, basis=basis, length=float(along[-1]), datums=ends)

    def _moves(self, placed: PlacedMember, x: Array) -> Array:
        """(n, 3): the displacements in global axes."""
        return np.einsum("ni,nij->nj", self.displacements.at(placed.name, x)[:, :3], placed.axes_at(x))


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


def _parts(run: MemberRun, start: float, end: float) -> Iterator[tuple[PlacedMember, Array]]:
    """Each member between two distances along the run, with values of its x in the order of the run."""
    for (placed, backward), first in zip(run.members, run.starts, strict=False):
        low, high = max(start - first, 0.0), min(end - first, placed.length)
        if high - low > 1e-9 * placed.length:
            x = np.linspace(low, high, SAMPLES)
            yield placed, placed.length - x if backward else x


def _datum(run: MemberRun, at: float) -> Datum:
    nearest = int(np.abs(run.starts - at).argmin())
    if abs(run.starts[nearest] - at) <= 1e-9 * run.starts[-1]:
        return Datum(run.nodes[nearest])
    index = int(np.searchsorted(run.starts, at)) - 1
    (placed, backward), x = run.members[index], at - float(run.starts[index])
    return Datum(None, placed.name, placed.length - x if backward else x)
