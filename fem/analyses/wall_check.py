"""Whether the walls of a member would have buckled under the loads of a static or a vibration analysis."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from warpbeam.fem.assembly.numbering import System
from warpbeam.fem.element.dofs import RY, RZ, UX, UZ, WARP
from warpbeam.fem.element.shape_functions import resample
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.model import Material, Structure
from warpbeam.fem.units import STRESS, brief
from warpbeam.sections import stress
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import first_few, rounded
from warpbeam.sections.section import Section

# Buckling coefficients of long plates with simply supported edges.
OUTSTAND, INTERNAL, IN_BENDING, IN_SHEAR = 0.425, 4.0, 23.9, 5.34
CYLINDER = 0.5
"""A tube buckles at 0.6·E·t/r in the classical theory, and a thick one somewhat earlier."""
ENDS_AND_MIDDLE = resample(np.linspace(0, 1, 3))


def check_walls(system: System, forces: Array) -> Iterator[Diagnostic]:
    """Local, distortional and shear buckling under the internal forces (7, e, GAUSS)."""
    groups: dict[tuple[Section, Material], list[int]] = defaultdict(list)
    for i, placed in enumerate(system.prepared.placed_members):
        for section in {placed.member.section, placed.member.section_end or placed.member.section}:
            if section.walls is not None and not section.is_solid_bar:
                groups[section, placed.member.material].append(i)
    sampled, suspects = forces @ ENDS_AND_MIDDLE, set()
    for (section, material), members in groups.items():
        own = sampled[:, np.isin(system.mesh.member, members)].reshape(len(sampled), -1)
        if not _is_surely_stable(section, material, np.abs(own[[UX, RY, RZ, WARP]])):
            suspects.update(members)
        one = system.prepared.placed_members[members[0]]
        if np.abs(own[UZ]).max() > _web_shear_resistance(one, section, math.inf):
            yield from _shear_buckling(system, members, sampled[UZ])
    if suspects:
        yield from _screen(system, forces, sorted(suspects))


def _plate_stress(material: Material, t: float, width: float) -> float:
    """The buckling stress of a plate, for a coefficient of 1."""
    nu = min(material.nu, 0.5)
    return math.pi**2 * material.E / (12 * (1 - nu**2)) * (t / width) ** 2


def _is_surely_stable(section: Section, material: Material, resultants: Array) -> bool:
    """Whether each wall, as a hinged plate, carries these sizes (4, n) of N, My, Mz and B."""
    per_unit = stress.unit_stresses(section).normal[[stress.N, stress.MY, stress.MZ, stress.B]]
    if (np.abs(per_unit).max(axis=1) @ resultants).max() >= _safe_stress(section, material):
        return False
    if section.shape != "I":
        return True
    # The web's stress is a uniform part plus pure bending, and their utilisations at most add up.
    h, middle = section.dimensions["h"], (section.point("top")[1] + section.point("bottom")[1]) / 2
    N, gradient = resultants[0], resultants[1] / section.Iy
    weighted = (N / section.A + gradient * abs(middle)) / INTERNAL + gradient * h / 2 / IN_BENDING
    return bool(weighted.max() < _plate_stress(material, section.dimensions["tw"], h))


def _safe_stress(section: Section, material: Material) -> float:
    """The buckling stress of the weakest wall as a hinged plate, but for an I's web. 0 if not known."""
    d = section.dimensions
    if section.shape == "tube":
        return CYLINDER * material.E * d["t"] / (d["d"] / 2)
    if section.shape == "I":
        plates = [(OUTSTAND, d[f"tf_{side}"], d[f"b_{side}"] / 2) for side in ("top", "bottom")]
    elif section.shape == "channel":
        plates = [(INTERNAL, d["tw"], d["h"]), (OUTSTAND, d["tf"], d["b"])]
    elif section.shape == "tee":
        plates = [(OUTSTAND, d["tw"], d["h"]), (OUTSTAND, d["tf"], d["b"] / 2)]
    elif section.shape in ("box", "angle"):
        plates = [(INTERNAL if section.closed else OUTSTAND, d["t"], max(d["h"], d["b"]))]
    else:
        return 0.0
    return min(k * _plate_stress(material, t, width) for k, t, width in plates)


def _webs(placed: PlacedMember, section: Section) -> list[tuple[float, float]]:
    """The depth and thickness of each upright panel between two folds, in one of the member's sections."""
    d = section.dimensions
    if section.shape in ("I", "channel", "lipped_channel", "zed", "hat", "box"):
        return [(d["h"], d.get("tw") or d["t"])] * (2 if section.shape in ("hat", "box") else 1)
    if section.shape is not None:
        return []
    # The shell's strips load only for sections by parts, by points or from a drawing.
    from warpbeam.fem.shells.mesh.section_strips import section_strips

    strips = section_strips(placed)
    panels = (strips.panels == one for one in np.unique(strips.panels[strips.webs & ~strips.outstands]))
    return [(strips.widths[0, own].sum(), strips.t[0, own].min()) for own in panels]


def _web_shear_resistance(placed: PlacedMember, section: Section, panel: float) -> float:
    """The Vz at which hinged webs buckle in shear, between stiffeners `panel` apart. Infinite if unknown."""
    if not (webs := _webs(placed, section)):
        return math.inf

    def critical_stress(h: float, t: float) -> float:
        short, long = sorted((h, panel))
        return (IN_SHEAR + INTERNAL * (short / long) ** 2) * _plate_stress(placed.member.material, t, short)

    return min(critical_stress(h, t) for h, t in webs) * sum(h * t for h, t in webs)


def _longest_panel(structure: Structure, placed: PlacedMember) -> float:
    stiffeners = [stiffener.x for stiffener in structure.stiffeners if stiffener.member == placed.name]
    return float(np.diff(sorted([0.0, *stiffeners, placed.length])).max())


def _shear_buckling(system: System, members: list[int], shear: Array) -> Iterator[Diagnostic]:
    """The member whose web buckles first in shear, if it does under Vz (e, 3)."""
    structure, ratios = system.prepared.structure, {}
    for i in members:
        placed = system.prepared.placed_members[i]
        ends, panel = map(placed.section_at, (0.0, placed.length)), _longest_panel(structure, placed)
        resistance = min(_web_shear_resistance(placed, section, panel) for section in ends)
        ratios[placed.name] = np.abs(shear[system.mesh.own(i)]).max() / resistance
    name = max(ratios, key=lambda name: ratios[name])
    if ratios[name] > 1:
        yield Diagnostic(
            "web-shear-buckling",
            "unsafe",
            f"the web of {name!r} buckles in shear at about {1 / ratios[name]:.2g} times these loads, if its "
            "edges are hinged, and beam theory cannot see it",
            "use a thicker web or [[stiffeners]], or check its strength after buckling by a design code",
            ("members", name),
        )


def _screen(system: System, forces: Array, suspects: list[int]) -> Iterator[Diagnostic]:
    """The finite-strip screen of those members, up to a factor of 1 on all the loads."""
    # The finite strips load only for the models that need them.
    from warpbeam.fem.screen.local_screen import first_buckles

    structure, units = system.prepared.structure, system.prepared.structure.units
    members = [system.prepared.placed_members[i].name for i in suspects]
    buckles, reasons = first_buckles(structure, system.field(forces), None, 1.0, members)
    unchecked = list(reasons)
    if buckles:
        first = min(buckles, key=lambda buckle: buckle.factor)
        others = dict.fromkeys(repr(buckle.member) for buckle in buckles if buckle.member != first.member)
        yield Diagnostic(
            "walls-already-buckled",
            "unsafe",
            f"{first.kind} buckling of {first.member!r} comes at about {rounded(first.factor)} times these "
            f"loads, at a stress of {brief(first.stress, STRESS, units)}, so the results "
            "overrate its stiffness and strength" + (f", and those of {first_few(others)}" if others else ""),
            "use thicker walls, or an effective section; `warpbeam local` shows the mode",
            ("members", first.member),
        )
    if unchecked:
        names = first_few(map(repr, dict.fromkeys(unchecked)))
        message = f"the walls of {names} were not fully checked for buckling"
        remedy = "`warpbeam local` analyses a section"
        yield Diagnostic("walls-not-checked", "warning", message, remedy, ("members", unchecked[0]))
