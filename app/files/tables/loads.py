"""Loads and their combinations, from their entries.

To add a kind of load, give it its keys in `keys.LOAD`, and one function and one row in `LOAD_KINDS`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from warpbeam.fem.model import (
    DOF_NAMES,
    LOAD_COMPONENTS,
    Gravity,
    LineLoad,
    Load,
    Place,
    PointLoad,
    Settlement,
    Temperature,
    Train,
    Vector,
)
from warpbeam.files.kinds import Entry
from warpbeam.files.tables.context import Context, Names
from warpbeam.files.tables.labels import labelled
from warpbeam.files.tables.nodes_and_members import section_point
from warpbeam.files.tables.places import PLACE_KEYS, member_direction, members, places
from warpbeam.sections.common.wording import KeyPath, dotted, shown

_LINE_KEYS = ("qx", "qy", "qz", "mx")
_MOMENT_KEYS = ("lever", "moment_type")
_COMMON_KEYS = ("name", "constant", "case")
_NEUTRAL = {
    "span": "all",
    "at": "centroid",
    "offset": (0, 0),
    "axes": "global",
    "on_wall": False,
    "projected": False,
}
"""Values that say nothing, and so may stand in a load that does not use their key."""
_RIGHT_ANGLE = 1e-3
"""In radians: how far a lever typed with three digits may miss a right angle."""


class LoadKind(NamedTuple):
    """How one kind of load is read."""

    noun: str
    read: Callable[[Context, Entry, KeyPath], Iterator[Load]]
    """Gives the loads of an entry. `loads` adds the case, `constant` and the key."""
    values: tuple[str, ...]
    """The keys that give its size. Any of them makes an entry a load of this kind."""
    options: tuple[str, ...]
    """The other keys that `read` uses. The rest are refused."""
    acts: Literal["at a point", "along a member", "on whole members"]
    misplaced: Callable[[str], tuple[str, str]]
    """The message and the remedy for a key that does not go with where this kind acts."""
    is_force: bool = True


def _point_loads(context: Context, entry: Entry, path: KeyPath) -> Iterator[Load]:
    Fx, Fy, Fz, Mx, My, Mz, B = (entry.get(key) or 0.0 for key in LOAD_COMPONENTS)
    kind = _moment_kind(context, entry, path, ("Mx", "My", "Mz"))
    _check_lever(context, entry, path, (Mx, My, Mz))
    for place in places(context, entry, path):
        yield PointLoad(place, (Fx, Fy, Fz), (Mx, My, Mz), B, **kind)


def _line_loads(context: Context, entry: Entry, path: KeyPath) -> Iterator[Load]:
    values = (entry.get(key) or 0.0 for key in _LINE_KEYS)
    qx, qy, qz, mx = (value if isinstance(value, tuple) else (value, value) for value in values)
    force = ((qx[0], qy[0], qz[0]), (qx[1], qy[1], qz[1]))
    kind = _moment_kind(context, entry, path, ("mx",))
    if entry.get("projected") and any(mx):
        context.refuse(entry, path, ("mx",), "a torque cannot be projected", "give it a load of its own")
    for place in places(context, entry, path, whole=True):
        if "lever" in entry and "mx" in entry and (along := member_direction(context, place)):
            _check_lever(context, entry, path, along)
        yield LineLoad(place, force, mx, **kind, projected=bool(entry.get("projected")))


def _gravity(context: Context, entry: Entry, path: KeyPath) -> Iterator[Load]:
    named = members(context, entry, path) if "member" in entry else None
    weighed = (context.members[name] for name in (context.members if named is None else named))
    for material in dict.fromkeys(member.material for member in weighed if member):
        if "density" not in context.tables["materials"][material.name]:
            remedy = f'give {dotted(("materials", material.name))} one, such as density = "7850 kg/m3"'
            context.problems.error(
                (*path, "gravity"), "self-weight needs a density", remedy, code="missing-key"
            )
    targets: Sequence[str | None] = named or (None,)
    for member in targets:
        yield Gravity(entry["gravity"], member)


def _temperatures(context: Context, entry: Entry, path: KeyPath) -> Iterator[Load]:
    found = places(context, entry, path, whole=True)
    heated = (context.members[place.member] for place in found if place.member)
    for material in dict.fromkeys(member.material for member in heated if member):
        if "alpha" not in context.tables["materials"][material.name]:
            remedy = f"give {dotted(('materials', material.name))} one, such as alpha = 12e-6 for steel"
            message = "a temperature needs the thermal expansion alpha"
            context.problems.error((*path, "temperature"), message, remedy, code="missing-key")
    for place in found:
        yield Temperature(place, entry["temperature"])


def _settlements(context: Context, entry: Entry, path: KeyPath) -> Iterator[Load]:
    if not entry["settlement"]:
        context.problems.error((*path, "settlement"), "it is empty", 'give one such as { uz = "-10 mm" }')
    ux, uy, uz, rx, ry, rz = (entry["settlement"].get(dof) or 0.0 for dof in DOF_NAMES[:6])
    rotation = (math.radians(rx), math.radians(ry), math.radians(rz))
    for place in places(context, entry, path):
        yield Settlement(place, (ux, uy, uz), rotation)


LOAD_KINDS = (
    LoadKind(
        "gravity",
        _gravity,
        ("gravity",),
        ("member",),
        "on whole members",
        lambda key: (
            "gravity acts on whole members, at their centroids and in global axes",
            "remove this key",
        ),
    ),
    LoadKind(
        "a point load",
        _point_loads,
        LOAD_COMPONENTS,
        (*PLACE_KEYS, *_MOMENT_KEYS),
        "at a point",
        lambda key: (
            "this acts at a point",
            "give it a load of its own with x or node, or use qx, qy, qz or mx",
        ),
    ),
    LoadKind(
        "a line load",
        _line_loads,
        _LINE_KEYS,
        (*PLACE_KEYS, *_MOMENT_KEYS, "projected"),
        "along a member",
        lambda key: (
            "a line load cannot act at an x or a node",
            f"give it a span, or write {'Mx' if key == 'mx' else 'F' + key[1]}",
        ),
    ),
    LoadKind(
        "a temperature",
        _temperatures,
        ("temperature",),
        ("member", "span"),
        "along a member",
        lambda key: (
            "a temperature acts on the whole section, along a member",
            "give only a member and a span",
        ),
        is_force=False,
    ),
    LoadKind(
        "a settlement",
        _settlements,
        ("settlement",),
        ("node", "member", "x", "at", "offset", "axes"),
        "at a point",
        lambda key: (
            "a settlement moves a point support",
            "give only that support's node or x, and its point",
        ),
        is_force=False,
    ),
)


def loads(context: Context) -> tuple[Load, ...]:
    """The loads, one for each place of each entry, and then the trains."""
    return labelled(context, _loads(context))


def _loads(context: Context) -> Iterator[Load]:
    for entry, path in context.numbered("loads"):
        if (kind := _kind(context, entry, path)) is not None:
            for load in kind.read(context, entry, path):
                yield replace(load, constant=bool(entry.get("constant")), case=entry.get("case"), key=path)
    for entry, path in context.numbered("trains"):
        yield from _train(context, entry, path)


def _train(context: Context, entry: Entry, path: KeyPath) -> Iterator[Load]:
    words = entry["path"] if isinstance(entry.get("path"), list) else [entry.get("path")]
    names = [name for word in words for name in context.members.find_all(word, (*path, "path"))]
    if "path" not in entry:
        names = list(context.members)
        if len(names) > 1:
            context.problems.error(
                path, "path is missing", "list the members that it runs along", code="missing-key"
            )
    elif not words or len(set(names)) < len(names):
        context.problems.error((*path, "path"), "it is empty or repeats a member", "list each member once")
    if (wheels := entry["wheels"]) is None:
        return
    if 0 not in wheels:
        remedy = "give each wheel's distance behind the first, starting with 0"
        context.problems.error((*path, "wheels"), "the first wheel is missing", remedy)
    if not entry.keys() & {"Fx", "Fy", "Fz"}:
        context.problems.error(path, "it has no force", "give Fz, Fy or Fx", code="missing-key")
    components = []
    for key in ("Fx", "Fy", "Fz"):
        value = entry.get(key)
        components.append(value if isinstance(value, list) else [value or 0.0] * len(wheels))
        if len(components[-1]) != len(wheels):
            message = f"it has {len(components[-1])} values for {len(wheels)} wheels"
            context.problems.error((*path, key), message, "give one value, or one for each wheel")
    sections = [member.section if (member := context.members[name]) else None for name in names]
    at = section_point(context, entry["at"], sections, (*path, "at")) if "at" in entry else None
    yield Train(
        tuple(names),
        tuple(wheels),
        tuple(zip(*components, strict=False)),
        Place(at=at, offset=entry.get("offset") or (0.0, 0.0), contact=entry.get("contact")),
        entry.get("position"),
        constant=bool(entry.get("constant")),
        case=entry.get("case"),
        key=path,
    )


def _kind(context: Context, entry: Entry, path: KeyPath) -> LoadKind | None:
    """The kind of load that an entry gives, or None. Reports every key that this kind does not use."""
    given = [kind for kind in LOAD_KINDS if any(entry.get(key) is not None for key in kind.values)]
    if not given:
        if None not in entry.values():
            remedy = "give one such as Fz, My, qz or gravity"
            context.problems.error(path, "it has no value", remedy, code="missing-key")
        if entry.keys() & {"node", "x", "span"}:
            places(context, entry, path)
        return None
    at_point = "x" in entry or "node" in entry
    unsuited = "along a member" if at_point else "at a point"
    kind = next((kind for kind in given if kind.acts != unsuited), given[0])
    # A point load with no place at all goes on, to be told that its place is missing.
    if kind.acts == unsuited and (at_point or "span" in entry):
        for key in kind.values:
            context.refuse(entry, path, (key,), *kind.misplaced(key))
        return None
    for key, value in entry.items():
        if key not in (*kind.values, *kind.options, *_COMMON_KEYS) and value != _NEUTRAL.get(key):
            _refuse_unused(context, entry, path, kind, key)
    return kind


def _refuse_unused(context: Context, entry: Entry, path: KeyPath, kind: LoadKind, key: str) -> None:
    """Reports a key that a load of `kind` would ignore."""
    owner = next((other for other in LOAD_KINDS if key in other.values), None)
    if owner is None:
        fault = kind.misplaced(key) if key in PLACE_KEYS else (f"{kind.noun} has no use for it", "remove it")
    elif entry[key] in (0, (0, 0)):
        return  # A program may write every component of every load, and those of the other kinds as zero.
    elif {owner.acts, kind.acts} == {"at a point", "along a member"} and owner.is_force and kind.is_force:
        fault = owner.misplaced(key)
    else:
        fault = (f"{kind.noun} is a load of its own", "start another for this")
    context.refuse(entry, path, (key,), *fault)


def _moment_kind(context: Context, entry: Entry, path: KeyPath, moments: tuple[str, ...]) -> Entry:
    """The `lever` and `moment_type` of a load, whose moments have these keys."""
    if not entry.keys() & moments:
        message, remedy = (
            "it describes a moment, and this load has none",
            f"give {' or '.join(moments)}, or remove it",
        )
        context.refuse(entry, path, ("lever",), message, remedy)  # It may be meant as the arm of a force.
        if "moment_type" in entry:
            context.warn((*path, "moment_type"), message, remedy, code="key-unused")
    elif "lever" in entry:
        message = "lever already makes the moment a couple of two forces"
        context.refuse(entry, path, ("moment_type",), message, "keep one of the two")
    # A moment of zero, as in one row of a sweep, has no kind.
    acts = any(entry.get(key) not in (None, 0, (0, 0)) for key in moments)
    return {key: entry.get(key) for key in _MOMENT_KEYS} if acts else {}


def _check_lever(context: Context, entry: Entry, path: KeyPath, moment: Vector) -> None:
    lever = entry.get("lever")
    if lever is None or not any(moment):
        return
    along = sum(a * b for a, b in zip(lever, moment, strict=True))
    if not any(lever) or abs(along) > _RIGHT_ANGLE * math.hypot(*lever) * math.hypot(*moment):
        message = "two forces on this lever cannot make the moment"
        context.problems.error((*path, "lever"), message, "give a lever at right angles to its axis")


def combinations(context: Context) -> dict[str, dict[str, float]]:
    """The factor of each load case, by the name of the combination."""
    entries = [entry for table in ("loads", "trains") for entry, _ in context.numbered(table)]
    cases: Names[str] = Names("load case", context.problems)
    cases.update({entry["case"]: entry["case"] for entry in entries if entry.get("case")})
    cases.complete = context.tables.get("loads", ()) is not None and all(e.get("case", 1) for e in entries)
    combined: dict[str, dict[str, float]] = {}
    for name, factors, path in context.named("combinations"):
        if name in cases and factors and factors != {name: 1}:
            message = "a load case has the same name, and --case picks this combination"
            context.warn(path, message, "rename one", code="name-of-a-case")
        if factors == {}:
            context.problems.error(path, "it is empty", "give a factor for each case, such as wind = 1.5")
        combined[name] = {}
        for word, factor in (factors or {}).items():
            if (case := cases.find(word, (*path, word))) in combined[name]:
                context.problems.error(
                    (*path, word), f"case {shown(case)} is given twice", "keep one", code="duplicate"
                )
            elif case is not None:
                combined[name][case] = factor
    return combined
