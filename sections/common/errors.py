"""The errors of the whole package."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Self

from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import KeyPath

if TYPE_CHECKING:
    from warpbeam.sections.common.arrays import Array


class WarpbeamError(Exception):
    """The base of every error that warpbeam raises on purpose."""

    default_code = "error"
    diagnostics: tuple[Diagnostic, ...]
    """What is wrong, as data: one entry for each fault."""

    def __init__(self, message: str = "", remedy: str = "", *, code: str = "", key: KeyPath = ()) -> None:
        diagnostic = Diagnostic(code or self.default_code, "error", message, remedy, key)
        super().__init__(diagnostic.text)
        self.diagnostics = (diagnostic,)

    def about(self, subject: str, key: KeyPath = ()) -> Self:
        """This error, changed to name `subject` first and to point at `key` unless it has a key."""
        self.args = (f"{subject}: {self}",)
        self.diagnostics = tuple(one.about(subject, key) for one in self.diagnostics)
        return self


class InputError(WarpbeamError):
    """The model is wrong as written. The message names the place and the remedy (exit status 2)."""

    default_code = "invalid-input"


class SolveError(WarpbeamError):
    """The model is well formed but has no trustworthy solution (exit status 3)."""

    default_code = "unsolvable"


class MechanismError(SolveError):
    """The structure can move without straining. The message names the motion."""

    default_code = "mechanism"
    _motion: Mapping[str, Array] | None = None
    """For pictures. By member, (2, 3): the translation of its start and its rotation, in global axes."""
