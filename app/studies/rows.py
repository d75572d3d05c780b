"""The analyses that a sweep can run, and the solving of its rows. This part runs in the workers."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from warpbeam import api
from warpbeam.blas_threads import one_thread
from warpbeam.fem.element.dofs import BENDING, TRANSLATIONS, UX, UY
from warpbeam.fem.fields import Field
from warpbeam.fem.load_cases import select
from warpbeam.fem.model import Structure
from warpbeam.fem.shell_results import ShellResult
from warpbeam.fem.units import DISPLACEMENT, FORCE, FREQUENCY, MOMENT, NUMBER, SECTION_LENGTH, STRESS, Measure
from warpbeam.files.kinds import Entry
from warpbeam.model import Model
from warpbeam.sections.common.diagnostic import SEVERITIES, Diagnostic, Severity
from warpbeam.sections.common.errors import InputError, SolveError, WarpbeamError
from warpbeam.sections.common.wording import KeyPath
from warpbeam.studies.variables import assigned


class Outcome(NamedTuple):
    """What solving one row gave. Stored sweeps hold these by position, so the fields keep their order."""

    values: tuple[Any, ...] = ()
    """In the order of its analysis's `outputs`; empty if there are none."""
    diagnostics: tuple[Diagnostic, ...] = ()
    """With the errors, if the row failed."""
    problem: str | None = None
    """The text of those errors."""
    invalid: bool = False
    """The problem lies in the input, and not in the solution."""

    @classmethod
    def failed(cls, error: WarpbeamError) -> Outcome:
        return cls((), error.diagnostics, str(error), isinstance(error, InputError))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of the diagnostics that are not errors."""
        return tuple(one.text for one in self.diagnostics if one.severity != "error")

    @property
    def severity(self) -> Severity | None:
        """That of the most serious diagnostic."""
        return min((one.severity for one in self.diagnostics), key=SEVERITIES.index, default=None)

    @property
    def unfinished(self) -> bool:
        return self.diagnostics == UNFINISHED.diagnostics


UNFINISHED = Outcome.failed(SolveError("not solved, because the sweep was interrupted", code="interrupted"))


@dataclass(frozen=True)
class Job:
    """What all rows share. Called with the cells of some rows, it solves them."""

    data: Entry
    paths: tuple[tuple[KeyPath, ...], ...]
    """For each cell of a row."""
    analysis: str
    case: str | None
    screen: bool
    shell: bool = False

    @property
    def extras(self) -> tuple[str, ...]:
        """The `EXTRA_OUTPUTS` that follow those of the analysis."""
        return ("beam_factor",) if self.shell else ("shell_factor", "shell_kind") if self.screen else ()

    def __call__(self, rows: Sequence[Sequence[Any]]) -> list[Outcome]:
        with one_thread():
            return [self._solve(cells) for cells in rows]

    def _solve(self, cells: Sequence[Any]) -> Outcome:
        try:
            data = self.data
            for paths, cell in zip(self.paths, cells, strict=True):
                for path in paths if cell is not None else ():
                    data = assigned(data, path, cell)
            return ANALYSES[self.analysis].solve(Model.from_dict(data), self)
        except WarpbeamError as error:
            return Outcome.failed(error)
        except MemoryError:
            remedy = "use fewer workers or fewer elements"
            return Outcome.failed(SolveError("out of memory", remedy, code="out-of-memory"))
        except Exception as error:  # A bug that one row meets must not stop the others.
            message = f"warpbeam failed ({type(error).__name__}: {error})"
            return Outcome.failed(SolveError(message, "please report this", code="internal-error"))


def _buckle(model: Model, job: Job) -> Outcome:
    result = api.buckle(model, case=job.case, screen=job.screen, shell=job.shell)
    extras: tuple[Any, ...] = ()
    if isinstance(result, ShellResult):
        extras = (result.beam_factor,)
    elif job.screen:
        extras = (result.shell.factor, result.shell.kind) if result.shell else (None, None)
    if not result.modes:
        none = Diagnostic(
            "no-buckling",
            "warning",
            "no buckling at any multiple of these loads",
            "check their signs",
            ("loads",),
        )
        return Outcome(
            (*[None] * 6, result.reversed_factor, result.case, *extras), (*result.diagnostics, none)
        )
    mode = result.modes[0]
    member = max(mode.shares, key=lambda name: round(mode.shares[name], 6))
    peaks = result.members[member]
    values = mode.factor, mode.kind, mode.error, peaks.Ncr, peaks.Mcr, member, result.reversed_factor
    return Outcome((*values, result.case, *extras), result.diagnostics)


def _vibrate(model: Model, job: Job) -> Outcome:
    result = api.vibrate(model, 1, case=job.case)
    mode = result.modes[0]
    return Outcome((mode.frequency, mode.kind, mode.error, result.case), result.diagnostics)


def _static(model: Model, job: Job, second_order: bool = False) -> Outcome:
    result = api.static(model, second_order=second_order, case=job.case)

    def largest(field: Field, components: slice) -> float:
        values = np.vstack([field.sample(name, 33)[1] for name in result.members])
        return float(np.linalg.norm(values[:, components], axis=1).max())

    stresses = result.stresses
    member = max(stresses, key=lambda name: stresses[name].von_mises.value, default=None)
    values = (
        largest(result.displacements, TRANSLATIONS),
        largest(result.forces, slice(UX, UY)),
        largest(result.forces, BENDING),
        None if member is None else stresses[member].von_mises.value,
        member,
        max((one.utilisation for one in stresses.values() if one.utilisation is not None), default=None),
        result.yield_factor,
        result.case,
    )
    return Outcome((*values, result.critical_factor) if second_order else values, result.diagnostics)


def _design(model: Model, job: Job) -> Outcome:
    result = api.design(model, case=job.case)
    worst = result.members[result.governing] if result.governing and result.unity is not None else None
    values = (result.unity, worst.governing, result.governing, worst.case) if worst else ()
    return Outcome(values, result.diagnostics)


def _collapse(model: Model, job: Job) -> Outcome:
    result = api.collapse(model, case=job.case)
    return Outcome((result.peak_factor, result.end, result.critical_factor, result.case), result.diagnostics)


def _local(model: Model, job: Job) -> Outcome:
    result = api.local(model)
    if not result.modes:
        message, remedy = (
            "the signature curve has no minimum or shoulder",
            "see it with `warpbeam local --curve`",
        )
        return Outcome(
            (), (*result.diagnostics, Diagnostic("no-mode", "warning", message, remedy, ("local",)))
        )
    mode = min(result.modes, key=lambda mode: mode.factor)
    return Outcome((mode.factor, mode.kind, mode.half_wavelength, mode.stress), result.diagnostics)


def _any_case(model: Model, case: str | None) -> Structure:
    """For an analysis that solves every combination unless one is named."""
    return model.structure() if case is None else _one_case(model, case)


def _one_case(model: Model, case: str | None) -> Structure:
    structure = model.structure()
    select(structure, case)
    return structure


def _section_only(model: Model, case: str | None) -> None:
    model.local_problem()
    if case is not None:
        raise InputError(
            "[local] has its own forces, and no load case", "leave the case out", code="bad-argument"
        )


class SweepAnalysis(NamedTuple):
    """All that a sweep knows of one analysis."""

    solve: Callable[[Model, Job], Outcome]
    outputs: Mapping[str, Measure | None]
    """The dimension of each value, or None for a word. A chart shows the first number by default.

    Stored sweeps hold the values by position, so a new output goes last.
    """
    prepare: Callable[[Model, str | None], Structure | None]
    """Checks the model and the case before any row is solved. Returns the structure, if it uses one."""
    screens: bool = False
    """Whether it can be checked against the shell, or solved as one."""


_OF_STATICS = {
    "displacement": DISPLACEMENT,
    "axial_force": FORCE,
    "bending_moment": MOMENT,
    "stress": STRESS,
    "member": None,
    "utilisation": NUMBER,
    "yield_factor": NUMBER,
    "case": None,
}
ANALYSES = {
    "buckle": SweepAnalysis(
        _buckle,
        {
            "factor": NUMBER,
            "kind": None,
            "error": NUMBER,
            "Ncr": FORCE,
            "Mcr": MOMENT,
            "member": None,
            "reversed_factor": NUMBER,
            "case": None,
        },
        _any_case,
        screens=True,
    ),
    "vibrate": SweepAnalysis(
        _vibrate, {"frequency": FREQUENCY, "kind": None, "error": NUMBER, "case": None}, _one_case
    ),
    "local": SweepAnalysis(
        _local,
        {"factor": NUMBER, "kind": None, "half_wavelength": SECTION_LENGTH, "stress": STRESS},
        _section_only,
    ),
    "static": SweepAnalysis(_static, _OF_STATICS, _one_case),
    "second-order": SweepAnalysis(
        functools.partial(_static, second_order=True), _OF_STATICS | {"critical_factor": NUMBER}, _one_case
    ),
    "design": SweepAnalysis(
        _design, {"unity": NUMBER, "clause": None, "member": None, "case": None}, _any_case
    ),
    "collapse": SweepAnalysis(
        _collapse, {"peak_factor": NUMBER, "end": None, "critical_factor": NUMBER, "case": None}, _one_case
    ),
}
"""A new analysis needs only an entry here: the options, rows, columns, files and charts follow from it."""
EXTRA_OUTPUTS = {"shell_factor": NUMBER, "shell_kind": None, "beam_factor": NUMBER}
"""Those that a buckling sweep has only with `screen` or `shell`."""


RESERVING = ("buckle", "vibrate", "local")
"""No label of any sweep may have the name of one of their outputs. This list must not grow: the labels that
programs read would change their names."""


def is_output(name: str, analyses: Iterable[str] = ANALYSES) -> bool:
    """Whether a sweep of one of these analyses adds a column of this name to a table."""
    return name in ("problem", "warnings", *EXTRA_OUTPUTS) or any(
        name in ANALYSES[one].outputs for one in analyses
    )
