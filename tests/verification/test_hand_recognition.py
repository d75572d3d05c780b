"""Which formulas `check` applies: all that hold, however the model is written, and none that do not."""

import math
import re

import numpy as np
import pytest
from hand_models import (
    CHANNEL,
    CLAMPED,
    FORKS,
    I300,
    MONO,
    PUSH,
    SAGGING,
    STRIP,
    TEE,
    UNEVEN,
    L,
    by_hand,
    checked,
    model,
    reason,
    titles,
)
from pytest import approx

from warpbeam.checking import check_model
from warpbeam.files.units import parse_any, units_named
from warpbeam.verification.comparison.hand_check import METHODS, recognise

EULER_Y, EULER_Z, TORSION = "Euler load about y", "Euler load about z", "Torsional load"
QUADRATIC, WINTER, CUBIC = "Flexural-torsional quadratic", "Chajes–Winter procedure", "General cubic"
THREE, UNIFORM, EDGE = "Three-factor formula", "Uniform moment", "Edge-supported strip"
UDL = [{"qz": -1, "at": "top"}]


def eccentric(at):
    return [{"x": 0, "Fx": 1000, "at": at}, {"x": L, "Fx": -1000, "at": at}]


def line(**keys):
    return [*FORKS, {"span": "all", **keys}]


def ends(start, end):
    return [{"x": 0, "fix": ["ux", *start]}] + ([{"x": L, "fix": end}] if end else [])


PINNED, GUIDED = ["uy", "uz", "rx"], ["ry", "rz", "warp"]
FIXED = PINNED + GUIDED
ON_EDGE = [FORKS[0], {"x": L, "fix": ["uy", "uz"], "at": [0, -1000]}]
FIXED_DIRECTION = [{**load, "moment_type": "fixed_direction"} for load in SAGGING]

APPLY = {
    "I column": (I300, FORKS, PUSH, {EULER_Y, EULER_Z, TORSION}),
    "each field its own ends": (
        I300,
        ends([*PINNED, "rz"], [*PINNED, "warp"]),
        PUSH,
        {EULER_Y, EULER_Z, TORSION},
    ),
    "twist held at one end": (I300, ends(PINNED, ["uy", "uz"]), PUSH, {EULER_Y, EULER_Z, TORSION}),
    "square box": ({"shape": "box", "h": 100, "b": 100, "t": 5}, FORKS, PUSH, {EULER_Y, EULER_Z, TORSION}),
    "cruciform": (
        {"shape": "cruciform", "h": 300, "b": 300, "t": 5},
        FORKS,
        PUSH,
        {EULER_Y, EULER_Z, TORSION},
    ),
    "zed": ({"shape": "zed", "h": 200, "b": 70, "t": 2, "c": 20}, FORKS, PUSH, {EULER_Y, EULER_Z, TORSION}),
    "channel cantilever": (CHANNEL, CLAMPED, PUSH, {EULER_Z, QUADRATIC, WINTER}),
    "channel fixed and pinned": (CHANNEL, ends(FIXED, PINNED), PUSH, {EULER_Z, QUADRATIC, WINTER}),
    "channel fixed and guided": (CHANNEL, ends(FIXED, GUIDED), PUSH, {EULER_Z, QUADRATIC, WINTER}),
    "channel pinned and guided": (CHANNEL, ends(PINNED, GUIDED), PUSH, {EULER_Z, QUADRATIC, WINTER}),
    "tee with warping held": (TEE, ends([*PINNED, "warp"], PINNED), PUSH, {EULER_Y, QUADRATIC, WINTER}),
    "equal angle": ({"shape": "angle", "h": 80, "b": 80, "t": 6}, FORKS, PUSH, {EULER_Z, QUADRATIC, WINTER}),
    "hat": ({"shape": "hat", "h": 60, "b": 80, "t": 2, "c": 20}, FORKS, PUSH, {EULER_Y, QUADRATIC, WINTER}),
    "no symmetry": (UNEVEN, FORKS, PUSH, {CUBIC}),
    "eccentric": (UNEVEN, FORKS, eccentric([15, -20]), {"Eccentric load"}),
    "eccentric cantilever": (UNEVEN, CLAMPED, eccentric([15, -20])[1:], {"Eccentric load"}),
    "tension and moment": (I300, FORKS, [*SAGGING, {"x": L, "Fx": 1000}], {"Eccentric load"}),
    "springs": (
        UNEVEN,
        line(springs={"uy": 0.5, "rx": 900}, at=[10, 60]),
        PUSH,
        {"Continuous elastic supports"},
    ),
    "axis": (UNEVEN, line(fix=["uy", "uz"], springs={"rx": 9e3}, at=[10, 60]), PUSH, {"Prescribed axis"}),
    "plane": (UNEVEN, line(fix="uy", at=[10, 60]), PUSH, {"Prescribed plane"}),
    "plane along z": (CHANNEL, line(fix="uz", at="web"), PUSH, {"Prescribed plane"}),
    "uniform moment": (MONO, FORKS, SAGGING, {UNIFORM}),
    "skew moment": (UNEVEN, FORKS, SAGGING, {UNIFORM}),
    "laterally fixed": (MONO, ends([*PINNED, "rz", "warp"], [*PINNED, "rz", "warp"]), SAGGING, {UNIFORM}),
    "uniform load": (MONO, FORKS, UDL, {THREE}),
    "uplift": (I300, FORKS, [{"qz": 1, "at": "top"}], {THREE}),
    "midspan load": (I300, FORKS, [{"x": L / 2, "Fz": -1000, "at": "bottom"}], {THREE}),
    "self-weight": (MONO, FORKS, [{"gravity": [0, 0, -9810]}], {THREE}),
    "end moment": (I300, FORKS, SAGGING[:1], {THREE}),
    "ramp": (I300, FORKS, [{"span": [500, 2500], "qz": [-1, -3]}, *SAGGING[:1]], {THREE}),
    "clamped in plane": (I300, ends([*PINNED, "ry"], [*PINNED, "ry"]), [{"qz": -1}], {THREE}),
    "bent about z": (
        {"A": 5e3, "Iy": 6e6, "Iz": 8e7, "It": 2e5, "Iw": 1e11},
        FORKS,
        [{"qy": 1, "at": [-90, 0]}],
        {THREE},
    ),
    "edge": (STRIP, ON_EDGE, FIXED_DIRECTION, {EDGE}),
}


@pytest.mark.parametrize("name", APPLY)
def test_the_formulas_that_hold_are_applied_and_agree(name):
    *tables, expected = APPLY[name]
    result = checked(*tables)
    assert titles(result) == expected
    assert {item.name for item in result.excluded} == set(METHODS) - expected
    assert min(item.fe for item in result.checks if item.mode) == approx(result.factor, rel=1e-4)
    assert all(abs(item.difference) < 0.07 for item in result.checks)
    assert not any("no formula covers" in warning for warning in result.warnings)
    for step in (step for sheet in result.sheets for step in sheet.for_people().steps):
        if step.numbers and ARITHMETIC.fullmatch(text := in_kn_and_m(step.numbers)):
            assert eval(text, vars(math)) == approx(eval(in_kn_and_m(step.result)), rel=2e-3), step


ARITHMETIC = re.compile(r"(?:[-+*/(). \de]|sqrt|pi)+")


def in_kn_and_m(numbers):
    """A sheet's line as Python. In other units than the model's, a step of the wrong dimension shows."""
    quantity = r"[\d.]+(?:e-?\d+)? [A-Za-z]+[²³⁴⁶]?(?:[·/][A-Za-z]+[²³⁴⁶]?)*"
    text = re.sub(quantity, lambda found: f"({parse_any(found[0], units_named('kN', 'm'))[0]!r})", numbers)
    signs = {"·": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt", "π": "pi"}
    return text.translate(str.maketrans(signs))


def at_tip(**keys):
    return [{"x": L, **keys}]


FAIL = {
    "brace": (
        CHANNEL,
        [*FORKS, {"x": 1000, "fix": "uy"}],
        PUSH,
        "the uy support at x = 1000 mm holds the bar between",
    ),
    "end spring": (CHANNEL, [*FORKS, {"x": 0, "springs": {"rz": 1e6}}], PUSH, "spring at a point"),
    "part of the length": (CHANNEL, line(span=[0, 2000], springs={"uy": 1}), PUSH, "only a part"),
    "shear panel": (CHANNEL, line(shear={"uy": 1e4}), PUSH, "shear panel"),
    "line spring on a slope": (CHANNEL, line(springs={"rz": 1e4}), PUSH, "more than sideways"),
    "constant load": (CHANNEL, FORKS, [*PUSH, {**PUSH[0], "constant": True}], "no. 2 is constant"),
    "load part way": (CHANNEL, FORKS, [{"x": 2000, "Fx": -1}], "axial force vary"),
    "heavy column": (CHANNEL, CLAMPED, [{"qx": -1}], "axial force vary"),
    "eccentric at one end": (CHANNEL, FORKS, eccentric([5, 5])[1:], "not equally eccentric"),
    "eccentric reaction": (CHANNEL, [{**FORKS[0], "at": [5, 5]}, FORKS[1]], PUSH, "not equally eccentric"),
    "eccentric and propped": (CHANNEL, ends(FIXED, PINNED), eccentric([5, 5])[1:], "varies"),
    "on the wall": (CHANNEL, CLAMPED, at_tip(Fx=-1, at="top_tip", on_wall=True), "bimoment"),
    "torque": (CHANNEL, CLAMPED, at_tip(Fx=-1, Mx=5), "torque"),
    "beam-column": (I300, FORKS, PUSH + UDL, "across the bar"),
    "tension": (I300, FORKS, at_tip(Fx=1), "tension"),
    "moment at a free end": (I300, CLAMPED, at_tip(My=1), "how the moment is applied"),
    "skew lever": (I300, FORKS, [{**load, "lever": [1, 0, 1]} for load in SAGGING], "skew lever"),
    "moment inside": (I300, FORKS, [{"x": 1000, "My": 1}], "between the ends"),
    "cantilever beam": (I300, CLAMPED, UDL, "not a fork"),
    "warping held": (I300, ends([*PINNED, "warp"], PINNED), UDL, "fixed for twist and warping"),
    "propped": (I300, ends([*PINNED, "ry"], PINNED), UDL, "clamped in the plane"),
    "off the shear centre": (CHANNEL, FORKS, [{"qz": -1, "at": "centroid"}], "misses the shear centre"),
    "reaction off it": (
        CHANNEL,
        [{**end, "at": "web"} for end in FORKS],
        UDL,
        "reaction of the fork at x = 0 (web)",
    ),
    "two heights": (I300, FORKS, [*UDL, {"qz": -1}], "different heights"),
    "not a principal plane": (UNEVEN, FORKS, [{"qz": -1}], "both principal axes"),
    "far above": (I300, FORKS, [{"qz": -1, "at": [0, 900]}], "beyond the range"),
    "double curvature": (MONO, FORKS, [{"x": 0, "My": 1}, {"x": L, "My": 1}], "changes sign"),
    "arch action": (I300, [{**end, "fix": ["pin", "rx"], "at": "bottom"} for end in FORKS], UDL, "both ends"),
    "carries nothing": (I300, [*CLAMPED, {**FORKS[1], "buckling_only": True}], UDL, "not a fork"),
    "edge, semitangential": (STRIP, ON_EDGE, SAGGING, "needs a fixed direction"),
    "edge, with warping": (I300, ON_EDGE, FIXED_DIRECTION, "not a strip"),
    "plane on a cantilever": (CHANNEL, [*CLAMPED, {"span": "all", "fix": "uz"}], PUSH, "not a fork"),
    "plane and spring": (CHANNEL, line(fix="uz", springs={"rx": 10}), PUSH, "beside the rigid"),
    "springs, eccentric": (CHANNEL, line(springs={"uz": 1}), eccentric([5, 5]), "eccentric"),
    "endless waves": (TEE, line(fix=["uy", "uz"], springs={"rx": 1e3}), PUSH, "keeps falling"),
}


@pytest.mark.parametrize("name", FAIL)
def test_no_formula_is_applied_beyond_its_assumptions(name):
    *tables, words = FAIL[name]
    calculations, excluded = recognise(model(*tables).structure())
    assert not calculations
    assert any(words in item.reason for item in excluded), {item.reason for item in excluded}


NODES = {"A": [0, 0, 0], "B": [1000, 0, 0], "C": [L, 0, 0]}
ON_NODES = [{"node": "A", "fix": ["fork", "ux"]}, {"node": "C", "fix": "fork"}]


@pytest.mark.parametrize(
    ("second", "tables", "words"),
    [
        ({"section": "other"}, {}, "differ in section"),
        ({"nodes": ["C", "B"]}, {}, "how it is turned"),
        ({"align": "top"}, {}, "not in line"),
        ({"release_start": ["warp"]}, {}, "release"),
        ({}, {"joints": {"B": {"warping": "free"}}}, "interrupts the warping"),
        ({}, {"joints": {"A": {"warping": 1e9}}}, "warping spring"),
        ({}, {"nodes": {**NODES, "B": [1000, 0, 5]}}, "at an angle"),
    ],
)
def test_members_that_are_not_one_bar(second, tables, words):
    members = {
        "one": {"nodes": ["A", "B"], "section": "main"},
        "two": {"nodes": ["B", "C"], "section": "main", **second},
    }
    tables = {"nodes": NODES, "members": members, "sections": {"main": CHANNEL, "other": I300}, **tables}
    calculations, excluded = recognise(
        model(CHANNEL, ON_NODES, [{"node": "C", "Fx": -1}], **tables).structure()
    )
    assert not calculations
    assert all(words in item.reason for item in excluded)


def test_a_taper_is_excluded():
    tables = {
        "sections": {"root": I300, "tip": {**I300, "h": 200}},
        "members": {"bar": {"length": L, "section": "root", "section_end": "tip"}},
    }
    assert "tapered" in recognise(model(I300, FORKS, PUSH, **tables).structure())[1][0].reason


def test_a_formula_for_a_higher_mode_does_not_pass_for_the_critical_load():
    result = checked(CHANNEL, ends([*PINNED, "ry", "rz"], [*PINNED, "ry", "rz"]), PUSH)
    assert titles(result) == {EULER_Z}
    assert "no effective length in common" in reason(result, QUADRATIC)
    assert any("no formula covers the lowest mode" in warning for warning in result.warnings)


@pytest.mark.long
def test_one_cantilever_written_in_many_ways():
    expected = by_hand(checked(CHANNEL, CLAMPED, PUSH))
    direction = np.array([2, -1, 2]) / 3
    skew = {"A": [5, 6, 7], "B": ([5, 6, 7] + L * direction).tolist()}
    pieces = {"two": {"nodes": ["C", "B"], "roll": 180}, "one": {"nodes": ["A", "B"]}}
    ways = [
        checked(CHANNEL, [{"x": L, "fix": "clamped"}], [{"x": 0, "Fx": 1000}]),
        checked(
            CHANNEL, [{"node": "start", "fix": ["pin", "rx"], "at": "top"}, {"x": 0, "fix": GUIDED}], PUSH
        ),
        checked(CHANNEL, ends([*PINNED, "ry", "rz"], []), PUSH, joints={"start": {"warping": "fixed"}}),
        checked(CHANNEL, CLAMPED, [{"x": L, "Fx": -500, "at": [side, side]} for side in (-9, 9)]),
        checked(
            CHANNEL,
            [{"node": "A", "fix": "clamped"}],
            [{"node": "B", **dict(zip(("Fx", "Fy", "Fz"), (-1000 * direction).tolist(), strict=True))}],
            nodes=skew,
            members={"bar": {"nodes": ["A", "B"], "roll": 25}},
        ),
        checked(
            CHANNEL,
            [{"node": "A", "fix": "clamped"}],
            [{"node": "C", "Fx": -1000}],
            nodes=NODES,
            members=pieces,
        ),
    ]
    for result in ways:
        assert by_hand(result) == approx(expected)


@pytest.mark.long
def test_one_eccentric_column_written_in_many_ways():
    expected = by_hand(checked(UNEVEN, FORKS, eccentric([15, -20])))
    moments = [{"x": 0, "My": -20e3, "Mz": -15e3}, {"x": L, "My": 20e3, "Mz": 15e3}]
    by_reaction = checked(UNEVEN, [{**FORKS[0], "at": [15, -20]}, FORKS[1]], eccentric([15, -20])[1:])
    assert by_hand(by_reaction) == approx(expected)
    assert by_hand(checked(UNEVEN, FORKS, PUSH + moments)) == approx(expected)


def test_one_beam_written_in_many_ways():
    expected = by_hand(checked(MONO, FORKS, UDL))
    pieces = {"one": {"nodes": ["B", "A"]}, "two": {"nodes": ["B", "C"]}}
    two_points = [{"x": x, "fix": "uy", "at": at} for x in (0, L) for at in ("top", "bottom")]
    bearings = [{"x": 0, "fix": ["ux", "uz"], "at": "bottom"}, {"x": L, "fix": "uz", "at": "bottom"}]
    ways = [
        checked(MONO, two_points + bearings, UDL),
        checked(MONO, FORKS, [{**UDL[0], "span": span} for span in ([0, 700], [700, L])]),
        checked(MONO, ON_NODES, [{**UDL[0], "member": name} for name in pieces], nodes=NODES, members=pieces),
        checked(MONO, FORKS, [{"qy": 1, "at": "top"}], members={"bar": {"length": L, "roll": 90}}),
    ]
    for result in ways:
        assert by_hand(result) == approx(expected)


def test_line_springs_in_pieces_and_in_parts_are_one_foundation():
    whole = checked(CHANNEL, line(springs={"uy": 0.2, "rx": 500}, at="top"), PUSH)
    parts = [{"span": span, "springs": {"uy": 0.2}, "at": "top"} for span in ([0, 900], [900, L])]
    assert by_hand(checked(CHANNEL, line(springs={"rx": 500}) + parts, PUSH)) == approx(by_hand(whole))


def test_roots_are_matched_by_shape_and_not_by_rank():
    result = checked(CHANNEL, CLAMPED, PUSH)
    upper = next(item for item in result.checks if "upper" in item.name)
    assert upper.mode > 3


@pytest.mark.long
def test_a_root_beyond_the_solvers_modes_is_shown_but_not_compared():
    # With Iw = 0 the lower roots of all the waves crowd below G·It/r0², so the upper root is never reached.
    (sheet,) = (sheet for sheet in checked(TEE, FORKS, PUSH).sheets if sheet.title == QUADRATIC)
    assert [item.name for item in sheet.comparisons] == [f"{QUADRATIC}, lower root"]
    assert "upper root" in sheet.notes[-1]


def test_a_coarse_mesh_is_called_out():
    result = check_model(model(I300, FORKS, PUSH, members={"bar": {"length": L, "elements": 1}}))
    assert any("is exact for this model, yet differs" in warning for warning in result.warnings)


def test_implied_effective_lengths():
    (implied,) = checked(I300, ends(FIXED, PINNED), PUSH).implied
    assert (implied.Kz, implied.C1) == (approx(math.pi / 4.4934, rel=1e-4), None)
    (braced,) = checked(I300, [*FORKS, {"x": L / 2, "fix": ["uy", "rx"]}], PUSH).implied
    assert braced.Kz == approx(0.5, rel=1e-4)


def test_implied_c1():
    (uniform,) = checked(MONO, FORKS, SAGGING).implied
    assert (uniform.Ky, uniform.C1) == (None, approx(1, rel=1e-4))
    (strip,) = checked(STRIP, FORKS, [{"qz": -1}]).implied
    assert approx(1.127, abs=1e-3) == strip.C1


@pytest.mark.long
@pytest.mark.parametrize("name", ["springs", "axis", "plane", "eccentric", "skew moment"])
@pytest.mark.parametrize(("force", "length"), [("kN", "m"), ("kip", "in")])
def test_the_units_of_the_model_do_not_matter(name, force, length):
    units = {"x": "mm", "at": "mm", "Fx": "N", "My": "Nmm", "uy": "N/mm2", "rx": "Nmm/rad/mm"}

    def spelled(value, unit=None):
        if isinstance(value, dict):
            return {key: spelled(item, units.get(key)) for key, item in value.items()}
        if isinstance(value, list):
            return [spelled(item, unit) for item in value]
        return value if isinstance(value, str) else f"{value} {unit}"

    section, supports, loads, _ = APPLY[name]
    other = checked(
        {key: spelled(value, "mm") for key, value in section.items()},
        spelled(supports),
        spelled(loads),
        units={"force": force, "length": length},
        materials={"steel": {"E": "210 GPa", "G": "81 GPa"}},
        members={"bar": {"length": f"{L} mm"}},
    )
    assert by_hand(other) == approx(by_hand(checked(section, supports, loads)))
