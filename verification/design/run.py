"""The design of a structure: every member under every combination."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from warpbeam.fem.analyses.buckling import buckle
from warpbeam.fem.load_cases import select, situations
from warpbeam.fem.model import Structure, Units
from warpbeam.fem.results import BucklingResult, ReadOnly
from warpbeam.fem.trains.positions import travels
from warpbeam.fem.units import FORCE, MOMENT, NUMBER, base_size, base_unit
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.sections.common.wording import first_few
from warpbeam.verification.codes.calculation import Check, shown_in
from warpbeam.verification.codes.member import DesignMember
from warpbeam.verification.codes.settings import DesignSettings
from warpbeam.verification.design import scope
from warpbeam.verification.design.analysis.distortion import distortion
from warpbeam.verification.design.analysis.wall_modes import StripSolutions
from warpbeam.verification.design.combination import FEW_MEMBERS, Combination, MemberOutcome
from warpbeam.verification.design.result import DesignCheck, DesignResult, MemberDesign
from warpbeam.verification.design.train_positions import worst_position
from warpbeam.verification.sheet import Sheet

_DIMENSIONS = {"": NUMBER, "N": FORCE, "Nmm": MOMENT}


def design(structure: Structure, settings: DesignSettings, case: str | None = None) -> DesignResult:
    """Check the members under `case`, or without it under every combination."""
    scope.require_designable(structure)
    names: list[str | None] = [*situations(structure)] if case is None else [case]
    run = _Run(structure, settings, several=len(names) > 1)
    is_small = len(structure.members) <= FEW_MEMBERS
    for name in names or [None]:
        run.check_combination(name, with_shell=is_small)
    if not is_small:
        run.check_walls_where_worst()
    members = {name: _member_design(own, structure.units) for name, own in run.outcomes.items()}
    worst = max(members.values(), key=lambda one: round(one.unity or 0.0, 9))
    return DesignResult(
        structure=replace(select(structure, worst.case)[0], loads=run.worst[worst.case].loads),
        settings=settings,
        case=worst.case,
        diagnostics=(*_without_unity(members), *run.diagnostics, *run.strips.diagnostics),
        members=ReadOnly(members),
        not_checked=tuple(_not_checked(structure, members, run.left)),
        analysis=ReadOnly({name: sheets for name, sheets in run.analysis.items() if sheets}),
    )


class _Run:
    """Collects what the combinations give. `several` says whether there is more than one."""

    def __init__(self, structure: Structure, settings: DesignSettings, several: bool) -> None:
        self.structure, self.settings, self.several = structure, settings, several
        self.strips = StripSolutions(structure.units)
        self.outcomes: dict[str, dict[str | None, MemberOutcome]] = defaultdict(dict)
        self.diagnostics = list(scope.of_model(structure, several))
        self.left: dict[str, list[str]] = defaultdict(list)
        self.analysis: dict[str, tuple[Sheet, ...]] = {}
        self.worst: dict[str | None, Structure] = {}
        """The structure under each combination, with a train where it gives the highest unity."""

    @contextmanager
    def _under(self, name: str | None) -> Iterator[None]:
        """Names the combination in an error."""
        try:
            yield
        except (InputError, SolveError) as error:
            raise (error.about(f"under {name!r}") if self.several else error) from None

    def _keep(
        self, name: str | None, diagnostics: Iterable[Diagnostic], left: Iterable[tuple[str, list[str]]]
    ) -> None:
        seen = {(one.code, one.severity, one.key) for one in self.diagnostics}
        new = [one for one in diagnostics if (one.code, one.severity, one.key) not in seen]
        self.diagnostics += [one.about(f"under {name!r}") if self.several else one for one in new]
        for text, members in left:
            self.left[text] += members

    def check_combination(self, name: str | None, with_shell: bool) -> None:
        chosen = select(self.structure, name)[0]
        loads = tuple(replace(load, constant=False) for load in chosen.loads)  # All are design loads.
        structure = replace(chosen, loads=loads, imperfection=None, combinations={})
        with self._under(name):
            if moving := any(map(travels, loads)):
                structure = worst_position(structure, lambda placed: self._check(name, placed, None))
                self.left[
                    "a train between the positions tried, which can add a few percent below the highest unity"
                ] = [*structure.members]
            self.worst[name] = structure
            if with_shell or not moving:
                self._check(name, structure, self._buckling(name) if with_shell else None)

    def _buckling(self, name: str | None) -> BucklingResult:
        solved = buckle(self.worst[name], screen=True)
        self._keep(name, scope.kept_diagnostics(solved, self.settings.code), scope.left_by_shell(solved))
        return solved

    def _check(self, name: str | None, structure: Structure, solved: BucklingResult | None) -> float:
        """Keep each member's outcome if it is its worst under this combination. Returns the highest unity."""
        combination = Combination(structure, self.settings, self.strips, solved)
        for member, outcome in combination.outcomes.items():
            self.outcomes[member][name] = max(
                outcome, self.outcomes[member].get(name, outcome), key=lambda one: one.severity
            )
        self._keep(name, combination.diagnostics, combination.not_checked.items())
        self.analysis[name or ""] = combination.sheet.sheets(shown_in(structure.units))
        return max(outcome.calculation.unity for outcome in combination.outcomes.values())

    def check_walls_where_worst(self) -> None:
        """To stay quick, a large model gets the shell check only under the combination that governs."""
        every = [item for own in self.outcomes.values() for item in own.items()]
        name = max(every, key=lambda item: item[1].calculation.unity)[0]
        with self._under(name):
            if distortion(solved := self._buckling(name)):
                self._check(name, self.worst[name], solved)
        if self.several:
            self.left[f"distortion of the section under combinations other than {name!r}"] = [*self.outcomes]


def _member_design(outcomes: Mapping[str | None, MemberOutcome], units: Units) -> MemberDesign:
    case = max(outcomes, key=lambda name: outcomes[name].severity)
    sheet, reason = outcomes[case].calculation, outcomes[case].reason
    checks = tuple(_in_model_units(check, units) for check in sheet.checks)
    governing = max(checks, key=lambda check: check.unity * (1 + 1e-9 * bool(check.unit)), default=None)
    return MemberDesign(
        unity=None if reason else sheet.unity,
        reason=reason,
        governing=governing.clause if governing and not reason else None,
        section_class=sheet.section_class,
        case=case,
        checks=checks,
        sheets=sheet.sheets(shown_in(units)),
        critical=ReadOnly(_critical(outcomes[case].member, units)),
        combinations=ReadOnly(
            {name: None if one.reason else one.calculation.unity for name, one in outcomes.items() if name}
        ),
    )


def _size(unit: str, units: Units) -> float:
    """The model's unit over this one of the calculation."""
    return base_size(_DIMENSIONS[unit], units) / base_size(_DIMENSIONS[unit], Units())


def _in_model_units(check: Check, units: Units) -> DesignCheck:
    size, unit = _size(check.unit, units), base_unit(_DIMENSIONS[check.unit], units)
    return DesignCheck(
        check.clause, check.name, check.demand / size, check.resistance / size, check.unity, unit
    )


def _critical(member: DesignMember, units: Units) -> dict[str, float | None]:
    """The critical loads, and the lengths of the pinned columns of its middle section that have the same."""
    middle = member.profile_at(float(member.column("x")[-1]) / 2)
    values = {f"Ncr_{axis}": member.critical[f"N{axis}"].value / _size("N", units) for axis in "yz"}
    values["Mcr"] = member.critical["My"].value / _size("Nmm", units)
    for axis in "yz":
        length = math.pi * math.sqrt(
            member.E * middle.constant(f"I{axis}") / member.critical[f"N{axis}"].value
        )
        values[f"Lcr_{axis}"] = length / (1e3 * units.metres)
    return {name: value if 0 < value < math.inf else None for name, value in values.items()}


def _reasons(members: Mapping[str, MemberDesign]) -> dict[str, list[str]]:
    reasons: dict[str, list[str]] = defaultdict(list)
    for name, member in members.items():
        if member.reason:
            reasons[member.reason].append(name)
    return reasons


def _without_unity(members: Mapping[str, MemberDesign]) -> Iterator[Diagnostic]:
    if names := [name for name, member in members.items() if member.reason]:
        have = "has" if len(names) == 1 else "have"
        message = f"{first_few(names, 8)} {have} no unity, so the structure is not shown to pass"
        yield Diagnostic(
            "member-not-designed",
            "unsafe",
            message,
            "see the reasons under what is not checked",
            ("members", names[0]),
        )


def _not_checked(
    structure: Structure, members: Mapping[str, MemberDesign], left: Mapping[str, list[str]]
) -> Iterator[str]:
    for reason, names in _reasons(members).items():
        yield f"{first_few(names, 8)}: no unity, because {reason}"
    if structure.plane:
        yield f"buckling out of the {structure.plane} plane, which the model holds"
    for text, names in left.items():
        yield scope.naming(text, list(dict.fromkeys(names)), len(members))
    yield from scope.ALWAYS
