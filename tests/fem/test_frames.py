"""Frames: portals, joints, arches and load cases."""

import math

import numpy as np
import pytest
from beams import (
    FORKS,
    I_BEAM,
    I_SHAPE,
    SAGGING,
    STEEL,
    STOCKY,
    THRUST,
    E,
    G,
    L,
    beam,
    euler,
    factor,
    frame,
    uniform_moment,
    warned,
)
from scipy.optimize import brentq

import warpbeam as wb


def stability_functions(u):
    """s and c of a member under P = u²·EI/L²."""
    s = u * (math.sin(u) - u * math.cos(u)) / (2 - 2 * math.cos(u) - u * math.sin(u))
    return s, (u - math.sin(u)) / (math.sin(u) - u * math.cos(u))


@pytest.mark.parametrize(
    ("base", "braced", "condition", "bracket"),
    [
        ("pinned", False, lambda u, r: u * math.tan(u) - 6 * r, (0.1, 1.57)),
        ("fixed", False, lambda u, r: u / math.tan(u) + 6 * r, (1.6, 3.14)),
        (
            "pinned",
            True,
            lambda u, r: (sc := stability_functions(u))[0] * (1 - sc[1] ** 2) + 2 * r,
            (3.15, 4.49),
        ),
        ("fixed", True, lambda u, r: stability_functions(u)[0] + 2 * r, (4.5, 6.28)),
    ],
)
def test_portal_frames_match_the_stability_functions(base, braced, condition, bracket):
    height, span = 3000.0, 5000.0
    section = {"A": 1e7, "Iy": 1e6, "Iz": 1e8, "It": 1e8}  # Inextensible, and stiff out of plane.
    nodes = {"A": [0, 0, 0], "B": [0, 0, height], "C": [span, 0, height], "D": [span, 0, 0]}
    supports = [{"node": node, "fix": ["pin", "rx", "rz", *(["ry"] * (base == "fixed"))]} for node in "AD"]
    supports += [{"node": "B", "fix": "ux"}] * braced
    result = wb.buckle(
        frame(section, nodes, ["AB", "BC", "DC"], supports, [{"node": n, "Fz": -1.0} for n in "BC"])
    )
    u = brentq(condition, *bracket, args=(height / span,))
    assert result.modes[0].factor == pytest.approx(u**2 * E * 1e6 / height**2, rel=1e-4)
    assert result.members["AB"].Lcr_y == pytest.approx(math.pi / u * height, rel=1e-4)
    assert result.members["BC"].Ncr is None
    assert sum(result.modes[0].shares.values()) == pytest.approx(1)


def test_an_eccentric_connection_is_an_eccentric_load():
    nodes, at = {"A": [0, 0, 0], "B": [L, 0, 0]}, [0, 60]
    supports = [{"node": "A", "fix": ["fork", "ux"], "at": at}, {"node": "B", "fix": "fork", "at": at}]
    aligned = frame(I_BEAM, nodes, {"AB": {"align": at}}, supports, [{"node": "B", "Fx": -1.0, "at": at}])
    Pz, r2 = euler(I_BEAM["Iz"]), (I_BEAM["Iy"] + I_BEAM["Iz"]) / I_BEAM["A"]
    twist = G * I_BEAM["It"] + euler(I_BEAM["Iw"])
    assert factor(aligned) == pytest.approx(
        min(np.roots([r2 - 60**2, -(Pz * r2 + twist), Pz * twist])), rel=1e-4
    )


def test_a_change_of_section_along_a_line():
    """Timoshenko and Gere's stepped cantilever: tan(k1·l)·tan(k2·l) = k1/k2."""
    model = (
        wb.Model()
        .material("steel", **STEEL)
        .section("upper", **STOCKY)
        .section("lower", **{**STOCKY, "Iz": 4e5})
    )
    model.node("A", 0, 0, 0).node("B", 0, 0, L).node("C", 0, 0, 2 * L)
    model.member("AB", nodes=["A", "B"], section="lower").member("BC", nodes=["B", "C"], section="upper")
    u = brentq(lambda u: math.tan(u) * math.tan(u / 2) - 2, 0.1, 1.57)
    model.support(node="A", fix="clamped").load(node="C", Fz=-1)
    assert factor(model) == pytest.approx(u**2 * E * STOCKY["Iz"] / L**2, rel=1e-4)


@pytest.mark.parametrize("rule", [None, "continuous", "free", "fixed", 1e12])
def test_warping_at_a_joint_between_collinear_members(rule):
    """A torque at a joint between forks: by symmetry, continuous warping is held there."""
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    supports = [{"node": "A", "fix": ["fork", "ux"]}, {"node": "C", "fix": "fork"}]
    joints = {"joints": {"B": {"warping": rule}}} if rule else {}
    result = wb.static(frame(I_BEAM, nodes, ["AB", "BC"], supports, [{"node": "B", "Mx": 2e3}], **joints))
    a = math.sqrt(E * I_BEAM["Iw"] / (G * I_BEAM["It"]))
    assert result.members["AB"].B[-1] == pytest.approx(
        0 if rule == "free" else 1e3 * a * math.tanh(L / a), rel=1e-5
    )


@pytest.mark.parametrize(("rule", "share"), [(None, 0), ("fixed", 1), ("sprung", 0.5), ("continuous", 0.5)])
def test_warping_at_a_corner(rule, share):
    """The arm is twisted. The post, unloaded and as long, is a warping spring as stiff as the arm."""
    a = math.sqrt(E * I_BEAM["Iw"] / (G * I_BEAM["It"]))
    rule = E * I_BEAM["Iw"] / a * math.tanh(L / a) if rule == "sprung" else rule
    nodes = {"A": [0, L, 0], "B": [0, 0, 0], "C": [L, 0, 0]}
    joints = {"joints": {"B": {"warping": rule}}} if rule else {}
    support = {"node": "B", "fix": ["pin", "rx", "ry", "rz"]}
    result = wb.static(frame(I_BEAM, nodes, ["AB", "BC"], [support], [{"node": "C", "Mx": 1e3}], **joints))
    assert result.members["BC"].B[0] == pytest.approx(-share * 1e3 * a * math.tanh(L / a), rel=1e-5, abs=1e-3)


@pytest.mark.parametrize(
    "place", [{"fix": "fork"}, {"fix": "uy", "at": "top"}, {"fix": "uy", "axes": "local"}]
)
def test_an_ambiguous_place_at_a_corner_asks_for_the_member(place):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3000], "C": [5000, 0, 3000]}

    def model(**keys):
        supports = [{"node": "A", "fix": "clamped"}, {"node": "B", **place, **keys}]
        return frame(I_SHAPE, nodes, ["AB", "BC"], supports, [{"node": "C", "Fz": -1.0}])

    with pytest.raises(wb.InputError, match=r"at node B.*ambiguous"):
        wb.buckle(model())
    on_member = frame(
        I_SHAPE,
        nodes,
        ["AB", "BC"],
        [{"node": "A", "fix": "clamped"}, {"member": "BC", "x": 0, **place}],
        [{"node": "C", "Fz": -1.0}],
    )
    assert factor(model(member="BC")) == pytest.approx(factor(on_member), rel=1e-7)


@pytest.mark.long
def test_an_arch_of_chords_with_continuous_warping():
    """Vlasov's curved beam in uniform moment, on forks."""
    radius, angle, chords = 6000.0, 0.8, 40
    turns = np.linspace(-angle / 2, angle / 2, chords + 1)
    model = wb.Model().material("steel", **STEEL).section("s", **I_BEAM)
    for i, turn in enumerate(turns):
        model.node(f"N{i}", radius * math.sin(turn), 0, radius * math.cos(turn))
    for i in range(chords):
        model.member(f"M{i}", nodes=[f"N{i}", f"N{i + 1}"])
    for node, turn, held, moment in (("N0", turns[0], ["ux"], 1), (f"N{chords}", turns[-1], [], -1)):
        tangent = {"x": [math.cos(turn), 0, -math.sin(turn)], "y": [0, 1, 0]}
        model.support(node=node, fix=["uy", "uz", "rx", *held], axes=tangent).load(node=node, My=moment)
    assert warned(wb.buckle(model), "slight angle")
    for i in range(1, chords):
        model.joint(f"N{i}", warping="continuous")
    EI, C = E * I_BEAM["Iz"], G * I_BEAM["It"] + euler(I_BEAM["Iw"], radius * angle)
    root = math.sqrt(((EI - C) / (2 * radius)) ** 2 + EI * C * (math.pi / (radius * angle)) ** 2)
    result = wb.buckle(model)
    exact = sorted(root + sign * (EI + C) / (2 * radius) for sign in (-1, 1))
    assert sorted([result.modes[0].factor, result.reversed_factor]) == pytest.approx(exact, rel=2e-3)
    assert not result.warnings


class TestCases:
    def model(self, **tables):
        loads = [{**load, "case": "snow"} for load in SAGGING] + [{**THRUST[0], "case": "wind"}]
        return beam(I_BEAM, FORKS, loads, **tables)

    def test_every_combination_is_listed_and_the_lowest_governs(self):
        combinations = {"A": {"snow": 1e6}, "B": {"wind": 4e4}, "C": {"wind": -1.0}}
        result = wb.buckle(self.model(combinations=combinations))
        expected = {"A": uniform_moment(I_BEAM) / 1e6, "B": euler(I_BEAM["Iz"]) / 4e4}
        assert {name: result.combinations[name] for name in "AB"} == pytest.approx(expected, rel=1e-4)
        assert result.combinations["C"] is None
        assert result.case == "B" and result.modes[0].factor == result.combinations["B"]

    def test_a_case_can_be_picked(self):
        assert wb.buckle(self.model(), case="snow").modes[0].factor == pytest.approx(
            uniform_moment(I_BEAM), rel=1e-4
        )
        assert warned(wb.buckle(self.model()), "taken alone")
        with pytest.raises(wb.InputError, match="snow, wind"):
            wb.static(self.model())
        with pytest.raises(wb.InputError, match="no load case or combination 'ice'"):
            wb.buckle(self.model(), case="ice")


def test_supports_a_hair_apart_across_a_node_are_warned_of():
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    supports = [{"node": "A", "fix": ["fork", "ux"]}, *({"node": node, "fix": "fork"} for node in "BC")]
    supports.append({"member": "BC", "x": 1e-3, "fix": "fork"})
    result = wb.buckle(frame(STOCKY, nodes, ["AB", "BC"], supports, [{"node": "C", "Fx": -1.0}]))
    assert warned(result, "the fork at node B and the fork at x = 0.001 mm of BC are only 0.001 mm apart")


def test_a_case_with_nothing_to_scale_does_not_stop_the_others():
    loads = [{**THRUST[0], "case": "live"}, {**THRUST[0], "case": "dead", "constant": True}]
    result = wb.buckle(beam(STOCKY, FORKS, loads))
    assert result.case == "live" and result.combinations["dead"] is None
    assert warned(result, "under 'dead': every load is constant")


@pytest.mark.parametrize(("member", "x"), [("bean", 0), ("beam", 1.01 * L), ("beam", -1)])
def test_a_field_refuses_a_place_that_is_not_there(member, x):
    with pytest.raises(wb.InputError, match="member"):
        wb.static(beam(STOCKY, FORKS, THRUST)).forces.at(member, x)
