"""Pictures and meshes of deformed shapes. Each function loads only the libraries that it needs.

`mode` counts from 1. `colour` is "displacement", "twist" or "warping", and for a static result also
"von_mises", "normal" or "shear". `scale` multiplies a static deflection, or the automatic size of a mode.
"""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, cast

from warpbeam.files.atomic_write import FilePath, replacing
from warpbeam.view.drawable import Drawable
from warpbeam.view.render import export_mesh, export_steps, formats, opengl
from warpbeam.view.scene.options import choose

if TYPE_CHECKING:
    from PIL.Image import Image
    from pyvista import PolyData

FRAME_MILLISECONDS, STEP_MILLISECONDS = 60, 400
MOST_FRAMES = 20
"""Of a load path."""


class Options(TypedDict, total=False):
    mode: int
    colour: str | None
    scale: float | None


def plot(
    drawable: Drawable, *, mode: int = 1, colour: str | None = None, scale: float | None = None
) -> Image | None:
    """Opens the 3D window. In a notebook it returns the picture instead, which then displays itself."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if hasattr(shell, "kernel"):
        return _image(drawable, mode=mode, colour=colour, scale=scale)
    show(drawable, mode=mode, colour=colour, scale=scale)
    return None


def mesh(drawable: Drawable) -> PolyData:
    """The unloaded surface, with each mode as a vector field "mode_1", … or with a static "displacement"."""
    from pyvista import PolyData

    made = _with_fields(drawable)
    data = PolyData.from_regular_faces(made.points, cast(Any, made.faces))
    for name, values in made.fields.items():
        data.point_data[name] = values
    data.cell_data["member"] = made.member
    if made.fields:
        data.field_data["scale"] = made.scales
        data.set_active_vectors(next(iter(made.fields)))
    return data


def png(drawable: Drawable, path: FilePath, **options: Unpack[Options]) -> None:
    formats.check_suffix(path, ".png")
    image = _image(drawable, **options)
    with replacing(path) as temporary:
        image.save(temporary, "PNG")


def gif(drawable: Drawable, path: FilePath, **options: Unpack[Options]) -> None:
    from warpbeam.view.render import pictures

    formats.check_suffix(path, ".gif")
    view, duration = choose(drawable, **options), FRAME_MILLISECONDS
    if steps := drawable.steps(MOST_FRAMES):
        first, *rest = pictures.in_turn(
            [
                replace(view, scene=steps.scene, shape=one, scale=options.get("scale") or one.scale)
                for one in steps.scene.shapes
            ]
        )
        duration = STEP_MILLISECONDS
    else:
        first, *rest = pictures.cycle(view)
    with replacing(path) as temporary:
        first.save(temporary, "GIF", save_all=True, append_images=rest, duration=duration, loop=0)


def export(drawable: Drawable, path: FilePath, **options: Unpack[Options]) -> None:
    """The options count only for a format without fields, which gets the one shape that they pick."""
    if formats.suffix_of(path) == ".pvd" and (steps := drawable.steps(export_steps.MOST_STEPS)):
        export_steps.write_collection(steps, path)
        return
    kind = formats.mesh_format(path)
    made = _with_fields(drawable) if kind.fields else export_mesh.of_one_shape(choose(drawable, **options))
    export_mesh.write(made, path, kind)


def show(drawable: Drawable, **options: Unpack[Options]) -> None:
    view = choose(drawable, **options)
    opengl.require(window=True)
    from warpbeam.view.render.window import open_window

    open_window(drawable, view, options.get("mode", 1))


def _with_fields(drawable: Drawable) -> export_mesh.ExportMesh:
    steps = drawable.steps(export_steps.MOST_STEPS)
    return export_steps.of_every_step(steps) if steps else export_mesh.of_every_shape(drawable)


def _image(drawable: Drawable, **options: Unpack[Options]) -> Image:
    from warpbeam.view.render import pictures

    if (chart := drawable.chart()) is not None:
        return pictures.beside_chart(chart, choose(drawable, **options) if drawable.shape_count else None)
    return pictures.still(choose(drawable, **options))
