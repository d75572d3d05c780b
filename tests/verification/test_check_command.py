"""`warpbeam check` and `wb.check` as users run them."""

import dataclasses
import json
import re
import shutil

import pytest
from hand_models import CHANNEL, CLAMPED, FORKS, I300, L, assert_sound, model
from pytest import approx

import warpbeam as wb
from warpbeam import examples
from warpbeam.cli import main
from warpbeam.report.sheets_text import markdown
from warpbeam.verification.comparison.hand_check import recognise

FILES = {name: str(path) for name, path in examples.files().items()}
CANTILEVER = FILES["channel-cantilever"]


def run(capsys, *words):
    assert main(["check", *words]) == 0
    return capsys.readouterr().out


@pytest.mark.long
def test_the_printed_answer_of_problem_7_7_is_called_unsafe(capsys):
    text = run(capsys, CANTILEVER, "--expect", "229.7 kN")
    assert "Your 229.7 kN is 80.0 % above the solver's critical load, 127.63 kN: it is unsafe." in text
    assert "Nz = π²·E·Iz/Lcr² = π²·210000 MPa·110.448 cm⁴/(3 m)² = 254.352 kN" in text
    assert "Torsional load: the shear centre is off the centroid" in text


@pytest.mark.long
def test_json_is_one_object_with_factors(capsys):
    answer = json.loads(run(capsys, CANTILEVER, "--json", "--expect", "229.7 kN"))
    assert answer["units"] == {"force": "N", "length": "mm"} and isinstance(answer["warnings"], list)
    first = answer["checks"][0]
    assert (first["hand"], first["fe"]) == approx((127.6, 127.6), abs=0.05)
    assert first["difference"] == approx(first["hand"] / first["fe"] - 1)
    assert (answer["expectation"]["expected"], answer["expectation"]["verdict"]) == (229_700, "unsafe")


@pytest.mark.parametrize(
    ("name", "figure", "verdict", "difference"),
    [
        ("channel-cantilever", "-229.7 kN", "unsafe", 0.80),
        ("channel-cantilever", "28.69 kip", "agrees", 0.0),
        ("channel-cantilever", 120, "safe", -0.06),
        ("channel-cantilever", "121.55 MPa", "agrees", 0.0),
        ("fork-beam", "7.361 kNm", "safe", -0.0013),
        ("fork-beam", "3.685 kN/m", "agrees", 0.0),
        ("sheeted-stiffener", "146672 lbf", "safe", -0.158),
        ("edge-support", "67.87 kNm", "unsafe", 0.2726),
        ("box-local", "1433 kN", "safe", -0.075),
        ("box-local", "1837 kN/m", "safe", -0.075),
        ("right-angle-frame", "1.2 N", "unsafe", 0.104),
    ],
)
def test_expectations(name, figure, verdict, difference):
    result = wb.check(wb.read(FILES[name]), expect=figure)
    assert_sound(result)
    assert (result.expectation.verdict, result.expectation.difference) == (
        verdict,
        approx(difference, abs=1e-3),
    )
    assert ("unsafe" in result.expectation.statement) == (verdict == "unsafe")


def test_a_force_beside_a_constant_load_is_the_whole_axial_force():
    loads = [{"x": L, "Fx": -1000}, {"x": L, "Fx": -20e3, "constant": True}]
    result = wb.check(model(I300, CLAMPED, loads), expect="100 kN")
    assert result.expectation.quantity == "critical axial force"
    assert result.expectation.fe == approx(1000 * result.factor + 20e3)


@pytest.mark.parametrize(
    ("figure", "words"),
    [
        ("lots", "expected a number"),
        ("3 m", "not a buckling load"),
        ("0 kN", "more than zero"),
        ("-2", "reverse the loads"),
        ("5 kNm", "give a bare load factor, a force or a stress"),
        (float("nan"), "expect"),
        (True, "give a load factor"),
    ],
)
def test_a_figure_that_cannot_be_compared_is_refused(figure, words):
    with pytest.raises(wb.InputError, match=words):
        wb.check(wb.read(CANTILEVER), expect=figure)


def test_a_bar_that_never_buckles():
    result = wb.check(model(I300, FORKS, [{"x": L, "Fx": 1}]), expect="5 kN")
    assert (result.factor, result.checks, result.expectation) == (None, (), None)
    assert "not compared" in result.warnings[-1]


def test_cases_and_combinations():
    loads = [{"x": L, "Fx": -1000, "case": "dead"}, {"qz": -1, "case": "wind"}]
    subject = model(CHANNEL, FORKS, loads, combinations={"light": {"dead": 1}, "heavy": {"dead": 2}})
    governing, light = wb.check(subject), wb.check(subject, case="light")
    assert governing.to_dict()["case"] == "heavy"
    assert light.checks[0].hand == approx(2 * governing.checks[0].hand)
    assert wb.check(subject, case="wind").sheets[0].title == "Three-factor formula"


@pytest.mark.long
def test_the_three_factor_sheet_is_labelled_approximate_and_gives_the_solvers_c1(capsys):
    assert "Three-factor formula (Lateral-torsional buckling; approximate)" in run(capsys, FILES["fork-beam"])
    (sheet,) = wb.check(wb.read(FILES["fork-beam"])).sheets
    assert (sheet.steps[-1].symbol, sheet.steps[-1].value) == ("C1*", approx(1.1315, abs=1e-4))


def local_model(section, **resultants):
    tables = {"materials": {"steel": {"E": 209664, "nu": 0.3}}, "sections": {"box": section}}
    return wb.Model.from_dict({**tables, "local": resultants})


def test_a_box_is_recognised_however_it_is_drawn():
    turned = {"points": [[0, 0], [147, 196], [31, 283], [-116, 87]], "t": 5, "closed": True}
    for section in (turned, {"shape": "box", "h": 150, "b": 250, "t": 5}):
        hand, theory = wb.check(local_model(section, N=-1000)).checks
        assert (hand.hand, theory.hand, hand.fe) == approx((1433, 1551, 1551), rel=2e-3)


@pytest.mark.parametrize(
    ("section", "resultants", "words"),
    [
        ({"shape": "box", "h": 250, "b": 150, "t": 5}, {"N": -1000, "My": 1e4}, "uniform compression"),
        ({"shape": "box", "h": 250, "b": 150, "t": 5, "r": 8}, {"N": -1000}, "sharp corners"),
        (
            {"points": [[0, 0], [99, 0], [99, 80], [0, 80]], "t": [1, 2, 1, 2], "closed": True},
            {"N": -1},
            "thickness",
        ),
        (CHANNEL, {"N": -1000}, "not a box"),
    ],
)
def test_the_box_method_is_not_applied_to_other_problems(section, resultants, words):
    result = wb.check(local_model(section, **resultants))
    assert not result.sheets and words in result.excluded[0].reason


@pytest.mark.long
def test_markdown_and_report_hold_the_sheet(capsys, tmp_path):
    sheet, page = tmp_path / "sheet.md", tmp_path / "sheet.html"
    run(capsys, CANTILEVER, "--expect", "229.7 kN", "--markdown", str(sheet), "--report", str(page))
    assert "| Nz | π²·E·Iz/Lcr² | π²·210000 MPa·110.448 cm⁴/(3 m)² | 254.352 kN |" in sheet.read_text(
        encoding="utf-8"
    )
    for path in (sheet, page):
        assert "it is unsafe" in path.read_text(encoding="utf-8")


def test_a_title_stays_text_in_markdown():
    subject = model(I300, FORKS, [{"x": L, "Fx": -1}], title="<b>a</b> | *b*\n# [c](d)")
    assert markdown(wb.check(subject)).startswith("# &lt;b&gt;a&lt;/b&gt; \\| \\*b\\* \\# \\[c\\](d)\n")


def test_markdown_never_overwrites_the_model(capsys, tmp_path):
    path = shutil.copy(CANTILEVER, tmp_path / "mine.toml")
    before = path.read_bytes()
    assert main(["check", str(path), "--markdown", str(path)]) == 2
    assert path.read_bytes() == before


def test_the_result_is_immutable_and_shows_itself():
    result = wb.check(wb.read(CANTILEVER))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.sheets = ()
    assert "Flexural-torsional quadratic" in re.sub(r"<[^>]*>", "", result._repr_html_())


@pytest.mark.parametrize(
    ("loads", "unit", "total"),
    [
        ([{"qz": -5}, {"qz": -5, "at": "top"}], "kN/m", 10),
        ([{"qz": 5}, {"qz": -2}], "kN/m", 3),
        ([{"qz": -5, "span": [0, 1000]}, {"qz": -5, "span": [1000, L]}], "kN/m", 5),
        ([{"x": L / 2, "Fz": -1e3}, {"x": L / 2, "Fz": -1e3}], "kN", 2e3),
        ([{"x": L / 2, "Fz": -3e3}, {"x": L / 2, "Fz": 1e3, "at": "top"}], "kN", 2e3),
    ],
)
def test_loads_at_one_place_are_one_load_to_the_users_figure(loads, unit, total):
    result = wb.check(model(I300, FORKS, loads), expect=f"1 {unit}")
    assert result.expectation.fe == approx(total * result.factor)


def test_equal_line_loads_that_overlap_in_part_are_no_single_figure():
    with pytest.raises(wb.InputError, match="no single critical one"):
        wb.check(model(I300, FORKS, [{"qz": -5}, {"qz": -5, "span": [0, 1000]}]), expect="1 kN/m")


@pytest.mark.long
def test_a_low_figure_is_not_simply_called_safe_where_the_walls_buckle_first():
    thin = model({"shape": "box", "h": 300, "b": 300, "t": 2}, FORKS, [{"x": L, "Fx": -1000}])
    statement = wb.check(thin, expect="500 kN", screen=True).expectation.statement
    assert statement.endswith("with the walls free to deform: it is unsafe.")
    sound = model(I300, FORKS, [{"x": L, "Fx": -1000}])
    assert wb.check(sound, expect="500 kN").expectation.statement.endswith("on the safe side.")


def test_the_result_keeps_every_mode_that_a_sheet_names():
    result = wb.check(wb.read(CANTILEVER))
    cited = [item for item in result.checks if item.mode]
    assert len(result.buckling.modes) == max(item.mode for item in cited) > 1
    assert [result.buckling.modes[item.mode - 1].factor for item in cited] == [item.fe for item in cited]
    assert result.factor == wb.buckle(wb.read(CANTILEVER)).modes[0].factor


@pytest.mark.parametrize(
    "keys", [{"plane": "XZ"}, {"openings": [{"x": 2000, "d": 100}]}], ids=["plane", "opening"]
)
def test_a_plane_or_an_opening_excludes_every_formula(keys):
    data = wb.Model().material("steel", E=210e3, nu=0.3).section("main", catalog="IPE 300")
    data = data.member("beam", length=4000).support(x=0, fix="clamped").load(x="L", Fx=-1).to_dict()
    assert recognise(wb.Model.from_dict(data).structure())[0]
    assert not recognise(wb.Model.from_dict(data | keys).structure())[0]
