"""The colours of the pictures."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from warpbeam.view.scene.motion import Colouring

INK, MUTED = "#1f2937", "#5b6472"
STEEL, EDGE, GHOST, GHOST_FILL = "#b9c2cc", "#1c2430", "#8a93a0", "#e9ebee"
# Pale at zero, where the supports are, so that their symbols stand out. It also prints well in grey.
SIZE = ("#e2edfb", "#a8dcee", "#4fc0d6", "#2494cf", "#2a5cc0", "#40309f")
# Samples of matplotlib's "coolwarm".
SIGNED = ("#3b4cc0", "#6282ea", "#8db0fe", "#b9d0f9", "#dddcdc", "#f5c4ac", "#f4987a", "#dd5f4b", "#b40426")
YIELDED = ("#dbe6f2", "#f08000")
FAILING = ("#ff5a36", "#8f0d0d")
LEVELS = 255
"""The steps of a colour bar. The one after them is the grey of an unknown value."""

Bytes = NDArray[np.uint8]


def rgb(colour: str) -> Bytes:
    """(3,): from "#rrggbb"."""
    return np.frombuffer(bytes.fromhex(colour[1:]), np.uint8)


@cache
def _ramp(colours: tuple[str, ...], count: int) -> Bytes:
    stops, shares = np.array([rgb(colour) for colour in colours]), np.linspace(0, len(colours) - 1, count)
    channels = [np.interp(shares, np.arange(len(colours)), channel) for channel in stops.T]
    return np.column_stack(channels).round().astype(np.uint8)


def palette(colouring: Colouring) -> Bytes:
    """(LEVELS + 1, 3): the colour of each level."""
    if colouring.is_unity:  # Blue up to 1, in the middle of the bar, and red from there.
        return np.vstack([_ramp(SIZE, LEVELS // 2 + 1), _ramp(FAILING, LEVELS // 2), rgb(STEEL)])
    return np.vstack([_ramp(colouring.colours or (SIGNED if colouring.signed else SIZE), LEVELS), rgb(STEEL)])


def levels(colouring: Colouring) -> Bytes:
    """(n,): each point's row of the palette. A value above the middle of the bar is in its upper half."""
    low, high = colouring.limits
    share = np.clip((colouring.values * colouring.factor - low) / (high - low), 0, 1)
    return np.where(np.isnan(share), LEVELS, np.ceil(share * (LEVELS - 1))).astype(np.uint8)
