"""A section on the page: how it was given, its drawing and its constants."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from warpbeam.fem.model import Units
from warpbeam.fem.units import SECTION_LENGTH, as_typed, brief, display_unit, section_measure
from warpbeam.report.parts.markup import Chapter, Html, chapter, join, note, table, tag
from warpbeam.report.parts.quantities import column, counted, figures, listing
from warpbeam.report.parts.section_drawing import inline
from warpbeam.sections.builders.shapes import SHAPES
from warpbeam.sections.properties import QUANTITIES, describe
from warpbeam.sections.section import Section

MOST_DRAWINGS = 40
MOST_WALLS = 60


def sections_chapter(sections: Iterable[Section], units: Units) -> Chapter:
    distinct = list(dict.fromkeys(sections))
    blocks = [
        join(block(section, units, drawn=i < MOST_DRAWINGS), _walls(section, units))
        for i, section in enumerate(distinct)
    ]
    more = len(distinct) > MOST_DRAWINGS
    return chapter("Sections", note(f"The first {MOST_DRAWINGS} are drawn.") if more else None, blocks)


def block(section: Section, units: Units, drawn: bool = True) -> Html:
    picture = inline(section, units) if drawn else None
    return tag(
        "div",
        tag("h4", section.name or "Section", " ", tag("small", _origin(section, units))),
        tag("div", picture, tag("div", _constants(section, units)), class_="abreast"),
        class_="section together",
    )


def _origin(section: Section, units: Units) -> str:
    if section.shape:
        dimensions = dict(section.dimensions)
        for key in ("b", "tf"):
            if f"{key}_top" in dimensions and dimensions[f"{key}_top"] == dimensions[f"{key}_bottom"]:
                dimensions[key] = dimensions.pop(f"{key}_top")
                del dimensions[f"{key}_bottom"]
        sizes = [
            f"{_symbol(key)} = {dimension(section, key, size, units)}".replace(" ", "\xa0")
            for key, size in dimensions.items()
            if size
        ]
        kind = f"{section.shape.replace('_', ' ')} shape"
        if section.designation not in ("", section.name):
            kind = section.designation
        return f"{kind}, {', '.join(sizes)}"
    if section.walls is not None:
        return f"{'closed' if section.closed else 'open'}, of {counted(len(section.walls.t), 'wall')}"
    return "given by its constants" if section.boundary is None else "a solid section"


def dimension(section: Section, key: str, size: float, units: Units) -> str:
    """One of a shape's dimensions: as it was typed, or else as the catalogue has it."""
    form = SHAPES[section.shape or ""]
    if key in form.angles or key in form.counts:
        return figures(size, None) + "°" * (key in form.angles)
    if section.designation:
        return brief(size, SECTION_LENGTH, units, 5)
    return as_typed(size, SECTION_LENGTH, units)


def _constants(section: Section, units: Units) -> Html:
    known = describe(section)
    if not section.Iyz:
        known |= dict.fromkeys(("I1", "I2", "alpha", "W1", "W2"))
    cells = []
    for key, (power, meaning) in QUANTITIES.items():
        if (value := known[key]) is None:
            continue
        unit, scale = display_unit(section_measure(power), units, value)
        if key == "alpha":
            scale, unit, meaning = math.degrees(1), "°", "major axis from y toward z"
        text = f"{figures(value * scale, 5)} {unit}".replace(" °", "°")
        cells.append(tag("div", tag("span", _symbol(key), title=meaning), " ", tag("span", text)))
    assumed, overridden = known["assumed"], known["overridden"]
    return join(
        tag("div", cells, class_="constants"),
        note(f"Not given, and taken as zero: {listing([*map(_symbol, assumed)])}.") if assumed else None,
        note(f"Given in place of the computed value: {listing([*map(_symbol, overridden)])}.")
        if overridden
        else None,
    )


def _symbol(key: str) -> str:
    return key.replace("beta_", "β").replace("alpha", "α").replace("_angle", " angle").replace("_", ",")


def _walls(section: Section, units: Units) -> Html:
    """The mid-line of a section that the user drew, in the coordinates of that drawing."""
    if section.walls is None or section.shape is not None:
        return Html()
    walls, length = section.walls, SECTION_LENGTH
    ends = (walls.points[walls.ends] + section.centroid).reshape(-1, 4)
    titles, floor = ("Wall from y", "z", "to y", "z"), 1e-9 * np.abs(ends).max()
    return join(
        table(
            *(
                column(title, own.tolist(), length, units, None, floor)
                for title, own in zip(titles, ends.T, strict=True)
            ),
            column("t", walls.t.tolist(), length, units, None),
            most=MOST_WALLS,
        ),
        note(
            "In these coordinates the centroid is at y = {}, z = {}.".format(
                *(brief(at, length, units, 5) if abs(at) > floor else "0" for at in section.centroid)
            )
        ),
    )
