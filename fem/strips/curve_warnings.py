"""The diagnostics of a signature curve: modes that it hides, its mesh error, and limits of the theory."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from warpbeam.fem.strips.classification import SectionTraits
from warpbeam.fem.strips.distortion import MAX_WALLS
from warpbeam.fem.strips.result import LocalResult
from warpbeam.fem.strips.strip_mesh import MAX_STRIPS
from warpbeam.fem.strips.strip_stresses import moments
from warpbeam.fem.units import SECTION_LENGTH, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import rounded
from warpbeam.sections.section import Walls

MESH_ERROR = 2e-3
"""The error of the strips that is reported: twice what the automatic mesh aims at."""
THIN_PLATE = 5
"""The shortest half-wavelength, in wall thicknesses, for which the walls' shear strain is negligible."""
SAME_CONSTANT = 0.02
"""A smaller difference between a constant of the strips and that of the section is not reported."""
SKEW_AXES = 0.01
"""The Iyz/√(Iy·Iz) from which a moment about one axis bends the member noticeably about the other."""
LOCAL, LENGTHS, STRIPS = ("local",), ("local", "lengths"), ("local", "strips")


def curve_warnings(
    result: LocalResult, given: Array | None, masked: tuple[float, float] | None
) -> Iterator[Diagnostic]:
    """Reports what the minima do not show. `masked` is a distortional mode above a global one."""
    if not result.curve.size:
        message = "the strips do not buckle, because the compressed part of the section is too narrow"
        yield Diagnostic("no-buckling", "warning", message, "check the signs of the resultants", LOCAL)
        return
    if given is not None and len(result.curve) < len(given):
        message = (
            f"{len(given) - len(result.curve)} of the half-wavelengths are left out of the curve, "
            "because tension keeps the section from buckling at them"
        )
        yield Diagnostic("lengths-left-out", "note", message, key=LENGTHS)
    for mode in result.shoulders:
        message = (
            f"{mode.kind} buckling has no minimum of its own, so its factor of {rounded(mode.factor, 4)} "
            f"is read off the curve at {brief(mode.half_wavelength, SECTION_LENGTH, result.units, 4)}"
        )
        yield Diagnostic("no-minimum", "note", message, "read the curve at the unbraced length too", LOCAL)
    if masked:
        remedy = (
            f"in a member braced against that mode, expect it near "
            f"{brief(masked[0], SECTION_LENGTH, result.units)}, "
            f"at a factor somewhat under {rounded(masked[1])}"
        )
        message = "a global mode hides distortional buckling"
        yield Diagnostic("distortion-hidden", "warning", message, remedy, LOCAL)
    if any(mode.kind == "local" for mode in result.modes):
        return
    if given is None:
        message = "no local mode stands out from the curve, since another mode comes first at every length"
        yield Diagnostic("no-local-mode", "note", message, "read the curve at the unbraced length", LOCAL)
    else:
        message = "the given lengths hold no local minimum, which does not mean that there is none"
        remedy = "leave lengths out to search them all"
        yield Diagnostic("lengths-miss-minimum", "unsafe", message, remedy, LENGTHS)


def mesh_warnings(result: LocalResult, error: float | None) -> Iterator[Diagnostic]:
    """Reports strips that are too coarse. `error` is that of the factors, and None if it is unknown."""
    count = len(result.strips.t)
    if error is None:
        message = f"the {count:,} strips cannot be checked against finer ones (the limit is {MAX_STRIPS:,})"
        yield Diagnostic("strips-unchecked", "unsafe", message, "draw the section with fewer walls", STRIPS)
    elif error > MESH_ERROR:
        message = f"with {count:,} strips, parts of the curve may still be {error:.1%} too high"
        remedy = 'allow for that, or let strips = "auto" divide a section of fewer walls'
        yield Diagnostic("strips-coarse", "unsafe", message, remedy, STRIPS)


def theory_warnings(result: LocalResult, traits: SectionTraits) -> Iterator[Diagnostic]:
    """Reports where perfect thin plates on the mid-line do not represent the real section."""
    section, walls = result.section, traits.walls
    distorts = section.closed or any(mode.kind == "distortional" for mode in result.modes)
    if len(walls.t) > MAX_WALLS and not distorts:
        message = f"with over {MAX_WALLS} walls, a distortional mode that has no minimum is not looked for"
        yield Diagnostic("distortion-unchecked", "unsafe", message, "draw fewer walls", LOCAL)
    if any(mode.half_wavelength < THIN_PLATE * walls.t.min() for mode in result.modes):
        message = (
            f"a half-wavelength is under {THIN_PLATE} wall thicknesses, where thin-plate theory is unsafe"
        )
        yield Diagnostic("thick-walls", "unsafe", message, "expect such walls to yield first", LOCAL)
    if traits.round and result.modes:
        message = "imperfections make a real tube or curved wall buckle far below its elastic factor"
        remedy = "reduce the factor by a design code for shells"
        yield Diagnostic("imperfection-sensitive", "unsafe", message, remedy, LOCAL)
    if result.My and not result.Mz and abs(section.Iyz) > SKEW_AXES * (section.Iy * section.Iz) ** 0.5:
        message = "the axes are not principal, so My alone is unrestrained bending"
        remedy = "if sheeting holds the member sideways, add Mz = −My·Iyz/Iy"
        yield Diagnostic("unrestrained-bending", "note", message, remedy, ("local", "My"))
    yield from _differing_constants(result, walls)


def _differing_constants(result: LocalResult, walls: Walls) -> Iterator[Diagnostic]:
    """Compares A, Iy and Iz. Walls with more than the section has get stresses that are too low."""
    section = result.section
    _, mid_line, own = moments(section, walls)
    ratios = np.diag(mid_line + own)[:3] / (section.A, section.Iy, section.Iz)
    # Thin-wall constants leave out the walls' own bending, which the strips have: that is no difference.
    plain = np.diag(mid_line)[:3] / (section.A, section.Iy, section.Iz)
    excess = np.clip(1.0, plain, ratios) - 1
    too_large = excess.max() > SAME_CONSTANT
    worst = int((excess if too_large else -excess).argmax())
    if abs(excess[worst]) > SAME_CONSTANT:
        message = (
            "the strips leave out root fillets and given constants, and carry the whole load, though their "
            f"{('A', 'Iy', 'Iz')[worst]} is {1 + excess[worst]:.1%} of the section's"
        )
        if too_large:
            remedy = "draw the walls to match the constants, or compare stresses instead of factors"
            yield Diagnostic("walls-exceed-section", "unsafe", message, remedy, LOCAL)
        else:
            yield Diagnostic("walls-only", "note", message, key=LOCAL)
