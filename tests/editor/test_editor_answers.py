"""What the editor's server says of a text."""

import json
from pathlib import Path

import numpy as np
import pytest
from editor_client import BEAM, codes

import warpbeam as wb
from warpbeam import examples
from warpbeam.editor import answers, sweeps
from warpbeam.editor.drawing import ITEM_KINDS
from warpbeam.editor.fields import Fields
from warpbeam.editor.unsolved import Unsolved
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import Detail, Load

OLD_MODELS = Path(__file__).parent.parent / "compatibility" / "format-1"


def answer(text, path=Path("beam.toml"), **asked):
    return json.loads(
        json.dumps(answers.answer(text, path, Fields({"view": False} | asked)), allow_nan=False)
    )


def test_every_kind_of_load_and_detail_can_be_drawn():
    kinds = [kind for base in (Load, Detail) for kind in base.__subclasses__()]
    assert [kind for kind in kinds if kind.__module__ == Load.__module__ and kind not in ITEM_KINDS] == []


def test_the_factor_is_that_of_the_command():
    expected = wb.buckle(wb.read(examples.files()["braced-beam"])).modes[0].factor
    assert answer(BEAM)["result"]["factor"] == expected


def test_each_place_has_its_key_its_distance_and_its_point():
    text = BEAM.replace('x = "L/2"', 'x = { every = "L/4", from = "3 m" }\noffset = ["1 cm", 20]')
    text += '[[copes]]\nend = "end"\nflange = "top"\nlength = 200\ndepth = "4 cm"\n'
    drawing = answer(text, solve=False)["drawing"]
    places = [(*item["path"], item["index"], item["x"], item["point"]) for item in drawing["items"]]
    assert places == [
        ("supports", 0, 0, 0, None),
        ("supports", 1, 0, 6000, None),
        *(("supports", 2, index, 3000 + 1500 * index, [10, 170]) for index in range(3)),
        ("loads", 0, 0, None, [0, 150]),
        ("copes", 0, 0, 6000, None),
    ]
    assert drawing["sections"]["main"]["bounds"] == pytest.approx([-75, -150, 75, 150])


def test_a_bad_value_has_its_key_and_its_line_and_the_tables_stay_as_typed():
    found = answer(BEAM.replace('length = "6 m"', 'Length = "6 kN"').replace("nu = 0.3", "nu = nan"))
    assert [(one["key"], one["line"]) for one in found["diagnostics"]] == [
        (["materials", "steel", "nu"], 5),
        (["members", "beam", "length"], 13),
    ]
    assert found["data"]["members"] == {"beam": {"length": "6 kN"}} and found["drawing"] is None


def test_a_model_that_takes_long_is_left_to_a_job():
    found = answer(BEAM.replace('"6 m"', '"6 m"\nelements = 2000'))
    assert found["slow"] and found["result"] is None and found["drawing"]


@pytest.mark.parametrize(
    ("far_end", "moves"), [('["uy", "rx"]', [False, False, True]), ('["uz", "rx"]', [False, True, False])]
)
def test_a_mechanism_swings_about_the_support_that_holds(far_end, moves):
    text = BEAM.replace('fix = "fork"', f"fix = {far_end}").replace('{ uy = "2000 kN/m" }', "{ rx = 1 }")
    model = answers.read_text(text, Path("beam.toml"))
    with pytest.raises(wb.MechanismError) as error:
        wb.buckle(model)
    scene = Unsolved(Layout(model.structure()), error.value._motion).scene()
    shift, x = scene.shapes[0].motion.translation, scene.surface.centres[:, :1]
    assert (shift[-1] != 0).tolist() == moves
    assert np.allclose(shift, shift[-1] * x / 6000)


@pytest.mark.long
def test_a_mechanism_has_its_motion_in_the_view():
    found = answer(BEAM.replace('["fork", "ux"]', '"fork"'), view=True)
    assert codes(found) == ["mechanism"] and found["drawing"] and len(found["view"]["shapes"]) == 1


@pytest.mark.long
@pytest.mark.parametrize(
    "path", [*examples.files().values(), *sorted(OLD_MODELS.glob("*-model.*"))], ids=lambda path: path.name
)
def test_every_sample_model_is_drawn(path):
    found = answer(path.read_text(encoding="utf-8"), path, solve=False)
    structure = wb.read(path)._build().structure
    assert list(found["drawing"]["members"]) == list(structure.members)
    assert sum(item["kind"] == "support" for item in found["drawing"]["items"]) == len(structure.supports)


def test_a_sweep_takes_no_word_for_a_length():
    text = (
        BEAM.replace("sections.main", "sections.L").replace('"6 m"', '"6 m"\nsection = "L"') + 'span = "all"'
    )
    offers = {
        one["name"]: one["range"] for one in sweeps.variables(answers.read_text(text, Path("a.toml")), ())
    }
    assert offers["members.beam.section"] is None and "loads[0].span" not in offers


def test_a_sweep_offers_the_selected_values_first_in_their_own_units():
    offers = sweeps.variables(answers.read_text(BEAM, Path("beam.toml")), ("supports", 2))
    assert [(one["name"], one["range"]) for one in offers[:4]] == [
        ("supports[2].x", ["0.05 L", "0.95 L"]),
        ("supports[2].springs.uy", ["1000 kN/m", "4000 kN/m"]),
        ("supports[2].at", None),
        ("members.beam.length", ["3 m", "12 m"]),
    ]
