"""The outline of a stiffener's plates in a section, and the restraint that they give to warping."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.geometry.placed_members import place_members
from warpbeam.fem.model import Place, Stiffener, Structure, Support
from warpbeam.sections.section import Section

UPRIGHT = 0.02
"""A wall that leans by less than this slope is upright, and likewise one that is level."""


@dataclass(frozen=True)
class Plate:
    """A trapezium beside a web. Its coordinates are from the centroid, to the walls' mid-lines."""

    web: float
    """y"""
    bottom: float
    top: float
    widths: tuple[float, float]
    """At the bottom and at the top; negative towards −y."""
    welded: tuple[bool, bool]
    """Whether it meets a flange at the bottom, and at the top."""


def plates(stiffener: Stiffener, section: Section) -> list[Plate]:
    """One for each side of the web that has a flange; in a box, one from web to web.

    Empty if the section has no upright web, as a tube has none, or no flange to say how wide they are.
    """
    walls = section.walls
    if walls is None:
        return []
    (y0, y1), (z0, z1) = walls.points[walls.ends].T
    bottom, top = walls.points[:, 1].min(), walls.points[:, 1].max()
    upright = np.abs(y1 - y0) < UPRIGHT * np.abs(z1 - z0)
    in_line = np.abs(y0 - y0[:, None]) < UPRIGHT * (top - bottom) / 10
    webs = np.flatnonzero(upright & (in_line @ (upright * np.abs(z1 - z0)) > 0.5 * (top - bottom)))
    if not len(webs):
        return []
    first, last = y0[webs].min(), y0[webs].max()
    if last - first > walls.t[webs].max():
        return [Plate(first, bottom, top, (last - first, last - first), (True, True))]
    found = []
    for side in {"both": (-1, 1), "left": (-1,), "right": (1,)}[stiffener.sides]:
        out, z = side * (walls.points[:, 0] - first), walls.points[:, 1]
        tips = [out[np.abs(z - level) < 0.25 * (top - bottom)].max() for level in (bottom, top)]
        welded = (bool(tips[0] > walls.t[webs[0]]), bool(tips[1] > walls.t[webs[0]]))
        widths = [tip if meets else max(tips) for tip, meets in zip(tips, welded, strict=True)]
        if stiffener.b is not None:
            widths = [stiffener.b + walls.t[webs[0]] / 2] * 2
        if any(welded) or (stiffener.b is not None and stiffener.sides != "both"):
            found.append(Plate(first, bottom, top, (side * widths[0], side * widths[1]), welded))
    return found


def warping_stiffness(stiffener: Stiffener, section: Section, G: float) -> float:
    """G·b·h·t³/3: a plate between two flanges twists by the rate of twist of the member when they warp."""
    own = [plate for plate in plates(stiffener, section) if all(plate.welded) and not section.closed]
    area = sum(min(map(abs, plate.widths)) * (plate.top - plate.bottom) for plate in own)
    return float(G * area * stiffener.t**3 / 3)


def with_warping_springs(structure: Structure) -> Structure:
    """The structure as beam theory takes it: with a spring, after its supports, for each stiffener."""
    if not structure.stiffeners or any(support.of_stiffener for support in structure.supports):
        return structure
    placed, springs = place_members(structure), []
    for one in structure.stiffeners:
        member = placed[one.member]
        if size := warping_stiffness(one, member.section_at(one.x), member.member.material.G):
            place = Place(member=one.member, x=one.x)
            springs.append(
                Support(
                    place,
                    springs={"warp": size},
                    name=one.name,
                    label=one.label,
                    key=one.key,
                    of_stiffener=True,
                )
            )
    return replace(structure, supports=(*structure.supports, *springs))
