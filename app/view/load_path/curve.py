"""The load factor over the displacement, as a chart."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

from warpbeam.fem.collapse.result import CollapseResult
from warpbeam.fem.units import DISPLACEMENT, display_unit
from warpbeam.sections.common.wording import significant
from warpbeam.view.scene.palette import INK, MUTED, YIELDED

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MARKS = {"peak": "peak", "target": "target", "bifurcation": "bifurcation", "stall": "stall, not a peak"}
"""The name of the reported step on a curve, by the end of the path."""
CURVE = "#2563a8"
HEADROOM = 1.5
"""The linear buckling factor is drawn if it is at most this many times the highest factor."""


def mark(result: CollapseResult) -> str:
    """Such as "peak 1.234", for the reported step."""
    name = "peak" if result.peak_factor else MARKS.get(result.end, "last step")
    return f"{name}: {significant(result.factor, 5)}"


def figure(result: CollapseResult) -> Figure:
    """The load factor over the largest displacement."""
    from matplotlib.figure import Figure

    path, (unit, scale) = result.path, display_unit(DISPLACEMENT, result.structure.units)
    moved = scale * path.displacement
    picture = Figure(figsize=(6.4, 5.2), dpi=130, layout="constrained", facecolor="white")
    title = textwrap.fill(textwrap.shorten(result.structure.title, 150) or "Load path", 56)
    picture.suptitle(title, color=INK, fontweight="bold", parse_math=False)
    axes = picture.add_subplot()
    axes.plot(moved, path.factor, ".-", color=CURVE, linewidth=1.8, label="elastic")
    if (first := path.first_yielded) is not None:
        own = moved[first:], path.factor[first:]
        axes.plot(*own, "o", color=YIELDED[-1], markersize=4, label="with yielded fibres")
    if result.critical_factor and result.critical_factor < HEADROOM * path.factor.max():
        label = f"linear buckling: {significant(result.critical_factor, 5)}"
        axes.axhline(result.critical_factor, color=MUTED, linestyle="--", linewidth=1, label=label)
    place = moved[result.step], result.factor
    axes.plot(*place, "o", color=INK, markerfacecolor="none", markersize=11, label=mark(result))
    axes.set(xlabel=f"Largest displacement ({unit})", ylabel="Load factor")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0 if path.factor.min() >= 0 else None, top=1.05 * axes.get_ylim()[1])
    axes.grid(color="#dde1e6")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="best", frameon=False)
    return picture
