"""What buckling as a shell returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any, cast

from warpbeam.fem.results import BucklingMode, BucklingResult
from warpbeam.sections.common.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class ShellSurface:
    """The mid-surface of the shell members and their stiffeners, as m quadrilaterals between n points."""

    points: Array
    """(n, 3), in global axes."""
    cells: Indices
    """(m, 4)"""
    member: Indices
    """(m,): by position in the structure's members."""
    thickness: Array
    """(m,)"""

    def __post_init__(self) -> None:
        for array in vars(self).values():
            array.flags.writeable = False

    def __repr__(self) -> str:
        return f"<ShellSurface of {len(self.cells):,} cells>"


@dataclass(frozen=True, eq=False)
class ShellMode(BucklingMode):
    """`shape` is the mean motion of the sections, and `kind` may also be "distortional" or "local"."""

    walls: Array
    """(n, 3): the displacement of each point of the surface, in global axes, at the scale of `shape`."""
    member: str
    """The shell member whose walls bend most."""
    x: float
    """Where along it."""

    def __post_init__(self) -> None:
        self.walls.flags.writeable = False

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "member": self.member, "x": self.x}


@dataclass(frozen=True)
class Contact:
    """The length over which a support, a load or the members at a node were taken to bear on a wall."""

    name: str
    member: str
    x: float
    length: float
    given: bool
    """False where the model gave no `contact`."""


@dataclass(frozen=True)
class RigidSection:
    """A section that was taken to keep its shape."""

    name: str
    """The support, joint or stiffener that holds it."""
    member: str
    x: float


class DeferredFactor:
    """A factor that is solved for when it is first read, or pickled."""

    def __init__(self, source: Callable[[], float | None] | float | None) -> None:
        self._source = source

    def value(self) -> float | None:
        if callable(self._source):
            self._source = self._source()
        return self._source

    def __reduce__(self) -> tuple[type, tuple[float | None]]:
        return DeferredFactor, (self.value(),)


@dataclass(frozen=True, eq=False)
class ShellResult(BucklingResult):
    """Buckling with the walls free to deform. The internal forces are those of beam theory."""

    modes: tuple[ShellMode, ...]
    beam_factor: float | None
    """The first factor by beam theory."""
    shell_members: tuple[str, ...]
    """The others stayed beams."""
    contacts: tuple[Contact, ...]
    rigid_sections: tuple[RigidSection, ...]
    surface: ShellSurface
    _reversed: DeferredFactor
    reversed_factor: float | None = field(
        init=False, repr=False, default=cast(Any, property(lambda self: self._reversed.value()))
    )
    """It costs as much as the modes, so it is solved for only when it is read."""

    def to_dict(self) -> dict[str, Any]:
        return {
            **super().to_dict(),
            "beam_factor": self.beam_factor,
            "shell_members": list(self.shell_members),
            "contacts": [asdict(one) for one in self.contacts],
            "rigid_sections": [asdict(one) for one in self.rigid_sections],
        }
