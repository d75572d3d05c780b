"""From the text of an Abaqus deck to its cards (Abaqus manual, "Input syntax rules").

A card is a keyword line with its data lines.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from warpbeam.files import input_limits
from warpbeam.files.mesh_formats.abaqus.keywords import INSPECTED, READ, completions, keywords_for
from warpbeam.files.mesh_formats.line_mesh import Totals
from warpbeam.files.parsing.encodings import decode
from warpbeam.files.parsing.file_references import first_existing
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import first_few, shown

# Fortran's forms: 3.0D0, and 1.5+3 for 1.5E+3.
_REAL = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?", re.IGNORECASE)
_INTEGER = re.compile(r"[+-]?\d{1,18}")
_CELL = re.compile(r'(?:^|,)((?:"[^"]*"|[^,])*)')


def label(cell: str) -> str:
    """A name as Abaqus compares it: in capitals, and with blanks only where they stood in quotes."""
    if '"' not in cell:
        return "".join(cell.upper().split())
    pieces = cell.upper().split('"')
    return "".join(piece if quoted % 2 else "".join(piece.split()) for quoted, piece in enumerate(pieces))


def is_integer(cell: str) -> bool:
    return _INTEGER.fullmatch(cell) is not None


class DeckLine(NamedTuple):
    """A line that is no comment."""

    text: str
    line: int
    file: str

    @property
    def place(self) -> str:
        return f"line {self.line} of {self.file}"

    def cells(self) -> list[str]:
        """What stands between its commas, without the empty cells at its end."""
        text = self.text.rstrip(", \t")
        if text.count(",") > input_limits.ENTRIES:
            message = f"it has more than the limit of {input_limits.ENTRIES:,} entries"
            raise self.error(message, "break it into several lines", "mesh-too-large")
        cells = _CELL.findall(text) if '"' in text else text.split(",")
        return [cell.strip() for cell in cells] if text else []

    def error(self, message: str, remedy: str, code: str = "mesh-syntax") -> InputError:
        return InputError(f"{self.place}: {message}", remedy, code=code)

    def misread(self, cell: str, expected: str) -> InputError:
        if cell.startswith("<"):
            message = f"{shown(cell)} is defined by *PARAMETER, which is not evaluated"
            return self.error(message, "write its value here", "mesh-keyword")
        remedy = "write plain numbers with a decimal point, and commas between them"
        return self.error(f"expected {expected}, not {shown(cell)}", remedy)

    def integer(self, cell: str, default: int | None = None) -> int:
        if not cell and default is not None:
            return default
        if not is_integer(cell):
            raise self.misread(cell, "a whole number")
        return int(cell)

    def reals(self, cells: list[str], count: int) -> list[float]:
        """The first `count` cells as numbers. One that is empty or absent is 0."""
        values = [0.0] * count
        for index, cell in enumerate(cells[:count]):
            if not (found := _REAL.fullmatch(cell or "0")):
                raise self.misread(cell, "a number")
            values[index] = float(f"{found[1]}e{found[2] or found[3] or 0}")
            if abs(values[index]) > input_limits.LARGEST:
                raise self.misread(cell, f"a number up to {input_limits.LARGEST:g}")
        return values


@dataclass
class Card:
    head: DeckLine
    """The keyword line, with its continuation lines joined to it."""
    keyword: str
    """Spelled out, if it is known."""
    parameters: dict[str, str] = field(default_factory=dict)
    """Their names are spelled out, and their values as written."""
    rows: list[DeckLine] = field(default_factory=list)

    @property
    def subject(self) -> str:
        return f"{self.head.place}: *{self.keyword}"

    def required(self, name: str) -> str:
        if not self.parameters.get(name):
            raise self.head.error(f"*{self.keyword} has no {name}", f"add {name}= with its value")
        return self.parameters[name]

    def choice(self, name: str, values: tuple[str, ...]) -> str:
        """The value of a parameter among `values`, of which the first is the default."""
        fitting = completions(label(self.parameters.get(name) or values[0]), values)
        if len(fitting) != 1:
            message = f"{name}={shown(self.parameters[name])} of *{self.keyword} is not known"
            raise self.head.error(message, f"use one of {', '.join(values)}")
        return fitting[0]

    def data(self) -> Iterator[tuple[DeckLine, list[str]]]:
        """Each data line that has any entry, with its cells."""
        return ((row, cells) for row in self.rows if (cells := row.cells()))


class Deck:
    """A deck with the files that it includes."""

    def __init__(self, path: Path, read: Callable[[Path], bytes], totals: Totals) -> None:
        self.path, self.read, self.totals = path, read, totals

    def cards(self) -> Iterator[Card]:
        card = None
        for item in self._items(self._rows(self.path, "the mesh"), (self.path,)):
            if isinstance(item, Card):
                if card:
                    yield card
                card = item
            elif card:
                card.rows.append(item)
        if card:
            yield card

    def _rows(self, path: Path, name: str) -> list[DeckLine]:
        content = self.read(path)
        self.totals.add("bytes", len(content))
        text = decode(content)[0]
        self.totals.add("lines of text", text.count("\n"))
        lines = enumerate(map(str.strip, text.split("\n")), 1)
        return [DeckLine(line, number, name) for number, line in lines if line and not line.startswith("**")]

    def _items(self, rows: list[DeckLine], open_files: tuple[Path, ...]) -> Iterator[Card | DeckLine]:
        """Keyword lines, as cards without data, and data lines, with included files in their places."""
        index = 0
        while index < len(rows):
            row, index = rows[index], index + 1
            if not row.text.startswith("*"):
                yield row
                continue
            keyword, first = _keyword(row), index - 1
            while index < len(rows) and _continues(keyword, rows[index - 1], rows[index]):
                index += 1
            card = _card(keyword, row._replace(text="".join(one.text for one in rows[first:index])))
            if keyword != "INCLUDE":
                yield card
            if keyword == "INCLUDE" or "INPUT" in card.parameters:
                yield from self._included(card, open_files)

    def _included(self, card: Card, open_files: tuple[Path, ...]) -> Iterator[Card | DeckLine]:
        written = card.required("INPUT").strip('"').replace("\\", "/")
        subject = f"*{card.keyword} names {shown(written)}"
        try:
            # Abaqus looks in the folder of the job. Other programs look beside the file that includes.
            path = first_existing(written, (self.path.parent, open_files[-1].parent))
        except InputError as error:
            raise error.about(f"{card.head.place}: {subject}") from None
        if path is None:
            remedy = "put it there, starting from the folder of the deck, or correct the name"
            raise card.head.error(f"{subject}, but there is no such file", remedy, "mesh-include")
        if path in open_files or len(open_files) > input_limits.NESTING:
            message = f"{subject}, so that files include each other in a loop or too deeply"
            raise card.head.error(message, "remove this line", "mesh-include")
        self.totals.add("included files")
        try:
            rows = self._rows(path, shown(written))
        except InputError as error:
            raise error.about(f"{card.head.place}: {subject}") from None
        yield from self._items(rows, (*open_files, path))


def _keyword(row: DeckLine) -> str:
    written = row.text[1:].partition(",")[0].strip()
    fitting = keywords_for(label(written))
    if len(fitting) > 1:
        message = f"*{written} may be short for {first_few('*' + keyword for keyword in fitting)}"
        raise row.error(message, "write it in full", "mesh-keyword")
    return fitting[0] if fitting else shown(written.upper(), as_text=True)


def _continues(keyword: str, last: DeckLine, row: DeckLine) -> bool:
    """Whether `row` goes on with a keyword line. Some programs end one in a comma although data follow."""
    if not last.text.endswith(",") or row.text.startswith("*"):
        return False
    known = READ.get(keyword) or INSPECTED.get(keyword, ())
    return "=" in row.text or all(completions(label(cell), known) for cell in row.cells() or [""])


def _card(keyword: str, head: DeckLine) -> Card:
    card, known = Card(head, keyword), READ.get(keyword) or INSPECTED.get(keyword, ())
    for cell in filter(None, head.cells()[1:]):
        name, _, value = (piece.strip() for piece in cell.partition("="))
        fitting = completions(label(name), known)
        if len(fitting) == 1:
            if keyword in READ and value.startswith("<"):
                raise head.misread(value, "a name")
            if card.parameters.setdefault(fitting[0], value) != value:
                raise head.error(f"*{keyword} has {fitting[0]} twice", "keep one")
        elif keyword in READ:
            remedy = f"use only {', '.join(known)}, written in full" if known else "remove it"
            raise head.error(f"the parameter {shown(name)} of *{keyword} is not read", remedy, "mesh-keyword")
    return card
