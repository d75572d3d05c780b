"""Bad input names its place, its value and the remedy, and all of it at once."""

import json
import math

import pytest
from sample_models import FORK_BEAM, beam, file_refusal, frame, refusal

CONSTANTS = {"A": 100, "Iy": 1e4, "Iz": 1e4, "It": 50}
CHAIN = {"points": [[0, 0], [0, 100], [50, 100]], "t": 2}
CORNER = {"A": [0, 0, 0], "B": [0, 0, 3000], "C": [4000, 0, 3000]}


def material(**keys):
    return beam(materials={"s": {"E": 2e5, **keys}})


def section(**keys):
    return beam(sections={"s": keys})


def member(**keys):
    return beam(members={"beam": {"length": 6000, **keys}})


def support(**keys):
    return beam(supports=[keys])


def load(**keys):
    return beam(loads=[keys])


def corner(**tables):
    return frame(CORNER, ["AB", "BC"], **tables)


FAULTS = [
    (beam(suports=[]), 'suports: unknown key: did you mean "supports"?'),
    (beam(format=2, future=1), "format = 2: this warpbeam reads format 1: upgrade"),
    (beam(units={"force": "kg"}), 'units.force = "kg": wrong dimension'),
    (beam(units={"stress": "MPa"}), "only force and length"),
    (beam(units="SI"), 'units = "SI": expected a table with keys such as force, length'),
    (beam(materials=None), "the model has no material"),
    (beam(materials={"E": 2e5, "nu": 0.3}), "the name is missing: expected tables such as [materials.steel]"),
    (beam(supports={"x": 0}), "start each with [[supports]]"),
    (material(), "materials.s: nu or G is missing"),
    (material(nu=3), "materials.s.nu = 3: Poisson's ratio lies"),
    (material(nu=0.3, E="210 kN"), 'E = "210 kN": wrong dimension: kN is a force, but a stress'),
    (material(nu=0.3, E=math.nan), "materials.s.E = nan: expected a finite number"),
    (material(nu=0.3, E="1e999 Pa"), "expected a finite number"),
    (material(nu=0.3, E=10**400), "out of range"),
    (material(nu=0.3, E=0), "E = 0: expected a positive number"),
    (material(nu=0.3, E=True), "E = true: expected a number"),
    (material(nu=0.3, units={}), "it belongs at the top of the file"),
    (section(**CONSTANTS, Iyz=1e4), "sections.s.Iyz = 10000.0"),
    (section(A=100, Iy=1e4, It=50), "Iz missing"),
    (section(A=100, Ix=1e4, Iz=1e4, It=5), "the strong axis of an upright section is Iy"),
    (section(**CONSTANTS, bottom=50), "give a negative value"),
    (section(h=100, b=50), "sections.s: shape is missing"),
    (section(shape="chanel", h=100), 'did you mean "channel"?'),
    (section(shape="tube", d=100, t=5, h=3), 'sections.s.h = 3: the shape "tube" has no such dimension'),
    (section(shape="tube", d=100, t=[5, 6]), "a shape takes one value"),
    (section(shape="tube", catalog="IPE 300"), "shape already gives the geometry"),
    (section(catalog="IPE 300", h=400), "the catalogue fixes the dimensions"),
    (section(catalog="IPE 301"), "IPE 300"),
    (section(points=CHAIN["points"]), "its thickness is missing"),
    (section(**CHAIN, walls=[[0, 1, 2]]), "sections.s.t = 2: this is for a chain"),
    (section(points=CHAIN["points"], walls=[[0, 1, 2], [1, 2, 2]], closed=True), "enclose no cell"),
    (member(section="mian"), 'section = "mian": there is no section of this name: did you mean "main"?'),
    (member(elements=2.5), "elements = 2.5: expected a whole number"),
    (member(align="tpo"), 'did you mean "top"?'),
    (member(release_end=["pin"]), 'release_end[0] = "pin": unknown word'),
    (member(release_end={"ry": -1}), "release_end.ry = -1: cannot be negative"),
    (beam(members={"beam": {}}), "members.beam: its ends are missing"),
    (beam(members={"a": {"length": 1}, "b": {"length": 2}}, supports=None, loads=None), 'on top of "a"'),
    (frame(CORNER, ["AB", "BD"]), 'members.BD.nodes[1] = "D": there is no node'),
    (frame(CORNER, ["AB", "CC"]), "members.CC: both of its ends are the same node"),
    (frame(CORNER | {"D": [0, 0, "3 m"]}, ["AB", "DC"]), 'node "D" is coincident with node "B"'),
    (frame(CORNER | {"C": [1, 2]}, ["AB", "BC"]), "nodes.C = [1, 2]: expected three coordinates"),
    (frame(CORNER, ["AB"], loads=[{"node": "C", "Fx": 1}]), 'no member meets node "C"'),
    (corner(joints={"Q": {"warping": "free"}}), "joints.Q: there is no node"),
    (corner(joints={"B": {"warping": "fre"}}), 'did you mean "free"?'),
    (corner(loads=[{"qz": -1}]), "loads[0]: member is missing: the model has 2"),
    (corner(loads=[{"node": "A", "member": "BC", "Fx": 1}]), 'it does not meet node "A": use AB'),
    (corner(imperfection={"amplitude": "L/1000"}), "L is ambiguous"),
    (support(fix="fork"), "supports[0]: its place is missing"),
    (support(x=0, fix="uy, uz"), 'write them as a list, ["uy", "uz"]'),
    (support(span="6 m", fix="uy"), 'expected [start, end] or "all"'),
    (support(x=0), "supports[0]: it holds nothing"),
    (support(x=6001, fix="uy"), 'supports[0].x = 6001: this point is off member "beam"'),
    (support(x=-1, fix="uy"), "from 0 to its length of 6000 mm"),
    (support(x=0, span="all", fix="uy"), "keep one of node, x and span"),
    (support(span=[3000, 1000], fix="uy"), "span = [3000, 1000]: it has no length or runs backwards"),
    (support(x=0, springs={"uy": -5}), "springs.uy = -5: cannot be negative"),
    (support(x=0, shear={"uy": 5}), "a shear panel acts along a member"),
    (support(x=0, fix="uy", axes={"x": [1, 0, 0], "y": [2, 0, 0]}), "do not span a plane"),
    (support(x=0, fix="uy", buckling_only="yes"), "expected true or false"),
    (load(x=0), "loads[0]: it has no value"),
    (load(Fz=-1), "loads[0]: its place is missing: give a node or an x"),
    (load(span="all", Fz=-1), "loads[0].Fz = -1: this acts at a point"),
    (load(x=0, qz=-1), "loads[0].qz = -1: a line load cannot act at an x or a node"),
    (load(qz=[1, 2, 3]), "expected one value, or [start, end]"),
    (load(x=0, Fz=1, lever=[1, 0, 0]), "this load has none"),
    (load(x=0, My=1, lever=[1, 1, 0]), "at right angles"),
    (load(x=0, My=1, lever=[0, 0, 0]), "at right angles"),
    (load(mx=1, lever=[1, 0, 0]), "at right angles"),
    (load(x=0, My=1, lever=[1, 0, 0], moment_type="semitangential"), "keep one of the two"),
    (load(x=0, My=1, moment_type="quasi-tangential"), "give lever"),
    (load(gravity=[0, 0, -9810]), "self-weight needs a density: give materials.steel one"),
    (material(nu=0.3, density=0) | {"loads": [{"gravity": [0, 0, 1], "at": "top"}]}, "at their centroids"),
    (section(**CONSTANTS) | {"loads": [{"qz": 1, "at": "top"}]}, "it has no outline"),
    (load(qz=1, case="wind") | {"combinations": {"ULS": {"wnid": 1}}}, 'did you mean "wind"?'),
    (beam(masses=[{"x": 0}]), "masses[0]: mass is missing"),
    (beam(imperfection={"mode": 1}), "amplitude is missing"),
    (beam(imperfection={}), "imperfection: it is empty"),
    (beam(imperfection={"sway": {"x": 200}}), 'such as "1/200"'),
    (beam(imperfection={"bows": [{}]}), "imperfection.bows[0]: it has no amplitude"),
    (beam(local={"N": 0}), "local: it has no load"),
]


@pytest.mark.parametrize(("data", "message"), FAULTS, ids=[message[:40] for _, message in FAULTS])
def test_one_fault_gives_one_message(data, message):
    found = refusal(data)
    assert message in found
    assert "\n" not in found


def test_all_errors_come_at_once_with_file_line_key_and_value(tmp_path):
    text = FORK_BEAM.replace("210 GPa", "210 m").replace("tw = 3", "TW = -3").replace("qz", "qzz")
    lines = file_refusal(tmp_path, text.replace('x = "L"', 'x = "5 m"')).split("\n  ")
    assert lines[0] == "4 errors in the model:"
    assert [line.removeprefix(f"{tmp_path / 'model.toml'}, ").split(": ")[:2] for line in lines[1:]] == [
        ["line 4", 'materials.steel.E = "210 m"'],
        ["line 11", "sections.I156.tw = -3"],
        ["line 22", 'supports[1].x = "5 m"'],
        ["line 26", 'loads[0].qzz = "-81.9 N/m"'],
    ]


def test_json_errors_have_lines_too(tmp_path):
    text = json.dumps(load(x=7000, Fz=1), indent=1)
    line = text[: text.index("7000")].count("\n") + 1
    assert f"m.json, line {line}: loads[0].x = 7000" in file_refusal(tmp_path, text, "m.json")


def test_a_message_cannot_steer_a_terminal():
    message = refusal(beam(**{"\x1b[2J\x9b": 1}))
    assert message.isprintable()
