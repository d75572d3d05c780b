"""The commands that print the beam solver's results, as a user runs them."""

import json
import math
import pickle
import subprocess
import sys

import pytest

import warpbeam as wb
from warpbeam import examples
from warpbeam.cli import main

EXAMPLES = {name: str(path) for name, path in examples.files().items()}


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        assert (
            main([EXAMPLES.get(word, word) if words[0] != "examples" else word for word in words]) == status
        )
        captured = capsys.readouterr()
        if status:
            assert captured.out == ""
            return captured.err
        return json.loads(captured.out) if "--json" in words else captured.out

    return run


def saved(model, folder):
    model.write(folder / "model.toml")
    return str(folder / "model.toml")


def column(**material):
    model = (
        wb.Model()
        .material("steel", E=210000, nu=0.3, **material)
        .section("s", A=1000, Iy=2e6, Iz=1e5, It=1e6)
    )
    return model.member("column", length=2000).support(x=0, fix="clamped")


@pytest.mark.long
def test_the_channel_cantilever_in_a_process_of_its_own_loads_nothing_heavy():
    script = (
        "import sys; from warpbeam.cli import main; main(sys.argv[1:]);"
        "print({'pyvista', 'matplotlib', 'meshio', 'rich', 'scipy.optimize'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, "buckle", EXAMPLES["channel-cantilever"]]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "127.6 kN  flexural-torsional" in printed
    assert printed.endswith("set()\n")


@pytest.mark.long
def test_buckle_as_json(run):
    result = run("buckle", "fork-beam", "--modes", "2", "--json")
    assert result["units"] == {"force": "N", "length": "mm"}
    assert [mode["kind"] for mode in result["modes"]] == ["lateral-torsional"] * 2
    assert result["reversed_factor"] == pytest.approx(result["modes"][0]["factor"])
    assert result["members"]["beam"]["My"] == pytest.approx(-7.37008e6, rel=2e-4)


def test_the_table_adds_constant_loads_to_each_ncr(run, tmp_path):
    euler = math.pi**2 * 210000 * 1e5 / 4000**2
    model = column().load(x="L", Fx=-1e3).load(x="L", Fx=-5e3, constant=True)
    printed = run("buckle", saved(model, tmp_path), "--modes", "2")
    assert f"{euler / 1e3:.2f} kN" in printed and f"{9 * euler / 1e3:.1f} kN" in printed


@pytest.mark.parametrize("factor", [1, 1 + 1e-13])
def test_constant_loads_are_told_apart_at_a_factor_of_one(run, tmp_path, factor):
    euler = math.pi**2 * 210000 * 1e5 / 4000**2
    first = wb.buckle(column().load(x="L", Fx=-1e3).load(x="L", Fx=-5e3, constant=True), 2).modes[0].factor
    model = column().load(x="L", Fx=-1e3 * first / factor).load(x="L", Fx=-5e3, constant=True)
    assert f"{9 * euler / 1e3:.1f} kN" in run("buckle", saved(model, tmp_path), "--modes", "2")


def test_a_model_that_never_buckles_says_so(run, tmp_path):
    assert "No buckling at any multiple" in run("buckle", saved(column().load(x="L", Fx=1), tmp_path))


@pytest.mark.long
def test_combinations_are_listed_and_the_governing_one_named(run):
    factors = run("buckle", "portal-frame", "--json", "--no-screen")["combinations"]
    lines = run("buckle", "portal-frame", "--no-screen").splitlines()
    assert [line.split()[0] for line in lines if line.endswith("governs")] == [min(factors, key=factors.get)]


@pytest.mark.long
def test_the_screen_is_on_in_the_command_and_off_in_python(run, tmp_path):
    model = wb.Model().material("steel", E=210000, nu=0.3).section("s", shape="box", h=250, b=150, t=2)
    path = saved(model.member("m", length=1000).support(x=0, fix="clamped").load(x="L", Fx=-1), tmp_path)
    assert "local buckling comes first" in run("buckle", path)
    assert "local" not in run("buckle", path, "--no-screen")
    assert not any("local" in warning for warning in wb.buckle(model).warnings)


@pytest.mark.long
def test_static_as_json_and_as_a_table(run):
    result = run("static", "fork-beam", "--json")
    assert [reaction["Fz"] for reaction in result["reactions"]] == pytest.approx([0.0819 * 2000] * 2)
    assert result["members"]["beam"]["x"] == pytest.approx([400 * i for i in range(11)])
    assert min(result["members"]["beam"]["My"]) == pytest.approx(-0.0819 * 4000**2 / 8)
    assert "0.1638" in run("static", "fork-beam")
    assert "Critical factor" in run("static", "portal-frame", "--case", "gravity", "--second-order")


def test_vibrate(run, tmp_path):
    path = saved(column(density="7850 kg/m3"), tmp_path)
    exact = 1.8751041**2 / (2 * math.pi * 2000**2) * math.sqrt(210000 * 1e5 / (7.85e-9 * 1000))
    assert run("vibrate", path, "--json")["modes"][0]["frequency"] == pytest.approx(exact, rel=1e-4)
    assert f"{exact:.4f}" in run("vibrate", path)


def test_section_of_a_model_or_of_the_catalogue(run):
    assert run("section", "channel-cantilever", "--json")["Iw"] == pytest.approx(4.522e9, rel=1e-3)
    assert run("section", "ipe", "300", "--json")["A"] == pytest.approx(5381, rel=1e-3)
    assert "cm⁶" in run("section", "HEB300")
    assert "--name" in run("section", "portal-frame", status=2)
    assert "IPE 300" in run("section", "IPE 310", status=2)


@pytest.mark.long
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_listed_printed_and_solved(run, name, tmp_path):
    assert name in run("examples")
    (tmp_path / "model.toml").write_text(run("examples", name), encoding="utf-8")
    model = wb.read(tmp_path / "model.toml")
    if "local" in model.to_dict():
        assert wb.local(model).modes
    elif len(model.structure().members) < 20:  # test_whole_structures.py solves the large ones.
        assert wb.buckle(model, shell=name == "slab-hogging").modes  # Only its walls can buckle.


def test_the_section_command_warns_and_prints_nothing_on_failure(run, tmp_path):
    path = saved(wb.Model().section("Main", A=5380, Iy=8356, Iz=604, It=201200), tmp_path)
    assert "warning: sections.Main.It" in run("section", path, "--name", "main")
    assert len(run("section", path, "--json")["warnings"]) == 1
    assert "does not exist" in run("section", path, "--json", "--png", str(tmp_path / "no/a.png"), status=2)
    with pytest.raises(wb.InputError, match=r"wb\.read"):
        wb.section(path)


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "monorail"])
def test_the_ends_of_an_example_follow_its_length(name):
    data = wb.read(EXAMPLES[name]).to_dict()
    if any("length" in member for member in data.get("members", {}).values()):
        assert all(entry.get("x", 0) in (0, "L", "L/2") for entry in data["supports"] + data["loads"])
    else:
        assert "nodes" in data or "local" in data


def test_a_sweep_of_the_length_of_an_example(run):
    rows = run("sweep", "sheeted-stiffener", "--vary", "members.stiffener.length=60,120", "--json")["rows"]
    assert rows[1]["factor"] == pytest.approx(math.pi**2 * 10.5e6 * 6.05 / 120**2, rel=1e-4)


def test_a_sweep_of_a_section_alone_is_of_its_local_buckling(run):
    [row] = run("sweep", "box-local", "--vary", "local.N=-2 kN", "--json")["rows"]
    assert row["factor"] == pytest.approx(run("local", "box-local", "--json")["minima"][0]["factor"] / 2)


@pytest.mark.parametrize("name", ["buckle", "static", "vibrate", "local", "check", "brace", "section"])
def test_a_result_can_be_pickled(name):
    result = getattr(wb, name)(wb.read(EXAMPLES["box-local" if name == "local" else "braced-beam"]))
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert result.units.to_dict() == result.to_dict()["units"]


@pytest.mark.parametrize("name", ["buckle", "static", "vibrate", "local", "check", "brace", "section"])
def test_a_result_prints_as_one_short_line(name):
    assert (
        len(repr(getattr(wb, name)(wb.read(EXAMPLES["box-local" if name == "local" else "braced-beam"]))))
        < 200
    )


def test_a_section_cannot_change_its_model():
    with pytest.raises(TypeError):
        wb.read(EXAMPLES["fork-beam"]).sections["I156"].points["top"] = (0, 0)


def test_exit_statuses(run, tmp_path):
    assert "fork-beam" in run("examples", "fork-bean", status=2)
    assert "no load" in run("buckle", saved(column(), tmp_path), status=2)
    loose = wb.Model.from_dict(column().load(x="L", Fx=-1).to_dict() | {"supports": [{"x": 0, "fix": "pin"}]})
    assert "mechanism" in run("buckle", saved(loose, tmp_path), "--json", status=3)


def test_a_path_in_place_of_a_model_gets_the_remedy():
    with pytest.raises(wb.InputError, match=r"wb\.read"):
        wb.buckle("beam.toml")
