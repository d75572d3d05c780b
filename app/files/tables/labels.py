"""What people call each support, load, mass and detail: its name, or else its kind, place and point."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from warpbeam.fem.model import (
    Cope,
    Gravity,
    Labelled,
    LineLoad,
    Load,
    Mass,
    Opening,
    Place,
    PointLoad,
    Settlement,
    Stiffener,
    Support,
    Temperature,
    Train,
)
from warpbeam.fem.units import LENGTH, SECTION_LENGTH, as_typed
from warpbeam.files.tables.context import Context
from warpbeam.sections.common.wording import first_few

Item = TypeVar("Item", bound=Labelled)

_NOUNS = {
    Gravity: "self-weight",
    Temperature: "temperature",
    Settlement: "settlement",
    Train: "train",
    Mass: "mass",
    Stiffener: "stiffener",
    Opening: "opening",
}
_PRESET_NOUNS = {"clamped": "clamped support", "pin": "pin", "fork": "fork"}


def labelled(context: Context, items: Iterable[Item]) -> tuple[Item, ...]:
    """The items with their names and labels. A name that several share is followed by the place."""
    named = [(item, _name(context, item)) for item in items]
    uses = Counter(name for _, name in named)
    labels = [
        name if name and uses[name] == 1 else f"{name or 'the ' + _noun(item)}{_where(context, item)}"
        for item, name in named
    ]
    return tuple(
        replace(item, name=name, label=label)
        for (item, name), label in zip(named, _numbered(labels), strict=True)
    )


def _name(context: Context, item: Labelled) -> str:
    entry: Any = context.tables
    for step in item.key:
        entry = entry[step]
    return " ".join((entry.get("name") or "").split())


def _numbered(labels: list[str]) -> list[str]:
    """The labels, with those that are alike numbered in their order."""
    uses, seen, result = Counter(labels), Counter[str](), []
    for label in labels:
        seen[label] += 1
        result.append(f"{label} no. {seen[label]}" if uses[label] > 1 else label)
    return result


def _noun(item: Labelled) -> str:
    if isinstance(item, Support):
        if item.fix:
            presets = (noun for word, noun in _PRESET_NOUNS.items() if word in item.fix)
            return next(presets, f"{item.fix[0]} support" if len(item.fix) == 1 else "support")
        return "shear panel" if item.shear else "spring"
    if isinstance(item, PointLoad):
        if any(item.force):
            return "point load"
        return "bimoment" if item.bimoment and not any(item.moment) else "moment"
    if isinstance(item, LineLoad):
        return "line torque" if any(item.torque) and not any(map(any, item.force)) else "line load"
    if isinstance(item, Cope):
        return f"{item.flange} cope"
    return _NOUNS.get(type(item), "load")


def _where(context: Context, item: Labelled) -> str:
    """Such as " at x = 3 m of rafter (top flange, case snow)"."""
    if isinstance(item, Stiffener | Opening):
        return _position(context, Place(member=item.member, x=item.x))
    if isinstance(item, Cope):
        return f" at the {item.end}{_of(context, item.member)}"
    place: Place = getattr(item, "place", Place())
    if isinstance(item, Gravity):
        position = _of(context, item.member)
    elif isinstance(item, Train):
        position = f" on {first_few(item.path, 3)}" * (len(item.path) < len(context.members))
    else:
        position = _position(context, place)
    remarks = [_point(context, place), f"case {item.case}" if isinstance(item, Load) and item.case else ""]
    return position + f" ({', '.join(filter(None, remarks))})" * any(remarks)


def _of(context: Context, member: str | None) -> str:
    """Nothing in a model of one member."""
    return f" of {member}" if member and len(context.members) > 1 else ""


def _position(context: Context, place: Place) -> str:
    def distance(x: float) -> str:
        return as_typed(x, LENGTH, context.units) if x else "0"

    if place.node is not None:
        return f" at node {place.node}"
    if place.x is not None:
        return f" at x = {distance(place.x)}{_of(context, place.member)}"
    if isinstance(place.span, tuple):
        return f" from x = {' to '.join(map(distance, place.span))}{_of(context, place.member)}"
    return _of(context, place.member).replace("of", "along", 1)


def _point(context: Context, place: Place) -> str:
    def pair(point: tuple[float, float]) -> str:
        return f"[{', '.join(as_typed(one, SECTION_LENGTH, context.units) if one else '0' for one in point)}]"

    at = place.at.replace("_", " ") if isinstance(place.at, str) else pair(place.at) if place.at else ""
    return f"{at} offset by {pair(place.offset)}".strip() if any(place.offset) else at
