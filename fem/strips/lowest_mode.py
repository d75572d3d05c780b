"""The lowest buckling mode of loaded strips at given half-wavelengths, and the measures that classify it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from warpbeam.fem.strips.strip_eigenvalues import lowest_roots
from warpbeam.fem.strips.strip_matrices import StripModel, at_gauss_points, geometric, widths
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import SolveError
from warpbeam.sections.common.wording import length_text, point_text

CEILING = 1e6
"""Roots at which a stress exceeds this many times E are not looked for."""
ROUND_OFF = 2e-3
"""How far the root of the assembled matrices may be from the energy quotient of its own mode."""
BATCH_ENTRIES = 400_000


@dataclass(frozen=True, eq=False)
class CurvePoint:
    """One point of the signature curve."""

    length: float
    factor: float
    slope: float
    """d ln(factor) / d ln(length)."""
    membrane: float
    """The part of the strain energy that is stored in the planes of the walls."""
    distortion: float
    """The root-mean-square movement that no rigid motion of the section explains, over the whole movement."""
    vector: Array


class LoadedStrips:
    """Strips under (p,) nodal stresses, tension positive, of which at least one is compressive."""

    def __init__(self, model: StripModel, stresses: Array) -> None:
        self.model = model
        self.stresses = stresses
        # In this scale a root is the peak compressive strain, whatever the units and the size of the load.
        self.geometric, self.product = geometric(model, -stresses / abs(stresses).max())
        self.factor_per_root = model.material.E / abs(stresses).max()

    def waves(self, lengths: ArrayLike) -> list[CurvePoint]:
        """One for each half-wavelength at which the strips buckle at all."""
        lengths = np.atleast_1d(np.asarray(lengths, dtype=float))
        batch = max(1, BATCH_ENTRIES // self.geometric.band.size)
        return [wave for i in range(0, len(lengths), batch) for wave in self._solve(lengths[i : i + batch])]

    def _solve(self, lengths: Array) -> list[CurvePoint]:
        model = self.model
        roots, vectors = lowest_roots(model.stiffness, self.geometric, self.product, np.pi / lengths, CEILING)
        self._refuse(lengths[np.isnan(roots)].tolist())
        finite = np.isfinite(roots)
        lengths, roots, vectors = lengths[finite], roots[finite], vectors[finite]
        if not finite.any():
            return []
        k = np.pi / lengths
        on_strips = vectors.T[model.dofs]
        # Energy summed from squared strains suffers no cancellation, so it is the more accurate value.
        constant, linear, quadratic = (model.strain[power] @ (on_strips * k**power) for power in range(3))
        strain = constant + linear + quadratic
        energies = np.einsum("erm,erm->rm", strain, strain)
        energy = energies.sum(axis=0)
        quotients = energy / (k**2 * np.einsum("nm,mn->m", self.product @ vectors.T, vectors))
        self._refuse(lengths[~(abs(quotients / roots - 1) < ROUND_OFF)].tolist())
        slopes = 2 - 2 * np.einsum("erm,erm->m", strain, linear + 2 * quadratic) / energy
        membrane = energies[:12].sum(axis=0) / energies[:24].sum(axis=0)
        figures = [lengths, quotients * self.factor_per_root, slopes, membrane, self._distortion(on_strips)]
        return [
            CurvePoint(a, b, c, d, e, x)
            for a, b, c, d, e, x in zip(*np.array(figures).tolist(), vectors, strict=True)
        ]

    def _distortion(self, on_strips: Array) -> Array:
        """(m,), from the (e, 12, m) unknowns of each strip."""
        in_plane = self.model.motion[:, :, 1:] * np.sqrt(self.model.areas)[:, :, None, None]
        movement = (in_plane.reshape(-1, 8, 12) @ on_strips).reshape(-1, on_strips.shape[2])
        rigid, _ = np.linalg.qr(in_plane[..., 9:].reshape(-1, 3))
        total = np.einsum("rm,rm->m", movement, movement)
        explained = np.sum((rigid.T @ movement) ** 2, axis=0)
        return np.sqrt(np.maximum(1 - explained / np.maximum(total, np.finfo(float).tiny), 0))

    def _refuse(self, lengths: Sequence[float]) -> None:
        if lengths:
            b = widths(self.model.strips)
            y, z = at_gauss_points(self.model.strips, self.model.strips.points)[b.argmin()].mean(axis=0)
            raise SolveError(
                f"round-off swamps the finite strips at a half-wavelength of {length_text(lengths[0])}. The "
                f"narrowest of the {len(b)} strips is {length_text(b.min())} wide, at {point_text(y, z)} "
                "from the centroid",
                "merge points that nearly coincide, or draw the section with fewer walls",
                code="strip-round-off",
            )
