"""Supports and added masses, from their entries.

To add a way of holding the structure, give it a key in `keys.SUPPORT`, a field of that name in `Support`, and
a function in `RESTRAINTS`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from warpbeam.fem.model import DOF_NAMES, PRESETS, ZERO, Mass, Place, Support
from warpbeam.files.kinds import Entry
from warpbeam.files.tables.context import Context
from warpbeam.files.tables.labels import labelled
from warpbeam.files.tables.places import member_direction, places
from warpbeam.sections.common.wording import KeyPath


def _fix(context: Context, entry: Entry, path: KeyPath) -> tuple[str, ...]:
    fix = entry.get("fix") or ()
    return (fix,) if isinstance(fix, str) else tuple(dict.fromkeys(fix))


def _springs(context: Context, entry: Entry, path: KeyPath) -> Mapping[str, float]:
    return entry.get("springs") or {}


def _shear_panel(context: Context, entry: Entry, path: KeyPath) -> Mapping[str, float]:
    shear = entry.get("shear") or {}
    if shear and "span" not in entry:
        message, remedy = "a shear panel acts along a member", 'give a span, such as "all", and no x or node'
        context.problems.error((*path, "shear"), message, remedy, code="conflicting-keys", value=shear)
    return shear


RESTRAINTS: dict[str, Callable[[Context, Entry, KeyPath], Any]] = {
    "fix": _fix,
    "springs": _springs,
    "shear": _shear_panel,
}
"""By its key, the function that reads each way of holding the structure. An empty value holds nothing."""


def supports(context: Context) -> tuple[Support, ...]:
    """The supports, one for each place of each entry."""
    return labelled(context, _supports(context))


def _supports(context: Context) -> Iterator[Support]:
    for entry, path in context.numbered("supports"):
        errors_before = len(context.problems.found)
        restraints = {key: read(context, entry, path) for key, read in RESTRAINTS.items()}
        if len(context.problems.found) > errors_before:
            continue
        if not any(restraints.values()) and None not in entry.values():
            message, remedy = "it holds nothing", 'give fix, springs or shear, such as fix = "fork"'
            if entry.keys() & RESTRAINTS.keys():
                context.warn(path, message, remedy, code="key-unused")
            else:
                context.problems.error(path, message, remedy, code="missing-key")
        buckling_only = bool(entry.get("buckling_only"))
        for place in places(context, entry, path):
            support = Support(place, **restraints, buckling_only=buckling_only, key=path)
            _warn_of_idle_springs(context, support)
            yield support


def _held(context: Context, fix: tuple[str, ...], place: Place) -> set[str]:
    """The degrees of freedom, in the axes of the place, that are certainly held."""
    held = {dof for word in fix if word != "fork" for dof in PRESETS.get(word, (word,))}
    if "fork" in fix and (along := member_direction(context, place)) and along.count(0) == 2:
        axis = next(i for i in range(3) if along[i])
        held |= {*DOF_NAMES[:3], DOF_NAMES[3 + axis]} - {DOF_NAMES[axis]}
    return held


def _warn_of_idle_springs(context: Context, support: Support) -> None:
    message = "fix already holds this degree of freedom rigidly, so the stiffness has no effect"
    held = _held(context, support.fix, support.place)
    for key, stiffnesses in (("springs", support.springs), ("shear", support.shear)):
        for dof, stiffness in stiffnesses.items():
            if stiffness and dof in held:
                context.warn((*support.key, key, dof), message, "keep one of the two", code="idle-spring")


def local_supports(context: Context, local: Entry) -> tuple[Support, ...]:
    """Those of [local], which run along the section."""
    return labelled(context, _local_supports(context, local))


def _local_supports(context: Context, local: Entry) -> Iterator[Support]:
    for index, entry in enumerate(local.get("supports") or ()):
        if entry is None or None in entry.values() or "at" not in entry:
            continue
        path = ("local", "supports", index)
        fix, springs, shear = _fix(context, entry, path), entry.get("springs") or {}, entry.get("shear") or {}
        if not (fix or springs or shear):
            remedy = 'give fix, springs or shear, such as springs = { rx = "1 kNm/rad/m" }'
            context.problems.error(path, "it holds nothing", remedy, code="missing-key")
        place = Place(span="all", at=entry["at"], offset=entry.get("offset") or (0.0, 0.0))
        yield Support(place, fix, springs, shear, key=path)


def masses(context: Context) -> tuple[Mass, ...]:
    """The added masses, one for each place of each entry."""
    found = (
        Mass(place, entry["mass"], entry.get("inertia") or ZERO, key=path)
        for entry, path in context.numbered("masses")
        for place in places(context, entry, path)
    )
    return labelled(context, found)
