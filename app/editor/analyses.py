"""The analyses that a worker can be asked for, each from the page's options to the last news of its job."""

from __future__ import annotations

from collections.abc import Callable

from warpbeam import api
from warpbeam.editor import answers
from warpbeam.editor.fields import Fields, Json, bad_request
from warpbeam.model import Model
from warpbeam.sections.common.errors import WarpbeamError

Send = Callable[[Json], None]


def run(model: Model, analysis: str, options: Fields, send: Send) -> Json:
    if analysis != "buckle":
        raise bad_request("there is no such analysis")
    return _buckle(model, options, send)


def _progress(text: str, share: float | None = None) -> Json:
    return {"progress": {"text": text, "share": share}}


def _buckle(model: Model, options: Fields, send: Send) -> Json:
    """Beam theory's answer is sent as soon as it is known, since the shell's check takes far longer."""
    modes, case = options.optional("modes", int) or 1, options.optional("case", str)
    send(_progress("Solving"))
    try:
        answer = answers.buckling_answer(api.buckle(model, modes, case=case))
    except WarpbeamError as error:
        return {"state": "failed", **answers.failure(model, error)}
    if not options.flag("screen"):
        return answer
    send(answer | _progress("Checking the walls with a shell"))
    return answers.buckling_answer(api.buckle(model, modes, case=case, screen=True), screened=True)
