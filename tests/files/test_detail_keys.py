"""Stiffeners, copes, openings, contact lengths and plane frames in a model."""

import pytest

import warpbeam as wb


def beam(**keys):
    model = wb.Model(**keys).material("steel", E=210e3, nu=0.3).section("main", catalog="IPE 300")
    return model.member("beam", length="6 m")


def detailed():
    model = beam(plane="xz").support(x=0, fix="fork", at="bottom", contact="10 cm")
    model.load(x="L/2", Fz=-1, at="top", contact=50)
    model.stiffener(x=[0, "L/2"], t="1 cm").stiffener(x="L", t=8, sides=1, b=40)
    model.cope(end="start", flange="top", length=200, depth="3 cm")
    return model.opening(x=["1 m", "2 m"], d=150).opening(x="3L/4", length=400, height=120, z=-10)


def test_the_details_reach_the_solver_in_the_models_units():
    built = detailed().structure()
    assert built.plane == "XZ"
    assert (built.supports[0].place.contact, built.loads[0].place.contact) == (100, 50)
    assert [(s.member, s.x, s.t, s.sides, s.b, s.key) for s in built.stiffeners] == [
        ("beam", 0, 10, "both", None, ("stiffeners", 0)),
        ("beam", 3000, 10, "both", None, ("stiffeners", 0)),
        ("beam", 6000, 8, "right", 40, ("stiffeners", 1)),
    ]
    assert [(c.end, c.flange, c.length, c.depth) for c in built.copes] == [("start", "top", 200, 30)]
    assert [(o.x, o.length, o.height, o.round, o.z) for o in built.openings] == [
        (1000, 150, 150, True, None),
        (2000, 150, 150, True, None),
        (4500, 400, 120, False, -10),
    ]


@pytest.mark.parametrize("name", ["beam.toml", "beam.json"])
def test_the_details_are_written_and_read_again(tmp_path, name):
    detailed().write(tmp_path / name)
    assert wb.read(tmp_path / name) == detailed()


COPE = {"end": "start", "flange": "top", "length": 200, "depth": 50}


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"stiffeners": [{"x": [0, 7000], "t": 8}]}, r"stiffeners\[0\].x\[1\] = 7000: .*off member.*6000 mm"),
        ({"stiffeners": [{"x": 0}]}, "t is missing"),
        ({"stiffeners": [{"x": [], "t": 8}]}, "it is empty"),
        ({"stiffeners": [{"x": 0, "t": "8 m"}]}, "thicker than"),
        ({"stiffeners": [{"x": 0, "t": 8, "sides": 3}]}, "both, left, right"),
        (
            {"stiffeners": [{"x": 9, "t": 8}, {"x": 5, "t": 8}]},
            r"^stiffeners\[1\]: the stiffener at x = 5 mm overlaps the stiffener at x = 9 mm",
        ),
        ({"copes": [COPE | {"depth": 300}]}, r"copes\[0\].depth = 300: .*depth of 300 mm"),
        ({"copes": [COPE | {"length": 6000}]}, "whole length"),
        ({"copes": [COPE, COPE]}, r"copes\[1\]: the top cope at the start no. 2 overlaps"),
        ({"copes": [COPE, COPE | {"end": "end", "length": 5900}]}, "overlaps"),
        ({"copes": [COPE, COPE | {"flange": "bottom", "depth": 250}]}, "together with"),
        ({"openings": [{"x": 900, "d": 90, "length": 90}]}, r"openings\[0\].length = 90: d already"),
        ({"openings": [{"x": 900, "length": 90}]}, "height is missing"),
        ({"openings": [{"x": 40, "d": 90}]}, "reaches an end"),
        ({"openings": [{"x": [900, 950], "d": 90}]}, "at x = 950 mm overlaps"),
        (
            {"sections": {"main": {"A": 1, "Iy": 1, "Iz": 1, "It": 1}}, "copes": [COPE]},
            r"copes\[0\]: .*has no walls",
        ),
        ({"supports": [{"span": "all", "fix": "uy", "at": "top", "contact": 9}]}, "contact = 9: .*span"),
        ({"loads": [{"x": 0, "Fz": 1, "at": "top", "contact": "7 m"}]}, "longer than member"),
        ({"loads": [{"x": 0, "Fz": 1, "at": "top", "contact": 0}]}, "positive"),
        ({"masses": [{"x": 0, "mass": 1, "contact": 9}]}, "unknown key"),
    ],
)
def test_a_detail_that_cannot_be_built_is_refused(tables, expected):
    with pytest.raises(wb.InputError, match=expected):
        wb.Model.from_dict(beam().to_dict() | tables)


def test_contact_away_from_a_wall_is_warned_of():
    (warning,) = beam().support(x=0, fix="fork", contact=100).warnings
    assert warning.startswith("supports[0].contact = 100: it has no effect")
    assert not detailed().warnings


def test_a_plane_frame_may_have_rounded_coordinates_but_may_not_leave_its_plane():
    def cantilever(y):
        made = (
            wb.Model(plane="XZ")
            .material("steel", E=210000, nu=0.3)
            .section("s", A=1e4, Iy=1e8, Iz=1e8, It=1e8)
        )
        made.node("A", 0, 0, 0).node("B", 4000, y, 0).member("beam", nodes=["A", "B"])
        return made.support(node="A", fix="clamped").load(node="B", Fz=-1000)

    assert wb.static(cantilever(0.1)).reactions[0].Fz == pytest.approx(1000)
    with pytest.raises(wb.InputError) as caught:
        wb.static(cantilever(400))
    assert [(one.code, one.path) for one in caught.value.diagnostics] == [("out-of-plane", "members.beam")]
