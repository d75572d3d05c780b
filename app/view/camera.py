"""From where to look. The projection is parallel and global Z is up."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from warpbeam.sections.section import Array

ELEVATION = np.radians(22)
# From +X toward +Y, in order of preference. All are oblique, so that neither bending plane is seen edge on.
AZIMUTHS = np.radians([-138, -42, 138, 42, -122, -58, 122, 58, -152, -28, 152, 28])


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


def view_axes(azimuth: float, elevation: float = ELEVATION) -> Array:
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0.0])
    toward = np.cos(elevation) * np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)])
    return np.array([right, np.cross(toward, right), toward])


def best_axes(directions: Array, movements: Array) -> Array:
    """The view that shows the members' directions (s, 3), and their movements (s, 3) clear of them."""
    candidates = [view_axes(azimuth) for azimuth in AZIMUTHS]
    across = np.cross(directions, movements)
    total = np.linalg.norm(across, axis=1).sum()
    scores = []
    for rank, (_, _, toward) in enumerate(candidates):
        seen = np.linalg.norm(np.cross(directions, toward), axis=1)
        swept = np.abs(across @ toward).sum() / total if total > 0 else 1.0
        # Past these limits a view is good enough, and the order of preference decides.
        scores.append(min(seen.mean(), 0.65) + min(seen.min(), 0.4) + 2 * min(swept, 0.3) - 0.002 * rank)
    return candidates[int(np.argmax(scores))]


def framing(axes: Array, points: Array) -> Camera:
    seen = points @ axes.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    return Camera(axes, (low + high) / 2 @ axes, *(high - low).tolist())
