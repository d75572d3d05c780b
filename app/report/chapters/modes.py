"""The chapters of the analyses that find modes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.results import BucklingResult, Mode, VibrationResult
from warpbeam.fem.units import DISPLACEMENT, FORCE, LENGTH, MOMENT, display_unit
from warpbeam.report.chapters.along_members import force_columns, force_demand, internal_forces
from warpbeam.report.chapters.summary import largest_first
from warpbeam.report.parts.diagrams import FORCE_COMPONENTS, MOVEMENTS, FieldDiagrams
from warpbeam.report.parts.markup import MOST_PRINTED, Chapter, Content, Html, chapter, join, note, table, tag
from warpbeam.report.parts.quantities import column, factor, numerals, percent, texts
from warpbeam.report.parts.viewer import MOST_STILLS, View

MOST_IN_A_MODE = 3
"""Members that get diagrams."""


def modes_chapter(view: View, modes: Html, count: int, details: Sequence[Content] = ()) -> Chapter:
    """The table of the modes, then each mode by itself: the picked one on screen, the first few on paper."""
    blocks = []
    for index, (_, shape) in enumerate(view.shapes):
        printed = index < MOST_STILLS
        picture = view.picture(index, 1000, class_="paper") if printed and count > 1 else None
        detail = details[index] if details else None
        kind = "mode" + " extra" * (not printed) + " bare" * (not detail)
        blocks.append(tag("div", tag("h4", shape.label), picture, detail, class_=kind, data_mode=str(index)))
    limit = [
        tag("p", f"The first {drawn} modes are drawn.", class_=f"note {medium}")
        for medium, drawn in (("screen", len(view.shapes)), ("print", MOST_STILLS))
        if count > drawn
    ]
    return chapter("Modes", modes and tag("div", modes, class_="modes"), limit, blocks)


def beam_modes(result: BucklingResult | VibrationResult, layout: Layout, view: View, modes: Html) -> Chapter:
    unit, scale = display_unit(DISPLACEMENT, layout.structure.units)
    # In a local mode the axis hardly moves, and its diagrams would show only noise.
    details = [
        None if mode.kind == "local" else _mode_diagrams(mode, layout, scale)
        for mode in result.modes[: len(view.shapes)]
    ]
    text = f"A mode has no size: its diagrams are scaled to a largest displacement of about 1 {unit}."
    return modes_chapter(view, join(modes, note(text) if any(details) else None), len(result.modes), details)


def _mode_diagrams(mode: Mode, layout: Layout, scale: float) -> Html:
    """`scale` takes a displacement to the unit in which it is shown."""
    names = largest_first(mode.shares)[:MOST_IN_A_MODE] or list(layout.placed_members)
    own = np.abs(np.concatenate([mode.shape.sample(name)[1] for name in names])).max(axis=0)
    # A member moves a little along itself in most modes. Only where that leads does it need a diagram.
    components = MOVEMENTS if own[0] > own[1:3].max() else MOVEMENTS[1:]
    shape = replace(mode.shape, coefficients=mode.shape.coefficients / scale)
    return FieldDiagrams(shape, components, layout, one_scale=True).of(names, "the most strain energy")


def buckling_chapters(result: BucklingResult, layout: Layout) -> list[Chapter]:
    return [
        chapter("Load combinations", _combinations(result)),
        chapter("Members at buckling", _critical(result, layout)),
    ]


def forces_chapter(result: BucklingResult, layout: Layout) -> Chapter:
    if result.modes:
        weights, reason = result.modes[0].shares, "the most strain energy in the first mode"
    else:
        weights, reason = force_demand(result.forces, layout), "the largest forces for its size"
    return chapter(
        "Internal forces",
        note("Under the loads as given, at a load factor of 1."),
        internal_forces(
            FieldDiagrams(result.forces, FORCE_COMPONENTS, layout), layout, largest_first(weights), reason
        ),
    )


def _combinations(result: BucklingResult) -> Html:
    factors = result.combinations
    if len(factors) < 2:
        return Html()
    names = sorted(factors, key=lambda name: np.inf if factors[name] is None else factors[name] or 0.0)
    return table(
        texts("Case or combination", names),
        numerals("Lowest load factor", (factor(factors[name]) for name in names)),
        texts("", ("governs, and is the one shown here" * (name == result.case) for name in names)),
        marked=names.index(result.case) if result.case in names else None,
    )


def _critical(result: BucklingResult, layout: Layout) -> Html:
    if not result.members:
        return Html()
    units, shares, several = result.structure.units, result.modes[0].shares, len(result.members) > 1
    names = largest_first({name: shares.get(name, 0.0) for name in result.members})
    rows = [result.members[name] for name in names]
    forces = force_columns(("N", "My", "Mz"), [(row.N, row.My, row.Mz) for row in rows], layout)
    axial = next((own.cells for own in forces if own.title == "N"), ["0"] * len(rows))
    # A compression that is only round-off would give a buckling length of kilometres.
    rows = [
        replace(row, Ncr=None, Lcr_y=None, Lcr_z=None) if N == "0" else row
        for row, N in zip(rows, axial, strict=True)
    ]
    text = (
        f"The peaks in each member at the load factor {factor(result.first_factor)}, with any constant loads."
    )
    if any(row.Lcr_y for row in rows):
        text += " Lcr is the length of the pinned column that buckles at Ncr by bending about that axis."
        text += " It means little where the mode is not a bending about that axis"
        text += ", or for a member with a small share of the energy." if several else "."
    return join(
        table(
            texts("Member", names),
            numerals("Energy", (percent(shares.get(name, 0.0), 1) * several for name in names), "mode 1"),
            *forces,
            column("Ncr", (row.Ncr for row in rows), FORCE, units),
            column("Mcr", (row.Mcr for row in rows), MOMENT, units),
            column("Lcr about y", (row.Lcr_y for row in rows), LENGTH, units),
            column("Lcr about z", (row.Lcr_z for row in rows), LENGTH, units),
            printed=MOST_PRINTED,
        ),
        note(text),
    )
