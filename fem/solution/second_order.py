"""Equilibrium under a multiple of the loads, to first or to second order."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.algebra.linalg import Singular
from warpbeam.fem.assembly.joints import node_dofs
from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.element import energies
from warpbeam.fem.element.dofs import BENDING, GY, P1, ROTATIONS, RX, TRANSLATIONS, UX, UY
from warpbeam.fem.solution.eigenproblem import is_skew
from warpbeam.fem.solution.linear_static import State, force_scale, geometric, levers, recover
from warpbeam.fem.solution.refinement import static_errors
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import SolveError

MOST_STEPS = 60
SETTLED = 1e-8
"""The iteration ends when no internal force changes by more than this share of the largest."""


class NoEquilibrium(SolveError):
    """The second-order forces leave no stable state."""

    default_code = "second-order-unstable"


@dataclass(frozen=True, eq=False)
class Response:
    """A state, with its displacements and internal forces along the elements."""

    state: State
    dof_values: Array
    """(7, e, GAUSS): the displacements, measured from the unloaded shape."""
    forces: Array
    """(9, e, GAUSS): the seven internal forces about the section as it has turned, then Tsv and Tw."""
    errors: Array
    """(e, 8): the mesh error, as the energy that each higher-order shape function would release."""


def first_order(stiffness: Stiffness, state: State) -> Response:
    amplitudes, errors = static_errors(stiffness, state)
    return _complete(stiffness.system, state, amplitudes, errors, state.forces, state.forces[RX])


def _complete(
    system: System, state: State, amplitudes: Array, errors: Array, forces: Array, torque: Array
) -> Response:
    """The response of a state. `torque` is what St Venant and warping torsion carry together."""
    p = system.properties
    derivatives = system.elements.derivatives(state.displacements) + system.elements.interpolate(
        amplitudes, system.elements.shapes.bubbles
    )
    st_venant = np.where(system.warps[:, None], p.G * p.It * derivatives[P1], torque)
    return Response(
        state, energies.dof_values(p, derivatives), np.array([*forces, st_venant, torque - st_venant]), errors
    )


def second_order(stiffness: Stiffness, first: State, initial: Array) -> Response:
    """Solve (K + Kg)·u = f − Kg·u0, with the forces in Kg iterated.

    Only what is added to the `first`-order state is solved for, so that a `buckling_only` support
    carries the second-order forces and no others. Of the added forces, only N acts on the first-order
    deflection. The others would bring in half of the effect of the deflection before buckling, which
    the theory leaves out, and move the loss of stability away from the critical load.
    """
    system, p = stiffness.system, stiffness.system.properties
    scale = force_scale(system, first) * levers(system)[:, None, None]
    acting, changes, settled = first, [np.inf] * 3, max(SETTLED, 10 * stiffness.roundoff)
    while changes[-1] > settled:
        with_new_axial = replace(first, forces=np.concatenate([acting.forces[:UY], first.forces[UY:]]))
        state, wagner_torque = _step(stiffness, first, initial, with_new_axial, acting)
        first_rotation, rotation = (
            _rotations(system, u) for u in (first.displacements, state.displacements + initial)
        )
        # The moments that work on a rotation vector lie halfway between the fixed and the turned axes.
        half_turn = np.zeros_like(state.forces)
        for theta, source in ((first_rotation, with_new_axial), (rotation - first_rotation, acting)):
            half_turn[ROTATIONS] += np.cross(theta, energies.about_shear_centre(p, source.forces), axis=0) / 2
        changes.append(float((np.abs(state.forces + half_turn - acting.forces) / (scale + 1e-300)).max()))
        acting = replace(state, forces=state.forces + half_turn)
        if len(changes) > MOST_STEPS or not changes[-1] < changes[-4]:
            raise NoEquilibrium
    if p.shear is not None:  # Engesser's shear force lies across the deflected axis.
        along_y, along_z = system.elements.derivatives(state.displacements + initial)[GY:]
        rotation[1:] += [-along_z, along_y]
    forces, turned = state.forces - half_turn, -np.cross(rotation, state.forces[TRANSLATIONS], axis=0)
    forces[TRANSLATIONS] += turned
    forces[BENDING] += turned[UX] * np.array([p.zs, -p.ys])  # It acts at the shear centre.
    amplitudes, errors = static_errors(stiffness, state, exact=False)
    return _complete(system, state, amplitudes, errors, forces, state.forces[RX] - wagner_torque)


def _rotations(system: System, displacements: Array) -> Array:
    return energies.dof_values(system.properties, system.elements.derivatives(displacements))[ROTATIONS]


def _step(
    stiffness: Stiffness, first: State, initial: Array, with_new_axial: State, acting: State
) -> tuple[State, Array]:
    """The next state, and the part of the torque that the members' Kg carries.

    The Kg of `with_new_axial` acts on the first-order deflection, and that of `acting` on the rest.
    """
    system, basis, derivatives = (
        stiffness.system,
        stiffness.constraints.basis,
        stiffness.system.elements.derivatives,
    )
    on_first, on_rest = (
        geometric(system, with_new_axial, rods_bend=True),
        geometric(system, acting, kinked=bool(initial.any()), rods_bend=True),
    )
    pushed = on_first.assemble(system.elements, system.dense) @ first.displacements
    if imperfection := system.prepared.structure.imperfection:
        # An offset has no DOFs of its own, so its lean is no part of `initial`.
        moments = system.prepared.joints.moments_of_leaning_offsets(acting.connections, imperfection.sway)
        pushed[node_dofs(np.arange(len(moments)))[:, ROTATIONS]] += moments
    whole = on_rest.assemble(system.elements, system.dense)
    reduced = stiffness.constraints.reduce(whole)
    tangent = stiffness.factor.like(stiffness.matrix + reduced, symmetric=not is_skew(reduced))
    try:
        if tangent.symmetric and tangent.negatives:
            raise NoEquilibrium
        added = basis @ tangent.solve(-basis.T @ (pushed + whole @ initial))
    except Singular:
        raise NoEquilibrium from None
    stress = on_first.form.stress(derivatives(first.displacements)) + on_rest.form.stress(
        derivatives(initial + added)
    )
    extra = recover(stiffness, added, -pushed - whole @ (initial + added), stress, 0 * first.loads)
    return first + extra, stress[P1]
