"""From where to look. The projection is parallel and global Z is up."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from warpbeam.sections.common.arrays import Array

ELEVATION = np.radians(20)
# Angles in plan between the line of sight and the structure's long direction. Both are oblique, so that
# neither plane of bending is seen edge on. A lone beam is seen more from its end, which shows its section.
END_ON, BROADSIDE = np.radians(30), np.radians(52)
SLENDER, LEAST_END_ON = 35, np.radians(14)
"""A beam that is longer than this many depths is seen ever more from its end, so that it looks no thinner."""


@dataclass(frozen=True, eq=False)
class Camera:
    axes: Array
    """(3, 3): the rows point right, up and toward the viewer."""
    centre: Array
    """(3,)"""
    width: float
    height: float
    """The size of the scene as seen, with no margin."""
    depth: float

    def project(self, points: Array) -> Array:
        """(..., 3): right of the centre, above it and in front of it."""
        return (points - self.centre) @ self.axes.T


def _view_axes(azimuth: float, elevation: float) -> Array:
    cos, sin, flat, rise = np.cos(azimuth), np.sin(azimuth), np.cos(elevation), np.sin(elevation)
    return np.array([[-sin, cos, 0.0], [-rise * cos, -rise * sin, flat], [flat * cos, flat * sin, rise]])


def _is_beam(along: Array) -> bool:
    """Whether these directions (s, 3) of members are all one, and that is not steep."""
    return bool((np.abs(along @ along[0]) > 0.99).all() and abs(along[0, 2]) < 0.7)


def shortening(along: Array, length: float, depth: float) -> float:
    """How long a slender beam looks, over what it would in the usual view. For anything else it is 1."""
    least = np.sin(LEAST_END_ON) / np.sin(END_ON)
    return float(np.clip(SLENDER * depth / length, least, 1)) if _is_beam(along) else 1.0


def best_axes(places: Array, member_axes: Array, depth: float, open_sides: Array) -> Array:
    """(3, 3): the view that shows both planes of bending of the members, whatever their loads and modes.

    `places` (s, 3) and `member_axes` (s, 3, 3) are those of some cross-sections, and `depth` is the size of
    a typical one. `open_sides` (k, 3) point to the sides worth seeing, such as a free end.
    """
    places = places - places.mean(axis=0)
    size = float(np.linalg.norm(np.ptp(places, axis=0)))
    spread = ((places[:, 0] + 1j * places[:, 1]) ** 2).mean()
    # Round-off must not decide between the two ends of a structure that lies along Y.
    heading = np.angle(spread * np.exp(-1e-6j)) / 2 + 5e-7 if abs(spread) > 1e-3 * size**2 else 0.0
    along = member_axes[:, 0]
    angles = [(BROADSIDE, ELEVATION), (END_ON, ELEVATION)]
    if _is_beam(along):
        angles.reverse()
        if (share := shortening(along, size, depth)) < 1 and np.abs(
            places @ member_axes[0, 1:].T
        ).max() < 3 * depth:
            sine = share * np.sin(END_ON)
            angles = [(np.arcsin(sine), ELEVATION * np.arcsin(sine) / END_ON)]
    candidates = [
        _view_axes(heading + azimuth, elevation)
        for angle, elevation in angles
        for azimuth in (angle - np.pi, -angle, np.pi - angle, angle)
    ]
    towards = np.array(candidates)[:, 2].T
    cosines = np.abs(member_axes @ towards)
    seen, swept = np.sqrt(1 - cosines[:, 0].max(axis=0).clip(0, 1) ** 2), cosines[:, 1:].min(axis=1)
    # Past these limits a view is good enough, and the order of preference decides.
    clear = np.minimum(seen, 0.4) + 2 * np.minimum(swept, 0.15).mean(axis=0)
    rank = np.arange(len(candidates))
    scores = clear + 0.01 * np.sign(open_sides @ towards).sum(axis=0) - 0.002 * rank - 0.15 * (rank > 3)
    return candidates[int(np.argmax(scores))]


def framing(axes: Array, points: Array) -> Camera:
    seen = axes @ points.T
    low, high = seen.min(axis=1), seen.max(axis=1)
    return Camera(axes, (low + high) / 2 @ axes, *(high - low).tolist())
