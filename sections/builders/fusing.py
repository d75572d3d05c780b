"""One mid-line for the walls of parts that lie against each other.

Straight walls that lie face to face, or continue each other, form a plate. Its mid-line runs through their
common centroid, and its thickness at each point is the sum of theirs. Other walls are lengthened to meet it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from warpbeam.sections.builders.arcs import compact
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import point_text
from warpbeam.sections.midline import Midline, Places, cross
from warpbeam.sections.properties import principal
from warpbeam.sections.section import Section
from warpbeam.sections.solid import with_solid_constants
from warpbeam.sections.vlasov import Analysis, assemble

# Walls stand for a real outline if they have its area and its principal second moments within this fraction.
# Fillets and junctions make up to 10 % in a rolled section.
FAITHFUL = 0.15
# A cell that is gained or lost changes It by far more than this factor, and root fillets by less.
TORSION_FACTOR = 2.5

Line = tuple[complex, complex]
"""A point, and the unit vector along the line."""


class JoinedWall(NamedTuple):
    """A wall of the joined mid-line."""

    start: int
    end: int
    t: float
    turn: float = 0.0


def groups(count: int, links: Iterable[Sequence[int]]) -> Indices:
    """(count,): the number of each item's group, where linked items share one. Item 0 is in group 0."""
    group = np.arange(count)
    for a, b in links:
        group[group == max(group[a], group[b])] = min(group[a], group[b])
    return np.unique(group, return_inverse=True)[1]


def meeting_point(near: complex, lines: Sequence[Line]) -> complex:
    """The point closest to all the lines. Along lines that are nearly parallel, it stays beside `near`."""
    if not lines:
        return near
    through, direction = np.array(lines).T
    normals = np.column_stack([-direction.imag, direction.real])
    return near + complex(*np.linalg.lstsq(normals, cross(direction, through - near), rcond=0.1)[0])


def with_walls(solid: Section, line: Midline) -> Section | None:
    """The solid section with these walls, or None if they are not one piece that stands for it."""
    if groups(len(line.places), line.ends.tolist()).any() or not np.abs(line.chord).all():
        return None
    origin = complex(*solid.centroid)
    line = Midline(line.places - origin, line.ends, line.t, line.turn)
    analysis = Analysis(line)
    thin = assemble(
        line, analysis.area(), analysis.torsion(), analysis.warping(), line.levels(), solid.name, {}, origin
    )
    errors = np.divide([thin.A, *principal(thin)[:2]], [solid.A, *principal(solid)[:2]]) - 1
    if np.abs(errors).max() > FAITHFUL or not 1 / TORSION_FACTOR < thin.It / solid.It < TORSION_FACTOR:
        return None
    return with_solid_constants(thin, solid)


def fused(lines: Sequence[Midline], faces: Array, tolerance: float) -> Midline | None:
    """The mid-line of the parts together, or None if all its walls vanish.

    `faces` (w,) is how far each wall's faces are from its mid-line, and they touch within `tolerance`.
    """
    counts = [len(each.places) for each in lines]
    firsts = np.cumsum(counts) - counts
    line = Midline(
        np.concatenate([each.places for each in lines]),
        np.concatenate([each.ends + first for each, first in zip(lines, firsts, strict=True)]),
        np.concatenate([each.t for each in lines]),
        np.concatenate([each.turn for each in lines]),
    )
    part = np.repeat(np.arange(len(lines)), counts)
    outer = replace(line, t=2 * faces)
    plate, abutting = _plates(outer, part, tolerance), _abutting(outer, part, tolerance)

    stretches: list[JoinedWall] = []
    same: list[tuple[int, int]] = []
    on_lines: list[tuple[int, Line]] = []
    for walls in (np.flatnonzero(plate == number) for number in range(plate.max() + 1)):
        if turn := float(line.turn[walls[0]]):
            start, end = line.ends[walls[0]]
            stretches.append(JoinedWall(start, end, line.t[walls[0]], turn))
            continue
        axis = _axis(line, walls)
        stations = _stations(
            outer, walls, [tip for tip, wall in abutting if wall in walls], axis, part, tolerance
        )
        for start, end, layers in _layers(outer, walls, stations, axis, tolerance):
            stretches.append(JoinedWall(start, end, float(line.t[layers].sum())))
        same += [(points[0], point) for points in stations for point in points[1:]]
        on_lines += [(points[0], axis) for points in stations]
    return _assembled(line, stretches, groups(len(part), same), on_lines, tolerance)


def _local(line: Midline, points: Places) -> Places:
    """(w, ...): points from the start of each wall, along it and across it."""
    return np.moveaxis((points[..., None] - line.start) * np.abs(line.chord) / line.chord, -1, 0)


def _plates(line: Midline, part: Indices, tolerance: float) -> Indices:
    """(w,): the number of each wall's plate. An arc is alone in its own."""
    ends = _local(line, line.places[line.ends])
    straight, owner = line.turn == 0, part[line.ends[:, 0]]
    parallel = (np.abs(ends.imag[..., 0] - ends.imag[..., 1]) <= tolerance) & straight & straight[:, None]
    overlap = np.minimum(ends.real.max(axis=2), line.length[:, None]) - np.maximum(ends.real.min(axis=2), 0)
    clear = np.abs(ends.imag.mean(axis=2)) - (line.t + line.t[:, None]) / 2
    others = owner != owner[:, None]
    face_to_face = others & (overlap > tolerance) & (np.abs(clear) <= tolerance)
    share_a_point = (line.ends[:, None, :, None] == line.ends[None, :, None, :]).any(axis=(2, 3))
    end_to_end = (others | share_a_point) & (np.abs(overlap) <= tolerance) & (clear < -tolerance)
    return groups(len(line.t), np.argwhere(parallel & parallel.T & (face_to_face | end_to_end)).tolist())


def _abutting(line: Midline, part: Indices, tolerance: float) -> list[tuple[int, int]]:
    """Each free edge that stands on the flat face of another part's wall, with that wall."""
    points, leaving = line.ends.ravel(), line.leaving()
    reach = np.zeros(len(part))  # At a corner, a face runs on past the end of the mid-line.
    np.maximum.at(reach, points, np.repeat(line.t, 2) / 2)
    free = np.bincount(points) == 1
    reach[free] = 0
    found = []
    for side in np.flatnonzero(free[points]):
        tip, half = points[side], line.t[side // 2] / 2
        local = _local(line, line.places[tip : tip + 1])[:, 0]
        beyond = np.maximum(
            -local.real - reach[line.ends[:, 0]], local.real - line.length - reach[line.ends[:, 1]]
        )
        square = np.abs(cross(line.chord / np.abs(line.chord), leaving[side])) > 0.9
        on = square & (np.abs(local.imag) <= line.t / 2 + tolerance) & (beyond < half - tolerance)
        on &= (part[line.ends[:, 0]] != part[tip]) & (line.turn == 0)
        if on.any():
            found.append((int(tip), int(np.argmin(np.where(on, beyond, np.inf)))))
    return found


def _axis(line: Midline, walls: Indices) -> Line:
    """The mid-line of a plate."""
    area, chord = (line.length * line.t)[walls], line.chord[walls]
    longest = complex(chord[np.abs(chord).argmax()])
    return complex(area @ (line.start[walls] + chord / 2) / area.sum()), longest / abs(longest)


def _stations(
    line: Midline, walls: Indices, guests: list[int], axis: Line, part: Indices, tolerance: float
) -> list[list[int]]:
    """The points of a plate, in order along it. Points of different parts within a thickness are one."""
    thickness = np.zeros(len(part))
    np.maximum.at(thickness, line.ends, line.t[:, None])
    along = (line.places / axis[1]).real
    stations: list[list[int]] = []
    for point in sorted({*line.ends[walls].ravel().tolist(), *guests}, key=lambda one: along[one]):
        last = stations[-1] if stations else []
        near = last and along[point] - along[last[0]] <= thickness[[point, last[0]]].mean() + tolerance
        if near and part[point] not in part[last]:
            last.append(point)
        else:
            stations.append([point])
    return stations


def _layers(
    line: Midline, walls: Indices, stations: list[list[int]], axis: Line, tolerance: float
) -> Iterator[tuple[int, int, Indices]]:
    """From each station of a plate to the next: a point of each, and the walls that lie there."""
    rank = {point: k for k, points in enumerate(stations) for point in points}
    first, last = np.sort([[rank[i], rank[j]] for i, j in line.ends[walls].tolist()]).T
    level, t = cross(axis[1], line.start[walls]), line.t[walls]
    for k, (start, end) in enumerate(pairwise(stations)):
        if not (layers := (first <= k) & (k < last)).any():
            continue
        depth = (level + t / 2)[layers].max() - (level - t / 2)[layers].min()
        if depth > t[layers].sum() + tolerance * layers.sum():
            where = line.places[[start[0], end[0]]].mean()
            raise InputError(
                f"two walls near {point_text(where.real, where.imag)} have a gap that is only partly filled",
                "fill it over their whole width, or draw the section with points and walls",
                code="unclear-joint",
                key=("parts",),
            )
        yield start[0], end[0], walls[layers]


def _assembled(
    line: Midline,
    stretches: list[JoinedWall],
    point: Indices,
    on_lines: list[tuple[int, Line]],
    tolerance: float,
) -> Midline | None:
    """The mid-line in which each old point has become `point`, and lies on the axes of its plates."""
    axes = defaultdict(list)
    for old, axis in on_lines:
        axes[point[old]].append(axis)
    on_arc = np.isin(np.arange(len(point)), line.ends[line.turn != 0])
    places = np.empty(point.max() + 1, dtype=complex)
    for new in range(len(places)):
        # An arc keeps its points where it can, and a plate comes to meet it.
        olds = (point == new) & on_arc if on_arc[point == new].any() else point == new
        places[new] = meeting_point(complex(line.places[olds].mean()), axes[new])
    moved = np.abs(places[point] - line.places) > tolerance

    walls: dict[frozenset[int], JoinedWall] = {}
    for start, end, t, turn in stretches:
        if len(ends := frozenset(point[[start, end]].tolist())) == 2:
            both = t + (walls[ends].t if ends in walls else 0.0)
            walls[ends] = JoinedWall(
                point[start], point[end], both, 0.0 if moved[[start, end]].any() else turn
            )
    if not walls:
        return None
    starts, finishes, thicknesses, turns = map(np.array, zip(*walls.values(), strict=True))
    return compact(Midline(places, np.column_stack([starts, finishes]), thicknesses, turns))
