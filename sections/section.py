"""A cross-section as the solvers see it: its constants and, where they are known, its walls."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import length_text, point_text

CONSTANTS = ("A", "Iy", "Iz", "It", "Iw", "Iyz", "ys", "zs", "beta_y", "beta_z", "beta_w")
SHEAR_AREAS = ("Ay", "Az")
MAKES = ("rolled", "hot-finished", "cold-formed", "welded")
SIDES = ("top", "bottom", "left", "right")
"""Where a part of a built-up section may lie."""
MOST_PARTS = 20


@dataclass(frozen=True, eq=False)
class Walls:
    """Straight walls on the mid-line, joined only at their ends."""

    points: Array
    """(p, 2): y and z from the centroid."""
    ends: Indices
    """(w, 2): the two points of each wall."""
    t: Array
    """(w,): thicknesses."""
    omega: Array
    """(p,): the normalised sectorial coordinate about the shear centre."""
    turn: Array | None = None
    """(w,): where a wall is the chord of a short arc, the radians that the arc turns from y toward z."""


@dataclass(frozen=True, eq=False)
class Section:
    """Constants about the centroid, in the axes as drawn (see docs/conventions.md)."""

    A: float
    Iy: float
    Iz: float
    It: float
    Iw: float = 0.0
    Iyz: float = 0.0
    ys: float = 0.0
    zs: float = 0.0
    beta_y: float = 0.0
    beta_z: float = 0.0
    beta_w: float = 0.0
    name: str = ""
    walls: Walls | None = None
    closed: bool = False
    """Whether the walls enclose a cell."""
    shape: str | None = None
    designation: str = ""
    """Its name in the catalogue, if it came from there."""
    dimensions: Mapping[str, float] = field(default_factory=dict)
    """Every dimension of `shape`. An I always has h, tw, r, b_top, tf_top, b_bottom and tf_bottom."""
    points: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Named points from the centroid, "top" and "bottom" among them where the outline is known."""
    assumed: frozenset[str] = frozenset()
    """The optional constants that nobody gave or computed, and that are therefore zero."""
    overridden: frozenset[str] = frozenset()
    """The constants that were given in place of computed ones, and so no longer follow the geometry."""
    centroid: tuple[float, float] = (0.0, 0.0)
    """Where the centroid lies in the coordinates in which the section was drawn."""
    boundary: Array | None = None
    """(k, 2): the boundary points of a solid section that has no walls, from the centroid, in no order."""
    contours: tuple[Array, ...] = ()
    """Where the constants were solved on the real outline: its polygons (k, 2), from the centroid."""
    parts_It: float = 0.0
    """In a built-up section: the sum of its parts' own It, which holds if they can slide on each other."""
    made: str = ""
    """One of MAKES, or empty if it is not known how the section was made."""
    given_shear_areas: tuple[float | None, float | None] = (None, None)
    """Ay and Az, where they were given. `stress.shear_areas` completes them from the walls."""

    @property
    def is_solid_bar(self) -> bool:
        """Whether its walls only fill a solid shape, and are no plates that could buckle."""
        return self.shape in ("rectangle", "round")

    def point(self, at: str | tuple[float, float]) -> tuple[float, float]:
        """The (y, z) from the centroid of a named or a given point."""
        if not isinstance(at, str):
            return at
        known = {"centroid": (0.0, 0.0), "shear_centre": (self.ys, self.zs), **self.points}
        if at not in known:
            raise InputError(
                f"{label(self.name)} has no point {at!r}",
                f"use one of {', '.join(known)}, or give [y, z] from the centroid",
                code="unknown-point",
            )
        return known[at]

    def omega_at(self, y: float, z: float) -> float:
        """The sectorial coordinate of a point that lies in a wall: that of the mid-line beside it."""
        if self.walls is None:
            raise InputError(
                f"{label(self.name)} has no walls, so the warping at {point_text(y, z)} is not known",
                "give the section as a shape or by its walls",
                code="section-without-walls",
            )
        wall, along, distance, inside = _nearest_wall(self.walls, complex(y, z))
        if not inside:
            raise InputError(
                f"{label(self.name)}: the point {point_text(y, z)} from the centroid is not in a wall "
                f"(the nearest mid-line is {length_text(distance)} away)",
                "choose a point within a wall's thickness",
                code="point-outside-walls",
            )
        first, second = self.walls.omega[self.walls.ends[wall]]
        return float(first + along * (second - first))


def label(name: str) -> str:
    """How a message names a section."""
    return f"section {name!r}" if name else "section"


def _nearest_wall(walls: Walls, point: complex) -> tuple[int, float, float, bool]:
    """The wall, the fraction along it, the distance from its mid-line, and whether it holds the point."""
    first, second = (walls.points @ np.array([1, 1j]))[walls.ends.T]
    length = np.abs(second - first)
    local = (point - first) * length / (second - first)
    along = np.clip(local.real, 0, length)
    distance = np.abs(local - along)
    # Where walls meet, the material runs on past the end of the mid-line to the outer face.
    reach = np.zeros(len(walls.points))
    np.maximum.at(reach, walls.ends, walls.t[:, None] / 2)
    reach[np.bincount(walls.ends.ravel(), minlength=len(reach)) < 2] = 0
    beyond = np.where(local.real < 0, reach[walls.ends[:, 0]], reach[walls.ends[:, 1]])
    margin = 0.02 * walls.t + (0 if walls.turn is None else length * np.abs(walls.turn) / 8)
    inside = (np.abs(local.imag) <= walls.t / 2 + margin) & (np.abs(local.real - along) <= beyond + margin)
    wall = int(np.argmin(np.where(inside, distance, np.inf) if inside.any() else distance))
    return wall, float(along[wall] / length[wall]), float(distance[wall]), bool(inside[wall])
