"""The presenter of `section`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from warpbeam.fem.units import SECTION_LENGTH, display_unit, section_measure
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.terminal import TextColumn, column_table, numbers, quantities
from warpbeam.report.chapters.section_constants import block, dimension
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Chapter, Content
from warpbeam.sections.properties import QUANTITIES
from warpbeam.sections.section import Section

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View


class SectionPresenter(Presenter[Any]):
    """For a `warpbeam.results.Section`: a section with its units and diagnostics."""

    name = "Section"

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        section = self.result
        values, units = section.to_dict(), section._shown_units
        sizes = ", ".join(
            f"{key} = {dimension(section, key, size, units)}"
            for key, size in section.dimensions.items()
            if size
        )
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

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        return []

    def sections(self) -> list[Section]:
        return [self.result]

    def notebook_content(self) -> Content:
        return [self.summary().headline(), block(self.result, self.result._shown_units)]
