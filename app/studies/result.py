"""What a sweep returns: immutable rows, the same as NumPy columns, and ways to save them."""

from __future__ import annotations

import contextlib
import json
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from warpbeam.fem import units as u
from warpbeam.fem.model import Units
from warpbeam.fem.results import ReadOnly
from warpbeam.files.atomic_write import FileSet, protecting, replacing
from warpbeam.files.numerals import split_quantity
from warpbeam.files.parsing.plain_values import plain_copy
from warpbeam.sections.common.diagnostic import Diagnosed, Diagnostic, from_stored_texts, json_entries
from warpbeam.sections.common.errors import InputError
from warpbeam.studies import chart, saving
from warpbeam.studies.rows import ANALYSES, EXTRA_OUTPUTS, RESERVING, UNFINISHED, Outcome, is_output
from warpbeam.studies.table import SweepTable, html, is_number
from warpbeam.studies.variables import Variable

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Input(NamedTuple):
    variable: Variable
    values: tuple[Any, ...]
    unit: str
    """The one that the user wrote, if any, in which the values are shown."""


def typed_unit(variable: Variable, cells: Sequence[Any]) -> str:
    for cell in cells[:100]:
        with contextlib.suppress(InputError):
            if isinstance(cell, str) and variable.dimension not in (None, u.NUMBER):
                return variable.in_unit(split_quantity(cell)[1]).unit
    return ""


@dataclass(frozen=True, slots=True)
class Row:
    """One variant and its lowest mode. What its analysis does not give, or could not find, is None."""

    inputs: Mapping[str, Any]
    """Quantities are in the model's units."""
    labels: Mapping[str, Any]
    warnings: tuple[str, ...]
    problem: str | None
    factor: float | None = None
    kind: str | None = None
    error: float | None = None
    Ncr: float | None = None
    Mcr: float | None = None
    member: str | None = None
    """The one with the most strain energy, whose Ncr and Mcr these are."""
    reversed_factor: float | None = None
    case: str | None = None
    frequency: float | None = None
    half_wavelength: float | None = None
    stress: float | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    """The warnings as data, and the errors of a row that has a `problem`."""
    _other_outputs: tuple[tuple[str, Any], ...] = field(default=(), repr=False)
    """The outputs of its analysis that have no field above. They are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in (others := dict(self._other_outputs)):
            return others[name]
        raise AttributeError(f"'Row' object has no attribute {name!r}")


def _restore_row(row: Row, state: list[Any]) -> None:
    """Unpickles a row, whose state lists its fields in order. Release 1.0.0 had fewer."""
    for i, one in enumerate(fields(row)):
        object.__setattr__(row, one.name, state[i] if i < len(state) else one.default)
    if not row.diagnostics:
        object.__setattr__(row, "diagnostics", _stored(row.warnings, row.problem))


# Before Python 3.11.4, dataclass(slots=True) replaces a __setstate__ that the class itself defines.
Row.__setstate__ = _restore_row  # type: ignore[attr-defined]


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult(Diagnosed):
    """The rows of a sweep. Iterate over them, or index by heading for a NumPy column."""

    title: str
    units: Units
    analysis: str
    complete: bool
    """False if it was interrupted."""
    diagnostics: tuple[Diagnostic, ...]
    """Those of the study as a whole, which also count the rows that have their own."""
    _inputs: tuple[Input, ...]
    _labels: Mapping[str, tuple[Any, ...]]
    _outcomes: tuple[Outcome, ...]
    _decimal: str
    _sources: FileSet = FileSet()  # noqa: RUF009  A FileSet never changes.
    """The model's files and the table, which `save` refuses to replace."""
    _extras: tuple[str, ...] = ()
    """The outputs that follow those of the analysis."""

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """The variants, in the order of the input."""
        named = {one.name for one in fields(Row)}
        rows = []
        for row, outcome in enumerate(self._outcomes):
            values: dict[str, Any] = {key: ReadOnly(own) for key, own in self._inputs_and_labels(row).items()}
            outputs = self._outputs(outcome)
            values |= {name: value for name, value in outputs.items() if name in named}
            others = tuple(item for item in outputs.items() if item[0] not in named)
            rows.append(
                Row(
                    **values,
                    warnings=outcome.warnings,
                    problem=outcome.problem,
                    diagnostics=outcome.diagnostics,
                    _other_outputs=others,
                )
            )
        return tuple(rows)

    @cached_property
    def columns(self) -> Mapping[str, NDArray[Any]]:
        """Labels, inputs, outputs and `problem`. A column of numbers has NaN where it has no value."""
        numeric = {one.variable.name for one in self._inputs if one.variable.numeric} | {
            *self._table.dimensions
        }
        failed = [outcome.problem is not None for outcome in self._outcomes]
        return ReadOnly(
            {name: _array(cells, failed, name in numeric) for name, cells in self._table.cells.items()}
        )

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[self._table.heading(name, list(self.columns))]

    def __len__(self) -> int:
        return len(self._outcomes)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "units": self.units.to_dict(),
            "analysis": self.analysis,
            "complete": self.complete,
            "rows": [
                {
                    **self._inputs_and_labels(row),
                    **self._outputs(outcome),
                    "warnings": list(outcome.warnings),
                    "problem": outcome.problem,
                    "diagnostics": [one.to_dict() for one in outcome.diagnostics],
                }
                for row, outcome in enumerate(self._outcomes)
            ],
            **json_entries(self.diagnostics),
        }

    def chart(self, *, x: str | None = None, y: str | None = None) -> Figure:
        """The output `y` against the input `x`, with a line for each combination of the other inputs."""
        return chart.figure(self._table, x, y)

    def save(self, path: str | os.PathLike[str], *, x: str | None = None, y: str | None = None) -> Path:
        """Writes the rows (.csv, .json) or the chart (.png, .svg, .pdf), and returns the file.

        An interrupted sweep goes to NAME.partial.csv and so on, and replaces no file.
        """
        with protecting(self._sources):
            target = saving.target_for(path, self.complete)
        suffix = target.suffix.lower()
        with replacing(target) as temporary:
            if suffix == ".csv":
                temporary.write_bytes(saving.csv_text(self._table, self._decimal).encode())
            elif suffix == ".json":
                temporary.write_text(json.dumps(self.to_dict(), allow_nan=False) + "\n", encoding="utf-8")
            else:
                self.chart(x=x, y=y).savefig(temporary, format=suffix[1:])
        return target

    def __repr__(self) -> str:
        solved = sum(outcome.problem is None for outcome in self._outcomes)
        hint = " Some may be on the unsafe side: see its diagnostics." * any(
            one.severity == "unsafe" for one in self.diagnostics
        )
        return (
            f"<SweepResult {self.title!r}; {solved:,} of {len(self):,} rows solved{'.' * bool(hint)}{hint}>"
        )

    def _repr_html_(self) -> str:
        return html(self._table, self.diagnostics)

    def __getstate__(self) -> dict[str, Any]:
        """The fields alone: rows and columns repeat the outcomes, and are made again when asked for."""
        return {one.name: getattr(self, one.name) for one in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "diagnostics" not in state:  # In release 1.0.0 the second item of an outcome held texts.
            outcomes = state["_outcomes"]
            state["_outcomes"] = tuple(
                one._replace(diagnostics=_stored(one[1], one.problem)) for one in outcomes
            )
        super().__setstate__(state)

    def _inputs_and_labels(self, row: int) -> dict[str, dict[str, Any]]:
        return {
            "inputs": {one.variable.name: plain_copy(one.values[row]) for one in self._inputs},
            "labels": {name: cells[row] for name, cells in self._labels.items()},
        }

    @property
    def _output_dimensions(self) -> dict[str, u.Measure | None]:
        return {**ANALYSES[self.analysis].outputs, **{name: EXTRA_OUTPUTS[name] for name in self._extras}}

    def _outputs(self, outcome: Outcome) -> dict[str, Any]:
        """By name. A failed row has no values, and a stored one lacks those of later releases."""
        return dict(zip_longest(self._output_dimensions, outcome.values))

    @cached_property
    def _table(self) -> SweepTable:
        """A label with the name of an output gets a # before it."""
        outputs = self._output_dimensions
        own: dict[str, Sequence[Any]] = {one.variable.name: one.values for one in self._inputs}
        for i, name in enumerate(outputs):
            own[name] = [one.values[i] if i < len(one.values) else None for one in self._outcomes]
        own["problem"] = [outcome.problem for outcome in self._outcomes]
        labels: dict[str, Sequence[Any]] = {}
        for name, cells in self._labels.items():
            clashes = is_output(name.partition(" (")[0], (self.analysis, *RESERVING))
            while clashes or name in labels:
                name, clashes = f"#{name}", False
            labels[name] = cells
        return SweepTable(
            title=self.title,
            units=self.units,
            complete=self.complete,
            cells=labels | own,
            inputs={one.variable.name: one.variable for one in self._inputs},
            typed_units={one.variable.name: one.unit for one in self._inputs},
            dimensions={name: dimension for name, dimension in outputs.items() if dimension is not None},
            outcomes=self._outcomes,
        )


def _stored(warnings: Sequence[str], problem: str | None) -> tuple[Diagnostic, ...]:
    """The diagnostics of a row that release 1.0.0 pickled, which kept only texts."""
    if problem == UNFINISHED.problem:
        return UNFINISHED.diagnostics
    errors = [Diagnostic("stored-error", "error", problem)] if problem else []
    return (*errors, *from_stored_texts(warnings))


def _array(cells: Sequence[Any], failed: list[bool], numeric: bool) -> NDArray[Any]:
    """Floats, unless a row that was solved has something else there, such as "L/2"."""
    if numeric and all(is_number(c) or c is None or bad for c, bad in zip(cells, failed, strict=True)):
        array = np.array([c if is_number(c) and abs(c) < 1e300 else math.nan for c in cells], dtype=float)
    else:
        array = np.fromiter(map(plain_copy, cells), dtype=object, count=len(cells))
    array.flags.writeable = False
    return array
