"""`wb.buckle(shell=True)`: against the finite strips, in frames, with details, and what it says of itself."""

import json
import pickle

import numpy as np
import pytest
from shell_models import CLAMP, FORKS, GIRDER, IPE, UDL, beam, coarse, codes, diagnostic, frame, seats

import warpbeam as wb

PUSH = [{"x": "L", "Fx": -1000}]
ENDS_BENT = [{"x": 0, "My": 1e6}, {"x": "L", "My": -1e6}]
# Its It is given as the strips have it, with nothing lost at the free edges.
THICK_FLANGES = {
    "shape": "I",
    "h": 600,
    "b": 200,
    "tw": 10,
    "tf": 40,
    "It": (2 * 200 * 40**3 + 560 * 10**3) / 3,
}
LIPPED = {"shape": "lipped_channel", "h": 100, "b": 60, "c": 10, "t": 2}
CONSTANTS = {"A": 5381, "Iy": 8.356e7, "Iz": 6.04e6, "It": 2.01e5, "Iw": 1.26e11}


def strips(section, length, waves, **forces):
    """The lowest factor of the finite strips, in any whole number of half-waves up to `waves`."""
    model = wb.Model().material("steel", E=210000, nu=0.3).section("main", **section)
    return (
        wb.local(model.local(lengths=[length / n for n in range(1, waves + 1)], **forces)).curve[:, 1].min()
    )


@pytest.mark.long
@pytest.mark.parametrize(
    ("section", "length", "loads", "forces", "kind"),
    [
        (
            THICK_FLANGES,
            5500,
            ENDS_BENT,
            {"My": -1e6},
            "distortional",
        ),
        ({"shape": "hat", "h": 200, "b": 63, "t": 4, "c": 17}, 800, PUSH, {"N": -1e3}, "distortional"),
        ({"shape": "box", "h": 200, "b": 150, "t": 2}, 540, PUSH, {"N": -1e3}, "local"),
        (LIPPED, 600, ENDS_BENT, {"My": -1e6}, "distortional"),
        pytest.param(
            {"shape": "I", "h": 300, "b": 300, "tw": 6, "tf": 6},
            1000,
            PUSH,
            {"N": -1e3},
            "local",
            marks=pytest.mark.long,
        ),
        pytest.param(
            LIPPED | {"t": 1, "c": 20, "r": 2}, 400, PUSH, {"N": -1e3}, "local", marks=pytest.mark.long
        ),
    ],
    ids=["a web bends", "a hat opens", "box", "a lip turns", "wide flanges", "round corners"],
)
def test_between_forks_it_meets_the_finite_strips(section, length, loads, forces, kind):
    """The strips keep the free edges in It, and let their ends expand, which is worth up to 2 %."""
    (mode,) = wb.buckle(beam(section, length, FORKS, loads), shell=True).modes
    assert mode.factor == pytest.approx(strips(section, length, 12, **forces), rel=0.025)
    assert (mode.kind, mode.error < 0.01) == (kind, True)


@pytest.mark.long
def test_a_web_buckles_in_shear_between_hinged_and_clamped_edges():
    """A long plate has k = 5.34 if hinged and 8.98 if clamped. Three depths of length add 0.4 to 0.6."""
    section = {"points": [[0, -400], [0, 400], [-150, 400], [150, 400], [-150, -400], [150, -400]]}
    section["walls"] = [[0, 1, 3], [2, 1, 25], [1, 3, 25], [4, 0, 25], [0, 5, 25]]
    model = beam(section, 2400, FORKS, [{"x": 0, "My": 1.2e6}, {"x": "L", "My": 1.2e6}])
    (mode,) = wb.buckle(model, shell=True).modes
    k = mode.factor * 1000 / (800 * 3) / (np.pi**2 * 210000 / (12 * 0.91) * (3 / 800) ** 2)
    assert (mode.kind, k) == ("local", pytest.approx(8.98 + 5.6 / 9, rel=0.04))


@pytest.fixture(scope="module")
def seated():
    return wb.buckle(beam(GIRDER, 3000, seats(0, "L"), UDL), modes=2, shell=True)


@pytest.mark.long
def test_the_result_has_both_factors_and_states_what_it_assumed(seated):
    data = json.loads(json.dumps(seated.to_dict()))
    assert data["beam_factor"] == pytest.approx(
        wb.buckle(beam(GIRDER, 3000, seats(0, "L"), UDL)).modes[0].factor, rel=1e-4
    )
    assert data["shell"] == {"factor": data["modes"][0]["factor"], "kind": "distortional"}
    assert [(one["name"], one["length"], one["given"]) for one in data["contacts"]] == [
        (support.label, pytest.approx(0.2 * 585), False) for support in seated.structure.supports[:2]
    ]
    assert (data["rigid_sections"], codes(seated)) == ([], ["contact-assumed"])
    assert seated.members["beam"].Mcr == pytest.approx(seated.modes[0].factor * 10 * 3000**2 / 8)


@pytest.mark.long
def test_the_mode_moves_the_top_flange_and_not_the_seats(seated):
    points, walls = seated.surface.points, seated.modes[0].walls
    at_an_end = (points[:, 0] < 100) | (points[:, 0] > 2900)
    assert np.linalg.norm(walls, axis=1).max() == pytest.approx(1)
    assert np.abs(walls[at_an_end & (points[:, 2] > 290), 1]).max() > 0.9
    assert np.abs(walls[at_an_end & (points[:, 2] < -290), 1]).max() < 0.02
    assert 0.3 < np.abs(seated.modes[0].shape.at("beam", [0, 3000])[:, 1]).max() < 0.7
    assert seated.modes[0].shares["beam"] == pytest.approx(1)


def test_the_result_pickles(seated):
    assert pickle.loads(pickle.dumps(seated)).to_dict() == seated.to_dict()


def test_a_longer_bearing_carries_more():
    short, long = (coarse(beam(GIRDER, 3000, seats(0, "L", contact=c), UDL))[0] for c in (50, 400))
    assert short < long < 1.5 * short


def test_units_and_direction_change_nothing():
    plain, _ = coarse(beam(GIRDER, 4000, seats(0, "L"), UDL))
    section = {"main": {key: value if key == "shape" else f"{value} mm" for key, value in GIRDER.items()}}
    members = {"beam": {"nodes": ["A", "B"], "roll": 37}}
    supports = [{**one, "axes": "local"} for one in seats(0, "L")]
    data = frame(
        section,
        {"A": [900, 10, -5], "B": [900.8, 12.4, -5 + 9.6**0.5]},
        members,
        supports,
        [],
        units={"force": "kN", "length": "m"},
    ).to_dict()
    data |= {
        "materials": {"steel": {"E": "210 GPa", "nu": 0.3}},
        "loads": [{"qz": -10, "at": "top", "axes": "local"}],
    }
    assert coarse(wb.Model.from_dict(data))[0] == pytest.approx(plain, rel=2e-3)


def overhang(second=("B", "T"), **tables):
    members = {"back": {"nodes": ["A", "B"]}, "tip": {"nodes": list(second)}}
    supports = [
        {"member": "back", "x": 0, "fix": ["fork", "ux"]},
        {"node": "B", "fix": ["uy", "uz", "rx"], "at": "bottom"},
    ]
    nodes = {"A": [0, 0, 0], "B": [5000, 0, 0], "T": [7000, 0, 0]}
    return frame({"main": IPE}, nodes, members, supports, [{"node": "T", "Fz": -1e4, "at": "top"}], **tables)


@pytest.mark.long
@pytest.mark.parametrize("second", ["BT", "TB"], ids=["in line", "drawn backwards"])
def test_members_that_continue_each_other_are_one_shell(second):
    seat = {"x": 5000, "fix": ["uy", "uz", "rx"], "at": "bottom"}
    whole, theory = coarse(beam(IPE, 7000, [FORKS[0], seat], [{"x": "L", "Fz": -1e4, "at": "top"}]))
    assert coarse(overhang(second))[0] == pytest.approx(whole, rel=0.01)
    assert whole < 0.95 * theory


def on_a_column(section):
    members = {name: {"nodes": list(name), "section": "main", "align": "bottom"} for name in ("AB", "BT")}
    members["FB"] = {"nodes": ["F", "B"], "section": "column"}
    nodes = {"A": [0, 0, 0], "B": [5000, 0, 0], "T": [7000, 0, 0], "F": [5000, 0, -100]}
    supports = [{"member": "AB", "x": 0, "fix": ["fork", "ux"]}, {"node": "F", "fix": "clamped"}]
    members["FB"]["release_end"] = ["ry", "rx"]
    return frame(
        {"main": IPE, "column": section},
        nodes,
        members,
        supports,
        [{"member": "BT", "x": "L", "Fz": -1e4, "at": "top"}],
    )


@pytest.mark.long
def test_a_stiff_stub_under_a_beam_bears_on_its_flange_as_a_support_does():
    stub = on_a_column({"A": 1e5, "Iy": 1e7, "Iz": 1e10, "It": 1e9})
    assert coarse(stub, ["AB", "BT"])[0] == pytest.approx(coarse(overhang())[0], rel=0.01)


@pytest.mark.long
def test_in_a_frame_a_member_without_walls_stays_a_beam():
    result = wb.buckle(on_a_column({"A": 1e5, "Iy": 1e7, "Iz": 1e10, "It": 1e9}), shell=True)
    assert result.shell_members == ("AB", "BT")
    assert [one.name for one in result.contacts if "node" in one.name] == ["node 'B'"]
    assert result.modes[0].shape.at("FB", [0])[0] == pytest.approx(0, abs=1e-9)


@pytest.mark.long
def test_a_corner_is_taken_as_stiffened_and_says_so():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 2000], "C": [2000, 0, 2000]}
    members = {name: {"nodes": list(name)} for name in ("AB", "BC")}
    model = frame(
        {"main": IPE}, nodes, members, [{"node": "A", "fix": "clamped"}], [{"node": "C", "Fz": -1e4}]
    )
    result = wb.buckle(model, shell=True, members=["BC"])
    assert diagnostic(result, "joint-taken-as-stiffened").path == "nodes.B"
    assert "'AB'" in diagnostic(result, "walls-not-checked").message
    assert result.modes[0].factor == pytest.approx(result.beam_factor, rel=0.03)


@pytest.mark.long
def test_a_round_opening_has_the_area_of_its_circle():
    """The cells draw its edge as a polygon of some 20 sides, which has 2 % less."""
    model = beam(GIRDER, 3000, FORKS, UDL, openings=[{"x": 1000, "d": 400}, {"x": 1500, "d": 200, "z": 80}])
    surface = wb.buckle(model, shell=True).surface
    a, b, c, d = surface.points[surface.cells[surface.thickness < 10]].swapaxes(0, 1)
    web = np.linalg.norm(np.cross(c - a, d - b), axis=1).sum() / 2
    assert 3000 * 585 - web == pytest.approx(np.pi * (200**2 + 100**2), rel=0.03)


@pytest.mark.long
def test_round_openings_lie_between_their_two_squares():
    def cellular(**hole):
        model = beam(GIRDER, 5000, FORKS, UDL, openings=[{"x": [1000, 2000, 3000, 4000], **hole}])
        return wb.buckle(model, shell=True).modes[0].factor

    assert cellular(length=400, height=400) < cellular(d=400) < cellular(length=283, height=283)


def test_a_load_on_a_coped_flange_moves_to_what_is_left():
    copes = [{"end": "start", "flange": "top", "length": 200, "depth": 50}]
    whole, short = (
        coarse(beam(IPE, 4000, FORKS, [{**UDL[0], "span": [x, 4000]}], copes=copes))[0] for x in (0, 200)
    )
    assert 0.9 * short < whole < short


@pytest.mark.long
def test_a_stiffener_on_one_side_does_part_of_the_work_of_two():
    none, one, two = (
        coarse(beam(GIRDER, 3000, seats(100, 2900), UDL, stiffeners=plates))[0]
        for plates in (
            [],
            [{"x": [100, 2900], "t": 8, "sides": "left", "b": 40}],
            [{"x": [100, 2900], "t": 8}],
        )
    )
    assert 1.5 * none < one < 0.9 * two


@pytest.mark.parametrize(
    "section",
    [
        {"shape": "box", "h": 300, "b": 200, "t": 4},
        {"shape": "channel", "h": 300, "b": 90, "tw": 4, "tf": 8},
        {"shape": "tube", "d": 200, "t": 3},
    ],
    ids=["box", "channel", "tube"],
)
def test_a_stiffener_holds_any_section_under_a_load(section):
    load = [{"x": 600, "Fz": -1e4, "at": "top", "contact": 20}]
    bare, held = (
        coarse(beam(section, 1200, FORKS, load, stiffeners=plates))[0]
        for plates in ([], [{"x": 600, "t": 10}])
    )
    assert held > 1.1 * bare


@pytest.mark.long
def test_each_combination_has_its_own_shell():
    loads = [{**UDL[0], "case": "snow"}, {"x": 1500, "Fz": -1e4, "at": "top", "case": "point"}]
    model = beam(
        GIRDER, 3000, seats(0, "L"), loads, combinations={"light": {"snow": 1}, "heavy": {"snow": 2}}
    )
    result = wb.buckle(model, shell=True)
    assert result.case == "heavy"
    assert result.combinations["light"] == pytest.approx(2 * result.modes[0].factor, rel=1e-3)


@pytest.mark.long
def test_constant_loads_take_their_share_and_may_take_it_all():
    def with_constant(share):
        return beam(GIRDER, 3000, seats(0, "L"), [*UDL, {"qz": -10 * share, "at": "top", "constant": True}])

    alone, _ = coarse(with_constant(1e-6))
    assert coarse(with_constant(0.6 * alone))[0] == pytest.approx(0.4 * alone, rel=1e-3)
    with pytest.raises(wb.SolveError, match=r"constant loads alone buckle the walls, at about 0\.5"):
        wb.buckle(with_constant(2 * alone), shell=True)
    assert wb.buckle(with_constant(2 * alone), screen=True).shell.factor == 0


@pytest.mark.parametrize(
    "load", [{"temperature": 50}, {"x": 0, "settlement": {"uz": -20}}], ids=["heat", "settlement"]
)
def test_a_deformation_that_nothing_resists_buckles_nothing(load):
    assert wb.buckle(beam(GIRDER, 3000, FORKS, [load]), shell=True).modes == ()


@pytest.mark.long
def test_reversed_loads_get_a_mesh_that_shows_their_local_mode():
    """Pulled, a thin box never buckles. Pushed, its walls buckle as hinged plates, with k = 4."""
    box = {"shape": "box", "h": 202, "b": 202, "t": 2}
    result = wb.buckle(beam(box, 1200, FORKS, [{"x": "L", "Fx": 1000}]), shell=True)
    stress = 4 * np.pi**2 * 210000 / (12 * (1 - 0.3**2)) * (2 / 200) ** 2
    stored = pickle.loads(pickle.dumps(result))  # Before anything has asked for the reversed factor.
    assert stored.reversed_factor == pytest.approx(stress * 4 * 200 * 2 / 1000, rel=0.02)
    assert result.to_dict()["reversed_factor"] == stored.reversed_factor


@pytest.mark.long
def test_a_tie_never_buckles():
    result = wb.buckle(beam(IPE, 3000, CLAMP, [{"x": "L", "Fx": 1000}]), shell=True)
    assert (result.modes, result.beam_factor, result.shell.factor) == ((), None, None)
    assert result.reversed_factor == pytest.approx(np.pi**2 * 210000 * 6.038e6 / 6000**2 / 1000, rel=0.01)


@pytest.mark.parametrize(
    ("model", "keys", "words"),
    [
        (
            lambda: beam({"by_constants": CONSTANTS, "main": CONSTANTS}, 4000, FORKS, PUSH),
            {},
            "section 'main' of member 'beam' has no walls",
        ),
        (
            lambda: beam(IPE, 4000, FORKS, PUSH, material={"E": 11000, "G": 690}),
            {},
            "material 'steel'.*not isotropic",
        ),
        (lambda: beam(IPE, 4000, FORKS, PUSH), {"members": ["girder"]}, "no member 'girder'.*use 'beam'"),
        (
            lambda: beam(IPE, 4000, FORKS, UDL, openings=[{"x": 900, "d": 270}]),
            {},
            r"the opening at x = .*does not fit",
        ),
    ],
    ids=["constants", "timber", "unknown member", "opening too high"],
)
def test_what_cannot_be_a_shell_is_refused_by_name(model, keys, words):
    with pytest.raises(wb.InputError, match=words):
        wb.buckle(model(), shell=True, **keys)


def test_members_means_nothing_without_shell():
    with pytest.raises(wb.InputError, match="shell"):
        wb.buckle(beam(IPE, 4000, FORKS, PUSH), members=["beam"])


def test_beam_theory_takes_a_stiffener_as_a_warping_spring():
    spring = {"warp": 210000 / 2.6 * 200 * 585 * 30**3 / 3}
    plates = beam(GIRDER, 6000, FORKS, UDL, stiffeners=[{"x": [0, 2000], "t": 30}])
    springs = beam(GIRDER, 6000, [*FORKS, *({"x": x, "springs": spring} for x in (0, 2000))], UDL)
    assert wb.buckle(plates).modes[0].factor == pytest.approx(wb.buckle(springs).modes[0].factor, rel=1e-6)
    assert len(wb.static(plates).reactions) == len(FORKS)
