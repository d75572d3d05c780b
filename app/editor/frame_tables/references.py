"""The places where a model names a node, a member, a section or a material."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from warpbeam.files.kinds import Entry
from warpbeam.files.problems import ErrorCollector, Source
from warpbeam.files.tables.context import Names
from warpbeam.files.tables.places import matching
from warpbeam.sections.common.wording import KeyPath

_PLACED = ("supports", "loads", "masses")
_DETAILS = ("stiffeners", "copes", "openings")
# "*" stands for every name of a table, or every item of a list.
_SINGLE = {
    "nodes": ["members.*.nodes.*"],
    "sections": [
        *("members.*.section", "members.*.section_end", "mesh.groups.*.section", "local.section"),
        *("sections.*.parts.*", "sections.*.parts.*.section"),
    ],
    "materials": ["members.*.material", "mesh.groups.*.material", "local.material"],
}
"""By table, the keys that hold one of its names."""
_SEVERAL = {
    "nodes": [f"{table}.*.node" for table in _PLACED],
    "members": [
        *(f"{table}.*.member" for table in (*_PLACED, *_DETAILS, "imperfection.bows")),
        "trains.*.path",
    ],
}
"""By table, the keys that hold one of its names, a pattern such as "rafter_*", or a list of them."""


class Reference(NamedTuple):
    """A key whose value names things of one table."""

    path: KeyPath
    words: list[str]
    is_list: bool
    takes_patterns: bool

    def written(self, words: list[str]) -> str | list[str]:
        """The value for other words, in the form that the key has."""
        return words if self.is_list or len(words) > 1 else words[0]


def references(data: Entry, table: str) -> Iterator[Reference]:
    """Every reference to a name of `table`. Values that are no names are left to the reader's errors."""
    for keys, several in ((_SINGLE, False), (_SEVERAL, True)):
        for key in keys.get(table, ()):
            for path, value in values_at(data, key):
                is_list = several and isinstance(value, list)
                words = value if is_list else [value]
                if all(type(word) in (str, int) for word in words):
                    yield Reference(path, [str(word) for word in words], is_list, several)


def implied_references(data: Entry, table: str) -> Iterator[KeyPath]:
    """The keys that may be left out only while `table` has no more than one name."""
    for key in (*_SINGLE.get(table, ()), *_SEVERAL.get(table, ())):
        holder, _, last = key.rpartition(".")
        if last in ("*", "node", "section_end") or "parts" in holder:
            continue
        for path, entry in values_at(data, holder):
            if isinstance(entry, dict) and not entry.keys() & {last, "node", "gravity"}:
                yield (*path, last)


def values_at(data: Any, key: str, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """The path and the value of everything that a key such as "members.*.section" stands for."""
    if not key:
        yield path, data
        return
    step, _, rest = key.partition(".")
    items: Mapping[Any, Any] = data if isinstance(data, dict) else {}
    if isinstance(data, list):
        items = dict(enumerate(data))
    for own in items if step == "*" else [step] * (step in items):
        yield from values_at(items[own], rest, (*path, own))


class KnownNames:
    """The names of one table, matched as the reader matches them."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names: Names[None] = Names("name", ErrorCollector(Source()))
        self._names.update(dict.fromkeys(names))

    def spelled(self, word: str) -> str | None:
        """The name that `word` spells, in any letter case."""
        return self._names.spelled(word)

    def meant(self, word: str, reference: Reference) -> list[str]:
        """The names that a word of this reference stands for."""
        words = matching(word, self._names) if reference.takes_patterns else [word]
        return [name for one in words if one is not None and (name := self.spelled(one)) is not None]
