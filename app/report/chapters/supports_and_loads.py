"""The tables of supports, loads, masses and details. Those that differ only in their place share a row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from warpbeam.fem.assembly.attachments import mass_location
from warpbeam.fem.geometry.locations import Layout, Location
from warpbeam.fem.model import (
    LOAD_COMPONENTS,
    PRESETS,
    Cope,
    Gravity,
    Labelled,
    LineLoad,
    Load,
    Mass,
    Opening,
    Place,
    PointLoad,
    SectionPoint,
    Settlement,
    Stiffener,
    Support,
    Temperature,
    Train,
    Units,
)
from warpbeam.fem.units import (
    ACCELERATION,
    FORCE,
    LENGTH,
    LINE_FORCE,
    LINE_TORQUE,
    MASS,
    RESULTANTS,
    ROTARY_INERTIA,
    SECTION_LENGTH,
    Measure,
    display_unit,
    stiffness_measure,
)
from warpbeam.report.parts.markup import Column, Html, join, note, table
from warpbeam.report.parts.quantities import quantity, texts, vector
from warpbeam.sections.common.wording import rounded
from warpbeam.view.symbols import captions
from warpbeam.view.symbols.kinds import entry_for

NBSP = "\N{NO-BREAK SPACE}"


class Where(NamedTuple):
    """The place of an item, in words."""

    owner: str
    """The member, or the node."""
    at: str = ""
    """Such as "3 m" after the `preposition` "at x =". Items on one owner share a list of these."""
    preposition: str = ""
    point: str = ""
    """Of the section, as it was given."""
    coordinates: str = ""
    """Of that point, from the centroid."""
    axes: str = ""


def item_table(layout: Layout, items: Sequence[Labelled], title: str) -> Html:
    """A table of what each item is, under `title`, and of where it is."""
    units = layout.structure.units
    rows: dict[tuple[str, ...], list[Where]] = defaultdict(list)
    for item in items:
        place, describe = entry_for(item, INPUT_ROWS, "INPUT_ROWS")
        where, case = place(layout, item), item.case if isinstance(item, Load) else None
        what = "; ".join(filter(None, [describe(replace(item, name=""), units), where.axes]))
        rows[case or "", item.name, what, where.point, where.coordinates].append(where)
    if not rows:
        return Html()
    order = list(dict.fromkeys(row[0] for row in rows))
    keys = sorted(rows, key=lambda row: order.index(row[0]))
    cases, names, whats, points, coordinates = zip(*keys, strict=True)
    whole = table(
        texts("Case", (case or "all" * (len(order) > 1) for case in cases)),
        texts("Name", names),
        texts(title, whats),
        texts("Where", (_places(rows[key], len(layout.placed_members) > 1) for key in keys)),
        texts("Point", points),
        Column("y, z", coordinates, display_unit(SECTION_LENGTH, units)[0]),
    )
    return join(whole, note("y and z are measured from the centroid.") if any(coordinates) else None)


def _places(places: list[Where], several_members: bool) -> str:
    """Such as "left, right at x = 0, 3 m; node A". A place that is loaded twice stands twice."""
    by_owner: dict[tuple[str, str], list[str]] = defaultdict(list)
    for where in places:
        by_owner[where.owner, where.preposition].append(where.at)
    owners: dict[str, list[str]] = defaultdict(list)
    for (owner, preposition), ats in by_owner.items():
        if any(ats):
            owners[f"{preposition.replace(' ', NBSP)}{NBSP}{', '.join(ats)}"] += [owner] * several_members
        else:
            owners[preposition] += [owner] * len(ats)
    return "; ".join(
        f"node{'s' * (len(names) > 1)} {', '.join(names)}"
        if at == "node"
        else f"{', '.join(names)} {at}".strip()
        for at, names in owners.items()
    )


def typed(value: float, measure: Measure, units: Units) -> str:
    """An input as it was typed. Zero needs no unit."""
    return quantity(value, measure, units, None) if value else "0"


def typed_vector(values: Iterable[float], measure: Measure, units: Units) -> str:
    return f"({f',{NBSP}'.join(typed(value, measure, units) for value in values)})"


def point_name(point: SectionPoint, units: Units) -> str:
    return point.replace("_", " ") if isinstance(point, str) else typed_vector(point, SECTION_LENGTH, units)


def _position(place: Place, units: Units, member: str) -> Where:
    if place.node is not None:
        return Where(place.node + f" of {place.member}" * bool(place.member), preposition="node")
    if place.x is not None:
        return Where(member, typed(place.x, LENGTH, units), "at x =")
    if isinstance(place.span, tuple):
        return Where(member, " to ".join(typed(x, LENGTH, units) for x in place.span), "from x =")
    return Where(member, preposition="(whole length)".replace(" ", NBSP))


def _place(layout: Layout, item: Support | PointLoad | LineLoad | Settlement | Mass) -> Where:
    location = (
        mass_location(layout, item) if isinstance(item, Mass) else layout.locate(item.place, item.label)
    )
    units = layout.structure.units
    return _with_point(_position(item.place, units, location.placed.name), item.place, location, units)


def _with_point(where: Where, place: Place, location: Location, units: Units) -> Where:
    """`where` with the axes, and with the points of the section by name and by coordinates."""
    if isinstance(place.axes, str):
        where = where._replace(axes="in member axes" * (place.axes == "local"))
    else:
        where = where._replace(axes="in axes with x {} and y {}".format(*map(_unbroken, place.axes)))
    if place.at is None and not isinstance(location.along, str):
        return where
    ends = np.array([location.points(location.placed.section_at(x)) for x in location.x]).reshape(2, 2, 2)
    ends[np.abs(ends) < 1e-9 * location.placed.member.section.A**0.5] = 0
    ends *= display_unit(SECTION_LENGTH, units)[1]
    along, across = (
        " to ".join(dict.fromkeys(f"({rounded(y, 4)},{NBSP}{rounded(z, 4)})" for y, z in ends[:, which]))
        for which in (0, 1)
    )
    words, coordinates = [point_name(location.along, units)], along
    if along != across:
        words = [f"{words[0]} (along)", f"{point_name(location.across, units)} (across)"]
        coordinates = f"{along} and {across}"
    words += [f"offset by {typed_vector(place.offset, SECTION_LENGTH, units)}"] * any(place.offset)
    words += ["warps with the wall"] * location.on_wall
    if place.contact is not None:
        words.append(f"bearing over {typed(place.contact, SECTION_LENGTH, units)}")
    return where._replace(point=", ".join(words), coordinates=coordinates)


def _unbroken(values: Iterable[float]) -> str:
    return vector(values).replace(" ", NBSP)


def _holds(support: Support, units: Units) -> str:
    presets = {name: NBSP.join(dofs) for name, dofs in PRESETS.items()}
    presets["fork"] = f"member's{NBSP}{presets['fork']}"
    spread = support.place.span is not None
    parts = [
        ", ".join(f"{word} ({presets[word]})" if word in presets else word for word in support.fix),
        *(
            f"spring {key} = {typed(k, stiffness_measure(key, spread), units)}"
            for key, k in support.springs.items()
        ),
        *(f"shear panel {key} = {typed(S, FORCE, units)}" for key, S in support.shear.items()),
        "in buckling only" * support.buckling_only,
    ]
    return "; ".join(filter(None, parts))


def _load(load: Load, parts: list[str]) -> str:
    return "; ".join((parts or ["zero"]) + ["constant"] * load.constant)


def _gravity(load: Gravity, units: Units) -> str:
    return _load(load, [f"self-weight, gravity {typed_vector(load.acceleration, ACCELERATION, units)}"])


def _point_load(load: PointLoad, units: Units) -> str:
    values = zip(LOAD_COMPONENTS, (*load.force, *load.moment, load.bimoment), RESULTANTS, strict=True)
    parts = [f"{key} = {typed(value, measure, units)}" for key, value, measure in values if value]
    return _load(load, parts + (_moment_type(load) if any(load.moment) else []))


def _line_load(load: LineLoad, units: Units) -> str:
    def spelled(key: str, ends: Iterable[float], measure: Measure) -> str:
        return f"{key} = " + " to ".join(typed(value, measure, units) for value in dict.fromkeys(ends))

    forces = zip(("qx", "qy", "qz"), *load.force, strict=True)
    parts = [spelled(key, ends, LINE_FORCE) for key, *ends in forces if any(ends)]
    parts += ["per projected length"] * load.projected
    if any(load.torque):
        parts += [spelled("mx", load.torque, LINE_TORQUE), *_moment_type(load)]
    return _load(load, parts)


def _path(layout: Layout, load: Train) -> Where:
    place, units = replace(load.place, member=load.path[0], x=0.0), layout.structure.units
    at = (
        "(anywhere)"
        if load.position is None
        else f"with the first wheel at {typed(load.position, LENGTH, units)}"
    )
    where = Where(" → ".join(load.path), preposition=at)
    return _with_point(where, place, layout.locate(place, load.label), units)


def _train(load: Train, units: Units) -> str:
    wheels = f"wheels at {', '.join(typed(x, LENGTH, units) for x in load.wheels)} behind the first"
    return _load(load, [wheels, *captions.wheel_forces(load, units)])


def _heated(layout: Layout, load: Temperature) -> Where:
    return _position(load.place, layout.structure.units, layout.locate(load.place, load.label).placed.name)


def _moment_type(load: PointLoad | LineLoad) -> list[str]:
    if load.lever is not None:
        return [f"a couple on the lever {_unbroken(load.lever)}"]
    return [(load.moment_type or "semitangential").replace("_", " ")]


def _mass(mass: Mass, units: Units) -> str:
    own, rotary = (one if mass.place.span is None else one.per_length() for one in (MASS, ROTARY_INERTIA))
    inertias = [
        f"J{axis} = {typed(J, rotary, units)}" for axis, J in zip("xyz", mass.inertia, strict=True) if J
    ]
    return "; ".join([typed(mass.mass, own, units), *inertias])


def _sizes(units: Units, **sizes: float | None) -> str:
    given = {key: size for key, size in sizes.items() if size is not None}
    return ", ".join(f"{key} = {typed(size, SECTION_LENGTH, units)}" for key, size in given.items())


def _along_member(layout: Layout, item: Stiffener | Opening) -> Where:
    return _position(Place(x=item.x), layout.structure.units, item.member)


def _stiffener(item: Stiffener, units: Units) -> str:
    sides = "both sides" if item.sides == "both" else f"the {item.sides}"
    return f"stiffener on {sides}, {_sizes(units, t=item.t, b=item.b)}"


def _cope(item: Cope, units: Units) -> str:
    return f"cope of the {item.flange} flange, {_sizes(units, length=item.length, depth=item.depth)}"


def _opening(item: Opening, units: Units) -> str:
    sizes = {"d": item.length} if item.round else {"length": item.length, "height": item.height}
    return f"opening, {_sizes(units, **sizes, z=item.z)}"


class InputRow(NamedTuple):
    """How the report lists a kind of support, load, mass or detail."""

    place: Callable[[Layout, Any], Where]
    describe: Callable[[Any, Units], str]


INPUT_ROWS: dict[type, InputRow] = {
    Support: InputRow(_place, _holds),
    PointLoad: InputRow(_place, _point_load),
    LineLoad: InputRow(_place, _line_load),
    Gravity: InputRow(lambda layout, load: Where(load.member or "all members", point="centroid"), _gravity),
    Temperature: InputRow(_heated, lambda load, units: _load(load, [captions.temperature(load, units)])),
    Settlement: InputRow(_place, lambda load, units: _load(load, [captions.movement(load, units)])),
    Train: InputRow(_path, _train),
    Mass: InputRow(_place, _mass),
    Stiffener: InputRow(_along_member, _stiffener),
    Cope: InputRow(lambda layout, cope: Where(cope.member, preposition=f"at the {cope.end}"), _cope),
    Opening: InputRow(_along_member, _opening),
}
