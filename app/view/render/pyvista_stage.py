"""A scene in a pyvista plotter. Call `opengl.require` first."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import numpy as np
import pyvista as pv
from matplotlib.colors import ListedColormap
from vtkmodules.vtkCommonCore import vtkLogger

from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.view.scene.camera import Camera
from warpbeam.view.scene.options import ShapeChoice
from warpbeam.view.scene.palette import EDGE, GHOST, LEVELS, STEEL, palette
from warpbeam.view.scene.surface import Surface
from warpbeam.view.symbols.placement import ROLES

MATT: dict[str, Any] = {"ambient": 0.52, "diffuse": 0.66, "specular": 0.0}
GLOSS: dict[str, Any] = {"ambient": 0.3, "diffuse": 0.95, "specular": 0.3, "specular_power": 12}


@contextmanager
def plotter(size: tuple[int, int], *, off_screen: bool) -> Iterator[pv.Plotter]:
    """VTK warns of each kind of window that it tries on its way to one that works, so it is hushed."""
    verbosity = vtkLogger.GetCurrentVerbosityCutoff()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
    try:
        # A theme of our own, so that the user's settings for pyvista do not change the pictures.
        theme = pv.themes.DocumentTheme()
        theme.multi_samples = 0 if off_screen else 8
        made = pv.Plotter(
            off_screen=off_screen, notebook=False, window_size=list(size), lighting="none", theme=theme
        )
        try:
            for position, intensity in (
                ((-0.3, 0.9, 0.6), 0.62),
                ((0.8, 0.0, 0.7), 0.5),
                ((-0.9, -0.1, 0.4), 0.25),
            ):
                made.add_light(pv.Light(position=position, light_type="camera light", intensity=intensity))
            yield made
        finally:
            made.close()
    finally:
        vtkLogger.SetStderrVerbosity(verbosity)


def triangles(points: Array, faces: Indices) -> pv.PolyData:
    return pv.PolyData.from_regular_faces(np.array(points), cast(Any, faces))


def _lines(points: Array, edges: Indices) -> pv.PolyData:
    return pv.PolyData(np.array(points), lines=np.column_stack([np.full(len(edges), 2), edges]).ravel())


def _creased(points: Array, faces: Indices) -> pv.PolyData:
    """With points doubled along the corners, so that smooth shading stops there."""
    return triangles(points, faces).compute_normals(cell_normals=False, split_vertices=True, feature_angle=35)


def _stockiness(surface: Surface) -> float:
    """Half the depth of a typical section, over the size of the model. It is 1 for a local mode."""
    arm = np.median(np.linalg.norm(surface.arms, axis=1))
    return float(arm / np.linalg.norm(np.ptp(surface.points, axis=0))) or 1.0


class Stage:
    """Puts a view into the plotter, in place of any earlier one. `line` is the width of an edge in pixels."""

    def __init__(self, plotter: pv.Plotter, view: ShapeChoice, line: float = 1.0) -> None:
        self.plotter, self.view = plotter, view
        surface = view.scene.surface
        self.skin = _creased(surface.points, surface.faces)
        self.source = np.array(self.skin["pyvistaOriginalPointIds"])
        self.edges = _lines(surface.points, surface.edges)
        # In a large frame a section is a few pixels deep, and its edges would hide its colours.
        ink = float(np.clip(120 * _stockiness(surface) - 0.4, 0.1, 1.0))
        if view.shape:
            ghost = self._add(
                "ghost", self.skin.copy(), color=GHOST, opacity=0.06 + 0.06 * ink, lighting=False
            )
            # Pushed far back in the depth buffer, so that it never veils the member's colours.
            ghost.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(0, 20_000)
            self._add(
                "ghost edges",
                self.edges.copy(),
                color=GHOST,
                opacity=0.55 * ink,
                line_width=line,
                lighting=False,
            )
        paint: dict[str, Any] = {"color": STEEL}
        if colouring := view.colouring:
            self.skin["colour"] = colouring.factor * colouring.values[self.source]
            colours = ListedColormap(palette(colouring)[:LEVELS] / 255)
            paint = {"scalars": "colour", "cmap": colours, "clim": colouring.limits}
        member = self._add("member", self.skin, nan_color=STEEL, **paint, **MATT)
        member.prop.interpolation = "phong"
        member.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        member.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 4)
        self._add("edges", self.edges, color=EDGE, opacity=ink, line_width=line, lighting=False)
        for glyph in view.scene.glyphs:
            role = ROLES[glyph.role]
            solid = _creased(glyph.points, glyph.faces)
            self._add(
                glyph.role, solid, color=role.colour, opacity=role.opacity, **GLOSS
            ).prop.interpolation = "phong"
        self.pose(1.0)

    def _add(self, name: str, mesh: pv.PolyData, **style: Any) -> pv.Actor:
        return self.plotter.add_mesh(
            mesh, name=name, show_scalar_bar=False, reset_camera=False, render=False, **style
        )

    def pose(self, share: float) -> None:
        """Moves the member to that share of the view's scale."""
        if self.view.shape is None:
            return
        moved = self.view.shape.motion.moved(self.view.scene.surface, share * self.view.scale)
        self.edges.points = moved
        self.skin.points = moved[self.source]
        turned = self.skin.compute_normals(cell_normals=False, consistent_normals=False)
        self.skin.point_data.active_normals = turned.point_data["Normals"]

    def aim(self, camera: Camera, height: float) -> None:
        """`height` is what the plotter shows from bottom to top, in the model's units."""
        distance = 3 * max(camera.width, camera.height, camera.depth)
        self.plotter.camera_position = [
            camera.centre + distance * camera.axes[2],
            camera.centre,
            camera.axes[1],
        ]
        self.plotter.camera.parallel_projection = True
        self.plotter.camera.parallel_scale = height / 2
        self.plotter.camera.clipping_range = (0.6 * distance, 1.4 * distance)
