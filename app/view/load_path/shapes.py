"""The steps of a load path as shapes, with their yielded zones."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from warpbeam.fem.collapse.result import NEVER, CollapseResult, YieldedFibres
from warpbeam.fem.units import DISPLACEMENT, display_unit, format_quantity
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.wording import significant
from warpbeam.view.scene.deformed_shapes import rounded_scale
from warpbeam.view.scene.motion import Colouring, DeformedShape, Motion, automatic_scale, motion
from warpbeam.view.scene.palette import YIELDED
from warpbeam.view.scene.surface import MemberStations, Surface


def step_label(result: CollapseResult, step: int) -> str:
    moved = format_quantity(float(result.path.displacement[step]), DISPLACEMENT, result.structure.units)
    name = " (peak)" if result.peak_factor and step == result.step else ""
    factor = significant(float(result.path.factor[step]), 5)
    return f"Step {step}{name}: factor {factor}, displacement {moved}"


def step_shapes(
    result: CollapseResult, steps: Sequence[int], members: list[MemberStations], surface: Surface
) -> tuple[DeformedShape, ...]:
    """The shape at each of these steps, with the imperfection, all at one scale."""
    path, (unit, factor) = result.path, display_unit(DISPLACEMENT, result.structure.units)
    movements = [motion(members, path.shapes[step]) for step in steps]
    initial = motion(members, result.initial) if result.initial else None
    totals = [initial + moved if initial else moved for moved in movements]
    scale = rounded_scale(
        min((automatic_scale(surface, own) for own in totals if own.translation.any()), default=1.0)
    )
    first_yielded = np.concatenate(
        [_first_yielded(path.yielded.get(one.placed.name), one) for one in members]
    )
    shapes = []
    for step, moved, total in zip(steps, movements, totals, strict=True):
        colourings = {}
        if not result.elastic:
            zones = (first_yielded <= step).astype(float)
            colourings["yielded"] = Colouring(
                "Yielded (1) or elastic (0)", zones, signed=False, colours=YIELDED
            )
        colourings["displacement"] = Colouring(
            f"Displacement ({unit})", _sizes(moved, surface), factor, signed=False
        )
        colourings["twist"] = Colouring("Twist (rad)", moved.twist(surface))
        shapes.append(DeformedShape(f"step_{step:03d}", step_label(result, step), total, scale, colourings))
    return tuple(shapes)


def _sizes(movement: Motion, surface: Surface) -> Array:
    return np.asarray(np.linalg.norm(movement.moved(surface, 1.0) - surface.points, axis=1))


def _first_yielded(fibres: YieldedFibres | None, stations: MemberStations) -> Array:
    """For each point of a member's surface, the step in which the nearest fibre yields."""
    if fibres is None:
        return np.full(len(stations.x) * len(stations.outlines[0].points), NEVER)

    def nearest(station: int, section: int) -> Indices:
        gaps = stations.outlines[station].points[:, None] - fibres.places[section]
        return np.asarray((gaps**2).sum(axis=-1).argmin(axis=1))

    sections = np.abs(stations.x[:, None] - fibres.x).argmin(axis=1)
    if len(fibres.places) == 1:
        return fibres.step[sections][:, nearest(0, 0)].ravel()
    return np.concatenate([fibres.step[own, nearest(k, own)] for k, own in enumerate(sections.tolist())])
