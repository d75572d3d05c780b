"""The path of a train, and where its wheels stand on it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from warpbeam.fem.geometry.locations import SAME_X, Layout
from warpbeam.fem.model import PointLoad, Train
from warpbeam.fem.units import LENGTH, as_typed, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError

# A wheel is put this share of the path beside a support or an end, to find the forces just before they jump.
BESIDE = 2e-5


class TrainPath:
    """Members that follow one another, each run along or against its own x."""

    def __init__(self, layout: Layout, train: Train) -> None:
        self.train, self.units = train, layout.structure.units
        self.members = [layout.placed_members[name] for name in train.path]
        self.starts = np.cumsum([0.0, *(placed.length for placed in self.members)])
        self.length = float(self.starts[-1])
        self.travel = self.length + max(train.wheels)
        """The position at which the last wheel reaches the end."""
        self.backwards: list[bool] = []
        first, following = self.members[0].member.nodes, self.members[1:2]
        node = first[1] if following and first[1] not in following[0].member.nodes else first[0]
        for placed in self.members:
            if node not in placed.member.nodes:
                raise InputError(
                    f"its path breaks off before member {placed.name!r}",
                    "list members that join end to end, in their order",
                    code="broken-path",
                    key=train.key and (*train.key, "path"),
                )
            self.backwards.append(node == placed.member.nodes[1])
            node = placed.member.nodes[not self.backwards[-1]]

    def distance(self, index: int, x: Array) -> Array:
        """From the start of the path, of the points x of one of its members."""
        return np.asarray(self.starts[index + 1] - x if self.backwards[index] else self.starts[index] + x)

    def positions_over(self, distances: Array) -> Array:
        """The positions, in order, at which a wheel stands at one of these distances along the path."""
        positions = np.unique(np.add.outer(distances, self.train.wheels))
        return positions[np.diff(positions, prepend=-np.inf) > SAME_X * self.length]

    def wheels(self) -> Iterator[PointLoad]:
        """The wheels that are on the path when the train is at its position."""
        train, slack = self.train, SAME_X * self.length
        if train.position is None:
            raise InputError(
                "this analysis needs the position of the train",
                "give `position` or --position, or go through all positions with buckle or static --envelope",
                code="position-needed",
            )
        if not -2 * BESIDE * self.length <= train.position <= self.travel + 2 * BESIDE * self.length:
            raise InputError(
                f"at a position of {as_typed(train.position, LENGTH, self.units)} the train is off its path",
                "give the distance of its first wheel, from 0 to "
                f"{brief(self.travel, LENGTH, self.units, 6)}",
                code="off-path",
            )
        for behind, force in zip(train.wheels, train.forces, strict=True):
            if -slack <= (along := train.position - behind) <= self.length + slack:
                i = int(np.searchsorted(self.starts[1:-1], along))
                placed = self.members[i]
                x = float(np.clip(along - self.starts[i], 0.0, placed.length))
                place = replace(
                    train.place, member=placed.name, x=placed.length - x if self.backwards[i] else x
                )
                yield PointLoad(place, force, constant=train.constant, label=train.label, key=train.key)
