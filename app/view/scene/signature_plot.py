"""Pictures of a finite strip analysis: the signature curve with its deformed sections, and a mode in 3D."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from warpbeam.fem.strips.result import LocalResult, Minimum
from warpbeam.fem.strips.strip_matrices import tangents, widths
from warpbeam.fem.strips.strip_mesh import extent
from warpbeam.fem.units import BIMOMENT, FORCE, MOMENT, SECTION_LENGTH, STRESS, display_unit, format_quantity
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import significant
from warpbeam.sections.section import Walls

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLOURS = {"local": "#c2410c", "distortional": "#1d4ed8", "global": "#15803d"}
INK, FAINT = "#1f2937", "#b6bcc6"
COMPRESSION, TENSION = "#dc2626", "#2563eb"
MAX_SECTIONS = 4
HALF_WAVES = 2


def resultants(result: LocalResult, factor: float = 1.0) -> dict[str, str]:
    """The resultants that are not zero, times `factor` and with their units."""
    dimensions = {"N": FORCE, "My": MOMENT, "Mz": MOMENT, "B": BIMOMENT}
    return {
        name: format_quantity(factor * getattr(result, name), dimension, result.units)
        for name, dimension in dimensions.items()
        if getattr(result, name)
    }


def caption(result: LocalResult) -> str:
    """Such as "Section purlin under N = -1.000 kN"."""
    section = f"Section {textwrap.shorten(result.section.name, 60)}".strip()
    return f"{section} under " + ", ".join(f"{name} = {value}" for name, value in resultants(result).items())


def figure(result: LocalResult) -> Figure:
    """The curve with its modes numbered, over the applied stress and the section in each mode."""
    from matplotlib.figure import Figure  # Slow to import, and `surface` does without.

    lowest = sorted(result.modes, key=lambda mode: mode.factor)[:MAX_SECTIONS]
    drawn = [(number, mode) for number, mode in enumerate(result.modes, 1) if mode in lowest]
    picture = Figure(figsize=(9, 7.5), dpi=130, layout="constrained", facecolor="white")
    grid = picture.add_gridspec(2, len(drawn) + 1, height_ratios=[3, 2], hspace=0.06)
    title = textwrap.fill(textwrap.shorten(result.title, 240) or "Signature curve", 80)
    picture.suptitle(title, color=INK, fontweight="bold", parse_math=False)
    _draw_curve(picture.add_subplot(grid[0, :]), result)
    panels = [picture.add_subplot(grid[1, column]) for column in range(len(drawn) + 1)]
    _draw_stress(panels[0], result)
    for axes, (number, mode) in zip(panels[1:], drawn, strict=True):
        _draw_mode(axes, result, number, mode)
    low, high = result.strips.points.min(axis=0), result.strips.points.max(axis=0)
    margin = 0.16 * extent(result.strips)
    for axes in panels:
        axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
        axes.set(aspect="equal", anchor="N")
        axes.set_axis_off()
    return picture


def surface(result: LocalResult, minimum_index: int = 0) -> tuple[Array, Indices, Array]:
    """Points (n, 3), quads (q, 4) and displacements (n, 3) of one of `result.modes`, over two half-waves.

    The axes are the member's. The largest displacement in the section's plane is about 1.
    """
    if not 0 <= minimum_index < len(result.modes):
        raise InputError(
            f"there is no mode {minimum_index + 1} to draw",
            f"the curve has {len(result.modes)}",
            code="bad-argument",
        )
    mode, strips = result.modes[minimum_index], result.strips
    across = int(np.clip(120 // len(strips.t), 1, 8))
    places, moves = _across_strips(strips, mode.shape, across)
    # Strips share the points at their nodes, so that the surface is one piece.
    inner = len(strips.points) + np.arange(len(strips.t) * (across - 1)).reshape(len(strips.t), across - 1)
    chains = np.column_stack([strips.ends[:, 0], inner, strips.ends[:, 1]])
    section = np.zeros((chains.max() + 1, 5))
    section[chains] = np.concatenate([places, moves], axis=2)

    phase = np.linspace(0, HALF_WAVES * np.pi, 16 * HALF_WAVES + 1)[:, None]
    x, y, z = np.broadcast_arrays(phase * mode.half_wavelength / np.pi, section[:, 0], section[:, 1])
    ux, uy, uz = np.cos(phase) * section[:, 2], np.sin(phase) * section[:, 3], np.sin(phase) * section[:, 4]
    i, j, n = chains[:, :-1].ravel(), chains[:, 1:].ravel(), len(section)
    quads = np.column_stack([i, i + n, j + n, j]) + n * np.arange(len(phase) - 1)[:, None, None]
    return np.dstack([x, y, z]).reshape(-1, 3), quads.reshape(-1, 4), np.dstack([ux, uy, uz]).reshape(-1, 3)


def _across_strips(strips: Walls, shape: Array, parts: int) -> tuple[Array, Array]:
    """Positions (e, parts + 1, 2) and displacements (e, parts + 1, 3), with each strip's cubic deflection."""
    s = np.linspace(0, 1, parts + 1)
    linear = np.column_stack([1 - s, s])
    b, normal = widths(strips)[:, None], tangents(strips)[:, ::-1] * [-1, 1]
    at_ends = shape[strips.ends]
    chord = np.einsum("ei,ei->e", at_ends[:, 1, 1:3] - at_ends[:, 0, 1:3], normal)[:, None]
    first, last = at_ends[:, :1, 3] * b - chord, at_ends[:, 1:, 3] * b - chord
    moves = linear @ at_ends[:, :, :3]
    moves[:, :, 1:] += (s * (1 - s) * (first * (1 - s) - last * s))[:, :, None] * normal[:, None]
    return linear @ strips.points[strips.ends], moves


def _draw_curve(axes: Axes, result: LocalResult) -> None:
    axes.set_title(caption(result), color=INK, fontsize=10, parse_math=False)
    if not result.curve.size:
        axes.text(0.5, 0.5, "The section does not buckle under this load.", ha="center", color=INK)
        axes.set_axis_off()
        return
    unit, scale = display_unit(SECTION_LENGTH, result.units)
    lengths, factors = (result.curve * [scale, 1]).T
    axes.semilogx(lengths, factors, color=INK, linewidth=1.8, marker="." if len(lengths) < 30 else "")
    # The curve's two ends run to great heights, which would flatten the part that matters.
    marked = [mode.factor for mode in result.modes] or [float(np.median(factors))]
    top = min(max(2.2 * min(marked), 1.35 * max(marked)), 1.15 * max(*marked, factors.max()))
    axes.set(xlabel=f"Half-wavelength ({unit})", ylabel="Load factor", ylim=(0, top))
    axes.xaxis.set_major_formatter("{x:,.10g}")
    axes.margins(x=0.01)
    axes.grid(which="major", color="#dde1e6")
    axes.grid(which="minor", axis="x", color="#f0f2f4")
    axes.spines[["top", "right"]].set_visible(False)
    for number, mode in enumerate(result.modes, 1):
        colour, place = COLOURS[mode.kind], (scale * mode.half_wavelength, mode.factor)
        axes.plot(
            *place, "o", color=colour, markerfacecolor="white" if mode.shoulder else colour, markersize=7
        )
        label = (
            f"({number}) {significant(mode.factor)}" if len(result.modes) <= MAX_SECTIONS else f"({number})"
        )
        axes.annotate(label, place, (0, -9), textcoords="offset points", ha="center", va="top", color=colour)


def _draw_stress(axes: Axes, result: LocalResult) -> None:
    strips, peak = result.strips, abs(result.stresses).max()
    lines = strips.points[strips.ends]
    # The normal points away from the centroid, so that the diagram stands outside the section.
    normal = tangents(strips)[:, ::-1] * [-1, 1]
    outward = np.einsum("ei,ei->e", normal, lines.mean(axis=1)) / extent(strips)
    normal *= np.where(abs(outward) > 1e-6, np.sign(outward), np.sign(normal @ [1, 1e-3]))[:, None]
    # Round a curve, neighbours share a direction, or the diagram would fan out in spokes.
    shared = np.zeros_like(strips.points)
    np.add.at(shared, strips.ends, normal[:, None])
    shared = (shared / np.bincount(strips.ends.ravel())[:, None])[strips.ends]
    normals = np.where(np.linalg.norm(shared, axis=2, keepdims=True) > 0.95, shared, normal[:, None])
    stress = result.stresses[strips.ends] / (peak or 1.0)
    for sign, colour in ((-1, COMPRESSION), (1, TENSION)):
        tips = lines + 0.1 * extent(strips) * np.maximum(sign * stress, 0)[:, :, None] * normals
        axes.fill(
            *_broken(np.concatenate([lines, tips[:, ::-1]], axis=1)), color=colour, alpha=0.3, linewidth=0
        )
    axes.plot(*_broken(lines), color=INK, linewidth=1.6, solid_capstyle="round")
    largest = format_quantity(max(-result.stresses.min(), 0.0), STRESS, result.units)
    tension = "\ntension in blue" if result.stresses.max() > 0 else "\n"
    axes.set_title(f"Applied stress\n{largest} compression{tension}", color=INK, fontsize=8.5)


def _draw_mode(axes: Axes, result: LocalResult, number: int, mode: Minimum) -> None:
    places, moves = _across_strips(result.strips, mode.shape, 8)
    deformed = places + 0.08 * extent(result.strips) * moves[:, :, 1:]
    axes.plot(*_broken(places), color=FAINT, linewidth=1.2, snap=False)
    axes.plot(*_broken(deformed), color=COLOURS[mode.kind], linewidth=2, solid_capstyle="round", snap=False)
    length = format_quantity(mode.half_wavelength, SECTION_LENGTH, result.units, 3)
    axes.set_title(
        f"({number}) {mode.kind.capitalize()}{', no minimum' * mode.shoulder}\n"
        f"factor {significant(mode.factor)} at {length}\n"
        f"stress {format_quantity(mode.stress, STRESS, result.units)}",
        color=COLOURS[mode.kind],
        fontsize=8.5,
    )


def _broken(lines: Array) -> Array:
    """(2, n): y and z of (e, s, 2) lines, with gaps between them."""
    return np.pad(lines, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T
