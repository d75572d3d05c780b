"""The analyses, from a `Model` to a result. Each imports its solver when it is first called."""

from __future__ import annotations

from typing import TYPE_CHECKING

from warpbeam.model import Model
from warpbeam.results import (
    BucklingResult,
    LocalResult,
    Section,
    StaticResult,
    VibrationResult,
    present,
    recast,
)
from warpbeam.sections.errors import InputError

if TYPE_CHECKING:
    from warpbeam.checking import ViewableCheck


def require_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise InputError(
            f"expected a Model, not a {type(model).__name__}: use wb.read(path) or wb.Model.from_dict(data)"
        )
    return model


def buckle(model: Model, modes: int = 1, *, case: str | None = None, screen: bool = False) -> BucklingResult:
    """The lowest critical load factors and their modes.

    Without `case`, every combination is solved and the governing one returned.
    `screen` warns where local or distortional buckling comes first.
    """
    from warpbeam.fem import buckling

    result = buckling.buckle(require_model(model).structure(), modes, case, screen)
    return present(BucklingResult, result, model.warnings)


def static(model: Model, *, second_order: bool = False, case: str | None = None) -> StaticResult:
    """Displacements, internal forces, stresses and reactions."""
    from warpbeam.fem import statics

    result = statics.static(require_model(model).structure(), second_order, case)
    return present(StaticResult, result, model.warnings)


def vibrate(
    model: Model,
    modes: int = 3,
    *,
    preload: bool = True,
    rotary_inertia: bool = False,
    case: str | None = None,
) -> VibrationResult:
    """The lowest natural frequencies, by default under the model's loads.

    `rotary_inertia` adds the inertia of the sections' tilting and warping.
    """
    from warpbeam.fem import vibration

    result = vibration.vibrate(require_model(model).structure(), modes, preload, rotary_inertia, case)
    return present(VibrationResult, result, model.warnings)


def local(model: Model) -> LocalResult:
    """The signature curve of the section and the forces in the model's [local] table."""
    from warpbeam.fem.strips import signature

    return present(LocalResult, signature.local(**require_model(model).local_problem()), model.warnings)


def check(
    model: Model, *, case: str | None = None, expect: str | float | None = None, screen: bool = False
) -> ViewableCheck:
    """The hand formulas that apply, beside the solver. `expect` is your own figure, such as "229.7 kN"."""
    from warpbeam.checking import check_model

    return check_model(require_model(model), case, expect, screen)


def section(source: Model | str, name: str | None = None) -> Section:
    """A section of a model, or one of the catalogue in millimetres, such as "IPE 300"."""
    if isinstance(source, str):
        from warpbeam.sections.catalog import catalog

        if name is not None:
            raise InputError(f"the name {name!r} picks among a model's sections: leave it out for {source!r}")
        return recast(Section, catalog(source))
    sections = require_model(source).sections
    if not sections:
        raise InputError(
            'the model has no section: add one, such as [sections.main] with catalog = "IPE 300"'
        )
    if name is None and len(sections) == 1:
        [name] = sections
    if name is None or name not in sections:
        problem = "the model has several sections" if name is None else f"the model has no section {name!r}"
        raise InputError(f"{problem}: pick one of {', '.join(sections)} with --name")
    return recast(Section, sections[name], units=source.units)
