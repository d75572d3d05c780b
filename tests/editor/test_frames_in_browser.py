"""Frames in the editor's page: picking in the 3D view, and the tables."""

import json
import tomllib

import pytest
from pytest import approx

from warpbeam import examples
from warpbeam.cli import main

pytestmark = pytest.mark.long

PORTAL = examples.files()["portal-frame"].read_text(encoding="utf-8")
STEEL = """\
units = { force = "kN", length = "m" }
materials.steel = { E = "210 GPa", nu = 0.3 }
sections.main = { catalog = "IPE 300" }
"""
BRACKET = f"""{STEEL}
[nodes]
A = [0, 0, 0]
B = [0, 0, 4]
C = [3, 0, 4]

[members]
post = {{ nodes = ["A", "B"] }}
arm = {{ nodes = ["B", "C"] }}
"""


def pick(opened, name):
    """Clicks where a node, or the middle of a member, is seen. Its row in the table shows that place."""
    page = opened.page
    table = "nodes" if name in tomllib.loads(opened.text()).get("nodes", ()) else "members"
    page.get_by_role("tab", name=table.capitalize(), exact=True).click()
    cell(opened, name, 0).click()
    box = page.locator(f".marks path.picked.{table}").evaluate(
        "path => path.getBoundingClientRect().toJSON()"
    )
    corner = page.locator(".marks").bounding_box()
    page.mouse.click(corner["x"] + corner["width"] - 3, corner["y"] + 3)
    assert page.locator(".marks path.picked").count() == 0
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert page.inner_text(".frame [role=tab][aria-selected=true]") == f"{table[:-1].capitalize()} {name}"


def cell(opened, name, column):
    opened.settle()
    row = f'.table-panel tr:has(> td:first-child:text-is("{name}"), > td:first-child input[value="{name}"])'
    return opened.page.locator(row).filter(visible=True).locator("td").nth(column)


def status(opened):
    opened.settle()
    return opened.page.locator(".table-panel .grid-status").filter(visible=True).inner_text()


def test_the_portal_is_edited_and_agrees_with_the_command(editor, capsys):
    opened = editor(PORTAL, "portal.toml")
    page, factors = opened.page, [opened.factor()]

    pick(opened, "left_column")
    assert "Fly brace" in page.locator("#panel-picked .views").text_content()

    page.get_by_role("tab", name="Members").click()
    cell(opened, "left_rafter", 0).click()
    opened.press_keys("R1", "Enter")
    assert "is replaced by its names" in status(opened)
    page.get_by_role("tab", name="Sections").click()
    cell(opened, "column", 1).click()
    opened.press_keys("IPE 500", "Enter")
    factors.append(opened.factor())

    page.get_by_role("tab", name="Nodes").click()
    cell(opened, "apex", 0).click()
    opened.paste('node\tx (m)\tz (m)\r\n"left_base"\t0\t-1,5\r\nright_base\t16\t-1,5\r\n')
    factors.append(opened.factor())
    assert factors[2] < factors[1] > factors[0]
    page.keyboard.press("Control+s")
    page.get_by_text("saved", exact=True).wait_for()

    saved = (opened.folder / "portal.toml").read_text(encoding="utf-8")
    assert 'nodes.left_base = ["0 m", 0, "-1.5 m"]' in saved
    assert [line for line in saved.splitlines() if "#" in line] == [
        line for line in PORTAL.splitlines() if "#" in line
    ]
    assert main(["buckle", str(opened.folder / "portal.toml"), "--json", "--no-screen"]) == 0
    assert json.loads(capsys.readouterr().out)["modes"][0]["factor"] == approx(factors[2], rel=1e-4)


def test_a_picked_node_takes_supports_and_loads(editor):
    opened = editor(BRACKET)
    for node, addition in (("A", "Fixed"), ("C", "Force")):
        pick(opened, node)
        opened.press_button(addition)
    tables = tomllib.loads(opened.text())
    assert tables["supports"] == [{"node": "A", "fix": "clamped"}]
    assert tables["loads"] == [{"node": "C", "Fz": "-10 kN"}]
    assert "10 kN" in opened.page.inner_text(".node-panel .entries")
    assert opened.factor() > 0


def test_rows_are_added_corrected_and_removed_by_keyboard(editor):
    opened = editor(BRACKET)
    page = opened.page
    cell(opened, "C", 0).click()
    opened.press_keys("ArrowDown", "<b>D</b>", "Tab", "3,5", "Tab", "Tab", "4 kN", "Enter")
    assert "error" in cell(opened, "<b>D</b>", 3).get_attribute("class")
    opened.press_keys("ArrowUp")
    assert '"4 kN"' in status(opened)
    opened.press_keys("9", "Escape", "0", "Enter")
    assert tomllib.loads(opened.text())["nodes"]["<b>D</b>"] == [3.5, 0, 0]
    assert page.locator(".frame td b, .marks b").count() == 0

    page.get_by_role("tab", name="Members").click()
    opened.press_button("Add row")
    opened.press_keys("prop", "Tab", "C", "Tab", "<b>D</b>", "Enter")
    assert tomllib.loads(opened.text())["members"]["prop"] == {"nodes": ["C", "<b>D</b>"]}

    page.get_by_role("tab", name="Nodes").click()
    cell(opened, "A", 0).click()
    opened.press_keys("B", "Tab")
    assert 'there is a node "B" already' in status(opened)
    opened.press_keys("Control+End", "ArrowUp", "Control+Delete")
    assert "1 of the members" in status(opened)
    assert opened.text() == BRACKET


def test_a_paste_asks_for_an_unclear_decimal_mark_and_is_undone_at_once(editor):
    opened = editor(BRACKET)
    cell(opened, "C", 1).click()
    opened.paste("3,250\t0\n6\t1\n")
    opened.press_button("The comma, as in 1,5")
    assert list(tomllib.loads(opened.text())["nodes"].values())[2:] == [[3.25, 0, 4], [6, 1, 0]]
    opened.page.keyboard.press("Control+z")
    assert opened.text() == BRACKET


def test_the_form_renames_a_node_with_its_references(editor):
    opened = editor(BRACKET)
    cell(opened, "B", 0).click()
    opened.type_into("Name", "knee")
    assert opened.text() == BRACKET.replace('"B"', '"knee"').replace("B =", "knee =")


def test_members_from_a_mesh_are_shown_but_not_changed(editor, tmp_path):
    (tmp_path / "nodes.csv").write_text("name,x,y,z\nA,0,0,0\nB,0,0,4\nC,3,0,4\n")
    (tmp_path / "members.csv").write_text("name,start,end\npost,A,B\narm,B,C\n")
    text = f'{STEEL}mesh = {{ nodes = "nodes.csv", members = "members.csv" }}\n'
    opened = editor(text)
    assert cell(opened, "B", 3).inner_text() == "4"
    pick(opened, "arm")
    assert "members.csv" in opened.page.inner_text("#panel-picked .made")
    opened.page.get_by_role("tab", name="Members").click()
    cell(opened, "arm", 2).click()
    opened.press_keys("A", "Tab")
    assert "members.csv" in status(opened)
    assert opened.page.get_by_role("button", name="Remove row").is_disabled()
    assert opened.text() == text


def test_a_frame_is_rebuilt_from_no_members_by_pasting(editor):
    opened = editor(BRACKET)
    for node in "CBA":
        cell(opened, node, 0).click()
        opened.press_button("Remove row")
    opened.page.get_by_label("name of a new row").filter(visible=True).click()
    opened.paste("10\t0\t0\t0\n2\t0\t0\t3\n3\t4\t0\t3\n")
    assert [cell(opened, node, 3).inner_text() for node in ("10", "2", "3")] == ["0", "3", "3"]
    opened.page.get_by_role("tab", name="Members").click()
    opened.page.get_by_label("name of a new row").filter(visible=True).click()
    opened.paste("Member\tFrom\tTo\trelease_end\n1\t10\t2\t\n2\t2\t3\try rz\n")
    assert tomllib.loads(opened.text())["members"] == {
        "1": {"nodes": ["10", "2"]},
        "2": {"nodes": ["2", "3"], "release_end": ["ry", "rz"]},
    }
    pick(opened, "3")
