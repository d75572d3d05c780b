"""From eigenvectors to what an engineer reads: scaled shapes, kinds, and the members that drive them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.element import energies
from warpbeam.fem.element.dofs import P1, P2, RX, RY, TRANSLATIONS, UX, P
from warpbeam.fem.element.shape_functions import resample
from warpbeam.fem.fields import Field
from warpbeam.fem.results import ReadOnly
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.fem.solution.eigenproblem import Solved
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.section import Section

SAMPLES = resample(np.linspace(0, 1, 9))
TRACE = 1e-3
"""A coupling below this share changes the factor by less than that, and does not name the mode."""
TIE = 1e-9
"""Peaks that differ by less than this are equal, and the positive one is taken."""
NO_TWIST, NO_BENDING = 1e-9, 1e-6
"""In a mode that moments drive, smaller shares of twist and of bending are round-off or mesh error."""


def peaks(system: System, samples: Array) -> Array:
    """(..., members): the signed value of largest magnitude, from even samples (..., e, n)."""
    size = np.abs(samples)
    before, here, after = size[..., :-2], size[..., 1:-1], size[..., 2:]
    bend = 2 * here - before - after
    crest = (here >= before) & (here >= after) & (bend > 0)
    here[crest] += (after[crest] - before[crest]) ** 2 / (8 * bend[crest])
    signed = np.copysign(size, samples)
    high, low = system.mesh.by_member(np.maximum, signed), system.mesh.by_member(np.minimum, signed)
    return np.where(high > -low * (1 + TIE), high, low) + 0.0


@lru_cache(maxsize=256)
def _reach(section: Section) -> float:
    """How far the walls reach from the shear centre."""
    if section.walls is None:
        return float(np.sqrt(3 * (section.Iy + section.Iz) / section.A) + np.hypot(section.ys, section.zs))
    return float(np.hypot(*(section.walls.points - (section.ys, section.zs)).T).max())


def extents(system: System, dof_values: Array) -> tuple[Array, Array]:
    """(...,) each: the largest displacement of the axis, and that of a wall by twist alone."""
    samples = dof_values[:RY] @ SAMPLES
    reach = np.array([_reach(placed.member.section) for placed in system.prepared.placed_members])
    axis = np.abs(peaks(system, np.sqrt((samples[TRANSLATIONS] ** 2).sum(axis=0)))).max(axis=-1)
    return axis, np.abs(peaks(system, samples[RX]) * reach).max(axis=-1)


def orientation(dof_values: Array, twisting: bool) -> float:
    """The sign that makes the first crest of a shape (7, e, GAUSS) positive, so that runs agree."""
    values = (dof_values[RX] if twisting else dof_values[TRANSLATIONS]).ravel()
    return 1.0 if values[np.argmax(np.abs(values) >= 0.999 * np.abs(values).max())] >= 0 else -1.0


def shapes(system: System, solved: Solved) -> list[Field]:
    """Each mode, scaled so that the largest displacement of the axis or a wall is 1."""
    dof_values = energies.dof_values(system.properties, solved.derivatives)
    return [
        system.field(own * (orientation(own, axis < TRACE * wall) / (max(axis, wall) or 1.0)))
        for own, axis, wall in zip(dof_values.swapaxes(0, 1), *extents(system, dof_values), strict=True)
    ]


def shares(stiffness: Stiffness, solved: Solved) -> list[Mapping[str, float]]:
    """For each mode, every member's share of its strain energy."""
    system = stiffness.system
    own = system.by_member((solved.derivatives * system.elastic.stress(solved.derivatives)).sum(axis=0))
    parts = (own / solved.energies[:, None]).clip(0, 1).tolist()
    return [ReadOnly(zip(system.prepared.layout.placed_members, row, strict=True)) for row in parts]


def warping_energy(system: System, derivatives: Array) -> Array:
    """(r, members): twice the strain energy of warping."""
    return system.by_member(system.properties.E * system.properties.Iw * derivatives[P2] ** 2)


def _mixture(bending: float, twist: float) -> str:
    if twist <= TRACE * bending:
        return "flexural"
    return "torsional" if bending <= TRACE * twist else "flexural-torsional"


def buckling_kinds(found: Critical) -> list[str]:
    """The kind of each buckling mode, such as "flexural".

    Where axial force does most of the work, the motion of the compressed members names the mode.
    Otherwise moments do it, and a mode that bends and twists is lateral-torsional.
    """
    stiffness, solved = found.loaded.eigen.stiffness, found.forward
    system, derivatives = stiffness.system, solved.derivatives
    axial = found.loaded.forces(solved.values[:, None, None])[UX]
    p, compression = system.properties, np.maximum(-axial, 0)
    lateral, vertical = energies.slopes(derivatives)
    lateral = lateral - p.ds * derivatives[P1]
    slope, twist = lateral**2 + vertical**2, p.r0_squared * derivatives[P1] ** 2
    coupling = 2 * derivatives[P1] * (p.zs * lateral - p.ys * vertical)
    reach = np.array([placed.length for placed in system.prepared.placed_members])[system.mesh.member, None]
    turn = p.r0_squared * (derivatives[P] / reach) ** 2
    integrands = [
        compression * (slope + twist + coupling),
        compression * slope,
        compression * twist,
        slope,
        twist + turn,
    ]
    totals = system.by_member(np.array(integrands)).sum(axis=-1).T.tolist()
    kinds = []
    for (work, bent, twisted, slopes, twists), energy in zip(totals, solved.energies, strict=True):
        if work > energy / 2:
            kinds.append(_mixture(bent, twisted))
        elif twists <= NO_TWIST * slopes:
            kinds.append("flexural")
        else:
            kinds.append("torsional" if slopes <= NO_BENDING * twists else "lateral-torsional")
    return kinds


def vibration_kinds(system: System, solved: Solved) -> list[str]:
    """The kind of each mode of vibration, by its motion along, across and about the members."""
    p, (ux, uy, uz, rx) = system.properties, energies.dof_values(system.properties, solved.derivatives)[:RY]
    motions = system.by_member(p.A * np.array([ux**2, uy**2 + uz**2, p.r0_squared * rx**2])).sum(axis=-1)
    return [
        "axial" if across + about <= TRACE * along else _mixture(across, about)
        for along, across, about in motions.T
    ]
