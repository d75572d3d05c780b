"""The user's choice of mode, colour and scale, checked against a result."""

from __future__ import annotations

import math
import textwrap
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from warpbeam.sections.common.errors import InputError
from warpbeam.view.drawable import Drawable
from warpbeam.view.scene.camera import Camera
from warpbeam.view.scene.motion import Colouring, DeformedShape
from warpbeam.view.scene.scene import Scene
from warpbeam.view.symbols.placement import Note


@dataclass(frozen=True, eq=False)
class ShapeChoice:
    """One shape of a scene as it is to be drawn. Without a shape, the model stands alone."""

    scene: Scene
    shape: DeformedShape | None
    colour: str | None
    scale: float
    to_scale: bool
    """Whether the shape has a size of its own, as a deflection has and a mode has not."""

    @property
    def colouring(self) -> Colouring | None:
        return self.shape.colourings[self.colour] if self.shape and self.colour else None

    @property
    def caption(self) -> str:
        if self.shape is None:
            return "The model alone: the analysis found no mode"
        return self.shape.label + (f", drawn ×{float(f'{self.scale:.3g}'):g}" if self.to_scale else "")

    @property
    def notes(self) -> list[list[Note]]:
        """The scene's `legible_notes`, after one that in a frame names the member with the strongest colour.

        Zones in colours of their own have no strongest.
        """
        surface, notes = self.scene.surface, self.scene.legible_notes()
        if not (self.shape and self.colouring and len(self.scene.members) > 2) or self.colouring.colours:
            return notes
        values = np.nan_to_num(np.abs(self.colouring.values))
        owners = surface.member[surface.station]
        member = owners[values.argmax()]
        name = textwrap.shorten(self.scene.members[member], 60)
        # The middle one of equal points, since a member may have one colour throughout.
        peaks = np.flatnonzero((owners == member) & (values >= values.max() * (1 - 1e-9)))
        peak = peaks[len(peaks) // 2]
        place = self.shape.motion.moved(surface, self.scale)[peak]
        return [[Note("support", place, f"peak in member {name}")], *notes] if values[peak] else notes

    def camera(self, *, swinging: bool) -> Camera:
        scales = (self.scale, -self.scale) if swinging and not self.to_scale else (self.scale,)
        return self.scene.framed([(self.shape, scale) for scale in scales if self.shape])

    def phase(self, turns: float) -> float:
        """The share of the scale at that part of a cycle: a mode swings, a deflection comes and goes."""
        swing = math.cos(2 * math.pi * turns)
        return (1 + swing) / 2 if self.to_scale else swing


def choose(
    drawable: Drawable, mode: int = 1, colour: str | None = None, scale: float | None = None
) -> ShapeChoice:
    if (
        isinstance(mode, bool)
        or not isinstance(mode, Integral)
        or not 1 <= mode <= max(drawable.shape_count, 1)
    ):
        raise InputError(f"there is no mode {mode!r} to draw", drawable.mode_choices(), code="bad-argument")
    if scale is not None and not (isinstance(scale, Real) and math.isfinite(scale)):
        raise InputError(
            f"scale = {scale!r} is not a finite number",
            "give one such as 2, or leave it out",
            code="bad-argument",
        )
    scene = drawable.scene(mode - 1)
    if not scene.shapes:
        return ShapeChoice(scene, None, None, 0.0, False)
    shape = scene.shapes[0 if drawable.separate_scenes else mode - 1]
    if colour is not None and colour not in list(shape.colourings):
        raise InputError(
            f"this result cannot be coloured by {colour!r}",
            f"use one of {', '.join(shape.colourings)}",
            code="bad-argument",
        )
    size = shape.scale if scale is None else scale * (1 if drawable.to_scale else shape.scale)
    return ShapeChoice(scene, shape, colour or next(iter(shape.colourings)), float(size), drawable.to_scale)
