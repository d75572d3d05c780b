"""Redraws the pictures of the examples that the editor's start view shows, or only those that are named.

They ship with the package, since drawing them all takes many seconds.
"""

import sys
from pathlib import Path

from PIL import Image

import warpbeam as wb
from warpbeam import examples
from warpbeam.presenters.lookup import drawable
from warpbeam.view.render import software_renderer

FOLDER = Path(__file__).resolve().parents[2] / "app" / "editor" / "page" / "thumbnails"
WIDTH, ASPECT, COLOURS = 360, 1.8, 96


def thumbnail(path: Path) -> Image.Image:
    """The first buckling mode of a model, or the unloaded structure if beam theory finds none."""
    model = wb.read(path)
    result = wb.buckle(model, modes=1) if "members" in model.to_dict() else wb.local(model)
    scene = drawable(result).scene()
    picture = software_renderer.still(scene, next(iter(scene.shapes), None), ASPECT, WIDTH)
    return picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, 2)


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[1:] or examples.files():
        thumbnail(examples.files()[name]).save(FOLDER / f"{name}.png", optimize=True)
