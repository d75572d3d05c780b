"""Still and moving pictures, as Pillow images."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image

from warpbeam.view.render import overlay, software_renderer
from warpbeam.view.scene.options import ShapeChoice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Pixels for each dot of the picture's layout.
STILL, MOVING = 1.6, 0.9
FRAMES = 24


def still(view: ShapeChoice) -> Image.Image:
    return _frames(overlay.lay_out(view, view.camera(swinging=False)), [1.0], STILL)[0]


def cycle(view: ShapeChoice) -> list[Image.Image]:
    """One period, on one palette so that nothing flickers. Its second half is its first in reverse."""
    shares = [view.phase(step / FRAMES) for step in range(FRAMES // 2 + 1)] if view.shape else [1.0]
    frames = _frames(overlay.lay_out(view, view.camera(swinging=True)), shares, MOVING)
    frames = _on_one_palette(frames)
    return frames + frames[-2:0:-1]


def in_turn(views: Sequence[ShapeChoice]) -> list[Image.Image]:
    """Shapes of one scene, one after another and seen by one camera."""
    camera = views[0].scene.framed([(view.shape, view.scale) for view in views if view.shape])
    frames = [_frames(overlay.lay_out(view, camera), [1.0], MOVING)[0] for view in views]
    return _on_one_palette([frame.resize(frames[0].size) for frame in frames])


def _on_one_palette(frames: list[Image.Image]) -> list[Image.Image]:
    sample = Image.fromarray(np.concatenate([np.asarray(frames[0]), np.asarray(frames[-1])]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=0)
    return [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]


def beside_chart(chart: Figure, view: ShapeChoice | None) -> Image.Image:
    """The chart, and to its right the shape in 3D if there is one."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    canvas = FigureCanvasAgg(chart)
    canvas.draw()
    curve = Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB")
    if view is None:
        return curve
    density = canvas.figure.dpi / 100
    size = (680, round(curve.height / density))
    (mode,) = _frames(overlay.lay_out(view, view.camera(swinging=False), size), [1.0], density)
    both = Image.new("RGB", (curve.width + mode.width, curve.height), "white")
    both.paste(curve)
    both.paste(mode, (curve.width, 0))
    return both


def _frames(layout: overlay.PictureLayout, shares: Sequence[float], density: float) -> list[Image.Image]:
    """The picture at each of these shares of its scale, with labels that are clear of them all."""
    renders = [_render(layout, share, density) for share in shares]
    letters = overlay.annotation_layer(layout, renders, density)
    return [_composed(layout, render, letters, density) for render in renders]


def _render(layout: overlay.PictureLayout, share: float, density: float) -> Image.Image:
    view = layout.view
    moved = view.shape.motion.moved(view.scene.surface, share * view.scale) if view.shape else None
    width = round(layout.stage[0] * density)
    return software_renderer.render(view.scene, moved, view.colouring, layout.window, width)


def _composed(
    layout: overlay.PictureLayout, render: Image.Image, letters: Image.Image, density: float
) -> Image.Image:
    frame = Image.new("RGB", letters.size, "white")
    frame.paste(render, (0, round(layout.head * density)))
    frame.paste(letters, mask=letters)
    return frame
