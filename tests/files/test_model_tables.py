"""What each table of a model gives the solvers."""

import math
from dataclasses import replace

import pytest
from sample_models import EVERY_KEY, beam, frame, refusal, saved, structure

import warpbeam as wb
from warpbeam.fem.model import Bow, Gravity, Imperfection, LineLoad, Mass, Place, PointLoad


@pytest.fixture(scope="module")
def portal(tmp_path_factory):
    return wb.read(saved(tmp_path_factory.mktemp("portal"), EVERY_KEY))


def test_materials_and_sections(portal):
    members, sections = portal.structure().members, portal.sections
    steel, aluminium = members["left"].material, members["brace"].material
    assert (steel.E, steel.G, steel.density, steel.fy) == (210e6, 81e6, 7.85, 355e3)
    assert pytest.approx(7e7 / 2.66) == aluminium.G
    assert sections["column"].It == 60e-8
    assert pytest.approx(78.1e-4, rel=2e-3) == sections["column"].A
    assert (sections["tie"].point("top"), sections["tie"].closed) == ((0, 0.04), True)
    assert members["left"].section is members["right"].section
    assert portal.warnings == ()


def test_members_and_joints(portal):
    built = portal.structure()
    rafter = built.members["rafter"]
    assert built.nodes["B"] == (0, 0, 4)
    assert (rafter.section.name, rafter.section_end.name, rafter.align) == ("deep", "shallow", "top")
    assert rafter.release_end == {"ry": 5000}
    assert built.members["brace"].release_start == {"ry": 0, "rz": 0}
    assert (built.members["right"].roll, built.members["left"].elements) == (180, 8)
    assert built.joints == {"B": "continuous", "C": 20}


def test_supports(portal):
    _, skew, sheet = portal.structure().supports
    assert skew.place == Place(node="pied droit", axes=((1, 0.1, 0), (0, 1, 0)))
    assert skew.springs == {"ry": pytest.approx(100 * 180 / math.pi)}
    assert sheet.place == Place(member="rafter", span=(1, 6), at="top")
    assert (sheet.springs, sheet.shear, sheet.buckling_only) == ({"rx": 2}, {"uy": 300}, True)
    assert sheet.label == "the shear panel from x = 1 m to L of rafter (top)"


def test_loads_masses_and_imperfection(portal):
    built = portal.structure()
    roof = Place(member="rafter", span="all", at="top", offset=(0, 0.05))
    eaves = Place(node="B", member="left", at=(0.1, 0.0925), axes="local", on_wall=True)
    assert tuple(replace(load, label="a load") for load in built.loads) == (
        LineLoad(roof, ((0, 0, -5), (0, 0, -8)), (0.1, 0.1), (0, 0, 1), case="snow"),
        PointLoad(eaves, (3, 0, 0), bimoment=0.01, case="wind"),
        Gravity((0, 0, -9.80665), "rafter", constant=True, case="dead"),
    )
    assert built.combinations == {"ULS 1": {"dead": 1.35, "snow": 1.5, "wind": 0.9}}
    assert built.masses == (
        Mass(Place(member="rafter", x=3), 0.2, (0.001, 0, 0), label="the mass at x = L/2 of rafter"),
    )
    bow = Bow("rafter", uy=0.012, rx=math.pi / 360)
    assert built.imperfection == Imperfection(1, 0.005, (bow,), (0.005, 0))


def test_local(portal):
    problem = portal.local_problem()
    assert (problem["section"].name, problem["material"].name) == ("drawn", "steel")
    assert [problem[key] for key in ("N", "My", "Mz", "B")] == [-1, -0.5, 0, 0]
    assert (problem["lengths"], problem["strips"]) == ((0.1, 0.2), "as_drawn")


def test_a_file_of_sections_alone():
    model = wb.Model.from_dict({"sections": {"bar": {"shape": "rectangle", "h": 20, "b": 10}}})
    assert pytest.approx(200) == model.sections["bar"].A
    with pytest.raises(wb.InputError, match="no member"):
        model.structure()
    with pytest.raises(wb.InputError, match=r"no \[local\] table"):
        model.local_problem()


def test_springs_and_masses_are_per_length_only_with_a_span():
    built = structure(
        supports=[{"span": "all", "springs": {"uy": "50 kN/m/m"}}, {"x": 0, "springs": {"uy": "50 kN/m"}}],
        masses=[{"span": [0, 1000], "mass": "20 kg/m"}],
    )
    assert [support.springs["uy"] for support in built.supports] == [0.05, 50]
    assert built.masses[0].mass == 2e-5
    assert "with a span it is per" in refusal(beam(supports=[{"span": "all", "springs": {"uy": "5 kN/m"}}]))


@pytest.mark.parametrize(
    ("roll", "degrees"), [(30, 30), ("30°", 30), ("-90 deg", -90), ("0.5 rad", 28.64789)]
)
def test_angles_are_in_degrees(roll, degrees):
    member = structure(members={"beam": {"length": 6000, "roll": roll}}).members["beam"]
    assert member.roll == pytest.approx(degrees)


def test_a_member_given_by_its_length_uses_the_nodes_that_lie_at_its_ends():
    members = {"beam": {"length": "6 m"}, "post": {"nodes": ["tip", "top"]}}
    nodes = {"tip": [6000, 0, 0], "top": [6000, 0, 3000]}
    built = structure(nodes=nodes, members=members, supports=None, loads=None)
    assert built.members["beam"].nodes == ("start", "tip")


def position(end, x):
    data = frame({"A": [0, 0, 0], "B": end}, ["AB"], supports=[{"x": x, "fix": "uz"}])
    return wb.Model.from_dict(data).structure().supports[0].place.x


@pytest.mark.parametrize(
    ("end", "x"),
    [
        (["20 ft", 0, 0], "240 in"),
        ([0.1 + 0.2, 0, 0], 0.3),
        ([5000, 0, 1000], 5099),
        ([5000, 0, 1000], "5.1 m"),
        ([866, 0, 500], 1000),
        ([707.11, 0, 707.11], 1000),
        ([5000, 0, 1000], "L"),
    ],
)
def test_the_length_as_one_would_type_it_is_the_end(end, x):
    assert position(end, x) == position(end, "L")


@pytest.mark.parametrize("end", [[4000, 0, 0], [2400, 0, 3200], [4000 / 3**0.5] * 3])
def test_a_point_just_short_of_the_end_stays_where_it_is(end):
    assert position(end, 3999.999) == 3999.999


@pytest.mark.parametrize(
    ("x", "expected"), [("L/4", 1500), ("0.25 L", 1500), ("2L/3", 4000), ("0.5*L", 3000)]
)
def test_positions_as_shares_of_the_length(x, expected):
    assert position([6000, 0, 0], x) == pytest.approx(expected, rel=1e-15)


def test_rounded_moduli_may_stand_beside_nu():
    material = structure(materials={"s": {"E": 210000, "G": 81000, "nu": 0.3}}).members["beam"].material
    assert material.G == 81000


def test_a_moment_of_zero_keeps_no_lever():
    assert structure(loads=[{"x": 0, "Fz": 1, "My": 0, "lever": [1, 0, 0]}]).loads[0].lever is None
