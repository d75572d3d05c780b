"""A critical factor for each span, under one kind of force.

The structure's lowest mode gives a safe factor for every span that moves in it. But a lightly loaded span
only follows that mode, and the factor would give it an absurd buckling length. So each span is also solved
alone, with its own supports and with its joints held in place but free to rotate. All spans are then given
those loads at once. Where the structure is not stable under them, the spans that drive the unstable modes are
unloaded until it is. A span gets the higher of the two factors.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from warpbeam.fem.algebra.eigen_symmetric import Pencil
from warpbeam.fem.algebra.linalg import Factor, Matrix, Singular
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.element.dofs import RIGID_BODY_COUNT
from warpbeam.sections.common.arrays import Array, Flags, Indices
from warpbeam.verification.design.analysis.isolated_span import IsolatedSpans
from warpbeam.verification.design.analysis.spans import Span

MOVES = 1e-4
"""A span moves in a mode if its forces do more than this share of the work of the span that does most."""
ALONE = 0.99
"""A mode is that of some spans alone if their forces do this share of its work."""
MODES, SEARCHES = 6, 3
"""So many modes are found at once. The search is repeated for spans that moved in none of them."""
NEGLIGIBLE = 25.0
"""A span is not loaded beyond this multiple of its forces, at which buckling has no effect (6.3.1.2(4))."""
STABLE = 0.99
"""The spans' loads are accepted once the structure is stable under this share of them."""
DRIVES = 0.05
"""A span drives a mode if it releases more than this share of the energy of the span that releases most."""
STRAIGHT, STRAIGHT_FOLLOWER = 0.02, 0.25
"""A column only leans if its strain energy is below the first share of its forces' work. The second is for a
span that does next to no work in the structure's own mode."""
MOST_UNLOADINGS, MOST_UNSTABLE_MODES = 8, 16

Origin = Literal["structure", "alone", "together"]


class SpanFactor(NamedTuple):
    value: float
    origin: Origin = "structure"


@dataclass(frozen=True, eq=False)
class Action:
    """A kind of force, and the spans for which it needs a factor."""

    actual: Matrix
    """Its geometric stiffness, on all DOFs."""
    adverse: Matrix
    """The same without the help of tension."""
    spans: Sequence[Span]
    ceilings: Array
    """For each span, the factor above which it counts as never buckling. Infinite if it has no such force."""
    may_lean: Flags
    """The spans whose leaning the design forces allow for: the columns of a frame."""


class FactorFinder:
    def __init__(self, stiffness: Stiffness) -> None:
        self.stiffness, self.system = stiffness, stiffness.system
        system, joints = self.system, self.system.prepared.joints
        self.owner = np.full(system.size, -1)
        """The member of each DOF that belongs to one."""
        self.owner[system.elements.dofs] = self.owner[system.stations.reshape(len(system.mesh), -1)] = (
            system.mesh.member[:, None]
        )
        member, end, dof = np.nonzero(joints.release >= 0)
        self.owner[joints.release[member, end, dof]] = member
        self._isolated = IsolatedSpans(stiffness, self.owner)

    def __call__(self, actions: Sequence[Action]) -> list[list[SpanFactor]]:
        """The factors of each action's spans. The actions act together."""
        self._actions = actions
        self._spans = [(a, span) for a, action in enumerate(actions) for span in action.spans]
        self._sums = [self._summing(action.spans) for action in actions]
        self._ceilings = np.concatenate([action.ceilings for action in actions])
        lowest, exact = self._lowest_modes()
        alone = lowest.copy()
        for i in np.flatnonzero(np.isfinite(lowest) & ~exact):
            action, span = self._spans[i]
            own = self._isolated.factor(span, actions[action].adverse)
            alone[i] = lowest[i] if own is None else min(own, self._ceilings[i])
        together = self._unload(alone, lowest) if (STABLE * alone > lowest).any() else lowest
        factors = [
            SpanFactor(low)
            if low >= STABLE * both
            else SpanFactor(both, "alone" if both == own else "together")
            for low, own, both in zip(lowest.tolist(), alone.tolist(), together.tolist(), strict=True)
        ]
        ends = np.cumsum([0, *(len(action.spans) for action in actions)])
        return [factors[ends[a] : ends[a + 1]] for a in range(len(actions))]

    def _summing(self, spans: Sequence[Span]) -> Matrix:
        """(spans, size): sums over each span's DOFs."""
        span_of = np.empty(len(self.system.prepared.placed_members), dtype=np.intp)
        for i, span in enumerate(spans):
            span_of[list(span.members)] = i
        dofs = np.flatnonzero(self.owner >= 0)
        return sparse.csr_array(
            (np.ones(len(dofs)), (span_of[self.owner[dofs]], dofs)), (len(spans), self.system.size)
        )

    def _energies(self, matrices: Sequence[Matrix], shape: Array) -> Array:
        """Each span's part of shapeᵀ·matrix·shape, with one matrix for each action."""
        return np.concatenate(
            [sums @ (shape * (one @ shape)) for sums, one in zip(self._sums, matrices, strict=True)]
        )

    def _scaled(self, matrices: Sequence[Matrix], factors: Array) -> Matrix:
        """The geometric stiffness on the free DOFs, with each span's forces times its factor."""
        joints, total, start = self.system.prepared.joints, 0, 0
        for sums, matrix in zip(self._sums, matrices, strict=True):
            weights = sums.T @ factors[start : start + sums.shape[0]]
            start += sums.shape[0]
            # What acts on a node takes the lowest factor of the loaded members there.
            at_ends, at_nodes = weights[joints.ends[..., 0]], np.full(joints.node.max() + 1, np.inf)
            np.minimum.at(at_nodes, joints.node, np.where(at_ends > 0, at_ends, np.inf))
            weights[: RIGID_BODY_COUNT * len(at_nodes)] = np.nan_to_num(at_nodes, posinf=0).repeat(
                RIGID_BODY_COUNT
            )
            root = sparse.diags_array(np.sqrt(weights))
            total = total + root @ matrix @ root
        return self.stiffness.constraints.reduce(total)

    def _modes(self, G: Matrix, count: int, ceiling: float) -> list[tuple[float, Array]]:
        values, vectors = Pencil(self.stiffness.factor, G, self.stiffness.roundoff).lowest(count, ceiling)
        return list(zip(values.tolist(), (self.stiffness.constraints.basis @ vectors).T, strict=True))

    def _lowest_modes(self) -> tuple[Array, Flags]:
        """For each span, a lower bound on the first mode in which it moves, and whether that is its own."""
        matrices, pending = [action.actual for action in self._actions], np.isfinite(self._ceilings)
        lowest, exact, bound = np.full(len(pending), np.inf), np.zeros_like(pending), 0.0
        self._shares = np.zeros(len(pending))
        loaded = np.ones_like(pending)
        for _ in range(SEARCHES):
            if not pending.any():
                break
            count = 1 if pending.sum() <= 2 else MODES
            modes = self._modes(
                self._scaled(matrices, loaded.astype(float)), count, self._ceilings[pending].max()
            )
            for value, shape in modes:
                work = np.abs(self._energies(matrices, shape))
                if work[loaded].sum() < ALONE * work.sum():  # It is no mode under all the forces.
                    return np.where(pending, bound, lowest), exact
                moving, bound = pending & (work > MOVES * work.max()), max(bound, value)
                lowest[moving], self._shares[moving] = value, work[moving] / work.max()
                exact |= moving & (work >= ALONE * work.sum())
                pending = pending & ~moving
            if len(modes) < count:
                return lowest, exact
            loaded = pending
        return np.where(pending, bound, lowest), exact

    def _unload(self, alone: Array, lowest: Array) -> Array:
        """The factors `alone`, lowered until the structure is stable with every span at its own."""
        matrices, K = [action.adverse for action in self._actions], self.stiffness.factor
        columns = np.concatenate([action.may_lean for action in self._actions])
        straight = np.where(self._shares < DRIVES, STRAIGHT_FOLLOWER, STRAIGHT * columns)
        applied = np.where(np.isfinite(alone), np.minimum(alone, NEGLIGIBLE * max(1.0, lowest.min())), 0.0)
        found, leaning = alone.copy(), np.zeros(len(alone), dtype=bool)
        for unloading in range(MOST_UNLOADINGS + 1):
            G = self._scaled(matrices, applied)
            modes = self._modes(G, count, 1.0) if (count := _unstable_modes(K, G)) else []
            if not modes:
                break
            if unloading == MOST_UNLOADINGS:
                return np.where(leaning, found, found * modes[0][0])
            scales = np.ones(len(alone))
            for value, shape in modes:
                work = -applied * self._energies(matrices, shape)
                strain = self._energies([self.stiffness.whole] * len(matrices), shape)
                drivers = _drivers(work, strain, ~leaning)
                leaners = drivers[(strain < straight * work)[drivers]]
                if len(leaners):  # They keep their length, and lean on the others with the load of that mode.
                    leaning[leaners], applied[leaners] = True, np.minimum(applied, lowest)[leaners]
                elif len(drivers):
                    scale = max(1 - (1 / value - 1) / work[drivers].sum(), value / 2)
                    scales[drivers] = np.minimum(scales[drivers], STABLE * scale)
            scales[leaning] = 1
            applied *= scales
            found = np.where(scales < 1, applied, found)
        return found


def _unstable_modes(K: Factor, G: Matrix) -> int:
    try:
        return min(K.like(K.matrix + STABLE * G).negatives, MOST_UNSTABLE_MODES)
    except Singular:
        return 1


def _drivers(work: Array, strain: Array, among: Flags) -> Indices:
    """The spans whose forces do more work in a mode than they store. If none does, those that do most."""
    released = np.where(among, work - strain, 0.0)
    if released.max() <= 0:
        released = np.where(among, work, 0.0)
    return np.flatnonzero((released > DRIVES * released.max()) & (work > 0))
