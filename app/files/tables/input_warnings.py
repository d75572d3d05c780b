"""Warnings of input that is legal but probably not what was meant."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from warpbeam.fem import units as u
from warpbeam.fem.model import Structure
from warpbeam.files.parsing.encodings import ENCODING_WARNING
from warpbeam.files.tables.context import Context
from warpbeam.files.tables.proximity import extent, within
from warpbeam.sections.common.diagnostic import Diagnostic, ranked
from warpbeam.sections.common.wording import KeyPath, dotted, shown
from warpbeam.sections.section import Section
from warpbeam.sections.thickness_check import section_diagnostics

_MOST_ALIKE = 3
_MOST_FROM_READING = 20
_MOST_PAIRS = 1_000_000
_BARE = "a bare number is in {}, so give it with its unit, such as {}"

Fault = tuple[KeyPath, str, str]
"""What a check yields: the key, the message and the remedy."""
Check = Callable[[Context, Structure], Iterator[Fault]]


def input_warnings(context: Context, structure: Structure) -> tuple[Diagnostic, ...]:
    """The warnings of a model that has no errors, with their lines. Many of one kind are cut short."""
    source = context.problems.source
    found = [ENCODING_WARNING] if source.encoding_uncertain else []
    found += list(dict.fromkeys(context.warnings))[:_MOST_FROM_READING]
    for name, section in context.sections.built().items():
        with u.section_lengths_in(context.units):
            own = section_diagnostics(section)
        found += [one.about(dotted(("sections", name))) for one in own]
    for code, check in (_CHECKS | (_FRAME_CHECKS if structure.members else {})).items():
        alike = list(check(context, structure))
        for number, (path, message, remedy) in enumerate(alike[:_MOST_ALIKE], 1):
            if number == _MOST_ALIKE < len(alike):
                remedy += f" (and {len(alike) - number} more like it)"
            found.append(context.problems.diagnostic(code, "warning", path, message, remedy))
    return ranked(source.with_lines(found))


def _bare(context: Context, dimension: u.Dimension, example: str) -> str:
    return _BARE.format(u.base_unit(dimension, context.units), example)


def _si(context: Context, value: float, dimension: u.Dimension) -> float:
    return value * u.base_size(dimension, context.units)


def _moduli(context: Context, structure: Structure) -> Iterator[Fault]:
    for name, material in context.materials.built().items():
        pascals = _si(context, material.E, u.STRESS)
        # From soft plastics to diamond. E = 1 marks a model without dimensions.
        if material.E != 1 and not 0.3e9 <= pascals <= 1300e9:
            message = f"this is {pascals / 1e9:.3g} GPa, and steel has 210"
            yield (
                ("materials", name, "E"),
                message,
                f"check the unit; {_bare(context, u.STRESS, shown('210 GPa'))}",
            )


def _poissons_ratios(context: Context, structure: Structure) -> Iterator[Fault]:
    for name, material in context.materials.built().items():
        if not -1e-9 <= material.nu <= 0.5 + 1e-9:
            key = "G" if "G" in context.tables["materials"][name] else "nu"
            message = f"E and G imply a Poisson's ratio (nu) of {material.nu:.3g}, outside 0 to 0.5"
            yield ("materials", name, key), message, "check both, unless it is timber or a composite"


def _densities(context: Context, structure: Structure) -> Iterator[Fault]:
    for name, material in context.materials.built().items():
        density = _si(context, material.density or 0.0, u.DENSITY)
        if density and material.E != 1 and not 10 <= density <= 25_000:
            message = f"this density is {density:.3g} kg/m³, which is implausible"
            yield (
                ("materials", name, "density"),
                message,
                _bare(context, u.DENSITY, '"7850 kg/m3"'),
            )


def _strengths(context: Context, structure: Structure) -> Iterator[Fault]:
    for name, material in context.materials.built().items():
        if material.fy and not 1e-4 <= (strain := material.fy / material.E) <= 0.1:
            message = f"this is {strain:.3g} times E, and for steel about 0.002"
            yield ("materials", name, "fy"), message, "check the units of both"


def _constants(context: Context, structure: Structure) -> Iterator[Fault]:
    """The polar moment is no less than the torsion constant, nor than that of a disc of the same area."""
    for name, section in context.sections.built().items():
        polar, path = section.Iy + section.Iz, ("sections", name)
        if section.walls is not None or 1 in (section.A, section.Iy, section.Iz):
            continue
        if section.It > 1.05 * polar:
            yield (*path, "It"), "no real section has an It above Iy + Iz", "check their units"
        elif polar < 0.9 * section.A**2 / (2 * math.pi):
            message = "no real section has so large an area for its Iy and Iz"
            yield (*path, "A"), message, "check their units, unless it is meant to suppress axial strain"


def _gravity(context: Context, structure: Structure) -> Iterator[Fault]:
    for entry, path in context.numbered("loads"):
        size = _si(context, math.hypot(*entry.get("gravity", ())), u.ACCELERATION) / u.STANDARD_GRAVITY
        if size and not 0.05 <= size <= 30:
            example = '[0, 0, "-9.81 m/s2"]'
            yield (*path, "gravity"), f"this is {size:.3g} g", _bare(context, u.ACCELERATION, example)


def _heavy_masses(context: Context, structure: Structure) -> Iterator[Fault]:
    """A bare mass in a model in N and mm is in tonnes, which people take for kilograms."""
    kilograms = _si(context, 1.0, u.MASS)
    if not structure.masses or math.isclose(kilograms, 1):
        return
    own = sum(
        (member.material.density or 0.0) * member.section.A * context.length(name)
        for name, member in structure.members.items()
    )
    whole = sum(context.length(name) for name in structure.members)
    for entry, path in context.numbered("masses"):
        total = entry["mass"] * (whole if "span" in entry else 1)
        if not isinstance(context.problems.written((*path, "mass")), str) and total > 200 * own > 0:
            message = f"this is {total / own:.0f} times the members' own mass"
            yield (
                (*path, "mass"),
                message,
                f'a bare 1 is {kilograms:.4g} kg, so give it with its unit, such as "50 kg"',
            )


def _depth(section: Section) -> float:
    if section.walls is not None:
        return float(np.ptp(section.walls.points, axis=0).max())
    if {"top", "bottom"} <= section.points.keys():
        return section.points["top"][1] - section.points["bottom"][1]
    # An I is about 2.5 radii of gyration deep, a solid bar 3.5.
    return 2.5 * math.sqrt(max(section.Iy, section.Iz) / section.A)


def _short_members(context: Context, structure: Structure) -> Iterator[Fault]:
    """Members that follow on within 30 degrees count as one, as the chords of an arch do."""
    depths = {id(section): _depth(section) for section in context.sections.built().values()}
    seen: set[str] = set()
    for name, member in structure.members.items():
        depth = depths[id(member.section)]
        if name in seen or context.length(name) >= depth:
            continue
        run, length = [name], 0.0
        seen.add(name)
        for piece in run:
            length += context.length(piece)
            for other in _continuations(context, piece):
                if context.length(other) >= depth:
                    length = math.inf
                elif other not in seen:
                    seen.add(other)
                    run.append(other)
        if length < depth:
            path = context.path_of("member", name)
            yield (
                path,
                f"member {shown(name)} is shorter than its depth "
                f"({u.brief(length, u.SECTION_LENGTH, context.units)} against about "
                f"{u.brief(depth, u.SECTION_LENGTH, context.units)})",
                "check the units; beam theory needs slender members",
            )


def _thin_members(context: Context, structure: Structure) -> Iterator[Fault]:
    depths = {id(section): _depth(section) for section in context.sections.built().values()}
    for name, member in structure.members.items():
        if (ratio := context.length(name) / depths[id(member.section)]) > 5000 and member.material.E != 1:
            message = f"member {shown(name)} is {ratio:,.0f} times as long as it is deep"
            yield context.path_of("member", name), message, "check the units of its section"


def _continuations(context: Context, name: str) -> Iterator[str]:
    def away(member: str, node: str) -> np.ndarray:
        sign = 1 if context.ends[member][0] == node else -1
        return sign * np.array(context.chord(member)) / context.length(member)

    for node in context.ends[name]:
        for other in context.meeting[node][:20]:
            if away(name, node) @ away(other, node) < -math.cos(math.radians(30.5)):
                yield other


def _loose_nodes(context: Context, structure: Structure) -> Iterator[Fault]:
    for name, _, path in context.named("nodes"):
        if name not in structure.nodes:
            yield path, "no member meets this node, so it has no effect", "name it in a member, or remove it"


def _doubled_members(context: Context, structure: Structure) -> Iterator[Fault]:
    first: dict[object, str] = {}
    for name, member in structure.members.items():
        ends = frozenset(zip(member.nodes, (member.offset_start, member.offset_end), strict=True))
        other = first.setdefault((ends, member.align, member.through), name)
        if other != name:
            message = f"it joins the same nodes as {shown(other)}, and both act"
            yield context.path_of("member", name), message, "remove one if it is a copy"


def _unjoined(context: Context, structure: Structure) -> Iterator[Fault]:
    """Nodes that lie on a member, or all but on its end, without being joined to it."""
    if len(structure.members) < 2:
        return
    names, members = list(structure.nodes), list(structure.members)
    index = {name: i for i, name in enumerate(names)}
    points = np.array(list(structure.nodes.values()))
    ends = np.array([[index[node] for node in member.nodes] for member in structure.members.values()])
    start, chord = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    length = np.linalg.norm(chord, axis=1)
    gap = np.minimum(1e-3 * length, 1e-4 * extent(list(structure.nodes.values())))
    i, j = np.array(list(islice(within(start + chord / 2, length / 2 + gap, points), _MOST_PAIRS))).T
    along = np.clip(((points[j] - start[i]) * chord[i]).sum(axis=1) / length[i] ** 2, 0, 1)
    distance = np.linalg.norm(start[i] + along[:, None] * chord[i] - points[j], axis=1)
    touching = (distance <= gap[i]) & (j != ends[i, 0]) & (j != ends[i, 1])
    touching &= np.array([name not in context.arcs and name not in context.offsets for name in members])[i]
    told = set()
    for member, node in zip(i[touching].tolist(), j[touching].tolist(), strict=True):
        name, own = names[node], context.ends[members[member]]
        links = [m for m in context.meeting[name] if {*context.ends[m]} & {*own}]
        if name not in told and not any(context.length(m) <= 2 * gap[member] for m in links):
            told.add(name)
            yield (
                context.path_of("node", name),
                f"node {shown(name)} lies on member {shown(members[member])} but is not joined to it",
                "members meet only at nodes that both name, so split the member there or use its own node",
            )


def _far_points(context: Context, structure: Structure) -> Iterator[Fault]:
    """An arm far longer than the whole structure is a length in the wrong unit."""
    size = extent(list(structure.nodes.values()))
    for table in ("supports", "loads", "trains", "masses"):
        for entry, path in context.numbered(table):
            for key in ("at", "offset"):
                if isinstance(entry.get(key), tuple) and math.hypot(*entry[key]) > 5 * size:
                    message = f"this arm is far longer than the structure ({context.amount(size)})"
                    yield (*path, key), message, "check its unit"


def _caseless_loads(context: Context, structure: Structure) -> Iterator[Fault]:
    if any(load.case for load in structure.loads):
        for entry, path in (*context.numbered("loads"), *context.numbered("trains")):
            if "case" not in entry:
                yield (
                    path,
                    "it has no case, so it acts, unfactored, in every case and combination",
                    "give it one",
                )


def _idle_cases(context: Context, structure: Structure) -> Iterator[Fault]:
    known = {case for factors in structure.combinations.values() for case in factors}
    for entry, path in (*context.numbered("loads"), *context.numbered("trains")) if known else ():
        if (case := entry.get("case")) and case not in known:
            known.add(case)
            yield (*path, "case"), "no combination has this case", "add it to one, or pick it with --case"


def _sway(context: Context, structure: Structure) -> Iterator[Fault]:
    for axis, lean in zip("xy", structure.imperfection.sway if structure.imperfection else (), strict=False):
        if abs(lean) > 0.05:
            yield (
                ("imperfection", "sway", axis),
                f"this is a lean of 1 in {1 / abs(lean):.3g}",
                '"1/200" is usual',
            )


_CHECKS: dict[str, Check] = {
    "implausible-modulus": _moduli,
    "implausible-poisson": _poissons_ratios,
    "implausible-density": _densities,
    "implausible-strength": _strengths,
    "implausible-constants": _constants,
}
"""The checks of every model, by the code of their warning."""
_FRAME_CHECKS: dict[str, Check] = {
    "implausible-gravity": _gravity,
    "implausible-mass": _heavy_masses,
    "short-member": _short_members,
    "thin-member": _thin_members,
    "unused-node": _loose_nodes,
    "doubled-member": _doubled_members,
    "unjoined-node": _unjoined,
    "far-point": _far_points,
    "load-without-case": _caseless_loads,
    "unused-case": _idle_cases,
    "large-sway": _sway,
}
"""The checks of a model that has members."""
