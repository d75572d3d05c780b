"""What the deflection before buckling, which linear theory leaves out, would do to the first factor."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.diagnostics.snap_through import limit_factor
from warpbeam.fem.element.dofs import BENDING, P1, P2, UX, V2, W2, P
from warpbeam.fem.element.gauss_properties import GaussProperties
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic

LOWER, HIGHER = 0.95, 1.15
"""The ratios to the linear factor that are reported. A narrow rolled beam gains 3 to 6 %."""
DRIVEN_BY_MOMENTS = 0.2
"""The least share of the mode's energy in the sideways bending that moments cause. Between forks it is ½."""
FREE_BENDING = 0.25, 1.5
"""The range of `_Sideways.actual` over `free` in which the estimate holds. Ends fixed in plan give ⅓."""
BIAXIAL = 0.1
"""With more of the product of the principal moments, a beam twists from the start and has no bifurcation."""
TAKES_PART = 0.02
"""A member with less than this share of the leading member's sideways bending only restrains the others."""
SAME_STIFFNESS = 1e-6
"""Second moments that differ by less than this are equal, as in a tube."""
ELASTIC_STRAIN = 0.005
"""A gain is of no use to a beam that has yielded long before, as most boxes have."""


def snap_through(found: Critical) -> Iterator[Diagnostic]:
    """A structure that loses stability well below the linear factor, because its shape has changed."""
    loaded, linear = found.loaded, float(found.forward.values[0])
    lost = limit_factor(loaded.eigen.stiffness, loaded.scaled, loaded.constant, LOWER * linear)
    if lost is not None:
        system, axial = loaded.system, loaded.forces(lost)[UX]
        element = (axial / (system.properties.E * system.properties.A)).min(axis=1).argmin()
        when = f"at a factor of about {lost:.3g}" if lost else "under the constant loads alone"
        yield Diagnostic(
            "snap-through",
            "unsafe",
            f"the structure deflects enough to change its axial forces, so it snaps through or buckles "
            f"{when}, and not at the linear factor of {linear:.4g}",
            "use the lower factor, or give the structure more rise or stiffness",
            ("members", system.prepared.placed_members[system.mesh.member[element]].name),
        )


@dataclass(frozen=True)
class _Sideways:
    """The sideways bending in a lateral-torsional mode. Energies are shares of the mode's strain energy."""

    member: str
    """The one that bends most."""
    strain: float
    """The largest bending strain before buckling, at the radius of gyration."""
    free: float
    """∫(M·φ)²/EI dx: its energy if no restraint in plan resisted it."""
    actual: float
    bending_ratio: float
    """The bending stiffness sideways over that in the plane of the moment: Iz/Iy."""
    torsion_ratio: float
    """G·It + π²·E·Iw/L² over the bending stiffness in the plane of the moment."""

    def gain(self) -> float:
        """The critical load of the curved beam over that of the straight one, in the same mode.

        A twist φ turns the curvature M/EIy sideways too, which cancels Iz/Iy of the sideways curvature
        M·φ/EIz. The work of the moments grows with the square of the load, and all other work with the load.
        Between forks this gives 1/√((1 − Iz/Iy)·(1 − (G·It + π²·E·Iw/L²)/EIy)). Infinite if it is stable.
        """
        restrained = max(self.free - self.actual, 0.0)
        of_moments = (1 - self.bending_ratio) * (self.actual + self.bending_ratio * restrained)
        of_moments *= max(1 - self.torsion_ratio, 0.0) if self.bending_ratio < 1 else 1.0
        of_others, resistance = 1 - 2 * self.actual, 1 - self.actual
        discriminant = of_others**2 + 4 * of_moments * resistance
        if discriminant < 0 or (root := of_others + math.sqrt(discriminant)) < 0.01:  # A gain of over 100.
            return math.inf
        return 2 * resistance / root


def _principal(p: GaussProperties, My: Array, Mz: Array) -> tuple[Array, Array, Array, Array]:
    """The moments about the major and the minor axis, then E·I about each."""
    angle = np.arctan2(-2 * p.Iyz, p.Iy - p.Iz) / 2
    mean, radius = (p.Iy + p.Iz) / 2, np.hypot((p.Iy - p.Iz) / 2, p.Iyz)
    cos, sin = np.cos(angle), np.sin(angle)
    return cos * My + sin * Mz, cos * Mz - sin * My, p.E * (mean + radius), p.E * (mean - radius)


def _sideways(found: Critical) -> _Sideways | None:
    """Of the first mode. None unless beams buckle sideways, bent about one axis and free between braces."""
    loaded, solved = found.loaded, found.forward
    system, p, mode = loaded.system, loaded.system.properties, solved.derivatives[:, 0]
    M1, M2, EI1, EI2 = _principal(p, *loaded.forces(solved.values[0])[BENDING])
    total = solved.energies[0]
    by_member = system.by_member((M1**2 / EI2 + M2**2 / EI1) * mode[P] ** 2) / total
    if by_member.sum() < DRIVEN_BY_MOMENTS:
        return None
    beams, supports = by_member > TAKES_PART * by_member.max(), system.supports
    if beams[supports.member[supports.where > Where.POINT]].any():
        return None
    work = mode * system.elastic.stress(mode)
    integrands = [
        work[V2] + work[W2],
        (M1**2 / EI1 + M2**2 / EI2) * mode[P] ** 2,
        np.abs(M1 * M2) * (1 / EI2 - 1 / EI1) * mode[P] ** 2,
        work[P1] + work[P2],
        EI1 * mode[P1] ** 2,
    ]
    actual, in_plane, biaxial, torsion, curving = system.by_member(np.array(integrands)) @ beams / total
    free = by_member @ beams
    if not FREE_BENDING[0] < actual / free < FREE_BENDING[1] or biaxial > BIAXIAL * max(free, in_plane):
        return None
    name = system.prepared.placed_members[by_member.argmax()].name
    strain = np.sqrt((M1**2 / EI1 + M2**2 / EI2) / (p.E * p.A)).max()
    return _Sideways(name, strain, free, actual, in_plane / free, torsion / curving if curving else 0.0)


def curvature(found: Critical) -> Iterator[Diagnostic]:
    """A lateral-torsional first mode that the beam's curvature removes, or whose factor it changes much."""
    sideways = _sideways(found)
    if sideways is None:
        return
    gain, name, linear = sideways.gain(), sideways.member, found.forward.values[0]
    if gain == math.inf and sideways.bending_ratio > 1 - SAME_STIFFNESS:
        axis = "its weak axis" if sideways.bending_ratio > 1 + SAME_STIFFNESS else "one of two equal axes"
        yield Diagnostic(
            "weak-axis-bending",
            "warning",
            f"{name!r} is bent about {axis}, so it cannot buckle sideways. The factor of {linear:.4g} "
            "exists only because the theory leaves out the deflection before buckling",
            "check the section's direction (`roll`), and ask for more modes to find any real one",
            ("members", name),
        )
    elif HIGHER < gain < math.inf and sideways.strain < ELASTIC_STRAIN:
        yield Diagnostic(
            "deflection-before-buckling",
            "note",
            f"the deflection of {name!r} before it buckles, which the theory leaves out, would raise its "
            f"critical moment by about {100 * (gain - 1):.0f} %, unless it is cambered",
            key=("members", name),
        )
    elif gain < LOWER:
        yield Diagnostic(
            "deflection-before-buckling",
            "unsafe",
            f"{name!r} is restrained in plan, so its deflection before it buckles, which the theory leaves "
            f"out, lowers its critical moment by about {100 * (1 - gain):.0f} %",
            "reduce the factor by that much",
            ("members", name),
        )
