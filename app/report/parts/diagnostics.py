"""Diagnostics on a page: the unsafe ones in red, warnings in amber, and notes folded away."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from warpbeam.files.keys import MODEL
from warpbeam.report.parts.markup import Content, Html, folded, join, part, tag
from warpbeam.sections.common.diagnostic import Diagnostic, Severity, grouped

TITLES: dict[Severity, str] = {
    "error": "Errors",
    "unsafe": "These results may be on the unsafe side",
    "warning": "Warnings",
    "note": "Notes",
}
_FIRST_WORD = re.compile(r"(?:[a-z]{3,}|a|an|as|at|by|in|it|no|on)[ ,-]")
"""A word, which takes a capital, and not a symbol such as fy."""
_TABLE = re.compile(rf"\[\[?({'|'.join(map(re.escape, MODEL.keys))})\]\]?")


class DiagnosticLists:
    """Diagnostics by severity. Of several with one code, the first stands for them all.

    `sources` names the analyses that a diagnostic comes from, where that is not plain.
    """

    def __init__(self, diagnostics: Iterable[Diagnostic], sources: Mapping[Diagnostic, str] | None = None):
        self._groups, self._sources = grouped(diagnostics), sources or {}

    def unsafe(self) -> Html:
        return join(self._box("error", "unsafe"), self._box("unsafe", "unsafe"))

    def others(self) -> Html:
        """The warnings, and the folded notes."""
        notes = [self._item(one) for group in self._of("note") for one in group]
        fold = folded(f"Notes ({len(notes)})", tag("ul", notes, class_="note")) if notes else None
        return join(self._box("warning", "warning"), fold)

    def appendix(self) -> Html:
        """All that is folded on a screen, since nobody can unfold it on paper."""
        lists = {
            title: [self._item(one) for group in self._of(severity) for one in group[severity != "note" :]]
            for severity, title in TITLES.items()
        }
        notes = lists.pop(TITLES["note"])
        further = (part(f"{title} (continued)", tag("ul", items)) for title, items in lists.items() if items)
        return join(tag("ul", notes) if notes else None, further)

    def _of(self, severity: Severity) -> list[tuple[Diagnostic, ...]]:
        return [group for group in self._groups if group[0].severity == severity]

    def _box(self, severity: Severity, kind: str) -> Html | None:
        items = [self._item(first, self._rest(rest)) for first, *rest in self._of(severity)]
        if not items:
            return None
        return tag("div", tag("b", TITLES[severity]), tag("ul", items), class_=f"warnings {kind}")

    def _rest(self, rest: list[Diagnostic]) -> Content:
        if not rest:
            return None
        more = f"{len(rest):,} more of this kind"
        on_paper = tag("small", f" The last chapter has {more}.", class_="print")
        return [folded(more, tag("ul", map(self._item, rest))), on_paper]

    def _item(self, one: Diagnostic, rest: Content = None) -> Html:
        source = [tag("i", f"{self._sources[one]}:"), " "] if one in self._sources else None
        words = [_with_code(one.message + ":" * bool(one.remedy)), " " * bool(one.remedy)]
        end = "." * (not one.text.endswith((".", "?")))
        remedy = tag("small", _with_code(one.remedy + end)) if one.remedy else end
        capital = not source and _FIRST_WORD.match(one.message)
        return tag("li", source, words, remedy, rest, class_="capital" if capital else None)


def _with_code(text: str) -> Html:
    """With what stands between backticks set as code, and the model's tables named as plain words."""
    pieces = re.split(r"`([^`]+)`", _TABLE.sub(r"\1", text))
    return join(tag("code", piece) if i % 2 else piece for i, piece in enumerate(pieces))
