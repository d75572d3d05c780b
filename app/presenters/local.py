"""The presenter of `local`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from warpbeam.fem.strips.result import LocalResult
from warpbeam.fem.units import SECTION_LENGTH, STRESS, display_unit, format_quantity
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.terminal import table
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.parts.markup import Chapter, Content, chapter
from warpbeam.report.parts.quantities import (
    column,
    factor,
    numerals,
    quantity,
    texts,
)
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import first_few, significant
from warpbeam.sections.section import Section
from warpbeam.view.drawable import Drawable
from warpbeam.view.scene import signature_plot
from warpbeam.view.scene.signature_plot import caption, resultants

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from warpbeam.report.parts.viewer import View
    from warpbeam.view.scene.scene import Scene

STRIP_THEORY = (
    "Finite strips on the section's mid-line in a linear elastic material. The member is simply supported, "
    "is stressed alike along its length, and buckles in half sine waves."
)


class LocalPresenter(Presenter[LocalResult], Drawable):
    name = "Local buckling"
    separate_scenes = True  # Each mode has its own length.

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result = self.result
        units = result.units
        if result.title:
            yield (result.title)
        yield (f"{caption(result)}, in {len(result.strips.t)} strips")
        if result.supports:
            yield f"Held along the member by {first_few(support.label for support in result.supports)}"
        unit, scale = display_unit(SECTION_LENGTH, units)
        length = f"half-wavelength ({unit})"
        if result.modes:
            rows = [
                [
                    mode.kind + " (no minimum)" * mode.shoulder,
                    significant(scale * mode.half_wavelength),
                    significant(mode.factor),
                    *resultants(result, mode.factor).values(),
                    format_quantity(mode.stress, STRESS, units),
                ]
                for mode in result.modes
            ]
            yield ""
            header = ["mode", length, "factor", *resultants(result), "peak compression"]
            yield table(header, rows, "<" + ">" * (len(header) - 1))
        if (detailed or not result.modes) and result.curve.size:
            yield ""
            points = ([significant(scale * x), significant(y)] for x, y in result.curve)
            yield table([length, "factor"], points, ">>")

    def summary(self) -> Summary:
        result = self.result
        units, modes = result.units, result.modes
        facts = []
        for kind in dict.fromkeys(mode.kind for mode in modes):
            mode = min((mode for mode in modes if mode.kind == kind), key=lambda mode: mode.factor)
            length = quantity(mode.half_wavelength, SECTION_LENGTH, units)
            remark = f"{quantity(mode.stress, STRESS, units)} at {length}"
            facts.append(Fact(f"Load factor, {kind}", factor(mode.factor), remark, mode.factor < 1))
        reason = "the curve has no minimum" if result.curve.size else "this load does not buckle the section"
        columns = [
            texts("Mode", (str(number) for number, _ in enumerate(modes, 1))),
            numerals("Load factor", (factor(mode.factor) for mode in modes)),
            column("Half-wavelength", (mode.half_wavelength for mode in modes), SECTION_LENGTH, units),
            column("Largest compression", (mode.stress for mode in modes), STRESS, units),
            texts("Kind", (mode.kind + ", read off a shoulder" * mode.shoulder for mode in modes)),
        ]
        facts = facts or [Fact("Load factor", "none", reason)]
        return Summary(
            "Buckling of the section by finite strips",
            result.title,
            units,
            result.diagnostics,
            facts,
            columns,
            verdicts.local(result),
        )

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        from warpbeam.report.chapters import local_buckling, modes

        assert view is not None
        return [
            chapter("Signature curve", local_buckling.curve(self.result)),
            modes.modes_chapter(view, summary.table(), len(self.result.modes)),
            local_buckling.input_chapter(self.result),
        ]

    def basis(self) -> list[str]:
        return [
            f"{STRIP_THEORY} A load factor multiplies N, My, Mz and B. It is an elastic critical value, "
            "not a design resistance. Tension is positive, My = ∫σz dA and Mz = −∫σy dA."
        ]

    def sections(self) -> list[Section]:
        return [self.result.section]

    def notebook_picture(self) -> Content:
        from warpbeam.report.chapters import local_buckling

        return local_buckling.curve(self.result)

    def drawable(self) -> Drawable:
        return self

    @property
    def shape_count(self) -> int:
        return len(self.result.modes)

    def chart(self) -> Figure:
        return signature_plot.figure(self.result)

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        from warpbeam.view.scene.deformed_shapes import wall_mode
        from warpbeam.view.scene.scene import section_scene
        from warpbeam.view.scene.surface import wall_surface

        result = self.result
        if not result.modes:
            raise InputError(
                "the signature curve has no local or distortional mode, so there is no shape to draw",
                "draw the curve itself, as a .png file or in a report",
                code="no-shape",
            )
        mode = result.modes[index]
        points, quads, displacements = signature_plot.surface(result, index)
        along_x, member = np.tile([1.0, 0.0, 0.0], (len(points), 1)), np.zeros(len(points), dtype=np.intp)
        every_fourth_section = np.isin(points[:, 0], np.unique(points[:, 0])[::4])
        surface = wall_surface(points, quads, along_x, member, every_fourth_section)
        length = format_quantity(mode.half_wavelength, SECTION_LENGTH, result.units)
        label = (
            f"Mode {index + 1}: {mode.kind}, load factor {significant(mode.factor)}, half-wavelength {length}"
        )
        depth = float(np.ptp(points[:, 1:], axis=0).max())
        scale = min(0.12 * mode.half_wavelength, (0.08 if mode.kind == "local" else 0.14) * depth)
        return section_scene(
            result.title, result.section, surface, wall_mode(index + 1, label, displacements, scale)
        )
