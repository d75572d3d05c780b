"""The 3D view of the page: its controls and legend, and the data that viewer.js draws."""

from __future__ import annotations

import base64
import cmath
import io
import json
import math
import zlib
from functools import cached_property
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from warpbeam.report.parts import path_cursor
from warpbeam.report.parts.markup import Content, Html, image, join, note, tag
from warpbeam.report.parts.quantities import figures
from warpbeam.view.drawable import Drawable
from warpbeam.view.render import labels, raster, software_renderer
from warpbeam.view.scene.motion import Colouring, DeformedShape
from warpbeam.view.scene.palette import EDGE, GHOST, LEVELS, STEEL, levels, palette
from warpbeam.view.scene.scene import MOST_WORDINGS, Scene
from warpbeam.view.symbols.placement import ROLES, Note

MOST_MODES = 30
MOST_STILLS = 6
MOST_TAGS = 20
"""Beyond this, a letter on every support and load would hide the structure."""
STILL_WIDTH = 1600
"""In pixels: 230 to the inch across an A4 page."""
LETTER, TRIAD, PAPER_WIDTH = 14, 76, 640
"""In CSS pixels: a letter, the axes, and the narrowest view in which letters keep clear of each other."""
PLACE_BITS, MOVEMENT_BITS = 18, 13
"""The binary digits that are kept of a coordinate, and of a movement. Finer steps would not show."""


class View:
    """The 3D figure of a report: the first shapes of a result, each with its scene."""

    def __init__(self, drawable: Drawable, most: int = MOST_MODES) -> None:
        count = min(drawable.shape_count, most) if drawable.separate_scenes else 1
        self.steps = drawable.steps(most) if most > 1 else None
        self.first = self.steps.first if self.steps else 0
        """The shape that is shown at first."""
        self.scenes = (
            [self.steps.scene] if self.steps else [drawable.scene(i, most=most) for i in range(count)]
        )
        self.shapes = [(own, shape) for own in self.scenes for shape in own.shapes]
        self.aspect = min((software_renderer.aspect_of(own.camera) for own in self.scenes), default=2.0)
        self.magnified = drawable.to_scale
        """Whether the shape has a true size."""
        self._stills: dict[tuple[int, int], Image.Image] = {}

    def _still(self, index: int, width: int) -> Image.Image:
        if (index, width) not in self._stills:
            own, shape = self.shapes[index] if self.shapes else (self.scenes[0], None)
            self._stills[index, width] = software_renderer.still(own, shape, self.aspect, width)
        return self._stills[index, width]

    def picture(self, index: int, width: int, **attributes: str) -> Html:
        label = self.shapes[index][1].label if self.shapes else "The unloaded structure"
        stream = io.BytesIO()
        self._still(index, width).save(stream, "PNG")
        return image(stream.getvalue(), "png", label, **attributes)

    def figure(self) -> Html:
        """It is whole without a script, as a still picture. The script shows the controls that work."""
        if not self.scenes:
            return Html()
        first = self.scenes[0]
        shape = self.shapes[self.first][1] if self.shapes else None
        stage = [self.picture(self.first, STILL_WIDTH, class_="still"), self._triad(), self._tags[0]]
        return tag(
            "figure",
            self._controls(),
            tag(
                "figcaption",
                tag("b", shape.label if shape else "The unloaded structure", class_="caption"),
                tag("span", self.magnification(shape), class_="magnification note"),
            ),
            tag("div", stage, class_="stage", style=f"aspect-ratio:{self.aspect}"),
            tag("div", self._legend(), colour_bar(shape), class_="under"),
            note(" ".join(first.remarks)) if first.remarks else None,
            path_cursor.curve(self.steps) if self.steps else None,
            tag("p", class_="hint note screen"),
            class_="view",
        )

    def magnification(self, shape: DeformedShape | None) -> str:
        return f"drawn × {shape.scale:g}" if shape and self.magnified else ""

    def _controls(self) -> Html:
        modes = [
            tag("option", shape.label, value=str(i), selected=bool(self.steps) and i == self.first)
            for i, (_, shape) in enumerate(self.shapes)
        ]
        sides = [tag("option", name, value=name) for name in ("3D", "−Y", "+Y", "−X", "+X", "+Z")]
        slider = tag(
            "input", type="range", class_="scale", min=0, max=3, step="0.05", value=1, autocomplete="off"
        )
        letters = tag("input", type="checkbox", class_="letters", checked=True)
        moving = [
            tag("label", "Colour", tag("select", class_="colour"), class_="live"),
            tag("label", "Scale", slider, class_="live"),
            tag("button", "Animate", class_="animate live", type="button", aria_pressed="false"),
        ]
        return tag(
            "div",
            tag(
                "select",
                modes,
                class_="picker",
                aria_label="Step" if self.steps else "Mode",
                hidden=len(modes) < 1 + self.magnified,
            ),
            moving
            if any(shape.motion.translation.any() or shape.motion.rotation.any() for _, shape in self.shapes)
            else None,
            tag("label", "From", tag("select", sides, class_="side", autocomplete="off"), class_="live"),
            tag("label", letters, "Letters") if self._tags[0] else None,
            tag("button", "Reset", class_="reset live", type="button"),
            class_="controls",
        )

    def _triad(self) -> Html:
        arms = []
        for name, (right, up, _) in zip("XYZ", self.scenes[0].camera.axes.T.tolist(), strict=True):
            arms.append(tag("line", x2=22 * right, y2=-22 * up))
            beyond = 22 + 8 / max(math.hypot(right, up), 0.2)
            arms.append(tag("text", name, x=beyond * right, y=4 - beyond * up, class_="middle faint"))
        return tag("svg", arms, class_="triad", viewBox="-38 -38 76 76", aria_hidden="true")

    @cached_property
    def _tags(self) -> tuple[Content, Content]:
        """A letter on each support and load, and what the letters stand for."""
        own, notes = self.scenes[0], _lettered(self.scenes[0])
        kinds = list(dict.fromkeys((item.role, item.text) for item in notes))
        if not notes:
            return None, None

        def letter(role: str, text: str, style: str = "", **data: str) -> Html:
            name = ascii_lowercase[kinds.index((role, text))]
            return tag("span", name, class_="tag", style=f"background:{ROLES[role].colour};{style}", **data)

        size = PAPER_WIDTH, round(PAPER_WIDTH / self.aspect)
        window = software_renderer.Window(own.camera, self.aspect)
        shares = window.shares(np.array([item.position for item in notes]))[:, :2]
        ink = labels.ink_of([self._still(self.first, STILL_WIDTH)], size)
        ink[-TRIAD:, -TRIAD:] = 1
        places = labels.place(ink, list((shares * size)[:, None]), [np.full(2, LETTER)] * len(shares))
        tags = []
        for item, (left, top), place in zip(notes, shares.tolist(), places, strict=True):
            reach, angle = cmath.polar(complex(*((place.low + place.high) / 2 - place.anchor)) / PAPER_WIDTH)
            style = f"left:{left:.2%};top:{top:.2%};--angle:{angle:.3f}rad;--reach:{100 * reach:.2f}cqw"
            tags.append(
                letter(item.role, item.text, style, data_angle=f"{angle:.3f}", data_reach=f"{reach:.4f}")
            )
        return tags, [tag("span", letter(*kind), kind[1]) for kind in kinds]

    def _legend(self) -> Html:
        own = self.scenes[0]
        lettered = {item.role for item in own.notes} if self._tags[1] else set()
        roles = [ROLES[glyph.role] for glyph in own.glyphs if glyph.role not in lettered]
        swatches = [tag("span", tag("i", style=f"background:{role.colour}"), role.label) for role in roles]
        return tag("div", self._tags[1], swatches, class_="legend")

    def data(self) -> str:
        """`content` as deflated JSON, in base 64."""
        text = json.dumps(self.content(), allow_nan=False)
        return base64.b64encode(zlib.compress(text.encode(), level=4)).decode()

    def content(self) -> dict[str, Any]:
        """The `ViewData` of scene_data.js."""
        return {
            "aspect": self.aspect,
            "margin": software_renderer.MARGIN,
            "magnified": self.magnified,
            "light": raster.LIGHT.tolist(),
            "colours": {"ghost": GHOST, "edge": EDGE, "plain": STEEL},
            "scenes": [_scene(own, software_renderer.Window(own.camera, self.aspect)) for own in self.scenes],
            "shapes": [
                _shape(shape, self.scenes.index(own), software_renderer.Window(own.camera, self.aspect).width)
                for own, shape in self.shapes
            ],
        }


def _lettered(own: Scene) -> list[Note]:
    """The notes that get a letter: all of a few, or else the outermost one of each wording."""
    if len({(item.role, item.text) for item in own.notes}) > MOST_WORDINGS:
        return []
    if len(own.notes) <= MOST_TAGS:
        return list(own.notes)
    groups = own.legible_notes()
    return [max(group, key=lambda item: abs(own.camera.project(item.position)[1])) for group in groups]


def colour_bar(shape: DeformedShape | None) -> Html:
    """Of the shape's first colouring. Its styles are its own, so that it also works in a notebook."""
    if shape is None:
        return Html()
    bar = _bar(next(iter(shape.colourings.values())))
    ticks = (tag("span", tick) for tick in bar["ticks"])
    content = join(
        tag("div", bar["label"]),
        tag("div", style=f"height:9px;background:{bar['gradient']}"),
        tag("div", ticks, style="display:flex;justify-content:space-between"),
    )
    return tag("div", content, class_="bar", style="flex:none;width:210px;font-size:11px")


def _bar(colouring: Colouring) -> dict[str, Any]:
    stops = "#" + palette(colouring)[np.arange(21) * (LEVELS - 1) // 20].tobytes().hex(",", 3).replace(
        ",", ",#"
    )
    low, high = colouring.limits
    unknown = np.isnan(colouring.values)
    remark = "; grey: not known" if unknown.any() else "" if colouring.values.any() else ": zero throughout"
    ticks = [
        f"{tick:g}" if np.isclose(high, 1) else figures(tick, 3) for tick in (low, (low + high) / 2, high)
    ]
    return {
        "label": colouring.label + remark,
        "gradient": f"linear-gradient(90deg,{stops})",
        "ticks": ticks,
    }


def _bytes(values: NDArray[np.uint8]) -> str:
    return base64.b64encode(values.tobytes()).decode()


def _whole(values: NDArray[Any], unit: float = 1.0) -> str:
    """Whole numbers (n,) or (n, k) in a form that deflates well, for `unpack` in scene_data.js.

    After k, `unit` and n·k come the differences from row to row, as 2d for d ≥ 0 and −2d − 1 for d < 0:
    first the lowest byte of each, then the next, as far as any is needed.
    """
    changes = np.diff(values, axis=0, prepend=0).astype(np.int32).ravel()
    planes = ((changes << 1) ^ (changes >> 31)).astype("<i4").view(np.uint8).reshape(-1, 4).T
    planes = planes[: max((int(np.abs(changes).max(initial=0)).bit_length() + 8) // 8, 1)]
    head = np.array([math.prod(values.shape[1:]), unit, len(changes)], dtype="<f8")
    return base64.b64encode(head.tobytes() + planes.tobytes()).decode()


def _rounded(values: NDArray[Any], bits: int = MOVEMENT_BITS) -> str:
    unit = float(np.abs(values).max(initial=0) or 1) / 2**bits
    return _whole(np.rint(values / unit), unit)


def _scene(own: Scene, window: software_renderer.Window) -> dict[str, Any]:
    """The middle of the picture is the origin and its width is 1."""

    def placed(points: ArrayLike, bits: int = PLACE_BITS) -> str:
        return _rounded((np.reshape(points, (-1, 3)) - own.camera.centre) / window.width, bits)

    surface = own.surface
    return {
        "centre": own.camera.centre.tolist(),
        "width": window.width,
        "points": placed(surface.points),
        "centres": placed(surface.centres),
        "axes": _rounded(surface.axes),
        "omega": _rounded(surface.omega / window.width**2),
        "station": _whole(surface.station),
        "faces": _whole(surface.faces),
        "edges": _whole(surface.edges),
        "edgeOpacity": software_renderer.edge_opacity(surface, window),
        "toward": own.camera.axes[2].tolist(),
        "notes": placed([item.position for item in _lettered(own)]),
        "glyphs": [
            {
                "points": placed(glyph.points, PLACE_BITS - 3),
                "faces": _whole(glyph.faces),
                "colour": ROLES[glyph.role].colour,
                "opacity": ROLES[glyph.role].opacity,
            }
            for glyph in own.glyphs
        ],
    }


def _shape(shape: DeformedShape, scene_index: int, width: float) -> dict[str, Any]:
    """The movements are those at the automatic scale."""
    return {
        "scene": scene_index,
        "label": shape.label,
        "scale": shape.scale,
        "translation": _rounded(shape.scale * shape.motion.translation / width),
        "rotation": _rounded(shape.scale * shape.motion.rotation),
        "warp": _rounded(shape.scale * shape.motion.warp * width),
        "colourings": [
            {
                "name": name,
                "palette": _bytes(palette(own)),
                "levels": _bytes(levels(own)),
                **_bar(own),
            }
            for name, own in shape.colourings.items()
        ],
    }
