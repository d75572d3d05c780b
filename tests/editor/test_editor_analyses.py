"""The tabs of the analyses and the report, in Chromium."""

import csv
import math
import tomllib

import pytest
from editor_client import BEAM
from pytest import approx

import warpbeam as wb

pytestmark = pytest.mark.long

E, L, q, IY = 210e3, 6000, 10, 8356e4  # Iy of an IPE 300, from the tables.
PATIENCE = 180_000


@pytest.fixture
def open_tabs(editor):
    """Opens a model, and leaves the background check of its walls unanswered, which no tab needs."""

    def open_model(text):
        opened = editor(text, jobs=False)
        opened.page.route(
            "**/api/jobs",
            lambda route: route.request.post_data_json["analysis"] == "buckle" or route.continue_(),
        )
        return opened

    return open_model


class Tab:
    def __init__(self, opened, name):
        self.opened, page = opened, opened.page
        page.set_default_timeout(PATIENCE)
        page.get_by_role("tab", name=name, exact=True).click()
        self.panel = page.get_by_role("tabpanel", name=name, exact=True)

    def press(self, name):
        self.panel.get_by_role("button", name=name).click()

    def outcome(self, heading=""):
        """The figures, once they are current."""
        self.opened.settle()
        own = self.panel.locator(".outcome:not(.stale)", has_text=heading)
        own.wait_for()
        return own

    def figure(self, label="", heading=""):
        return float(
            self.outcome(heading)
            .locator(".facts > div", has_text=label)
            .first.locator("b")
            .inner_text()
            .split()[0]
        )

    def details(self):
        self.outcome()
        return self.panel.frame_locator("iframe").locator("main").text_content()


def model(opened):
    return wb.Model.from_dict(tomllib.loads(opened.text()))


def test_statics_follows_the_model_and_its_options_and_a_stale_result_is_marked(open_tabs):
    opened = open_tabs(BEAM)
    tab = Tab(opened, "Statics")
    assert tab.figure("Deflection") == approx(5 * q * L**4 / (384 * E * IY), rel=1e-3)
    assert "Reactions" in tab.details()
    opened.page.get_by_role("tab", name="Text").click()
    text = opened.page.locator("#panel-text textarea")
    text.fill(BEAM.replace('"6 m"', '"6 kN"'))
    tab.panel.get_by_text("Out of date").wait_for()
    assert tab.panel.locator(".outcome.stale").count() == tab.panel.locator(".chapters.stale").count() == 1
    text.fill(BEAM.replace('"6 m"', '"3 m"'))
    tab.panel.get_by_label("Second order").check()
    assert tab.figure("Deflection", "Second-order") == approx(5 * q * (L / 2) ** 4 / (384 * E * IY), rel=1e-3)


def test_each_tab_gives_the_figure_of_its_command_and_the_report_has_it(open_tabs):
    opened = open_tabs(BEAM.replace('springs = { uy = "2000 kN/m" }', 'fix = "uy"'))
    tab = Tab(opened, "Vibration")
    assert tab.figure() == approx(wb.vibrate(model(opened)).modes[0].frequency, rel=1e-3)
    with opened.page.expect_download() as download:
        opened.press_button("Report")
    report = download.value.path().read_text("utf-8")
    assert download.value.suggested_filename == "beam.html"
    assert all(words in report for words in ("Elastic buckling", "static analysis", "Free vibration"))

    tab = Tab(opened, "Shell")
    assert tab.figure() == approx(wb.buckle(model(opened), shell=True).modes[0].factor, rel=1e-3)
    assert "Mode 1" in tab.details()

    tab = Tab(opened, "Local buckling")
    tab.press("Take the forces")
    assert tab.figure() == approx(wb.local(model(opened)).modes[0].factor, rel=1e-3)

    tab = Tab(opened, "Design")
    tab.panel.get_by_label("Code").select_option("EN 1993-1-1")
    assert tab.figure() == approx(wb.design(model(opened)).unity, abs=1e-3)

    tab = Tab(opened, "Collapse")
    tab.panel.get_by_label("Elastic").check()
    opened.type_into("Last factor", "1.5")
    assert tab.figure() == 1.5


def test_a_hand_check_takes_the_users_figure(open_tabs):
    """Under uniform moment, Mcr = π/L·√(E·Iz·G·It)·√(1 + π²·E·Iw/(L²·G·It))."""
    text = BEAM[: BEAM.index("# A tie")].replace(
        'catalog = "IPE 300"', "A = 5e3\nIy = 1e12\nIz = 6e6\nIt = 2e5\nIw = 1e11"
    )
    opened = open_tabs(text + '[[loads]]\nx = 0\nMy = "1 kNm"\n[[loads]]\nx = "L"\nMy = "-1 kNm"\n')
    Mcr = math.pi / L * math.sqrt(E * 6e6 * (E / 2.6 * 2e5 + math.pi**2 * E * 1e11 / L**2)) / 1e6
    tab = Tab(opened, "Hand check")
    assert tab.figure("Mcr") == approx(Mcr, rel=1e-3)
    opened.type_into("Your figure", f"{Mcr:.4g} kNm")
    assert f"{Mcr:.4g} kNm" in " ".join(tab.details().split()) and "agrees" in tab.details()
    opened.type_into("Your figure", "3 kg")
    assert tab.outcome().locator("[data-code=bad-argument]").count() == 1


def test_a_sweep_can_be_cancelled_and_its_rows_downloaded(open_tabs):
    opened = open_tabs(BEAM)
    tab = Tab(opened, "Sweep")
    tab.panel.get_by_label("Against").select_option("loads[0].qz")
    tab.panel.get_by_label("Check the walls").check()
    opened.type_into("Values", "500")
    tab.panel.get_by_text("of 500 values").wait_for()
    tab.press("Cancel")
    assert tab.panel.locator(".outcome, progress:visible").count() == 0
    tab.panel.get_by_label("Check the walls").uncheck()
    opened.type_into("Values", "4")
    assert "-15" in tab.details().replace("−", "-")
    with opened.page.expect_download() as download:
        tab.press("Download the rows")
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    critical = q * wb.buckle(model(opened)).modes[0].factor
    assert [float(row["factor"]) for row in rows] == approx([critical / load for load in (5, 10, 15, 20)])
