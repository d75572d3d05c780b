"""The trains of one load case that are free to travel, and the positions at which to try them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from warpbeam.fem.assembly.numbering import PreparedStructure
from warpbeam.fem.geometry.train_path import BESIDE, TrainPath
from warpbeam.fem.model import Load, Structure, Train
from warpbeam.fem.units import LENGTH, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError

Positions = tuple[float, ...]
"""One for each train that travels."""


def travels(load: Load) -> bool:
    return isinstance(load, Train) and load.position is None


class Travelling:
    """A structure under one case, split into what stands still and the trains that have no position."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.trains = [load for load in structure.loads if isinstance(load, Train) and travels(load)]
        standing = tuple(load for load in structure.loads if not travels(load))
        self.standing = PreparedStructure(replace(structure, loads=standing, slack=()))
        self.paths: list[TrainPath] = []
        for train in self.trains:
            try:
                self.paths.append(TrainPath(self.standing.layout, train))
            except InputError as error:
                raise error.about(train.label, train.key) from None
        self.absent: Positions = tuple(-BESIDE * path.length for path in self.paths)
        """Every train just before its path."""

    def at(self, positions: Positions) -> Structure:
        """The structure with its trains at these positions."""
        each = iter(positions)
        loads = (
            replace(load, position=next(each)) if isinstance(load, Train) and travels(load) else load
            for load in self.structure.loads
        )
        return replace(self.structure, loads=tuple(loads))

    def supports(self, train: int) -> Array:
        """The distances along its path of the members' ends and of the supports between them."""
        path, table = self.paths[train], self.standing.supports
        own = (table.x[table.member == self.standing.layout.index[one.name]].ravel() for one in path.members)
        return np.unique(np.concatenate([path.starts, *(path.distance(i, x) for i, x in enumerate(own))]))

    def beside(self, train: int, distances: Array) -> Array:
        """The positions with a wheel just before or just after one of these distances."""
        path = self.paths[train]
        return path.positions_over(np.add.outer(distances, [-BESIDE * path.length, BESIDE * path.length]))

    def described(self, positions: Positions) -> str:
        """Such as "the train at 4.2 m"."""
        keys = (train.result_key for train in self.trains)
        return trains_at(dict(zip(keys, positions, strict=True)), self.structure)


def trains_of(structure: Structure) -> dict[str, Train]:
    """The trains, by their keys in the `positions` of a result."""
    return {load.result_key: load for load in structure.loads if isinstance(load, Train)}


def trains_at(positions: Mapping[str, float], structure: Structure) -> str:
    """The `positions` of a result in words, such as "the train at 4.2 m"."""
    trains = trains_of(structure)
    return " and ".join(
        f"{trains[key].label} " + (f"at {brief(x, LENGTH, structure.units, 5)}" if x >= 0 else "off its path")
        for key, x in positions.items()
    )


def moved(positions: Positions, train: int, position: float) -> Positions:
    """The positions with one train moved."""
    return (*positions[:train], float(position), *positions[train + 1 :])
