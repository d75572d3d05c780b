"""How a mode or a deflection moves the surface."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from warpbeam.fem.fields import Field
from warpbeam.sections.common.arrays import Array
from warpbeam.view.scene.camera import shortening
from warpbeam.view.scene.surface import MemberStations, Surface, lengths

# The automatic scale stops at the first of these: a share of the model's size, a twist and a slope.
REACH, TWIST, SLOPE = 0.08, 0.55, 0.3
# The end of the colour bar of a unity. Its ticks then fall on 1.
HIGHEST_UNITY = 2.0


@dataclass(frozen=True, eq=False)
class Colouring:
    """A value at every point of the surface. NaN marks members on which it is not known."""

    label: str
    """With its unit, for the colour bar."""
    values: Array
    """(n,): in the model's units."""
    factor: float = 1.0
    """From `values` to the unit in `label`."""
    signed: bool = True
    colours: tuple[str, ...] = ()
    """From the lowest value to the highest, in place of the usual ones."""
    is_unity: bool = False
    """Whether it is a demand over a resistance, whose colours are fixed and change at 1."""

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The ends of the colour bar, in the unit of `label`."""
        if self.is_unity:
            return 0.0, HIGHEST_UNITY
        peak = float(np.nanmax(np.abs(self.values), initial=0.0)) * self.factor or 1.0
        return (-peak if self.signed else 0.0, peak)


@dataclass(frozen=True, eq=False)
class Motion:
    """The movement of each station, in global axes."""

    translation: Array
    """(s, 3): of the shear centre."""
    rotation: Array
    """(s, 3): the rotation vector."""
    warp: Array
    """(s,): the rate of twist."""

    def __add__(self, other: Motion) -> Motion:
        return Motion(
            self.translation + other.translation, self.rotation + other.rotation, self.warp + other.warp
        )

    def displacements(self, surface: Surface) -> Array:
        """(n, 3): by linear theory."""
        return self._displaced(surface, 1.0, _cross_matrices(self.rotation))

    def moved(self, surface: Surface, scale: float) -> Array:
        """(n, 3): the points at a scale. Each section turns as a rigid body, so that it keeps its size."""
        turn = _cross_matrices(scale * self.rotation)
        angle = abs(scale) * lengths(self.rotation)[:, None, None]
        # Rodrigues' formula, with sin(a)/a and (1 − cos a)/a² in a form that holds at a = 0.
        swing = np.sinc(angle / np.pi) * turn + np.sinc(angle / (2 * np.pi)) ** 2 / 2 * (turn @ turn)
        return surface.points + self._displaced(surface, scale, swing)

    def twist(self, surface: Surface) -> Array:
        """(n,)"""
        return (self.rotation * surface.axes).sum(axis=1)[surface.station]

    def warping(self, surface: Surface) -> Array:
        """(n,): the part of the displacement along the member that leaves the section's plane."""
        return -surface.omega * self.warp[surface.station]

    def _displaced(self, surface: Surface, scale: float, swing: Array) -> Array:
        """(n, 3): translation and warping at a scale, plus `swing` (s, 3, 3) times each point's arm."""
        warping = -scale * self.warp[:, None] * surface.axes
        maps = np.concatenate([swing, warping[..., None], scale * self.translation[..., None]], axis=2)
        return np.asarray(surface.spread @ maps.transpose(0, 2, 1).reshape(-1, 3))


def _cross_matrices(vectors: Array) -> Array:
    """(s, 3, 3): the matrices that take the cross product of each vector (s, 3) with another."""
    matrices = np.zeros((len(vectors), 3, 3))
    matrices[:, [2, 0, 1], [1, 2, 0]], matrices[:, [1, 2, 0], [2, 0, 1]] = vectors, -vectors
    return matrices


@dataclass(frozen=True, eq=False)
class DeformedShape:
    """A mode, or a static deflection."""

    name: str
    """Its name in an export, such as "mode_1"."""
    label: str
    motion: Motion
    scale: float
    """The scale at which it reads well."""
    colourings: Mapping[str, Colouring] = field(default_factory=dict)
    """The first is the default."""


def motion(members: list[MemberStations], displacements: Field) -> Motion:
    parts = []
    for stations in members:
        values = stations.sample(displacements)
        ys, zs = stations.shear_centres.T
        values[:, 0] += zs * values[:, 4] - ys * values[:, 5]
        in_space = values[:, :6].reshape(-1, 2, 3) @ stations.placed.axes_at(stations.x)
        parts.append((in_space[:, 0], in_space[:, 1], values[:, 6]))
    return Motion(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def automatic_scale(surface: Surface, movement: Motion) -> float:
    seen = shortening(surface.axes, surface.size, 2 * surface.longest_arm)
    demand = max(
        lengths(movement.displacements(surface)).max() / (REACH * seen * surface.size),
        np.abs(movement.twist(surface)).max() / TWIST,
        lengths(np.cross(movement.rotation, surface.axes)).max() / (seen * SLOPE),
    )
    return float(1 / demand) if demand > 0 else 1.0
