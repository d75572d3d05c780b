"""A beam is drawn in Chromium. Each factor is held against the same model solved without the editor."""

import json
import tomllib

import pytest
from editor_client import BEAM

import warpbeam as wb
from warpbeam import examples
from warpbeam.cli import main

pytestmark = pytest.mark.long

BARE = """\
materials.steel = { E = "210 GPa", nu = 0.3 }
sections.main.catalog = "IPE 300"
members.beam.length = "6 m"
"""


def example(name):
    return tomllib.loads(examples.files()[name].read_text(encoding="utf-8"))


def factor_with_brace(**keys):
    """As the page rounds it."""
    tables = tomllib.loads(BEAM)
    tables["supports"][2] |= keys
    return pytest.approx(wb.buckle(wb.Model.from_dict(tables)).modes[0].factor, rel=1e-4)


def test_the_tutorials_beam_is_built_from_nothing(quick_editor):
    own = quick_editor()
    page = own.page
    actions = [
        lambda: page.get_by_label("Span").fill("6"),
        lambda: page.get_by_role("combobox", name="Section").fill("IPE 300"),
        lambda: page.get_by_label("Supports").click(),
        lambda: page.get_by_label("Supports").select_option("none"),
        lambda: own.press_button("Create beam"),
        lambda: own.press_button("Fork"),
        lambda: own.press_button("Fork"),
        lambda: own.press_button("Line load"),
    ]
    assert len(actions) <= 12
    for action in actions:
        action()
    assert own.factor() == 1.742
    assert "78.39\N{NO-BREAK SPACE}kNm" in page.inner_text("#headline")
    assert own.tables()["supports"] == [{"x": 0, "fix": ["fork", "ux"]}, {"x": "L", "fix": "fork"}]
    assert own.tables()["loads"] == [{"qz": "-10 kN/m", "at": "top"}]


def test_a_brace_is_dragged_undone_and_saved(quick_editor, capsys):
    own = quick_editor(BEAM)
    page, brace = own.page, own.drawn("Spring").locator(".target")
    own.drag(brace, own.along(0.4), drop=False)
    assert own.factor() == factor_with_brace(x=2400)
    page.mouse.move(own.along(0.15), own.middle(brace)[1])
    assert own.factor() == factor_with_brace(x=900)
    page.mouse.up()
    dragged = BEAM.replace('x = "L/2"', 'x = "0.9 m"')
    assert own.text() == dragged

    own.press_button("Undo")
    assert own.text() == BEAM
    assert own.factor() == factor_with_brace()
    assert page.get_by_role("button", name="Undo").is_disabled()
    own.press_button("Redo")

    own.drag(brace, own.along(0.8), drop=False)
    page.keyboard.press("Escape")
    page.mouse.up()
    assert own.text() == dragged

    own.press_button("Save")
    page.get_by_text("saved", exact=True).wait_for()
    assert (own.folder / "beam.toml").read_text(encoding="utf-8") == dragged
    assert main(["buckle", str(own.folder / "beam.toml"), "--json"]) == 0
    assert own.factor() == pytest.approx(json.loads(capsys.readouterr().out)["modes"][0]["factor"], rel=1e-4)


def test_objects_snap_along_the_member_and_on_the_section(quick_editor):
    own = quick_editor(BEAM)
    page = own.page
    own.drag(own.drawn("Spring").locator(".target"), own.along(1 / 3) + 4)
    assert own.factor() == factor_with_brace(x=2000)

    marker = page.locator(".section .marker.chosen .handle")
    x, y = own.middle(page.locator("[data-point=bottom]"))
    own.drag(marker, x + 3, y - 2)
    assert own.tables()["supports"][2]["at"] == "bottom"
    assert own.factor() == factor_with_brace(x=2000, at="bottom")
    own.drag(marker, x + 3, (y + 3 * own.middle(page.locator("[data-point=top]"))[1]) / 4)
    assert own.tables()["supports"][2]["at"] == [0, pytest.approx(75, abs=3)]
    own.drag(marker, *own.middle(page.locator("[data-point=shear_centre]")))
    assert "at" not in own.tables()["supports"][2]

    own.drawn("Line load").locator(".target").click()
    own.drag(page.locator(".elevation .handle").last, own.along(0.7))
    assert own.tables()["loads"][0]["span"] == [0, "4.2 m"]
    own.drag(page.get_by_role("button", name="Point load"), own.along(0.9), y)
    assert own.tables()["loads"][1] == {"x": "5.4 m", "Fz": "-20 kN", "at": "top"}


def test_presets_write_the_keys_of_the_gallery(quick_editor):
    own = quick_editor(BARE)

    def added(preset, table="supports"):
        own.press_button(preset)
        assert own.page.inner_text(".inspector h2") == preset.replace("End plate", "Stiffener")
        return own.tables()[table][-1]

    def without_place(entry):
        return {key: value for key, value in entry.items() if key not in ("x", "member")}

    assert "ux" in added("Bearing")["fix"]
    assert added("Bearing") == example("seated-beam")["supports"][1]
    assert without_place(added("Rocker")) == without_place(example("bottom-bearing")["supports"][1])
    assert added("Slab") == example("slab-hogging")["supports"][-1]
    panel, spring = example("sheeted-beam")["supports"][2:]
    assert added("Sheeting") == panel | spring
    assert without_place(added("Cross-beam")) == without_place(example("torsional-brace")["supports"][2])
    purlin, fly_brace = added("Purlin"), added("Fly brace")
    in_portal = [without_place(entry) for entry in example("portal-frame")["supports"]]
    assert (without_place(purlin), without_place(fly_brace)) == (in_portal[2], in_portal[-1])
    assert fly_brace["x"] == purlin["x"]
    assert added("End plate", "stiffeners")["x"] == 0
    for preset, table in [
        ("Cope", "copes"),
        ("Opening", "openings"),
        ("Weight", "loads"),
        ("Spring", "supports"),
    ]:
        added(preset, table)
    assert own.factor() > 0


def test_moments_and_axial_force_meet_the_closed_forms(quick_editor):
    """The presets' signs give uniform sagging and compression: Timoshenko's Mcr, and Euler's load."""
    own = quick_editor(BARE)
    for preset in ("Fork", "Fork", "Moment", "Moment"):
        own.press_button(preset)
    section, E, G = wb.Model.from_dict(own.tables()).sections["main"], 210e3, 210e3 / 2.6
    euler = 3.141592654**2 * E * section.Iz / 6000**2
    critical_moment = (euler * (G * section.It + euler * section.Iw / section.Iz)) ** 0.5
    assert own.factor() == pytest.approx(critical_moment / 50e6, rel=1e-4)
    for press in ("Undo", "Undo", "Axial"):
        own.press_button(press)
    assert own.factor() == pytest.approx(euler / 100e3, rel=1e-4)


def test_a_column_gets_its_presets_in_its_own_axes(quick_editor):
    upright = 'nodes = { A = [0, 0, 0], B = [0, 0, "6 m"] }\nmembers.beam.nodes = ["A", "B"]'
    own = quick_editor(BARE.replace('members.beam.length = "6 m"', upright))
    for preset in ("Fork", "Fork", "Line load"):
        own.press_button(preset)
    assert own.factor() == 1.742


def test_the_keyboard_alone_adds_moves_types_and_deletes(quick_editor):
    own = quick_editor(BEAM)
    page, keys = own.page, own.page.keyboard

    def press(*names):
        for name in names:
            keys.press(name)
            own.settle()

    for _ in range(10):
        if not page.evaluate("Boolean(document.activeElement.closest('.palette'))"):
            keys.press("Tab")
    press(*["ArrowRight"] * 4, "Enter")
    page.wait_for_selector(".object.chosen:focus")
    assert own.tables()["supports"][3] == {"x": "1.5 m", "fix": "uy", "at": "top"}
    press("ArrowRight", "Shift+ArrowRight", "ArrowDown", "ArrowDown")
    assert own.tables()["supports"][3] == {"x": "2.05 m", "fix": "uy", "at": "bottom"}
    assert page.get_attribute(".object:focus", "aria-valuetext") == "2.05 m"
    press("4", ".", "2", "Enter")
    assert own.tables()["supports"][3]["x"] == "4.2 m"
    press("Escape", "Delete", "Delete")
    assert own.text() == BEAM
    press("Control+z")
    assert own.tables()["supports"][3]["x"] == "4.2 m"

    unnamed = """[...document.querySelectorAll("input, select, textarea, button, [tabindex='0']")]
        .filter((one) => one.checkVisibility())
        .filter((one) => !(one.ariaLabel || one.labels?.length || one.innerText?.trim()))
        .map((one) => one.outerHTML)"""
    assert page.evaluate(unnamed) == []
    own.drawn("Spring").focus()
    page.get_by_text("More", exact=True).click()
    assert page.evaluate(unnamed) == []


def test_the_inspector_changes_degrees_of_freedom_and_keeps_units(quick_editor):
    own = quick_editor(BEAM)
    page = own.page
    own.type_into("Span", "7,5")
    assert own.page.text_content(".elevation .span") == "L = 7.5 m"
    own.type_into("Span", "8")
    assert own.tables()["members"]["beam"]["length"] == "8 m"
    own.drawn("Fork", 1).locator(".target").click()
    page.get_by_label("Twist rx").select_option("spring")
    own.type_into("Stiffness in rx", "50")
    assert own.tables()["supports"][1] == {"x": "L", "fix": ["uy", "uz"], "springs": {"rx": "50 kNm/rad"}}
    page.get_by_label("Twist rx").select_option("fixed")
    assert own.tables()["supports"][1] == {"x": "L", "fix": "fork"}

    own.drawn("Spring").locator(".target").click()
    own.type_into("Repeat every", "1.5")
    assert own.tables()["supports"][2]["x"] == {"from": "L/2", "every": "1.5 m"}
    assert page.locator('.object[aria-label^="Spring"]').count() == 3
    own.type_into("Repeat every", "")
    assert own.tables()["supports"][2]["x"] == "L/2"
