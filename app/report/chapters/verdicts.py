"""What each kind of result comes to, in a sentence or two for the first page."""

from __future__ import annotations

from collections.abc import Mapping

from warpbeam.fem.collapse.result import CollapseResult
from warpbeam.fem.envelope_results import EnvelopeResult
from warpbeam.fem.results import BucklingResult, Result, StaticResult, VibrationResult
from warpbeam.fem.strips.result import LocalResult
from warpbeam.fem.units import STRESS
from warpbeam.report.chapters.summary import Verdict
from warpbeam.report.parts.quantities import counted, figures, percent, quantity

NOT_A_RESISTANCE = "This is an elastic critical value, not a design resistance."
CANNOT_CARRY = "It cannot carry these loads."


def buckling(result: BucklingResult) -> Verdict:
    """By the lower of beam theory and the check against the shell."""
    shell, beam = result.shell, result.first_factor
    if shell and shell.factor == 0:
        return Verdict(f"The walls buckle under the constant loads alone. {NOT_A_RESISTANCE}", "unsafe")
    if shell and shell.factor is not None and shell.factor < beam:
        lowest, kind, case = shell.factor, shell.kind, shell.case
        walls = ", with its walls free to deform"
    elif result.modes:
        lowest, kind, case, walls = beam, result.modes[0].kind, result.case, ""
    else:
        return Verdict("No multiple of these loads buckles the structure.")
    text = f"The structure buckles at {_times(lowest, result, case)}{walls}. The mode is {kind}."
    if lowest >= 1:
        return Verdict(f"{text} {NOT_A_RESISTANCE}")
    # A wall that has buckled may carry more.
    return Verdict(
        f"{text} {'That is below the given loads.' if kind == 'local' else CANNOT_CARRY}", "unsafe"
    )


def _factor(value: float) -> str:
    """Three digits. A factor below 1 is never rounded up to it."""
    return figures(min(value, 0.999) if value < 1 else value, 3)


def _times(factor: float, result: Result, case: str | None) -> str:
    """Such as "2.57 times the loads of ULS"."""
    scaled = " that are not constant" * any(load.constant for load in result.structure.loads)
    # The verdict itself has the factor of "walls-deform". Any other such diagnostic may mean a lower one.
    bound = "no more than " * any(
        one.severity == "unsafe" and one.code != "walls-deform" for one in result.diagnostics
    )
    return f"{bound}{_factor(factor)} times the loads{f' of {case}' * bool(case)}{scaled}"


def static(result: StaticResult) -> Verdict:
    stresses = {name: (own.von_mises.value, own.utilisation) for name, own in result.stresses.items()}
    return _stress(result, stresses, dict.fromkeys(stresses, result.case))


def envelope(result: EnvelopeResult) -> Verdict:
    stresses = {
        name: (own["von_mises"].value, own["utilisation"].value if "utilisation" in own else None)
        for name, own in result.stresses.items()
    }
    return _stress(result, stresses, {name: own["von_mises"].case for name, own in result.stresses.items()})


def _stress(
    result: Result, stresses: Mapping[str, tuple[float, float | None]], cases: Mapping[str, str | None]
) -> Verdict:
    """`stresses` has the von Mises stress and the utilisation of each member that has an outline."""
    if not stresses:
        return Verdict("The stresses are not known, since no section has an outline.")
    name = max(
        stresses, key=lambda own: (round(stresses[own][1] or 0.0, 6), float(f"{stresses[own][0]:.6g}"))
    )
    (stress, share), count = stresses[name], len(result.structure.members)
    bound = "at least " * any(one.code == "second-order-effects" for one in result.diagnostics)
    text = f"The von Mises stress reaches {bound}{quantity(stress, STRESS, result.structure.units)}"
    text += f" in {name}" * (count > 1) + f" under {cases[name]}" * bool(cases[name])
    if share is None:
        text += "."
    elif share <= 1:
        text += f", which is {bound}{percent(share)} of the yield strength."
    else:
        text += f", which is {figures(max(share, 1.01), 3)} times the yield strength: the material yields."
    if unknown := count - sum(share is None or own[1] is not None for own in stresses.values()):
        text += f" That leaves out {counted(unknown, 'member')} without an outline or a yield strength."
    return Verdict(text, "unsafe" if share and share > 1 else "")


def collapse(result: CollapseResult, reason: str) -> Verdict:
    """`reason` is why the path ends."""
    reached = _times(result.factor, result, result.case)
    if result.peak_factor is None:
        falls_short = result.end == "stall" or (result.end != "target" and result.factor < 1)
        text = f"The load path ends without a peak at {reached}: {reason}."
        return Verdict(text, "unsafe" if falls_short else "")
    text = (
        f"The structure {'reaches its elastic limit load' if result.elastic else 'collapses'} at {reached}."
    )
    return Verdict(f"{text} {CANNOT_CARRY}", "unsafe") if result.factor < 1 else Verdict(text)


def vibration(result: VibrationResult) -> Verdict | None:
    if not result.modes:
        return None
    mode = result.modes[0]
    return Verdict(
        f"The lowest natural frequency is {figures(mode.frequency, 3)} Hz. The mode is {mode.kind}."
    )


def local(result: LocalResult) -> Verdict | None:
    if not result.modes:
        return None
    mode = min(result.modes, key=lambda one: one.factor)
    text = f"The section buckles at {_factor(mode.factor)} times its load. The mode is {mode.kind}."
    return Verdict(f"{text} {NOT_A_RESISTANCE}", "unsafe" if mode.factor < 1 else "")
