"""The solver's answer as the forces and moments that a hand calculation ends in."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import LineLoad, PointLoad
from warpbeam.fem.results import BucklingResult
from warpbeam.fem.strips.result import LocalResult
from warpbeam.fem.units import FORCE, LINE_FORCE, MOMENT, NUMBER, STRESS, Dimension
from warpbeam.sections.common.arrays import Array
from warpbeam.verification.recognition.bar import TOLERANCE
from warpbeam.verification.sheet import CheckResult

CriticalLoads = dict[Dimension, tuple[str, float]]
"""The name and the size of the one figure of each dimension that a user can mean."""
Peaks = dict[str, tuple[float | None, float | None]]
"""By member, the largest compression and the largest moment, where it has them."""
EQUAL = 1e-9
"""Loads that differ by this share of the largest differ only by round-off."""


def criticals(result: CheckResult) -> CriticalLoads:
    """The critical load factor, force, moment, line load and stress that the model has, if it buckles."""
    if result.factor is None:
        return {}
    found: CriticalLoads = {NUMBER: ("load factor", result.factor)}
    if result.buckling:
        peaks = {name: (own.Ncr, own.Mcr) for name, own in result.buckling.members.items()}
        return found | _of_members(result.buckling, result.buckling.first_factor, peaks)
    assert result.local is not None
    return found | _of_section(result.local)


def shell_criticals(result: CheckResult) -> CriticalLoads:
    """The same figures at the factor of the check against the shell, if that found one."""
    solved = result.buckling
    if not (solved and solved.shell) or (factor := solved.shell.factor) is None:
        return {}
    peaks: Peaks = {}
    for name, member in solved.structure.members.items():
        given = solved.forces.sample(name, 33)[1]
        constant = 0 if solved.constant_forces is None else solved.constant_forces.sample(name, 33)[1]
        forces = constant + factor * (given - constant)
        N, M = -float(forces[:, 0].min()), float(np.hypot(forces[:, 4], forces[:, 5]).max())
        radius = math.sqrt((member.section.Iy + member.section.Iz) / member.section.A)
        peaks[name] = (
            N if N * radius > TOLERANCE * M else None,
            M if M > TOLERANCE * abs(N) * radius else None,
        )
    return {NUMBER: ("load factor", factor)} | _of_members(solved, factor, peaks)


def _of_members(result: BucklingResult, factor: float, members: Peaks) -> CriticalLoads:
    found: CriticalLoads = {}
    scaled = [load for load in result.structure.loads if not load.constant]
    layout, points = Layout(result.structure), [load for load in scaled if isinstance(load, PointLoad)]
    forces, moments = _point_totals(layout, points)
    lines = _line_totals(layout, [load for load in scaled if isinstance(load, LineLoad)])
    strongest = max(members, key=lambda name: members[name][0] or 0)
    bent = max(members, key=lambda name: members[name][1] or 0)
    Ncr, Mcr = members[strongest][0], members[bent][1]

    def within(name: str) -> str:
        return f" in {name}" if len(members) > 1 else ""

    # One scaled force, or equal ones, is "the load". A constant load beside it would make that ambiguous.
    constant = len(scaled) < len(result.structure.loads)
    only_forces = _all_equal(forces) and sum(any(load.force) for load in points) == len(scaled)
    if only_forces and not (Ncr and constant):
        axial = Ncr is not None and math.isclose(Ncr, factor * forces[0], rel_tol=TOLERANCE)
        each = "critical load" if axial else f"critical size of {'the' if len(forces) == 1 else 'each'} force"
        each += " on top of the constant loads" * constant
        found[FORCE] = (each, factor * forces[0])
    elif Ncr:
        found[FORCE] = (f"critical axial force{within(strongest)}", Ncr)
    if Mcr:
        found[MOMENT] = (f"critical moment{within(bent)}", Mcr)
    elif not forces and not lines and _all_equal(moments):
        found[MOMENT] = ("critical torque", factor * moments[0])
    if _all_equal(lines):
        found[LINE_FORCE] = (
            "critical line load" + " on top of the constant loads" * constant,
            factor * lines[0],
        )
    if Ncr and not Mcr and result.structure.members[strongest].section_end is None:
        found[STRESS] = (
            f"critical stress{within(strongest)}",
            Ncr / result.structure.members[strongest].section.A,
        )
    return found


def _point_totals(layout: Layout, loads: list[PointLoad]) -> tuple[list[float], list[float]]:
    """The sizes of the forces and of the moments. Those at one cross-section add up."""
    step = TOLERANCE * max(placed.length for placed in layout.placed_members.values())
    totals: dict[tuple[float, ...], Array] = defaultdict(lambda: np.zeros((2, 3)))
    for load in loads:
        location = layout.locate(load.place, load.label)
        place = (location.placed.line(location.x[0]) + location.shift) / step
        totals[tuple(place.round().tolist())] += np.array([load.force, load.moment]) @ location.axes
    sizes = np.linalg.norm(np.reshape(list(totals.values()), (-1, 2, 3)), axis=2)
    forces, moments = (column[column > EQUAL * column.max(initial=0)].tolist() for column in sizes.T)
    return forces, moments


def _line_totals(layout: Layout, loads: list[LineLoad]) -> list[float]:
    """The size of the total line load at both ends of every loaded stretch."""
    spans = defaultdict(list)
    for load in loads:
        location = layout.locate(load.place, load.label)
        spans[location.placed.name].append((*location.x, np.array(load.force) @ location.axes))
    stretches = []
    for own in spans.values():
        for start, end in pairwise(sorted({x for a, b, _ in own for x in (a, b)})):
            x, total = np.array([[start], [end]]), np.zeros((2, 3))
            for a, b, q in own:
                if a <= start and end <= b:
                    total += q[0] + (q[1] - q[0]) * (x - a) / (b - a)
            stretches.append(np.linalg.norm(total, axis=1))
    floor = EQUAL * np.max(stretches, initial=0.0)
    return [float(size) for ends in stretches if ends.max() > floor for size in ends]


def _all_equal(sizes: list[float]) -> bool:
    return bool(sizes) and min(sizes) > 0 and math.isclose(min(sizes), max(sizes), rel_tol=EQUAL)


def _of_section(result: LocalResult) -> CriticalLoads:
    mode = min(result.modes, key=lambda mode: mode.factor)
    found: CriticalLoads = {STRESS: (f"{mode.kind} buckling stress", mode.stress)}
    if result.N:
        found[FORCE] = (f"{mode.kind} buckling load", abs(mode.factor * result.N))
    if result.My or result.Mz:
        found[MOMENT] = (f"{mode.kind} buckling moment", mode.factor * math.hypot(result.My, result.Mz))
    if _all_equal(result.strips.t.tolist()):
        found[LINE_FORCE] = (
            f"{mode.kind} buckling force per length",
            mode.stress * float(result.strips.t[0]),
        )
    return found
