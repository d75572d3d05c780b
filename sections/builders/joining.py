"""Joins walls wherever they touch, and refuses drawings that are in pieces or whose joints are unclear."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from warpbeam.sections.builders.arcs import corners
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import first_few, length_text, point_text
from warpbeam.sections.midline import Midline, Places, cross

MOST_WALLS = 2000
# Two points are one within this fraction of the section's size. Any wider gap may be a slit that is meant.
SAME_POINT = 1e-9
# A point lies on a wall within this fraction of its thickness, which allows for rounded coordinates.
ON_WALL = 0.05


def within_limit(count: int, what: str = "walls", most: int = MOST_WALLS) -> None:
    if count > most:
        raise InputError(
            f"it has {count} {what}, and the limit is {most}",
            "draw it with fewer",
            code="too-many-walls",
        )


def tolerance(places: Places) -> float:
    return SAME_POINT * float(np.abs(places - places.mean()).max())


def first_at(places: Places) -> Indices:
    """(p,): for each point, the first point at the same place."""
    first = np.argmax(np.abs(places[:, None] - places) <= tolerance(places), axis=1)
    while (first != first[first]).any():
        first = first[first]
    return first


def joined(line: Midline, source: Indices, origin: complex) -> Midline:
    """The mid-line cut wherever a wall ends on or crosses another. Old points keep their numbers.

    `source` (w,) holds the user's number or label for each wall, and `origin` is added to places in messages.
    """
    line, source = _cut(line, source, *_touching(line))
    line, source = _cut(line, source, *_crossing(line))
    _refuse_overlaps(line, source)
    _refuse_near_misses(line, source, origin)
    _refuse_parts(line, source)
    return line


def _beside(line: Midline, points: Indices) -> tuple[Array, Array]:
    """(w, k): how far within each wall's ends the points lie (negative beyond), and how far to its side."""
    span = np.abs(line.chord)[:, None]
    local = (line.places[points] - line.start[:, None]) / line.chord[:, None]
    s = local.real
    bulge = -line.turn[:, None] / 2 * s * (1 - s)
    return np.minimum(s, 1 - s) * span, np.abs(local.imag - bulge) * span


def _touching(line: Midline) -> tuple[Places, Indices, Indices]:
    """The places, and the walls and points of each pair in which a point lies on a wall."""
    used = np.unique(line.ends)
    within, distance = _beside(line, used)
    distance[within <= tolerance(line.places)] = np.inf
    # Near a wall's end the allowance shrinks, or every point just round a corner would count as on it.
    on = distance <= np.minimum(ON_WALL * line.t[:, None], 0.01 * within)
    # A point that is only near several walls joins the nearest.
    points = np.flatnonzero(on.any(axis=0))
    exact = distance <= tolerance(line.places)
    on[:, points] &= exact[:, points] | (distance[:, points] == distance[:, points].min(axis=0))
    walls, points = np.nonzero(on)
    return line.places, walls, used[points]


def _crossing(line: Midline) -> tuple[Places, Indices, Indices]:
    """The same for walls that cross, with a new point at each crossing."""
    chord, apart = line.chord, line.start - line.start[:, None]
    sine = cross(chord[:, None], chord)
    with np.errstate(divide="ignore", invalid="ignore"):
        s = cross(apart, chord) / sine
    span = np.abs(chord)
    inside = np.minimum(s, 1 - s) * span[:, None] > tolerance(line.places)
    inside &= np.abs(sine) > 1e-7 * span[:, None] * span
    a, b = np.nonzero(np.triu(inside & inside.T))
    if not len(a):
        return line.places, a, b
    within_limit(len(a), "crossings")
    places = np.concatenate([line.places, line.start[a] + s[a, b] * chord[a]])
    points = first_at(places)[len(line.places) :]
    return places, np.concatenate([a, b]), np.tile(points, 2)


def _cut(
    line: Midline, source: Indices, places: Places, walls: Indices, points: Indices
) -> tuple[Midline, Indices]:
    if not len(walls):
        return line, source
    within_limit(len(walls) // 4, "joints")
    stops = [{i: 0.0, j: 1.0} for i, j in line.ends.tolist()]
    fractions = ((places[points] - line.start[walls]) / line.chord[walls]).real
    for wall, point, s in zip(walls.tolist(), points.tolist(), fractions.tolist(), strict=True):
        stops[wall].setdefault(point, s)
    pieces = [
        (wall, i, j, along[j] - along[i])
        for wall, along in enumerate(stops)
        for i, j in pairwise(sorted(along, key=along.__getitem__))
    ]
    within_limit(len(pieces), "walls once they are cut where they touch")
    whole, i, j, share = map(np.array, zip(*pieces, strict=True))
    return Midline(places, np.column_stack([i, j]), line.t[whole], line.turn[whole] * share), source[whole]


def _refuse_overlaps(line: Midline, source: Indices) -> None:
    seen: dict[frozenset[int], int] = {}
    for wall, ends in zip(source.tolist(), map(frozenset, line.ends.tolist()), strict=True):
        if ends in seen:
            raise InputError(
                f"walls {seen[ends]} and {wall} lie on top of each other",
                "draw that stretch once, with the thickness of both",
                code="walls-overlap",
            )
        seen[ends] = wall


def _refuse_near_misses(line: Midline, source: Indices, origin: complex) -> None:
    """Refuse an end or a corner inside a wall but off its mid-line: as a joint it might close a cell."""
    own = np.zeros((len(line.t), len(line.places)), dtype=bool)
    own[np.arange(len(line.t))[:, None], line.ends] = True
    free = own.sum(axis=0) == 1
    sharp = [
        point
        for point, ((a, _), (b, _)) in corners(line).items()
        if abs(cross(line.chord[a], line.chord[b])) > 0.5 * line.length[a] * line.length[b]
    ]
    points = np.array([*np.flatnonzero(free), *sharp], dtype=np.intp)
    within, distance = _beside(line, points)
    # Two free ends side by side are a slit.
    nearer = np.abs(line.places[line.ends][..., None] - line.places[points]).argmin(axis=1)
    at_free_end = free[np.take_along_axis(line.ends, nearer, axis=1)]
    distance[within < np.where(at_free_end, 1, -1) * tolerance(line.places)] = np.inf
    for wall, k in np.argwhere(distance <= line.t[:, None] * 0.5000001):
        if not own[wall, line.ends[own[:, points[k]]]].any():
            place = line.places[points[k]] + origin
            raise InputError(
                f"wall {source[np.argmax(own[:, points[k]])]} ends at "
                f"{point_text(place.real, place.imag)}, "
                f"in wall {source[wall]} but {length_text(distance[wall, k])} from its mid-line",
                "end it on the mid-line to join them, or clear of the wall",
                code="unclear-joint",
            )


def _refuse_parts(line: Midline, source: Indices) -> None:
    part = np.arange(len(line.places))
    for i, j in line.ends.tolist():
        part[part == part[j]] = part[i]
    apart = part[line.ends[:, 0]] != part[line.ends[0, 0]]
    if apart.any():
        loose = np.unique(source[apart]).tolist()
        listed = first_few(map(str, loose))
        raise InputError(
            f"it is in separate parts: {'wall' if len(loose) == 1 else 'walls'} {listed} cannot be reached "
            f"from wall {source[0]}",
            "make their mid-lines meet, or model each part as a member of its own",
            code="section-in-pieces",
        )
