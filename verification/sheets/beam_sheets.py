"""Calculation sheets for lateral-torsional buckling. Each raises NotApplicable if it does not apply."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from warpbeam.fem.units import BIMOMENT, MOMENT, NUMBER, SECTION_LENGTH
from warpbeam.sections.common.arrays import Array
from warpbeam.verification import beams, columns
from warpbeam.verification.beams import Loading
from warpbeam.verification.recognition.bar import TOLERANCE, Bar, NotApplicable, as_bar
from warpbeam.verification.recognition.bar_loads import (
    BarLoads,
    applied_loads,
    bending_plane,
    span_loading,
    uniform_forces,
)
from warpbeam.verification.recognition.restraints import UNIT, BarRestraints, End, restraints, span, within
from warpbeam.verification.sheets.column_sheets import write_euler
from warpbeam.verification.sheets.end_conditions import common_shape, require_forks
from warpbeam.verification.sheets.worksheet import HandCalculation, Worksheet

LATERAL_TORSIONAL = "Lateral-torsional buckling"
ENERGY = "from the energy of a twist of half a sine wave, an upper bound"
SN003 = "NCCI SN003, table {}, as quoted in public repositories"


def uniform_moment(bar: Bar) -> HandCalculation:
    held = restraints(bar)
    held.require_none_along()
    forces = uniform_forces(bar, held, applied_loads(bar))
    if forces.P:
        raise NotApplicable("there is an axial load")
    if not (forces.My or forces.Mz):
        raise NotApplicable("the moments pass straight into the supports")
    for end in held.ends:
        if "rx" not in end.held():
            raise NotApplicable(f"the section can twist at {end.name}")
    fields = [field for field, moment in (("v", forces.My), ("w", forces.Mz)) if moment]
    sheet = Worksheet.of(bar, "Uniform moment", LATERAL_TORSIONAL)
    length = common_shape(bar, held, [*fields, "twist"]).write(sheet)
    flexibility, wagner = [], []
    if forces.My:
        sheet.given("My", forces.My, MOMENT)
        write_euler(sheet, "z")
        flexibility, wagner = ["{My}²/{Nz}"], ["{My}·{βy}"]
    if forces.Mz:
        sheet.given("Mz", forces.Mz, MOMENT)
        write_euler(sheet, "y")
        flexibility, wagner = [*flexibility, "{Mz}²/{Ny}"], [*wagner, "− {Mz}·{βz}"]
    given, opposite = beams.uniform_moment_factors(bar.section, bar.E, bar.G, length, forces.My, forces.Mz)
    c = columns.twisting_stiffness(bar.section, bar.E, bar.G, length)
    sheet.step("a", " + ".join(flexibility), c / (given * opposite), BIMOMENT)
    b = forces.My * bar.section.beta_y - forces.Mz * bar.section.beta_z
    sheet.step("b", " ".join(wagner), b, BIMOMENT, "the Wagner effect")
    sheet.step("c", "{G}·{It} + π²·{E}·{Iw}/{Lcr}²", c, BIMOMENT)
    size = " + ".join(f"{{{name}}}²" for name in ("My", "Mz") if getattr(forces, name))
    M = sheet.step("M", f"√({size})", math.hypot(forces.My, forces.Mz), MOMENT)
    formula = "{{M}}·(√({{b}}² + 4·{{a}}·{{c}}) {} {{b}})/(2·{{a}})"
    sheet.step("Mcr", formula.format("+"), given * M, MOMENT)
    sheet.step("Mrev", formula.format("−"), opposite * M, MOMENT, "the load reversed")
    _compare_both_signs(sheet)
    return sheet.finished()


def _compare_both_signs(sheet: Worksheet) -> None:
    sheet.compare(sheet.title, "Mcr", "M", "first")
    sheet.compare(f"{sheet.title}, reversed", "Mrev", "M", "reversed")


def _bent_about_y(bar: Bar) -> tuple[Bar, BarRestraints, BarLoads]:
    """The bar, turned if need be so that its loads bend it about y."""
    restraints(bar).require_none_along()
    if bending_plane(applied_loads(bar)) == 1:
        bar = as_bar(bar.structure, math.pi / 2)
    return bar, restraints(bar), applied_loads(bar)


@dataclass(frozen=True)
class MomentFactors:
    C1: float
    C2: float
    C3: float
    peak: float
    """The signed moment to which they refer."""
    origin: str
    limit: float
    """The largest (|zg| + 2·|zj|)/ρ for which they are used. Beyond it the twist leaves the assumed shape."""


def three_factor(bar: Bar) -> HandCalculation:
    bar, held, loads = _bent_about_y(bar)
    require_forks(bar, held, ("v", "twist"))
    for end in held.ends:
        if "uz" not in end.held(carrying=True):
            raise NotApplicable(f"the end at {end.name} is not supported in the plane of bending")
    loading = span_loading(bar, held, loads)
    factors = _factors(bar, held, loading)
    sagging, section = factors.peak < 0, bar.section
    sheet = Worksheet.of(bar, "Three-factor formula", LATERAL_TORSIONAL)
    sheet.given("M", abs(factors.peak), MOMENT, f"the largest moment, {'sagging' if sagging else 'hogging'}")
    C = [sheet.given(name, getattr(factors, name), NUMBER) for name in ("C1", "C2", "C3")]
    height = "the load from the shear centre, positive if it points toward it"
    zg = sheet.given("zg", loading.height if sagging else -loading.height, SECTION_LENGTH, height)
    zj = sheet.step("zj", "−" * sagging + "{βy}/2", beams.monosymmetry(section, sagging), SECTION_LENGTH)
    Nz = write_euler(sheet, "z", "L")
    rho = math.sqrt(section.Iw / section.Iz + bar.G * section.It / Nz)
    sheet.step("ρ", "√({Iw}/{Iz} + {G}·{It}/{Nz})", rho, SECTION_LENGTH)
    if (reach := (abs(zg) + 2 * abs(zj)) / rho) > factors.limit:
        raise NotApplicable(
            f"load height and monosymmetry are beyond the range of C2 and C3: (|zg| + 2·|zj|)/ρ is "
            f"{reach:.2f}, over {factors.limit:g}, with ρ² = Iw/Iz + G·It/Nz"
        )
    sheet.step("e", "{C2}·{zg} − {C3}·{zj}", factors.C2 * zg - factors.C3 * zj, SECTION_LENGTH)
    for symbol, sign, same, remark in (("Mcr", "−", 1, ""), ("Mrev", "+", -1, "the load reversed")):
        moment = beams.critical_moment(
            section, bar.E, bar.G, bar.length, C[0], C[1], C[2], same * zg, sagging == (same > 0)
        )
        sheet.step(symbol, f"{{C1}}·{{Nz}}·(√({{ρ}}² + {{e}}²) {sign} {{e}})", moment, MOMENT, remark)
    sheet.notes.append(f"The factors are {factors.origin}.")
    sheet.notes.append(
        f"Range: on forks, with (|zg| + 2·|zj|)/ρ up to {factors.limit:g}. Here it is {reach:.2f}."
    )
    _compare_both_signs(sheet)
    return sheet.finished(exact=False)


def _factors(bar: Bar, held: BarRestraints, loading: Loading) -> MomentFactors:
    x = np.append(np.linspace(0, bar.length, 101), loading.breaks)
    moments, peak = loading.moment(x), loading.peak()
    if not peak:
        raise NotApplicable("the loads pass straight into the supports")
    shapes = {"uniform load": beams.uniform_load, "midspan load": beams.midspan_load}
    kinds = [kind for kind, shape in shapes.items() if _proportional(moments, shape(bar.length, 1).moment(x))]
    symmetric = abs(bar.section.beta_y) <= TOLERANCE * bar.radius
    clamped = ["ry" in end.held(carrying=True) for end in held.ends]
    if any(clamped):
        if not (all(clamped) and kinds and symmetric):
            raise NotApplicable(
                "an end is clamped in the plane of bending, and factors for that are tabulated only for "
                "βy = 0, both ends clamped, and a uniform or a midspan load"
            )
        uniform = kinds[0] == "uniform load"
        origin = f"for a {kinds[0]} between clamped ends: {SN003.format(3.2)}"
        C1, C2 = beams.FIXED_END_FACTORS[kinds[0]]
        return MomentFactors(
            C1, C2, 0.0, peak * (2 / 3 if uniform else 1 / 2), origin, 1.0 if uniform else 0.5
        )
    if kinds:
        return MomentFactors(*beams.energy_factors(loading), peak, f"for a {kinds[0]}, {ENERGY}", 1.2)
    if not loading.forces()[1].any():
        psi = float(moments[0] * moments[100] / peak**2)
        if psi > 1 - TOLERANCE:
            raise NotApplicable("the moment is uniform, for which there is an exact formula")
        if symmetric:
            origin = f"for end moments in the ratio ψ = {psi:.3g}: {SN003.format(3.1)}"
            return MomentFactors(beams.end_moment_c1(psi), 0.0, 0.0, peak, origin, 0.5)
    if (moments / peak).min() < -TOLERANCE:
        raise NotApplicable(
            "the moment changes sign, and no factors are tabulated for this diagram and section"
        )
    return MomentFactors(*beams.energy_factors(loading), peak, f"for this moment diagram, {ENERGY}", 0.5)


def _proportional(one: Array, other: Array) -> bool:
    return bool(np.abs(one - other * (one @ other) / (other @ other)).max() <= TOLERANCE * np.abs(one).max())


def edge_supported(bar: Bar) -> HandCalculation:
    restraints(bar).require_none_along()
    if applied_loads(bar).forces:
        raise NotApplicable("the load is not a pair of end moments")
    bar, held, loads = _bent_about_y(bar)
    tipping, drop = _tipping_end(bar, held)
    if bar.section.Iw or abs(bar.section.beta_y) + abs(bar.section.zs) > TOLERANCE * bar.radius:
        raise NotApplicable("the section is not a strip: it needs Iw = 0, βy = 0 and zs = 0")
    start, end = (sum(couple.moment[0] for couple in loads.couples if couple.end == i) for i in (0, 1))
    if abs(start + end) > TOLERANCE * abs(end) or not end:
        raise NotApplicable("the bending moment varies along the bar")
    for couple in loads.couples:
        if couple.end == tipping and (couple.load.moment_type != "fixed_direction" or couple.load.lever):
            raise NotApplicable(
                f"{couple.load.label} turns with the section: the formula needs a fixed direction"
            )
    sheet = Worksheet.of(bar, "Edge-supported strip", LATERAL_TORSIONAL)
    sheet.given("M", abs(end), MOMENT)
    drop *= math.copysign(1, end)
    sheet.given("d", abs(drop), SECTION_LENGTH, "from the axis to the held point: h/2 at an edge")
    EI, GIt = bar.E * bar.section.Iz, bar.G * bar.section.It
    plain, tips = "π·√({E}·{Iz}·{G}·{It})/{L}", "the held point is on the side in tension"
    for symbol, lever in (("Mcr", drop), ("Mrev", -drop)):
        moment = beams.edge_supported_moment(EI, GIt, bar.length, lever)
        formula = f"min({{G}}·{{It}}/{{d}}, {plain})" if lever > 0 else plain
        remark = ", ".join(["the load reversed"] * (symbol == "Mrev") + [tips] * (lever > 0))
        sheet.step(symbol, formula, moment, MOMENT, remark)
    _compare_both_signs(sheet)
    return sheet.finished()


def _tipping_end(bar: Bar, held: BarRestraints) -> tuple[int, float]:
    """The end that is held at one point only, and the z of that point from the shear centre."""
    levels = [_held_level(end) for end in held.ends]
    if [level is None for level in levels].count(True) != 1:
        raise NotApplicable("the ends are not one fork and one point support above or below the axis")
    tipping, level = next((i, level) for i, level in enumerate(levels) if level is not None)
    fork = held.ends[1 - tipping]
    if fork.held() - {"ux", "warp"} != {"uy", "uz", "rx"}:
        raise NotApplicable(f"the end at {fork.name} is not a fork")
    return tipping, level * bar.radius


def _held_level(end: End) -> float | None:
    """z/r0 of the point, if the end is held in y and z at one point on the z axis and is otherwise free."""
    across = [hold.row for hold in end.holds if not within(hold.row, span([UNIT["ux"], UNIT["warp"]]))]
    basis = span(across)
    if len(basis) != 2 or not within(UNIT["uz"], basis):
        return None
    row = basis.T @ basis[:, 1]
    if row[1] < TOLERANCE or abs(row[3]) < TOLERANCE or np.abs(row[[0, 4, 5, 6]]).max() > TOLERANCE:
        return None
    return float(-row[3] / row[1])
