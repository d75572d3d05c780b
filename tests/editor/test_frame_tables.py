"""What typing, pasting, renaming and removing in the editor's tables do to the text of a model."""

import tomllib
from pathlib import Path

import pytest

import warpbeam as wb
from warpbeam import examples
from warpbeam.editor.fields import Fields
from warpbeam.editor.frame_tables.references import references
from warpbeam.editor.frame_tables.table_requests import change_table, pasted_walls
from warpbeam.editor.text.operations import apply

PORTAL = examples.files()["portal-frame"].read_text(encoding="utf-8")
BAY = """\
units = { force = "kN", length = "m" }
materials.steel = { E = "210 GPa", nu = 0.3 }
sections.main = { catalog = "IPE 300" }

[nodes]
A = [0, 0, 0]  # the left base
B = [0, 0, "4000 mm"]
C = [6, 0, 4]

[members]
post = { nodes = ["A", "b"] }
beam = { nodes = ["B", "C"] }

[joints.B]
warping = "continuous"

[[supports]]
node = ["A", "C"]
fix = "clamped"

[[loads]]
member = "beam"
qz = -1
"""
NODE_KEYS = ["name", "x", "y", "z"]


def ask(text, table, action, names=(), keys=("name",), typed="", **more):
    asked = {"table": table, "action": action, "names": list(names), "keys": list(keys), "text": typed}
    return change_table(Fields(asked | more | {"data": tomllib.loads(text)}))


def changed(text, *request, **more):
    return apply(text, Path("model.toml"), _as_json(ask(text, *request, **more)["operations"]))


def _as_json(operations):
    return [operation | {"path": list(operation["path"])} for operation in operations]


def tables(*request, **more):
    return tomllib.loads(changed(*request, **more))


def test_a_typed_cell_changes_its_value_and_nothing_else():
    assert changed(BAY, "nodes", "type", ["A"], ["z"], "-0,5") == BAY.replace("[0, 0, 0]", "[0, 0, -0.5]")
    assert changed(BAY, "nodes", "type", ["B"], ["x"], "20 cm") == BAY.replace('[0, 0, "4', '["20 cm", 0, "4')


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("release_end", "ry rz", ["ry", "rz"]),
        ("release_end", "ry = 5,5 kNm/rad, rz = 0", {"ry": "5,5 kNm/rad", "rz": 0}),
        ("offset_end", "[0, 0, 0.1]", [0, 0, 0.1]),
        ("tension_only", "yes", True),
        ("roll", "90", 90),
        ("roll", "1e999", "1e999"),
        ("section", "12", "12"),
    ],
)
def test_a_cell_is_read_as_its_column_requires(key, typed, value):
    assert tables(BAY, "members", "type", ["beam"], [key], typed)["members"]["beam"][key] == value


def test_an_emptied_cell_removes_its_key():
    assert (
        "align" not in tables(PORTAL, "members", "type", ["left_rafter"], ["align"])["members"]["left_rafter"]
    )


def test_a_renamed_node_is_followed_in_any_letter_case():
    renamed = tables(BAY, "nodes", "type", ["B"], ["name"], "left eave")
    assert list(renamed["nodes"]) == ["A", "left eave", "C"]
    assert [member["nodes"] for member in renamed["members"].values()] == [
        ["A", "left eave"],
        ["left eave", "C"],
    ]
    assert list(renamed["joints"]) == ["left eave"]


@pytest.mark.parametrize(
    ("old", "new", "loaded"),
    [
        ("left_rafter", "west_rafter", ["*_haunch", "*_rafter"]),
        ("left_rafter", "R1", ["*_haunch", "R1", "right_rafter"]),
        ("left_column", "no_rafter", ["*_haunch", "left_rafter", "right_rafter"]),
    ],
)
def test_a_renamed_member_neither_loses_nor_gains_the_loads_of_a_pattern(old, new, loaded):
    assert tables(PORTAL, "members", "type", [old], ["name"], new)["loads"][1]["member"] == loaded


def test_a_pattern_that_is_spelled_out_keeps_the_members_of_a_mesh():
    text = BAY.replace('member = "beam"', 'member = "b*"')
    renamed = tables(text, "members", "type", ["beam"], ["name"], "girder", made=["b1", "c1"])
    assert renamed["loads"][0]["member"] == ["girder", "b1"]


@pytest.mark.long
@pytest.mark.parametrize("example", ["portal-frame", "gerber-beam"])
def test_with_every_name_changed_a_model_has_the_same_factor(example):
    text = original = examples.files()[example].read_text(encoding="utf-8")
    for table in ("nodes", "members", "sections", "materials"):
        for number, name in enumerate(tomllib.loads(text).get(table, ())):
            text = changed(text, table, "type", [name], ["name"], f"{table} no. {number}")
    before, after = (wb.buckle(wb.Model.from_dict(tomllib.loads(own)), 1) for own in (original, text))
    assert after.modes[0].factor == pytest.approx(before.modes[0].factor, rel=1e-9)


def test_references_are_found_in_every_table_that_has_them():
    data = {
        "trains": [{"path": ["a", "b"]}],
        "imperfection": {"bows": [{"member": "a"}]},
        "copes": [{"member": 7}],
        "sections": {"both": {"parts": ["one", {"section": "two"}]}},
        "mesh": {"groups": {"posts": {"section": "three"}}},
        "local": {"section": "four"},
    }
    assert sorted(one.words for one in references(data, "members")) == [["7"], ["a"], ["a", "b"]]
    assert sorted(one.words[0] for one in references(data, "sections")) == ["four", "one", "three", "two"]


def test_a_removed_node_takes_its_members_and_their_loads_and_says_so():
    assert ask(BAY, "nodes", "remove", ["C"])["remarks"] == [
        'Removed with node "C": 1 of the members, 1 of the loads.'
    ]
    left = tables(BAY, "nodes", "remove", ["C"])
    assert (list(left["members"]), left["supports"][0]["node"], "loads" in left) == (["post"], ["A"], False)


def test_a_removed_member_leaves_the_lists_and_patterns_of_the_others():
    left = tables(PORTAL, "members", "remove", ["left_rafter"])
    assert "left_rafter" not in str(left)
    assert left["loads"][1]["member"] == ["*_haunch", "*_rafter"]
    assert left["loads"][4]["member"] == ["left_haunch"]
    assert len(left["supports"]) == 10


def test_a_second_section_leaves_the_members_with_the_first():
    added = tables(BAY, "sections", "add")
    assert len(added["sections"]) == 2
    assert {member.section.name for member in wb.Model.from_dict(added).structure().members.values()} == {
        "main"
    }


def test_a_new_row_takes_the_next_name_or_the_typed_one():
    assert list(tables(BAY, "nodes", "type", [], ["x"], "7")["nodes"].items())[-1] == ("D", [7, 0, 0])
    assert tables(PORTAL, "members", "type", [], ["name"], "tie")["members"]["tie"] == {
        "nodes": ["", ""],
        "section": "column",
    }


@pytest.mark.parametrize(
    "pasted",
    [
        "C\t6,5\t0\t4\r\nD\t6,5\t0\t0\r\n",
        'Node\tz\tx\ty\tcomment\nc\t4\t6.5\t0\t"two\nlines"\nD\t0\t6.5\t0\t\n',
        '"C";"6,5";0;4\n"D";"6,5";0;0',
        "C, 6.5, 0, 4\nD, 6.5, 0, 0",
    ],
)
def test_pasted_rows_go_by_their_names(pasted):
    nodes = tables(BAY, "nodes", "paste", ["A", "B", "C"], NODE_KEYS, pasted)["nodes"]
    assert nodes == {"A": [0, 0, 0], "B": [0, 0, "4000 mm"], "C": [6.5, 0, 4], "D": [6.5, 0, 0]}


def test_pasted_numbers_take_the_unit_of_their_heading():
    nodes = tables(BAY, "nodes", "paste", [], NODE_KEYS, "name\tx (mm)\nC\t6500")["nodes"]
    assert nodes["C"] == ["6500 mm", 0, 4]


def test_a_block_without_names_fills_from_the_cursor_and_skips_empty_rows():
    nodes = tables(BAY, "nodes", "paste", ["A", "B", "C"], ["z"], "1,5\n\n−3\n9")["nodes"]
    assert [position[2] for position in nodes.values()] == [1.5, "4000 mm", -3, 9]


def test_a_pasted_member_may_run_between_nodes_that_are_named_like_headings():
    members = tables(BAY, "members", "paste", [], ["name", "start", "end"], "tie\ti\tj")["members"]
    assert members["tie"] == {"nodes": ["i", "j"]}


def test_a_number_that_reads_two_ways_is_asked_about():
    paste = (BAY, "nodes", "paste", ["C"], ["x", "y"], "6,500\t0")
    assert "ambiguous" in ask(*paste)["decimal"]
    assert [tables(*paste, decimal=mark)["nodes"]["C"][0] for mark in ",."] == [6.5, 6500]


@pytest.mark.parametrize(
    ("request_", "reason"),
    [
        (("nodes", "type", ["A"], ["name"], "c"), 'there is a node "C" already'),
        (("nodes", "type", ["A"], ["name"], " "), "needs a name"),
        (("nodes", "type", ["mesh node"], ["x"], "1"), "has no entry in this file"),
        (("nodes", "paste", ["A"], ["z"], "1\t2"), "room for 1"),
        (("nodes", "paste", [], NODE_KEYS, "D\t1\nD\t2"), "pasted twice"),
        (("nodes", "paste", [], NODE_KEYS, "name\tx\tweight\nD\t1\t2"), 'column "weight"'),
        (("nodes", "paste", [], NODE_KEYS, 'D\t"1'), "never closed"),
        (("nodes", "paste", [], NODE_KEYS, "\n"), "no cells"),
        (("sections", "remove", ["main"]), "is used by members.post.section"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused_with_its_reason(request_, reason):
    assert reason in ask(BAY, *request_)["refusal"]


def test_the_points_of_a_section_take_a_paste():
    answer = pasted_walls(Fields({"text": "z (mm)\ty (mm)\n0\t-7,5\n100\t0", "keys": ["y", "z"]}))
    assert answer["rows"] == [{"z": "0 mm", "y": "-7.5 mm"}, {"z": "100 mm", "y": "0 mm"}]
