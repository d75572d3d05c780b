"""The solver's acceptance tests: every reference problem, and the page that lists them."""

import json
from dataclasses import replace

import pytest
from pytest import approx
from verification_page import MARK, PAGE, solved, solved_case, tables

from warpbeam.cli import main
from warpbeam.cli.commands.verify import read_design
from warpbeam.sections.common.errors import SolveError
from warpbeam.verification.reference.reference_value import ReferenceValue
from warpbeam.verification.reference.run_cases import CASES, verify

# The exact values as independently established, each with the tolerance that the solver must meet.
STATED = {
    "A1": (2e-4, [115.214, 205.286, 1003.15]),
    "A2": (2e-4, [130.237, 254.471, 973.09, 2014.56, 4.522e9]),
    "A3": (2e-4, [7.37008, 5.23516, 10.36698]),
    "A4": (5e-3, [1988, 1551, 397.6, 208]),
    "A5": (2e-4, [3231.62, 2791.96, 1417.10, 414.313]),
    "A6": (2e-4, [53.3333, 67.8662, 6.78662, 36.8779, 33.9331, 26.6667]),
    "A7": (2e-4, [276.996, 32.7358, 0.9259]),
    "A8": (2e-4, [83_312.2, 0.625]),
    "A9": (2e-4, [26_371.5, 164_585, 216_661]),
    "A10": (2e-4, [174_157, 305_660]),
    "A11": (2e-4, [263_353.1, 399_612.1, 309_760.8]),
    "B1": (2e-3, [111.19, 191.80, 124.34]),
    "B2": (2e-4, [692_531.7, 1_504_873.9, 1_479_044.6]),
    "B3": (2e-4, [7.8373]),
    "B4": (2e-4, [8.9868]),
    "B5": (2e-4, [4.0126]),
    "B6": (3e-3, [1.088, 0.680]),
    "B7": (2e-4, [622.21]),
    "B8": (5e-3, [2860.74, 8632.07, 8783.82]),
    "B9": (2e-2, [173.30, 44.55, 13.95]),
    "C1": (2e-4, [6.38921e-4]),
    "C2": (2e-4, [2502.5, 28.53]),
    "C3": (5e-3, [235, 269, 313, 375, 336, 469, 598, 848, 0.901, 1.33, 1.75, 2.56]),
    "C4": (2e-4, [25.37, 98.57, 149.39, 410.56, 624.60, 67.13, 263.67, 275.80]),
    "C5": (2e-4, [51728, 16864, 4563.0]),
    "D1": (2e-4, [764, 1018.67, 4.615385e9, 33.182, 215.219]),
    "D2": (2e-4, [1.3333e7]),
    "D3": (3e-2, [6.92, 0.0130, 19.9, 0.126, 21.0, 0.108, 75.7, 1.60, 4.06, 16_000]),
    "E1": (2e-3, [16.361, 19.639, 26.546, 14.546, 24, 12]),
    "E2": (1e-3, [0.05643, 0.30172, 0.46135, 0.555, 0.81061, 1.43029, 0.5932, 0.8032, 0.6246, 1.3403]),
    "E3": (3e-3, [23.559, 13.604, 53.473, 11.930, 7.044, 40.190]),
    "E4": (3e-3, [1.8557]),
    "E5": (5e-3, [1.0853, 1.1011, 1.1255, 1.1654, 1.2353]),
    "E6": (2e-3, [0.25, 0.5, 1.0, 1.4]),
    "E7": (3e-3, [513.58, 156.47, 59.49, 652.77]),
    "F1": (5e-3, [129.63, 127.46, 103.62, 92.51]),
    "F2": (5e-3, [891.8e3, 844.1e3]),
    "F3": (5e-3, [1.475]),
    "F4": (0.01, [1.0233]),
    "F5": (0.015, [1.149]),
    "F6": (0.02, [81.9, 84.2, 86.9, 90.6, 16.33, 19.36, 22.67, 24.80]),
    "G1": (0.1, [0.930, 0.549, 0.512]),
    "S1": (0.025, [4.294, 2.274, 2.047]),
    "S2": (0.025, [0.779, 7.406, 1.041]),
    "S3": (0.025, [2.366, 3.570]),
    "S4": (0.025, [1.324, 2.221, 12.09, 4.090]),
    "S5": (0.025, [3.667]),
    "S6": (0.025, [2.023, 2.196]),
    "N1": (1e-3, [2296.0]),
    "N2": (2e-3, [131.8, 408.0]),
    "N3": (2e-3, [113.86, 92.21, 0.981, 81.75]),
    "N4": (1e-3, [0.7186]),
    "N5": (0.015, [0.422, 0.978]),
    "N6": (0.015, [0.622, 0.964]),
    "N7": (0.015, [0.858, 0.787]),
    "N8": (1e-3, [0.878, 0.904]),
    "N9": (1e-3, [0.8709, 0.4140]),
    "N10": (2e-3, [8379, 3201, 1053.7]),
    "N11": (2e-3, [0.8785, 0.8618]),
    "N12": (2e-3, [1.0, 0.698, 0.772]),
    "U1": (0.015, [927.5, 617.1, 36.61]),
    "U2": (1e-3, [498.0, 317.5]),
    "U3": (0.015, [305.4]),
    "U4": (1e-3, [7896, 75_497]),
    "U5": (0.015, [0.929]),
    "U6": (0.015, [0.978]),
    "U7": (1e-3, [19.403, 15.183, 18.961, 20.96]),
    "U8": (1e-3, [93.62, 73.66]),
    "U9": (0.02, [19.403, 93.62]),
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.long] * (name[0] in "EFGSNU")) for name in CASES]
)
def test_reference_case(name):
    case = solved_case(name)
    assert [figure for figure in case.figures if not figure.passed] == []
    tolerance, values = STATED[name]
    for value in values:
        figure = min(case.figures, key=lambda figure: abs(figure.exact / value - 1))
        assert figure.tolerance <= tolerance
        assert (figure.exact, figure.computed) == approx((value, value), rel=tolerance)


@pytest.mark.long
def test_no_case_is_left_out_and_the_documents_are_solved_from_geometry_too():
    assert list(CASES) == list(STATED)
    for case in map(solved_case, list(CASES)[:11]):
        assert "geometry" in case.title or any("from geometry" in figure.name for figure in case.figures)


@pytest.mark.long
def test_every_misprint_has_its_cause():
    for case in solved().cases:
        for figure in case.figures:
            if figure.printed is not None and figure.printed != approx(figure.exact, rel=1e-2):
                assert figure.cause, (case.name, figure)


@pytest.mark.long
def test_the_page_is_current():
    """If this fails, run tests/verification/verification_page.py."""
    written = PAGE.read_text(encoding="utf-8").partition(MARK)[2].splitlines()
    for old, new in zip(written, tables(solved()).splitlines(), strict=True):
        if old == new:
            continue
        # Machines may differ in the last digits, and so in a mesh: by a quarter of the tolerance at most.
        old, new = ([cell.strip(" %") for cell in line.split("|")] for line in (old, new))
        assert len(old) == len(new) == 9, (old, new)
        assert old[:4] + old[7:] == new[:4] + new[7:]
        slack = float(new[7]) / 4
        assert float(old[4]) == approx(float(new[4]), rel=1e-5)
        assert float(old[5]) == approx(float(new[5]), rel=slack / 100)
        assert float(old[6]) == approx(float(new[6]), abs=slack)


def test_the_command_gives_one_entry_a_figure(capsys):
    assert main(["verify", "a2", "B3", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert "units" in answer and answer["warnings"] == answer["diagnostics"] == []
    assert {entry["case"] for entry in answer["cases"]} == {"A2", "B3"}
    first = answer["cases"][0]
    assert (first["source"], first["unit"], first["printed"], first["passed"]) == (
        "Problem 7.7 b",
        "kN",
        229.7,
        True,
    )
    assert first["name"].startswith("A2") and first["computed"] == approx(first["exact"], rel=2e-4)


def test_a_miss_exits_with_1_and_an_error_hides_no_other_case(capsys, monkeypatch):
    def refused():
        yield ReferenceValue("too high", "kN", exact=100, computed=100.03)
        raise SolveError("no solution")

    monkeypatch.setitem(CASES, "B3", replace(CASES["B3"], figures=refused))
    assert main(["verify", "B3", "B4"]) == 1
    text = capsys.readouterr().out
    assert "missed: B3 too high" in text and "no solution" in text and "1 of 3 figures" in text
    assert [one.code for one in verify(read_design, "B3").diagnostics] == ["reference-missed"] * 2


def test_an_unknown_case_is_bad_input(capsys):
    assert main(["verify", "A12"]) == 2
    assert "A11" in capsys.readouterr().err
