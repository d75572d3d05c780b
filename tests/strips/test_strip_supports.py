"""Sheeting in the finite strips: against closed forms, and against the shell."""

import math

import pytest

import warpbeam as wb

E, NU = 210000.0, 0.3
STOCKY = {"shape": "I", "h": 200, "b": 100, "tw": 6, "tf": 8}
ZED = {"shape": "zed", "h": 200, "b": 70, "c": 20, "t": 2}
CHANNEL = ZED | {"shape": "lipped_channel"}


def model(section, supports, **local):
    return (
        wb.Model().material("steel", E=E, nu=NU).section("main", **section).local(supports=supports, **local)
    )


def factor(section, supports, length, **forces):
    return wb.local(model(section, supports, lengths=[length], **forces)).curve[0, 1]


def test_a_foundation_and_a_shear_panel_add_to_eulers_load():
    """P = π²·E·I/L² + k·L²/π² + S."""
    length, k, S = 12000.0, 2e-3, 1e4
    bare = factor(STOCKY, [], length, N=-1)
    held = factor(STOCKY, [{"at": "web", "springs": {"uy": k}, "shear": {"uy": S}}], length, N=-1)
    assert held - bare == pytest.approx(k * length**2 / math.pi**2 + S, rel=2e-3)


def test_a_rigid_line_on_an_arm_gives_the_load_for_a_prescribed_axis():
    """P = (π²·E·(Iw + Iz·a²)/L² + G·It)/(r0² + a²) (Timoshenko and Gere, section 5.6)."""
    length, a, own = 5000.0, 150.0, wb.section(model(STOCKY, [], N=-1))
    stiffness = math.pi**2 * E * (own.Iw + own.Iz * a**2) / length**2 + E / 2.6 * own.It
    held = factor(STOCKY, [{"at": "top", "offset": [0, 50], "fix": "uy"}], length, N=-1)
    assert held == pytest.approx(stiffness / ((own.Iy + own.Iz) / own.A + a**2), rel=0.02)


def test_clamping_the_edges_of_a_plate_gives_its_coefficient():
    plate = {"points": [[0, -100], [0, 100]], "walls": [[0, 1, 1]]}
    edges = [{"at": [0, z], "fix": ["uy", "rx"]} for z in (-100, 100)]
    lowest = wb.local(model(plate, edges, N=-200)).minima[0]
    assert lowest.factor == pytest.approx(6.97 * math.pi**2 * E / (12 * (1 - NU**2)) / 200**2, rel=2e-3)
    assert lowest.half_wavelength == pytest.approx(0.66 * 200, rel=0.02)


@pytest.mark.long
def test_a_sheeted_zed_meets_the_shell():
    sheeting = {"at": "top_flange", "fix": "uy", "springs": {"rx": 1500}}
    column = (
        wb.Model()
        .material("steel", E=E, nu=NU)
        .section("main", **ZED | {"t": 4})
        .member("purlin", length=2500)
    )
    column.support(x=0, fix=["fork", "ux"]).support(x="L", fix="fork").support(span="all", **sheeting)
    shell = wb.buckle(column.load(x="L", Fx=-1000), shell=True).modes[0].factor
    assert factor(ZED | {"t": 4}, [sheeting], 2500, N=-1000) == pytest.approx(shell, rel=0.025)


@pytest.mark.long
def test_a_spring_on_the_compressed_flange_delays_distortion_and_not_local_buckling():
    bare, held = (
        {mode.kind: mode.factor for mode in wb.local(model(CHANNEL, supports, My=-1e6)).modes}
        for supports in ([], [{"at": "top_flange", "springs": {"rx": "1.5 kNm/rad/m"}}])
    )
    assert held["distortional"] > 1.1 * bare["distortional"]
    assert held["local"] == pytest.approx(bare["local"], rel=0.04)


def test_a_spring_shortens_the_wave_of_distortion_that_has_no_dip():
    bare, held = (
        wb.local(model(ZED | {"c": 12}, supports, My=1e6)).shoulders[0].half_wavelength
        for supports in ([], [{"at": "top_flange", "springs": {"rx": "1.5 kNm/rad/m"}}])
    )
    assert held < 0.95 * bare


@pytest.mark.parametrize(
    ("support", "words"),
    [
        ({"at": "roof", "fix": "uy"}, r"uy support.*no point 'roof'"),
        ({"at": "top", "fix": "ry"}, r"local.supports\[0\].fix"),
        ({"fix": "uy"}, r"local.supports\[0\].*\bat\b"),
        ({"at": "top"}, "holds nothing"),
    ],
)
def test_a_bad_support_is_named(support, words):
    with pytest.raises(wb.InputError, match=words):
        wb.local(model(ZED, [support], N=-1))
