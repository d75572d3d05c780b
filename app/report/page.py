"""The report: one HTML file that needs nothing else."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from warpbeam.report.browser import assets
from warpbeam.report.chapters.summary import Summary, Verdict
from warpbeam.report.parts.diagnostics import DiagnosticLists
from warpbeam.report.parts.markup import Chapter, Content, Html, chapter, join, tag
from warpbeam.report.parts.quantities import listing
from warpbeam.report.version import VERSION

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View

PROJECT_TITLES = {
    "name": "Project",
    "number": "Project number",
    "client": "Client",
    "engineer": "Engineer",
    "checker": "Checker",
    "date": "Date",
}


@dataclass(frozen=True)
class Analysis:
    """What one result gives to a report."""

    name: str
    """Such as "Buckling"."""
    summary: Summary
    view: View | None
    chapters: Sequence[Chapter]


def document(
    analyses: Sequence[Analysis],
    project: Mapping[str, str],
    before: Sequence[Chapter],
    after: Sequence[Chapter],
) -> str:
    """The whole report, with chapters `before` and `after` those of the analyses."""
    first, is_alone = analyses[0], len(analyses) == 1
    title = first.summary.title or (first.summary.analysis if is_alone else "Structural analysis")
    diagnostics = _diagnostics(analyses)
    own = [_analysis_chapter(one, i, is_alone) for i, one in enumerate(analyses)]
    appendix = chapter("Notes", diagnostics.appendix())
    chapters = list(filter(None, [*before, *own, *after, appendix]))
    cover: list[Content] = [
        _title_block(title, project, [one.summary.analysis if is_alone else one.name for one in analyses]),
        _verdicts(analyses),
        diagnostics.unsafe(),
        first.summary.figures() if is_alone else None,
        _scoped(0, first.view.figure() if first.view else None),
        diagnostics.others(),
        _contents(chapters),
    ]
    scopes = {id(one): i for i, one in enumerate(own)}
    body = [_scoped(scopes.get(id(one)), _numbered(one, (n,))) for n, one in enumerate(chapters, 1)]
    footer = " · ".join(filter(None, [project.get("number"), textwrap.shorten(title, 70, placeholder="…")]))
    return _page(title, footer, [cover, body], [one.view for one in analyses])


def excerpt(summary: Summary, chapters: Sequence[Chapter], view: View | None) -> str:
    """The verdict, the view and the chapters of one analysis, for a page that shows its figures."""
    verdict = summary.stated_verdict
    titled = ([one.title and tag("h3", one.title), one.body] for one in chapters if one)
    body = _scoped(0, [verdict.html() if verdict else None, view.figure() if view else None, titled])
    return _page(summary.title or summary.analysis, "", body, [view])


def _page(title: str, footer: str, body: Content, views: Sequence[View | None]) -> str:
    data = [
        tag("script", view.data(), type="text/plain", data_scene=str(i))
        for i, view in enumerate(views)
        if view and view.scenes
    ]
    scripts = assets.scripts() if data else []
    # As code points, the user's words can end neither the string nor the style sheet.
    spelled = "".join(f"\\{ord(letter):06x}" for letter in footer)
    head = [
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=assets.policy(scripts)),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", name="generator", content=f"warpbeam {VERSION}"),
        tag("title", title),
        tag("style", Html(assets.style(VERSION) + f'@page {{ @bottom-left {{ content: "{spelled}" }} }}')),
    ]
    code = (tag("script", Html(script)) for script in scripts)
    page = tag("html", tag("head", head), tag("body", tag("main", body), data, code), lang="en")
    return f"<!DOCTYPE html>\n{page}\n"


def _scoped(analysis: int | None, content: Content) -> Content:
    """viewer.js looks for the controls and the modes of a 3D view only in the elements of its analysis."""
    return content if analysis is None else tag("div", content, data_analysis=str(analysis))


def _title_block(title: str, project: Mapping[str, str], analyses: list[str]) -> Html:
    cells = [
        tag("div", tag("small", label), tag("span", project[key]))
        for key, label in PROJECT_TITLES.items()
        if project.get(key)
    ]
    line = " · ".join([*(one for one in dict.fromkeys(analyses) if one != title), f"warpbeam {VERSION}"])
    return tag(
        "header", tag("h1", title), tag("p", line), tag("div", cells, class_="project") if cells else None
    )


def _verdicts(analyses: Sequence[Analysis]) -> Html:
    """That of each analysis, the alarming ones first. Beside one of those, none is shown as a pass."""
    stated = [(one.name, verdict) for one in analyses if (verdict := one.summary.stated_verdict)]
    has_alarm = any(verdict.tone == "unsafe" for _, verdict in stated)
    names: dict[Verdict, list[str]] = {}
    for name, verdict in sorted(stated, key=lambda item: item[1].tone != "unsafe"):
        shown = replace(verdict, tone="") if has_alarm and verdict.tone == "passes" else verdict
        names.setdefault(shown, []).append(name)
    lines = (one.html(", ".join(own) * (len(analyses) > 1)) for one, own in names.items())
    return tag("div", lines, class_="verdicts")


def _diagnostics(analyses: Sequence[Analysis]) -> DiagnosticLists:
    every = dict.fromkeys(one for analysis in analyses for one in analysis.summary.diagnostics)
    owners = {one: [own.name for own in analyses if one in own.summary.diagnostics] for one in every}
    partial = {one: listing(names) for one, names in owners.items() if len(names) < min(len(analyses), 3)}
    return DiagnosticLists(every, partial)


def _analysis_chapter(analysis: Analysis, index: int, is_alone: bool) -> Chapter:
    """It opens with what the first page does not have."""
    summary, view = analysis.summary, analysis.view
    verdict = summary.stated_verdict
    # A reader who opens the report here must not miss what the first page says.
    alarm = verdict.html() if verdict and verdict.tone == "unsafe" else None
    opening: list[Content] = [
        None if is_alone else [alarm, summary.figures()],
        view.figure() if view and index else None,
    ]
    return Chapter(summary.analysis, join(opening), analysis.chapters)


def _subchapters(one: Chapter, number: tuple[int, ...]) -> Iterator[tuple[Chapter, tuple[int, ...]]]:
    return ((own, (*number, n)) for n, own in enumerate(filter(None, one.chapters), 1))


def _anchor(number: tuple[int, ...]) -> str:
    return "chapter-" + "-".join(map(str, number))


def _heading(one: Chapter, number: tuple[int, ...]) -> Content:
    return [tag("span", ".".join(map(str, number)), class_="ordinal"), "\N{NO-BREAK SPACE}", one.title]


def _numbered(one: Chapter, number: tuple[int, ...]) -> Html:
    heading = tag(f"h{len(number) + 1}", _heading(one, number))
    inner = (_numbered(*own) for own in _subchapters(one, number))
    return tag("section", heading, one.body, inner, id=_anchor(number))


def _contents(chapters: Sequence[Chapter]) -> Html:
    def link(one: Chapter, number: tuple[int, ...]) -> Content:
        return [tag("a", _heading(one, number), href=f"#{_anchor(number)}"), " "]

    items = (
        tag("li", tag("b", link(one, (n,))), tag("small", (link(*own) for own in _subchapters(one, (n,)))))
        for n, one in enumerate(chapters, 1)
    )
    return tag("nav", tag("h3", "Contents"), tag("ol", items))
