"""`warpbeam collapse` and `wb.collapse`: the keys, what is printed, and the files that are written."""

import json
import pickle
import shutil

import numpy as np
import pytest
from pytest import approx

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.fem.collapse.solution.arc_length import ArcLength

BEAM = """
title = "A <bowed> beam"
[materials.steel]
E = 210000
G = 81000
fy = 235
hardening = 1e-4
[sections.main]
points = [[-75, 144.65], [0, 144.65], [75, 144.65], [-75, -144.65], [0, -144.65], [75, -144.65]]
walls = [[0, 1, 10.7], [1, 2, 10.7], [3, 4, 10.7], [4, 5, 10.7], [1, 4, 7.1]]
[members.beam]
length = 4000
[[supports]]
x = 0
fix = ["fork", "ux"]
[[supports]]
x = 4000
fix = "fork"
[[loads]]
x = 0
My = "1 kNm"
[[loads]]
x = 4000
My = "-1 kNm"
[imperfection]
bows = [{ uy = "L/1000" }]
residual_stress = 0.3
"""
PEAK = 92.51
"""By OpenSees."""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("collapse") / "beam.toml"
    path.write_text(BEAM)
    return path


@pytest.fixture(scope="module")
def result(file):
    return wb.collapse(wb.read(file))


def changed(file, old, new):
    (path := file.with_name("changed.toml")).write_text(BEAM.replace(old, new))
    return wb.read(path)


def test_the_json_has_the_peak_the_path_and_the_members(file, capsys):
    assert main(["collapse", str(file), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["peak_factor"], answer["end"], answer["warnings"]) == (approx(PEAK, rel=5e-3), "peak", [])
    assert max(answer["path"]["factor"]) == answer["peak_factor"] > answer["path"]["factor"][-1]
    assert len(answer["path"]["displacement"]) == len(answer["path"]["factor"])
    assert answer["members"]["beam"]["My"][0] == approx(-1e6 * answer["peak_factor"], rel=1e-3)


def test_elastic_leaves_out_yield_and_to_ends_exactly(file, capsys):
    assert main(["collapse", str(file), "--elastic", "--to", "120"]) == 0
    text = capsys.readouterr().out
    assert "No peak. The path ends at 120.00" in text and "ielded" not in text


def test_a_stall_exits_with_3_after_the_path_so_far(file, capsys, monkeypatch):
    step = ArcLength.step
    monkeypatch.setattr(
        ArcLength, "step", lambda self, start, *rest: step(self, start, *rest) if start.factor < 50 else None
    )
    assert main(["collapse", str(file), "--json"]) == 3
    output = capsys.readouterr()
    answer = json.loads(output.out)
    assert (answer["end"], answer["peak_factor"]) == ("stall", None) and answer["path"]["factor"][-1] > 50
    assert "not known to be a peak" in output.err


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("0.3", (0.3, True)),
        ("70", (70, False)),
        ('"0.07 GPa"', (70, False)),
        ('"auto"', ("auto", False)),
    ],
)
def test_a_residual_stress_is_a_share_a_stress_or_auto(file, value, expected):
    own = changed(file, "residual_stress = 0.3", f"residual_stress = {value}").structure().imperfection
    assert (own.residual_stress, own.residual_is_share) == approx(expected)


@pytest.mark.parametrize("line", ["hardening = 2100", "hardening = -0.1", "hardening = 0.1\nplateau = 0.01"])
def test_impossible_hardening_is_refused(file, line):
    with pytest.raises(wb.InputError, match=r"materials\.steel\.(hardening|plateau)"):
        changed(file, "hardening = 1e-4", line).structure()


def test_progress_is_told_every_step_and_the_result_can_be_pickled(file):
    told = []
    result = wb.collapse(wb.read(file), True, 60, progress=lambda *step: told.append(step))
    assert told == [(1, step, factor) for step, factor in enumerate(result.path.factor.tolist()) if step]
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


@pytest.mark.long
def test_paraview_gets_every_step(result, tmp_path):
    import pyvista

    result.save(tmp_path / "beam.pvd")
    reader = pyvista.get_reader(tmp_path / "beam.pvd")
    assert reader.time_values == list(range(len(result.path)))
    reader.set_active_time_value(result.step)
    (peak,) = reader.read()
    assert peak["load_factor"] == approx(result.peak_factor) and 0 < peak["yielded"].mean() < 0.5
    uy, uz = (result.displacements.at("beam", 2000) + result.initial.at("beam", 2000))[0, 1:3]
    assert peak["displacement"][np.abs(peak.points[:, 0] - 2000) < 1].mean(axis=0)[1:] == approx(
        [uy, uz], rel=0.02
    )
    result.save(tmp_path / "beam.vtu")
    every = pyvista.read(tmp_path / "beam.vtu")
    assert (
        every[f"step_{result.step:03d}"] == approx(peak["displacement"])
        and not every["step_000_yielded"].any()
    )


@pytest.mark.long
def test_the_picture_has_the_curve_beside_the_shape(result, tmp_path):
    from PIL import Image

    result.save(tmp_path / "beam.png")
    pixels = np.asarray(Image.open(tmp_path / "beam.png"), dtype=int)
    orange = (pixels[..., 0] - pixels[..., 2] > 120) & (pixels[..., 1] - pixels[..., 2] > 60)
    assert all(half.sum() > 100 for half in np.array_split(orange, 2, axis=1))


@pytest.mark.long
def test_the_cursor_of_the_report_drives_the_shape(result, tmp_path):
    if not (program := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    result.save(tmp_path / "beam.html")
    with sync_playwright() as driver:
        flags = [
            "--disable-background-networking",
            "--disable-component-update",
            "--enable-unsafe-swiftshader",
        ]
        browser = driver.chromium.launch(executable_path=program, args=flags)
        page, faults = browser.new_page(offline=True, viewport={"width": 1000, "height": 1200}), []
        page.on("pageerror", lambda error: faults.append(error))
        page.goto((tmp_path / "beam.html").as_uri())
        page.wait_for_selector("[data-view=live]")
        assert "(peak)" in page.inner_text(".caption") and page.inner_text("h1") == "A <bowed> beam"
        before, point = page.locator("canvas").screenshot(), page.locator("[data-shape='2']")
        point.click()
        assert page.inner_text(".caption").startswith("Step 2:") and page.input_value(".step") == "2"
        assert page.get_attribute(".cursor", "cx") == point.get_attribute("cx")
        assert page.locator("canvas").screenshot() != before and faults == []
