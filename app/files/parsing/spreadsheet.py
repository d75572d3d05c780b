"""Tables as spreadsheets save them, in any locale."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from warpbeam.files.parsing.encodings import ENCODING_WARNING, decode, read_bytes
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import shown

MOST_TITLE_LINES = 50
WITH_UNIT = re.compile(r"(.+?)\s*(?:[(（](.+)[)）]|\[(?![0-9\s]+\])([^\[\]\"]+)\])")
"""A heading and its unit, such as "length (m)"."""
# Excel writes truth values in the language of its menus.
_TRUE = "true|yes|1|wahr|vrai|verdadero|vero|verdadeiro|waar|sant|sand|sann|tosi|prawda|pravda|igaz|истина"
_FALSE = "false|no|0|falsch|faux|falso|onwaar|falskt|falsk|usann|epätosi|fałsz|nepravda|hamis|ложь"
TRUTHS = dict.fromkeys(_TRUE.split("|"), True) | dict.fromkeys(_FALSE.split("|"), False)

_DIGITS = re.compile(r"[-+−–]?\s?([0-9][0-9.,]*)([eE][-+]?[0-9])?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""From the full-width characters of East Asian keyboards."""
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass
class InputTable:
    """Cells by column, under their headings."""

    headings: list[str]
    columns: list[list[Any]]
    lines: list[int] = field(default_factory=list)
    """Each row's line in the file, if there is one."""
    problems: dict[int, InputError] = field(default_factory=dict)
    """By row, from 0."""
    separator: str = ""
    """Empty if the table does not show one."""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    widths: dict[int, int] = field(default_factory=dict)
    """By each number of cells that rows have, counting empty ones, the first line that has it."""


def read_sheet(
    path: Path, score: Callable[[str], int], no_headings: InputError, most_rows: int, most_bytes: int
) -> InputTable:
    """Reads a CSV file. The message of its InputError names no file.

    `score` says how much a cell looks like a heading, which finds the row of headings and the separator.
    """
    content = read_bytes(path, most_bytes)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook", "save its sheet as CSV", code="bad-table")
    text, uncertain = decode(content)
    if declared := re.match(r'\s*"?sep=([^\n"])"?[^\n]*', text, re.IGNORECASE):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    # A single column is read as if parted by semicolons, which leaves its decimal commas alone.
    separator = declared[1] if declared else max(";,\t|", key=lambda mark: _heading(text, mark, score)[1:])
    start, points, width = _heading(text, separator, score)
    if not text.strip():
        raise InputError("the file is empty", "give a line of headings, then the rows", code="bad-table")
    if not points:
        raise no_headings
    records = _records(text, separator)
    headings = next(cells for line, cells in records if line == start)
    sheet = InputTable(headings, [[] for _ in headings], separator=separator if declared or width > 1 else "")
    if uncertain:
        sheet.diagnostics.append(ENCODING_WARNING)
    for line, cells in records:
        remark = not any(cells[1:]) and cells[0].startswith(("# ", "```"))
        if not remark and cells != headings:
            _add_row(sheet, line, cells, most_rows)
    return sheet


def pasted_rows(text: str, separator: str) -> list[tuple[int, list[str]]]:
    """The line and the cells of each row that is not empty, in cells that were copied from a spreadsheet."""
    return list(_records(text.replace("\r\n", "\n").replace("\r", "\n"), separator))


def _records(text: str, separator: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    """The line and the cells of each row that is not empty."""
    # Spaces after a closing quote are harmless, and would pass for an error.
    text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for record in reader:
            if any(cells := [_unwrapped(cell) for cell in record]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(
                f"line {line}: a quote is never closed, or text follows it ({error})",
                "correct the quotes",
                code="bad-table",
            ) from None


def _unwrapped(cell: str) -> str:
    """Without padding, and without the ways of telling a spreadsheet that a cell is text."""
    cell = cell.strip().strip("\u200b\ufeff")
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if re.match("'[-+=@0-9]", cell) else cell


def _heading(text: str, separator: str, score: Callable[[str], int]) -> tuple[int, int, int]:
    """The line near the top that is most like a row of headings, how much so, and its number of cells."""
    found = [
        (line, sum(map(score, cells)), len(cells))
        for line, cells in islice(_records(text[:1_000_000], separator, strict=False), MOST_TITLE_LINES)
    ]
    return max(found, key=lambda item: item[1], default=(0, 0, 0))


def _add_row(sheet: InputTable, line: int, cells: list[str], most_rows: int) -> None:
    width = len(sheet.headings)
    if len(sheet.lines) == most_rows:
        raise InputError(f"it has more than the limit of {most_rows:,} rows", "give fewer", code="bad-table")
    if any(cells[width:]):
        sheet.problems[len(sheet.lines)] = InputError(
            f"line {line} has more cells than the {width} headings",
            f"put a cell that holds {shown(sheet.separator or ';')} in quotes",
            code="bad-table",
        )
    sheet.lines.append(line)
    sheet.widths.setdefault(len(cells), line)
    for column, cell in zip(sheet.columns, cells + [""] * (width - len(cells)), strict=False):
        column.append(cell)


def settle_decimals(sheet: InputTable, numeric: list[int], decimal: str | None, option: str) -> str:
    """Rewrites numbers such as 6.000 and 1,125, which can be read two ways, in the `numeric` columns.

    Returns the table's decimal mark, and warns if a reading rests on the other cells. `option` is how the
    user gives `decimal`.
    """
    marks: set[str] = set()
    unclear: list[tuple[int, int, re.Match[str]]] = []
    for column in numeric:
        sheet.columns[column] = [_signed(cell) for cell in sheet.columns[column]]
        for row, cell in enumerate(sheet.columns[column]):
            if row not in sheet.problems and (found := _DIGITS.match(cell)):
                if _EITHER_WAY.fullmatch(found[1]) and not found[2]:
                    unclear.append((row, column, found))
                elif mark := _mark_of(found[1]):
                    marks.add(mark)
                    if found[2]:
                        sheet.columns[column][row] = cell.replace(",", ".", 1)
    known = decimal or (next(iter(marks)) if len(marks) == 1 else None)
    notes: list[Diagnostic] = []
    for row, column, found in unclear:
        digits, cell = found[1], found.string
        own = digits[-4]
        # Commas between cells go with decimal points, and semicolons with decimal commas.
        mark = known or (own if not marks and sheet.separator == {".": ",", ",": ";"}[own] else None)
        if mark is None:
            raise InputError(
                f"line {sheet.lines[row]}: {shown(cell)} is ambiguous, because the {_MARK_NAMES[own]} may "
                "mark decimals or group thousands",
                f"name the decimal mark with {option}",
                code="bad-table",
            )
        read = digits.replace(own, "." if own == mark else "")
        sheet.columns[column][row] = cell.replace(digits, read, 1)
        if not decimal and not notes and (own != mark or (own == "," and not marks)):
            message = (
                f"line {sheet.lines[row]}: {shown(cell)} is read as {read}, because the table's decimals "
                f"seem to have a {_MARK_NAMES[mark]}"
            )
            notes.append(Diagnostic("decimal-mark-guessed", "warning", message, f"{option} settles it"))
    sheet.diagnostics += notes
    return known or ("," if sheet.separator == ";" and not marks else ".")


def _signed(cell: str) -> str:
    """In narrow characters, and with a leading minus for a spreadsheet's (1.5) and 1.5-."""
    cell = cell if cell.isascii() else cell.translate(_NARROW)
    negative = cell.endswith((")", "-")) and re.fullmatch(r"\(([0-9][0-9.,]*)\)|([0-9][0-9.,]*)-", cell)
    return f"-{negative[1] or negative[2]}" if negative else cell


def _mark_of(digits: str) -> str | None:
    """The decimal mark that a number shows, by using it or by grouping with the other."""
    if re.fullmatch(r"[0-9]+[.,][0-9]+|[0-9]{1,3}([.,])[0-9]{3}(\1[0-9]{3})*(?!\1)[.,][0-9]+", digits):
        return digits.rstrip("0123456789")[-1]
    grouped = re.fullmatch(r"[0-9]{1,3}([.,])[0-9]{3}(\1[0-9]{3})+", digits)
    return None if not grouped else "," if grouped[1] == "." else "."
