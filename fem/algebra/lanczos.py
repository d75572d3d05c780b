"""Lanczos' method for the largest eigenvalues of an operator that is symmetric in the product xᵀ·K·y."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from warpbeam.fem.algebra.linalg import Matrix
from warpbeam.sections.common.arrays import Array, Flags

# A run ends after so many steps, and so many more for each eigenvalue. A factorisation at a better shift
# costs about as much, and gains more.
MOST_STEPS, STEPS_PER_VALUE = 24, 6
# A run whose residuals are all below this by then is nearly done, and may take twice as many steps.
NEARLY = 1e-3
# A new vector this small beside the eigenvalues is round-off: the vectors so far span an invariant subspace.
EXHAUSTED = 1e-13
# A smaller share along the earlier vectors is left in a new one. That changes the eigenvalues by its square.
ORTHOGONAL = 1e-8
# The test of convergence costs the cube of the steps, so a long run takes it at this share of them apart.
TEST_SPACING = 0.08


class RitzPairs(NamedTuple):
    """Approximate eigenvalues in descending order, each a lower bound on the true one."""

    values: Array
    """(r,)"""
    vectors: Array
    """(n, r)"""
    converged: Flags
    """(r,)"""


def largest_eigenvalues(
    operator: Callable[[Array], Array], K: Matrix, start: Array, known: Array, count: int, tolerance: float
) -> RitzPairs:
    """Up to `count` of them, apart from those of the `known` vectors (n, k), which have xᵀ·K·x = 1.

    One has converged when its residual is below `tolerance` times its value.
    """
    size, first = known.shape
    usual = MOST_STEPS + STEPS_PER_VALUE * count
    steps = min(2 * usual, size - first)
    basis = np.empty((first + steps, size))
    basis[:first] = known.T
    diagonal, beside = np.zeros((2, steps))
    values, shapes, converged = np.zeros(0), np.zeros((0, 0)), np.zeros(0, dtype=bool)
    vector, force, norm = _orthogonal(start, basis[:first], K)
    next_test = count
    for step in range(steps if norm > 0 else 0):
        row = first + step
        basis[row] = vector / norm
        vector = operator(basis[row])
        diagonal[step] = force @ vector / norm
        vector -= diagonal[step] * basis[row]
        if step:
            vector -= norm * basis[row - 1]
        vector, force, norm = _orthogonal(vector, basis[: row + 1], K)
        beside[step] = norm
        is_last = step + 1 == steps or not norm > EXHAUSTED * np.abs(diagonal).max()
        if is_last or step >= next_test:
            values, shapes, _ = lapack.dstev(diagonal[: step + 1], beside[: max(step, 1)])
            values, shapes = values[::-1][:count], shapes[:, ::-1][:, :count]
            residuals = norm * np.abs(shapes[-1])
            converged = residuals <= tolerance * values
            if is_last or converged.all() or (step >= usual and (residuals > NEARLY * values).any()):
                break
            next_test = step + int(TEST_SPACING * step)
    return RitzPairs(values, basis[first : first + len(shapes)].T @ shapes, converged)


def _orthogonal(vector: Array, basis: Array, K: Matrix) -> tuple[Array, Array, float]:
    """The vector without its parts along the rows of `basis`, K times that, and its norm."""
    force = K @ vector
    for _ in range(2):
        parts = basis @ force
        if parts @ parts <= ORTHOGONAL**2 * (vector @ force):
            break
        vector = vector - parts @ basis
        force = K @ vector
    return vector, force, math.sqrt(max(vector @ force, 0.0))
