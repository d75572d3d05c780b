"""Shape functions and quadrature of the element, on ξ from 0 to 1.

An element's shape functions, in order:

    0-6    the DOFs at its start      14-15  quadratic and cubic u, used where u is coupled to v and w
    7-13   the DOFs at its end        16-23  quartic and quintic bubbles of u, v, w, φ, for the error estimate

With shear strain, 16-21 are the constant, linear and quadratic parts of γy and γz, and the bubbles follow,
with two more for each of γy and γz. None of these moves or turns the ends, so elements join as before.

A very short element uses relative DOFs: those at its start move it rigidly, and those at its end are its
deformation alone. Its large stiffness then does not swamp its neighbours' in round-off.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from warpbeam.fem.element.dofs import (
    COUNT,
    DEFINITIONS,
    DERIVATIVES,
    GY,
    GZ,
    ORDER,
    PER_ELEMENT,
    SLOPE_OF,
    UX,
    UY,
    UZ,
    P,
    U,
    V,
    W,
)
from warpbeam.sections.common.arrays import Array, Indices

# Six Gauss points integrate every term exactly on a prismatic member, and determine a quintic.
GAUSS = 6
_roots, _weights = np.polynomial.legendre.leggauss(GAUSS)
XI, WEIGHTS = (_roots + 1) / 2, _weights / 2
START, END = GAUSS, GAUSS + 1
POINTS = np.append(XI, [0.0, 1.0])

_POWERS = np.arange(GAUSS)
TO_POLYNOMIAL = np.linalg.inv(XI[:, None] ** _POWERS).T
"""values at the Gauss points @ TO_POLYNOMIAL = coefficients of the powers of ξ."""
FROM_END = TO_POLYNOMIAL @ ((XI[:, None] ** (_POWERS + 1) - 1) / (_POWERS + 1)).T
"""values @ FROM_END = their integral from ξ = 1 to each Gauss point."""

END_FUNCTIONS = range(COUNT, PER_ELEMENT)
AXIAL_FUNCTIONS = range(PER_ELEMENT, PER_ELEMENT + 2)
SHEAR_FUNCTIONS = np.arange(AXIAL_FUNCTIONS.stop, AXIAL_FUNCTIONS.stop + 6).reshape(2, 3)
"""For γy and γz, by degree. The amplitude of the first is the element's mean shear strain."""


def resample(xi: Array) -> Array:
    """(GAUSS, n): values at the Gauss points @ this = values at the n points xi."""
    return TO_POLYNOMIAL @ xi ** _POWERS[:, None]


@dataclass(frozen=True, eq=False)
class ShapeFunctions:
    """The shape functions of one kind of element: without shear strain, or with it."""

    table: Array
    """(plain or short, points, derivatives, functions) for an element of unit length."""
    length_power: Indices
    """The shape function of a DOF that is a slope is proportional to the element's length."""
    bubbles: range
    bubble_of: Indices
    """The displacement or the shear strain that each bubble belongs to. Those of φ come last."""

    @cached_property
    def by_derivative(self) -> Array:
        """(plain or short, derivatives, functions, GAUSS): the table at the Gauss points."""
        return np.ascontiguousarray(self.table[:, :GAUSS].transpose(0, 2, 3, 1))


def _table(short: bool, bubbles: range, bubble_of: Indices) -> Array:
    """(points, derivatives, functions) for an element of unit length."""
    shears = GY in bubble_of
    table = np.zeros((len(POINTS), GZ + 1 if shears else DERIVATIVES, bubbles.stop))

    def put(function: int, kind: int, coefficients: list[int], sign: int = 1) -> None:
        """Set a displacement and its derivatives. If `kind` is a shear strain, that makes all the slope."""
        polynomial = sign * np.array(coefficients[::-1], dtype=float)
        rows = {U: (U, U + 1), GY: (V, GY), GZ: (W, GZ)}.get(kind, (kind, kind + 1, kind + 2))
        for order, row in enumerate(rows):
            table[:, row, function] = np.polyval(np.polyder(polynomial, order), POINTS)

    put(UX, U, [1] if short else [1, -1])
    put(COUNT + UX, U, [0, 1])
    put(AXIAL_FUNCTIONS[0], U, [0, 1, -1])  # ξ(1 − ξ)
    put(AXIAL_FUNCTIONS[1], U, [0, 1, -3, 2])  # ξ(1 − ξ)(1 − 2ξ)
    for value, slope in SLOPE_OF.items():  # Hermite's cubics.
        displacement, sign = DEFINITIONS[value][0], DEFINITIONS[slope][1]
        put(value, displacement, [1] if short else [1, 0, -3, 2])
        put(slope, displacement, [0, 1] if short else [0, 1, -2, 1], sign)
        put(COUNT + value, displacement, [0, 0, 3, -2])
        put(COUNT + slope, displacement, [0, 0, -1, 1], sign)
    for dof, strain, functions in zip((UY, UZ), (GY, GZ), SHEAR_FUNCTIONS, strict=True) if shears else ():
        put(functions[0], strain, [0, 1])
        put(functions[1], strain, [0, 1, -1])
        put(functions[2], strain, [0, 1, -3, 2])
        if not short:  # Bending brings the end back. In a short element, the end moves with the shear.
            table[:, :, functions[0]] -= table[:, :, COUNT + dof]
    for function, kind in zip(bubbles[::2], bubble_of[::2].tolist(), strict=True):
        put(function, kind, [0, 0, 1, -2, 1])  # ξ²(1 − ξ)²
        put(function + 1, kind, [0, 0, 1, -4, 5, -2])  # ξ²(1 − ξ)²(1 − 2ξ)
    return table


@cache
def shape_functions(shears: bool) -> ShapeFunctions:
    """The shape functions of an element that `shears`, or of one that does not."""
    first = AXIAL_FUNCTIONS.stop + (SHEAR_FUNCTIONS.size if shears else 0)
    bubble_of = np.repeat([U, V, W, GY, GZ, P] if shears else [U, V, W, P], 2)
    bubbles = range(first, first + len(bubble_of))
    powers = np.zeros(bubbles.stop, dtype=int)
    powers[:PER_ELEMENT] = 2 * [ORDER[derivative] for derivative, _ in DEFINITIONS]
    powers[AXIAL_FUNCTIONS.stop : first] = 1
    table = np.array([_table(short, bubbles, bubble_of) for short in (False, True)])
    return ShapeFunctions(table, powers, bubbles, bubble_of)


BENDING_ONLY = shape_functions(False)
