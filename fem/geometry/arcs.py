"""The geometry of a circular arc. A straight line is the arc of zero curvature.

A curvature (..., 3) is the rate at which the member's axes turn along x, as a rotation vector in those axes.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError

# Three points lie in one line, but for round-off, if the sine of the angle between them is below this.
IN_LINE = 1e-9
ALONG = np.array([1.0, 0.0, 0.0])
PER_UNIT_ARM = np.pad(np.cross(np.eye(3)[:, None], np.eye(3)), ((0, 0), (0, 3), (3, 0))).reshape(3, 36)
"""For a unit arm along each axis: the translation of its tip by a rotation, as a flattened 6 × 6 matrix."""


class Arc(NamedTuple):
    length: float
    rotation: Array
    """(3,): the rotation vector from the tangent at the start to that at the end, in global axes."""


def arc_through(start: ArrayLike, through: ArrayLike, end: ArrayLike) -> Arc:
    """The arc that leads from `start` through `through` to `end`."""
    first, second = np.subtract(through, start, dtype=float), np.subtract(end, through, dtype=float)
    normal = np.cross(first, second)
    sine = float(np.linalg.norm(normal))
    if not sine > IN_LINE * np.linalg.norm(first) * np.linalg.norm(second):
        raise InputError(
            "the point `through` lies in line with the ends, so it defines no arc",
            "give a point of the arc between its ends, or remove it for a straight member",
            code="no-arc",
        )
    half = math.atan2(sine, first @ second)
    return Arc(float(np.linalg.norm(first + second)) * half / math.sin(half), 2 * half * normal / sine)


def _series(curvature: Array, x: ArrayLike) -> tuple[Array, Array, Array]:
    """The cross-product matrix of the rotation over x, sin a/a and (1 − cos a)/a² of its angle a."""
    rotation = curvature * np.asarray(x, dtype=float)[..., None]
    angle = np.linalg.norm(rotation, axis=-1)[..., None, None]
    return (
        np.cross(np.eye(3), rotation[..., None, :]),
        np.sinc(angle / np.pi),
        np.sinc(angle / (2 * np.pi)) ** 2 / 2,
    )


def turned(curvature: Array, x: ArrayLike) -> Array:
    """(..., 3, 3): the rows are the axes a distance x further along, in the present axes."""
    cross, sine, cosine = _series(curvature, x)
    return np.eye(3) - sine * cross + cosine * (cross @ cross)


def advance(curvature: Array, x: ArrayLike) -> Array:
    """(..., 3): the point of the line a distance x further along, in the present axes."""
    cross, sine, cosine = _series(curvature, x)
    return np.asarray(x, dtype=float)[..., None] * (sine[..., 0] * ALONG + (cosine * cross)[..., 0])


def rigid_arm(arm: Array) -> Array:
    """(..., 6, 6): the translation and rotation at the tip of an arm (..., 3), from those at its root."""
    return np.eye(6) + (arm @ PER_UNIT_ARM).reshape(*arm.shape[:-1], 6, 6)


def rigid_motion(curvature: Array, x: ArrayLike) -> Array:
    """(..., 6, 6): a rigid motion a distance x further along, from that here, each in its own axes."""
    if not curvature.any():
        return rigid_arm(np.asarray(x, dtype=float)[..., None] * (curvature + ALONG))
    axes, arm = turned(curvature, x), rigid_arm(advance(curvature, x))
    return np.concatenate([axes @ arm[..., :3, :], axes @ arm[..., 3:, :]], axis=-2)
