"""Load cases and combinations."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from warpbeam.fem.model import Gravity, LineLoad, Load, PointLoad, Structure, Train
from warpbeam.sections.common.errors import InputError


def cases(structure: Structure) -> list[str]:
    """The names of the load cases, in the order of their first loads."""
    return list(dict.fromkeys(load.case for load in structure.loads if load.case is not None))


def situations(structure: Structure) -> list[str]:
    """What is analysed when no case is picked: every combination, or without any, every case."""
    return list(structure.combinations) or cases(structure)


def select(structure: Structure, case: str | None) -> tuple[Structure, str | None]:
    """The structure under one case or combination, and its name. A load of no case acts in all."""
    if case is None:
        names = situations(structure)
        if len(names) > 1:
            raise InputError(
                "the model has several load cases",
                f"pick one of {', '.join(names)} with --case",
                code="case-needed",
            )
        if not names:
            return structure, None
        case = names[0]
    known = [*structure.combinations, *cases(structure)]
    if case not in known:
        remedy = f"use one of {', '.join(known)}" if known else "the model names none, so leave it out"
        raise InputError(f"there is no load case or combination {case!r}", remedy, code="unknown-case")
    factors: Mapping[str, float] = structure.combinations.get(case, {case: 1.0})
    acting = ((load, 1.0 if load.case is None else factors.get(load.case)) for load in structure.loads)
    # A factor of 1 is not applied, so that the values stay as they were typed.
    loads = tuple(replace(load if k == 1 else load.scaled(k), case=None) for load, k in acting if k)
    kept = {case: factors} if case in structure.combinations else {}  # Kept for reports only.
    return replace(structure, loads=loads, combinations=kept), case


def can_reverse(structure: Structure) -> bool:
    """Whether the scaled loads could all act the other way: not if one is a weight, or acts downward."""
    return not any(_is_weight(load, structure) for load in structure.loads if not load.constant)


def _is_weight(load: Load, structure: Structure) -> bool:
    """Whether a load is self-weight, a train, or a force against the upward one of its axes."""
    if not isinstance(load, PointLoad | LineLoad):
        return isinstance(load, Gravity | Train)
    up = 1 if structure.plane == "XY" and load.place.axes == "global" else 2
    return any(force[up] < 0 for force in ([load.force] if isinstance(load, PointLoad) else load.force))
