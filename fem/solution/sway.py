"""The lowest sway mode in each horizontal direction, however many modes of single members lie below it.

The drift of the columns alone, the P-Δ effect, has no modes but sway modes, and its lowest is close to the
one sought. Lanczos' method then finds the true modes of which that shape is made, and the lowest that holds a
fair share of it is the sway mode. So the other modes never have to be found.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from warpbeam.fem.algebra.eigen_symmetric import Pencil
from warpbeam.fem.algebra.linalg import Factor, Matrix, Singular, build
from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.element.dofs import RIGID_BODY_COUNT, UX
from warpbeam.fem.geometry.locations import COLLINEAR, Layout
from warpbeam.fem.solution.critical_factors import Critical, Loaded, load
from warpbeam.fem.solution.refinement import TOLERANCE, Attempt, converge, parts_for
from warpbeam.fem.solution.slack_buckling import Mode, later_mode
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic

STEEP = math.cos(math.radians(45))
"""A member that is within 45° of the vertical is a column."""
SHARE = 0.25
"""The modes up to the sway mode hold at least this share of the drift's strain energy."""
BELOW_THE_BOUND = 0.9
"""The shift of the search, as a share of the drift's Rayleigh quotient."""
MOST_STEPS = 80


@dataclass(frozen=True)
class SwayingColumn:
    """Steep members that run in one line from joint to joint."""

    members: list[int]
    foot: str
    head: str


def columns(layout: Layout) -> Iterator[SwayingColumn]:
    """A node that only joins two parts of a column does not end it."""
    steep = {name: one for name, one in layout.placed_members.items() if abs(one.axes[0, 2]) > STEEP}

    def next_at(name: str, node: str) -> str | None:
        others = [one.name for one, _ in layout.meeting[node] if one.name != name]
        in_line = (
            len(others) == 1
            and others[0] in steep
            and abs(steep[others[0]].axes[0] @ steep[name].axes[0]) > COLLINEAR
        )
        return others[0] if in_line else None

    def ends(name: str) -> tuple[str, str]:
        first, second = steep[name].member.nodes
        return (first, second) if steep[name].axes[0, 2] > 0 else (second, first)

    for name in steep:
        if next_at(name, ends(name)[0]) is None:
            run = [name]
            while above := next_at(run[-1], ends(run[-1])[1]):
                run.append(above)
            yield SwayingColumn([layout.index[one] for one in run], ends(name)[0], ends(run[-1])[1])


def drift_stiffness(loaded: Loaded, axis: int) -> Matrix:
    """On the free DOFs: Σ N/L·Δ², where Δ is the drift of a column along a global axis, across the column."""
    system, layout = loaded.system, loaded.system.prepared.layout
    axial, nodes = system.by_member(loaded.scaled.forces[UX]), layout.structure.nodes
    values, dofs = [], []
    for column in columns(layout):
        chord = np.subtract(nodes[column.head], nodes[column.foot])
        values.append(
            axial[column.members].sum() / (chord @ chord) * (1 - chord[axis] ** 2 / (chord @ chord))
        )
        dofs.append(
            [RIGID_BODY_COUNT * layout.node_index[node] + axis for node in (column.foot, column.head)]
        )
    pairs = np.array(dofs, dtype=np.intp).reshape(-1, 2)
    entries = np.outer(values, [1, -1, -1, 1]).ravel()
    shape = (system.size, system.size)
    matrix = build(
        entries, np.repeat(pairs, 2, axis=1).ravel(), np.tile(pairs, 2).ravel(), shape, system.dense
    )
    return loaded.eigen.stiffness.constraints.reduce(matrix)


def mode_of(drift: Array, elastic: Factor, G: Matrix, bound: float) -> tuple[float, Array] | None:
    """The root of K + λ·G and its vector that a `drift` is chiefly made of. `bound` is about that root."""
    K, shift = elastic.matrix, BELOW_THE_BOUND * bound
    shifted = elastic.like(K + shift * G)
    basis, images = np.zeros((2, min(MOST_STEPS, len(drift)), len(drift)))
    forces, vector, last = np.zeros_like(basis), drift, math.inf
    for step in range(len(basis)):
        force = K @ vector
        size = math.sqrt(vector @ force)
        basis[step], forces[step] = vector / size, force / size
        images[step] = vector = shifted.solve(forces[step])
        own = slice(step + 1)
        projected = forces[own] @ images[own].T
        ratios, shapes = np.linalg.eigh((projected + projected.T) / 2)
        roots = shift * ratios / (ratios - 1)
        order = np.flatnonzero(roots > 0)[np.argsort(roots[roots > 0])]
        reached = order[np.cumsum(shapes[0, order] ** 2) >= SHARE]
        for _ in range(2):
            vector = vector - (forces[own] @ vector) @ basis[own]
        left = math.sqrt(max(vector @ (K @ vector), 0.0))
        exhausted = left < 1e-10 * np.abs(ratios).max() or step + 1 == len(basis)
        if len(reached):
            residual = left * abs(shapes[-1, reached[0]] / ratios[reached[0]])
            if exhausted or (residual < 1e-3 and abs(last / roots[reached[0]] - 1) < TOLERANCE / 10):
                return float(roots[reached[0]]), shapes[:, reached[0]] @ basis[own]
            last = roots[reached[0]]
        elif exhausted:
            break
    return None


def _attempt(loaded: Loaded, axis: int) -> Attempt[Mode]:
    eigen = loaded.eigen
    K, G = (matrix if not eigen.skew else (matrix + matrix.T) / 2 for matrix in (eigen.K.matrix, eigen.G))
    factor = eigen.K.like(K) if eigen.skew else eigen.K
    values, drifts = Pencil(factor, drift_stiffness(loaded, axis), eigen.roundoff).lowest(
        1, loaded.ceiling(1)
    )
    if not len(values):
        return Attempt(None, 1)
    work = -drifts[:, 0] @ (G @ drifts[:, 0])
    try:
        found = mode_of(drifts[:, 0], factor, G, min(values[0], 1 / work) if work > 0 else values[0])
    except Singular:
        found = mode_of(drifts[:, 0], K, G, 0.99 * values[0])
    if found is None:
        return Attempt(None, 1)
    solved = eigen.with_errors(np.array([found[0] + eigen.shift]), found[1][:, None])
    parts = parts_for(solved.element_errors, 10 * TOLERANCE)
    return Attempt((loaded, solved), parts, float(solved.errors[0]), eigen.roundoff)


def _sway_mode(prepared: PreparedStructure, axis: int, start: Loaded | None = None) -> Mode:
    """The mesh is refined from that of `start`, if there is one."""

    def attempt(system: System) -> Attempt[Mode]:
        return _attempt(start if start and system.mesh is start.system.mesh else load(system), axis)

    return converge(prepared, attempt, start.system.mesh if start else None)[0]


def sway_factors(found: Critical) -> tuple[dict[str, float | None], list[Diagnostic]]:
    """Along global X and Y, each to 0.1 %, and any diagnostics. None where no column can drift that way."""
    prepared, first = found.loaded.system.prepared, found.forward.values.min(initial=np.inf)
    factors: dict[str, float | None] = {}
    diagnostics = []
    for axis, name in enumerate("xy"):
        mode = _sway_mode(prepared, axis, found.loaded)
        factors[name] = float(mode[1].values[0]) if mode else None
        if mode and prepared.structure.tension_only and mode[1].values[0] > first * (1 + 20 * TOLERANCE):
            factors[name], own = later_mode(prepared.structure, mode, partial(_sway_mode, axis=axis))
            diagnostics += [one.about(f"in sway along {name.upper()}") for one in own]
    return factors, diagnostics
