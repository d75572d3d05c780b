"""Small solids of triangles, from which the symbols of supports and loads are built."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.sections.common.arrays import Array, Indices

Solid = tuple[Array, Indices]
"""Points (n, 3) and triangles (f, 3)."""


def unit(vector: Array) -> Array:
    return vector / np.sqrt(vector @ vector)


def basis(direction: Array) -> Array:
    """(3, 3): right-handed unit rows, of which the first is along `direction`."""
    x, y, z = unit(direction).tolist()
    a, b, c = unit(np.array([-y, x, 0.0] if abs(z) < 0.99 else [0.0, z, -y])).tolist()
    return np.array([[x, y, z], [a, b, c], [y * c - z * b, z * a - x * c, x * b - y * a]])


def joined(solids: Iterable[Solid]) -> Solid:
    points, faces = zip(*solids, strict=True)
    starts = np.cumsum([0, *map(len, points)])
    return np.concatenate(points), np.concatenate([f + s for f, s in zip(faces, starts, strict=False)])


def skin(rings: Array) -> Solid:
    """The surface through closed rings (k, m, 3)."""
    return rings.reshape(-1, 3), _grid(*rings.shape[:2], closed=True)


def sheet(rows: Array) -> Solid:
    """The surface through open rows (k, m, 3)."""
    return rows.reshape(-1, 3), _grid(*rows.shape[:2], closed=False)


@cache
def _grid(rows: int, columns: int, *, closed: bool) -> Indices:
    index = np.arange(rows * columns).reshape(rows, columns)
    if closed:
        index = np.column_stack([index, index[:, 0]])
    a, b, c, d = (
        corner.ravel() for corner in (index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1])
    )
    return np.concatenate([np.column_stack([a, b, c]), np.column_stack([a, c, d])])


@cache
def _circle(sides: int) -> Array:
    angles = 2 * np.pi * (np.arange(sides) + 0.5) / sides
    return np.column_stack([np.cos(angles), np.sin(angles)])


def turned(start: Array, direction: Array, outline: ArrayLike, sides: int) -> Solid:
    """A solid of revolution, whose outline (k, 2) gives distances from `start` and radii."""
    axes = basis(direction)
    distance, radius = np.asarray(outline, dtype=float).T[:, :, None, None]
    return skin(start + distance * axes[0] + radius * (_circle(sides) @ axes[1:]))


def rod(start: Array, end: Array, radius: float, sides: int = 8) -> Solid:
    length = float(np.linalg.norm(end - start))
    return turned(start, end - start, [(0, 0), (0, radius), (length, radius), (length, 0)], sides)


def cone(tip: Array, back: Array, length: float, radius: float, sides: int) -> Solid:
    """`back` points from the tip to the base."""
    return turned(tip, back, [(0, 0), (length, radius), (length, 0)], sides)


def ball(centre: Array, radius: float, sides: int) -> Solid:
    points, faces = _ball(sides)
    return centre + radius * points, faces


@cache
def _ball(sides: int) -> Solid:
    angles = np.linspace(0, np.pi, sides // 2 + 1)
    return turned(np.zeros(3), np.eye(3)[2], np.column_stack([-np.cos(angles), np.sin(angles)]), sides)


def arrow(tip: Array, back: Array, length: float, head: float, sides: int) -> Solid:
    head = min(head, 0.7 * length)
    shaft = 0.11 * head
    return turned(
        tip, back, [(0, 0), (head, 0.36 * head), (head, shaft), (length, shaft), (length, 0)], sides
    )


def block(origin: Array, axes: Array, low: ArrayLike, high: ArrayLike) -> Solid:
    """A box between two corners, which are given in `axes` from `origin`."""
    (x0, y0, z0), (x1, y1, z1) = np.sort([np.asarray(low), np.asarray(high)], axis=0).tolist()
    corners = [[x, y, z] for x in (x0, x1) for y, z in ((y0, z0), (y1, z0), (y1, z1), (y0, z1))]
    ends = [[0, 2, 1], [0, 3, 2], [4, 5, 6], [4, 6, 7]]
    return origin + np.array(corners) @ axes, np.concatenate([_grid(2, 4, closed=True), ends])


def wire(path: Array, radius: float, sides: int = 6) -> Solid:
    """A round wire along the points (k, 3)."""
    tangents = np.gradient(path, axis=0)
    normal = basis(tangents[0])[1]
    normals = []
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    for tangent in tangents:
        normal = unit(normal - (normal @ tangent) * tangent)
        normals.append(normal)
    return skin(
        path[:, None] + radius * _circle(sides) @ np.stack([normals, np.cross(tangents, normals)], axis=1)
    )


@cache
def _helix() -> Solid:
    s = np.linspace(0, 1, 49)
    radius = 0.17 * np.minimum(1, 8 * np.minimum(s, 1 - s))
    return wire(np.column_stack([s, radius * np.cos(9 * np.pi * s), radius * np.sin(9 * np.pi * s)]), 0.028)


def helix(start: Array, direction: Array, length: float) -> Solid:
    points, faces = _helix()
    return start + length * points @ basis(direction), faces


def spiral(centre: Array, axis: Array, radius: float, outward: Array, sides: int) -> Solid:
    """A clock spring about `axis`, whose outer end is a knob on the side `outward`."""
    points, faces = _spiral(sides)
    x, y, z = basis(axis)
    angle = np.arctan2(z @ outward, y @ outward)
    cos, sin = np.cos(angle), np.sin(angle)
    return centre + radius * points @ np.array([x, cos * y + sin * z, cos * z - sin * y]), faces


@cache
def _spiral(sides: int) -> Solid:
    x, y, _ = np.eye(3)
    path = curl(np.zeros(3), x, (0.11, 1.0), 2.25, y, 2 * sides)
    return joined([wire(path, 0.06, max(sides // 2, 3)), ball(path[-1], 0.13, sides)])


def curl(
    centre: Array, axis: Array, radii: tuple[float, float], turns: float, last: Array, per_turn: int = 20
) -> Array:
    """(k, 3): an arc or a flat spiral that runs right-handed about `axis`, and ends on the side `last`."""
    s = np.linspace(0, 1, int(per_turn * turns) + 2)
    _, y, z = basis(axis) @ last
    angles = np.arctan2(z, y) + 2 * np.pi * turns * (s - 1)
    ring = np.column_stack([np.cos(angles), np.sin(angles)]) @ basis(axis)[1:]
    return centre + np.interp(s, (0, 1), radii)[:, None] * ring
