"""What the axial forces add to the first-order forces, by acting on a deflection or on an imperfection.

This is the second-order analysis that the codes mean: P-Δ and P-δ. Lateral-torsional effects are left to
the member checks, whose curves already have them. The result is linear in the shape, so signs can be mixed.
"""

from __future__ import annotations

import numpy as np

from warpbeam.fem.algebra.linalg import Matrix, Singular
from warpbeam.fem.element.dofs import GY, UX, V1, W1
from warpbeam.fem.solution.linear_static import State, recover
from warpbeam.sections.common.arrays import Array
from warpbeam.verification.design.analysis.geometric_parts import axial_form, axial_matrices
from warpbeam.verification.design.analysis.loaded_structure import LoadedStructure


class SecondOrder:
    def __init__(self, loaded: LoadedStructure, level: float = 1.0) -> None:
        """`level` multiplies the axial forces. Dividing the stiffness by it would give the same forces."""
        self.loaded, self.level, self.system = loaded, level, loaded.system
        self._form = axial_form(self.system, level * loaded.state.forces[UX])
        self._G: Matrix = sum(axial_matrices(self.system, level * loaded.state.forces[UX]).values())
        stiffness = loaded.stiffness
        self._tangent = stiffness.factor.like(stiffness.matrix + stiffness.constraints.reduce(self._G))

    @property
    def is_stable(self) -> bool:
        try:
            return not self._tangent.negatives
        except Singular:
            return False

    def on_shape(self, shape: Array) -> State:
        """The effect of the axial forces on displacements (size,)."""
        return self._respond(self._form.stress(self.system.elements.derivatives(shape)), self._G @ shape)

    def on_lean(self, direction: Array) -> State:
        """Their effect on columns that lean by one radian toward a horizontal direction (3,)."""
        loaded, member = self.loaded, self.system.mesh.member
        axes, N = loaded.prepared.joints.axes, loaded.state.forces[UX]
        slopes = ((axes @ direction) * (axes[:, 0, 2] * loaded.is_column)[:, None])[member]
        stress = np.zeros_like(loaded.state.stress)
        stress[V1], stress[W1] = N * slopes[:, 1:2], N * slopes[:, 2:3]
        if loaded.prepared.shears:
            stress[GY:] = stress[[V1, W1]]
        return self._respond(stress, self.system.elements.gather(stress))

    def _respond(self, stress: Array, pushed: Array) -> State:
        """−`pushed` are the nodal forces to carry, and `stress` is the part of them along the elements."""
        stiffness, elements = self.loaded.stiffness, self.system.elements
        basis = stiffness.constraints.basis
        added = basis @ self._tangent.solve(-basis.T @ pushed)
        stress = stress + self._form.stress(elements.derivatives(added))
        return recover(stiffness, added, -pushed - self._G @ added, stress, 0 * self.loaded.state.loads)

    def sway_factor(self, leaning: State) -> float:
        """The critical factor of the storey that sways most, from the drift that `on_lean` caused."""
        loaded = self.loaded
        ends = leaning.displacements[loaded.prepared.joints.ends[:, :, 1:3]]
        drift = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / [placed.length for placed in loaded.placed]
        largest = float((drift * loaded.is_column).max())
        return self.level + 1 / largest if largest else np.inf
