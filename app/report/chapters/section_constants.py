"""A section on the page: how it was given, its drawing and its constants."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from warpbeam.fem.model import Units
from warpbeam.files.units import Dimension, display_unit
from warpbeam.report.parts.markup import Html, chapter, join, note, table, tag
from warpbeam.report.parts.quantities import column, counted, figures, listing
from warpbeam.report.parts.section_drawing import inline
from warpbeam.sections.builders.shapes import SHAPES
from warpbeam.sections.properties import QUANTITIES, describe
from warpbeam.sections.section import Section
from warpbeam.verification.sheet import number

MOST_DRAWINGS = 40
MOST_WALLS = 60


def sections_chapter(sections: Iterable[Section], units: Units) -> Html:
    distinct = list(dict.fromkeys(sections))
    blocks = [
        join(block(section, units, drawn=i < MOST_DRAWINGS), _walls(section, units))
        for i, section in enumerate(distinct)
    ]
    more = len(distinct) > MOST_DRAWINGS
    return chapter("Sections", note(f"The first {MOST_DRAWINGS} are drawn.") if more else None, blocks)


def block(section: Section, units: Units | None, drawn: bool = True) -> Html:
    picture = None
    if drawn:
        picture = inline(section, units)
    return tag(
        "div",
        tag("h3", section.name or "Section", " ", tag("small", _origin(section, units))),
        picture,
        _constants(section, units),
        class_="section together",
    )


def _origin(section: Section, units: Units | None) -> str:
    if section.shape:
        form, dimensions = SHAPES[section.shape], dict(section.dimensions)
        for key in ("b", "tf"):
            if f"{key}_top" in dimensions and dimensions[f"{key}_top"] == dimensions[f"{key}_bottom"]:
                dimensions[key] = dimensions.pop(f"{key}_top")
                del dimensions[f"{key}_bottom"]
        sizes = [
            f"{key} = {number(size)}{'°' * (key in form.angles)}" for key, size in dimensions.items() if size
        ]
        kind = f"{section.shape.replace('_', ' ')} shape"
        if section.designation not in ("", section.name):
            kind = section.designation
        return f"{kind}, {', '.join(sizes)}" + (f" ({units.length})" if units else "")
    if section.walls is not None:
        return f"{'closed' if section.closed else 'open'}, of {counted(len(section.walls.t), 'wall')}"
    return "given by its constants" if section.boundary is None else "a solid section"


def _constants(section: Section, units: Units | None) -> Html:
    known = describe(section)
    if not section.Iyz:
        known |= dict.fromkeys(("I1", "I2", "alpha", "W1", "W2"))
    cells = []
    for key, (power, meaning) in QUANTITIES.items():
        if (value := known[key]) is None:
            continue
        unit = display_unit(Dimension(length=power), units)[0] if units else ""
        if key == "alpha":
            value, unit, meaning = math.degrees(value), "°", "major axis from y toward z"
        text = f"{figures(value, 5)} {unit}".replace(" °", "°")
        cells.append(tag("div", tag("span", key, title=meaning), " ", tag("span", text)))
    assumed, overridden = known["assumed"], known["overridden"]
    return join(
        tag("div", cells, class_="constants"),
        note(f"Not given, and taken as zero: {listing(assumed)}.") if assumed else None,
        note(f"Given in place of the computed value: {listing(overridden)}.") if overridden else None,
    )


def _walls(section: Section, units: Units) -> Html:
    """The mid-line of a section that the user drew, in the coordinates of that drawing."""
    if section.walls is None or section.shape is not None:
        return Html()
    walls, length = section.walls, Dimension(length=1)
    ends = (walls.points[walls.ends] + section.centroid).reshape(-1, 4)
    titles, floor = ("Wall from y", "z", "to y", "z"), 1e-9 * np.abs(ends).max()
    return join(
        table(
            *(
                column(title, own, length, units, None, floor)
                for title, own in zip(titles, ends.T, strict=True)
            ),
            column("t", walls.t, length, units, None),
            most=MOST_WALLS,
        ),
        note(
            "In these coordinates the centroid is at y = {}, z = {}.".format(*map(figures, section.centroid))
        ),
    )
