"""A report of several analyses of one model."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from typing import Any

from warpbeam import api
from warpbeam.fem.load_cases import situations
from warpbeam.fem.trains.positions import trains_of
from warpbeam.files.atomic_write import FilePath, FileSet, protecting
from warpbeam.model import Model
from warpbeam.results import EnvelopeResult, Viewable
from warpbeam.sections.common.errors import SolveError
from warpbeam.view.render import formats

FIRST_ORDER_FACTOR = 10.0
"""From this critical factor on, first order is enough: EN 1993-1-1, 5.2.1(3)."""


def write_report(source: Model | Viewable | Sequence[Viewable], path: FilePath) -> None:
    """Writes one HTML report, which opens offline, prints on A4 and carries its model file.

    - `source`: results of one model, in the order of their chapters. A model stands for its usual analyses:
      buckling with the check of the walls, statics, and design if it has a [design] table.
    - `path`: the file, whose name ends in .html.

    Raises an InputError if the results are of different models, and any error of an analysis.
    """
    from warpbeam.presenters import outputs

    given = list(source) if isinstance(source, list | tuple) else [source]
    own = (one._inputs for one in given if isinstance(one, Viewable))
    with contextlib.ExitStack() as stack:
        for files in [FileSet(source._inputs())] if isinstance(source, Model) else own:
            stack.enter_context(protecting(files))
        formats.check_suffix(path, *formats.PAGES)
        outputs.write_report(usual_results(source) if isinstance(source, Model) else given, path)


def usual_results(model: Model) -> list[Any]:
    """Those of the analyses that a report has unless others are asked for."""
    if model._is_local_alone():
        return [api.local(model)]
    buckling = api.buckle(model, screen=True)
    # Below a factor of 1 there is no equilibrium to find, and a first-order result says so.
    statics = None
    if 1 < buckling.first_factor < FIRST_ORDER_FACTOR:
        with contextlib.suppress(SolveError):
            statics = usual_statics(model, second_order=True)
    results = [buckling, *(statics or usual_statics(model, second_order=False))]
    return results + ([api.design(model)] if model._build().design else [])


def usual_statics(model: Model, second_order: bool, case: str | None = None) -> list[Any]:
    """With several combinations or a moving train: their envelope, and the state of the highest stress."""
    structure = model.structure()
    trains = trains_of(structure)
    if (case or len(situations(structure)) < 2) and all(
        train.position is not None for train in trains.values()
    ):
        return [api.static(model, second_order=second_order, case=case)]
    envelope: EnvelopeResult = api.static(model, second_order=second_order, case=case, envelope=True)
    stresses = [own["von_mises"] for own in envelope.stresses.values()]
    if not stresses:
        return [envelope]
    worst = max(stresses, key=lambda one: one.value)
    positions = [worst.positions.get(key, train.position or 0.0) for key, train in trains.items()]
    return [
        envelope,
        api.static(model, second_order=second_order, case=worst.case, position=positions or None),
    ]
