"""The 3D scene of a structure that has no result: bare, or with the free motion of a mechanism."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.sections.common.arrays import Array
from warpbeam.view.drawable import Drawable
from warpbeam.view.scene.deformed_shapes import member_mode
from warpbeam.view.scene.motion import DeformedShape, Motion
from warpbeam.view.scene.scene import Scene, structure_scene
from warpbeam.view.scene.surface import Surface, member_stations, sweep


class Unsolved(Drawable):
    """A structure that has no result. `motion` is that of a `MechanismError`."""

    def __init__(self, layout: Layout, motion: Mapping[str, Array] | None = None) -> None:
        self._layout, self._motion = layout, motion or {}

    @property
    def shape_count(self) -> int:
        return int(any(own.any() for own in self._motion.values()))

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        surface = sweep(member_stations(self._layout.placed_members, None))
        shapes = (self._free_motion(surface),) if self.shape_count else ()
        return structure_scene(self._layout, surface, shapes, facing=facing)

    def _free_motion(self, surface: Surface) -> DeformedShape:
        """Each member moves as a rigid body."""
        members = self._layout.placed_members
        bodies = np.array([self._motion.get(name, np.zeros((2, 3))) for name in members])
        shift, turn = bodies[surface.member].transpose(1, 0, 2)
        arms = surface.centres - np.array([placed.origin for placed in members.values()])[surface.member]
        motion = Motion(shift + np.cross(turn, arms), turn, np.zeros(len(turn)))
        return member_mode(1, "The free motion of the mechanism", motion, surface)
