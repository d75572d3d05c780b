"""Triangles and lines on a depth buffer, in NumPy. Points are pixels: right, down and toward the viewer."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.view.scene.palette import Bytes, rgb
from warpbeam.view.scene.surface import lengths

LIGHT = np.array([0.1, 0.6, 0.794])
"""Right, up and toward the viewer."""
AMBIENT, DIFFUSE, GAMMA = 0.56, 0.54, 2.2
"""The shares of a colour that a face shows in the shade, and gains in the light, as in renderer.js."""
SHADES = 64
SMOOTH = np.cos(np.radians(35))
"""Faces that meet at a smaller angle are shaded as one curved face."""
BATCH = 60_000
"""About the pixels that are worked on at once: so few that the arrays stay in the processor's cache."""
FAR = -1e9
"""The depth of the background."""

ALTERNATE = np.uint32(0x00FF00FF)
"""Every other byte of a packed colour."""

Singles = NDArray[np.float32]


class _Fragments(NamedTuple):
    """The pixels that some triangles cover, as runs along rows."""

    pixel: Indices
    run: Indices
    """The run of each pixel."""
    step: Singles
    """Its place in that run."""
    starts: Singles
    """(values, runs): what is interpolated, at the first pixel of each run. The first value is the depth."""
    slopes: Singles

    def value(self, which: int, among: Any = slice(None)) -> Singles:
        run = self.run[among]
        return self.starts[which].take(run) + self.slopes[which].take(run) * self.step[among]


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.colour = np.full(height * width, 0xFFFFFFFF, dtype=np.uint32)
        """Red, green, blue and a spare byte of each pixel."""
        self.depth = np.full(height * width, FAR, dtype=np.float32)

    def image(self, oversampling: int = 1) -> Image.Image:
        whole = Image.frombuffer("RGBX", (self.width, self.height), self.colour, "raw", "RGBX", 0, 1)
        return whole.reduce(oversampling).convert("RGB")

    def fill(
        self,
        points: Array,
        faces: Indices,
        palette: Bytes,
        rows: Bytes | None = None,
        *,
        solid: bool = False,
        contrast: float = 1.0,
    ) -> None:
        """Lit triangles. `rows` (n,) picks each point's colour from `palette`, and varies linearly between.

        The faces of a `solid` look outward, so those that look away are left out. More `contrast` shows the
        form better, and the colours worse.
        """
        faces, normals = _facing(points, faces, solid)
        values = [points[:, 2][faces], _shades(faces, normals, len(points))]
        values += [] if rows is None else [rows[faces].astype(float) + 0.5]
        lit = (AMBIENT + DIFFUSE * np.linspace(0, 1, SHADES)[:, None]) ** (contrast / GAMMA)
        table = _packed(np.minimum(palette[:, None] * lit, 255).reshape(-1, 3))
        for part in self._fragments(points, faces, values):
            depth = part.value(0)
            np.maximum.at(self.depth, part.pixel, depth)
            won = np.flatnonzero(depth >= self.depth.take(part.pixel))
            entry = part.value(1, won).clip(0, SHADES - 1).astype(np.int32)
            if rows is not None:
                entry += SHADES * part.value(2, won).clip(0, len(palette) - 1).astype(np.int32)
            self.colour[part.pixel[won]] = table.take(entry)

    def silhouette(self, points: Array, faces: Indices, colour: str, *, solid: bool) -> None:
        """Triangles in one flat colour, behind everything that is drawn."""
        flat = _packed(rgb(colour))
        for part in self._fragments(points, _facing(points, faces, solid)[0], []):
            self.colour[part.pixel[self.depth.take(part.pixel) == FAR]] = flat

    def veil(self, points: Array, faces: Indices, colour: str, opacity: float) -> None:
        """Translucent triangles, where nothing hides them."""
        faces, normals = _facing(points, faces, solid=False)
        tint = np.zeros(len(self.depth), dtype=np.uint8)
        values = [points[:, 2][faces], np.repeat(_lighting(normals)[:, None], 3, axis=1)]
        for part in self._fragments(points, faces, values):
            seen = np.flatnonzero(self.depth.take(part.pixel) <= part.value(0))
            tint[part.pixel[seen]] = 150 + 105 * part.value(1, seen).clip(0, 1)
        pixel = np.flatnonzero(tint.view(np.bool_))
        self._blend(pixel, _packed(rgb(colour) * np.linspace(0, 1, 256)[:, None]).take(tint[pixel]), opacity)

    def stroke(self, points: Array, edges: Indices, colour: str, opacity: float) -> None:
        """Lines two pixels wide, where nothing hides them."""
        start, end = points[edges[:, 0]].T, points[edges[:, 1]].T
        inside = (np.maximum(start, end)[:2] >= 0) & (
            np.minimum(start, end)[:2].T < [self.width, self.height]
        ).T
        start, end = start[:, inside.all(axis=0)], end[:, inside.all(axis=0)]
        across, down = np.abs(end - start)[:2]
        steps = np.ceil(np.maximum(across, down)).astype(np.intp) + 1
        edge, step = _runs(steps)
        slopes = (end - start) / steps
        x, y, depth = (a.take(edge) + b.take(edge) * step for a, b in zip(start, slopes, strict=True))
        x, y = x - 0.5, y - 0.5  # Whole numbers are then the middles of pixels.
        kept = np.flatnonzero((x >= 0) & (x < self.width - 1) & (y >= 0) & (y < self.height - 1))
        pixel = y[kept].astype(np.intp) * self.width + x[kept].astype(np.intp)
        # A point on a face is in front of at least one of the four pixels around it, whatever the slope.
        around = [self.depth.take(pixel + shift) for shift in (0, 1, self.width, self.width + 1)]
        seen = depth[kept] + 0.5 >= np.min(around, axis=0)
        pixel, beside = pixel[seen], np.where(across > down, self.width, 1).take(edge[kept[seen]])
        self._blend(np.concatenate([pixel, pixel + beside]), _packed(rgb(colour)), opacity)

    def contour(self, colour: str, opacity: float, gap: float) -> None:
        """Outlines what stands more than `gap` in front of its surroundings, one pixel wide."""
        pixel = np.flatnonzero(self.depth > FAR)
        limit = 2 * self.depth.take(pixel) - np.float32(gap)
        rim = np.zeros(len(pixel), dtype=bool)
        for shift in (1, self.width):  # The slope of a face cancels between the two sides of a pixel.
            rim |= (
                self.depth.take(pixel - shift, mode="clip") + self.depth.take(pixel + shift, mode="clip")
                < limit
            )
        self._blend(pixel[rim], _packed(rgb(colour)), opacity)

    def _blend(self, pixel: Indices, colour: NDArray[np.uint32], opacity: float) -> None:
        """A pixel that is named twice is blended once."""
        own, weight = self.colour.take(pixel), np.uint32(round(256 * opacity))
        # Two channels at a time: each has room for its product beside it.
        mixed = [
            ((own >> shift & ALTERNATE) * (256 - weight) + (colour >> shift & ALTERNATE) * weight) >> 8
            & ALTERNATE
            for shift in (0, 8)
        ]
        self.colour[pixel] = mixed[0] | mixed[1] << 8

    def _fragments(self, points: Array, faces: Indices, values: list[Array]) -> Iterator[_Fragments]:
        """The pixels whose middles lie in the triangles, in batches. `values` are (f, 3), by corner."""
        x, y = (points[:, k][faces] - 0.5 for k in (0, 1))
        corners = np.take_along_axis(np.stack([x, y, *values]), np.argsort(y, axis=1)[None], axis=2)
        top, middle, bottom = np.ascontiguousarray(corners.transpose(2, 0, 1))
        short, long = middle - top, bottom - top
        area = short[0] * long[1] - long[0] * short[1]
        across = (short[2:] * long[1] - long[2:] * short[1]) / area
        along_long = long / long[1]
        # Each triangle is an upper and a lower part, between its long side and one of the others.
        for first, last in ((top, middle), (middle, bottom)):
            row, stop = (np.ceil(own[1]).clip(0, self.height) for own in (first, last))
            face = np.flatnonzero(stop > row)
            first, last, row, height = first[:, face], last[:, face], row[face], (stop - row)[face]
            slope = (last[0] - first[0]) / (last[1] - first[1])
            on_long = top[:, face] + along_long[:, face] * (row - top[1, face])
            starts = np.vstack([first[0] + slope * (row - first[1]), on_long]).astype(np.float32)
            starts[2] = row
            rates = np.vstack([slope, along_long[:, face]]).astype(np.float32)
            slopes, counts = across[:, face].astype(np.float32), height.astype(np.intp)
            work = np.cumsum(height * (1 + np.minimum(np.abs(area / long[1])[face] / 2, self.width)))
            cuts = np.searchsorted(work, np.arange(0, work[-1] + BATCH if len(work) else 0, BATCH), "right")
            for batch in map(slice, cuts[:-1], cuts[1:]):
                yield self._rows(counts[batch], starts[:, batch], rates[:, batch], slopes[:, batch])

    def _rows(self, counts: Indices, starts: Singles, rates: Singles, slopes: Singles) -> _Fragments:
        """Of parts of triangles with `counts` rows.

        `starts` holds for each part's first row the x of its short side, then x, y and the values on its long
        side. They change by `rates` from row to row, and the values by `slopes` from pixel to pixel.
        """
        part, row = _runs(counts)
        short, long = (starts[k].take(part) + rates[k].take(part) * row for k in (0, 1))
        left, right = (np.ceil(end(short, long)).clip(0, self.width) for end in (np.minimum, np.maximum))
        kept = np.flatnonzero(right > left)
        part, row, left = part[kept], row[kept], left[kept]
        own = starts[2:].take(part, axis=1) + rates[2:].take(part, axis=1) * row
        slopes = slopes.take(part, axis=1)
        widths = (right[kept] - left).astype(np.intp)
        run, step = _runs(widths)
        first = own[0].astype(np.intp) * self.width + left.astype(np.intp)
        pixel = first.take(run) + step.astype(np.intp)
        return _Fragments(pixel, run, step, own[1:] + slopes * (left - long[kept]), slopes)


def _runs(counts: Indices) -> tuple[Indices, Singles]:
    """For runs of these lengths laid end to end: each item's run, and its place in it."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, (np.arange(len(run)) - (np.cumsum(counts) - counts).take(run)).astype(np.float32)


def _packed(colours: NDArray[Any]) -> NDArray[np.uint32]:
    """(k,): the four bytes of each of the colours (k, 3), or of the one colour (3,)."""
    rows = np.rint(colours).reshape(-1, 3)
    return np.column_stack([rows, np.full(len(rows), 255)]).astype(np.uint8).view(np.uint32).ravel()


def _facing(points: Array, faces: Indices, solid: bool) -> tuple[Indices, Array]:
    """The faces that can be seen, and their unit normals (f, 3) on the viewer's side."""
    first, second, third = (points.take(faces[:, k], axis=0) for k in range(3))
    # The pixel axes are left-handed, so the order of the factors is reversed.
    normals = np.cross(third - first, second - first)
    seen = (normals[:, 2] if solid else np.abs(normals[:, 2])) > 1e-6
    normals = normals[seen]
    return faces[seen], normals * (np.sign(normals[:, 2]) / lengths(normals))[:, None]


def _lighting(normals: Array) -> Array:
    """(f,): from 0 in the shade to 1."""
    return np.asarray(np.maximum(normals @ (LIGHT * [1, -1, 1]), 0))


def _shades(faces: Indices, normals: Array, count: int) -> Array:
    """(f, 3): the shade at each corner: the mean of the faces at that point that no crease sets apart."""
    shades = np.repeat(_lighting(normals) * (SHADES - 1) + 0.5, 3)
    corner, point = np.arange(faces.size), faces.ravel()
    leader = np.zeros(count, dtype=np.intp)
    for _ in range(3):  # As many smooth faces as the viewer sees at the corner of a box.
        leader[point] = corner // 3
        cosines = np.einsum(
            "ij,ij->i", normals.take(corner // 3, axis=0), normals.take(leader[point], axis=0)
        )
        alike = cosines > SMOOTH
        own, at = corner[alike], point[alike]
        shades[own] = np.bincount(at, shades[own], count)[at] / np.bincount(at, minlength=count)[at]
        corner, point = corner[~alike], point[~alike]
    return shades.reshape(-1, 3)
