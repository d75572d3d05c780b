"""Warns when the walls of a member buckle before the factor that beam theory gives."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module

import numpy as np

from warpbeam.fem.fields import Field
from warpbeam.fem.geometry import Frame, frames
from warpbeam.fem.model import FORCES, Material, Structure
from warpbeam.fem.results import BucklingResult
from warpbeam.fem.strips.capacity import Buckle, Capacity, urgency
from warpbeam.sections.errors import WarpbeamError
from warpbeam.sections.section import Array, Section

RESULTANTS = [FORCES.index(name) for name in ("N", "My", "Mz", "B")]
MAX_ANALYSES = 200
"""Signature curves in all, which is about two seconds."""
MAX_PER_SECTION = 24
MAX_WARNINGS = 5
TIE = 1.01
"""Utilisations closer than this are not told apart."""
HIGHEST_STRAIN = 0.1
"""A structure that never buckles is screened up to this strain."""


@dataclass(frozen=True, eq=False)
class Stations:
    """The n places where one section is looked at."""

    section: Section
    material: Material
    members: list[str]
    x: Array
    room: Array
    """(n,): the longest half-wave that fits."""
    constant: Array
    """(n, 4): N, My, Mz and B from the constant loads."""
    scaled: Array
    """(n, 4): from the other loads, at a factor of 1."""

    def at(self, factor: float) -> Array:
        return self.constant + factor * self.scaled


@dataclass(frozen=True)
class Finding:
    factor: float
    member: str
    x: float
    mode: Buckle


def screen(result: BucklingResult) -> tuple[str, ...]:
    """One warning for each section whose local or distortional buckling comes before the first factor."""
    first = result.modes[0].factor if result.modes else math.inf
    findings: dict[Hashable, Finding] = {}
    unscreened: dict[str, str] = {}
    budget = MAX_ANALYSES
    for stations in sorted(_stations(result), key=lambda stations: -_slenderness(stations, first)):
        # The sections along a taper share one warning, so each need only beat those before it.
        family = _key(result.structure.members[stations.members[0]].section, stations.material)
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
            i = int(bounds.argmax())
            if bounds[i] <= TIE:
                break
            if capacity.analyses >= budget:
                return finding, False
            if capacity.sharpen():
                continue
            mode = capacity.first(resultants[i], stations.room[i])
            if mode and urgency(mode) > TIE:
                factor, mode = _onset(capacity, stations, i, factor, mode)
                finding = Finding(factor, stations.members[i], stations.x[i], mode)
                if factor == 0:
                    return finding, True
            pending &= ~_no_worse(capacity, stations, i, factor)
    return finding, True


def _no_worse(capacity: Capacity, stations: Stations, i: int, factor: float) -> Array:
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


def _stations(result: BucklingResult) -> Iterator[Stations]:
    """Both ends and the middle of every element that has walls, grouped by section and material."""
    structure = result.structure
    if not any(_is_thin_walled(member.section) for member in structure.members.values()):
        return
    placed = frames(structure)
    room = _room(structure, placed)
    constant = _constant_forces(result)
    groups: dict[Hashable, list[Stations]] = defaultdict(list)
    for name, frame in placed.items():
        if not _is_thin_walled(frame.member.section):
            continue
        nodes = result.forces.nodes(name)
        x = (nodes[:-1, None] + np.diff(nodes)[:, None] * [1e-9, 0.5, 1 - 1e-9]).ravel()
        total = result.forces.at(name, x)[:, RESULTANTS]
        fixed = sum((share * field.at(name, x)[:, RESULTANTS] for share, field in constant), 0 * total)
        fixed[abs(fixed) < 1e-9 * abs(total).max(axis=0)] = 0.0
        material = frame.member.material
        for section, at in _sections(frame, x, total):
            lengths = np.full(len(at), room[name])
            part = Stations(
                section, material, [name] * len(at), x[at], lengths, fixed[at], (total - fixed)[at]
            )
            groups[_key(section, material)].append(part)
    for parts in groups.values():
        arrays = ("x", "room", "constant", "scaled")
        joined = {key: np.concatenate([getattr(part, key) for part in parts]) for key in arrays}
        yield replace(parts[0], members=[name for part in parts for name in part.members], **joined)


def _is_thin_walled(section: Section) -> bool:
    """A rectangle is drawn as one wall, but it is a solid bar."""
    return section.walls is not None and section.shape != "rectangle"


def _sections(frame: Frame, x: Array, resultants: Array) -> list[tuple[Section, Array]]:
    """The member's sections, each with its stations. A taper is seen at its quarter points and its peaks."""
    if frame.taper is None:
        return [(frame.member.section, np.arange(len(x)))]
    quarters = abs(x - frame.length * np.linspace(0, 1, 5)[:, None]).argmin(axis=1)
    chosen = np.union1d(quarters, abs(resultants[:, :3]).argmax(axis=0))
    return [(frame.section_at(x[i]), np.array([i])) for i in chosen]


def _constant_forces(result: BucklingResult) -> list[tuple[float, Field]]:
    """The internal forces of the constant loads, as a weighted sum of fields."""
    loads = tuple(load for load in result.structure.loads if load.constant)
    if not loads:
        return []
    if result.critical_forces is not None and abs(result.modes[0].factor - 1) > 1e-4:
        # The forces are linear in the factor, and known at 1 and at the first factor.
        share = 1 / (1 - result.modes[0].factor)
        return [(share, result.critical_forces), (1 - share, result.forces)]
    loads = tuple(replace(load, case=None) for load in loads)
    alone = replace(result.structure, loads=loads, combinations={}, imperfection=None)
    return [(1.0, import_module("warpbeam.fem.statics").static(alone).forces)]


def _room(structure: Structure, placed: dict[str, Frame]) -> dict[str, float]:
    """Each member's length, together with those that merely continue it past a bare node."""
    meeting: dict[str, list[Frame]] = defaultdict(list)
    for frame in placed.values():
        for node in frame.member.nodes:
            meeting[node].append(frame)
    supported = {support.place.node for support in structure.supports}
    run = {name: [name] for name in placed}
    for node, pair in meeting.items():
        if len(pair) == 2 and node not in supported and abs(pair[0].axes[0] @ pair[1].axes[0]) > 0.99:
            short, long = sorted((run[frame.name] for frame in pair), key=len)
            if short is not long:
                long += short
                run.update(dict.fromkeys(short, long))
    totals = {
        names[0]: sum(placed[member].length for member in names)
        for name, names in run.items()
        if name == names[0]
    }
    return {name: totals[names[0]] for name, names in run.items()}


def _key(section: Section, material: Material) -> Hashable:
    assert section.walls is not None
    walls = section.walls
    return walls.points.tobytes(), walls.ends.tobytes(), walls.t.tobytes(), material.E, material.G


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
    unit = result.structure.units.length
    beam = f"before the factor of {first:.4g}" if first < math.inf else "though the members never buckle"
    for finding in findings[:MAX_WARNINGS]:
        when = f"at a load factor of about {_rounded(finding.factor)}, {beam}"
        yield (
            f"members.{finding.member}: {finding.mode.kind} buckling comes first, "
            f"{when if finding.factor else 'under the constant loads alone'} "
            f"(near x = {_rounded(round(finding.x, 4), 4)} {unit}, in half-waves of "
            f"{_rounded(finding.mode.half_wavelength)} {unit}). Beam theory keeps the section rigid and "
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
