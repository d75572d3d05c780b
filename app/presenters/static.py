"""The presenter of `static`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from warpbeam.fem.model import LOAD_COMPONENTS, Units
from warpbeam.fem.results import (
    MemberStatics,
    StaticResult,
)
from warpbeam.fem.units import (
    ANGLE,
    BIMOMENT,
    DISPLACEMENT,
    FORCE,
    LENGTH,
    MOMENT,
    RESULTANTS,
    SECTION_LENGTH,
    STRESS,
    Measure,
)
from warpbeam.presenters.members import MembersPresenter
from warpbeam.presenters.terminal import (
    MOST_ROWS,
    TextColumn,
    column_table,
    numbers,
    quantities,
    text_column,
    the_rest,
)
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.statics import reaction_columns, static_chapters
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.deflections import (
    DEFLECTION_NOTE,
    deflection_columns,
    deflection_facts,
    deflections_of,
    without_repeats,
)
from warpbeam.report.parts.markup import Chapter
from warpbeam.report.parts.quantities import (
    factor,
    figures,
    quantity,
)
from warpbeam.sections.common.wording import rounded, significant

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View
    from warpbeam.view.scene.scene import Scene

MOTIONS: dict[str, Measure] = dict.fromkeys(("ux", "uy", "uz"), DISPLACEMENT) | {"rx": ANGLE}
FORCES = dict.fromkeys(("N", "Vy", "Vz"), FORCE) | dict.fromkeys(("T", "Tsv", "Tw", "My", "Mz"), MOMENT)
FORCES |= {"B": BIMOMENT}
REACTIONS = dict(zip(LOAD_COMPONENTS, RESULTANTS, strict=True))
NEGLIGIBLE = 1e-4
"""A value this small beside the largest of its kind is shown as zero."""


class StaticPresenter(MembersPresenter[StaticResult]):
    name = "Statics"
    to_scale = True

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result = self.result
        yield result.structure.title or name
        units = result.structure.units
        order = "Second" if result.second_order else "First"
        yield (f"{order}-order analysis" + (f" under {result.case}" if result.case else ""))
        yield from self.positions_text()
        names = worst_first(result)
        # A frame's translations are in the table of deflections, and would make this one too wide.
        kinds = (MOTIONS if len(names) == 1 else {"rx": ANGLE}) | FORCES
        yield from members_table({name: result.members[name] for name in names}, units, kinds)
        yield from _deflections_text(result)
        yield from _reactions_text(result)
        if result.stresses:
            yield from _stresses_text(result, names)
        factors = {"Factor at first yield": result.yield_factor, "Critical factor": result.critical_factor}
        if lines := [
            f"{name}: {significant(value, 5)}" for name, value in factors.items() if value is not None
        ]:
            yield ("\n" + "\n".join(lines))

    def summary(self) -> Summary:
        analysis = f"{'Second' if self.result.second_order else 'First'}-order static analysis"
        reactions = reaction_columns(self.result, self.layout)
        return self.summary_of(analysis, _facts(self.result), reactions, verdicts.static(self.result))

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        return static_chapters(self.result, self.layout, worst_first(self.result))

    @property
    def shape_count(self) -> int:
        return 1 if self.result.initial is None else 3

    def mode_choices(self) -> str:
        if self.result.initial is None:
            return "this result has no modes, so leave it out"
        return "use 1 for the total shape, 2 for the deflection alone or 3 for the imperfection alone"

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        from warpbeam.view.scene.deformed_shapes import deflections
        from warpbeam.view.scene.scene import structure_scene
        from warpbeam.view.scene.surface import member_stations, sweep, with_peaks_and_jumps

        result, layout = self.result, self.layout
        refine = partial(with_peaks_and_jumps, result)
        members = member_stations(layout.placed_members, result.displacements, refine=refine)
        surface = sweep(members)
        shapes = deflections(result, members, surface)
        return structure_scene(layout, surface, shapes, facing=False, has_stresses=bool(result.stresses))


def worst_first(result: StaticResult) -> list[str]:
    """The members by falling utilisation, then von Mises stress, then displacement."""

    def sizes(name: str) -> list[float]:
        stress = result.stresses.get(name)
        own = (stress.utilisation or 0.0, stress.von_mises.value) if stress else (0.0, 0.0)
        return [-float(f"{size:.6g}") for size in (*own, largest_movement(result.members[name]))]

    return sorted(result.members, key=sizes)


def largest_movement(member: MemberStatics) -> float:
    return float(np.linalg.norm([member.ux, member.uy, member.uz], axis=0).max())


def members_table(
    members: Mapping[str, MemberStatics], units: Units, kinds: Mapping[str, Measure] = MOTIONS | FORCES
) -> Iterator[str]:
    """The stations of a single member, or the largest values of the first few of several."""
    if len(members) == 1:
        [member] = members.values()
        first = quantities("x", member.x.tolist(), LENGTH, units)
        values = {key: getattr(member, key).tolist() for key in kinds}
    else:
        yield "\nThe largest values at the stations of each member, the worst member first:"
        first = TextColumn("member", names := list(members)[:MOST_ROWS])
        values = {key: [max(getattr(members[n], key).tolist(), key=abs) for n in names] for key in kinds}
    yield column_table([first, *_columns(kinds, values, units)])
    yield from the_rest(len(members), "members")


def _columns(
    kinds: Mapping[str, Measure], values: Mapping[str, Sequence[float]], units: Units
) -> Iterable[TextColumn]:
    """Those that are not all negligible. Columns of one measure share their unit."""
    for key, measure in kinds.items():
        alike = (abs(value) for own in kinds if kinds[own] == measure for value in values[own])
        typical = max(alike, default=0.0)
        if any(kept := [value if abs(value) > NEGLIGIBLE * typical else 0.0 for value in values[key]]):
            yield quantities(key, kept, measure, units, typical)


def _deflections_text(result: StaticResult) -> Iterator[str]:
    if rows := without_repeats(deflections_of(result)):
        columns = map(text_column, deflection_columns(result, rows[:MOST_ROWS]))
        yield "\nDeflections, the worst ratio first:" if len(rows) > 1 else "\nDeflection:"
        yield column_table([one for one in columns if any(one.cells)])
        yield from the_rest(len(rows), "deflections", "--report")
        yield textwrap.fill(DEFLECTION_NOTE, 100)


def _reactions_text(result: StaticResult) -> Iterator[str]:
    pairs = zip(result.structure.supports, result.reactions, strict=True)
    loaded = [(support.title, reaction) for support, reaction in pairs if any(astuple(reaction))]
    if len(loaded) > MOST_ROWS:
        loaded.sort(key=lambda pair: -float(f"{np.linalg.norm(astuple(pair[1])[:3]):.6g}"))
    shown = loaded[:MOST_ROWS]
    reactions = {key: [getattr(reaction, key) for _, reaction in shown] for key in REACTIONS}
    titles = TextColumn("reaction", [title for title, _ in shown])
    yield column_table([titles, *_columns(REACTIONS, reactions, result.structure.units)])
    yield from the_rest(len(loaded), "supports, with smaller forces")
    idle = "The other supports carry nothing. " * (len(loaded) < len(result.reactions))
    within = "but for round-off" if result.imbalance < 1e-6 else f"to {rounded(100 * result.imbalance, 1)} %"
    yield f"{idle}Loads and reactions balance {within}."


def _stresses_text(result: StaticResult, order: list[str]) -> Iterator[str]:
    names = [name for name in order if name in result.stresses][:MOST_ROWS]
    units, stresses = result.structure.units, [result.stresses[name] for name in names]
    columns = [TextColumn("peak stress", names)]
    typical = max(own.von_mises.value for own in stresses)
    for label, key in (("normal", "normal"), ("shear", "shear"), ("von Mises", "von_mises")):
        columns.append(
            quantities(label, [getattr(own, key).value for own in stresses], STRESS, units, typical)
        )
    for label, key, measure in (
        ("at x", "x", LENGTH),
        ("y", "y", SECTION_LENGTH),
        ("z", "z", SECTION_LENGTH),
    ):
        columns.append(quantities(label, [getattr(own.von_mises, key) for own in stresses], measure, units))
    if any(own.utilisation is not None for own in stresses):
        columns.append(numbers("utilisation", [own.utilisation for own in stresses], 3))
    yield column_table(columns)
    yield from the_rest(len(result.stresses), "members")


def _facts(result: StaticResult) -> list[Fact]:
    units = result.structure.units

    def place(name: str, x: float) -> str:
        member = f" in {name}" * (len(result.members) > 1)
        return f"largest{member} at x\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{quantity(x, LENGTH, units)}"

    facts = deflection_facts(result, deflections_of(result))
    if result.stresses:
        name, worst = max(result.stresses.items(), key=lambda item: item[1].von_mises.value)
        peak = quantity(worst.von_mises.value, STRESS, units)
        facts.append(Fact("von Mises stress", peak, place(name, worst.von_mises.x)))
    used = [stress.utilisation for stress in result.stresses.values() if stress.utilisation is not None]
    if used:
        among = f", in {len(used)} of {len(result.members)} members" * (len(used) < len(result.members))
        facts.append(Fact("Utilisation", f"{max(used):.3f}", f"von Mises over fy{among}", max(used) > 1))
    if result.yield_factor is not None:
        facts.append(
            Fact("First yield", figures(result.yield_factor), "load factor", result.yield_factor < 1)
        )
    if result.critical_factor is not None:
        facts.append(Fact("Critical load factor", factor(result.critical_factor), "by beam theory"))
    return facts
