"""The members' walls, swept along them."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from warpbeam.fem.fields import Field
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.results import StaticResult
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.outline import outline
from warpbeam.sections.section import Section
from warpbeam.view.scene.wall_outline import WallOutline, divisions, wall_outline

# About the most points that a browser or a software renderer animates smoothly.
POINTS = 60_000
# In radians: an arc looks smooth with a station at each such turn.
ARC_STEP = 0.05
FEW_MEMBERS, SMOOTH_STEPS = 12, 40
"""So few members are seen from close by, and may each have this many steps however little they bend."""
# A mode is drawn to within this share of its largest displacement.
CHORD_ERROR = 0.002


def lengths(vectors: Array) -> Array:
    """(n,): of vectors (n, 3). It is several times as fast as `numpy.linalg.norm`."""
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))


@dataclass(frozen=True, eq=False)
class Surface:
    """The unloaded shape in global axes. Each point belongs to a station: one cross-section of a member."""

    points: Array
    """(n, 3)"""
    faces: Indices
    """(f, 3): triangles that face outward."""
    edges: Indices
    """(e, 2): the lines along corners and around the ends of members."""
    station: Indices
    """(n,)"""
    omega: Array
    """(n,): the sectorial coordinate."""
    centres: Array
    """(s, 3): the shear centre of each station."""
    axes: Array
    """(s, 3): the direction of its member."""
    member: Indices
    """(s,): its member, counted from 0."""

    @cached_property
    def arms(self) -> Array:
        """(n, 3): from the shear centre to each point."""
        return self.points - self.centres[self.station]

    @cached_property
    def longest_arm(self) -> float:
        return float(lengths(self.arms).max())

    @cached_property
    def spread(self) -> csr_array:
        """(n, 5·s): for each point, its arm, its ω and 1, in the five columns of its station."""
        values = np.column_stack([self.arms, self.omega, np.ones(len(self.omega))])
        columns, starts = 5 * self.station[:, None] + np.arange(5), np.arange(0, values.size + 1, 5)
        return csr_array((values.ravel(), columns.ravel(), starts), (len(values), 5 * len(self.centres)))

    @cached_property
    def size(self) -> float:
        """The diagonal of its bounding box."""
        return float(np.linalg.norm([np.ptp(column) for column in self.points.T]))

    @property
    def is_solid(self) -> bool:
        """Whether the faces enclose walls. A mid-surface has instead a station for each point."""
        return len(self.centres) < len(self.points)


@dataclass(frozen=True, eq=False)
class MemberStations:
    """The stations of one member."""

    placed: PlacedMember
    x: Array
    """(k,): an x stands twice where a force jumps."""
    sections: list[Section]
    outlines: list[WallOutline]

    def sample(self, field: Field) -> Array:
        """(k, components): of two stations at one x, the first has the value before the jump."""
        values = field.at(self.placed.name, self.x)
        before = np.flatnonzero(np.diff(self.x) == 0)
        if before.size:
            values[before] = field.at(self.placed.name, self.x[before], side="left")
        return values

    @cached_property
    def shear_centres(self) -> Array:
        """(k, 2)"""
        return np.array([(section.ys, section.zs) for section in self.sections])


def member_stations(
    placed_members: Mapping[str, PlacedMember],
    mesh: Field | None,
    leading: Container[str] = (),
    refine: Callable[[Array, str], Array] = lambda x, member: x,
    modes: Sequence[Field] = (),
) -> list[MemberStations]:
    """The cross-sections at which each member is drawn, as close together as POINTS allows.

    The nodes of `mesh` are among them, the `leading` members of a large frame get more, and `refine` may
    add to the x of a member's stations. If `modes` are all that it is to show, members have only as
    many as their bending needs.
    """
    count = len(placed_members)
    across = 8 if count <= FEW_MEMBERS else 4 if count <= 60 else 2 if count <= 500 else 1
    across = min(across, 4) if modes else across  # Only stresses vary much across a wall.
    needed = _steps_for_bending(placed_members, modes) if modes else {}
    least = SMOOTH_STEPS if count <= FEW_MEMBERS else 1
    longest = max(placed.length for placed in placed_members.values())
    pieces = cache(lambda section: divisions(outline(section)[0], across))
    shaped = cache(lambda section, like: wall_outline(outline(section)[0], pieces(like)))
    ring = sum(
        len(shaped(placed.member.section, placed.member.section).points) for placed in placed_members.values()
    )
    made = []
    for name, placed in placed_members.items():
        nodes = mesh.nodes(name) if mesh else np.array([0.0, placed.length])
        most = max(POINTS // ring, 16 if name in leading else 3)
        most = min(most, max(needed.get(name, most), least))
        for_arc = round(float(np.linalg.norm(placed.curvature)) * placed.length / ARC_STEP)
        wanted = max(round(20 * placed.length / longest) * 2, 4, for_arc)
        x = _stations(placed.length, nodes, wanted, max(most, for_arc // 2, 4 * bool(placed.taper)))
        x = refine(x, name)
        sections = [placed.section_at(at) for at in x.tolist()]
        made.append(
            MemberStations(
                placed, x, sections, [shaped(section, placed.member.section) for section in sections]
            )
        )
    return made


def _steps_for_bending(placed_members: Mapping[str, PlacedMember], modes: Sequence[Field]) -> dict[str, int]:
    """By member, the equal steps whose chords follow every mode to within CHORD_ERROR.

    A chord of length h strays from its curve by h²/8 times the second derivative.
    """
    members, steps = placed_members.values(), np.ones(len(placed_members))
    spans = np.array([placed.length for placed in members])
    arms = np.array([2 * np.sqrt((s.Iy + s.Iz) / s.A) for s in (placed.member.section for placed in members)])
    for mode in modes:
        powers, xi = np.arange(mode.coefficients.shape[2])[:, None], np.linspace(0, 1, 5)
        values = np.abs(mode.coefficients[:, :4] @ xi**powers).max(axis=2)
        second = np.abs(mode.coefficients[:, :4] @ (powers * (powers - 1) * xi ** (powers - 2).clip(0)))
        per_element = np.stack([values, second.max(axis=2) / mode.length[:, None] ** 2], axis=1)
        peaks = np.array([per_element[mode.elements[name]].max(axis=0) for name in placed_members])
        size, bend = (peaks[..., :3].max(axis=2) + arms[:, None] * peaks[..., 3]).T
        steps = np.maximum(steps, spans * np.sqrt(bend / (8 * CHORD_ERROR * (size.max() or 1))))
    return dict(zip(placed_members, np.ceil(steps).astype(int).tolist(), strict=True))


def _stations(length: float, nodes: Array, wanted: int, most: int) -> Array:
    """Even steps, and the nodes too if there is room: the solver puts them where the shape changes fast."""
    steps = min(max(wanted, 4 * (len(nodes) - 1)), most, 200)
    steps -= steps % 20 if steps > 20 else 0  # So that the tenth points are stations.
    even = np.linspace(0, length, steps + 1)
    if len(nodes) > most / 2:
        return even
    return np.sort(np.concatenate([_apart(even, nodes[1:-1], length), nodes[1:-1]]))


def _apart(x: Array, taken: Array, length: float) -> Array:
    """The ends, and those of the other x that are clear of `taken`."""
    clear = np.abs(x[:, None] - taken).min(axis=1, initial=length) > 1e-6 * length
    clear[[0, -1]] = True
    return x[clear]


def with_peaks_and_jumps(result: StaticResult, x: Array, member: str) -> Array:
    """Adds stations, so that colours reach the peak stresses and change sharply at loads and supports."""
    forces, length = result.forces, float(x[-1])
    if stress := result.stresses.get(member):
        for peak in (stress.von_mises, stress.normal, stress.shear):
            x = np.append(x, peak.x) if np.abs(x - peak.x).min() > 1e-3 * length else x
    inner = forces.nodes(member)[1:-1]
    step = np.abs(forces.at(member, inner) - forces.at(member, inner, side="left"))
    # Forces, moments and the bimoment are compared as moments, so that round-off in one is not a jump.
    arm = length ** np.array([1, 1, 1, 0, 0, 0, -1, 0, 0])
    peak_moment = (arm * np.abs(forces.sample(member)[1])).max()
    twice = inner[(arm * step).max(axis=1) > 1e-4 * peak_moment]
    return np.sort(np.concatenate([_apart(np.sort(x), twice, length), twice, twice]))


def sweep(members: list[MemberStations]) -> Surface:
    parts = []
    points = first_station = 0
    for number, stations in enumerate(members):
        count, ring = len(stations.x), len(stations.outlines[0].points)
        across = np.array([shape.points for shape in stations.outlines])
        centres = stations.placed.position(stations.x, stations.shear_centres)
        axes = stations.placed.axes_at(stations.x)
        faces, edges = _connect(stations.outlines[0], stations.x)
        parts.append(
            (
                (centres[:, None] + (across - stations.shear_centres[:, None]) @ axes[:, 1:]).reshape(-1, 3),
                faces + points,
                edges + points,
                np.repeat(np.arange(count), ring) + first_station,
                np.concatenate([shape.omega for shape in stations.outlines]),
                centres,
                axes[:, 0],
                np.full(count, number),
            )
        )
        points, first_station = points + count * ring, first_station + count
    return Surface(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _connect(shape: WallOutline, x: Array) -> tuple[Indices, Indices]:
    """The triangles and the edge lines of one member."""
    ring = len(shape.points)
    starts = ring * np.flatnonzero(np.diff(x) > 0)[:, None]
    end = ring * (len(x) - 1)
    a, b = (starts + shape.rim[:, 0]).ravel(), (starts + shape.rim[:, 1]).ravel()
    sides = [np.column_stack([a, b, b + ring]), np.column_stack([a, b + ring, a + ring])]
    corners = (starts + shape.creases).ravel()
    return (
        np.concatenate([*sides, shape.cap[:, ::-1], shape.cap + end]),
        np.concatenate([np.column_stack([corners, corners + ring]), shape.rim, shape.rim + end]),
    )


def wall_surface(
    points: Array, quads: Indices, axes: Array, member: Indices, on_lines: NDArray[np.bool_]
) -> Surface:
    """A mesh of mid-surface quads (q, 4). Its sections deform, so every point is a station of its own.

    For each point: `axes` (n, 3) and `member` (n,) are the direction and the number of its member, and
    `on_lines` (n,) says whether a drawn mesh line may pass through it.
    """
    count, faces = len(points), np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    edges = _folds(points, quads, on_lines)
    return Surface(points, faces, edges, np.arange(count), np.zeros(count), points, axes, member)


def _folds(points: Array, quads: Indices, on_lines: NDArray[np.bool_]) -> Indices:
    """The sides of quads that are free edges, junctions or corners, or have both ends `on_lines`."""
    normals = np.cross(points[quads[:, 2]] - points[quads[:, 0]], points[quads[:, 3]] - points[quads[:, 1]])
    normals = np.repeat(normals / np.linalg.norm(normals, axis=1, keepdims=True), 4, axis=0)
    sides = np.sort(np.stack([quads, np.roll(quads, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    edges, first, which, count = np.unique(sides, True, True, True, axis=0)
    flat = np.ones(len(edges))
    np.minimum.at(flat, which.ravel(), np.abs((normals * normals[first][which.ravel()]).sum(axis=1)))
    return edges[(count != 2) | (flat < 0.85) | on_lines[edges].all(axis=1)]
