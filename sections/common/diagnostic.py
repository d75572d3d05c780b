"""Errors, warnings and notes as data, so that no program has to read a message to know what it says."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from warpbeam.sections.common.wording import KeyPath, dotted

Severity = Literal["error", "unsafe", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "unsafe", "warning", "note")
"""The most serious first."""


@dataclass(frozen=True)
class Diagnostic:
    """One thing that a user should know about a model or a result."""

    code: str
    """Stable from release to release, such as "walls-deform"."""
    severity: Severity
    """"error": no result. "unsafe": the number may be on the unsafe side. "warning": the input may not
    mean what was intended. "note": good to know."""
    message: str
    """What was found. It names its own subject, so that it can be read without `path`."""
    remedy: str = ""
    """What to do about it."""
    key: KeyPath = ()
    """`path` as a tuple, such as ("supports", 1, "fix")."""
    line: int | None = None
    """The line of that key in the model file."""

    @property
    def path(self) -> str | None:
        """The key at fault, such as "supports[1].fix"."""
        return dotted(self.key) or None

    @property
    def text(self) -> str:
        """The message and the remedy, as `warnings` lists them."""
        return f"{self.message}: {self.remedy}" if self.remedy else self.message

    def about(self, subject: str, key: KeyPath = ()) -> Diagnostic:
        """With `subject` before the message, and with `key` unless it has a key of its own."""
        return replace(self, message=f"{subject}: {self.message}", key=self.key or key)

    def to_dict(self) -> dict[str, Any]:
        """The JSON object."""
        names = ("code", "severity", "path", "line", "message", "remedy")
        return {name: getattr(self, name) for name in names}


def ranked(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Each once, the most serious first, and otherwise in the order given."""
    return tuple(sorted(dict.fromkeys(diagnostics), key=lambda one: SEVERITIES.index(one.severity)))


def grouped(diagnostics: Iterable[Diagnostic]) -> list[tuple[Diagnostic, ...]]:
    """Those of one severity and code together, the most serious first."""
    groups: dict[tuple[str, str], list[Diagnostic]] = {}
    for one in ranked(diagnostics):
        groups.setdefault((one.severity, one.code), []).append(one)
    return [tuple(group) for group in groups.values()]


def from_stored_texts(texts: Iterable[str]) -> tuple[Diagnostic, ...]:
    """The warnings of a result that release 1.0.0 pickled, which kept only their texts."""
    return tuple(Diagnostic("stored-warning", "warning", text) for text in texts)


def json_entries(diagnostics: Iterable[Diagnostic] = ()) -> dict[str, Any]:
    """The two keys that every JSON result has."""
    every = list(diagnostics)
    return {"warnings": [one.text for one in every], "diagnostics": [one.to_dict() for one in every]}


class Diagnosed:
    """The base of every result: a frozen dataclass with the field `diagnostics`, which this keeps ranked."""

    diagnostics: tuple[Diagnostic, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "diagnostics", ranked(self.diagnostics))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics."""
        return tuple(one.text for one in self.diagnostics)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "diagnostics" not in state:
            self.__dict__["diagnostics"] = from_stored_texts(self.__dict__.pop("warnings"))
