"""A sweep as columns, which its chart, files and printed table are made from."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from warpbeam.fem.model import Units
from warpbeam.fem.units import Measure, display_unit
from warpbeam.files.spelling import choices
from warpbeam.report.parts import markup
from warpbeam.report.parts.diagnostics import DiagnosticLists
from warpbeam.sections.common.diagnostic import Diagnostic, ranked
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import dotted, first_few, rounded, shown, significant
from warpbeam.studies.rows import Outcome
from warpbeam.studies.variables import Variable

MOST_IN_NOTEBOOK = 200
MOST_LISTED = 10
"""Different diagnostics of rows that are listed under a table."""
ROW_MARKS = {"error": "failed", "unsafe": "UNSAFE", "warning": "warning", "note": "note", None: ""}


@dataclass(frozen=True, eq=False)
class SweepTable:
    title: str
    units: Units
    complete: bool
    cells: Mapping[str, Sequence[Any]]
    """The labels, inputs, outputs and `problem` by heading, with quantities in the model's units."""
    inputs: Mapping[str, Variable]
    typed_units: Mapping[str, str]
    """For each input, the unit that the user wrote, if any."""
    dimensions: Mapping[str, Measure]
    """Of the outputs that are numbers."""
    outcomes: tuple[Outcome, ...]

    def __len__(self) -> int:
        return len(self.outcomes)

    def heading(self, name: str, known: Sequence[str]) -> str:
        """The one of `known` that `name` means, which may spell a path in another way."""
        if name in known:
            return name
        for heading, variable in self.inputs.items():
            for path in variable.paths:
                if heading in known and name in (dotted(path), ".".join(map(str, path))):
                    return heading
        raise InputError(
            f"there is no column {shown(name)} for this", choices(str(name), known), code="bad-argument"
        )


class DisplayColumn(NamedTuple):
    heading: str
    cells: list[Any]
    """Numbers are in the unit that the heading names."""


def is_number(cell: object) -> bool:
    return type(cell) in (int, float)


def shown_column(table: SweepTable, name: str, cells: Sequence[Any]) -> DisplayColumn:
    """An input in the unit that the user wrote, or an output in a unit that suits its size."""
    unit, scale = "", 1.0
    if variable := table.inputs.get(name):
        typed = table.typed_units[name]
        unit = typed or variable.model_unit * any(map(is_number, cells))
        scale = 1 / variable.value(f"1 {typed}") if typed else 1.0
    if name in table.dimensions:
        largest = max((abs(cell) for cell in cells if cell is not None), default=0.0)
        unit, scale = display_unit(table.dimensions[name], table.units, largest)
    scaled = [cell * scale if is_number(cell) and scale != 1 else cell for cell in cells]
    return DisplayColumn(f"{name} ({unit})" if unit else name, scaled)


def as_text(cell: Any) -> str:
    if isinstance(cell, float):
        return rounded(cell, 6)
    return "" if cell is None else cell if isinstance(cell, str) else json.dumps(cell, ensure_ascii=False)


def text_columns(table: SweepTable, most: int) -> Iterator[tuple[str, list[str], bool]]:
    """The heading, the cells and whether they are numbers, for the first `most` rows that were reached."""
    outcomes = table.outcomes
    rows = [row for row, outcome in enumerate(outcomes) if not outcome.unfinished][:most]
    yield "row", [str(row + 1) for row in rows], True
    for name, cells in table.cells.items():
        constant = name in ("member", "case") and len(set(cells) - {None}) < 2
        if constant or name in ("error", "reversed_factor", "problem"):
            continue
        heading, values = shown_column(table, name, [cells[row] for row in rows])
        if name in table.dimensions:
            digits = 5 if name in ("factor", "frequency") else 4
            texts = ["" if value is None else significant(value, digits) for value in values]
        else:
            texts = [as_text(value)[:60] for value in values]
        if any(texts):
            yield heading, texts, any(map(is_number, values))
    marks = [ROW_MARKS[outcomes[row].severity] for row in rows]
    if any(marks):
        yield "note", marks, False


def row_diagnostics(table: SweepTable) -> list[Diagnostic]:
    """The most serious diagnostics of the rows, each once, with the numbers of the rows that have it."""
    rows: dict[Diagnostic, list[int]] = {}
    for row, outcome in enumerate(table.outcomes, 1):
        for one in () if outcome.unfinished else outcome.diagnostics:
            rows.setdefault(one, []).append(row)
    listed = [one.about(_numbered(rows[one], len(table))) for one in ranked(rows)[:MOST_LISTED]]
    if more := len(rows) - len(listed):
        message = f"and {more:,} more, which the CSV and the JSON give in their rows"
        listed.append(Diagnostic("more-diagnostics", "note", message))
    return listed


def _numbered(rows: list[int], total: int) -> str:
    if len(rows) == 1:
        return f"row {rows[0]}"
    return "every row" if len(rows) == total else f"rows {first_few(map(str, rows))}"


def html(table: SweepTable, diagnostics: Sequence[Diagnostic]) -> str:
    """The table for a notebook, under the sweep's `diagnostics` and those of its rows."""
    columns = [
        markup.Column(name, cells, numeric=numeric)
        for name, cells, numeric in text_columns(table, MOST_IN_NOTEBOOK)
    ]
    lists = DiagnosticLists([*diagnostics, *row_diagnostics(table)])
    boxes = [lists.unsafe(), lists.others()]
    cut = (
        markup.note(f"The first {MOST_IN_NOTEBOOK} of {len(table):,} rows.")
        if len(table) > MOST_IN_NOTEBOOK
        else None
    )
    return str(
        markup.tag("div", markup.tag("h4", table.title or "Sweep"), boxes, cut, markup.table(*columns))
    )
