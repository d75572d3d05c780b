"""Each kind of support and load, against a closed form."""

import math

import numpy as np
import pytest
from beams import (
    CHANNEL,
    CLAMP,
    FORKS,
    I_BEAM,
    I_SHAPE,
    SAGGING,
    STEEL,
    STOCKY,
    STRIP,
    THRUST,
    E,
    G,
    L,
    beam,
    constants,
    euler,
    factor,
    factors,
    torsional_rigidity,
    uniform_moment,
    warned,
)
from scipy.linalg import eigh
from scipy.optimize import brentq

import warpbeam as wb

PE = euler(STOCKY["Iz"])


def test_a_midspan_spring_on_a_column():
    k = 6 * PE / L
    u = brentq(lambda u: k * L * (1 - math.tan(u) / u) - 16 * E * STOCKY["Iz"] * u**2 / L**2, 1.58, math.pi)
    model = beam(STOCKY, [*FORKS, {"x": "L/2", "springs": {"uy": k}}], THRUST)
    assert factor(model) == pytest.approx(PE * (2 * u / math.pi) ** 2, rel=1e-4)


@pytest.mark.parametrize("waves", [1.4, 7.3, 40.2])
def test_a_column_on_a_foundation_finds_its_wavelength(waves):
    section = {**STOCKY, "Iy": 1e9, "A": 1e7, "It": 1e9}
    k = E * section["Iz"] * (waves * math.pi / L) ** 4
    exact = sorted(PE * (n**2 + waves**4 / n**2) for n in range(1, 60))[:2]
    model = beam(section, [*FORKS, {"span": "all", "springs": {"uy": k}}], THRUST)
    assert factors(model, 2) == pytest.approx(exact, rel=1e-4)


def test_a_short_wave_is_not_hidden_behind_a_long_one_just_above_it():
    waves = 20
    section = {**STOCKY, "Iy": 2.002 * waves**2 * STOCKY["Iz"], "A": 1e7, "It": 1e9}
    k = E * section["Iz"] * (waves * math.pi / L) ** 4
    model = beam(section, [*FORKS, {"span": "all", "springs": {"uy": k}}], THRUST)
    assert factor(model) == pytest.approx(2 * waves**2 * PE, rel=1e-4)


@pytest.mark.parametrize("height", [0.0, 76.5, -76.5])
def test_a_shear_panel_with_a_rotational_spring_in_uniform_moment(height):
    S, c = 3e4, 200.0

    def root(n):
        bending, twist = (
            euler(I_BEAM["Iz"], L / n),
            torsional_rigidity(I_BEAM, L / n) + c * (L / n / math.pi) ** 2,
        )
        return S * height + math.sqrt((bending + S) * (twist + S * height**2))

    sheet = {"span": "all", "shear": {"uy": S}, "springs": {"rx": c}, "at": [0, height]}
    assert factor(beam(I_BEAM, [*FORKS, sheet], SAGGING)) == pytest.approx(
        min(map(root, range(1, 9))), rel=1e-4
    )


@pytest.mark.parametrize("section", [I_BEAM, STRIP])
@pytest.mark.parametrize("restraint", [{"fix": "uy"}, {"springs": {"uy": 1e20}}])
def test_a_rigid_line_restraint_on_the_tension_flange(section, restraint):
    a = 76.5
    result = wb.buckle(beam(section, [*FORKS, {"span": "all", "at": [0, -a], **restraint}], SAGGING))
    exact = (torsional_rigidity(section) + euler(section["Iz"]) * a**2) / (2 * a)
    assert result.modes[0].factor == pytest.approx(exact, rel=1e-4)
    assert result.reversed_factor is None


def test_a_line_restraint_that_carries_the_load_acts_at_its_height():
    """A strip on its bottom edge, loaded on top, tips when q·h reaches G·It·(π/L)²."""
    edge = {"span": "all", "fix": ["uy", "uz"], "at": [0, -100]}
    exact = (torsional_rigidity(STRIP) + euler(STRIP["Iz"]) * 100**2) * (math.pi / L) ** 2 / 200
    assert factor(beam(STRIP, [*FORKS, edge], [{"qz": -1.0, "at": [0, 100]}])) == pytest.approx(
        exact, rel=1e-4
    )


def test_a_line_restraint_along_the_member_shifts_the_neutral_axis():
    """Held along a line e from the centroid, the section bends about that line: I + A·e²."""
    supports = [{"x": 0, "fix": "fork"}, FORKS[1], {"span": "all", "fix": "ux", "at": [0, 76.5]}]
    member = wb.static(beam(I_BEAM, supports, [{"qz": -1.0}])).members["beam"]
    inertia = I_BEAM["Iy"] + I_BEAM["A"] * 76.5**2
    assert member.uz[5] == pytest.approx(-5 * L**4 / (384 * E * inertia), rel=1e-5)
    assert member.N[5] == pytest.approx(L**2 / 8 * I_BEAM["A"] * 76.5 / inertia, rel=1e-3)


def test_a_rotation_held_along_the_member_stops_that_bending():
    model = beam(STOCKY, [*FORKS, {"span": "all", "fix": "rz"}], THRUST)
    assert factor(model) == pytest.approx(euler(STOCKY["Iy"]), rel=1e-4)


@pytest.mark.parametrize("kind", [{"fix": "uy"}, {"shear": {"uy": 1e11}}, {"springs": {"uy": 1e7}}])
def test_restraints_that_carry_load_agree_in_their_stiff_limit(kind):
    """A zed pushes sideways on its sheeting. The peer is a row of 160 point supports."""
    zed, loads = {"shape": "zed", "h": 200, "b": 70, "c": 20, "t": 2}, [{"qz": 1.0, "at": "top"}]
    row = [{"x": L * i / 160, "fix": "uy", "at": "top"} for i in range(1, 160)]
    forks = [{**fork, "at": "top"} for fork in FORKS]
    line = factor(beam(zed, [*forks, {"span": "all", "at": "top", **kind}], loads))
    assert line == pytest.approx(factor(beam(zed, forks + row, loads)), rel=3e-4)


def test_a_skew_spring_couples_the_two_planes():
    section, k, angle = {**STOCKY, "Iy": 3e5}, 0.01, math.radians(35)
    direction = np.array([math.cos(angle), math.sin(angle)])
    skew = {"span": "all", "springs": {"uy": k}, "axes": {"x": [1, 0, 0], "y": [0, *direction]}}
    matrix = np.diag([PE, euler(3e5)]) + k * (L / math.pi) ** 2 * np.outer(direction, direction)
    assert factor(beam(section, [*FORKS, skew], THRUST)) == pytest.approx(eigh(matrix)[0][0], rel=1e-4)


def test_a_support_below_the_load_tips_at_its_spring_stiffness():
    """The reaction's height counts: P·h = k for a load h above a bearing."""
    bearing = {"x": 0, "fix": "pin", "springs": {"rx": 5e6}, "at": [0, -80]}
    far = {"x": "L", "fix": ["uy", "uz"], "at": [0, -80]}
    assert factor(beam(I_BEAM, [bearing, far], [{"x": 0, "Fz": -1.0, "at": [0, 70]}])) == pytest.approx(
        5e6 / 150
    )


def test_a_spring_and_a_rigid_support_act_at_the_same_height():
    def model(**hold):
        return beam(I_BEAM, [*FORKS, {"x": "L/2", "at": [0, -76.5], **hold}], [{"qz": -1.0}])

    assert factor(model(springs={"uz": 1e11})) == pytest.approx(factor(model(fix="uz")), rel=1e-5)


def test_a_warping_spring_on_a_twisted_cantilever():
    a = math.sqrt(E * I_BEAM["Iw"] / (G * I_BEAM["It"]))
    k = 2 * E * I_BEAM["Iw"] / a
    root = {"x": 0, "fix": ["pin", "rx", "ry", "rz"], "springs": {"warp": k}}
    result = wb.static(beam(I_BEAM, [root], [{"x": "L", "Mx": 1e3}]))
    rigid = 1e3 * a * math.tanh(L / a)
    expected = rigid / (1 + math.tanh(L / a) / 2)
    assert [-result.members["beam"].B[0], result.reactions[0].B] == pytest.approx([expected] * 2, rel=1e-5)


def test_buckling_only_restrains_the_mode_and_carries_nothing():
    prop = {"x": "L/2", "fix": "fork", "buckling_only": True}
    model = beam(I_BEAM, [*FORKS, prop], SAGGING)
    assert factor(model) == pytest.approx(uniform_moment(I_BEAM, L / 2), rel=1e-4)
    assert wb.static(model).reactions[2].Fz == 0


def test_equal_spans_buckle_as_one_does():
    supports = [FORKS[0], *({"x": L * i, "fix": "fork"} for i in range(1, 41))]
    result = wb.buckle(beam(STOCKY, supports, THRUST, 40 * L), 2)
    assert result.modes[0].factor == pytest.approx(PE, rel=1e-4)
    assert PE < result.modes[1].factor < 1.01 * PE


def test_a_force_on_the_wall_brings_its_bimoment():
    def bimoment(**keys):
        load = {"x": "L", "Fx": -1e3, "at": "top_right", **keys}
        return wb.static(beam(I_SHAPE, CLAMP, [load])).members["beam"].B[-1]

    assert bimoment(on_wall=True) == pytest.approx(-1e3 * -75 * 289 / 2)  # ω = −y·z on a flange.
    assert bimoment() == 0


def test_a_bimoment_on_a_section_that_cannot_carry_it_is_refused():
    with pytest.raises(wb.InputError, match="Iw = 0"):
        wb.static(beam(STRIP, CLAMP, [{"x": "L", "B": 1.0}]))


def test_self_weight_acts_at_the_centroid():
    section, material = constants(CHANNEL), {**STEEL, "density": 7.85e-9}
    weight = section["A"] * 7.85e-9 * 9810
    gravity = factor(beam(CHANNEL, FORKS, [{"gravity": [0, 0, -9810]}], material=material))
    assert gravity == pytest.approx(
        factor(beam(CHANNEL, FORKS, [{"qz": -weight, "at": "centroid"}])), rel=1e-9
    )
    with pytest.raises(wb.InputError, match="density"):
        wb.buckle(beam(CHANNEL, FORKS, [{"gravity": [0, 0, -9810]}]))


def test_without_at_a_channel_is_loaded_without_twist_or_eccentricity():
    member = wb.static(beam(CHANNEL, FORKS, [{"x": "L/2", "Fx": -1e3, "Fz": -1e3}])).members["beam"]
    assert not member.rx.any() and not member.Mz.any() and member.My.min() == pytest.approx(-1e3 * L / 4)


def test_a_couple_is_two_forces_on_its_lever():
    forces = [{"x": "L", "Fx": sign * 1e-2, "at": [0, sign * 50]} for sign in (1, -1)]
    couple = [{"x": "L", "My": 1.0, "lever": [0, 0, 1]}]
    assert factors(beam(I_BEAM, CLAMP, couple), 2) == pytest.approx(
        factors(beam(I_BEAM, CLAMP, forces), 2), rel=1e-8
    )


def test_supports_that_share_a_load_in_an_unknown_way_are_warned_of():
    ends = [{"x": x, "fix": ["uy", "uz"], "at": [0, z]} for x in (0, "L") for z in (-70, 70)]
    supports = [
        {"x": 0, "fix": "ux"},
        *({**end, "fix": "uz"} for end in ends),
        *({"x": x, "fix": "uy"} for x in (0, "L")),
    ]
    supports += [{"x": x, "springs": {"rx": 1e6}} for x in (0, "L")]
    assert warned(wb.buckle(beam(I_BEAM, supports, [{"qz": -1.0}])), "hold the same motion")
    assert not wb.buckle(beam(I_BEAM, FORKS + ends, [{"qz": -1.0}])).warnings
