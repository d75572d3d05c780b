"""Exact linear constraints, each imposed by eliminating one degree of freedom (DOF).

A point spring is imposed in the same way. It gets its stretch as a DOF, and the constraint that the stretch
equals the motion. Its stiffness then stands alone on the diagonal, and may be of any size.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from warpbeam.fem.algebra.linalg import Factor, Matrix, build, nonzeros
from warpbeam.sections.common.arrays import Array, Indices

Condition = dict[int, float]
"""Σ coefficient·DOF = 0"""
RepeatTest = Callable[[int, Condition], bool]
"""Whether a row, given by its number and what the earlier rows leave of it, counts as redundant."""

# A sum that is this small beside its terms is zero: that is how a redundant condition shows.
CANCELLED = 1e-10


def conditions(values: Array, rows: Indices, columns: Indices, count: int) -> list[Condition]:
    """The rows of a sparse matrix, as dictionaries."""
    result: list[Condition] = [{} for _ in range(count)]
    for value, row, column in zip(values.tolist(), rows.tolist(), columns.tolist(), strict=True):
        result[row][column] = value
    return result


def eliminate(
    rows: Iterable[Condition], flexibility: Sequence[float], is_repeat: RepeatTest | None = None
) -> tuple[dict[int, Condition], list[int]]:
    """Gaussian elimination: each dependent DOF in terms of the free ones, and the rows that were kept.

    A row eliminates its DOF of largest |coefficient|·flexibility. A redundant row is not kept.
    """
    dependent: dict[int, Condition] = {}
    kept = []
    for number, row in enumerate(rows):
        _resolve(dependent, row)
        row = _substitute(dependent, row)
        if row and not (is_repeat and is_repeat(number, row)):
            pivot = max(row, key=lambda dof: abs(row[dof]) * flexibility[dof])
            scale = -row.pop(pivot)
            dependent[pivot] = {dof: value / scale for dof, value in row.items()}
            kept.append(number)
    _resolve(dependent, dependent)
    return dependent, kept


def _resolve(dependent: dict[int, Condition], dofs: Iterable[int]) -> None:
    """Rewrite the dependent DOFs among `dofs` so that they refer to free DOFs only."""
    pending = [dof for dof in dofs if dof in dependent]
    while pending:
        row = dependent[pending[-1]]
        stale = [dof for dof in row if dof in dependent and not dependent.keys().isdisjoint(dependent[dof])]
        if stale:
            pending += stale
        else:
            dependent[pending.pop()] = _substitute(dependent, row)


def _substitute(dependent: dict[int, Condition], row: Condition) -> Condition:
    """The row with its dependent DOFs replaced, and without the terms that cancel."""
    if dependent.keys().isdisjoint(row):
        return dict(row)
    total: Condition = {}
    terms: Condition = {}
    for dof, value in row.items():
        for master, share in dependent.get(dof, {dof: 1.0}).items():
            total[master] = total.get(master, 0.0) + value * share
            terms[master] = terms.get(master, 0.0) + abs(value * share)
    return {dof: value for dof, value in total.items() if abs(value) > CANCELLED * terms[dof]}


def null_space(dependent: dict[int, Condition], free: Indices, size: int, dense: bool) -> Matrix:
    """(size, free): all DOFs in terms of the free ones."""
    column = np.full(size, -1)
    column[free] = np.arange(len(free))
    rows = np.array([dof for dof, row in dependent.items() for _ in row], dtype=np.intp)
    masters = np.array([dof for row in dependent.values() for dof in row], dtype=np.intp)
    values = np.append(np.ones(len(free)), [value for row in dependent.values() for value in row.values()])
    return build(values, np.append(free, rows), column[np.append(free, masters)], (size, len(free)), dense)


class Constraints:
    """A basis of the motions that satisfy a set of constraints, and the forces in those constraints."""

    def __init__(
        self,
        rows: Matrix,
        terms: Matrix,
        links: Matrix,
        diagonal: Array,
        flexibility: Array,
        is_repeat: RepeatTest,
        stages: Indices | None = None,
    ) -> None:
        """
        `rows` (conditions, size) are to vanish; `terms` holds the size of what was summed into each entry.
        `links` (size, size) gives all DOFs from the independent ones; `diagonal` is the stiffness's.
        `stages` (size,) sorts the free DOFs: each takes the latest stage of the DOFs that move with it.
        """
        self.rows, self.links = rows, links
        dense, size = isinstance(rows, np.ndarray), len(diagonal)
        linked = rows @ links
        linked = linked * (abs(linked) > CANCELLED * (terms @ abs(links)))
        dependent, self.kept = eliminate(
            conditions(*nonzeros(linked), rows.shape[0]), flexibility.tolist(), is_repeat
        )
        self.pivots = list(dependent)
        self._reactions = Factor(linked[self.kept][:, self.pivots].T, symmetric=False)
        free = links.diagonal() != 0
        free[self.pivots] = False
        basis = links @ null_space(dependent, np.flatnonzero(free), size, dense)
        if stages is not None:
            _, moved, free_dof = nonzeros(basis)
            latest = np.zeros(basis.shape[1], dtype=np.intp)
            np.maximum.at(latest, free_dof, stages[moved])
            basis = basis[:, np.argsort(latest, kind="stable")]
        # Scaling by the sum of the terms, not by their net, keeps a stiffness that is only round-off small.
        stiffness = (basis * basis).T @ diagonal
        basis = basis * np.where(stiffness > 0, stiffness, 1.0) ** -0.5
        self.basis = basis if dense else basis.tocsr()
        """(size, free): all DOFs from the free ones, scaled so that units do not matter."""
        self._transposed = basis.T if dense else basis.T.tocsr()

    def reduce(self, matrix: Matrix) -> Matrix:
        """A matrix on all DOFs, reduced to the free ones."""
        return self._transposed @ (matrix @ self.basis)

    def multipliers(self, residual: Array) -> Array:
        """The force in each condition, from the out-of-balance forces. A redundant one carries none."""
        forces = np.zeros(self.rows.shape[0])
        forces[self.kept] = self._reactions.solve((self.links.T @ residual)[self.pivots])
        return forces
