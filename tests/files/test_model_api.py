"""Building models in code, copying them, and writing them."""

import copy
import json
import pickle
import re
import tomllib
from pathlib import Path

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_models import EVERY_KEY, EXAMPLES, FORK_BEAM, beam, saved

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.fem.units import FORCE
from warpbeam.files.key_paths import key_path
from warpbeam.files.keys import json_schema
from warpbeam.files.writing import to_toml


def test_a_beam_in_code_has_the_words_of_its_file():
    model = wb.Model("I beam on forks under uniform load")
    model.material("steel", E="210 GPa", G="87.5 GPa")
    model.section("I156", shape="I", h=156, b=100, tw=3, tf=3)
    model.member("beam", length="4 m")
    model.support(x=0, fix=["fork", "ux"]).support(x="L", fix="fork")
    model.load(qz="-81.9 N/m", at="shear_centre", case=None)
    assert model.to_dict() == tomllib.loads(FORK_BEAM)
    assert model == wb.read(EXAMPLES / "fork-beam.toml")


def test_every_table_has_its_method():
    data = tomllib.loads(EVERY_KEY)
    del data["format"]
    model = wb.Model(title=data["title"], units=data["units"])
    for table in ("materials", "sections", "members", "joints", "combinations"):
        for name, keys in data[table].items():
            getattr(model, table[:-1])(name, **keys)
    for name, position in data["nodes"].items():
        model.node(name, *position)
    for table, add in (("supports", model.support), ("loads", model.load), ("masses", model.mass)):
        for keys in data[table]:
            add(**keys)
    model.imperfection(**data["imperfection"]).local(**data["local"])
    assert model.to_dict() == data
    assert model.structure().loads == wb.Model.from_dict(data).structure().loads


def test_a_mistake_is_raised_at_its_call_and_leaves_the_model_as_it_was():
    model = wb.Model.from_dict(beam())
    with pytest.raises(wb.InputError, match=r'supports\[2\]\.fx = "uy": unknown key'):
        model.support(x=0, fx="uy")
    with pytest.raises(wb.InputError, match=r"members\.beam is already defined"):
        model.member("beam", length=1)
    with pytest.raises(wb.InputError, match=r"units\.length"):
        wb.Model(units={"length": "kN"})
    assert model.to_dict() == beam()


def test_additions_reach_the_structure_but_not_an_earlier_one():
    model = wb.Model.from_dict(beam())
    before = model.structure()
    model.load(x=3000, Fz=-1)
    assert (len(before.loads), len(model.structure().loads)) == (1, 2)


def test_numpy_values_are_taken_and_written_as_plain_ones(tmp_path):
    model = wb.Model().material("steel", E=np.float32(2e5), nu=np.float64(0.3))
    model.section(
        "angle", points=np.array([[0, 50], [0, 0], [50, 0]]), walls=np.array([[0, 1, 2.5], [1, 2, 2]])
    )
    model.node(np.int64(1), np.zeros(3)).node(2, np.longdouble(900), np.array(0), 0)
    model.member("m", nodes=np.array([1, 2]), elements=np.int32(4))
    model.support(node=1, fix=("clamped",), buckling_only=np.False_)
    model.write(tmp_path / "m.json")
    built = wb.read(tmp_path / "m.json").structure()
    assert built.nodes == {"1": (0, 0, 0), "2": (900, 0, 0)}
    assert pytest.approx(225) == built.members["m"].section.A


def test_a_sectionproperties_section_is_written_as_constants(tmp_path):
    from sectionproperties.analysis import Section
    from sectionproperties.pre.library import rectangular_section

    solved = Section(rectangular_section(d=60, b=20).create_mesh(15))
    solved.calculate_geometric_properties()
    solved.calculate_warping_properties()
    wb.Model().section("bar", solved).write(tmp_path / "bar.toml")
    bar = wb.read(tmp_path / "bar.toml").sections["bar"]
    assert (bar.A, bar.Iy, bar.Iz, bar.point("top")[1]) == pytest.approx((1200, 360_000, 40_000, 30))
    # St Venant's series gives 0.263 for sides of 3 to 1.
    assert bar.It == pytest.approx(0.263 * 60 * 20**3, rel=0.01)


def test_copies_share_nothing():
    data = beam()
    model = wb.Model.from_dict(data)
    data["loads"].clear()
    model.to_dict()["loads"].clear()
    for twin in (copy.copy(model), copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
        assert twin.structure().loads == model.structure().loads
        twin.load(qy=1)
    assert model.to_dict() == beam()


@pytest.mark.parametrize("suffix", [".toml", ".json"])
def test_write_then_read_loses_nothing(tmp_path, suffix):
    data = tomllib.loads(EVERY_KEY)
    wb.Model.from_dict(data).write(tmp_path / f"m{suffix}")
    assert json.dumps(wb.read(tmp_path / f"m{suffix}").to_dict()) == json.dumps(data)


def test_written_toml_is_laid_out_as_typed():
    assert to_toml(tomllib.loads(FORK_BEAM)) == FORK_BEAM


def test_comments_survive_until_the_model_changes(tmp_path):
    model = wb.read(saved(tmp_path, ("# Träger\n" + FORK_BEAM).encode("cp1252")))
    model.write(tmp_path / "copy.toml")
    assert (tmp_path / "copy.toml").read_text(encoding="utf-8") == "# Träger\n" + FORK_BEAM
    model.load(qy=1).write(tmp_path / "copy.toml")
    assert len(wb.read(tmp_path / "copy.toml").structure().loads) == 2


NAMES = st.text(st.characters(exclude_categories=["Cc", "Cs"], include_characters='\n\t"\\.'), min_size=1)


@pytest.mark.long
@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(NAMES.filter(str.strip), st.floats(1e-30, 1e30))
def test_any_name_and_number_survive_toml(name, number):
    data = {"title": name, "materials": {name: {"E": number, "G": 1}}, "nodes": {name: [-number, 0, 1]}}
    assert tomllib.loads(to_toml(wb.Model.from_dict(data).to_dict())) == data


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ("loads[1].fx", ("loads", 1, "Fx")),
        ("Loads.1.Fz", ("loads", 1, "Fz")),
        ("sections.TIE.J", ("sections", "tie", "It")),
        ("materials.Alu 6082.T6.E", ("materials", "Alu 6082.T6", "E")),
        ('nodes."pied droit"[2]', ("nodes", "pied droit", 2)),
        ("supports.0.springs.uy", ("supports", 0, "springs", "uy")),
        ("members.left.release_end.ry", ("members", "left", "release_end", "ry")),
        ("loads.0.qz.1", ("loads", 0, "qz", 1)),
    ],
)
def test_paths_of_keys(text, path):
    assert key_path(text, tomllib.loads(EVERY_KEY))[0] == path


def test_paths_know_their_dimension_and_their_faults():
    assert key_path("loads.0.Fz", beam())[1].dimension == FORCE
    for text, reason in {
        "members.beam.lenght": 'did you mean "length"',
        "members.bean.length": 'did you mean "beam"',
        "loads.1.qz": "from 0 to 0",
        "title.x": "holds one value",
        "": "expected the path",
    }.items():
        with pytest.raises(wb.InputError, match=reason):
            key_path(text, beam())


def test_the_reference_names_every_key():
    docs = Path(__file__).parents[2] / "docs"
    page = "".join((docs / name).read_text(encoding="utf-8") for name in ("model-file.md", "meshes.md"))
    words = set(re.findall(r"[\w$]+", " ".join(re.findall(r"`([^`\n]+)`", page))))

    def keys(schema):
        parts = schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ()
        own = schema.get("properties", ()) if isinstance(schema, dict) else ()
        return set(own).union(*map(keys, parts))

    assert keys(json_schema()) - words == set()


@pytest.mark.long
def test_the_schema_takes_good_models_and_finds_bad_ones(capsys):
    assert main(["schema"]) == 0
    schema = json.loads(capsys.readouterr().out)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    texts = [f.read_text(encoding="utf-8") for f in EXAMPLES.iterdir() if f.name.endswith(".toml")]
    for text in [EVERY_KEY, *texts]:
        validator.validate(tomllib.loads(text))
    for bad in (beam(lods=[]), beam(format=2), beam(supports=[{"fix": "frok"}]), beam(nodes={"A": [0, 0]})):
        assert not validator.is_valid(bad)
