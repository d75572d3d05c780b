"""The title, colour bar, legend, axes and labels around a rendered picture, on a transparent layer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from PIL import Image

from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.wording import significant
from warpbeam.view.render import labels
from warpbeam.view.render.lettering import SMALL, Layer, text_width
from warpbeam.view.render.software_renderer import Window
from warpbeam.view.scene.camera import Camera
from warpbeam.view.scene.motion import Colouring
from warpbeam.view.scene.options import ShapeChoice
from warpbeam.view.scene.palette import GHOST, LEVELS, MUTED, palette, rgb
from warpbeam.view.symbols.placement import ROLES, Note, Role

# Lengths here are dots, at 100 to the inch, whatever the pixels of the file.
MARGIN, BAR, LINE = 22, 110, 22
TITLE, CAPTION = 18, 15.3
LABEL_WIDTH, LABEL_LINE = 270, 17
ROOM = (110, 64)
"""The width and the height that the scene leaves for labels."""


@dataclass(frozen=True, eq=False)
class PictureLayout:
    """The layout of a picture. The scene lies between its head and its foot, left of the colour bar."""

    view: ShapeChoice
    camera: Camera
    width: int
    height: int
    title: list[str]
    caption: list[str]
    legend: list[list[Role]]
    remarks: list[str]

    @property
    def head(self) -> int:
        return MARGIN + 26 * len(self.title) + LINE * len(self.caption)

    @property
    def foot(self) -> int:
        return MARGIN + LINE * (len(self.remarks) + len(self.legend))

    @property
    def stage(self) -> tuple[int, int]:
        """The width and the height of the scene's part."""
        return self.width - BAR, self.height - self.head - self.foot

    @property
    def window(self) -> Window:
        (width, height), camera = self.stage, self.camera
        zoom = min((width - ROOM[0]) / camera.width, (height - ROOM[1]) / camera.height)
        tight = Window(camera, width / height, 1.0)
        return replace(tight, margin=width / zoom / tight.width)

    def place(self, points: Array) -> Array:
        """(n, 2): dots from the left and the top of the scene's part."""
        return np.asarray(self.window.shares(points)[:, :2] * self.stage)


def lay_out(view: ShapeChoice, camera: Camera, size: tuple[int, int] | None = None) -> PictureLayout:
    """A layout that suits the scene, or one of a given size with no title, to go beside another picture."""
    upright = camera.height > 1.3 * camera.width
    width = size[0] if size else 760 if upright else 1000
    room = width - 2 * MARGIN
    title = [] if size else _two_lines(view.scene.title, room, TITLE, "-Bold")
    remarks = [line for remark in view.scene.remarks for line in _two_lines(remark, room, SMALL, "-Oblique")]
    legend: list[list[Role]] = []
    for role in (ROLES[glyph.role] for glyph in view.scene.glyphs):
        if not legend or sum(map(_legend_width, [*legend[-1], role])) > room:
            legend.append([])
        legend[-1].append(role)
    bare = PictureLayout(
        view, camera, width, 0, title, _two_lines(view.caption, room, CAPTION), legend, remarks
    )
    tall = np.clip((width - BAR - ROOM[0]) * camera.height / camera.width + ROOM[1], 340, 680)
    return replace(bare, height=size[1] if size else bare.head + int(tall) + bare.foot)


def _two_lines(text: str, room: float, size: float, style: str = "") -> list[str]:
    def fits(line: str) -> bool:
        return text_width(line, size, style) <= room

    lines = [line for line in labels.wrapped(text[:400], fits) if line]
    lines = [lines[0], " ".join(lines[1:])] if len(lines) > 2 else lines
    for row, line in enumerate(lines):
        while not fits(line):
            line = lines[row] = line[:-3].rstrip() + "…"
    return lines


def _legend_width(role: Role) -> float:
    return text_width(role.label) + 32


def annotation_layer(layout: PictureLayout, renders: Sequence[Image.Image], density: float) -> Image.Image:
    """The transparent layer for these renders of the scene's part. `density` is pixels for each dot."""
    layer = Layer((layout.width, layout.height), density)
    _texts(layer, layout)
    _triad(layer, layout)
    if layout.view.scene.focus is not None:  # A close-up cuts the structure off, so it gets a border.
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * layout.stage + [0, layout.head]
        for start, end in pairwise(corners):
            layer.line(start, end, GHOST)
    if layout.view.colouring:
        _colour_bar(layer, layout, layout.view.colouring)
    ink = labels.ink_of(renders, layout.stage)
    ink[:, : MARGIN - 7] = 1  # Labels keep to the margin of the title.
    draw_notes(layer, place_notes(layout.view.notes, layout.place, ink), layout.head)
    return layer.image


def _texts(layer: Layer, layout: PictureLayout) -> None:
    for row, line in enumerate(layout.title):
        layer.text((MARGIN, MARGIN + 8 + 26 * row), line, size=TITLE, style="-Bold")
    for row, line in enumerate(layout.caption):
        layer.text((MARGIN, MARGIN + 9 + 26 * len(layout.title) + LINE * row), line, size=CAPTION)
    y = layout.height - layout.foot + 15
    for roles in layout.legend:
        x = float(MARGIN)
        for role in roles:
            layer.box((x, y - 5), (x + 11, y + 5), rgb(role.colour), role.opacity)
            layer.text((x + 16, y), role.label)
            x += _legend_width(role)
        y += LINE
    for row, line in enumerate(layout.remarks):
        layer.text((MARGIN, y + LINE * row), line, MUTED, style="-Oblique")


def _triad(layer: Layer, layout: PictureLayout) -> None:
    origin = np.array([layout.width - BAR / 2 - 8, layout.height - layout.foot - 22])
    for name, direction in zip("XYZ", layout.camera.axes[:2].T * [1, -1], strict=True):
        layer.line(origin, origin + 28 * direction, MUTED, 1.3)
        layer.text(origin + (28 + 9 / np.linalg.norm(direction)) * direction, name, MUTED, 12, anchor="mm")


def _colour_bar(layer: Layer, layout: PictureLayout, colouring: Colouring) -> None:
    tall, left, top = min(layout.stage[1] - 110, 260), layout.width - BAR + 26, layout.head + 24
    layer.box((left, top), (left + 12, top + tall), palette(colouring)[LEVELS - 1 :: -1])
    size = SMALL * min(1, (tall + 30) / text_width(colouring.label))
    layer.text((left - 12, top + tall / 2), colouring.label, size=size, anchor="mm", upright=True)
    ticks = np.linspace(*colouring.limits, 2 if colouring.colours else 5).tolist()  # Zones have no between.
    is_quantity = layout.view.to_scale and not (colouring.is_unity or colouring.colours)
    for y, tick in zip(np.linspace(top + tall, top, len(ticks)), ticks, strict=True):
        text = significant(tick, 3) if is_quantity else f"{tick:.2g}"
        layer.line((left + 12, y), (left + 15, y), MUTED)
        layer.text((left + 20, y), text.replace("-", "−"), MUTED, 12)


PlacedNote = tuple[str, list[str], labels.Placed]
"""The role, the lines and the place of a label."""


def place_notes(notes: list[list[Note]], project: Callable[[Array], Array], ink: Array) -> list[PlacedNote]:
    """A label for each group of notes that has one in the picture. `project` takes (n, 3) to dots (n, 2)."""
    roles, texts, anchors = [], [], []
    for group in notes:
        points = project(np.array([note.position for note in group]))
        if len(inside := points[((points >= 0) & (points < ink.shape[::-1])).all(axis=1)]):
            roles.append(group[0].role)
            texts.append(labels.wrapped(group[0].text, lambda line: text_width(line) <= LABEL_WIDTH))
            anchors.append(inside)
    sizes = [np.array([max(map(text_width, lines)) + 6, LABEL_LINE * len(lines) + 2]) for lines in texts]
    return list(zip(roles, texts, labels.place(ink, anchors, sizes), strict=True))


def draw_notes(layer: Layer, notes: list[PlacedNote], top: int = 0) -> None:
    """`top` is where the picture in which they were placed begins."""
    shift = np.array([0, top])
    for role, _, place in notes:
        layer.line(place.anchor + shift, place.foot + shift, ROLES[role].colour)
    for role, lines, place in notes:
        layer.box(place.low + shift, place.high + shift, (255, 255, 255), 0.85)
        darker = "#" + bytes((0.75 * rgb(ROLES[role].colour)).astype(np.uint8)).hex()
        for row, line in enumerate(lines):
            layer.text(place.low + shift + [3, 1 + LABEL_LINE * (row + 0.5)], line, darker)
