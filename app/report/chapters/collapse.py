"""The chapters of a collapse analysis."""

from __future__ import annotations

from warpbeam.fem.collapse.result import CollapseResult
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.units import LENGTH
from warpbeam.report.chapters.along_members import displacements, force_demand, internal_forces
from warpbeam.report.chapters.summary import largest_first
from warpbeam.report.parts.diagrams import FORCE_COMPONENTS, MOVEMENTS, FieldDiagrams
from warpbeam.report.parts.markup import MOST_PRINTED, Chapter, Html, chapter, folded, join, note, table
from warpbeam.report.parts.quantities import column, factor, numerals, percent, texts


def collapse_chapters(result: CollapseResult, layout: Layout, steps: Html) -> list[Chapter]:
    where = (
        f"At the {'peak' if result.peak_factor else 'last step'}, a load factor of {factor(result.factor)}."
    )
    demand = force_demand(result.forces, layout)
    highest = max(demand.values()) or 1.0
    weights = {name: value / highest for name, value in demand.items()}
    weights |= {name: 1 + share for name, share in result.yielded_members.items()}
    forces = FieldDiagrams(result.forces, FORCE_COMPONENTS, layout)
    reason = "the most yield" if result.yielded_members else "the largest forces for its size"
    return [
        chapter("Yielded members", _yielded(result, where)),
        chapter(
            "Internal forces",
            note(f"{where} They are in the axes of the turned sections."),
            internal_forces(forces, layout, largest_first(weights), reason),
        ),
        chapter(
            "Displacements",
            note(f"{where} They are measured from the unloaded shape, in the members' first axes."),
            displacements(FieldDiagrams(result.displacements, MOVEMENTS, layout)),
            folded("Every step of the path", steps),
        ),
    ]


def _yielded(result: CollapseResult, where: str) -> Html:
    shares = result.yielded_members
    fibres = [result.path.yielded[name] for name in shares]
    places = (own.x[own.shares(result.step).argmax()] for own in fibres)
    first = (factor(float(result.path.factor[own.step.min()])) for own in fibres)
    return join(
        table(
            texts("Member", shares),
            numerals("Yielded", map(percent, shares.values()), "of a section"),
            column("at x", places, LENGTH, result.structure.units),
            numerals("First step with yield", first, "load factor"),
            printed=MOST_PRINTED,
        ),
        note(where) if shares else None,
    )
