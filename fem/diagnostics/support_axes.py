"""Restraints in global axes that were probably meant in the axes of their member."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.assembly.numbering import PreparedStructure
from warpbeam.fem.geometry.locations import SAME_X, Location
from warpbeam.fem.model import Structure, Support
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import first_few

ASKEW = np.sin(np.radians(30))
"""Up to 30° from its member's axes, a spring keeps three quarters of its effect, as on a rafter."""


@dataclass(frozen=True)
class Misaligned:
    """The supports whose degrees of freedom do not act on their members as their names suggest."""

    structure: Structure
    effects: dict[int, str]
    """What each does instead, by its index."""

    def in_local_axes(self) -> Structure:
        """The structure as it was probably meant."""
        supports = (
            replace(support, place=replace(support.place, axes="local")) if i in self.effects else support
            for i, support in enumerate(self.structure.supports)
        )
        return replace(self.structure, supports=tuple(supports))

    def diagnostics(self, local_factor: str = "", is_lower: bool = False) -> Iterator[Diagnostic]:
        """One for them all. `local_factor` is the buckling factor in local axes, if it is known."""
        if not self.effects:
            return
        supports = [self.structure.supports[i] for i in self.effects]
        outcome = f'. With axes = "local" the factor is {local_factor}' if local_factor else ""
        yield Diagnostic(
            "global-axes",
            "unsafe" if is_lower else "warning",
            f"the axes of {first_few((support.label for support in supports), 3)} are global, so "
            f"{next(iter(self.effects.values()))}{outcome}",
            'set axes = "local", or axes = { x = [1, 0, 0], y = [0, 1, 0] } if global axes are meant',
            supports[0].key,
        )


def _effect(support: Support, location: Location) -> str | None:
    """What a restraint does in place of holding the twist (rx) or a motion across the member (uy, uz)."""
    named = {*support.fix, *support.springs, *support.shear}
    name, (_, along_y, along_z) = location.placed.name, np.abs(location.placed.axes_at(location.x[0])[0])
    askew = {"y": along_y > ASKEW, "z": along_z > ASKEW}
    twist_is_named = all(f"r{axis}" in named for axis in askew if askew[axis])
    if "rx" in named and not twist_is_named:
        return f"rx acts about global X, and not about the axis of {name!r}"
    if location.is_line and not named & {"ux", "pin", "clamped"}:
        for axis in askew:
            if askew[axis] and f"u{axis}" in named:
                return f"u{axis} acts along global {axis.upper()}, and not at right angles to {name!r}"
    return None


def misaligned(prepared: PreparedStructure) -> Misaligned:
    """Of the line supports and the braces between a member's ends. At an end, global axes are the rule."""
    supports, effects = prepared.structure.supports, {}
    for owner, location in {one.owner: one.location for one in prepared.supports.attachments}.items():
        inside = location.is_line or SAME_X < location.x[0] / location.placed.length < 1 - SAME_X
        if (
            inside
            and supports[owner].place.axes == "global"
            and (effect := _effect(supports[owner], location))
        ):
            effects[owner] = effect
    return Misaligned(prepared.structure, dict(sorted(effects.items())))
