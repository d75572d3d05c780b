"""The lines, points and named sets of a Gmsh or Abaqus file."""

from __future__ import annotations

import contextlib
import io
import re
import threading
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from warpbeam.files import limits
from warpbeam.files.problems import shown
from warpbeam.files.text import decode, read_bytes
from warpbeam.sections.errors import InputError

Line = tuple[int, int]
_REDIRECTING = threading.Lock()
_MOVES_NODES = ("INCLUDE", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")


@dataclass
class Wires:
    points: dict[int, list[float]] = field(default_factory=dict)
    """Coordinates by node number."""
    lines: list[Line] = field(default_factory=list)
    line_sets: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    """Positions in `lines`."""
    point_sets: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))

    def add(self, nodes: list[int]) -> range:
        """Adds a line from each node to the next, and gives their positions."""
        first = len(self.lines)
        self.lines += pairwise(nodes)
        return range(first, len(self.lines))


def read_wires(path: Path) -> Wires:
    if path.suffix.lower() not in (".msh", ".inp"):
        raise InputError("expected a Gmsh .msh or an Abaqus .inp file: `meshio convert` makes one")
    content = read_bytes(path, limits.MESH_BYTES)
    wires = _gmsh(path) if path.suffix.lower() == ".msh" else _abaqus(decode(content)[0])
    if not wires.lines:
        raise InputError("the mesh has no line elements: mesh its curves, and put them in physical groups")
    if len(wires.lines) > limits.ENTRIES:
        raise InputError(f"{len(wires.lines)} lines are more than the limit of {limits.ENTRIES}: use fewer")
    for node in {node for line in wires.lines for node in line}:
        point = wires.points.get(node)
        if point is None or len(point) > 3 or not all(abs(value) <= 1e30 for value in point):
            raise InputError(f"a line uses node {node}, which has no finite coordinates: export it again")
        point += [0.0] * (3 - len(point))
    return wires


def _gmsh(path: Path) -> Wires:
    import meshio

    # On a damaged file meshio may print, exit, or raise whatever NumPy raises.
    sink = io.StringIO()
    try:
        with _REDIRECTING, contextlib.redirect_stdout(sink), contextlib.redirect_stderr(sink):
            with warnings.catch_warnings(action="ignore"):
                mesh = meshio.gmsh.read(path)
            if "not closed" in sink.getvalue():
                raise ValueError("it is cut short")
            return _from_gmsh(mesh)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        reason = shown(str(error) or "no Gmsh header", as_text=True)
        remedy = 'export it again as MSH 4.1 or 2.2, without "save all elements"'
        raise InputError(f"cannot read this mesh ({reason}): {remedy}") from None


def _from_gmsh(mesh: Any) -> Wires:
    wires = Wires(dict(enumerate(mesh.points.tolist(), 1)))
    names = {(int(tag), int(dim)): name for name, (tag, dim) in mesh.field_data.items()}
    tags = mesh.cell_data.get("gmsh:physical")
    for number, block in enumerate(mesh.cells):
        if block.type not in ("vertex", "line", "line3"):
            raise InputError(f"the mesh has {block.type} cells: export its lines alone (mesh in 1D)")
        # Format 4 lists an entity's further groups apart from its first, and format 2 repeats its elements.
        further = [
            name for name in names.values() if name in mesh.cell_sets and len(mesh.cell_sets[name][number])
        ]
        for row, nodes in enumerate((block.data + 1).tolist()):
            tag = int(tags[number][row]) if tags else 0
            groups = further + ([names.get((tag, block.dim), str(tag))] if tag else [])
            added = nodes if block.dim == 0 else wires.add([nodes[0], *nodes[2:], nodes[1]])
            for name in groups:
                (wires.line_sets if block.dim else wires.point_sets)[name].update(added)
    return wires


def _abaqus(text: str) -> Wires:
    """Read here because meshio 5.3 silently mixes up element sets, and drops nodes, in ordinary decks."""
    wires, elements, parts = Wires(), dict[int, range](), 0
    element_sets: dict[str, set[int]] = defaultdict(set)
    for number, keyword, options, rows in _cards(text):
        parts += keyword == "INSTANCE"
        moved = keyword in ("INSTANCE", "SYSTEM") and any(
            value.strip("0.+-") for row in rows for value in row
        )
        elsewhere = keyword in ("NODE", "ELEMENT") and (
            "INPUT" in options or options.get("SYSTEM", "R") != "R"
        )
        if keyword in _MOVES_NODES or moved or elsewhere or parts > 1:
            raise InputError(f"line {number} of the mesh: this *{keyword} is not read: export one flat deck")
        try:
            if keyword == "NODE":
                wires.points |= {int(row[0]): [float(value or 0) for value in row[1:4]] for row in rows}
            elif keyword == "ELEMENT":
                count = _nodes_of(options["TYPE"].upper(), number)
                elements |= {int(row[0]): wires.add([int(row[i + 1]) for i in range(count)]) for row in rows}
            for own, key, sets in (("NODE", "NSET", wires.point_sets), ("ELEMENT", "ELSET", element_sets)):
                if keyword in (own, key) and key in options:
                    listed = [row[:1] for row in rows] if keyword == own else rows
                    _extend(sets, options[key], listed, "GENERATE" in options)
        except (ValueError, LookupError) as error:
            reason = shown(str(error), as_text=True)
            raise InputError(f"line {number} of the mesh: cannot read this *{keyword} ({reason})") from None
    for name, members in element_sets.items():
        wires.line_sets[name] = {line for element in members for line in elements.get(element, ())}
    return wires


def _cards(text: str) -> Iterator[tuple[int, str, dict[str, str], list[list[str]]]]:
    """The line number, keyword, options and data rows of each card of a deck."""
    cards: list[tuple[int, list[str], list[list[str]]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line and not line.startswith("**"):
            cells = [cell.strip() for cell in line.rstrip(", ").split(",")]
            if line.startswith("*"):
                cards.append((number, cells, []))
            elif cards:
                cards[-1][2].append(cells)
    for number, (keyword, *cells), rows in cards:
        pairs = (cell.partition("=") for cell in cells)
        options = {key.strip().upper(): value.strip(' "') for key, _, value in pairs}
        yield number, keyword[1:].strip().upper(), options, rows


def _nodes_of(kind: str, number: int) -> int:
    """How many nodes lie along an element. One more after them only orients its section."""
    if re.fullmatch(r"(B|PIPE)[23][13](OS)?[HR]?|T[23]D2H?|FRAME[23]D", kind):
        return 2
    if re.fullmatch(r"(B|PIPE)[23]2(OS)?[HR]?|T[23]D3H?", kind):
        return 3
    raise InputError(f"line {number} of the mesh: {shown(kind)} is no beam or truss: export the lines alone")


def _extend(sets: dict[str, set[int]], name: str, rows: list[list[str]], generate: bool) -> None:
    """Adds numbers, ranges or earlier sets to a set. Abaqus reads names in any letter case."""
    spelling = {known.upper(): known for known in sets}
    members = sets[spelling.get(name.upper(), name)]
    for row in rows:
        if generate:
            numbers = range(int(row[0]), int(row[1]) + 1, int(row[2]) if len(row) > 2 else 1)
            if len(numbers[: limits.ENTRIES * 10 + 1]) + len(members) > limits.ENTRIES * 10:
                raise ValueError(f"a set holds at most {limits.ENTRIES * 10} numbers")
            members.update(numbers)
            continue
        for word in filter(None, row):
            members |= {int(word)} if word.isdecimal() else sets[spelling[word.strip('"').upper()]]
