"""Joins walls wherever they touch, and refuses drawings that are not one clear piece."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from warpbeam.sections.errors import InputError
from warpbeam.sections.midline import Midline, Places, cross
from warpbeam.sections.section import Indices

MOST_WALLS = 2000
# Two points are one within this fraction of the section's size. Any wider gap may be a slit that is meant.
SAME_POINT = 1e-9
# A point lies on a wall within this fraction of its thickness, which forgives rounded coordinates.
ON_WALL = 0.05


def within_limit(count: int, what: str = "walls") -> None:
    if count > MOST_WALLS:
        raise InputError(f"it has {count} {what}, and the limit is {MOST_WALLS}: draw it with fewer")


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

    `source` (w,) holds the user's number for each wall, and `origin` is added to places in messages.
    """
    line, source = _cut(line, source, *_touching(line))
    line, source = _cut(line, source, *_crossing(line))
    _refuse_overlaps(line, source)
    _refuse_near_misses(line, source, origin)
    _refuse_parts(line, source)
    return line


def _beside(line: Midline, points: Indices) -> tuple[np.ndarray, np.ndarray]:
    """(w, k): the fraction along each wall and the distance from it, infinite beyond the wall's ends."""
    span = np.abs(line.chord)[:, None]
    local = (line.places[points] - line.start[:, None]) / line.chord[:, None]
    s = local.real
    bulge = -line.turn[:, None] / 2 * s * (1 - s)
    between = np.minimum(s, 1 - s) * span > tolerance(line.places)
    return s, np.where(between, np.abs(local.imag - bulge) * span, np.inf)


def _touching(line: Midline) -> tuple[Places, Indices, Indices]:
    """The places, and the walls and points of each pair in which a point lies on a wall."""
    used = np.unique(line.ends)
    s, distance = _beside(line, used)
    # Near a wall's end the allowance shrinks, or every point just round a corner would count as on it.
    to_end = np.minimum(s, 1 - s) * np.abs(line.chord)[:, None]
    on = distance <= np.minimum(ON_WALL * line.t[:, None], 0.01 * to_end)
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
                f"walls {seen[ends]} and {wall} lie on top of each other: "
                "draw that stretch once, with the thickness of both"
            )
        seen[ends] = wall


def _refuse_near_misses(line: Midline, source: Indices, origin: complex) -> None:
    """A free end inside another wall may or may not be meant as a joint, and It can differ a thousandfold."""
    free = np.bincount(line.ends.ravel())[line.ends] == 1
    own, side = np.nonzero(free)
    tips, roots = line.ends[own, side], line.ends[own, 1 - side]
    _, distance = _beside(line, tips)
    adjoining = (line.ends[:, :, None] == roots).any(axis=1)
    for wall, k in np.argwhere((distance <= line.t[:, None] * 0.5000001) & ~adjoining)[:1]:
        tip = line.places[tips[k]] + origin
        raise InputError(
            f"wall {source[own[k]]} ends at [{tip.real:.6g}, {tip.imag:.6g}], in wall {source[wall]} but "
            f"{distance[wall, k]:.4g} from its mid-line: end it on the mid-line, or clear of the wall"
        )


def _refuse_parts(line: Midline, source: Indices) -> None:
    part = np.arange(len(line.places))
    for i, j in line.ends.tolist():
        part[part == part[j]] = part[i]
    apart = part[line.ends[:, 0]] != part[line.ends[0, 0]]
    if apart.any():
        loose = np.unique(source[apart]).tolist()
        listed = ", ".join(map(str, loose[:8])) + (", …" if len(loose) > 8 else "")
        raise InputError(
            f"it is in separate parts: {'wall' if len(loose) == 1 else 'walls'} {listed} cannot be reached "
            "from wall 0. Make their mid-lines meet, or model each part as a member of its own"
        )
