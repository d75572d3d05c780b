"""The vibration of a structure without supports. Its rigid-body modes are counted, and left out."""

from __future__ import annotations

import numpy as np

from warpbeam.fem.algebra.eigen_symmetric import Pencil, Roots
from warpbeam.fem.algebra.linalg import Matrix, Singular, largest
from warpbeam.fem.assembly.stiffness import ROUNDOFF_LIMIT
from warpbeam.fem.element.dofs import RIGID_BODY_COUNT
from warpbeam.fem.solution.eigenproblem import Eigenproblem
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import MechanismError, SolveError

EIGENVALUE_RANGE = 1e8
"""Eigenvalues this far above the lowest belong to degrees of freedom without mass, and are round-off."""


class FreeEigenproblem(Eigenproblem):
    """K is singular, so a multiple of the mass is added to it. That raises every eigenvalue by as much."""

    def _hang(self, mechanism: MechanismError, preload: Matrix) -> None:
        stiffness = self.stiffness
        self.rigid_modes = stiffness.free_motions.shape[1]
        if self.rigid_modes > RIGID_BODY_COUNT // (2 if stiffness.system.prepared.plane else 1):
            raise mechanism  # Its parts can move against each other.
        massless = SolveError(
            "the structure has no supports, and no mass resists one of its rigid-body motions",
            "give the material a density, or add supports",
            code="no-free-mass",
        )
        # With its rigid-body motions on springs, the lowest eigenvalue lies a little below the one sought.
        ceiling = EIGENVALUE_RANGE / (largest(self.G) or 1.0)
        lowest = Pencil(stiffness.factor, self.G, self.roundoff).lowest(1, ceiling)[0]
        if not len(lowest):
            raise massless
        self.shift = -float(lowest[0])
        self.K = stiffness.factor.like(stiffness.matrix + self.shift * self.G)
        try:
            least = self.K.softest()[0]
        except Singular:
            raise massless from None
        if not least > np.finfo(float).eps / ROUNDOFF_LIMIT:
            raise massless
        self.roundoff = max(self.roundoff, np.finfo(float).eps / least)

    def _roots(self, count: int, ceiling: float, sign: int, above: float = 0.0) -> tuple[Roots, float]:
        rigid = self.rigid_modes
        (values, vectors), pair = super()._roots(count + rigid, ceiling, sign, above)
        return (values[rigid:], vectors[:, rigid:]), pair

    def _on_free_motions(self) -> list[Diagnostic]:
        message = (
            f"the structure has no supports, so it has {self.rigid_modes} rigid-body modes at 0 Hz, "
            "which are not listed"
        )
        return [
            Diagnostic("rigid-body-modes", "note", message, "add [[supports]] unless it is meant to be free")
        ]
