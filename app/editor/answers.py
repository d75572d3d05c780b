"""What the server says of a text at once: its tables, what to draw, its diagnostics and how it buckles."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from warpbeam import api, examples
from warpbeam.editor.drawing import drawing
from warpbeam.editor.fields import Fields, Json, listed
from warpbeam.editor.unsolved import Unsolved
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.load_cases import situations
from warpbeam.fem.model import Structure
from warpbeam.fem.results import BucklingResult
from warpbeam.fem.trains.positions import travels
from warpbeam.files.key_lines import key_lines
from warpbeam.files.parsing.toml_json import parse
from warpbeam.files.problems import Source
from warpbeam.model import Model
from warpbeam.presenters.buckling import BucklingPresenter
from warpbeam.report import shell_text
from warpbeam.report.parts.viewer import View
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, WarpbeamError

QUICK_WORK = 60
"""Members and points of support or load, times cases, up to which a model is solved within its request."""
QUICK_MODES = 10


def read_text(text: str, path: Path) -> Model:
    """The model that a file at `path` with this text holds."""
    text, data = parse(text, path.name)
    return Model._checked(data, Source(path.name, text), path.parent)


def warm_up() -> None:
    """Solves an example, so that the first edit does not wait for imports and tables."""
    path = examples.files()["braced-beam"]
    answer(path.read_text(encoding="utf-8"), path, Fields({}))


def answer(text: str, path: Path, asked: Fields) -> Json:
    found: Json = {"lines": [], "slow": False} | dict.fromkeys(("data", "drawing", "result", "view"))
    source, data = Source(path.name), None
    try:
        source.text, data = parse(text, path.name)
        model = Model._checked(data, source, path.parent)
        with api.analysing(model):
            layout = Layout(model.structure()) if model._build().structure.members else None
            found["drawing"] = drawing(model._build(), layout)
        found |= _buckling(model, layout, asked)
    except WarpbeamError as error:
        found["diagnostics"] = listed(error.diagnostics)
    if isinstance(data, dict):
        found |= _as_typed(data, source)
    return found


def _as_typed(data: Json, source: Source) -> Json:
    """The tables and their lines, with the keys in the proper spelling that reading them has found."""
    for path, word in sorted(source.spellings.items(), key=lambda item: len(item[0])):
        table: Any = data
        for step in path[:-1]:
            table = table[step]
        table[path[-1]] = table.pop(word)
    proper = {word: path[0] for path, word in source.spellings.items() if len(path) == 1}
    lines = key_lines(source.text).items()
    return {
        # TOML also has dates, and numbers that are not finite.
        "data": json.loads(json.dumps(data, default=str), parse_constant=str),
        "lines": [
            [[proper.get(str(path[0]), path[0]), *path[1:]], line] for path, line in lines if len(path) <= 2
        ],
    }


def _buckling(model: Model, layout: Layout | None, asked: Fields) -> Json:
    """The result, or else the view of the structure and the reason why there is none."""
    case, modes, with_view = (
        asked.optional("case", str),
        asked.optional("modes", int) or 1,
        asked.flag("view", True),
    )
    solve = asked.flag("solve", True) and not model._is_local_alone()
    slow = solve and layout is not None and not _is_quick(layout.structure, case, modes)
    try:
        if solve and not slow:
            return buckling_answer(api.buckle(model, modes, case=case), with_view)
    except WarpbeamError as error:
        return failure(model, error, with_view)
    view = _unsolved_view(model) if with_view else None
    return {"slow": slow, "view": view, "diagnostics": listed(model.diagnostics)}


def _is_quick(structure: Structure, case: str | None, modes: int) -> bool:
    if modes > QUICK_MODES or any(map(travels, structure.loads)):
        return False
    elements = sum(member.elements or 0 for member in structure.members.values())
    points = len(structure.supports) + len(structure.loads) + len(structure.stiffeners)
    cases = 1 if case else len(situations(structure)) or 1
    return (3 * len(structure.members) + points + elements / 10) * cases <= QUICK_WORK


def buckling_answer(result: BucklingResult, with_view: bool = True, screened: bool = False) -> Json:
    presenter = BucklingPresenter(result)
    summary, first = presenter.summary(), result.modes[0] if result.modes else None
    shell = result.shell and {
        "factor": result.shell.factor,
        "lower": shell_text.shell_is_lower(result),
        "text": shell_text.check_statement(result),
    }
    figures = {
        "factor": first and first.factor,
        "kind": first and first.kind,
        "case": result.case,
        "factors": [mode.factor for mode in result.modes],
        "facts": [fact._asdict() for fact in summary.facts],
        "remark": summary.remark if screened else "",
        "shell": shell,
    }
    view = View(presenter).content() if with_view else None
    return {"result": figures, "view": view, "diagnostics": listed(result.diagnostics)}


def failure(model: Model, error: WarpbeamError, with_view: bool = True) -> Json:
    """Why a model that could be read has no result. The view of a mechanism has its free motion."""
    view = _unsolved_view(model, getattr(error, "_motion", None)) if with_view else None
    return {"result": None, "view": view, "diagnostics": listed([*error.diagnostics, *model.diagnostics])}


def _unsolved_view(model: Model, motion: Any = None) -> Json | None:
    try:
        return View(Unsolved(Layout(model.structure()), motion)).content()
    except InputError:  # It has no member, or something that cannot be placed, of which the solver tells.
        return None


def work_not_kept(error: InputError) -> Diagnostic:
    message = f"unsaved work will not outlast this page, because {error.diagnostics[0].message}"
    return Diagnostic(
        "work-not-kept", "warning", message, "save often, or work in a folder that you may write to"
    )
