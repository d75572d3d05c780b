"""Built-up sections: parts that are placed against each other, and joined wherever they touch."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations

import numpy as np

from warpbeam.sections import contours as polygons
from warpbeam.sections.builders.fusing import fused, groups, with_walls
from warpbeam.sections.builders.joining import within_limit
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import first_few, length_text, point_text
from warpbeam.sections.contours import Contours
from warpbeam.sections.fillets import real_contours
from warpbeam.sections.midline import Midline, Places
from warpbeam.sections.section import MOST_PARTS, SIDES, Section
from warpbeam.sections.solid import solid_section
from warpbeam.sections.validation import known, naming, number

OUTWARD = dict(zip(SIDES, (1j, -1j, -1 + 0j, 1 + 0j), strict=True))
# Faces touch within this fraction of the thinnest wall, which allows for rounded coordinates.
TOUCHING = 0.02


@dataclass(frozen=True)
class Part:
    """A section and where it goes. It is mirrored first, then turned, then placed."""

    section: Section
    mirror: bool = False
    """Whether y is reversed."""
    turn: float = 0.0
    """In degrees, from y toward z."""
    at: tuple[float, float] | None = None
    """Where the middle of its width and depth goes."""
    on: str | None = None
    """One of SIDES: it is centred on the parts before it, and pushed in from that side until it touches."""
    align: str | None = None
    """With `on`: the side on which it is flush with the parts before it, in place of centred."""
    shift: float = 0.0
    """With `on`: how far it is moved along that side, toward +y or +z."""


def built_up(parts: Sequence[Part], name: str = "") -> Section:
    """The section that the parts make, with the constants of their joined outline and one mid-line."""
    with naming(name):
        if not 1 <= len(parts) <= MOST_PARTS:
            raise InputError(f"it has {len(parts)} parts", f"give from 1 to {MOST_PARTS}", key=("parts",))
        lines: list[Midline] = []
        outlines: list[Contours] = []
        for k, part in enumerate(parts):
            try:
                line, outline = _placed(part, [contour for each in outlines for contour in each])
            except InputError as error:
                error.diagnostics = tuple(replace(d, key=("parts", k, *d.key)) for d in error.diagnostics)
                raise error.about(f"part {k}") from None
            lines.append(line)
            outlines.append(outline)
            within_limit(sum(len(each.t) for each in lines))
            within_limit(sum(len(contour) for each in outlines for contour in each), "edges")

        tolerance = TOUCHING * min(line.t.min() for line in lines)
        solid = solid_section(_united(outlines, tolerance), name)
        joined = fused(lines, np.concatenate([_faces(part.section) for part in parts]), tolerance)
        if joined is None or (section := with_walls(solid, joined)) is None:
            raise InputError(
                "its parts touch, but their walls do not join into one mid-line",
                "lay flat faces or edges against each other, or draw the section with points and walls",
                code="unclear-joint",
                key=("parts",),
            )
        return replace(section, parts_It=sum(part.section.It for part in parts) if len(parts) > 1 else 0.0)


def _faces(section: Section) -> Array:
    """(w,): how far each wall's outer face is from its mid-line. A sloping flange has a flat one."""
    assert section.walls is not None
    if not section.designation or section.shape not in ("I", "channel"):
        return section.walls.t / 2
    tf = section.dimensions["tf_top" if section.shape == "I" else "tf"]
    return np.where(Midline.of(section.walls).chord.imag == 0, tf, section.walls.t) / 2


def _placed(part: Part, before: Contours) -> tuple[Midline, Contours]:
    """The mid-line and the outline of a part, in the axes of the built-up section."""
    section = part.section
    if section.walls is None:
        raise InputError(
            f"{section.name!r} has no walls",
            "give it as a shape, by its walls or from the catalogue",
            code="section-without-walls",
            key=("section",),
        )
    if section.overridden:
        raise InputError(
            f"the {', '.join(sorted(section.overridden))} given for {section.name!r} would be lost",
            "give constants beside parts, for the whole section",
            key=("section",),
        )
    line, outline = Midline.of(section.walls), real_contours(section)
    if part.mirror:
        line = replace(line, places=-line.places.conj(), turn=-line.turn)
        outline = [polygons.mirrored(contour) for contour in outline]
    rotation = cmath.rect(1, math.radians(number(part.turn, "turn")))
    rotation = complex(round(rotation.real, 15), round(rotation.imag, 15))  # exact at right angles
    outline = [rotation * contour for contour in outline]
    move = _move(part, outline, before)
    return replace(line, places=rotation * line.places + move), [contour + move for contour in outline]


def _move(part: Part, outline: Contours, before: Contours) -> complex:
    """What takes the turned outline to its place."""
    if part.on is None:
        if part.align or part.shift:
            key = "align" if part.align else "shift"
            raise InputError(f"{key} has no effect without on", "give on, or remove it", key=(key,))
        if part.at is None and before:
            raise InputError("it has no place", 'give a side, such as on = "top", or at = [y, z]')
        y, z = (number(value, "at") for value in part.at or (0, 0))
        return complex(y, z) - sum(polygons.bounds(outline)) / 2
    known([part.on], SIDES, "a side", ("on",))
    if part.at is not None or not before:
        reason = "at already places it" if before else "no part comes before it"
        raise InputError(f"on has no effect, as {reason}", "remove on", key=("on",))

    # Turn everything so that the part comes down from above.
    upright = 1j / OUTWARD[part.on]
    base, own = ([upright * contour for contour in each] for each in (before, outline))
    along = upright * (1 if part.on in ("top", "bottom") else 1j)
    low, high = (a.real - b.real for a, b in zip(polygons.bounds(base), polygons.bounds(own), strict=True))
    sideways = (low + high) / 2
    if part.align is not None:
        beside = [side for side, way in OUTWARD.items() if (way * upright).real]
        known([part.align], beside, f"a side to align with on the {part.on}", ("align",))
        sideways = high if (OUTWARD[part.align] * upright).real > 0 else low
    sideways += along.real * number(part.shift, "shift")
    return complex(sideways, _resting_level(base, [contour + sideways for contour in own])) / upright


def _resting_level(base: Contours, part: Contours) -> float:
    """How far the part must rise to rest on the base. Faces that only slide past each other do not count."""
    stops = np.unique(np.concatenate([*base, *part]).real)
    strips = np.column_stack([stops[:-1], stops[1:]])[np.diff(stops) > 1e-9 * np.ptp(stops)]

    def highest(contours: Contours) -> Array:
        """(s, 2): the top of the material at both sides of each strip."""
        start, end = polygons.edges(contours)
        start, end = start[start.real != end.real], end[start.real != end.real]
        middle = strips.mean(axis=1)[:, None, None]
        z = start.imag + (strips[..., None] - start.real) * ((end - start).imag / (end - start).real)
        return np.where((start.real < middle) != (end.real < middle), z, -np.inf).max(axis=2)

    rise = float((highest(base) + highest([contour.conj() for contour in part])).max())
    if rise == -np.inf:
        raise InputError(
            "it passes beside the parts before it", "shift it less", code="parts-apart", key=("shift",)
        )
    return rise


def _united(outlines: Sequence[Contours], tolerance: float) -> list[Places]:
    """The outline of all parts together: their edges, less those that two of them share."""
    _refuse_overlaps(outlines, tolerance)
    owner: dict[tuple[complex, complex], int] = {}
    touching = []
    for k, outline in enumerate(_with_common_points(outlines, tolerance)):
        for start, end in zip(*(x.tolist() for x in polygons.edges(outline)), strict=True):
            if (end, start) in owner:
                touching.append((k, owner.pop((end, start))))
            else:
                owner[start, end] = k
    if apart := np.flatnonzero(groups(len(outlines), touching)).tolist():
        rest = [contour for k, outline in enumerate(outlines) if k not in apart for contour in outline]
        gap = _gap(outlines[apart[0]], rest)
        how = f"there is a gap of {length_text(gap)}" if gap > tolerance else "it touches only at a point"
        raise InputError(
            f"part {first_few(map(str, apart))} does not lie against the others ({how})",
            'place a flat face or an edge against them, as on = "top" does, or fill the gap with a plate',
            code="parts-apart",
            key=("parts", apart[0]),
        )
    return _chained(list(owner))


def _gap(one: Contours, other: Contours) -> float:
    both = permutations((one, other))
    return min(float(polygons.distances(np.concatenate(a), *polygons.edges(b))[0].min()) for a, b in both)


def _refuse_overlaps(outlines: Sequence[Contours], tolerance: float) -> None:
    """Parts overlap if a point just within one of them lies in another."""
    for k, outline in enumerate(outlines):
        start, end = polygons.edges(outline)
        length = np.abs(end - start)
        steps = np.minimum(np.ceil(length / (tolerance / TOUCHING)), 1000).astype(int)
        along = np.concatenate([(np.arange(count) + 0.5) / count for count in steps])
        start, chord = np.repeat(start, steps), np.repeat(end - start, steps)
        within = start + chord * (along + 1j * tolerance / np.abs(chord))
        for other in set(range(len(outlines))) - {k}:
            for point in within[polygons.winding(within, outlines[other]) > 0][:1]:
                raise InputError(
                    f"parts {min(k, other)} and {max(k, other)} overlap "
                    f"near {point_text(point.real, point.imag)}",
                    'move one until they only touch, as on = "top" does',
                    code="parts-overlap",
                    key=("parts", max(k, other)),
                )


def _with_common_points(outlines: Sequence[Contours], tolerance: float) -> list[list[Places]]:
    """The outlines, changed by less than `tolerance` so that faces which touch have the same points."""
    contours = [contour for outline in outlines for contour in outline]
    x = np.concatenate(contours)
    part = np.repeat(np.arange(len(outlines)), [sum(map(len, outline)) for outline in outlines])
    same = []
    for a, b in combinations((np.flatnonzero(part == k) for k in range(len(outlines))), 2):
        apart = np.abs(x[a, None] - x[b])
        nearest = (apart == apart.min(axis=0)) & (apart == apart.min(axis=1, keepdims=True))
        same += [(a[i], b[j]) for i, j in np.argwhere(nearest & (apart <= tolerance))]
    group = groups(len(x), same)
    x[:] = ((np.bincount(group, x.real) + 1j * np.bincount(group, x.imag)) / np.bincount(group))[group]

    moved = iter(np.split(x, np.cumsum([len(contour) for contour in contours])))
    return [
        [_through(polygons.without_repeats(next(moved)), x[part != k], tolerance) for _ in outline]
        for k, outline in enumerate(outlines)
    ]


def _through(contour: Places, points: Places, tolerance: float) -> Places:
    """The contour, led through those of the points that lie on it."""
    points = np.setdiff1d(points, contour)
    distance, along = polygons.distances(points, *polygons.edges([contour]))
    rows, edge = np.arange(len(points)), distance.argmin(axis=1)
    along = along[rows, edge]
    on = (distance[rows, edge] <= tolerance) & (along > 0) & (along < 1)
    return np.append(contour, points[on])[np.argsort(np.append(np.arange(len(contour)), (edge + along)[on]))]


def _chained(edges: list[tuple[complex, complex]]) -> list[Places]:
    """The closed polygons that directed edges form."""
    onward = defaultdict(list)
    for start, end in edges:
        onward[start].append(end)
    contours = []
    for first in list(onward):
        while onward[first]:
            points = [first]
            while (point := onward[points[-1]].pop()) != first:
                points.append(point)
            contours.append(np.array(points))
    return contours
