"""Everything that a picture of a result shows, as NumPy arrays. Nothing here needs VTK or OpenGL."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from warpbeam.fem.fields import Field
from warpbeam.fem.model import Gravity
from warpbeam.fem.places import Layout
from warpbeam.fem.results import BucklingResult, Result, StaticResult, VibrationResult
from warpbeam.fem.strips.result import LocalResult
from warpbeam.sections.errors import InputError
from warpbeam.sections.outline import outline
from warpbeam.verification.sheet import CheckResult
from warpbeam.view import shapes
from warpbeam.view.camera import Camera, best_axes, framing
from warpbeam.view.glyphs import Glyph, Note, glyphs
from warpbeam.view.motion import Shape
from warpbeam.view.surface import Surface, runs, sweep

Drawable: TypeAlias = Result | LocalResult | CheckResult


@dataclass(frozen=True, eq=False)
class Scene:
    title: str
    surface: Surface
    shapes: tuple[Shape, ...]
    """Empty if the result has no mode."""
    glyphs: tuple[Glyph, ...]
    notes: tuple[Note, ...]
    camera: Camera
    """It frames the symbols, and every shape at plus and minus its scale."""
    stand_in: bool = False
    """Whether a section is known only by its constants, so that its outline is made up."""
    remarks: tuple[str, ...] = ()
    """Sentences that must stand under the picture, the one on stand-ins among them."""


def drawn(result: Drawable) -> Result | LocalResult:
    """The result whose shapes are drawn: a check is drawn by the analysis behind it."""
    analysis = (result.buckling or result.local) if isinstance(result, CheckResult) else result
    if not isinstance(analysis, Result | LocalResult):
        raise InputError(
            f"a {type(result).__name__} has no shape: draw a result of buckle, static, vibrate or local"
        )
    return analysis


def scene(result: Drawable, index: int = 0) -> Scene:
    """The view suits shape `index`. Each local mode has a length of its own, so it is then the only shape."""
    result = drawn(result)
    if isinstance(result, LocalResult):
        return _local(result, index)
    layout = Layout(result.structure)
    members = runs(layout.frames, _mesh(result), result.forces if isinstance(result, StaticResult) else None)
    surface = sweep(members)
    made = shapes.of_beams(result, members, surface)
    movement = made[index].motion.translation if made else 0 * surface.axes
    axes = best_axes(surface.axes, movement)
    symbols, notes = glyphs(layout, axes[2])
    sections = dict.fromkeys(frame.member.section for frame in layout.frames.values())
    stand_ins = [section.name for section in sections if outline(section)[1]]
    camera = _camera(axes, surface, made, symbols)
    remarks = _remarks(result, stand_ins)
    return Scene(result.structure.title, surface, made, symbols, notes, camera, bool(stand_ins), remarks)


def _mesh(result: Result) -> Field | None:
    if isinstance(result, StaticResult):
        return result.displacements
    return (
        result.modes[0].shape
        if isinstance(result, BucklingResult | VibrationResult) and result.modes
        else None
    )


def _local(result: LocalResult, index: int) -> Scene:
    surface, shape = shapes.of_strips(result, index)
    axes = best_axes(surface.axes, 0 * surface.axes)
    return Scene(result.title, surface, (shape,), (), (), _camera(axes, surface, (shape,), ()))


def _camera(
    axes: np.ndarray, surface: Surface, made: tuple[Shape, ...], symbols: tuple[Glyph, ...]
) -> Camera:
    moved = [shape.motion.moved(surface, sign * shape.scale) for shape in made for sign in (1, -1)]
    return framing(axes, np.concatenate([surface.points, *moved, *(glyph.points for glyph in symbols)]))


def _remarks(result: Result, stand_ins: list[str]) -> tuple[str, ...]:
    remarks = []
    if stand_ins:
        names = ", ".join(filter(None, stand_ins[:3])) + (", …" if len(stand_ins) > 3 else "")
        remarks.append(f"Stand-in outline{names and f' ({names})'}: the section's walls are not known.")
    if any(isinstance(load, Gravity) for load in result.structure.loads):
        remarks.append("Self-weight acts but is not drawn.")
    if isinstance(result, StaticResult) and result.initial is not None:
        remarks.append("Displacements are measured from the imperfect shape.")
    return tuple(remarks)
