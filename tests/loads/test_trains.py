"""Trains: the worst position for buckling, and envelopes against influence lines."""

import json
import math
import pickle
import tomllib

import numpy as np
import pytest
from load_models import E, L, S, beam, steel
from pytest import approx
from scipy.optimize import minimize_scalar

import warpbeam as wb
from warpbeam.cli import main

P, A = 10e3, 1700.0
CRANE = """
units = { force = "kip", length = "in" }
materials.A992 = { E = 29000, G = 11200, density = "490 pcf" }
members.girder.length = 360
supports = [{ x = 0, fix = ["fork", "ux"] }, { x = "L", fix = "fork" }]
loads = [{ gravity = [0, 0, "-1 g"], constant = true }, { qz = "-35 lb/ft", constant = true }]
trains = [{ wheels = [0, "12 ft"], Fz = -38, Fy = 2.5, at = "top", offset = [0, 5.25] }]
[sections.runway]
points = [[-4.485, 0.2925], [0, 0.2925], [4.485, 0.2925], [-4.485, 23.6075], [0, 23.6075], [4.485, 23.6075],
  [-7.175, 20.7], [-7.175, 23.6075], [7.175, 23.6075], [7.175, 20.7]]
walls = [[0, 1, 0.585], [1, 2, 0.585], [1, 4, 0.415], [3, 4, 0.985], [4, 5, 0.985], [6, 7, 0.65], [7, 3, 0.4],
  [5, 8, 0.4], [8, 9, 0.65]]
"""


def two_spans(second=L):
    """The second member runs against the path."""
    model = steel().node("A", 0, 0, 0).node("B", L, 0, 0).node("C", L + second, 0, 0)
    model.member("left", nodes=["A", "B"]).member("right", nodes=["C", "B"])
    return (
        model.support(node="A", fix=["fork", "ux"])
        .support(node="B", fix="fork")
        .support(node="C", fix="fork")
    )


@pytest.mark.long
def test_the_crane_runway():
    """2.481 is the lowest factor of a table of positions, each with two point loads."""
    assert wb.buckle(wb.Model.from_dict(tomllib.loads(CRANE))).first_factor == approx(2.481, abs=1e-3)


@pytest.mark.long
def test_the_search_finds_the_minimum_of_point_loads_on_a_path_of_several_members():
    def factor(x):
        model = two_spans(7000).load(member="right", x=x, Fz=-P, at="top")
        return wb.buckle(model.load(member="right", x=x + A, Fz=-2 * P, at="top")).first_factor

    lowest = minimize_scalar(factor, bounds=(1000, 4000), options={"xatol": 5})
    result = wb.buckle(
        two_spans(7000).train(path=["left", "right"], wheels=[0, A], Fz=[-P, -2 * P], at="top")
    )
    assert result.first_factor == approx(lowest.fun, rel=1e-4)
    assert result.to_dict()["position"] == approx(L + 7000 - lowest.x, abs=30)


def test_the_worst_position_may_have_a_wheel_off_the_path():
    result = wb.buckle(beam(("clamped",), None).train(wheels=[0, A], Fz=[P / 2, -P]))
    assert result.position == approx(L + A)
    assert result.first_factor == approx(wb.buckle(beam(("clamped",), None).load(x=L, Fz=-P)).first_factor)


@pytest.mark.long
def test_several_trains_and_combinations():
    model = beam().train(wheels=[0], Fz=-P, case="one").train(wheels=[0], Fz=-P, case="other")
    result = wb.buckle(model.combination("both", one=1, other=2).combination("alone", one=1.5))
    single = wb.buckle(beam().load(x=L / 2, Fz=-P)).first_factor
    assert dict(result.combinations) == approx({"both": single / 3, "alone": single / 1.5}, rel=1e-4)
    assert list(result.positions.values()) == approx([L / 2, L / 2], abs=30)


@pytest.mark.long
def test_the_shell_check_says_which_positions_it_left_out():
    result = wb.buckle(beam().train(wheels=[0], Fz=-P, at="top"), screen=True)
    standing = wb.buckle(beam().load(x=result.position, Fz=-P, at="top"), screen=True)
    assert result.shell.factor == approx(standing.shell.factor, rel=1e-3)
    (left_out,) = [one for one in result.diagnostics if one.code == "walls-at-one-position"]
    assert "0 m, 6 m" in left_out.remedy


def test_other_analyses_take_a_position_or_ask_for_one():
    model = beam().train(wheels=[0, A], Fz=-P)
    for analysis in (wb.static, wb.vibrate):
        with pytest.raises(wb.InputError) as caught:
            analysis(model)
        assert (caught.value.diagnostics[0].code, caught.value.diagnostics[0].key) == (
            "position-needed",
            ("trains", 0),
        )
    assert wb.static(model, position="1 m").reactions[1].Fz == approx(P * 1000 / L)
    assert wb.vibrate(model, 1, position=L / 2).position == L / 2
    assert wb.check(beam().train(wheels=[0], Fz=-P), position=L / 2).sheets


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"wheels": [0, 1], "Fz": [1, 2, 3]}, "invalid-input"),
        ({"wheels": [1, 2], "Fz": 1}, "invalid-input"),
        ({"wheels": [0]}, "missing-key"),
        ({"wheels": [0], "Fz": 1, "path": "girder"}, "unknown-name"),
        ({"wheels": [0], "Fz": 1, "position": 2 * L}, "off-path"),
    ],
)
def test_a_bad_train_is_refused_at_its_key(keys, code):
    with pytest.raises(wb.InputError) as caught:
        wb.buckle(beam().train(**keys))
    assert (caught.value.diagnostics[0].code, caught.value.diagnostics[0].key[:2]) == (code, ("trains", 0))


def test_a_path_with_a_gap_is_refused():
    model = two_spans().node("D", -900, 0, 0).member("post", nodes=["A", "D"])
    with pytest.raises(wb.InputError, match="breaks off"):
        wb.buckle(model.train(path=["post", "right"], wheels=[0], Fz=-P))


@pytest.mark.long
def test_two_wheels_give_the_absolute_maximum_moment_and_the_envelope_of_the_influence_lines():
    result = wb.static(beam().train(wheels=[0, A], Fz=-P), envelope=True)
    member = result.members["beam"]
    moment = member.extremes["My"].min
    assert moment.value == approx(-P * (L - A / 2) ** 2 / (2 * L), rel=2e-5)
    assert abs(moment.x - L / 2) == approx(A / 4, abs=10)
    assert min(abs(moment.position - behind - moment.x) for behind in (0, A)) < 1e-6
    near = np.minimum(member.x, L - member.x)
    assert member.min["My"] == approx(-P * near * (2 * (L - near) - A) / L, abs=1e-6 * P * L)
    assert member.extremes["Vz"].max.value == approx(P * (2 - A / L), rel=1e-4)
    assert result.reactions[0]["Fz"].max.value == approx(P * (2 - A / L))
    assert result.reactions[0]["Fz"].max.position == approx(A)
    c = (L - A) / 2
    assert member.extremes["uz"].min.value == approx(
        -P * c * (3 * L**2 - 4 * c**2) / (24 * E * S.Iy), rel=1e-4
    )
    assert abs(result.stresses["beam"]["normal"].value) == approx(-moment.value * 150 / S.Iy, rel=1e-4)
    assert pickle.loads(pickle.dumps(result)).to_dict() == json.loads(json.dumps(result.to_dict()))


@pytest.mark.long
def test_two_trains_add_their_moments_over_the_middle_support():
    model = two_spans().train(path="left", wheels=[0], Fz=-P).train(path="right", wheels=[0], Fz=-2 * P)
    result = wb.static(model, envelope=True)
    hogging = result.members["left"].extremes["My"].max
    assert hogging.value == approx(3 * P * L / (6 * math.sqrt(3)), rel=1e-4)
    assert list(hogging.positions.values()) == approx([L / math.sqrt(3)] * 2, abs=30)
    assert result.reactions[0]["Fz"].min.value == approx(-2 * P / (6 * math.sqrt(3)), rel=1e-4)


@pytest.mark.long
def test_an_envelope_of_combinations_to_second_order():
    N = math.pi**2 * E * S.Iz / L**2 / 2
    model = beam().load(qy=0.1, case="wind").load(x=L, Fx=-N, case="dead")
    model.combination("suction", wind=-1.5).combination("both", wind=1, dead=1)
    moments = wb.static(model, envelope=True, second_order=True).members["beam"].extremes["Mz"]
    k = math.sqrt(N / (E * S.Iz))
    assert (moments.max.case, moments.max.value) == ("suction", approx(0.15 * L**2 / 8, rel=1e-4))
    assert (moments.min.case, moments.min.value) == (
        "both",
        approx(-0.1 * (1 / math.cos(k * L / 2) - 1) / k**2, rel=1e-3),
    )


@pytest.mark.long
def test_the_commands(tmp_path, capsys):
    path, report = tmp_path / "beam.toml", tmp_path / "envelope.html"
    beam().train(wheels=[0], Fz=-P).write(path)
    assert main(["static", str(path), "--envelope", "--report", str(report)]) == 0
    assert "-15.00 kNm" in capsys.readouterr().out.replace("\xa0", " ").replace("−", "-")
    assert 'aria-label="My from' in report.read_text(encoding="utf-8")
    assert main(["buckle", str(path), "--position", "2 m", "--no-screen"]) == 0
    assert "the train at 2 m" in capsys.readouterr().out
