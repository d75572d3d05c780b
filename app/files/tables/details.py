"""Stiffeners, copes and openings, from their entries."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise

from warpbeam.fem.model import Cope, Detail, Opening, Stiffener
from warpbeam.files.kinds import Entry
from warpbeam.files.tables.context import Context
from warpbeam.files.tables.labels import labelled
from warpbeam.files.tables.places import ROUND_OFF, distances, members
from warpbeam.sections.common.wording import KeyPath, shown


def stiffeners(context: Context) -> tuple[Stiffener, ...]:
    """The stiffeners and end plates, one for each x of each entry."""
    found = []
    for entry, path in context.numbered("stiffeners"):
        for member, x in _positions(context, entry, path):
            if entry["t"] >= context.length(member):
                message = f"the plate is thicker than member {shown(member)} is long"
                context.problems.error((*path, "t"), message, "check its unit")
                continue
            sides = entry.get("sides", "both")
            found.append(Stiffener(x, entry["t"], sides, entry.get("b"), member=member, key=path))
    for side in ("left", "right"):
        on_side = sorted((one for one in found if one.sides in (side, "both")), key=lambda s: (s.member, s.x))
        for first, second in pairwise(on_side):
            if first.member == second.member and second.x - first.x < (first.t + second.t) / 2:
                _report_overlap(context, first, second, "move or remove one of the two plates")
    return labelled(context, found)


def copes(context: Context) -> tuple[Cope, ...]:
    """The notches at the ends of members."""
    by_member: dict[str, list[Cope]] = {}
    for entry, path in context.numbered("copes"):
        for member in _members_with_walls(context, entry, path):
            values = (entry[key] for key in ("end", "flange", "length", "depth"))
            cope = Cope(*values, member=member, key=path)
            if _cope_fits(context, cope):
                by_member.setdefault(member, []).append(cope)
    for member, cut in by_member.items():
        # A member has room for four, so the first five hold a clash if there are more.
        for first, second in combinations(cut[:5], 2):
            if first.end != second.end and first.length + second.length < context.length(member):
                continue
            if first.flange == second.flange:
                _report_overlap(context, first, second, "shorten or remove one, or check its end and flange")
            elif first.depth + second.depth >= _section_depth(context, second):
                message = (
                    f"together with {labelled(context, [first])[0].label} it cuts through the whole section"
                )
                context.problems.error((*second.key, "depth"), message, "make one of the two shallower")
    return labelled(context, (cope for cut in by_member.values() for cope in cut))


def openings(context: Context) -> tuple[Opening, ...]:
    """The holes in webs, one for each x of each entry. The solver checks that they fit the web."""
    found = []
    for entry, path in context.numbered("openings"):
        sized = _has_one_size(context, entry, path)
        for member, x in _positions(context, entry, path):
            if not sized:
                continue
            length, height = (entry.get("d") or entry[key] for key in ("length", "height"))
            if length / 2 >= min(x, context.length(member) - x):
                context.problems.error(
                    (*path, "x"),
                    f"an opening {context.amount(length)} long at {context.amount(x)} reaches an end of "
                    f"member {shown(member)}, which is {context.amount(context.length(member))} long",
                    "x is its centre, so move it inwards or shorten it",
                )
                continue
            found.append(Opening(x, length, height, "d" in entry, entry.get("z"), member=member, key=path))
    for first, second in pairwise(sorted(found, key=lambda one: (one.member, one.z or 0.0, one.x))):
        in_one_row = (first.member, first.z) == (second.member, second.z)
        if in_one_row and second.x - first.x <= (1 + ROUND_OFF) * (first.length + second.length) / 2:
            _report_overlap(context, first, second, "leave some web between them, or give one larger opening")
    return labelled(context, found)


def _members_with_walls(context: Context, entry: Entry, path: KeyPath) -> Iterator[str]:
    """The members of a readable entry, but for those whose section has no walls, which are reported."""
    for name in members(context, entry, path):
        if (member := context.members[name]) is None or not context.length(name):
            continue
        if member.section.walls is None:
            context.problems.error(
                path,
                f"section {shown(member.section.name)} of member {shown(name)} has no walls to add to or cut",
                "give the section by shape, catalog or points, or remove this entry",
                code="no-walls",
            )
        elif None not in entry.values():
            yield name


def _positions(context: Context, entry: Entry, path: KeyPath) -> Iterator[tuple[str, float]]:
    """The member and the x of each place of an entry."""
    for member in list(_members_with_walls(context, entry, path)):
        for x in distances(context, entry["x"], member, path):
            yield member, x


def _has_one_size(context: Context, entry: Entry, path: KeyPath) -> bool:
    """Whether an opening is either round or rectangular. Reports it if it is both or neither."""
    sides = tuple(key for key in ("length", "height") if key in entry)
    if "d" in entry:
        context.refuse(
            entry, path, sides, "d already makes the opening round", "give d, or length and height"
        )
        return not sides
    if len(sides) < 2:
        missing = "height" if "length" in entry else "length" if sides else "its size"
        context.problems.error(path, f"{missing} is missing", "give length and height, or d for a round one")
    return len(sides) == 2


def _section_depth(context: Context, cope: Cope) -> float:
    """From the top face to the bottom face, at the end of the member that is coped."""
    member = context.members[cope.member]
    assert member is not None
    section = (cope.end == "end" and member.section_end) or member.section
    if section.walls is None:  # The solver refuses such a taper.
        section = member.section
    return section.point("top")[1] - section.point("bottom")[1]


def _cope_fits(context: Context, cope: Cope) -> bool:
    """Whether a cope is shorter than its member and shallower than its section. Reports it if not."""
    length, depth = context.length(cope.member), _section_depth(context, cope)
    if cope.length >= length:
        message = f"the cope takes the whole length of member {shown(cope.member)}"
        context.problems.error((*cope.key, "length"), message, f"give less than {context.amount(length)}")
    too_deep = cope.depth >= (1 - ROUND_OFF) * depth
    if too_deep:
        remedy = f"give less than its depth of {context.amount(depth)}, measured from the flange's outer face"
        context.problems.error((*cope.key, "depth"), "the cope cuts through the whole section", remedy)
    return cope.length < length and not too_deep


def _report_overlap(context: Context, first: Detail, second: Detail, remedy: str) -> None:
    earlier, later = labelled(context, sorted((first, second), key=lambda one: one.key))
    context.problems.error(
        later.key, f"{later.label} overlaps {earlier.label}", remedy, code="details-overlap"
    )
