"""Lists and `every`: one entry that applies in full at each of many places."""

import pytest
from sample_models import beam

import warpbeam as wb

TWO_SPANS = {
    "nodes": {"A": [0, 0, 0], "B": [3000, 0, 0], "C": [6000, 0, 0]},
    "members": {"left": {"nodes": ["A", "B"]}, "right": {"nodes": ["B", "C"]}},
    "supports": [{"node": ["A", "C"], "fix": ["pin", "rx"]}],
}


def model(**tables):
    return wb.Model.from_dict(beam(**tables))


def positions(x, **tables):
    return [load.place.x for load in model(loads=[{"x": x, "Fz": -1}], **tables).structure().loads]


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (["1 m", "L/2", 5000], [1000, 3000, 5000]),
        ({"every": "1.5 m"}, [0, 1500, 3000, 4500, 6000]),
        ({"every": "2.5 m"}, [0, 2500, 5000]),
        ({"every": "L/3", "from": "L/3"}, [2000, 4000, 6000]),
        ({"every": 0.1, "from": 0.1, "to": 0.3}, [0.1, 0.2, 0.3]),
        ({"Every": 1000, "from": 500, "to": "L/2"}, [500, 1500, 2500]),
    ],
)
def test_distances(x, expected):
    assert positions(x) == expected


@pytest.mark.parametrize("parts", [7, 11, 49])
def test_equal_parts_end_at_the_end(parts):
    found = positions({"every": f"L/{parts}"})
    assert (len(found), found[-1]) == (parts + 1, 6000)


def test_a_series_reaches_the_end_of_a_sloping_member_with_rounded_coordinates():
    sloping = {"nodes": {"A": [0, 0, 0], "B": [5196, 0, 3000]}, "members": {"m": {"nodes": ["A", "B"]}}}
    found = positions({"every": 2000}, supports=None, **sloping)
    assert found == [0, 2000, 4000, pytest.approx((5196**2 + 3000**2) ** 0.5, rel=1e-12)]


def test_each_place_carries_the_whole_load_and_has_its_own_reaction():
    short = model(**TWO_SPANS, loads=[{"member": ["left", "right"], "x": [1000, 2000], "Fz": -500}])
    assert [reaction.Fz for reaction in wb.static(short).reactions] == pytest.approx([1000, 1000])
    assert [one.label for one in short.structure().supports] == ["the pin at node A", "the pin at node C"]
    assert short.structure().loads[3].label == "the point load at x = 2000 mm of right"


@pytest.mark.parametrize(
    ("pattern", "names"), [("*", ["left", "right"]), ("r*", ["right"]), (["???t"], ["left"])]
)
def test_patterns(pattern, names):
    loads = model(**TWO_SPANS, loads=[{"member": pattern, "qz": -1}]).structure().loads
    assert [load.place.member for load in loads] == names


@pytest.mark.long
def test_a_list_of_springs_is_stiffened_together():
    """Winter: two braces at the third points need 3 P / a each, where P is the Euler load of a third."""
    strut = beam(
        sections={"main": {"A": 1e4, "Iy": 1e9, "Iz": 1e6, "It": 1e8}}, loads=[{"x": "L", "Fx": -1000}]
    )
    strut["supports"].append({"x": {"every": "L/3", "from": "L/3", "to": "2L/3"}, "springs": {"uy": 1}})
    euler = 3.141592653589793**2 * 210000 * 1e6 / 2000**2
    assert wb.brace(wb.Model.from_dict(strut)).threshold == pytest.approx(3 * euler / 2000, rel=0.01)


def test_a_sweep_varies_the_spacing():
    """Euler's load goes with the square of the number of bays."""
    strut = model(
        sections={"main": {"A": 1e4, "Iy": 1e9, "Iz": 1e6, "It": 1e8}},
        supports=[{"x": 0, "fix": "ux"}, {"x": {"every": "L"}, "fix": "fork"}],
        loads=[{"x": "L", "Fx": -1000}],
    )
    one, three = (row.factor for row in wb.sweep(strut, vary={"supports.1.x.every": ["6 m", "2 m"]}))
    assert three / one == pytest.approx(9, rel=1e-3)


@pytest.mark.long
@pytest.mark.parametrize(("x", "path"), [([0, 6000], "x[1]"), ({"every": "6 m"}, "x.every")])
def test_a_sweep_says_when_a_listed_place_stays_behind(x, path):
    held = model(supports=[{"x": 0, "fix": "ux"}, {"x": x, "fix": "fork"}])
    result = wb.sweep(held, vary={"members.beam.length": [7000]})
    assert [one.path for one in result.diagnostics if one.code == "position-not-varied"] == [
        f"supports[1].{path}"
    ]


@pytest.mark.parametrize(
    ("place", "code", "path"),
    [
        ({"member": "left", "x": []}, "invalid-input", "x"),
        ({"member": [], "x": 0}, "invalid-input", "member"),
        ({"member": "left", "x": [1500, "L/2"]}, "duplicate", "x[1]"),
        ({"member": "left", "x": [0, 4000]}, "off-member", "x[1]"),
        ({"node": ["B", "b"]}, "duplicate", "node[1]"),
        ({"node": "Q*"}, "unknown-name", "node"),
        ({"member": ["*", "left"], "x": 0}, "duplicate", "member[1]"),
        ({"node": ["B", "Q"]}, "unknown-name", "node[1]"),
        ({"member": "left", "x": {"every": 0}}, "invalid-input", "x.every"),
        ({"member": "left", "x": {"every": "-L/2"}}, "invalid-input", "x.every"),
        ({"member": "left", "x": {"from": 0}}, "missing-key", "x"),
        ({"member": "left", "x": {"every": 1, "from": 9, "to": 5}}, "invalid-input", "x.to"),
        ({"member": "left", "x": {"every": 1e-30}}, "too-large", "x.every"),
    ],
)
def test_faults(place, code, path):
    with pytest.raises(wb.InputError) as caught:
        model(**TWO_SPANS, loads=[place | {"Fz": -1}])
    assert [(one.code, one.path) for one in caught.value.diagnostics] == [(code, f"loads[0].{path}")]


def test_the_limit_holds_on_the_total(monkeypatch):
    monkeypatch.setattr("warpbeam.files.input_limits.ENTRIES", 100)
    with pytest.raises(wb.InputError, match=r"loads\[1\].*limit of 100 places"):
        model(loads=[{"x": {"every": 100}, "Fz": -1}] * 2)


@pytest.mark.parametrize(
    ("place", "codes"),
    [
        ({"x": {"every": 1000}}, ["repeated-place"]),
        ({"x": {"every": 1000, "from": 1000}}, []),
        ({"node": "B"}, ["key-unused"]),
        ({"node": ["A", "C"]}, []),
        ({"member": "left", "x": {"every": "1500 m"}}, ["long-spacing"]),
    ],
)
def test_warnings(place, codes):
    made = model(**TWO_SPANS, loads=[{"member": ["left", "right"], "Fz": -1} | place])
    assert [one.code for one in made.diagnostics] == codes


def test_details_masses_and_builders_take_them_and_they_are_saved(tmp_path):
    made = model(**TWO_SPANS, loads=None)
    made.stiffener(member=["left", "right"], x={"every": "L/3", "from": "L/3"}, t=8)
    made.opening(member="left", x={"every": 1000, "from": 500}, d=100).mass(node=["A", "B"], mass="5 kg")
    made.write(tmp_path / "model.toml")
    structure = wb.read(tmp_path / "model.toml").structure()
    assert (len(structure.stiffeners), len(structure.openings), len(structure.masses)) == (6, 3, 2)
