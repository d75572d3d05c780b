"""`wb.brace`: the stiffness at which a spring braces as well as a rigid support would.

There is such a threshold only if the rigidly braced mode puts no force on the brace. That mode is then a
mode at every stiffness, and the factor has a corner where it takes over. Otherwise the brace always yields
a little, and the factor only approaches the rigid one.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal

from warpbeam.api import analysing, buckle
from warpbeam.fem.assembly.attachments import RIGID
from warpbeam.fem.assembly.stiffness import RoundoffError
from warpbeam.fem.load_cases import situations
from warpbeam.fem.model import Structure, Units
from warpbeam.fem.results import BucklingResult, ReadOnly
from warpbeam.fem.solution.refinement import TOLERANCE
from warpbeam.fem.units import (
    LINE_FORCE,
    LINE_SPRING,
    SPRING,
    STRESS,
    Dimension,
    Measure,
    base_unit,
    format_quantity,
)
from warpbeam.model import Model
from warpbeam.report.shell_text import check_factor, check_remark, shell_is_lower
from warpbeam.sections.common.diagnostic import Diagnosed, Diagnostic, json_entries
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.sections.common.wording import dotted, shown, significant
from warpbeam.studies.shell_curve import LAST_SHORTFALL, ShellCurve
from warpbeam.studies.springs import Springs
from warpbeam.studies.stiffness_curve import StiffnessCurve

BraceOutcome = Literal["threshold", "asymptotic", "unbounded", "ineffective"]
_Answer = tuple[BraceOutcome, float | None, dict[float, float], list[Diagnostic]]
"""The outcome, the threshold, the stiffness for each fraction, and the diagnostics."""
FRACTIONS = (0.9, 0.95, 0.99)
LARGEST_FRACTION = 0.999
MOST_PASSES = 5
"""The search starts again whenever its answer asks for a finer mesh."""
SHORTFALLS = (1e-4, 1e-5, 1e-6)
"""Gaps to the rigid factor. Their stiffnesses converge to a threshold, and diverge along an asymptote."""
SETTLED = 5e-4
"""Two of those stiffnesses this close, relatively, have reached a threshold."""
SWEEP = "sweep the stiffness to see the whole curve"


@dataclass(frozen=True, eq=False)
class BraceResult(Diagnosed):
    """The stiffness that a spring needs to brace a perfect structure."""

    title: str
    units: Units
    springs: tuple[str, ...]
    case: str | None
    outcome: BraceOutcome
    threshold: float | None
    """The stiffness of each spring, in `units`. None unless the outcome is "threshold"."""
    fractions: Mapping[float, float]
    """By fraction of the rigid factor, the stiffness that gives it."""
    unbraced_factor: float | None
    """Zero if the structure cannot stand without the spring, and None if it never buckles."""
    rigid_factor: float | None
    diagnostics: tuple[Diagnostic, ...]
    _dimension: Dimension
    shell: bool = False
    """Whether the factors and the stiffnesses are the shell's."""
    shell_factor: float | None = None
    """With a rigid brace and the walls free to deform. None if no shell was solved, or it never buckles."""
    beam_factor: float | None = None
    """With a rigid brace, by beam theory. None if it never buckles."""
    _labels: tuple[str, ...] = ()
    """What people call the springs."""

    @property
    def statement(self) -> str:
        """The outcome as a sentence, and then what the walls make of it."""
        if self.shell:
            beam = (
                "never buckles" if self.beam_factor is None else f"gives {significant(self.beam_factor, 5)}"
            )
            return (
                f"{self._outcome_text} The walls are free to deform; with a rigid brace, beam theory {beam}."
            )
        if any(one.code == "web-governs" for one in self.diagnostics):
            return f"The web, not the brace, governs: use --shell. By beam theory alone: {self._outcome_text}"
        return self._outcome_text

    @property
    def _outcome_text(self) -> str:
        if self.threshold == 0:
            return (
                "Full bracing at any stiffness: the spring only keeps the structure from being a mechanism."
            )
        if self.threshold is not None:
            each = " each" if len(self.springs) > 1 else ""
            return f"Full bracing from a stiffness of {self._shown(self.threshold)}{each}."
        return {
            "asymptotic": "No threshold: the factor only approaches that of a rigid brace.",
            "unbounded": "No threshold: rigidly braced it never buckles, so there is no factor to reach.",
            "ineffective": "The spring does not help: a rigid brace here does not raise the lowest factor.",
        }[self.outcome]

    @property
    def assumption(self) -> str | None:
        """Why a real brace needs more than the stiffnesses found. None if there are none."""
        if self.outcome in ("threshold", "asymptotic"):
            return "This is for a perfect structure. A crooked one needs a stiffer brace, and loads it."
        return None

    @property
    def stiffness_unit(self) -> str:
        return base_unit(self._dimension, self.units)

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "units": self.units.to_dict(),
            "springs": list(self.springs),
            "case": self.case,
            "outcome": self.outcome,
            "threshold": self.threshold,
            "fractions": [{"fraction": part, "stiffness": k} for part, k in self.fractions.items()],
            "stiffness_unit": self.stiffness_unit,
            "unbraced_factor": self.unbraced_factor,
            "rigid_factor": self.rigid_factor,
            "shell": self.shell,
            "shell_factor": self.shell_factor,
            "beam_factor": self.beam_factor,
            "assumption": self.assumption,
            **json_entries(self.diagnostics),
        }

    def __repr__(self) -> str:
        steps = "".join(f" {100 * part:g} % at {self._shown(k)}." for part, k in self.fractions.items())
        assumption = " If the structure is perfect." if self.assumption else ""
        hint = " See its warnings." if self.warnings else ""
        return f"<BraceResult {self.title!r}; {self.statement}{steps}{assumption}{hint}>"

    def _shown(self, stiffness: float) -> str:
        springs: dict[Dimension, Measure] = {LINE_FORCE: SPRING, STRESS: LINE_SPRING}
        return format_quantity(stiffness, springs.get(self._dimension, self._dimension), self.units)


def brace(
    model: Model,
    spring: str | Iterable[str] | None = None,
    *,
    case: str | None = None,
    fractions: Iterable[float] = FRACTIONS,
    shell: bool = False,
) -> BraceResult:
    """The threshold stiffness of a spring, if it has one, and those for `fractions` of the rigid factor.

    `spring` is a path such as "supports.2.springs.uy", or several that share one stiffness. A model with
    one spring needs none. Without `case`, the lowest factor of all combinations counts at each stiffness.
    `shell` lets the walls deform, since a web that bends limits what a brace on one flange can give.
    """
    parts = _fractions(fractions)
    with analysing(model):
        return _brace(model, spring, case, parts, shell)


def _brace(
    model: Model, spring: str | Iterable[str] | None, case: str | None, parts: list[float], shell: bool
) -> BraceResult:
    structure = model.structure()
    springs = Springs(model, spring)
    cases: list[str | None] = [case] if case is not None else [*situations(structure)] or [None]
    curve = StiffnessCurve(springs.structure, cases, _typical(structure, springs.dimension))
    if springs.has_panel:
        _require_anchored(curve, structure)
    unit = base_unit(springs.dimension, model.units)
    solved: ShellCurve | StiffnessCurve = curve
    if shell:
        solved = ShellCurve(springs, case, _first_stiffness(curve))
        rigid: BucklingResult = solved.rigid
        outcome, threshold, needed, notes = _shell_study(solved, curve, parts)
    else:
        rigid = buckle(springs.model(RIGID), case=case, screen=True)
        outcome, threshold, needed, notes = _study(curve, parts, unit)
        notes += _web_governs(springs, rigid, case, threshold or max(needed.values(), default=0.0), unit)
    if curve.carries_load():
        notes.append(
            Diagnostic(
                "spring-carries-load",
                "warning",
                "the spring carries load before buckling, so the factor need not rise steadily with it",
                "sweep the stiffness to see, or set buckling_only = true if it is only a brace",
            )
        )
    if not (shell or curve.converged):
        message = "the mesh could not be refined enough, so a stiffness may be too low"
        notes.append(Diagnostic("brace-unconverged", "unsafe", message, "check it with `warpbeam buckle`"))
    unbraced, held = (_finite(solved.factor(k)) for k in (0.0, RIGID))
    return BraceResult(
        title=model.title,
        units=model.units,
        springs=tuple(map(dotted, springs.paths)),
        case=rigid.case,
        outcome=outcome,
        threshold=threshold,
        fractions=ReadOnly(needed),  # type: ignore[arg-type]
        unbraced_factor=unbraced,
        rigid_factor=held,
        diagnostics=model._build().with_lines(
            [*rigid.diagnostics, *(replace(one, key=springs.paths[0]) for one in notes)]
        ),
        _dimension=springs.dimension,
        _labels=springs.labels,
        shell=shell,
        shell_factor=rigid.shell.factor if rigid.shell else None,
        beam_factor=_finite(curve.factor(RIGID)),
    )


def _finite(factor: float) -> float | None:
    return factor if factor < math.inf else None


def _web_governs(
    springs: Springs, rigid: BucklingResult, case: str | None, stiffness: float, unit: str
) -> list[Diagnostic]:
    """Whether the shell falls short of beam theory with a rigid brace, or else at the `stiffness` found.

    A web that bends is a spring in series with the brace, so it may spoil the one and not the other.
    """
    result, brace = rigid, "even with a rigid brace"
    if rigid.shell and stiffness and not _walls_come_first(rigid):
        result = buckle(springs.model(stiffness), case=case, screen=True)
        brace = f"with a stiffness of {significant(stiffness)} {unit}"
    if not _walls_come_first(result):
        return []
    message = (
        f"the web, not the brace, governs: {brace} the walls give way at a load factor of about "
        f"{check_factor(result)} ({check_remark(result)})"
    )
    remedy = (
        "`warpbeam brace --shell` finds the stiffness with the walls free to deform; [[stiffeners]] may help"
    )
    return [Diagnostic("web-governs", "unsafe", message, remedy)]


def _walls_come_first(result: BucklingResult) -> bool:
    """A local mode far above yield is only a note, and does not count."""
    codes = {one.code for one in result.diagnostics if one.severity == "unsafe"}
    return shell_is_lower(result) and bool(codes & {"walls-deform", "local-buckling"})


def _first_stiffness(curve: StiffnessCurve) -> float:
    """Where the shell's search starts: at half of what the spring can give by beam theory."""
    helps = curve.factor(RIGID) < math.inf and curve.shortfall(0.0) > TOLERANCE
    return (helps and curve.stiffness_for(curve.shortfall(0.0) / 2)) or curve.typical


def _shell_study(curve: ShellCurve, beam: StiffnessCurve, parts: list[float]) -> _Answer:
    if curve.factor(RIGID) == math.inf:
        return "unbounded" if curve.factor(0.0) < math.inf else "ineffective", None, {}, []
    if curve.shortfall(0.0) <= LAST_SHORTFALL:
        return "ineffective", None, {}, []
    if not curve.factor(0.0) and beam.factor(RIGID) < math.inf and beam.stiffness_for(SHORTFALLS[0]) == 0:
        return "threshold", 0.0, dict.fromkeys(parts, 0.0), []
    needed, notes = _for_fractions(curve, parts)
    threshold = curve.threshold()
    return "asymptotic" if threshold is None else "threshold", threshold, needed, notes


def _for_fractions(
    curve: ShellCurve | StiffnessCurve, parts: list[float]
) -> tuple[dict[float, float], list[Diagnostic]]:
    """The stiffness for each part of the rigid factor, and a warning for each that has none."""
    found = {part: curve.stiffness_for(1 - part) for part in parts}
    return {part: k for part, k in found.items() if k is not None}, [
        Diagnostic(
            "fraction-not-found",
            "warning",
            f"no stiffness short of rigid is found for {100 * part:g} %",
            SWEEP,
        )
        for part, k in found.items()
        if k is None
    ]


def _fractions(fractions: Any) -> list[float]:
    parts = list(fractions) if isinstance(fractions, Iterable) else [fractions]
    for part in parts:
        if not isinstance(part, Real) or not 0 < float(part) <= LARGEST_FRACTION:
            raise InputError(
                f"the fraction {shown(part)} is out of range",
                f"give one above 0 and up to {LARGEST_FRACTION}, such as 0.95",
                code="bad-argument",
            )
    return sorted(set(map(float, parts)))


def _typical(structure: Structure, dimension: Dimension) -> float:
    """The members' own least stiffness, in the dimension of the spring: E·I times a power of the length."""
    return min(
        member.material.E
        * min(member.section.Iy, member.section.Iz)
        * math.dist(*(structure.nodes[node] for node in member.nodes)) ** (dimension.length - 2)
        for member in structure.members.values()
    )


def _require_anchored(curve: StiffnessCurve, structure: Structure) -> None:
    """A shear panel holds slopes. It stiffens into a rigid restraint only if some point of it is held too."""
    stiff = 10 * max(member.material.E * member.section.A for member in structure.members.values())
    softer, stiffer, rigid = (curve.factor(k) for k in (stiff, 10 * stiff, RIGID))
    if stiffer == math.inf:
        return
    closing = (
        stiffer > 2 * softer
        if rigid == math.inf
        else rigid - stiffer < (rigid - softer) / 2 + SHORTFALLS[-1] * rigid
    )
    if not closing:
        raise SolveError(
            "however stiff, this shear panel can slide as a whole, so it never acts as a rigid restraint",
            "extend it to a support that holds it, or sweep its stiffness instead",
            code="panel-slides",
        )


def _study(curve: StiffnessCurve, parts: list[float], unit: str) -> _Answer:
    if curve.factor(RIGID) == math.inf or curve.shortfall(0.0) <= TOLERANCE:
        if curve.factor(0.0):
            curve.refine(0.0)
        helps = curve.factor(0.0) < curve.factor(RIGID) == math.inf
        return "unbounded" if helps else "ineffective", None, {}, []
    for _ in range(MOST_PASSES):
        threshold, notes = _threshold(curve, unit)
        needed, missing = _for_fractions(curve, parts)
        notes += missing
        # Just short of the threshold the mode is still the one that moves the spring.
        deciding = [*filter(None, needed.values()), *([0.999 * threshold] if threshold else [])]
        deciding += [0.0] if curve.factor(0.0) else []
        if not curve.converged or not sum(curve.refine(k) for k in deciding if curve.factor(k)):
            break
    else:
        curve.converged = False
    return "threshold" if threshold is not None else "asymptotic", threshold, needed, notes


def _threshold(curve: StiffnessCurve, unit: str) -> tuple[float | None, list[Diagnostic]]:
    """The stiffness at the curve's corner, if it has one that stays the same as the gap shrinks."""
    try:
        near = curve.stiffness_for(SHORTFALLS[0])
        if not near:
            return near, []
        if curve.shortfall(3 * near) > SHORTFALLS[2]:
            return None, []
        nearer, nearest = (curve.stiffness_for(shortfall) for shortfall in SHORTFALLS[1:])
        if not nearer or not nearest or nearest - nearer > max(0.2 * (nearer - near), SETTLED * nearest):
            return None, []
        if any(abs(curve.shortfall(times * nearest)) > 2 * SHORTFALLS[2] for times in (1.1, 2, 10)):
            stiffness = f"{significant(nearest)} {unit}"
            message = f"the factor passes the rigid one at {stiffness}, and does not stay there"
            return None, [Diagnostic("factor-not-monotonic", "warning", message, SWEEP)]
    except RoundoffError:
        message = "round-off hides the last 0.01 % of the factor, and any threshold within it"
        return None, [Diagnostic("threshold-hidden", "note", message, "use the stiffness for 99 %")]
    return nearest + (nearest - nearer) / 9, []
