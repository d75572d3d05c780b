"""Where a support, a load or a mass acts, from the keys that they share. An entry may have many places."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from warpbeam.fem.model import Place, Vector
from warpbeam.fem.units import Typed
from warpbeam.files.kinds import Entry, Share
from warpbeam.files.numerals import split_quantity
from warpbeam.files.spelling import listed
from warpbeam.files.tables.context import Context, Names
from warpbeam.files.tables.nodes_and_members import section_point
from warpbeam.sections.common.wording import KeyPath, first_few, rounded, shown

PLACE_KEYS = ("node", "member", "x", "span", "at", "offset", "axes", "on_wall", "contact")
ROUND_OFF = 1e-12
"""Distances that differ by less than this share of the length differ only by floating-point error."""
TYPED = 1e-9
"""By this share of the length, a distance typed with ten digits may miss the point that is meant."""
ROUNDED = 5e-4
"""By this share of its length, coordinates of four digits may miss the length meant for a sloping member."""


def places(context: Context, entry: Entry, path: KeyPath, whole: bool = False) -> list[Place]:
    """Each place of an entry: one, or several where it has a list, a group or `every`.

    With `whole`, an entry that names no position covers its member.
    """
    given = [key for key in ("node", "x", "span") if key in entry]
    if len(given) > 1:
        message = f"{given[0]} already says where it acts"
        context.refuse(entry, path, tuple(given[1:]), message, "keep one of node, x and span")
        return []
    if not given and not whole:
        remedy = "a node or an x" if path[0] == "loads" else "a node, an x or a span"
        context.problems.error(path, "its place is missing", f"give {remedy}", code="missing-key")
        return []
    shared: dict[str, Any] = {key: entry[key] for key in ("offset", "on_wall", "contact") if entry.get(key)}
    shared["axes"] = _axes(context, entry.get("axes"), (*path, "axes"))
    if "node" in entry:
        found = _at_nodes(context, entry, path, shared)
    else:
        found = _on_members(context, entry, path, shared)
    for place in found:
        if place.contact:
            _check_contact(context, place, (*path, "contact"))
    return found


def members(context: Context, entry: Entry, path: KeyPath) -> list[str]:
    """The members that an entry names, or the only one."""
    if "member" in entry:
        return _names(context, entry["member"], (*path, "member"), context.members, context.members.find_all)
    name = context.members.only(path)
    return [] if name is None else [name]


def distances(context: Context, x: Any, member: str, path: KeyPath) -> list[float]:
    """The distances along `member` that the `x` of the entry at `path` gives: one, a list or a series."""
    key = (*path, "x")
    if isinstance(x, dict):
        return _series(context, x, member, key)
    if not isinstance(x, list):
        context.count_places(key, 1)
        return [] if (one := distance_along(context, x, member, key)) is None else [one]
    context.count_places(key, len(x))
    if not x:
        context.problems.error(key, "it is empty", "list at least one distance, or remove the entry")
    found: dict[float, None] = {}
    for index, value in enumerate(x):
        if (one := distance_along(context, value, member, (*key, index))) in found:
            message = f"this point of member {shown(member)} is already in the list"
            context.problems.error((*key, index), message, "keep one of the two", code="duplicate")
        elif one is not None:
            found[one] = None
    return list(found)


def _names(
    context: Context,
    given: Any,
    path: KeyPath,
    known: Names[Any],
    find: Callable[[str | None, KeyPath], list[str]],
) -> list[str]:
    """The nodes or members that a name, a group, a pattern or a list of them stands for."""

    def expanded(word: str | None, key: KeyPath) -> list[str]:
        return [name for one in matching(word, known) for name in find(one, key)]

    if not isinstance(given, list):
        return expanded(given, path)
    if not given:
        context.problems.error(path, "it is empty", "list at least one name, or remove the entry")
    found: dict[str, None] = {}
    for index, word in enumerate(given):
        names = expanded(word, (*path, index))
        if twice := next((name for name in names if name in found), None):
            message = f"{path[-1]} {shown(twice)} is already in the list"
            context.problems.error((*path, index), message, "name each only once", code="duplicate")
        found |= dict.fromkeys(names)
    return list(found)


def matching(word: str | None, known: Names[Any]) -> Sequence[str | None]:
    """The names that fit a pattern with * or ?. Any other word, and a pattern that none fits, stays."""
    if word is None or not {"*", "?"} & set(word) or known.spelled(word) is not None:
        return [word]
    pattern = word.replace("[", "[[]")  # A bracket is part of a name.
    return [name for name in known if fnmatchcase(name, pattern)] or [word]


def _series(context: Context, series: Entry, member: str, path: KeyPath) -> list[float]:
    """`from`, and each step of `every` after it, up to and including `to`. These default to the ends."""
    length = context.length(member)
    first = distance_along(context, series.get("from", 0.0), member, (*path, "from"))
    last = distance_along(context, series.get("to", Share(1.0)), member, (*path, "to"))
    step = series["every"].ratio * length if isinstance(series["every"], Share) else series["every"]
    if first is None or last is None or step is None:
        return []
    if step <= 0:
        context.problems.error((*path, "every"), "expected a positive length", "give the spacing")
        return []
    if first > last:
        message = f"on member {shown(member)} it lies before from"
        context.problems.error((*path, "to"), message, "give the lower distance as from")
        return []
    steps = math.floor((last - first) / step)
    # The next step is the last one if it passes `to` only by rounding.
    beyond = first + (steps + 1) * step
    slack = ROUNDED if last == length and _is_sloping(context, member) else TYPED
    steps += beyond - last <= min(slack * length, step / 10)
    context.count_places((*path, "every"), steps + 1)
    if not steps and first == 0 and last == length:
        message = f"it is longer than member {shown(member)}, so the entry acts at its start alone"
        context.warn((*path, "every"), message, "check its unit", code="long-spacing")
    found = [float(f"{first + i * step:.14g}") for i in range(steps + 1)]
    if last - found[-1] <= TYPED * length:
        found[-1] = last
    if isinstance(step, Typed):
        number, unit = split_quantity(step.text)
        return [Typed(x, f"{rounded(x * number / step, 7)} {unit}") for x in found]
    return found


def _check_contact(context: Context, place: Place, path: KeyPath) -> None:
    if place.span:
        message = "this acts along a span, which already is the length that bears"
        context.problems.error(
            path, message, "remove contact, or give an x or a node", code="conflicting-keys"
        )
        return
    longest = place.member or max(context.meeting[place.node or ""], key=context.length)
    if 0 < context.length(longest) < (place.contact or 0.0):
        remedy = f"give the length of the bearing, at most {context.amount(context.length(longest))}"
        context.problems.error(path, f"it is longer than member {shown(longest)}", remedy)
    elif place.at in (None, "centroid", "shear_centre") and not any(place.offset):
        message = "it has no effect, because this acts on the whole section and not on one wall"
        context.warn(path, message, 'name the wall, such as at = "bottom", or remove it', code="key-unused")


def _at_nodes(context: Context, entry: Entry, path: KeyPath, shared: Entry) -> list[Place]:
    """At each node, the first of the entry's members that meets it gives the section and the axes."""
    nodes = _names(context, entry["node"], (*path, "node"), context.nodes, context.used_nodes)
    context.count_places((*path, "node"), len(nodes))
    named = members(context, entry, path) if "member" in entry else []
    order = {name: index for index, name in enumerate(named)}
    found = []
    for node in nodes:
        meeting = context.meeting[node]
        member = min((name for name in meeting if name in order), key=order.__getitem__, default=None)
        if member is None and "member" in entry:
            if named and named[0] in context.ends:
                message = f"it does not meet node {shown(node)}"
                context.problems.error((*path, "member"), message, f"use {listed(meeting)}")
            continue
        at = _point(context, entry, path, [member] if member else meeting)
        found.append(Place(node, member, at=at, **shared))
    if isinstance(entry.get("member"), list) and len(named) > len(found) == len(nodes) > 0:
        message = "the entry acts once at each node, on the first of these members that meets it"
        remedy = "to act on each member, give x in place of node"
        context.warn((*path, "member"), message, remedy, code="key-unused")
    return found


def _on_members(context: Context, entry: Entry, path: KeyPath, shared: Entry) -> list[Place]:
    found = []
    for member in members(context, entry, path):
        at = _point(context, entry, path, [member])
        if "x" in entry:
            every = distances(context, entry["x"], member, path)
            found += [Place(member=member, x=x, at=at, **shared) for x in every]
        elif span := _span(context, entry.get("span", "all"), member, (*path, "span")):
            context.count_places(path, 1)
            found.append(Place(member=member, span=span, at=at, **shared))
    if isinstance(entry.get("x"), dict) and (path[0] != "supports" or entry.get("springs")):
        _warn_of_shared_ends(context, found, (*path, "x"))
    return found


def _span(context: Context, span: Any, member: str, path: KeyPath) -> Any:
    if not isinstance(span, tuple):
        return span
    start, end = (distance_along(context, x, member, (*path, i)) for i, x in enumerate(span))
    if start is None or end is None:
        return None
    if start >= end:
        context.problems.error(path, "it has no length or runs backwards", "give the lower x first")
    return start, end


def _warn_of_shared_ends(context: Context, found: list[Place], path: KeyPath) -> None:
    """A series along members that follow on lands twice on the node between them, which is easily missed."""
    ends = Counter(
        context.ends[place.member][place.x != 0]
        for place in found
        if place.member and place.x in (0, context.length(place.member))
    )
    if twice := [shown(node) for node, count in ends.items() if count > 1]:
        message = f"it acts once for each member that ends at node {first_few(twice)}, and these add up"
        remedy = "start one step in with from, or list the distances if that is meant"
        context.warn(path, message, remedy, code="repeated-place")


def _point(context: Context, entry: Entry, path: KeyPath, names: list[str]) -> Any:
    if "at" not in entry:
        return None
    sections = [member.section if (member := context.members[name]) else None for name in names]
    return section_point(context, entry["at"], sections, (*path, "at"))


def distance_along(context: Context, x: float | Share | None, member: str, path: KeyPath) -> float | None:
    """`x` as a distance from the first node of `member`. One off the member is reported, and gives None."""
    chord = context.chord(member)
    if x is None or chord is None:
        return None
    length = context.length(member)
    position = x.ratio * length if isinstance(x, Share) else x
    if abs(position) <= ROUND_OFF * length:
        return 0.0
    if _is_end(position, length, _is_sloping(context, member)):
        position = length
    if not 0 <= position <= length:
        context.problems.error(
            path,
            f"this point is off member {shown(member)}",
            f"give a distance from its first node, from 0 to its length of {context.amount(length)}",
            code="off-member",
        )
        return None
    typed = x.ratio if isinstance(x, Share) else x
    return Typed(position, typed.text) if isinstance(typed, Typed) else position


def _is_sloping(context: Context, member: str) -> bool:
    """Whether a member runs along no global axis, so that its length is no round number."""
    return max(map(abs, context.chord(member) or (0.0,))) < context.length(member)


def _is_end(x: float, length: float, sloping: bool) -> bool:
    """Whether `x` is the length as one would type it. A point just short of the end is not moved."""
    if abs(x - length) <= ROUND_OFF * length or 0 < x - length <= TYPED * length:
        return True
    if not sloping or abs(x - length) > ROUNDED * length:
        return False
    return x > length or any(x == float(f"{length:.{digits}g}") for digits in range(3, 13))


def _axes(context: Context, axes: str | Entry | None, path: KeyPath) -> Any:
    if not isinstance(axes, dict):
        return axes or "global"
    x, y = axes["x"], axes["y"]
    if x is None or y is None:
        return "global"
    if not np.linalg.norm(np.cross(x, y)) > 1e-6 * math.hypot(*x) * math.hypot(*y):
        context.problems.error(
            path, "x and y do not span a plane", "give two different directions", value=axes
        )
        return "global"
    return x, y


def member_direction(context: Context, place: Place) -> Vector | None:
    """A vector along the place's member, in the axes of the place."""
    chord = context.chord(place.member)
    if chord is None or place.axes == "global":
        return chord
    if place.axes == "local":
        return (1.0, 0.0, 0.0)
    x, y = np.array(place.axes)
    z = np.cross(x, y)
    a, b, c = (float(axis @ chord / np.linalg.norm(axis)) for axis in (x, np.cross(z, x), z))
    return (a, b, c)
