"""A design calculation that writes its own sheets.

Each formula is written once, as it is printed, and its value is computed from that text. So a sheet cannot
show one formula and use another. Values are in newtons and millimetres, and are shown in engineers' units.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from warpbeam.fem.model import Units
from warpbeam.fem.units import (
    AREA,
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    SECOND_MOMENT,
    SECTION_LENGTH,
    SECTION_MODULUS,
    STRESS,
    WARPING_CONSTANT,
    Measure,
    base_size,
    dimension_of,
    display_unit,
)
from warpbeam.sections.common.wording import rounded
from warpbeam.verification.sheet import SYMBOL, Sheet, Step, in_numbers, in_symbols

Shown = Mapping[str, tuple[str, float]]
"""For each of the units used here: the unit that a sheet shows, and its size."""
INCH, KIP = 25.4, 4448.2216152605
_MEASURES: dict[str, Measure] = {
    "": NUMBER,
    "mm": SECTION_LENGTH,
    "span": LENGTH,
    "mm2": AREA,
    "mm3": SECTION_MODULUS,
    "mm4": SECOND_MOMENT,
    "mm6": WARPING_CONSTANT,
    "N": FORCE,
    "Nmm": MOMENT,
    "MPa": STRESS,
}

_TO_PYTHON = str.maketrans(
    {"·": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "sqrt", "π": "pi", "[": "(", "]": ")"}
)
_NAMES = {"__builtins__": {}, "sqrt": math.sqrt, "pi": math.pi, "min": min, "max": max, "abs": abs}


@cache
def shown_in(units: Units) -> Shown:
    """The units of the sheets of a model in `units`."""
    shown = {}
    for own, measure in _MEASURES.items():
        (name, scale), dimension = display_unit(measure, units), dimension_of(measure)
        shown[own] = name, base_size(dimension, units) / base_size(dimension, Units()) / scale
    return shown


class OutOfScope(Exception):
    """A clause does not cover the member. The text says why."""


@dataclass(frozen=True)
class Check:
    """One comparison of a demand with a resistance. For an interaction formula the resistance is 1."""

    clause: str
    name: str
    demand: float
    resistance: float
    unit: str

    @property
    def unity(self) -> float:
        return self.demand / self.resistance


class _Value(NamedTuple):
    value: float
    unit: str
    remark: str = ""


class _Line(NamedTuple):
    symbol: str
    formula: str
    inputs: tuple[_Value, ...]
    result: _Value


@dataclass
class _Page:
    title: str
    source: str
    given: dict[str, _Value] = field(default_factory=dict)
    lines: list[_Line] = field(default_factory=list)
    computed: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


@cache
def _compiled(formula: str) -> tuple[tuple[str, ...], Callable[..., float]]:
    """The symbols of a formula in the order of their use, and the formula as a function of their values.

    Formulas are literal text of this package. Nothing from a model gets into one.
    """
    symbols: list[str] = []

    def argument(match: re.Match[str]) -> str:
        symbols.append(match[1])
        return f"x{len(symbols)}{match[2]}"

    expression = SYMBOL.sub(argument, formula).replace(" MPa", "").translate(_TO_PYTHON)
    arguments = ", ".join(f"x{i + 1}" for i in range(len(symbols)))
    return tuple(symbols), eval(f"lambda {arguments}: {expression}", _NAMES)


class Calculation:
    """The sheets and checks of one member under one set of forces. `calculation[symbol]` is a value."""

    def __init__(self, edition: str = "") -> None:
        self.edition = edition
        self.checks: list[Check] = []
        self.not_checked: list[str] = []
        self.section_class: int | str | None = None
        self._values: dict[str, _Value] = {}
        self._pages = [_Page("", "")]

    def __getitem__(self, symbol: str) -> float:
        return self._values[symbol].value

    def sheet(self, title: str, clause: str) -> None:
        """Start a sheet. What it takes from earlier ones is listed on it as given."""
        self._pages.append(_Page(title, f"{self.edition}, {clause}"))

    def let(self, symbol: str, value: float, unit: str = "", remark: str = "") -> float:
        """Define a symbol, which a sheet lists as given once a formula uses it."""
        self._values[symbol] = _Value(float(value), unit, remark)
        return float(value)

    def given(self, symbol: str, value: float, unit: str = "", remark: str = "") -> float:
        """Define a symbol, and list it on this sheet in any case."""
        self.let(symbol, value, unit, remark)
        self._pages[-1].given[symbol] = self._values[symbol]
        return float(value)

    def state(self, symbol: str, value: float, unit: str = "", remark: str = "") -> float:
        """A step whose value comes from a table or an analysis, as `remark` says."""
        return self._record(_Line(symbol, "", (), _Value(float(value), unit, remark)))

    def step(self, symbol: str, formula: str, unit: str = "", remark: str = "") -> float:
        """Compute `formula`, in which each earlier symbol stands in braces."""
        names, function = _compiled(formula)
        page, inputs = self._pages[-1], tuple(self._values[name] for name in names)
        for name, known in zip(names, inputs, strict=True):
            if name not in page.computed:
                page.given.setdefault(name, known)
        value = float(function(*(known.value for known in inputs)))
        return self._record(_Line(symbol, formula, inputs, _Value(value, unit, remark)))

    def value(self, formula: str, **others: float) -> float:
        """The value of a formula, with `others` in place of their symbols. The sheet does not show it."""
        names, function = _compiled(formula)
        return float(function(*(others[name] if name in others else self[name] for name in names)))

    def trial(self) -> Calculation:
        """A copy that knows the same symbols, on which to try a section or a segment."""
        copy = Calculation()
        copy._values = dict(self._values)
        return copy

    def _record(self, line: _Line) -> float:
        self._values[line.symbol] = line.result._replace(remark="")
        self._pages[-1].lines.append(line)
        self._pages[-1].computed.add(line.symbol)
        return line.result.value

    def note(self, text: str) -> None:
        if text and text not in self._pages[-1].notes:
            self._pages[-1].notes.append(text)

    def check(self, clause: str, name: str, demand: str, resistance: str) -> float:
        """Compare two symbols."""
        unity = self.step("unity", f"{{{demand}}}/{{{resistance}}}", remark=clause)
        self.checks.append(Check(clause, name, self[demand], self[resistance], self._values[demand].unit))
        return unity

    def interaction(self, clause: str, name: str, formula: str) -> float:
        """Check that a formula is at most 1."""
        unity = self.step("unity", formula, remark=clause)
        self.checks.append(Check(clause, name, unity, 1.0, ""))
        return unity

    @property
    def unity(self) -> float:
        return max((check.unity for check in self.checks), default=0.0)

    def sheets(self, shown: Shown) -> tuple[Sheet, ...]:
        """The sheets as text and numbers."""
        return tuple(
            Sheet(
                page.title,
                page.source,
                True,
                tuple(_step(_Line(symbol, "", (), known), shown) for symbol, known in page.given.items()),
                tuple(_step(line, shown) for line in page.lines),
                notes=tuple(page.notes),
            )
            for page in self._pages
            if page.title and (page.lines or page.notes or page.given)
        )


def _rounded(known: _Value, shown: Shown) -> tuple[float, str]:
    """The value in the unit shown, to four significant digits or to a whole number, and that unit."""
    unit, size = shown[known.unit]
    value = known.value / size
    return float(f"{value:.0f}" if 1e4 <= abs(value) < 1e6 else f"{value:.4g}"), unit


def _step(line: _Line, shown: Shown) -> Step:
    inputs = iter(line.inputs)

    def text_of(symbol: str) -> str:
        value, unit = _rounded(next(inputs), shown)
        return f"{rounded(value, 6)} {unit}".rstrip()

    symbols, numbers = in_symbols(line.formula), in_numbers(line.formula, text_of)
    is_copy = not line.inputs or (bool(SYMBOL.fullmatch(line.formula)) and line.formula.endswith("}"))
    return Step(
        line.symbol,
        symbols * (symbols != line.symbol),
        "" if is_copy else numbers,
        *_rounded(line.result, shown),
        line.result.remark,
    )


def added(terms: Sequence[str]) -> str:
    """The formula that sums those of the terms that are not empty."""
    return " + ".join(filter(None, terms)) or "0"


def least(symbols: Sequence[str]) -> str:
    """The formula for the least of these symbols."""
    listed = ", ".join(f"{{{symbol}}}" for symbol in symbols)
    return f"min({listed})" if len(symbols) > 1 else listed
