"""The hand check of a model, and the user's own value beside it."""

from __future__ import annotations

import math
from dataclasses import replace
from numbers import Real

from warpbeam.fem.model import Units
from warpbeam.fem.units import FORCE, LINE_FORCE, MOMENT, NUMBER, STRESS, Dimension, base_unit
from warpbeam.files.numerals import split_quantity
from warpbeam.files.units import parse_any
from warpbeam.model import Model
from warpbeam.results import BucklingResult, LocalResult, Viewable
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.verification import sheet
from warpbeam.verification.comparison.critical_loads import criticals, shell_criticals
from warpbeam.verification.comparison.hand_check import check, check_local
from warpbeam.verification.sheet import Expectation, number

_KINDS = {
    NUMBER: "a bare load factor",
    FORCE: "a force",
    MOMENT: "a moment",
    LINE_FORCE: "a force per length",
    STRESS: "a stress",
}
_WALLS_BUCKLE = ("local-buckling", "distortional-buckling", "walls-deform")
"""The codes which say that the walls buckle before the member does, in a way that beam theory cannot see."""


class ViewableCheck(Viewable, sheet.CheckResult):
    """The result of `check`: the calculation sheets of the hand formulas that apply, beside the solver."""


CheckResult = ViewableCheck
"""Its public name. Pickles hold the other."""


def check_model(
    model: Model, case: str | None = None, expect: str | float | None = None, screen: bool = False
) -> ViewableCheck:
    """The hand methods beside the solver. `expect` is a load factor, or a load such as "229.7 kN"."""
    expected = None if expect is None else _read_expectation(expect, model.units)
    if model._is_local_alone():
        if case is not None:
            raise _bad_argument(
                f"there is no load case {case!r}: a model of [local] alone has none", "leave case out"
            )
        result = check_local(**model.local_problem())
    else:
        result = check(model.structure(), case, screen)
    flags = {"case": case, "no_screen": not screen}
    result = replace(
        result if expected is None else _with_expectation(result, *expected),
        buckling=model._present(BucklingResult, result.buckling, "buckle", **flags)
        if result.buckling
        else None,
        local=model._present(LocalResult, result.local, "local") if result.local else None,
    )
    return model._present(ViewableCheck, result, "check", **flags, expect=expect)


def _read_expectation(expect: str | float, units: Units) -> tuple[float, Dimension, str, float]:
    """The size in the model's units, its dimension, the unit as typed, and the factor to that unit."""
    if isinstance(expect, bool) or not isinstance(expect, str | Real):
        raise _bad_argument(f"expect is {expect!r}", 'give a load factor, or a load such as "229.7 kN"')
    text = expect if isinstance(expect, str) else repr(float(expect))
    subject = f"expect = {text!r}"
    try:
        (typed, unit), (value, dimension) = split_quantity(text), parse_any(text, units)
    except InputError as error:
        (cause,) = error.diagnostics
        raise _bad_argument(f"{subject}: {cause.message}", cause.remedy) from None
    powers = dimension or NUMBER
    if powers not in _KINDS:
        raise _bad_argument(f"{subject} is not a buckling load", f"give {_either(list(_KINDS.values()))}")
    if not (value and math.isfinite(value)):
        raise _bad_argument(subject, "give the size of the critical load, finite and more than zero")
    if value < 0 and powers == NUMBER:
        raise _bad_argument(f"{subject}: a load factor is positive", "for the other sign, reverse the loads")
    return abs(value), powers, unit, typed / value


def _bad_argument(message: str, remedy: str) -> InputError:
    return InputError(message, remedy, code="bad-argument")


def _either(choices: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _with_expectation(
    result: sheet.CheckResult, value: float, powers: Dimension, unit: str, scale: float
) -> sheet.CheckResult:
    typed, known = f"{number(value * scale)} {unit}".rstrip(), criticals(result)
    as_shell = shell_criticals(result)
    if not known and as_shell and as_shell[NUMBER][1]:  # Only the walls buckle.
        known, as_shell = {key: (f"{name} as a shell", size) for key, (name, size) in as_shell.items()}, {}
    if not known:
        message = f"your {typed} is not compared, because nothing buckles under these loads"
        warning = Diagnostic("not-compared", "warning", message, "check the signs of the loads")
        return replace(result, diagnostics=(*result.diagnostics, warning))
    if powers not in known:
        raise _bad_argument(
            f"expect = {typed!r} is {_KINDS[powers]}, and this model has no single critical one",
            f"give {_either([_KINDS[other] for other in known])}",
        )
    name, fe = known[powers]
    own = base_unit(powers, result.units)
    shell = None
    if as_shell:
        assert result.factor
        shell = as_shell[powers][1] if powers in as_shell else fe * as_shell[NUMBER][1] / result.factor
    walls_first = result.factor is not None and any(one.code in _WALLS_BUCKLE for one in result.diagnostics)
    return replace(result, expectation=Expectation(name, value, fe, own, unit, scale, walls_first, shell))
