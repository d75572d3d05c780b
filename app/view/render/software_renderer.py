"""A picture of a scene without OpenGL, for files, paper, notebooks and plain browsers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image

from warpbeam.sections.common.arrays import Array
from warpbeam.view.render.raster import Canvas
from warpbeam.view.scene.camera import Camera
from warpbeam.view.scene.motion import Colouring, DeformedShape
from warpbeam.view.scene.palette import EDGE, GHOST, GHOST_FILL, STEEL, levels, palette, rgb
from warpbeam.view.scene.scene import Scene
from warpbeam.view.scene.surface import Surface, lengths
from warpbeam.view.symbols.placement import ROLES

MARGIN = 1.1
OVERSAMPLING = 2
FAINT = 0.2
"""Edges with less opacity than this are not worth drawing."""
CONTOUR_GAP = 0.004
"""A part is outlined against what lies this share of the picture's width behind it."""


@dataclass(frozen=True)
class Window:
    """What a picture `aspect` times as wide as it is high shows of a scene."""

    camera: Camera
    aspect: float
    margin: float = MARGIN
    """The size of the picture over that of the scene."""

    @property
    def width(self) -> float:
        return self.margin * max(self.camera.width, self.aspect * self.camera.height)

    def shares(self, points: Array) -> Array:
        """(n, 3): from the left and from the top, as shares of the picture, and toward the viewer."""
        return self.camera.project(points) / self.width * [1, -self.aspect, 1] + [0.5, 0.5, 0]


def aspect_of(camera: Camera) -> float:
    return round(float(np.clip(camera.width / camera.height, 1.5, 2.6)), 2)


def still(scene: Scene, shape: DeformedShape | None, aspect: float, width: int) -> Image.Image:
    """The shape at its own scale and in its first colouring, as the scene's camera sees it."""
    window = Window(scene.camera, aspect)
    if shape is None:
        return render(scene, None, None, window, width)
    moved = shape.motion.moved(scene.surface, shape.scale)
    return render(scene, moved, next(iter(shape.colourings.values())), window, width)


def render(
    scene: Scene, moved: Array | None, colouring: Colouring | None, window: Window, width: int
) -> Image.Image:
    """The surface with its points at `moved` (n, 3), over a ghost of the unloaded one, among the symbols."""
    canvas = Canvas(OVERSAMPLING * width, OVERSAMPLING * round(width / window.aspect))

    def pixels(points: Array) -> Array:
        return window.shares(points) * [canvas.width, canvas.height, canvas.width]

    surface, opacity = scene.surface, edge_opacity(scene.surface, window)
    ghost = pixels(surface.points)
    points = ghost if moved is None else pixels(moved)
    paint = (palette(colouring), levels(colouring)) if colouring else (rgb(STEEL)[None], None)
    canvas.fill(points, surface.faces, *paint, solid=surface.is_solid)
    canvas.contour(EDGE, 0.7, CONTOUR_GAP * canvas.width)
    symbols = [(ROLES[glyph.role], pixels(glyph.points), glyph.faces) for glyph in scene.glyphs]
    for role, corners, faces in symbols:
        if role.opacity == 1:
            canvas.fill(corners, faces, rgb(role.colour)[None], contrast=2)
    left = lengths(points - ghost) > 1  # Elsewhere the member covers its ghost.
    canvas.silhouette(
        ghost, surface.faces[left[surface.faces].any(axis=1)], GHOST_FILL, solid=surface.is_solid
    )
    if opacity > FAINT:
        canvas.stroke(ghost, surface.edges[left[surface.edges].any(axis=1)], GHOST, 0.45)
    if opacity > FAINT:
        canvas.stroke(points, surface.edges, EDGE, opacity)
    for role, corners, faces in symbols:
        if role.opacity < 1:
            canvas.veil(corners, faces, role.colour, role.opacity)
    return canvas.image(OVERSAMPLING)


def edge_opacity(surface: Surface, window: Window) -> float:
    """Where sections are small in the picture, their edges would bury the colours."""
    size = np.median(lengths(surface.arms)) / window.width
    return float(np.clip((75 * size) ** 2, 0.04, 0.7)) if size else 0.7
