"""The presenter of `static --envelope`."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from warpbeam.fem.envelope_results import STRESSES, EnvelopeResult, Extreme, Range
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import Structure
from warpbeam.fem.trains.positions import trains_at, trains_of
from warpbeam.fem.units import LENGTH, NUMBER, STRESS, Measure, display_unit
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.members import BEAM_THEORY, SIGNS, MemberColours
from warpbeam.presenters.static import FORCES, MOTIONS, REACTIONS
from warpbeam.presenters.terminal import column_table, text_column
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.statics import envelope_chapters
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.parts.markup import Chapter, Column, join, table
from warpbeam.report.parts.quantities import counted, figures, listing
from warpbeam.view.drawable import Drawable

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View

MEASURES = MOTIONS | FORCES
MOST_LISTED = 3
"""Members in the terminal. With more, the terminal gives the extremes of them all."""
MOST_SUPPORTS = 4
"""Likewise, in the terminal."""
METHOD = (
    "Each extreme has a combination and a position of its own, so the values of a table do not act together."
)
POSITIONS = " A position is the distance of a train's first wheel along its path."


class Line(NamedTuple):
    """One row of a table of extremes."""

    owner: str
    name: str
    measure: Measure
    extreme: Extreme


class EnvelopePresenter(Presenter[EnvelopeResult]):
    name = "Envelope"

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.result.structure)

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result = self.result
        yield result.structure.title or name
        yield f"{self._analysis}, from {counted(result.solutions, 'solution')}"
        few = len(result.members) <= MOST_LISTED
        members, stresses = self._member_lines(), self._stress_lines()
        tables = [("member", lines if few else _governing(lines)) for lines in (members, stresses)]
        reactions = self._reaction_lines()
        few_supports = len({line.owner for line in reactions}) <= MOST_SUPPORTS
        for title, lines in (*tables, ("reaction", reactions if few_supports else _governing(reactions))):
            if lines:
                columns = (one for one in self._columns(title, lines) if any(one.cells))
                yield column_table(list(map(text_column, columns)))
        yield "\n" + textwrap.fill(self._method, 100)
        if cut := ["member"] * (not few) + ["support"] * (not few_supports):
            yield f"Only the worst {listing(cut)} for each extreme: --report or --json gives them all."

    def summary(self) -> Summary:
        result, lines = self.result, _governing([*self._member_lines(), *self._stress_lines()])
        facts = []
        for label, names in (
            ("Bending moment", ("My", "Mz")),
            ("Displacement", ("ux", "uy", "uz")),
            ("von Mises stress", ("von Mises",)),
            ("Utilisation", ("utilisation",)),
        ):
            if own := [
                line for line in lines if line.name.removeprefix("max ").removeprefix("min ") in names
            ]:
                line = max(own, key=lambda line: abs(line.extreme.value))
                cause = [f"in {line.owner}" * (len(result.members) > 1), line.extreme.case]
                cause.append(trains_at(line.extreme.positions, result.structure))
                alarming = line.measure == NUMBER and line.extreme.value > 1
                facts.append(Fact(label, self._value(line), ", ".join(filter(None, cause)), alarming))
        title, units = result.structure.title, result.structure.units
        return Summary(
            self._analysis,
            title,
            units,
            result.diagnostics,
            facts,
            self._columns("member", lines),
            verdicts.envelope(result),
        )

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        by_member = self._columns("member", [*self._member_lines(), *self._stress_lines()])
        causes = join(table(*by_member), table(*self._columns("support", self._reaction_lines())))
        return envelope_chapters(
            self.result, self.layout, self._worst_first, self._method, summary.columns, causes
        )

    def basis(self) -> list[str]:
        return [SIGNS, BEAM_THEORY]

    def structure(self) -> Structure:
        return self.result.structure

    def drawable(self) -> Drawable:
        stresses = self.result.stresses.items()
        used = {name: own["utilisation"].value for name, own in stresses if "utilisation" in own}
        caption = "The highest utilisation of each member: von Mises over fy" if used else "The structure"
        remarks = ["The loads of every case are drawn."] * (len(self.result.cases) > 1)
        return MemberColours(self.layout, caption, "Utilisation", used, remarks)

    @property
    def _method(self) -> str:
        return METHOD + POSITIONS * bool(trains_of(self.result.structure))

    @cached_property
    def _analysis(self) -> str:
        result = self.result
        over = f" over {listing(result.cases)}" if 0 < len(result.cases) < 6 else ""
        over = over or f" over {len(result.cases)} combinations" * bool(result.cases)
        return f"{'Second' if result.second_order else 'First'}-order envelope{over}"

    @cached_property
    def _worst_first(self) -> list[str]:
        """The members by falling utilisation, and then von Mises stress."""

        def sizes(name: str) -> list[float]:
            own = self.result.stresses.get(name, {})
            return [
                -float(f"{own[key].value:.6g}") if key in own else 0.0 for key in ("utilisation", "von_mises")
            ]

        return sorted(self.result.members, key=sizes)

    def _member_lines(self) -> list[Line]:
        members = self.result.members
        return [line for name in self._worst_first for line in _lines(name, members[name].extremes, MEASURES)]

    def _reaction_lines(self) -> list[Line]:
        pairs = zip(self.result.structure.supports, self.result.reactions, strict=True)
        return [line for support, own in pairs for line in _lines(support.title, own, REACTIONS)]

    def _stress_lines(self) -> list[Line]:
        names = {"normal": "normal stress", "shear": "shear stress", "von_mises": "von Mises"}
        return [
            Line(member, names.get(key, key), STRESS if key in STRESSES else NUMBER, extreme)
            for member in self._worst_first
            for key, extreme in self.result.stresses.get(member, {}).items()
        ]

    def _value(self, line: Line, typical: float = 0.0) -> str:
        """In the unit that suits `typical`, or else the value itself."""
        unit, scale = display_unit(line.measure, self.result.structure.units, typical or line.extreme.value)
        return f"{figures(scale * line.extreme.value)}\N{NO-BREAK SPACE}{unit}".rstrip()

    def _columns(self, title: str, lines: list[Line]) -> list[Column]:
        structure, extremes = self.result.structure, [line.extreme for line in lines]
        longest = max(one.x[-1] for one in self.result.members.values())
        unit, scale = display_unit(LENGTH, structure.units, longest)
        keys, trains = dict.fromkeys(key for one in extremes for key in one.positions), trains_of(structure)
        # Four digits of the longest member, so that a wheel just beside a support shows as over it.
        decimals = 3 - math.floor(math.log10(scale * longest))

        largest: dict[Measure, float] = {}
        for line in lines:
            largest[line.measure] = max(largest.get(line.measure, 0.0), abs(line.extreme.value))

        def lengths(name: str, values: Iterable[float | None]) -> Column:
            cells = [
                "" if x is None else "off" if x < 0 else f"{scale * x:.{max(decimals, 0)}f}" for x in values
            ]
            return Column(name, cells, unit, numeric=True)

        return [
            Column(title, [line.owner for line in lines]),
            Column("extreme", [line.name for line in lines]),
            Column("value", [self._value(line, largest[line.measure]) for line in lines], numeric=True),
            lengths("at x", (one.x for one in extremes)),
            Column("under", [one.case or "" for one in extremes]),
            *(
                lengths(f"{trains[key].title} at", (one.positions.get(key) for one in extremes))
                for key in keys
            ),
        ]


def _lines(owner: str, ranges: Mapping[str, Range], measures: Mapping[str, Measure]) -> Iterator[Line]:
    """Both extremes of each quantity, without those that are zero."""
    for key, measure in measures.items():
        for word, extreme in (("max", ranges[key].max), ("min", ranges[key].min)):
            if extreme.value:
                yield Line(owner, f"{word} {key}", measure, extreme)


def _governing(lines: list[Line]) -> list[Line]:
    """Of the lines of each name, the most extreme."""

    def size(line: Line) -> float:
        value = line.extreme.value
        return {"max": value, "min": -value}.get(line.name.split()[0], abs(value))

    names = dict.fromkeys(line.name for line in lines)
    return [max((line for line in lines if line.name == name), key=size) for name in names]
