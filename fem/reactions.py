"""The resultants of supports and loads in space, and the check that they balance."""

from __future__ import annotations

import numpy as np

from warpbeam.fem.actions import Where
from warpbeam.fem.equilibrium import State, force_scale, levers
from warpbeam.fem.probes import Probes
from warpbeam.fem.results import Reaction
from warpbeam.fem.system import System
from warpbeam.sections.section import Array

PARTS = np.array([[1, 0, 0], [0, 1, 1]])
"""The part along the member and the part across it."""


def _wrenches(system: System, probes: Probes, amounts: Array) -> tuple[Array, Array, Array, Array]:
    """In global axes: both parts of each force (n, 2, 3), their points, the moment (n, 3), the bimoment."""
    joints, frames = system.problem.joints, system.problem.frames
    direction = probes.direction * (amounts * probes.weight)[:, None]
    sloped = probes.sloped[:, None]
    force = np.where(sloped, 0.0, direction[:, :3])
    moment = np.where(sloped, np.cross(probes.tangent, direction[:, :3]), direction[:, 3:6])
    points = np.zeros((len(probes), 2, 3))
    points[:, :, 0] = probes.x[:, None]
    centre = joints.centre[probes.member] + probes.rise[:, None] * [0, 1]
    points[:, :, 1:] = (
        probes.arms[:, 2:6].reshape(-1, 2, 2) + (centre * (probes.where != Where.NODE)[:, None])[:, None]
    )
    axes, origins = joints.axes[probes.member], np.array([frame.origin for frame in frames])[probes.member]
    return (
        (force[:, None] * PARTS) @ axes,
        origins[:, None] + points @ axes,
        (moment[:, None] @ axes)[:, 0],
        -direction[:, 6],
    )


def reactions(system: System, state: State, turned: Array | None) -> tuple[Reaction, ...]:
    """`turned` (size,) is the whole motion, to second order."""
    probes, table = system.supports, system.problem.supports
    force, points, moment, bimoment = _wrenches(system, probes, state.reactions)
    if turned is not None:  # A moment that works on a rotation vector is half a turn from the fixed axes.
        every = np.arange(len(probes))
        dofs, basis = probes.basis(every)
        theta = (probes.rotations(every) @ basis @ turned[dofs, None]).swapaxes(1, 2)
        moment += np.cross((theta @ system.problem.joints.axes[probes.member])[:, 0], moment) / 2
    starts = np.zeros((len(system.problem.structure.supports), 2, 3))
    for spot, owner in {action.spot: action.owner for action in table.actions if action.spot.is_line}.items():
        starts[owner] = spot.positions(spot.x[0])
    on_line = (probes.where > Where.POINT)[:, None]
    moment = moment + on_line * np.cross(points - starts[probes.owner], force).sum(axis=1)
    totals = np.zeros((len(starts), 7))
    np.add.at(totals, probes.owner, np.column_stack([force.sum(axis=1), moment, bimoment]))
    totals[np.abs(totals) <= 1e-11 * force_scale(system, state) * levers(system)] = 0
    return tuple(Reaction(*row) for row in totals.tolist())


def imbalance(system: System, state: State, moments: bool) -> float:
    """Σ loads + Σ reactions over Σ |loads|, from their places in space and not from the stiffness matrix."""
    loads = _wrenches(system, system.loads, state.loads)
    force, points, moment, _ = map(
        np.concatenate, zip(loads, _wrenches(system, system.supports, state.reactions), strict=True)
    )
    nodes = np.array([system.problem.structure.nodes[node] for node in system.problem.layout.meeting])
    span = np.linalg.norm(np.ptp(nodes, axis=0))
    turning = (moment + np.cross(points - nodes.mean(axis=0), force).sum(axis=1)).sum(axis=0)
    left = max(np.linalg.norm(force.sum(axis=(0, 1))), moments * np.linalg.norm(turning) / span)
    applied = (
        np.linalg.norm(loads[0].sum(axis=1), axis=1).sum() + np.linalg.norm(loads[2], axis=1).sum() / span
    )
    return float(left / (applied or force_scale(system, state) or 1.0))
