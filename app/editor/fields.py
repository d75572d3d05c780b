"""The JSON of a request, whose fields are checked as they are taken, and that of an answer's diagnostics."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar, cast

from warpbeam.files import input_limits
from warpbeam.sections.common.diagnostic import Diagnostic, ranked
from warpbeam.sections.common.errors import InputError

T = TypeVar("T")
Json = dict[str, Any]


class Fields:
    def __init__(self, given: object) -> None:
        if not isinstance(given, dict):
            raise bad_request("expected an object")
        self._given = given

    def any(self, name: str) -> Any:
        return self._given.get(name)

    def optional(self, name: str, kind: type[T]) -> T | None:
        """None if it is absent or null. A float may be given as a whole number."""
        value = self._given.get(name)
        if value is not None and not (is_number(value) if kind is float else type(value) is kind):
            raise bad_request(f"{name} is no {kind.__name__}")
        return cast("T | None", value)

    def required(self, name: str, kind: type[T]) -> T:
        if (value := self.optional(name, kind)) is None:
            raise bad_request(f"{name} is missing")
        return value

    def flag(self, name: str, default: bool = False) -> bool:
        value = self.optional(name, bool)
        return default if value is None else value


def listed(diagnostics: Iterable[Diagnostic]) -> list[Json]:
    """As the commands give them, and with the key as a list."""
    return [{**one.to_dict(), "key": one.key} for one in ranked(diagnostics)]


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= input_limits.LARGEST


def bad_request(reason: str) -> InputError:
    return InputError(f"the request is malformed: {reason}", "reload the page", code="bad-argument")
