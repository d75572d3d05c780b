"""Copes and web openings, as the pieces that they take out of a member's mesh."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.model import Cope, Opening, Stiffener
from warpbeam.fem.shells.mesh.section_strips import SectionStrips
from warpbeam.sections.common.arrays import Array, Flags, Indices
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import length_text


@dataclass(frozen=True)
class Cutout:
    """A rectangle in x and z, in member axes. A round hole is its inscribed square, pushed out to a
    circle."""

    x: tuple[float, float]
    z: tuple[float, float]
    webs_only: bool = False
    room: tuple[float, float, float, float] | None = None
    """For a round hole: x before, x after, z below and z above it, at which the mesh is left as it was."""

    def removes(self, x: Array, z: Array, webs: Flags) -> Flags:
        """Whether the elements with these middles lie inside."""
        inside = (self.x[0] < x) & (x < self.x[1]) & (self.z[0] < z) & (z < self.z[1])
        return inside & webs if self.webs_only else inside

    def round_off(self, positions: Array, web_columns: Indices) -> None:
        """Moves the nodes (rows, k, 3) beside a round hole, so that its edge becomes a circle."""
        if self.room is None:
            return
        half, centre = (self.x[1] - self.x[0]) / 2, np.array([sum(self.x), sum(self.z)]) / 2
        own = positions[:, web_columns][..., ::2] - centre
        for axis in range(2):
            outward, sideways = own[..., axis], own[..., 1 - axis]
            bulge = np.sqrt(np.maximum(2 * half**2 - sideways**2, half**2)) - half
            before, after = np.array(self.room[2 * axis : 2 * axis + 2]) - centre[axis]
            fade = np.interp(outward, [before, -half, half, after], [0, -1, 1, 0])
            positions[:, web_columns, 2 * axis] += bulge * fade


def cope_cutout(cope: Cope, placed: PlacedMember) -> Cutout:
    x = 0.0 if cope.end == "start" else placed.length
    face = placed.centroid(x)[1] + placed.section_at(x).point(cope.flange)[1]
    z = (face - cope.depth, math.inf) if cope.flange == "top" else (-math.inf, face + cope.depth)
    return Cutout((max(x - cope.length, 0.0), min(x + cope.length, placed.length)), z)


def opening_cutout(
    opening: Opening, placed: PlacedMember, strips: SectionStrips, others: Sequence[Opening | Stiffener]
) -> Cutout:
    """`others` are the member's stiffeners and openings, which a round hole's mesh must not reach."""
    if not strips.webs.any():
        raise InputError(
            f"{opening.label}: the section of {placed.name!r} has no upright web to hold the opening",
            "use a section with a web along its z axis",
            key=opening.key,
        )
    bottom, z, top = _place_in_web(opening, placed, strips)
    spare = min(top - z, z - bottom) - opening.height / 2
    if spare < 0.01 * strips.size:
        raise InputError(
            f"{opening.label} does not fit in the flat part of the web of {placed.name!r}, "
            f"which is {length_text(top - bottom)} high",
            "make it smaller, or move it with z",
            key=opening.key,
        )
    shrink = math.sqrt(0.5) if opening.round else 1.0
    dx, dz = shrink * opening.length / 2, shrink * opening.height / 2
    room = (*_room_along(opening, placed.length, others), bottom, top) if opening.round else None
    return Cutout((opening.x - dx, opening.x + dx), (z - dz, z + dz), True, room)


def _place_in_web(
    opening: Opening, placed: PlacedMember, strips: SectionStrips
) -> tuple[float, float, float]:
    """The z of the bottom of the web's flat part, of the opening's centre, and of the top of that part.

    A wall that meets the web divides it. By default the opening is centred in the tallest part.
    """
    clear = strips.ends[strips.webs & (strips.factors[0, :, 1] == 1)]
    points, counts = np.unique(clear, return_counts=True)
    edges = points[(counts == 1) | strips.folds[points]]
    ends = opening.x + np.array([-0.5, 0, 0.5]) * opening.length
    levels = np.array([strips.at(x / placed.length).imag[edges] for x in ends])
    middle = np.sort(levels[1])
    tallest = np.diff(middle).argmax()
    z = inside = middle[tallest : tallest + 2].mean()
    if opening.z is not None:
        z = placed.centroid(opening.x)[1] + opening.z
        inside = z if middle[0] < z < middle[-1] else inside
    below = levels[1] <= inside
    return levels[:, below].max(), z, levels[:, ~below].min()


def _room_along(hole: Opening, length: float, others: Sequence[Opening | Stiffener]) -> tuple[float, float]:
    """Up to half a diameter each way, stopping at the member's end or half-way to the next detail."""
    limits = []
    for side, to_end in ((-1, hole.x), (1, length - hole.x)):
        gaps = [to_end - hole.length / 2]
        for other in others:
            if other is not hole and side * (other.x - hole.x) >= 0:
                extent = other.length / 2 if isinstance(other, Opening) else 0.0
                gaps.append((abs(other.x - hole.x) - extent - hole.length / 2) / 2)
        if min(gaps) < 0.01 * hole.length:
            raise InputError(
                f"{hole.label}: the round opening touches another detail or the end of the member",
                "leave some web beside it, or draw both as one rectangular opening",
                key=hole.key,
            )
        limits.append(hole.x + side * (hole.length / 2 + min(*gaps, hole.length / 2)))
    return limits[0], limits[1]
