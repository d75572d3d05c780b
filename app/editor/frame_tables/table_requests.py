"""The requests of the page's tables. They answer with operations, which the page applies as one step."""

from __future__ import annotations

from warpbeam.editor.fields import Fields, Json, bad_request
from warpbeam.editor.frame_tables.cells import UnclearDecimalMark, read_paste
from warpbeam.editor.frame_tables.table_edit import TABLES, TableEdit
from warpbeam.files import input_limits
from warpbeam.files.kinds import DISTANCE, Table, Whole
from warpbeam.files.parsing.plain_values import plain_copy
from warpbeam.sections.common.errors import InputError

_POINT_NUMBER = Whole(0, input_limits.ENTRIES)
_WALL_COLUMNS = Table(
    {
        "y": (DISTANCE, "y of a point"),
        "z": (DISTANCE, "z of a point"),
        "from": (_POINT_NUMBER, "the first point of a wall"),
        "to": (_POINT_NUMBER, "its second point"),
        "t": (DISTANCE, "its thickness"),
    },
    {"i": "from", "j": "to", "thickness": "t"},
)


def change_table(asked: Fields) -> Json:
    """`names` and `keys` are the rows and the columns from the cursor on. The new row has no name.

    The answer has the `operations`, `remarks` on what else they change, and the `name` of the row. Or it has
    a `refusal`, or the reason why the `decimal` mark must be given.
    """
    table, action = asked.required("table", str), asked.required("action", str)
    names, keys = _texts(asked, "names"), _texts(asked, "keys")
    if table not in TABLES or not keys:
        raise bad_request("there is no such table or column")
    name, text = next(iter(names), None), asked.optional("text", str) or ""
    data, made, decimal = asked.required("data", dict), _texts(asked, "made"), _decimal(asked)
    try:
        edit = TableEdit(plain_copy(data), table, made)
        if action == "type":
            name = edit.type_cell(name, keys[0], text)
        elif action == "paste":
            edit.paste(text, names, keys, decimal)
        elif action == "add":
            name = edit.add()
        elif action == "remove":
            for first in names[:1]:  # A second press of the key may find the last row gone.
                edit.remove(first)
        else:
            raise bad_request("action is none of type, paste, add and remove")
    except (InputError, UnclearDecimalMark) as error:
        return _refused(error)
    return {"operations": edit.operations, "remarks": edit.remarks, "name": name}


def pasted_walls(asked: Fields) -> Json:
    """The `rows` of a paste into a section's points or walls, whose columns from the cursor on are `keys`."""
    text, keys, decimal = asked.required("text", str), _texts(asked, "keys"), _decimal(asked)
    if not keys or not {*keys} <= _WALL_COLUMNS.keys.keys():
        raise bad_request("there is no such column")
    try:
        pasted = read_paste(text, keys, _WALL_COLUMNS, decimal)
    except (InputError, UnclearDecimalMark) as error:
        return _refused(error)
    return {"rows": [row.values for row in pasted.rows], "remarks": pasted.remarks}


def _refused(error: Exception) -> Json:
    return {"decimal" if isinstance(error, UnclearDecimalMark) else "refusal": str(error)}


def _texts(asked: Fields, name: str) -> list[str]:
    texts = asked.optional(name, list) or []
    if not all(isinstance(text, str) for text in texts):
        raise bad_request(f"{name} is no list of texts")
    return texts


def _decimal(asked: Fields) -> str | None:
    if (mark := asked.optional("decimal", str)) not in (None, ".", ","):
        raise bad_request("decimal is neither a point nor a comma")
    return mark
