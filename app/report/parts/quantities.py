"""Numbers and their units, as text and as columns of a table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.fem.model import Units
from warpbeam.fem.units import Measure, as_typed, dimension_of, display_unit, format_quantity
from warpbeam.report.parts.markup import Column
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.wording import rounded, significant

ROUND_OFF = 1e-7
"""A result this small beside the largest of its kind is shown as zero."""


def figures(value: float, digits: int | None = 4) -> str:
    """A result to so many digits. With None it is an input, written without trailing zeros."""
    return rounded(value, 6) if digits is None else significant(value, digits)


def factor(value: float | None) -> str:
    return "none" if value is None else figures(value, 5)


def quantity(value: float, measure: Measure, units: Units, digits: int | None = 4) -> str:
    """A result with its unit, on one line. With `digits` None it is an input, as it was typed."""
    text = (
        as_typed(value, measure, units) if digits is None else format_quantity(value, measure, units, digits)
    )
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def percent(fraction: float, decimals: int = 0) -> str:
    return f"{100 * fraction:.{decimals}f}\N{NO-BREAK SPACE}%"


def mesh_error(error: float) -> str:
    return "< 0.0001 %" if abs(error) < 1e-6 else f"{100 * abs(error):.2g} %"


def vector(values: Iterable[float]) -> str:
    return f"({', '.join(figures(value, None) for value in values)})"


def texts(title: str, cells: Iterable[str]) -> Column:
    return Column(title, list(cells))


def numerals(title: str, cells: Iterable[str], unit: str = "") -> Column:
    return Column(title, list(cells), unit, numeric=True)


def column(
    title: str,
    values: Iterable[float | None],
    measure: Measure,
    units: Units,
    digits: int | None = 4,
    floor: float = 0.0,
    typical: float = 0.0,
) -> Column:
    """Values in the unit that suits them and `typical`. Those up to `floor` are zero; None is left empty.

    With `digits` None they are inputs, as they were typed.
    """
    kept = [value if value is None or abs(value) > floor else 0.0 for value in values]
    if digits is None:
        return _inputs(title, kept, measure, units)
    unit, scale = display_unit(measure, units, max([typical, *(abs(value) for value in kept if value)]))
    return numerals(title, ("" if value is None else figures(value * scale, digits) for value in kept), unit)


def _inputs(title: str, values: Sequence[float | None], measure: Measure, units: Units) -> Column:
    """A unit that all the cells share goes into the heading. Zero needs none."""
    cells = ["" if value is None else as_typed(value, measure, units) if value else "0" for value in values]
    found = {cell.partition(" ")[2] for cell in cells if cell not in ("", "0")}
    if len(found) == 1 and " " not in (unit := found.pop()) and not unit[:1].isdigit():
        return numerals(title, (cell.partition(" ")[0] for cell in cells), unit)
    return numerals(title, cells)


def related(
    titles: Sequence[str], rows: ArrayLike, measures: Sequence[Measure], units: Units, length: float
) -> list[Column]:
    """Columns from rows (n, c) of forces or of movements, without their round-off. NaN is left empty."""
    values = np.reshape(np.asarray(rows, dtype=float), (-1, len(titles))).T
    peaks = np.nanmax(np.abs(values), axis=1, initial=0.0)
    noise, sizes = floors(peaks, measures, length), typicals(peaks, measures, length)
    return [
        column(
            title,
            (None if np.isnan(v) else v for v in values[i]),
            measures[i],
            units,
            4,
            noise[i],
            sizes[i],
        )
        for i, title in enumerate(titles)
    ]


def typicals(peaks: Array, measures: Sequence[Measure], length: float) -> list[float]:
    """The largest peak of each one's measure, so that My and Mz side by side are in one unit."""
    real = np.where(peaks > floors(peaks, measures, length), peaks, 0.0)
    return [float(real[[other == own for other in measures]].max()) for own in measures]


def floors(peaks: Array, measures: Sequence[Measure], length: float) -> Array:
    """(c,): the round-off of components with these peaks (c,), which `length` makes comparable."""
    arms = length ** np.array([dimension_of(one).length for one in measures], dtype=float)
    return ROUND_OFF * np.max(np.abs(peaks) / arms) * arms


def listing(words: Sequence[str]) -> str:
    return " and ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
