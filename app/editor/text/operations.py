"""What the page can ask to have changed in a text: set, remove, append, rename and move."""

from __future__ import annotations

import contextlib
import json
import tomllib
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from tomlkit.exceptions import TOMLKitError

from warpbeam.editor.fields import Fields, bad_request, is_number
from warpbeam.editor.text.document import Document, cannot_edit, kinds_along
from warpbeam.editor.text.quantities import as_share, has_unit, is_share, written_like
from warpbeam.fem.units import LENGTH
from warpbeam.files import input_limits
from warpbeam.files.kinds import DISTANCE, Either, Quantity, Reader, Share, Text
from warpbeam.files.parsing.plain_values import plain_copy
from warpbeam.files.problems import ErrorCollector, Source
from warpbeam.files.tables.build import build, reader_for
from warpbeam.files.tables.context import Context
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath

_GEOMETRY = ("units", "plane", "materials", "sections", "nodes", "members", "mesh")
"""The tables that the lengths of members depend on."""


def apply(text: str, file: Path, operations: Sequence[Any]) -> str:
    """The text of the model `file` after the operations. An InputError leaves none of them done."""
    editing = _Editing(Document(text, file.name), file.parent)
    actions: dict[str, Callable[[KeyPath, Fields], None]] = {
        "set": editing.set,
        "move": editing.move,
        "remove": lambda path, _: editing.document.remove(path),
        "append": lambda path, asked: editing.document.append(path, _checked(asked.any("value"))),
        "rename": lambda path, asked: editing.document.rename(path, _checked(asked.required("name", str))),
    }
    for asked in map(Fields, operations):
        path, action = tuple(asked.required("path", list)), actions.get(asked.required("op", str))
        if not action:
            raise bad_request(f"op is none of {', '.join(actions)}")
        if not 0 < len(path) < input_limits.NESTING or any(type(step) not in (str, int) for step in path):
            raise bad_request("path is no list of keys and indices")
        try:
            action(_checked(path), asked)
        except TOMLKitError:
            raise cannot_edit(path, "TOML cannot hold it in this place") from None
    return editing.document.text()


class _Editing:
    def __init__(self, document: Document, folder: Path) -> None:
        self.document, self._folder = document, folder

    def set(self, path: KeyPath, asked: Fields) -> None:
        if (typed := asked.optional("typed", str)) is not None:
            if typed.strip():
                self.document.set(path, _checked(_from_typed(typed.strip(), path)))
            else:
                self.document.remove(path)
        elif (number := asked.optional("number", float)) is None:
            self.document.set(path, _checked(asked.any("value")))
        elif unit := asked.optional("unit", str):
            self.document.set(path, self._quantity(path, number, f"1 {unit}"))
        elif is_share(old := self.document.get(path)):
            self.document.set(path, self._along(path, asked).distance(number, old))
        else:
            self.document.set(path, self._quantity(path, number, old))

    def move(self, path: KeyPath, asked: Fields) -> None:
        """Moves one place of the entry at `path` along its member."""
        document, along = self.document, self._along(path, asked)
        if not isinstance(document.get(path), dict):
            raise cannot_edit(path, "there is no such entry")
        if (span := asked.optional("span", list)) is not None:
            if len(span) != 2 or not all(map(is_number, span)):
                raise bad_request("span is no pair of numbers")
            along.move_span((*path, "span"), span)
        elif (node := document.get((*path, "node"))) is not None:
            along.leave_node(path, node, asked.optional("index", int) or 0, asked.required("x", float))
        else:
            along.move_point((*path, "x"), asked.optional("index", int) or 0, asked.required("x", float))

    def _quantity(self, path: KeyPath, number: float, like: Any) -> float | str:
        *_, kind = kinds_along(path)
        options = kind.options if isinstance(kind, Either) else (kind,)
        quantity = next((option for option in options if isinstance(option, Quantity)), None)
        reader = reader_for({"units": self.document.get(("units",)) or {}}, ErrorCollector(Source()))
        reader.along_span = self.document.get((*path[:2], "span")) is not None
        return written_like(number, like if quantity else None, quantity or DISTANCE, reader)

    def _along(self, path: KeyPath, asked: Fields) -> _Along:
        """The member that is asked for, or else the first that the entry at `path` names."""
        tables = {key: value for key in _GEOMETRY if (value := self.document.get((key,))) is not None}
        read = _geometry.__wrapped__ if "mesh" in tables else _geometry  # A mesh may change on disk.
        context = read(json.dumps(tables, default=str), self._folder)
        named = asked.optional("member", str) or self.document.get((*path[:2], "member"))
        name = context.members.spelled(str(named[0] if isinstance(named, list) and named else named))
        names = context.members.groups.get(name, [name]) if name else list(context.members)
        if not names:
            raise cannot_edit(path, "the model has no member")
        return _Along(self.document, context, names[0])


@lru_cache(maxsize=1)
def _geometry(tables: str, folder: Path) -> Context:
    """The members in these tables, given as JSON. Every step of a drag asks for the same."""
    return build(json.loads(tables), Source(), folder).context


class _Along:
    """Writes distances along one member."""

    def __init__(self, document: Document, context: Context, member: str) -> None:
        self._document, self._context, self._member = document, context, member
        self._length = context.length(member)
        self._reader = Reader(context.problems, context.units)

    def distance(self, x: float, old: Any) -> float | str:
        """`x` as `old` was written. A zero or a share shows no unit, so that of the member is taken."""
        if old and not is_share(old):
            return written_like(x, old, DISTANCE, self._reader)
        share = as_share(x, self._length)
        if share is not None and (old or share in (0, "L")):
            return share
        ends = (self._document.get(("nodes", node)) or [] for node in self._context.ends[self._member])
        typed = [self._document.get(("members", self._member, "length")), *(x for end in ends for x in end)]
        return written_like(x, next(filter(has_unit, typed), None), DISTANCE, self._reader)

    def move_span(self, path: KeyPath, span: list[float]) -> None:
        old = self._document.get(path)
        if isinstance(old, list) and len(old) == 2:
            for end in (0, 1):
                self._put((*path, end), span[end])
        elif (new := [self.distance(x, None) for x in span]) != [0, "L"]:
            self._document.set(path, new)
        elif old is None and path[0] != "loads":  # A load without a place covers its member.
            self._document.set(path, "all")

    def move_point(self, path: KeyPath, index: int, x: float) -> None:
        """In a series, the first point moves its start, and any other changes its spacing."""
        old = self._document.get(path)
        if not isinstance(old, dict):
            self._put((*path, index) if isinstance(old, list) else path, x)
        elif index == 0:
            self._put((*path, "from"), x)
        elif (spacing := (x - self._read((*path, "from"))) / index) > 0:
            self._put((*path, "every"), spacing)

    def leave_node(self, path: KeyPath, node: Any, index: int, x: float) -> None:
        """Gives an entry at the ends of the member an `x` in place of its `node`."""
        ends, nodes = self._context.ends[self._member], self._context.nodes
        names = [nodes.spelled(str(word)) for word in (node if isinstance(node, list) else [node])]
        if not set(names) <= set(ends) or not 0 <= index < len(names):
            raise cannot_edit(path, "it also acts at nodes of other members")
        places: list[Any] = [0 if name == ends[0] else "L" for name in names]
        if places[index] == as_share(x, self._length):
            return
        places[index] = self.distance(x, None)
        self._document.rename((*path, "node"), "x")
        self._document.set((*path, "x"), places if isinstance(node, list) else places[0])
        if len(self._context.members) > 1:
            self._document.set((*path, "member"), self._member)

    def _put(self, path: KeyPath, x: float) -> None:
        old = self._document.get(path)
        if old is None or self._read(path) != x:
            self._document.set(path, self.distance(x, old))

    def _read(self, path: KeyPath) -> float:
        value = Quantity(LENGTH, share=True).read(self._document.get(path) or 0, path, self._reader)
        return value.ratio * self._length if isinstance(value, Share) else value


def _from_typed(text: str, path: KeyPath) -> Any:
    """What was typed in a field: a value in TOML, or else a text. A title or a name is always a text."""
    *_, kind = kinds_along(path)
    with contextlib.suppress(ValueError, RecursionError, InputError):
        [value] = tomllib.loads(f"value = {text}").values()
        if isinstance(value, str) or not isinstance(kind, Text):
            return _checked(value)
    return text


def _checked(value: Any) -> Any:
    """`value`, if a model file can hold it."""
    plain = plain_copy(value)
    try:
        json.dumps(plain, allow_nan=False, ensure_ascii=False).encode()
    except (TypeError, ValueError):
        raise bad_request("a value is no finite number, text, flag, list or table") from None
    if _has_null(plain):
        raise bad_request("a value is null")
    return value


def _has_null(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return value is None or any(map(_has_null, items))
