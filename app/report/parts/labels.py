"""Text in an SVG drawing, placed where it covers neither a line nor other text."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from warpbeam.report.parts.markup import Html, join, tag
from warpbeam.sections.common.arrays import Array

FONT_SIZE, TEXT_HEIGHT = 10.5, 12.5
"""In the drawing's units, as page.css sets them."""
LONGEST = 24
"""A name with more characters is cut short."""
GAPS = np.array([3.0, 7, 14, 24, 38, 56, 80, 110])
"""Between a point and its label. From the third on, a leader joins them."""
TURNS = np.radians([0, 30, -30, 60, -60, 90, -90, 135, -135, 180])
"""From the preferred direction of a label."""
_WIDTHS = dict.fromkeys("fijlrtI.,:;'|()- \xa0", 0.42) | dict.fromkeys("mwMW%@&…−+=×", 1.0)


def text_width(text: str, bold: bool = False) -> float:
    """An upper estimate, from DejaVu Sans, which is the widest of the page's fonts."""
    ems = (_WIDTHS.get(c) or (1.05 if c > "ɏ" else 0.79 if c.isupper() else 0.64) for c in text)
    return FONT_SIZE * sum(ems) * (1.15 if bold else 1.0)


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST else name[: LONGEST - 1] + "…"


def path(points: ArrayLike) -> str:
    """The SVG path through points (n, 2), without those that would add nothing."""
    rounded = np.round(np.asarray(points, dtype=float), 1)
    if len(rounded) == 2:
        return "M{:g},{:g} {:g},{:g}".format(*rounded.ravel().tolist())
    step = np.diff(rounded, axis=0)
    level = (step[:-1] == 0) & (step[1:] == 0) & (step[:-1] * step[1:] > 0)[:, ::-1]
    kept = rounded[np.concatenate([[True], ~level.any(axis=1) & step[:-1].any(axis=1), [True]])]
    return "M" + ("%g,%g " * len(kept) % tuple(kept.ravel().tolist())).rstrip()


class Labels:
    """The free room of a drawing, pixel by pixel. Each label takes some, so the important ones come first."""

    def __init__(self, width: int, height: int) -> None:
        self._size = np.array([width, height])
        self._lines = np.ones((width + 2, height + 2), dtype=bool)  # The border is always taken.
        self._lines[1:-1, 1:-1] = False
        self._texts = np.zeros_like(self._lines)

    def lines(self, polylines: Iterable[ArrayLike], kind: str) -> Html:
        """Draws lines through points (n, 2), which later labels keep clear of."""
        every = [np.asarray(line, dtype=float) for line in polylines]
        if not every:
            return Html()
        self.avoid(every)
        return tag("path", d="".join(map(path, every)), class_=kind)

    def avoid(self, polylines: list[Array]) -> None:
        """Keeps later labels clear of lines that are drawn by other means."""
        self._take(self._lines, _traced(polylines))

    def reserve(self, left: float, top: float, width: float, height: float) -> None:
        """Keeps a box free, for text that is written by other means."""
        corner = np.maximum([left, top], 0).astype(int)
        self._texts[corner[0] : int(left + width) + 2, corner[1] : int(top + height) + 2] = True

    def at(self, text: str, centres: ArrayLike, kind: str = "", angle: float = 0.0) -> Html | None:
        """The text at the first of `centres` (n, 2) that has room, turned by `angle` in radians."""
        footprint = _footprint(text, kind, angle)
        for centre in np.reshape(centres, (-1, 2)):
            if self._is_free(centre + footprint):
                return self._write(text, centre, footprint, kind, angle)
        return None

    def beside(self, text: str, point: Array, away: Array, kind: str = "", reach: float = 40) -> Html | None:
        """The text near a point, if possible in the direction `away`, and no further off than `reach`."""
        footprint = _footprint(text, kind, 0.0)
        half, heading = footprint.max(axis=0), np.arctan2(away[1], away[0])
        for gap in GAPS[reach >= GAPS]:
            for turn in heading + TURNS:
                direction = np.array([np.cos(turn), np.sin(turn)])
                end = point + gap * direction
                centre = end + half * np.clip(1.6 * direction, -1, 1)
                if not self._is_free(centre + footprint):
                    continue
                leader = [np.array([point, end])] if gap >= GAPS[2] else []
                if not (leader and self._texts[self._cells(_traced(leader))].any()):
                    return join(self.lines(leader, "thin"), self._write(text, centre, footprint, kind, 0.0))
        return None

    def _cells(self, points: Array) -> tuple[NDArray[np.intp], ...]:
        return tuple(np.minimum(np.maximum(points + 1, 0), self._size + 1).astype(int).T)

    def _is_free(self, points: Array) -> bool:
        cells = self._cells(points)
        return not (self._lines[cells].any() or self._texts[cells].any())

    def _take(self, room: Array, points: Array) -> None:
        (left, top), (right, bottom) = self._cells(points - 0.6), self._cells(points + 0.6)
        room[left, top] = room[left, bottom] = room[right, top] = room[right, bottom] = True

    def _write(self, text: str, centre: Array, footprint: Array, kind: str, angle: float) -> Html:
        self._take(self._texts, centre + footprint)
        x, y = centre.tolist()
        turned = f"rotate({np.degrees(angle):.1f} {x:.1f} {y:.1f})" if angle else None
        return tag("text", text, x=x, y=y + 0.35 * FONT_SIZE, class_=f"middle {kind}", transform=turned)


def _footprint(text: str, kind: str, angle: float) -> Array:
    """(n, 2): points that fill the box of a text, about its centre."""
    return _box(math.ceil(text_width(text, "name" in kind)) + 2, angle)


@functools.lru_cache(maxsize=256)
def _box(width: int, angle: float) -> Array:
    """Its points are less than 2 pixels apart, which is what each takes."""
    across, down = (np.linspace(-size / 2, size / 2, int(size / 1.6) + 2) for size in (width, TEXT_HEIGHT))
    points = np.add.outer(across, 1j * down).ravel() * np.exp(1j * angle)
    return np.column_stack([points.real, points.imag])


def _traced(polylines: list[Array]) -> Array:
    """(n, 2): points along the lines, at most a pixel apart."""
    starts = np.vstack([line[:-1] for line in polylines])
    steps = np.vstack([line[1:] for line in polylines]) - starts
    counts = np.hypot(*steps.T).astype(int) + 2
    segment = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(segment)) - (counts.cumsum() - counts)[segment]) / (counts[segment] - 1)
    return starts[segment] + shares[:, None] * steps[segment]
