"""Warns when the walls of a member buckle before the factor that beam theory gives."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from warpbeam.fem.results import BucklingResult
from warpbeam.fem.strips.capacity import Buckle, Capacity, urgency
from warpbeam.fem.strips.stations import Stations, section_key, stations_of
from warpbeam.sections.errors import WarpbeamError

MAX_ANALYSES = 200
"""Signature curves in all, which is about two seconds."""
MAX_PER_SECTION = 24
MAX_WARNINGS = 5
TIE = 1.01
"""Utilisations closer than this are not told apart."""
HIGHEST_STRAIN = 0.1
"""A structure that never buckles is screened up to this strain."""


@dataclass(frozen=True)
class Finding:
    factor: float
    member: str
    x: float
    mode: Buckle
    stress: float


def screen(result: BucklingResult) -> tuple[str, ...]:
    """One warning for each section whose local or distortional buckling comes before the first factor."""
    first = result.modes[0].factor if result.modes else math.inf
    findings: dict[Hashable, Finding] = {}
    unscreened: dict[str, str] = {}
    budget = MAX_ANALYSES
    for stations in sorted(stations_of(result), key=lambda stations: -_slenderness(stations, first)):
        # The sections along a taper share one warning, so each need only beat those before it.
        family = section_key(result.structure.members[stations.members[0]].section, stations.material)
        limit = findings[family].factor if family in findings else first
        try:
            capacity = Capacity(stations.section, stations.material)
            finding, complete = _earliest(capacity, stations, limit, min(budget, MAX_PER_SECTION))
        except WarpbeamError as error:
            unscreened.setdefault(stations.members[0], str(error))
            continue
        budget -= capacity.analyses
        if finding:
            findings[family] = finding
        elif not complete and family not in findings:
            unscreened.setdefault(stations.members[0], "the screen stops after the most stressed sections")
    return tuple(_warnings(sorted(findings.values(), key=lambda f: f.factor), unscreened, first, result))


def _earliest(
    capacity: Capacity, stations: Stations, limit: float, budget: int
) -> tuple[Finding | None, bool]:
    """The first buckle under the factor `limit`, and whether every station was either analysed or bounded.

    Utilisation is convex in the factor, so a station that is sound at 0 and at `limit` is sound between.
    """
    if limit == math.inf:
        peak = abs(stations.scaled @ capacity.unit.T).max()
        limit = HIGHEST_STRAIN * stations.material.E / peak if peak else 0.0
    finding = None
    for factor in (0.0, limit) if stations.constant.any() else (limit,):
        pending = np.ones(len(stations.x), dtype=bool)
        while True:
            resultants = stations.at(factor)
            bounds = np.where(pending, capacity.bounds(resultants), 0.0)
            # Among equals the first, so that round-off does not choose the place.
            i = int(np.argmax(bounds >= bounds.max() - 1e-6 * abs(bounds.max())))
            if bounds[i] <= TIE:
                break
            if capacity.analyses >= budget:
                return finding, False
            # Uniform compression costs an analysis, which pays only if it can clear several stations.
            if pending.sum() > 1 and capacity.sharpen():
                continue
            mode = capacity.first(resultants[i], stations.room[i])
            if mode and urgency(mode) > TIE:
                factor, mode = _onset(capacity, stations, i, factor, mode)
                stress = -(capacity.unit @ stations.at(factor)[i]).min()
                finding = Finding(factor, stations.members[i], stations.x[i], mode, stress)
                if factor == 0:
                    return finding, True
            pending &= ~_no_worse(capacity, stations, i, factor)
    return finding, True


def _no_worse(capacity: Capacity, stations: Stations, i: int, factor: float) -> NDArray[np.bool_]:
    """The stations with no more room than station i, and its stresses or a fraction of them."""
    stresses = stations.at(factor) @ capacity.unit.T
    own = stresses[i]
    fraction = np.clip(stresses @ own / max(own @ own, np.finfo(float).tiny), 0, 1)
    alike = (fraction[:, None] * own - stresses).max(axis=1) <= 2e-3 * abs(own).max()
    return alike & (stations.room <= stations.room[i] * TIE)


def _onset(
    capacity: Capacity, stations: Stations, i: int, factor: float, mode: Buckle
) -> tuple[float, Buckle]:
    """The factor at which station i buckles, given the mode that has already formed at `factor`."""
    constant, scaled = stations.constant[i], stations.scaled[i]
    if not constant.any():
        return factor / mode.utilisation, mode
    # Secants from above, which on a convex function close in on the root without passing it.
    previous, following = (factor, mode.utilisation), factor * (1 - 1e-2)
    for _ in range(8 if factor else 0):
        found = capacity.first(constant + following * scaled, stations.room[i])
        if found is None or found.utilisation >= previous[1]:
            break
        rate = (previous[1] - found.utilisation) / (previous[0] - following)
        previous, mode = (following, found.utilisation), found
        following = max(following - (found.utilisation - 1) / rate, 0.0)
        if following > previous[0] * (1 - 2e-3) or following == 0:
            break
    return following, mode


def _slenderness(stations: Stations, factor: float) -> float:
    """Strain times (size / thickness)², roughly: the order in which sections deserve the budget."""
    section, walls = stations.section, stations.section.walls
    assert walls is not None
    y, z = abs(walls.points).max(axis=0)
    per_unit = [1 / section.A, z / section.Iy, y / section.Iz, 0]
    stress = (abs(stations.at(factor if factor < math.inf else 1.0)) @ per_unit).max()
    return float(stress / stations.material.E * (max(y, z) / walls.t.min()) ** 2)


def _warnings(
    findings: list[Finding], unscreened: dict[str, str], first: float, result: BucklingResult
) -> Iterator[str]:
    force, unit = result.structure.units.force, result.structure.units.length
    beam = (
        f"before the factor of {_rounded(first, 4)}"
        if first < math.inf
        else "though the members never buckle"
    )
    for finding in findings[:MAX_WARNINGS]:
        when = f"at a load factor of about {_rounded(finding.factor)}, {beam}"
        yield (
            f"members.{finding.member}: {finding.mode.kind} buckling comes first, "
            f"{when if finding.factor else 'under the constant loads alone'} "
            f"(near x = {_rounded(round(finding.x, 4), 4)} {unit}, in half-waves of "
            f"{_rounded(finding.mode.half_wavelength)} {unit}, at a stress of "
            f"{_rounded(finding.stress)} {force}/{unit}²). Beam theory keeps the section rigid and "
            "cannot see it: `warpbeam local` analyses the section"
        )
    if rest := findings[MAX_WARNINGS:]:
        yield (
            f"{len(rest)} more section{'s' * (len(rest) > 1)} buckle{'s' * (len(rest) == 1)} locally or by "
            f"distortion first, from a load factor of about {_rounded(rest[0].factor)} "
            f"(members.{rest[0].member})"
        )
    for reason in dict.fromkeys(unscreened.values()):
        members = [member for member, why in unscreened.items() if why == reason]
        others = f" and {len(members) - 1} more" if len(members) > 1 else ""
        yield f"members.{members[0]}{others}: not fully screened for local buckling: {reason}"


def _rounded(value: float, digits: int = 3) -> str:
    """To so many digits, without the exponent that the `g` format gives to ordinary lengths."""
    return f"{float(f'{value:.{digits}g}'):g}"
