"""Diagrams along members, as SVG. Positive values lie above the axis, which puts My on the tension side."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from warpbeam.fem.envelope_results import QUANTITIES, MemberEnvelope
from warpbeam.fem.fields import Field
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import FORCES
from warpbeam.fem.units import ANGLE, DISPLACEMENT, LENGTH, MOMENT, RESULTANTS, Measure, brief, display_unit
from warpbeam.report.parts.labels import path
from warpbeam.report.parts.markup import Html, folded, join, note, tag
from warpbeam.report.parts.quantities import figures, floors, listing, quantity, typicals
from warpbeam.sections.common.arrays import Array

WIDTH, HEIGHT, MARGIN = 240, 116, 6
TOP, BOTTOM = 34, 82
MOST_MEMBERS = 6
SAMPLES, COARSE_SAMPLES = 160, 12
"""Along a member."""


@dataclass(frozen=True)
class Component:
    index: int
    name: str
    measure: Measure


FORCE_COMPONENTS = tuple(map(Component, range(7), FORCES, RESULTANTS))
TORQUE_PARTS = (Component(7, "Tsv, St Venant", MOMENT), Component(8, "Tw, warping", MOMENT))
MOVEMENTS = (*(Component(i, name, DISPLACEMENT) for i, name in enumerate("uvw")), Component(3, "φ", ANGLE))


class Curve(NamedTuple):
    """The area between two lines of values (n,) at x (n,). Unless it is an envelope, `lower` is zero."""

    x: Array
    upper: Array
    lower: Array

    def extremes(self) -> Iterator[tuple[int, int, float, bool]]:
        """For each sign that occurs: the sign, the index and value of its peak, and whether that is flat."""
        both = np.array([self.upper, self.lower])
        for sign in (1, -1):
            sizes = (sign * both).max(axis=0)
            if sizes.max() > 1e-3 * np.abs(both).max():
                at = np.flatnonzero(sizes >= sizes.max() * (1 - 1e-9))
                is_flat = (np.diff(self.x[at])[np.diff(at) == 1] > 0).sum() > 2
                i = int(at[len(at) // 2] if is_flat else at[0])
                yield sign, i, sign * float(sizes[i]), bool(is_flat)


def samples(field: Field, member: str) -> tuple[Array, Array]:
    """x (n,) and values (n, components), with both sides of each jump and the peak of each component."""
    x, values = _evenly(field, member, SAMPLES)
    near = np.unique([values.argmax(axis=0), values.argmin(axis=0)])
    fine = np.linspace(x[np.maximum(near - 2, 0)], x[np.minimum(near + 2, len(x) - 1)], 400).ravel()
    closer = field.at(member, fine)
    # Only a true gain counts, or round-off would move a peak off the end or the load where it belongs.
    gain = 1e-10 * np.abs(values).max(axis=0)
    higher = closer.argmax(axis=0)[closer.max(axis=0) > values.max(axis=0) + gain]
    lower = closer.argmin(axis=0)[closer.min(axis=0) < values.min(axis=0) - gain]
    better = np.concatenate([higher, lower])
    better = better[np.argsort(fine[better])]
    slots = np.searchsorted(x, fine[better])
    return np.insert(x, slots, fine[better]), np.insert(values, slots, closer[better], axis=0)


def _evenly(field: Field, member: str, about: int) -> tuple[Array, Array]:
    return field.sample(member, 2 * max(about // (len(field.nodes(member)) - 1) // 2, 2) + 1)


def longest(layout: Layout) -> float:
    return max(placed.length for placed in layout.placed_members.values())


class Diagrams(ABC):
    """Some quantities along the members. Round-off is judged over the whole structure, and is not drawn.

    `sizes` (members, components) has the largest size of each. With `one_scale`, components of one unit are
    drawn to one scale, so that a small one looks small.
    """

    def __init__(
        self, components: Sequence[Component], layout: Layout, sizes: Array, one_scale: bool = False
    ) -> None:
        self.components, self.one_scale, self._sizes = components, one_scale, sizes
        self.placed_members, self.units = layout.placed_members, layout.structure.units
        peaks, measures = sizes.max(axis=0), [component.measure for component in components]
        self.peaks = dict(zip(components, peaks.tolist(), strict=True))
        self.floors = dict(zip(components, floors(peaks, measures, longest(layout)).tolist(), strict=True))
        self.typical = dict(zip(components, typicals(peaks, measures, longest(layout)), strict=True))

    @abstractmethod
    def _curve(self, member: str, component: Component, exact: bool) -> Curve:
        """With its round-off."""

    def curve(self, member: str, component: Component, exact: bool = True) -> Curve | None:
        """None if it is zero throughout. Unless `exact`, it may pass beside its peaks."""
        x, *lines = self._curve(member, component, exact)
        is_real = np.abs(lines) > self.floors[component]
        return Curve(x, *np.where(is_real, lines, 0.0)) if is_real.any() else None

    def member_peaks(self, component: Component) -> dict[str, float]:
        sizes = self._sizes[:, self.components.index(component)]
        return dict(
            zip(self.placed_members, (sizes * (sizes > self.floors[component])).tolist(), strict=True)
        )

    def unit(self, component: Component) -> tuple[str, float]:
        return display_unit(component.measure, self.units, self.typical[component])

    def largest(self, component: Component) -> str:
        return quantity(self.peaks[component], component.measure, self.units, 2)

    def of(self, ranked: Sequence[str], reason: str = "", most: int = MOST_MEMBERS) -> Html:
        """A row of diagrams for the first member, which has `reason`, and for the next few in a fold."""
        others = [self._row(member) for member in ranked[1:most]]
        title = f"The next {len(others)} members" if len(others) > 1 else "The next member"
        return join(self._row(ranked[0], f", the member with {reason}" * bool(reason)), folded(title, others))

    def _row(self, member: str, remark: str = "") -> Html:
        curves = {one: curve for one in self.components if (curve := self.curve(member, one))}
        names = [component.name.split(",")[0] for component in self.components if component not in curves]
        zero = f"Zero throughout: {listing(names)}." if names else ""
        panels = tag("div", (self._panel(curve, c) for c, curve in curves.items()), class_="panels")
        if len(self.placed_members) == 1:
            return tag("div", panels, zero and note(zero), class_="member")
        first, last = self.placed_members[member].member.nodes
        heading = tag("h5", member, " ", tag("small", f"from {first} to {last}{remark}. {zero}"))
        return tag("div", heading, panels, class_="member")

    def _panel(self, curve: Curve, component: Component) -> Html:
        """One diagram. Its largest value is written above it and its smallest below, clear of the curve."""
        (unit, scale), x = self.unit(component), curve.x
        both = np.array([curve.upper, curve.lower]) * scale
        high, low = max(both.max(), 0.0), min(both.min(), 0.0)
        gain = (BOTTOM - TOP) / max(high - low, self.one_scale * scale * self.typical[component])
        axis, across = (TOP + BOTTOM + gain * (high + low)) / 2, MARGIN + (WIDTH - 2 * MARGIN) * x / x[-1]
        upper, lower = (np.column_stack([across, axis - gain * values]) for values in both)
        to_length = display_unit(LENGTH, self.units, x[-1])[1]
        labels = []
        for sign, i, value, is_flat in curve.extremes():
            is_inside = not is_flat and 1e-6 < x[i] / x[-1] < 1 - 1e-6
            place = f" at {figures(x[i] * to_length)}" * bool(is_inside)
            down = axis - gain * value * scale
            anchor = "start" if across[i] < 0.3 * WIDTH else "end" if across[i] > 0.7 * WIDTH else "middle"
            words = [figures(value * scale), tag("tspan", place, class_="faint")]
            labels.append(Html() if is_flat else tag("circle", cx=across[i], cy=down, r=2))
            labels.append(tag("text", words, x=across[i], y=down + 3.7 - 9.5 * sign, class_=anchor))
        end = brief(x[-1], LENGTH, self.units, 4)
        return tag(
            "svg",
            tag(
                "text",
                component.name,
                tag("tspan", f" ({unit})", class_="faint"),
                x=MARGIN,
                y=12,
                class_="name",
            ),
            tag("path", d=path(np.vstack([lower[0], upper, lower[::-1]])), class_="curve"),
            tag("path", d=f"M{MARGIN},{axis:.1f}H{WIDTH - MARGIN}", class_="axis"),
            labels,
            tag("text", "x = 0", x=MARGIN, y=HEIGHT - 5, class_="faint"),
            tag("text", end, x=WIDTH - MARGIN, y=HEIGHT - 5, class_="faint end"),
            viewBox=f"0 0 {WIDTH} {HEIGHT}",
            role="img",
            aria_label=f"{component.name} from {figures(low)} to {figures(high)} {unit}",
        )


class FieldDiagrams(Diagrams):
    """Of one solution."""

    def __init__(
        self, field: Field, components: Sequence[Component], layout: Layout, one_scale: bool = False
    ) -> None:
        self.field = field
        sizes = field_peaks(field, layout)[:, [component.index for component in components]]
        super().__init__(components, layout, sizes, one_scale)
        self._sampled: dict[tuple[str, bool], tuple[Array, Array]] = {}

    def _curve(self, member: str, component: Component, exact: bool) -> Curve:
        if (member, exact) not in self._sampled:
            own = samples(self.field, member) if exact else _evenly(self.field, member, COARSE_SAMPLES)
            self._sampled[member, exact] = own
        x, values = self._sampled[member, exact]
        return Curve(x, values[:, component.index], 0 * x)


def field_peaks(field: Field, layout: Layout) -> Array:
    """(members, components): about the largest size of each component in each member."""
    powers = np.linspace(0, 1, 9) ** np.arange(field.coefficients.shape[2])[:, None]
    sizes = np.abs(field.coefficients @ powers).max(axis=2)
    return np.array([sizes[field.elements[name]].max(axis=0) for name in layout.placed_members])


class EnvelopeDiagrams(Diagrams):
    """Of the highest and the lowest values of many solutions."""

    def __init__(
        self, members: Mapping[str, MemberEnvelope], components: Sequence[Component], layout: Layout
    ) -> None:
        self._members = members
        # QUANTITIES has the movements, and then the forces.
        self._keys = [QUANTITIES[one.index + len(MOVEMENTS) * (one not in MOVEMENTS)] for one in components]
        ranges = ([members[name].extremes[key] for key in self._keys] for name in layout.placed_members)
        sizes = [[max(one.max.value, -one.min.value) for one in own] for own in ranges]
        super().__init__(components, layout, np.array(sizes))

    def _curve(self, member: str, component: Component, exact: bool) -> Curve:
        own, key = self._members[member], self._keys[self.components.index(component)]
        points = np.array([own.x, own.max[key], own.min[key]])
        for row, sign, extreme in ((1, 1, own.extremes[key].max), (2, -1, own.extremes[key].min)):
            if sign * extreme.value > (sign * points[row]).max() + 1e-6 * abs(extreme.value):
                at = extreme.x or 0.0
                point = [np.interp(at, points[0], values) for values in points]
                point[row] = np.float64(extreme.value)
                slot = np.searchsorted(points[0], at).clip(1, points.shape[1] - 1)
                points = np.insert(points, slot, point, axis=1)
        return Curve(*points)
