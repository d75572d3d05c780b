"""The scene of a shell result: the shell members with their walls, among the members that stayed beams."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.shell_results import ShellMode, ShellResult
from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.view.scene.motion import Colouring, DeformedShape, Motion, automatic_scale, motion
from warpbeam.view.scene.scene import Scene, structure_scene
from warpbeam.view.scene.smoothing import Quadrilaterals, sides_of, smoothed
from warpbeam.view.scene.surface import MemberStations, Surface, sweep
from warpbeam.view.scene.thick_walls import thick_walls

WALL_SLOPE = 0.5
"""The automatic scale turns no wall further than this."""
TOO_SMALL = {"local": 0.015, "distortional": 0.006}
"""A mode that is drawn smaller than this share of the structure's size is shown in a close-up ..."""
CLOSE_UP = 18
"""... which reaches this many times its drawn size each way, and at least twice the section's depth."""


def shell_scene(
    result: ShellResult,
    layout: Layout,
    beams: list[MemberStations],
    labels: Sequence[str],
    index: int,
    *,
    facing: bool,
    frame_all: bool,
) -> Scene:
    """With a shape for each of the `labels`. The camera suits shape `index`, or with `frame_all` them all."""
    modes, solved = result.modes[: len(labels)], result.surface
    values = np.stack([solved.points, *(mode.walls for mode in modes)], axis=1)
    mesh = smoothed(Quadrilaterals(values, solved.cells, np.arange(len(solved.cells))))
    surface = _shell_surface(mesh, solved.member[mesh.origin], solved.thickness[mesh.origin], layout)
    if beams:
        numbers = np.array([layout.index[one.placed.name] for one in beams])
        swept = sweep(beams)
        surface = _joined(surface, replace(swept, member=numbers[swept.member]))
    sides = sides_of(mesh.cells)[0]
    shapes = tuple(
        _shape(number, label, mode, mesh, sides, beams, surface)
        for number, (label, mode) in enumerate(zip(labels, modes, strict=True), 1)
    )
    made = structure_scene(layout, surface, shapes, facing=facing, shells=result.shell_members)
    framed = range(len(modes)) if frame_all or not modes else [index]
    return _close_up(made, [(modes[i], made.shapes[i]) for i in framed])


def _shell_surface(mesh: Quadrilaterals, member: Indices, thickness: Array, layout: Layout) -> Surface:
    """Every point of the mid-surface is a station of its own, which carries the faces beside it."""
    middle, placed = mesh.values[:, 0], list(layout.placed_members.values())
    walls = thick_walls(middle, mesh.cells, thickness)
    owner = np.zeros(len(middle), dtype=np.intp)
    owner[mesh.cells] = member[:, None]
    origins, axes = np.array([(one.origin, one.axes[0]) for one in placed])[owner].swapaxes(0, 1)
    centres = origins + ((middle - origins) * axes).sum(axis=1, keepdims=True) * axes
    omega = np.zeros(len(walls.points))
    return Surface(walls.points, walls.faces, walls.edges, walls.source, omega, centres, axes, owner)


def _joined(first: Surface, second: Surface) -> Surface:
    shift = {"faces": len(first.points), "edges": len(first.points), "station": len(first.centres)}
    names = (one.name for one in fields(Surface))
    return Surface(
        *(np.concatenate([getattr(first, key), getattr(second, key) + shift.get(key, 0)]) for key in names)
    )


def _shape(
    number: int,
    label: str,
    mode: ShellMode,
    mesh: Quadrilaterals,
    sides: Indices,
    beams: list[MemberStations],
    surface: Surface,
) -> DeformedShape:
    walls = mesh.values[:, number]
    movement = Motion(walls, np.zeros_like(walls), np.zeros(len(walls)))
    if beams:
        others = motion(beams, mode.shape)
        movement = Motion(
            *map(np.concatenate, zip(vars(movement).values(), vars(others).values(), strict=True))
        )
    run, rise = (
        np.linalg.norm(own[sides[:, 1]] - own[sides[:, 0]], axis=1) for own in (mesh.values[:, 0], walls)
    )
    scale = 1 / max(1 / automatic_scale(surface, movement), float((rise / run).max()) / WALL_SLOPE)
    size = np.linalg.norm(movement.displacements(surface), axis=1)
    colouring = Colouring("Displacement (relative)", size, 1 / size.max(), signed=False)
    return DeformedShape(f"mode_{number}", label, movement, scale, {"displacement": colouring})


def _close_up(scene: Scene, modes: list[tuple[ShellMode, DeformedShape]]) -> Scene:
    """The scene, framed on the peaks of these modes if each is a buckle too small to see from afar."""
    surface, regions = scene.surface, []
    whole = np.linalg.norm(np.ptp(surface.points, axis=0))
    for mode, shape in modes:
        size = shape.colourings["displacement"].values
        peak, drawn = size.argmax(), shape.scale * size.max()
        if drawn > TOO_SMALL.get(mode.kind, 0) * whole:
            return scene
        member = surface.member[surface.station]
        depth = 2 * np.linalg.norm(surface.arms[member == member[peak]], axis=1).max()
        distance = np.linalg.norm(surface.centres - surface.centres[surface.station[peak]], axis=1)
        regions.append(distance[surface.station] < max(CLOSE_UP * drawn, 2 * depth))
    if (
        not regions
        or np.linalg.norm(np.ptp(surface.points[(near := np.any(regions, axis=0))], axis=0)) > 0.7 * whole
    ):
        return scene
    close = replace(scene, focus=near, remarks=("A close-up of where the mode is largest.", *scene.remarks))
    reach = np.array([close.camera.width, close.camera.height]) / 2
    notes = (one for one in scene.notes if (np.abs(close.camera.project(one.position)[:2]) < reach).all())
    return replace(close, notes=tuple(notes))
