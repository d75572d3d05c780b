"""What the beam analyses return: immutable values that know how to become JSON."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, TypeVar

from warpbeam.fem.fields import Field
from warpbeam.fem.model import Structure, Train
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnosed, Diagnostic, json_entries

T = TypeVar("T")


class ReadOnly(Mapping[str, T]):
    """A dictionary that cannot be changed and, unlike the standard library's, can be pickled."""

    def __init__(self, items: Mapping[str, T] | Iterable[tuple[str, T]] = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> T:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True, eq=False)
class Result(Diagnosed):
    structure: Structure
    """The structure as solved: only the loads of `case`, with their factors applied."""
    case: str | None
    dofs: int
    diagnostics: tuple[Diagnostic, ...]

    @property
    def slack(self) -> tuple[str, ...]:
        """The tension-only members that are slack."""
        return self.structure.slack or ()

    @property
    def positions(self) -> dict[str, float]:
        """By the `result_key` of each train: the distance of its first wheel along its path."""
        trains = (load for load in self.structure.loads if isinstance(load, Train))
        return {train.result_key: train.position for train in trains if train.position is not None}

    @property
    def position(self) -> float | None:
        """That of the first train."""
        return next(iter(self.positions.values()), None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.structure.title,
            "units": self.structure.units.to_dict(),
            "case": self.case,
            "dofs": self.dofs,
            **({"position": self.position, "positions": self.positions} if self.positions else {}),
            **({} if self.structure.slack is None else {"slack": list(self.slack)}),
            **json_entries(self.diagnostics),
        }


@dataclass(frozen=True, eq=False)
class Mode:
    kind: str
    error: float
    """The estimated relative mesh error."""
    shape: Field
    """The seven DOFs, scaled so that the largest displacement of axis or wall is about 1."""
    shares: Mapping[str, float]
    """Each member's part of the mode's strain energy. Springs hold the rest."""

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "error": self.error, "shares": dict(self.shares)}


@dataclass(frozen=True, eq=False)
class BucklingMode(Mode):
    factor: float

    def to_dict(self) -> dict[str, Any]:
        return {"factor": self.factor, **super().to_dict()}


@dataclass(frozen=True, eq=False)
class VibrationMode(Mode):
    frequency: float
    """In Hz."""

    def to_dict(self) -> dict[str, Any]:
        return {"frequency": self.frequency, **super().to_dict()}


@dataclass(frozen=True)
class CriticalForces:
    """A member at the first factor. N, My and Mz are the signed peaks, constant loads included."""

    N: float
    My: float
    Mz: float
    Ncr: float | None
    """The largest compression, as a positive number."""
    Mcr: float | None
    """The largest resultant bending moment."""
    Lcr_y: float | None
    """The length of the pinned column that buckles at Ncr by bending about the principal axis nearest y."""
    Lcr_z: float | None


@dataclass(frozen=True)
class ShellCheck:
    """The lowest mode with the walls free to deform. `factor` and `kind` are None if there is none."""

    factor: float | None
    """Zero if the constant loads alone buckle the walls."""
    kind: str | None
    case: str | None
    """The case or combination with the lowest such factor, which need not be that of beam theory."""
    members: tuple[str, ...]
    """Those that were shells."""

    def to_dict(self) -> dict[str, Any]:
        return {"factor": self.factor, "kind": self.kind}


@dataclass(frozen=True, eq=False)
class BucklingResult(Result):
    modes: tuple[BucklingMode, ...]
    reversed_factor: float | None
    members: Mapping[str, CriticalForces]
    """Empty if the structure never buckles."""
    forces: Field
    """The seven internal forces under the loads as given (a factor of 1)."""
    critical_forces: Field | None
    """The seven internal forces at the first factor."""
    constant_forces: Field | None
    """The part of the internal forces that the constant loads cause, if there are any."""
    combinations: Mapping[str, float | None]
    """The first factor of every combination, when none was picked; `case` is then the governing one."""
    shell: ShellCheck | None = field(default=None, kw_only=True)
    """None if no shell was solved."""
    sway_factors: Mapping[str, float | None] | None = field(default=None, kw_only=True)
    """If asked for: by "x" and "y", the lowest factor of a sway mode that way, by beam theory."""
    sway_cases: Mapping[str, str | None] | None = field(default=None, kw_only=True)
    """The case or combination that has each of them."""

    @property
    def first_factor(self) -> float:
        """The lowest factor, or infinity if the structure never buckles."""
        return self.modes[0].factor if self.modes else math.inf

    def to_dict(self) -> dict[str, Any]:
        return {
            **super().to_dict(),
            "modes": [mode.to_dict() for mode in self.modes],
            "reversed_factor": self.reversed_factor,
            "members": {name: asdict(forces) for name, forces in self.members.items()},
            "combinations": dict(self.combinations),
            "shell": self.shell.to_dict() if self.shell else None,
            "sway_factors": None if self.sway_factors is None else dict(self.sway_factors),
            "sway_cases": None if self.sway_cases is None else dict(self.sway_cases),
        }


@dataclass(frozen=True, eq=False)
class VibrationResult(Result):
    modes: tuple[VibrationMode, ...]
    mass: float
    preloaded: bool

    def to_dict(self) -> dict[str, Any]:
        modes = [mode.to_dict() for mode in self.modes]
        return {**super().to_dict(), "modes": modes, "mass": self.mass, "preloaded": self.preloaded}


@dataclass(frozen=True)
class Reaction:
    """What a support exerts on the structure, in global axes.

    The moments are about the support's own point; for a line support, about the start of its line.
    """

    Fx: float
    Fy: float
    Fz: float
    Mx: float
    My: float
    Mz: float
    B: float


@dataclass(frozen=True)
class Peak:
    """A signed stress and its place: x along the member, y and z from the centroid."""

    value: float
    x: float
    y: float
    z: float


@dataclass(frozen=True)
class MemberStress:
    normal: Peak
    shear: Peak
    von_mises: Peak
    utilisation: float | None
    """von Mises over fy."""


@dataclass(frozen=True, eq=False)
class MemberStatics:
    """Arrays along a member, in member axes. Where a force jumps, its x stands twice."""

    x: Array
    ux: Array
    uy: Array
    uz: Array
    rx: Array
    ry: Array
    rz: Array
    warp: Array
    N: Array
    Vy: Array
    Vz: Array
    T: Array
    My: Array
    Mz: Array
    B: Array
    Tsv: Array
    """The St Venant part of T."""
    Tw: Array
    """The warping part of T."""

    def to_dict(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name).tolist() for item in fields(self)}


@dataclass(frozen=True, eq=False)
class StaticResult(Result):
    members: Mapping[str, MemberStatics]
    reactions: tuple[Reaction, ...]
    imbalance: float
    """What loads and reactions leave out of equilibrium, relative to the loads."""
    stresses: Mapping[str, MemberStress]
    """For the members whose outline is known."""
    displacements: Field
    """The seven DOFs, measured from the imperfect shape."""
    forces: Field
    """The seven internal forces, then Tsv and Tw."""
    second_order: bool
    initial: Field | None
    """The imperfection, as seven DOFs."""
    critical_factor: float | None
    """Second order only."""
    yield_factor: float | None
    """The factor on the loads at which the von Mises stress first reaches fy."""

    def to_dict(self) -> dict[str, Any]:
        members = {name: member.to_dict() for name, member in self.members.items()}
        if self.initial is not None:
            for name, member in self.members.items():
                _, uy, uz, rx = self.initial.at(name, member.x).T[:4].tolist()
                members[name]["initial"] = {"uy": uy, "uz": uz, "rx": rx}
        return {
            **super().to_dict(),
            "second_order": self.second_order,
            "reactions": [asdict(reaction) for reaction in self.reactions],
            "imbalance": self.imbalance,
            "members": members,
            "stresses": {name: asdict(stress) for name, stress in self.stresses.items()},
            "critical_factor": self.critical_factor,
            "yield_factor": self.yield_factor,
        }
