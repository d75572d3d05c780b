"""What the section chooser asks: names in the catalogue, the shapes, and a section with its constants."""

from __future__ import annotations

import math

from warpbeam.editor.drawing import section_drawing
from warpbeam.editor.fields import Fields, Json, listed
from warpbeam.fem.model import Units
from warpbeam.fem.units import SECTION_LENGTH, display_unit, section_measure
from warpbeam.model import Model
from warpbeam.report.parts.quantities import figures
from warpbeam.sections.builders import catalog
from warpbeam.sections.builders.designations import INCH, Product
from warpbeam.sections.builders.shapes import SHAPES
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.properties import QUANTITIES, describe
from warpbeam.sections.section import Section

MOST_NAMES = 60
_ALWAYS = ("A", "Iy", "Iz", "It", "Iw", "Wy_top")
_UNLESS_ZERO = ("Iyz", "ys", "zs", "beta_y", "beta_z")


def search(asked: Fields) -> Json:
    """The first `sections` whose names start with `q` and how many `more` do, or the `reason` for none."""
    try:
        found = catalog.search(asked.optional("q", str) or "")
    except InputError as error:
        return {"sections": [], "more": 0, "reason": str(error)}
    sections = [{"name": one.designation, "size": _size(one)} for one in found[:MOST_NAMES]]
    return {"sections": sections, "more": len(found) - len(sections), "reason": ""}


def _size(product: Product) -> str:
    outside = [f"{product.dimensions[key]:.4g}" for key in ("h", "b", "d") if key in product.dimensions]
    return f"{' × '.join(outside)} {'in' if product.metres == INCH else 'mm'}"


def shapes(_: Fields) -> Json:
    """By shape, its dimensions, each with its kind and whether a plain section of that shape needs it."""

    def dimension(shape: str, key: str) -> Json:
        form = SHAPES[shape]
        kind = "angle" if key in form.angles else "count" if key in form.counts else "length"
        return {
            "key": key,
            "kind": kind,
            "needed": key in form.required or (shape == "I" and key in ("b", "tf")),
        }

    return {shape: [dimension(shape, key) for key in form.dimensions] for shape, form in SHAPES.items()}


def preview(asked: Fields) -> Json:
    """The section `entry` of a model whose unit is `length`, with lengths in mm or in inches."""
    name, entry = asked.required("name", str), asked.required("entry", dict)
    try:
        model = Model.from_dict(
            {"units": {"length": asked.required("length", str)}, "sections": {name: entry}}
        )
    except InputError as error:
        return {"section": None, "diagnostics": listed(error.diagnostics)}
    section, units = model.sections[name], model.units
    unit, scale = display_unit(SECTION_LENGTH, units)
    drawn = model._build().context.tables["sections"][name].get("points", ())
    return {
        "section": section_drawing(section),
        "corners": [(y - section.centroid[0], z - section.centroid[1]) for y, z in drawn],
        "unit": unit,
        "scale": scale,
        "constants": _constants(section, units),
        "diagnostics": listed(model.diagnostics),
    }


def _constants(section: Section, units: Units) -> list[Json]:
    known, constants = describe(section), []
    keys = [key for key in _ALWAYS if known[key] is not None] + [key for key in _UNLESS_ZERO if known[key]]
    for key in keys:
        power, meaning = QUANTITIES[key]
        unit, scale = display_unit(section_measure(power), units)
        constants.append(
            {"name": key, "value": figures(scale * known[key]), "unit": unit, "meaning": meaning}
        )
    if section.Iyz:
        angle = figures(math.degrees(known["alpha"]))
        constants.append(
            {"name": "alpha", "value": angle, "unit": "°", "meaning": "major axis from y toward z"}
        )
    return constants
