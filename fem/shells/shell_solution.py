"""The critical factors of a shell model, on a mesh that is refined until they hold."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.fem.algebra.eigen_symmetric import Pencil, Roots
from warpbeam.fem.algebra.eigen_unsymmetric import unsymmetric_roots
from warpbeam.fem.algebra.linalg import Factor
from warpbeam.fem.shells import divisions, local_waves
from warpbeam.fem.shells.beam_part import BeamPart
from warpbeam.fem.shells.mesh.length_division import Stretch
from warpbeam.fem.shells.mesh.shell_element import MEMBRANE
from warpbeam.fem.shells.plan import ShellPlan
from warpbeam.fem.shells.shell_mesh import ShellMesh
from warpbeam.fem.shells.shell_system import ShellSystem
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.fem.solution.eigenproblem import Unstable, is_skew
from warpbeam.fem.solution.held_by_loads import stable_factor
from warpbeam.fem.solution.imposed import imposed_force
from warpbeam.sections.common.arrays import Array

LOWEST_ORDER, HIGHEST_ORDER = 2, 5
LEFT_OF_A_CHANGE = (0.2, 0.5)
"""The error that is left, as a share of what raising the order changed. It is the ratio of the last two
changes, within these bounds, and the upper bound while there is only one."""
FOR_LOCAL_MODES = 2
"""The lowest order can put a local mode 20 % too high. Where one is possible, the next may be this much too
large."""
HIGHEST_STRAIN = 0.1
"""No mode is sought beyond this strain, unless beam theory has one there."""
EDGE_RESTRAINT = 3.0
"""A panel whose edges are held by its neighbours buckles at most this much later than if they were hinged."""
PRECISION = 3e-4
"""Roots that are closer than this, relatively, need not be told apart."""


class ShellEigenproblem:
    """(K + preload + λ·G)·x = 0 on one mesh."""

    def __init__(self, system: ShellSystem, beam: Critical, sign: int = 1) -> None:
        """A `sign` of −1 reverses the loads that are not constant."""
        self.system, self.mesh = system, system.mesh
        self.scaled = system.prestress(constant=False, sign=sign)
        self.constant = system.prestress(constant=True) if beam.loaded.constant else None
        supported, may_skew = system.supported, beam.loaded.eigen.skew
        self.G = supported.constraints.reduce(self.scaled.geometric)
        self.K, self.skew, self.shift = supported.factor, may_skew and is_skew(self.G), 0.0
        if self.constant:
            preload = supported.constraints.reduce(self.constant.geometric)
            self.K = Factor(supported.matrix + preload, not (may_skew and is_skew(preload)))
            self.skew |= not self.K.symmetric
            if self.K.symmetric and not beam.loaded.eigen.shift and self.K.negatives:
                lost = (
                    np.zeros(0)
                    if system.hangs
                    else Pencil(supported.factor, preload, PRECISION).lowest(1, 2.0)[0]
                )
                raise Unstable(float(lost.min(initial=1.0)))
        if beam.loaded.eigen.shift:
            # As in the beam model, the free motions are roots at zero, and the origin moves past them.
            self.shift = stable_factor(self.K.matrix, self.G) or beam.loaded.eigen.shift
            self.K = Factor(self.K.matrix + self.shift * self.G, not self.skew)
        self.roundoff = np.finfo(float).eps / self.K.softest()[0]
        strain = max(
            np.abs(own[..., MEMBRANE] / patch.elements.rigidities[..., :1, 0]).max()
            for patch, own in zip(self.mesh.patches, self.scaled.resultants, strict=True)
        )
        # Where a temperature or a settlement meets no resistance, the stresses are only round-off.
        rigidity = beam.loaded.system.properties.E * beam.loaded.system.properties.A
        strain = max(strain, imposed_force(beam.loaded.system, beam.loaded.scaled.loads) / rigidity.max())
        of_beam = (beam.forward if sign > 0 else beam.backward).values
        self.expected = len(of_beam) > 0
        self.ceiling = max(
            min(HIGHEST_STRAIN / max(strain, 1e-300), beam.loaded.ceiling(sign)), 2 * of_beam.max(initial=0)
        )
        """The factor beyond which no mode is sought."""

    def roots(self, count: int) -> Roots:
        """The lowest factors, and their vectors (size, r) on all DOFs."""
        if self.skew:
            (values, vectors), _ = unsymmetric_roots(self.K, self.G, count, self.ceiling, self.roundoff)
        else:
            pencil = Pencil(self.K, self.G, self.roundoff, PRECISION)
            values, vectors = pencil.lowest(count, self.ceiling, expected=self.expected)
        return values + self.shift, self.system.supported.constraints.basis @ vectors

    def resultants(self, factor: float) -> list[Array]:
        scaled = [factor * own for own in self.scaled.resultants]
        return (
            [a + b for a, b in zip(scaled, self.constant.resultants, strict=True)]
            if self.constant
            else scaled
        )

    def may_buckle_locally(self, factor: float) -> list[str]:
        """The members with a panel that would buckle below this factor, were its edges hinged."""
        utilisations = local_waves.utilisations(self.mesh, self.resultants(factor))
        return [name for name, own in utilisations.items() if own.max() > 1]

    def unresolved(self, factor: float, worst_first: bool) -> dict[str, list[Stretch]]:
        """By member, the stretches in which a local mode below this factor could hide from the mesh.

        With `worst_first` the most stressed are given alone, since their mode may make the others needless.
        """
        utilisations = local_waves.utilisations(self.mesh, self.resultants(factor))

        def above(limit: float) -> dict[str, list[Stretch]]:
            found = {
                name: list(local_waves.short_stretches(self.mesh.members[name], own > limit))
                for name, own in utilisations.items()
            }
            return {name: stretches for name, stretches in found.items() if stretches}

        limit = max(own.max() for own in utilisations.values()) / EDGE_RESTRAINT
        return (above(limit) if worst_first and limit > 1 else {}) or above(1.0)


@dataclass(frozen=True, eq=False)
class ShellSolution:
    eigen: ShellEigenproblem
    values: Array
    """(r,)"""
    vectors: Array
    """(size, r)"""
    errors: Array
    """(r,): the estimated relative errors. They are infinite where only one mesh could be afforded."""
    unresolved: tuple[str, ...]
    """The members in which a local mode could hide, because a finer mesh could not be afforded."""

    @cached_property
    def first(self) -> float:
        return float(self.values.min(initial=np.inf))


@dataclass(frozen=True)
class Effort:
    tolerance: float
    """On the estimated error of each factor."""
    most_dofs: int
    """No mesh is refined beyond this size."""


def beam_nodes(plan: ShellPlan, beam: Critical, name: str) -> Array:
    mesh = beam.loaded.system.mesh
    return np.append(mesh.start[mesh.own(plan.layout.index[name])], plan.members[name].placed.length)


def solve(plan: ShellPlan, beam: Critical, count: int, effort: Effort, sign: int = 1) -> ShellSolution:
    """The `count` lowest factors of the loads times `sign`.

    The elements are first shortened wherever the walls may buckle in short waves, and then their order is
    raised until the factors no longer change.
    """
    part = BeamPart(plan, beam.loaded) if plan.has_beam_part else None
    stretches = {
        name: divisions.first_stretches(plan, one, beam_nodes(plan, beam, name))
        for name, one in plan.members.items()
    }

    def cut(more: Mapping[str, list[Stretch]]) -> dict[str, Array]:
        return {
            name: divisions.cuts(plan, one, stretches[name] + more.get(name, []))
            for name, one in plan.members.items()
        }

    def solved(mesh: ShellMesh) -> tuple[ShellEigenproblem, Array, Array]:
        system = ShellSystem(mesh, part, beam.loaded.carrying.mechanism is not None)
        eigen = ShellEigenproblem(system, beam, sign)
        return eigen, *eigen.roots(count)

    cuts = cut({})
    eigen, values, vectors = solved(ShellMesh(plan, cuts, LOWEST_ORDER))
    unresolved: dict[str, list[Stretch]] = {}
    for attempt in range(5):
        unresolved = eigen.unresolved(_last(eigen, values, count), worst_first=attempt < 2)
        if not unresolved:
            break
        finer = ShellMesh(plan, finer_cuts := cut(unresolved), LOWEST_ORDER)
        if finer.size > effort.most_dofs or finer.size <= eigen.mesh.size:
            unresolved = unresolved if finer.size > eigen.mesh.size else {}
            break
        cuts, (eigen, values, vectors) = finer_cuts, solved(finer)
        for name, more in unresolved.items():
            stretches[name] += more
    errors, change = np.full(len(values), np.inf), np.zeros(count)
    allowance = FOR_LOCAL_MODES if eigen.may_buckle_locally(_last(eigen, values, count)) else 1
    for order in range(LOWEST_ORDER + 1, HIGHEST_ORDER + 1):
        mesh = ShellMesh(plan, cuts, order)
        if mesh.size > effort.most_dofs * allowance or effort.tolerance == np.inf:
            break
        earlier, (eigen, values, vectors) = values, solved(mesh)
        before, now = (
            np.pad(one, (0, count - len(one)), constant_values=eigen.ceiling) for one in (earlier, values)
        )
        last_change, change, allowance = change, np.abs(before / now - 1), 1
        errors = (change * np.clip(change / np.maximum(last_change, 1e-300), *LEFT_OF_A_CHANGE))[
            : len(values)
        ] + eigen.roundoff
        if errors.max(initial=0) <= effort.tolerance:
            break
    if allowance > 1 and not unresolved:  # No finer mesh has confirmed that the local modes are high enough.
        unresolved = {name: [] for name in eigen.may_buckle_locally(_last(eigen, values, count))}
    return ShellSolution(eigen, values, vectors, errors, tuple(unresolved))


def _last(eigen: ShellEigenproblem, values: Array, count: int) -> float:
    """The factor up to which no mode may be missed."""
    return float(values[-1]) if len(values) == count else eigen.ceiling
