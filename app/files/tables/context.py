"""What the parts of a model share while they are put together: its names, errors and warnings."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from warpbeam.fem.geometry.arcs import arc_through
from warpbeam.fem.model import ZERO, Material, Member, Units, Vector
from warpbeam.fem.units import Typed
from warpbeam.files import input_limits
from warpbeam.files.kinds import Entry
from warpbeam.files.problems import ErrorCollector, TooManyErrors
from warpbeam.files.spelling import choices, folded, listed
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import KeyPath, rounded, shown
from warpbeam.sections.section import Section

T = TypeVar("T")


class Names(dict[str, T | None]):
    """Things by the user's names. One that could not be built is None, and its fault is already reported."""

    def __init__(self, noun: str, problems: ErrorCollector) -> None:
        super().__init__()
        self.noun, self.problems = noun, problems
        self.complete = True
        """False once the table that defines these names has proved unreadable."""
        self.groups: dict[str, list[str]] = {}
        self._spellings: tuple[int, dict[str, list[str]]] = (0, {})

    def spelled(self, word: str) -> str | None:
        """The one name or group that `word` spells, in any letter case."""
        if word in self or word in self.groups:
            return word
        if self._spellings[0] != len(self) + len(self.groups):
            self._spellings = (len(self) + len(self.groups), {})
            for name in [*self, *self.groups]:
                self._spellings[1].setdefault(_caseless(name), []).append(name)
        same = self._spellings[1].get(_caseless(word), [])
        return same[0] if len(same) == 1 else None

    def find_all(self, word: str | None, path: KeyPath) -> list[str]:
        """The names that `word` stands for: one, or those of a group of the mesh, or none if unknown."""
        if word is None:
            return []
        if (name := self.spelled(word)) is not None:
            return self.groups.get(name, [name])
        if self.complete:
            known = [*self.groups, *self]
            remedy = choices(word, known) if known else f"the model defines no {self.noun}: add one"
            self.problems.error(path, f"there is no {self.noun} of this name", remedy, code="unknown-name")
        return []

    def find(self, word: str | None, path: KeyPath) -> str | None:
        names = self.find_all(word, path)
        if len(names) > 1:
            self.problems.error(path, f"this group has {len(names)} {self.noun}s", f"use {listed(names, 5)}")
        return names[0] if len(names) == 1 else None

    def only(self, path: KeyPath) -> str | None:
        """The name that the entry at `path` may leave out, because there is no other."""
        if len(self) == 1:
            return next(iter(self))
        if self:
            remedy = f"the model has {len(self)}, so name {listed(self, 8)}"
            self.problems.error(path, f"{self.noun} is missing", remedy, code="missing-key")
        elif self.complete:
            self.problems.error(
                (), f"the model has no {self.noun}", f"add a table [{self.noun}s.NAME]", code="missing-key"
            )
        return None

    def chosen(self, entry: Entry, path: KeyPath) -> T | None:
        """The thing that `entry` names under the key of this noun, or else the only one."""
        name = self.find(entry[self.noun], (*path, self.noun)) if self.noun in entry else self.only(path)
        return None if name is None else self[name]

    def built(self) -> dict[str, T]:
        return {name: thing for name, thing in self.items() if thing is not None}


def _caseless(name: str) -> str:
    # Hyphens and underscores stay, because B-1 and B1 may well be two nodes.
    return "-".join(folded(part) for part in name.replace("_", "-").split("-"))


@dataclass
class Context:
    """The tables of one model as they were read, and what has been built from them so far."""

    tables: Entry
    units: Units
    problems: ErrorCollector
    materials: Names[Material] = field(init=False)
    sections: Names[Section] = field(init=False)
    nodes: Names[Vector] = field(init=False)
    members: Names[Member] = field(init=False)
    ends: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The nodes of each member, known even where its section is at fault."""
    offsets: dict[str, tuple[Vector, Vector]] = field(default_factory=dict)
    """The rigid arms at the ends of the members that have any."""
    arcs: dict[str, Vector] = field(default_factory=dict)
    """The point through which each curved member runs."""
    meeting: dict[str, list[str]] = field(default_factory=dict)
    """The members at each node."""
    origins: dict[tuple[str, str], KeyPath] = field(default_factory=dict)
    """By noun and name, the key behind a node or member that has no entry of its own."""
    warnings: list[Diagnostic] = field(default_factory=list)
    """Those that were found while the entries were read, such as of keys that have no effect."""
    input_files: list[Path] = field(default_factory=list)
    """The files that the model refers to and that were read, such as those that a mesh includes."""
    place_counts: Counter[str | int] = field(default_factory=Counter)
    """By table, the number of places that its entries have stood for so far."""

    def __post_init__(self) -> None:
        for noun in ("material", "section", "node", "member"):
            names: Names[Any] = Names(noun, self.problems)
            names.complete = self.tables.get(f"{noun}s", ()) is not None
            setattr(self, f"{noun}s", names)

    def named(self, table: str) -> Iterator[tuple[str, Any, KeyPath]]:
        """The name, entry and path of everything in a table of names."""
        for name, entry in (self.tables.get(table) or {}).items():
            yield name, entry, (table, name)

    def numbered(self, table: str) -> Iterator[tuple[Entry, KeyPath]]:
        """The entry and path of everything readable in a list of tables."""
        for index, entry in enumerate(self.tables.get(table) or ()):
            if entry is not None:
                yield entry, (table, index)

    def path_of(self, noun: str, name: str) -> KeyPath:
        """The key that defines a node or a member."""
        return self.origins.get((noun, name), (f"{noun}s", name))

    def used_nodes(self, word: str | None, path: KeyPath) -> list[str]:
        """The nodes that `word` names, which members must meet."""
        nodes = self.nodes.find_all(word, path)
        if self.members.complete and len(self.ends) == len(self.members):
            for node in nodes:
                if node not in self.meeting:
                    self.problems.error(
                        path,
                        f"no member meets node {shown(node)}",
                        "name a member's end",
                        code="unknown-name",
                    )
        return [node for node in nodes if node in self.meeting]

    def count_places(self, path: KeyPath, count: int) -> None:
        """Counts places before they are made, and ends the checking once a table has too many."""
        self.place_counts[path[0]] += count
        if self.place_counts[path[0]] > input_limits.ENTRIES:
            message = f"with these, the {path[0]} have more than the limit of {input_limits.ENTRIES} places"
            remedy = "check the unit of any spacing, and give what is continuous a span"
            self.problems.error(path, message, remedy, code="too-large")
            raise TooManyErrors

    def end_points(self, member: str | None) -> tuple[Vector, Vector] | None:
        """Where a member starts and ends, if both are known: at its nodes, plus any offsets."""
        if member not in self.ends:
            return None
        a, b = (self.nodes.get(node) for node in self.ends[member])
        if not (a and b):
            return None
        p, q = self.offsets.get(member, (ZERO, ZERO))
        return (a[0] + p[0], a[1] + p[1], a[2] + p[2]), (b[0] + q[0], b[1] + q[1], b[2] + q[2])

    def chord(self, member: str | None) -> Vector | None:
        """From a member's start to its end, if both are known."""
        a, b = self.end_points(member) or (ZERO, ZERO)
        return (b[0] - a[0], b[1] - a[1], b[2] - a[2]) if a != b else None

    def length(self, member: str | None) -> float:
        """Along the member. Zero if it is not known."""
        if member in self.arcs and (ends := self.end_points(member)):
            return arc_through(ends[0], self.arcs[member], ends[1]).length
        return math.hypot(*(self.chord(member) or ()))

    def refuse(
        self, entry: Mapping[str, Any], path: KeyPath, keys: tuple[str, ...], message: str, remedy: str
    ) -> None:
        """Reports each of `keys` that `entry` has, as not going with its other keys."""
        for key in keys:
            if entry.get(key) is not None:
                self.problems.error((*path, key), message, remedy, code="conflicting-keys")

    def warn(self, path: KeyPath, message: str, remedy: str, *, code: str) -> None:
        """Records a warning of input that is legal but probably not what was meant."""
        self.warnings.append(self.problems.diagnostic(code, "warning", path, message, remedy))

    def amount(self, value: float) -> str:
        """A length for an error: as typed, or in the model's unit with the digits to type it back."""
        return value.text if isinstance(value, Typed) else f"{rounded(value, 10)} {self.units.length}"
