"""Where each key stands in a TOML or JSON text, which the standard parsers do not keep."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from warpbeam.sections.common.wording import KeyPath

# An unclosed string matches too, or the search would start again at each quote inside it.
STRING = "|".join(
    (
        r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}',
        r"'''(?:[^']|'(?!''))*+'{0,5}",
        r'"(?:[^"\\\n]|\\.)*+"?',
        r"'[^'\n]*+'?",
    )
)
_TOKEN = re.compile(rf"""{STRING}|#[^\n]*|\n|[^\s\[\]{{}},=:."'#]+|\S""")


@dataclass
class Positions:
    """Lines count from 1. Slices are of the text."""

    lines: dict[KeyPath, int] = field(default_factory=dict)
    """Where each key and list item starts."""
    headings: dict[KeyPath, int] = field(default_factory=dict)
    """The line of each heading, in the order of the text."""
    keys: list[tuple[KeyPath, slice]] = field(default_factory=list)
    """Each mention of a key, with its quotes."""
    values: dict[KeyPath, slice] = field(default_factory=dict)
    """Each value that is not a table under a heading."""


def positions(text: str) -> Positions:
    """`text` is known to parse."""
    scanner = _Scanner(text)
    with contextlib.suppress(RecursionError):
        scanner.document()
    return scanner.found


def key_lines(text: str) -> dict[KeyPath, int]:
    """The line, from 1, on which each key and list item starts. `text` is known to parse."""
    return positions(text).lines


class _Scanner:
    def __init__(self, text: str) -> None:
        self.found = Positions()
        self._counts: dict[KeyPath, int] = {}
        self._tokens = _tokens(text)
        self.token, self.line, self.start = next(self._tokens, ("", 0, 0))
        self.end = 0
        """Of the last token that was taken."""

    def take(self) -> str:
        token, self.end = self.token, self.start + len(self.token)
        self.token, self.line, self.start = next(self._tokens, ("", 0, 0))
        return token

    def document(self) -> None:
        table: KeyPath = ()
        while self.token:
            if self.token == "{":
                self.value(())
            elif self.token == "[":
                table = self.header()
            else:
                self.pair(table)

    def header(self) -> KeyPath:
        line = self.line
        self.take()
        is_list = self.token == "[" and bool(self.take())
        path = self.key(())
        if is_list:
            self._counts[path] = self._counts.get(path, -1) + 1
            path = (*path, self._counts[path])
        while self.token == "]":
            self.take()
        self.found.lines[path] = self.found.headings[path] = line
        return path

    def key(self, path: KeyPath) -> KeyPath:
        """The path of the dotted key that follows, within the table at `path`."""
        while True:
            line, start = self.line, self.start
            path = (*path, _unquoted(self.take()))
            self.found.lines.setdefault(path, line)
            self.found.keys.append((path, slice(start, self.end)))
            if self.token != ".":
                return path
            self.take()
            if path in self._counts:
                path = (*path, self._counts[path])

    def pair(self, path: KeyPath) -> None:
        path = self.key(path)
        self.take()
        self.value(path)

    def value(self, path: KeyPath) -> None:
        line, start, opening = self.line, self.start, self.take()
        if opening in ("[", "{"):
            self.items(path, opening)
        else:
            while self.line == line and self.token not in (",", "]", "}", ""):
                self.take()
        self.found.values[path] = slice(start, self.end)

    def items(self, path: KeyPath, opening: str) -> None:
        index = 0
        while self.token not in ("]", "}", ""):
            if self.token == ",":
                self.take()
            elif opening == "{":
                self.pair(path)
            else:
                self.found.lines[(*path, index)] = self.line
                self.value((*path, index))
                index += 1
        self.take()


def _tokens(text: str) -> Iterator[tuple[str, int, int]]:
    """Each token with its line and its offset."""
    line = 1
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token[0] not in "#\n":
            yield token, line, found.start()
        line += token.count("\n")


def _unquoted(token: str) -> str:
    if token.startswith('"'):
        with contextlib.suppress(ValueError):
            return str(json.loads(token))
    return token[1:-1] if token.startswith(("'", '"')) else token
