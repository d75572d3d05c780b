"""The colours of the pictures."""

from __future__ import annotations

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap

from warpbeam.view.motion import Colouring

INK, MUTED = "#1f2937", "#5b6472"
STEEL, EDGE, GHOST = "#b9c2cc", "#1c2430", "#8a93a0"


def colour_map(colouring: Colouring) -> Colormap:
    if colouring.signed:
        return colormaps["coolwarm"]
    # Without its darkest end, in which the edges and the shading of the walls would be lost.
    return ListedColormap(colormaps["viridis"](np.linspace(0.25, 1, 256)))
