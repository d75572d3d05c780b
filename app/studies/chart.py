"""The design chart of a sweep: one output against one input, with a line for each setting of the others."""

from __future__ import annotations

import contextlib
import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from warpbeam.files.numerals import share_of_length
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import rounded, significant
from warpbeam.studies.chart_names import plain_name
from warpbeam.studies.table import SweepTable, as_text, is_number, shown_column

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_IN_LEGEND, MOST_LINES, MOST_MARKERS, MOST_TICKS = 10, 200, 40, 40
MARKERS = "os^Dv"
INK = "#1f2937"
DEMANDS = ("displacement", "axial_force", "bending_moment", "stress", "utilisation", "unity")
"""The outputs of which the highest may be the one that matters."""


class _Column(NamedTuple):
    heading: str
    """Its plain name, with the unit."""
    cells: list[Any]
    unit: str


def choose(table: SweepTable, x: str | None, y: str | None) -> tuple[str, str]:
    """The columns on the axes: by default the first output, against the quantity with the most values."""
    outputs = list(table.dimensions)
    ranks = {}
    for name, variable in table.inputs.items():
        count = len(set(map(as_text, table.cells[name])))
        ranks[name] = (count > 1, variable.numeric, count)
    across = max(ranks, key=ranks.__getitem__) if x is None else table.heading(x, list(ranks))
    return across, outputs[0] if y is None else table.heading(y, outputs)


def figure(table: SweepTable, x: str | None, y: str | None) -> Figure:
    from matplotlib.figure import Figure

    x, y = choose(table, x, y)
    cells = table.cells
    up = _column(table, y)
    heights = np.array(up.cells, dtype=float)
    if np.isnan(heights).all():
        raise InputError(
            f"no row has a value of {y}, so there is no chart",
            "see the rows, or chart another output",
            code="bad-argument",
        )
    picture = Figure(figsize=(8.5, 5.2), dpi=190, layout="constrained", facecolor="white")
    axes = picture.add_subplot()
    inputs = {name: _column(table, name) for name in table.inputs}
    across = inputs.pop(x)
    places, joined = _lay_out(axes, across, ~np.isnan(heights))
    drawn = np.flatnonzero(~np.isnan(places))
    others = _independent(list(inputs.values()), places, drawn)
    handles = _draw(axes, others, drawn, (places, heights), cells.get("kind", ["row"] * len(table)), joined)
    handles += _mark_extremes(axes, up, [across, *others[:2]], places, highest=y in DEMANDS)
    if handles:
        heading = "\n".join(_wrapped(column.heading, 28) for column in others[:4]) if handles[0][2] else ""
        marks, names, _ = zip(*handles, strict=True)
        legend = picture.legend(
            marks, names, title=heading, loc="outside right center", frameon=False, alignment="left"
        )
        for text in (legend.get_title(), *legend.get_texts()):
            text.set(parse_math=False, fontsize=9)
    axes.set_ylabel(up.heading, parse_math=False)
    axes.set_ylim(bottom=0)
    _finish(axes, table, int(np.isnan(heights).sum()))
    return picture


def _column(table: SweepTable, name: str) -> _Column:
    heading, cells = shown_column(table, name, table.cells[name])
    unit = heading.removeprefix(name)
    return _Column(plain_name(table, name) + unit, cells, unit.strip()[1:-1])


def _with_unit(column: _Column, row: int, *, result: bool = False) -> str:
    cell = column.cells[row]
    if not is_number(cell):
        return as_text(cell)
    return f"{significant(cell) if result else rounded(cell, 5)} {column.unit}".rstrip()


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill("".join(c if c.isprintable() else " " for c in text), width, max_lines=3)


def _lay_out(axes: Axes, across: _Column, solved: Any) -> tuple[Array, bool]:
    """Sets up the x axis. Returns each row's place on it, and whether lines may join the places."""
    heading, cells, _ = across
    shares = [_share(cell) for cell in cells]
    if not any(is_number(cell) for cell in cells) and any(share is not None for share in shares):
        heading, cells = f"{heading}, over the member's length", shares
    axes.set_xlabel(_wrapped(heading, 80), parse_math=False)
    if all(is_number(cell) for cell, good in zip(cells, solved, strict=True) if good):
        places = np.array([cell if is_number(cell) else math.nan for cell in cells], dtype=float)
        values = np.unique(places[~np.isnan(places)])
        if (
            len(values) > 2
            and values[0] > 0
            and values[-1] > 50 * values[0]
            and np.median(values) < values[-1] / 5
        ):
            axes.set_xscale("log")
        return places, True
    names = {name: i for i, name in enumerate(dict.fromkeys(map(as_text, cells)))}
    ticks = list(names)[:: math.ceil(len(names) / MOST_TICKS)]
    slant: dict[str, Any] = {"rotation": 45, "ha": "right"} if sum(map(len, ticks)) > 60 else {}
    labels = [_wrapped(name[:30], 30) for name in ticks]
    axes.set_xticks([names[name] for name in ticks], labels, parse_math=False, **slant)
    return np.array([names[as_text(cell)] for cell in cells], dtype=float), False


def _share(cell: Any) -> float | None:
    with contextlib.suppress(InputError):
        return share_of_length(cell) if isinstance(cell, str) else None
    return None


def _independent(columns: list[_Column], places: Array, drawn: Any) -> list[_Column]:
    """The inputs that tell apart rows at one place. One that only follows x, as a support may, does not."""
    keys: list[Any] = places[drawn].tolist()
    chosen = []
    for column in sorted(columns, key=lambda column: len(set(map(as_text, column.cells)))):
        own = [as_text(column.cells[row]) for row in drawn]
        finer = list(zip(keys, own, strict=True))
        # Where every row has a place of its own, an input with a few settings still makes lines.
        settings = 1 < len(set(own)) <= min(MOST_IN_LEGEND, len(set(keys)) / 2)
        if len(set(finer)) > len(set(keys)) or settings:
            keys = finer
            chosen.append(column)
    return chosen


def _draw(
    axes: Axes,
    others: list[_Column],
    drawn: Any,
    points: tuple[Array, Array],
    kinds: Sequence[Any],
    joined: bool,
) -> list[tuple[Any, str, bool]]:
    """Draws the rows. Returns the legend's entries, each with whether it stands for a line."""
    from matplotlib.lines import Line2D

    places, heights = points
    lines: dict[str, list[int]] = {}
    for row in drawn:
        lines.setdefault(", ".join(as_text(column.cells[row]) for column in others), []).append(row)
    if len(lines) > MOST_LINES or len(lines) > max(MOST_IN_LEGEND, len(drawn) / 2):
        lines, others, joined = {"": list(drawn)}, [], False
    markers = dict(zip(dict.fromkeys(kind for kind in kinds if kind), MARKERS, strict=False))
    entries: list[tuple[Any, str, bool]] = []
    for (name, rows), colour in zip(lines.items(), _colours(axes, others, lines), strict=True):
        rows.sort(key=places.__getitem__)
        [line] = axes.plot(places[rows], heights[rows], "-" if joined else " ", color=colour, linewidth=1.6)
        marked = rows[:: math.ceil(len(rows) / MOST_MARKERS)] if joined else rows
        for kind, marker in markers.items():
            own = [row for row in marked if kinds[row] == kind]
            axes.plot(
                places[own], heights[own], marker, color=colour, markersize=2.5 if len(drawn) > 300 else 4.5
            )
        if others and len(lines) <= MOST_IN_LEGEND:
            entries.append((Line2D([], [], color=line.get_color(), linewidth=2.5), _wrapped(name, 28), True))
    shapes = [(Line2D([], [], marker=m, linestyle="", color=INK), kind, False) for kind, m in markers.items()]
    return entries + shapes


def _mark_extremes(
    axes: Axes, output: _Column, inputs: list[_Column], places: Array, *, highest: bool
) -> list[tuple[Any, str, bool]]:
    """Rings the lowest point, unless all are alike. Its values go into the legend, clear of the lines."""
    heights = np.array(output.cells, dtype=float) + 0 * places
    if np.isnan(heights).all() or np.isclose(np.nanmin(heights), np.nanmax(heights), rtol=1e-6, atol=0):
        return []
    extremes = [("lowest", "o", np.nanargmin(heights)), ("highest", "s", np.nanargmax(heights))]
    entries = []
    for word, ring, row in extremes[: 1 + highest]:
        [mark] = axes.plot(places[row], heights[row], ring, color=INK, fillstyle="none", markersize=12)
        mark.set_clip_on(False)
        where = _wrapped("at " + ", ".join(_with_unit(own, int(row)) for own in inputs), 28)
        entries.append((mark, f"{word}: {_with_unit(output, int(row), result=True)}\n{where}", False))
    return entries


def _colours(axes: Axes, others: list[_Column], lines: dict[str, list[int]]) -> list[Any]:
    """One for each line. Too many for a legend are shaded by the last input, with a colour bar."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LogNorm, Normalize

    if len(lines) <= MOST_IN_LEGEND:
        return [f"C{i}" for i in range(len(lines))]
    heading, cells, _ = others[-1]
    values, names = [cells[rows[0]] for rows in lines.values()], []
    if not all(map(is_number, values)):
        names = list(dict.fromkeys(map(as_text, values)))
        values = [names.index(as_text(value)) for value in values]
    low, high = min(values), max(values)
    shades = ScalarMappable((LogNorm if 0 < 100 * low < high else Normalize)(low, high), "viridis")
    assert axes.figure is not None
    bar = axes.figure.colorbar(shades, ax=axes)
    bar.set_label(_wrapped(heading, 50), parse_math=False)
    if ticks := range(0, len(names), math.ceil(len(names) / 20) or 1):
        bar.set_ticks(list(ticks), labels=[_wrapped(names[i][:30], 30) for i in ticks], parse_math=False)
    return list(shades.to_rgba(np.array(values, dtype=float)))


def _finish(axes: Axes, table: SweepTable, missing: int) -> None:
    title = _wrapped(table.title or "Sweep", 70)
    if missing:
        cause = "have no value" if table.complete else "have no value: the sweep was interrupted"
        title += f"\n({missing:,} of {len(table):,} rows {cause})"
    if unsafe := sum(outcome.severity == "unsafe" for outcome in table.outcomes):
        title += f"\n({unsafe:,} of {len(table):,} rows may be on the unsafe side: see their diagnostics)"
    axes.set_title(title, color=INK, parse_math=False)
    axes.grid(color="#dde1e6")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
