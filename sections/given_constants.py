"""Sections given by their constants, and constants given beside a geometry."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import length_text
from warpbeam.sections.section import CONSTANTS, Section
from warpbeam.sections.validation import known, naming, number

REQUIRED = ("A", "Iy", "Iz", "It")


def from_constants(name: str = "", **constants: float) -> Section:
    """A section known only by its constants. The optional ones that are left out are zero."""
    with naming(name):
        values = _numbers(constants)
        if missing := [key for key in REQUIRED if key not in values]:
            raise InputError(
                f"{', '.join(missing)} missing",
                f"a section by constants needs {', '.join(REQUIRED)}",
            )
        return checked(Section(name=name, assumed=frozenset(CONSTANTS).difference(values), **values))


def with_overrides(section: Section, **constants: float) -> Section:
    """The section with some constants replaced. Its walls stay as they were drawn."""
    if not constants:
        return section
    with naming(section.name):
        values = _numbers(constants)
        changes = {
            "assumed": section.assumed.difference(values),
            "overridden": section.overridden.union(values),
            **values,
        }
        if "ys" in values:
            levels = {
                at: (values["ys"], z) for at, (_, z) in section.points.items() if at in ("top", "bottom")
            }
            changes["points"] = {**section.points, **levels}
        if values.get("Iw") == 0:
            changes.setdefault("beta_w", 0.0)
            if section.walls is not None:
                changes["walls"] = replace(section.walls, omega=np.zeros_like(section.walls.omega))
        return checked(replace(section, **changes))


def checked(section: Section) -> Section:
    """`section`, after checking that a real area could have its constants."""
    for key in ("A", "Iy", "Iz"):
        if not getattr(section, key) > 0:
            raise InputError(f"{key} is {getattr(section, key):g}", "give more than zero", key=(key,))
    for key in ("It", "Iw"):
        if not getattr(section, key) >= 0:
            raise InputError(f"{key} is {getattr(section, key):g}", "give zero or more", key=(key,))
    if section.It == 0 and section.Iw == 0:
        raise InputError(
            "It and Iw are both zero, so nothing resists twist",
            "give It more than zero",
            code="impossible-constants",
            key=("It",),
        )
    limit = math.sqrt(section.Iy) * math.sqrt(section.Iz)
    if not abs(section.Iyz) < limit * (1 - 1e-14):
        raise InputError(
            f"Iyz is {length_text(section.Iyz, 4)}, but its size must be less than sqrt(Iy·Iz) = "
            f"{length_text(limit, 4)}",
            "check that all three are about the centroid and in one unit",
            code="impossible-constants",
            key=("Iyz",),
        )
    return section


def _numbers(constants: dict[str, float]) -> dict[str, Any]:
    known(constants, CONSTANTS, "a section constant")
    return {key: number(value, key) for key, value in constants.items()}
