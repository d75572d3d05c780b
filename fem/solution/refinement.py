"""Estimate the error of a mesh, and refine it until the error is small.

Two measures work together. The energy that quartic and quintic bubbles would release in each element
estimates the error of a solution that was found. The shortest wave that the loads could buckle in each
element guards against a mode that the mesh is too coarse to show at all.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np

from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.assembly.stiffness import RoundoffError, Stiffness
from warpbeam.fem.element.dofs import (
    GY,
    ORDER,
    P1,
    U1,
    V1,
    W1,
    P,
    U,
    V,
    W,
)
from warpbeam.fem.element.quadratic_forms import Form
from warpbeam.fem.element.shape_functions import GAUSS, resample
from warpbeam.fem.geometry.mesh import Mesh
from warpbeam.fem.size_limits import MAX_ELEMENTS
from warpbeam.fem.solution.linear_static import State
from warpbeam.sections.common.arrays import Array, Flags, Indices

TOLERANCE = 1e-4
"""The relative error that the manual promises for a factor. The estimate is held to half of it."""
MOST_PARTS, MOST_PASSES = 8, 14
"""Into how many parts an error may split an element in one pass, and how many passes there may be."""
# The numbers of parts that the check of waves tries.
WAVE_PARTS = (1, 2, 3, 4, 6, 8, 10, 12, 14, 16)
# Three points of an element may miss the peak of its forces. This margin on its parts saves a further pass.
WAVE_MARGIN = 0.97
# For the check of waves, a rigid restraint counts as this many times the member's bending stiffness.
RIGID_FOR_WAVES = 1e6
# For the check of waves, shear strain divides the bending stiffness by at most about this. Shorter waves all
# buckle within 1 % of the shear stiffness, and the shear strains inside any element show such a mode.
MOST_SHEAR_SOFTENING = 100
ENDS_AND_MIDDLE = resample(np.array([0.0, 0.5, 1.0]))
T = TypeVar("T")


def static_errors(stiffness: Stiffness, state: State, exact: bool = True) -> tuple[Array, Array]:
    """The bubbles' amplitudes (e, bubbles) that complete a static solution, and the energies of its errors.

    To first order (`exact`), a straight, prismatic member stretches and bends exactly at its nodes, in each
    direction that no line support acts in.
    """
    amplitudes, energies = stiffness.bubbles.respond(state.stress)
    if exact:
        energies *= _inexact(stiffness)[:, stiffness.bubbles.kinds]
    return amplitudes, energies


def _inexact(stiffness: Stiffness) -> Flags:
    """(e, derivatives): whether u, v, w, φ and the shear strains may be inexact to first order."""
    system, supports, prepared = stiffness.system, stiffness.system.supports, stiffness.system.prepared
    inexact = np.zeros((len(system.mesh), system.elements.derivative_count), dtype=bool)
    lines = np.flatnonzero(stiffness.active & (supports.where > Where.POINT))
    point, derivative = np.nonzero(supports.rows[lines])
    inexact[supports.element[lines[point]], derivative] = True
    # The directions are coupled in axes that are not principal, and may be by a plane or by shear strain.
    coupled = (system.properties.Iyz != 0).any(axis=1) | bool(prepared.plane or prepared.shears)
    everywhere = inexact.any(axis=1) & coupled
    for displacement in (U, V, W):
        inexact[:, displacement] |= inexact[:, displacement + 1]
    uneven = np.array([bool(placed.taper or placed.is_curved) for placed in prepared.placed_members])
    inexact[everywhere | uneven[system.mesh.member]] = inexact[:, P] = True
    return inexact


def parts_for(errors: Array, tolerance: float) -> Indices:
    """How to split elements with `errors` (solutions, e), which fall as h⁴, with the fewest new ones."""
    errors = errors[errors.sum(axis=1) > tolerance / 2]
    shares = np.maximum(errors, 0) ** 0.2
    parts = shares * (shares.sum(axis=1, keepdims=True) / (tolerance / 5)) ** 0.25
    return np.ceil(parts.max(axis=0, initial=1.0)).clip(1, MOST_PARTS).astype(np.intp)


def parts_for_waves(
    stiffness: Stiffness, preload: Form, driver: Form, factor: float, phase: float
) -> Indices:
    """How to split each element so that no wave of more than `phase` radians in it is unstable.

    Cubic elements overestimate the load of a wave by phase⁴/720. Without warping stiffness, every short
    wave is unstable once G·It + λ·Kw < 0, so this also refines towards a mode that shrinks to a point.
    """
    system = stiffness.system
    length = system.mesh.length
    wave_stiffness = np.zeros((3, 3, 3, len(length), GAUSS))  # By power of k², then a matrix on v, w, φ.
    # A foundation or a hanging load holds long waves but not short ones, so they are left out.
    for form, scale, least in ((stiffness.operator.form, 1, 2), (preload, 1, 2), (driver, factor, 0)):
        for (i, j), term in form.items():
            order = ORDER[i] + ORDER[j]
            if U1 < min(i, j) and max(i, j) < GY and order % 2 == 0 and order >= least:
                sign = 1 if ORDER[i] == ORDER[j] else -1
                part = sign * scale * term
                wave_stiffness[order // 2, (i - V) // 3, (j - V) // 3] += (
                    np.minimum(part, 0) if i == j == P else part
                )
    wave_stiffness = wave_stiffness @ ENDS_AND_MIDDLE
    bending, shear = wave_stiffness[2].copy(), system.properties.shear
    wave_stiffness[2] += _restraints(stiffness) + _plane(system)
    parts = np.ones(len(length), dtype=np.intp)
    coarse = np.arange(len(length))
    for trial, following in pairwise(WAVE_PARTS):
        k2 = (phase * (WAVE_MARGIN * trial if trial > 1 else 1) / length[coarse, None]) ** 2
        own = wave_stiffness[:, :, :, coarse]
        if shear is not None:
            own[2] -= _lost_to_shear(bending[:, :, coarse], shear[:, :, coarse].mean(-1, keepdims=True) / k2)
        coarse = coarse[~_positive(own[0] + k2 * (own[1] + k2 * own[2])).all(axis=1)]
        if not len(coarse):
            break
        parts[coarse] = following
    return parts


def _lost_to_shear(bending: Array, shear: Array) -> Array:
    """(3, 3, ...): what the bending stiffness of a wave loses in series with `shear` (2, 2, ...), or S/k²."""
    bending, shear = (np.moveaxis(matrix, (0, 1), (-2, -1)) for matrix in (bending, shear))
    both = shear + (1 + 1 / MOST_SHEAR_SOFTENING) * bending[..., :2, :2]
    return np.moveaxis(bending[..., :2] @ np.linalg.solve(both, bending[..., :2, :]), (-2, -1), (0, 1))


def _restraints(stiffness: Stiffness) -> Array | float:
    """(3, 3, e, 1): rigid line restraints, as a very large bending stiffness on v, w and φ."""
    system, points = stiffness.system, stiffness.system.supports
    chosen = np.flatnonzero(stiffness.active & (points.where == Where.ENDS) & ~points.sloped)
    if not len(chosen):
        return 0.0
    p, element = system.properties, points.element[chosen]
    rows = points.rows[chosen]
    waves = np.where(rows[:, [U]] == 0, rows[:, [V, W, P]] + rows[:, [V1, W1, P1]], 0.0)
    bending = (p.E * (p.Iy + p.Iz))[element, 0]
    radius = (p.r0_squared[:, 0] + system.mesh.length**2)[element]
    size = RIGID_FOR_WAVES * bending * np.where(waves[:, :2].any(axis=1), 1.0, radius)
    total = np.zeros((len(system.mesh), 3, 3))
    np.add.at(total, element, size[:, None, None] * waves[:, :, None] * waves[:, None, :])
    return total.transpose(1, 2, 0)[..., None]


def _plane(system: System) -> Array | float:
    """(3, 3, e, 1): the plane of a plane frame, as a very large bending stiffness on v, w and φ."""
    if system.prepared.plane is None:
        return 0.0
    p, normal = system.properties, system.prepared.plane.normals[system.mesh.member, 1:].T
    held = np.zeros((3, 3, len(system.mesh)))
    held[:2, :2] = normal[:, None] * normal
    held[2, 2] = p.r0_squared[:, 0] + system.mesh.length**2
    return RIGID_FOR_WAVES * held[..., None] * (p.E * (p.Iy + p.Iz))[:, :1]


def _positive(matrix: Array) -> Array:
    """Whether each symmetric matrix (3, 3, ...) is positive definite."""
    (a, b, c), (_, d, e), (_, _, f) = matrix
    second, coupling = a * d - b * b, a * e - b * c
    return (a > 0) & (second > 0) & (second * (a * f - c * c) > coupling * coupling)


@dataclass(frozen=True, eq=False)
class Attempt(Generic[T]):
    """A solution on one mesh, and the number of parts into which to split each element."""

    solution: T
    parts: Indices | int
    error: float = np.inf
    roundoff: float = 0.0


def converge(
    prepared: PreparedStructure, attempt: Callable[[System], Attempt[T]], mesh: Mesh | None = None
) -> tuple[T, bool]:
    """Refine until no element needs splitting. The flag is False if refinement had to stop early."""
    mesh = prepared.first_mesh() if mesh is None else mesh
    last = attempt(System(prepared, mesh))
    for _ in range(MOST_PASSES):
        parts = np.where(prepared.fixed_mesh[mesh.member], 1, last.parts)
        if parts.max() == 1:
            return last.solution, True
        if parts.sum() > MAX_ELEMENTS:
            break
        mesh = mesh.split(parts)
        try:
            finer = attempt(System(prepared, mesh))
        except RoundoffError:
            break
        if finer.roundoff > max(TOLERANCE, last.error):  # Refining has begun to do more harm than good.
            break
        last = finer
    return last.solution, False
