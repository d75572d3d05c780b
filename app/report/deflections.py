"""The deflections of a static result with their span ratios, as every output words them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import Structure
from warpbeam.fem.recovery.deflections import Datum, Deflection, deflections
from warpbeam.fem.results import StaticResult
from warpbeam.fem.units import DISPLACEMENT, LENGTH, brief
from warpbeam.report.chapters.summary import Fact
from warpbeam.report.parts.markup import Column
from warpbeam.report.parts.quantities import column, numerals, quantity, texts

DEFLECTION_NOTE = (
    "Deflections are those of the shear centre. A span's is measured from the line between its ends, and a "
    "cantilever's and a sway from the root. L is the level length of a beam, and H the height of a column."
)
_FACTS = {"vertical": "Vertical deflection", "lateral": "Lateral deflection", "sway": "Sway"}


def deflections_of(result: StaticResult) -> list[Deflection]:
    return deflections(Layout(result.structure), result.displacements)


def without_repeats(rows: Sequence[Deflection]) -> list[tuple[Deflection, int]]:
    """Of the deflections that are alike to three digits, the first, with the number of the others."""
    groups: dict[object, list[Deflection]] = {}
    for one in rows:
        size = f"{one.relative or one.total:.3g} {one.length:.3g}"
        groups.setdefault((one.direction, one.axis, one.basis, size), []).append(one)
    return [(first, len(others)) for first, *others in groups.values()]


def deflection_columns(
    result: StaticResult, counted: Sequence[tuple[Deflection, int]] | None = None
) -> list[Column]:
    """The table of these rows of `without_repeats`, or of all."""
    counted = without_repeats(deflections_of(result)) if counted is None else counted
    rows, structure, units = [one for one, _ in counted], result.structure, result.structure.units
    members = (_members(one) + f" and {more} alike" * bool(more) for one, more in counted)
    if len(structure.members) == 1:
        members = (f"{more + 1} spans" * bool(more) for _, more in counted)
    return [
        texts("Members", members),
        texts("Direction", (one.direction + f" in {one.axis}" * bool(one.axis) for one in rows)),
        column("Total", (one.total for one in rows), DISPLACEMENT, units),
        column("Relative", (one.relative for one in rows), DISPLACEMENT, units),
        column("L or H", (one.length or None for one in rows), LENGTH, units),
        numerals("Ratio", map(_ratio, rows)),
        texts("Measured over", (_basis(one, structure) for one in rows)),
    ]


def deflection_facts(result: StaticResult, rows: Sequence[Deflection]) -> list[Fact]:
    """For each direction that has any, the largest deflection and the worst ratio."""
    facts, several = [], len(result.members) > 1
    for direction, label in _FACTS.items():
        if not (own := [one for one in rows if one.direction == direction]):
            continue
        worst, largest = own[0], max(own, key=lambda one: float(f"{_headline(one):.6g}"))
        remarks = [f"along {largest.axis}"] * bool(largest.axis) + [f"in {_members(largest)}"] * several
        if worst.share:
            elsewhere = f" in {_members(worst)}" * (worst.members != largest.members)
            remarks.append(
                f"{'at worst ' * (worst is not largest)}{_ratio(worst)} of the {worst.basis}{elsewhere}"
            )
        remarks += ["from the imperfect shape"] * (result.initial is not None)
        value = quantity(_headline(largest), DISPLACEMENT, result.structure.units)
        facts.append(Fact(label, value, ", ".join(remarks)))
    return facts


def _headline(one: Deflection) -> float:
    """The total, but for a column's bow, whose total would only repeat its sway."""
    return (one.relative or 0.0) if one.axis and one.basis == "span" else one.total


def _members(one: Deflection) -> str:
    names = one.members
    return ", ".join(names) if len(names) < 3 else f"{names[0]} to {names[-1]} ({len(names)} members)"


def _ratio(one: Deflection) -> str:
    """Rounded down, so that it never passes a limit which the deflection exceeds."""
    if not one.share:
        return ""
    times = round(1 / one.share, 6)
    return f"{'H' if one.basis == 'height' else 'L'}/{math.floor(times) if times >= 10 else f'{times:.2g}'}"


def _basis(one: Deflection, structure: Structure) -> str:
    def place(datum: Datum) -> str:
        if datum.node is not None:
            return datum.node
        of = f" of {datum.member}" * (len(structure.members) > 1)
        return f"x = {brief(datum.x, LENGTH, structure.units, 4)}{of}"

    if one.basis is None:
        return "no ratio"
    return f"{one.basis} {'above' if one.basis == 'height' else 'from'} {' to '.join(map(place, one.datums))}"
