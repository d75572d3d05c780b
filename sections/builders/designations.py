"""Reads the name of a section in its many spellings, and the dimensions that some names spell out."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from warpbeam.sections.common.errors import InputError
from warpbeam.sections.fillets import SQUARE_TOE, Toe

MM, INCH = 1e-3, 0.0254
LONGEST_NAME = 100


class Designation(NamedTuple):
    """What every spelling of one name has in common."""

    family: str
    numbers: tuple[float, ...]


class Product(NamedTuple):
    """A section of the catalogue."""

    designation: str
    shape: str
    metres: float
    """The size of the unit of its lengths."""
    dimensions: dict[str, float]
    made: str
    toe: Toe = SQUARE_TOE
    radii: tuple[float, float] | None = None
    """The outside and the inside radius at the corners of a box."""


_OTHER_NAMES = {
    **{"UKB": "UB", "UKC": "UC", "UKPFC": "PFC", "IPBL": "HEA", "IPB": "HEB", "IPBV": "HEM"},
    **{"UNP": "UPN", "U": "UPN", "INP": "IPN", "UKA": "L", "RSA": "L"},
    **{f"{weight}PIPE": f"PIPE{weight}" for weight in ("STD", "XS", "XXS")},
}
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?|\.[0-9]+"
_FRACTION = r"(?<![0-9./])(?:([0-9]+)[ \-‐–_]+)?([0-9]{1,2})/(2|4|8|16)(?![0-9./])"
_COLD, _HOT = "COLDFORMED|COLD|CF", "HOTFINISHED|HOTROLLED|HOT|HF"

# AISC 360, B4.2: the design thickness of a hollow section to ASTM A500, over the nominal one.
DESIGN_THICKNESS = 0.93
# No HSS has a wall over 1 in, or under 3 mm, so a thickness above this is in millimetres.
THICKEST_IN_INCHES = 1.5
# SSMA, in inches: the design thickness for each number of mils, and a stud's lip for each flange.
SSMA_THICKNESS = {
    **{18: 0.0188, 27: 0.0283, 30: 0.0312, 33: 0.0346, 43: 0.0451},
    **{54: 0.0566, 68: 0.0713, 97: 0.1017, 118: 0.1242},
}
SSMA_LIP = {125: 0.188, 137: 0.375, 162: 0.5, 200: 0.625, 250: 0.625, 300: 0.625, 350: 1.0}


def parsed(name: str) -> Designation:
    """The same for "he 300 b" and "HEB300", or for "533x210x92 UB" and "UB 533 × 210 × 92"."""
    text = re.sub("(?=[¼½¾⅛⅜⅝⅞])", " ", name[:LONGEST_NAME])
    text = unicodedata.normalize("NFKC", text).upper().replace("⁄", "/")
    text = re.sub(r"EN ?10219(-[12])?", "CF", re.sub(r"EN ?10210(-[12])?", "HF", text))
    if re.search(r"HSS|PIPE|^\s*L", text):
        text = re.sub(_FRACTION, _decimal, text)
    text = re.sub(r"(?<=[0-9])\s*[X×*/]\s*(?=\.?[0-9])", " ", text)
    letters = re.sub(rf"{_NUMBER}|[\s_\-‐–(),Ø⌀\"]", "", text)
    numbers = tuple(float(found.replace(",", ".")) for found in re.findall(_NUMBER, text))
    family = _OTHER_NAMES.get(letters, letters)
    if family == "L" and len(numbers) == 2:
        numbers = (numbers[0], *numbers)
    return Designation(family, numbers)


def _decimal(fraction: re.Match[str]) -> str:
    whole, above, below = (int(part or 0) for part in fraction.groups())
    return str(whole + above / below) if above < below else fraction[0]


def spelled_out(name: Designation) -> Product | None:
    """The section, if it is of a family whose names give all its dimensions."""
    if hollow := re.fullmatch(rf"(?:({_COLD})|{_HOT})?([RSC]HS)|([RSC]HS)(?:({_COLD})|{_HOT})", name.family):
        return _european_hollow(hollow[2] or hollow[3], name.numbers, cold=bool(hollow[1] or hollow[4]))
    if name.family == "HSS":
        return _american_hollow(name.numbers)
    if name.family in ("S", "T") and len(name.numbers) == 3 and min(name.numbers[:2]) >= 100:
        return _stud_or_track(name.family, *name.numbers)
    return None


def _bad_size(family: str, form: str) -> InputError:
    return InputError(f"these numbers are no size of {family}", f"write {form}", code="unknown-section")


def size_text(numbers: tuple[float, ...]) -> str:
    return "x".join(f"{number:g}" for number in numbers)


def _box(designation: str, metres: float, made: str, h: float, b: float, t: float, *radii: float) -> Product:
    outside, inside = radii
    # The mid-line turns on the mean of the two radii.
    dimensions = {"h": h, "b": b, "t": t, "r": (outside + inside - t) / 2}
    if 2 * max(outside, inside + t) > min(h, b):
        raise InputError(
            f"{designation} is too small for its wall and its corners",
            "write the depth, the width and then the thickness",
            code="dimensions-do-not-fit",
        )
    return Product(designation, "box", metres, dimensions, made, radii=(outside, inside))


def _european_hollow(family: str, numbers: tuple[float, ...], cold: bool) -> Product:
    """With the corner radii that EN 10210-2 (hot-finished) and EN 10219-2 (cold-formed) calculate with."""
    made = "cold-formed" if cold else "hot-finished"
    if family == "SHS" and len(numbers) == 2:
        numbers = (numbers[0], *numbers)
    designation = f"{family} {size_text(numbers)} {made}"
    if family == "CHS":
        if len(numbers) != 2:
            raise _bad_size(family, 'its diameter and thickness in mm, as in "CHS 168.3x6.3"')
        return Product(designation, "tube", MM, {"d": numbers[0], "t": numbers[1]}, made)
    if len(numbers) != 3 or (family == "SHS" and numbers[0] != numbers[1]):
        raise _bad_size(
            family, 'its depth, width and thickness in mm, as in "RHS 200x100x8" or "SHS 90x90x5"'
        )
    h, b, t = numbers
    if not cold:
        return _box(designation, MM, made, h, b, t, 1.5 * t, t)
    outside = t * (2 if t <= 6 else 2.5 if t <= 10 else 3)
    return _box(designation, MM, made, h, b, t, outside, outside - t)


def _american_hollow(numbers: tuple[float, ...]) -> Product:
    """With the design thickness, and an outside corner radius of twice that, as in AISC's tables."""
    if len(numbers) not in (2, 3):
        raise _bad_size(
            "HSS", 'its outside size and nominal thickness, as in "HSS8x4x1/4" or "HSS6.625x0.280"'
        )
    designation = f"HSS {size_text(numbers)}"
    if numbers[-1] > THICKEST_IN_INCHES:
        numbers = tuple(in_inches(size) for size in numbers)
    t = DESIGN_THICKNESS * numbers[-1]
    if len(numbers) == 2:
        return Product(designation, "tube", INCH, {"d": numbers[0], "t": t}, "cold-formed")
    return _box(designation, INCH, "cold-formed", numbers[0], numbers[1], t, 2 * t, t)


def in_inches(millimetres: float) -> float:
    """The length in inches: exactly so many sixteenths, if that is what it was rounded from."""
    sixteenths = round(millimetres / 25.4 * 16) / 16
    rounding = 0.5 if millimetres > 30 and millimetres.is_integer() else 0.051
    return sixteenths if abs(25.4 * sixteenths - millimetres) <= rounding else millimetres / 25.4


def _stud_or_track(family: str, depth: float, flange: float, mils: float) -> Product:
    """From a name such as 600S162-54: the depth and the flange in 1/100 in, and the thickness in mils."""
    if mils not in SSMA_THICKNESS:
        raise _bad_size("an SSMA section", f"one of these mils: {', '.join(map(str, SSMA_THICKNESS))}")
    if family == "S" and flange not in SSMA_LIP:
        raise _bad_size("an SSMA stud", f"one of these flanges: {', '.join(map(str, SSMA_LIP))}")
    t = SSMA_THICKNESS[int(mils)]
    r = max(1.5 * t, 3 / 32 - t / 2)
    # The name drops the half of an odd eighth: 362 is 3.625 in.
    h, b = ((code + 0.5 * (code % 25 == 12)) / 100 for code in (depth, flange))
    # A track is named after the stud that fits inside it.
    h, c = (h, SSMA_LIP[int(flange)]) if family == "S" else (h + 2 * t + r, 0.0)
    designation = f"{depth:g}{family}{flange:g}-{mils:g}"
    return Product(
        designation, "lipped_channel", INCH, {"h": h, "b": b, "t": t, "c": c, "r": r}, "cold-formed"
    )
