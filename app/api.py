"""The analyses, from a `Model` to a result. Each imports its solver when it is first called."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, overload

from warpbeam.blas_threads import count_is_chosen, one_thread
from warpbeam.fem.model import Units
from warpbeam.fem.units import section_lengths_in
from warpbeam.files.parsing.other_formats import other_format
from warpbeam.files.spelling import listed, matches
from warpbeam.model import Model
from warpbeam.results import (
    BucklingResult,
    CollapseResult,
    EnvelopeResult,
    LocalResult,
    Section,
    ShellResult,
    StaticResult,
    VibrationResult,
    present_section,
)
from warpbeam.sections.common.errors import InputError, SolveError, WarpbeamError

if TYPE_CHECKING:
    from warpbeam.checking import CheckResult
    from warpbeam.designing import DesignResult

Position = float | str | Sequence[float | str] | None


def require_model(model: object) -> Model:
    """`model`, or an InputError if it is not a Model."""
    if not isinstance(model, Model):
        message = f"expected a Model, not a {type(model).__name__}"
        raise InputError(message, "use wb.read(path) or wb.Model.from_dict(data)", code="bad-argument")
    return model


@contextlib.contextmanager
def analysing(model: Model) -> Iterator[None]:
    """Runs a solver on one BLAS thread, unless their number is chosen, and gives its errors their places."""
    with _locating_errors(model), contextlib.nullcontext() if count_is_chosen() else one_thread():
        yield


@contextlib.contextmanager
def _locating_errors(model: Model) -> Iterator[None]:
    """Names the model's file and line in the errors of the solvers, which know neither."""
    built = require_model(model)._build()  # Its own errors already have their places.
    try:
        with section_lengths_in(built.structure.units):
            yield
    except WarpbeamError as error:
        if error.diagnostics[0].code != "bad-argument":  # Then the call is at fault, not the file.
            built.locate(error)
        raise
    except MemoryError:
        remedy = "use fewer elements or modes, or a machine with more"
        raise SolveError("out of memory", remedy, code="out-of-memory") from None


def buckle(
    model: Model,
    modes: int = 1,
    *,
    case: str | None = None,
    screen: bool = False,
    shell: bool = False,
    members: Sequence[str] | None = None,
    position: Position = None,
    sway: bool = False,
) -> BucklingResult:
    """The lowest critical load factors and their modes, by linear buckling analysis.

    - `modes`: how many to find.
    - `case`: a load case or combination. Without it, each is solved and the governing one is returned.
    - `screen`: also check whether the walls deform or buckle first, as the command does. See `shell` of the
      result, and its diagnostics.
    - `shell`: build the members from their walls as shells, and return a `ShellResult` with their modes.
    - `members`: with `shell`, the names of the members that become shells, or ["all"]. By default they are
      those that matter most.
    - `position`: holds a train with its first wheel this far along its path. Several trains take a list.
      Without it the worst position is searched for.
    - `sway`: also find `sway_factors`, the lowest factor of a sway mode along X and along Y.

    Raises an InputError if the model does not suit the analysis, and a SolveError if it has no solution.
    """
    from warpbeam.fem.analyses import buckling

    if members is not None and not shell:
        raise InputError(
            "members says which members become shells", "add shell, or leave it out", code="bad-argument"
        )
    names = [members] if isinstance(members, str) else members
    model = require_model(model)._at_position(position)
    with analysing(model):
        result = buckling.buckle(model.structure(), modes, case, screen, shell, names, sway)
    flags = {"modes": modes != 1 and modes, "case": case, "no_screen": not (screen or shell), "sway": sway}
    kind = ShellResult if shell else BucklingResult
    return model._present(kind, result, "buckle", **flags, shell=shell, members=names)


@overload
def static(
    model: Model,
    *,
    second_order: bool = False,
    case: str | None = None,
    envelope: Literal[False] = False,
    position: Position = None,
) -> StaticResult: ...
@overload
def static(
    model: Model,
    *,
    second_order: bool = False,
    case: str | None = None,
    envelope: Literal[True],
    position: Position = None,
) -> EnvelopeResult: ...
@overload
def static(
    model: Model,
    *,
    second_order: bool = False,
    case: str | None = None,
    envelope: bool,
    position: Position = None,
) -> StaticResult | EnvelopeResult: ...
def static(
    model: Model,
    *,
    second_order: bool = False,
    case: str | None = None,
    envelope: bool = False,
    position: Position = None,
) -> StaticResult | EnvelopeResult:
    """Displacements, internal forces, stresses and reactions under the loads.

    - `second_order`: include the loads' effect on the stiffness, and the model's imperfection.
    - `case`: the load case or combination to solve.
    - `position`: holds a train with its first wheel this far along its path. Several trains take a list.
    - `envelope`: return the extremes over all combinations and positions, as an `EnvelopeResult`.

    Raises an InputError if the model does not suit the analysis, and a SolveError if it has no solution.
    """
    from warpbeam.fem.analyses import statics

    model = require_model(model)._at_position(position)
    with analysing(model):
        if envelope:
            from warpbeam.fem.analyses.envelope import envelope as extremes

            result: object = extremes(model.structure(), second_order, case)
        else:
            result = statics.static(model.structure(), second_order, case)
    kind: type[StaticResult | EnvelopeResult] = EnvelopeResult if envelope else StaticResult
    return model._present(kind, result, "static", second_order=second_order, envelope=envelope, case=case)


def collapse(
    model: Model,
    elastic: bool = False,
    to: float | None = None,
    *,
    case: str | None = None,
    screen: bool = True,
    progress: Callable[[int, int, float], None] | None = None,
) -> CollapseResult:
    """The load path with large rotations, yield and the model's imperfections, up to its peak.

    - `elastic`: leave out yield and residual stresses.
    - `to`: end exactly at this load factor.
    - `case`: the load case or combination to solve.
    - `screen`: check whether the walls buckle first, and whether shear stress is high.
    - `progress`: is called after each step with the number of the run, the number of the step and the factor.

    `peak_factor` is None unless the path fell beyond a peak, and `end` says why it stopped. A stall is no
    error: the result has the path so far. Raises an InputError if the model does not suit the analysis, and a
    SolveError if it is a mechanism or cannot carry its constant loads.
    """
    from warpbeam.fem.analyses import collapse

    with analysing(model):
        result = collapse.collapse(model.structure(), elastic, to, case, screen, progress)
    return model._present(CollapseResult, result, "collapse", elastic=elastic, to=to, case=case)


def vibrate(
    model: Model,
    modes: int = 3,
    *,
    preload: bool = True,
    rotary_inertia: bool = False,
    case: str | None = None,
    position: Position = None,
) -> VibrationResult:
    """The lowest natural frequencies and their modes. The materials need a density.

    - `modes`: how many to find.
    - `preload`: include the loads' effect on the stiffness.
    - `rotary_inertia`: add the inertia of the sections' tilting and warping.
    - `case`: the load case or combination that acts as the preload.
    - `position`: holds a train with its first wheel this far along its path. Several trains take a list.

    Raises an InputError if the model does not suit the analysis, and a SolveError if it has no solution.
    """
    from warpbeam.fem.analyses import vibration

    model = require_model(model)._at_position(position)
    with analysing(model):
        result = vibration.vibrate(model.structure(), modes, preload, rotary_inertia, case)
    flags = {"no_preload": not preload, "rotary_inertia": rotary_inertia, "case": case}
    return model._present(VibrationResult, result, "vibrate", modes=modes != 3 and modes, **flags)


def local(model: Model) -> LocalResult:
    """Local and distortional buckling by finite strips, for the section and forces in the [local] table.

    The result has the signature curve, which is the load factor against the half-wavelength, and its minima.
    """
    from warpbeam.fem.strips import signature

    with analysing(model):
        result = signature.local(**model.local_problem())
    return model._present(LocalResult, result, "local")


def check(
    model: Model,
    *,
    case: str | None = None,
    expect: str | float | None = None,
    screen: bool = False,
    position: Position = None,
) -> CheckResult:
    """The hand formulas that apply to the model, worked step by step, beside the solver's result.

    - `case`, `screen`: as for `buckle`.
    - `expect`: your own value to compare, either a load factor or a critical load such as "229.7 kN".
    - `position`: holds a train with its first wheel this far along its path. Several trains take a list.
    """
    from warpbeam.checking import check_model

    model = require_model(model)._at_position(position)
    with analysing(model):
        return check_model(model, case, expect, screen)


def design(model: Model, *, case: str | None = None) -> DesignResult:
    """The unity of every member by the code in the [design] table, with calculation sheets.

    - `case`: a load case or combination. Without it, each member gets its worst.

    The loads are design loads. `unity` is None while any member has none, and `not_checked` says why.
    """
    from warpbeam.designing import DesignResult
    from warpbeam.verification.design import run

    with analysing(model):
        result = run.design(model.structure(), model._design_settings(), case)
    return model._present(DesignResult, result, "design", case=case)


def section(source: Model | str, name: str | None = None) -> Section:
    """The constants of a cross-section.

    - `source`: a model, or a name in the catalogue such as "IPE 300", whose constants are in millimetres.
    - `name`: which of the model's sections, if it has several.
    """
    if isinstance(source, str):
        from warpbeam.sections.builders.catalog import catalog, is_in_inches

        if source.lower().endswith((".toml", ".json")):
            message = f"{source!r} is no name in the catalogue"
            raise InputError(message, "for a file, pass wb.read(path)", code="bad-argument")
        if error := other_format(source):
            raise error.about(source)
        if name is not None:
            message = f"the name {name!r} picks among a model's sections"
            raise InputError(message, f"leave it out for {source!r}", code="bad-argument")
        return replace(present_section(catalog(source), Units()), _in_inches=is_in_inches(source))
    with _locating_errors(source):
        return _pick(source.sections, name)


def _pick(sections: dict[str, Section], name: str | None) -> Section:
    if not sections:
        raise InputError(
            "the model has no section",
            'add one, such as [sections.main] with catalog = "IPE 300"',
            code="missing-key",
        )
    meant = [*sections] if name is None else [name] if name in sections else matches(str(name), sections)
    if len(meant) != 1:
        problem = "the model has several sections" if name is None else f"the model has no section {name!r}"
        raise InputError(problem, f"pick {listed(sections)} with --name", code="unknown-name")
    return sections[meant[0]]
