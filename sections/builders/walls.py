"""Sections drawn as walls on their mid-line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from warpbeam.sections.builders.arcs import compact, corners, divided, rounded
from warpbeam.sections.builders.joining import first_at, joined, within_limit
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, length_text
from warpbeam.sections.midline import Midline, Places
from warpbeam.sections.section import Section
from warpbeam.sections.validation import LARGEST_LENGTH, length, naming, number
from warpbeam.sections.vlasov import Analysis, assemble

NumberRows = Sequence[Sequence[float]] | Array
Values = float | Sequence[float] | Array


def from_walls(
    points: NumberRows, walls: NumberRows, name: str = "", *, r: Values = 0.0, arcs: NumberRows = ()
) -> Section:
    """The section whose walls [i, j, t] join the mid-line points [y, z], counted from 0.

    `r` is the inside radius of every corner between two straight walls, or a list with one radius a point.
    Each of `arcs`, [i, j, degrees], bends the wall between two points into a circular arc that turns through
    that angle, from y toward z, on its way from i to j.
    """
    with naming(name):
        return joined_walls(points, walls, name, r=r, arcs=arcs)


def joined_walls(
    points: NumberRows,
    walls: NumberRows,
    name: str,
    *,
    r: Values = 0.0,
    arcs: NumberRows = (),
    turns: Array | None = None,
    labels: Sequence[str] = (),
) -> Section:
    """As `from_walls`, for a caller that names the section in its errors itself.

    `turns` (w,), in radians, takes the place of `arcs`. Errors call the walls by their `labels`, if given.
    """
    places = _places(points)
    origin = complex(places.mean())
    places = places - origin
    ends, t = _walls(walls, len(places))
    turn = _turns(arcs, ends, len(places)) if turns is None else turns
    same = first_at(places)
    _refuse_unused_and_empty(ends, same)

    line, source = divided(Midline(places, same[ends], t, turn))
    within_limit(len(line.t), "walls once its arcs are divided")
    if labels:
        source = np.array(labels)[source]
    _refuse_too_thick(line, source)
    line = joined(line, source, origin)
    radii = _radii(r, same, line)
    line = rounded(line, radii) if radii else compact(line)
    within_limit(len(line.t), "walls once its corners are rounded")

    analysis = Analysis(line)
    return assemble(
        line, analysis.area(), analysis.torsion(), analysis.warping(), line.levels(), name, {}, origin
    )


def from_chain(
    points: NumberRows,
    t: Values,
    closed: bool = False,
    name: str = "",
    *,
    r: Values = 0.0,
    arcs: NumberRows = (),
) -> Section:
    """The section whose walls run from each point to the next. `t` is one thickness, or one for each wall."""
    with naming(name):
        places = _places(points)
        if not isinstance(closed, bool | np.bool_):
            raise InputError(f"closed is {closed!r}", "give true or false", key=("closed",))
        # A closed chain may repeat its first point at its end.
        count = len(places) - (not closed or first_at(places)[-1] == 0)
        if closed and count < 3 and not len(_rows(arcs, "arcs", "[i, j, degrees]")):
            raise InputError(
                f"a closed chain needs three points or more, and this one has {count}",
                "add a point, or an arc",
                key=("points",),
            )
        thicknesses = [
            length(value, f"the thickness of wall {k}", key=("t",))
            for k, value in enumerate(_each(t, count, "t", "wall"))
        ]
    walls = [(i, (i + 1) % len(places), thickness) for i, thickness in enumerate(thicknesses)]
    return from_walls(points, walls, name, r=r, arcs=arcs)


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _rows(rows: Any, what: str, form: str) -> Any:
    """`rows`, if it is a list of lists that are as long as `form`."""
    if not _is_list(rows):
        raise InputError(f"{what} is {rows!r}, but must be a list", f"write [{form}, …]", key=(what,))
    within_limit(len(rows) - (what == "points"), "walls" if what == "points" else what)
    for k, row in enumerate(rows):
        if not _is_list(row) or len(row) != form.count(",") + 1:
            raise InputError(f"{what}[{k}] is {row!r}, but must be {form}", "correct it", key=(what, k))
    return rows


def _each(value: Any, count: int, what: str, item: str) -> list[Any]:
    if not _is_list(value):
        return [value] * count
    if len(value) != count:
        raise InputError(
            f"{what} has {len(value)} values",
            f"give one for all, or {count}, one for each {item}",
            key=(what,),
        )
    return list(value)


def _places(points: NumberRows) -> Places:
    rows = enumerate(_rows(points, "points", "[y, z]"))
    places = np.array(
        [
            complex(number(y, f"y of point {k}", ("points", k)), number(z, f"z of point {k}", ("points", k)))
            for k, (y, z) in rows
        ]
    )
    if len(places) < 2:
        raise InputError(
            f"a wall needs two points, and points has {len(places)}", "add a point", key=("points",)
        )
    if (far := np.abs(places) > LARGEST_LENGTH).any():
        raise InputError(
            f"point {np.argmax(far)} lies beyond {LARGEST_LENGTH:g}", "check its unit", key=("points",)
        )
    return places


def _point(value: object, count: int, owner: str, key: KeyPath) -> int:
    index = number(value, f"a point of {owner}", key)
    if not (index.is_integer() and 0 <= index < count):
        raise InputError(
            f"{owner} names point {index:g}, but the points count from 0 to {count - 1}",
            "correct the number",
            key=key,
        )
    return int(index)


def _walls(walls: NumberRows, count: int) -> tuple[Indices, Array]:
    rows = list(enumerate(_rows(walls, "walls", "[i, j, t]")))
    if not rows:
        raise InputError("walls is empty", "give at least one [i, j, t]", key=("walls",))
    ends = [[_point(point, count, f"wall {k}", ("walls", k)) for point in row[:2]] for k, row in rows]
    return np.array(ends), np.array(
        [length(row[2], f"the thickness of wall {k}", key=("walls", k)) for k, row in rows]
    )


def _turns(arcs: NumberRows, ends: Indices, count: int) -> Array:
    turn = np.zeros(len(ends))
    for k, row in enumerate(_rows(arcs, "arcs", "[i, j, degrees]")):
        i, j = (_point(point, count, f"arc {k}", ("arcs", k)) for point in row[:2])
        degrees = number(row[2], f"the angle of arc {k}", ("arcs", k))
        if not 1e-3 <= abs(degrees) < 360:
            raise InputError(
                f"arc {k} turns {degrees:g} degrees, but must turn between 0.001 and 360, either way",
                "draw a full circle as two arcs",
                key=("arcs", k),
            )
        forward, backward = (
            np.flatnonzero((ends == pair).all(axis=1) & (turn == 0)) for pair in ([i, j], [j, i])
        )
        if len(forward):
            turn[forward[0]] = math.radians(degrees)
        elif len(backward):
            turn[backward[0]] = -math.radians(degrees)
        else:
            raise InputError(
                f"arc {k} bends the wall between points {i} and {j}, but no straight wall joins them",
                "name the two ends of one wall",
                key=("arcs", k),
            )
    return turn


def _refuse_unused_and_empty(ends: Indices, same: Indices) -> None:
    for wall in np.flatnonzero(same[ends[:, 0]] == same[ends[:, 1]])[:1]:
        i, j = ends[wall]
        raise InputError(
            f"wall {wall}, from point {i} to point {j}, has no length",
            "remove it or move a point",
            key=("points", int(j)),
        )
    for point in np.flatnonzero(~np.isin(same, same[ends]))[:1]:
        raise InputError(
            f"no wall uses point {point}",
            "add the wall that is missing, or remove the point",
            key=("points", int(point)),
        )


def _refuse_too_thick(line: Midline, source: Indices) -> None:
    size, wall = abs(complex(np.ptp(line.places.real), np.ptp(line.places.imag))), np.argmax(line.t)
    if line.t[wall] > size:
        raise InputError(
            f"wall {source[wall]} is {length_text(line.t[wall])} thick, more than the "
            f"{length_text(size)} across the section",
            "give the points and the thicknesses in the same unit",
            code="wall-too-thick",
        )


def _radii(r: Values, same: Indices, line: Midline) -> dict[int, float]:
    """The inside radius of each corner that is to be rounded."""
    if not _is_list(r):
        radius = length(r, "r", zero=True)
        return dict.fromkeys(corners(line), radius) if radius else {}
    radii, possible = {}, corners(line)
    for point, value in enumerate(_each(r, len(same), "r", "point")):
        if radius := length(value, f"r at point {point}", zero=True, key=("r", point)):
            if same[point] not in possible:
                raise InputError(
                    f"r at point {point} is {length_text(radius)}, but only a corner between two straight "
                    "walls can be rounded",
                    "make it 0",
                    key=("r", point),
                )
            radii[int(same[point])] = radius
    return radii
