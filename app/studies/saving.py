"""The names of a sweep's files, and its rows as CSV."""

from __future__ import annotations

import csv
import io
import itertools
import json
import os
import re
from pathlib import Path
from typing import Any

from warpbeam.fem.units import FREQUENCY, base_unit
from warpbeam.files.atomic_write import writable
from warpbeam.files.numerals import plain
from warpbeam.sections.common.errors import InputError
from warpbeam.studies.table import SweepTable, is_number

TABLES, CHARTS = (".csv", ".json"), (".png", ".svg", ".pdf")

_NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?")
# A spreadsheet of another locale parts the line at another mark, so a cell can also start after one.
_FORMULA = re.compile(r"^(?=[\s\"]*[-+=@＝＋－＠])|(?<=[;,])(?=\"*[-+=@＝＋－＠])")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]+")


def check_target(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in TABLES + CHARTS:
        raise InputError(
            f"{path}: cannot tell what to write",
            f"end the name in {' or '.join(TABLES)} for the rows, or in {', '.join(CHARTS)} for a chart",
            code="bad-argument",
        )
    writable(path)


def target_for(path: str | os.PathLike[str], complete: bool) -> Path:
    """The file to write, checked. An interrupted sweep gets a name that replaces no file."""
    target = Path(os.path.expanduser(path))
    if not complete:
        target = unused(target, "partial")
    check_target(target)
    return target


def unused(path: Path, word: str) -> Path:
    """NAME.word.csv beside NAME.csv, or NAME.word-2.csv and so on if that exists."""
    marks = itertools.chain([word], (f"{word}-{number}" for number in itertools.count(2)))
    names = (path.parent / f"{path.stem}.{mark}{path.suffix}" for mark in marks)
    return next(name for name in names if not os.path.lexists(name))


def csv_text(table: SweepTable, decimal: str) -> str:
    units = {name: variable.model_unit for name, variable in table.inputs.items()}
    units |= {n: "Hz" if d == FREQUENCY else base_unit(d, table.units) for n, d in table.dimensions.items()}
    columns = {**table.cells, "warnings": [" | ".join(outcome.warnings) for outcome in table.outcomes]}
    headings = [f"{name} ({plain(units[name])})" if units.get(name) else name for name in columns]
    stream = io.StringIO(newline="")
    writer = csv.writer(stream, delimiter=";" if decimal == "," else ",")
    for row in itertools.chain([headings], zip(*columns.values(), strict=True)):
        writer.writerow([_cell(value, decimal) for value in row])
    text = stream.getvalue()
    # Excel needs the byte-order mark to see UTF-8, but other programs misread it, so ASCII has none.
    return text if text.isascii() else f"\ufeff{text}"


def _cell(value: Any, decimal: str) -> str:
    if value is None:
        return ""
    if is_number(value):
        return repr(value).removesuffix(".0").replace(".", decimal)
    text = _UNPRINTABLE.sub(" ", value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)
