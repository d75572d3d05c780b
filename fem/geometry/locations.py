"""Resolve a place as the user gave it into a member, a range of x, points of the section and axes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.geometry.placed_members import SLIGHT, PlacedMember, place_members, snap
from warpbeam.fem.model import Place, SectionPoint, Structure
from warpbeam.fem.units import LENGTH, as_typed, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, first_few
from warpbeam.sections.section import Section

GLOBAL = np.eye(3)
# Members are collinear if the cosine of their angle is above this.
COLLINEAR = np.sqrt(1 - SLIGHT**2)
# Positions closer than this, relative to the member's length, are one position.
SAME_X = 1e-9
# The members at a node agree on their axes, or on a point, within 1 %: what a kink of half a degree causes.
AGREEMENT = 0.01
# Two directions with a smaller sine between them are parallel but for round-off.
PARALLEL = 1e-9

End = tuple[PlacedMember, int]
"""A member, and 0 for its start or 1 for its end."""


@dataclass(frozen=True, eq=False)
class Location:
    """A resolved place. At a node, `placed` is the member whose section and axes it refers to."""

    placed: PlacedMember
    node: str | None
    x: tuple[float, float]
    """Equal at a point."""
    along: SectionPoint
    """Where the component of a force along the member acts."""
    across: SectionPoint
    """Where the component across the member acts."""
    offset: tuple[float, float]
    axes: Array
    """(3, 3): the rows are the place's x, y and z, in global axes."""
    on_wall: bool
    local: bool = False
    """Whether its axes are the member's. Along an arc they then turn, and `axes` are those at x[0]."""

    def axes_at(self, x: float) -> Array:
        """(3, 3): the place's axes at some x of its range."""
        return self.placed.axes_at(x) if self.local else self.axes

    @property
    def shift(self) -> Array:
        """(3,): at a node, the way there from the end of the member, which an offset sets apart from it."""
        return np.zeros(3) if self.node is None else -self.placed.offset(int(self.x[0] > 0))

    @property
    def is_line(self) -> bool:
        return self.x[1] > self.x[0]

    def points(self, section: Section) -> tuple[float, float, float, float]:
        """y and z of the point `along`, then of the point `across`, from the centroid and with the offset."""
        (ya, za), (yt, zt), (dy, dz) = section.point(self.along), section.point(self.across), self.offset
        return ya + dy, za + dz, yt + dy, zt + dz

    def positions(self, x: float) -> Array:
        """(2, 3): those two points in global axes."""
        points = np.reshape(self.points(self.placed.section_at(x)), (2, 2))
        return self.placed.position([x, x], points) + self.shift


class Layout:
    """The members of a structure in space, and which of them meet at each node."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.placed_members = place_members(structure)
        self.index = {name: i for i, name in enumerate(self.placed_members)}
        meeting: dict[str, list[End]] = defaultdict(list)
        for placed in self.placed_members.values():
            for end, node in enumerate(placed.member.nodes):
                meeting[node].append((placed, end))
        self.meeting = dict(meeting)
        self.node_index = {node: i for i, node in enumerate(self.meeting)}

    def resolve(self, place: Place) -> Location:
        """The location of a place."""
        location = self._on_member(place) if place.node is None else self._at_node(place, place.node)
        location.points(location.placed.member.section)  # Refuses a point that the section does not have.
        return location

    def locate(self, place: Place, label: str, key: KeyPath = ()) -> Location:
        """As `resolve`, but an error names `label` and points at `key`."""
        try:
            return self.resolve(place)
        except InputError as error:
            raise error.about(label, key) from None

    def _placed(self, name: str | None) -> PlacedMember:
        if name is None and len(self.placed_members) == 1:
            return next(iter(self.placed_members.values()))
        if name is None or name not in self.placed_members:
            fault = "it names no member" if name is None else f"there is no member {name!r}"
            raise InputError(
                fault, f"set member to one of {first_few(self.placed_members, 8)}", code="unknown-member"
            )
        return self.placed_members[name]

    def _on_member(self, place: Place) -> Location:
        placed = self._placed(place.member)
        if place.x is not None:
            x = (place.x, place.x)
        else:
            x = place.span if isinstance(place.span, tuple) else (0.0, placed.length)
        slack = SAME_X * placed.length
        if not -slack <= x[0] <= x[1] <= placed.length + slack or (
            place.x is None and x[1] - x[0] <= 2 * slack
        ):
            units = self.structure.units
            start, end = (as_typed(one, LENGTH, units) for one in x)
            given = f"x = {start}" if place.x is not None else f"span = [{start}, {end}]"
            raise InputError(
                f"{given} is not on {placed.name!r}",
                f"use rising values from 0 to {brief(placed.length, LENGTH, units, 7)}",
                code="off-member",
            )
        return _location(
            placed, place, (min(max(x[0], 0.0), placed.length), min(max(x[1], 0.0), placed.length))
        )

    def _at_node(self, place: Place, node: str) -> Location:
        if node not in self.meeting:
            raise InputError(
                f"no member meets node {node!r}",
                f"use one of {first_few(self.meeting, 8)}",
                code="unknown-node",
            )
        ends = [end for end in self.meeting[node] if place.member in (None, end[0].name)]
        if not ends:
            raise InputError(
                f"member {place.member!r} does not meet node {node!r}",
                "name one that does",
                code="off-member",
            )
        on_section = place.at is not None or any(place.offset) or place.on_wall
        flush = [(placed, end) for placed, end in ends if not placed.offset(end).any()]
        if on_section and not flush:
            placed, end = ends[0]
            raise InputError(
                f"the end of {placed.name!r} is offset from node {node!r}, so its section does not lie there",
                f"give member = {placed.name!r} and x = {'0' if end == 0 else repr('L')} instead",
                code="ambiguous-place",
            )
        ends = flush if on_section else ends
        locations = [_location(placed, place, (end * placed.length,) * 2) for placed, end in ends]
        first, is_offset = locations[0], len(flush) < len(ends)
        if len(locations) == 1 and not is_offset:
            return first

        def ambiguous(what: str) -> InputError:
            return InputError(
                f"the members at node {node!r} differ, so {what} is ambiguous",
                f"add member = {first.placed.name!r} (or another of them) beside the node",
                code="ambiguous-place",
            )

        if place.axes == "local" and any(
            np.abs(location.axes - first.axes).max() > AGREEMENT for location in locations
        ):
            raise ambiguous('axes = "local"')
        if on_section:
            if not _coincide(locations):
                raise ambiguous("the point of the section")
        elif is_offset or not (self.is_straight(node) and _coincide(locations)):
            y, z = (-first.placed.centroid(first.x[0])).tolist()
            return Location(first.placed, node, first.x, (y, z), (y, z), (0.0, 0.0), first.axes, False)
        return first

    def is_straight(self, node: str) -> bool:
        """Whether all members at the node lie in one line."""
        first, *others = (placed.tangent(end) for placed, end in self.meeting[node])
        return all(abs(first @ other) > COLLINEAR for other in others)


def _location(placed: PlacedMember, place: Place, x: tuple[float, float]) -> Location:
    along, across = ("centroid", "shear_centre") if place.at is None else (place.at, place.at)
    axes, local = _axes(placed, place, x[0]), isinstance(place.axes, str) and place.axes == "local"
    return Location(placed, place.node, x, along, across, place.offset, axes, place.on_wall, local)


def _axes(placed: PlacedMember, place: Place, along: float) -> Array:
    if isinstance(place.axes, str):
        return GLOBAL if place.axes == "global" else placed.axes_at(along)
    x, y = np.array(place.axes, dtype=float)
    z = np.cross(x, y)
    if not np.linalg.norm(z) > PARALLEL * np.linalg.norm(x) * np.linalg.norm(y):
        raise InputError("the x and y of its axes do not span a plane", "give two directions that differ")
    axes = np.array([x, np.cross(z, x), z])
    return snap(axes / np.linalg.norm(axes, axis=1, keepdims=True))


def _coincide(locations: list[Location]) -> bool:
    """Whether these locations on different members are the same points in space, within AGREEMENT."""
    positions = np.array([location.positions(location.x[0]) for location in locations])
    node = locations[0].placed.line(locations[0].x[0])
    reach = np.abs(positions - node).max()
    return bool(
        np.abs(positions - positions[0]).max() <= AGREEMENT * reach + SAME_X * locations[0].placed.length
    )
