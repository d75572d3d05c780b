"""The kinds of value in a model file. Each reads a value, and describes itself as JSON Schema.

Reading gives numbers in the model's units and keys in their own spelling. A value that is wrong is
reported and read as None, so that the checks of the rest go on.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from warpbeam.fem.model import Units
from warpbeam.fem.units import ANGLE, LENGTH, NUMBER, Dimension, Typed
from warpbeam.files import input_limits, numerals
from warpbeam.files.problems import ErrorCollector
from warpbeam.files.spelling import choices, folded, listed, matches, nearest
from warpbeam.files.units import convert
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, shown

Schema = dict[str, Any]
Entry = dict[str, Any]
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass
class Reader:
    """Reads values in the model's units, and collects their errors."""

    problems: ErrorCollector
    units: Units
    along_span: bool = False
    """Whether the entry being read has a span, which makes its springs and its mass per length."""

    def read(self, kind: Kind, value: Any, path: KeyPath) -> Any:
        try:
            return kind.read(value, path, self)
        except InputError as error:
            self.problems.caught(path, error, value=value)
            return None


class Kind:
    """The base of every kind of value."""

    expected = ""
    """What a right value looks like, for messages."""
    types: tuple[type, ...] = ()

    def read(self, value: Any, path: KeyPath, reader: Reader) -> Any:
        raise NotImplementedError

    def schema(self) -> Schema:
        raise NotImplementedError

    def wrong(self) -> InputError:
        return InputError(f"expected {self.expected}", "correct the value")


@dataclass(frozen=True)
class Share:
    """A multiple of a member's length, such as "L/500", or of its yield strength."""

    ratio: float


@dataclass
class Quantity(Kind):
    """A bare number in the model's units (degrees for an angle), or a text with its unit."""

    dimension: Dimension
    sign: str = "any"
    """Or "positive", or "not negative"."""
    per_length_with_span: bool = False
    share: bool = False

    expected = 'a number, or a number with its unit in quotes such as "6 m"'
    types = (int, float, str)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> float | Share:
        text = " ".join(value.split()) if isinstance(value, str) else ""
        if isinstance(value, str):
            if self.share and (ratio := numerals.share_of_length(value)) is not None:
                return Share(Typed(ratio, text))
            value = self._parse(value, reader)
        elif type(value) not in (int, float):
            raise self.wrong()
        if not input_limits.SMALLEST <= abs(value) <= input_limits.LARGEST and value != 0:
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(
                    "expected a finite number", "check the formula or the cell that it came from"
                )
            raise InputError(
                "out of range",
                f"give 0, or a size from {input_limits.SMALLEST:g} to {input_limits.LARGEST:g} "
                "in the model's units",
            )
        if value <= 0 and self.sign == "positive":
            raise InputError("expected a positive number", "give a value greater than zero")
        if value < 0 and self.sign == "not negative":
            raise InputError("cannot be negative", "give zero or a positive value")
        return Typed(value, text) if text and numerals.split_quantity(text)[1] else float(value)

    def _parse(self, text: str, reader: Reader) -> float:
        if self.dimension == NUMBER and (ratio := numerals.ratio(text)) is not None:
            return ratio
        number, unit = numerals.split_quantity(text)
        if not unit:
            return number
        if self.dimension == ANGLE:
            return float(f"{math.degrees(convert(number, unit, ANGLE, reader.units)):.13g}")
        if not (self.per_length_with_span and reader.along_span):
            return convert(number, unit, self.dimension, reader.units)
        try:
            return convert(number, unit, self.dimension.per_length(), reader.units)
        except InputError as error:
            (cause,) = error.diagnostics
            remedy = f"{cause.remedy} (with a span it is per length of member)"
            raise InputError(cause.message, remedy, code=cause.code) from None

    def schema(self) -> Schema:
        bound = {"positive": {"exclusiveMinimum": 0}, "not negative": {"minimum": 0}}.get(self.sign, {})
        return {"type": ["number", "string"], **bound}


@dataclass
class Degrees(Quantity):
    """A difference of temperature in kelvin, or with a `power` of −1 a rate per kelvin."""

    dimension: Dimension = NUMBER
    power: int = 1

    expected = "a number in kelvin, or a number with K, degC or degF in quotes"

    def _parse(self, text: str, reader: Reader) -> float:
        number, unit = numerals.split_quantity(text)
        if not unit:
            return number
        per = "" if self.power > 0 else "/"
        scale = re.fullmatch(f"{per and '(?:1? ?/|per) ?'}(?:°|deg)? ?([KCF])", unit.strip())
        if not scale:
            raise InputError(
                f"{unit} is not its unit", f"use {per}K, {per}degC or {per}degF", code="bad-unit"
            )
        return number * (5 / 9) ** self.power if scale[1] == "F" else number


class ShareOrStress(Quantity):
    """A bare number below 1 is a share of fy. Any other value is a stress."""

    def read(self, value: Any, path: KeyPath, reader: Reader) -> float | Share:
        number = super().read(value, path, reader)
        assert isinstance(number, float)
        has_unit = isinstance(value, str) and numerals.split_quantity(value)[1]
        return number if has_unit or number >= 1 else Share(number)


@dataclass
class Whole(Kind):
    lowest: int
    highest: int
    types = (int, float, str)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> int:
        if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,18}\s*", value):
            value = int(value.strip())
        if type(value) not in (int, float) or not self.lowest <= value <= self.highest or value % 1:
            raise InputError(
                f"expected a whole number from {self.lowest} to the limit of {self.highest}",
                "correct the value",
            )
        return int(value)

    def schema(self) -> Schema:
        return {"type": "integer", "minimum": self.lowest, "maximum": self.highest}


class Flag(Kind):
    expected = "true or false"

    def read(self, value: Any, path: KeyPath, reader: Reader) -> bool:
        if isinstance(value, str):
            value = {"true": True, "false": False}.get(folded(value))
        if not isinstance(value, bool):
            raise self.wrong()
        return value

    def schema(self) -> Schema:
        return {"type": "boolean"}


@dataclass
class Text(Kind):
    """Free text, or a name. A name may be a whole number, as nodes often are."""

    is_name: bool = True
    expected = "a text in quotes"
    types = (str, int)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> str:
        if self.is_name and type(value) is int and abs(value) < 1e18:
            return str(value)
        if not isinstance(value, str):
            raise self.wrong()
        if len(value) > input_limits.TEXT:
            raise InputError(
                f"longer than the limit of {input_limits.TEXT} characters", "shorten it", code="too-large"
            )
        if not value.isprintable() and _CONTROL.search(value):
            raise InputError("holds a control character", "remove it, and write / or \\\\ for a backslash")
        if self.is_name and not value.strip():
            raise InputError("a name cannot be empty", "give one, or leave the key out")
        return value

    def schema(self) -> Schema:
        return {"type": ["string", "integer"] if self.is_name else "string"}


@dataclass
class Choice(Kind):
    words: tuple[str, ...]
    aliases: Mapping[str, str] = field(default_factory=dict)
    hints: Mapping[str, str] = field(default_factory=dict)
    """What to say of words that people try, by their folded spelling."""
    types = (str,)

    def __post_init__(self) -> None:
        self.expected = listed(self.words)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> str:
        if type(value) in (int, float) and value in self._numbers():
            value = str(int(value))
        if not isinstance(value, str):
            raise self.wrong()
        if value in self.words:
            return value
        if same := matches(value, [*self.words, *self.aliases]):
            return self.aliases.get(same[0], same[0])
        if len(parts := re.findall(r"\w+", value[:100])) > 1 and {*parts} <= {*self.words}:
            raise InputError("these are several words", f"write them as a list, {shown(parts)}")
        raise InputError("unknown word", self.hints.get(folded(value)) or choices(value, self.words))

    def schema(self) -> Schema:
        return {"enum": [*self.words, *self.aliases, *self._numbers()]}

    def _numbers(self) -> list[int]:
        """The aliases that are whole numbers, and so need no quotes."""
        return [int(alias) for alias in self.aliases if alias.isdigit()]


@dataclass
class Row(Kind):
    """A list of fixed length, such as [x, y, z]."""

    items: tuple[Kind, ...]
    expected: str = ""
    types = (list,)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> tuple[Any, ...] | None:
        if not isinstance(value, list) or len(value) != len(self.items):
            raise self.wrong()
        row = tuple([reader.read(kind, value[i], (*path, i)) for i, kind in enumerate(self.items)])
        return None if None in row else row

    def schema(self) -> Schema:
        size = len(self.items)
        items = [kind.schema() for kind in self.items]
        return {"type": "array", "prefixItems": items, "minItems": size, "maxItems": size}


@dataclass
class ListOf(Kind):
    item: Kind
    expected: str = ""
    most: int = input_limits.ENTRIES
    types = (list,)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> list[Any] | None:
        if not isinstance(value, list):
            raise self.wrong()
        if len(value) > self.most:
            raise InputError(
                f"{len(value)} entries are more than the limit of {self.most}", "give fewer", code="too-large"
            )
        items = [reader.read(self.item, item, (*path, i)) for i, item in enumerate(value)]
        # Faulty entries keep their place, so that the others can still be checked under their own numbers.
        return items if isinstance(self.item, Table) or None not in items else None

    def schema(self) -> Schema:
        return {"type": "array", "items": self.item.schema(), "maxItems": self.most}


@dataclass
class Named(Kind):
    """A table whose keys are the user's own names."""

    item: Kind
    expected: str = ""
    types = (dict,)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise self.wrong()
        if len(value) > input_limits.ENTRIES:
            raise InputError(
                f"{len(value)} entries are more than the limit of {input_limits.ENTRIES}",
                "give fewer",
                code="too-large",
            )
        if isinstance(self.item, Table) and value and not any(isinstance(v, dict) for v in value.values()):
            raise InputError("the name is missing", f"expected {self.expected}", code="missing-key")
        for name in value:
            reader.read(NAME, name, (*path, name))
        return {name: reader.read(self.item, item, (*path, name)) for name, item in value.items()}

    def schema(self) -> Schema:
        return {"type": "object", "additionalProperties": self.item.schema()}


@dataclass
class Either(Kind):
    """The first of several kinds that takes the value's type. A Choice takes only texts with no digit."""

    options: tuple[Kind, ...]
    expected: str = ""

    def read(self, value: Any, path: KeyPath, reader: Reader) -> Any:
        fitting = [kind for kind in self.options if type(value) in kind.types]
        if fitting and isinstance(fitting[0], Choice) and re.search("[0-9]", value):
            fitting.pop(0)
        if not fitting:
            raise self.wrong()
        return fitting[0].read(value, path, reader)

    def schema(self) -> Schema:
        return {"anyOf": [kind.schema() for kind in self.options]}


class Hint(NamedTuple):
    """The key that is meant by a word that people try, and what to tell them."""

    key: str
    remedy: str


@dataclass
class Table(Kind):
    """A table of known keys, each with its kind and its meaning.

    Reading respells the keys of the value in place. The key nearest to an unknown one is read as None, so
    that one typing mistake gives one message.
    """

    keys: Mapping[str, tuple[Kind, str]]
    aliases: Mapping[str, str] = field(default_factory=dict)
    hints: Mapping[str, Hint] = field(default_factory=dict)
    """What to say of keys that people try, by their folded spelling."""
    required: tuple[str, ...] = ()
    types = (dict,)

    def read(self, value: Any, path: KeyPath, reader: Reader) -> Entry:
        if not isinstance(value, dict):
            raise InputError(
                f"expected a table with keys such as {', '.join(list(self.keys)[:7])}", "correct the value"
            )
        entry: Entry = {} if value.keys() <= self.keys.keys() else self.respell(value, path, reader.problems)
        if "span" in self.keys:
            reader.along_span = "span" in value or "span" in entry
        for key, item in value.items():
            if key in self.keys:
                entry[key] = reader.read(self.keys[key][0], item, (*path, key))
        for key in self.required:
            if key not in entry:
                entry[key] = None
                reader.problems.error(
                    path, f"{key} is missing", f"give {self.keys[key][1]}", code="missing-key"
                )
        return entry

    def key(self, word: str) -> str:
        """The key that `word` spells."""
        if word in self.keys:
            return word
        same = list(dict.fromkeys(self.aliases.get(k, k) for k in matches(word, [*self.keys, *self.aliases])))
        if len(same) == 1:
            return same[0]
        if same:
            meanings = " or ".join(f"{key} ({self.keys[key][1]})" for key in same)
            raise InputError(
                "ambiguous key, because letter case matters here", f"write {meanings}", code="unknown-key"
            )
        if word in ("title", "units", "format", "plane", "shear_deformation"):
            raise InputError(
                "unknown key here",
                "it belongs at the top of the file, above the first [table]",
                code="unknown-key",
            )
        hint = self.hints.get(folded(word))
        raise InputError("unknown key", hint.remedy if hint else choices(word, self.keys), code="unknown-key")

    def respell(self, table: Entry, path: KeyPath, problems: ErrorCollector) -> Entry:
        """Gives `table` the proper spelling of its keys. Returns, as None, those that it probably meant."""
        respelled: Entry = {}
        meant: Entry = {}
        for word, value in table.items():
            try:
                key = self.key(word)
                if key != word and (key in table or key in respelled):
                    raise InputError(
                        f"this is another spelling of {key}, which is also given",
                        "remove one",
                        code="duplicate",
                    )
            except InputError as error:
                # Below the top level, an unknown key is shown with its value even if that is a table.
                problems.caught((*path, word), error, **({"value": value} if path else {}))
                meant |= dict.fromkeys(self._meant(word))
                key = word
            respelled[key] = value
            if key != word:
                problems.source.spellings[(*path, key)] = word
        table.clear()
        table.update(respelled)
        return meant

    def _meant(self, word: str) -> list[str]:
        if hint := self.hints.get(folded(word)):
            return [hint.key]
        near = nearest(word, self.keys)
        return matches(word, self.keys) or ([near] if near else [])

    def schema(self) -> Schema:
        properties = {key: {"description": text, **kind.schema()} for key, (kind, text) in self.keys.items()}
        for alias, key in self.aliases.items():
            properties[alias] = {**properties[key], "description": f"another spelling of {key}"}
        required = {"required": list(self.required)} if self.required else {}
        return {"type": "object", "properties": properties, "additionalProperties": False, **required}


NAME = Text()
FLAG = Flag()
DISTANCE = Quantity(LENGTH)
