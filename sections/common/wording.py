"""How messages write the keys, values and names of a model."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable
from contextvars import ContextVar

KeyPath = tuple[str | int, ...]
"""The way to a value of a model, such as ("supports", 1, "fix")."""


def dotted(path: KeyPath) -> str:
    """A path as messages write it: supports[1].springs.uy, or members."main beam".length."""
    text = ""
    for key in path:
        if isinstance(key, int):
            text += f"[{key}]"
        else:
            text += "." + (key if re.fullmatch(r"[\w$-]{1,60}", key) else shown(key))
    return text.removeprefix(".")


def shown(value: object, longest: int = 60, as_text: bool = False) -> str:
    """A value as it would stand in a file, cut short, and with no character that steers a terminal."""
    if isinstance(value, list | tuple):
        text = "[" + ", ".join(shown(item) for item in value[:20]) + "]"
    elif isinstance(value, dict):
        text = "{ " + ", ".join(f"{dotted((key,))} = {shown(value[key])}" for key in list(value)[:10]) + " }"
    elif isinstance(value, str):
        text = value if as_text else json.dumps(value[:longest], ensure_ascii=False)
    elif value is None or isinstance(value, bool):
        text = json.dumps(value)
    elif isinstance(value, int) and value.bit_length() > 1000:
        text = "a number of hundreds of digits"
    else:
        text = str(value)
    if not (text := text[: longest + 1]).isprintable():
        text = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return text if len(text) <= longest else text[: longest - 3] + "..."


def first_few(words: Iterable[str], most: int = 5) -> str:
    """The words with commas between them, ending in "and 3 more" if there are too many."""
    every = list(words)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def significant(value: float, digits: int = 4) -> str:
    """`value` to so many digits, keeping trailing zeros, and with an exponent only if it is far from 1."""
    if value == 0:
        return "0"
    # Values that differ only by round-off must not be rounded apart.
    value = float(f"{value:.11g}")
    scientific = f"{value:.{digits - 1}e}"
    mantissa, _, exponent = scientific.partition("e")
    if not exponent:
        return mantissa
    if -8 < int(exponent) < 9:
        return f"{value if int(exponent) < 6 else float(scientific):.{max(digits - 1 - int(exponent), 0)}f}"
    return f"{mantissa}e{int(exponent)}"


def rounded(value: float, digits: int = 3) -> str:
    """`value` to so many digits, without trailing zeros after the point."""
    text = significant(float(f"{float(f'{value:.11g}'):.{digits}g}"), digits)
    return re.sub(r"\.?0*(?=e|$)", "", text, count=1) if "." in text else text


LENGTH_WRITER: ContextVar[Callable[[float, int], str] | None] = ContextVar("length_writer", default=None)
"""Sections are pure geometry, and know no units. `fem.units.section_lengths_in` lends them a model's."""


def length_text(value: float, power: int = 1) -> str:
    """A length on the scale of a section, or a power of one, with its unit if a model is at hand."""
    writer = LENGTH_WRITER.get()
    return writer(value, power) if writer else rounded(value, 4)


def point_text(y: float, z: float) -> str:
    return f"[{length_text(y)}, {length_text(z)}]"
