"""How much the shear strain that beam theory leaves out would change a result.

The shear forces of a shape would store energy in the walls. With s as that energy over the shape's strain
energy, deflections grow by 1 + s, and a critical load falls by 1/(1 + s), which is Engesser's formula.
With `shear_deformation`, only the shear strain of warping is left out, and only that is estimated.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.element.dofs import P2, UY, UZ, V2, W2
from warpbeam.fem.element.shape_functions import GAUSS, TO_POLYNOMIAL, XI
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.recovery.peak_stresses import WARPING_TORQUE
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.fem.solution.eigenproblem import Solved
from warpbeam.fem.solution.linear_static import energy
from warpbeam.fem.solution.second_order import Response
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic, Severity
from warpbeam.sections.section import Section
from warpbeam.sections.stress import shear_flexibility

MATTERS = 0.05
"""A factor or a frequency that is too high by this share is reported."""
MATTERS_IN_DEFLECTION, RULES_DEFLECTION = 0.15, 0.5
"""An ordinary frame deflects up to a tenth more, and a short rolled beam a third. That is only a note."""
RIGID_LINK = 0.25
"""A section by constants whose radius of gyration exceeds this share of its length is no real member."""
_POWERS = np.arange(GAUSS)[:, None]
SLOPE = TO_POLYNOMIAL @ (_POWERS * XI ** (_POWERS - 1.0))
"""Values at the Gauss points @ SLOPE = their derivative in ξ there."""


@lru_cache(maxsize=256)
def _generous_flexibility(section: Section) -> Array:
    """(3, 3): more than `shear_flexibility` for any usual section, without the cost of its shear stresses."""
    if any(section.given_shear_areas):
        return shear_flexibility(section)
    thinnest = 1.0 if section.walls is None else section.walls.t.min() / section.walls.t.max()
    arm_squared = section.Iw / min(section.Iy, section.Iz) or np.inf
    return np.diag([1, 1, 1 / arm_squared]) * 10 / (thinnest * section.A)


def _counts(placed: PlacedMember) -> bool:
    section = placed.member.section
    return (
        section.walls is not None
        or any(section.given_shear_areas)
        or section.Iy + section.Iz < section.A * (RIGID_LINK * placed.length) ** 2
    )


def _shear_energy(system: System, shears: Array, negligible: Array | float) -> Array:
    """(r, members): twice the shear energy of Vy, Vz and the warping torque (3, r, e, GAUSS).

    It is zero if a generous estimate stays under `negligible` (r,) for every shape.
    """
    members = system.prepared.placed_members
    if system.prepared.shears:
        shears = shears * np.array([0, 0, 1])[:, None, None, None]
    products = system.by_member(shears[:, None] * shears / system.properties.G) * list(map(_counts, members))
    generous = np.array([_generous_flexibility(placed.member.section) for placed in members])
    if (np.einsum("ijrm,mij->r", products, generous) < negligible).all():
        return np.zeros(products.shape[2:])
    exact = np.array([shear_flexibility(placed.section_at(placed.length / 2)) for placed in members])
    return np.asarray(np.einsum("ijrm,mij->rm", products, exact))


def _eigenvalue_losses(stiffness: Stiffness, solved: Solved, skew: bool = False) -> tuple[Array, list[str]]:
    """The share (r,) by which shear strain lowers each eigenvalue, and the member that adds most to it."""
    system, elastic = stiffness.system, solved.energies
    moments = system.elastic.stress(solved.derivatives)[[V2, W2, P2]]
    # A symmetric problem scales each mode so that its energy, with that of the preload, is 1.
    net = elastic if skew else np.ones_like(elastic)
    shear = _shear_energy(system, moments @ SLOPE / system.mesh.length[:, None], MATTERS * net)
    total = shear.sum(axis=1)
    names = [system.prepared.placed_members[i].name for i in shear.argmax(axis=1)]
    return np.minimum(total / (1 + total / elastic) / net, 1.0), names


def _told(system: System, severity: Severity, name: str, effect: str, remedy: str) -> Diagnostic:
    """The diagnostic for an `effect` that the member `name` causes most of."""
    key, rest = ("members", name), f"mostly in {name!r}, {effect}, and beam theory leaves it out"
    if system.prepared.shears:
        return Diagnostic(
            "warping-shear-strain", severity, f"the shear strain of warping, {rest}", remedy, key
        )
    remedy = f"set `shear_deformation = true` at the top of the model, or {remedy}"
    return Diagnostic("shear-strain", severity, f"shear strain, {rest}", remedy, key)


def on_buckling(found: Critical) -> Iterator[Diagnostic]:
    """The lowest of the factors found, as Engesser's formula reduces them, if that is much lower."""
    eigen, factors = found.loaded.eigen, found.forward.values
    losses, names = _eigenvalue_losses(eigen.stiffness, found.forward, eigen.skew)
    reduced = factors * (1 - losses)
    lowest = int(reduced.argmin())
    if factors[0] > (1 + MATTERS) * reduced[lowest]:
        effect = f"lowers the factor from {factors[0]:.4g} to about {reduced[lowest]:.3g}"
        yield _told(found.loaded.system, "unsafe", names[lowest], effect, "use the lower factor")


def on_vibration(stiffness: Stiffness, solved: Solved) -> Iterator[Diagnostic]:
    """The first frequency that shear strain lowers much. That is normal in a higher mode, and only a note."""
    losses, names = _eigenvalue_losses(stiffness, solved)
    ratios = np.sqrt(1 - losses)
    for mode in np.flatnonzero(ratios * (1 + MATTERS) < 1)[:1].tolist():
        frequency = np.sqrt(solved.values[mode]) / (2 * np.pi)
        effect = (
            f"lowers the frequency of mode {mode + 1} from {frequency:.4g} Hz to about "
            f"{frequency * ratios[mode]:.3g} Hz"
        )
        remedy = "use the lower frequency, and expect higher modes to be too high as well"
        yield _told(stiffness.system, "note" if mode else "unsafe", names[mode], effect, remedy)


def on_statics(stiffness: Stiffness, response: Response) -> Iterator[Diagnostic]:
    """Deflections that shear strain adds much to."""
    system, elastic = stiffness.system, energy(stiffness, response.state)
    shears = response.forces[[UY, UZ, WARPING_TORQUE], None]
    [shares] = _shear_energy(system, shears, MATTERS_IN_DEFLECTION * elastic) / elastic
    if shares.sum() > MATTERS_IN_DEFLECTION:
        name = system.prepared.placed_members[shares.argmax()].name
        effect = f"adds about {100 * shares.sum():.0f} % to the deflection under the loads"
        severity: Severity = "unsafe" if shares.sum() > RULES_DEFLECTION else "note"
        yield _told(system, severity, name, effect, "allow for it where deflections matter")
