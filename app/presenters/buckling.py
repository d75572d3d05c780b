"""The presenter of `buckle`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from warpbeam.fem.envelope_results import EnvelopeResult
from warpbeam.fem.load_cases import can_reverse
from warpbeam.fem.results import (
    BucklingMode,
    BucklingResult,
    StaticResult,
)
from warpbeam.fem.units import FORCE, LENGTH, MOMENT, format_quantity
from warpbeam.presenters.members import ModesPresenter, mode_text_columns
from warpbeam.presenters.terminal import MOST_ROWS, TextColumn, column_table, numbers, quantities, the_rest
from warpbeam.report import shell_text
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.summary import Fact, Summary, largest_first, mode_columns
from warpbeam.report.parts.markup import Chapter, Column
from warpbeam.report.parts.quantities import (
    factor,
    numerals,
    percent,
    quantity,
)
from warpbeam.sections.common.wording import significant

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View

CRITICAL = (
    "A load factor multiplies the loads that are not constant. It is the elastic critical value for a "
    "perfect structure, without its deflection before buckling, and is not a design resistance."
)
WALL_CHECK = (
    "The factor with the walls free to deform comes from a second model, in which the leading members are "
    "coarse shells. It is good to about 2.5 %."
)


class BucklingPresenter(ModesPresenter[BucklingResult]):
    name = "Buckling"

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result, walls = self.result, shell_text.check_statement(self.result)
        yield result.structure.title or name
        if shell_text.shell_is_lower(result):
            yield f"\n{walls}\n\nBy beam theory, which keeps the sections rigid and so misses that mode:"
            yield "\n".join(self.factors_text()).rstrip()
        else:
            yield from self.factors_text()
            yield walls

    def factors_text(self) -> Iterator[str]:
        """The combinations, the modes, the members and the reversed factor."""
        result = self.result
        if result.combinations:
            names = sorted(result.combinations, key=lambda name: result.combinations[name] or math.inf)
            factors = [result.combinations[name] for name in names]
            marks = ["governs" if name == result.case and result.modes else "" for name in names]
            yield column_table(
                [TextColumn("combination", names), numbers("factor", factors, 5), TextColumn("", marks)]
            )
        if result.case is not None:
            yield (f"\nUnder {result.case}:")
        yield from self.positions_text()
        if result.modes:
            yield from _modes_text(result)
        else:
            yield ("\nNo buckling at any multiple of these loads.")
        if len(result.members) > 1:
            yield from _members_text(result)
        yield ""
        if _shows_reversed(result):
            reverse = result.reversed_factor
            outcome = "no buckling" if reverse is None else f"factor {significant(reverse, 5)}"
            yield f"With the loads reversed{' (at this position only)' * bool(result.positions)}: {outcome}."
        for axis, lowest, under in _sway(result):
            yield f"Sway along {axis}: " + (
                "no sway mode." if lowest is None else f"factor {significant(lowest, 4)}{under}."
            )

    def summary(self) -> Summary:
        result, facts, verdict = self.result, self.facts(), verdicts.buckling(self.result)
        if result.shell is None:
            summary = self.summary_of("Elastic buckling", facts, self.mode_columns(), verdict)
            return replace(summary, remark=shell_text.check_statement(result))
        is_lower = shell_text.shell_is_lower(result)
        value, remark = shell_text.check_factor(result), shell_text.check_remark(result)
        if is_lower:
            beam = facts[0]._replace(label="By beam theory", alarming=False)
            forces = [
                one._replace(label=f"{one.label} by beam theory") if one.label in ("Ncr", "Mcr") else one
                for one in facts[1:]
            ]
            facts = [
                Fact("Critical load factor", value, f"with the walls free to deform: {remark}", True),
                beam,
                *forces,
            ]
        else:
            facts.insert(1, Fact("With the walls free to deform", value, remark))
        return self.summary_of(
            "Elastic buckling", facts, self.mode_columns("by beam theory" * is_lower), verdict
        )

    def facts(self) -> list[Fact]:
        """Of the result's own modes, with the lowest factor first."""
        return _facts(self.result)

    def mode_columns(self, remark: str = "") -> list[Column]:
        modes = self.result.modes
        return mode_columns(modes, numerals("Load factor", (factor(mode.factor) for mode in modes), remark))

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        from warpbeam.report.chapters.modes import buckling_chapters, forces_chapter

        result = self.result
        has_forces = any(
            isinstance(one, StaticResult | EnvelopeResult)
            and result.case in getattr(one, "cases", [one.case])
            for one in others
        )
        chapters = [*super().chapters(summary, view), *buckling_chapters(result, self.layout)]
        return chapters if has_forces else [*chapters, forces_chapter(result, self.layout)]

    def basis(self) -> list[str]:
        return [*super().basis(), CRITICAL, *[WALL_CHECK] * bool(self.result.shell)]

    def eigenvalue_text(self, mode: BucklingMode) -> str:
        theory = " by beam theory" * shell_text.shell_is_lower(self.result)
        return f"load factor {significant(mode.factor)}{theory}"

    def remarks(self) -> tuple[str, ...]:
        return (shell_text.check_statement(self.result),) * shell_text.shell_is_lower(self.result)


def _modes_text(result: BucklingResult) -> Iterator[str]:
    factors, units = [mode.factor for mode in result.modes], result.structure.units
    columns = [
        TextColumn("mode", [str(i + 1) for i in range(len(factors))], ">"),
        numbers("factor", factors, 5),
    ]
    if len(result.members) == 1:
        [name] = result.members
        for label, dimension, values in zip(
            ("Ncr", "Mcr"), (FORCE, MOMENT), _peaks(result, name), strict=True
        ):
            if any(values):
                columns.append(
                    TextColumn(label, [format_quantity(value, dimension, units) for value in values], ">")
                )
    yield column_table(columns + mode_text_columns(result.modes))


def _peaks(result: BucklingResult, name: str) -> tuple[list[float], list[float]]:
    """The largest compression and moment at each factor."""
    given = result.forces.sample(name, 33)[1]
    constant = 0 if result.constant_forces is None else result.constant_forces.sample(name, 33)[1]
    factors = np.array([mode.factor for mode in result.modes])
    forces = constant + factors[:, None, None] * (given - constant)
    pressed = np.maximum(-forces[..., 0].min(axis=1), 0) * (result.members[name].Ncr is not None)
    return pressed.tolist(), np.hypot(forces[..., 4], forces[..., 5]).max(axis=1).tolist()


def _members_text(result: BucklingResult) -> Iterator[str]:
    shares, units = result.modes[0].shares, result.structure.units
    names = largest_first(shares)[:MOST_ROWS]
    columns = [
        TextColumn("member", names),
        TextColumn("share", [f"{100 * shares[name]:.0f} %" for name in names], ">"),
    ]
    for key, dimension in (("Ncr", FORCE), ("Mcr", MOMENT), ("Lcr_y", LENGTH), ("Lcr_z", LENGTH)):
        if any(values := [getattr(result.members[name], key) for name in names]):
            columns.append(quantities(key, values, dimension, units))
    yield "\nAt the first factor, by falling share of the strain energy:"
    yield column_table(columns)
    yield from the_rest(len(shares), "members")


def _shows_reversed(result: BucklingResult) -> bool:
    """Loads that buckle nothing may have the wrong sign, so then the reversed factor is always of use."""
    return not result.modes or can_reverse(result.structure)


def _sway(result: BucklingResult) -> Iterator[tuple[str, float | None, str]]:
    """Each direction that was asked for, its factor, and the words for its combination."""
    for axis, lowest in (result.sway_factors or {}).items():
        case = (result.sway_cases or {}).get(axis)
        yield axis.upper(), lowest, f", under {case}" if case and result.combinations else ""


def _facts(result: BucklingResult) -> list[Fact]:
    units = result.structure.units
    backward = []
    if _shows_reversed(result):
        backward.append(Fact("With the loads reversed", factor(result.reversed_factor), "lowest load factor"))
    if not result.modes:
        return [Fact("Critical load factor", "none", "these loads never buckle the structure"), *backward]
    first = result.modes[0]
    below = first.factor < 1
    remark = first.kind + "; it buckles below the given loads" * below
    facts = [Fact("Critical load factor", factor(first.factor), remark, below)]
    if len(result.members) > 1:
        name = largest_first(first.shares)[0]
        facts.append(Fact("Leading member", name, f"{percent(first.shares[name])} of the strain energy"))
    else:
        for forces in result.members.values():
            if forces.Ncr:
                facts.append(Fact("Ncr", quantity(forces.Ncr, FORCE, units), "largest compression"))
            if forces.Mcr:
                facts.append(Fact("Mcr", quantity(forces.Mcr, MOMENT, units), "largest bending moment"))
    if len(result.combinations) > 1 and result.case:
        facts.append(Fact("Governing", result.case, f"of {len(result.combinations)} analysed"))
    facts += [
        Fact(f"Sway along {axis}", factor(lowest), f"lowest sway mode{under}")
        for axis, lowest, under in _sway(result)
    ]
    return [*facts, *backward]
