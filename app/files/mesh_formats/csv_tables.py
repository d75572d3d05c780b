"""Tables of nodes or of members, as spreadsheets save them. Each row becomes an entry of a model file."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from warpbeam.fem.units import LENGTH
from warpbeam.files import input_limits, numerals
from warpbeam.files.keys import MEMBER
from warpbeam.files.kinds import DISTANCE, NAME, Either, Entry, Flag, Kind, Quantity, Row, Table, Whole
from warpbeam.files.parsing.spreadsheet import TRUTHS, WITH_UNIT, InputTable, read_sheet, settle_decimals
from warpbeam.files.spelling import folded
from warpbeam.files.units import size_of
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, shown

_SHARED = {"name": (NAME, "its name"), "group": (NAME, "the groups that it is in")}
_SHARED_ALIASES = {**dict.fromkeys(("id", "label", "no", "nr", "number"), "name"), "groups": "group"}
_REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks", "description")

NODE_COLUMNS = Table(
    {**_SHARED, **{axis: (DISTANCE, f"its coordinate {axis.upper()}") for axis in "xyz"}},
    {**_SHARED_ALIASES, "node": "name", "joint": "name"},
    required=("name",),
)
MEMBER_COLUMNS = Table(
    {
        **_SHARED,
        "start": (NAME, "its first node"),
        "end": (NAME, "its second node"),
        **{key: value for key, value in MEMBER.keys.items() if key not in ("nodes", "length")},
    },
    {
        **_SHARED_ALIASES,
        **dict.fromkeys(("member", "element"), "name"),
        **dict.fromkeys(("from", "i", "node i", "node 1", "start node"), "start"),
        **dict.fromkeys(("to", "j", "node j", "node 2", "end node"), "end"),
    },
    required=("name", "start", "end"),
)


class CsvRow(NamedTuple):
    number: int
    """Its line in the file."""
    values: Entry
    """By key, as a model file would hold them. Empty cells are left out."""
    cells: Mapping[KeyPath, tuple[str, str]]
    """The heading and the text of each cell, by its path in `values`."""


@dataclass
class CsvColumn:
    """What the cells under one heading give."""

    heading: str
    path: KeyPath
    """A key, and for a column such as offset_start.z the part of its value."""
    kind: Kind
    unit: str = ""

    @property
    def quantity(self) -> Quantity | None:
        """The kind of its numbers, if it holds one or a vector of them."""
        whole = _with_parts(self.kind)
        kind = whole.items[0] if isinstance(whole, Row) else self.kind
        return kind if isinstance(kind, Quantity) else None


def read_rows(
    path: Path, table: Table, length_unit: str, decimal: str | None
) -> tuple[list[CsvRow], list[Diagnostic]]:
    """The rows of a CSV file whose columns are keys of `table`, and the warnings of reading it.

    `length_unit` is that of bare lengths under a heading that has none. Messages name no file.
    """
    no_headings = InputError(
        "no row of headings was found",
        f"head its columns {', '.join(list(table.keys)[:5])} and so on",
        code="bad-table",
    )
    sheet = read_sheet(
        path,
        lambda cell: is_heading(cell, table),
        no_headings,
        input_limits.ENTRIES,
        input_limits.MESH_BYTES,
    )
    columns = headed_columns(sheet, table, length_unit)
    settle_decimals(sheet, numeric_columns(columns), decimal, 'decimal = "point" or "comma"')
    return sheet_rows(sheet, columns, table), sheet.diagnostics


def headed_columns(sheet: InputTable, table: Table, length_unit: str) -> dict[int, CsvColumn]:
    """The columns that the headings name, by their place in the sheet. A row of units is taken out of it."""
    columns = dict(_columns(sheet, table))
    for error in sheet.problems.values():
        raise error
    # A decimal comma between commas shifts the rest of its row, which an empty last cell would hide.
    if sheet.separator == "," and len(sheet.widths) > 1 and max(sheet.widths) > len(sheet.headings):
        message = f"row {sheet.widths[max(sheet.widths)]} has more cells than the headings and other rows"
        raise InputError(message, "write decimals with a point, or remove the spare comma", code="bad-table")
    _take_units_row(sheet, columns)
    if not sheet.lines:
        raise InputError("the table has no rows", "give them under the headings", code="bad-table")
    for column in columns.values():
        _settle_unit(column, length_unit)
    return columns


def numeric_columns(columns: Mapping[int, CsvColumn]) -> list[int]:
    return [i for i, column in columns.items() if isinstance(column.kind, Quantity | Whole)]


def sheet_rows(sheet: InputTable, columns: Mapping[int, CsvColumn], table: Table) -> list[CsvRow]:
    """The rows that are not empty, once the decimal marks are settled."""
    rows = []
    for row, line in enumerate(sheet.lines):
        cells = {column.path: (column.heading, sheet.columns[i][row]) for i, column in columns.items()}
        given = {one.path: cell_value(one, text) for one in columns.values() if (text := cells[one.path][1])}
        if given:
            rows.append(CsvRow(line, _nested(given, table), cells))
    return rows


def is_heading(cell: str, table: Table) -> bool:
    with contextlib.suppress(InputError):
        return bool(_column(cell[:100], table))
    return False


def _columns(sheet: InputTable, table: Table) -> Iterator[tuple[int, CsvColumn]]:
    """The columns that are read, by their place in the sheet."""
    seen: dict[KeyPath, str] = {}
    for index, (heading, cells) in enumerate(zip(sheet.headings, sheet.columns, strict=True)):
        # Data frames save the numbers of their rows in a first column without a heading.
        if heading.startswith("#") or folded(heading) in _REMARKS or not (heading or (index and any(cells))):
            continue
        try:
            column = _column(heading, table)
        except InputError as error:
            (one,) = error.diagnostics
            message = (
                f"column {shown(heading)}: {one.message}" if heading else f"column {index + 1} has no heading"
            )
            remedy = f"{one.remedy} (a column whose heading starts with # is skipped)"
            raise InputError(message, remedy, code=one.code) from None
        if column.path in seen:
            message = f"columns {shown(seen[column.path])} and {shown(heading)} mean the same"
            raise InputError(message, "start the heading of one with #, to skip it", code="duplicate")
        seen[column.path] = heading
        yield index, column
    for key in table.required:
        if (key,) not in seen:
            raise InputError(
                f"column {shown(key)} is missing", f"give each row {table.keys[key][1]}", code="missing-key"
            )


def _column(heading: str, table: Table) -> CsvColumn:
    """From a heading such as "x (m)", "offset_start.z [mm]" or "release_end.ry (kNm/rad)"."""
    name, unit = heading, ""
    if found := WITH_UNIT.fullmatch(" ".join(heading.split())):
        name, unit = found[1], (found[2] or found[3]).strip()
    word, _, part = name.rstrip(".").partition(".")
    key = table.key(word)
    kind = table.keys[key][0]
    if not part:
        return CsvColumn(heading, (key,), kind, unit)
    whole = _with_parts(kind)
    if isinstance(whole, Table):
        return CsvColumn(heading, (key, whole.key(part)), whole.keys[whole.key(part)][0], unit)
    axes = list("xyz"[-len(whole.items) :]) if whole else []
    if whole is None or folded(part) not in axes:
        remedy = f"write {' or '.join(f'{key}.{axis}' for axis in axes) or key}"
        raise InputError(f"{key} has no such part", remedy, code="unknown-key")
    return CsvColumn(heading, (key, axes.index(folded(part))), whole.items[0], unit)


def _with_parts(kind: Kind) -> Row | Table | None:
    """The form of a kind that has parts, if there is one."""
    options = kind.options if isinstance(kind, Either) else (kind,)
    return next((option for option in options if isinstance(option, Row | Table)), None)


def _take_units_row(sheet: InputTable, columns: Mapping[int, CsvColumn]) -> None:
    """Takes a first row of units, such as "m; m; m", out of the sheet and gives them to its columns."""
    if not sheet.lines:
        return
    first = {i: sheet.columns[i][0].strip("[]()- ") for i in columns}
    if any(text and (text[0].isdigit() or not columns[i].quantity) for i, text in first.items()):
        return
    for i, unit in first.items():
        columns[i].unit = unit or columns[i].unit
    for cells in (*sheet.columns, sheet.lines):
        del cells[0]


def _settle_unit(column: CsvColumn, length_unit: str) -> None:
    """Checks the unit of a column once, and not in each of its rows."""
    if column.quantity is None:
        if column.unit.strip("-"):
            remedy = "remove it; a stiffness takes a column of its own, such as release_end.ry (kNm/rad)"
            raise InputError(f"column {shown(column.heading)} takes no unit", remedy, code="bad-unit")
    elif column.unit:
        try:
            size_of(column.unit, column.quantity.dimension)
        except InputError as error:
            raise error.about(f"column {shown(column.heading)}") from None
    elif column.quantity.dimension == LENGTH:
        column.unit = length_unit


def cell_value(column: CsvColumn, text: str) -> Any:
    """A cell as it would stand in a model file. What cannot be read is left for the model to refuse."""
    if isinstance(column.kind, Flag):
        return TRUTHS.get(text.lower(), text)
    if isinstance(column.kind, Quantity | Whole):
        with contextlib.suppress(InputError):
            number, unit = numerals.split_quantity(text)
            if not unit:
                return f"{number!r} {column.unit}" if column.quantity and column.unit else number
    elif isinstance(_with_parts(column.kind), Table):  # Hinges, such as "ry rz".
        return re.findall(r"[^\s,;+|\[\]\"']+", text)
    elif text.startswith("[") and _with_parts(column.kind):
        with contextlib.suppress(ValueError, RecursionError):
            return [
                f"{v!r} {column.unit}" if column.unit and type(v) in (int, float) else v
                for v in json.loads(text)
            ]
    return text


def _nested(given: Mapping[KeyPath, Any], table: Table) -> Entry:
    """The values of one row, with the parts of each put together."""
    values = {str(path[0]): value for path, value in given.items() if len(path) == 1}
    for key in dict.fromkeys(str(path[0]) for path in given if len(path) > 1):
        parts = {path[1]: value for path, value in given.items() if path[0] == key and len(path) > 1}
        whole = _with_parts(table.keys[key][0])
        if not isinstance(whole, Row):  # A hinge is a stiffness of zero.
            values[key] = dict.fromkeys(values.get(key, ()), 0.0) | parts
        elif key in values:  # Given twice, which no kind accepts.
            values[key] = [values[key]]
        else:  # An arm may leave out its zeros, but a point in space may not.
            values[key] = [parts.get(i, "" if key == "through" else 0.0) for i in range(len(whole.items))]
    return values
