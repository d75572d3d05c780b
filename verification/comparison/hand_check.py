"""The hand methods that apply to a model, each worked through and set beside the solver."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from warpbeam.fem.analyses.buckling import buckle
from warpbeam.fem.model import Material, Structure
from warpbeam.fem.results import BucklingMode, BucklingResult
from warpbeam.fem.units import MOMENT, brief
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import SolveError
from warpbeam.sections.section import Section
from warpbeam.verification.comparison.implied_factors import implied_factors
from warpbeam.verification.comparison.mode_matching import matching_mode
from warpbeam.verification.recognition.bar import Bar, NotApplicable, as_bar
from warpbeam.verification.sheet import (
    AGREEMENT,
    CheckResult,
    Comparison,
    Exclusion,
    Sheet,
    Step,
    number,
    percent,
)
from warpbeam.verification.sheets import beam_sheets, box_sheets, column_sheets, restrained_sheets
from warpbeam.verification.sheets.worksheet import HandCalculation, HandFactor, HandMode

METHODS: dict[str, Callable[[Bar], HandCalculation]] = {
    "Euler load about y": functools.partial(column_sheets.euler, axis="y"),
    "Euler load about z": functools.partial(column_sheets.euler, axis="z"),
    "Torsional load": column_sheets.torsional,
    "Flexural-torsional quadratic": column_sheets.quadratic,
    "General cubic": column_sheets.cubic,
    "Chajes–Winter procedure": column_sheets.chajes_winter_procedure,
    "Eccentric load": column_sheets.eccentric,
    "Continuous elastic supports": restrained_sheets.elastic_supports,
    "Prescribed axis": restrained_sheets.prescribed_axis,
    "Prescribed plane": restrained_sheets.prescribed_plane,
    "Uniform moment": beam_sheets.uniform_moment,
    "Three-factor formula": beam_sheets.three_factor,
    "Edge-supported strip": beam_sheets.edge_supported,
}
MODE_COUNTS = (8, 24)
"""The numbers of modes among which a higher root is looked for."""
EXACT_LIMIT, APPROXIMATE_LIMIT = 5e-3, 5e-2
"""The differences beyond which a formula gets a warning."""
REPEATED = 1e-6
"""Two of the solver's factors this close are one repeated root."""
PASSED = 0.99
"""A root under this share of the highest factor found would have been among the modes."""


def check(structure: Structure, case: str | None = None, screen: bool = False) -> CheckResult:
    """Every hand method whose assumptions the structure meets, and why the others do not apply.

    `screen` warns where the walls buckle before the member.
    """
    buckling = buckle(structure, modes=1, case=case, screen=screen)
    calculations, excluded = recognise(buckling.structure)
    with_higher_modes = _enough_modes(buckling, calculations)
    sheets = tuple(_compared(calculation, buckling, with_higher_modes.modes) for calculation in calculations)
    diagnostics = (*buckling.diagnostics, *_disagreements(sheets), *_uncovered(sheets, buckling))
    implied = implied_factors(buckling)
    buckling = _with_cited_modes(buckling, with_higher_modes, sheets)
    return CheckResult(
        structure.title, structure.units, diagnostics, sheets, excluded, implied, buckling=buckling
    )


def check_local(section: Section, material: Material, **problem: Any) -> CheckResult:
    """The box methods beside the finite strips. The arguments are those of `fem.strips.signature.local`."""
    from warpbeam.fem.strips.signature import local

    result = local(section, material, **problem)
    try:
        if result.My or result.Mz or result.B or not result.N < 0:
            raise NotApplicable("the section is not in uniform compression")
        if result.supports:
            raise NotApplicable("the section is held along the member, and the formulas are for free walls")
        calculations = box_sheets.box_calculations(section, material, result.units, -result.N)
    except NotApplicable as reason:
        excluded = tuple(Exclusion(name, str(reason)) for name in (box_sheets.HAND, box_sheets.THEORY))
        return CheckResult(result.title, result.units, result.diagnostics, (), excluded, local=result)
    factors = [minimum.factor for minimum in result.minima if minimum.kind == "local"]
    sheets = tuple(
        replace(
            calculation.sheet,
            comparisons=tuple(
                _comparison(c, min(factors), None) for c in calculation.hand_factors if factors
            ),
        )
        for calculation in calculations
    )
    diagnostics = [*result.diagnostics, *_disagreements(sheets)]
    if not factors:
        message, remedy = "the strips found no local minimum to compare with", "widen or remove local.lengths"
        diagnostics.append(Diagnostic("not-compared", "warning", message, remedy, ("local", "lengths")))
    return CheckResult(result.title, result.units, tuple(diagnostics), sheets, (), local=result)


def recognise(structure: Structure) -> tuple[tuple[HandCalculation, ...], tuple[Exclusion, ...]]:
    """The sheets that apply, lowest load first, and the rest. The solver has no part in this."""
    try:
        bar = as_bar(structure)
    except NotApplicable as reason:
        return (), tuple(Exclusion(name, str(reason)) for name in METHODS)
    calculations, excluded = [], []
    for name, method in METHODS.items():
        try:
            calculations.append(method(bar))
        except NotApplicable as reason:
            excluded.append(Exclusion(name, str(reason)))
    # Rounded, so that two routes to one load keep the order of METHODS on every machine.
    return tuple(
        sorted(calculations, key=lambda calculation: float(f"{calculation.hand_factors[0].factor:.8g}"))
    ), tuple(excluded)


def _enough_modes(buckling: BucklingResult, calculations: Sequence[HandCalculation]) -> BucklingResult:
    """The solver's modes up to the highest root by hand, or as far as it is worth looking."""
    for count in MODE_COUNTS:
        modes = buckling.modes
        missing = [
            by_hand
            for calculation in calculations
            for by_hand in calculation.hand_factors
            if isinstance(by_hand.mode, HandMode) and _mode_index(calculation, by_hand, modes) is None
        ]
        if not modes or all(by_hand.factor < modes[-1].factor * PASSED for by_hand in missing):
            break
        # If the higher modes cannot be found, keep the result for the lowest.
        with contextlib.suppress(SolveError):
            buckling = buckle(buckling.structure, modes=count)
    return buckling


def _with_cited_modes(
    buckling: BucklingResult, with_higher_modes: BucklingResult, sheets: Sequence[Sheet]
) -> BucklingResult:
    """The result with every mode that a sheet names. The first keeps the factor that `buckle` prints."""
    highest = max((item.mode or 1 for sheet in sheets for item in sheet.comparisons), default=1)
    if highest == 1:
        return buckling
    first = replace(
        with_higher_modes.modes[0], factor=buckling.modes[0].factor, error=buckling.modes[0].error
    )
    return replace(buckling, modes=(first, *with_higher_modes.modes[1:highest]), dofs=with_higher_modes.dofs)


def _mode_index(
    calculation: HandCalculation, by_hand: HandFactor, modes: Sequence[BucklingMode]
) -> int | None:
    if not isinstance(by_hand.mode, HandMode):
        return 0 if modes and by_hand.mode == "first" else None
    assert calculation.bar is not None
    return matching_mode(calculation.bar, by_hand.mode, modes)


def _compared(calculation: HandCalculation, buckling: BucklingResult, modes: Sequence[BucklingMode]) -> Sheet:
    comparisons, notes = [], list(calculation.sheet.notes)
    for by_hand in calculation.hand_factors:
        index = _mode_index(calculation, by_hand, modes)
        # Where the lowest root is repeated or in a cluster, compare it with the solver's first mode.
        if (
            by_hand.lowest
            and modes
            and (index is None or modes[index].factor < modes[0].factor * (1 + REPEATED))
        ):
            index = 0
        if by_hand.mode == "reversed" and buckling.reversed_factor is not None:
            comparisons.append(_comparison(by_hand, buckling.reversed_factor, None))
        elif index is not None:
            # The first factor is the one that `buckle` prints, not that of the finer mesh for more modes.
            factor = (modes if index else buckling.modes)[index].factor
            comparisons.append(_comparison(by_hand, factor, index + 1))
        else:
            notes.append(
                f"{by_hand.name}, at a factor of {number(by_hand.factor)}, is not compared: "
                f"no mode of its shape is among the solver's lowest {len(modes)}."
            )
    steps = (*calculation.sheet.steps, *_solvers_c1(calculation, comparisons))
    return replace(calculation.sheet, steps=steps, comparisons=tuple(comparisons), notes=tuple(notes))


def _solvers_c1(calculation: HandCalculation, comparisons: Sequence[Comparison]) -> Iterator[Step]:
    """Where C1 was looked up, the value that would have given the solver's moment."""
    for step, item in itertools.product(calculation.sheet.given, comparisons):
        if step.symbol == "C1" and item.mode and calculation.bar:
            ours, theirs = (number(factor * item.reference) for factor in (item.fe, item.hand))
            numbers, C1 = f"{step.result}·{ours}/{theirs}", step.value * item.fe / item.hand
            implied = Step("C1*", "C1·Msolver/Mcr", numbers, C1, "", "implied by the solver, keeping e")
            units = calculation.bar.structure.units
            ours, theirs = (
                brief(factor * item.reference, MOMENT, units, 6) for factor in (item.fe, item.hand)
            )
            yield replace(implied, shown=replace(implied, numbers=f"{step.result}·{ours}/{theirs}"))


def _comparison(by_hand: HandFactor, fe: float, mode: int | None) -> Comparison:
    return Comparison(by_hand.name, by_hand.factor, fe, mode, by_hand.reference, by_hand.unit)


def _disagreements(sheets: Sequence[Sheet]) -> Iterator[Diagnostic]:
    """Reports each exact formula that differs from the solver, and each approximate one that is too high."""
    for sheet in sheets:
        for item in sheet.comparisons:
            difference = percent(item.difference)
            if sheet.exact and abs(item.difference) > EXACT_LIMIT:
                message = f"{item.name} is exact for this model, yet differs from the solver by {difference}"
                remedy = "if the model fixes the mesh, refine it"
                yield Diagnostic("formula-disagrees", "unsafe", message, remedy)
            elif not sheet.exact and item.difference > APPROXIMATE_LIMIT:
                message = f"{item.name} overestimates by {difference} here"
                yield Diagnostic("formula-overestimates", "unsafe", message, "use the solver's value")


def _uncovered(sheets: Sequence[Sheet], buckling: BucklingResult) -> Iterator[Diagnostic]:
    """Reports sheets that hold only for higher modes, whose loads could be taken for the critical one."""
    if not sheets or not buckling.modes:
        return
    first = buckling.modes[0]
    factors = [item.fe for sheet in sheets for item in sheet.comparisons if item.mode]
    if not any(factor <= first.factor * (1 + AGREEMENT) for factor in factors):
        yield Diagnostic(
            "lowest-mode-uncovered",
            "unsafe",
            f"no formula covers the lowest mode, which is {first.kind} at a factor of {number(first.factor)}",
            "use the solver's value, since the loads on the sheets are not the critical one",
        )
