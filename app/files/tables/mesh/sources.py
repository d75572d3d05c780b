"""Which files [mesh] names, and whether its keys go together."""

from __future__ import annotations

from pathlib import Path

from warpbeam.fem.units import LENGTH
from warpbeam.files.kinds import Entry
from warpbeam.files.tables.context import Context
from warpbeam.files.tables.mesh.csv_rows import add_rows
from warpbeam.files.tables.mesh.lines import add_lines
from warpbeam.files.tables.nodes_and_members import add_nodes
from warpbeam.files.units import convert
from warpbeam.sections.common.errors import InputError

_MESH = ("mesh",)


def add_nodes_and_mesh(context: Context, folder: Path) -> None:
    """Adds the model's own nodes, and what the files of [mesh] hold. Their paths are from `folder`."""
    entry = context.tables["mesh"]
    if entry is None or None in entry.values() or not _keys_fit(context, entry):
        add_nodes(context)
        context.nodes.complete = context.members.complete = False
    elif "file" in entry:
        add_nodes(context)
        add_lines(context, folder)
    else:
        add_rows(context, folder)
        add_nodes(context)


def _keys_fit(context: Context, entry: Entry) -> bool:
    before = len(context.problems.found)
    if "file" in entry:
        keys = ("nodes", "members", "decimal")
        context.refuse(
            entry, _MESH, keys, "it is for CSV tables, and file is given too", "keep one of the two"
        )
    elif not entry.keys() & {"nodes", "members"}:
        remedy = "give the path of a line mesh or a drawing, or those of CSV tables as nodes and members"
        context.problems.error(_MESH, "file is missing", remedy, code="missing-key")
    else:
        context.refuse(entry, _MESH, ("up",), "it is for a mesh or a drawing", "swap the headings instead")
        if "members" not in entry:
            context.refuse(entry, _MESH, ("groups",), "they need a table of members", "give members")
    try:
        convert(1.0, entry.get("length_unit", context.units.length), LENGTH, context.units)
    except InputError as error:
        context.problems.caught((*_MESH, "length_unit"), error)
    return len(context.problems.found) == before
