"""The presenter of `section`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from warpbeam.fem.units import SECTION_LENGTH, as_typed, brief, display_unit, section_measure
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.terminal import TextColumn, column_table, numbers, quantities
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Content
from warpbeam.sections.builders.shapes import SHAPES
from warpbeam.sections.common.wording import rounded
from warpbeam.sections.properties import QUANTITIES

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View


class SectionPresenter(Presenter[Any]):
    """For a `warpbeam.results.Section`: a section with its units and diagnostics."""

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        section = self.result
        values, units = section.to_dict(), section._shown_units
        sizes = ", ".join(f"{key} = {_dimension(section, key)}" for key in section.dimensions)
        yield (section.name + (f": {section.shape}, {sizes}" if section.shape else ""))
        keys = [key for key in QUANTITIES if values[key] is not None]
        notes = {key: f" ({note})" for note in ("assumed", "overridden") for key in values[note]}
        shown = [display_unit(section_measure(QUANTITIES[key].power), units, values[key]) for key in keys]
        yield column_table(
            [
                TextColumn("constant", keys),
                numbers(
                    "value", [values[key] * scale for key, (_, scale) in zip(keys, shown, strict=True)], 5
                ),
                TextColumn("unit", [unit for unit, _ in shown]),
                TextColumn("meaning", [QUANTITIES[key].meaning + notes.get(key, "") for key in keys]),
            ]
        )
        y, z = zip(*values["points"].values(), strict=True)
        names = TextColumn("point, from the centroid", list(values["points"]))
        yield column_table(
            [names, quantities("y", y, SECTION_LENGTH, units), quantities("z", z, SECTION_LENGTH, units)]
        )

    def summary(self) -> Summary:
        return Summary(
            "Section constants", self.result.name, self.result._shown_units, self.result.diagnostics, [], []
        )

    def chapters(self, summary: Summary, view: View | None, inserted: Content = None) -> Content:
        from warpbeam.report.chapters.section_constants import block

        return [block(self.result, self.result._shown_units), inserted]

    def notebook_content(self) -> Content:
        summary = self.summary()
        return [summary.headline(), self.chapters(summary, None)]


def _dimension(section: Any, key: str) -> str:
    """One of the shape's dimensions: as it was typed, or else as the catalogue has it."""
    value, form = section.dimensions[key], SHAPES[section.shape]
    if key in form.angles or key in form.counts:
        return rounded(value, 6) + "°" * (key in form.angles)
    if section.designation:
        return brief(value, SECTION_LENGTH, section._shown_units, 5)
    return as_typed(value, SECTION_LENGTH, section.units)
