"""The drawing of a section: its outline with centroid and shear centre, and its sectorial coordinate."""

from __future__ import annotations

import os
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from warpbeam.fem.model import Units
from warpbeam.fem.units import SECTION_LENGTH, SECTORIAL, Measure, display_unit
from warpbeam.files.atomic_write import replacing
from warpbeam.report.parts.markup import Html
from warpbeam.report.parts.quantities import figures
from warpbeam.report.parts.sketch import FONT, LETTER, Sketch
from warpbeam.sections.builders.shapes import SHAPES
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.midline import Midline, Places, cross
from warpbeam.sections.outline import outline
from warpbeam.sections.section import Section, Walls

INK, STEEL, PALE, FAINT, RED, BLUE = "#1d2733", "#9aa9ba", "#dde3ea", "#6b7683", "#c2412d", "#2563a8"
ALONG = np.linspace(0, 1, 7)
RING = np.exp(2j * np.pi * np.linspace(0, 1, 25))
# In pixels: each of the two panels, the room in it for the section, and a line of text.
PANEL, ROOM, LINE = 200 + 170j, 116 + 118j, 15
DESCRIPTION = "The outline, and the sectorial coordinate"


def save(section: Section, path: str | os.PathLike[str], units: Units | None = None) -> None:
    """Write the drawing as PNG or SVG, as the suffix says. With `units`, its numbers carry theirs."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in ("png", "svg"):
        raise InputError(
            f"{path}: a section is drawn as PNG or SVG",
            "end the name with .png or .svg",
            code="output-format",
        )
    sketch = _sketch(section, units, section.name)
    data = sketch.png() if kind == "png" else sketch.svg(DESCRIPTION).encode(errors="replace")
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def inline(section: Section, units: Units | None) -> Html:
    """The drawing as an <svg> element."""
    return _sketch(section, units).svg(DESCRIPTION)


@dataclass(frozen=True)
class _Panel:
    """Where a section stands in a sketch. Its places are complex numbers y + iz from the centroid."""

    sketch: Sketch
    corner: complex
    centre: complex
    """The place of the section that is in the middle."""
    zoom: float
    size: float
    """The larger of the section's width and depth."""

    def at(self, places: Any) -> Any:
        return self.corner + PANEL / 2 + self.zoom * np.conj(places - self.centre)

    def heading(self, text: str, colour: str = INK) -> None:
        self.sketch.text(self.corner + PANEL.real / 2 - 0.5j * LINE, text, colour)


def _sketch(section: Section, units: Units | None, title: str = "") -> Sketch:
    lines = textwrap.wrap("".join(c if c.isprintable() else " " for c in title), 52, max_lines=2)
    top = LINE * (len(lines) + 1) + 2
    sketch = Sketch(2 * PANEL.real, top + PANEL.imag)
    for row, line in enumerate(lines):
        sketch.text(PANEL.real + 1j * LINE * (row + 0.6), line, INK, bold=True)
    walls, stand_in = outline(section)
    heading, colour = "Outline", STEEL
    if section.contours:
        loops, stand_in = [contour @ np.array([1, 1j]) for contour in section.contours], False
    elif stand_in and section.boundary is not None:
        loops = list((section.boundary @ np.array([1, 1j]))[:, None])
        heading, colour, stand_in = "Points on the boundary", FAINT, False
    else:
        loops = [_anticlockwise(patch) for patch in _material(section, walls)]
        heading, colour = ("Stand-in: only constants are known", PALE) if stand_in else (heading, colour)
    extent, centre = np.concatenate(loops), complex(section.ys, section.zs)
    (low, high), (first, last) = _corners(extent), _corners(np.append(extent, centre))
    zoom = 1 / max((last - first).real / ROOM.real, (last - first).imag / ROOM.imag)
    size = max((high - low).real, (high - low).imag)
    left, right = (_Panel(sketch, x + 1j * top, (first + last) / 2, zoom, size) for x in (0, PANEL.real))
    unit, scale = _unit(SECTION_LENGTH, units)
    sketch.area(
        (left.at(loop) if len(loop) > 1 else left.at(loop) + 0.8 * RING[::4] for loop in loops), colour
    )
    left.heading(heading + unit * (not stand_in))
    if not stand_in:
        _dimensions(left, low, high, centre, scale)
    skew = _axes(left, section)
    _sectorial(right, section, units)
    for panel in (left, right):
        _centres(sketch, panel.at(0j), panel.at(centre))
    ys, zs = (figures(scale * own * (abs(own) > 1e-9 * size) + 0.0) for own in (section.ys, section.zs))
    _legend(sketch, f"shear centre: y = {ys}, z = {zs}{unit}", skew=skew)
    return sketch


def _unit(measure: Measure, units: Units | None, typical: float = 0.0) -> tuple[str, float]:
    """The unit in brackets, to follow a name, and the factor that takes a value there."""
    name, scale = display_unit(measure, units, typical) if units else ("", 1.0)
    return name and f" ({name})", scale


def _corners(places: Places) -> tuple[complex, complex]:
    return complex(places.real.min(), places.imag.min()), complex(places.real.max(), places.imag.max())


def _anticlockwise(loop: Places) -> Places:
    """Patches that overlap must run one way, or they would cancel."""
    return loop if cross(loop, np.roll(loop, -1)).sum() >= 0 else loop[::-1]


def _material(section: Section, walls: Walls) -> list[Places]:
    """Polygons that together cover the section."""
    profile = SHAPES[section.shape].draw(**section.dimensions) if section.shape else None
    if profile is not None and profile.plates:
        plates = [np.array([a, b.real + 1j * a.imag, b, a.real + 1j * b.imag]) for a, b in profile.plates]
        fillet = section.dimensions.get("r", 0.0) * np.append(0, 1 + 1j - np.exp(0.5j * np.pi * ALONG))
        fillets = [at + to.real * fillet.real + 1j * to.imag * fillet.imag for at, to in profile.fillets]
        return [patch - complex(*section.centroid) for patch in plates + fillets]
    line = Midline.of(walls)
    middle, half = line.at(ALONG), 0.5j * line.tangent(ALONG) * line.t[:, None]
    patches = list(np.hstack([middle + half, (middle - half)[:, ::-1]]))
    mitres, mitred = line.outer_corners()
    faces = np.stack([middle + half, middle - half], axis=2)[:, [0, -1]]
    corners, beside = np.append(faces, mitres), np.append(np.repeat(line.ends, 2), mitred)
    for point, place in enumerate(line.places):
        around = corners[beside == point]
        patches.append(around[np.argsort(np.angle(around - place))])
    return patches


def _dimensions(panel: _Panel, low: complex, high: complex, centre: complex, scale: float) -> None:
    """The overall width and depth, each on a side where the shear centre is not."""
    width, depth = (high - low).real, 1j * (high - low).imag
    for start, span, away in (
        (low + depth, width, -1j) if centre.imag < low.imag else (low, width, 1j),
        (low + width, depth, 1) if centre.real < low.real else (low, depth, -1),
    ):
        ends = panel.at(np.array([start, start + span])) + 11 * away
        panel.sketch.lines([ends, *(end + 2.5 * away * np.array([-1, 1]) for end in ends)], FAINT, 0.7)
        panel.sketch.text(ends.mean() + 8 * away, f"{scale * abs(span):.5g}", FAINT, upright=span == depth)


def _axes(panel: _Panel, section: Section) -> bool:
    """Draws y and z, and the principal axes if they are others. Returns whether they are."""
    sketch, origin = panel.sketch, panel.at(0j)
    for name, direction in (("y", 1), ("z", -1j)):
        sketch.lines([origin + direction * np.array([0, 24])], INK, 0.7)
        sketch.area([origin + direction * np.array([27, 22 + 1.6j, 22 - 1.6j])], INK)
        sketch.text(origin + 26 * direction + 6 - 6j * (name == "y"), name, INK)
    if abs(section.Iyz) <= 1e-9 * (section.Iy + section.Iz):
        return False
    major = np.exp(0.5j * np.arctan2(-2 * section.Iyz, section.Iy - section.Iz))
    ends = origin + np.conj(42 * major * np.array([[-1, 1], [-1j, 1j]]))
    sketch.lines(ends, FAINT, 0.6, dashed=True)
    for name, end in zip("12", ends[:, 1], strict=True):
        sketch.text(origin + 1.16 * (end - origin), name, FAINT)
    return True


def _centres(sketch: Sketch, centroid: complex, shear_centre: complex) -> None:
    sketch.lines([shear_centre + own for own in (4.5 * RING, np.array([-7, 7]), np.array([-7j, 7j]))], RED)
    sketch.area([centroid + 2 * RING], INK)


def _legend(sketch: Sketch, shear_centre: str, *, skew: bool) -> None:
    """Under the panels, for which it makes the sketch taller."""
    start = 40 + 1j * (sketch.height + LINE / 2)
    _centres(sketch, start, start + 76)
    sketch.text(start + 8, "centroid", INK, "start")
    sketch.text(start + 88, shear_centre, INK, "start")
    if skew:
        sketch.lines([start + 1j * LINE + np.array([-3, 17])], FAINT, 0.6, dashed=True)
        sketch.text(start + 1j * LINE + 23, "principal axes: 1 major, 2 minor", INK, "start")
    sketch.height += LINE * (1 + skew) + 3


def _sectorial(panel: _Panel, section: Section, units: Units | None) -> None:
    """The size of ω on the side of each wall that faces away from the centroid, and its sign as colour."""
    walls, sketch = section.walls, panel.sketch
    if walls is None:
        panel.heading("ω is not known without walls", FAINT)
        if section.boundary is None:
            sketch.lines(panel.at(Midline.of(outline(section)[0]).at(ALONG)), PALE, 1.2)
        return
    line, peak = Midline.of(walls), float(np.abs(walls.omega).max())
    if peak < 1e-9 * panel.size**2:
        panel.heading("ω = 0 on the whole mid-line")
    else:
        unit, scale = _unit(SECTORIAL, units, peak)
        panel.heading(f"Sectorial coordinate ω{unit}")
        s = np.linspace(0, 1, 7 if len(line.t) > 40 else 41)
        first, last = walls.omega[walls.ends].T
        omega = first[:, None] + (last - first)[:, None] * s
        outward = np.conj(np.where(cross(line.chord, line.start) < 0, -1j, 1j)[:, None] * line.tangent(s))
        base = panel.at(line.at(s))
        tips = base + 14 * outward * np.abs(omega) / peak
        for colour, own in ((RED, omega > 0), (BLUE, omega < 0)):
            areas = np.hstack([base, np.where(own, tips, base)[:, ::-1]])[own.any(axis=1)]
            sketch.area(map(_anticlockwise, areas), colour, 0.35)
        _values(panel, base, *(own[:, [0, -1]].ravel() for own in (scale * omega, tips, outward)))
    sketch.lines(panel.at(line.at(ALONG)), INK, 1.2)


def _values(panel: _Panel, walls: Places, omega: Any, tips: Places, outward: Places) -> None:
    """Writes ω at the ends of the walls, largest first, wherever a label has room."""
    taken: list[tuple[complex, complex, float]] = []
    middle, points = panel.at(0j).real, walls[:, [0, -1]].ravel()
    for i in np.argsort(-np.abs(omega), kind="stable"):
        text = figures(omega[i])
        half = LETTER * len(text) / 2
        place = tips[i] + (half + 2) * outward[i].real + 7j * outward[i].imag
        # Over a narrow flange the labels of its two tips would run together, so each keeps to its side.
        if 3 < abs(place.real - middle) < half + 2:
            place = complex(middle + np.sign(place.real - middle) * (half + 2), place.imag)
        place = complex(np.clip(place.real, PANEL.real + half, 2 * PANEL.real - half), place.imag)
        gaps = walls - place
        crowded = ((np.abs(gaps.real) < half + 1) & (np.abs(gaps.imag) < FONT / 2)).any() or any(
            abs(points[i] - point) < 0.22 * panel.size * panel.zoom
            or (abs((place - other).real) < half + reach and abs((place - other).imag) < FONT)
            for point, other, reach in taken
        )
        if abs(omega[i]) > 0.05 * np.abs(omega).max() and not crowded:
            taken.append((points[i], place, half))
            panel.sketch.text(place, text, RED if omega[i] > 0 else BLUE)
