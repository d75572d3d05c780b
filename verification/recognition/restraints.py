"""What the supports of a bar hold, however they were written.

A restraint is a row r with r·q = 0, where q is (u, v, w, r0·φ, r0·θy, r0·θz, r0²·φ′): u at the centroid,
v and w at the shear centre. Two sets of supports are the same if their rows span the same space.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.model import DOF_NAMES, PRESETS, Place, Support
from warpbeam.sections.common.arrays import Array
from warpbeam.verification.principal_axes import NEGLIGIBLE
from warpbeam.verification.recognition.bar import SAME_PLACE, TOLERANCE, Bar, NotApplicable, Position

UNIT = dict(zip(DOF_NAMES, np.eye(7), strict=True))
FIELDS = {"v": ("uy", "rz"), "w": ("uz", "ry"), "twist": ("rx", "warp")}
"""Each function of x in a mode, with the degrees of freedom of its value and its slope."""
SECTION_PLANE = [1, 2, 3]


@dataclass(frozen=True, eq=False)
class HeldDof:
    """One degree of freedom of one support."""

    row: Array
    position: Position
    support: Support


def span(rows: list[Array]) -> Array:
    """(rank, 7): an orthonormal basis."""
    matrix = np.reshape(rows, (-1, 7))
    _, sizes, basis = np.linalg.svd(matrix / np.linalg.norm(matrix, axis=1, keepdims=True))
    return basis[: int((sizes > TOLERANCE).sum())]


def within(row: Array, basis: Array) -> bool:
    return bool(np.linalg.norm(row - basis.T @ (basis @ row)) <= 10 * TOLERANCE * np.linalg.norm(row))


@dataclass(frozen=True, eq=False)
class End:
    name: str
    holds: tuple[HeldDof, ...]

    def basis(self, carrying: bool = False) -> Array:
        """The restraints on the mode, or only those that also carry the load before buckling."""
        return span([hold.row for hold in self.holds if not (carrying and hold.support.buckling_only)])

    def held(self, carrying: bool = False) -> frozenset[str]:
        """The degrees of freedom that are held outright, "ux" meaning any one point along the bar."""
        basis = self.basis(carrying)
        names = {name for name in DOF_NAMES[1:] if within(UNIT[name], basis)}
        thrust = self.thrust_row(carrying)
        if thrust is not None and np.abs(np.delete(thrust, [0, 4, 5])).max() <= TOLERANCE:
            names.add("ux")
        if len(names) != len(basis):
            raise NotApplicable(
                f"the restraint at {self.name} couples degrees of freedom: it is skew to the principal axes, "
                "or holds a point off the shear centre while the section can twist"
            )
        return frozenset(names)

    def thrust_row(self, carrying: bool = False) -> Array | None:
        """The restraint that involves u, scaled to u = 1 and cleared of what is held anyway."""
        basis = self.basis(carrying)
        row = basis.T @ basis[:, 0]
        return row / row[0] if row[0] > TOLERANCE**2 else None

    def condition(self, field: str) -> str:
        value, slope = (name in self.held() for name in FIELDS[field])
        return ("fixed" if slope else "pinned") if value else ("guided" if slope else "free")


@dataclass(frozen=True, eq=False)
class BarRestraints:
    ends: tuple[End, End]
    rigid: Array
    """(rank, 7): the restraints along the whole length, which the ends include."""
    springs: Array
    """(3, 3): the stiffness per length against v, w and φ."""

    def require_none_along(self) -> None:
        if len(self.rigid) or self.springs.any():
            raise NotApplicable("the bar is restrained along its length")

    def conditions(self, field: str) -> tuple[str, str]:
        return self.ends[0].condition(field), self.ends[1].condition(field)


def restraints(bar: Bar) -> BarRestraints:
    at_ends: tuple[list[HeldDof], list[HeldDof]] = ([], [])
    lines = []
    for support in bar.structure.supports:
        location = bar.layout.locate(support.place, support.label)
        position = bar.position(location)
        holds = list(_holds(bar, support, position))
        if any(support.shear.values()):
            raise NotApplicable(f"{support.label} is a shear panel")
        if location.is_line:
            lines.append((position, holds, _line_springs(bar, support, position)))
        elif any(support.springs.values()):
            raise NotApplicable(f"{support.label} has a spring at a point")
        elif (end := bar.end_at(position.x[0])) is not None:
            at_ends[end].extend(holds)
        elif holds:
            raise NotApplicable(f"{support.label} holds the bar between its ends")
    for end, hold in _joint_holds(bar):
        at_ends[end].append(hold)
    along, springs = _uniform(bar, lines)
    start, finish = (End(bar.end_name(end), (*holds, *along)) for end, holds in enumerate(at_ends))
    rows = [start.thrust_row(), finish.thrust_row()]
    if all(row is not None for row in rows) and np.abs(np.array(rows)[:, 4:6]).max() > TOLERANCE:
        raise NotApplicable("both ends are held along the bar, off its centroid, which restrains its bending")
    return BarRestraints((start, finish), span([hold.row for hold in along]), springs)


def _row(bar: Bar, dof: str, axes: Array, position: Position) -> Array:
    if dof == "warp":
        return UNIT["warp"]
    index = DOF_NAMES.index(dof)
    dx, dy, dz = axes[index % 3]
    if index >= 3:
        return np.array([0, 0, 0, dx, dy, dz, 0])
    y, z = position.along / bar.radius
    ay, az = (position.across - (bar.section.ys, bar.section.zs)) / bar.radius
    return np.array([dx, dy, dz, dz * ay - dy * az, dx * z, -dx * y, 0])


def _holds(bar: Bar, support: Support, position: Position) -> Iterator[HeldDof]:
    rows = [
        _row(bar, dof, position.member_axes if name == "fork" else position.axes, position)
        for name in support.fix
        for dof in PRESETS.get(name, (name,))
    ]
    warping_free = bar.section.Iw > 0 and not within(UNIT["warp"], span(rows))
    if support.place.on_wall and warping_free and any(abs(row[0]) > TOLERANCE for row in rows):
        raise NotApplicable(
            f"{support.label} holds a point of the wall along the bar, and so resists warping"
        )
    return (HeldDof(row, position, support) for row in rows)


def _joint_holds(bar: Bar) -> Iterator[tuple[int, HeldDof]]:
    """Warping that the table of joints holds at an end."""
    for node, warping in bar.structure.joints.items():
        if node not in bar.layout.meeting or warping in ("continuous", "free", 0):
            continue
        if warping != "fixed":
            raise NotApplicable(f"the joint at node {node} is a warping spring")
        support = Support(Place(node=node), ("warp",), label=f"the joint at node {node}")
        position = bar.position(bar.layout.locate(support.place, support.label))
        yield int(position.x[0] > 0), HeldDof(UNIT["warp"], position, support)


def _line_springs(bar: Bar, support: Support, position: Position) -> Array:
    stiffness = np.zeros((3, 3))
    for dof, k in support.springs.items():
        row = _row(bar, dof, position.axes, position)
        if k:
            _require_in_section_plane(row, support)
            motion = row[SECTION_PLANE] * (1, 1, bar.radius if dof.startswith("u") else 1)
            stiffness += k * np.outer(motion, motion)
    return stiffness


def _require_in_section_plane(row: Array, support: Support) -> None:
    if np.abs(np.delete(row, SECTION_PLANE)).max() > TOLERANCE:
        raise NotApplicable(f"{support.label} resists more than sideways movement and twist along its span")


def _uniform(bar: Bar, lines: list[tuple[Position, list[HeldDof], Array]]) -> tuple[list[HeldDof], Array]:
    """The line restraints, which may be written in pieces but must be the same everywhere."""
    cuts = sorted({0.0, bar.length, *(x for position, _, _ in lines for x in position.x)})
    pieces = []
    for a, b in itertools.pairwise(cuts):
        if b - a > SAME_PLACE * bar.length:
            acting = [line for line in lines if min(line[0].x) < (a + b) / 2 < max(line[0].x)]
            holds = [hold for _, own, _ in acting for hold in own]
            pieces.append((holds, sum((springs for _, _, springs in acting), np.zeros((3, 3)))))
    holds, springs = pieces[0]
    basis, size = span([hold.row for hold in holds]), np.sqrt(np.outer(np.diag(springs), np.diag(springs)))
    for other_holds, other_springs in pieces:
        for hold in other_holds:
            _require_in_section_plane(hold.row, hold.support)
        other = span([hold.row for hold in other_holds])
        same = len(other) == len(basis) and all(within(row, basis) for row in other)
        if not same or (np.abs(other_springs - springs) > TOLERANCE * size + NEGLIGIBLE * size.max()).any():
            raise NotApplicable("a line support covers only a part of the length, or changes along it")
    return holds, springs
