"""The text of a model file and its tables, changed together. Paths are in the proper spelling of keys."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterator
from typing import Any

from warpbeam.editor.text.json_text import JsonText
from warpbeam.editor.text.toml_text import TomlText
from warpbeam.files.key_lines import positions
from warpbeam.files.keys import MODEL
from warpbeam.files.kinds import Either, Kind, ListOf, Named, Row, Table
from warpbeam.files.parsing.plain_values import plain_copy
from warpbeam.files.parsing.toml_json import is_json, parse
from warpbeam.files.writing import toml_key
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, shown


class Document:
    def __init__(self, text: str, name: str) -> None:
        """Raises an InputError if the text does not parse."""
        self._name = name
        self._form: type[JsonText | TomlText] = JsonText if is_json(text, name) else TomlText
        self._data: Any
        text, self._data = parse(text, name) if text.strip() else ("", {})
        self._text = self._form(text)

    def text(self) -> str:
        """The changed text, which is first read back to see that it says what was meant."""
        text = self._text.text()
        with contextlib.suppress(InputError):
            if _essence(parse(text, self._name)[1] if text.strip() else {}) == _essence(self._data):
                return text
        raise cannot_edit((), "the file is laid out in a way that this change would damage")

    def get(self, path: KeyPath) -> Any:
        """The value at `path`, or None."""
        written, value = self._find(path)
        return value if len(written) == len(path) else None

    def set(self, path: KeyPath, value: Any) -> None:
        """Makes any missing tables. Of a table or list, only the parts that differ are rewritten."""
        written, old = self._find(path)
        if len(written) < len(path):
            self._add(written, old, path[len(written) :], value)
        elif isinstance(old, dict) and isinstance(value, dict) and value:
            for key, item in value.items():
                self.set((*path, key), item)
            kept = {self._find((*path, key))[0][-1] for key in value}
            for key in [key for key in old if key not in kept]:
                self.remove((*path, key))
        elif isinstance(old, list) and isinstance(value, list) and len(old) == len(value):
            for index, item in enumerate(value):
                self.set((*path, index), item)
        elif old != value or isinstance(old, bool) != isinstance(value, bool):
            self._text.replace(written, value)
            self._at(written[:-1])[written[-1]] = plain_copy(value)

    def append(self, path: KeyPath, value: Any) -> None:
        written, items = self._find(path)
        if len(written) < len(path) or items == []:
            self.remove(path)
            self.set(path, [value])
        elif isinstance(items, list):
            self._text.add((*written, len(items)), value)
            items.append(plain_copy(value))
        else:
            raise cannot_edit(path, "it is not a list")

    def remove(self, path: KeyPath) -> None:
        """Also removes the tables and lists that this would leave empty, but never an entry."""
        written, _ = self._find(path)
        if len(written) < len(path):
            return
        while (
            len(written) > 1 and len(self._at(written[:-1])) == 1 and not _is_entry(path[: len(written) - 1])
        ):
            written = written[:-1]
        self._text.remove(written)
        del self._at(written[:-1])[written[-1]]

    def rename(self, path: KeyPath, name: str) -> None:
        """Gives a key another name, where it stands."""
        written, _ = self._find(path)
        if len(written) < len(path) or not isinstance(table := self._at(written[:-1]), dict):
            raise cannot_edit(path, "there is no such name")
        if name != written[-1] and name in table:
            raise InputError(
                f"{shown(name)} is already defined", "choose another name", code="duplicate", key=path
            )
        text = self._text.text()
        for span in reversed([span for own, span in positions(text).keys if own == written]):
            key = toml_key(name) if self._form is TomlText else json.dumps(name, ensure_ascii=False)
            text = text[: span.start] + key + text[span.stop :]
        self._text = self._form(text)
        renamed = {name if key == written[-1] else key: value for key, value in table.items()}
        table.clear()
        table.update(renamed)

    def _add(self, written: KeyPath, holder: Any, rest: KeyPath, value: Any) -> None:
        """Puts `value` at the path `rest` within `holder`, which is as far as the file goes."""
        if (isinstance(holder, list) and isinstance(rest[0], int)) or not all(
            isinstance(k, str) for k in rest
        ):
            raise cannot_edit((*written, *rest), "there is no such item")
        if not isinstance(holder, dict):
            raise cannot_edit(written, "it is not a table")
        for key in reversed(rest[1:]):
            value = {key: value}
        self._text.add((*written, rest[0]), value)
        holder[rest[0]] = plain_copy(value)

    def _at(self, written: KeyPath) -> Any:
        value = self._data
        for step in written:
            value = value[step]
        return value

    def _find(self, path: KeyPath) -> tuple[KeyPath, Any]:
        """As much of `path` as exists, in the file's spelling, and the value there."""
        written: KeyPath = ()
        value = self._data
        for step, kind in zip(path, kinds_along(path), strict=False):
            if isinstance(value, list) and isinstance(step, int) and -len(value) <= step < len(value):
                step %= len(value)
            elif isinstance(value, dict) and (word := _spelling(value, step, kind)) is not None:
                step = word
            else:
                break
            written, value = (*written, step), value[step]
        return written, value


def cannot_edit(path: KeyPath, reason: str) -> InputError:
    message = f"cannot change {dotted(path) or 'the model'}: {reason}"
    return InputError(message, "make this change in the text", code="cannot-edit", key=path)


def kinds_along(path: KeyPath) -> Iterator[Kind | None]:
    """The kind of the whole model, then that after each step of `path`. It is None past an unknown key."""
    kind: Kind | None = MODEL
    for step in path:
        if isinstance(kind, Either):
            wanted = (Row, ListOf) if isinstance(step, int) else Table
            kind = next((option for option in kind.options if isinstance(option, wanted)), None)
        yield kind
        if isinstance(kind, Table) and step in kind.keys:
            kind = kind.keys[str(step)][0]
        elif isinstance(kind, Row) and isinstance(step, int) and -len(kind.items) <= step < len(kind.items):
            kind = kind.items[step]
        else:
            kind = kind.item if isinstance(kind, Named | ListOf) else None
    yield kind


def _spelling(table: dict[str, Any], key: str | int, kind: Kind | None) -> str | None:
    """The word under which the table has this key."""
    if key in table:
        return str(key)
    if isinstance(kind, Table):
        for word in table:
            with contextlib.suppress(InputError):
                if kind.key(word) == key:
                    return word
    return None


def _is_entry(path: KeyPath) -> bool:
    """Whether this is one of the model's supports, members and so on."""
    return len(path) == 2 and isinstance(list(kinds_along(path))[1], Named | ListOf)


def _essence(value: Any) -> Any:
    """A value for comparing: without the empty tables that dotted keys cannot write, and with NaN equal."""
    if isinstance(value, dict):
        return {key: own for key, item in value.items() if (own := _essence(item)) != {}}
    if isinstance(value, list):
        return [_essence(item) for item in value]
    return value if value == value else "nan"
