"""Text and lines on a transparent layer, by Pillow: it loads in a fraction of matplotlib's time."""

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw, ImageFont

from warpbeam.view.scene.palette import INK, rgb

# For the scripts of East Asia, which begin at this character and which DejaVu lacks.
FIRST_IDEOGRAPH = "\u2e80"
FALLBACK_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")
SMALL = 13.2
"""The height of ordinary text, in dots."""


def font_file(style: str = "") -> str:
    """DejaVu Sans, as matplotlib ships it. `style` is "", "-Bold" or "-Oblique"."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return str(Path(package.origin).parent / f"mpl-data/fonts/ttf/DejaVuSans{style}.ttf")


@cache
def _font(pixels: float, style: str, east_asian: bool) -> ImageFont.FreeTypeFont:
    if east_asian:
        from matplotlib.font_manager import fontManager

        for font in fontManager.ttflist:
            if font.name in FALLBACK_FONTS:
                return ImageFont.truetype(font.fname, pixels)
    return ImageFont.truetype(font_file(style), pixels)


def text_width(text: str, size: float = SMALL, style: str = "") -> float:
    """In dots. It is measured large, so that it does not depend on the pixels of the picture."""
    return _font(100, style, max(text, default="") >= FIRST_IDEOGRAPH).getlength(text) * size / 100


class Layer:
    """Places are dots from the left and the top. `density` is pixels for each dot."""

    def __init__(self, size: tuple[int, int], density: float) -> None:
        self.density = density
        self.image = Image.new("RGBA", (round(size[0] * density), round(size[1] * density)))

    def text(
        self,
        place: ArrayLike,
        text: str,
        colour: str = INK,
        size: float = SMALL,
        style: str = "",
        *,
        anchor: str = "lm",
        upright: bool = False,
    ) -> None:
        """`anchor` is Pillow's: "lm" is the middle of the left end. `upright` text reads from below."""
        font = _font(size * self.density, style, max(text, default="") >= FIRST_IDEOGRAPH)
        left, top, right, bottom = (int(edge) for edge in font.getbbox(text, anchor=anchor))
        mask = Image.new("L", (right - left, bottom - top))
        ImageDraw.Draw(mask).text((-left, -top), text, 255, font, anchor)
        if upright:
            mask, left, top = mask.transpose(Image.Transpose.ROTATE_90), top, -right
        self._stamp(mask, self.density * np.asarray(place) + [left, top], colour)

    def line(self, start: ArrayLike, end: ArrayLike, colour: str, width: float = 0.9) -> None:
        """Drawn large and then reduced, since Pillow does not smooth a line."""
        ends, large = self.density * np.array([start, end]), 4
        corner = np.floor(ends.min(axis=0)) - 2
        mask = Image.new("L", tuple((large * (np.ceil(ends.max(axis=0)) + 2 - corner)).astype(int).tolist()))
        ImageDraw.Draw(mask).line(
            (large * (ends - corner)).ravel().tolist(), 255, round(large * width * self.density)
        )
        self._stamp(mask.reduce(large), corner, colour)

    def box(self, low: ArrayLike, high: ArrayLike, colours: ArrayLike, opacity: float = 1.0) -> None:
        """Filled with bands of `colours` (k, 3), from the top down."""
        first, last = np.round(self.density * np.array([low, high])).astype(int)
        bands = Image.fromarray(np.array(colours, dtype=np.uint8).reshape(-1, 1, 3))
        patch = bands.resize(tuple((last - first).tolist()), Image.Resampling.NEAREST)
        patch.putalpha(round(255 * opacity))
        self.image.alpha_composite(patch, tuple(first.tolist()))

    def _stamp(self, mask: Image.Image, corner: ArrayLike, colour: str) -> None:
        patch = Image.new("RGB", mask.size, tuple(rgb(colour).tolist()))
        patch.putalpha(mask)
        self.image.alpha_composite(patch, tuple(np.round(np.asarray(corner)).astype(int).tolist()))
