"""A result as a file or in a notebook. Each function loads only the libraries that it needs."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Unpack

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.shell_results import ShellResult
from warpbeam.files.atomic_write import FilePath, replacing, writable
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.lookup import drawable, presenter
from warpbeam.report import notebook, page
from warpbeam.report.chapters.inputs import input_chapters
from warpbeam.report.chapters.model_file import model_file_chapter
from warpbeam.report.chapters.section_constants import sections_chapter
from warpbeam.report.origin import Origin
from warpbeam.report.parts.frame_drawing import Frame
from warpbeam.report.parts.frame_key import key
from warpbeam.report.parts.markup import Chapter, Html, chapter, tag
from warpbeam.sections.common.errors import InputError
from warpbeam.view import api
from warpbeam.view.render import formats


def save(result: object, path: FilePath, **options: Unpack[api.Options]) -> None:
    """Writes what the suffix names: a picture (.png), an animation (.gif), a report (.html) or a mesh.

    The .inp of a shell result is a CalculiX deck.
    """
    suffix = formats.suffix_of(path)
    writers = {".png": api.png, ".gif": api.gif} | dict.fromkeys([*formats.MESHES, ".pvd"], api.export)
    if suffix in formats.PAGES:
        write_report(result, path)
    elif suffix == ".inp" and isinstance(result, ShellResult):
        _write_deck(result, path)
    elif suffix in writers:
        writers[suffix](drawable(result), path, **options)
    else:
        raise InputError(
            f"{path}: its suffix does not say what to write",
            f"use .png, .gif, .html, or a mesh format ({formats.listed()})",
            code="output-format",
        )


def _write_deck(result: ShellResult, path: FilePath) -> None:
    from warpbeam.fem.calculix.deck import deck

    writable(path)
    data = deck(result, Path(path).stem).encode(errors="replace")
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def write_report(results: object, path: FilePath) -> None:
    """Writes the report of a result, or of a list of them."""
    writable(path)
    data = report_html(*results if isinstance(results, list) else [results]).encode(errors="replace")
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def report_html(*results: object) -> str:
    """The report of these results of one model."""
    presenters = [presenter(result) for result in results]
    origins = _origins(results)
    analyses = [_analysis(own, results) for own in presenters]
    before, inputs = [], []
    if solved := next(filter(None, (own.structure() for own in presenters)), None):
        # A result that does not hold its model has only the loads that it was solved for.
        layout = Layout(origins[0].structure if origins else solved)
        before = [chapter("The structure", key(Frame(layout)))]
        inputs = input_chapters(layout, None if origins else getattr(results[0], "case", None))
    by_name = {(one.name, one.A, one.Iy): one for own in presenters for one in own.sections()}
    inputs.append(sections_chapter(by_name.values(), analyses[0].summary.units))
    paragraphs = dict.fromkeys(text for own in presenters for text in own.basis())
    after = [
        Chapter("Input", Html(), inputs),
        chapter("Basis", (tag("p", text) for text in paragraphs)),
        model_file_chapter(origins),
    ]
    return page.document(analyses, origins[0].project if origins else {}, before, after)


def _analysis(own: Presenter[Any], others: Sequence[object]) -> page.Analysis:
    from warpbeam.report.parts.viewer import View

    summary, shapes = own.summary(), own.drawable()
    view = View(shapes) if shapes else None
    return page.Analysis(own.name, summary, view, own.chapters(summary, view, others))


def _origins(results: Sequence[object]) -> list[Origin]:
    """Those of the results, which must be of one model. A single result may do without."""
    origins: list[Origin] = [origin for one in results if (origin := getattr(one, "_origin", None))]
    if not results:
        raise InputError(
            "there are no results to report", "give a model, or its results", code="bad-argument"
        )
    if len(results) > 1 and (
        len(origins) < len(results) or any(one.files != origins[0].files for one in origins)
    ):
        raise InputError(
            "the results are not all of one model",
            "solve them again without changing the model in between, or write a report for each",
            code="bad-argument",
        )
    return origins


def notebook_html(result: object) -> str:
    return notebook.fragment(presenter(result).notebook_content())
