"""Calculation sheets for columns held at their ends only. Each raises NotApplicable if it does not apply."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from warpbeam.fem.units import AREA, FORCE, LENGTH, NUMBER, SECTION_LENGTH, Dimension
from warpbeam.sections.section import Section
from warpbeam.verification import chajes_winter, columns
from warpbeam.verification.columns import Root
from warpbeam.verification.principal_axes import rotation, turned
from warpbeam.verification.recognition.bar import TOLERANCE, Bar, NotApplicable
from warpbeam.verification.recognition.bar_loads import UniformForces, applied_loads, uniform_forces
from warpbeam.verification.recognition.restraints import BarRestraints, restraints
from warpbeam.verification.sheets.end_conditions import BuckledShape, common_shape
from warpbeam.verification.sheets.worksheet import HandCalculation, HandMode, Worksheet

VLASOV = "Vlasov's thin-walled beam theory"
ALL_FIELDS = ("v", "w", "twist")
_MOVES = {"y": ("w", "ys", (0.0, 1.0, 0.0)), "z": ("v", "zs", (1.0, 0.0, 0.0))}
"""By the axis of bending: the field, the offset that couples it with twist, and its amplitudes."""


def axial_forces(bar: Bar, held: BarRestraints) -> UniformForces:
    forces = uniform_forces(bar, held, applied_loads(bar))
    if not forces.P:
        raise NotApplicable("there is no axial force")
    return forces


def centric_thrust(bar: Bar, held: BarRestraints) -> float:
    forces = axial_forces(bar, held)
    if forces.My or forces.Mz:
        raise NotApplicable("the axial force is eccentric, or comes with a moment")
    if forces.P < 0:
        raise NotApplicable("the axial force is a tension")
    return forces.P


def _plain_column(bar: Bar, title: str, source: str) -> tuple[BarRestraints, Worksheet]:
    held = restraints(bar)
    held.require_none_along()
    sheet = Worksheet.of(bar, title, source)
    sheet.given("P", centric_thrust(bar, held), FORCE, "compression")
    return held, sheet


def _couples(bar: Bar, axis: str) -> bool:
    """Whether bending about the axis comes with twist."""
    return bool(abs(getattr(bar.section, _MOVES[axis][1])) > TOLERANCE * bar.radius)


def write_euler(sheet: Worksheet, axis: str, length: str = "Lcr") -> float:
    load = columns.euler_load(sheet["E"], sheet[f"I{axis}"], sheet[length])
    return sheet.step(f"N{axis}", f"π²·{{E}}·{{I{axis}}}/{{{length}}}²", load, FORCE)


def write_radius(sheet: Worksheet, bar: Bar) -> float:
    offsets = "".join(f" + {{{name}}}²" for name in ("ys", "zs") if getattr(bar.section, name))
    return sheet.step("r0²", "({Iy} + {Iz})/{A}" + offsets, bar.radius**2, AREA, "about the shear centre")


def write_torsional(sheet: Worksheet, bar: Bar, length: str = "Lcr") -> float:
    write_radius(sheet, bar)
    load = columns.torsional_load(bar.section, bar.E, bar.G, sheet[length])
    return sheet.step("NT", f"({{G}}·{{It}} + π²·{{E}}·{{Iw}}/{{{length}}}²)/{{r0²}}", load, FORCE)


def euler(bar: Bar, axis: str) -> HandCalculation:
    title = f"Euler load about {axis}"
    held, sheet = _plain_column(bar, title, "Euler's formula")
    field, offset, amplitudes = _MOVES[axis]
    if _couples(bar, axis):
        raise NotApplicable(
            f"the shear centre is off the centroid ({offset} ≠ 0), so bending about {axis} comes with twist"
        )
    wave = common_shape(bar, held, [field])
    wave.write(sheet)
    write_euler(sheet, axis)
    sheet.compare(title, f"N{axis}", "P", HandMode(amplitudes, wave))
    return sheet.finished()


def torsional(bar: Bar) -> HandCalculation:
    title = "Torsional load"
    held, sheet = _plain_column(bar, title, VLASOV)
    if _couples(bar, "y") or _couples(bar, "z"):
        raise NotApplicable("the shear centre is off the centroid, so twist comes with bending")
    ends = held.conditions("twist")
    if bar.section.Iw == 0 or sorted(ends) == ["free", "pinned"]:
        sheet.step("NT", "{G}·{It}/{r0²}", bar.G * bar.section.It / write_radius(sheet, bar), FORCE)
        sheet.notes.append("Warping offers no resistance here, so the length does not matter.")
        sheet.compare(title, "NT", "P", HandMode((0, 0, 1), None))
    else:
        wave = common_shape(bar, held, ["twist"])
        wave.write(sheet)
        write_torsional(sheet, bar)
        sheet.compare(title, "NT", "P", HandMode((0, 0, 1), wave))
    return sheet.finished()


def _axis_of_symmetry(bar: Bar) -> str:
    coupled = [axis for axis in "yz" if _couples(bar, axis)]
    if not coupled:
        raise NotApplicable("the shear centre is at the centroid, so bending and twist do not interact")
    if len(coupled) == 2:
        raise NotApplicable("the shear centre lies on neither principal axis")
    return coupled[0]


def _write_interaction(sheet: Worksheet, axis: str, symbols: Sequence[str]) -> None:
    """The roots of the quadratic, the lower first, under as many symbols as are given."""
    N = f"{{N{axis}}}"
    loads = columns.flexural_torsional_loads(sheet[f"N{axis}"], sheet["NT"], sheet["K"])
    for symbol, sign, load in zip(symbols, "−+", loads, strict=False):
        formula = f"({N} + {{NT}} {sign} √(({N} + {{NT}})² − 4·{{K}}·{N}·{{NT}}))/(2·{{K}})"
        sheet.step(symbol, formula, load, FORCE)


def _write_shape_factor(sheet: Worksheet, axis: str) -> float:
    return sheet.step("K", f"1 − {{{axis}s}}²/{{r0²}}", 1 - sheet[f"{axis}s"] ** 2 / sheet["r0²"], NUMBER)


def _coupled_shape(sheet: Worksheet, axis: str, symbol: str, wave: BuckledShape) -> HandMode:
    """From the equation of bending: (Nf − N)·displacement = ±N·offset·φ."""
    N, gap = sheet[symbol], sheet[f"N{axis}"] - sheet[symbol]
    return HandMode((0, -N * sheet["ys"], gap) if axis == "y" else (N * sheet["zs"], 0, gap), wave)


def quadratic(bar: Bar) -> HandCalculation:
    title = "Flexural-torsional quadratic"
    held, sheet = _plain_column(bar, title, VLASOV)
    axis = _axis_of_symmetry(bar)
    wave = common_shape(bar, held, [_MOVES[axis][0], "twist"])
    wave.write(sheet)
    write_euler(sheet, axis)
    write_torsional(sheet, bar)
    _write_shape_factor(sheet, axis)
    _write_interaction(sheet, axis, ("N1", "N2"))
    for symbol, which in (("N1", "lower"), ("N2", "upper")):
        sheet.compare(f"{title}, {which} root", symbol, "P", _coupled_shape(sheet, axis, symbol, wave))
    return sheet.finished()


def chajes_winter_procedure(bar: Bar) -> HandCalculation:
    title = "Chajes–Winter procedure"
    held, sheet = _plain_column(bar, title, "Flexural-torsional interaction equation")
    axis = _axis_of_symmetry(bar)
    other = "z" if axis == "y" else "y"
    wave = common_shape(bar, held, ALL_FIELDS)
    symmetric = turned(bar.section, rotation(0 if axis == "y" else math.pi / 2))
    wave.write(sheet)
    _write_coefficients(sheet, bar, symmetric)
    _write_shape_factor(sheet, axis)
    if _write_region(sheet, bar, symmetric, axis, other):
        write_euler(sheet, other)
        sheet.compare(title, f"N{other}", "P", HandMode(_MOVES[other][2], wave), lowest=True)
        return sheet.finished()
    write_euler(sheet, axis)
    _write_interaction(sheet, axis, ("Ncr",))
    sheet.step(
        "interaction",
        f"{{P}}/{{NT}} + {{P}}/{{N{axis}}} − {{K}}·{{P}}²/({{NT}}·{{N{axis}}})",
        chajes_winter.interaction(sheet["P"], sheet[f"N{axis}"], sheet["NT"], sheet["K"]),
        NUMBER,
        "it first reaches 1 at Ncr" + ", which P exceeds" * (sheet["P"] > sheet["Ncr"]),
    )
    sheet.compare(title, "Ncr", "P", _coupled_shape(sheet, axis, "Ncr", wave), lowest=True)
    return sheet.finished()


def _write_coefficients(sheet: Worksheet, bar: Bar, symmetric: Section) -> None:
    """NT by way of C1 and C2, where the section has the one thickness that they presume."""
    walls = bar.drawn.walls
    if (
        walls is None
        or bar.drawn.closed
        or walls.turn is not None
        or np.ptp(walls.t) > TOLERANCE * walls.t[0]
    ):
        write_torsional(sheet, bar)
        return
    first, second = (walls.points @ rotation(bar.angle).T)[walls.ends.T]
    widths = np.linalg.norm(second - first, axis=1)
    # A web straddles the axis of symmetry, so its middle is on the line through centroid and shear centre.
    off_axis = np.abs((first + second) @ (bar.section.zs, -bar.section.ys))
    central = off_axis < TOLERANCE * bar.radius**2
    a = sheet.given(
        "a", widths[central if central.any() else ...].max(), SECTION_LENGTH, "the web or leg, mid-line"
    )
    t = sheet.given("t", walls.t[0], SECTION_LENGTH)
    write_radius(sheet, bar)
    C1, C2 = chajes_winter.torsion_coefficients(symmetric, a, t, bar.G / bar.E)
    sheet.step("C1", "{G}·{It}·({a}/{t})²/({E}·{A}·{r0²})", C1, NUMBER, "the St Venant coefficient")
    sheet.step("C2", "π²·{Iw}/({A}·{r0²}·{a}²)", C2, NUMBER, "the warping coefficient")
    load = chajes_winter.torsional_load(bar.E * bar.section.A, C1, C2, a, t, sheet["Lcr"])
    sheet.step("NT", "{E}·{A}·({C1}·({t}/{a})² + {C2}·({a}/{Lcr})²)", load, FORCE)


def _write_region(sheet: Worksheet, bar: Bar, symmetric: Section, axis: str, other: str) -> bool:
    """Whether plain bending governs."""
    limit = chajes_winter.limit_length(symmetric, bar.G / bar.E)
    region, flexural = chajes_winter.region(symmetric, bar.G / bar.E), sheet["Lcr"] > limit
    if region == 2:
        own, plain = f"{{I{axis}}}", f"{{I{other}}}"
        excess = f"{plain}·{{r0²}}·({own} − {{K}}·{plain})/({own} − {plain}) − {{Iw}}"
        sheet.step("Llim", f"π·√({{E}}·({excess})/({{G}}·{{It}}))", limit, LENGTH, "where the mode changes")
    why = f"as Lcr is {'above' if flexural else 'below'} Llim" if region == 2 else "at any length"
    sheet.notes.append(
        f"Region {region}: {'flexural' if flexural else 'flexural-torsional'} buckling governs, {why}."
    )
    return flexural


def cubic(bar: Bar) -> HandCalculation:
    held, sheet = _plain_column(bar, "General cubic", VLASOV)
    if not (_couples(bar, "y") and _couples(bar, "z")):
        raise NotApplicable(
            "the shear centre lies on a principal axis, so the cubic splits into simpler formulas"
        )
    _write_cubic(sheet, bar, common_shape(bar, held, ALL_FIELDS), None)
    return sheet.finished()


def eccentric(bar: Bar) -> HandCalculation:
    held = restraints(bar)
    held.require_none_along()
    forces = axial_forces(bar, held)
    if not (forces.My or forces.Mz):
        raise NotApplicable("the axial force is at the centroid")
    sheet = Worksheet.of(bar, "Eccentric load", VLASOV)
    sheet.given("P", forces.P, FORCE, "compression" if forces.P > 0 else "a tension")
    ey = sheet.given("ey", forces.Mz / forces.P, SECTION_LENGTH, "Mz/P, from the centroid")
    ez = sheet.given("ez", -forces.My / forces.P, SECTION_LENGTH, "−My/P")
    _write_cubic(sheet, bar, common_shape(bar, held, ALL_FIELDS), (ey, ez))
    return sheet.finished()


def _write_cubic(
    sheet: Worksheet, bar: Bar, wave: BuckledShape, eccentricity: tuple[float, float] | None
) -> None:
    length = wave.write(sheet)
    write_euler(sheet, "y")
    write_euler(sheet, "z")
    write_torsional(sheet, bar)
    ey, ez = eccentricity or (0.0, 0.0)
    for axis, e in (("y", ey), ("z", ez)):
        arm = f"({{e{axis}}} − {{{axis}s}})" if eccentricity else f"{{{axis}s}}"
        sheet.step(f"c{axis}", arm + "²/{r0²}", (e - sheet[f"{axis}s"]) ** 2 / sheet["r0²"], NUMBER)
    w = "{w}" if eccentricity else "1"
    if eccentricity:
        wagner = 1 + (ey * sheet["βz"] + ez * sheet["βy"]) / sheet["r0²"]
        sheet.step("w", "1 + ({ey}·{βz} + {ez}·{βy})/{r0²}", wagner, NUMBER, "the Wagner effect")
    times = "{w}·" if eccentricity else ""
    formulas = (
        f"{w} − {{cy}} − {{cz}}",
        f"{{cy}}·{{Nz}} + {{cz}}·{{Ny}} − {times}({{Ny}} + {{Nz}}) − {{NT}}",
        f"{times}{{Ny}}·{{Nz}} + {{NT}}·({{Ny}} + {{Nz}})",
        "−{Ny}·{Nz}·{NT}",
    )
    coefficients = columns.cubic_coefficients(bar.section, bar.E, bar.G, length, ey, ez)
    for power, (formula, value) in enumerate(zip(formulas, coefficients, strict=True)):
        sheet.step(f"A{3 - power}", formula, value, Dimension(force=power))
    roots = columns.eccentric_loads(bar.section, bar.E, bar.G, length, ey, ez)
    write_roots(sheet, roots, "A3·N³ + A2·N² + A1·N + A0", wave)


def write_roots(sheet: Worksheet, roots: Sequence[Root], polynomial: str, wave: BuckledShape) -> None:
    """Lists the roots, and compares each one of the load's own sign and the first of the opposite sign."""
    ordered = sorted(roots, key=lambda root: (root.load * sheet["P"] < 0, abs(root.load)))
    reversed_listed = False
    for i, root in enumerate(ordered, 1):
        sheet.step(f"N{i}", f"a root of {polynomial}", root.load, FORCE, "a tension" * (root.load < 0))
        if root.load * sheet["P"] > 0:
            sheet.compare(
                f"{sheet.title}, root {i}", f"N{i}", "P", HandMode(root.amplitudes, wave), lowest=i == 1
            )
        elif not reversed_listed:
            sheet.compare(f"{sheet.title}, reversed", f"N{i}", "P", "reversed")
            reversed_listed = True
