"""Sections, from their entries."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from warpbeam.fem.units import LENGTH, section_lengths_in
from warpbeam.files.kinds import Entry
from warpbeam.files.parsing.file_references import resolved
from warpbeam.files.section_keys import DRAWING_KEYS, WALL_KEYS
from warpbeam.files.spelling import listed
from warpbeam.files.tables.context import Context
from warpbeam.files.units import convert
from warpbeam.sections.builders.shapes import SHAPES, shape
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, rounded, shown
from warpbeam.sections.given_constants import from_constants, with_overrides
from warpbeam.sections.section import CONSTANTS, SHEAR_AREAS, Section, label

_KINDS = ("shape", "catalog", "points", "parts", "dxf")
_ANYWHERE = (*CONSTANTS, *SHEAR_AREAS, "made")
_OUTLINE = ("top", "bottom", "closed")
"""What a section by constants may say of its outline."""
# In metres. A drawing outside this range most likely has a $INSUNITS that nobody set.
SMALLEST_DRAWING, LARGEST_DRAWING = 0.002, 10.0


def add_sections(context: Context, folder: Path | None = None) -> None:
    """Built-up sections come last, as their parts may be any of the others. Drawings are in `folder`."""
    entries = list(context.named("sections"))
    context.sections.update((name, None) for name, _, _ in entries)
    for name, entry, path in sorted(entries, key=lambda item: "parts" in (item[1] or ())):
        if entry is None or not _keys_fit(context, entry, path) or None in entry.values():
            continue
        try:
            with section_lengths_in(context.units):
                context.sections[name] = _section(context, name, entry, folder or Path.cwd())
        except InputError as error:
            for one in error.diagnostics:
                within = one.key[2:] if one.key[:2] == path else one.key
                key = (*path, *within) if within and within[0] in entry else path
                # The path takes the place of the subject that the section's builder gave the message.
                message = one.message.removeprefix(f"{label(name)}: ")
                context.problems.error(key, message, one.remedy, code=one.code)


def _keys_fit(context: Context, entry: Entry, path: KeyPath) -> bool:
    """Whether the keys describe one kind of section. Reports those that do not belong to it."""
    before = len(context.problems.found)
    kind, *others = [key for key in _KINDS if key in entry] or [""]
    own: tuple[str, ...] = ()
    if others:
        context.refuse(
            entry, path, tuple(others), f"{kind} already gives the geometry", "keep one of the two"
        )
        return False
    if kind == "shape":
        if entry["shape"] is None:
            return False
        own = SHAPES[entry["shape"]].dimensions
        message, remedy = f"the shape {shown(entry['shape'])} has no such dimension", f"use {', '.join(own)}"
        lists = tuple(key for key in own if isinstance(entry.get(key), list))
        context.refuse(entry, path, lists, "a shape takes one value here", "give one, or draw it with points")
    elif kind == "points":
        own = WALL_KEYS
        message, remedy = "a section drawn with points has no such key", f"use {', '.join(own)}"
        if "walls" in entry:
            context.refuse(entry, path, ("t",), "this is for a chain, and walls is given", "keep one")
        elif "t" not in entry:
            context.problems.error(
                path, "its thickness is missing", "give t, or walls = [[i, j, t], ...]", code="missing-key"
            )
    elif kind == "catalog":
        message, remedy = "the catalogue fixes the dimensions", "remove this key, or give a shape instead"
    elif kind == "parts":
        message, remedy = (
            "a built-up section has no such key",
            "remove it, or give it to a part's own section",
        )
    elif kind == "dxf":
        own = DRAWING_KEYS
        message, remedy = "a section from a drawing has no such key", f"use {', '.join(own)}"
        if isinstance(entry.get("t"), list):
            context.refuse(entry, path, ("t",), "a drawing takes one value here", "give its polylines widths")
    elif stray := [key for key in entry if key not in _ANYWHERE + _OUTLINE and entry[key] is not None]:
        owners = {"walls": "points", "arcs": "points", "layer": "dxf", "length_unit": "dxf"}
        needed = next((owners[key] for key in stray if key in owners), "shape")
        context.problems.error(
            path, f"{needed} is missing", f"give it, or remove {', '.join(stray)}", code="missing-key"
        )
        return False
    else:
        return True
    context.refuse(
        entry, path, tuple(key for key in entry if key not in (kind, *own, *_ANYWHERE)), message, remedy
    )
    return len(context.problems.found) == before


def _section(context: Context, name: str, entry: Entry, folder: Path) -> Section | None:
    constants = {key: value for key, value in entry.items() if key in CONSTANTS}
    geometry = {key: value for key, value in entry.items() if key not in _ANYWHERE}
    if not geometry.keys() & _KINDS:
        section = _outlined(from_constants(name, **constants), geometry)
    elif computed := _of_geometry(context, name, geometry, folder):
        section = with_overrides(computed, **constants)
    else:
        return None
    if entry.keys() & SHEAR_AREAS:
        section = replace(section, given_shear_areas=(entry.get("Ay"), entry.get("Az")))
    return replace(section, made=entry["made"]) if "made" in entry else section


def _of_geometry(context: Context, name: str, geometry: Entry, folder: Path) -> Section | None:
    if "shape" in geometry:
        return shape(geometry.pop("shape"), name, **geometry)
    if "catalog" in geometry:
        from warpbeam.sections.builders.catalog import catalog

        return catalog(geometry["catalog"], context.units.metres, name)
    if "points" in geometry:
        return _of_walls(name, geometry)
    if "parts" in geometry:
        return _of_parts(context, name, geometry["parts"])
    return _of_drawing(context, name, geometry, folder)


def _of_walls(name: str, geometry: Entry) -> Section:
    from warpbeam.sections.builders.walls import from_chain, from_walls

    if "walls" not in geometry:
        return from_chain(name=name, **geometry)
    closed = geometry.pop("closed", None)
    section = from_walls(name=name, **geometry)
    if closed not in (None, section.closed):
        found = "enclose a cell" if section.closed else "enclose no cell"
        raise InputError(
            f"closed is for a chain, and these walls {found}", "correct them, or remove it", key=("closed",)
        )
    return section


def _of_parts(context: Context, name: str, entries: list[str | Entry | None]) -> Section | None:
    """The built-up section, or None if a part is at fault and has been reported."""
    from warpbeam.sections.builders.built_up import Part, built_up

    parts = []
    for k, entry in enumerate(entries):
        keys = {"section": entry} if isinstance(entry, str) else entry
        if keys is None or None in keys.values():
            continue
        path: KeyPath = ("sections", name, "parts", k)
        if not isinstance(entry, str):
            path += ("section",)
        if section := _part_section(context, keys["section"], path):
            parts.append(Part(**keys | {"section": section}))
    return built_up(parts, name) if len(parts) == len(entries) else None


def _part_section(context: Context, word: str, path: KeyPath) -> Section | None:
    """A section of the model, or else one of the catalogue."""
    from warpbeam.sections.builders.catalog import catalog

    entries = context.tables["sections"]
    if (name := context.sections.spelled(word)) is not None:
        if "parts" in (entries[name] or ()):
            context.problems.error(path, "it is built up itself", "list its parts here", code="nested-parts")
            return None
        return context.sections[name]
    try:
        return catalog(word, context.units.metres)
    except InputError as error:
        others = [name for name, entry in entries.items() if "parts" not in (entry or ())]
        for one in error.diagnostics:
            remedy = one.remedy + (f"; the model's own sections are {listed(others, 8)}" if others else "")
            context.problems.error(path, one.message.removeprefix(f"{label('')}: "), remedy, code=one.code)
        return None


def _of_drawing(context: Context, name: str, entry: Entry, folder: Path) -> Section:
    """The section of a DXF file. Warns if its size or its being solid is probably not what was meant."""
    from warpbeam.sections.builders.drawings import from_dxf
    from warpbeam.sections.contours import bounds, of_section

    path, metres = ("sections", name), context.units.metres
    unit = None
    if "length_unit" in entry:
        try:
            unit = metres * convert(1.0, entry["length_unit"], LENGTH, context.units)
        except InputError as error:
            (one,) = error.diagnostics
            raise InputError(one.message, one.remedy, code=one.code, key=("length_unit",)) from None
    file = resolved(entry["dxf"], folder)
    context.input_files.append(file)
    section = from_dxf(file, metres, name, t=entry.get("t"), layer=entry.get("layer"), unit=unit)

    if entry.get("closed", section.closed) != section.closed:
        found = "is hollow" if section.closed else "is not hollow"
        raise InputError(f"the drawing {found}", "correct it, or remove closed", key=("closed",))
    if section.walls is None and not section.closed and "closed" not in entry:
        context.warn(
            (*path, "dxf"),
            "it is read as the outline of a solid bar",
            "give t if it is the mid-line of a hollow section, or else closed = false",
            code="dxf-solid",
        )
    low, high = bounds(of_section(section))
    size = max((high - low).real, (high - low).imag)
    if unit is None and not SMALLEST_DRAWING <= size * metres <= LARGEST_DRAWING:
        context.warn(
            (*path, "dxf"),
            f"it is {rounded(size * metres)} m across",
            'give the unit that it was drawn in, as in length_unit = "mm"',
            code="dxf-size",
        )
    return section


def _outlined(section: Section, outline: Entry) -> Section:
    points = {}
    for key, sign, side in (("top", 1, "positive"), ("bottom", -1, "negative")):
        if key in outline:
            if not sign * outline[key] > 0:
                raise InputError(
                    f"{key} is measured upwards from the centroid", f"give a {side} value", key=(key,)
                )
            points[key] = (section.ys, outline[key])
    return replace(section, points=points, closed=outline.get("closed", False)) if outline else section


def as_entry(section: Section) -> Entry:
    """The keys that give `section` by its constants."""
    entry: Entry = {key: getattr(section, key) for key in CONSTANTS if key not in section.assumed}
    entry |= {key: area for key, area in zip(SHEAR_AREAS, section.given_shear_areas, strict=True) if area}
    entry |= {key: section.points[key][1] for key in ("top", "bottom") if key in section.points}
    return entry | ({"closed": True} if section.closed else {})
