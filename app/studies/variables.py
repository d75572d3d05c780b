"""The values of a model that a study varies: their paths, their units, and how they are put in."""

from __future__ import annotations

import contextlib
import json
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from warpbeam.fem.model import Units
from warpbeam.fem.units import ANGLE, NUMBER, Dimension, Typed, base_unit
from warpbeam.files import numerals
from warpbeam.files.key_paths import key_path
from warpbeam.files.kinds import Either, Entry, Flag, Kind, ListOf, Named, Quantity, Reader, Table, Whole
from warpbeam.files.parsing.spreadsheet import TRUTHS, WITH_UNIT
from warpbeam.files.problems import ErrorCollector, Source
from warpbeam.files.units import size_of
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, shown


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    """As the user wrote it, without a unit."""
    paths: tuple[KeyPath, ...]
    """The keys that take its value."""
    kind: Kind
    dimension: Dimension | None
    """None unless it can be a quantity."""
    units: Units
    unit: str = ""
    """The unit of its bare numbers, where that is not the model's."""

    @property
    def numeric(self) -> bool:
        return self.dimension is not None or isinstance(self.kind, Whole)

    @property
    def model_unit(self) -> str:
        return "deg" if self.dimension == ANGLE else base_unit(self.dimension or NUMBER, self.units)

    def in_unit(self, unit: str) -> Variable:
        if unit == "-" and self.dimension in (None, NUMBER):
            return self
        if self.dimension is None:
            raise InputError(
                f"{shown(self.name, 200)} takes no unit", f"remove {shown(unit)}", code="bad-argument"
            )
        try:
            size_of(unit, self.dimension)
        except InputError as error:
            raise error.about(f"the unit of {shown(self.name, 200)}") from None
        return replace(self, unit=unit)

    def written(self, cell: Any) -> Any:
        """A cell as it would stand in a model file. What cannot be read is left for the model to refuse."""
        if isinstance(cell, str):
            cell = self._from_text(cell.strip())
        if self.unit and type(cell) in (int, float):
            return f"{cell!r} {self.unit}"
        return cell

    def value(self, written: Any) -> Any:
        """A quantity as a number in the model's units, and anything else as JSON can hold it."""
        with contextlib.suppress(InputError):
            reader = Reader(ErrorCollector(Source()), self.units)
            if self.dimension is not None:
                number = Quantity(self.dimension).read(written, (), reader)
                return float(number) if isinstance(number, Typed) else number
            if isinstance(self.kind, Whole):
                return self.kind.read(written, (), reader)
        try:
            json.dumps(written, allow_nan=False)
        except (TypeError, ValueError):
            return shown(written)
        return written

    def _from_text(self, text: str) -> Any:
        if isinstance(self.kind, Flag):
            return TRUTHS.get(text.lower(), text)
        with contextlib.suppress(InputError, ValueError, RecursionError):
            if text.startswith("["):
                return json.loads(text)
            if self.numeric:
                number, unit = numerals.split_quantity(text)
                if not unit and math.isfinite(number):
                    return int(number) if number.is_integer() and abs(number) < 1e15 else number
        return text


def variable(heading: str, data: Entry, units: Units) -> Variable:
    """From a path, or several joined by +, and perhaps a unit: "members.beam.length + supports.1.x (m)"."""
    name, unit = heading.strip(), ""
    if not _is_path(name, data) and (found := WITH_UNIT.fullmatch(name)):
        name, unit = found[1], (found[2] or found[3]).strip()
    words = [name] if _is_path(name, data) else re.split(r"\+(?=\s*\w+[.\[])", name)
    paths, kinds = zip(*(_leaf(word, data) for word in words), strict=True)
    dimensions = {_dimension(path, kind, data) for path, kind in zip(paths, kinds, strict=True)}
    if len(dimensions) > 1:
        raise InputError(
            f"{shown(name, 200)}: these keys differ in dimension, so they cannot share a value",
            "vary them apart",
            code="bad-argument",
        )
    made = Variable(name, paths, kinds[0], dimensions.pop(), units)
    return made.in_unit(unit) if unit else made


def refuse_overlaps(variables: Iterable[Variable]) -> None:
    seen: list[KeyPath] = []
    for path in (path for one in variables for path in one.paths):
        if any(path[: len(other)] == other[: len(path)] for other in seen):
            raise InputError(
                f"{dotted(path)} is varied twice", "keep one of its columns or ranges", code="bad-argument"
            )
        seen.append(path)


def held_at(data: Any, path: KeyPath) -> Any:
    """What the model has at `path`, or None."""
    try:
        for key in path:
            data = data[key]
    except (LookupError, TypeError):
        return None
    return data


def assigned(data: Any, path: KeyPath, value: Any) -> Any:
    """`data` with `value` at `path`. Only the tables on the way there are copied."""
    if not path:
        return value
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        return [*data[:key], assigned(data[key], rest, value), *data[key + 1 :]]
    inner = data.get(key)
    if rest and isinstance(rest[0], str) and not isinstance(inner, dict):
        # A list of hinges is a table of zero stiffnesses, and the other hinges must stay.
        hinges = inner if inner and key in ("release_start", "release_end") else []
        inner = dict.fromkeys([hinges] if isinstance(hinges, str) else hinges, 0.0)
    return {**data, key: assigned(inner, rest, value)}


def _is_path(text: str, data: Entry) -> bool:
    try:
        key_path(text, data)
    except InputError:
        return False
    return True


def _leaf(text: str, data: Entry) -> tuple[KeyPath, Kind]:
    path, kind = key_path(text, data)
    if path[0] in ("units", "format", "$schema"):
        raise InputError(
            f"{dotted(path)} cannot vary, because all rows share it",
            "give cells their own units",
            code="bad-argument",
        )
    if isinstance(kind.item if isinstance(kind, ListOf) else kind, Table | Named):
        inner = held_at(data, path)
        example = next(iter(inner), "") if isinstance(inner, dict) else 0 if inner else ""
        hint = f", such as {dotted((*path, example))}" if example != "" else ""
        raise InputError(
            f"{dotted(path)} is a whole table", f"go on to one of its values{hint}", code="bad-argument"
        )
    return path, kind


def _dimension(path: KeyPath, kind: Kind, data: Entry) -> Dimension | None:
    options = kind.options if isinstance(kind, Either) else (kind,)
    quantity = next((option for option in options if isinstance(option, Quantity)), None)
    if quantity is None:
        return None
    per_length = quantity.per_length_with_span and "span" in held_at(data, path[:2])
    return quantity.dimension.per_length() if per_length else quantity.dimension
