"""The few figures and the one table that stand for a result, on the page and in a notebook."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from warpbeam.fem.model import Units
from warpbeam.fem.results import Mode
from warpbeam.report.parts.diagnostics import DiagnosticLists
from warpbeam.report.parts.markup import MOST_ROWS, Column, Html, join, note, table, tag
from warpbeam.report.parts.quantities import (
    mesh_error,
    numerals,
    percent,
    texts,
)
from warpbeam.sections.common.diagnostic import Diagnostic

MAY_BE_UNSAFE = "Some of these results may be on the unsafe side."


class Fact(NamedTuple):
    label: str
    value: str
    remark: str = ""
    alarming: bool = False


@dataclass(frozen=True)
class Verdict:
    """What a result comes to, in plain words."""

    text: str
    tone: Literal["", "passes", "unsafe"] = ""

    def html(self, subject: str = "") -> Html:
        words = [subject and tag("b", subject), tag("span", self.text)]
        return tag("p", words, class_=f"verdict {self.tone}".strip())


@dataclass(frozen=True)
class Summary:
    analysis: str
    title: str
    units: Units
    diagnostics: tuple[Diagnostic, ...]
    facts: list[Fact]
    columns: list[Column]
    """The modes, or the reactions."""
    verdict: Verdict | None = None
    remark: str = ""
    """A quiet line under the figures."""

    @property
    def stated_verdict(self) -> Verdict | None:
        """The verdict as it may be shown: no safer than the diagnostics allow."""
        if self.verdict and any(one.severity in ("error", "unsafe") for one in self.diagnostics):
            return Verdict(f"{self.verdict.text} {MAY_BE_UNSAFE}", "unsafe")
        return self.verdict

    def headline(self) -> Html:
        """The verdict and the main figures, after what makes them unsafe and before the other diagnostics."""
        diagnostics, verdict = DiagnosticLists(self.diagnostics), self.stated_verdict
        return join(
            verdict.html() if verdict else None, diagnostics.unsafe(), self.figures(), diagnostics.others()
        )

    def figures(self) -> Html:
        cards = (
            tag(
                "div",
                tag("small", fact.label),
                tag("b", fact.value),
                tag("small", fact.remark),
                class_="alarming" if fact.alarming else None,
            )
            for fact in self.facts
        )
        return join(
            tag("div", cards, class_="facts") if self.facts else None,
            note(self.remark) if self.remark else None,
        )

    def table(self, most: int = MOST_ROWS) -> Html:
        return table(*self.columns, most=most)


def largest_first(weights: Mapping[str, float]) -> list[str]:
    """The names, by falling weight. Those that differ only by round-off keep their order."""
    return sorted(weights, key=lambda name: -float(f"{weights[name]:.5g}"))


def _energy_shares(mode: Mode) -> str:
    shares = {
        name: mode.shares[name] for name in largest_first(mode.shares)[:3] if mode.shares[name] >= 0.005
    }
    parts = [f"{name} {percent(share)}" for name, share in shares.items()]
    springs = 1 - sum(mode.shares.values())
    return ", ".join(parts + [f"springs {percent(springs)}"] * (springs >= 0.005))


def mode_columns(modes: tuple[Mode, ...], *values: Column) -> list[Column]:
    shared = any(len(mode.shares) > 1 or sum(mode.shares.values()) <= 0.995 for mode in modes)
    return [
        texts("Mode", (str(number) for number, _ in enumerate(modes, 1))),
        *values,
        numerals("Mesh error", (mesh_error(mode.error) for mode in modes), "estimated"),
        texts("Kind", (mode.kind for mode in modes)),
        texts("Share of the strain energy", (_energy_shares(mode) * shared for mode in modes)),
    ]
