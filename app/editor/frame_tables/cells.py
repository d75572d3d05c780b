"""From cells that are typed, or pasted from a spreadsheet, to the values of a model file."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from warpbeam.files import input_limits
from warpbeam.files.kinds import Entry, Table
from warpbeam.files.mesh_formats import csv_tables
from warpbeam.files.mesh_formats.csv_tables import CsvColumn, CsvRow
from warpbeam.files.parsing.spreadsheet import InputTable, pasted_rows, settle_decimals
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import shown

Rows = list[tuple[int, list[str]]]
"""The line and the cells of each row."""


class UnclearDecimalMark(Exception):
    """A pasted number such as 1,500 reads in two ways, and no other cell shows which is meant."""


class PastedRow(NamedTuple):
    offset: int
    """The number of rows between the first one and this."""
    values: Entry
    """By the key of each pasted column. An empty cell is None."""


class Pasted(NamedTuple):
    rows: list[PastedRow]
    remarks: list[str]
    """What the user should check, such as a decimal mark that was guessed."""


def typed_value(text: str, key: str, columns: Table) -> Any:
    """The value of one cell of the column `key`, or None if it is empty."""
    text = text.strip()
    return _as_written(csv_tables.cell_value(_column(key, columns), text), text) if text else None


def read_paste(text: str, keys: Sequence[str], columns: Table, decimal: str | None = None) -> Pasted:
    """The rows in `text`. Without a row of headings, its cells fill the columns `keys` in order.

    `decimal` is "." or ",", for numbers that would otherwise raise UnclearDecimalMark.
    """
    separator = _separator(text, keys)
    rows = pasted_rows(text, separator)
    if not rows:
        raise InputError("the clipboard holds no cells", "copy some from a spreadsheet", code="bad-table")
    if len(rows) > input_limits.ENTRIES:
        raise InputError(f"{len(rows):,} rows are too many", "paste fewer", code="too-large")
    if _are_headings(rows[0][1], keys, columns):
        sheet = _sheet(rows[0][1], rows[1:], separator)
        found = csv_tables.headed_columns(sheet, replace(columns, required=()), "")
        first = sheet.lines[0]
    else:
        width = max(len(cells) for _, cells in rows)
        sheet, first = _sheet(list(keys[:width]), rows, separator), 1
        found = {i: _column(key, columns) for i, key in enumerate(sheet.headings)}
    try:
        settle_decimals(sheet, csv_tables.numeric_columns(found), decimal, "")
    except InputError as error:
        raise UnclearDecimalMark(error.diagnostics[0].message) from None
    pasted = [
        PastedRow(row.number - first, _values(row)) for row in csv_tables.sheet_rows(sheet, found, columns)
    ]
    return Pasted(pasted, [one.message for one in sheet.diagnostics])


def _column(key: str, columns: Table) -> CsvColumn:
    if key not in columns.keys:
        raise InputError(f"the table has no column {shown(key)}", "reload the page", code="bad-argument")
    return CsvColumn(key, (key,), columns.keys[key][0])


def _separator(text: str, keys: Sequence[str]) -> str:
    """A tab, as spreadsheets copy. Commas part cells only after a name, since 1,5 may be one number."""
    if "\t" not in text and ";" in text:
        return ";"
    return "," if "\t" not in text and keys[0] == "name" else "\t"


def _are_headings(cells: list[str], keys: Sequence[str], columns: Table) -> bool:
    """Whether a first row names columns. One word may well be a name, such as a node x or a section h."""
    known = [cell for cell in cells if csv_tables.is_heading(cell, columns)]
    if len(cells) == 1:
        return csv_tables.is_heading(cells[0], Table({keys[0]: columns.keys[keys[0]]}))
    names = Table({"name": columns.keys["name"]} if "name" in columns.keys else {}, _name_aliases(columns))
    has_name = any(csv_tables.is_heading(cell, names) for cell in known)
    return len(known) > 1 and (has_name or len(known) == sum(map(bool, cells)))


def _name_aliases(columns: Table) -> dict[str, str]:
    return {alias: key for alias, key in columns.aliases.items() if key == "name"}


def _sheet(headings: list[str], rows: Rows, separator: str) -> InputTable:
    width = len(headings)
    for line, cells in rows:
        if any(cells[width:]):
            raise InputError(
                f"line {line} has {len(cells)} cells, but there is room for {width}",
                "paste further to the left, or copy a row of headings too",
                code="bad-table",
            )
    by_column = [[cells[i] if i < len(cells) else "" for _, cells in rows] for i in range(width)]
    return InputTable(headings, by_column, [line for line, _ in rows], separator=separator)


def _values(row: CsvRow) -> Entry:
    texts = {str(path[0]): text if len(path) == 1 else "" for path, (_, text) in row.cells.items()}
    return {
        key: _as_written(row.values[key], text) if key in row.values else None for key, text in texts.items()
    }


def _as_written(value: Any, text: str = "") -> Any:
    """A value as one would type it: 6 and "6 m" for 6.0 and "6.0 m", and a table for "ry = 500 kNm/rad"."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return text or str(value)  # No file can hold it, and the reader says why the text is wrong.
    if isinstance(value, list) and "=" in text:
        pairs = (part.partition("=") for part in re.split(r"[,;]\s*(?=\w+\s*=)", text))
        return {dof.strip(): _number_or_text(stiffness.strip()) for dof, _, stiffness in pairs}
    if isinstance(value, list):
        return [_as_written(item) for item in value]
    if isinstance(value, dict):
        return {key: _as_written(item) for key, item in value.items()}
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return re.sub(r"^(-?[0-9]+)\.0 ", r"\1 ", value) if isinstance(value, str) and value != text else value


def _number_or_text(text: str) -> Any:
    return _as_written(float(text)) if re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?", text) else text
