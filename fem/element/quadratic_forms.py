"""Energies that are quadratic in u, v, w, φ and their derivatives, integrated over all elements at once."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from warpbeam.fem.algebra.linalg import Matrix, build, sums
from warpbeam.fem.element.dofs import ORDER
from warpbeam.fem.element.shape_functions import BENDING_ONLY, GAUSS, WEIGHTS, ShapeFunctions
from warpbeam.sections.common.arrays import Array, Indices

Coefficient = float | Array
"""A number, or an array that broadcasts to (elements, GAUSS)."""
LinearForm = dict[int, Coefficient]
"""A linear combination of derivatives."""
Pair = tuple[int, int]


def is_zero(value: Coefficient) -> bool:
    return not (np.count_nonzero(value) if isinstance(value, np.ndarray) else value)


class Form(dict[Pair, Coefficient]):
    """The Hessian of an energy per length: a coefficient for each pair of derivatives."""

    def square(self, stiffness: Coefficient, a: LinearForm) -> None:
        """Add the energy ½·stiffness·a²."""
        if not is_zero(stiffness):
            self._add(stiffness, a, a)

    def product(self, stiffness: Coefficient, a: LinearForm, b: LinearForm) -> None:
        """Add the energy stiffness·a·b."""
        if not is_zero(stiffness):
            self._add(stiffness, a, b)
            self._add(stiffness, b, a)

    def _add(self, stiffness: Coefficient, a: LinearForm, b: LinearForm) -> None:
        for i, left in a.items():
            for j, right in b.items():
                self.put((i, j), stiffness * (left * right))

    def put(self, pair: Pair, term: Coefficient) -> None:
        self[pair] = self[pair] + term if pair in self else term

    def __add__(self, other: Form) -> Form:
        total = Form(self)
        for pair, term in other.items():
            total.put(pair, term)
        return total

    def stress(self, derivatives: Array) -> Array:
        """The generalised force on each derivative. Both are (DERIVATIVES, ..., elements, GAUSS)."""
        stress = np.zeros(derivatives.shape)
        for (i, j), term in self.items():
            stress[i] += term * derivatives[j]
        return stress


@lru_cache(maxsize=64)
def _pair_table(
    shapes: ShapeFunctions, pairs: tuple[Pair, ...], functions: range, short: bool
) -> tuple[Array, Indices, Indices]:
    """The weighted products (basis, pairs·GAUSS, n) of the n pairs of shape functions that are coupled."""
    table = shapes.table[: 1 + short, :GAUSS, :, functions.start : functions.stop].transpose(0, 2, 1, 3)
    a, b = np.array(pairs, dtype=int).reshape(-1, 2).T
    products = (WEIGHTS[:, None] * table[:, a])[..., None] * table[:, b, :, None, :]
    i, j = np.nonzero(products.any(axis=(0, 1, 2)))
    return products[..., i, j].reshape(len(table), len(pairs) * GAUSS, len(i)), i, j


class Elements:
    """The elements' lengths and DOF numbers, with interpolation and integration over them."""

    def __init__(
        self, length: Array, short: Indices, dofs: Indices, size: int, shapes: ShapeFunctions = BENDING_ONLY
    ) -> None:
        """`short` lists the short elements; `dofs` is (e, shape functions), into a vector of `size`."""
        self.length, self.short, self.dofs, self.size = length, short, dofs, size
        self.shapes, self.functions = shapes, range(dofs.shape[1])
        self.derivative_count: int = shapes.table.shape[2]
        """DERIVATIVES, and the two shear strains if the elements have them."""
        self.weights = length[:, None] * WEIGHTS
        self._function_scale = length[:, None] ** shapes.length_power
        # Whole rows of Gauss points multiply several times as fast as a column that is broadcast over them.
        self._derivative_scale = (length ** -ORDER[: self.derivative_count, None])[..., None].repeat(GAUSS, 2)
        self._derivative_weights = self._derivative_scale * self.weights

    def _times(self, values: Array, tables: Array) -> Array:
        """values (..., e, a) @ the table (..., a, b) of each element's basis."""
        product = values @ tables[0]
        if len(self.short):
            product[..., self.short, :] = values[..., self.short, :] @ tables[1]
        return product

    def interpolate(self, amplitudes: Array, functions: range) -> Array:
        """The derivatives (DERIVATIVES, ..., e, GAUSS) of the functions' amplitudes (..., e, functions)."""
        own = slice(functions.start, functions.stop)
        lead = (None,) * (amplitudes.ndim - 2)
        tables = self.shapes.by_derivative[:, :, *lead, own]
        derivatives = self._times(amplitudes * self._function_scale[:, own], tables)
        derivatives *= self._derivative_scale[:, *lead]
        return derivatives

    def derivatives(self, vectors: Array) -> Array:
        """The derivatives (DERIVATIVES, ..., e, GAUSS) of vectors of all DOFs (..., size)."""
        return self.interpolate(vectors[..., self.dofs], self.functions)

    def project(self, stress: Array, functions: range) -> Array:
        """The work (..., e, functions) of a stress (DERIVATIVES, ..., e, GAUSS) on each function."""
        own = slice(functions.start, functions.stop)
        lead = (None,) * (stress.ndim - 3)
        tables = self.shapes.by_derivative[:, :, *lead, own].swapaxes(-1, -2)
        weighted = stress * self._derivative_weights[:, *lead]
        return self._times(weighted, tables).sum(axis=0) * self._function_scale[:, own]

    def gather(self, stress: Array) -> Array:
        """The nodal forces (size,) that are equivalent to a stress (DERIVATIVES, e, GAUSS)."""
        return sums(self.dofs.ravel(), self.project(stress, self.functions).ravel(), self.size)

    def entries(self, form: Form, functions: range) -> tuple[Array, Indices, Indices]:
        """The element matrices' entries (e, n), and their rows and columns (n,) within an element."""
        pairs = tuple(form)
        tables, i, j = _pair_table(self.shapes, pairs, functions, len(self.short) > 0)
        terms = np.empty((len(self.length), len(pairs), GAUSS))
        for column, term in enumerate(form.values()):
            terms[:, column] = term
        orders = ORDER[np.array(pairs, dtype=int).reshape(-1, 2)].sum(axis=1)
        terms *= (self.length[:, None] ** (1 - np.arange(5)))[:, orders, None]
        scale = self._function_scale[:, functions.start : functions.stop]
        return self._times(terms.reshape(len(terms), -1), tables) * scale[:, i] * scale[:, j], i, j

    def matrices(self, form: Form, functions: range) -> Array:
        """The element matrices (e, functions, functions) of a form."""
        values, i, j = self.entries(form, functions)
        matrices = np.zeros((len(values), len(functions), len(functions)))
        matrices[:, i, j] = values
        return matrices

    def basis(self, element: Indices, point: Indices, functions: range) -> Array:
        """(n, DERIVATIVES, functions): the functions of n elements, each at one of its POINTS."""
        is_short = np.zeros(len(self.length), dtype=int)
        is_short[self.short] = 1
        own = slice(functions.start, functions.stop)
        scale = (
            self._derivative_scale[:, element, :1].swapaxes(0, 1) * self._function_scale[element, None, own]
        )
        return self.shapes.table[is_short[element], point, :, own] * scale


@dataclass(frozen=True, eq=False)
class Block:
    """Matrices (n, d, d) that act on given DOFs (n, d)."""

    dofs: Indices
    matrices: Array


@dataclass(frozen=True, eq=False)
class Operator:
    """An energy: a part along the elements, and a part at points."""

    form: Form = field(default_factory=Form)
    blocks: tuple[Block, ...] = ()

    def __add__(self, other: Operator) -> Operator:
        return Operator(self.form + other.form, self.blocks + other.blocks)

    def __neg__(self) -> Operator:
        blocks = tuple(Block(block.dofs, -block.matrices) for block in self.blocks)
        return Operator(Form({pair: -term for pair, term in self.form.items()}), blocks)

    def only_stiffens(self, sign: int) -> bool:
        """Whether `sign` times the energy is a plain sum of squares, as for members in tension."""
        return not self.blocks and all(
            i == j and np.min(sign * term) >= 0 for (i, j), term in self.form.items()
        )

    def assemble(self, elements: Elements, dense: bool) -> Matrix:
        """The global matrix (size, size)."""
        entries, i, j = elements.entries(self.form, elements.functions)
        values, rows, columns = (
            [entries.ravel()],
            [elements.dofs[:, i].ravel()],
            [elements.dofs[:, j].ravel()],
        )
        for block in self.blocks:
            n, a, b = np.nonzero(block.matrices)
            values.append(block.matrices[n, a, b])
            rows.append(block.dofs[n, a])
            columns.append(block.dofs[n, b])
        shape = (elements.size, elements.size)
        return build(np.concatenate(values), np.concatenate(rows), np.concatenate(columns), shape, dense)
