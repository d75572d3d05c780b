"""Turn supports into attachments: one for each motion held, or several where a rigid line holds it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from warpbeam.fem.assembly.attachments import RIGID, Attachment, Where, directions, where_of
from warpbeam.fem.assembly.joints import Joints
from warpbeam.fem.assembly.line_junctions import decay_length, matching_stiffness, softened
from warpbeam.fem.element.dofs import COUNT, NAMES, RX, SLOPE_OF, TRANSLATIONS, UX, WARP
from warpbeam.fem.geometry.locations import COLLINEAR, SAME_X, SLIGHT, Layout, Location
from warpbeam.fem.geometry.placed_members import snap
from warpbeam.fem.model import PRESETS, Support
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError

HAS_SLOPE = np.isin(np.arange(COUNT), list(SLOPE_OF))
"""The motions whose slope along the member is a DOF too: the deflections and the twist."""
# A line spring that confines a disturbance to this share of its span is rigid. More would only add round-off.
RIGID_DECAY = 1e-3
# Against a stiffness in first derivatives (E·A, G·It), a spring converges slowly, and needs this much more.
FIRST_ORDER_MARGIN = 1e4
# A panel is also rigid if it confines a disturbance to this share of a real restraint's decay length.
RIGID_PANEL_DECAY = 0.01
# On an arc, a rigid line is the spring that confines a disturbance to this share of the member's length.
ARC_DECAY = 2e-3


def support_attachments(layout: Layout, joints: Joints) -> list[Attachment]:
    """The attachments of all supports, in the order in which they are imposed.

    Of two that hold the same motion, the first carries the reaction.
    """
    restraints: list[Attachment] = []
    for owner, support in enumerate(layout.structure.supports):
        try:
            restraints += _support(joints, owner, support)
        except InputError as error:
            raise error.about(support.label, support.key) from None
    attachments: list[Attachment] = []
    rigid_lines: dict[tuple[Location, tuple[float, float], bool], list[Attachment]] = defaultdict(list)
    for one in softened(joints, restraints):
        if one.where == Where.LINE and one.size == RIGID:
            rigid_lines[one.location, one.x, one.sloped].append(one)
        else:
            attachments.append(one)
    for lines in rigid_lines.values():
        attachments += _line_constraints(lines)
    return sorted(attachments, key=lambda one: (one.size < RIGID, max(one.where, Where.POINT)))


def _support(joints: Joints, owner: int, support: Support) -> Iterator[Attachment]:
    """One attachment for each motion that a support holds."""
    layout = joints.layout
    location = layout.resolve(support.place)
    if location.placed.is_curved and location.is_line and not location.local and "fork" in support.fix:
        yield from _support(joints, owner, Support(replace(support.place, axes="local"), ("fork",)))
        support = replace(support, fix=tuple(word for word in support.fix if word != "fork"))
    held = _held(layout, support, location)
    if not joints.warps[layout.index[location.placed.name]] and location.node is None:
        held = [(direction, size) for direction, size in held if not direction[WARP]]
    if location.is_line:
        yield from (_line(owner, location, direction, size) for direction, size in held)
        yield from _panels(owner, support, location)
        return
    if support.shear:
        raise InputError("a shear panel needs a span", 'give it one, such as span = "all"')
    for direction, size in held:
        own = _outside_releases(layout, location, direction)
        groups: Sequence[int | None] = joints.groups[own.node] if own.node and direction[WARP] else [None]
        yield from (Attachment(owner, own, where_of(own), direction, size, warp_dof=dof) for dof in groups)


def _outside_releases(layout: Layout, location: Location, direction: Array) -> Location:
    """The location, moved to the node if it holds a released motion at an end that no other member shares.

    On the member's side of the release, the support would undo it.
    """
    member, slack = location.placed.member, SAME_X * location.placed.length
    for end, releases in enumerate((member.release_start, member.release_end)):
        if not releases:
            continue
        x, node = end * location.placed.length, member.nodes[end]
        released = any(abs(direction[NAMES.index(name)]) > SLIGHT for name in releases)
        alone = len(layout.meeting[node]) == 1 and not location.placed.offset(end).any()
        if released and alone and abs(location.x[0] - x) <= slack:
            return replace(location, node=node, x=(x, x))
    return location


def _held(layout: Layout, support: Support, location: Location) -> list[tuple[Array, float]]:
    """The direction and the stiffness of each motion in `fix` and `springs`."""
    local, held = directions(location), []
    at_bare_node = location.node if support.place.member is None else None
    for word in support.fix:
        if word == "fork" and at_bare_node and not layout.is_straight(at_bare_node):
            raise InputError(
                f'the members at node {location.node!r} differ in direction, so "fork" is ambiguous',
                "name the forked member beside the node, or list the degrees of freedom",
                code="ambiguous-place",
            )
        rows = np.eye(COUNT) if word in PRESETS else local  # A pin or a clamp is the same in any axes.
        held += [(rows[NAMES.index(name)], RIGID) for name in PRESETS.get(word, (word,))]
    return held + [(local[NAMES.index(name)], k) for name, k in support.springs.items() if k]


def _line(owner: int, location: Location, direction: Array, size: float) -> Attachment:
    """A line spring, or a rigid line if it is as good as one."""
    if location.placed.is_curved:
        return _on_arc(Attachment(owner, location, Where.LINE, direction, size))
    if size >= _as_good_as_rigid(location, direction):
        # A direction that is across the member but for rounding must not hold it lengthwise.
        direction, size = np.where((np.abs(direction) < SLIGHT) & ~HAS_SLOPE, 0.0, direction), RIGID
    return Attachment(owner, location, Where.LINE, direction, size)


def _on_arc(line: Attachment) -> Attachment:
    """The line as a spring that is at most as good as rigid. Exact constraints would lock the elements."""
    return replace(
        line, size=min(line.size, matching_stiffness(line, ARC_DECAY * line.location.placed.length))
    )


def _line_constraints(lines: list[Attachment]) -> Iterator[Attachment]:
    """The four constraints for each element that hold a cubic motion, for rigid lines in the same place.

    A deflection or twist is held by its value and slope at both ends. Its mean and first-moment terms add
    no constraint (size 0): they only distribute the reaction. Any other motion is held at both ends, in the
    mean and in the first moment.
    """
    line = replace(lines[0], sloped=False, floating=lines[0].sloped)
    rigid, others = [one.direction for one in lines], []
    for column in np.flatnonzero(~HAS_SLOPE):
        pivot = max(rigid, key=lambda direction: abs(direction[column]), default=None)
        if pivot is not None and abs(pivot[column]) >= SLIGHT:
            others.append(pivot)
            rigid = [snap(d - d[column] / pivot[column] * pivot) for d in rigid if d is not pivot]
    for direction in (d * HAS_SLOPE for d in rigid if np.abs(d).max() >= SLIGHT):
        yield replace(line, where=Where.ENDS, direction=direction)
        yield replace(line, where=Where.ENDS, direction=direction, sloped=True, floating=False)
        for where in (Where.MEAN, Where.TILT):
            yield replace(line, where=where, direction=direction, size=0.0)
    for direction in others:
        for where in (Where.ENDS, Where.MEAN, Where.TILT):
            yield replace(line, where=where, direction=direction)


def _as_good_as_rigid(location: Location, direction: Array) -> float:
    """The stiffness from which a line spring is taken as rigid."""
    section, material = location.placed.member.section, location.placed.member.material
    EI, decay = material.E * (section.Iy + section.Iz), RIGID_DECAY * (location.x[1] - location.x[0])
    first_order = FIRST_ORDER_MARGIN / decay**2
    if direction[TRANSLATIONS].any():
        return max(EI / decay**4, first_order * material.E * section.A * direction[UX] ** 2)
    twisting = material.E * section.Iw / decay**4 + first_order * material.G * section.It
    if direction[WARP]:
        return twisting * decay**2
    return max(twisting, first_order * EI * (1 - direction[RX] ** 2))


def _panels(owner: int, support: Support, location: Location) -> Iterator[Attachment]:
    """Shear panels: line springs on the slope of a motion."""
    for name, size in support.shear.items():
        direction = directions(location)[NAMES.index(name)] * HAS_SLOPE
        if not direction.any():
            raise InputError(
                f"a shear panel holds a motion across the member, and {name} is none "
                f"for {location.placed.name!r}",
                'use uy or uz, with axes = "local" if need be',
            )
        panel = Attachment(owner, location, Where.LINE, direction, size, sloped=True)
        span = location.x[1] - location.x[0]
        decay = max(RIGID_DECAY * span, RIGID_PANEL_DECAY * decay_length(location.placed))
        if size and location.placed.is_curved:
            normal = location.placed.curvature / np.linalg.norm(location.placed.curvature)
            if (
                not location.local
                and abs(directions(location)[NAMES.index(name), TRANSLATIONS] @ normal) < COLLINEAR
            ):
                message = f"a shear panel holds a motion across the member, and {name} turns against the arc"
                raise InputError(message, 'use axes = "local"')
            yield _on_arc(panel)
        elif size:
            yield panel if size < matching_stiffness(panel, decay) else replace(panel, size=RIGID)
