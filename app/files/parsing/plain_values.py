"""The tables of a model as plain Python values, whatever code or a file gave."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from typing import Any

from warpbeam.files import input_limits
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, shown


def check_counts(value: Any, path: KeyPath = ()) -> None:
    """Refuses a table or a list beyond the limit, before time goes into copying it."""
    if isinstance(value, dict | list | tuple | range) and len(value) > input_limits.ENTRIES:
        where = dotted(path) or "the model"
        raise InputError(
            f"{where} has {len(value)} entries, more than the limit of {input_limits.ENTRIES}",
            "give fewer",
            code="too-large",
            key=path,
        )
    if isinstance(value, dict) and len(path) < 3:
        for key, item in value.items():
            check_counts(item, (*path, _key(key)))


def plain_copy(value: Any, depth: int = 0) -> Any:
    """A deep copy in the types of a file: tuples and arrays become lists, NumPy's scalars Python's."""
    if type(value) in (str, float, int, bool):
        return value
    if depth > input_limits.NESTING:
        raise too_deep()
    if isinstance(value, dict | Mapping):
        copy = {k if type(k) is str else _key(k): plain_copy(v, depth + 1) for k, v in value.items()}
        if len(copy) < len(value):
            raise InputError(f"the keys {shown(list(value))} repeat a name as text and number", "rename one")
        if isinstance(copy.get("date"), datetime.date):  # TOML has dates, but JSON has not.
            copy["date"] = str(copy["date"])
        return copy
    if isinstance(value, list | tuple | range):
        return [plain_copy(item, depth + 1) for item in value]
    if hasattr(value, "tolist") and hasattr(value, "dtype") and not hasattr(value, "units"):
        listed_value = value.tolist()
        return float(value) if type(listed_value) is type(value) else plain_copy(listed_value, depth + 1)
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    return next((base(value) for base in (str, float, int) if isinstance(value, base)), value)


def too_deep() -> InputError:
    """The error for tables and lists that are nested beyond the limit."""
    message = f"tables and lists are nested deeper than the limit of {input_limits.NESTING} levels"
    return InputError(message, "flatten them", code="too-large")


def _key(key: object) -> str:
    return str(key) if isinstance(key, str) else shown(key)
