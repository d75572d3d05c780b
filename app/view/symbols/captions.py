"""The short texts beside supports, loads and masses."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from warpbeam.fem.model import (
    DOF_NAMES,
    LOAD_COMPONENTS,
    Labelled,
    LineLoad,
    Mass,
    Place,
    PointLoad,
    Settlement,
    Support,
    Temperature,
    Train,
    Units,
)
from warpbeam.fem.units import (
    DISPLACEMENT,
    FORCE,
    LINE_FORCE,
    LINE_TORQUE,
    MASS,
    RESULTANTS,
    SECTION_LENGTH,
    Measure,
    Typed,
    as_typed,
    stiffness_measure,
)


def quantity(value: float, measure: Measure, units: Units) -> str:
    """An input as it was typed, with a true minus sign."""
    return re.sub("^-", "−", as_typed(value, measure, units))


def support(item: Support, units: Units) -> str:
    parts, along = [", ".join(item.fix)] if item.fix else [], _is_spread(item.place)
    parts += [
        f"{dof} spring {quantity(k, stiffness_measure(dof, along), units)}" for dof, k in item.springs.items()
    ]
    parts += [f"shear panel {quantity(S, FORCE, units)}" for S in item.shear.values()]
    return _placed(parts, item, units) + (", buckling only" if item.buckling_only else "")


def point_load(item: PointLoad, units: Units) -> str:
    values = (*item.force, *item.moment, item.bimoment)
    parts = [
        f"{name} = {quantity(value, dimension, units)}"
        for name, value, dimension in zip(LOAD_COMPONENTS, values, RESULTANTS, strict=True)
        if value
    ]
    return _placed(parts, item, units)


def line_load(item: LineLoad, units: Units) -> str:
    ends = [
        [*(quantity(q, LINE_FORCE, units) for q in force), quantity(mx, LINE_TORQUE, units)]
        for force, mx in zip(item.force, item.torque, strict=True)
    ]
    given = map(any, (*zip(*item.force, strict=True), item.torque))
    parts = [
        f"{name} = {first}" + (f" to {last}" if last != first else "")
        for name, first, last, acts in zip(("qx", "qy", "qz", "mx"), ends[0], ends[1], given, strict=True)
        if acts
    ]
    return _placed([*parts, "projected"] if item.projected else parts, item, units)


def wheel_forces(item: Train, units: Units) -> list[str]:
    """Each component that acts, with one value or with that of each wheel."""
    return [
        f"{name} = " + " / ".join(quantity(F, FORCE, units) for F in (own if len(set(own)) > 1 else own[:1]))
        for name, *own in zip(("Fx", "Fy", "Fz"), *item.forces, strict=True)
        if any(own)
    ]


def train(item: Train, units: Units) -> str:
    wheels = f"{len(item.wheels)} wheel{'s' * (len(item.wheels) > 1)}"
    return _placed([wheels, *wheel_forces(item, units)], item, units)


def temperature(item: Temperature, units: Units) -> str:
    rise = item.rise.text if isinstance(item.rise, Typed) else f"{item.rise:+.4g} K"
    return _named(f"temperature {rise}".replace(" -", " −"), item)


def movement(item: Settlement, units: Units) -> str:
    sizes = [quantity(shift, DISPLACEMENT, units) if shift else "" for shift in item.translation]
    sizes += [f"{math.degrees(turn):.4g}°" if turn else "" for turn in item.rotation]
    parts = [f"{dof} = {size}" for dof, size in zip(DOF_NAMES, sizes, strict=False) if size]
    return f"settlement {', '.join(parts) or 'zero'}".replace(" -", " −")


def settlement(item: Settlement, units: Units) -> str:
    return _placed([movement(item, units)], item, units)


def mass(item: Mass, units: Units) -> str:
    return _placed(
        [quantity(item.mass, MASS.per_length() if _is_spread(item.place) else MASS, units)], item, units
    )


def _is_spread(place: Place) -> bool:
    return place.node is None and place.x is None


def _named(text: str, item: Labelled) -> str:
    return f"{item.name}: {text}" if item.name else text


def _placed(
    parts: Iterable[str], item: Support | PointLoad | LineLoad | Train | Settlement | Mass, units: Units
) -> str:
    text, place = ", ".join(parts), item.place
    if isinstance(place.at, str):
        text += f" at {place.at.replace('_', ' ')}"
    elif place.at is not None:
        text += f" at {_pair(place.at, units)}"
    if any(place.offset):
        text += f", offset {_pair(place.offset, units)}"
    if place.axes != "global":
        text += ", member axes" if place.axes == "local" else ", skew axes"
    return _named(text, item)


def _pair(point: tuple[float, float], units: Units) -> str:
    return f"[{', '.join(quantity(one, SECTION_LENGTH, units) if one else '0' for one in point)}]"
