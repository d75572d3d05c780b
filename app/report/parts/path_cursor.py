"""The curve of a load path as SVG, with the cursor that path_cursor.js moves along it."""

from __future__ import annotations

import numpy as np

from warpbeam.report.parts.labels import path
from warpbeam.report.parts.markup import Content, Html, tag
from warpbeam.sections.common.arrays import Array
from warpbeam.view.drawable import Steps

WIDTH, HEIGHT = 720, 230
LEFT, RIGHT, TOP, BOTTOM = 62, 704, 24, 194


def _scale(values: Array, start: float, end: float, most: int) -> tuple[Array, list[tuple[float, str]]]:
    """The places of the values on an axis from `start` to `end`, and its ticks with their texts."""
    from matplotlib.ticker import MaxNLocator  # Slow to import, and other reports do without.

    ticks = np.asarray(
        MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(min(values.min(), 0), values.max() or 1)
    )
    places = np.interp(ticks, ticks[[0, -1]], (start, end))
    return np.interp(values, ticks, places), [
        (at, f"{tick + 0:.10g}") for at, tick in zip(places, ticks, strict=True)
    ]


def curve(steps: Steps) -> Html:
    """Each step that has a shape is a circle with its number in `data-shape`."""
    across, x_ticks = _scale(steps.displacement, LEFT, RIGHT, 8)
    down, y_ticks = _scale(steps.factor, BOTTOM, TOP, 5)
    grid: list[Content] = []
    for at, text in x_ticks:
        grid.append(tag("line", x1=at, x2=at, y1=TOP, y2=BOTTOM, class_="grid"))
        grid.append(tag("text", text, x=at, y=BOTTOM + 14, class_="middle faint"))
    for at, text in y_ticks:
        grid.append(tag("line", x1=LEFT, x2=RIGHT, y1=at, y2=at, class_="grid"))
        grid.append(tag("text", text, x=LEFT - 6, y=at + 4, class_="end faint"))
    points = (
        tag(
            "circle",
            cx=across[step],
            cy=down[step],
            r=3,
            data_shape=i,
            class_="yielded" if step >= steps.yielded else "accent",
        )
        for i, step in enumerate(steps.drawn)
    )
    x, y = across[steps.drawn[steps.first]], down[steps.drawn[steps.first]]
    side = "end" if x > 0.8 * WIDTH else "start" if x < 0.2 * WIDTH else "middle"
    drawing = tag(
        "svg",
        grid,
        tag("text", "Load factor", x=4, y=12, class_="name"),
        tag("text", f"Largest displacement ({steps.unit})", x=RIGHT, y=HEIGHT - 4, class_="name end"),
        tag("path", d=path(np.column_stack([across, down])), class_="line"),
        points,
        tag("text", steps.mark, x=x, y=y - 12, class_=f"halo {side}"),
        tag("circle", cx=x, cy=y, r=7, class_="cursor"),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label=f"The load factor over the largest displacement; {steps.mark}",
    )
    slider = tag(
        "input",
        type="range",
        class_="step",
        min=0,
        max=len(steps.drawn) - 1,
        value=steps.first,
        autocomplete="off",
    )
    hint = "Drag along the curve, or use the slider, to show a step."
    if steps.yielded < len(steps.factor):
        hint += " At the orange steps, fibres have yielded."
    return tag("div", drawing, tag("label", "Step", slider, tag("small", hint)), class_="path")
