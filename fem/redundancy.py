"""Rigid restraints that all but repeat each other.

Two restraints that differ by the rounding of a coordinate would, taken exactly, also hold their difference:
a further freedom, with enormous reactions. So one that adds next to nothing is taken as a repeat.
"""

from __future__ import annotations

import numpy as np

from warpbeam.fem.actions import Where
from warpbeam.fem.basis import END, POINTS
from warpbeam.fem.constraints import Condition
from warpbeam.fem.linalg import Matrix, build
from warpbeam.fem.places import SLIGHT
from warpbeam.fem.system import System
from warpbeam.sections.section import Array, Indices

# Between these, a restraint is neither clearly a repeat nor clearly new, and the user is told.
ROUNDING, CLEAR = 0.002, 0.05
ROUNDOFF = 1e-8
DERIVATIVES = np.array([0, 0, 0, 1, 1, 1, 2])
"""By freedom: times the section's size to this power, each is a length."""


def _reach(system: System, chosen: Indices) -> Array:
    """For each probe, the size of its section and arms; at a node, the largest of those held there."""
    probes, joints, first = system.supports, system.problem.joints, system.mesh.first
    member = probes.member[chosen]
    sizes = np.sqrt(system.profile.r0_squared[first[:-1], 0]) + np.abs(joints.centre).max(axis=1)
    np.maximum.at(sizes, member, np.abs(probes.arms[chosen, :6]).max(axis=1, initial=0))
    reach, end = sizes[member], (probes.point[chosen] == END).astype(int)
    at_end = probes.element[chosen] == first[member + end] - end
    nodes, at_nodes = joints.node[member, end][at_end], np.zeros(len(joints.layout.meeting))
    np.maximum.at(at_nodes, nodes, reach[at_end])
    reach[at_end] = at_nodes[nodes]
    return reach


class Novelty:
    """Judges what is left of a restraint once the earlier ones are imposed."""

    def __init__(self, system: System, chosen: Indices, condition: Indices) -> None:
        """`condition` numbers the rows of the `chosen` support probes."""
        self.system, self.chosen, self.condition = system, chosen, condition
        probes, joints = system.supports, system.problem.joints
        own = probes.rigid[chosen] & (probes.where[chosen] <= Where.ENDS)
        chosen, condition = chosen[own], condition[own]
        reach = _reach(system, chosen)
        order = DERIVATIVES[np.abs(probes.direction[chosen]).argmax(axis=1)] + probes.sloped[chosen]
        rows = zip(reach.tolist(), order.tolist(), probes.owner[chosen].tolist(), strict=True)
        self._rows = dict(zip(condition.tolist(), rows, strict=True))
        derivatives = np.zeros(system.size, dtype=int)
        derivatives[system.elements.dofs[:, :14].reshape(-1, 7)] = derivatives[system.stations] = DERIVATIVES
        derivatives[: 6 * len(joints.layout.meeting)].reshape(-1, 6)[:] = DERIVATIVES[:6]
        derivatives[joints.warp] = 2
        derivatives[joints.release[joints.release >= 0]] = DERIVATIVES[np.nonzero(joints.release >= 0)[2]]
        self._derivatives = derivatives.tolist()
        self.unclear: dict[int, bool] = {}
        """By support: whether it was taken as a repeat."""
        self.repeats: list[int] = []

    def is_repeat(self, number: int, left: Condition) -> bool:
        if number not in self._rows:
            return False
        reach, order, owner = self._rows[number]
        novelty = max(abs(value) * reach ** (order - self._derivatives[dof]) for dof, value in left.items())
        if ROUNDING < novelty < CLEAR:
            self.unclear[owner] = novelty < SLIGHT
        if ROUNDOFF < novelty < SLIGHT:  # Easing a row into its own twin would cancel both.
            self.repeats.append(number)
        return novelty < SLIGHT

    def easing(self, count: int) -> Matrix | None:
        """(count, count): mixes the conditions so that a line eases into a row of its that was a repeat.

        The line is off by a trace at that row. To make that up within one element would be a kink, and
        an ever stiffer one as the mesh is refined; this spreads it to the next load or support.
        """
        probes, chosen, condition = self.system.supports, self.chosen, self.condition
        repeated = np.isin(condition, self.repeats) if self.repeats else np.zeros(0, dtype=bool)
        knots = {(probes.action[p], probes.x[p].round(9)): p for p in chosen[repeated.nonzero()][::-1]}
        if not (lines := [p for p in knots.values() if probes.where[p] == Where.ENDS]):
            return None
        direction = probes.table.direction[probes.action, 0]
        values, rows, columns = [np.ones(count)], [np.arange(count)], [np.arange(count)]
        for knot in lines:
            same = (probes.owner[chosen] == probes.owner[knot]) & (direction[chosen] == direction[knot]).all(
                axis=1
            )
            own = chosen[same & probes.rigid[chosen]]
            tilt = np.where(probes.where[own] == Where.TILT, 2 * POINTS[probes.point[own]] - 1, 1.0)
            values.append(-self._hat(knot, own) * probes.weight[own] * tilt)
            rows.append(condition[np.searchsorted(chosen, own)])
            columns.append(np.full(len(own), condition[np.searchsorted(chosen, knot)]))
        entries = np.concatenate(values), np.concatenate(rows), np.concatenate(columns)
        return build(*entries, (count, count), self.system.dense)

    def _hat(self, knot: int, own: Indices) -> Array:
        """At the probes of a line: the curve that is 1 at the knot's row, and 0 at its other key points."""
        probes = self.system.supports
        keys, x = np.array(self.system.problem.keys[probes.member[knot]]), probes.x[own] - probes.x[knot]
        at = int(np.abs(keys - probes.x[knot]).argmin())
        before, after = keys[at] - keys[max(at - 1, 0)], keys[min(at + 1, len(keys) - 1)] - keys[at]
        reach = np.where(x > 0, after or 1.0, -before or -1.0)
        t = (x / reach).clip(0, 1)
        t[t < 1e-11], t[t > 1 - 1e-11] = 0, 1
        if not probes.sloped[own].any():
            return 1 - t
        if probes.sloped[knot]:
            return np.where(probes.sloped[own], (1 - t) * (1 - 3 * t), reach * t * (1 - t) ** 2)
        return np.where(probes.sloped[own], 6 * t * (t - 1) / reach, (1 - t) ** 2 * (1 + 2 * t))
