"""Ranges as people type them: "2 m:8 m:7", "1:1e4:9:log", "0.1 L:0.9 L:9" or "IPE 200, IPE 300"."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from warpbeam.fem.units import NUMBER
from warpbeam.files import numerals
from warpbeam.files.kinds import Whole
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import shown
from warpbeam.studies.variables import Variable

MOST_ROWS = 1_000_000
ROUND_OFF = 1e-14
"""A value below this share of its range is the zero that the steps were meant to reach."""


def expand(variable: Variable, text: str) -> list[Any]:
    """The cells of a range, or of a list that commas or semicolons part."""
    try:
        return _range(variable, text) if variable.numeric and ":" in text else _list(variable, text)
    except InputError as error:
        raise error.about(f"{variable.name} = {shown(text)}") from None


def counted(values: object) -> int:
    """The count that a range of equal steps states, or else 1."""
    found = isinstance(values, str) and re.fullmatch(r"[^:]*:[^:]*:\s*([0-9]{1,7})\s*", values)
    return int(found[1]) if found and int(found[1]) <= MOST_ROWS else 1


def _list(variable: Variable, text: str) -> list[str]:
    mark = ";" if ";" in text else ","
    cells = [cell.strip() for cell in re.split(rf"{mark}(?![^\[\]]*\])", text.strip().removesuffix(mark))]
    if not all(cells):
        raise InputError(
            "a value is missing", "give a list such as 2,3,4, or START:STOP:COUNT", code="bad-argument"
        )
    if variable.numeric and any(re.match("0[0-9]", cell) for cell in cells):
        raise InputError(
            "commas part the values here",
            "write decimal points, or part them with semicolons",
            code="bad-argument",
        )
    if variable.dimension not in (None, NUMBER) and not variable.unit:
        _refuse_lone_unit(cells)
    return cells


def _refuse_lone_unit(cells: list[str]) -> None:
    """In "2,3,4 m" the unit may be meant for all."""
    *others, last = cells
    bare = all(re.fullmatch(r"[-+0-9.,eE]+", cell) for cell in others)
    if bare and re.search("[1-9]", "".join(others)) and re.fullmatch(r"[-+0-9.,eE]+\s*[^-+0-9.,eE].*", last):
        raise InputError("only the last value has a unit", "give each its own", code="bad-argument")


def _range(variable: Variable, text: str) -> list[Any]:
    parts = [part.strip() for part in text.split(":")]
    logarithmic = parts[-1].lower() == "log"
    if len(parts) != 3 + logarithmic:
        raise InputError(
            "this is not a range",
            "write START:STOP:COUNT, or START:STOP:COUNT:log for equal ratios",
            code="bad-argument",
        )
    if not re.fullmatch("[0-9]{1,9}", parts[2]) or not 2 <= int(parts[2]) <= MOST_ROWS:
        raise InputError(
            "the third part counts the values",
            f"give a whole number from 2 to {MOST_ROWS:,}",
            code="bad-argument",
        )
    (start, first), (stop, last) = (_end(variable, part) for part in parts[:2])
    if start and stop and (bool(first) != bool(last) or (first == "L") != (last == "L")):
        raise InputError(
            "its ends are written differently",
            "give both a unit, both as shares of L, or neither",
            code="bad-argument",
        )
    if logarithmic and start * stop <= 0:
        raise InputError("equal ratios never reach zero", "give two ends of one sign", code="bad-argument")
    spaced = (np.geomspace if logarithmic else np.linspace)(start, stop, int(parts[2]))
    if not logarithmic:
        spaced[np.abs(spaced) < ROUND_OFF * abs(stop - start)] = 0
    values = [float(f"{value:.14g}") for value in spaced]
    if isinstance(variable.kind, Whole):
        if not logarithmic and any(value % 1 for value in values):
            raise InputError(
                "it takes whole numbers only",
                "choose a count that gives whole steps, or a list",
                code="bad-argument",
            )
        return list(dict.fromkeys(map(round, values)))
    unit = last or first
    if unit == "L":
        return [f"{np.format_float_positional(value, trim='-')} L" for value in values]
    if not unit:
        return values
    size = variable.value(f"1 {unit}")
    return [f"{value / size:.15g} {unit}" for value in values]


def _end(variable: Variable, text: str) -> tuple[float, str]:
    """An end of a range, as a share of "L" or else in the model's units, and the unit that it came in."""
    if (share := numerals.share_of_length(text)) is not None:
        return share, "L"
    if variable.dimension == NUMBER and (ratio := numerals.ratio(text)) is not None:
        return ratio, ""
    number, unit = numerals.split_quantity(text)
    if unit := unit or variable.unit:
        number = variable.in_unit(unit).value(f"{number!r} {unit}")
    if isinstance(number, str) or not abs(number) < 1e100:
        raise InputError(f"{shown(text)} is out of range", "check its exponent", code="bad-argument")
    return number, unit
