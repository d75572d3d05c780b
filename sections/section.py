"""A cross-section as the solvers see it: its constants and, where they are known, its walls."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from warpbeam.sections.errors import InputError

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

CONSTANTS = ("A", "Iy", "Iz", "It", "Iw", "Iyz", "ys", "zs", "beta_y", "beta_z", "beta_w")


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
    dimensions: Mapping[str, float] = field(default_factory=dict)
    """Every dimension of `shape`. An I always has h, tw, r, b_top, tf_top, b_bottom and tf_bottom."""
    points: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Named points from the centroid, "top" and "bottom" among them where the outline is known."""
    assumed: frozenset[str] = frozenset()
    """The optional constants that nobody gave or computed, and that are therefore zero."""

    def point(self, at: str | tuple[float, float]) -> tuple[float, float]:
        """The (y, z) from the centroid of a named or a given point."""
        if not isinstance(at, str):
            return at
        known = {"centroid": (0.0, 0.0), "shear_centre": (self.ys, self.zs), **self.points}
        if at not in known:
            raise InputError(
                f"section {self.name!r} has no point {at!r}: use one of {', '.join(known)}, "
                "or give [y, z] from the centroid"
            )
        return known[at]

    def omega_at(self, y: float, z: float) -> float:
        """The sectorial coordinate of a point that lies in a wall."""
        raise NotImplementedError
