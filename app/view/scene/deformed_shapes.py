"""Modes and deflections as shapes to draw, with their scales and colours."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from warpbeam.fem.results import StaticResult
from warpbeam.fem.units import DISPLACEMENT, display_unit, format_quantity
from warpbeam.sections.common.arrays import Array
from warpbeam.view.scene.motion import Colouring, DeformedShape, Motion, automatic_scale, motion
from warpbeam.view.scene.surface import MemberStations, Surface, lengths
from warpbeam.view.scene.surface_stresses import stress_colourings

# A field below this share of the displacement is round-off, which must not fill the colour bar.
NOISE = 1e-7


def member_mode(number: int, label: str, movement: Motion, surface: Surface) -> DeformedShape:
    """A mode in which the sections keep their shape. `number` counts from 1."""
    scale = automatic_scale(surface, movement)
    return DeformedShape(f"mode_{number}", label, movement, scale, _relative(surface, movement))


def wall_mode(number: int, label: str, displacements: Array, scale: float) -> DeformedShape:
    """A mode in which the walls deform, from the displacements (n, 3) of the points of a `wall_surface`."""
    size = np.linalg.norm(displacements, axis=1)
    colourings = {"displacement": Colouring("Displacement (relative)", size, 1 / size.max(), signed=False)}
    movement = Motion(displacements, np.zeros_like(displacements), np.zeros(len(displacements)))
    return DeformedShape(f"mode_{number}", label, movement, scale, colourings)


def facing(shape: DeformedShape, surface: Surface, toward: Array) -> DeformedShape:
    """The mode or its opposite: the one that comes toward the viewer and tips its top that way."""
    nearer = shape.scale * shape.motion.displacements(surface) @ toward
    tipped = (
        shape.scale
        * shape.motion.twist(surface)
        * (np.cross(surface.axes, [0, 0, 1]) @ toward)[surface.station]
    )
    size = shape.scale * shape.colourings["displacement"].values.max()
    if nearer**2 @ nearer + (4 * size) ** 3 * (tipped**2 @ tipped) >= 0:
        return shape
    opposite = Motion(-shape.motion.translation, -shape.motion.rotation, -shape.motion.warp)
    colourings = {
        name: replace(own, values=-own.values) if own.signed else own
        for name, own in shape.colourings.items()
    }
    return replace(shape, motion=opposite, colourings=colourings)


def _kinematics(surface: Surface, movement: Motion) -> tuple[Array, Array, Array]:
    """The size of the displacement, the twist and the warping at each point."""
    size = lengths(movement.displacements(surface))
    twist, warping = movement.twist(surface), movement.warping(surface)
    floor, arm = NOISE * size.max(), surface.longest_arm
    return size, twist * (np.abs(twist).max() * arm > floor), warping * (np.abs(warping).max() > floor)


def _relative(surface: Surface, movement: Motion) -> dict[str, Colouring]:
    """A mode has no size, so each colour bar runs to 1."""
    fields = zip(("displacement", "twist", "warping"), _kinematics(surface, movement), strict=True)
    return {
        name: Colouring(
            f"{name.capitalize()} (relative)", values, 1 / (np.abs(values).max() or 1), name != "displacement"
        )
        for name, values in fields
    }


def deflections(
    result: StaticResult, members: list[MemberStations], surface: Surface
) -> tuple[DeformedShape, ...]:
    """The deflection. With an imperfection: their sum and then each of them, all at one scale."""
    units, stresses = result.structure.units, stress_colourings(result, members)
    case = f" ({result.case})" if result.case else ""
    order = f"{'Second' if result.second_order else 'First'}-order"
    moved = motion(members, result.displacements)
    parts = {"displacement": (f"{order} deflection{case}", moved)}
    if result.initial is not None:
        initial = motion(members, result.initial)
        parts = {
            "total": (f"Total shape, second order{case}", initial + moved),
            "displacement": (f"Deflection from the imperfect shape{case}", moved),
            "initial": ("Imperfection alone", initial),
        }
    moving = [movement for _, movement in parts.values() if movement.displacements(surface).any()]
    scale = rounded_scale(min((automatic_scale(surface, movement) for movement in moving), default=1.0))
    made, (unit, factor) = [], display_unit(DISPLACEMENT, units)
    for name, (title, movement) in parts.items():
        size, twist, warping = _kinematics(surface, movement)
        colourings = {
            **({} if name == "initial" else stresses),
            "displacement": Colouring(f"Displacement ({unit})", size, factor, signed=False),
            "twist": Colouring("Twist (rad)", twist),
            "warping": Colouring(f"Warping ({unit})", warping, factor),
        }
        label = f"{title}: largest displacement {format_quantity(float(size.max()), DISPLACEMENT, units)}"
        label += " with the imperfection" * (name == "total")
        made.append(DeformedShape(name, label, movement, scale, colourings))
    return tuple(made)


def rounded_scale(scale: float) -> float:
    """The magnification that a reader can work with: 1, 2 or 5 times a power of ten, and never below 1."""
    decade = 10.0 ** math.floor(math.log10(max(scale, 1)))
    return decade * max(step for step in (1, 2, 5) if step * decade <= max(scale, 1) * (1 + 1e-9))
