"""`wb.sweep`: one analysis of many variants of a model."""

from __future__ import annotations

import contextlib
import math
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from numbers import Integral
from typing import Any

from warpbeam.api import require_model
from warpbeam.fem.units import LENGTH
from warpbeam.files.atomic_write import FileSet
from warpbeam.files.kinds import DISTANCE, Entry
from warpbeam.files.spelling import choices
from warpbeam.model import Model
from warpbeam.sections.common.diagnostic import Diagnostic, Severity, ranked
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, first_few, shown
from warpbeam.studies.result import Input, SweepResult, typed_unit
from warpbeam.studies.rows import ANALYSES, UNFINISHED, Job, Outcome
from warpbeam.studies.sweep.dispatch import Dispatch, Progress
from warpbeam.studies.sweep.plan import Plan, make_plan
from warpbeam.studies.variables import Variable, held_at

Table = str | os.PathLike[str] | Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]]
MOST_WORKERS = 1024
DECIMALS = {"point": ".", "comma": ","}
SAME_POSITION = 1e-6
"""A distance this close to the end or the middle of a member, relatively, was meant to be there."""
ROW_COUNTS: dict[Severity, tuple[str, Severity, str]] = {
    "error": ("rows-failed", "warning", "{} could not be solved"),
    "unsafe": ("rows-unsafe", "unsafe", "{} may be on the unsafe side"),
    "warning": ("rows-warned", "warning", "there are warnings in {}"),
    "note": ("rows-noted", "note", "there are notes in {}"),
}
"""By the severity in a row: the code, severity and wording with which the sweep counts such rows."""


def sweep(
    model: Model,
    table: Table | None = None,
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    analysis: str | None = None,
    case: str | None = None,
    screen: bool = False,
    shell: bool = False,
    decimal: str | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> SweepResult:
    """Solves the model for each row of `table`, and for every combination of the ranges in `vary`.

    `table` is a CSV file, a list of dictionaries or a dictionary of lists, headed by paths such as
    "members.beam.length". `vary` gives each path a list, or a text such as "2 m:8 m:7".
    `analysis` is "buckle", "vibrate", "local", "static" or "second-order".
    By default it is "buckle", or "local" for [local] with no member.
    `decimal` is the mark in CSV files, "point" or "comma".
    The rows are shared among `workers` processes (by default one a core), or given to `executor`.
    `screen` checks every row against the shell, and adds `shell_factor` and `shell_kind`; without it, only
    the two with the extreme factors are checked. `shell` gives the shell's own modes, and adds `beam_factor`.
    `progress(done, total)` is called as they finish.

    A bad row has its `problem`, and raises nothing. Ctrl-C returns what is finished, with a warning.
    """
    _check_options(analysis or "buckle", decimal, workers, executor)
    study = Study(model, table, vary, analysis, case, screen, decimal, shell)
    result = study.run(workers, executor, progress)
    if not result.complete:
        warnings.warn(interruption(result), RuntimeWarning, stacklevel=2)
    return result


def _check_options(analysis: str, decimal: str | None, workers: object, executor: object) -> None:
    for name, word, known in (("analysis", analysis, ANALYSES), ("decimal", decimal or "point", DECIMALS)):
        if not isinstance(word, str) or word not in known:
            raise InputError(f"{name} = {shown(word)}", choices(str(word), known), code="bad-argument")
    check_workers(workers)
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            f"the executor must be a concurrent.futures.Executor, not a {type(executor).__name__}",
            "for Dask, pass client.get_executor()",
            code="bad-argument",
        )
    if executor is not None and workers is not None:
        raise InputError(
            "an executor has its own workers", "give `workers` or `executor`, not both", code="bad-argument"
        )


def check_workers(workers: object) -> None:
    whole = isinstance(workers, Integral) and not isinstance(workers, bool)
    if workers is not None and not (whole and workers in range(1, MOST_WORKERS + 1)):
        raise InputError(
            f"workers = {shown(workers)}",
            f"give a whole number from 1 to {MOST_WORKERS}",
            code="bad-argument",
        )


class Study:
    """A sweep that has been checked, and can be run."""

    def __init__(
        self,
        model: Model,
        table: Any,
        vary: Any,
        analysis: str | None,
        case: str | None,
        screen: bool,
        decimal: Any,
        shell: bool = False,
    ) -> None:
        self.model, self.data = require_model(model), model.to_dict()
        analysis = analysis or ("local" if model._is_local_alone() else "buckle")
        self.plan = plan = make_plan(self.data, model.units, table, vary, DECIMALS.get(decimal))
        self.job = Job(self.data, tuple(one.paths for one in plan.cells), analysis, case, screen, shell)
        self.inputs = tuple(self._input(one, cells) for one, cells in plan.cells.items())
        self.sources = FileSet([*model._inputs(), *([table] if isinstance(table, str | os.PathLike) else [])])
        self.analysis = ANALYSES[analysis]
        if (screen or shell) and not self.analysis.screens:
            raise InputError(
                f"{'the shell' if shell else 'the screen for local buckling'} belongs to a buckling analysis",
                "leave it out",
                code="bad-argument",
            )
        structure = self.analysis.prepare(model, case)
        members = list(structure.members.values()) if structure else []
        self.members = len(members) or 1
        self.unscreened = (
            self.analysis.screens
            and not (screen or shell)
            and any(one.section.walls is not None for one in members)
        )
        """Whether the rows have walls that could buckle first, and are not screened for it."""
        if structure:
            plan.diagnostics += _fixed_positions(model, self.data, plan)

    def run(self, workers: int | None, executor: Executor | None, progress: Progress | None) -> SweepResult:
        outcomes: list[Outcome | None] = [None] * self.plan.size
        for row, error in self.plan.problems.items():
            outcomes[row] = Outcome.failed(error)
        rows = list(zip(*self.plan.cells.values(), strict=True))
        dispatch = Dispatch(self.job, rows, outcomes, self.members, progress or (lambda done, total: None))
        sampled: list[Diagnostic] = []
        with contextlib.suppress(KeyboardInterrupt):  # The result says so, and holds what was finished.
            dispatch.run(workers, executor)
            if self.unscreened:
                sampled += self._screen_extremes(rows, outcomes)
        return self.result(outcomes, [*dispatch.diagnostics, *sampled])

    def _screen_extremes(self, rows: list[Any], outcomes: list[Outcome | None]) -> Iterator[Diagnostic]:
        """Screens two rows for local buckling, and reports it if their walls give way first.

        The highest factor tends to have the highest stress, and the lowest the thinnest walls.
        """
        solved = {row: one for row, one in enumerate(outcomes) if one and one.values and one.values[0]}
        by_factor = sorted(solved, key=lambda row: solved[row].values[0])
        for row in dict.fromkeys(by_factor[-1:] + by_factor[:1]):
            [screened] = replace(self.job, screen=True)([rows[row]])
            for one in screened.diagnostics:
                if one.severity in ("unsafe", "warning") and one not in solved[row].diagnostics:
                    message = (
                        f"the rows are not screened for local buckling, and in row {row + 1}: {one.message}"
                    )
                    remedy = "screen every row with --screen, or screen=True"
                    yield Diagnostic("rows-unscreened", "unsafe", message, remedy, one.key)
                    return

    def result(self, outcomes: list[Outcome | None], diagnostics: list[Diagnostic]) -> SweepResult:
        kept = [outcome or UNFINISHED for outcome in outcomes]
        for one, cells in self.plan.cells.items():
            message = f"{one.name} is empty, so the model's own value is used"
            empty = Diagnostic("empty-cell", "warning", message, "fill it if that is not meant", one.paths[0])
            for row in (row for row, cell in enumerate(cells) if cell is None and not kept[row].problem):
                kept[row] = kept[row]._replace(diagnostics=ranked([empty, *kept[row].diagnostics]))
        return SweepResult(
            title=self.model.title,
            units=self.model.units,
            analysis=self.job.analysis,
            complete=None not in outcomes,
            diagnostics=(
                *_summary(kept),
                *self.model._build().with_lines(self.plan.diagnostics),
                *diagnostics,
            ),
            _inputs=self.inputs,
            _labels={name: tuple(cells) for name, cells in self.plan.labels.items()},
            _outcomes=tuple(kept),
            _decimal=self.plan.decimal,
            _sources=self.sources,
            _extras=self.job.extras,
        )

    def _input(self, one: Variable, cells: list[Any]) -> Input:
        own = held_at(self.data, one.paths[0])
        known: dict[int, Any] = {}  # Ranges repeat the very same cells.
        for cell in cells:
            if id(cell) not in known:
                known[id(cell)] = one.value(own if cell is None else cell)
        return Input(one, tuple(known[id(cell)] for cell in cells), typed_unit(one, cells))


def interruption(result: SweepResult) -> str:
    """How far an interrupted sweep got."""
    return next(one.message for one in result.diagnostics if one.code == "interrupted")


def _summary(outcomes: list[Outcome]) -> Iterator[Diagnostic]:
    """Counts the rows by their most serious diagnostic."""
    total = len(outcomes)
    if unfinished := sum(outcome.unfinished for outcome in outcomes):
        message = f"the sweep was interrupted after {total - unfinished:,} of {total:,} rows"
        yield Diagnostic("interrupted", "warning", message, "run it again for the rest")
    worst = [None if outcome.unfinished else outcome.severity for outcome in outcomes]
    for own, (code, severity, wording) in ROW_COUNTS.items():
        if count := worst.count(own):
            counted = wording.format(f"{count:,} of {total:,} rows")
            message = f"{counted}, the first being row {worst.index(own) + 1}"
            yield Diagnostic(code, severity, message, "see the diagnostics of those rows")
    answers = [outcome.values for outcome in outcomes if outcome.values]
    if len(answers) > 1 and all(answer == answers[0] for answer in answers):
        remedy = "check that the model uses the values that vary; only --shell sees cut-outs and `contact`"
        yield Diagnostic("rows-identical", "warning", "every row has the same result", remedy)


def _fixed_positions(model: Model, data: Entry, plan: Plan) -> list[Diagnostic]:
    """A warning if a member's length varies while things at its end or its middle keep their distance."""
    structure, varied = model.structure(), {path for one in plan.cells for path in one.paths}
    moved = {path[1] for path in varied if path[0] == "nodes"}
    lengths = {
        name: math.dist(*(structure.nodes[node] for node in member.nodes))
        for name, member in structure.members.items()
        if ("members", name, "length") in varied or moved & set(member.nodes)
    }
    reader, fixed = Variable("", (), DISTANCE, LENGTH, model.units), []
    for path, member in _positions(data, next(iter(structure.members))):
        x = reader.value(held_at(data, path))
        if member in lengths and isinstance(x, float) and not {path, path[:3]} & varied:
            shares = (("L", 1.0), ("L/2", 0.5))
            fixed += [
                (path, word)
                for word, k in shares
                if math.isclose(x, k * lengths[member], rel_tol=SAME_POSITION)
            ]
    if not fixed:
        return []
    places = first_few(f"{dotted(path)} = {shown(held_at(data, path))}" for path in dict(fixed))
    message = f"the length varies, but {places} does not move with it"
    remedy = f'if it should, write "{fixed[0][1]}" there in the model'
    return [Diagnostic("position-not-varied", "warning", message, remedy, fixed[0][0])]


def _positions(data: Entry, only_member: str) -> Iterator[tuple[KeyPath, str]]:
    """The path of each distance along a member, and that member."""
    for table in ("supports", "loads", "masses", "stiffeners", "openings"):
        for index, entry in enumerate(data.get(table, ())):
            x, named = entry.get("x"), entry.get("member", only_member)
            within = range(len(x)) if isinstance(x, list) else x if isinstance(x, dict) else ()
            for keys in (("x",), *(("x", key) for key in within), ("span", 0), ("span", 1)):
                for member in named if isinstance(named, list) else [named]:
                    yield (table, index, *keys), str(member)
