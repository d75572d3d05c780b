"""The lowest positive eigenvalues (roots) of (K + λ·G)·x = 0, with a check that none was skipped.

K is positive definite, so K + s·G has as many negative pivots as there are roots between 0 and s. Lanczos'
method finds roots. Where the count shows that one is missing, bisection on the count brackets it, and Lanczos
runs again with a shift just below it and the known roots projected out.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from warpbeam.fem.algebra.lanczos import largest_eigenvalues
from warpbeam.fem.algebra.linalg import Factor, Matrix, Singular, nonzeros, start_vector, to_dense
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import SolveError

Roots = tuple[Array, Array]
"""Ascending values (r,), and their vectors (n, r) with xᵀ·K·x = 1."""

# Roots closer than this, relatively, are one multiple root to the pivot count.
LEAST_GAP = 1e-7
# A dense solution has too few good digits for a 1/λ below this share of the norm of them all.
DENSE_RESOLUTION = 1e-8
# Above this share of the ceiling, K is lost in the round-off of s·G, and the count means nothing.
RELIABLE_COUNT = 1e-3
# The relative residuals at which Lanczos' method stops. A root's error is about the square of that.
TOLERANCE, TOLERANCE_GUESS = 1e-6, 0.01
# A root is known to lie below this multiple of its Rayleigh quotient, whatever the round-off.
ABOVE_A_GUESS = 1.001
# Bisection ends when the bracket is as narrow as double precision allows.
NARROWEST_BRACKET = 1e-13
# Bisection is geometric, so a bracket from zero starts at this share of its upper end.
LOWEST_BRACKET = 1e-3
# Multiples of a shift to try if a pivot is zero. A shift may hit a root of a leading block, and a tiny
# change cures that. At the ceiling, K may be lost in the round-off of G, which takes a large one.
SHIFT_RETRIES, CEILING_RETRIES = (1.0, 1 - 1e-9, 1 - 3e-8), (1.0, 0.3, 0.03, 0.003)


class Pencil:
    """The eigenproblem (K + λ·G)·x = 0, for symmetric matrices and a positive definite K."""

    def __init__(self, K: Factor, G: Matrix, roundoff: float, precision: float = 0.0) -> None:
        """`roundoff` is the relative gap between roots that a count cannot resolve. A caller that needs the
        roots only to a relative `precision` gets them sooner. Its ceiling must then be a physical one, well
        below round-off."""
        self.K, self.G, self.precision = K, G, precision
        self.gap = max(LEAST_GAP, 3 * roundoff, precision)
        self.size = G.shape[0]

    @cached_property
    def _standard_form(self) -> tuple[Array, Array]:
        """A dense symmetric matrix whose eigenvalues are 1/λ, and the matrix that takes its vectors to x.

        The DOFs that G does not touch go first, and the Cholesky factor of K condenses them out.
        """
        G = to_dense(self.G)
        touched = G.any(axis=0)
        order, first = np.argsort(touched, kind="stable"), self.size - np.count_nonzero(touched)
        lower, failed = lapack.dpotrf(to_dense(self.K.matrix)[order][:, order], lower=True)
        if failed:
            raise Singular
        inverse = lapack.dtrtri(lower, lower=True)[0][first:]
        to_vectors = np.empty((self.size, len(inverse)))
        to_vectors[order] = inverse.T
        return inverse[:, first:] @ -G[touched][:, touched] @ inverse[:, first:].T, to_vectors

    def _dense_roots(self, count: int, ceiling: float, sign: int) -> Roots:
        """Those of the `count` lowest roots that lie below the ceiling and that round-off leaves distinct."""
        matrix, to_vectors = self._standard_form
        if not (size := len(matrix)):
            return np.zeros(0), to_vectors
        wanted = {"range": "I", "il": max(size - count, 0) + 1, "iu": size}
        inverses, shapes, found, _, failed = lapack.dsyevr(sign * matrix, lower=True, **wanted)
        least = max(1 / ceiling, DENSE_RESOLUTION * float(np.linalg.norm(matrix)))
        kept = np.flatnonzero(inverses[: 0 if failed else found] > least)[::-1]
        return 1 / inverses[kept], to_vectors @ shapes[:, kept]

    def lowest(
        self, count: int, ceiling: float, sign: int = 1, expected: bool = False, above: float = 0.0
    ) -> Roots:
        """The `count` lowest roots, or as many as lie below `ceiling`, with G times `sign`.

        If a root is `expected`, it is sought before the pivots are counted. The search starts from `above`,
        if the count shows that no root is lower.
        """
        search = _Search(self, ceiling, sign)
        if not self.size:
            return search.values, search.vectors
        if self.K.dense or self.size <= 4 * count + 20:
            search.values, search.vectors = self._dense_roots(count, ceiling, sign)
        elif expected or _has_root(self.K.matrix, search.G, ceiling):
            if 0 < above < ceiling:
                search.try_shift(above)
            search.advance(count)
        return search.finish(count)


def _has_root(K: Matrix, G: Matrix, ceiling: float) -> bool:
    """Whether one or two DOFs alone prove that a root lies below the ceiling.

    If they do not, counting the pivots first is cheaper than a search that may find nothing.
    """
    diagonal = G.diagonal() + K.diagonal() / ceiling
    if diagonal.min() < 0:
        return True
    values, i, j = nonzeros(G)
    return bool((values**2 > 4 * diagonal[i] * diagonal[j]).any())


class _Search:
    """The state of one search: the roots found, the pivot counts taken, and the current shift."""

    def __init__(self, pencil: Pencil, ceiling: float, sign: int) -> None:
        self.pencil, self.ceiling = pencil, ceiling
        self.K, self.G = pencil.K.matrix, pencil.G if sign > 0 else -pencil.G
        self.values, self.vectors = np.zeros(0), np.zeros((pencil.size, 0))
        self.counts = {0.0: 0}
        """The number of roots below each shift that was tried."""
        self.shift, self.shifted = 0.0, pencil.K
        self.reliable = ceiling * (1.0 if pencil.precision else RELIABLE_COUNT)
        """The shift above which a count is only round-off."""
        self.runs = 0
        self.start: Array | None = None
        """The vector for the next run of Lanczos' method, if there is a better one than a random one."""
        self._bound: float | None = None
        """An upper bound on the next root, if the last run left one."""

    def finish(self, count: int) -> Roots:
        """Search until the pivot count confirms the `count` lowest roots, and return them."""
        progress, stalls = len(self.values) >= count, 0  # A twin is found at the shift that found the rest.
        for _ in range(60 + 3 * count):
            if (high := self._above_a_missing_root(count)) is None:
                return self.values[:count], self.vectors[:, :count]
            if not progress and not self._move_shift(high):
                break
            if stalls >= 3:  # The missing root may be a known one that was found too coarsely.
                below = self.values < self.shift
                self.values, self.vectors, stalls = self.values[below], self.vectors[:, below], 0
            wanted = count - int(np.count_nonzero(self.values < high))
            if self.ceiling in self.counts:
                wanted = min(wanted, self._missing(self.ceiling))
            progress = self.advance(max(wanted, 1), below=high)
            stalls = 0 if progress else stalls + 1
        if self.shift > self.reliable:
            return self.values[:count], self.vectors[:, :count]
        raise SolveError(
            f"the pivot count shows a mode near a factor of {self.shift:.6g} that could not be isolated",
            "ask for fewer modes, or reduce extreme contrasts of stiffness",
            code="mode-not-isolated",
        )

    def _factor(self, shift: float) -> Factor:
        """Factorise K + shift·G, and record its number of negative pivots."""
        for nudge in CEILING_RETRIES if shift == self.ceiling else SHIFT_RETRIES:
            factor = self.pencil.K.like(self.K + nudge * shift * self.G)
            try:
                self.counts[shift] = factor.negatives
            except Singular:
                continue
            return factor
        raise SolveError(
            "the pivots cannot be counted, so the lowest mode cannot be proved",
            "check the stiffnesses",
            code="pivots-not-counted",
        )

    def try_shift(self, shift: float) -> None:
        """Move the shift there, unless that would pass a root."""
        factor = self._factor(shift)
        if not self.counts[shift]:
            self.shift, self.shifted = shift, factor

    def _missing(self, shift: float) -> int:
        """How many roots below the shift have not been found."""
        if shift not in self.counts:
            self._factor(shift)
        return self.counts[shift] - int(np.count_nonzero(self.values < shift))

    def _limit(self, count: int) -> float:
        """A shift just below the last root wanted and clear of the others. All below it must be known."""
        if len(self.values) < count:
            return self.ceiling
        limit = self.values[count - 1]
        for value in self.values[count - 1 :: -1]:
            if value >= limit * (1 - self.pencil.gap):
                limit = value * (1 - self.pencil.gap)
        return float(limit)

    def _above_a_missing_root(self, count: int) -> float | None:
        """The lowest shift known to lie above a missing root, or None if no root is missing."""
        limit = self._limit(count)
        if known := [shift for shift in self.counts if shift <= limit and self._missing(shift) > 0]:
            return min(known)
        high = min(ABOVE_A_GUESS * self._guess(), limit) if self.runs and len(self.values) < count else limit
        if high < min(limit, self.reliable):
            return high
        return next((shift for shift in (high, limit) if self._missing(shift) > 0), None)

    def _guess(self) -> float:
        """A rough upper bound on the next root above the shift."""
        if self._bound is None:
            values, vectors = self._lanczos(1, TOLERANCE_GUESS)
            if len(values):
                self._bound, self.start = float(values[0]), vectors[:, 0]
        return np.inf if self._bound is None else self._bound

    def _move_shift(self, high: float) -> bool:
        """Move the shift up towards the first missing root, without passing it."""
        low, guess = max(shift for shift in self.counts if shift < high), self._guess()
        trial = guess - 0.02 * (guess - low) if guess < high else 0.0
        for _ in range(200):
            if not low < trial < high:
                trial = (max(low, LOWEST_BRACKET * high) * high) ** 0.5
            factor = self._factor(trial)
            if self._missing(trial) <= 0:
                self.shift, self.shifted = trial, factor
                return high - low > NARROWEST_BRACKET * high
            high, trial = trial, trial - 0.2 * (trial - low) if guess < 1.5 * trial else 0.0
        return False

    def advance(self, count: int, below: float = np.inf) -> bool:
        """Add the next roots above the shift, and say whether any of them lies `below`."""
        found, shapes = self._lanczos(count, max(TOLERANCE, self.pencil.precision / 10))
        values, vectors = np.append(self.values, found), np.hstack([self.vectors, shapes])
        order = np.argsort(values, kind="stable")
        self.values, self.vectors = values[order], vectors[:, order]
        return bool((found < below).any())

    def _lanczos(self, count: int, tolerance: float) -> Roots:
        """Those of the next `count` roots that converge in one run. The others start the next run."""
        K, G, solve = self.K, self.G, self.shifted.solve
        self.runs += 1
        start = solve(start_vector(self.pencil.size, self.runs)) if self.start is None else self.start
        # The eigenvalues of this operator are 1/(λ − shift).
        pairs = largest_eigenvalues(lambda x: -solve(G @ x), K, start, self.vectors, count, tolerance)
        vectors = pairs.vectors
        stiffness, work = (vectors * (K @ vectors)).sum(axis=0), -(vectors * (G @ vectors)).sum(axis=0)
        below_ceiling = (pairs.values > 0) & (work * self.ceiling > stiffness) & (stiffness > 0)
        new, rough = below_ceiling & pairs.converged, below_ceiling & ~pairs.converged
        self.start = vectors[:, rough].sum(axis=1) if rough.any() else None
        if rough.any():
            self._bound = self.shift + 1 / float(pairs.values[rough][0])
        else:
            self._bound = None if new.any() else np.inf
        return stiffness[new] / work[new], vectors[:, new] / np.sqrt(stiffness[new])
