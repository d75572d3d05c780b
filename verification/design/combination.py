"""The design of every member under one combination."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from warpbeam.fem.element.dofs import RY, RZ, UX
from warpbeam.fem.model import Structure, Train
from warpbeam.fem.results import BucklingResult
from warpbeam.fem.solution import slackness
from warpbeam.fem.units import LENGTH, brief
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.wording import first_few
from warpbeam.verification.codes.aisc360 import checks as aisc360
from warpbeam.verification.codes.aisi_s100 import checks as aisi_s100
from warpbeam.verification.codes.calculation import Calculation, OutOfScope
from warpbeam.verification.codes.en1993 import checks as en1993
from warpbeam.verification.codes.member import DesignMember
from warpbeam.verification.codes.settings import AISC, AISI, EN, DesignSettings
from warpbeam.verification.design import scope
from warpbeam.verification.design.analysis import torsion
from warpbeam.verification.design.analysis.critical_loads import CriticalLoads
from warpbeam.verification.design.analysis.design_forces import ForceSet, design_forces
from warpbeam.verification.design.analysis.distortion import BEYOND_MESH_ERROR, distortion
from warpbeam.verification.design.analysis.loaded_structure import LoadedStructure, design_mesh
from warpbeam.verification.design.analysis.spans import Spans
from warpbeam.verification.design.analysis.wall_modes import StripSolutions
from warpbeam.verification.design.member_inputs import MemberInputs

MOST_REFINEMENTS = 3
FEW_MEMBERS = 30
"""Up to so many members, every combination gets the converged mesh and the shell check."""
_WEIGHTS = np.array([(1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
"""A member is checked under the sets of forces for which these sums of its N, My and Mz stresses peak."""


@dataclass(frozen=True, eq=False)
class MemberOutcome:
    """One member under one set of forces."""

    calculation: Calculation
    member: DesignMember
    reason: str | None

    @property
    def severity(self) -> tuple[bool, float]:
        return self.reason is not None, self.calculation.unity


class Combination:
    """`structure` has the loads of the combination alone. `solved` is its buckling, with the shell check."""

    def __init__(
        self,
        structure: Structure,
        settings: DesignSettings,
        strips: StripSolutions,
        solved: BucklingResult | None,
    ) -> None:
        self.structure, self.settings, self.strips = structure, settings, strips
        self.distortion = distortion(solved) if solved else None
        self.diagnostics: list[Diagnostic] = []
        self.not_checked: dict[str, list[str]] = defaultdict(list)
        prepared = slackness.prepare(structure)
        prepared.require_loads()
        mesh, spans = (
            design_mesh(prepared, solved if len(structure.members) <= FEW_MEMBERS else None),
            Spans(prepared),
        )
        for _ in range(MOST_REFINEMENTS):
            self._analyse(LoadedStructure(prepared, mesh, spans))
            if (parts := self.criticals.finer_mesh()).max() == 1:
                break
            mesh = mesh.split(parts)
        self._sampled = {
            one: self.loaded.sampled(one.forces) for one in (*self.forces.sets, *self.forces.general)
        }
        self._sizes = {one: self._stress_sums(values) for one, values in self._sampled.items()}
        self._torsion = torsion.torsion_shares(self.loaded)
        self.outcomes = {name: self._outcome(i, name) for i, name in enumerate(structure.members)}
        if slack := prepared.structure.slack:
            self.not_checked["the tension that an imperfection can put in a slack rod"] += slack
        if self.forces.unstable_at:
            message = "the axial forces leave no second-order equilibrium, so the unities are too low"
            self.diagnostics.append(
                Diagnostic("design-unstable", "unsafe", message, "brace or stiffen the structure", ("loads",))
            )

    def _analyse(self, loaded: LoadedStructure) -> None:
        settings, self.loaded = self.settings, loaded
        first = loaded.sampled(loaded.state.forces)
        both = (loaded.by_member(-first[UX]) > 0) & (loaded.by_member(np.abs(first[RY])) > 0)
        self._general = [
            settings.code == EN and en1993.uses_general_method(loaded.profile(i), settings, bool(both[i]))
            for i in range(len(both))
        ]
        self.sheet = Calculation(settings.edition)
        self.forces = design_forces(loaded, settings, self.sheet, any(self._general))
        wide = any(one.member.section.Iz > 1.001 * one.member.section.Iy for one in loaded.placed)
        kinds = ["op"] * bool(any(self._general) or self.distortion) + ["Mz"] * (
            settings.code == AISI or wide
        )
        self.criticals = CriticalLoads(loaded, self.forces.sets, kinds)

    def _stress_sums(self, forces: Array) -> Array:
        """(len(_WEIGHTS), members)"""
        N, My, Mz = self.loaded.stresses(forces)[[UX, RY, RZ]]
        return _WEIGHTS @ self.loaded.by_member(np.abs([N, My, Mz]))

    def _outcome(self, i: int, name: str) -> MemberOutcome:
        sets, chosen = self.forces.general if self._general[i] else self.forces.sets, []
        for direct in (False, True):
            if group := [one for one in sets if one.direct == direct]:
                sizes = np.array([self._sizes[one][:, i] for one in group])
                # A set that only ties with the first choice, as a mirror image does, adds nothing.
                best = sizes[:, 0].argmax()
                chosen += [
                    group[k]
                    for k in dict.fromkeys(
                        [best, *sizes.argmax(axis=0)[sizes.max(axis=0) > 1.001 * sizes[best]]]
                    )
                ]
        worst = max((self._check(i, name, one) for one in chosen), key=lambda one: one.severity)
        covered = self.settings.code == AISI  # Its checks add the warping stress.
        twisted = max(self._torsion[i][covered:]) > torsion.NOTICEABLE and worst.reason is None
        for text in (*worst.calculation.not_checked, *["stresses from torsion, which are small"] * twisted):
            self.not_checked[text].append(name)
        return worst

    def _check(self, i: int, name: str, forces: ForceSet) -> MemberOutcome:
        settings, section = self.settings, self.loaded.placed[i].member.section
        inputs = MemberInputs(
            self.loaded, self.criticals, self.distortion, self.strips if settings.code == AISI else None
        )
        member, sheet = inputs.member(i, self._sampled[forces], forces.direct), Calculation(settings.edition)
        try:
            scope.require_covered(self.loaded.placed[i].member)
            if self.distortion and settings.code == AISI and name in self.distortion.members:
                plain = replace(inputs, distortion=None).member(i, self._sampled[forces], forces.direct)
                # The strips' own distortional mode has its own curve, and must not count as a global one.
                if self.distortion.factor > BEYOND_MESH_ERROR * aisi_s100.distortional_factor(plain):
                    inputs, member = replace(inputs, distortion=None), plain
            self._describe(sheet, i, member, forces, inputs)
            if settings.code == EN:
                en1993.check_member(sheet, member, settings, self._general[i])
            else:
                (aisc360 if settings.code == AISC else aisi_s100).check_member(sheet, member, settings.basis)
            self._check_stability(sheet, i)
        except OutOfScope as outside:
            return MemberOutcome(sheet, member, str(outside))
        twisting = scope.torsion_reason(self._torsion[i], section.closed, settings.code)
        return MemberOutcome(sheet, member, scope.cutout_reason(self.structure, name) or twisting)

    def _describe(
        self, sheet: Calculation, i: int, member: DesignMember, forces: ForceSet, inputs: MemberInputs
    ) -> None:
        loaded, placed, profile = self.loaded, self.loaded.placed[i], member.profile
        sheet.sheet("Member and forces", "analysis")
        sheet.given("L", placed.length * loaded.mm, "span")
        sheet.given("fy" if self.settings.code == EN else "Fy", member.fy, "MPa")
        for key, value in profile.section.dimensions.items():
            equal = profile.shape == "I" and profile.doubly_symmetric
            if key not in ("lip_angle", "angle", "sides") and not (equal and key.endswith("_bottom")):
                sheet.given(key.removesuffix("_top") if equal else key, value * loaded.mm, "mm")
        if placed.taper:
            end = member.profile_at(placed.length * loaded.mm)
            sheet.note(f"It tapers from {profile.name}, given here, to {end.name}, and counts as welded.")
        else:
            sheet.note(
                f"The section is {profile.name}, {'' if profile.section.made else 'taken as '}{profile.made}."
            )
        span = loaded.spans.of["z"][i]
        if others := [loaded.placed[k].name for k in span.members if k != i]:
            shared = ", and takes the largest forces between their restraints" * span.uniform
            sheet.note(f"It buckles sideways as one span with {first_few(others)}{shared}.")
        sheet.note(forces.statement)
        if placed.member.tension_only:
            slack = placed.name in (loaded.prepared.structure.slack or ())
            sheet.note("It is slack." if slack else "It is tension-only, so its bending is left out.")
        for load in self.structure.loads:
            if isinstance(load, Train):
                at = brief(load.position or 0.0, LENGTH, self.structure.units, 5)
                sheet.note(f"The first wheel of {load.label} is at {at}.")
        if inputs.distortion and placed.name in inputs.distortion.members:
            sheet.note(f"{inputs.distortion.statement} The lower load is used.")

    def _check_stability(self, sheet: Calculation, i: int) -> None:
        """Where the analysis found no equilibrium, the members that buckle must show a unity above 1."""
        factor = min(self.criticals.factors[kind][i].value for kind in ("Ny", "Nz"))
        if self.forces.unstable_at and math.isfinite(factor):
            clause = "5.2" if self.settings.code == EN else "C1"
            sheet.sheet("Stability of the structure", clause)
            sheet.let("α", self.forces.unstable_at, remark="multiple of the axial forces that it must carry")
            sheet.let("αcr", factor, remark="under N alone")
            sheet.check(clause, "stability of the structure", "α", "αcr")
