"""Internal forces, set out on the members of the whole frame."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from warpbeam.report.parts.diagrams import Component, Curve, Diagrams
from warpbeam.report.parts.frame_drawing import FULL, HALF, Frame, FrameDrawing, Projection
from warpbeam.report.parts.labels import path
from warpbeam.report.parts.markup import Content, Html, join, note, tag
from warpbeam.report.parts.quantities import figures, listing
from warpbeam.sections.common.arrays import Array

MOST_MEMBERS = 600
"""Of one drawing. Beyond this it is a blot."""
MOST_OBLIQUE = 16
"""A space frame of more members is also drawn in the plane in which each force is largest."""
MOST_LABELS = 12
SMALL = 0.02
"""A force whose stress is below about this share of the highest is stated, and not drawn."""
STEP = 5
"""In the drawing's units: between the points of a diagram."""
SLENDER = 4.0
"""A frame that is so many times as wide as it is high takes the width of the page."""
# The member axis along which each force is set out, and its sense: moments lie on the tension side.
ORDINATES = {"My": (2, 1), "N": (2, 1), "Vz": (2, 1), "Mz": (1, -1), "Vy": (1, 1), "T": (2, 1), "B": (2, 1)}


class _Extreme(NamedTuple):
    value: float
    point: Array
    away: Array


def overall(diagrams: Diagrams, frame: Frame) -> Html:
    """Each internal force that matters, on the whole frame."""
    if len(frame.lines) < 2:
        return Html()
    by_name = {one.name: one for one in diagrams.components if diagrams.peaks[one] > diagrams.floors[one]}
    present = [by_name[name] for name in ORDINATES if name in by_name]
    stresses = {one: _stress(diagrams, one) for one in present}
    small = [one for one in present if stresses[one] < SMALL * max(stresses.values())]
    drawn = [own for one in present if one not in small for own in _drawings(diagrams, frame, one)]
    if not drawn:
        return Html()
    text = "Moments lie on the tension side. The signs are those of each member's own axes."
    if small:
        text += f" Not drawn: {listing([f'{one.name} of up to {diagrams.largest(one)}' for one in small])}."
    return join(note(text), tag("div", drawn, class_="drawings"))


def _stress(diagrams: Diagrams, component: Component) -> float:
    """About the highest stress of a force: its root mean square over a section."""
    stresses = []
    for name, size in diagrams.member_peaks(component).items():
        own = diagrams.placed_members[name].member.section
        constant = {"My": own.Iy, "Mz": own.Iz, "T": own.It, "B": own.Iw}.get(component.name, own.A)
        stresses.append(size / (constant * own.A) ** 0.5 if constant else 0.0)
    return max(stresses)


def _drawings(diagrams: Diagrams, frame: Frame, component: Component) -> Iterator[Html]:
    whole, sizes = frame.whole, diagrams.member_peaks(component)
    is_large = whole.is_oblique and len(frame.lines) > MOST_OBLIQUE
    worst = max(sizes, key=lambda name: sizes[name])
    projections = [whole]
    if is_large:
        plane = [one for one in frame.planes if worst in one.members][:1]
        # The whole of a large frame is a tangle, and is drawn once.
        projections = [whole] * (component.name == "My" or not plane) + plane
    for projection in projections:
        if len(projection.members) <= MOST_MEMBERS:
            is_dense = is_large and projection is whole
            yield _force(diagrams, frame, projection, component, 2 if is_dense else MOST_LABELS)


def _force(diagrams: Diagrams, frame: Frame, projection: Projection, component: Component, most: int) -> Html:
    """The diagram of one force, with the `most` largest peaks written beside it."""
    across, up = np.ptp(frame.extent(projection), axis=0)
    width = FULL if across > SLENDER * up or len(projection.members) > 24 else HALF
    tallest = 250 if width == HALF else 380 if projection.is_oblique else 290
    drawing = FrameDrawing(frame, projection, width, tallest, (42, 52, 42, 40))
    height = float(np.clip(0.3 * np.median([drawing.length(name) for name in drawing.lines]), 13, 26))
    sizes = diagrams.member_peaks(component)
    ranked = sorted((name for name in drawing.lines if sizes[name]), key=lambda name: -sizes[name])
    curves = {name: own for name in ranked if (own := diagrams.curve(name, component, exact=False))}
    exact = set(ranked[: most + 2]).intersection(curves)
    for sign in (1, -1):
        exact.update(sorted(curves, key=lambda name: -(sign * np.array(curves[name][1:])).max())[:2])
    curves |= {name: diagrams.curve(name, component) or curves[name] for name in exact}
    outlines, extremes = _set_out(drawing, frame, component, curves, height / diagrams.peaks[component])
    unit, scale = diagrams.unit(component)
    heading = drawing.heading(component.name, f" ({unit})  {projection.title}".rstrip())
    drawing.labels.avoid(outlines)
    lines = drawing.labels.lines(drawing.lines.values(), "axis")
    labelled = [one for name in ranked if name in exact for one in extremes[name]]
    return drawing.svg(
        f"{component.name}: {projection.title or 'the whole frame'}",
        [tag("path", d=path(outline), class_="curve") for outline in outlines],
        lines,
        heading,
        list(_values(drawing, labelled, scale, most)),
    )


def _set_out(
    drawing: FrameDrawing, frame: Frame, component: Component, curves: Mapping[str, Curve], gain: float
) -> tuple[list[Array], dict[str, list[_Extreme]]]:
    """The outline (n, 2) of each member's diagram, and its highest and lowest value."""
    axis, sense = ORDINATES[component.name]
    outlines, extremes = [], {}
    for name, dense in curves.items():
        curve = _thinned(dense, int(drawing.length(name) / STEP) + 2)
        across = sense * frame.layout.placed_members[name].axes_at(curve.x)[:, axis]
        side, middle = across @ drawing.axes.T, len(curve.x) // 2
        if abs(side[middle] @ drawing.normal(name)) < 0.3:  # It points at the viewer, and would not be seen.
            side[:] = drawing.normal(name) * (1 if across[middle].sum() >= 0 else -1)
        base = drawing.along(name, curve.x / curve.x[-1])
        upper, lower = (base + gain * values[:, None] * side for values in (curve.upper, curve.lower))
        outlines.append(
            np.vstack([lower[0], upper, lower[::-1] if curve.lower.any() else drawing.lines[name][::-1]])
        )
        extremes[name] = [
            _Extreme(value, base[i] + gain * value * side[i], sign * side[i])
            for sign, i, value, _ in curve.extremes()
        ]
    return outlines, extremes


def _thinned(curve: Curve, about: int) -> Curve:
    """With about so many points, besides its peaks and both sides of each jump."""
    x, values = curve.x, np.array(curve[1:])
    keep = np.diff(np.floor(about * x / x[-1]), prepend=-1) > 0
    jumps = np.flatnonzero(np.abs(np.diff(values)).max(axis=0) > 0.1 * np.abs(values).max())
    keep[[-1, *jumps, *jumps + 1, *values.argmax(axis=1), *values.argmin(axis=1)]] = True
    return Curve(x[keep], *values[:, keep])


def _values(drawing: FrameDrawing, extremes: list[_Extreme], scale: float, most: int) -> Iterator[Content]:
    """The labels, the largest of each sign first. Members that meet share a peak, which is written once."""
    extremes = sorted(extremes, key=lambda one: -abs(one.value))
    first = list({one.value > 0: one for one in reversed(extremes)}.values())
    written: list[_Extreme] = []
    for i, one in enumerate([*sorted(first, key=lambda one: -abs(one.value)), *extremes]):
        is_repeat = any(
            abs(one.value / other.value - 1) < 0.1 and np.abs(one.point - other.point).max() < 45
            for other in written
        )
        least = (0.02 if i < len(first) else 0.12) * abs(extremes[0].value)
        if is_repeat or len(written) >= most or abs(one.value) < least:
            continue
        text = figures(one.value * scale).replace("-", "−")  # A hyphen would be lost among the lines.
        if label := drawing.labels.beside(text, one.point, one.away, reach=110 if i < len(first) else 14):
            written.append(one)
            yield label
