"""The stresses of a static result at the points of the surface."""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from warpbeam.fem.model import FORCES
from warpbeam.fem.results import StaticResult
from warpbeam.files.units import STRESS, display_unit
from warpbeam.sections import stress
from warpbeam.sections.section import Array, Section
from warpbeam.view.motion import Colouring
from warpbeam.view.profile import Profile
from warpbeam.view.surface import Run


def stress_colourings(result: StaticResult, members: list[Run]) -> dict[str, Colouring]:
    """Empty if no section's walls are known."""
    known = [_stress(run, run.sample(result.forces)) for run in members]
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


def _stress(run: Run, forces: Array) -> tuple[Array, Array]:
    """The normal and the shear stress at the member's points, from its internal forces (k, 9)."""
    if run.sections[0].walls is None:
        return (np.full(len(run.x) * len(run.profiles[0].points), np.nan),) * 2
    if run.frame.taper:
        forces[:, FORCES.index("Vz")] -= _shear_in_flanges(run, forces)
    forces = forces[:, [(*FORCES, "Tsv", "Tw").index(name) for name in stress.FORCES]]
    normal, shear = [], []
    for (section, shape), rows in groupby(range(len(run.x)), lambda k: (run.sections[k], run.profiles[k])):
        own = forces[list(rows)]
        y, z = shape.points.T
        normal.append(stress.normal_stress(section, own, y, z, shape.omega).ravel())
        shear.append(np.abs(own @ _unit_shear(section, shape)).ravel())
    return np.concatenate(normal), np.concatenate(shear)


def _shear_in_flanges(run: Run, forces: Array) -> Array:
    """(k,): the part of Vz that a taper's sloping flanges carry as normal force, and its web does not."""
    N, My = (forces[:, FORCES.index(name)] for name in ("N", "My"))
    carried = np.zeros(len(run.x))
    for side in ("top", "bottom"):
        z, area, A, Iy = np.array(
            [
                (
                    s.point(f"{side}_flange")[1],
                    s.dimensions[f"b_{side}"] * s.dimensions[f"tf_{side}"],
                    s.A,
                    s.Iy,
                )
                for s in run.sections
            ]
        ).T
        first, last = run.frame.centroid(run.x[[0, -1]])[:, 1] + z[[0, -1]]
        carried += (N / A + My * z / Iy) * area * (last - first) / run.frame.length
    return carried


@lru_cache(maxsize=64)
def _unit_shear(section: Section, shape: Profile) -> NDArray[np.complex128]:
    """(8, p): at the nearest place of the point's own wall that has a value."""
    unit = stress.unit_stresses(section)
    gap = shape.points[:, :1] + 1j * shape.points[:, 1:] - unit.places
    foreign = (unit.wall != shape.wall[:, None]) & (unit.wall >= 0).any()
    return unit.shear[:, np.where(foreign, np.inf, np.abs(gap)).argmin(axis=1)]
