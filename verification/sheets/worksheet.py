"""Builds a calculation sheet. A formula is written once, and printed both in symbols and in numbers."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from warpbeam.fem.model import Units
from warpbeam.fem.units import (
    AREA,
    LENGTH,
    SECOND_MOMENT,
    SECTION_LENGTH,
    STRESS,
    WARPING_CONSTANT,
    Measure,
    base_unit,
    display_unit,
)
from warpbeam.sections.common.arrays import Array
from warpbeam.verification.recognition.bar import Bar
from warpbeam.verification.sheet import Sheet, Step, in_numbers, in_symbols, number

_CONSTANTS: dict[str, tuple[str, Measure]] = {
    "A": ("A", AREA),
    "Iy": ("Iy", SECOND_MOMENT),
    "Iz": ("Iz", SECOND_MOMENT),
    "It": ("It", SECOND_MOMENT),
    "Iw": ("Iw", WARPING_CONSTANT),
    "ys": ("ys", SECTION_LENGTH),
    "zs": ("zs", SECTION_LENGTH),
    "βy": ("beta_y", SECTION_LENGTH),
    "βz": ("beta_z", SECTION_LENGTH),
}


@dataclass(frozen=True, eq=False)
class HandMode:
    """A mode by hand: amplitudes of v, w and φ, times one function of x/L."""

    amplitudes: tuple[float, float, float]
    wave: Callable[[Array], Array] | None
    """None where every function of x is a mode at the same load."""


@dataclass(frozen=True, eq=False)
class HandFactor:
    """A load factor by hand, and how to find the solver's counterpart."""

    name: str
    factor: float
    reference: float
    unit: str
    mode: HandMode | Literal["first", "reversed"]
    lowest: bool = False
    """Whether theory says that nothing buckles before it."""


@dataclass(frozen=True, eq=False)
class HandCalculation:
    """A sheet and its load factors, before they are compared with the solver's."""

    sheet: Sheet
    hand_factors: tuple[HandFactor, ...]
    bar: Bar | None


class Worksheet:
    """A calculation sheet while it is written. `sheet[symbol]` is the value of a given or an earlier step."""

    def __init__(self, title: str, source: str, units: Units, bar: Bar | None = None) -> None:
        self.title, self.source, self.units, self.bar = title, source, units, bar
        self.values: dict[str, float] = {}
        self.shown: dict[str, Step] = {}
        self.givens: list[Step] = []
        self.steps: list[Step] = []
        self.hand_factors: list[HandFactor] = []
        self.notes: list[str] = []

    @classmethod
    def of(cls, bar: Bar, title: str, source: str) -> Worksheet:
        """A sheet on which the bar's constants appear as given once a formula uses them."""
        sheet = cls(title, source, bar.structure.units, bar)
        if bar.angle:
            sheet.notes.append(
                f"y and z are principal axes, turned {math.degrees(bar.angle):.4g}° from the axes as drawn."
            )
        return sheet

    def __getitem__(self, symbol: str) -> float:
        if symbol not in self.values and self.bar is not None:
            if symbol in _CONSTANTS:
                name, measure = _CONSTANTS[symbol]
                self.given(symbol, getattr(self.bar.section, name), measure)
            else:
                known = {"E": (self.bar.E, STRESS), "G": (self.bar.G, STRESS), "L": (self.bar.length, LENGTH)}
                self.given(symbol, *known[symbol])
        return self.values[symbol]

    def given(self, symbol: str, value: float, measure: Measure, remark: str = "") -> float:
        self.givens.append(self._recorded(Step(symbol, "", "", float(value), "", remark), measure, ""))
        return float(value)

    def step(self, symbol: str, formula: str, value: float, measure: Measure, remark: str = "") -> float:
        """Records `value`. In `formula`, each earlier symbol stands in braces."""
        symbols = in_symbols(formula)
        numbers = in_numbers(formula, lambda name: number(self[name]))
        shown = in_numbers(formula, lambda name: self.shown[name].result)
        step = Step(symbol, symbols, numbers * (numbers != symbols), float(value), "", remark)
        self.steps.append(self._recorded(step, measure, shown * (numbers != symbols)))
        return step.value

    def _recorded(self, step: Step, measure: Measure, shown_numbers: str) -> Step:
        """The step with the model's unit, and with its twin in engineers' units."""
        unit, scale = display_unit(measure, self.units, step.value)
        self.values[step.symbol] = step.value
        self.shown[step.symbol] = replace(step, numbers=shown_numbers, value=scale * step.value, unit=unit)
        return replace(step, unit=base_unit(measure, self.units), shown=self.shown[step.symbol])

    def compare(
        self,
        name: str,
        critical: str,
        applied: str,
        mode: HandMode | Literal["first", "reversed"],
        lowest: bool = False,
    ) -> None:
        """Records `critical` over `applied`, two symbols, as a load factor to compare with the solver's."""
        unit = next(step.unit for step in (*self.givens, *self.steps) if step.symbol == applied)
        size = abs(self[applied])
        self.hand_factors.append(HandFactor(name, abs(self[critical]) / size, size, unit, mode, lowest))

    def finished(self, exact: bool = True) -> HandCalculation:
        sheet = Sheet(
            self.title, self.source, exact, tuple(self.givens), tuple(self.steps), notes=tuple(self.notes)
        )
        return HandCalculation(sheet, tuple(self.hand_factors), self.bar)
