"""Equilibrium under a multiple of the loads, to first or to second order."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem import element
from warpbeam.fem.basis import BUBBLES, P1
from warpbeam.fem.equilibrium import State, force_scale, geometric, levers, recover
from warpbeam.fem.estimate import static_errors
from warpbeam.fem.linalg import Factor, Singular
from warpbeam.fem.modal import is_skew
from warpbeam.fem.stiffness import Stiffness
from warpbeam.fem.system import System
from warpbeam.sections.errors import SolveError
from warpbeam.sections.section import Array


class NoEquilibrium(SolveError):
    """The second-order forces leave no stable state."""


@dataclass(frozen=True, eq=False)
class Response:
    state: State
    freedoms: Array
    """(7, e, GAUSS), from the unloaded shape."""
    forces: Array
    """(9, e, GAUSS): the seven internal forces about the section as it has turned, then Tsv and Tw."""
    errors: Array
    """(e, 8): the energy that each bubble would release."""


def first_order(stiffness: Stiffness, state: State) -> Response:
    amplitudes, errors = static_errors(stiffness, state)
    return _complete(stiffness.system, state, amplitudes, errors, state.forces, state.forces[3])


def _complete(
    system: System, state: State, amplitudes: Array, errors: Array, forces: Array, torque: Array
) -> Response:
    """`torque` is what St Venant and warping torsion carry together."""
    p = system.profile
    jets = system.elements.jets(state.displacements) + system.elements.interpolate(amplitudes, BUBBLES)
    st_venant = np.where(system.warps[:, None], p.G * p.It * jets[P1], torque)
    return Response(
        state, element.freedoms(p, jets), np.array([*forces, st_venant, torque - st_venant]), errors
    )


def second_order(stiffness: Stiffness, first: State, initial: Array) -> Response:
    """Solve (K + Kg)·u = f − Kg·u0, with the forces in Kg iterated.

    Only what is added to the `first`-order state is solved for, so that a `buckling_only` support
    carries the second-order forces and no others.
    """
    system = stiffness.system
    state = acting = first
    scale = force_scale(system, first) * levers(system)[:, None, None]
    for _ in range(100):
        state, spread = _step(stiffness, first, initial, acting)
        theta = element.freedoms(system.profile, system.elements.jets(state.displacements + initial))[3:6]
        # The moments that work on a rotation vector lie halfway between the fixed and the turned axes.
        half_turn = np.zeros_like(state.forces)
        half_turn[3:6] = (
            np.cross(theta, element.about_shear_centre(system.profile, acting.forces), axis=0) / 2
        )
        change = np.abs(state.forces + half_turn - acting.forces)
        acting = replace(state, forces=state.forces + half_turn)
        if (change <= max(1e-9, 10 * stiffness.roundoff) * scale).all():
            break
        if not np.abs(theta).max() < 1e3:
            raise NoEquilibrium
    else:
        raise NoEquilibrium
    forces = state.forces - half_turn
    turned = -np.cross(theta, state.forces[:3], axis=0)
    forces[:3] += turned
    forces[4:6] += turned[0] * np.array(
        [system.profile.zs, -system.profile.ys]
    )  # It acts at the shear centre.
    amplitudes, errors = static_errors(stiffness, state, exact=False)
    return _complete(system, state, amplitudes, errors, forces, state.forces[3] - spread)


def _step(stiffness: Stiffness, first: State, initial: Array, acting: State) -> tuple[State, Array]:
    """The state under the Kg of `acting`, and the part of the torque that the members' Kg carries."""
    system, basis = stiffness.system, stiffness.constraints.basis
    operator = geometric(system, acting, kinked=bool(initial.any()))
    whole = operator.assemble(system.elements, system.dense)
    reduced = stiffness.constraints.reduce(whole)
    tangent = Factor(stiffness.matrix + reduced, symmetric=not is_skew(reduced))
    start = first.displacements + initial
    try:
        if tangent.symmetric and tangent.negatives:
            raise NoEquilibrium
        added = basis @ tangent.solve(-basis.T @ (whole @ start))
    except Singular:
        raise NoEquilibrium from None
    stress = operator.form.stress(system.elements.jets(start + added))
    extra = recover(stiffness, added, -(whole @ (start + added)), stress, 0 * first.loads)
    return first + extra, stress[P1]
