"""The operations that type into, paste into, add, rename and remove the rows of a table of names."""

from __future__ import annotations

import copy
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from warpbeam.editor.frame_tables import cells
from warpbeam.editor.frame_tables.references import KnownNames, implied_references, references, values_at
from warpbeam.files import units
from warpbeam.files.keys import MATERIAL
from warpbeam.files.kinds import NAME, Entry, Quantity, Table
from warpbeam.files.mesh_formats.csv_tables import MEMBER_COLUMNS, NODE_COLUMNS
from warpbeam.files.section_keys import SECTION
from warpbeam.files.tables.mesh.csv_rows import COLUMN_PLACES
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, first_few, shown

_NAME = {"name": (NAME, "its name")}
_NAME_STEMS = {"nodes": "N", "members": "M", "sections": "S", "materials": "steel", "combinations": "C"}
TABLES = tuple(_NAME_STEMS)


class TableEdit:
    """Collects the operations of one change to a table, and sentences on what else they change.

    `data` holds the model's tables in their proper spelling. `made` are the names of this table that have no
    entry of their own, such as those from a mesh.
    """

    def __init__(self, data: Entry, table: str, made: Iterable[str] = ()) -> None:
        self.data, self.table, self.made = copy.deepcopy(data), table, list(made)
        self.noun = table.removesuffix("s")
        self.operations: list[dict[str, Any]] = []
        self.remarks: list[str] = []
        if not isinstance(self.data.setdefault(table, {}), dict):
            raise InputError(f"{table} is not a table", "correct it in the text", key=(table,))

    def type_cell(self, name: str | None, key: str, text: str) -> str:
        """Gives a cell the typed value, and returns the name that its row then has. None is a new row."""
        if name is None:
            name = self.add(text.strip() if key == "name" else "")
        self._check_own(name)
        if key == "name":
            return self.rename(name, text.strip())
        self._write(name, {key: cells.typed_value(text, key, self._columns([key]))})
        return name

    def paste(self, text: str, names: Sequence[str], keys: Sequence[str], decimal: str | None) -> None:
        """Fills the rows `names` and the columns `keys`, and adds rows after the last.

        Rows that bring their own names go by those instead, and columns with headings by those.
        """
        pasted = cells.read_paste(text, keys, self._columns(keys), decimal)
        before, seen = len(self._rows), set()
        known, free_names = self._known(self.table), self._free_names()
        for offset, values in pasted.rows:
            if values.pop("group", None):
                raise InputError("only a [mesh] has groups", "leave that column out", code="bad-table")
            is_named = "name" in values
            name = values.pop("name", None)
            if is_named and (not name or name in seen):
                fault = f"{shown(name)} is pasted twice" if name else f"pasted row {offset + 1} has no name"
                raise InputError(fault, "give each row a name of its own", code="bad-table")
            seen.add(name)
            if offset < len(names) and not (is_named and values):
                self._check_own(names[offset])
                self._write(self.rename(names[offset], name) if name else names[offset], values)
            elif name and (existing := known.spelled(name)):
                self._check_own(existing)
                self._write(existing, values)
            else:
                self._add(name or next(free_names), self._filled(self._blank(), values))
        added = len(self._rows) - before
        self.remarks += [f"Rows pasted: {len(pasted.rows)}, of which new: {added}.", *pasted.remarks]

    def add(self, name: str = "") -> str:
        """Adds a row like the last, but for a node's place and a member's ends, and returns its name."""
        last, entry = next(reversed(self._rows.values()), None), self._blank()
        if self.table == "members" and isinstance(last, dict):
            entry |= {key: last[key] for key in ("section", "material") if key in last}
        elif self.table != "nodes" and last is not None:
            entry = copy.deepcopy(last)
        name = name or next(self._free_names())
        self._check_free(name)
        self._add(name, entry)
        return name

    def rename(self, old: str, new: str) -> str:
        """Renames a row wherever it is named. Each pattern goes on standing for the same things."""
        if new == old:
            return old
        if not new:
            raise InputError(f"a {self.noun} needs a name", "type one, or remove its row")
        self._check_free(new, old)
        before = self._known(self.table)
        self._rename((self.table, old), new)
        after = self._known(self.table)
        for reference in list(references(self.data, self.table)):
            words = []
            for word in reference.words:
                meant = [new if name == old else name for name in before.meant(word, reference)]
                stays = not meant or meant == after.meant(word, reference)
                words += [word] if stays else meant
                if not stays and before.spelled(word) is None:
                    self.remarks.append(
                        f"In {dotted(reference.path)}, {shown(word)} is replaced by its names."
                    )
            if words != reference.words:
                self._set(reference.path, reference.written(words))
        for path, _ in list(values_at(self.data, "joints.*")) if self.table == "nodes" else ():
            if before.spelled(str(path[1])) == old:
                self._rename(path, new)
        return new

    def remove(self, name: str) -> None:
        """Removes a row with what cannot be without it. A section or a material that is in use stays."""
        self._check_own(name)
        gone: list[KeyPath] = []
        known = self._known(self.table)
        users = [
            reference.path
            for reference in references(self.data, self.table)
            if not reference.takes_patterns and known.meant(reference.words[0], reference) == [name]
        ]
        if len(self._rows) == 1:
            users += implied_references(self.data, self.table)
        if self.table == "nodes":
            for member in dict.fromkeys(str(path[1]) for path in users):
                gone += [("members", member), *self._remove_row("members", member)]
        elif users:
            raise InputError(
                f"{self.noun} {shown(name)} is used by {first_few([dotted(path) for path in users])}",
                "change that first",
            )
        gone += self._remove_row(self.table, name)
        if gone:
            counts = Counter(path[0] for path in gone)
            listed = ", ".join(f"{count} of the {table}" for table, count in counts.items())
            self.remarks.append(f"Removed with {self.noun} {shown(name)}: {listed}.")

    def _remove_row(self, table: str, name: str) -> list[KeyPath]:
        """Also takes the name out of lists. Returns the entries that are removed for having no place left."""
        known, gone = self._known(table), []
        # From the last entry to the first, so that the numbers of those still to come hold.
        for reference in reversed(list(references(self.data, table))):
            words = [word for word in reference.words if known.meant(word, reference) != [name]]
            if words == reference.words or not reference.takes_patterns:
                continue
            if words:
                self._set(reference.path, reference.written(words))
            elif table == "members" and "node" in self._at(reference.path[:-1]):
                self._remove(reference.path)
            else:
                self._remove(reference.path[:-1])
                gone.append(reference.path[:-1])
        for path, _ in list(values_at(self.data, "joints.*")) if table == "nodes" else ():
            if known.spelled(str(path[1])) == name:
                self._remove(path)
                gone.append(path)
        self._remove((table, name))
        return gone

    @property
    def _rows(self) -> Entry:
        rows: Entry = self.data[self.table]
        return rows

    def _known(self, table: str) -> KnownNames:
        return KnownNames([*self.data[table], *(self.made if table == self.table else ())])

    def _check_own(self, name: str) -> None:
        if name not in self._rows:
            raise InputError(
                f"{self.noun} {shown(name)} has no entry in this file", "change it where it comes from"
            )

    def _check_free(self, name: str, own: str | None = None) -> None:
        if (taken := self._known(self.table).spelled(name)) not in (None, own):
            raise InputError(
                f"there is a {self.noun} {shown(taken)} already", "use another name", code="duplicate"
            )

    def _columns(self, keys: Sequence[str]) -> Table:
        if self.table == "nodes":
            return NODE_COLUMNS
        if self.table == "members":
            return MEMBER_COLUMNS
        if self.table == "combinations":
            cases = [*keys, *(str(case) for _, case in values_at(self.data, "loads.*.case"))]
            return Table(
                dict.fromkeys(cases, (Quantity(units.NUMBER), "its factor")) | _NAME, {self.noun: "name"}
            )
        own = MATERIAL if self.table == "materials" else SECTION
        return Table({**_NAME, **own.keys}, {**own.aliases, self.noun: "name"})

    def _free_names(self) -> Iterator[str]:
        """The unused names that follow the last row's: 13 after 12, B5 after B4, and E after D."""
        last = next(reversed(self._rows), "")
        numbered = re.fullmatch(r"(.*?)([0-9]{1,9})", last)
        stem, first = (numbered[1], int(numbered[2])) if numbered else (_NAME_STEMS[self.table], 1)
        letters = map(chr, range(ord(last), ord("Z") + 1)) if re.fullmatch("[A-Z]", last) else ()
        numbers = (f"{stem}{number}" for number in itertools.count(first))
        known = self._known(self.table)
        return (name for name in itertools.chain(letters, numbers) if known.spelled(name) is None)

    def _blank(self) -> Any:
        return {"nodes": [0, 0, 0], "members": {"nodes": ["", ""]}}.get(self.table, {})

    def _add(self, name: str, entry: Any) -> None:
        if len(self._rows) == 1 and not self.made:
            for path in list(implied_references(self.data, self.table)):
                self._set(path, next(iter(self._rows)))
        self._set((self.table, name), entry)

    def _place(self, key: str) -> KeyPath:
        return COLUMN_PLACES.get((key,), (key,)) if self.table in ("nodes", "members") else (key,)

    def _filled(self, entry: Any, values: Entry) -> Any:
        """`entry` with these cells. An empty coordinate or end stays, as an error at its cell."""
        entry = entry if type(entry) is type(self._blank()) else self._blank()
        for key, value in values.items():
            *outer, last = self._place(key)
            if isinstance(last, int):
                row = entry.setdefault(outer[0], []) if outer else entry
                if not isinstance(row, list):
                    row = entry[outer[0]] = []
                row += [""] * ((2 if outer else 3) - len(row))
                row[last] = "" if value is None else value
            elif value is None:
                entry.pop(last, None)
            else:
                entry[last] = value
        return entry

    def _write(self, name: str, values: Entry) -> None:
        self._set((self.table, name), self._filled(copy.deepcopy(self._rows[name]), values))

    def _at(self, path: KeyPath) -> Any:
        value: Any = self.data
        for step in path:
            value = value[step]
        return value

    def _set(self, path: KeyPath, value: Any) -> None:
        self._at(path[:-1])[path[-1]] = value
        self.operations.append({"op": "set", "path": path, "value": copy.deepcopy(value)})

    def _remove(self, path: KeyPath) -> None:
        del self._at(path[:-1])[path[-1]]
        self.operations.append({"op": "remove", "path": path})

    def _rename(self, path: KeyPath, new: str) -> None:
        table = str(path[0])
        self.data[table] = {new if name == path[1] else name: item for name, item in self.data[table].items()}
        self.operations.append({"op": "rename", "path": path, "name": new})
