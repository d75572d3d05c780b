"""The supports, connections, masses and loads of a structure, at their true points on its unloaded shape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from warpbeam.fem.assembly.attachments import mass_location
from warpbeam.fem.geometry.locations import Layout, Location
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.geometry.train_path import TrainPath
from warpbeam.fem.model import (
    DOF_NAMES,
    PRESETS,
    Gravity,
    LineLoad,
    Load,
    Mass,
    PointLoad,
    Settlement,
    Support,
    Temperature,
    Train,
    Units,
)
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.view.symbols import captions, details, drawings, primitives
from warpbeam.view.symbols.anchors import Anchor, bounds, typical_depth
from warpbeam.view.symbols.kinds import entry_for
from warpbeam.view.symbols.primitives import Solid


@dataclass(frozen=True)
class Role:
    label: str
    colour: str
    opacity: float = 1.0


DASHES = 12
SMALL = 0.02
"""Symbols that are smaller than this share of the picture, in a frame with many, have fewer sides."""
ROLES = {
    "support": Role("Support", "#606b7b"),
    "line": Role("Line restraint", "#8e44ad"),
    "spring": Role("Spring", "#ee7f0e"),
    "panel": Role("Shear panel", "#7d9a4c", 0.35),
    "warping": Role("Warping held", "#a68a56"),
    "hinge": Role("Release", "#e3b505"),
    "stiffener": Role("Stiffener", "#1f9d8a"),
    "cutout": Role("Cope or opening", "#2b2f36", 0.6),
    "arm": Role("Rigid arm", "#1f2937"),
    "rod": Role("Tension only", "#0f9d8a"),
    "slack": Role("Slack", "#e8590c"),
    "mass": Role("Mass", "#7a4a21"),
    "load": Role("Load", "#d62728"),
    "constant": Role("Constant load", "#c2479b"),
    "temperature": Role("Temperature", "#d9480f"),
    "settlement": Role("Settlement", "#0b8f8f"),
}


@dataclass(frozen=True, eq=False)
class Glyph:
    """All the symbols of one of the `ROLES`."""

    role: str
    points: Array
    """(n, 3)"""
    faces: Indices
    """(f, 3)"""


@dataclass(frozen=True, eq=False)
class Note:
    """What a symbol stands for, and the point that it acts at."""

    role: str
    position: Array
    text: str


def glyphs(
    layout: Layout, toward: Array, shells: Container[str] = ()
) -> tuple[tuple[Glyph, ...], tuple[Note, ...], tuple[str, ...]]:
    """The symbols, their captions, and a sentence for each kind of load that acts without a symbol.

    Symbols stand on the side `toward` the viewer where they have the choice. The details of the members that
    are `shells` need no symbols.
    """
    structure = layout.structure
    drawing = _Drawing(layout, toward)
    for support in structure.supports:
        entry_for(support, SUPPORT_SYMBOLS, "SUPPORT_SYMBOLS")(drawing, support)
    drawing.connections()
    drawing.arms_and_rods()
    for role, solid in details.symbols(layout, shells):
        drawing.parts[role].append(solid)
    for mass in structure.masses:
        drawing.mass(mass)
    for load in drawing.loads:
        drawing.load(load)
    made = (Glyph(role, *primitives.joined(drawing.parts[role])) for role in ROLES if drawing.parts[role])
    return tuple(made), tuple(drawing.notes), tuple(dict.fromkeys(drawing.not_drawn))


class _Drawing:
    def __init__(self, layout: Layout, toward: Array) -> None:
        self.layout, self.toward, self.units = layout, toward, layout.structure.units
        self.parts: dict[str, list[Solid]] = defaultdict(list)
        self.notes: list[Note] = []
        self.not_drawn: list[str] = []
        self.copies: dict[Hashable, tuple[Array, dict[str, Solid], Array | None]] = {}
        members = layout.placed_members.values()
        ends = np.concatenate([one.line(one.length * np.array([0, 0.5, 1])) for one in members])
        extent = float(np.linalg.norm(np.ptp(ends, axis=0)))
        seen = float(np.linalg.norm(np.ptp(ends - np.outer(ends @ toward, toward), axis=0)))
        depth, longest = typical_depth(members), max(placed.length for placed in members)
        self.size = max(
            min(0.5 * depth, 0.06 * extent),
            0.15 * depth,
            float(np.clip(0.06 * longest, 0.012 * seen, 0.02 * seen)),
        )
        self.small = min(0.7 * self.size, max(0.6 * depth, 0.4 * self.size))
        """The size of the symbols in a row, which would hide a slender member if they were larger."""
        self.sides = 5 if self.size < SMALL * seen and len(members) > 60 else 12
        self.loads = loads = _summed(layout.structure.loads)
        points = [np.linalg.norm(load.force) for load in loads if isinstance(load, PointLoad)]
        points += [np.linalg.norm(F) for load in loads if isinstance(load, Train) for F in load.forces]
        lines = [np.linalg.norm(load.force, axis=1).max() for load in loads if isinstance(load, LineLoad)]
        self.peak_force, self.peak_line = float(max(points, default=0)), float(max(lines, default=0))
        # Rows of symbols thin out in a large frame, whose picture could not show them anyway.
        self.row = int(np.clip(600 // (len(lines) + len(layout.structure.supports) + 1), 2, 21))

    def anchor(self, location: Location, x: float, direction: Array | None = None) -> Anchor:
        """A direction along the member has a point of its own; all else acts at the point for across."""
        section = location.placed.section_at(x)
        along, across = np.reshape(location.points(section), (2, 2))
        axial = direction is not None and abs(
            direction @ location.placed.axes_at(x)[0]
        ) > 0.9 * np.linalg.norm(direction)
        point = along if axial else across
        return Anchor(location.placed, x, section, point, self.size, self.toward, location.shift, self.sides)

    def anchors(
        self, location: Location, direction: Array | None = None, pitch: float = 2.6, *, inner: bool = False
    ) -> list[Anchor]:
        """The one anchor of a point, or a row along a span: with its ends, or `inner` ones in equal parts."""
        if not location.is_line:
            return [self.anchor(location, location.x[0], direction)]
        # A member that points at the viewer looks short, and has room for fewer.
        seen = np.clip(3 * (1 - (location.placed.axes[0] @ self.toward) ** 2), 0.1, 1) ** 0.5
        count = int(np.clip(seen * (location.x[1] - location.x[0]) / (pitch * self.size) + 1, 2, self.row))
        x = np.linspace(*location.x, count)
        places = ((x[1:] + x[:-1]) / 2 if inner else x).tolist()
        if _changes(location.placed):
            return [self.anchor(location, at, direction) for at in places]
        first = self.anchor(location, places[0], direction)
        return [replace(first, x=at) for at in places]

    def in_a_row(self, role: str, anchors: list[Anchor], draw: Callable[[Anchor], list[Solid]]) -> None:
        """A symbol across the member at each anchor. Along a prism they are copies of the first."""
        if _changes(anchors[0].placed):
            self.parts[role] += [solid for anchor in anchors for solid in draw(anchor)]
        else:
            (points, faces), first = primitives.joined(draw(anchors[0])), anchors[0]
            self.parts[role] += [(points + (one.x - first.x) * first.axes[0], faces) for one in anchors]

    def repeated(
        self, item: Any, location: Location, draw: Callable[[Location], Array | None]
    ) -> Array | None:
        """Calls `draw` and returns its point, or copies what it made of an equal item on a like member."""
        placed = location.placed
        if _changes(placed):
            return draw(location)
        member = (placed.member.section, placed.member.align, placed.length, placed.axes.tobytes())
        place = (location.x, location.points(member[0]), location.axes.tobytes(), location.shift.tobytes())
        key = (member, place, repr(replace(item, place=None, label="", key=())))
        if key not in self.copies:
            parts, self.parts = self.parts, defaultdict(list)
            point = draw(location)
            solids = {role: primitives.joined(own) for role, own in self.parts.items() if own}
            self.copies[key], self.parts = (placed.origin, solids, point), parts
        origin, solids, point = self.copies[key]
        for role, (points, faces) in solids.items():
            self.parts[role].append((points + (placed.origin - origin), faces))
        return None if point is None else point + (placed.origin - origin)

    def mark(self, role: str, anchors: list[Anchor], thickness: float = 0.05) -> None:
        """A dot on a point, or a rod along a line."""
        is_row = len(anchors) > 1
        for anchor in dict.fromkeys((anchors[0], anchors[-1])):
            self.parts[role] += drawings.dot(replace(anchor, size=self.small) if is_row else anchor)
        if is_row:
            bends = anchors if _changes(anchors[0].placed) else (anchors[0], anchors[-1])
            path = np.array([anchor.position for anchor in bends])
            self.parts[role].append(primitives.wire(path, thickness * self.small, self.sides // 2 + 1))

    def support(self, support: Support) -> None:
        location = self.layout.locate(support.place, support.label)
        point = self.repeated(support, location, partial(self.support_symbols, support))
        assert point is not None
        self.notes.append(
            Note(_role(support, location.is_line), point, captions.support(support, self.units))
        )

    def support_symbols(self, support: Support, location: Location) -> Array:
        """Returns the point for its note."""
        rigid = "line" if location.is_line else "support"
        anchors = self.anchors(location)
        fixed = set(support.fix)
        if not location.is_line and is_clamped(support):
            self.parts[rigid] += drawings.plate(anchors[0], wall=True)
            fixed.clear()
        elif "fork" in fixed and not location.is_line:
            self.parts[rigid] += drawings.fork(anchors[0])
        elif "fork" in fixed:
            for dof in PRESETS["fork"]:
                self.restraint(
                    replace(location, axes=location.placed.axes_at(location.x[0]), local=True), dof, rigid
                )
        fixed |= {dof for preset in (fixed & set(PRESETS)) - {"fork"} for dof in PRESETS[preset]}
        for dof in DOF_NAMES:
            if dof in fixed:
                self.restraint(location, dof, rigid)
            if support.springs.get(dof):
                self.restraint(location, dof, "spring")
            if support.shear.get(dof) and location.is_line:
                self.parts["panel"] += drawings.panel(anchors, location.axes[DOF_NAMES.index(dof) % 3])
        self.mark(_role(support, location.is_line), anchors)
        return (
            self.anchor(location, 0.3 * location.x[0] + 0.7 * location.x[1]).position
            if location.is_line
            else anchors[0].position
        )

    def restraint(self, location: Location, dof: str, role: str) -> None:
        index = DOF_NAMES.index(dof)
        direction = location.axes[index % 3]
        anchors = self.anchors(location, direction if index < 3 else None, pitch=5.5, inner=index < 6)
        if index == 6:
            self.parts[role if role == "spring" else "warping"] += [
                p for s in anchors for p in drawings.plate(s)
            ]
            return
        if role == "spring":
            spiral = drawings.rotation_spring_aside if location.is_line else drawings.rotation_spring
            symbol = drawings.spring if index < 3 else spiral
        else:
            symbol = drawings.held if index < 3 else drawings.held_rotation

        def draw(anchor: Anchor) -> list[Solid]:
            # On top of a member it stands behind, where it hides nothing. A lone spring is worth seeing.
            behind = anchor.height > 0.2 and (location.is_line or role != "spring")
            size, toward = self.small if location.is_line else self.size, self.toward * (-1 if behind else 1)
            return symbol(replace(anchor, size=size, toward=toward), location.axes_at(anchor.x)[index % 3])

        self.in_a_row(role, anchors, draw)
        if index < 3 and location.along != location.across and anchors[0].is_along(direction):
            self.mark(role, self.anchors(location, direction))

    def connections(self) -> None:
        for placed in self.layout.placed_members.values():
            # A release is drawn a little way in, to show which of the members at a node has it.
            inset = min(1.2 * self.size, 0.2 * placed.length)
            for x, release in (
                (inset, placed.member.release_start),
                (placed.length - inset, placed.member.release_end),
            ):
                if release:
                    self.release(self.centre(placed, x), dict(release))
        for node, warping in self.layout.structure.joints.items():
            if warping not in ("continuous", "free", 0):
                for placed, end in self.layout.meeting.get(node, ()):
                    anchor = self.centre(placed, end * placed.length)
                    self.parts["warping" if warping == "fixed" else "spring"] += drawings.plate(anchor)

    def arms_and_rods(self) -> None:
        """A bar for each offset. A tension-only member gets a line that shows it, dashed if it is slack."""
        slack = self.layout.structure.slack or ()
        for placed in self.layout.placed_members.values():
            for end in (0, 1):
                if placed.offset(end).any():
                    tip = placed.line(end * placed.length)
                    self.parts["arm"].append(primitives.rod(tip - placed.offset(end), tip, 0.14 * self.size))
            if placed.member.tension_only:
                role, pieces = ("slack", DASHES) if placed.name in slack else ("rod", 1)
                for a, b in placed.position(np.linspace(0, placed.length, 2 * pieces).reshape(-1, 2)):
                    self.parts[role].append(primitives.rod(a, b, 0.1 * self.size))

    def centre(self, placed: PlacedMember, x: float) -> Anchor:
        return Anchor(placed, x, placed.section_at(x), np.zeros(2), self.size, self.toward, sides=self.sides)

    def release(self, anchor: Anchor, release: dict[str, float]) -> None:
        for dof, stiffness in release.items():
            if dof in ("ry", "rz"):
                axis = anchor.axes[DOF_NAMES.index(dof) - 3]
                self.parts["hinge"] += drawings.pin(anchor, axis)
                self.parts["hinge"] += drawings.rotation_spring(anchor, axis) if stiffness else []
        if release.keys() - {"ry", "rz"}:
            self.parts["hinge"] += drawings.fork(anchor, closed=True)
        kinds = (f"{dof} {'spring' if stiffness else 'free'}" for dof, stiffness in release.items())
        self.notes.append(Note("hinge", anchor.position, ", ".join(kinds)))

    def mass(self, mass: Mass) -> None:
        location = mass_location(self.layout, mass)
        anchors = self.anchors(location)
        self.mark("mass", anchors)
        for anchor in anchors:
            self.parts["mass"] += drawings.mass(
                replace(anchor, size=0.5 * self.size) if location.is_line else anchor
            )
        self.notes.append(Note("mass", anchors[len(anchors) // 2].position, captions.mass(mass, self.units)))

    def load(self, load: Load) -> None:
        symbol = LOAD_SYMBOLS[type(load)]
        role = symbol.role or ("constant" if load.constant else "load")
        if symbol.draw is None:
            self.not_drawn.append(symbol.caption(load, self.units))
        elif (note_point := symbol.draw(self, load, role)) is not None:
            self.notes.append(Note(role, note_point, symbol.caption(load, self.units)))

    def point_load(self, load: PointLoad, role: str) -> Array | None:
        """Returns the point for its note, if the load is not zero."""
        return self.repeated(
            load, self.layout.locate(load.place, load.label), partial(self.point_load_symbols, load, role)
        )

    def point_load_symbols(self, load: PointLoad, role: str, location: Location) -> Array | None:
        anchor, note_point = self.anchor(location, location.x[0]), None
        if any(load.moment):
            self.parts[role] += drawings.moment(anchor, load.moment @ location.axes)
            if load.lever:
                half = 1.1 * self.size * primitives.unit(load.lever @ location.axes)
                self.parts[role].append(
                    primitives.rod(anchor.position - half, anchor.position + half, 0.05 * self.size)
                )
        if load.bimoment:
            self.parts[role] += drawings.bimoment(anchor, load.bimoment)
        if any(load.moment) or load.bimoment:
            self.mark(role, [anchor])
            note_point = anchor.position
        for (part,) in _parts(location, np.array([load.force]) @ location.axes):
            anchor = self.anchor(location, location.x[0], part)
            share = float(np.linalg.norm(part)) / self.peak_force
            arrow, note_point = drawings.force(anchor, part, 1.3 + 1.2 * share, head=0.65)
            self.parts[role].append(arrow)
            self.mark(role, [anchor])
        return note_point

    def line_load(self, load: LineLoad, role: str) -> Array | None:
        return self.repeated(
            load, self.layout.locate(load.place, load.label), partial(self.line_load_symbols, load, role)
        )

    def line_load_symbols(self, load: LineLoad, role: str, location: Location) -> Array | None:
        note_point = None
        if any(load.torque):
            anchors = self.anchors(location, pitch=4)
            for anchor, torque in zip(anchors, np.linspace(*load.torque, len(anchors)), strict=True):
                share = abs(torque) / np.abs(load.torque).max()
                if share > 0.05:
                    self.parts[role] += drawings.moment(anchor, torque * anchor.axes[0], share)
            self.mark(role, anchors, 0.025)
            note_point = anchors[len(anchors) // 3].position
        for ends in _parts(location, np.array(load.force) @ location.axes):
            note_point = self.arrows(location, ends, role)
        return note_point

    def arrows(self, location: Location, ends: Array, role: str) -> Array:
        """A row for a force per length that runs from `ends[0]` to `ends[1]`. Returns the tail of one."""
        strongest = ends[np.argmax(np.linalg.norm(ends, axis=1))]
        anchors, peak = self.anchors(location, strongest, pitch=2.2), float(np.linalg.norm(strongest))
        length = 0.8 + 0.8 * peak / self.peak_line
        forces = dict(zip(anchors, np.linspace(ends[0], ends[1], len(anchors)) / peak, strict=True))
        drawn = [anchor for anchor, q in forces.items() if q @ q > 0.05**2]

        def arrow(anchor: Anchor) -> tuple[Solid, Array]:
            q = forces[anchor] @ location.axes.T @ location.axes_at(anchor.x)
            return drawings.force(anchor, q, length * float(np.linalg.norm(q)), head=0.36)

        if (ends[0] == ends[1]).all() and not anchors[0].is_along(strongest / peak):
            self.in_a_row(role, drawn, lambda anchor: [arrow(anchor)[0]])
        else:
            self.parts[role] += [arrow(anchor)[0] for anchor in drawn]
        self.mark(role, anchors, 0.025)
        return arrow(drawn[len(drawn) // 3])[1]

    def train(self, load: Train, role: str) -> Array | None:
        """Its wheels, on a rail along its path. A train without a position is drawn halfway."""
        if load.position is None:
            load = replace(load, position=TrainPath(self.layout, load).travel / 2)
        for name in load.path:
            self.mark(
                role, self.anchors(self.layout.locate(replace(load.place, member=name), load.label)), 0.025
            )
        points = [self.point_load(wheel, role) for wheel in TrainPath(self.layout, load).wheels()]
        return next((point for point in points if point is not None), None)

    def temperature(self, load: Temperature, role: str) -> Array | None:
        """A coil around the member."""
        if not load.rise:
            return None
        location = self.layout.locate(load.place, load.label)
        turns = min(len(self.anchors(location, pitch=3)), self.row // 2 + 1)
        x = np.linspace(location.x[0], location.x[1], 12 * turns + 1)
        angles = np.linspace(0, 2 * np.pi * turns, len(x))
        first, last = (bounds(location.placed.section_at(end)) for end in location.x)
        boxes = np.linspace(first, last, len(x))
        radii = 0.72 * (boxes[:, 1] - boxes[:, 0]) + 0.1 * self.size
        points = boxes.mean(axis=1) + radii * np.column_stack([np.sin(angles), np.cos(angles)])
        path = location.placed.position(x, points)
        self.parts[role].append(primitives.wire(path, 0.04 * self.size))
        return np.asarray(path[12 * (2 * turns // 3)])

    def settlement(self, load: Settlement, role: str) -> Array | None:
        """An arrow that leads away from the support, and a curled one for a rotation."""
        location = self.layout.locate(load.place, load.label)
        anchor, note_point = self.anchor(location, location.x[0]), None
        if any(load.rotation):
            self.parts[role] += drawings.moment(anchor, load.rotation @ location.axes)
            note_point = anchor.position
        if any(load.translation):
            direction = primitives.unit(load.translation @ location.axes)
            length = anchor.clearance(direction) + 2.4 * self.size
            note_point = anchor.position + length * direction
            self.parts[role].append(
                primitives.arrow(note_point, -direction, length, 0.65 * self.size, self.sides)
            )
        return note_point


class LoadSymbol(NamedTuple):
    """How pictures show a kind of load."""

    draw: Callable[[_Drawing, Any, str], Array | None] | None
    """Adds the symbol and returns the caption's point. If None, the caption stands under the picture."""
    caption: Callable[[Any, Units], str]
    summed: tuple[str, ...] = ()
    """The fields that add up when such loads share a `place` and a `lever`."""
    role: str | None = None
    """Of a kind that is no force, and so has a colour of its own."""


LOAD_SYMBOLS: dict[type, LoadSymbol] = {
    PointLoad: LoadSymbol(_Drawing.point_load, captions.point_load, ("force", "moment", "bimoment")),
    LineLoad: LoadSymbol(_Drawing.line_load, captions.line_load, ("force", "torque")),
    Temperature: LoadSymbol(_Drawing.temperature, captions.temperature, ("rise",), "temperature"),
    Settlement: LoadSymbol(
        _Drawing.settlement, captions.settlement, ("translation", "rotation"), "settlement"
    ),
    Train: LoadSymbol(_Drawing.train, captions.train),
    Gravity: LoadSymbol(None, lambda load, units: "Self-weight acts but is not drawn."),
}
SUPPORT_SYMBOLS: dict[type, Callable[[_Drawing, Any], None]] = {Support: _Drawing.support}


def _changes(placed: PlacedMember) -> bool:
    """Whether its section or its direction changes along it."""
    return placed.taper is not None or placed.is_curved


def is_clamped(support: Support) -> bool:
    return "clamped" in support.fix or set(support.fix) >= set(DOF_NAMES)


def _role(support: Support, is_line: bool) -> str:
    return ("line" if is_line else "support") if support.fix else "spring" if support.springs else "panel"


def _summed(loads: tuple[Any, ...]) -> list[Load]:
    """Loads at one place as their sum, since the arrows of a combination's cases would hide each other."""
    groups = defaultdict(list)
    for number, load in enumerate(loads):
        adds_up = entry_for(load, LOAD_SYMBOLS, "LOAD_SYMBOLS").summed
        manner = (getattr(load, name, None) for name in ("place", "constant", "lever", "projected"))
        groups[(type(load), *manner) if adds_up else number].append(load)
    summed = []
    for group in groups.values():
        names = LOAD_SYMBOLS[type(group[0])].summed
        totals = {name: np.sum([getattr(load, name) for load in group], axis=0).tolist() for name in names}
        summed.append(replace(group[0], **totals))
    return summed


def _parts(location: Location, forces: Array) -> list[Array]:
    """Forces (k, 3) whole, or their parts along and across the member where those act at different points."""
    ya, za, yt, zt = location.points(location.placed.member.section)
    if location.placed.is_curved and location.is_line and forces.any():
        return [forces]  # Its parts change along the arc.
    axis = location.placed.axes_at(location.x[0])[0]
    along = np.outer(forces @ axis, axis)
    apart = max(abs(ya - yt), abs(za - zt)) > 1e-6 * location.placed.length
    parts = [along, forces - along] if apart else [forces]
    return [part for part in parts if np.abs(part).max() > 1e-9 * np.abs(forces).max()]
