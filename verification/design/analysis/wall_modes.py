"""The local and distortional critical loads of the direct strength method, from the finite strips."""

from __future__ import annotations

from warpbeam.fem.model import Member, Units
from warpbeam.fem.strips.result import LocalResult
from warpbeam.fem.strips.signature import local
from warpbeam.fem.units import SECTION_LENGTH, brief
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import WarpbeamError
from warpbeam.verification.codes.calculation import OutOfScope
from warpbeam.verification.codes.member import CriticalLoad, WallModes


class StripSolutions:
    """Solves each section under each kind of stress once."""

    def __init__(self, units: Units) -> None:
        self.units = units
        self.diagnostics: list[Diagnostic] = []
        """Those that say that a critical load may be too high."""
        self._known: dict[tuple[object, ...], WallModes] = {}

    def modes(self, member: Member, N: float, My: float, Mz: float) -> WallModes:
        """The critical multiples of a compression in newtons, or of moments in Nmm."""
        key = (member.section, member.material, N, My, Mz)
        if key not in self._known:
            self._known[key] = self._solve(member, N, My, Mz)
        return self._known[key]

    def _solve(self, member: Member, N: float, My: float, Mz: float) -> WallModes:
        units = self.units
        moment = 1e-3 / (units.newtons * units.metres)
        try:
            result = local(
                member.section,
                member.material,
                N=-N / units.newtons,
                My=My * moment,
                Mz=Mz * moment,
                units=units,
            )
        except WarpbeamError as error:
            raise OutOfScope(
                f"the finite strips cannot solve its section: {error.diagnostics[0].message}"
            ) from None
        subject = f"section {member.section.name!r}"
        self.diagnostics += [one.about(subject) for one in result.diagnostics if one.severity == "unsafe"]
        if len(result.curve) and not any(mode.kind != "global" for mode in result.modes):
            raise OutOfScope(
                "the signature curve of its section shows neither a local nor a distortional mode"
            )
        return WallModes(_lowest(result, "local"), _lowest(result, "distortional"))


def _lowest(result: LocalResult, kind: str) -> CriticalLoad:
    mode = min((one for one in result.modes if one.kind == kind), key=lambda one: one.factor, default=None)
    if mode is None:
        return CriticalLoad()
    where = brief(mode.half_wavelength, SECTION_LENGTH, result.units)
    return CriticalLoad(
        mode.factor, f"finite strips: {'shoulder' if mode.shoulder else 'minimum'} at {where}"
    )
