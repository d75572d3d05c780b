"""The symbol of each kind of restraint and load at one anchor. docs/pictures.md explains them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from warpbeam.sections.common.arrays import Array
from warpbeam.view.symbols import primitives
from warpbeam.view.symbols.anchors import Anchor
from warpbeam.view.symbols.primitives import Solid

UP = np.array([0.0, 0.0, 1.0])


def dot(anchor: Anchor) -> list[Solid]:
    """The true point, and the rigid arm that carries it."""
    arm = anchor.arm()
    return [
        primitives.ball(anchor.position, 0.12 * anchor.size, anchor.sides),
        *([primitives.rod(*arm, 0.04 * anchor.size)] if arm else []),
    ]


def _stalk(anchor: Anchor, direction: Array, extra: float = 0.0) -> tuple[Array, Array, list[Solid]]:
    """The free side, the point on it that is clear of the section, and the rod that leads there."""
    side = anchor.free_side(direction)
    reach = anchor.clearance(side) + extra * anchor.size
    clear = anchor.position + reach * side
    return (
        side,
        clear,
        [primitives.rod(anchor.position, clear, 0.03 * anchor.size)] if reach > 0.01 * anchor.size else [],
    )


def _pad(centre: Array, normal: Array, half: float) -> Solid:
    return primitives.block(centre, primitives.basis(normal), (0, -half, -half), (0.25 * half, half, half))


def held(anchor: Anchor, direction: Array) -> list[Solid]:
    side, clear, stalk = _stalk(anchor, direction)
    return [*stalk, primitives.cone(clear, side, 0.7 * anchor.size, 0.28 * anchor.size, anchor.sides)]


def spring(anchor: Anchor, direction: Array) -> list[Solid]:
    side, clear, stalk = _stalk(anchor, direction)
    length = 1.5 * anchor.size
    return [
        *stalk,
        primitives.helix(clear, side, length),
        _pad(clear + length * side, side, 0.32 * anchor.size),
    ]


def held_rotation(anchor: Anchor, axis: Array) -> list[Solid]:
    if anchor.is_along(axis):
        return fork(anchor, closed=True)
    side, clear, stalk = _stalk(anchor, axis, extra=0.7)
    return [*stalk, _pad(clear, side, 0.36 * anchor.size)]


def rotation_spring(anchor: Anchor, axis: Array) -> list[Solid]:
    centre, stalk = (anchor.position, []) if anchor.is_along(axis) else _stalk(anchor, axis, extra=0.3)[1:]
    return [*stalk, primitives.spiral(centre, axis, 0.7 * anchor.size, UP, anchor.sides)]


def rotation_spring_aside(anchor: Anchor, axis: Array) -> list[Solid]:
    """One of a row. It stands off the section, on a stalk, so that the row does not wrap the member."""
    if not anchor.is_along(axis):
        return rotation_spring(anchor, axis)
    side = anchor.free_side(anchor.axes[2])
    centre = anchor.position + (anchor.clearance(side) + 0.8 * anchor.size) * side
    return [
        primitives.rod(anchor.position, centre, 0.04 * anchor.size, anchor.sides // 2 + 1),
        primitives.spiral(centre, axis, 0.6 * anchor.size, side, anchor.sides),
    ]


def fork(anchor: Anchor, *, closed: bool = False) -> list[Solid]:
    """Two posts on a level sill. With a lintel it is the collar that holds the twist alone."""
    bar = (0.09 if closed else 0.15) * anchor.size
    axes, box = (anchor.axes, anchor.box) if closed else anchor.upright()
    (y0, z0), (y1, z1) = box + 0.02 * anchor.size * np.array([[-1], [1]])
    top = z1 + (bar if closed else 1.5 * bar)
    bars = [((y0 - bar, z0), (y0, top)), ((y1, z0), (y1 + bar, top))]
    if closed:
        bars += [((y0, z1), (y1, top)), ((y0 - bar, z0 - bar), (y1 + bar, z0))]
    else:
        bars.append(((y0 - 2.5 * bar, z0 - bar), (y1 + 2.5 * bar, z0)))
    return [primitives.block(anchor.centroid, axes, (-bar / 2, *a), (bar / 2, *b)) for a, b in bars]


def plate(anchor: Anchor, *, wall: bool = False) -> list[Solid]:
    """Across the whole section: a stiffener, or a larger wall that stands upright."""
    margin, thickness = (0.45, 0.14) if wall else (0.03, 0.07)
    axes, box = anchor.upright() if wall else (anchor.axes, anchor.box)
    low, high = box + margin * anchor.size * np.array([[-1], [1]])
    x = thickness * anchor.size * (np.array([-0.5, 0.5]) + 0.51 * anchor.outward)
    return [primitives.block(anchor.centroid, axes, (x[0], *low), (x[1], *high))]


def pin(anchor: Anchor, axis: Array) -> list[Solid]:
    """A hinge about an axis across the member."""
    ends = [anchor.position + (anchor.clearance(side) + 0.15 * anchor.size) * side for side in (axis, -axis)]
    return [primitives.rod(ends[0], ends[1], 0.16 * anchor.size)]


def panel(anchors: list[Anchor], direction: Array) -> list[Solid]:
    """A strip of profiled sheet through the anchors, with its ribs along `direction`.

    It lies beside the member as seen from above: behind it on top, and in front of it underneath.
    """
    first, last = anchors[0], anchors[-1]
    normal = np.cross(first.axes[0], direction)
    if np.linalg.norm(normal) < 0.1:
        direction, normal = first.axes[1:]
    normal = primitives.unit(normal)
    normal = (
        -first.free_side(normal)
        if first.crowding(normal) == first.crowding(-normal)
        else first.free_side(normal)
    )
    ribs = int(np.clip((last.x - first.x) / (1.6 * first.size), 3, 60))
    s = (np.arange(ribs + 1)[:, None] + [0, 0.3, 0.5, 0.8]).ravel()[:-3] / ribs
    rise = first.size * np.tile([0.02, 0.02, 0.2, 0.2], ribs + 1)[:-3]
    known = np.array([anchor.position for anchor in anchors])
    line = np.column_stack([np.interp(s, np.linspace(0, 1, len(anchors)), column) for column in known.T])
    line += rise[:, None] * normal
    side = direction if (direction @ first.toward > 0) == (first.height < -0.2) else -direction
    edge = line + replace(first, point=0.999 * first.point).clearance(side) * side
    return [primitives.sheet(np.stack([edge, edge + 1.5 * first.size * side]))]


def force(anchor: Anchor, vector: Array, length: float, head: float = 0.55) -> tuple[Solid, Array]:
    """An arrow that pushes on the point, or pulls at it where there is more room, and its free end."""
    direction = primitives.unit(vector)
    pulls = anchor.crowding(direction) < 0.5 * anchor.crowding(-direction) - 0.05
    side = direction if pulls else -direction
    reach = anchor.clearance(side) + length * anchor.size
    far = anchor.position + reach * side
    parts = [
        primitives.arrow(
            far if pulls else anchor.position, -direction, reach, head * anchor.size, anchor.sides
        )
    ]
    if not pulls and anchor.clearance(side) > 0.3 * anchor.size:
        # The head is buried in the section, so a second one stands on the shaft, well clear of the surface.
        second = min(head, 0.5 * length) * anchor.size
        parts.append(primitives.cone(far - 1.8 * second * side, side, second, 0.36 * second, anchor.sides))
    return primitives.joined(parts), far


def moment(anchor: Anchor, vector: Array, share: float = 1.0) -> list[Solid]:
    """A torque curls around the section. Another moment stands clear of it, on a rod from its point."""
    axis = primitives.unit(vector)
    if anchor.is_along(axis):
        radius = 0.5 * np.linalg.norm(np.ptp(anchor.box, axis=0)) + 0.15 * anchor.size
        return _curled(anchor, anchor.position, axis, float(radius) * (0.4 + 0.6 * share), 0.45 * anchor.size)
    side = axis if axis @ anchor.toward > 0 else -axis
    centre = anchor.position + (anchor.clearance(side) + 0.6 * anchor.size) * side
    return [
        primitives.rod(anchor.position, centre, 0.03 * anchor.size),
        *_curled(anchor, centre, axis, 0.9 * anchor.size, 0.5 * anchor.size),
    ]


def _curled(anchor: Anchor, centre: Array, axis: Array, radius: float, head: float) -> list[Solid]:
    """An arrow that curls right-handed about the axis, with its head where the viewer sees it."""
    path = primitives.curl(centre, axis, (radius, radius), 0.7, anchor.toward + UP)
    onward = primitives.unit(path[-1] - path[-2])
    return [
        primitives.wire(path, 0.11 * head),
        primitives.cone(path[-1] + 0.9 * head * onward, -onward, head, 0.36 * head, anchor.sides),
    ]


def bimoment(anchor: Anchor, value: float) -> list[Solid]:
    """Equal and opposite moments in the top and the bottom of the section, as an I carries it."""
    up = anchor.axes[2]
    levels = anchor.box[:, 1] - anchor.point[1]
    return [
        part
        for level, sense in zip(levels, (-1, 1), strict=True)
        for part in _curled(
            anchor,
            anchor.position + (level + 0.15 * sense * anchor.size) * up,
            sense * np.sign(value) * up,
            0.7 * anchor.size,
            0.35 * anchor.size,
        )
    ]


def mass(anchor: Anchor) -> list[Solid]:
    return [
        primitives.block(anchor.position, anchor.axes, [-0.33 * anchor.size] * 3, [0.33 * anchor.size] * 3)
    ]
