"""The positions of trains that give the lowest buckling factor: a scan of each path, then closer ones."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.assembly.stiffness import stiffnesses
from warpbeam.fem.solution.critical_factors import Loaded
from warpbeam.fem.solution.eigenproblem import Eigenproblem, Unstable
from warpbeam.fem.solution.linear_static import geometric, solve, without_noise
from warpbeam.fem.solution.refinement import TOLERANCE
from warpbeam.fem.solution.slack_buckling import critical_with_slack
from warpbeam.fem.trains.positions import Positions, Travelling, moved
from warpbeam.fem.units import LENGTH, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import SolveError
from warpbeam.sections.common.wording import first_few

STEPS_PER_SPAN = 8
"""Of the first scan. A wheel's effect rises and falls once in a span, so this brackets every minimum."""
SHARED = 7
"""So many positions share one mesh and its factorised stiffness. More would make that mesh slow."""
CLOSER_SCANS = 4
"""Each is three times finer. Four find the position to 0.1 % of a span."""
FLAT = 10 * TOLERANCE
"""A closer scan whose factors differ by less than this misses a smooth minimum by under 1/30 of it."""
RIVALS, RIVAL_MARGIN = 4, 1.1
"""So many minima of a scan are followed, if they lie within this ratio of the lowest."""
MOST_ROUNDS = 6
"""Of moving several trains in turn."""


def worst_positions(travelling: Travelling) -> Positions:
    """The positions of the lowest factor. Several trains are moved in turn, with each of them going first."""
    search, count = _PositionSearch(travelling), len(travelling.trains)
    found = [
        search.in_turn(start, first) if count > 1 else start
        for first in range(count)
        for start in search.minima(travelling.absent, first)
    ]
    lowest = min(search.known[one] for one in found)
    rivals = [one for one in dict.fromkeys(found) if search.known[one] <= RIVAL_MARGIN * lowest]
    if len(rivals) == 1 or lowest in (0, math.inf):
        return rivals[0]
    # The scans use meshes that are not refined, so close rivals are told apart on ones that are.
    factors = {one: converged_factor(travelling, one) for one in rivals}
    return min(one for one in rivals if factors[one] <= min(factors.values()) * (1 + TOLERANCE / 2))


def converged_factor(travelling: Travelling, positions: Positions) -> float:
    """The first factor on a refined mesh. It is 0 if the constant loads alone buckle the structure."""
    try:
        found, _ = critical_with_slack(PreparedStructure(replace(travelling.at(positions), slack=())), 1)
    except SolveError as error:
        if error.diagnostics[0].code == "constant-loads-buckle":
            return 0.0
        raise error.about(f"with {travelling.described(positions)}") from None
    return float(found.forward.values.min(initial=np.inf))


class _PositionSearch:
    def __init__(self, travelling: Travelling) -> None:
        self.travelling = travelling
        self.known: dict[Positions, float] = {}

    def in_turn(self, positions: Positions, first: int) -> Positions:
        """Move one train after the other to its worst position, until none gains by moving."""
        count, unmoved = len(positions), 1
        for turn in range(first + 1, first + MOST_ROUNDS * count):
            best = min(self.minima(positions, turn % count), key=self.known.__getitem__)
            gains = self.known[best] < self.known[positions] * (1 - TOLERANCE)
            positions, unmoved = (best, 1) if gains else (positions, unmoved + 1)
            if unmoved == count:
                break
        return positions

    def minima(self, others: Positions, train: int) -> list[Positions]:
        """The lowest minima of the factor as one train travels."""
        x = self._scan(train)
        factors = self._factors([moved(others, train, one) for one in x])
        padded = np.pad(factors, 1, constant_values=np.inf)
        lows = np.flatnonzero((factors <= padded[:-2]) & (factors <= padded[2:]))
        lows = lows[np.argsort(factors[lows], kind="stable")][:RIVALS]
        if not np.isfinite(factors.min()):
            lows = np.array([len(x) // 2])
        return [
            self._closer(others, train, x, int(i)) for i in lows if factors[i] <= RIVAL_MARGIN * factors.min()
        ]

    def _scan(self, train: int) -> Array:
        """The positions with a wheel over a support or just off the path, and even steps between them."""
        travelling, path = self.travelling, self.travelling.paths[train]
        supports = travelling.supports(train)
        over, off = path.positions_over(supports), travelling.beside(train, np.array([0.0, path.length]))
        steps = []
        for a, b in pairwise(over):
            span = np.searchsorted(supports, (a + b) / 2 - np.array(path.train.wheels)) - 1
            under = np.diff(supports)[span[(span >= 0) & (span < len(supports) - 1)]]
            # A stub beside a support is no span, and must not set the step of the other wheels.
            step = max(under.min(initial=np.inf), np.diff(supports).max() / 8) / STEPS_PER_SPAN
            steps.append(np.linspace(a, b, max(math.ceil((b - a) / step), 1) + 1)[1:-1])
        return np.unique(np.concatenate([over, off, *steps]))

    def _closer(self, others: Positions, train: int, x: Array, lowest: int) -> Positions:
        """The minimum between the neighbours of one position of a scan."""
        for _ in range(CLOSER_SCANS):
            # Positions just beside this one tell of a jump, and not of where the minimum ends.
            apart = 0.02 * np.diff(x).max()
            before = x[x < x[lowest] - apart].max(initial=x[0])
            after = x[x > x[lowest] + apart].min(initial=x[-1])
            x = np.unique([np.linspace(end, x[lowest], SHARED // 2 + 1) for end in (before, after)])
            factors = self._factors([moved(others, train, one) for one in x], anew=True)
            lowest = int(factors.argmin())
            if factors.max() <= factors.min() * (1 + FLAT):
                break
        return moved(others, train, x[lowest])

    def _factors(self, trials: list[Positions], anew: bool = False) -> Array:
        """The first factors. `anew` solves them all on one mesh, so that small differences are real."""
        new = [one for one in trials if anew or one not in self.known]
        for first in range(0, len(new), SHARED):
            own = new[first : first + SHARED]
            self.known.update(zip(own, _on_one_mesh(self.travelling, own), strict=True))
        return np.array([self.known[one] for one in trials])


def _on_one_mesh(travelling: Travelling, trials: Sequence[Positions]) -> Iterator[float]:
    """The first factor of each trial, from one stiffness that has a node under every wheel of them all."""
    one_by_one = (converged_factor(travelling, positions) for positions in trials)
    if travelling.structure.tension_only:  # Which rods are slack depends on the position.
        yield from one_by_one
        return
    standing = travelling.standing.structure.loads
    placed = list(dict.fromkeys(pair for positions in trials for pair in enumerate(positions)))
    loads = (*standing, *(replace(travelling.trains[i], position=position) for i, position in placed))
    prepared = PreparedStructure(replace(travelling.structure, loads=loads))
    system = System(prepared, prepared.first_mesh())
    carrying, full = stiffnesses(system)
    if carrying.mechanism:  # So does whether the loads hold a structure that hangs.
        yield from one_by_one
        return
    is_constant = np.array([load.constant for load in loads], dtype=float)
    constant = preload = None
    for positions in trials:
        acts = np.array([*(True for _ in standing), *(positions[i] == at for i, at in placed)], dtype=float)
        scaled = without_noise(carrying, solve(carrying, acts * (1 - is_constant)))
        if is_constant[len(standing) :].any() or (constant is None and is_constant.any()):
            constant = without_noise(carrying, solve(carrying, acts * is_constant))
            preload = geometric(system, constant)
        try:
            eigen = Eigenproblem(full, preload, geometric(system, scaled))
        except Unstable:
            yield 0.0
        else:
            yield Loaded(system, carrying, scaled, constant, eigen).first_factor()


def other_positions(travelling: Travelling, positions: Positions) -> Diagnostic:
    """Says that the walls were checked at these positions only, and names those that deserve a check too."""
    train, path = travelling.trains[0], travelling.paths[0]
    seats = first_few(
        (brief(x, LENGTH, path.units, 6) for x in path.positions_over(travelling.supports(0))), 6
    )
    return Diagnostic(
        "walls-at-one-position",
        "warning",
        f"the walls were checked only with {travelling.described(positions)}, which is worst in beam theory. "
        "A wheel over or beside a support can be worse for the web",
        f"check that with --position: {train.label} has a wheel over a support or a joint at {seats}",
        train.key,
    )
