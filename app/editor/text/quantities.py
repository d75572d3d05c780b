"""A number in the model's units, written as the user wrote the value that it replaces."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import Any

from warpbeam.files import numerals
from warpbeam.files.kinds import Quantity, Reader

DIGITS = 12
"""They drop the round-off of a conversion, and keep a point within the reader's tolerance of an end."""
LARGEST_DENOMINATOR = 8
"""Of a share of the length that is still written as one, such as "3L/8"."""
_UNIT = re.compile(r"\s*[-+−]?\s?[0-9.,' _]*[0-9](?:[eE][-+]?[0-9]+)?(\s*[^\d\s.,*×].*)")
_FEET_AND_INCHES = re.compile(r"""\s*[0-9]+\s*(?:'|′|ft)[ -]*[0-9]""")


def is_share(typed: Any) -> bool:
    """Whether this is a text such as "L/2"."""
    return isinstance(typed, str) and numerals.share_of_length(typed) is not None


def has_unit(typed: Any) -> bool:
    return isinstance(typed, str) and not is_share(typed) and bool(numerals.split_quantity(typed)[1])


def written_like(number: float, typed: Any, kind: Quantity, reader: Reader) -> float | str:
    """`number` in the unit of `typed`, or bare if that has none."""
    if not has_unit(typed):
        return rounded(number)
    unit = numerals.split_quantity(typed)[1]
    size = kind.read(f"1 {unit}", (), reader)
    assert isinstance(size, float)
    if _FEET_AND_INCHES.match(typed) and number >= 0:
        feet, inches = divmod(rounded(number / size), 12)
        return f"{feet:g} ft {round(inches, DIGITS - 4):.{DIGITS}g} in"
    as_typed = _UNIT.fullmatch(typed)
    suffix = as_typed[1] if as_typed and numerals.plain(as_typed[1]) == unit else f" {unit}"
    return f"{rounded(number / size)}{suffix}"


def as_share(number: float, length: float) -> str | int | None:
    """Such as "2L/3", if `number` is so simple a share of `length`."""
    share = Fraction(number / length).limit_denominator(LARGEST_DENOMINATOR)
    if share < 0 or not math.isclose(share * length, number, abs_tol=10.0**-DIGITS * length):
        return None
    above = "" if share.numerator == 1 else share.numerator
    return f"{above}L/{share.denominator}".removesuffix("/1") if share else 0


def rounded(number: float) -> float:
    """To DIGITS, and without a decimal point if it is whole."""
    number = float(f"{number:.{DIGITS}g}")
    return int(number) if number.is_integer() and abs(number) < 10**DIGITS else number
