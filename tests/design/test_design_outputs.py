"""The command, the sheets, the report and the picture."""

import json
import math
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest
from design_samples import AISC, AISI, EN, LIPPED, beam, end_moments, portal, thrust
from pytest import approx

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.presenters.design.text import unity_text
from warpbeam.presenters.lookup import presenter
from warpbeam.verification.codes.calculation import KIP
from warpbeam.view.scene.palette import levels, palette

ACCESS_STEEL = """
title = "A <b> beam"
units = { force = "kN", length = "m" }
materials.steel = { E = "210 GPa", G = "80770 MPa", fy = "235 MPa" }
sections.main.catalog = "IPE 330"
members.beam.length = 5.7
supports = [{ x = 0, fix = ["fork", "ux"] }, { x = "L", fix = "fork" }]
loads = [{ qz = -22.28, at = "top" }]
design = { code = "EN 1993-1-1", ltb = "6.3.2.3" }
"""
SIZES = {"mm": 1, "m": 1e3, "cm²": 1e2, "cm³": 1e3, "cm⁴": 1e4, "cm⁶": 1e6, "kN": 1e3, "kNm": 1e6, "MPa": 1}
SIZES |= {"in": 25.4, "ft": 304.8, "kip": KIP, "kip-ft": 304.8 * KIP, "ksi": KIP / 25.4**2}
SIZES |= {"in²": 25.4**2, "in³": 25.4**3, "in⁴": 25.4**4, "in⁶": 25.4**6}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "beam.toml").write_text(ACCESS_STEEL, encoding="utf-8")
    return tmp_path / "beam.toml"


def test_the_worked_example_from_its_file(path, capsys):
    assert main(["design", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    own = found["members"]["beam"]
    assert (found["unity"], own["unity"]) == approx((0.981, 0.981), abs=1e-3)
    assert (own["governing"], own["class"], found["settings"]["gamma_M1"]) == ("6.3.2.3", 1, 1)
    assert (own["checks"][-1]["demand"], own["checks"][-1]["resistance"]) == approx((90.48, 92.21), rel=1e-3)
    assert found["not_checked"] and not found["diagnostics"]


@pytest.mark.long
def test_the_terminal_markdown_report_and_picture(path, capsys):
    files = {
        flag: path.with_suffix(suffix)
        for flag, suffix in (("markdown", ".md"), ("report", ".html"), ("png", ".png"))
    }
    assert (
        main(
            [
                "design",
                str(path),
                *(word for flag, file in files.items() for word in (f"--{flag}", str(file))),
            ]
        )
        == 0
    )
    markdown, page = (files[flag].read_text(encoding="utf-8") for flag in ("markdown", "report"))
    for text in (capsys.readouterr().out, markdown, page):
        for words in ("The highest unity is 0.981", "113.9 kNm", "γM1 = 1", "Not checked"):
            assert words in text
    assert "A <b> beam" not in markdown + page
    assert files["png"].read_bytes().startswith(b"\x89PNG")


def test_a_model_with_its_choices_is_written_and_a_result_is_pickled(path, no_shell):
    wb.read(path).write(path.with_name("again.toml"))
    result = pickle.loads(pickle.dumps(wb.design(wb.read(path.with_name("again.toml")))))
    assert "unity 0.981" in repr(result)


@pytest.mark.long
def test_members_are_coloured_by_unity_and_red_above_1(no_shell):
    result = wb.design(portal([{"member": "top", "qz": -90}]))
    scene = presenter(result).drawable().scene()
    colouring, members = scene.shapes[0].colourings["unity"], scene.surface.member[scene.surface.station]
    for i, own in enumerate(result.members.values()):
        assert np.unique(colouring.values[members == i]) == approx([own.unity])
    passing, failing = palette(colouring)[levels(replace(colouring, values=np.array([1.0, 1.001])))]
    assert passing[2] > passing[0] and failing[0] > failing[2]
    assert "FAILS" in list(presenter(result).text("portal"))[-1]


def test_a_failure_is_not_rounded_to_a_pass():
    assert [unity_text(one) for one in (0.9996, 1.0002, None)] == ["1.000", "1.001", "none"]


def by_calculator(numbers):
    """The value of a sheet's line of numbers, in newtons and millimetres."""
    units = "|".join(sorted(map(re.escape, SIZES), key=len, reverse=True))
    text = re.sub(
        rf"([\d.]+(?:e-?\d+)?) ({units})(?![a-z])", lambda found: f"({found[1]}*{SIZES[found[2]]})", numbers
    )
    for printed, python in zip(
        "·−²³^√π[]", ("*", "-", "**2", "**3", "**", "sqrt", "pi", "(", ")"), strict=True
    ):
        text = text.replace(printed, python)
    return eval(text, vars(math))


@pytest.mark.long
@pytest.mark.parametrize("code", [EN, AISC, AISI])
def test_every_line_of_a_sheet_can_be_recomputed_from_what_it_prints(code, no_shell):
    girder = {"shape": "I", "h": "824 mm", "b": "300 mm", "tw": "6 mm", "tf": "12 mm"}
    size = 0.02 if code == AISI else 1
    loads = [*thrust(300 * size), {"qz": -20 * size}, *end_moments(5 * size, 0, "Mz")]
    found = wb.design(beam(loads, code, section=LIPPED if code == AISI else girder)).members["beam"]
    steps = [step for sheet in found.sheets for step in sheet.steps if step.numbers]
    assert len(steps) > 30 and found.unity
    for step in steps:
        assert by_calculator(step.numbers) == approx(
            step.value * SIZES.get(step.unit, 1), rel=5e-3, abs=1e-3
        ), step


def test_a_model_in_inches_gets_sheets_in_kips(no_shell):
    steel = {"steel": {"E": 29000, "nu": 0.3, "fy": 50}}
    model = beam(
        [{"qz": -0.1}],
        AISC,
        240,
        {"catalog": "W18x50"},
        units={"force": "kip", "length": "in"},
        materials=steel,
    )
    units = {
        step.unit
        for sheet in wb.design(model).members["beam"].sheets
        for step in (*sheet.given, *sheet.steps)
    }
    assert {"kip", "kip-ft", "ksi", "ft", "in³"} <= units and not units & {"kN", "kNm", "MPa", "mm"}
