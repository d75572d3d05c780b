"""Diagrams along members, as SVG. Positive values lie above the axis, which puts My on the tension side."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.fields import Field
from warpbeam.fem.geometry import Frame
from warpbeam.fem.model import FORCES, Units
from warpbeam.files.units import ANGLE, LENGTH, MOMENT, Dimension, display_unit
from warpbeam.report.markup import Html, join, note, tag
from warpbeam.report.quantities import RESULTANTS, figures, floors, listing
from warpbeam.sections.section import Array

WIDTH, HEIGHT, MARGIN = 240, 124, 6
TOP, BOTTOM = 36, 92
SAMPLES = 160


@dataclass(frozen=True)
class Component:
    index: int
    name: str
    dimension: Dimension


FORCE_COMPONENTS = tuple(map(Component, range(7), FORCES, RESULTANTS))
TORQUE_PARTS = (Component(7, "Tsv, St Venant", MOMENT), Component(8, "Tw, warping", MOMENT))
MOVEMENTS = (
    Component(0, "u", LENGTH),
    Component(1, "v", LENGTH),
    Component(2, "w", LENGTH),
    Component(3, "φ", ANGLE),
)


class Diagrams:
    """Some components of a field. Round-off is judged over the whole structure, and is not drawn."""

    def __init__(
        self, field: Field, components: Sequence[Component], frames: Mapping[str, Frame], units: Units
    ) -> None:
        self.field, self.components, self.frames, self.units = field, components, frames, units
        powers = np.linspace(0, 1, 9) ** np.arange(field.coefficients.shape[2])[:, None]
        self.peaks = np.abs(field.coefficients @ powers).max(axis=(0, 2))[[c.index for c in components]]
        longest = max(frame.length for frame in frames.values())
        self.floors = floors(self.peaks, [c.dimension for c in components], longest)

    def curves(self, member: str) -> tuple[Array, dict[Component, Array]]:
        """x (n,) and the values (n,) of each component that is not zero throughout."""
        count = len(self.field.nodes(member)) - 1
        x, values = self.field.sample(member, 2 * max(SAMPLES // count // 2, 2) + 1)
        values = values[:, [component.index for component in self.components]]
        values = np.where(np.abs(values) > self.floors, values, 0.0)
        return x, {c: own for c, own in zip(self.components, values.T, strict=True) if own.any()}

    def of(self, members: Sequence[str]) -> Html:
        return join(self._row(member) for member in members)

    def _row(self, member: str) -> Html:
        x, curves = self.curves(member)
        zero = [component.name.split(",")[0] for component in self.components if component not in curves]
        heading = None
        if len(self.frames) > 1:
            first, last = self.frames[member].member.nodes
            heading = tag("h4", member, " ", tag("small", f"from {first} to {last}"))
        panels = [panel(x, values, component, self.units) for component, values in curves.items()]
        return tag(
            "div",
            heading,
            tag("div", panels, class_="panels"),
            note(f"Zero throughout: {listing(zero)}.") if zero else None,
            class_="member",
        )


def path(points: Array) -> str:
    """The SVG path through points (n, 2), without those that would add nothing."""
    rounded = np.round(points, 1)
    step = np.diff(rounded, axis=0)
    level = (step[:-1] == 0) & (step[1:] == 0) & (step[:-1] * step[1:] > 0)[:, ::-1]
    kept = rounded[np.concatenate([[True], ~level.any(axis=1) & step[:-1].any(axis=1), [True]])]
    return "M" + " ".join(f"{x:g},{y:g}" for x, y in kept.tolist())


def panel(x: Array, values: Array, component: Component, units: Units) -> Html:
    """One diagram, with its largest and its smallest value written beside it."""
    unit, scale = display_unit(component.dimension, units, float(np.abs(values).max()))
    values = values * scale
    high, low = max(values.max(), 0.0), min(values.min(), 0.0)
    across = MARGIN + (WIDTH - 2 * MARGIN) * x / x[-1]
    down = TOP + (BOTTOM - TOP) * (high - values) / (high - low)
    axis = TOP + (BOTTOM - TOP) * high / (high - low)
    outline = np.column_stack([[across[0], *across, across[-1]], [axis, *down, axis]])
    labels = []
    for sign, extreme in ((1, high), (-1, low)):
        if abs(extreme) > 1e-4 * (high - low):
            at = np.flatnonzero(sign * values >= abs(extreme) * (1 - 1e-9))
            # A flat stretch has no one place for its peak.
            flat = np.ptp(x[at]) > 1e-6 * x[-1] and (np.diff(at) == 1).sum() > 1
            i = at[len(at) // 2] if flat else at[0]
            place = "" if flat or i in (0, len(x) - 1) else f" at {x[i]:.4g}"
            labels.append(_peak(across[i], down[i], sign, figures(extreme), place, marked=not flat))
    return tag(
        "svg",
        tag("text", component.name, tag("tspan", f" {unit}", class_="faint"), x=MARGIN, y=12, class_="name"),
        tag("path", d=path(outline), class_="curve"),
        tag("path", d=f"M{MARGIN},{axis:.1f}H{WIDTH - MARGIN}", class_="axis"),
        labels,
        tag("text", "x = 0", x=MARGIN, y=HEIGHT - 4, class_="faint"),
        tag("text", f"{x[-1]:.5g} {units.length}", x=WIDTH - MARGIN, y=HEIGHT - 4, class_="faint end"),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label=f"{component.name} from {figures(values.min())} to {figures(values.max())} {unit}",
    )


def _peak(x: float, y: float, sign: int, value: str, place: str, marked: bool) -> Html:
    anchor = "start" if x < 0.25 * WIDTH else "end" if x > 0.75 * WIDTH else "middle"
    return join(
        tag("circle", cx=x, cy=y, r=2) if marked else None,
        tag("text", value, tag("tspan", place, class_="faint"), x=x, y=y + 4 - 9.5 * sign, class_=anchor),
    )
