"""The eigenproblem that buckling and vibration share, on one mesh: (K + preload + λ·driver)·x = 0.

The driver is the geometric stiffness of the loads that scale, or minus the mass.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.algebra.eigen_symmetric import Pencil, Roots
from warpbeam.fem.algebra.eigen_unsymmetric import unsymmetric_roots
from warpbeam.fem.algebra.linalg import Matrix, Singular, largest
from warpbeam.fem.assembly.stiffness import NOTABLE_ROUNDOFF, ROUNDOFF_LIMIT, Stiffness
from warpbeam.fem.element.dofs import (
    P1,
    P2,
    V1,
    V2,
    W1,
    W2,
    P,
    V,
    W,
)
from warpbeam.fem.element.quadratic_forms import Form, Operator
from warpbeam.fem.size_limits import MAX_MODES
from warpbeam.fem.solution import held_by_loads
from warpbeam.fem.solution.refinement import TOLERANCE, parts_for, parts_for_waves
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, MechanismError, SolveError

# Radians of a wave in one element: half a radian costs 0.009 %, and π about 20 %.
FINE, COARSE = 0.5, np.pi
# A matrix is unsymmetric if it differs from its transpose by more than this share of its largest entry.
ASYMMETRY = 1e-9
# On a mesh that the user has fixed, an error up to this is not warned of.
FIXED_MESH_TOLERANCE = 10 * TOLERANCE
# A mesh of this many elements that shows no root at all is not halved to look for one.
MOST_ELEMENTS_WITHOUT_ROOT = 2000
# A softened line that holds this share of a mode's energy changes its eigenvalue by as much, or more.
SENSITIVE = 0.05
# On a finer mesh, an eigenvalue is expected to fall by at most this share, and so many times its error.
LEAST_FALL, FALL_PER_ERROR = 1e-3, 2


class Unstable(SolveError):
    """The preload alone buckles the structure."""

    def __init__(self, factor: float) -> None:
        super().__init__(
            f"the preload alone buckles the structure, at {factor:.4g} times its value",
            "reduce it",
            code="preload-buckles",
        )
        self.factor = factor


@dataclass(frozen=True, eq=False)
class Solved:
    """The r lowest eigenvalues, with their vectors and estimated errors."""

    values: Array
    """(r,)"""
    vectors: Array
    """(r, size)"""
    derivatives: Array
    """(DERIVATIVES, r, e, GAUSS)"""
    energies: Array
    """(r,): twice the elastic energy of each mode, springs included."""
    element_errors: Array
    """(r, e): each element's part of the relative error of each value."""
    errors: Array
    """(r,): their sums, and the bound on round-off."""
    complex_root: float = np.inf
    """The real part of the lowest complex pair."""

    @property
    def floor(self) -> float:
        """A value that the first is unlikely to fall below on a finer mesh. Zero if there is none."""
        if not len(self.values):
            return 0.0
        return float(self.values[0] * max(1 - LEAST_FALL - FALL_PER_ERROR * self.errors[0], 0.0))

    def only(self, kept: Indices, errors: Array) -> Solved:
        """The `kept` modes, with new `errors`."""
        values, vectors, derivatives = self.values[kept], self.vectors[kept], self.derivatives[:, kept]
        parts = self.element_errors[kept]
        return replace(
            self,
            values=values,
            vectors=vectors,
            derivatives=derivatives,
            energies=self.energies[kept],
            element_errors=parts,
            errors=errors[kept],
        )


def check_count(modes: int) -> None:
    if isinstance(modes, bool) or not isinstance(modes, int | np.integer) or not 1 <= modes <= MAX_MODES:
        raise InputError(
            f"modes = {modes!r}",
            f"ask for a whole number of modes from 1 to {MAX_MODES}",
            code="bad-argument",
        )


def is_skew(matrix: Matrix) -> bool:
    return largest(matrix - matrix.T) > ASYMMETRY * largest(matrix)


class Eigenproblem:
    """The reduced matrices of one mesh, and their lowest eigenvalues."""

    def __init__(self, stiffness: Stiffness, preload: Operator | None, driver: Operator) -> None:
        self.stiffness, self.driver = stiffness, driver
        self.preload = preload.form if preload else Form()
        self.K, self.G, self.roundoff = stiffness.factor, stiffness.reduce(driver), stiffness.roundoff
        turning = stiffness.system.prepared.loads.turning
        self._may_skew = bool(
            np.abs(turning - turning.swapaxes(2, 3)).max(initial=0)
            > ASYMMETRY * np.abs(turning).max(initial=0)
        )
        self.skew = self._may_skew and is_skew(self.G)
        self.shift = 0.0
        """The multiple of the driver that K includes, where nothing else holds the structure."""
        if stiffness.mechanism:
            self._hang(stiffness.mechanism, stiffness.reduce(preload) if preload else 0 * self.G)
        elif preload is not None:
            self._apply(stiffness.reduce(preload))
        self.pencil = Pencil(self.K, self.G, self.roundoff)

    def _apply(self, preload: Matrix) -> None:
        """Add the preload to K, and raise Unstable if it buckles the structure."""
        elastic, skew = self.K, self._may_skew and is_skew(preload)
        self.skew |= skew
        self.K = elastic.like(self.stiffness.matrix + preload, symmetric=not skew)
        try:
            lost = np.zeros(0)
            if skew:
                (lost, _), _ = unsymmetric_roots(elastic, preload, 1, 1.0, self.roundoff)
            elif self.K.negatives:
                lost = self._factor_of(preload)
            if len(lost):
                raise Unstable(float(lost[0]))
            self.roundoff = max(self.roundoff, np.finfo(float).eps / self.K.softest()[0])
        except Singular:
            raise Unstable(1.0) from None

    def _factor_of(self, preload: Matrix) -> Array:
        """(1,): the critical factor of a symmetric preload, which is known to be below 1."""
        stiffness, elastic, shift = self.stiffness, self.stiffness.factor, 0.0
        if stiffness.mechanism:
            shift = held_by_loads.stable_factor(stiffness.matrix, preload) or 0.0
            elastic = elastic.like(stiffness.matrix + shift * preload)
        return shift + Pencil(elastic, preload, self.roundoff).lowest(1, 2.0)[0]

    def _hang(self, mechanism: MechanismError, preload: Matrix) -> None:
        """Make K positive definite with the loads that hold its free motions, or raise the `mechanism`."""
        stiffness, tangent = self.stiffness, self.stiffness.matrix + preload
        if held_by_loads.resists(stiffness, preload):
            self._apply(preload)
            return
        # The free motions are roots at zero. With the origin moved past them, the next is the lowest.
        holding = held_by_loads.resists(stiffness, self.G) or held_by_loads.resists(
            stiffness, preload + self.G
        )
        shift = held_by_loads.stable_factor(tangent, self.G) if holding else None
        if shift is None:
            raise mechanism
        self.skew |= self._may_skew and is_skew(preload)
        self.shift, self.K = shift, self.K.like(tangent + shift * self.G, symmetric=not self.skew)
        self.roundoff = max(self.roundoff, np.finfo(float).eps / self.K.softest()[0])
        if self.roundoff > ROUNDOFF_LIMIT:
            raise mechanism

    def roots(self, count: int, ceiling: float, sign: int = 1) -> Roots:
        """The lowest eigenvalues and their reduced vectors, without error estimates."""
        return self._roots(count, ceiling, sign)[0]

    def _roots(self, count: int, ceiling: float, sign: int, above: float = 0.0) -> tuple[Roots, float]:
        if self.shift and sign < 0:  # Reversed, the loads overturn the structure at once.
            return (np.zeros(1), self.stiffness.free_motions[:, :1]), np.inf
        if self.driver.only_stiffens(sign):
            return (np.zeros(0), np.zeros((self.pencil.size, 0))), np.inf
        if self.skew:
            (values, vectors), pair = unsymmetric_roots(self.K, sign * self.G, count, ceiling, self.roundoff)
        else:
            start = above - self.shift if above else 0.0
            values, vectors = self.pencil.lowest(count, ceiling, sign, expected=above > 0, above=start)
            pair = np.inf
        return (values + self.shift, vectors), pair + self.shift

    def solve(self, count: int, ceiling: float, sign: int = 1, above: float = 0.0) -> Solved:
        """The lowest roots, with the driver times `sign`, and their errors.

        They are found sooner if the first lies a little `above` a given value, but it need not.
        """
        (values, reduced), pair = self._roots(count, ceiling, sign, above)
        return self.with_errors(values, reduced, sign, pair)

    def with_errors(self, values: Array, reduced: Array, sign: int = 1, pair: float = np.inf) -> Solved:
        """Roots and their reduced vectors, with the estimated errors. `pair` is the lowest complex one."""
        vectors = np.ascontiguousarray((self.stiffness.constraints.basis @ reduced).T)
        elements, bubbles = self.stiffness.system.elements, self.stiffness.bubbles
        if not len(values):
            nothing = np.zeros((elements.derivative_count, 0, *elements.weights.shape))
            return Solved(values, vectors, nothing, values, nothing[0, :, :, 0], values, pair)
        derivatives, factors = elements.derivatives(vectors), sign * values[:, None, None]
        resting = self.stiffness.operator.form + self.preload
        stress = resting.stress(derivatives) + factors * self.driver.form.stress(derivatives)
        stiffening = bubbles.diagonal(self.preload) + factors * bubbles.diagonal(self.driver.form)
        errors = bubbles.respond(stress, stiffening)[1].sum(axis=-1)
        energies = np.array([vector @ (self.stiffness.whole @ vector) for vector in vectors])
        return Solved(
            values, vectors, derivatives, energies, errors, errors.sum(axis=1) + self.roundoff, pair
        )

    def parts(self, solved: Solved, sign: int = 1, tolerance: float = TOLERANCE) -> Indices:
        """How to split the elements, so that these roots meet the tolerance and no lower one can hide."""
        parts = parts_for(solved.element_errors, tolerance)
        if len(solved.values):
            phase = FINE * (tolerance / TOLERANCE) ** 0.25
            parts = np.maximum(parts, self.waves(sign * solved.values[-1] * (1 - tolerance / 2), phase))
        return np.maximum(parts, self.waves(0.0, FINE)) if self.preload else parts

    def waves(self, factor: float, phase: float) -> Indices:
        """How to split the elements so that none spans more than `phase` of a wave unstable at `factor`."""
        return parts_for_waves(self.stiffness, self.preload, self.driver.form, factor, phase)

    def accuracy_diagnostics(self, solved: Solved, converged: bool, what: str) -> list[Diagnostic]:
        """The diagnostics on these eigenvalues. `what` is "factor" or "frequency"."""
        found = self._on_free_motions()
        error = float((solved.errors - self.roundoff).max(initial=0))
        if self.stiffness.roundoff > NOTABLE_ROUNDOFF:
            found.append(self.stiffness.roundoff_diagnostic(self.roundoff))
        elif self.roundoff > NOTABLE_ROUNDOFF:
            message = (
                f"round-off may change a {what} by up to {100 * self.roundoff:.2g} %, since the loads that "
                "are held constant all but buckle the structure alone"
            )
            found.append(
                Diagnostic("round-off", "unsafe", message, "reduce those loads, or brace the structure")
            )
        if not converged:
            message = (
                f"the mesh could not be refined enough, so a {what} may be too high by "
                f"{100 * max(error, TOLERANCE):.2g} % or more"
            )
            remedy = "ask for fewer modes, or reduce extreme contrasts of stiffness"
            found.append(Diagnostic("mesh-not-converged", "unsafe", message, remedy))
        return found + self._on_fixed_mesh(solved, error, what) + self._on_softened_lines(solved, what)

    def _on_free_motions(self) -> list[Diagnostic]:
        return held_by_loads.diagnostics(self.stiffness)

    def _on_softened_lines(self, solved: Solved, what: str) -> list[Diagnostic]:
        """A diagnostic if the first mode depends on the stiffness that a line was given at a junction.

        The measure is the strain energy of the gap between the member and the line. That is the energy of the
        springs, and, where a stiffer piece of the line forces the gap to close, that of bending the member.
        """
        stiffness, points = self.stiffness, self.stiffness.system.supports
        lines = points.table.attachments
        decay = np.array([one.decay for one in lines])[points.attachment]
        chosen = np.flatnonzero((decay > 0) & stiffness.active)
        if not (len(chosen) and len(solved.values)):
            return []
        derivatives = solved.derivatives[:, 0, points.element[chosen], points.point[chosen]]
        rows, sloped, decay = points.rows[chosen], points.sloped[chosen, None], decay[chosen, None]
        gap = (rows * derivatives.T).sum(axis=1)
        on_curvatures = np.where(sloped, decay * rows[:, [V1, W1, P1]], decay**2 * rows[:, [V, W, P]])
        bending = (on_curvatures * derivatives[[V2, W2, P2]].T).sum(axis=1)
        bending *= np.isin(points.owner[chosen], [one.owner for one in lines if one.part and not one.decay])
        energy = np.bincount(
            points.owner[chosen], (points.size * points.weight)[chosen] * (gap**2 + bending**2)
        )
        share = energy.sum() / solved.energies[0]
        if share < SENSITIVE:
            return []
        support = stiffness.system.prepared.structure.supports[energy.argmax()]
        message = (
            f"{support.label} almost repeats another restraint, so where they meet it is given the stiffness "
            f"of a real one. The first {what} depends on that, which holds {100 * share:.0f} % of the energy"
        )
        remedy = "give the line its real stiffness with `springs` or `shear`, or align the restraints"
        return [Diagnostic("line-softened", "warning", message, remedy, support.key)]

    def _on_fixed_mesh(self, solved: Solved, error: float, what: str) -> list[Diagnostic]:
        """A diagnostic if the elements that the user asked for are too few."""
        system = self.stiffness.system
        fixed = system.prepared.fixed_mesh[system.mesh.member]
        if not (fixed.any() and len(solved.values)):
            return []
        if error > FIXED_MESH_TOLERANCE:
            size, blame = f"by about {100 * error:.2g} %", solved.element_errors.max(axis=0)
        else:
            size = "and a lower mode unseen"
            blame = self.waves(solved.values[0] * (1 - FIXED_MESH_TOLERANCE), COARSE) - 1.0
            if not blame[fixed].any():
                return []
        name = system.prepared.placed_members[system.mesh.member[fixed][blame[fixed].argmax()]].name
        message = f"with the mesh fixed by `elements`, a {what} may be too high {size}"
        remedy = "use more elements, or leave the key out"
        return [Diagnostic("mesh-too-coarse", "unsafe", message, remedy, ("members", name, "elements"))]


class ModeShortage:
    """Asks to halve the mesh while it has too few modes, as long as halving finds more."""

    def __init__(self, wanted: int) -> None:
        self.wanted, self.found = wanted, -1

    def parts(self, solved: Solved, elements: int) -> int:
        found, before = len(solved.values), self.found
        self.found = found
        return 2 if before < found < self.wanted and (found or elements < MOST_ELEMENTS_WITHOUT_ROOT) else 1
