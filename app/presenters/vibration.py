"""The presenter of `vibrate`."""

from __future__ import annotations

from collections.abc import Iterator

from warpbeam.fem.results import (
    VibrationMode,
    VibrationResult,
)
from warpbeam.fem.units import MASS, format_quantity
from warpbeam.presenters.members import ModesPresenter, mode_text_columns
from warpbeam.presenters.terminal import TextColumn, column_table, numbers
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.summary import Fact, Summary, mode_columns
from warpbeam.report.parts.quantities import (
    figures,
    numerals,
    quantity,
)
from warpbeam.sections.common.wording import significant


class VibrationPresenter(ModesPresenter[VibrationResult]):
    name = "Vibration"

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result = self.result
        yield result.structure.title or name
        state = f"preloaded by {result.case or 'the loads'}" if result.preloaded else "without preload"
        yield (f"Mass {format_quantity(result.mass, MASS, result.structure.units)}, {state}")
        yield from self.positions_text()
        ranks = TextColumn("mode", [str(i + 1) for i in range(len(result.modes))], ">")
        frequencies = numbers("frequency (Hz)", [mode.frequency for mode in result.modes], 5)
        yield column_table([ranks, frequencies, *mode_text_columns(result.modes)])

    def summary(self) -> Summary:
        result = self.result
        modes = result.modes
        facts = [Fact("First frequency", f"{figures(mode.frequency)} Hz", mode.kind) for mode in modes[:1]]
        facts.append(Fact("Mass", quantity(result.mass, MASS, result.structure.units)))
        facts.append(
            Fact("Preload", "included" if result.preloaded else "none", "its effect on the stiffness")
        )
        columns = mode_columns(
            modes,
            numerals("Frequency", (figures(mode.frequency, 5) for mode in modes), "Hz"),
            numerals(
                "Period", (figures(1 / mode.frequency) if mode.frequency else "" for mode in modes), "s"
            ),
        )
        return self.summary_of("Free vibration", facts, columns, verdicts.vibration(result))

    def eigenvalue_text(self, mode: VibrationMode) -> str:
        return f"{significant(mode.frequency)} Hz"
