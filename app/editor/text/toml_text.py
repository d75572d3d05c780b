"""Changes to a TOML text, one heading at a time.

Given a whole file, tomlkit gathers the [[supports]] that stand apart, and counts the comment above a heading
to the table before it. So it gets only the keys under the one heading that changes, which is also far faster.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable

from warpbeam.files.key_lines import positions
from warpbeam.files.keys import MODEL
from warpbeam.files.writing import to_toml, toml_key, toml_value
from warpbeam.sections.common.wording import KeyPath

_TABLE_ORDER = list(MODEL.keys)


@dataclass(eq=False)
class _Block:
    """A heading with its keys. The first block of a file has the empty path, and no heading."""

    path: KeyPath
    above: str
    """The blank lines and comments since the last key."""
    heading: str
    body: str | tomlkit.TOMLDocument

    def keys(self) -> tomlkit.TOMLDocument:
        if isinstance(self.body, str):
            self.body = tomlkit.parse(self.body)
        return self.body

    def text(self) -> str:
        return (
            self.above + self.heading + (self.body if isinstance(self.body, str) else self.body.as_string())
        )


class TomlText:
    """A text that parses. Paths are spelled as in the text, and what they lead through exists."""

    def __init__(self, text: str) -> None:
        self._blocks, self._ending = _split(text)

    def text(self) -> str:
        return "".join(block.text() for block in self._blocks) + self._ending

    def replace(self, path: KeyPath, value: Any) -> None:
        """Gives an existing key or list item another value."""
        if not (own := self._under(path)):
            self._holder(path)[path[-1]] = _item(value)
            return
        if made := _headed(path, value):
            index, made[0].above = self._blocks.index(own[0]), own[0].above
            self._blocks[index:index] = made
        elif isinstance(path[-1], int):
            raise TOMLKitError("a list of tables under headings holds only tables")
        else:
            self._add_inline(path, value)
        self._blocks = [block for block in self._blocks if block not in own]

    def add(self, path: KeyPath, value: Any) -> None:
        """Adds a key to a table, or an item to the end of a list, in the form that its neighbours have."""
        siblings = self._under(path[:-1])
        may_head = len(path) == 1 or any(block.path != path[:-1] for block in siblings)
        if may_head and (made := _headed(path, value)):
            index = self._blocks.index(siblings[-1]) + 1 if len(path) > 1 else self._place_for(path[0])
            self._blocks[index:index] = made
            if index == 1 and not self._blocks[0].keys():
                made[0].above = ""
            self._part(index + len(made))
        else:
            self._add_inline(path, value)
            if len(path) == 1:
                self._part(1)

    def remove(self, path: KeyPath) -> None:
        """Removes a key or an item. A table takes with it the comment that touches its heading."""
        own = self._under(path)
        for block in own:
            self._drop(block)
        if isinstance(number := path[-1], int):
            depth = len(path) - 1
            for block in self._under(path[:-1]):
                if isinstance(later := block.path[depth], int) and later > number:
                    block.path = (*path[:-1], later - 1, *block.path[depth + 1 :])
        if not own:
            holder = self._holder(path)
            del holder[path[-1]]
            self._respace(path[:-1], holder)

    def _drop(self, block: _Block) -> None:
        index = self._blocks.index(block)
        del self._blocks[index]
        if kept := re.sub(r"(?m)(?:^[ \t]*#.*\n)*\Z", "", block.above).rstrip():
            if index < len(self._blocks):
                self._blocks[index].above = f"{kept}\n{self._blocks[index].above}"
            else:
                self._ending = f"{kept}\n{self._ending}"

    def _part(self, index: int) -> None:
        """Puts a blank line above the block at `index`, if it has none."""
        for block in self._blocks[index : index + 1]:
            block.above = "\n" + block.above.removeprefix("\n")

    def _under(self, path: KeyPath) -> list[_Block]:
        return [block for block in self._blocks if block.path[: len(path)] == path]

    def _holder(self, path: KeyPath) -> Any:
        """The table or list that holds `path`, as tomlkit has it."""
        around = (block for block in self._blocks if block.path == path[:-1][: len(block.path)])
        block = max(around, key=lambda block: len(block.path))
        holder: Any = block.keys()
        for step in path[len(block.path) : -1]:
            holder = holder[step]
        return holder

    def _add_inline(self, path: KeyPath, value: Any) -> None:
        below = self._under(path[:-1])
        if below and all(block.path != path[:-1] for block in below):  # Only its sub-tables imply the table.
            heading = f"[{'.'.join(toml_key(step) for step in path[:-1] if isinstance(step, str))}]\n"
            self._blocks.insert(self._blocks.index(below[0]), _Block(path[:-1], "\n", heading, ""))
        holder = self._holder(path)
        if isinstance(path[-1], int):
            holder.append(_item(value))
        else:
            holder[path[-1]] = _item(value)
        self._respace(path[:-1], holder)

    def _respace(self, path: KeyPath, holder: Any) -> None:
        """Evens out the spaces that tomlkit leaves in an inline table that gained or lost a key."""
        if isinstance(holder, InlineTable) and not any(isinstance(item, dict) for item in holder.values()):
            pairs = ", ".join(
                f"{toml_key(key)} = {tomlkit.item(holder.item(key)).as_string()}" for key in holder
            )
            self._holder(path)[path[-1]] = tomlkit.value(f"{{ {pairs} }}" if pairs else "{}")

    def _place_for(self, table: str | int) -> int:
        """Where a new table goes: after the last one that the manual lists before it."""
        later = _TABLE_ORDER[_TABLE_ORDER.index(str(table)) :] if table in _TABLE_ORDER else []
        return 1 + max(
            i for i, block in enumerate(self._blocks) if not block.path or block.path[0] not in later
        )


def _split(text: str) -> tuple[list[_Block], str]:
    """The blocks of a text, and the comments after the last."""
    lines = [line + "\n" for line in text.removesuffix("\n").split("\n")] if text else []
    headings = positions(text).headings
    starts = [0, *headings.values()]
    ends = [start - 1 for start in starts[1:]] + [len(lines)]
    blocks, above = [], ""
    for path, start, end in zip([(), *headings], starts, ends, strict=True):
        last = end
        while last > start and _is_filler(lines[last - 1]):
            last -= 1
        if last == 0:  # Comments that head the whole file stay at its top.
            start = last = max((i + 1 for i in range(end) if not lines[i].strip()), default=0)
            above = "".join(lines[:start])
        blocks.append(_Block(path, above, lines[start - 1] if path else "", "".join(lines[start:last])))
        above = "".join(lines[last:end])
    return blocks, above


def _is_filler(line: str) -> bool:
    """Whether a line after the last key is blank or a comment, and not the end of a long string."""
    return not line.strip() or (line.lstrip().startswith("#") and '"""' not in line and "'''" not in line)


def _item(value: Any) -> Any:
    return tomlkit.value(toml_value(value, may_wrap=True))


def _headed(path: KeyPath, value: Any) -> list[_Block]:
    """The blocks of a value, laid out as in a new file. There are none if it belongs on its key's line."""
    for step in reversed(path):
        value = [value] if isinstance(step, int) else {step: value}
    alone = tuple(0 if isinstance(step, int) else step for step in path)
    return [
        _Block((*path, *block.path[len(path) :]), "\n", block.heading, block.body)
        for block in _split(to_toml(value))[0]
        if block.path[: len(path)] == alone
    ]
