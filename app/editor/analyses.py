"""What a worker can be asked for, from the page's options to the last news of the job."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from warpbeam import api
from warpbeam.editor import answers, sweeps
from warpbeam.editor.fields import Fields, Json, bad_request, listed
from warpbeam.fem.load_cases import situations
from warpbeam.fem.model import FORCES, Train
from warpbeam.fem.trains.positions import travels
from warpbeam.fem.units import RESULTANTS, format_quantity
from warpbeam.model import Model
from warpbeam.presenters.lookup import presenter
from warpbeam.report import page
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Chapter
from warpbeam.report.parts.viewer import View
from warpbeam.sections.common.errors import InputError, WarpbeamError

Send = Callable[[Json], None]
NEGLIGIBLE = 1e-6
"""A resultant that gives less than this share of the stress is round-off."""
_NORMAL = [FORCES.index(name) for name in ("N", "My", "Mz", "B")]


def run(model: Model, analysis: str, options: Fields, send: Send) -> Json:
    """`send` takes news of the job while it runs."""
    job = _Job(model, options, send)
    others: dict[str, Callable[[], Json]] = {
        "buckle": job.buckling_in_two_steps,
        "sweep": job.sweep,
        "resultants": job.resultants,
    }
    job.tell("Solving")
    return others[analysis]() if analysis in others else job.tab(analysis)


class _Job:
    def __init__(self, model: Model, options: Fields, send: Send, stage: str = "") -> None:
        self.model, self.options, self._send, self._stage = model, options, send, stage
        self.case = options.optional("case", str)

    def tell(self, text: str, share: float | None = None, **news: Any) -> None:
        self._send({"progress": {"text": self._stage + text, "share": share}, **news})

    def solved(self, analysis: str) -> Any:
        """The result of one of the commands."""
        model, options, case = self.model, self.options, self.case
        modes = options.optional("modes", int)
        match analysis:
            case "buckle":
                return api.buckle(model, modes or 1, case=case, screen=True)
            case "shell":
                members = ["all"] if options.flag("all_members") else None
                return api.buckle(model, modes or 1, case=case, shell=True, members=members)
            case "check":
                return api.check(
                    model, case=case, expect=options.optional("expect", str) or None, screen=True
                )
            case "local":
                return api.local(model)
            case "design":
                return api.design(model, case=case)
            case "static" if options.flag("envelope"):
                return api.static(model, second_order=options.flag("second_order"), case=case, envelope=True)
            case "static":
                model, case = self._one_situation()
                return api.static(model, second_order=options.flag("second_order"), case=case)
            case "vibrate":
                model, case = self._one_situation()
                flags = options.flag("preload", True), options.flag("rotary_inertia")
                return api.vibrate(model, modes or 3, preload=flags[0], rotary_inertia=flags[1], case=case)
            case "collapse":
                return self._collapse()
        raise bad_request("there is no such analysis")

    def _collapse(self) -> Any:
        (model, case), to = self._one_situation(), self.options.optional("to", float)

        def progress(run: int, step: int, factor: float) -> None:
            self.tell(f"Run {run}, step {step}: factor {factor:.4g}", factor / to if to else None)

        return api.collapse(model, self.options.flag("elastic"), to, case=case, progress=progress)

    def _one_situation(self) -> tuple[Model, str | None]:
        """For an analysis of one case and position. What the user left open is the worst for buckling."""
        structure = self.model.structure()
        if (self.case or len(situations(structure)) < 2) and not any(map(travels, structure.loads)):
            return self.model, self.case
        self.tell("Finding the case that governs buckling")
        worst = api.buckle(self.model, case=self.case)
        self.tell("Solving")
        places = {load.key: load.position for load in worst.structure.loads if isinstance(load, Train)}
        trains = [load for load in structure.loads if isinstance(load, Train)]
        positions = [places.get(train.key) or train.position or 0.0 for train in trains]
        return self.model._at_position(positions or None), worst.case

    def buckling_in_two_steps(self) -> Json:
        """Beam theory's answer is sent as soon as it is known, since the shell's check takes far longer."""
        try:
            result = api.buckle(self.model, self.options.optional("modes", int) or 1, case=self.case)
        except WarpbeamError as error:
            return {"state": "failed", **answers.failure(self.model, error)}
        if not self.options.flag("screen"):
            return answers.buckling_answer(result)
        self.tell("Checking the walls with a shell", **answers.buckling_answer(result))
        return answers.buckling_answer(self.solved("buckle"), screened=True)

    def tab(self, analysis: str) -> Json:
        own = presenter(self.solved(analysis))
        self.tell("Drawing")
        summary, shapes = own.summary(), own.drawable()
        view = View(shapes) if shapes else None
        return _shown(summary, own.chapters(summary, view), view)

    def sweep(self) -> Json:
        model, case = self.model, self.case
        if self.options.optional("output", str) in sweeps.OF_ONE_SITUATION:
            model, case = self._one_situation()
        result = sweeps.run(model, case, self.options, lambda n, of: self.tell(f"{n} of {of} values", n / of))
        self.tell("Drawing")
        summary, chapters = sweeps.presented(result, self.options)
        answer = _shown(summary, chapters)
        answer["result"]["csv"] = sweeps.csv(result)
        return answer

    def resultants(self) -> Json:
        """A [local] table with the section and the forces at the highest normal stress."""
        model, case = self._one_situation()
        result = api.static(model, case=case)
        structure = result.structure
        walled = [name for name in result.stresses if structure.members[name].section.walls is not None]
        if not walled:
            remedy = "give a section as a shape, from the catalogue or by its walls"
            raise InputError("no member has walls", remedy, code="section-without-walls", key=("sections",))
        name = max(walled, key=lambda name: abs(result.stresses[name].normal.value))
        member, x = structure.members[name], result.stresses[name].normal.x
        section = (
            member.section_end
            if member.section_end and x > result.members[name].x[-1] / 2
            else member.section
        )
        radius = math.sqrt((section.Iy + section.Iz) / section.A)
        arms = radius ** np.array([0, 1, 1, 2])
        sides = [result.forces.at(name, [x], side=side)[0][_NORMAL] for side in ("left", "right")]
        forces = max(sides, key=lambda own: np.abs(own / arms).sum())
        sizes = np.abs(forces / arms)
        entry = {"section": section.name, "material": member.material.name}
        for index, value in zip(
            np.array(_NORMAL)[sizes > NEGLIGIBLE * sizes.max()],
            forces[sizes > NEGLIGIBLE * sizes.max()],
            strict=True,
        ):
            entry[FORCES[index]] = " ".join(format_quantity(value, RESULTANTS[index], model.units).split())
        return {"result": {"local": entry}}


def _shown(summary: Summary, chapters: list[Chapter], view: View | None = None) -> Json:
    """The figures and diagnostics for the editor's own page, and the rest of the report for a frame in it."""
    return {
        "result": {
            "heading": summary.analysis,
            "facts": [fact._asdict() for fact in summary.facts],
            "remark": summary.remark,
        },
        "diagnostics": listed(summary.diagnostics),
        "page": page.excerpt(summary, chapters, view)
        .replace("</head>", _IN_A_FRAME, 1)
        .encode(errors="replace"),
    }


_IN_A_FRAME = (
    "<style>main{max-width:none;padding:0 14px 20px}body{font-size:13px}"
    ".stage{width:100%;max-height:calc(100vh - 84px)}figure{margin-top:8px}</style></head>"
)
