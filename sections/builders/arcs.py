"""Arcs and rounded corners, cut into walls short enough to be drawn, or used as strips, as their chords."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

import numpy as np

from warpbeam.sections.common.arrays import Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import length_text
from warpbeam.sections.midline import Midline

LONGEST_STEP, SHORTEST_STEP = math.radians(22.5), math.radians(3)


def divided(line: Midline, multiple: int = 4) -> tuple[Midline, Indices]:
    """The mid-line with its arcs cut up, and where each new wall came from. Points keep their numbers.

    A chord stays within t/25 of its arc. Each arc has a `multiple` of pieces, so that its crown is a point.
    """
    if not line.curved:
        return line, np.arange(len(line.t))
    bend = np.abs(line.turn)
    step = np.clip(np.sqrt(0.32 * line.t * bend / line.length), SHORTEST_STEP, LONGEST_STEP)
    pieces = np.maximum(1, multiple * np.ceil(bend / step / multiple - 1e-9)).astype(int)
    places, ends = line.places.tolist(), []
    for (i, j), turn, count in zip(line.ends.tolist(), line.turn.tolist(), pieces.tolist(), strict=True):
        chain = [i, *range(len(places), len(places) + count - 1), j]
        for s in (k / count for k in range(1, count)):
            reach = math.sin(turn * s / 2) / math.sin(turn / 2) * cmath.exp(0.5j * turn * (s - 1))
            places.append(places[i] + (places[j] - places[i]) * reach)
        ends += [chain[k : k + 2] for k in range(count)]
    source = np.repeat(np.arange(len(pieces)), pieces)
    return Midline(np.array(places), np.array(ends), line.t[source], (line.turn / pieces)[source]), source


def corners(line: Midline) -> dict[int, tuple[tuple[int, int], tuple[int, int]]]:
    """For each point where just two straight walls meet at an angle: (wall, which end of it), twice."""
    meeting: dict[int, list[tuple[int, int]]] = {}
    for wall, ends in enumerate(line.ends.tolist()):
        for side, point in enumerate(ends):
            meeting.setdefault(point, []).append((wall, side))
    found = {}
    for point, walls in meeting.items():
        if len(walls) == 2 and not any(line.turn[wall] for wall, _ in walls):
            kink = cmath.phase(line.chord[walls[0][0]] / line.chord[walls[1][0]])
            if abs(math.sin(kink)) > 1e-6:
                found[point] = (walls[0], walls[1])
    return found


def rounded(line: Midline, radii: Mapping[int, float]) -> Midline:
    """The mid-line with an arc in place of each corner that has an inside radius in `radii`."""
    places, ends = line.places.tolist(), line.ends.tolist()
    t, turn = line.t.tolist(), line.turn.tolist()
    left = line.length.copy()
    for point, meeting in corners(line).items():
        if not radii.get(point):
            continue
        away = [complex(line.chord[wall] / line.length[wall]) * (1 - 2 * side) for wall, side in meeting]
        angle = cmath.phase(-away[1] / away[0])
        thickness = (t[meeting[0][0]] + t[meeting[1][0]]) / 2
        setback = (radii[point] + thickness / 2) * math.tan(abs(angle) / 2)
        for (wall, side), direction in zip(meeting, away, strict=True):
            left[wall] -= setback
            if left[wall] < -1e-9 * line.length[wall]:
                raise InputError(
                    f"r = {length_text(radii[point])} does not fit: the corner takes "
                    f"{length_text(setback)} of a wall that has "
                    f"{length_text(left[wall] + setback)} left on its mid-line",
                    "use a smaller r",
                    code="radius-too-large",
                    key=("r",),
                )
            ends[wall][side] = len(places)
            places.append(places[point] + setback * direction)
        ends.append([len(places) - 2, len(places) - 1])
        t.append(thickness)
        turn.append(angle)

    # A wall that its corners have used up leaves one point behind.
    same = np.arange(len(places))
    kept = np.ones(len(ends), dtype=bool)
    for wall in np.flatnonzero(left <= 1e-9 * line.length).tolist():
        same[same == same[ends[wall][1]]] = same[ends[wall][0]]
        kept[wall] = False
    arcs = Midline(np.array(places), same[np.array(ends)[kept]], np.array(t)[kept], np.array(turn)[kept])
    return compact(divided(arcs, multiple=1)[0])


def compact(line: Midline) -> Midline:
    """The mid-line without the points that no wall uses."""
    used, ends = np.unique(line.ends, return_inverse=True)
    return Midline(line.places[used], ends.reshape(-1, 2), line.t, line.turn)
