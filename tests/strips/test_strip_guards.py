"""Bad input, limits and round-off get a message, never a wrong number."""

import json
from dataclasses import replace

import numpy as np
import pytest
from strips.strip_cases import D1, D1_POINTS, STEEL

from warpbeam.fem.model import Material
from warpbeam.fem.strips.signature import local
from warpbeam.sections.builders.shapes import shape
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.sections.section import Section, Walls


def chain(points, t=2.0):
    n = len(points)
    ends = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    return replace(D1, walls=Walls(points - [21, 0], ends, np.full(n - 1, t), np.zeros(n)))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"section": Section(1, 1, 1, 1, name="main")}, "section 'main' has no thin walls"),
        ({"material": Material(11000, 690, name="timber")}, "material 'timber' has G = 0.0627 E"),
        ({"N": 0}, "no load"),
        ({"My": float("nan")}, "local.My is nan"),
        ({"N": "-1 kN"}, "local.N is '-1 kN'"),
        ({"section": shape("angle", h=50, b=50, t=3), "B": 5.0}, "does not warp"),
        ({"lengths": []}, "has 0 values"),
        ({"lengths": ["long"]}, "not a list of numbers"),
        ({"lengths": [100, -5]}, r"lengths\[1\] is -5"),
        ({"lengths": [1e12]}, "check its unit"),
        ({"lengths": np.arange(1, 10_002)}, "from 1 to 10,000"),
        ({"strips": 40}, "as_drawn"),
        ({"section": chain(np.linspace([0, 0], [0, 100], 2002))}, "the limit is 2,000 strips"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(InputError, match=message):
        local(**{"section": D1, "material": STEEL, "N": -1.0, **change})


def test_too_many_branches_are_refused_before_they_fill_the_memory():
    angles = np.linspace(0, 6, 1500)
    points = np.vstack([[0, 0], 100 * np.column_stack([np.cos(angles), np.sin(angles)])])
    ends = np.column_stack([np.zeros(1500, dtype=int), np.arange(1, 1501)])
    star = replace(D1, walls=Walls(points, ends, np.full(1500, 0.1), np.zeros(1501)))
    with pytest.raises(InputError, match="branch so often"):
        local(star, STEEL, N=-1)


@pytest.mark.parametrize(
    ("section", "loads"),
    [(D1, {"N": 1e3}), (D1, {"N": 1e5, "My": 1e5}), (shape("rectangle", h=90, b=4), {"Mz": 1})],
)
def test_no_compression_is_a_clear_result(section, loads):
    payload = json.loads(json.dumps(local(section, STEEL, **loads).to_dict(), allow_nan=False))
    assert payload["curve"] == payload["minima"] == []
    assert "no part of the mid-line is in compression" in payload["warnings"][0]


def test_compression_too_narrow_for_the_strips_as_drawn():
    section = shape("tee", h=400, b=100, tw=2, tf=2)
    tip = section.walls.points[:, 1].min()
    result = local(section, STEEL, My=section.Iy, N=-section.A * (tip + 2), strips="as_drawn")
    assert result.curve.size == 0
    assert "too narrow" in result.warnings[0]


@pytest.mark.parametrize("gap", [1e-1, 1e-2, 1e-3, 1e-4, 1e-6])
def test_a_tiny_wall_gives_the_right_answer_or_a_refusal(gap):
    section = chain(np.insert(D1_POINTS, 2, [73 - gap, 99], axis=0))
    try:
        result = local(section, STEEL, N=-764)
    except SolveError as error:
        assert "merge points that nearly coincide" in str(error)
        assert gap < 0.1
    else:
        assert [minimum.factor for minimum in result.minima] == pytest.approx([108.1, 203.8], rel=2e-3)


def test_the_result_is_immutable():
    result = local(D1, STEEL, N=-1, lengths=[100, 200])
    for array in (result.curve, result.stresses, result.minima[0].shape):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
