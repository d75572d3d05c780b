"""Text for a terminal: tables whose columns carry a unit, and diagnostics."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from warpbeam.sections.common.diagnostic import Diagnostic, grouped
from warpbeam.sections.common.wording import significant

if TYPE_CHECKING:
    from warpbeam.fem.model import Units
    from warpbeam.fem.units import Measure
    from warpbeam.report.parts.markup import Column

# What comes before a diagnostic of each severity, and its ANSI style: bold red, or faint.
LABELS = {"error": "error", "unsafe": "UNSAFE", "warning": "warning", "note": "note"}
STYLES = {"unsafe": "1;31", "note": "2"}
MOST_ROWS = 12
"""Of a table of members or supports, so that the next table is still on the screen."""
MOST_ALIKE = 3
"""Diagnostics of one kind."""


class TextColumn(NamedTuple):
    name: str
    cells: Sequence[str]
    align: str = "<"


def printable(text: str) -> str:
    """`text` with its control characters spelled out, so that a terminal does not act on them."""
    return re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\x{ord(found[0]):02x}", text)


def numbers(name: str, values: Sequence[float | None], digits: int = 4) -> TextColumn:
    return TextColumn(name, ["-" if value is None else significant(value, digits) for value in values], ">")


def quantities(
    name: str, values: Sequence[float | None], measure: Measure, units: Units, typical: float = 0.0
) -> TextColumn:
    """A column in one unit, which suits `typical` or else the largest value."""
    from warpbeam.fem.units import display_unit  # `warpbeam --help` does without NumPy.

    unit, factor = display_unit(measure, units, typical or max((abs(v or 0) for v in values), default=0))
    return numbers(f"{name} ({unit})", [None if value is None else value * factor for value in values])


def text_column(column: Column) -> TextColumn:
    """A column of a report, for the terminal."""
    title = column.title[:1].lower() + column.title[1:] if column.title[1:].islower() else column.title
    cells = [cell.replace("\N{NO-BREAK SPACE}", " ") for cell in column.cells]
    return TextColumn(f"{title} ({column.unit})" if column.unit else title, cells, "<>"[column.numeric])


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> str:
    """Aligned rows under a ruled header. `align` has "<" or ">" for each column; the default is "<"."""
    lines = [[printable(cell).replace("\n", " ") for cell in line] for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    sides = align.ljust(len(widths), "<")
    padded = (
        (f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True))
        for line in lines
    )
    return "\n".join("  ".join(cells).rstrip() for cells in padded)


def column_table(columns: Sequence[TextColumn]) -> str:
    """A table of these columns, after an empty line."""
    names, cells, sides = zip(*columns, strict=True)
    return "\n" + table(names, zip(*cells, strict=True), "".join(sides))


def the_rest(count: int, what: str, where: str = "--report or --json") -> list[str]:
    """The line under a table that shows only MOST_ROWS of `count` rows, if it is cut."""
    return [f"and {count - MOST_ROWS:,} more {what}: {where} gives them all"] * (count > MOST_ROWS)


def diagnostic_lines(diagnostics: Iterable[Diagnostic], styled: bool = False) -> list[str]:
    """Printable lines, the most serious first and each kind together. `styled` adds ANSI colours."""
    lines = []
    for first, *others in grouped(diagnostics):
        own = [f"{LABELS[first.severity]}: {first.text}"]
        for one in others[: MOST_ALIKE - 1]:
            own.append(f"  also {one.message if one.remedy == first.remedy else one.text}")
        if more := len(others[MOST_ALIKE - 1 :]):
            own.append(f"  and {more:,} more of this kind: --json gives them all")
        style = styled and STYLES.get(first.severity)
        lines += [f"\x1b[{style}m{line}\x1b[0m" if style else line for line in map(printable, own)]
    return lines
