"""Operations change only what they name: comments, order, spelling and units stay as typed."""

import codecs
import json
import tomllib
from pathlib import Path

import pytest
from editor_client import BEAM
from hypothesis import given, settings
from hypothesis import strategies as st

import warpbeam as wb
from warpbeam import examples
from warpbeam.editor.text.operations import apply
from warpbeam.editor.text.relocation import relocated
from warpbeam.files.parsing.encodings import decode, encode_like

HEAD = """# My beam

[materials.steel]
E = 2.1e5  # MPa
"ν" = 0.3

[sections.main]
catalog = 'IPE 300'

[members.beam]
length = "6 m"
"""
MIXED = f"""{HEAD}
# left
[[supports]]
x = 0
FIX = "fork"

# the load
[[loads]]
qz = "-10 kN/m"  # snow

# Braces follow.

# right
[[supports]]
x = "1500 mm"  # from the drawing
springs = {{ uy = "5 kN/mm", rx = 3 }}
# end
"""


def edited(text, *operations, name="beam.toml"):
    return apply(text, Path(name), operations)


def op(action, *path, **more):
    return {"op": action, "path": list(path), **more}


@pytest.mark.parametrize(
    ("operation", "old", "new"),
    [
        (op("move", "supports", 1, x=2250), '"1500 mm"', '"2250 mm"'),
        (op("set", "loads", 0, "qz", number=-12.5), "-10 kN/m", "-12.5 kN/m"),
        (op("set", "supports", 1, "springs", "uy", number=7000), "5 kN/mm", "7 kN/mm"),
        (op("set", "supports", 1, "springs", "uz", number=2, unit="kN/m"), "rx = 3", 'rx = 3, uz = "2 kN/m"'),
        (op("remove", "supports", 1, "springs", "uy"), 'uy = "5 kN/mm", ', ""),
        (op("set", "materials", "steel", "nu", typed=" 0.25"), "0.3", "0.25"),
        (op("set", "supports", 0, "fix", typed='["uy", "uz"]'), '"fork"', '["uy", "uz"]'),
        (op("set", "supports", 0, "at", typed="top"), '"fork"\n', '"fork"\nat = "top"\n'),
        (op("set", "supports", 0, "fix", typed=""), 'FIX = "fork"\n', ""),
        (op("set", "title", typed="12"), "# My beam\n\n", '# My beam\n\ntitle = "12"\n\n'),
        (op("set", "materials", "steel", value={"E": 210000, "G": 8e4}), '"ν" = 0.3', "G = 80000.0"),
        (op("remove", "supports", 0), '\n# left\n[[supports]]\nx = 0\nFIX = "fork"\n', ""),
        (op("remove", "supports", 1), MIXED[MIXED.index("\n# right") : MIXED.index("# end")], ""),
        (op("append", "loads", value={"Fz": -1}), "# snow\n", "# snow\n\n[[loads]]\nFz = -1\n"),
        (op("rename", "members", "beam", name="roof beam"), "members.beam", 'members."roof beam"'),
        (op("set", "nodes", "A", value=[0, 0, 0]), "[members", "[nodes]\nA = [0, 0, 0]\n\n[members"),
        (op("remove", "loads", 0, "offset"), "", ""),
    ],
)
def test_an_operation_changes_nothing_else(operation, old, new):
    assert old in MIXED
    assert edited(MIXED, operation) == MIXED.replace(old, new)


@pytest.mark.parametrize(
    ("old", "move", "new"),
    [
        ('x = "1.5 m"', {"x": 1100}, 'x = "1.1 m"'),
        ('x = "150cm"', {"x": 2000}, 'x = "200cm"'),
        ("x = 1500", {"x": 2000.0}, "x = 2000"),
        ('x = "5 ft 6 in"', {"x": 127 * 25.4}, 'x = "10 ft 7 in"'),
        ('x = "L/2"', {"x": 4000}, 'x = "2L/3"'),
        ('x = "0.5 L"', {"x": 3000}, 'x = "0.5 L"'),
        ('x = "L/2"', {"x": 2900}, 'x = "2.9 m"'),
        ("x = 0", {"x": 300}, 'x = "0.3 m"'),
        ("x = 0", {"x": 6000}, 'x = "L"'),
        ('x = [0, "2000 mm", "L"]', {"index": 1, "x": 2500}, 'x = [0, "2500 mm", "L"]'),
        ('x = { every = "150 cm" }', {"index": 2, "x": 4000}, 'x = { every = "200 cm" }'),
        ('x = { every = "L/4" }', {"x": 500}, 'x = { every = "L/4", from = "0.5 m" }'),
        ('x.from = "1 m"\nx.every = 900', {"index": 2, "x": 4000}, 'x.from = "1 m"\nx.every = 1500'),
        ('node = "end"', {"x": 5000}, 'x = "5 m"'),
        ('node = ["start", "end"]', {"index": 1, "x": 5000}, 'x = [0, "5 m"]'),
        ('span = ["100 cm", "L"]', {"span": [2000, 6000]}, 'span = ["200 cm", "L"]'),
        ('span = "all"', {"span": [0, 4500]}, 'span = [0, "4.5 m"]'),
    ],
)
def test_a_drag_keeps_the_form_and_the_unit(old, move, new):
    entry = HEAD + '\n[[supports]]\n{}  # here\nfix = "uy"\n'
    assert edited(entry.format(old), op("move", "supports", 0, **move)) == entry.format(new)


def test_a_spring_along_a_span_is_per_length():
    text = HEAD + '\n[[supports]]\nspan = "all"\nsprings.uy = "1 kN/m²"\n'
    assert '"3 kN/m²"' in edited(text, op("set", "supports", 0, "springs", "uy", number=0.003))


def test_entries_follow_the_form_of_their_neighbours():
    text = 'loads = [\n  { Fz = 1 },  # one\n]\n[members]\na = { nodes = ["A", "B"] }\n'
    new = edited(text, op("append", "loads", value={"Fz": 2}), op("set", "members", "b", value={"length": 1}))
    assert new == text.replace("one\n", "one\n  { Fz = 2 },\n") + "b = { length = 1 }\n"


@pytest.mark.parametrize("name", ["new.toml", "new.json"])
def test_a_model_is_built_from_nothing(name):
    data = tomllib.loads(BEAM)
    text = edited("", *(op("set", key, value=value) for key, value in reversed(data.items())), name=name)
    if name.endswith(".json"):
        assert json.loads(text) == data
    else:
        assert text == "".join(line for line in BEAM.splitlines(True) if not line.startswith("#"))


def test_json_keeps_its_layout_and_its_numbers():
    text = '{\n\t"title": "é",\n\t"loads": [\n\t\t{"Fz": -1e3, "x": "2 m"},\n\t\t{"Fz": 1.50}\n\t]\n}\n'
    operations = [
        op("set", "loads", 0, "x", number=2500),
        op("remove", "title"),
        op("append", "loads", value={"qz": 1}),
        op("set", "loads", 1, "at", value="top"),
    ]
    expected = '{\n\t"loads": [\n\t\t{"Fz": -1e3, "x": "2.5 m"},\n'
    expected += '\t\t{"Fz": 1.50, "at": "top"},\n\t\t{"qz": 1}\n\t]\n}\n'
    assert edited(text, *operations, name="a.json") == expected


@pytest.mark.parametrize(
    ("operation", "code"),
    [
        (op("set", "supports", 7, "x", value=1), "cannot-edit"),
        (op("set", "members", "beam", "length", "x", value=1), "cannot-edit"),
        (op("append", "members", value={}), "cannot-edit"),
        (op("set", "supports", 0, value=1), "cannot-edit"),
        (op("move", "loads", 3, x=1), "cannot-edit"),
        (op("set", "title", value=None), "bad-argument"),
        (op("set", "title", value=float("nan")), "bad-argument"),
        (op("set", value=1), "bad-argument"),
        (op("turn", "title"), "bad-argument"),
    ],
)
def test_an_impossible_operation_is_refused(operation, code):
    with pytest.raises(wb.InputError) as error:
        edited(MIXED, operation)
    assert error.value.diagnostics[0].code == code


def test_what_is_typed_cannot_add_keys():
    typed = '"a"\n[mesh]\nfile = "x"'
    assert tomllib.loads(edited("", op("set", "title", typed=typed))) == {"title": typed}


def _paths(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [own for key, item in items for own in [(*path, key), *_paths(item, (*path, key))]]


VALUES = st.sampled_from([1, "a # b", [1, 2], {"k": 1}, {"k": {"m": [1]}}, [{"k": 1}], {}, [], True])
SAMPLES = [MIXED, *(path.read_text(encoding="utf-8") for path in examples.files().values())]
SAMPLES.append(
    (Path(__file__).parent.parent / "compatibility/format-1/every-key-model.toml").read_text("utf-8")
)


@pytest.mark.long
@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(st.sampled_from([text for text in SAMPLES if len(text) < 4000]), st.data())
def test_any_operations_give_the_same_tables_in_toml_and_json(text, draws):
    """Each result is also read back by the operation itself, which refuses if it is not what was meant."""
    start = text
    twin, operations = json.dumps(tomllib.loads(text), indent=1), []
    for _ in range(3):
        path = draws.draw(st.sampled_from(_paths(json.loads(twin)) or [("title",)]))
        value = draws.draw(VALUES)
        value = {"k": value} if isinstance(path[-1], int) and len(path) < 4 else value  # An entry is a table.
        operations.append(op(draws.draw(st.sampled_from(["set", "remove"])), *path, value=value))
        text, twin = edited(text, operations[-1]), edited(twin, operations[-1], name="a.json")
        assert tomllib.loads(text) == json.loads(twin)
    assert tomllib.loads(edited(start, *operations)) == json.loads(twin)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
        (b"", "cp1252"),
    ],
)
def test_a_saved_file_keeps_its_encoding(mark, encoding, ending):
    def content(length):
        return mark + f'title = "Träger"{ending}length = {length}{ending}'.encode(encoding)

    assert encode_like(decode(content(1))[0].replace("1", "2"), content(1)) == content(2)


def test_a_letter_that_the_encoding_lacks_is_not_lost():
    assert decode(encode_like("# Träger λ\n", "# Träger\n".encode("cp1252")))[0] == "# Träger λ\n"


def test_the_bytes_of_another_code_page_survive():
    earlier = "# Балка\nlength = 1\n".encode("cp1251")
    assert encode_like(decode(earlier)[0].replace("1", "2"), earlier) == earlier.replace(b"1", b"2")


def test_saving_elsewhere_keeps_paths_true_and_follows_the_suffix(tmp_path):
    text = '[mesh]\nfile = "frame.msh"  # from Gmsh\n'
    assert relocated(text, tmp_path / "a.toml", tmp_path / "b/a.toml") == text.replace("frame", "../frame")
    assert json.loads(relocated(text, tmp_path / "a.toml", tmp_path / "a.json")) == tomllib.loads(text)
    assert relocated("broken =", tmp_path / "a.toml", tmp_path / "b/a.json") == "broken ="
