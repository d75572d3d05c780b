"""The editor's start view and its section chooser."""

import tomllib

import pytest
from pytest import approx

from warpbeam import examples

pytestmark = pytest.mark.long

BEAM = examples.files()["braced-beam"].read_text(encoding="utf-8")


def constant(opened, name, value):
    """Waits until the chooser shows this constant."""
    opened.page.locator(
        f'.section-preview:not(.stale) tr:has(th:text-is("{name}")) td:text-is("{value}")'
    ).wait_for()


def created(opened):
    opened.page.wait_for_selector("#model:not([hidden])")
    return tomllib.loads(opened.text())


def test_the_examples_have_pictures_and_open_as_copies(editor, tmp_path):
    (tmp_path / "roof.toml").write_text(BEAM, encoding="utf-8")
    opened = editor()
    page = opened.page
    page.get_by_role("button", name="roof.toml").wait_for()
    widths = page.locator(".gallery img").evaluate_all(
        "images => Promise.all(images.map(image => image.decode().then(() => image.naturalWidth)))"
    )
    assert len(widths) == len(examples.files()) and all(widths)
    page.get_by_role("button", name="Local buckling of a box").click()
    assert created(opened)["sections"]["box"]["shape"] == "box"
    opened.press_button("New or open…")
    page.get_by_role("button", name="roof.toml").click()
    assert created(opened) == tomllib.loads(BEAM)


def test_a_beam_starts_by_keyboard_from_a_search_of_the_catalogue(editor):
    opened = editor()
    page, search = opened.page, opened.page.get_by_role("combobox", name="Section")
    page.wait_for_selector("input[name=span]:focus")
    opened.press_keys("6 kN", "Enter")
    page.wait_for_selector("input[name=span][aria-invalid=true]:focus")
    page.get_by_label("Span, m").fill("6")
    opened.press_keys("Tab", "10")
    search.fill("IPE 310")
    page.get_by_text("did you mean IPE 300").wait_for()
    search.fill("ipe 3")
    page.get_by_role("option", name="IPE 360").wait_for()
    opened.press_keys("ArrowDown")
    assert "IPE 330" in page.inner_text(f"#{search.get_attribute('aria-activedescendant')}")
    opened.press_keys("ArrowUp", "Enter")
    constant(opened, "Iy", "8356")  # cm⁴, as in makers' tables.
    assert (search.input_value(), search.get_attribute("aria-expanded")) == ("IPE 300", "false")
    opened.press_keys("Enter")
    assert created(opened)["sections"] == {"main": {"catalog": "IPE 300"}}
    assert opened.factor() == approx(1.742, abs=5e-4)


def test_a_frame_starts_in_us_units_from_a_shape(editor):
    opened = editor()
    page = opened.page
    for button in ("Frame", "US", "Dimensions"):
        opened.press_button(button)
    page.get_by_label("Shape").select_option("rectangle")
    page.get_by_label("Width b").fill("-2")
    page.wait_for_selector("[data-key=b] input[aria-invalid=true]")
    page.get_by_label("Width b").fill("2")
    constant(opened, "Iy", "288.0")  # 2 × 12³ / 12 in⁴.
    opened.press_button("Create frame")
    tables = created(opened)
    assert tables["sections"]["beam"] == {"shape": "rectangle", "h": "12 in", "b": "2 in"}
    assert tables["nodes"]["C"] == ["20 ft", 0, "12 ft"]
    page.get_by_role("grid", name="Nodes").wait_for()


def test_pasted_walls_replace_a_section_and_its_given_constants(editor):
    opened = editor(BEAM.replace('catalog = "IPE 300"', 'catalog = "IPE 300"\nIt = "20 cm4"'))
    page = opened.page
    opened.press_button("Change the section")
    assert "It" in page.inner_text("dialog .dropped")
    opened.press_button("Walls")
    page.get_by_label("y of point 0").click()
    opened.paste("y\tz\n-50\t-100,5\n50\t-100,5\n50\t99,5\n-50\t99,5\n")
    page.get_by_label("Joining").select_option("closed")
    constant(opened, "It", "1067")  # Bredt: 4 × (100 × 200)² × 4 / 600 mm⁴.
    page.get_by_label("y of point 0").click()
    opened.press_keys("wide", "Enter")
    page.locator("dialog td.error", has_text="wide").wait_for()
    opened.press_keys("ArrowUp", "-50", "Enter")
    page.get_by_role("button", name="Use this section").click()
    page.locator("dialog").wait_for(state="detached")
    assert next(iter(tomllib.loads(opened.text())["sections"].values())) == {
        "points": [[-50, -100.5], [50, -100.5], [50, 99.5], [-50, 99.5]],
        "t": 4,
        "closed": True,
    }
