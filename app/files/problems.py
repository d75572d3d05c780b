"""The errors of a model, collected so that all are reported at once, each with its file and line."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from warpbeam.files import input_limits
from warpbeam.files.key_lines import key_lines
from warpbeam.sections.common.diagnostic import Diagnostic, Severity
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, shown

_ABSENT = object()


@dataclass
class Source:
    """The file that a model was read from. A model that was made in code has an empty one."""

    name: str = ""
    text: str = ""
    encoding_uncertain: bool = False
    spellings: dict[KeyPath, str] = field(default_factory=dict)
    """The keys that the file writes another way, by the path in their proper spelling."""
    content: bytes = b""
    """As they stood in the file, before they became `text`."""

    def with_lines(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """The diagnostics, each with the line of its key, or of the table that lacks that key."""
        every = tuple(diagnostics)
        if not (self.text and any(one.key for one in every)):
            return every
        lines = key_lines(self.text)
        return tuple(replace(one, line=self._line(one.key, lines) or one.line) for one in every)

    def error(self, *diagnostics: Diagnostic) -> InputError:
        """One error that holds these diagnostics, and whose text names this file."""
        error = InputError(self.describe(*diagnostics))
        error.diagnostics = diagnostics
        return error

    def describe(self, *diagnostics: Diagnostic) -> str:
        """The text of an error: each diagnostic after its file and line, under a count of several."""
        texts = [self._with_place(one) for one in diagnostics]
        count = sum(one.severity == "error" for one in diagnostics)
        if count > 1:
            texts.insert(0, f"{'the first ' * (count >= input_limits.ERRORS)}{count} errors in the model:")
        return "\n  ".join(texts)

    def _with_place(self, diagnostic: Diagnostic) -> str:
        place = f"{self.name}, line {diagnostic.line}" if diagnostic.line else self.name
        return f"{place}: {diagnostic.text}" if self.name else diagnostic.text

    def _line(self, key: KeyPath, lines: dict[KeyPath, int]) -> int | None:
        written = tuple(self.spellings.get(key[: i + 1], step) for i, step in enumerate(key))
        while written and written not in lines:
            written = written[:-1]
        return lines.get(written)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "doubt" in state:  # Release 1.0.0 pickled the text of the warning under this name.
            self.encoding_uncertain = bool(self.__dict__.pop("doubt"))


class TableRow(NamedTuple):
    """A row of a CSV file that stands for an entry of the model."""

    key: KeyPath
    """The key of the model that names the file."""
    file: str
    number: int
    cells: Mapping[KeyPath, tuple[str, str]]
    """The heading and the text of each cell, by its path within the entry."""

    def subject(self, within: KeyPath) -> str:
        """The file and the row, and the column and the cell that give the value at `within`."""
        row = f"{shown(self.file, 200, as_text=True)}, row {self.number}"
        related = [path for path in self.cells if within and path[: len(within)] == within[: len(path)]]
        if not related:
            return row
        heading, text = self.cells[max(related, key=lambda path: bool(self.cells[path][1]))]
        return f"{row}, column {shown(heading)}" + (f" = {shown(text)}" if text else " (empty)")


class TooManyErrors(Exception):
    """Ends the checking of a model early."""


class ErrorCollector:
    """The errors found so far in `data`, the tables of one model as they were written."""

    def __init__(self, source: Source, data: object = None) -> None:
        self.source = source
        self.data = data
        self.found: list[Diagnostic] = []
        self.rows: dict[KeyPath, TableRow] = {}
        """The entries that come from CSV files, such as ("nodes", "A")."""
        self.inherited: dict[KeyPath, KeyPath] = {}
        """For each key that such an entry takes from its group, where the model gives it."""

    def error(
        self, path: KeyPath, message: str, remedy: str = "", *, code: str = "", value: object = _ABSENT
    ) -> None:
        """Records an error at `path`. It gives up on a model that is wrong throughout."""
        self.found.append(
            self.diagnostic(code or InputError.default_code, "error", path, message, remedy, value)
        )
        if len(self.found) >= input_limits.ERRORS:
            raise TooManyErrors

    def caught(self, path: KeyPath, error: InputError, *, value: object = _ABSENT) -> None:
        """Records an error that was raised while the value at `path` was read, with its code and remedy."""
        for one in error.diagnostics:
            self.error(path, one.message, one.remedy, code=one.code, value=value)

    def diagnostic(
        self, code: str, severity: Severity, path: KeyPath, message: str, remedy: str, value: object = _ABSENT
    ) -> Diagnostic:
        """A diagnostic whose message starts with `path` and `value`, or else with the value written there."""
        if path[:3] in self.inherited:
            path = (*self.inherited[path[:3]], *path[3:])
        elif row := self.rows.get(path[:2]):
            return Diagnostic(code, severity, f"{row.subject(path[2:])}: {message}", remedy, row.key)
        if value is _ABSENT:
            value = self.written(path)
        subject = dotted(path) if value is _ABSENT else f"{dotted(path)} = {shown(value)}"
        return Diagnostic(code, severity, f"{subject}: {message}" if path else message, remedy, path)

    def written(self, path: KeyPath) -> object:
        """What the user wrote at `path`, unless that is a whole table or list of tables."""
        data = self.data
        try:
            for key in path:
                data = data[key]  # type: ignore[index]
        except (LookupError, TypeError):
            return _ABSENT
        return _ABSENT if isinstance(data, dict) or (isinstance(data, list) and len(path) == 1) else data

    def raise_any(self) -> None:
        """Raises one InputError that has each error once, in the order of the file."""
        if self.found:
            located = self.source.with_lines(dict.fromkeys(self.found))
            raise self.source.error(*sorted(located, key=lambda one: one.line or 0)) from None
