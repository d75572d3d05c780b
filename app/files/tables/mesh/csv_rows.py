"""Nodes and members from CSV tables. Their rows join the model's own entries, and are built as those are."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from warpbeam.files.keys import MEMBER, NODE
from warpbeam.files.kinds import NAME, Entry, Reader
from warpbeam.files.mesh_formats.csv_tables import MEMBER_COLUMNS, NODE_COLUMNS, CsvRow, read_rows
from warpbeam.files.parsing.file_references import resolved
from warpbeam.files.problems import TableRow
from warpbeam.files.spelling import folded
from warpbeam.files.tables.context import Context, Names
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, shown

_DECIMAL_MARKS = {"point": ".", "comma": ","}
COLUMN_PLACES: dict[KeyPath, KeyPath] = {
    **{(axis,): (index,) for index, axis in enumerate("xyz")},
    ("start",): ("nodes", 0),
    ("end",): ("nodes", 1),
}
"""Where the columns that are no keys of a model file stand in an entry."""


def add_rows(context: Context, folder: Path) -> None:
    """Adds the rows of the tables that [mesh] names to the model's `nodes` and `members`."""
    for table, names in (("nodes", context.nodes), ("members", context.members)):
        if table in context.tables["mesh"] and names.complete:
            rows = _read(context, table, folder)
            if rows is None:
                names.complete = False
            else:
                _add_table(context, table, names, rows)


def _read(context: Context, table: str, folder: Path) -> list[CsvRow] | None:
    mesh, key = context.tables["mesh"], ("mesh", table)
    columns = NODE_COLUMNS if table == "nodes" else MEMBER_COLUMNS
    try:
        path = resolved(mesh[table], folder)
        context.input_files.append(path)
        rows, warnings = read_rows(
            path, columns, mesh.get("length_unit", ""), _DECIMAL_MARKS.get(mesh.get("decimal"))
        )
    except InputError as error:
        context.problems.caught(key, error)
        return None
    for one in warnings:
        context.warn(key, one.message, one.remedy, code=one.code)
    for axis in (context.tables.get("plane") or "xyz").lower() if table == "nodes" and rows else ():
        if (axis,) not in rows[0].cells:
            message, remedy = f"column {shown(axis)} is missing", "add it, even if it holds only zeros"
            context.problems.error(key, message, remedy, code="missing-key")
            return None
    return rows


def _add_table(context: Context, table: str, names: Names[Any], rows: list[CsvRow]) -> None:
    problems, reader = context.problems, Reader(context.problems, context.units)
    own, entries = context.tables.get(table) or {}, {}
    spelling: dict[str, str] = {}
    for row in rows:
        name = row.values.get("name", "")
        cells = {COLUMN_PLACES.get(path, path): cell for path, cell in row.cells.items()}
        path, earlier = (table, name), problems.rows.get((table, name))
        problems.rows[path] = TableRow(("mesh", table), context.tables["mesh"][table], row.number, cells)
        if not _has_its_names(reader, row, path):
            names.complete = False
            continue
        if earlier or name in own:
            other = f"row {earlier.number}" if earlier else f"a {names.noun} of the model file"
            problems.error((*path, "name"), f"{other} has the same name", "rename one", code="duplicate")
            continue
        entries[name] = (
            reader.read(NODE, _position(row), path) if table == "nodes" else _member(reader, row, path)
        )
        # Spellings of a group that differ in letter case or spaces are one, or a load would miss members.
        for group in dict.fromkeys(
            spelling.setdefault("-".join(map(folded, word.split("-"))), word) for word in _groups(row)
        ):
            names.groups.setdefault(group, []).append(name)
    for group, held in names.groups.items():
        if (group in entries or group in own) and held != [group]:
            message = f"group {shown(group)} has the name of a {names.noun}"
            problems.error((table, held[0], "group"), message, "rename one", code="mesh-name-taken")
    if table == "members":
        _add_group_keys(context, entries)
    context.tables[table] = entries | own


def _has_its_names(reader: Reader, row: CsvRow, path: KeyPath) -> bool:
    """Whether the cells that hold a row's own name and those of its nodes and groups are filled and sound."""
    before = len(reader.problems.found)
    for key in ("name", "start", "end", "group"):
        cell = (*path, *COLUMN_PLACES.get((key,), (key,)))
        if key in row.values:
            reader.read(NAME, row.values[key], cell)
        elif (key,) in row.cells and key != "group":
            reader.problems.error(
                cell, "a name is missing", "fill the cell, or remove the row", code="missing-key"
            )
    return len(reader.problems.found) == before


def _position(row: CsvRow) -> list[Any]:
    """A column that a plane frame leaves out holds zeros. An empty cell is an error."""
    return [row.values.get(axis, "" if (axis,) in row.cells else 0.0) for axis in "xyz"]


def _member(reader: Reader, row: CsvRow, path: KeyPath) -> Entry | None:
    keys = {key: value for key, value in row.values.items() if key in MEMBER.keys}
    ends = [row.values["start"], row.values["end"]]
    entry: Entry | None = reader.read(MEMBER, {"nodes": ends, **keys}, path)
    return entry


def _groups(row: CsvRow) -> Iterator[str]:
    return filter(None, (word.strip() for word in row.values.get("group", "").replace(";", ",").split(",")))


def _add_group_keys(context: Context, entries: dict[str, Entry | None]) -> None:
    """Gives members the keys of their [mesh.groups], where their own cells are empty."""
    known: Names[str] = Names("group in the table of members", context.problems)
    known.update({name: name for name in context.members.groups})
    given_by: dict[tuple[str, str], str] = {}
    for word, keys in (context.tables["mesh"].get("groups") or {}).items():
        path = ("mesh", "groups", word)
        group = known.find(word, path)
        for name in context.members.groups[group] if group and keys else ():
            for key, value in keys.items() if (entry := entries[name]) else ():
                if entry is not None and key not in entry:
                    entry[key], given_by[name, key] = value, word
                    context.problems.inherited["members", name, key] = (*path, key)
                elif entry is not None and (name, key) in given_by and entry[key] != value:
                    message = f"some members are also in {shown(given_by[name, key])}, which gives another"
                    context.problems.error((*path, key), message, "keep one", code="mesh-groups")
