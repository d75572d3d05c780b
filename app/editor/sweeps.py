"""The editor's sweep: which values of a model can be varied, over what range, and the page of its result."""

from __future__ import annotations

import contextlib
import io
import itertools
from collections.abc import Iterator
from typing import Any

from warpbeam.editor.fields import Fields, Json, bad_request
from warpbeam.editor.text.quantities import written_like
from warpbeam.files.kinds import Quantity, Reader
from warpbeam.files.numerals import share_of_length
from warpbeam.files.problems import ErrorCollector, Source
from warpbeam.model import Model
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Chapter, Column, chapter, image, table, tag
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted
from warpbeam.studies.result import SweepResult
from warpbeam.studies.saving import csv_text
from warpbeam.studies.sweep.dispatch import Progress
from warpbeam.studies.sweep.run import sweep
from warpbeam.studies.table import row_diagnostics, text_columns
from warpbeam.studies.variables import Variable, variable

OUTPUTS = {
    "factor": "buckle",
    "Mcr": "buckle",
    "Ncr": "buckle",
    "frequency": "vibrate",
    "unity": "design",
    "peak_factor": "collapse",
}
"""What can be charted, and the analysis that gives it."""
OF_ONE_SITUATION = ("frequency", "peak_factor")
MOST_VARIABLES = 500
CHART_INCHES = (7.4, 3.3)
"""It then fits the height of the tab on a laptop."""
_TABLES = ("members", "supports", "loads", "sections", "stiffeners", "copes", "openings", "trains", "masses")
_TABLES_LAST = ("materials", "joints", "imperfection", "combinations", "local", "nodes")
_WORDS = ("catalog", "at", "section")
"""The keys with words for values that are worth varying."""


def variables(model: Model, first: KeyPath) -> list[Json]:
    """The values that the model gives, those under the path `first` before the others."""
    data = model.to_dict()
    leaves = [leaf for name in (*_TABLES, *_TABLES_LAST) for leaf in _leaves(data.get(name, {}), (name,))]
    leaves.sort(key=lambda leaf: leaf[0][: len(first)] != first)
    return list(itertools.islice(_offers(leaves, data, model), MOST_VARIABLES))


def _leaves(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, (*path, key))
    else:
        yield path, value


def _offers(leaves: list[tuple[KeyPath, Any]], data: Json, model: Model) -> Iterator[Json]:
    for path, typed in leaves:
        with contextlib.suppress(InputError):
            one = variable(dotted(path), data, model.units)
            if (span := _usual_range(one, typed)) or path[-1] in _WORDS:
                yield {"name": one.name, "key": path, "typed": str(typed), "range": span}


def _usual_range(one: Variable, typed: Any) -> list[str] | None:
    """For a place, most of its member. For another quantity, from half to twice its value."""
    path = one.paths[0]
    if one.dimension is None:
        return None
    if path[2:3] in (("x",), ("span",)) and path[-1] != "every":
        return ["0.05 L", "0.95 L"]
    if isinstance(typed, str) and (share := share_of_length(typed)):
        return [f"L/{1 / abs(factor * share):g}" for factor in (0.5, 2)]
    if not isinstance(value := one.value(typed), float):
        return None
    reader = Reader(ErrorCollector(Source()), one.units)
    return [str(written_like(factor * value, typed, Quantity(one.dimension), reader)) for factor in (0.5, 2)]


def run(model: Model, case: str | None, options: Fields, progress: Progress) -> SweepResult:
    """In this process alone, so that killing it ends all of the work."""
    if (analysis := OUTPUTS.get(options.required("output", str))) is None:
        raise bad_request("there is no such output")
    vary = {options.required("name", str): options.required("values", str)}
    screen = analysis == "buckle" and options.flag("screen")
    if model._is_local_alone():
        analysis, screen = "local", False
    return sweep(model, vary=vary, analysis=analysis, case=case, screen=screen, workers=1, progress=progress)


def presented(result: SweepResult, options: Fields) -> tuple[Summary, list[Chapter]]:
    """Its summary, and its chart over its rows."""
    output, rows = options.required("output", str), result._table
    diagnostics, chart = [*result.diagnostics, *row_diagnostics(rows)], None
    heading = f"{output} against {options.required('name', str)}"
    try:
        figure, stream = result.chart(y=output), io.BytesIO()
        figure.set_size_inches(CHART_INCHES)
        figure.savefig(stream, format="svg")
        chart = tag("figure", image(stream.getvalue(), "svg+xml", heading), class_="chart")
    except InputError as error:  # No row has that output.
        diagnostics += error.diagnostics
    columns = [
        Column(name, cells, numeric=numeric) for name, cells, numeric in text_columns(rows, len(result))
    ]
    summary = Summary(f"Sweep: {heading}", result.title, result.units, tuple(diagnostics), [], [])
    return summary, [chapter("", chart, table(*columns))]


def csv(result: SweepResult) -> str:
    return csv_text(result._table, ".")
