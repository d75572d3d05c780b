"""New models, the section chooser's answers, and the pictures of the examples."""

from pathlib import Path

import pytest
from pytest import approx

import warpbeam as wb
from warpbeam import editor, examples
from warpbeam.editor.fields import Fields
from warpbeam.editor.starting import section_choice
from warpbeam.editor.starting.new_models import new_model


def new(kind="beam", system="SI", **typed):
    return new_model(Fields({"kind": kind, "system": system, "section": {"catalog": "IPE 300"}, **typed}))


def preview(entry, length):
    return section_choice.preview(Fields({"name": "main", "entry": entry, "length": length}))


def test_every_example_has_its_thumbnail():
    """`python docs/figures/thumbnails.py NAME` draws one."""
    folder = Path(editor.__file__).parent / "page" / "thumbnails"
    assert {path.stem for path in folder.iterdir()} == set(examples.files())


def test_a_new_beam_is_that_of_the_tutorial_in_any_unit():
    tables = new(span="600,0 cm", load="10")["tables"]
    assert tables["members"] == {"beam": {"length": "600 cm"}}
    assert wb.buckle(wb.Model.from_dict(tables), 1).modes[0].factor == approx(1.742, abs=5e-4)


def test_a_new_frame_carries_its_load_down_to_its_bases():
    tables = new("frame", "US", span="20", height="12 ft 6 in", load="1.5")["tables"]
    model = wb.Model.from_dict(tables)
    assert model.structure().nodes["C"] == approx((20, 0, 12.5))
    assert sum(one["Fz"] for one in wb.static(model).to_dict()["reactions"]) == approx(30)


def test_each_error_of_the_form_has_its_field():
    answer = new("frame", span="-6", height="", load="5 kN")
    assert [one["key"] for one in answer["diagnostics"]] == [("span",), ("height",), ("load",)]


@pytest.mark.parametrize(
    ("length", "size", "shown"),
    [("m", "mm", ("800.0", "cm⁴")), ("ft", "in", ("8000000", "in⁴"))],
)
def test_constants_are_in_the_units_of_makers_tables(length, size, shown):
    """Iy = b·h³/12."""
    constants = preview({"shape": "rectangle", "h": f"200 {size}", "b": f"12 {size}"}, length)["constants"]
    assert next((one["value"], one["unit"]) for one in constants if one["name"] == "Iy") == shown


def test_a_bad_dimension_is_reported_at_its_key():
    answer = preview({"shape": "tube", "d": 100, "t": -1}, "mm")
    assert (answer["section"], answer["diagnostics"][0]["key"]) == (None, ("sections", "main", "t"))


def test_a_search_gives_sizes_or_its_reason():
    assert section_choice.search(Fields({"q": "ipe300"}))["sections"] == [
        {"name": "IPE 300", "size": "300 × 150 mm"}
    ]
    assert "IPE 300" in section_choice.search(Fields({"q": "IPE 310"}))["reason"]
