"""What `check` returns: calculation sheets as plain text and numbers, for any medium to lay out."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from warpbeam.fem.model import Units
from warpbeam.fem.results import BucklingResult
from warpbeam.fem.strips.result import LocalResult
from warpbeam.sections.common.diagnostic import Diagnosed, Diagnostic, json_entries
from warpbeam.sections.common.wording import rounded

SYMBOL = re.compile(r"\{([^{}]+)\}([²³⁴^]?)")
"""A symbol of a formula, in its braces, and the power that follows it."""
SHELL_AGREEMENT = 0.05
"""A shell within this share of beam theory confirms it, so a figure between the two agrees."""
AGREEMENT = 1e-3
"""A figure this close to the solver's agrees with it: four digits are all a hand calculation has."""


def number(value: float) -> str:
    """Six significant digits, with a short exponent."""
    mantissa, _, exponent = f"{value + 0.0:.6g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def in_symbols(formula: str) -> str:
    """A formula without the braces round its symbols."""
    return SYMBOL.sub(r"\1\2", formula)


def in_numbers(formula: str, text_of: Callable[[str], str]) -> str:
    """A formula with the text of each symbol put in, in brackets where a sign or a power needs them."""

    def put_in(match: re.Match[str]) -> str:
        text = text_of(match[1])
        bracketed = text.startswith("-") or (match[2] and (" " in text or "e" in text))
        return (f"({text})" if bracketed else text) + match[2]

    return SYMBOL.sub(put_in, formula)


def percent(fraction: float) -> str:
    """A signed percentage in which round-off shows as zero."""
    return f"{round(100 * fraction, 2) + 0.0:+.2f} %"


@dataclass(frozen=True)
class Step:
    """symbol = formula = numbers = value unit. A given quantity has neither formula nor numbers."""

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    remark: str = ""
    shown: Step | None = field(default=None, repr=False, compare=False)
    """The same step in engineers' units, if this one is in the model's."""

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "shown"}

    @property
    def result(self) -> str:
        return f"{rounded(self.value, 6)} {self.unit}".rstrip()

    @property
    def equation(self) -> str:
        return " = ".join(part for part in (self.symbol, self.formula, self.numbers, self.result) if part)


@dataclass(frozen=True)
class Comparison:
    """A formula's load factor beside that of the solver's mode of the same shape."""

    name: str
    hand: float
    fe: float
    mode: int | None
    """The solver's mode, counted from 1. None for the reversed load and for finite strips."""
    reference: float
    """The force or moment at a factor of 1, in `unit`."""
    unit: str

    @property
    def difference(self) -> float:
        """hand / fe − 1: positive when the formula overestimates."""
        return self.hand / self.fe - 1

    def to_dict(self) -> dict[str, Any]:
        return {**asdict(self), "difference": self.difference}


@dataclass(frozen=True)
class Sheet:
    """One hand method, worked through for one model."""

    title: str
    source: str
    exact: bool
    """False for an approximate method, whose range the notes then give."""
    given: tuple[Step, ...]
    steps: tuple[Step, ...]
    comparisons: tuple[Comparison, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def checks(self) -> tuple[str, ...]:
        """The names of its comparisons."""
        return tuple(comparison.name for comparison in self.comparisons)

    def for_people(self) -> Sheet:
        """This sheet in engineers' units."""
        given, steps = (tuple(step.shown or step for step in own) for own in (self.given, self.steps))
        return replace(self, given=given, steps=steps)

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "source": self.source,
            "exact": self.exact,
            "given": [step.to_dict() for step in self.given],
            "steps": [step.to_dict() for step in self.steps],
            "checks": list(self.checks),
            "notes": list(self.notes),
        }


@dataclass(frozen=True)
class Exclusion:
    """A formula that does not apply, and the assumption of it that the model breaks."""

    name: str
    reason: str


@dataclass(frozen=True)
class Implied:
    """The hand factors that would reproduce the solver's first mode. None where they have no meaning."""

    member: str
    length: float
    Ky: float | None
    """Lcr / length, for the Euler load about the principal axis nearest y."""
    Kz: float | None
    C1: float | None
    """Mcr over that of the same length on forks in uniform moment."""

    @property
    def statement(self) -> str:
        parts = []
        if self.Ky is not None and self.Kz is not None:
            parts.append(f"effective length factor Ky = {self.Ky:.3f} about y, Kz = {self.Kz:.3f} about z")
        if self.C1 is not None:
            parts.append(f"C1 = {self.C1:.3f} (Mcr over that of uniform moment on forks)")
        return f"{self.member}: {'; '.join(parts)}"


@dataclass(frozen=True)
class Expectation:
    """The user's own figure beside the solver's."""

    quantity: str
    """What the figure was taken to be, such as "critical axial force"."""
    expected: float
    fe: float
    unit: str
    """The model's unit, in which both figures are."""
    typed_unit: str
    """The user's unit, in which the statement is."""
    typed_scale: float
    """The factor from `unit` to `typed_unit`."""
    walls_first: bool = False
    """Whether the screen found that the walls give way before the solver's figure."""
    shell: float | None = None
    """The solver's figure with the walls free to deform, if they were checked and buckle."""

    @property
    def difference(self) -> float:
        return self.expected / self.fe - 1

    @property
    def verdict(self) -> str:
        """One of "agrees", "safe" (too low) and "unsafe" (too high). Above the shell's it is never safe."""
        if self.difference > AGREEMENT or (self._above_shell and self._shell_is_lower):
            return "unsafe"
        return "agrees" if self.difference >= -AGREEMENT or self._above_shell else "safe"

    @property
    def _above_shell(self) -> bool:
        return self.shell is not None and self.expected > self.shell

    @property
    def _shell_is_lower(self) -> bool:
        return self.shell is not None and self.shell < (1 - SHELL_AGREEMENT) * self.fe

    @property
    def statement(self) -> str:
        yours, ours = (
            f"{number(value * self.typed_scale)} {self.typed_unit}".rstrip()
            for value in (self.expected, self.fe)
        )
        solver = f"the solver's {self.quantity}, {ours}"
        if abs(self.difference) <= AGREEMENT:
            beside = f"Your {yours} agrees with {solver}, within 0.1 %"
        else:
            side = "above" if self.difference > 0 else "below"
            beside = f"Your {yours} is {100 * abs(self.difference):.1f} % {side} {solver}"
        judged = {"agrees": ".", "safe": ": on the safe side.", "unsafe": ": it is unsafe."}[self.verdict]
        if self.difference > AGREEMENT:  # Beam theory alone settles it.
            beside, judged = beside + judged[:-1], "."
        if self.shell is not None:
            shell = f"{number(float(f'{self.shell * self.typed_scale:.3g}'))} {self.typed_unit}".rstrip()
            gap = f"{100 * abs(self.expected / self.shell - 1):.1f} % " if self.shell else ""
            side = "above" if self._above_shell else "below"
            beside += f". It is {gap}{side} the {shell} found with the walls free to deform"
        walls = (
            " But the walls give way before the solver's figure, and perhaps before yours: see the warning."
        )
        return beside + judged + walls * (self.walls_first and self.verdict != "unsafe")

    def to_dict(self) -> dict[str, Any]:
        return {
            "quantity": self.quantity,
            "expected": self.expected,
            "fe": self.fe,
            "shell": self.shell,
            "unit": self.unit,
            "difference": self.difference,
            "verdict": self.verdict,
            "statement": self.statement,
        }


@dataclass(frozen=True, eq=False)
class CheckResult(Diagnosed):
    """The hand methods that apply to a model, each beside the solver."""

    title: str
    units: Units
    diagnostics: tuple[Diagnostic, ...]
    sheets: tuple[Sheet, ...]
    excluded: tuple[Exclusion, ...]
    implied: tuple[Implied, ...] = ()
    expectation: Expectation | None = None
    buckling: BucklingResult | None = None
    """The beam solver's result. None for a section checked without members, which has `local` instead."""
    local: LocalResult | None = None

    @property
    def checks(self) -> tuple[Comparison, ...]:
        return tuple(comparison for sheet in self.sheets for comparison in sheet.comparisons)

    @property
    def case(self) -> str | None:
        """The load case or combination that was checked."""
        return self.buckling.case if self.buckling else None

    @property
    def factor(self) -> float | None:
        """The solver's lowest load factor, or None if nothing buckles."""
        modes = self.buckling.modes if self.buckling else self.local.modes if self.local else ()
        return min((mode.factor for mode in modes), default=None)

    @property
    def reasons(self) -> dict[str, tuple[str, ...]]:
        """The names of the excluded formulas, gathered under each failing assumption."""
        return {
            item.reason: tuple(other.name for other in self.excluded if other.reason == item.reason)
            for item in self.excluded
        }

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "units": self.units.to_dict(),
            "case": self.case,
            "factor": self.factor,
            "checks": [comparison.to_dict() for comparison in self.checks],
            "sheets": [sheet.to_dict() for sheet in self.sheets],
            "excluded": [asdict(item) for item in self.excluded],
            "implied": [asdict(item) for item in self.implied],
            "expectation": self.expectation.to_dict() if self.expectation else None,
            **json_entries(self.diagnostics),
        }
