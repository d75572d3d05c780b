"""The shapes of each kind of result, with their captions and colours."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from warpbeam.fem.model import FORCES, Units
from warpbeam.fem.results import (
    BucklingMode,
    BucklingResult,
    Mode,
    Result,
    StaticResult,
    VibrationMode,
    VibrationResult,
)
from warpbeam.fem.strips.result import LocalResult
from warpbeam.files.numerals import significant
from warpbeam.files.units import LENGTH, STRESS, display_unit, format_quantity
from warpbeam.sections import stress
from warpbeam.sections.errors import InputError
from warpbeam.sections.section import Array, Indices, Section
from warpbeam.view.motion import Colouring, Motion, Shape, automatic_scale, motion
from warpbeam.view.profile import Profile
from warpbeam.view.surface import Run, Surface

# A field below this share of the displacement is round-off, which must not fill the colour bar.
NOISE = 1e-7


def of_beams(result: Result, members: list[Run], surface: Surface) -> tuple[Shape, ...]:
    case = f" ({result.case})" if result.case else ""
    if isinstance(result, StaticResult):
        return (_deflection(result, members, surface, case),)
    modes = result.modes if isinstance(result, BucklingResult | VibrationResult) else ()
    made = []
    for number, mode in enumerate(modes, 1):
        movement = motion(members, mode.shape)
        label = f"Mode {number}{case}: {mode.kind}, {_value(mode)}"
        scale = automatic_scale(surface, movement)
        made.append(Shape(f"mode_{number}", label, movement, scale, _relative(surface, movement)))
    return tuple(made)


def facing(shape: Shape, surface: Surface, toward: Array) -> Shape:
    """The mode or its opposite, whichever comes toward the viewer where it is largest."""
    nearer = shape.motion.displacements(surface) @ toward
    if (nearer**3).sum() >= 0:
        return shape
    opposite = Motion(-shape.motion.translation, -shape.motion.rotation, -shape.motion.warp)
    return replace(shape, motion=opposite, colourings=_relative(surface, opposite))


def _value(mode: Mode) -> str:
    if isinstance(mode, BucklingMode):
        return f"load factor {significant(mode.factor)}"
    assert isinstance(mode, VibrationMode)
    return f"{significant(mode.frequency)} Hz"


def _kinematics(surface: Surface, movement: Motion) -> tuple[Array, Array, Array]:
    """The size of the displacement, the twist and the warping at each point."""
    size = np.linalg.norm(movement.displacements(surface), axis=1)
    twist, warping = movement.twist(surface), movement.warping(surface)
    floor, arm = NOISE * size.max(), np.linalg.norm(surface.arms, axis=1).max()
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


def _deflection(result: StaticResult, members: list[Run], surface: Surface, case: str) -> Shape:
    units = result.structure.units
    movement = motion(members, result.displacements)
    size, twist, warping = _kinematics(surface, movement)
    colourings = {
        **_stresses(result, members, units),
        "displacement": Colouring(f"Displacement ({units.length})", size, signed=False),
        "twist": Colouring("Twist (rad)", twist),
        "warping": Colouring(f"Warping ({units.length})", warping),
    }
    label = f"{'Second' if result.second_order else 'First'}-order deflection{case}: "
    label += f"largest displacement {format_quantity(float(size.max()), LENGTH, units)}"
    return Shape("displacement", label, movement, _round(automatic_scale(surface, movement)), colourings)


def _round(scale: float) -> float:
    """The magnification that a reader can work with: 1, 2 or 5 times a power of ten, and never below 1."""
    decade = 10.0 ** math.floor(math.log10(max(scale, 1)))
    return decade * max(step for step in (1, 2, 5) if step * decade <= max(scale, 1) * (1 + 1e-9))


def _stresses(result: StaticResult, members: list[Run], units: Units) -> dict[str, Colouring]:
    known = [_stress(run, run.sample(result.forces)) for run in members]
    normal, shear = (np.concatenate(column) for column in zip(*known, strict=True))
    if np.isnan(normal).all():
        return {}
    von_mises = np.hypot(normal, 3**0.5 * shear)
    unit, factor = display_unit(STRESS, units, float(np.nanmax(von_mises)))
    return {
        "von_mises": Colouring(f"von Mises stress ({unit})", von_mises, factor, signed=False),
        "normal": Colouring(f"Normal stress ({unit}), tension positive", normal, factor),
        "shear": Colouring(f"Shear stress ({unit})", shear, factor, signed=False),
    }


def _stress(run: Run, forces: Array) -> tuple[Array, Array]:
    """The normal and the shear stress at the member's points, from its internal forces (k, 9)."""
    if run.sections[0].walls is None:
        return (np.full(len(run.x) * len(run.profiles[0].points), np.nan),) * 2
    forces = forces[:, [(*FORCES, "Tsv", "Tw").index(name) for name in stress.FORCES]]
    normal, shear = [], []
    for (section, shape), rows in groupby(range(len(run.x)), lambda k: (run.sections[k], run.profiles[k])):
        own = forces[list(rows)]
        y, z = shape.points.T
        normal.append(stress.normal_stress(section, own, y, z, shape.omega).ravel())
        shear.append(np.abs(own @ _unit_shear(section, shape)).ravel())
    return np.concatenate(normal), np.concatenate(shear)


@lru_cache(maxsize=64)
def _unit_shear(section: Section, shape: Profile) -> NDArray[np.complex128]:
    """(8, p): at the nearest place of the point's own wall that has a value."""
    unit = stress.unit_stresses(section)
    gap = shape.points[:, :1] + 1j * shape.points[:, 1:] - unit.places
    foreign = (unit.wall != shape.wall[:, None]) & (unit.wall >= 0).any()
    return unit.shear[:, np.where(foreign, np.inf, np.abs(gap)).argmin(axis=1)]


def of_strips(result: LocalResult, index: int) -> tuple[Surface, Shape]:
    """The mid-surface of a local mode. Its sections deform, so every point is a station of its own."""
    from warpbeam.view import signature  # It loads matplotlib, which beams do not need here.

    if not result.modes:
        raise InputError(
            "the signature curve has no local or distortional mode, so there is no shape to draw"
        )
    mode = result.modes[index]
    points, quads, displacements = signature.surface(result, index)
    count = len(points)
    faces = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    axes = np.tile([1.0, 0.0, 0.0], (count, 1))
    surface = Surface(
        points,
        faces,
        _folds(points, quads),
        np.arange(count),
        np.zeros(count),
        points,
        axes,
        np.zeros(count, dtype=np.intp),
    )
    size = np.linalg.norm(displacements, axis=1)
    colourings = {"displacement": Colouring("Displacement (relative)", size, 1 / size.max(), signed=False)}
    length = format_quantity(mode.half_wavelength, LENGTH, result.units)
    label = f"Mode {index + 1}: {mode.kind}, load factor {significant(mode.factor)}, half-wavelength {length}"
    depth = float(np.ptp(points[:, 1:], axis=0).max())
    scale = min(0.12 * mode.half_wavelength, (0.08 if mode.kind == "local" else 0.14) * depth)
    movement = Motion(displacements, 0 * points, np.zeros(count))
    return surface, Shape(f"mode_{index + 1}", label, movement, scale, colourings)


def _folds(points: Array, quads: Indices) -> Indices:
    """The sides of quads that are free edges, junctions or corners."""
    normals = np.cross(points[quads[:, 2]] - points[quads[:, 0]], points[quads[:, 3]] - points[quads[:, 1]])
    normals = np.repeat(normals / np.linalg.norm(normals, axis=1, keepdims=True), 4, axis=0)
    sides = np.sort(np.stack([quads, np.roll(quads, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    edges, first, which, count = np.unique(sides, True, True, True, axis=0)
    flat = np.ones(len(edges))
    np.minimum.at(flat, which.ravel(), np.abs((normals * normals[first][which.ravel()]).sum(axis=1)))
    return edges[(count != 2) | (flat < 0.85)]
