"""The window that steps through the modes and animates them. Call `opengl.require` first."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyvista as pv
import vtkmodules.vtkRenderingFreeType  # noqa: F401  (it provides the text renderer)
from PIL import Image
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper, vtkTextRenderer

from warpbeam.sections.common.arrays import Array
from warpbeam.view.drawable import Drawable
from warpbeam.view.render import overlay, pyvista_stage
from warpbeam.view.render.labels import ink_of, legible
from warpbeam.view.render.lettering import Layer, font_file
from warpbeam.view.scene.options import ShapeChoice, choose
from warpbeam.view.scene.palette import INK, MUTED
from warpbeam.view.symbols.placement import ROLES

SIZE = (1280, 800)
PERIOD = 1.6
KEYS = "← →: mode · space: animate · ↑ ↓: scale · c: colour · l: labels · v: first view · q: quit"
# VTK's own fonts have no Greek letters, arrows or minus sign.
FONT = font_file()


def open_window(drawable: Drawable, view: ShapeChoice, mode: int) -> None:
    """Returns when the user closes it."""
    texts = vtkTextRenderer.GetInstance()
    backend = texts.GetDefaultBackend()
    # VTK would otherwise read a title with a $ or a | in it as mathematics or as a table.
    texts.SetDefaultBackend(vtkTextRenderer.FreeType)
    try:
        with pyvista_stage.plotter(SIZE, off_screen=False) as plotter, _interruptible(plotter):
            InteractiveWindow(plotter, drawable, view, mode)
            plotter.show(title="warpbeam")
    finally:
        texts.SetDefaultBackend(backend)


@contextmanager
def _interruptible(plotter: Any) -> Iterator[None]:
    """Ctrl-C closes the window and is raised afterwards. Raised inside VTK's loop, it would end Python."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    interrupts = []

    def close(number: int, _: object) -> None:
        interrupts.append(number)
        plotter.iren.terminate_app()

    before = signal.signal(signal.SIGINT, close)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if interrupts:
        raise KeyboardInterrupt


class InteractiveWindow:
    def __init__(self, plotter: pv.Plotter, drawable: Drawable, view: ShapeChoice, mode: int) -> None:
        self.plotter, self.drawable, self.mode = plotter, drawable, mode
        self.started: float | None = None
        self.rest_until = 0.0
        self.labelled = self.labels_due = False
        self.label_layer = vtkActor2D()
        self.labelled_view: object = None
        """The camera and the size for which the labels were placed."""
        self.display(view)
        self.aim()
        plotter.add_axes(viewport=(0.86, 0, 1, 0.2), color=MUTED)
        self.text("keys", KEYS, (0.015, 0.015), 13, MUTED)
        for row, remark in enumerate(view.scene.remarks):
            self.text(f"remark {row}", remark, (0.015, 0.05 + 0.03 * row), 14, MUTED)
        for row, glyph in enumerate(view.scene.glyphs):
            role = ROLES[glyph.role]
            self.text(f"legend {row}", f"■ {role.label}", (0.015, 0.86 - 0.028 * row), 14, role.colour)
        actions: dict[str, Callable[[], None]] = {
            "Right": partial(self.step, 1),
            "Left": partial(self.step, -1),
            "Up": partial(self.magnify, 2**0.5),
            "Down": partial(self.magnify, 2**-0.5),
            "space": self.toggle_animation,
            "c": self.next_colour,
            "l": self.toggle_labels,
            "v": self.aim,
        }
        interactor: Any = plotter.iren
        for key, action in actions.items():
            interactor.clear_events_for_key(key)
            interactor.add_key_event(key, partial(self.act, action))
        interactor.add_observer("TimerEvent", self.tick)
        interactor.add_observer("TimerEvent", self.follow_camera)
        interactor.initialize()
        interactor.create_timer(30)

    def act(self, action: Callable[[], None]) -> None:
        action()
        self.labels()
        self.plotter.render()

    def text(self, name: str, text: str, place: tuple[float, float], size: int, colour: str) -> None:
        actor = self.plotter.add_text(
            legible(text),
            position=place,
            color=colour,
            name=name,
            viewport=True,
            font_file=FONT,
            render=False,
        )
        actor.prop.font_size = size

    def display(self, view: ShapeChoice) -> None:
        self.view = view
        self.plotter.suppress_rendering = True
        self.stage = pyvista_stage.Stage(self.plotter, view, line=1.2)
        self.text("title", view.scene.title, (0.015, 0.955), 20, INK)
        self.text("caption", view.caption, (0.015, 0.915), 17, INK)
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        if view.colouring:
            self.colour_bar(view.colouring.label)
        self.plotter.suppress_rendering = False

    def colour_bar(self, label: str) -> None:
        self.plotter.add_scalar_bar(
            mapper=self.plotter.actors["member"].mapper,
            position_x=0.6,
            position_y=0.04,
            width=0.24,
            height=0.05,
            label_font_size=13,
            fmt="%.3g",
            color=INK,
            render=False,
        )
        self.text("bar", label, (0.6, 0.095), 14, INK)

    def labels(self) -> None:
        """Places them as in a picture file, clear of all that the window shows."""
        self.plotter.renderer.RemoveViewProp(self.label_layer)
        self.labelled_view = self.outlook()
        if not self.labelled:
            return
        self.plotter.render()
        size = width, height = self.plotter.window_size[0], self.plotter.window_size[1]
        ink = ink_of([Image.fromarray(np.asarray(self.plotter.screenshot(return_img=True)))], size)
        camera = self.plotter.camera.GetCompositeProjectionTransformMatrix(width / height, -1, 1)
        to_clip = np.array(pv.array_from_vtkmatrix(camera), dtype=np.float64)

        def project(points: Array) -> Array:
            return np.asarray(((points @ to_clip[:2, :3].T + to_clip[:2, 3]) * [0.5, -0.5] + 0.5) * size)

        layer = Layer(size, 1.0)
        overlay.draw_notes(layer, overlay.place_notes(self.view.notes, project, ink))
        image = pv.ImageData(dimensions=(width, height, 1))
        image.point_data["colours"] = np.asarray(layer.image)[::-1].reshape(-1, 4)
        mapper = vtkImageMapper()
        mapper.SetInputData(image)
        mapper.SetColorWindow(255)
        mapper.SetColorLevel(127.5)
        self.label_layer.SetMapper(mapper)
        self.plotter.renderer.AddViewProp(self.label_layer)

    def outlook(self) -> object:
        """What the places of the labels depend on."""
        return (
            self.plotter.camera_position.to_list(),
            self.plotter.camera.parallel_scale,
            self.plotter.window_size,
        )

    def follow_camera(self, *_: object) -> None:
        """Labels vanish while the view moves, and are placed anew once it has rested for a tick."""
        if self.labelled and self.outlook() != self.labelled_view:
            self.plotter.renderer.RemoveViewProp(self.label_layer)
            self.labelled_view, self.labels_due = self.outlook(), True
        elif self.labels_due:
            self.labels_due = False
            self.labels()
            self.plotter.render()

    def aim(self) -> None:
        camera = self.view.camera(swinging=True)
        width, height = self.plotter.window_size
        self.stage.aim(camera, max(1.4 * camera.height, 1.25 * camera.width * height / width))

    def step(self, by: int) -> None:
        if self.view.shape is None or self.drawable.shape_count < 2:
            return
        before, relative = self.view.scene, self.view.scale / self.view.shape.scale
        self.mode = (self.mode - 1 + by) % self.drawable.shape_count + 1
        if len(before.shapes) > 1:
            shape = before.shapes[self.mode - 1]
            colour = self.view.colour if self.view.colour in shape.colourings else "displacement"
            self.display(replace(self.view, shape=shape, colour=colour, scale=relative * shape.scale))
        else:
            self.display(choose(self.drawable, self.mode, self.view.colour, relative))
            self.aim()

    def magnify(self, by: float) -> None:
        self.display(replace(self.view, scale=by * self.view.scale))

    def next_colour(self) -> None:
        if self.view.shape and self.view.colour:
            names = list(self.view.shape.colourings)
            self.display(replace(self.view, colour=names[(names.index(self.view.colour) + 1) % len(names)]))

    def toggle_labels(self) -> None:
        self.labelled = not self.labelled

    def toggle_animation(self) -> None:
        self.started = time.monotonic() if self.started is None else None
        self.stage.pose(1.0)

    def tick(self, *_: object) -> None:
        now = time.monotonic()
        if self.started is None or now < self.rest_until:
            return
        self.stage.pose(self.view.phase((now - self.started) / PERIOD))
        self.plotter.render()
        # Where a frame takes longer than the timer's period, keys and the mouse still need their turn.
        self.rest_until = time.monotonic() + 0.015
