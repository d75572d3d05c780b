"""How each shape is drawn from its outside dimensions. The origin is the middle of its bounding box."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from warpbeam.sections.builders.arcs import divided, rounded
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import length_text
from warpbeam.sections.fillets import Fillet, Plate, Toe, corner_joint, free_edge, tee_joint
from warpbeam.sections.midline import Midline
from warpbeam.sections.vlasov import Moments, ramp

MOST_SIDES = 360
# A sloping flange is so many walls. One would make the walls' minor second moment up to 25 % too high.
SLOPE_STEPS = 3


@dataclass(frozen=True)
class ShapeGeometry:
    """A shape's mid-line and named points, and what is known of its real outline."""

    line: Midline
    named: dict[str, complex]
    depth: float | None = None
    """The outer levels are ±depth/2; without it they are found from the walls."""
    plates: Sequence[Plate] = ()
    fillets: Sequence[Fillet] = ()
    solid: float = 0.0
    """How far the plates and fillets replace the mid-line in A, the inertias and the Wagner integrals."""
    area: Moments | None = None
    It: float | None = None


def _line(places: Sequence[complex], walls: Sequence[tuple[int, int, float]]) -> Midline:
    ends, t = [wall[:2] for wall in walls], [wall[2] for wall in walls]
    return Midline(np.array(places, dtype=complex), np.array(ends), np.array(t), np.zeros(len(t)))


def _chain(places: Sequence[complex], t: float, r: float = 0.0, closed: bool = False) -> Midline:
    count = len(places)
    line = _line(places, [(i, (i + 1) % count, t) for i in range(count - (not closed))])
    return rounded(line, dict.fromkeys(range(count), r)) if r else line


def _require_less(inner: str, value: float, outer: str, limit: float) -> None:
    if not value < limit:
        raise InputError(
            f"{inner} = {length_text(value)} must be less than {outer} = {length_text(limit)}",
            "give outside dimensions, all in the same unit",
            code="dimensions-do-not-fit",
        )


def _rolled(r: float, *thicknesses: float) -> float:
    """From plates (0) smoothly to a rolled section (1), as r grows to a quarter of a thickness."""
    return ramp(4 * r * sum(1 / t for t in thicknesses) / len(thicknesses))


def with_sloping_flanges(line: Midline, toe: Toe) -> Midline:
    """The mid-line of an I or a channel, with each flange in steps that thin toward its tip."""
    places, walls = line.places.tolist(), []
    free = np.bincount(line.ends.ravel()) == 1
    for (i, j), t in zip(line.ends.tolist(), line.t.tolist(), strict=True):
        if not (free[i] or free[j]):
            walls.append((i, j, t))
            continue
        tip, root = (i, j) if free[i] else (j, i)
        step = (places[root] - places[tip]) / SLOPE_STEPS
        chain = [tip, *range(len(places), len(places) + SLOPE_STEPS - 1), root]
        places += [places[tip] + k * step for k in range(1, SLOPE_STEPS)]
        for k in range(SLOPE_STEPS):
            walls.append((chain[k], chain[k + 1], t + toe.slope * ((k + 0.5) * abs(step) - toe.gauge)))
    return _line(places, walls)


def i_section(
    h: float, tw: float, r: float, b_top: float, tf_top: float, b_bottom: float, tf_bottom: float
) -> ShapeGeometry:
    _require_less("both flanges" + " and fillets" * (r > 0), tf_top + tf_bottom + 2 * r, "h", h)
    _require_less("tw + 2·r" if r else "tw", tw + 2 * r, "the flange width", min(b_top, b_bottom))
    top, bottom = 0.5j * (h - tf_top), -0.5j * (h - tf_bottom)
    under, over = 1j * (h / 2 - tf_top), -1j * (h / 2 - tf_bottom)
    places = [top - b_top / 2, top, top + b_top / 2, bottom - b_bottom / 2, bottom, bottom + b_bottom / 2]
    walls = [(0, 1, tf_top), (1, 2, tf_top), (3, 4, tf_bottom), (4, 5, tf_bottom), (4, 1, tw)]
    names = ("top_left", "top_flange", "top_right", "bottom_left", "bottom_flange", "bottom_right")
    It = (b_top * tf_top**3 + b_bottom * tf_bottom**3 + (h - tf_top - tf_bottom) * tw**3) / 3
    if r:
        It += sum(
            _rolled(r, tf, tw) * (tee_joint(tf, tw, r) + 2 * free_edge(tf)) for tf in (tf_top, tf_bottom)
        )
    return ShapeGeometry(
        _line(places, walls),
        {"web": 0j, **dict(zip(names, places, strict=True))},
        h,
        plates=[
            (under - b_top / 2, (b_top + 1j * h) / 2),
            (over - b_bottom / 2, (b_bottom - 1j * h) / 2),
            (over - tw / 2, under + tw / 2),
        ],
        fillets=[(z + side * tw / 2, side + up) for z, up in ((under, -1j), (over, 1j)) for side in (-1, 1)],
        solid=1.0,
        It=It,
    )


def channel(h: float, b: float, tw: float, tf: float, r: float) -> ShapeGeometry:
    _require_less("2·(tf + r)" if r else "2·tf", 2 * (tf + r), "h", h)
    _require_less("tw + r" if r else "tw", tw + r, "b", b)
    web, level, inner = (tw - b) / 2, 0.5j * (h - tf), 1j * (h / 2 - tf)
    places = [b / 2 + level, web + level, web - level, b / 2 - level]
    names = ("top_tip", "top_corner", "bottom_corner", "bottom_tip")
    thin = (2 * (b - tw / 2) * tf**3 + (h - tf) * tw**3) / 3
    real = (2 * b * tf**3 + (h - 2 * tf) * tw**3) / 3 + 2 * corner_joint(tf, tw, r) + 4 * free_edge(tf)
    solid = _rolled(r, tf, tw)
    return ShapeGeometry(
        _line(places, [(0, 1, tf), (1, 2, tw), (2, 3, tf)]),
        {"web": web, "top_flange": level, "bottom_flange": -level, **dict(zip(names, places, strict=True))},
        h,
        plates=[
            (inner - b / 2, (b + 1j * h) / 2),
            (-inner - b / 2, (b - 1j * h) / 2),
            (-inner - b / 2, inner - b / 2 + tw),
        ],
        fillets=[(inner - b / 2 + tw, 1 - 1j), (-inner - b / 2 + tw, 1 + 1j)],
        solid=solid,
        It=thin + solid * (real - thin),
    )


def tee(h: float, b: float, tw: float, tf: float, r: float) -> ShapeGeometry:
    _require_less("tf + r" if r else "tf", tf + r, "h", h)
    _require_less("tw + 2·r" if r else "tw", tw + 2 * r, "b", b)
    level, under = 0.5j * (h - tf), 1j * (h / 2 - tf)
    places = [level - b / 2, level, level + b / 2, -0.5j * h]
    thin = (b * tf**3 + (h - tf / 2) * tw**3) / 3
    real = (b * tf**3 + (h - tf) * tw**3) / 3 + tee_joint(tf, tw, r) + 2 * free_edge(tf) + free_edge(tw)
    solid = _rolled(r, tf, tw)
    return ShapeGeometry(
        _line(places, [(0, 1, tf), (1, 2, tf), (3, 1, tw)]),
        {"web": 0j, **dict(zip(("top_left", "top_flange", "top_right", "web_tip"), places, strict=True))},
        h,
        plates=[(under - b / 2, (b + 1j * h) / 2), (-(tw + 1j * h) / 2, under + tw / 2)],
        fillets=[(under + side * tw / 2, side - 1j) for side in (-1, 1)],
        solid=solid,
        It=thin + solid * (real - thin),
    )


def _legs(h: float, b: float, t: float) -> tuple[complex, complex]:
    """The outer and the mid-line corner of an angle that stands like the letter L."""
    heel = -complex(b, h) / 2
    return heel, heel + (1 + 1j) * t / 2


def angle(h: float, b: float, t: float, r: float) -> ShapeGeometry:
    _require_less("t + r" if r else "t", t + r, "the shorter leg", min(h, b))
    heel, corner = _legs(h, b, t)
    places = [complex(corner.real, h / 2), corner, complex(b / 2, corner.imag)]
    solid = _rolled(r, t)
    return ShapeGeometry(
        _chain(places, t),
        dict(zip(("top_tip", "corner", "bottom_tip"), places, strict=True)),
        h,
        plates=[(heel, heel + complex(b, t)), (heel + 1j * t, heel + complex(t, h))],
        fillets=[(heel + (1 + 1j) * t, 1 + 1j)],
        solid=solid,
        It=(h + b - t) * t**3 / 3 + solid * (corner_joint(t, t, r) + 2 * free_edge(t)),
    )


def _lip(c: float, t: float, degrees: float = 90.0) -> float:
    """The mid-line length of a lip whose outer face is c long."""
    corner = t / 2 * math.tan(math.radians(degrees) / 2)
    if c:
        _require_less("the corner's share of the lip", 2 * corner, "c", c)
    return c - corner if c else 0.0


def _lipped(places: list[complex], first: complex, last: complex) -> list[complex]:
    return [places[0] + first, *places, places[-1] + last] if first else places


def _cold_formed(places: list[complex], web: float, h: float, t: float, r: float) -> ShapeGeometry:
    """A channel or a zed, drawn from the tip of its top flange."""
    level, flange = 0.5j * (h - t), (places[len(places) // 2 - 2].real - web) / 2
    side = math.copysign(1, places[-1].real - web)
    named = {
        "web": complex(web),
        "top_flange": web + flange + level,
        "bottom_flange": web + side * flange - level,
        "top_tip": places[0],
        "bottom_tip": places[-1],
    }
    return ShapeGeometry(_chain(places, t, r), named, h)


def lipped_channel(h: float, b: float, t: float, c: float, r: float) -> ShapeGeometry:
    _require_less("2·t", 2 * t, "the smaller of h and b", min(h, b))
    _require_less("2·c", 2 * c, "h", h)
    web, level, lip = (t - b) / 2, 0.5j * (h - t), _lip(c, t)
    edge = (b - t) / 2 if c else b / 2
    places = _lipped([edge + level, web + level, web - level, edge - level], -1j * lip, 1j * lip)
    return _cold_formed(places, web, h, t, r)


def zed(h: float, b: float, t: float, c: float, r: float, lip_angle: float) -> ShapeGeometry:
    _require_less("2·t", 2 * t, "the smaller of h and b", min(h, b))
    _require_less("c + t", c + t, "h", h)
    if not 0 < lip_angle <= 90:
        raise InputError(
            f"lip_angle is {lip_angle:g} degrees", "give more than 0 and at most 90", key=("lip_angle",)
        )
    level, length = 0.5j * (h - t), _lip(c, t, lip_angle)
    edge = b - t / 2 - (c - length)
    lip = cmath.rect(length, -math.radians(lip_angle))
    return _cold_formed(_lipped([edge + level, level, -level, -edge - level], lip, -lip), 0.0, h, t, r)


def hat(h: float, b: float, t: float, c: float, r: float) -> ShapeGeometry:
    _require_less("2·t", 2 * t, "the smaller of h and b", min(h, b))
    side, top, lip = (b - t) / 2, 0.5j * (h - t), _lip(c, t)
    foot = -top if c else -0.5j * h
    places = _lipped([foot - side, top - side, top + side, foot + side], -lip, lip)
    named = {"top_flange": top, "left_web": -side, "right_web": side}
    return ShapeGeometry(
        _chain(places, t, r), {**named, "bottom_left": places[0], "bottom_right": places[-1]}, h
    )


def lipped_angle(h: float, b: float, t: float, c: float, r: float) -> ShapeGeometry:
    _require_less("2·t", 2 * t, "the shorter leg", min(h, b))
    _require_less("c + t", c + t, "the shorter leg", min(h, b))
    _, corner = _legs(h, b, t)
    lip, short = _lip(c, t), t / 2 if c else 0.0
    legs = [complex(corner.real, h / 2 - short), corner, complex(b / 2 - short, corner.imag)]
    places = _lipped(legs, lip, 1j * lip)
    on_arc = corner + (1 + 1j) * (r + t / 2) * (1 - 0.5**0.5) if r else corner
    return ShapeGeometry(
        _chain(places, t, r), {"top_tip": places[0], "corner": on_arc, "bottom_tip": places[-1]}, h
    )


def cruciform(h: float, b: float, t: float) -> ShapeGeometry:
    _require_less("t", t, "the smaller of h and b", min(h, b))
    tips = {"top_tip": 0.5j * h, "bottom_tip": -0.5j * h, "left_tip": -b / 2 + 0j, "right_tip": b / 2 + 0j}
    return ShapeGeometry(_line([0j, *tips.values()], [(0, k, t) for k in range(1, 5)]), tips, h)


def box(h: float, b: float, t: float, r: float) -> ShapeGeometry:
    _require_less("2·t", 2 * t, "the smaller of h and b", min(h, b))
    side, top = (b - t) / 2, 0.5j * (h - t)
    line = _chain([-side - top, side - top, side + top, top - side], t, r, closed=True)
    return ShapeGeometry(
        line, {"top_flange": top, "bottom_flange": -top, "left_web": -side, "right_web": side}, h
    )


def tube(d: float, t: float) -> ShapeGeometry:
    _require_less("2·t", 2 * t, "d", d)
    return _ring(d, t)


def _ring(d: float, t: float) -> ShapeGeometry:
    radius = (d - t) / 2
    quarters = _chain([radius, 1j * radius, -radius, -1j * radius], t, closed=True)
    line, _ = divided(replace(quarters, turn=np.full(4, np.pi / 2)), multiple=6)
    A = 2 * math.pi * radius * t
    I = A * (radius**2 / 2 + t**2 / 8)
    return ShapeGeometry(
        line, {"left": -d / 2, "right": d / 2}, d, area=Moments(A, 0j, I, I, 0.0, 0j), It=2 * I
    )


def round_bar(d: float) -> ShapeGeometry:
    """A solid circle, as the tube whose wall reaches its centre."""
    return _ring(d, d / 2)


def arc(d: float, t: float, angle: float) -> ShapeGeometry:
    """Part of a tube, drawn about the centre of its circle and open toward +y like a channel."""
    _require_less("2·t", 2 * t, "d", d)
    if not 1 <= angle <= 360:
        raise InputError(f"angle is {angle:g} degrees", "give from 1 to 360 (a slit tube)", key=("angle",))
    radius, half = (d - t) / 2, math.radians(angle) / 2
    _require_less("t", t, "the length of the arc", 2 * half * radius)
    places = [-cmath.rect(radius, -half), -radius, -cmath.rect(radius, half)]
    line, _ = divided(replace(_chain(places, t), turn=np.full(2, half)), multiple=2)
    return ShapeGeometry(
        line, dict(zip(("top_tip", "web", "bottom_tip"), places, strict=True)), d if angle >= 180 else None
    )


def polygon(d: float, t: float, sides: float, r: float) -> ShapeGeometry:
    """A regular tube with a flat at the bottom. Its outer faces touch a circle of diameter d."""
    _require_less("2·t", 2 * t, "d", d)
    if not (sides.is_integer() and 3 <= sides <= MOST_SIDES):
        raise InputError(f"sides is {sides:g}", f"give a whole number from 3 to {MOST_SIDES}", key=("sides",))
    half = math.pi / sides
    radius = (d - t) / 2 / math.cos(half)
    places = [-1j * cmath.rect(radius, (2 * k - 1) * half) for k in range(int(sides))]
    return ShapeGeometry(_chain(places, t, r, closed=True), {})


def rectangle(h: float, b: float) -> ShapeGeometry:
    long, short = max(h, b), min(h, b)
    end = 0.5j * h if h >= b else b / 2
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 12, 2))
    series += 31 / 32 * 1.0369277551433699 - sum(n**-5.0 for n in range(1, 12, 2))  # the tail, from ζ(5)
    return ShapeGeometry(
        _chain([-end, end], short),
        {"left": -b / 2, "right": b / 2},
        h,
        area=Moments(h * b, 0j, b * h**3 / 12, h * b**3 / 12, 0.0, 0j),
        It=long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series),
    )
