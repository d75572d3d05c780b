"""What people read: engineers' units whatever the model's, inputs as typed, names, and the worst first."""

import json
import pickle
import re

import pytest
from pytest import approx

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.presenters.lookup import presenter
from warpbeam.presenters.terminal import MOST_ROWS, diagnostic_lines
from warpbeam.sections.common.diagnostic import Diagnostic

LBF = 4.4482216152605
SIZES = {"N": 1, "kN": 1e3, "lbf": LBF, "kip": 1e3 * LBF, "mm": 1, "m": 1e3, "in": 25.4, "ft": 304.8}
METRIC, US = [("N", "mm"), ("kN", "m"), ("N", "m")], [("lbf", "in"), ("kip", "ft")]
NUMBER = re.compile(r"-?\d+\.?\d*")
RAW = re.compile(r"\de[-+]?\d|[Nfp]/(mm|m|in|ft)²|(N|lbf|kip)·|(supports|loads|trains|masses)\[")
STEEL = {"steel": {"E": "210 GPa", "nu": 0.3, "fy": "355 MPa"}}
FORKS = [{"x": 0, "fix": ["fork", "ux"]}, {"x": "L", "fix": "fork"}]


def girder(force, length):
    """A 6 m beam, mostly in bare numbers, whose thin web buckles first."""
    N, mm = 1 / SIZES[force], 1 / SIZES[length]
    sizes = {"h": "600 mm", "b": "200 mm", "tf": "12 mm", "tw": "3 mm"}
    return {
        "title": "Girder",
        "units": {"force": force, "length": length},
        "materials": {
            "steel": {"E": 210e3 * N / mm**2, "nu": 0.3, "fy": 355 * N / mm**2, "density": "7850 kg/m3"}
        },
        "sections": {"main": {"shape": "I", **sizes, "made": "welded"}},
        "members": {"beam": {"length": 6000 * mm}},
        "supports": FORKS,
        "loads": [{"x": "L/3", "Fz": -50e3 * N, "at": "top"}],
        "local": {"My": -100e6 * N * mm},
        "design": {"code": "EN 1993-1-1"},
    }


def without_walls(data):
    """So that no shell is solved."""
    constants = {"A": "65 cm2", "Iy": "46000 cm4", "Iz": "1600 cm4", "It": "24 cm4", "Iw": "1380000 cm6"}
    return data | {"sections": {"main": constants | {"top": "300 mm", "bottom": "-300 mm"}}}


def rolled(data):
    """With no plateau in the shear, along which round-off would choose the place of the peak."""
    return data | {"sections": {"main": {"catalog": "IPE 400"}}, "loads": [{"qz": ["-5 kN/m", "-9 kN/m"]}]}


def braced(data):
    return without_walls(data) | {"supports": [*FORKS, {"x": "L/2", "springs": {"uy": 1}, "at": "top"}]}


def overloaded(data):
    return data | {"loads": [{"x": "L/3", "Fz": "-300 kN"}]}


def bent(data):
    return data | {"loads": [{"x": 0, "My": "100 kNm"}, {"x": "L", "My": "-100 kNm"}]}


def travelled(data):
    return without_walls(data) | {"loads": [], "trains": [{"wheels": [0], "Fz": "-20 kN"}]}


def bowed(data):
    return data | {"imperfection": {"bows": [{"uy": "L/500"}]}}


def printed(tmp_path, capsys, data, command):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(data), encoding="utf-8")
    name, *options = command.split()
    assert main([name, str(path), *options]) == 0
    return capsys.readouterr().out


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("command", "change", "metric", "us"),
    [
        ("section", dict, "cm⁶", "in⁶"),
        long("static", overloaded, "at a stress of", "total (in)"),
        long("buckle --no-screen", dict, "kNm", "kip-ft"),
        long("static --envelope", travelled, "train at (m)", "train at (ft)"),
        long("vibrate", dict, " kg", " lb"),
        long("local", dict, "half-wavelength (mm)", "half-wavelength (in)"),
        long("check", bent, "(6 m)²", " ft)²"),
        long("design", rolled, "kNm", "kip-ft"),
        long("collapse --elastic --to 1", bowed, "displacement (mm)", "displacement (in)"),
        long("brace", braced, "kN/m", "kip/in"),
        long("sweep --vary materials.steel.nu=0.25,0.3 --analysis static --workers 1", dict, "(mm)", "(in)"),
    ],
)
def test_every_command_gives_the_same_figures_in_any_units(tmp_path, capsys, command, change, metric, us):
    for systems, expected in ((METRIC, metric), (US, us)):
        first, *others = (printed(tmp_path, capsys, change(girder(*units)), command) for units in systems)
        assert expected in first and not RAW.search(first), first
        for text in others:
            assert (
                re.sub("-+", "-", NUMBER.sub("#", text)).split()
                == re.sub("-+", "-", NUMBER.sub("#", first)).split()
            )
            figures = [[float(one) for one in NUMBER.findall(own)] for own in (text, first)]
            assert figures[0] == approx(figures[1], rel=0.01, abs=1e-3)


@pytest.mark.long
@pytest.mark.parametrize(("units", "stress"), [(("kN", "m"), "MPa"), (("kip", "ft"), "ksi")])
def test_the_check_of_the_walls_speaks_engineers_units(units, stress):
    (found, *_) = wb.buckle(wb.Model.from_dict(girder(*units)), screen=True).diagnostics
    assert re.search(rf"near x = [\d.]+ (m|ft), at a stress of [\d.]+ {stress}", found.message), found
    assert not RAW.search(found.text)


@pytest.mark.parametrize(("units", "shear"), [(("N", "m"), "33.33"), (("lbf", "in"), "7.494")])
def test_the_figures_are_those_of_statics_and_json_keeps_the_model_s_units(units, shear):
    result = wb.static(wb.Model.from_dict(girder(*units)))
    assert re.search(rf"fork at x = 0 +{shear}\b", "\n".join(presenter(result).text("")))  # 2/3 of 50 kN.
    assert result.to_dict()["reactions"][0]["Fz"] == approx(50e3 * 2 / 3 / SIZES[units[0]])
    assert not RAW.search(re.sub("<[^>]*>", " ", str(presenter(result).summary().headline())))


@pytest.mark.parametrize("units", METRIC)
def test_an_error_of_a_section_quotes_what_was_typed_and_gives_the_rest_a_unit(units):
    mm = 1 / SIZES[units[1]]
    section = {"shape": "I", "h": "2 cm", "b": 150 * mm, "tf": 12 * mm, "tw": 5 * mm}
    with pytest.raises(wb.InputError, match="both flanges = 24 mm must be less than h = 2 cm"):
        wb.Model.from_dict(girder(*units) | {"sections": {"main": section}})


def test_a_us_shape_is_shown_in_inches_and_its_json_is_in_millimetres(capsys):
    main(["section", "W14x22"])
    assert re.search(r"h = 13.7 in.*\nA +6\.4\d+ +in²", capsys.readouterr().out, re.DOTALL)  # AISC: 6.49.
    assert wb.section("W14x22").to_dict()["A"] == approx(6.49 * 25.4**2, rel=2e-3)


def beam(**tables):
    base = {"materials": STEEL, "sections": {"main": {"A": 5e3, "Iy": 8e7, "Iz": 6e6, "It": 2e5}}}
    return wb.Model.from_dict(base | {"members": {"beam": {"length": "6 m"}}, "supports": FORKS} | tables)


def test_supports_and_loads_go_by_name_or_by_kind_place_and_point(tmp_path):
    model = beam().support(name="Prop", x="1500 mm", fix="uz").support(x="10 ft", springs={"uy": 5})
    model.support(name="Tie", x={"every": "150 cm", "from": 3500}, fix="uy", at="centroid")
    model.load(qz=-1, case="snow").load(qz=-2, case="snow").load(name="Hoist", x="L/2", Fz=-1)
    model.write(tmp_path / "named.toml")
    for same in (wb.read(tmp_path / "named.toml").structure(), pickle.loads(pickle.dumps(model.structure()))):
        assert [one.title for one in same.supports] == [
            "fork at x = 0",
            "fork at x = L",
            "Prop",
            "spring at x = 10 ft",
            "Tie at x = 350 cm (centroid)",
            "Tie at x = 500 cm (centroid)",
        ]
        labels = [one.label for one in same.loads]
        assert labels == ["the line load (case snow) no. 1", "the line load (case snow) no. 2", "Hoist"]


def test_a_diagnostic_names_the_load_and_keeps_its_key():
    model = beam(loads=[{"qz": -1}, {"name": "Post", "x": 0, "Fz": -5}])
    (found,) = (one for one in wb.buckle(model).diagnostics if one.code == "load-into-support")
    assert found.message.startswith("Post goes straight") and found.path == "loads[1]"


def test_a_named_train_keeps_its_key_in_json():
    result = wb.static(beam().train(name="Crane", wheels=[0], Fz=-1, position="2500 mm"))
    assert result.to_dict()["positions"] == {"trains[0]": 2500}
    assert "Crane at 2.5 m" in "\n".join(presenter(result).text(""))


@pytest.mark.parametrize(
    ("loads", "is_shown"),
    [
        ([{"qz": -1}], False),
        ([{"qz": 1}], True),
        ([{"qz": -1, "constant": True}, {"x": 0, "My": 1e6}], True),
        ([{"x": "L", "Fx": 1e3}], True),
    ],
)
def test_the_reversed_factor_is_shown_only_for_loads_that_can_reverse(loads, is_shown):
    result = wb.buckle(beam(loads=loads))
    shown = presenter(result)
    assert ("reversed" in "\n".join(shown.text(""))) == is_shown
    assert any("reversed" in fact.label for fact in shown.summary().facts) == is_shown
    assert result.to_dict()["reversed_factor"] > 0


@pytest.mark.long
def test_a_frame_s_tables_start_with_the_worst_member_and_are_cut_short():
    """The moment in a cantilever grows toward its root, which the model lists last."""
    count = MOST_ROWS + 3
    model = beam(
        sections={"main": {"catalog": "IPE 300"}},
        nodes={f"n{i}": [400 * i, 0, 0] for i in range(count + 1)},
        members={f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"]} for i in range(count)},
        supports=[{"node": f"n{count}", "fix": "clamped"}],
        loads=[{"node": "n0", "Fz": "-1 kN"}],
    )
    text = "\n".join(presenter(wb.static(model)).text(""))
    assert re.findall(r"^m(\d+)  ", text, re.MULTILINE) == [str(count - 1 - i) for i in range(MOST_ROWS)] * 2
    assert text.count("and 3 more members: --report or --json gives them all") == 2
    result = wb.buckle(model)
    listed = re.findall(r"^(m\d+)  ", "\n".join(presenter(result).text("")), re.MULTILINE)
    shares = result.modes[0].shares
    assert listed == sorted(shares, key=shares.get, reverse=True)[:MOST_ROWS]


def test_diagnostics_are_ranked_and_those_of_one_kind_stand_together():
    many = [Diagnostic("gap", "warning", f"gap {i}", "close it") for i in range(5)]
    mixed = [many[0], Diagnostic("aside", "note", "aside"), *many[1:], Diagnostic("weak", "unsafe", "weak")]
    assert diagnostic_lines(mixed) == [
        "UNSAFE: weak",
        "warning: gap 0: close it",
        "  also gap 1",
        "  also gap 2",
        "  and 2 more of this kind: --json gives them all",
        "note: aside",
    ]
