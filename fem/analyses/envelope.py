"""The static envelope: the extremes over all combinations and all positions of the trains."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from warpbeam.fem.analyses.static_refinement import to_first_order, to_second_order
from warpbeam.fem.analyses.statics import static
from warpbeam.fem.envelope_results import QUANTITIES, STRESSES, EnvelopeResult, Extreme, MemberEnvelope, Range
from warpbeam.fem.geometry.mesh import distinct
from warpbeam.fem.load_cases import select, situations
from warpbeam.fem.model import LOAD_COMPONENTS, Structure, Train
from warpbeam.fem.recovery.peak_stresses import StressFinder
from warpbeam.fem.recovery.reactions import reactions
from warpbeam.fem.results import ReadOnly, StaticResult
from warpbeam.fem.solution import slackness
from warpbeam.fem.trains.extremes import MOTIONS, Peaks, divisions, explore
from warpbeam.fem.trains.positions import Positions, Travelling, trains_at
from warpbeam.fem.trains.worst_position import worst_positions
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, SolveError

ROUND_OFF = 1e-9
"""A value below this share of the largest of its kind is reported as zero, and closer ones are equal."""
LENGTH_POWERS = np.array([0, 0, 0, -1, 0, 0, 0, 1, 1, 1, 2, 1, 1])
"""Each of QUANTITIES is a displacement or a force times a length to this power."""


class _Solved(NamedTuple):
    case: str | None
    positions: Mapping[str, float]
    peaks: Peaks

    def extreme(self, value: float, x: float | None = None) -> Extreme:
        return Extreme(float(value) + 0.0, None if x is None else float(x), self.case, self.positions)


def envelope(structure: Structure, second_order: bool = False, case: str | None = None) -> EnvelopeResult:
    """The extremes over every combination, or over the positions in one `case`."""
    names = situations(structure) if case is None else [case]
    selected = {name: Travelling(select(structure, name)[0]) for name in names or (None,)}
    fixed, stations = _stations(list(selected.values()))
    solved: list[_Solved] = []
    checks: list[StaticResult] = []
    for name, travelling in selected.items():
        try:
            # The worst position for buckling goes first, since a second-order analysis may fail there.
            critical = [worst_positions(travelling)] if travelling.trains else [()]
            checks.append(_checked(travelling, critical[0], second_order, name))
            known = explore(travelling, stations, partial(_peaks, travelling, stations, second_order))
            stressed = max(known, key=lambda one: known[one].stresses[:, -1, 0].max())
            if stressed not in (*critical, travelling.absent):
                checks.append(_checked(travelling, stressed, second_order, name))
        except (InputError, SolveError) as error:
            raise (error.about(f"under {name!r}") if len(names) > 1 else error) from None
        solved += [_Solved(name, _positions_of(travelling.at(one)), peaks) for one, peaks in known.items()]
    return EnvelopeResult(
        structure=structure if case is None else selected[case].structure,
        case=case,
        dofs=max(one.dofs for one in checks),
        diagnostics=tuple(_diagnostics(structure, checks, several=len(names) > 1)),
        second_order=second_order,
        cases=tuple(names),
        solutions=len(solved),
        members=ReadOnly(_members(solved, stations, fixed)),
        stresses=ReadOnly(_stresses(solved, checks[0])),
        reactions=tuple(_reactions(solved)),
    )


def _stations(cases: list[Travelling]) -> tuple[dict[str, list[float]], dict[str, Array]]:
    """By member: the x at which something stands still in any case, and those with even steps between."""
    parts = divisions(max((len(path.members) for one in cases for path in one.paths), default=0))
    fixed, stations = {}, {}
    for i, placed in enumerate(cases[0].standing.placed_members):
        fixed[placed.name] = keys = distinct(placed, [x for one in cases for x in one.standing.keys[i]])
        even = np.linspace(0, placed.length, parts + 1)
        apart = np.abs(even[:, None] - keys).min(axis=1) > 0.1 * placed.length / parts
        stations[placed.name] = np.union1d(keys, even[apart])
    return fixed, stations


def _positions_of(structure: Structure) -> Mapping[str, float]:
    trains = (load for load in structure.loads if isinstance(load, Train))
    return ReadOnly((train.result_key, train.position or 0.0) for train in trains)


def _checked(
    travelling: Travelling, positions: Positions, second_order: bool, case: str | None
) -> StaticResult:
    """The whole static analysis at these positions, for its diagnostics."""
    try:
        return replace(static(replace(travelling.at(positions), combinations={}), second_order), case=case)
    except SolveError as error:
        raise (error.about(f"with {travelling.described(positions)}") if positions else error) from None


def _peaks(
    travelling: Travelling, stations: Mapping[str, Array], second_order: bool, positions: Positions
) -> Peaks:
    try:
        prepared = slackness.prepare(travelling.at(positions), cubic_axial=True)
        second_order = second_order and bool(prepared.loads.direction.any() or prepared.imposed.forces.any())
        solution = to_second_order(prepared) if second_order else to_first_order(prepared)
    except SolveError as error:
        raise (error.about(f"with {travelling.described(positions)}") if positions else error) from None
    system, response = solution.stiffness.system, solution.response
    motion = response.state.displacements + (0.0 if solution.initial is None else solution.initial)
    return Peaks.of(
        (system.field(response.dof_values), system.field(response.forces)),
        StressFinder(system)(response.forces),
        reactions(system, response.state, motion if second_order else None),
        stations,
    )


def _diagnostics(structure: Structure, checks: list[StaticResult], several: bool) -> Iterator[Diagnostic]:
    """Those of the checked solutions, each kind once for each case."""
    seen: set[object] = set()
    for result in checks:
        causes = [f"under {result.case!r}"] * several
        causes += [f"with {trains_at(result.positions, structure)}"] * bool(result.positions)
        for one in result.diagnostics:
            if one not in seen and (result.case, one.code, one.key) not in seen:
                seen |= {one, (result.case, one.code, one.key)}
                everywhere = len(checks) > 1 and all(one in other.diagnostics for other in checks)
                yield one.about(", ".join(causes)) if causes and not everywhere else one
    if several and not structure.combinations:
        remedy = "add [combinations] to make them act together"
        yield Diagnostic("cases-taken-alone", "warning", "each load case is taken alone", remedy, ("loads",))


def _first_highest(values: Array) -> Array:
    """The first solution (axis 0) with the highest value, so that round-off does not pick among equals."""
    highest = values.max(axis=0)
    return np.asarray((values >= highest - ROUND_OFF * np.abs(highest)).argmax(axis=0))


def _members(
    solved: list[_Solved], stations: Mapping[str, Array], fixed: Mapping[str, list[float]]
) -> Iterator[tuple[str, MemberEnvelope]]:
    peaks = np.array([one.peaks.members for one in solved])
    levers = max(x[-1] for x in stations.values()) ** LENGTH_POWERS.astype(float)
    sizes = np.split(np.abs(peaks).max(axis=(0, 1, 2)) / levers, [MOTIONS])
    noise = ROUND_OFF * levers * np.concatenate([np.full(len(own), own.max()) for own in sizes])
    peaks = np.where(np.abs(peaks) > noise, peaks, 0.0)
    best, at_stations = _first_highest(peaks), np.array([one.peaks.stations for one in solved])
    bounds = np.stack([at_stations.max(axis=0), -at_stations.min(axis=0)], axis=2)
    bounds = np.where(np.abs(bounds) > noise, bounds, 0.0)
    by_member = np.split(bounds, np.cumsum([len(x) for x in stations.values()])[:-1])
    for i, ((name, x), own) in enumerate(zip(stations.items(), by_member, strict=True)):
        extremes = {}
        for q, key in enumerate(QUANTITIES):
            high, low = (
                solved[n].extreme(sign * peaks[n, side, i, q], solved[n].peaks.member_x[side, i, q])
                for side, (sign, n) in enumerate(zip((1, -1), best[:, i, q], strict=True))
            )
            extremes[key] = Range(high, low)
        # Under a wheel both sides count for the station. Where something stands still they are kept apart.
        jumps = np.isin(x, fixed[name][1:-1])
        own[~jumps] = own[~jumps].max(axis=1, keepdims=True)
        upper, lower = own[np.column_stack([np.ones_like(jumps), jumps])].transpose(1, 2, 0)
        curves = (ReadOnly(zip(QUANTITIES, values, strict=True)) for values in (upper, 0.0 - lower))
        yield name, MemberEnvelope(ReadOnly(extremes), np.repeat(x, 1 + jumps), *curves)


def _stresses(solved: list[_Solved], sample: StaticResult) -> Iterator[tuple[str, Mapping[str, Extreme]]]:
    best = _first_highest(np.abs([one.peaks.stresses[..., 0] for one in solved]))
    for i, (name, member) in enumerate(sample.structure.members.items()):
        if name in sample.stresses:
            own = {
                key: solved[n].extreme(*solved[n].peaks.stresses[i, j])
                for j, (key, n) in enumerate(zip(STRESSES, best[i], strict=True))
            }
            if member.material.fy:
                own["utilisation"] = replace(
                    own["von_mises"], value=own["von_mises"].value / member.material.fy
                )
            yield name, ReadOnly(own)


def _reactions(solved: list[_Solved]) -> Iterator[Mapping[str, Range]]:
    values = np.array([one.peaks.reactions for one in solved])
    for i, pairs in enumerate(np.stack([_first_highest(values), _first_highest(-values)], axis=-1)):
        yield ReadOnly(
            (key, Range(*(solved[n].extreme(values[n, i, j]) for n in pair)))
            for j, (key, pair) in enumerate(zip(LOAD_COMPONENTS, pairs, strict=True))
        )
