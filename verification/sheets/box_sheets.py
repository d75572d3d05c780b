"""Calculation sheets for the local buckling of a box in compression."""

from __future__ import annotations

import numpy as np

from warpbeam.fem.model import Material, Units
from warpbeam.fem.units import AREA, FORCE, LINE_FORCE, MOMENT, NUMBER, SECTION_LENGTH, STRESS
from warpbeam.sections.section import Section
from warpbeam.verification import plates
from warpbeam.verification.recognition.bar import TOLERANCE, NotApplicable
from warpbeam.verification.sheets.worksheet import HandCalculation, Worksheet

HAND, THEORY = "Box, web restrained by its flanges", "Box, plate theory"


def box_calculations(
    section: Section, material: Material, units: Units, P: float
) -> tuple[HandCalculation, HandCalculation]:
    """The hand method and plate theory, for a compression P."""
    web, flange, t = _rectangle(section)
    hand, theory = (
        Worksheet(HAND, "Plate on rotational springs", units),
        Worksheet(THEORY, "Kirchhoff plates", units),
    )
    D = plates.plate_stiffness(material.E, material.nu, t)
    for sheet in (hand, theory):
        sheet.given("P", P, FORCE, "compression")
        sheet.given("E", material.E, STRESS)
        sheet.given("ν", material.nu, NUMBER)
        sheet.given("bw", web, SECTION_LENGTH, "the wider wall, mid-line")
        sheet.given("bf", flange, SECTION_LENGTH)
        sheet.given("t", t, SECTION_LENGTH)
        sheet.given("A", section.A, AREA)
        sheet.step("D", "{E}·{t}³/(12·(1 − {ν}²))", D, MOMENT)
    _write_restrained_web(hand)
    force, half_wave = plates.box_force(D, web, flange)
    theory.step("a", "the half-wavelength that gives the least load", half_wave, SECTION_LENGTH)
    equation = (
        "the root of Σ α·tanh(α·b/2) + β·tan(β·b/2) over bw and bf, with α², β² being (π/a)·(√(n/D) ± π/a)"
    )
    theory.step("n", equation, force, LINE_FORCE)
    for sheet in (hand, theory):
        sheet.step("Pcr", "{n}·{A}/{t}", sheet["n"] * section.A / t, FORCE)
        sheet.compare(sheet.title, "Pcr", "P", "first")
    theory.notes.append("Range: thin walls, whose corners stay straight. The strips let the corners move.")
    return hand.finished(exact=False), theory.finished(exact=False)


def _write_restrained_web(sheet: Worksheet) -> None:
    D, t = sheet["D"], sheet["t"]
    for wall in "wf":
        stress = plates.hinged_plate_force(D, sheet[f"b{wall}"]) / t
        sheet.step(f"σ{wall}", f"4·π²·{{D}}/({{t}}·{{b{wall}}}²)", stress, STRESS, "with hinged edges")
    web = plates.restrained_web(D, sheet["bw"], sheet["bf"])
    sheet.step("k", "2·{D}/{bf}·(1 − {σw}/{σf})", web.spring, FORCE, "a flange's rotational spring")
    sheet.step("ξ", "{k}·{bw}/({k}·{bw} + 10·{D})", web.fixity, NUMBER)
    sheet.step("n", "π²·{D}/{bw}²·(2·√(1 + 4.139·{ξ}) + 2 + 0.44·{ξ}²)", web.force, LINE_FORCE)
    sheet.notes.append(
        "Range: a long rectangular box of one thickness, in uniform compression. "
        "For bf/bw from 0.1 to 1 it lies up to 9 % below plate theory."
    )


def _rectangle(section: Section) -> tuple[float, float, float]:
    """The wider and the narrower wall and the thickness, if the walls are a rectangle, turned any way."""
    walls = section.walls
    if walls is None or not section.closed:
        raise NotApplicable("the section is not a box")
    if np.ptp(walls.t) > TOLERANCE * walls.t[0]:
        raise NotApplicable("the walls differ in thickness")
    points = walls.points @ np.array([1, 1j])
    sides = points[walls.ends[:, 1]] - points[walls.ends[:, 0]]
    points = points * abs(sides[0]) / sides[0]
    width, depth = float(np.ptp(points.real)), float(np.ptp(points.imag))
    middles = points[walls.ends].mean(axis=1) - complex(
        points.real.min() + width / 2, points.imag.min() + depth / 2
    )
    outward = np.maximum(2 * np.abs(middles.real) / width, 2 * np.abs(middles.imag) / depth)
    if outward.min() < 1 - TOLERANCE or abs(np.abs(sides).sum() / (2 * (width + depth)) - 1) > TOLERANCE:
        raise NotApplicable("the walls are not one rectangle with sharp corners")
    if abs(section.A / (2 * (width + depth) * walls.t[0]) - 1) > TOLERANCE:
        raise NotApplicable("the area is not that of the walls")
    return max(width, depth), min(width, depth), float(walls.t[0])
