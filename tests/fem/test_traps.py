"""Where beam buckling programs go wrong, each held to a closed form."""

import math

import numpy as np
import pytest
from beams import (
    BOX,
    CLAMP,
    FORKS,
    I_BEAM,
    SAGGING,
    STOCKY,
    STRIP,
    TEE,
    THRUST,
    E,
    G,
    L,
    beam,
    euler,
    factor,
    factors,
    frame,
    uniform_moment,
    warned,
)
from scipy.optimize import brentq

import warpbeam as wb

CRUCIFORM = {"A": 2000.0, "Iy": 3.3e6, "Iz": 3.3e6, "It": 1.7e4}
CRUCIFORM_LOAD = G * CRUCIFORM["It"] * CRUCIFORM["A"] / (2 * CRUCIFORM["Iy"])
STRIP_MOMENT = math.pi / L * math.sqrt(E * STRIP["Iz"] * G * STRIP["It"])
HELD = [{**fork, "fix": ["fork", "warp", *(["ux"] if not fork["x"] else [])]} for fork in FORKS]


@pytest.mark.parametrize("section", [STRIP, TEE])
def test_without_warping_stiffness_holding_warp_changes_nothing(section):
    loads = [{"x": "L/3", "Fz": -1.0, "at": [0, 50]}]
    assert factors(beam(section, HELD, loads), 2) == pytest.approx(
        factors(beam(section, FORKS, loads), 2), rel=1e-9
    )


def test_without_warping_stiffness_the_rate_of_twist_jumps_at_a_torque():
    result = wb.static(beam(STRIP, HELD, [{"x": "L/4", "Mx": 1e4}]))
    [left], [right] = (result.displacements.at("beam", L / 4, side) for side in ("left", "right"))
    rate = 1e4 / (G * STRIP["It"])
    assert [left[3], left[6], right[6]] == pytest.approx([3 * L / 16 * rate, 0.75 * rate, -0.25 * rate])


@pytest.mark.parametrize("decay", [1e-3, 0.1, 3.0, 60.0, 900.0])
def test_small_warping_stiffness_is_resolved_at_a_restraint(decay):
    section = {**STRIP, "Iw": decay**2 * G * STRIP["It"] / E}
    member = wb.static(beam(section, CLAMP, [{"x": "L", "Mx": 1e4}])).members["beam"]
    reach = decay * math.tanh(L / decay)
    assert member.rx[-1] == pytest.approx(1e4 * (L - reach) / (G * STRIP["It"]), rel=1e-6)
    assert member.B[0] == pytest.approx(-1e4 * reach, rel=2e-3)


@pytest.mark.parametrize("decay", [0.05, 2.0, 40.0])
def test_small_warping_stiffness_in_buckling(decay):
    """Uniform moment with warping held: φ = cos(βx) + c·cosh(αx) about midspan."""
    GIt, EIz = G * STRIP["It"], E * STRIP["Iz"]

    def determinant(beta):
        alpha = math.hypot(beta, 1 / decay)
        return beta * math.sin(beta * L / 2) + alpha * math.tanh(alpha * L / 2) * math.cos(beta * L / 2)

    beta = brentq(determinant, math.pi / L, 2 * math.pi / L, xtol=1e-18)
    exact = beta * math.sqrt(EIz * GIt * (1 + (beta * decay) ** 2))
    assert factor(beam({**STRIP, "Iw": decay**2 * GIt / E}, HELD, SAGGING)) == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("elements", [None, 150])
def test_coincident_torsional_roots(elements):
    member = {"elements": elements} if elements else {}
    modes = wb.buckle(beam(CRUCIFORM, FORKS, THRUST, 1000.0, member=member), 10).modes
    assert [mode.factor for mode in modes] == pytest.approx([CRUCIFORM_LOAD] * 10, rel=1e-7)
    assert {mode.kind for mode in modes} == {"torsional"}


def test_torsional_roots_that_crowd_below_a_limit():
    section = {**CRUCIFORM, "zs": 20.0, "Iy": 1e9, "A": 2e5, "beta_y": 0.0}
    r0_squared = (section["Iy"] + section["Iz"]) / section["A"] + 400
    exact = []
    for n in range(1, 11):
        bending, twist = euler(section["Iz"], L / n), G * section["It"] / r0_squared
        exact.append(min(np.roots([1 - 400 / r0_squared, -bending - twist, bending * twist])))
    assert factors(beam(section, FORKS, THRUST), 10) == pytest.approx(exact, rel=1e-4)


def test_a_torsional_mode_that_shrinks_to_the_most_loaded_point():
    result = wb.buckle(beam(CRUCIFORM, CLAMP, [{"qx": -1.0}], 500.0))
    assert result.modes[0].factor == pytest.approx(CRUCIFORM_LOAD / 500, rel=1e-4)
    assert not result.warnings


@pytest.mark.parametrize("tension", [1.0, 1e4, 1e9])
@pytest.mark.parametrize("modes", [1, 4])
def test_ties_in_tension_do_not_hide_the_lowest_positive_root(tension, modes):
    nodes = {a: [0, 1000 * i, 0] for i, a in enumerate("ACEG")} | {
        b: [L, 1000 * i, 0] for i, b in enumerate("BDFH")
    }
    supports = [
        {"node": node, "fix": "clamped" if node in "ACEG" else ["fork", "ry", "rz"]} for node in nodes
    ]
    loads = [
        {"node": "B", "Fx": -1.0},
        *({"node": node, "Fx": tension * (1 + i)} for i, node in enumerate("DFH")),
    ]
    result = wb.buckle(frame(STOCKY, nodes, ["AB", "CD", "EF", "GH"], supports, loads), modes)
    exact = euler(STOCKY["Iz"]) * np.array([4, 8.18299, 16, 24.18720])  # Clamped at both ends.
    assert [mode.factor for mode in result.modes] == pytest.approx(exact[:modes], rel=1e-4)
    assert result.reversed_factor == pytest.approx(exact[0] / (3 * tension), rel=1e-4)


@pytest.mark.parametrize("section", [I_BEAM, TEE, BOX])
def test_a_bar_in_tension_has_only_a_reversed_factor(section):
    end = np.array([1234.5, -987.6, 2345.6])
    pull = dict(zip(("Fx", "Fy", "Fz"), end / np.linalg.norm(end), strict=True))
    nodes = {"A": [0, 0, 0], "B": list(end), "C": [0, 3000, 100]}
    model = frame(
        section, nodes, ["AB", "BC"], [{"node": "A", "fix": "clamped"}], [{"member": "AB", "x": "L", **pull}]
    )
    result = wb.buckle(model, 3)
    assert result.modes == ()
    assert result.to_dict()["members"] == {}
    straight = factor(beam(section, CLAMP, THRUST, float(np.linalg.norm(end))))
    assert result.reversed_factor == pytest.approx(straight, rel=1e-4)


def test_a_negative_root_is_never_the_critical_one():
    hogging = [{**load, "My": -load["My"]} for load in SAGGING]
    sagged, hogged = (wb.buckle(beam(TEE, FORKS, loads)) for loads in (SAGGING, hogging))
    assert sagged.modes[0].factor > 1.3 * sagged.reversed_factor
    assert hogged.modes[0].factor == pytest.approx(sagged.reversed_factor, rel=1e-5)


def test_a_moment_at_a_free_end_depends_on_how_it_is_applied():
    def tip(**kind):
        return wb.buckle(beam(STRIP, CLAMP, [{"x": "L", "My": STRIP_MOMENT, **kind}]))

    unnamed, named = tip(), tip(moment_type="semitangential")
    assert unnamed.modes[0].factor == named.modes[0].factor == pytest.approx(1, rel=1e-4)
    assert warned(unnamed, "is 0.5 with the lever along the member") and warned(unnamed, "0.5 with it across")
    assert not named.warnings
    for lever in ([1, 0, 0], [0, 0, 7]):
        assert tip(lever=lever).modes[0].factor == pytest.approx(0.5, rel=1e-4)


def test_moments_on_forks_need_no_kind():
    assert not wb.buckle(beam(STRIP, FORKS, SAGGING)).warnings


def test_a_fixed_direction_moment_on_a_cantilever_has_no_real_root():
    """Its equations make an initial-value problem, which has no solution but zero (Ziegler)."""
    result = wb.buckle(beam(STRIP, CLAMP, [{"x": "L", "My": 1e6, "moment_type": "fixed_direction"}]))
    assert result.modes == () and result.reversed_factor is None
    assert warned(result, "flutter")


@pytest.mark.parametrize("share", [0.6, -2.0, 0.999])
def test_constant_loads_soften_or_stiffen(share):
    P = share * euler(I_BEAM["Iz"])
    twist = (G * I_BEAM["It"] + euler(I_BEAM["Iw"])) * I_BEAM["A"] / (I_BEAM["Iy"] + I_BEAM["Iz"])
    result = wb.buckle(beam(I_BEAM, FORKS, [*SAGGING, {"x": "L", "Fx": -P, "constant": True}]))
    exact = uniform_moment(I_BEAM) * math.sqrt((1 - share) * (1 - P / twist))
    assert result.modes[0].factor == pytest.approx(exact, rel=1e-4)
    assert result.members["beam"].N == pytest.approx(-P)


def test_constant_loads_that_buckle_it_alone_are_named():
    loads = [*SAGGING, {"x": "L", "Fx": -2 * euler(I_BEAM["Iz"]), "constant": True}]
    with pytest.raises(wb.SolveError, match=r"constant loads alone buckle the structure, at about 0\.5 "):
        wb.buckle(beam(I_BEAM, FORKS, loads))


def test_redundant_rigid_restraints_are_legal():
    extra = [
        {"x": 0, "fix": "uy", "at": [0, 70]},
        {"x": 0, "fix": "uy", "at": [0, -70]},
        {"x": "L", "fix": "uy", "axes": {"x": [1, 0, 0], "y": [0, 1, 2]}, "at": [13, 7]},
        *FORKS,
    ]
    assert factor(beam(I_BEAM, FORKS + extra, SAGGING)) == pytest.approx(uniform_moment(I_BEAM), rel=1e-4)


@pytest.mark.parametrize(
    ("supports", "message"),
    [
        ([{"x": 0, "fix": "pin"}, {"x": "L", "fix": ["uy", "uz"]}], "beam can spin about its axis: hold rx"),
        ([{"x": 0, "fix": "fork"}, FORKS[1]], "beam can slide along its axis: hold ux"),
        ([FORKS[0], {"x": "L", "fix": "uz"}], "beam can swing about its z axis: hold uy at a second point"),
        (
            [{"x": x, "fix": "pin", "at": [0, -50]} for x in (0, "L")],
            "spin about a line parallel to its axis",
        ),
        ([{**FORKS[0], "buckling_only": True}, FORKS[1]], "buckling_only"),
        ([], "beam can slide"),
    ],
)
def test_a_mechanism_is_named_by_its_motion(supports, message):
    with pytest.raises(wb.MechanismError, match=message):
        wb.buckle(beam(I_BEAM, supports, THRUST))


def test_a_sound_but_flexible_model_is_no_mechanism():
    wire = {"A": 1.0, "Iy": 0.1, "Iz": 0.08, "It": 0.16}
    assert factor(beam(wire, CLAMP, THRUST, 1e6)) == pytest.approx(euler(0.08, 2e6), rel=1e-4)
    soft = [FORKS[0], {"x": "L", "fix": ["uz", "rx"], "springs": {"uy": 1e-4}}]
    assert factor(beam(I_BEAM, soft, THRUST)) == pytest.approx(1e-4 * L, rel=1e-4)


def test_a_missing_wagner_constant_is_warned_of_only_under_bending():
    section = {**I_BEAM, "zs": 30.0}
    assert warned(wb.buckle(beam(section, FORKS, SAGGING)), "gives no beta_y")
    assert not wb.buckle(beam({**section, "beta_y": 0}, FORKS, SAGGING)).warnings
    assert not wb.buckle(beam(section, FORKS, THRUST)).warnings


def test_warping_of_a_closed_section_is_warned_of_where_it_counts():
    flat = {"shape": "box", "h": 400, "b": 60, "t": 4}
    assert warned(wb.static(beam(flat, CLAMP, [{"x": "L", "Mx": 1e6}], 600.0)), "closed section")
    assert not wb.buckle(beam(BOX, FORKS, SAGGING)).warnings


def test_a_load_that_goes_straight_into_a_support_is_warned_of():
    result = wb.buckle(beam(I_BEAM, FORKS, [{"x": 0, "Fx": -1.0}]))
    assert result.modes == () and warned(result, "goes straight into a support")


@pytest.mark.parametrize("torque", [1e-3, 1e3])
def test_a_fixed_direction_torque_does_not_hide_the_double_root_of_a_round_column(torque):
    section = {**STOCKY, "Iy": STOCKY["Iz"]}
    loads = [*THRUST, {"x": 1200, "Mx": torque, "moment_type": "fixed_direction"}]
    result = wb.buckle(beam(section, FORKS, loads))
    if torque < 1:
        assert result.modes[0].factor == pytest.approx(euler(section["Iz"]), rel=1e-4)
    else:
        [note] = [warning for warning in result.warnings if "complex roots" in warning]
        assert float(note.split("factor of ")[1].split(",")[0]) == pytest.approx(
            euler(section["Iz"]), rel=0.05
        )


@pytest.mark.long
def test_a_vanishing_fixed_direction_moment_changes_nothing():
    load, trace = {"x": 300, "Fz": 1.0}, {"x": 200, "My": 1e-3, "moment_type": "fixed_direction"}
    assert factor(beam(TEE, FORKS, [load, trace], 600.0)) == pytest.approx(
        factor(beam(TEE, FORKS, [load], 600.0)), rel=1e-4
    )
