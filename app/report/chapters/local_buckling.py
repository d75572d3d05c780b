"""The chapters of a finite strip analysis."""

from __future__ import annotations

from dataclasses import replace

import matplotlib.style

from warpbeam.fem.model import FORCES
from warpbeam.fem.strips.result import LocalResult
from warpbeam.fem.units import RESULTANTS
from warpbeam.report.chapters.inputs import materials
from warpbeam.report.parts.markup import Chapter, Html, chapter, image, part, table
from warpbeam.report.parts.quantities import column, numerals
from warpbeam.report.parts.sketch import STYLE, encoded
from warpbeam.view.scene import signature_plot


def curve(result: LocalResult) -> Html:
    with matplotlib.style.context(STYLE):
        figure = signature_plot.figure(replace(result, title=""))
        figure.suptitle("")
        figure.set_size_inches(7.5, 6.4)
        data = encoded(figure, "svg")
    return image(data, "svg+xml", "The load factor over the half-wavelength", class_="curve")


def input_chapter(result: LocalResult) -> Chapter:
    resultants = [
        column(key, [getattr(result, key)], RESULTANTS[FORCES.index(key)], result.units, None)
        for key in ("N", "My", "Mz", "B")
    ]
    return chapter(
        "Material and load",
        part("Material", materials([result.material], result.units)),
        part("Load and mesh", table(*resultants, numerals("Strips", [str(len(result.strips.t))]))),
    )
