"""Warnings about supports that may not hold what their author meant."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.element.dofs import RX, TRANSLATIONS, UY, UZ
from warpbeam.fem.geometry.locations import SAME_X
from warpbeam.fem.model import PointLoad
from warpbeam.fem.solution.imposed import imposed_force
from warpbeam.fem.solution.linear_static import State, levers
from warpbeam.fem.units import SECTION_LENGTH, brief
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import first_few

HUGE_REACTION = 100
"""A reaction this many times the sum of the loads needs a lever that is rarely intended."""
CLOSE = 1e-4
"""Supports nearer to each other than this share of the member's length are probably meant as one."""
MOST_PAIRS = 5
"""Of close supports. More warnings of one kind would only hide the others."""


def loads_into_supports(stiffness: Stiffness) -> Iterator[Diagnostic]:
    """Point loads that act only on motions that are held."""
    points, loads = stiffness.system.loads, stiffness.system.prepared.structure.loads
    is_point = np.array([isinstance(load, PointLoad) for load in loads], dtype=bool)
    chosen = np.flatnonzero(is_point[points.owner] & points.direction.any(axis=1))
    if not len(chosen):
        return
    can_move = stiffness.can_move(*points.nodal_rows(chosen)[:2])
    if idle := [loads[owner] for owner in points.owner[chosen[~can_move]]]:
        verbs = (
            "goes straight into a support and strains" if len(idle) == 1 else "go into supports and strain"
        )
        yield Diagnostic(
            "load-into-support",
            "warning",
            f"{first_few((load.label for load in idle), 3)} {verbs} no member",
            "check where it acts",
            idle[0].key,
        )


def huge_reactions(system: System, state: State) -> Iterator[Diagnostic]:
    """Reactions far above the loads, as when two restraints almost coincide and hold their difference."""
    loads, supports = system.loads, system.supports
    applied = np.abs(loads.direction * (state.loads * loads.weight)[:, None] / levers(system)).sum()
    applied += imposed_force(system, state.loads)
    amounts = state.reactions * supports.weight * ~supports.sloped
    carried = np.abs(supports.direction[:, TRANSLATIONS] * amounts[:, None])
    if applied and carried.max(initial=0) > HUGE_REACTION * applied:
        support = system.prepared.structure.supports[supports.owner[carried.max(axis=1).argmax()]]
        yield Diagnostic(
            "huge-reaction",
            "warning",
            f"the reaction of {support.label} is {carried.max() / applied:,.0f} times all the loads together",
            "look for restraints that almost coincide, or for a coordinate that was rounded",
            support.key,
        )


def _point_supports_by_member(prepared: PreparedStructure) -> dict[str, set[tuple[float, int]]]:
    """The x and the index of each support of deflection or twist on a member, or just beyond its ends."""
    table, positions = prepared.supports, defaultdict(set)
    chosen = (table.where <= Where.POINT) & table.direction[:, 0, [UY, UZ, RX]].any(axis=1)
    for i in np.flatnonzero(chosen).tolist():
        location, owner = table.attachments[i].location, table.attachments[i].owner
        own, x = location.placed, location.x[0]
        positions[own.name].add((x, owner))
        for node, gap in zip(own.member.nodes, (x, own.length - x), strict=True):
            if gap < CLOSE * own.length:
                for placed, end in prepared.layout.meeting[node]:
                    if placed is not own:
                        positions[placed.name].add((placed.length + gap if end else -gap, owner))
    return positions


def close_supports(prepared: PreparedStructure) -> Iterator[Diagnostic]:
    """Pairs of point supports so close together that they act as a clamp."""
    gaps, structure = {}, prepared.structure
    for name, positions in _point_supports_by_member(prepared).items():
        length = prepared.layout.placed_members[name].length
        for (a, first), (b, second) in pairwise(sorted(positions)):
            if SAME_X * length < b - a < CLOSE * length:
                gaps[min(first, second), max(first, second)] = b - a
    for owners, gap in list(gaps.items())[:MOST_PAIRS]:
        earlier, later = (structure.supports[owner] for owner in owners)
        yield Diagnostic(
            "close-supports",
            "warning",
            f"{earlier.label} and {later.label} are only {brief(gap, SECTION_LENGTH, structure.units)} "
            "apart, so together they act as a clamp",
            "give them the same place if they are one support",
            later.key,
        )


def nearly_redundant(stiffness: Stiffness) -> Iterator[Diagnostic]:
    """Restraints that almost coincide, where the gap may or may not be a rounding error."""
    supports, unclear = stiffness.system.prepared.structure.supports, stiffness.redundancy.unclear
    outcomes = {True: "is taken as a repeat", False: "with them it also holds their difference"}
    for dropped, outcome in outcomes.items():
        if chosen := [supports[owner] for owner, is_repeat in unclear.items() if is_repeat == dropped]:
            yield Diagnostic(
                "nearly-redundant-support",
                "warning",
                f"{first_few(support.label for support in chosen)} holds almost the same motion as other "
                f"restraints there, and {outcome}",
                "align them exactly, or use springs",
                chosen[0].key,
            )
