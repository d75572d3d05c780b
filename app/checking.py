"""The hand check of a model, the user's own figure beside it, and the sheet as Markdown."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from numbers import Real

from warpbeam.fem.model import Units
from warpbeam.fem.strips.findings import UNSEEN
from warpbeam.files.numerals import significant, split_quantity
from warpbeam.files.units import FORCE, MOMENT, format_quantity, parse_any
from warpbeam.model import Model
from warpbeam.results import BucklingResult, LocalResult, Viewable, present
from warpbeam.sections.errors import InputError
from warpbeam.verification import worksheet
from warpbeam.verification.check import check, check_local
from warpbeam.verification.criticals import criticals
from warpbeam.verification.sheet import CheckResult, Comparison, Expectation, Sheet, number, percent

_KINDS = {
    worksheet.NUMBER: "a bare load factor",
    worksheet.FORCE: "a force",
    worksheet.MOMENT: "a moment",
    worksheet.LINE_FORCE: "a force per length",
    worksheet.STRESS: "a stress",
}
COMPARISON_HEADER = ("check", "by hand", "factor", "solver", "mode", "difference")


class ViewableCheck(CheckResult, Viewable):
    pass


def check_model(
    model: Model, case: str | None = None, expect: str | float | None = None, screen: bool = False
) -> ViewableCheck:
    """The hand methods beside the solver. `expect` is a load factor, or a figure such as "229.7 kN"."""
    figure = None if expect is None else _read_figure(expect, model.units)
    tables = model.to_dict()
    if "local" in tables and not (tables.get("members") or "mesh" in tables):
        if case is not None:
            raise InputError(f"there is no load case {case!r}: a model of [local] alone has none")
        result = check_local(**model.local_problem())
    else:
        result = check(model.structure(), case, screen)
    result = replace(
        result if figure is None else _with_expectation(result, *figure),
        buckling=present(BucklingResult, result.buckling, model.warnings) if result.buckling else None,
        local=present(LocalResult, result.local, model.warnings) if result.local else None,
    )
    return present(ViewableCheck, result, model.warnings)


def _read_figure(expect: str | float, units: Units) -> tuple[float, worksheet.Dimension, str, float]:
    """The size in the model's units, its dimension, the unit as typed, and the factor to that unit."""
    if isinstance(expect, bool) or not isinstance(expect, str | Real):
        raise InputError(f'expect is {expect!r}: give a load factor, or a figure such as "229.7 kN"')
    text = expect if isinstance(expect, str) else repr(float(expect))
    try:
        (typed, unit), (value, dimension) = split_quantity(text), parse_any(text, units)
    except InputError as error:
        raise InputError(f"expect = {text!r}: {error}") from None
    powers = (dimension.force, dimension.length) if dimension else worksheet.NUMBER
    if powers not in _KINDS or (dimension and (dimension.time or dimension.angle)):
        raise InputError(f"expect = {text!r} is not a buckling load: give {_either(list(_KINDS.values()))}")
    if not (value and math.isfinite(value)):
        raise InputError(f"expect = {text!r}: give the size of the critical load, finite and more than zero")
    if value < 0 and powers == worksheet.NUMBER:
        raise InputError(
            f"expect = {text!r}: a load factor is positive; for the other sign, reverse the loads"
        )
    return abs(value), powers, unit, typed / value


def _either(choices: list[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _with_expectation(
    result: CheckResult, value: float, powers: worksheet.Dimension, unit: str, scale: float
) -> CheckResult:
    typed, known = f"{number(value * scale)} {unit}".rstrip(), criticals(result)
    if not known:
        warning = f"your {typed} is not compared, because nothing buckles under these loads"
        return replace(result, warnings=(*result.warnings, warning))
    if powers not in known:
        raise InputError(
            f"expect = {typed!r} is {_KINDS[powers]}, and this model has no single critical one: "
            f"give {_either([_KINDS[other] for other in known])}"
        )
    name, fe = known[powers]
    own = worksheet.unit_name(powers, result.units)
    walls_first = any(UNSEEN in warning for warning in result.warnings)
    return replace(result, expectation=Expectation(name, value, fe, own, unit, scale, walls_first))


def comparison_row(item: Comparison, units: Units) -> list[str]:
    """The cells under COMPARISON_HEADER."""
    dimension = FORCE if item.unit == units.force else MOMENT
    return [
        item.name,
        format_quantity(item.hand * item.reference, dimension, units, 6),
        significant(item.hand, 6),
        significant(item.fe, 6),
        str(item.mode or "-"),
        percent(item.difference),
    ]


def heading(sheet: Sheet) -> str:
    return f"{sheet.title} ({sheet.source}{'' if sheet.exact else '; approximate'})"


def solver_statement(result: CheckResult) -> str:
    if result.factor is None:
        return "The solver finds no buckling under these loads."
    case = result.buckling.case if result.buckling else None
    return (
        f"The solver's lowest load factor{f' for {case}' if case else ''} is {significant(result.factor, 6)}."
    )


def markdown(result: CheckResult) -> str:
    """The whole calculation sheet."""
    blocks = [f"# {_text(result.title or 'Hand check')}", _text(solver_statement(result))]
    if result.expectation:
        blocks.append(f"**{_text(result.expectation.statement)}**")
    blocks += [f"> Warning: {_text(warning)}" for warning in result.warnings]
    if not result.sheets:
        blocks.append("No hand formula applies to this model.")
    for sheet in result.sheets:
        given = [[step.symbol, step.result, step.remark] for step in sheet.given]
        steps = [[s.symbol, s.formula, s.numbers, s.result, s.remark] for s in sheet.steps]
        blocks += [
            f"## {_text(heading(sheet))}",
            _table(("given", "value", "remark"), given),
            _table(("step", "formula", "numbers", "result", "remark"), steps),
        ]
        if sheet.comparisons:
            blocks.append(
                _table(COMPARISON_HEADER, [comparison_row(c, result.units) for c in sheet.comparisons])
            )
        blocks += map(_text, sheet.notes)
    if result.implied:
        blocks += ["## Implied by the solver", "\n".join(f"- {_text(i.statement)}" for i in result.implied)]
    if result.excluded:
        rows = [["; ".join(names), reason] for reason, names in result.reasons.items()]
        blocks += ["## Formulas that do not apply", _table(("formula", "because"), rows)]
    return "\n\n".join(blocks) + "\n"


def _table(header: tuple[str, ...], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *([_text(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _text(text: str) -> str:
    """`text` on one line, with nothing in it that Markdown or HTML would act on."""
    line = " ".join(re.sub("[\x00-\x1f\x7f-\x9f]", " ", text).split())
    line = line.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|~#$])", r"\\\1", line)
