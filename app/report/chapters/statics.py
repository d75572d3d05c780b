"""The chapters of a static analysis, and of an envelope."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

import numpy as np

from warpbeam.fem.envelope_results import EnvelopeResult, Range
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import DOF_NAMES, FORCES, LOAD_COMPONENTS
from warpbeam.fem.results import StaticResult
from warpbeam.fem.units import LENGTH, RESULTANTS, SECTION_LENGTH, STRESS, display_unit
from warpbeam.report.chapters import along_members
from warpbeam.report.chapters.along_members import force_columns, internal_forces, not_zero
from warpbeam.report.deflections import DEFLECTION_NOTE, deflection_columns, deflections_of, without_repeats
from warpbeam.report.parts import frame_forces
from warpbeam.report.parts.diagrams import (
    FORCE_COMPONENTS,
    MOVEMENTS,
    TORQUE_PARTS,
    EnvelopeDiagrams,
    FieldDiagrams,
    longest,
    samples,
)
from warpbeam.report.parts.frame_drawing import Frame
from warpbeam.report.parts.markup import (
    MOST_PRINTED,
    Chapter,
    Column,
    Content,
    Html,
    chapter,
    flowing,
    folded,
    join,
    note,
    part,
    table,
)
from warpbeam.report.parts.quantities import ROUND_OFF, column, counted, numerals, related, texts, typicals
from warpbeam.sections.common.arrays import Array

DIRECTIONS = {"vertical": "Vertical", "lateral": "Lateral", "sway": "Sway"}
MOST_DEFLECTIONS = 6
"""Rows on paper, for each direction."""
MINOR = 0.05
"""A reaction below this share of the largest is listed after the others, and may be left off the paper."""
BALANCED = 1e-6
"""Loads and reactions that differ by less than this share are said to balance."""
REACTIONS = (
    "What the supports exert on the structure, in global axes. Moments are about each support's own point, "
    "or the start of its line. Supports that carry nothing are left out."
)


def static_chapters(result: StaticResult, layout: Layout, names: list[str]) -> list[Chapter]:
    """`names` are those of the members, the worst first."""
    forces = FieldDiagrams(result.forces, FORCE_COMPONENTS, layout)
    if any(forces.peaks[one] > forces.floors[one] for one in FORCE_COMPONENTS[3::3]):
        forces = FieldDiagrams(result.forces, FORCE_COMPONENTS + TORQUE_PARTS, layout)
    balance = "balance" if result.imbalance < BALANCED else f"differ by {result.imbalance:.1e} of the loads"
    return [
        chapter("Stresses", _stresses(result, [name for name in names if name in result.stresses])),
        chapter("Deflections", _deflections(result), _displacements(result, layout)),
        chapter(
            "Internal forces",
            note("They are in the axes of the twisted sections.") if result.second_order else None,
            internal_forces(forces, layout, names, _reason(result, "the largest displacement")),
            part("Peaks in each member", _peaks(result, layout, names)),
        ),
        chapter(
            "Reactions",
            _reaction_table(reaction_columns(result, layout), _values(result), layout, has_sum=True),
            note(f"{REACTIONS} Loads and reactions {balance}."),
        ),
        chapter("Values along the member", _stations(result, layout)),
    ]


def _values(result: StaticResult) -> Array:
    """(supports, 7): the reactions."""
    return np.array([astuple(reaction) for reaction in result.reactions]).reshape(-1, 7)


def reaction_columns(result: StaticResult, layout: Layout) -> list[Column]:
    values = _values(result)
    # The moments are about different points, so only the forces have a sum.
    rows = np.vstack([values, np.where(np.arange(7) < 3, values.sum(axis=0), np.nan)])
    columns = related(LOAD_COMPONENTS, rows, RESULTANTS, result.structure.units, longest(layout))
    return [texts("Support", [*(one.title for one in result.structure.supports), "Sum"]), *not_zero(columns)]


def _reaction_table(columns: list[Column], values: Array, layout: Layout, has_sum: bool = False) -> Html:
    """The main reactions in the model's order, then the minor ones by their `values` (supports, 7)."""
    sizes = np.abs(values / longest(layout) ** np.array([0, 0, 0, 1, 1, 1, 2])).max(axis=1)
    sizes = np.minimum(sizes, limit := MINOR * sizes.max(initial=0.0))
    order = [i for i in np.argsort(-sizes, kind="stable") if any(own.cells[i] != "0" for own in columns[1:])]
    rows = [*order, *[len(sizes)] * has_sum] if order else []
    printed = max(MOST_PRINTED, int((sizes == limit).sum()))
    ordered = (replace(own, cells=[own.cells[i] for i in rows]) for own in columns)
    return table(*ordered, printed=printed, has_sum=has_sum)


def _reason(result: StaticResult | EnvelopeResult, otherwise: str = "") -> str:
    """What the worst member has."""
    return "the highest stress" if result.stresses else otherwise


def _stresses(result: StaticResult, names: list[str]) -> Html:
    units = result.structure.units
    unknown = len(result.members) - len(result.stresses)
    missing = f"Stresses need an outline, which is not known for {counted(unknown, 'member')}."
    rows = [result.stresses[name] for name in names]
    peaks = [row.von_mises for row in rows]
    floor = ROUND_OFF * max((peak.value for peak in peaks), default=0.0)
    near = ROUND_OFF * max((abs(peak.y) + abs(peak.z) for peak in peaks), default=0.0)
    text = "The peak of each stress in each member, and where the von Mises stress has its peak. "
    return join(
        table(
            texts("Member", names),
            column("Normal", (row.normal.value for row in rows), STRESS, units, floor=floor),
            column("Shear", (row.shear.value for row in rows), STRESS, units, floor=floor),
            column("von Mises", (peak.value for peak in peaks), STRESS, units, floor=floor),
            column("at x", (peak.x for peak in peaks), LENGTH, units),
            column("y", (peak.y for peak in peaks), SECTION_LENGTH, units, floor=near),
            column("z", (peak.z for peak in peaks), SECTION_LENGTH, units, floor=near),
            numerals("Utilisation", ("" if r.utilisation is None else f"{r.utilisation:.3f}" for r in rows)),
            printed=MOST_PRINTED,
        ),
        note(text, "Tension is positive, and y and z are from the centroid.") if rows else None,
        note(missing) if unknown else None,
    )


def _deflections(result: StaticResult) -> Content:
    """A table for each direction, the worst ratio first."""
    every, tables = without_repeats(deflections_of(result)), []
    for direction, title in DIRECTIONS.items():
        if rows := [row for row in every if row[0].direction == direction]:
            columns = (own for own in deflection_columns(result, rows) if set(own.cells) != {direction})
            printed = min(MOST_DEFLECTIONS, sum(bool(one.share) for one, _ in rows) + 2)
            tables.append(part(title, table(*columns, printed=printed)))
    origin = " They do not include the imperfection." * (result.initial is not None)
    return [note(DEFLECTION_NOTE, origin), tables] if tables else None


def _displacements(result: StaticResult, layout: Layout) -> Content:
    moved = FieldDiagrams(result.displacements, MOVEMENTS, layout)
    parts = [part("Displacements in member axes", along_members.displacements(moved))]
    if result.initial:
        total = result.initial.coefficients + result.displacements.coefficients
        fields = {"The imperfection": result.initial}
        fields["Both together, from the perfect shape"] = replace(result.initial, coefficients=total)
        for title, field in fields.items():
            diagrams = FieldDiagrams(field, MOVEMENTS[1:], layout, one_scale=True)
            parts.append(part(title, along_members.displacements(diagrams)))
    return parts if len(result.members) == 1 else folded("Diagrams along the members", parts)


def _peaks(result: StaticResult, layout: Layout, names: list[str]) -> Html:
    if len(layout.placed_members) == 1:
        return Html()
    rows = []
    for name in names:
        values = samples(result.forces, name)[1][:, :7]
        rows.append(values[np.abs(values).argmax(axis=0), np.arange(7)])
    return table(texts("Member", names), *force_columns(FORCES, rows, layout), printed=MOST_PRINTED)


def _stations(result: StaticResult, layout: Layout) -> Html:
    """For a single member, the numbers behind its diagrams."""
    if len(layout.placed_members) > 1:
        return Html()
    (member,), units = result.members.values(), result.structure.units
    moves, forces = (np.transpose([getattr(member, key) for key in keys]) for keys in (DOF_NAMES[:4], FORCES))
    names, measures = [c.name for c in MOVEMENTS], [c.measure for c in MOVEMENTS]
    columns = not_zero(related(names, moves, measures, units, longest(layout)))
    columns += force_columns(FORCES, forces, layout)
    return table(column("x", member.x.tolist(), LENGTH, units), *columns) if columns else Html()


def envelope_chapters(
    result: EnvelopeResult,
    layout: Layout,
    names: list[str],
    method: str,
    extremes: list[Column],
    causes: Html,
) -> list[Chapter]:
    """`extremes` has the governing values, and `causes` those of every member and support."""
    forces = EnvelopeDiagrams(result.members, FORCE_COMPONENTS + TORQUE_PARTS, layout)
    used = (result.stresses.get(name, {}).get("utilisation") for name in names)
    by_member = table(
        texts("Member", names),
        numerals("Utilisation", (f"{one.value:.3f}" if one else "" for one in used)),
        *_ranges([result.members[name].extremes for name in names], FORCES, ("N", "Vz", "My", "Mz"), layout),
        printed=MOST_PRINTED,
    )
    supports = [support.title for support in result.structure.supports]
    reactions = [
        texts("Support", supports),
        *_ranges(result.reactions, LOAD_COMPONENTS, LOAD_COMPONENTS, layout),
    ]
    sizes = [
        [max(own[key].max.value, -own[key].min.value) for key in LOAD_COMPONENTS] for own in result.reactions
    ]
    moved = along_members.displacements(EnvelopeDiagrams(result.members, MOVEMENTS, layout))
    along = [forces.of(names, _reason(result)), moved]
    titled = [replace(own, title=own.title[0].upper() + own.title[1:]) for own in extremes]
    return [
        chapter(
            "Extremes",
            note(method),
            flowing(
                table(*titled), 2 if sum(max(map(len, own.cells), default=0) for own in titled) < 48 else 1
            ),
            part("By member", by_member) if len(names) > 1 else None,
            folded("Every extreme, with its cause", causes),
        ),
        chapter(
            "Diagrams",
            frame_forces.overall(forces, Frame(layout)),
            along if len(names) == 1 else folded("Diagrams along the members", along),
        ),
        chapter("Reactions", _reaction_table(reactions, np.reshape(sizes, (-1, 7)), layout), note(REACTIONS)),
    ]


def _ranges(
    rows: Sequence[Mapping[str, Range]], keys: Sequence[str], shown: Sequence[str], layout: Layout
) -> list[Column]:
    """Columns with cells such as "-5.00 to 12.00", for those of the seven `keys` that are `shown`.

    Columns of one unit have the decimals that give the largest value five digits.
    """
    values = np.reshape(
        [(row[key].min.value, row[key].max.value) for row in rows for key in keys], (-1, 7, 2)
    )
    largest = typicals(np.abs(values).max(axis=(0, 2), initial=0.0), RESULTANTS, longest(layout))
    columns = []
    for key, measure, typical, own in zip(keys, RESULTANTS, largest, values.swapaxes(0, 1), strict=True):
        if typical and key in shown:
            unit, scale = display_unit(measure, layout.structure.units, typical)
            decimals = max(4 - int(np.floor(np.log10(typical * scale))), 0)
            ends = (
                (f"{end:.{decimals}f}" if end else "0" for end in pair)
                for pair in np.round(own * scale, decimals)
            )
            columns.append(numerals(key, (" to ".join(dict.fromkeys(pair)) for pair in ends), unit))
    return not_zero(columns)
