"""Quantities with units: from what people type to a model's units. fem/units.py writes them for people.

A unit is a product or quotient of the names in one table, with small whole powers.
"""

from __future__ import annotations

import functools
import itertools
import math
import re

from warpbeam.fem.model import Units
from warpbeam.fem.units import (
    ACCELERATION,
    ANGLE,
    AREA,
    BIMOMENT,
    DENSITY,
    FOOT,
    FORCE,
    FREQUENCY,
    INCH,
    KIP,
    LBF,
    LENGTH,
    LINE_FORCE,
    MASS,
    MOMENT,
    NUMBER,
    POUND,
    ROTARY_INERTIA,
    ROTATION_STIFFNESS,
    SECOND_MOMENT,
    STANDARD_GRAVITY,
    STRESS,
    WARPING_CONSTANT,
    WARPING_STIFFNESS,
    Dimension,
    base_size,
    is_us,
    spelled_unit,
)
from warpbeam.files.numerals import plain, split_quantity
from warpbeam.sections.common.errors import InputError

# Sizes in SI. A name under two dimensions (lb, g) means whichever gives the dimension that is asked for.
_SIZES: dict[Dimension, dict[str, float]] = {
    LENGTH: {
        "um": 1e-6,
        "mm millimetre millimetres millimeter millimeters": 1e-3,
        "cm centimetre centimetres centimeter centimeters": 1e-2,
        "dm": 0.1,
        "m metre metres meter meters": 1.0,
        "km": 1e3,
        'in inch inches "': INCH,
        "ft foot feet '": FOOT,
        "yd": 3 * FOOT,
    },
    FORCE: {
        "mN": 1e-3,
        "N newton newtons": 1.0,
        "daN": 10.0,
        "kN kilonewton kilonewtons": 1e3,
        "MN meganewton meganewtons": 1e6,
        "GN": 1e9,
        "kgf kp": STANDARD_GRAVITY,
        "tf": 1e3 * STANDARD_GRAVITY,
        "lbf lb lbs pound pounds": LBF,
        "kip kips k klbf": KIP,
    },
    STRESS: {
        "Pa pascal": 1.0,
        "kPa kilopascal": 1e3,
        "MPa megapascal": 1e6,
        "GPa gigapascal": 1e9,
        "psi": LBF / INCH**2,
        "ksi": KIP / INCH**2,
        "Msi": 1e6 * LBF / INCH**2,
        "psf": LBF / FOOT**2,
        "ksf": KIP / FOOT**2,
    },
    LINE_FORCE: {"plf": LBF / FOOT, "klf": KIP / FOOT},
    MASS: {
        "g gram": 1e-3,
        "kg kilogram kilograms": 1.0,
        "t tonne tonnes Mg": 1e3,
        "lbm lb lbs pound pounds": POUND,
        "slug": LBF / FOOT,
    },
    DENSITY: {"pcf": POUND / FOOT**3},
    ACCELERATION: {"g": STANDARD_GRAVITY},
    Dimension(time=1): {"s sec second": 1.0},
    FREQUENCY: {"Hz": 1.0, "kHz": 1e3},
    ANGLE: {"rad radian radians": 1.0, "mrad": 1e-3, "deg degree degrees °": math.pi / 180},
    NUMBER: {"%": 0.01},
}
_UNCLEAR = {
    "ton": ("a ton may be short, long or metric, a mass or a force", "write t, tf, kN or kip"),
    "tons": ("a ton may be short, long or metric, a mass or a force", "write t, tf, kN or kip"),
    "mPa": ("mPa would be millipascals", "write MPa"),
    "Mm": ("Mm would be megametres", "write mm or m"),
    "mg": ("mg would be milligrams", "write kg or t"),
}
_NAMES = {
    NUMBER: ("a plain number", ""),
    ANGLE: ("an angle", "deg or rad"),
    LENGTH: ("a length", "mm, m, in or ft"),
    AREA: ("an area", "mm2, cm2 or in2"),
    SECOND_MOMENT: ("a length^4", "mm4, cm4 or in4"),
    WARPING_CONSTANT: ("a length^6", "mm6, cm6 or in6"),
    FORCE: ("a force", "N, kN, lbf or kip"),
    LINE_FORCE: ("a force per length", "kN/m, N/mm or kip/ft"),
    STRESS: ("a stress or force per length^2", "MPa, GPa, kN/m2 or ksi"),
    MOMENT: ("a moment", "kNm, Nmm or kip-ft"),
    BIMOMENT: ("a bimoment", "kNm2 or kip-in2"),
    ROTATION_STIFFNESS: ("a moment per angle", "kNm/rad or kip-in/rad"),
    ROTATION_STIFFNESS.per_length(): ("a moment per angle and length", "kNm/rad/m or kip-in/rad/in"),
    WARPING_STIFFNESS: ("a bimoment per rate of twist", "kNm3 or kip-in3"),
    MASS: ("a mass", "kg, t or lb"),
    MASS.per_length(): ("a mass per length", "kg/m or lb/ft"),
    DENSITY: ("a mass per volume", "kg/m3 or lb/ft3"),
    ROTARY_INERTIA: ("a mass times length^2", "kg m2 or lb ft2"),
    ACCELERATION: ("an acceleration", "m/s2, ft/s2 or g"),
    FREQUENCY: ("a frequency", "Hz"),
}
_GRAMMAR = 'write one number and one unit, such as "2.5 kN/m" or "8356 cm4": arithmetic is not evaluated'
_FACTOR = r"""([A-Za-z]+|["'°%])(?:\^?(-?[1-9])|\^\((-?[1-9])\))?"""
_TIMES = r" ?[*.] ?| ?- ?(?=[A-Za-z])| "

Meaning = tuple[float, Dimension]
Powers = list[tuple[str, int]]


def parse_any(text: str, units: Units) -> tuple[float, Dimension | None]:
    """The value of `text` in `units` and the dimension that its unit shows, None for a bare number."""
    number, unit = split_quantity(text)
    if not unit:
        return number, None
    dimension = _meanings(unit)[0][1]
    return convert(number, unit, dimension, units), dimension


def convert(number: float, unit: str, dimension: Dimension, units: Units) -> float:
    """So many of `unit`, in `units`."""
    if re.search(r"(?i)\bk\b", unit) and not is_us(units) and not re.search("(?i)ft|in", unit):
        raise InputError("k may be a kip or a thousand", "write kip, or a unit such as kN", code="bad-unit")
    scale = size_of(unit, dimension) / base_size(dimension, units)
    # Fifteen digits drop the round-off of the product, so that "1.1 m" is the same point as 1100.
    return number if scale == 1 else float(f"{number * scale:.15g}")


@functools.lru_cache(maxsize=512)
def size_of(unit: str, dimension: Dimension) -> float:
    """The size in SI of `unit`, which must have this dimension."""
    meanings = _meanings(plain(unit))
    for size, found in meanings:
        if found == dimension or (dimension != ANGLE and found == dimension._replace(angle=0)):
            return size
    found = meanings[0][1]
    name, examples = _NAMES.get(dimension) or (_spelled(dimension, "force", "length"), "")
    remedy = f"use a unit such as {examples}" if examples else "correct the unit"
    if dimension == NUMBER:
        remedy = "leave the unit out"
    elif found == dimension._replace(length=dimension.length - 1, time=dimension.time + 2):
        remedy = "for the weight of a mass write kgf or tf, or give it in kN"
    elif dimension == found._replace(length=found.length - 1, time=found.time + 2):
        remedy = f"divide the weight by g, and {remedy}"
    given = _NAMES[found][0] if found in _NAMES else _spelled(found, "force", "length")
    raise InputError(f"wrong dimension: {unit} is {given}, but {name} is expected", remedy, code="bad-unit")


def units_named(force: str = "N", length: str = "mm") -> Units:
    """The system of these two units, under their usual symbols."""
    newtons, metres = size_of(force, FORCE), size_of(length, LENGTH)
    return Units(_symbol(newtons, FORCE), _symbol(metres, LENGTH), newtons, metres)


def _spelled(dimension: Dimension, force: str, length: str) -> str:
    return spelled_unit((force, length, "s", "rad"), dimension)


def _symbol(size: float, dimension: Dimension) -> str:
    for names, known in _SIZES[dimension].items():
        if math.isclose(size, known):
            return names.split()[0]
    raise InputError(
        "expected the name of one unit", f"use one such as {_NAMES[dimension][1]}", code="bad-unit"
    )


@functools.cache
def _words() -> dict[str, dict[str, Powers]]:
    """Every word of a unit, by its lower case and its exact spelling, with the names that it joins."""
    words: dict[str, Powers] = {name: [(name, 1)] for name in _table()}
    # Only pairs are joined, so that kNmm is never read as kN·m·m.
    for first, second in itertools.chain(
        itertools.product(("mN", "N", "daN", "kN", "MN", "kgf", "kp", "tf", "kg", "t"), ("mm", "cm", "m")),
        itertools.product(("lbf", "lb", "lbs", "kip", "kips", "k"), ("in", "ft")),
        itertools.product(("in", "ft"), ("lbf", "lb", "lbs", "kip", "kips")),
    ):
        words.setdefault(first + second, [(first, 1), (second, 1)])
    folded: dict[str, dict[str, Powers]] = {}
    for word, names in words.items():
        folded.setdefault(word.lower(), {})[word] = names
    return folded


@functools.cache
def _table() -> dict[str, list[Meaning]]:
    table: dict[str, list[Meaning]] = {}
    for dimension, sizes in _SIZES.items():
        for names, size in sizes.items():
            for name in names.split():
                table.setdefault(name, []).append((size, dimension))
    return table


def _word(word: str, power: int) -> Powers:
    """The names in one word. The power belongs to the last: kNm2 is kN·m²."""
    if word in _UNCLEAR:
        raise InputError(*_UNCLEAR[word], code="bad-unit")
    spellings = _words().get(word.lower(), {})
    if not spellings:
        import difflib

        near = difflib.get_close_matches(word.lower(), _words(), n=1)
        remedy = f"did you mean {next(iter(_words()[near[0]]))}?" if near else "use one such as mm, kN or MPa"
        raise InputError(f"unknown unit {word}", remedy, code="bad-unit")
    if word not in spellings and len(spellings) > 1:
        raise InputError(
            f"{word} is ambiguous, because letter case matters",
            f"write {' or '.join(spellings)}",
            code="bad-unit",
        )
    *first, (last, _) = spellings.get(word) or next(iter(spellings.values()))
    return [*first, (last, power)]


def _powers(unit: str) -> Powers:
    """The names in `unit` with their powers. Each slash divides by what follows it: kN/m/m is kN/m²."""
    unit = re.sub(r"^\(([^()]*)\)(?= ?/|$)", r"\1", unit.replace(" per ", "/").replace(" ^ ", "^"))
    powers: Powers = []
    for position, part in enumerate(part.strip() for part in unit.split("/")):
        bracketed = part.startswith("(") and part.endswith(")")
        factors = re.split(_TIMES, part[1:-1].strip() if bracketed else part)
        for factor in factors:
            found = re.fullmatch(_FACTOR, factor)
            if not found:
                raise InputError(f"cannot read the unit {unit}", _GRAMMAR, code="bad-unit")
            names = _word(found[1], int(found[2] or found[3] or 1))
            powers += [(name, -power if position else power) for name, power in names]
        if position and len(factors) > 1 and not bracketed:
            raise InputError(
                f"{unit} is ambiguous", "put brackets round what divides, as in kN/(m*rad)", code="bad-unit"
            )
    if len(powers) > 6 or sum(abs(power) for _, power in powers) > 16:
        raise InputError(f"cannot read the unit {unit}", _GRAMMAR, code="bad-unit")
    return powers


def _meanings(unit: str) -> list[Meaning]:
    """Each way to read `unit`, the likeliest first."""
    powers = _powers(unit)
    meanings = []
    for choice in itertools.product(*(_table()[name] for name, _ in powers)):
        size, total = 1.0, NUMBER
        for (factor, dimension), (_, power) in zip(choice, powers, strict=True):
            size *= factor**power
            total = Dimension(*(a + power * b for a, b in zip(total, dimension, strict=True)))
        meanings.append((size, total))
    return meanings
