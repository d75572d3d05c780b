"""What the screen finds, and the diagnostics that say so."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from warpbeam.fem.model import Material, Units
from warpbeam.fem.strips.result import Kind
from warpbeam.fem.units import LENGTH, SECTION_LENGTH, STRESS, brief
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import first_few, rounded

MAX_WARNINGS = 5
FULLY_EFFECTIVE = 2.2
"""A plate that buckles at this many times fy has a slenderness of 0.67, and loses no strength by it."""
ELASTIC_STRAIN = 0.005
"""Stands in for that stress where there is no fy. It is 1,050 MPa in steel."""


@dataclass(frozen=True)
class Onset:
    """The first local or distortional mode of a section."""

    factor: float
    member: str
    x: float
    kind: Kind
    half_wavelength: float
    stress: float
    material: Material


def diagnostics(
    onsets: list[Onset], unscreened: dict[str, str], first: float, units: Units
) -> Iterator[Diagnostic]:
    """`unscreened` holds reasons by member, and `first` is the factor that they come before."""
    onsets = sorted(onsets, key=lambda onset: onset.factor)
    for onset in onsets[:MAX_WARNINGS]:
        yield _diagnostic(
            [onset],
            f"in {onset.member!r}, {_event(onset, first)}. Beam theory cannot see it. It is near "
            f"x = {brief(round(onset.x, 4), LENGTH, units)}, in half-waves of "
            f"{brief(onset.half_wavelength, SECTION_LENGTH, units)}, at a stress of "
            f"{brief(onset.stress, STRESS, units)}{beside_yield(onset.stress, onset.material)}",
        )
    if rest := onsets[MAX_WARNINGS:]:
        yield _diagnostic(
            rest,
            f"{len(rest)} more section{'s' * (len(rest) > 1)} buckle{'s' * (len(rest) == 1)} locally or by "
            f"distortion first, from a load factor of about {rounded(rest[0].factor)} "
            f"(in {rest[0].member!r})",
        )
    for reason in dict.fromkeys(unscreened.values()):
        members = [member for member, why in unscreened.items() if why == reason]
        message = f"{first_few(map(repr, members))} could not be fully screened for local buckling: {reason}"
        remedy = "`warpbeam local` analyses one section"
        yield Diagnostic("walls-not-checked", "warning", message, remedy, ("members", members[0]))


def _diagnostic(onsets: list[Onset], message: str) -> Diagnostic:
    harmless = all(one.kind == "local" and is_far_above_yield(one.stress, one.material) for one in onsets)
    return Diagnostic(
        "local-buckling" if onsets[0].kind == "local" else "distortional-buckling",
        "note" if harmless else "unsafe",
        message,
        "`warpbeam local` analyses the section",
        ("members", onsets[0].member),
    )


def _event(onset: Onset, first: float) -> str:
    if not onset.factor:
        return f"{onset.kind} buckling comes first, under the constant loads alone"
    beam = (
        f"before the factor of {rounded(first, 4)}" if first < math.inf else "though the members never buckle"
    )
    return f"{onset.kind} buckling comes first, at a load factor of about {rounded(onset.factor)}, {beam}"


def is_far_above_yield(stress: float, material: Material) -> bool:
    return stress > (FULLY_EFFECTIVE * material.fy if material.fy else ELASTIC_STRAIN * material.E)


def beside_yield(stress: float, material: Material) -> str:
    return f", which is {stress / material.fy:.1f} times fy" if material.fy and stress > material.fy else ""
