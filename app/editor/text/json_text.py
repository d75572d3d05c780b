"""Changes to a JSON text that keep its layout, and its numbers as they were typed."""

from __future__ import annotations

import json
import re
from typing import Any

from warpbeam.files.key_lines import positions
from warpbeam.sections.common.wording import KeyPath


class JsonText:
    """A text that parses. Paths are spelled as in the text, and what they lead through exists."""

    def __init__(self, text: str) -> None:
        self._text = text if text.strip() else "{}\n"

    def text(self) -> str:
        return self._text

    def replace(self, path: KeyPath, value: Any) -> None:
        """Gives an existing key or list item another value."""
        old = positions(self._text).values[path]
        self._splice(old.start, old.stop, json.dumps(value, ensure_ascii=False))

    def add(self, path: KeyPath, value: Any) -> None:
        """Adds a key to an object, or an item to the end of a list, indented like the one before it."""
        inside, items = self._items(path[:-1])
        pair = json.dumps(value if isinstance(path[-1], int) else {path[-1]: value}, ensure_ascii=False)
        new = pair if isinstance(path[-1], int) else pair[1:-1]
        if not items:
            self._splice(inside.start, inside.stop, new if len(path) > 1 else f"\n  {new}\n")
            return
        last = list(items.values())[-1]
        indent = re.search(r"\n[ \t]*\Z", self._text[inside.start : last.start])
        self._splice(last.stop, last.stop, f",{indent[0] if indent else ' '}{new}")

    def remove(self, path: KeyPath) -> None:
        """Removes a key or an item, with one of the commas beside it."""
        inside, items = self._items(path[:-1])
        spans, index = list(items.values()), list(items).index(path[-1])
        if index:
            self._splice(spans[index - 1].stop, spans[index].stop, "")
        elif len(spans) > 1:
            self._splice(spans[0].start, spans[1].start, "")
        else:
            self._splice(inside.start, inside.stop, "")

    def _items(self, path: KeyPath) -> tuple[slice, dict[str | int, slice]]:
        """What is between the brackets at `path`, and each item there with its key."""
        found = positions(self._text)
        keys, whole = dict(found.keys), found.values[path]
        items = {
            own[-1]: slice(keys.get(own, value).start, value.stop)
            for own, value in found.values.items()
            if own and own[:-1] == path
        }
        return slice(whole.start + 1, whole.stop - 1), items

    def _splice(self, start: int, stop: int, new: str) -> None:
        self._text = self._text[:start] + new + self._text[stop:]
