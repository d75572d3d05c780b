"""How labels break into lines, and where they stand: clear of the structure and of each other."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from warpbeam.sections.common.arrays import Array

PADDING = 3
"""The room that a label keeps on each side. All lengths here are dots."""
REACHES = np.geomspace(9, 420, 20)
"""The lengths of leader that are tried."""
_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False) + 0.01
AROUND = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
# What each fault costs, in dots of leader. A label may cover another only where nothing else is left.
ON_LABEL, ON_STRUCTURE, ON_LEADER, CROSSING, OVER_PEAK = 1e8, 1e4, 2e3, 150.0, 25.0

# A bracket, an equation, and a number with the word after it, which is its unit, are not to be broken.
_KEPT_TOGETHER = re.compile(r"\[[^\]]*\](?: \w+)?|\([^)]*\)| = |\d (?=\S)|\b(?:at|per) ")
_NO_BREAK = "\N{NO-BREAK SPACE}"


class Placed(NamedTuple):
    anchor: Array
    """(2,): the point that it names."""
    low: Array
    high: Array
    """(2,): the corners of its box."""

    @property
    def foot(self) -> Array:
        """(2,): where its leader ends."""
        return self.anchor.clip(self.low, self.high)


def legible(text: str) -> str:
    """On one line, without the characters that no font draws."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def wrapped(text: str, fits: Callable[[str], bool]) -> list[str]:
    """Lines that break after a comma if they can, and never in a bracket or between a number and its unit."""
    bound = _KEPT_TOGETHER.sub(lambda found: found[0].replace(" ", _NO_BREAK), legible(text))
    lines: list[str] = []
    for clause in re.split("(?<=,) ", bound):
        for piece in [clause] if fits(clause) else clause.split(" "):
            if lines and fits(f"{lines[-1]} {piece}"):
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return [line.replace(_NO_BREAK, " ") for line in lines]


def ink_of(pictures: Sequence[Image.Image], size: tuple[int, int]) -> Array:
    """(height, width): how dark each dot is in the darkest of the pictures, from 0 to 1."""
    greys = [np.asarray(one.convert("L").resize(size, Image.Resampling.BOX)) for one in pictures]
    return np.asarray(1 - np.min(greys, axis=0) / np.float32(255))


def place(ink: Array, anchors: Sequence[Array], sizes: Sequence[Array]) -> list[Placed]:
    """A box of each of `sizes` (2,) in the picture, with a leader to one of its `anchors` (k, 2).

    The first has first choice. Leaders are short, and avoid each other and dark `ink`, which marks the peaks.
    """
    limit = np.array(ink.shape[::-1])
    drawn = np.pad(
        (ink > 0.01).cumsum(axis=1, dtype=np.int32).cumsum(axis=0, dtype=np.int32), ((1, 0), (1, 0))
    )
    placed: list[Placed] = []
    for points, size in zip(anchors, sizes, strict=True):
        outermost = points[np.unique((points @ AROUND[::3].T).argmax(axis=0))]
        offsets = AROUND * REACHES[:, None, None] + (1.6 * AROUND).clip(-1, 1) * size / 2
        anchor = np.repeat(outermost, offsets[..., 0].size, axis=0)
        low = (outermost[:, None] + offsets.reshape(-1, 2) - size / 2).reshape(-1, 2)
        low = low.clip(PADDING, np.maximum(limit - size - PADDING, PADDING))
        high = low + size
        (x0, y0), (x1, y1) = (own.astype(int).clip(0, limit).T for own in (low - PADDING, high + PADDING + 1))
        hidden = drawn[y1, x1] - drawn[y0, x1] - drawn[y1, x0] + drawn[y0, x0]
        foot = anchor.clip(low, high)
        x, y = np.linspace(anchor, foot, 40)[2:].astype(int).clip(0, limit - 1).T
        length, passed = np.linalg.norm(foot - anchor, axis=1), ink[y, x]
        cost = (ON_STRUCTURE + hidden) * (hidden > 0) + length * (1 + 10 * passed.mean(axis=1))
        cost += OVER_PEAK * passed.max(axis=1) ** 2
        for other in placed:
            cost += ON_LABEL * ((low < other.high + PADDING) & (high > other.low - PADDING)).all(axis=1)
            cost += ON_LEADER * _cuts(anchor, foot, other.low, other.high)
            cost += ON_LEADER * _cuts(other.anchor, other.foot, low - PADDING, high + PADDING)
            cost += CROSSING * _cross(anchor, foot, other.anchor, other.foot)
        best = int(cost.argmin())
        placed.append(Placed(anchor[best], low[best], high[best]))
    return placed


def _cuts(start: Array, end: Array, low: Array, high: Array) -> Array:
    """Whether each line (..., 2) passes through its box."""
    run = np.where(end == start, 1e-9, end - start)
    one, other = (low - start) / run, (high - start) / run
    return np.asarray(
        np.minimum(one, other).max(axis=-1).clip(0) < np.maximum(one, other).min(axis=-1).clip(None, 1)
    )


def _cross(a: Array, b: Array, c: Array, d: Array) -> Array:
    """Whether each line from a to b (k, 2) crosses the one from c to d (2,)."""

    def side(start: Array, end: Array, point: Array) -> Array:
        run, arm = end - start, point - start
        return np.asarray(run[..., 0] * arm[..., 1] - run[..., 1] * arm[..., 0])

    return np.asarray((side(a, b, c) * side(a, b, d) < 0) & (side(c, d, a) * side(c, d, b) < 0))
