"""Where the walls may buckle in short waves, which the mesh must then be fine enough to show.

Each panel between folds is judged as a simply supported plate, which buckles no later than the real one.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from warpbeam.fem.shells.mesh.length_division import Stretch
from warpbeam.fem.shells.mesh.member_mesh import MemberMesh
from warpbeam.fem.shells.mesh.shell_element import SHEAR_XY, STRETCH_X, STRETCH_Y
from warpbeam.fem.shells.shell_mesh import ShellMesh
from warpbeam.sections.common.arrays import Array, Flags

# Buckling coefficients of long plates (Timoshenko and Gere, Theory of Elastic Stability, chapter 9).
OUTSTAND, IN_SHEAR = 0.425, 5.34
UNDER_A_PATCH = 2.0
"""That of a long plate which is pressed along one edge, and carries the load away in shear."""
# Element lengths in widths of the panel: about the shortest half-wave that it forms.
INTERNAL_LENGTH, OUTSTAND_LENGTH = 0.7, 1.6
TUBE_STRESS, TUBE_LENGTH = 0.605, 1.7
"""A cylinder buckles at this times E·t/R, in half-waves of this times √(R·t)."""


def utilisations(mesh: ShellMesh, resultants: list[Array]) -> dict[str, Array]:
    """By member, (elements along, strips): the stresses over those at which the strip's panel may buckle."""
    found = {}
    for name, member in mesh.members.items():
        compression, tension, shear, crushing = np.zeros(
            (4, len(member.rows.lengths), len(member.strips.ends))
        )
        for patch, own in zip(mesh.patches, resultants, strict=True):
            if patch.member == name and patch.along is not None:
                stress = (
                    own
                    / (patch.elements.thickness.mean(axis=1) * patch.elements.factors[:, 0])[:, None, None]
                )
                place = patch.along, member.strips.panels[patch.strips]
                np.maximum.at(compression, place, -stress[..., STRETCH_X].min(axis=1))
                np.maximum.at(tension, place, stress[..., STRETCH_X].max(axis=1))
                np.maximum.at(crushing, place, -stress[..., STRETCH_Y].mean(axis=1))
                np.maximum.at(shear, place, np.abs(stress[..., SHEAR_XY].mean(axis=1)))
        found[name] = _utilisation(
            member, *(stress[:, member.strips.panels] for stress in (compression, tension, shear, crushing))
        )
    return found


def _middles(member: MemberMesh, at_ends: Array) -> Array:
    return member.along(at_ends, member.shares[member.rows.of_elements].mean(axis=1))


def _utilisation(
    member: MemberMesh, compression: Array, tension: Array, shear: Array, crushing: Array
) -> Array:
    strips, E = member.strips, member.placed.member.material.E
    t, b = _middles(member, strips.t), _middles(member, strips.panel_widths)
    euler = np.pi**2 * E / (12 * (1 - member.poisson**2)) * (t / b) ** 2
    ratio = -tension / np.maximum(compression, tension / 3 + 1e-300)  # Not below −3.
    # A fit to the coefficients of a plate under a stress gradient: 4 if uniform, 7.8 and 23.9 in pure
    # bending.
    internal = np.where(
        tension > 0, 16 / (np.sqrt((1 + ratio) ** 2 + 0.112 * (1 - ratio) ** 2) + 1 + ratio), 4.0
    )
    flat = np.hypot(
        compression / np.where(strips.outstands, OUTSTAND, internal),
        shear / np.where(strips.outstands, 1.0, IN_SHEAR),
    )
    flat += crushing / UNDER_A_PATCH
    curved = compression * np.where(strips.curved, strips.radius, 0.0) / (TUBE_STRESS * E * t)
    return np.where(strips.curved, curved, flat / euler)


def short_stretches(member: MemberMesh, at_risk: Flags) -> Iterator[Stretch]:
    """The elements that are too long for the waves of the panels `at_risk` (elements along, strips)."""
    strips = member.strips
    flat = _middles(member, strips.panel_widths) * np.where(
        strips.outstands, OUTSTAND_LENGTH, INTERNAL_LENGTH
    )
    waves = np.where(strips.curved, TUBE_LENGTH * np.sqrt(strips.radius * _middles(member, strips.t)), flat)
    sizes = np.where(at_risk, waves, np.inf).min(axis=1)
    for i in np.flatnonzero(member.rows.lengths > 1.25 * sizes).tolist():
        yield Stretch(member.rows.cuts[i], member.rows.cuts[i + 1], sizes[i])
