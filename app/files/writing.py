"""From the tables of a model to the text of a file, laid out as one would type it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from warpbeam.files.keys import MODEL
from warpbeam.files.kinds import Entry

_WIDTH = 100
# Tables under these keys get headings. Others, such as springs, stay on their key's line.
_HEADED = ("groups", "bows")
_NAMED = ("materials", "sections", "members", "joints", "combinations", "groups")


def to_json(data: Entry) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def to_toml(data: Entry) -> str:
    headed = tuple(key for key in MODEL.keys if key != "units")
    return "\n".join(_table(data, "", headed)).lstrip("\n") + "\n"


def _table(table: Entry, name: str, headed: tuple[str, ...]) -> Iterator[str]:
    later = [key for key, value in table.items() if key in headed and _is_tables(key, value)]
    yield from (
        f"{toml_key(key)} = {toml_value(value, True)}" for key, value in table.items() if key not in later
    )
    for key in later:
        value, heading = table[key], f"{name}.{key}".lstrip(".")
        if isinstance(value, list):
            parts = [(f"[[{heading}]]", item) for item in value]
        elif key in _NAMED:
            parts = [(f"[{heading}.{toml_key(own)}]", item) for own, item in value.items()]
        else:
            parts = [(f"[{heading}]", value)]
        for line, item in parts:
            yield from ("", line, *_table(item, heading, _HEADED if key in ("mesh", "imperfection") else ()))


def _is_tables(key: str, value: Any) -> bool:
    """Whether the value of a key is one table or several, which headings can stand over."""
    parts = value if isinstance(value, list) else [value]
    if isinstance(value, dict) and key in _NAMED:
        parts = list(value.values())
    return bool(value) and all(isinstance(part, dict) for part in parts)


def toml_key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else toml_value(key)


def toml_value(value: Any, may_wrap: bool = False) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{toml_key(key)} = {toml_value(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        items = [toml_value(item) for item in value]
        line = f"[{', '.join(items)}]"
        return (
            "[\n" + "".join(f"  {item},\n" for item in items) + "]"
            if may_wrap and len(line) > _WIDTH
            else line
        )
    # Finite numbers, flags and texts without control characters are spelled alike in JSON and TOML.
    return json.dumps(value, ensure_ascii=False)
