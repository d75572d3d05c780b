"""Matrices and their factorisations: sparse, or dense where a model is so small that this is faster."""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse.linalg import splu

from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.errors import SolveError

Matrix: TypeAlias = Any
"""A NumPy array or a SciPy sparse array: the code above this module uses only what they share."""

# Pivots on the diagonal keep the symmetry, so that U's diagonal is the D of L·D·Lᵀ.
# Narrow panels suit the small supernodes of beams, and factor a frame a quarter faster.
SYMMETRIC = {
    "permc_spec": "MMD_AT_PLUS_A",
    "diag_pivot_thresh": 0.0,
    "relax": 4,
    "panel_size": 4,
    "options": {"SymmetricMode": True},
}
IN_ORDER = {"permc_spec": "NATURAL"}


class Singular(SolveError):
    """A pivot was exactly zero. Callers that expect this explain it better."""

    def __init__(self, message: str = "the equations are singular") -> None:
        super().__init__(message, "look for supports that conflict", code="singular")


def sums(places: Indices, values: Array, size: int) -> Array:
    """(size,): the values, added up at their places."""
    return np.bincount(places, values, size).astype(float, copy=False)


def build(values: Array, rows: Indices, columns: Indices, shape: tuple[int, int], dense: bool) -> Matrix:
    """The matrix in which entries at the same place add up."""
    if dense:
        return sums(rows * shape[1] + columns, values, shape[0] * shape[1]).reshape(shape)
    return sparse.csr_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape=shape)


def to_dense(matrix: Matrix) -> Array:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def nonzeros(matrix: Matrix) -> tuple[Array, Indices, Indices]:
    """Values, rows and columns, row by row."""
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        return matrix[rows, columns], rows, columns
    entries = sparse.csr_array(matrix).tocoo()
    kept = entries.data != 0
    return entries.data[kept], entries.row[kept].astype(np.intp), entries.col[kept].astype(np.intp)


def largest(matrix: Matrix) -> float:
    """The largest magnitude of an entry."""
    return float(np.abs(matrix if isinstance(matrix, np.ndarray) else matrix.data).max(initial=0.0))


class Factor:
    """A factorised square matrix."""

    def __init__(self, matrix: Matrix, symmetric: bool = True, ordered: bool = False) -> None:
        """`ordered` says that the unknowns are in a good order for elimination, so that none is sought."""
        self.matrix, self.symmetric, self.ordered = matrix, symmetric, ordered
        self.dense = isinstance(matrix, np.ndarray)

    def like(self, matrix: Matrix, symmetric: bool = True) -> Factor:
        """The factor of another matrix on the same unknowns."""
        return Factor(matrix, symmetric, self.ordered)

    @cached_property
    def _lu(self) -> Any:
        if self.dense:
            lu, pivots, info = lapack.dgetrf(self.matrix)
            if info:
                raise Singular
            return lu, pivots
        # OpenBLAS spins for ever if SuperLU has left no memory for its first buffer, so claim that now.
        blas.dtrsv([[1.0]], [1.0])
        options = (SYMMETRIC | (IN_ORDER if self.ordered else {})) if self.symmetric else {}
        try:  # SuperLU solves faster with the transpose of what it has factorised, so it gets the transpose.
            return splu(sparse.csc_array(self.matrix.T), **options)
        except RuntimeError as error:
            raise (Singular() if "singular" in str(error) else MemoryError(str(error))) from None

    def solve(self, right: Array) -> Array:
        if not len(right):
            return right
        if self.dense:
            return lapack.dgetrs(*self._lu, right)[0]
        return self._lu.solve(right, "T")

    @cached_property
    def negatives(self) -> int:
        """The number of negative pivots, which by Sylvester's law is that of negative eigenvalues."""
        if not self.matrix.shape[0]:
            return 0
        if self.dense:
            ldl, pivots, _ = lapack.dsytrf(self.matrix)
            # A 2 × 2 pivot of Bunch and Kaufman has one eigenvalue of each sign.
            return int(np.count_nonzero(ldl.diagonal()[pivots > 0] < 0) + np.count_nonzero(pivots < 0) // 2)
        if not np.array_equal(self._lu.perm_r, self._lu.perm_c):
            raise Singular
        return int(np.count_nonzero(self._lu.U.diagonal() < 0))

    def softest(self) -> tuple[float, Array]:
        """About the eigenvalue of least magnitude, and its vector, by inverse iteration."""
        vector = start_vector(self.matrix.shape[0])
        if not len(vector):
            return 1.0, vector
        for _ in range(2):
            vector = self.solve(vector / np.sqrt(vector @ vector))
        return 1 / float(np.sqrt(vector @ vector)), vector


def minimum_degree(edges: Indices, size: int) -> Indices:
    """(size,): the place of each vertex in an order of elimination with little fill. `edges` is (n, 2)."""
    rows, columns = np.append(edges, np.arange(size)), np.append(edges[:, ::-1], np.arange(size))
    # SuperLU orders only what it factorises, so the graph becomes a matrix with a dominant diagonal.
    values = np.where(rows == columns, float(edges.size + 1), 1.0)
    return np.asarray(splu(build(values, rows, columns, (size, size), False).T, **SYMMETRIC).perm_c)


def start_vector(size: int, seed: int = 0) -> Array:
    """A vector to start iterations: random, so that it misses no mode by symmetry, but repeatable."""
    return np.random.default_rng(seed).standard_normal(size)
