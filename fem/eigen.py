"""The lowest positive roots of (K + λ·G)·x = 0, with a proof that none was skipped.

K is positive definite, so K + s·G has as many negative pivots as there are roots between 0 and s.
Lanczos proposes roots. Where the count shows that one is missing, bisection on the count brackets it,
and Lanczos runs again with a shift just below it and the known roots projected out.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigs, eigsh

from warpbeam.fem.linalg import Factor, Matrix, Singular, start_vector, to_dense
from warpbeam.sections.errors import SolveError
from warpbeam.sections.section import Array

Roots = tuple[Array, Array]
"""Ascending values (r,), and their vectors (n, r) with xᵀ·K·x = 1."""


class Pencil:
    def __init__(self, K: Factor, G: Matrix, roundoff: float) -> None:
        """`roundoff` is the relative gap between roots that a count cannot resolve."""
        self.K, self.G = K, G
        self.gap = max(1e-7, 3 * roundoff)
        self.size = G.shape[0]

    @cached_property
    def _spectrum(self) -> tuple[Array, Array]:
        """All of 1/λ, ascending, with the vectors."""
        return linalg.eigh(-to_dense(self.G), to_dense(self.K.matrix), check_finite=False)

    def lowest(self, count: int, ceiling: float, sign: int = 1) -> Roots:
        """The `count` lowest roots, or as many as lie below `ceiling`, with G times `sign`."""
        search = _Search(self, ceiling, sign)
        if not self.size:
            return search.values, search.vectors
        if self.K.dense or self.size <= 4 * count + 20:
            inverse, vectors = self._spectrum
            own = np.argsort(-sign * inverse)[:count]
            # Beside a far smaller root of the other sign, a dense solution has few good digits.
            own = own[sign * inverse[own] > max(1 / ceiling, 1e-8 * np.abs(inverse).max())]
            search.values, search.vectors = sign / inverse[own], vectors[:, own]
        elif (sign * self.G.diagonal() * ceiling < -self.K.matrix.diagonal()).any():
            search.advance(count)
        return search.finish(count)


class _Search:
    def __init__(self, pencil: Pencil, ceiling: float, sign: int) -> None:
        self.pencil, self.ceiling = pencil, ceiling
        self.K, self.G = pencil.K.matrix, sign * pencil.G
        self.values, self.vectors = np.zeros(0), np.zeros((pencil.size, 0))
        self.counts = {0.0: 0}
        self.shift, self.shifted = 0.0, pencil.K
        self.runs = 0

    def _factor(self, shift: float) -> Factor:
        for nudge in (1.0, 1 - 1e-9, 1 - 3e-8):
            factor = Factor(self.K + nudge * shift * self.G)
            try:
                self.counts[shift] = factor.negatives
            except Singular:
                continue
            return factor
        raise SolveError(
            "the pivots cannot be counted, so the lowest mode cannot be proved: check the stiffnesses"
        )

    def _missing(self, shift: float) -> int:
        if shift not in self.counts:
            self._factor(shift)
        return self.counts[shift] - int(np.count_nonzero(self.values < shift))

    def _limit(self, count: int) -> float:
        """Just below the last root wanted, clear of the others: below it, every root must be known."""
        if len(self.values) < count:
            return self.ceiling
        limit = self.values[count - 1]
        for value in self.values[count - 1 :: -1]:
            if value >= limit * (1 - self.pencil.gap):
                limit = value * (1 - self.pencil.gap)
        return float(limit)

    def finish(self, count: int) -> Roots:
        progress = False
        for _ in range(60 + 3 * count):
            limit = self._limit(count)
            if (missing := self._missing(limit)) <= 0:
                return self.values[:count], self.vectors[:, :count]
            if not progress and not self._move_shift(limit):
                break
            wanted = min(missing, max(count - np.count_nonzero(self.values < self.shift), 1))
            progress = self.advance(int(wanted), below=limit)
        if self.shift > 1e-3 * self.ceiling:  # Up there the count itself is round-off.
            return self.values[:count], self.vectors[:, :count]
        raise SolveError(
            f"the pivot count shows a mode near a factor of {self.shift:.6g} that could not be isolated: "
            "ask for fewer modes, or reduce extreme contrasts of stiffness"
        )

    def _move_shift(self, limit: float) -> bool:
        """Move the shift up towards the first missing root, without passing it."""
        high = min(shift for shift in self.counts if shift <= limit and self._missing(shift) > 0)
        low = max(shift for shift in self.counts if shift < high)
        guess = self._lanczos(1, tolerance=0.02)[0]
        trial = guess[0] - 0.03 * (guess[0] - low) if len(guess) and low < guess[0] < high else 0.0
        for _ in range(200):
            if not low < trial < high:
                trial = (max(low, 1e-3 * high) * high) ** 0.5
            factor = self._factor(trial)
            if self._missing(trial) <= 0:
                self.shift, self.shifted = trial, factor
                return high - low > 1e-13 * high
            high = trial
        return False

    def advance(self, count: int, below: float = np.inf) -> bool:
        """Add the next roots above the shift, and say whether any of them lies `below`."""
        values, vectors = self._lanczos(count, tolerance=1e-8)
        values, vectors = np.append(self.values, values), np.hstack([self.vectors, vectors])
        gained = np.count_nonzero(values[len(self.values) :] < below) > 0
        order = np.argsort(values, kind="stable")
        self.values, self.vectors = values[order], vectors[:, order]
        return bool(gained)

    def _lanczos(self, count: int, tolerance: float) -> Roots:
        """Those of the next `count` roots that converge within a few restarts."""
        K, G, known, size = self.K, self.G, self.vectors, self.pencil.size
        forces, solve = K @ known, self.shifted.solve

        def deflated(right: Array) -> Array:
            solution = solve(right - forces @ (known.T @ right))
            return solution - known @ (forces.T @ solution)

        inverse = LinearOperator((size, size), deflated if len(self.values) else solve, dtype=float)
        self.runs += 1
        start = inverse @ start_vector(size, self.runs)
        count = min(count, size - len(self.values), size - 1)
        options = {"k": count, "which": "LA", "v0": start, "tol": tolerance, "maxiter": 6 + count // 2}
        options["ncv"] = min(size, max(2 * count + 10, 16))
        try:
            if size < 3:
                vectors = linalg.eigh(-to_dense(G), to_dense(K))[1]
                vectors = vectors[:, np.abs(forces.T @ vectors).sum(axis=0) < 0.5]
            elif self.shift:
                vectors = eigsh(K, sigma=self.shift, mode="buckling", OPinv=inverse, **options)[1]
            else:
                vectors = eigsh(-G, M=K, Minv=inverse, **options)[1]
        except ArpackNoConvergence as partial:
            vectors = partial.eigenvectors.reshape(size, -1)
        except ArpackError:
            vectors = known[:, :0]
        stiffness, work = (vectors * (K @ vectors)).sum(axis=0), -(vectors * (G @ vectors)).sum(axis=0)
        new = (work * self.ceiling > stiffness) & (np.abs(forces.T @ vectors).sum(axis=0) < 1e-3)
        new &= stiffness > 0
        return stiffness[new] / work[new], vectors[:, new] / np.sqrt(stiffness[new])


def real_roots(K: Factor, G: Matrix, count: int, ceiling: float) -> Roots:
    """The lowest real roots of an unsymmetric pencil. No count can prove these."""
    size, wanted = G.shape[0], count + 12
    if size <= 400 + 4 * count:
        inverse, vectors = linalg.eig(K.solve(-to_dense(G)))
    else:
        operator = LinearOperator((size, size), lambda x: K.solve(-(G @ x)), dtype=float)
        try:
            inverse, vectors = eigs(
                operator, wanted, which="LR", v0=start_vector(size), tol=1e-10, maxiter=100
            )
        except ArpackNoConvergence as partial:
            inverse, vectors = partial.eigenvalues, partial.eigenvectors.reshape(size, -1)
    own = np.argsort(-inverse.real)[:wanted]
    own = own[(np.abs(inverse[own].imag) < 1e-6 * inverse[own].real) & (inverse[own].real > 1 / ceiling)][
        :count
    ]
    shapes = (vectors.real + vectors.imag)[:, own]
    return 1 / inverse[own].real, shapes / np.abs((shapes * (K.matrix @ shapes)).sum(axis=0)) ** 0.5
