"""The stresses of a static result at the points of the surface."""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from warpbeam.fem.recovery.peak_stresses import stress_forces
from warpbeam.fem.results import StaticResult
from warpbeam.fem.units import STRESS, display_unit
from warpbeam.sections import stress
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.section import Section
from warpbeam.view.scene.motion import Colouring
from warpbeam.view.scene.surface import MemberStations
from warpbeam.view.scene.wall_outline import WallOutline


def stress_colourings(result: StaticResult, members: list[MemberStations]) -> dict[str, Colouring]:
    """Empty if no section's walls are known."""
    known = [_stress(stations, stations.sample(result.forces)) for stations in members]
    normal, shear = (np.concatenate(column) for column in zip(*known, strict=True))
    if np.isnan(normal).all():
        return {}
    von_mises = np.hypot(normal, 3**0.5 * shear)
    unit, factor = display_unit(STRESS, result.structure.units, float(np.nanmax(von_mises)))
    return {
        "von_mises": Colouring(f"von Mises stress ({unit})", von_mises, factor, signed=False),
        "normal": Colouring(f"Normal stress ({unit}), tension positive", normal, factor),
        "shear": Colouring(f"Shear stress ({unit})", shear, factor, signed=False),
    }


def _stress(stations: MemberStations, forces: Array) -> tuple[Array, Array]:
    """The normal and the shear stress at the member's points, from its internal forces (k, 9)."""
    if stations.sections[0].walls is None:
        return (np.full(len(stations.x) * len(stations.outlines[0].points), np.nan),) * 2
    forces = stress_forces(stations.placed, stations.x, forces)
    normal, shear = [], []
    for (section, shape), rows in groupby(
        range(len(stations.x)), lambda k: (stations.sections[k], stations.outlines[k])
    ):
        own = forces[list(rows)]
        y, z = shape.points.T
        normal.append(stress.normal_stress(section, own, y, z, shape.omega).ravel())
        shear.append(np.abs(own @ _unit_shear(section, shape)).ravel())
    return np.concatenate(normal), np.concatenate(shear)


@lru_cache(maxsize=64)
def _unit_shear(section: Section, shape: WallOutline) -> NDArray[np.complex128]:
    """(8, p): at the nearest place of the point's own wall that has a value."""
    unit = stress.unit_stresses(section)
    gap = shape.points[:, :1] + 1j * shape.points[:, 1:] - unit.places
    foreign = (unit.wall != shape.wall[:, None]) & (unit.wall >= 0).any()
    return unit.shear[:, np.where(foreign, np.inf, np.abs(gap)).argmin(axis=1)]
