"""Calculation sheets for centrally compressed columns on forks that are restrained along their length."""

from __future__ import annotations

import math

import numpy as np

from warpbeam.fem.units import (
    AREA,
    BIMOMENT,
    FORCE,
    LENGTH,
    LINE_FORCE,
    LINE_SPRING,
    LINE_TORQUE,
    MOMENT,
    NUMBER,
    SECOND_MOMENT,
    SECTION_LENGTH,
    WARPING_CONSTANT,
    Dimension,
)
from warpbeam.sections.common.arrays import Array
from warpbeam.verification import columns, restrained
from warpbeam.verification.columns import Root
from warpbeam.verification.principal_axes import NEGLIGIBLE, rotation, turned
from warpbeam.verification.recognition.bar import TOLERANCE, Bar, NotApplicable
from warpbeam.verification.recognition.restraints import SECTION_PLANE, BarRestraints, restraints
from warpbeam.verification.sheets.column_sheets import (
    ALL_FIELDS,
    VLASOV,
    centric_thrust,
    write_euler,
    write_roots,
    write_torsional,
)
from warpbeam.verification.sheets.end_conditions import BuckledShape, require_forks
from warpbeam.verification.sheets.worksheet import HandCalculation, HandMode, Worksheet

FORKS = ("pinned", "pinned")


def _start(bar: Bar, held: BarRestraints, title: str) -> Worksheet:
    sheet = Worksheet.of(bar, title, VLASOV)
    sheet.given("P", centric_thrust(bar, held), FORCE, "compression")
    require_forks(bar, held, ALL_FIELDS)
    return sheet


def _shape(root: Root) -> HandMode:
    def sine(x: Array) -> Array:
        return np.sin(root.waves * math.pi * x)

    return HandMode(root.amplitudes, sine)


def _write_waves(sheet: Worksheet, root: Root) -> None:
    if root.waves == restrained.MOST_WAVES:
        raise NotApplicable(
            "the load keeps falling as the half-waves shorten, because the section has no warping stiffness"
        )
    sheet.step("n", "the number of half-waves that gives the least load", root.waves, NUMBER)
    sheet.step("Lcr", "{L}/{n}", sheet["L"] / root.waves, LENGTH)


def elastic_supports(bar: Bar) -> HandCalculation:
    held = restraints(bar)
    if not held.springs.any():
        raise NotApplicable("there is no line spring")
    if len(held.rigid):
        raise NotApplicable("a line support is rigid")
    sheet = _start(bar, held, "Continuous elastic supports")
    S = held.springs
    for symbol, index, measure, remark in (
        ("kvv", (0, 0), LINE_SPRING, "the springs, referred to v, w and φ of the shear centre"),
        ("kww", (1, 1), LINE_SPRING, ""),
        ("kvw", (0, 1), LINE_SPRING, ""),
        ("kvφ", (0, 2), LINE_FORCE, ""),
        ("kwφ", (1, 2), LINE_FORCE, ""),
        ("kφφ", (2, 2), LINE_TORQUE, ""),
    ):
        sheet.given(symbol, S[index], measure, remark)
    lowest, second = restrained.elastic_support_loads(bar.section, bar.E, bar.G, bar.length, S, count=2)
    _write_waves(sheet, lowest)
    write_euler(sheet, "y")
    write_euler(sheet, "z")
    write_torsional(sheet, bar)
    c = sheet.step("c", "({Lcr}/π)²", (sheet["Lcr"] / math.pi) ** 2, AREA)
    K = columns.wave_stiffness(bar.section, bar.E, bar.G, sheet["Lcr"]) + c * S
    sheet.step("a11", "{Nz} + {c}·{kvv}", K[0, 0], FORCE)
    sheet.step("a22", "{Ny} + {c}·{kww}", K[1, 1], FORCE)
    sheet.step("a33", "{r0²}·{NT} + {c}·{kφφ}", K[2, 2], BIMOMENT)
    sheet.step("a12", "{c}·{kvw}", K[0, 1], FORCE)
    sheet.step("a13", "{c}·{kvφ}", K[0, 2], MOMENT)
    sheet.step("a23", "{c}·{kwφ}", K[1, 2], MOMENT)
    determinant = (
        "det [a11 − N, a12, a13 − N·zs; a12, a22 − N, a23 + N·ys; a13 − N·zs, a23 + N·ys, a33 − N·r0²]"
    )
    sheet.step("N1", f"the least root of {determinant}", lowest.load, FORCE)
    sheet.step("N2", f"the next root over all n, at n = {second.waves}", second.load, FORCE)
    sheet.compare(f"{sheet.title}, root 1", "N1", "P", _shape(lowest), lowest=True)
    sheet.compare(f"{sheet.title}, root 2", "N2", "P", _shape(second))
    return sheet.finished()


def _rigid_rows(bar: Bar, held: BarRestraints) -> Array:
    """(rank, 3): the rigid line restraints on v, w and φ."""
    if not len(held.rigid):
        raise NotApplicable("there is no rigid line support")
    return held.rigid[:, SECTION_PLANE] * (1, 1, bar.radius)


def prescribed_axis(bar: Bar) -> HandCalculation:
    held = restraints(bar)
    rows = _rigid_rows(bar, held)
    if len(rows) != 2 or abs(np.linalg.det(rows[:, :2])) < TOLERANCE:
        raise NotApplicable(
            "the line supports do not hold one axis in both directions and leave it free to turn"
        )
    sheet = _start(bar, held, "Prescribed axis")
    v, w = np.linalg.solve(rows[:, :2], -rows[:, 2])
    y, z = (
        sheet.given(symbol, value if abs(value) > NEGLIGIBLE * bar.radius else 0.0, SECTION_LENGTH, remark)
        for symbol, value, remark in (
            ("ya", bar.section.ys - w, "the axis, from the centroid"),
            ("za", bar.section.zs + v, ""),
        )
    )
    motion = np.array([v, w, 1])
    kphi = float(motion @ held.springs @ motion)
    kphi = sheet.given(
        "kφ", kphi if kphi > NEGLIGIBLE * np.abs(held.springs).max() else 0.0, FORCE, "about the axis"
    )
    root = restrained.prescribed_axis_load(bar.section, bar.E, bar.G, bar.length, (y, z), kphi)
    _write_waves(sheet, root if kphi else Root(root.load, root.amplitudes))
    Iwa = restrained.warping_about(bar.section, y, z)
    sheet.step(
        "Iwa",
        "{Iw} + {Iz}·({za} − {zs})² + {Iy}·({ya} − {ys})²",
        Iwa,
        WARPING_CONSTANT,
        "warping about the axis",
    )
    radius = (sheet["Iy"] + sheet["Iz"]) / sheet["A"] + y**2 + z**2
    sheet.step("ra²", "({Iy} + {Iz})/{A} + {ya}² + {za}²", radius, AREA)
    sheet.step("Ncr", "(π²·{E}·{Iwa}/{Lcr}² + {G}·{It} + {kφ}·({Lcr}/π)²)/{ra²}", root.load, FORCE)
    sheet.compare(sheet.title, "Ncr", "P", _shape(root), lowest=True)
    return sheet.finished()


def prescribed_plane(bar: Bar) -> HandCalculation:
    held = restraints(bar)
    rows = _rigid_rows(bar, held)
    if len(rows) != 1 or np.linalg.norm(rows[0, :2]) < TOLERANCE:
        raise NotApplicable("the line supports do not hold one line of fibres in just one direction")
    if held.springs.any():
        raise NotApplicable("there is a line spring beside the rigid line support")
    sheet = _start(bar, held, "Prescribed plane")
    dy, dz, arm = rows[0] / np.linalg.norm(rows[0, :2]) * (-1 if rows[0, 0] < -TOLERANCE else 1)
    turn = math.atan2(dz, dy) if abs(dz) > NEGLIGIBLE else 0.0
    section = turned(bar.section, rotation(turn))
    sheet.notes = []
    if abs(degrees := math.degrees(bar.angle + turn)) > 1e-6:
        sheet.notes.append(f"y lies along the sheet, turned {degrees:.4g}° from the axes as drawn.")
    for symbol in ("Iy", "Iz", "Iyz"):
        sheet.given(symbol, getattr(section, symbol), SECOND_MOMENT)
    for symbol in ("ys", "zs"):
        sheet.given(symbol, getattr(section, symbol), SECTION_LENGTH)
    z = sheet.given(
        "zp", section.zs - arm, SECTION_LENGTH, "the level that cannot move along y, from the centroid"
    )
    for axis in ("y", "z", "yz"):
        write_euler(sheet, axis, "L")
    twisting = columns.twisting_stiffness(section, bar.E, bar.G, bar.length) + sheet["Nz"] * arm**2
    sheet.step(
        "S", "{G}·{It} + π²·{E}·{Iw}/{L}² + {Nz}·({zp} − {zs})²", twisting, BIMOMENT, "against twisting"
    )
    A2, A1, A0 = restrained.prescribed_plane_coefficients(section, bar.E, bar.G, bar.length, z)
    sheet.step("A2", "({Iy} + {Iz})/{A} + {zp}²", A2, AREA)
    sheet.step("A1", "−{Ny}·({A2} + {ys}²) − {S} − 2·{ys}·{Nyz}·({zp} − {zs})", A1, BIMOMENT)
    sheet.step("A0", "{Ny}·{S} − ({Nyz}·({zp} − {zs}))²", A0, Dimension(2, 2))
    roots = []
    for root in restrained.prescribed_plane_loads(section, bar.E, bar.G, bar.length, z):
        v, w = (root.amplitudes[:2] @ rotation(turn)).tolist()
        roots.append(Root(root.load, (v, w, root.amplitudes[2])))
    write_roots(sheet, roots, "A2·N² + A1·N + A0", BuckledShape(FORKS, 1.0))
    return sheet.finished()
