"""Everything that a picture of a result shows, as NumPy arrays. Nothing here needs VTK or OpenGL."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.sections.common.arrays import Array, Flags
from warpbeam.sections.outline import outline
from warpbeam.sections.section import Section
from warpbeam.view.scene import deformed_shapes
from warpbeam.view.scene.camera import Camera, best_axes, framing
from warpbeam.view.scene.motion import DeformedShape
from warpbeam.view.scene.surface import Surface
from warpbeam.view.symbols.anchors import typical_depth
from warpbeam.view.symbols.placement import Glyph, Note, glyphs, is_clamped

FEW_NOTES, MOST_WORDINGS = 7, 12
OVERHANG = 0.6
"""A beam whose supports all lie beyond this share of its length is a cantilever."""


@dataclass(frozen=True, eq=False)
class Scene:
    title: str
    surface: Surface
    shapes: tuple[DeformedShape, ...]
    """Empty if the result has no mode."""
    glyphs: tuple[Glyph, ...]
    notes: tuple[Note, ...]
    axes: Array
    """(3, 3): right, up and toward the viewer."""
    stand_in: bool = False
    """Whether a section is known only by its constants, so that its outline is made up."""
    remarks: tuple[str, ...] = ()
    """Sentences that must stand under the picture, the one on stand-ins among them."""
    members: tuple[str, ...] = ()
    """The names that `surface.member` counts in."""
    viewpoint: Camera | None = None
    """In place of the automatic camera."""
    focus: Flags | None = None
    """(n,): the points of the surface that a close-up frames."""

    @cached_property
    def camera(self) -> Camera:
        """It frames every shape at plus and minus its scale."""
        poses = [(shape, sign * shape.scale) for shape in self.shapes for sign in (1, -1)]
        return self.viewpoint or self.framed(poses)

    def framed(self, poses: Iterable[tuple[DeformedShape, float]]) -> Camera:
        """The camera that frames the unloaded shape, the symbols, and these shapes at these scales."""
        moved = [shape.motion.moved(self.surface, scale) for shape, scale in poses]
        if self.focus is not None:
            return framing(
                self.axes, np.concatenate([own[self.focus] for own in (self.surface.points, *moved)])
            )
        symbols = [glyph.points for glyph in self.glyphs]
        return framing(self.axes, np.concatenate([self.surface.points, *moved, *symbols]))

    def legible_notes(self) -> list[list[Note]]:
        """As many labels as a picture can carry, each with the notes that it may point at.

        Few notes have a label each, more have one for each wording, and many wordings have none.
        """
        if len(self.notes) <= FEW_NOTES:
            return [[note] for note in self.notes]
        alike = defaultdict(list)
        for note in self.notes:
            alike[note.role, note.text].append(note)
        return list(alike.values()) if len(alike) <= MOST_WORDINGS else []


def structure_scene(
    layout: Layout,
    surface: Surface,
    shapes: tuple[DeformedShape, ...],
    *,
    facing: bool,
    has_stresses: bool = False,
    shells: Container[str] = (),
) -> Scene:
    """A structure's surface among its supports and loads."""
    axes = view_axes(layout)
    if facing:
        shapes = tuple(deformed_shapes.facing(shape, surface, axes[2]) for shape in shapes)
    symbols, notes, not_drawn = glyphs(layout, axes[2], shells)
    sections = dict.fromkeys(placed.member.section for placed in layout.placed_members.values())
    stand_ins = [section.name for section in sections if outline(section)[1]]
    remarks = (*_stand_in_remarks(stand_ins, has_stresses), *not_drawn)
    title, names = layout.structure.title, tuple(layout.placed_members)
    return Scene(title, surface, shapes, symbols, notes, axes, bool(stand_ins), remarks, names)


def view_axes(layout: Layout) -> Array:
    """(3, 3): the side from which every result of this structure is seen. Its loads have no say."""
    members = list(layout.placed_members.values())
    places, axes = [], []
    for placed in members:
        x = np.linspace(0, placed.length, 5) if placed.is_curved else np.array([0, placed.length])
        places.append(placed.line(x))
        axes.append(placed.axes_at(x))
    open_sides = [_opening(members[0].member.section) @ members[0].axes]
    if len(members) == 1 and layout.structure.supports:
        # A wall would hide the end of the beam behind it, whatever else holds the beam.
        supports = list(filter(is_clamped, layout.structure.supports)) or layout.structure.supports
        held = [layout.locate(one.place, one.label).x for one in supports]
        if np.min(held) > OVERHANG * members[0].length:
            open_sides.append(-members[0].axes[0])
        elif np.max(held) < (1 - OVERHANG) * members[0].length:
            open_sides.append(members[0].axes[0])
    return best_axes(
        np.concatenate(places), np.concatenate(axes), typical_depth(members), np.array(open_sides)
    )


def section_scene(title: str, section: Section, surface: Surface, shape: DeformedShape) -> Scene:
    """A length of one section along X, without supports or loads."""
    axes = best_axes(surface.centres * [1, 0, 0], np.eye(3)[None], np.inf, _opening(section)[None])
    return Scene(title, surface, (shape,), (), (), axes)


def _opening(section: Section) -> Array:
    """(3,): the unit vector to the open side of a channel, in member axes, or else zero."""
    return np.array([0.0, -np.sign(section.ys) * (section.ys**2 > 0.01 * section.Iz / section.A), 0.0])


def _stand_in_remarks(sections: list[str], has_stresses: bool) -> list[str]:
    if not sections:
        return []
    names = ", ".join(filter(None, sections[:3])) + (", …" if len(sections) > 3 else "")
    remarks = [f"Stand-in outline{names and f' ({names})'}: the section's walls are not known."]
    if has_stresses:
        remarks.append("Members with a stand-in outline are grey: their stresses are unknown, not zero.")
    return remarks
