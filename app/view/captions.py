"""The short texts beside supports, loads and masses."""

from __future__ import annotations

from collections.abc import Iterable

from warpbeam.fem.model import FREEDOMS, LineLoad, Mass, Place, PointLoad, Support, Units
from warpbeam.files import units as kinds
from warpbeam.files.units import Dimension, format_quantity


def quantity(value: float, dimension: Dimension, units: Units) -> str:
    """As `format_quantity`, without the trailing zeros that an input did not have."""
    number, _, unit = format_quantity(value, dimension, units).partition(" ")
    if "." in number and "e" not in number:
        number = number.rstrip("0").rstrip(".")
    return f"{number.replace('-', '−', number.startswith('-'))} {unit}".rstrip()


def support(item: Support, units: Units) -> str:
    parts = [", ".join(item.fix)] if item.fix else []
    per_length = item.place.span is not None
    for freedom, stiffness in item.springs.items():
        index = FREEDOMS.index(freedom)
        if index < 3:
            text = quantity(stiffness, kinds.LINE_FORCE, units) if not per_length else ""
        else:
            text = "" if per_length or index == 6 else f"{quantity(stiffness, kinds.MOMENT, units)}/rad"
        parts.append(f"{freedom} spring {text}".rstrip())
    parts += [f"shear panel {quantity(S, kinds.FORCE, units)}" for S in item.shear.values()]
    return _placed(parts, item.place, units) + (", buckling only" if item.buckling_only else "")


def load(item: PointLoad | LineLoad, units: Units) -> str:
    if isinstance(item, PointLoad):
        values = (*item.force, *item.moment, item.bimoment)
        names = ("Fx", "Fy", "Fz", "Mx", "My", "Mz", "B")
        dimensions = [kinds.FORCE] * 3 + [kinds.MOMENT] * 3 + [kinds.BIMOMENT]
        parts = [
            f"{name} = {quantity(value, dimension, units)}"
            for name, value, dimension in zip(names, values, dimensions, strict=True)
            if value
        ]
    else:
        pairs = (*zip(*item.force, strict=True), item.torque)
        parts = [
            f"{name} = {' to '.join(dict.fromkeys(_intensity(name, value, units) for value in pair))}"
            for name, pair in zip(("qx", "qy", "qz", "mx"), pairs, strict=True)
            if any(pair)
        ]
    return _placed(parts, item.place, units)


def _intensity(name: str, value: float, units: Units) -> str:
    if name != "mx":
        return quantity(value, kinds.LINE_FORCE, units)
    number, unit = quantity(value, kinds.FORCE, units).split(" ")
    return f"{number} {unit}m/m" if unit.endswith("N") else f"{number} {unit}-{units.length}/{units.length}"


def mass(item: Mass, units: Units) -> str:
    amount = "line mass" if item.place.span is not None else quantity(item.mass, kinds.MASS, units)
    return _placed([amount], item.place, units)


def _placed(parts: Iterable[str], place: Place, units: Units) -> str:
    text = ", ".join(parts)
    if isinstance(place.at, str):
        text += f" at {place.at.replace('_', ' ')}"
    elif place.at is not None:
        text += f" at {_pair(place.at)} {units.length}"
    if any(place.offset):
        text += f", offset {_pair(place.offset)} {units.length}"
    if place.axes != "global":
        text += ", member axes" if place.axes == "local" else ", skew axes"
    return text


def _pair(point: tuple[float, float]) -> str:
    return f"[{point[0]:.4g}, {point[1]:.4g}]".replace("[-", "[−").replace(" -", " −")
