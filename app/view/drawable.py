"""What pictures, windows and exports need to know of a result. Its presenter supplies it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from warpbeam.sections.common.arrays import Array
    from warpbeam.view.scene.scene import Scene


class Steps(NamedTuple):
    """A load path, with a shape for some of its steps."""

    scene: Scene
    drawn: list[int]
    """The step of each of the scene's shapes."""
    first: int
    """The shape to show first."""
    factor: Array
    displacement: Array
    unit: str
    yielded: int
    """The first step with yield, or the number of steps."""
    mark: str
    """What to write beside the first shape's point of the curve."""


class Drawable(ABC):
    """The deformed shapes of a result: its modes, or its deflections."""

    to_scale = False
    """Whether the shapes have a true size, as a deflection has and a mode has not."""
    separate_scenes = False
    """Whether each shape has a surface, and so a scene, of its own. Otherwise one scene has them all."""

    @property
    @abstractmethod
    def shape_count(self) -> int: ...

    @abstractmethod
    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        """The scene that has shape `index`, with `most` shapes at most.

        With `facing`, a mode takes the sign with which it moves toward the viewer, and not the solver's.
        """

    def chart(self) -> Figure | None:
        """A chart to stand beside the 3D shape in a still picture."""
        return None

    def steps(self, most: int) -> Steps | None:
        """Of a load path: its curve, and about `most` of its shapes at most."""
        return None

    def mode_choices(self) -> str:
        """The remedy for asking for a shape that does not exist."""
        if self.shape_count > 1:
            return f"use a whole number from 1 to {self.shape_count}"
        return (
            "this result has mode 1 only" if self.shape_count else "this result has no modes, so leave it out"
        )
