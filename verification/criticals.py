"""The solver's answer as the forces and moments that a hand calculation ends in."""

from __future__ import annotations

import math

from warpbeam.fem.model import LineLoad, PointLoad
from warpbeam.fem.results import BucklingResult
from warpbeam.fem.strips.result import LocalResult
from warpbeam.verification.sheet import CheckResult
from warpbeam.verification.worksheet import FORCE, LINE_FORCE, MOMENT, NUMBER, STRESS, Dimension

Criticals = dict[Dimension, tuple[str, float]]
"""The name and the size of the one figure of each dimension that a user can mean."""


def criticals(result: CheckResult) -> Criticals:
    """Empty if nothing buckles."""
    if result.factor is None:
        return {}
    found: Criticals = {NUMBER: ("load factor", result.factor)}
    if result.buckling:
        return found | _of_members(result.buckling)
    assert result.local is not None
    return found | _of_section(result.local)


def _of_members(result: BucklingResult) -> Criticals:
    found: Criticals = {}
    factor, members = result.modes[0].factor, result.members
    scaled = [load for load in result.structure.loads if not load.constant]
    forces = [math.hypot(*load.force) for load in scaled if isinstance(load, PointLoad) and any(load.force)]
    lines = [math.hypot(*q) for load in scaled if isinstance(load, LineLoad) for q in load.force]
    strongest = max(members, key=lambda name: members[name].Ncr or 0)
    bent = max(members, key=lambda name: members[name].Mcr or 0)
    Ncr, Mcr = members[strongest].Ncr, members[bent].Mcr

    def within(name: str) -> str:
        return f" in {name}" if len(members) > 1 else ""

    # One scaled force, or equal ones, is "the load". A constant load beside it would make that ambiguous.
    only_forces = _all_equal(forces) and len(forces) == len(scaled)
    if only_forces and not (Ncr and len(scaled) < len(result.structure.loads)):
        axial = Ncr is not None and math.isclose(Ncr, factor * forces[0], rel_tol=1e-6)
        each = "critical load" if axial else f"critical size of {'the' if len(forces) == 1 else 'each'} force"
        found[FORCE] = (each, factor * forces[0])
    elif Ncr:
        found[FORCE] = (f"critical axial force{within(strongest)}", Ncr)
    if Mcr:
        found[MOMENT] = (f"critical moment{within(bent)}", Mcr)
    elif not forces and not lines:
        torques = [math.hypot(*load.moment) for load in scaled if isinstance(load, PointLoad)]
        if _all_equal(torques):
            found[MOMENT] = ("critical torque", factor * torques[0])
    if _all_equal(lines):
        found[LINE_FORCE] = ("critical line load", factor * lines[0])
    if Ncr and not Mcr and result.structure.members[strongest].section_end is None:
        found[STRESS] = (
            f"critical stress{within(strongest)}",
            Ncr / result.structure.members[strongest].section.A,
        )
    return found


def _all_equal(sizes: list[float]) -> bool:
    return bool(sizes) and min(sizes) > 0 and math.isclose(min(sizes), max(sizes), rel_tol=1e-9)


def _of_section(result: LocalResult) -> Criticals:
    mode = min(result.modes, key=lambda mode: mode.factor)
    found: Criticals = {STRESS: (f"{mode.kind} buckling stress", mode.stress)}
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
