"""What a worker can be asked for, from the page's options to the last news of the job."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from warpbeam import api
from warpbeam.editor import answers, sweeps
from warpbeam.editor.fields import Fields, Json, bad_request, listed
from warpbeam.fem.load_cases import situations
from warpbeam.fem.model import FORCES
from warpbeam.fem.results import StaticResult
from warpbeam.fem.trains.positions import trains_of, travels
from warpbeam.fem.units import RESULTANTS, format_quantity
from warpbeam.model import Model
from warpbeam.presenters.lookup import presenter
from warpbeam.presenters.outputs import report_html
from warpbeam.report import page
from warpbeam.report.chapters.hand_check_chapter import check_chapter
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Chapter
from warpbeam.report.parts.viewer import View
from warpbeam.reporting import usual_results, usual_statics
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, WarpbeamError

Send = Callable[[Json], None]
NEGLIGIBLE = 1e-6
"""A resultant that gives less than this share of the stress is round-off."""
_NORMAL = [FORCES.index(name) for name in ("N", "My", "Mz", "B")]
_COMPACT = """
main { max-width: none; padding: 0 12px 20px }
body { font-size: 13px }
figure { margin-top: 6px }
.controls { gap: 4px 10px; margin-bottom: 2px; font-size: 12px }
.controls select, .controls button { padding: 2px 4px }
.controls .scale { width: 60px }
.controls .picker { flex-basis: 5em; width: 5em }
.stage { width: 100%; max-height: calc(100vh - 66px) }
main:has(.verdict) .stage { max-height: calc(100vh - 130px) }
"""
"""The style that fits a report's chapters into a tab."""


def run(model: Model, analysis: str, options: Fields, send: Send) -> Json:
    """`send` takes news of the job while it runs."""
    job = _Job(model, options, send)
    others: dict[str, Callable[[], Json]] = {
        "buckle": job.buckling_in_two_steps,
        "sweep": job.sweep,
        "resultants": job.resultants,
        "report": job.report,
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
                return usual_statics(model, options.flag("second_order"), case)[-1]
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
        trains = trains_of(structure).items()
        positions = [worst.positions.get(key, train.position or 0.0) for key, train in trains]
        return self.model._at_position(positions or None), worst.case

    def buckling_in_two_steps(self) -> Json:
        """Beam theory's answer is sent as soon as it is known, since the shell's check takes far longer."""
        solve = partial(api.buckle, self.model, self.options.optional("modes", int) or 1, case=self.case)
        try:
            result = solve()
        except WarpbeamError as error:
            return {"state": "failed", **answers.failure(self.model, error)}
        if not self.options.flag("screen"):
            return answers.buckling_answer(result)
        self.tell("Checking the walls with a shell", **answers.buckling_answer(result))
        return answers.buckling_answer(solve(screen=True), screened=True)

    def tab(self, analysis: str) -> Json:
        """The tab is small, so the sheets of a check and of one member's design come without a 3D view."""
        result = self.solved(analysis)
        self.tell("Drawing")
        own = presenter(result)
        summary, shapes = own.summary(), own.drawable()
        if analysis == "check":
            return _shown(summary, [check_chapter(result)])
        view = View(shapes) if shapes and (analysis != "design" or len(result.members) > 1) else None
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
        result = usual_statics(self.model, False, self.case)[-1]
        members = result.structure.members
        walled = [name for name in result.stresses if members[name].section.walls is not None]
        if not walled:
            remedy = "give a section as a shape, from the catalogue or by its walls"
            raise InputError("no member has walls", remedy, code="section-without-walls", key=("sections",))
        name = max(walled, key=lambda name: abs(result.stresses[name].normal.value))
        return {"result": {"local": _local_table(result, name)}}

    def report(self) -> Json:
        """The usual analyses, and those of the tabs. One of the tabs that fails is left out, and told."""
        self.tell("Buckling and statics")
        results = usual_results(self.model)
        failures: list[Diagnostic] = []
        is_second_order = any(getattr(result, "second_order", False) for result in results)
        for options in map(Fields, self.options.optional("analyses", list) or []):
            analysis, label = options.required("analysis", str), options.required("label", str)
            is_usual = {
                "static": is_second_order or not options.flag("second_order"),
                "local": self.model._is_local_alone(),
                "design": True,
            }
            if not is_usual.get(analysis):
                job = _Job(self.model, options, self._send, f"{label}: ")
                job.tell("solving")
                try:
                    results.append(job.solved(analysis))
                except WarpbeamError as error:
                    failures += error.about(f"{label} is left out of the report").diagnostics
        self.tell("Drawing")
        return {"page": report_html(*results).encode(errors="replace"), "diagnostics": listed(failures)}


def _local_table(result: StaticResult, name: str) -> Json:
    """At the highest normal stress of a member. A taper gives the section of its nearer end."""
    member, x = result.structure.members[name], result.stresses[name].normal.x
    is_near_end = x > result.members[name].x[-1] / 2
    section = member.section_end if member.section_end and is_near_end else member.section
    # Over these arms, each resultant is a force that causes a like stress.
    arms = math.sqrt((section.Iy + section.Iz) / section.A) ** np.array([0, 1, 1, 2])
    sides = [result.forces.at(name, [x], side=side)[0, _NORMAL] for side in ("left", "right")]
    forces = max(sides, key=lambda own: np.abs(own / arms).sum())
    sizes = np.abs(forces / arms)
    return {"section": section.name, "material": member.material.name} | {
        FORCES[index]: " ".join(format_quantity(value, RESULTANTS[index], result.structure.units).split())
        for index, value, size in zip(_NORMAL, forces, sizes, strict=True)
        if size > NEGLIGIBLE * sizes.max()
    }


def _shown(summary: Summary, chapters: list[Chapter], view: View | None = None) -> Json:
    """The figures and diagnostics for the editor's own page, and the rest of the report for a frame in it."""
    html = page.excerpt(summary, chapters, view).replace("</head>", f"<style>{_COMPACT}</style></head>", 1)
    return {
        "result": {
            "heading": summary.analysis,
            "facts": [fact._asdict() for fact in summary.facts],
            "remark": summary.remark,
        },
        "diagnostics": listed(summary.diagnostics),
        "page": html.encode(errors="replace"),
    }
