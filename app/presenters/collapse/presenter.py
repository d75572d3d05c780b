"""The presenter of `collapse`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from warpbeam.fem.collapse.result import CollapseResult, End
from warpbeam.fem.units import DISPLACEMENT, display_unit
from warpbeam.presenters.members import MembersPresenter
from warpbeam.presenters.static import largest_movement, members_table
from warpbeam.presenters.terminal import TextColumn, column_table, numbers, quantities
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.parts.markup import Chapter
from warpbeam.report.parts.quantities import column, factor, numerals, percent, quantity, texts
from warpbeam.sections.common.wording import first_few, significant
from warpbeam.view.drawable import Steps

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from warpbeam.report.parts.viewer import View
    from warpbeam.view.scene.scene import Scene

ENDS: dict[End, str] = {
    "peak": "the path has fallen beyond it",
    "target": "the factor asked for",
    "bifurcation": "the path branches",
    "plateau": "a plastic mechanism",
    "large-strain": "the limit of strain",
    "large-displacement": "the limit of displacement",
    "stall": "the iteration stalled",
}
THEORY = (
    "Corotational thin-walled beam elements with warping and the Wagner effect, for rotations of any size. "
    "Where a member has fy and walls, and the analysis is not elastic, its fibres yield by normal stress "
    "alone. Sections keep their shape, so local and distortional buckling are not in these figures, and "
    "neither is shear strain."
)
MOST_LISTED = 25
"""Steps in a terminal."""


class CollapsePresenter(MembersPresenter[CollapseResult]):
    name = "Collapse"
    to_scale = True
    shape_count = 1
    theory = THEORY

    @property
    def _analysis(self) -> str:
        return "Elastic load path" if self.result.elastic else "Load path to collapse"

    def _some_steps(self, most: int) -> list[int]:
        """About so many, evenly spread, with the first, the last and the reported one."""
        count = len(self.result.path)
        return sorted(
            {*np.linspace(0, count - 1, min(most, count)).round().astype(int).tolist(), self.result.step}
        )

    def _remarks(self, steps: Sequence[int]) -> list[str]:
        first, peak = self.result.path.first_yielded, self.result.peak_factor and self.result.step
        first = next((step for step in steps if first is not None and step >= first), None)
        return [", ".join(["yielded"] * (step == first) + ["peak"] * (step == peak)) for step in steps]

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result, steps = self.result, self._some_steps(MOST_LISTED)
        yield result.structure.title or name
        yield self._analysis + (f" under {result.case}" if result.case else "")
        yield column_table(
            [
                TextColumn("step", list(map(str, steps)), ">"),
                numbers("factor", result.path.factor[steps].tolist(), 5),
                quantities(
                    "largest displacement",
                    result.path.displacement[steps].tolist(),
                    DISPLACEMENT,
                    result.structure.units,
                ),
                TextColumn("", self._remarks(steps)),
            ]
        )
        yield f"\nAt the {'peak' if result.peak_factor else 'last step'}:"
        shares, members = result.yielded_members, result.members
        names = sorted(members, key=lambda one: (-shares.get(one, 0.0), -largest_movement(members[one])))
        yield from members_table({one: members[one] for one in names}, result.structure.units)
        lines = []
        if shares:
            lines.append(
                "Yielded share of a section: " + first_few(f"{n} {100 * s:.0f} %" for n, s in shares.items())
            )
        if result.critical_factor is not None:
            lines.append(f"Linear buckling factor: {significant(result.critical_factor, 5)}")
        if result.peak_factor is not None:
            lines.append(f"Peak factor: {significant(result.peak_factor, 5)}")
        if result.end != "peak":
            last = significant(float(result.path.factor[-1]), 5)
            lines.append(
                f"{'No peak. ' * (not result.peak_factor)}The path ends at {last}: {ENDS[result.end]}."
            )
        yield "\n" + "\n".join(lines)

    def summary(self) -> Summary:
        result, units = self.result, self.result.structure.units
        verdict = verdicts.collapse(result, ENDS[result.end])
        falls_short = verdict.tone == "unsafe"
        if result.peak_factor is None:
            facts = [Fact("No peak. Last load factor", factor(result.factor), ENDS[result.end], falls_short)]
        else:
            facts = [Fact("Peak load factor", factor(result.factor), ENDS["peak"], falls_short)]
        moved = quantity(float(result.path.displacement[result.step]), DISPLACEMENT, units)
        facts.append(Fact("Displacement there", moved, "the largest, of an axis"))
        for name, share in list(result.yielded_members.items())[:1]:
            facts.append(Fact("Yielded", percent(share), f"of a section of {name}"))
        if result.critical_factor is not None:
            facts.append(Fact("Critical load factor", factor(result.critical_factor), "linear buckling"))
        steps = range(len(result.path))
        columns = [
            texts("Step", map(str, steps)),
            numerals("Load factor", map(factor, result.path.factor.tolist())),
            column("Largest displacement", result.path.displacement.tolist(), DISPLACEMENT, units),
            texts("", self._remarks(steps)),
        ]
        return self.summary_of(self._analysis, facts, columns, verdict)

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        from warpbeam.report.chapters.collapse import collapse_chapters

        return collapse_chapters(self.result, self.layout, summary.table())

    def mode_choices(self) -> str:
        return (
            "a picture shows the peak or the last step, so leave it out; the report and --gif show the steps"
        )

    def chart(self) -> Figure:
        from warpbeam.view.load_path.curve import figure

        return figure(self.result)

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        return self._scene([self.result.step])

    def steps(self, most: int) -> Steps:
        from warpbeam.view.load_path.curve import mark

        result, path, drawn = self.result, self.result.path, self._some_steps(most)
        yielded = len(path) if path.first_yielded is None else path.first_yielded
        unit, scale = display_unit(DISPLACEMENT, result.structure.units)
        curve = path.factor, scale * path.displacement, unit
        return Steps(self._scene(drawn), drawn, drawn.index(result.step), *curve, yielded, mark(result))

    def _scene(self, steps: list[int]) -> Scene:
        from warpbeam.view.load_path.shapes import step_shapes
        from warpbeam.view.scene.scene import structure_scene
        from warpbeam.view.scene.surface import member_stations, sweep

        result = self.result
        members = member_stations(self.layout.placed_members, result.displacements, result.yielded_members)
        surface = sweep(members)
        shapes = step_shapes(result, steps, members, surface)
        return structure_scene(self.layout, surface, shapes, facing=False)
