"""The diagrams that several analyses share: on the whole frame, and along the members that matter most."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.fem.fields import Field
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import FORCES
from warpbeam.fem.units import RESULTANTS
from warpbeam.report.chapters.summary import largest_first
from warpbeam.report.parts import frame_forces
from warpbeam.report.parts.diagrams import MOVEMENTS, Diagrams, field_peaks, longest
from warpbeam.report.parts.frame_drawing import Frame
from warpbeam.report.parts.markup import Column, Html, join
from warpbeam.report.parts.quantities import related


def internal_forces(forces: Diagrams, layout: Layout, ranked: Sequence[str], reason: str) -> Html:
    """On the whole frame, and along the first of the `ranked` members, which has `reason`."""
    return join(frame_forces.overall(forces, Frame(layout)), forces.of(ranked, reason))


def displacements(diagrams: Diagrams) -> Html:
    """Along the members that move most."""
    peaks = [diagrams.member_peaks(one) for one in diagrams.components if one in MOVEMENTS[:3]]
    ranked = largest_first({name: max(own[name] for own in peaks) for name in diagrams.placed_members})
    return diagrams.of(ranked, "the largest displacement")


def force_demand(forces: Field, layout: Layout) -> dict[str, float]:
    """A stress-like measure of each member's internal forces, which needs no outline."""
    demand = {}
    for (name, placed), peaks in zip(layout.placed_members.items(), field_peaks(forces, layout), strict=True):
        own = placed.member.section
        demand[name] = float(np.sqrt((peaks[[0, 4, 5]] ** 2 / [own.A, own.Iy, own.Iz]).sum() / own.A))
    return demand


def force_columns(keys: Sequence[str], rows: ArrayLike, layout: Layout) -> list[Column]:
    """Columns of these internal forces. One that is zero throughout is left out."""
    measures = [RESULTANTS[FORCES.index(key)] for key in keys]
    return not_zero(related(keys, rows, measures, layout.structure.units, longest(layout)))


def not_zero(columns: Sequence[Column]) -> list[Column]:
    return [own for own in columns if set(own.cells) - {"0", ""}]
