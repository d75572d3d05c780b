"""Checks of the numbers that describe a section."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from numbers import Real

import numpy as np

from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, length_text
from warpbeam.sections.section import label

# Iw is a sixth power of length, and products of constants must stay within the range of a float.
SMALLEST_LENGTH, LARGEST_LENGTH = 1e-15, 1e15


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the section's name before any InputError raised inside, and its table before the error's key.

    So the code inside gives keys within the section's own table, such as ("tw",) or ("walls", 2).
    """
    try:
        yield
    except InputError as error:
        error.diagnostics = tuple(
            replace(one, key=("sections", name, *one.key) if name else ()) for one in error.diagnostics
        )
        raise error.about(label(name)) from None


def number(value: object, what: str, key: KeyPath = ()) -> float:
    """`value` as a finite float. An error calls it `what`, which is also its key unless `key` is given."""
    key = key or (what,)
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        raise InputError(f"{what} is {value!r}, but must be a number", "give a number", key=key)
    try:
        # A model's numbers remember how they were typed, which float() would forget.
        result = value if isinstance(value, float) and not isinstance(value, np.floating) else float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{what} is {result}, but must be a finite number", "correct it", key=key)
    return result


def length(value: object, what: str, zero: bool = False, key: KeyPath = ()) -> float:
    """A positive length, or zero too where `zero` allows it."""
    key = key or (what,)
    result = number(value, what, key)
    if result == 0 and zero:
        return 0.0
    if result <= 0:
        raise InputError(
            f"{what} is {length_text(result)}",
            f"give {'zero or more' if zero else 'more than zero'}",
            key=key,
        )
    if result > LARGEST_LENGTH or (result < SMALLEST_LENGTH and not zero):
        raise InputError(
            f"{what} is {length_text(result)}, outside {SMALLEST_LENGTH:g} to {LARGEST_LENGTH:g} "
            "in the model's unit",
            "check its unit",
            key=key,
        )
    return result


def known(words: Iterable[str], choices: Collection[str], what: str, key: KeyPath = ()) -> None:
    """Refuse the first of `words` that is not among `choices`. The word is the key, unless `key` is given."""
    for word in words:
        if not isinstance(word, str) or word not in choices:
            import difflib

            lowered = {choice.lower(): choice for choice in choices}
            close = difflib.get_close_matches(str(word).lower(), lowered, n=1)
            hint = f" (did you mean {lowered[close[0]]!r}?)" if close else ""
            raise InputError(
                f"{word!r} is not {what}{hint}", f"use {', '.join(choices)}", key=key or (str(word),)
            )
