"""A flat drawing of areas, lines and words, as SVG or PNG. Places are pixels: right + i·down."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from warpbeam.report.parts.markup import Html, tag
from warpbeam.sections.midline import Places, pairs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FONT = 10.5
LETTER = 0.6 * FONT
"""The width of a digit in the widest font that may be used."""
PNG_WIDTH = 1400
# A user's matplotlibrc must not bring TeX, dark colours or missing fonts into a drawing.
STYLE: list[Any] = ["default", {"font.size": 8.5, "svg.hashsalt": "warpbeam"}]


class _Trace(NamedTuple):
    parts: list[Places]
    colour: str
    opacity: float
    """Of the area inside, which has holes where a part runs the other way."""
    width: float
    dashed: bool = False


class _Words(NamedTuple):
    place: complex
    text: str
    colour: str
    anchor: str
    upright: bool
    bold: bool


@dataclass
class Sketch:
    width: float
    height: float
    traces: list[_Trace] = field(default_factory=list)
    words: list[_Words] = field(default_factory=list)

    def area(self, loops: Iterable[Places], colour: str, opacity: float = 1.0) -> None:
        """An opaque one gets a thin edge, so that a thin wall shows."""
        closed = [np.append(loop, loop[0]) for loop in loops]
        self.traces.append(_Trace(closed, colour, opacity, 0.6 * (opacity == 1)))

    def lines(self, parts: Iterable[Any], colour: str, width: float = 0.8, *, dashed: bool = False) -> None:
        self.traces.append(_Trace([np.asarray(part) for part in parts], colour, 0.0, width, dashed))

    def text(
        self,
        place: complex,
        text: str,
        colour: str,
        anchor: str = "middle",
        *,
        upright: bool = False,
        bold: bool = False,
    ) -> None:
        """`anchor` is "start" or "middle". Words get a white rim, which sets them off from lines."""
        self.words.append(_Words(complex(place), text, colour, anchor, upright, bold))

    def svg(self, description: str) -> Html:
        """Its styles are its own, so that it also works in a notebook and as a file."""
        traces = [
            tag(
                "path",
                d="".join("M" + " ".join(f"{x:g},{y:g}" for x, y in _rounded(part)) for part in one.parts),
                fill=one.colour,
                fill_opacity=f"{one.opacity:g}",
                stroke=one.colour,
                stroke_width=f"{one.width:g}",
                stroke_dasharray="6 2 1 2" if one.dashed else None,
            )
            for one in self.traces
        ]
        words = [
            tag(
                "text",
                one.text,
                transform=f"translate({one.place.real:.1f} {one.place.imag:.1f})"
                + " rotate(-90)" * one.upright,
                dy="0.35em",
                fill=one.colour,
                text_anchor=one.anchor,
                font_weight="bold" if one.bold else None,
            )
            for one in self.words
        ]
        return tag(
            "svg",
            tag("rect", width="100%", height="100%", fill="#fff"),
            traces,
            tag("g", words, stroke="#fff", stroke_width=2.5, paint_order="stroke", font_size=FONT),
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {self.width:g} {self.height:g}",
            font_family="Arial, Helvetica, sans-serif",
            stroke_linejoin="round",
            role="img",
            aria_label=description,
        )

    def png(self) -> bytes:
        import matplotlib.style
        from matplotlib.figure import Figure
        from matplotlib.patches import PathPatch
        from matplotlib.path import Path
        from matplotlib.patheffects import withStroke

        with matplotlib.style.context(STYLE):
            figure = Figure(figsize=(self.width / 72, self.height / 72))  # A pixel is then a point.
            axes = figure.add_axes((0, 0, 1, 1), xlim=(0, self.width), ylim=(self.height, 0))
            axes.set_axis_off()
            for trace in self.traces:
                path = Path.make_compound_path(*(Path(pairs(part)) for part in trace.parts))
                look: dict[str, Any] = {
                    "fc": (trace.colour, trace.opacity),
                    "ec": trace.colour,
                    "lw": trace.width,
                }
                axes.add_patch(PathPatch(path, ls="-." if trace.dashed else "-", joinstyle="round", **look))
            for one in self.words:
                text = axes.text(one.place.real, one.place.imag, one.text, color=one.colour, parse_math=False)
                text.set(size=0.9 * FONT, va="center", ha="left" if one.anchor == "start" else "center")
                text.set(rotation=90 * one.upright, weight="bold" if one.bold else "normal")
                text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
            return encoded(figure, "png", 72 * PNG_WIDTH / self.width)


def _rounded(part: Places) -> list[list[float]]:
    """To a tenth of a pixel, without the points that lie on the line between their neighbours."""
    steps = np.diff(part)
    straight = np.abs(np.angle(steps[1:] * steps[:-1].conj())) < 1e-6
    straight &= (steps[1:] != 0) & (steps[:-1] != 0)
    kept: list[list[float]] = pairs(part[np.concatenate([[True], ~straight, [True]])]).round(1).tolist()
    return kept


def encoded(figure: Figure, kind: str, dpi: float = 200) -> bytes:
    import matplotlib.style

    stream = io.BytesIO()
    with matplotlib.style.context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
    return stream.getvalue()
