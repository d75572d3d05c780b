"""The page in Chromium when something is wrong, slow or lost."""

import os
import tomllib

import pytest
from editor_client import BEAM

import warpbeam as wb
from warpbeam import examples

pytestmark = pytest.mark.long

HOSTILE = "<img src=x onerror=alert(1)></svg><script>alert(2)</script>"
LONGER = BEAM.replace('"6 m"', '"7 m"')


def example(name):
    return examples.files()[name].read_text(encoding="utf-8")


def text_area(own):
    own.page.get_by_role("tab", name="Text").click()
    return own.page.get_by_label("The model file")


def test_a_bad_value_is_shown_at_its_field_object_and_line(quick_editor):
    own = quick_editor(BEAM)
    page, good = own.page, own.factor()
    own.drawn("Spring").locator(".target").click()
    own.type_into("Stiffness in uy", "-5")
    assert page.get_by_label("Stiffness in uy").get_attribute("aria-invalid") == "true"
    assert "cannot be negative" in page.inner_text(".restraints .error")
    assert own.drawn("Spring").locator(".fault.error").count() == 1
    assert page.locator("#headline .facts").count() == 0

    area = text_area(own)
    line = own.text().splitlines().index('springs = { uy = "-5 kN/m" }') + 1
    assert page.get_attribute(".mark.error", "data-line") == str(line)
    area.fill(BEAM.replace("nu = 0.3", "nu = = 0.3"))
    own.settle()
    assert page.get_attribute(".mark.error", "data-line") == str(BEAM.splitlines().index("nu = 0.3") + 1)
    for _ in range(2):
        area.press("Control+z")
    assert (own.text(), own.factor()) == (BEAM, good)

    area.fill(LONGER)
    own.settle()
    assert page.text_content(".elevation .span") == "L = 7 m"


def test_a_mechanism_shows_its_free_motion(quick_editor):
    own = quick_editor(BEAM)
    own.drawn("Fork", 1).locator(".target").click()
    own.press_button("Delete")
    assert own.page.locator("#headline .error[data-code=mechanism]").count() == 1
    assert own.page.locator("#headline .facts").count() == 0
    assert "free motion" in own.page.inner_text(".mode-controls")
    assert own.page.locator(".mode-view .scene:not(.stale) canvas").is_visible()


def test_the_mode_swings_and_the_page_works_without_webgl(quick_editor):
    own = quick_editor(BEAM)
    page = own.page
    differs = """async (before) => {
      const canvas = document.querySelector(".mode-view canvas");
      while (canvas.toDataURL() === before) await new Promise(requestAnimationFrame);
      return canvas.toDataURL();
    }"""
    still = page.evaluate(differs, "")
    own.press_button("Animate")
    assert len({still, moved := page.evaluate(differs, still), page.evaluate(differs, moved)}) == 3
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.reload()
    assert own.factor() == 6.6619
    assert page.get_by_text("needs WebGL").is_visible()


def test_a_result_is_stale_until_the_answer_to_the_change_arrives(quick_editor):
    own = quick_editor(BEAM)
    page, held = own.page, []
    page.route("**/api/edit", held.append)
    area = text_area(own)
    with page.expect_request("**/api/edit"):
        area.fill(LONGER)
    area.fill(BEAM.replace('"6 m"', '"8 m"'))
    with page.expect_request("**/api/edit"):
        held.pop().continue_()
    assert page.locator("#headline.stale").is_visible()
    assert page.text_content(".elevation .span") == "L = 6 m"
    held.pop().continue_()
    assert own.factor() == pytest.approx(
        wb.buckle(wb.Model.from_dict(own.tables())).modes[0].factor, rel=1e-4
    )
    assert own.tables()["members"]["beam"]["length"] == "8 m"


def test_the_shell_follows_and_cases_and_modes_are_chosen(editor):
    """The factors are those of the gallery."""
    own = editor(example("monorail"))
    page = own.page
    page.wait_for_selector("#headline .alarming", timeout=120_000)
    assert own.factor() == pytest.approx(2.97, abs=0.03)
    assert page.locator("#headline .unsafe").is_visible()
    assert page.get_by_role("button", name="May be unsafe").is_visible()

    page.get_by_label("Load case or combination").select_option("span")
    own.settle()
    own.press_button("Cancel")
    modes = wb.buckle(wb.Model.from_dict(own.tables()), 2, case="span").modes
    assert own.factor() == pytest.approx(modes[0].factor, rel=1e-4)
    assert "Not checked with the walls" in page.inner_text("#headline")
    assert page.locator(".object.idle").count() == 1
    own.press_button("Point load")
    assert own.tables()["loads"][-1]["case"] == "own_weight"
    own.press_button("Undo")
    page.get_by_label("Mode", exact=True).select_option(label="More modes…")
    page.wait_for_selector("[aria-label=Mode] option:text('Mode 2')", state="attached", timeout=120_000)
    assert f"{modes[1].factor:.4g}" in page.inner_text("[aria-label=Mode] option:checked")


def test_work_survives_a_reload_and_a_lost_server(quick_editor):
    own = quick_editor(BEAM)
    page = own.page
    own.type_into("Span", "7")
    factor = own.factor()
    page.reload()
    assert (own.text(), own.factor()) == (LONGER, factor)
    assert "recovered" in page.inner_text("#banner")

    own.expect_failed_requests("net::ERR_", "status of 403")
    own.context.set_offline(True)
    text_area(own).fill(BEAM)
    page.wait_for_selector("#banner.lost")
    assert page.locator("#headline.stale").is_visible()
    own.context.set_offline(False)
    page.wait_for_selector("#banner.lost", state="detached")
    assert own.factor() == 6.6619

    own.stop()
    text_area(own).fill(LONGER + "# typed with no server\n")
    page.wait_for_selector("#banner.lost")
    assert page.get_by_role("button", name="Save", exact=True).is_disabled()
    with page.expect_download() as download:
        own.press_button("Download the model")
    assert download.value.path().read_text(encoding="utf-8").endswith("no server\n")
    own.restart()
    assert (own.text(), own.factor()) == (LONGER + "# typed with no server\n", factor)
    own.press_button("Undo")
    assert own.text() == BEAM == (own.folder / "beam.toml").read_text(encoding="utf-8")


def test_an_example_is_kept_once_it_is_changed_and_can_be_discarded(quick_editor):
    own = quick_editor()
    own.press_button("Roof beam, braced on its top flange")
    own.page.wait_for_selector("#model")
    own.page.reload()
    assert (own.text(), list(own.folder.iterdir())) == (BEAM, [])
    own.type_into("Span", "7")
    own.page.reload()
    assert own.text() == LONGER
    for button in ("New or open…", "Discard the work on braced-beam.toml", "Discard"):
        own.press_button(button)
    own.page.get_by_text("It has no models yet").wait_for()
    assert list(own.folder.iterdir()) == []


def test_saving_asks_before_it_replaces_what_it_has_not_seen(quick_editor):
    own = quick_editor(BEAM)
    page, file = own.page, own.folder / "beam.toml"
    own.expect_failed_requests("status of 409")
    own.type_into("Span", "7")
    file.write_text(theirs := BEAM + "# from another program\n", encoding="utf-8")
    for answer in ("Cancel", "Load it"):
        own.press_button("Save")
        page.get_by_role("dialog").get_by_role("button", name=answer).click()
    page.get_by_text("saved", exact=True).wait_for()
    assert own.text() == theirs == file.read_text(encoding="utf-8")

    own.press_button("Undo")
    (own.folder / "other.toml").write_text("# taken\n", encoding="utf-8")
    own.press_button("Save as…")
    own.type_into("File name", "other")
    own.press_button("Replace it")
    page.get_by_text("saved", exact=True).wait_for()
    assert (own.folder / "other.toml").read_text(encoding="utf-8") == LONGER
    assert file.read_text(encoding="utf-8") == theirs
    assert page.inner_text("#file b") == "other.toml"


def test_hostile_names_stay_text(quick_editor):
    tables = tomllib.loads(BEAM) | {"title": HOSTILE, "combinations": {HOSTILE + "1": {HOSTILE: 1}}}
    for table in ("members", "sections", "materials"):
        tables[table] = dict.fromkeys([HOSTILE], *tables[table].values())
    tables["loads"][0]["case"] = tables["supports"][2]["name"] = HOSTILE
    own = quick_editor(BEAM, name="<b>&amp;.toml" if os.name != "nt" else "&amp;.toml")
    wb.Model.from_dict(tables).write(own.folder / "hostile.toml")
    text_area(own).fill((own.folder / "hostile.toml").read_text(encoding="utf-8"))
    page = own.page
    assert own.factor() == 6.6619
    assert page.text_content(".elevation").count(HOSTILE) >= 2
    page.get_by_role("tab", name="Properties").click()
    page.locator(".entries[data-key=materials] button").click()
    assert page.inner_text(".inspector h2") == f"Material {HOSTILE}"
    own.type_into("Modulus E", HOSTILE)
    assert page.inner_text("#file b") == own.file
    assert page.locator("main img[src=x], body script, #file b b").count() == 0
