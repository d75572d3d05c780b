"""A structure as the hand formulas see it: one straight prismatic bar, in its principal axes.

In this form, recognition does not depend on how the model was written: by nodes or by x,
in one member or several, along any direction and from either end.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.geometry.locations import Layout, Location
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.geometry.stiffener_plates import with_warping_springs
from warpbeam.fem.model import Structure
from warpbeam.fem.units import LENGTH, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.section import CONSTANTS, Section
from warpbeam.verification.columns import polar_radius_squared
from warpbeam.verification.principal_axes import principal_angle, rotation, turned

TOLERANCE = 1e-6
"""A relative departure from a formula's assumptions that is put down to the rounding of the input."""
SAME_PLACE = 1e-9
"""Positions this share of the length apart differ only by round-off."""


class NotApplicable(Exception):
    """An assumption of a formula fails. The message says which, as a clause."""


@dataclass(frozen=True, eq=False)
class Position:
    """The location of a support or a load, in the bar's coordinates."""

    x: tuple[float, float]
    """For the start and the end of the place's span, so they descend in a member that runs backward."""
    along: Array
    """(2,): y and z from the centroid, where the part along the bar acts."""
    across: Array
    axes: Array
    """(3, 3): the rows are the place's axes, in the bar's."""
    member_axes: Array


@dataclass(frozen=True, eq=False)
class Bar:
    layout: Layout
    origin: Array
    axes: Array
    """(3, 3): the rows are x and the section's principal y and z, in global axes."""
    angle: float
    """The turn in radians from the first member's y, as drawn, to the bar's."""
    length: float
    section: Section
    E: float
    G: float

    @property
    def structure(self) -> Structure:
        return self.layout.structure

    @property
    def drawn(self) -> Section:
        """The section with its outline, in the first member's axes."""
        return next(iter(self.layout.placed_members.values())).member.section

    @property
    def radius(self) -> float:
        """r0: the length that makes rotations comparable with displacements."""
        return math.sqrt(polar_radius_squared(self.section))

    def x(self, placed: PlacedMember, x: float) -> float:
        """The position on the bar of the point x of a member, exact at the bar's ends."""
        along = float((placed.origin + x * placed.axes[0] - self.origin) @ self.axes[0])
        ends = [end for end in (0.0, self.length) if abs(along - end) < SAME_PLACE * self.length]
        return ends[0] if ends else along

    def position(self, location: Location) -> Position:
        member_axes = location.placed.axes @ self.axes.T
        along, across = (
            np.reshape(location.points(location.placed.member.section), (2, 2)) @ member_axes[1:, 1:]
        )
        x = (self.x(location.placed, location.x[0]), self.x(location.placed, location.x[1]))
        return Position(x, along, across, location.axes @ self.axes.T, member_axes)

    def end_at(self, x: float) -> int | None:
        """0 at the start, 1 at the far end, None between."""
        return 0 if x == 0 else 1 if x == self.length else None

    def end_name(self, end: int) -> str:
        placed_members = self.layout.placed_members.values()
        if len(placed_members) == 1:
            return f"x = {brief(self.length, LENGTH, self.structure.units, 6) if end else 0}"
        nodes = ((self.x(f, i * f.length), f.member.nodes[i]) for f in placed_members for i in (0, 1))
        return next(f"node {node!r}" for x, node in nodes if self.end_at(x) == end)


def as_bar(structure: Structure, turn: float = 0.0) -> Bar:
    """The bar, with its axes turned a further `turn` radians past the principal ones."""
    layout = Layout(with_warping_springs(structure))
    first, *others = placed_members = list(layout.placed_members.values())
    _require_one_line(layout)
    if structure.plane:
        raise NotApplicable("the model is held in a plane, and the formulas let the bar move out of it")
    if structure.shear_deformation:
        raise NotApplicable("the model has `shear_deformation`, and the formulas leave out shear strain")
    if structure.copes or structure.openings:
        raise NotApplicable(
            "a member has a cope or an opening, and the formulas are for one section throughout"
        )
    for placed in placed_members:
        member = placed.member
        if member.section_end is not None and not _alike(member.section, member.section_end):
            raise NotApplicable(
                f"{placed.name!r} is tapered, and the formulas are for one section throughout"
            )
        if placed.is_curved:
            raise NotApplicable(f"{placed.name!r} is an arc, and the formulas are for one straight bar")
        if any((*member.offset_start, *member.offset_end)) or member.tension_only:
            what = "is tension-only" if member.tension_only else "has an offset"
            raise NotApplicable(f"{placed.name!r} {what}, and the formulas are for a plain bar")
        if member.release_start or member.release_end:
            raise NotApplicable(f"{placed.name!r} has a release, and the formulas are for rigid connections")
    angle = principal_angle(first.member.section) + turn
    axes = np.vstack([first.axes[0], rotation(angle) @ first.axes[1:]])
    section = turned(first.member.section, rotation(angle))
    for placed in others:
        _require_same_section(first, placed, section, axes)
    x = [(np.array(structure.nodes[node]) - first.origin) @ axes[0] for node in layout.meeting]
    origin, length = first.origin + min(x) * axes[0], sum(placed.length for placed in placed_members)
    if abs(max(x) - min(x) - length) > TOLERANCE * length:
        raise NotApplicable("the members overlap, and the formulas are for one straight bar")
    material = first.member.material
    return Bar(layout, origin, axes, angle, length, section, material.E, material.G)


def _require_one_line(layout: Layout) -> None:
    first, *others = layout.placed_members.values()
    for placed in others:
        if np.linalg.norm(np.cross(first.axes[0], placed.axes[0])) > TOLERANCE:
            raise NotApplicable(
                f"{first.name!r} and {placed.name!r} lie at an angle, "
                "and the formulas are for one straight bar"
            )
    counts = sorted(len(ends) for ends in layout.meeting.values())
    if counts != [1, 1] + [2] * len(others):
        raise NotApplicable("the members do not join end to end, and the formulas are for one straight bar")
    for node, warping in layout.structure.joints.items():
        inner = len(layout.meeting.get(node, ())) == 2
        if inner and warping != "continuous":
            raise NotApplicable(f"the joint at node {node} interrupts the warping inside the span")


def _require_same_section(first: PlacedMember, placed: PlacedMember, section: Section, axes: Array) -> None:
    ours, theirs = first.member.material, placed.member.material
    if not np.allclose((ours.E, ours.G), (theirs.E, theirs.G), rtol=TOLERANCE, atol=0):
        raise NotApplicable(f"{first.name!r} and {placed.name!r} differ in material")
    if not _alike(section, turned(placed.member.section, axes[1:] @ placed.axes[1:].T)):
        raise NotApplicable(f"{first.name!r} and {placed.name!r} differ in section, or in how it is turned")
    step = axes[1:] @ (placed.centroid(0.0) @ placed.axes[1:] - first.centroid(0.0) @ first.axes[1:])
    if np.abs(step).max() > TOLERANCE * math.sqrt(polar_radius_squared(section)):
        raise NotApplicable(f"the centroids of {first.name!r} and {placed.name!r} are not in line")


def _alike(one: Section, other: Section) -> bool:
    radius = math.sqrt(polar_radius_squared(one))
    sizes = {"A": one.A, "Iy": one.Iy, "Iz": one.Iz, "It": one.It, "Iw": one.Iw, "Iyz": min(one.Iy, one.Iz)}
    return all(
        abs(getattr(one, name) - getattr(other, name)) <= TOLERANCE * sizes.get(name, radius)
        for name in CONSTANTS
    )
