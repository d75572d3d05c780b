"""Still and moving pictures, as Pillow images."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from warpbeam.fem.strips.result import LocalResult
from warpbeam.view import lettering, opengl, signature
from warpbeam.view.choices import View

# Pixels for each dot of the sheet.
STILL, MOVING = 1.6, 0.9
FRAMES = 24


def still(view: View) -> Image.Image:
    return _frames(lettering.sheet(view, view.camera(swinging=False)), [1.0], STILL)[0]


def cycle(view: View) -> list[Image.Image]:
    """One period, on one palette so that nothing flickers. Its second half is its first in reverse."""
    shares = [view.phase(step / FRAMES) for step in range(FRAMES // 2 + 1)] if view.shape else [1.0]
    frames = _frames(lettering.sheet(view, view.camera(swinging=True)), shares, MOVING)
    sample = Image.fromarray(np.concatenate([np.asarray(frames[0]), np.asarray(frames[-1])]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=0)
    frames = [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
    return frames + frames[-2:0:-1]


def signature_sheet(result: LocalResult, view: View | None) -> Image.Image:
    """The signature curve and the deformed sections, beside the mode in 3D where that can be rendered."""
    canvas = FigureCanvasAgg(signature.figure(result))
    canvas.draw()
    curve = Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB")
    if view is None:
        return curve
    density = canvas.figure.dpi / 100
    size = (680, round(curve.height / density))
    try:
        (mode,) = _frames(lettering.sheet(view, view.camera(swinging=False), size), [1.0], density)
    except opengl.NoGraphics as error:
        warnings.warn(f"the picture has the curve but not the mode in 3D, because {error}", stacklevel=3)
        return curve
    both = Image.new("RGB", (curve.width + mode.width, curve.height), "white")
    both.paste(curve)
    both.paste(mode, (curve.width, 0))
    return both


def _frames(sheet: lettering.Sheet, shares: Sequence[float], density: float) -> list[Image.Image]:
    opengl.require()
    from warpbeam.view import stage  # Only now is it known that VTK loads.

    size = (round(sheet.stage[0] * density), round(sheet.stage[1] * density))
    renders = []
    # Rendering at twice the size smooths edges alike with every driver.
    with stage.plotter((2 * size[0], 2 * size[1]), off_screen=True) as plotter:
        staged = stage.Stage(plotter, sheet.view, line=1.4 * density)
        staged.aim(sheet.camera, sheet.stage[1] / sheet.zoom)
        for share in shares:
            staged.pose(share)
            plotter.render()
            shot = Image.fromarray(np.asarray(plotter.screenshot(return_img=True)))
            renders.append(shot.convert("RGB").resize(size, Image.Resampling.BOX))
    covered = np.any(
        [np.asarray(render.convert("L").resize(sheet.stage)) < 250 for render in renders], axis=0
    )
    letters = lettering.letter(sheet, np.asarray(covered), density)
    frames = []
    for render in renders:
        frame = Image.new("RGB", letters.size, "white")
        frame.paste(render, (0, round(sheet.head * density)))
        frame.paste(letters, mask=letters)
        frames.append(frame)
    return frames
