"""The input as the solver understood it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import Imperfection, Material, Member, Structure, Units
from warpbeam.fem.units import DENSITY, DISPLACEMENT, LENGTH, SECTION_LENGTH, STRESS, stiffness_measure
from warpbeam.report.chapters.supports_and_loads import item_table, point_name, typed, typed_vector
from warpbeam.report.parts.markup import (
    Chapter,
    Column,
    Content,
    Html,
    chapter,
    flowing,
    join,
    note,
    part,
    table,
)
from warpbeam.report.parts.quantities import column, figures, numerals, texts

MANY_ROWS = 12
"""A narrow table with more rows is set in several columns on paper."""


def input_chapters(layout: Layout, case: str | None = None) -> list[Chapter]:
    """`case` is the one that the structure's loads were picked and factored for, if any."""
    structure, units = layout.structure, layout.structure.units
    details = (*structure.stiffeners, *structure.copes, *structure.openings)
    plane = f"A plane frame: nothing moves out of the {structure.plane} plane."
    shear = "The model asks for shear deformation, with the shear areas Ay and Az of the sections."
    return [
        chapter("Materials", materials((member.material for member in structure.members.values()), units)),
        chapter(
            "Nodes and members",
            _nodes(structure),
            _members(layout),
            note(shear) if structure.shear_deformation else None,
            part("Warping at joints", _joints(structure)),
            part("Stiffeners, copes and openings", item_table(layout, details, "Detail")),
        ),
        chapter(
            "Supports",
            item_table(layout, structure.supports, "Holds"),
            note(plane) if structure.plane else None,
        ),
        chapter(
            "Loads",
            item_table(layout, structure.loads, "Load"),
            note(f"These are the loads of {case}, with its factors applied.") if case else None,
            part("Combinations", _combinations(structure.combinations)),
            part("Added masses", item_table(layout, structure.masses, "Mass")),
        ),
        chapter("Imperfection", _imperfection(structure.imperfection, units)),
    ]


def materials(used: Iterable[Material], units: Units) -> Html:
    distinct = list(dict.fromkeys(used))
    return table(
        texts("Material", (material.name for material in distinct)),
        column("E", (material.E for material in distinct), STRESS, units, None),
        column("G", (material.G for material in distinct), STRESS, units, None),
        numerals("ν", (f"{material.nu:.4g}" for material in distinct)),
        column("Density", (material.density for material in distinct), DENSITY, units, None),
        column("fy", (material.fy for material in distinct), STRESS, units, None),
        numerals("Hardening", (f"{m.hardening:g}" * bool(m.hardening) for m in distinct), "of E"),
        numerals("Plateau", (f"{m.plateau:g}" * (m.plateau > 1) for m in distinct), "yield strains"),
        numerals("α", ("" if m.alpha is None else f"{1e6 * m.alpha:.4g}" for m in distinct), "10⁻⁶/K"),
    )


def _flowing(columns: list[Column], abreast: int) -> Html:
    """A table that, if it is long, is printed in so many columns side by side."""
    return flowing(table(*columns), abreast if len(columns[0].cells) > MANY_ROWS else 1)


def _nodes(structure: Structure) -> Html:
    if len(structure.members) == 1 and list(structure.nodes) == ["start", "end"]:
        return Html()
    nodes, floor = structure.nodes, 1e-12 * np.abs(list(structure.nodes.values())).max()
    coordinates = zip("XYZ", zip(*nodes.values(), strict=True), strict=True)
    columns = [column(axis, at, LENGTH, structure.units, None, floor) for axis, at in coordinates]
    digits = sum(max(map(len, own.cells)) for own in columns)
    return _flowing([texts("Node", nodes), *columns], 3 if digits < 16 else 2)


def _members(layout: Layout) -> Html:
    """In a long table, what a few of the members have is listed under it, so that it can be narrow."""
    members, units = layout.structure.members, layout.structure.units
    every = members.values()
    columns = [
        texts("Member", members),
        texts("Nodes", ("\xa0→\xa0".join(member.nodes) for member in every)),
        column("Length", (placed.length for placed in layout.placed_members.values()), LENGTH, units),
        texts("Section", map(_section_names, every)),
    ]
    others = [
        texts("Material", (member.material.name for member in every)),
        texts("Roll", (f"{figures(member.roll, None)}°" if member.roll else "" for member in every)),
        texts("Aligned by", (point_name(one.align, units) * (one.align != "centroid") for one in every)),
        texts("Releases", (_releases(member, units) for member in every)),
        texts("Other", (_other_keys(member, units) for member in every)),
    ]
    if len(members) <= MANY_ROWS:
        return table(*columns, *others)
    lists = [
        (f"{own.title}: {value}", "all" if len(names) == len(members) else ", ".join(names))
        for own in others
        for value, names in _by_value(dict(zip(members, own.cells, strict=True))).items()
        if value
    ]
    properties = table(
        texts("Property", (row[0] for row in lists)), texts("Members", (row[1] for row in lists))
    )
    return join(_flowing(columns, 2), properties)


def _by_value(values: Mapping[str, str]) -> dict[str, list[str]]:
    names = defaultdict(list)
    for name, value in values.items():
        names[value].append(name)
    return names


def _joints(structure: Structure) -> Html:
    def words(held: str | float) -> str:
        return (
            held
            if isinstance(held, str)
            else f"spring {typed(held, stiffness_measure('warp'), structure.units)}"
        )

    nodes = _by_value({node: words(held) for node, held in structure.joints.items()})
    return table(texts("Warping", nodes), texts("At nodes", map(", ".join, nodes.values())))


def _combinations(combinations: Mapping[str, Mapping[str, float]]) -> Html:
    sums = (" + ".join(f"{k:g} × {case}" for case, k in own.items()) for own in combinations.values())
    return table(
        texts("Combination", combinations), texts("Cases", (one.replace("+ -", "− ") for one in sums))
    )


def _other_keys(member: Member, units: Units) -> str:
    offsets = (("start offset", member.offset_start), ("end offset", member.offset_end))
    parts = [f"{name} {typed_vector(point, SECTION_LENGTH, units)}" for name, point in offsets if any(point)]
    parts += [f"arc through {typed_vector(member.through, LENGTH, units)}"] if member.through else []
    parts += [f"elements: {member.elements}"] * bool(member.elements)
    return "; ".join([*parts, *["tension only"] * member.tension_only])


def _section_names(member: Member) -> str:
    """A section from the catalogue is known by its designation."""
    sections = dict.fromkeys(filter(None, (member.section, member.section_end)))
    return " → ".join((own.designation or own.name).replace(" ", "\xa0") for own in sections)


def _releases(member: Member, units: Units) -> str:
    def spelled(release: Mapping[str, float]) -> str:
        springs = [f"{key} {typed(k, stiffness_measure(key), units)}" for key, k in release.items() if k]
        free = ", ".join(key for key, k in release.items() if not k)
        return ", ".join([f"{free} free"] * bool(free) + springs)

    ends = (("start", member.release_start), ("end", member.release_end))
    return "; ".join(f"{end}: {spelled(release)}" for end, release in ends if release)


def _imperfection(imperfection: Imperfection | None, units: Units) -> Content:
    if imperfection is None:
        return None
    rows = []
    if imperfection.mode is not None:
        rows.append(
            (f"buckling mode {imperfection.mode}", typed(imperfection.amplitude, DISPLACEMENT, units))
        )
    for bow in imperfection.bows:
        shifts = (("uy", bow.uy), ("uz", bow.uz))
        sizes = [f"{key} = {typed(size, DISPLACEMENT, units)}" for key, size in shifts if size]
        sizes += [f"rx = {figures(bow.rx, None)} rad"] * bool(bow.rx)
        rows.append((f"bow of {bow.member}", ", ".join(sizes)))
    for axis, lean in zip("XY", imperfection.sway, strict=True):
        if lean:
            rows.append((f"sway toward {'+−'[lean < 0]}{axis}", f"1/{figures(1 / abs(lean), None)}"))
    if isinstance(residual := imperfection.residual_stress, str):
        rows.append(("residual stress", "by the shape: 0.3 or 0.5 of fy"))
    elif residual:
        share = imperfection.residual_is_share
        rows.append(("residual stress", f"{residual:g} of fy" if share else typed(residual, STRESS, units)))
    return [
        table(texts("Shape", (row[0] for row in rows)), texts("Size", (row[1] for row in rows))),
        note("A second-order static analysis uses this shape. A collapse analysis also uses any stress."),
    ]
