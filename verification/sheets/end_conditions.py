"""From the supports at a bar's ends to the effective length and the shape of its first mode."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.units import LENGTH
from warpbeam.sections.common.arrays import Array
from warpbeam.verification.columns import effective_length_factor
from warpbeam.verification.recognition.bar import Bar, NotApplicable
from warpbeam.verification.recognition.restraints import BarRestraints
from warpbeam.verification.sheet import number
from warpbeam.verification.sheets.worksheet import Worksheet

_WORDS = {"v": "bending about z", "w": "bending about y", "twist": "twist and warping"}


@dataclass(frozen=True)
class BuckledShape:
    """The first buckled shape between two kinds of end."""

    ends: tuple[str, str]
    factor: float
    """The effective length over the length."""

    def __call__(self, x: Array) -> Array:
        """The shape at x/L: the mix of sin kx, cos kx, x and 1 that meets both ends' conditions."""
        k = math.pi / self.factor
        rows = []
        for at, end in enumerate(self.ends):
            sin, cos = math.sin(k * at), math.cos(k * at)
            rows.append([sin, cos, at, 1] if end in ("pinned", "fixed") else [0, 0, 1, 0])
            rows.append([k * cos, -k * sin, 1, 0] if end in ("guided", "fixed") else [sin, cos, 0, 0])
        a, b, c, d = np.linalg.svd(np.array(rows))[2][-1]
        return a * np.sin(k * x) + b * np.cos(k * x) + c * x + d

    def write(self, sheet: Worksheet) -> float:
        formula = f"{number(self.factor)}·{{L}}"
        return sheet.step("Lcr", formula, self.factor * sheet["L"], LENGTH, "ends " + " and ".join(self.ends))


def common_shape(bar: Bar, held: BarRestraints, fields: Sequence[str]) -> BuckledShape:
    """The buckled shape that the given fields share, if their end conditions are alike."""
    ends = held.conditions(fields[0])
    for field in fields[1:]:
        other = held.conditions(field)
        # Without a warping constant, holding the warping changes nothing.
        if other != ends and not (field == "twist" and bar.section.Iw == 0 and _held(other) == _held(ends)):
            raise NotApplicable(
                f"the ends are {' and '.join(ends)} for {_WORDS[fields[0]]} but {' and '.join(other)} for "
                f"{_WORDS[field]}, so the two have no effective length in common"
            )
    try:
        return BuckledShape(ends, effective_length_factor(*ends))
    except KeyError:
        raise NotApplicable(
            f"ends that are {' and '.join(ends)} for {_WORDS[fields[0]]} have no effective length"
        ) from None


def _held(ends: tuple[str, str]) -> list[bool]:
    return [end in ("pinned", "fixed") for end in ends]


def require_forks(bar: Bar, held: BarRestraints, fields: Sequence[str]) -> None:
    for field in fields:
        for end, condition in zip(held.ends, held.conditions(field), strict=True):
            if condition != "pinned" and not (
                field == "twist" and bar.section.Iw == 0 and condition == "fixed"
            ):
                raise NotApplicable(
                    f"the end at {end.name} is not a fork: it is {condition} for {_WORDS[field]}"
                )
