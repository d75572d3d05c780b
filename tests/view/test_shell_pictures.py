"""The shell's surface with its thickness, its modes, and what text and reports say of both theories."""

import html
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import warpbeam as wb
from warpbeam.presenters.lookup import drawable, presenter
from warpbeam.view.render import software_renderer
from warpbeam.view.scene.smoothing import Quadrilaterals, smoothed
from warpbeam.view.scene.thick_walls import thick_walls

GIRDER = {"shape": "I", "h": 400, "b": 160, "tw": 8, "tf": 12}
AREA = 2 * 160 * 12 + 376 * 8


def beam(length=3000, section=GIRDER):
    model = wb.Model("Girder").material("steel", E=210e3, nu=0.3).section("main", **section)
    return model.member("beam", length=length)


def on_forks(length=3000, section=GIRDER):
    return beam(length, section).support(x=0, fix=["fork", "ux"]).support(x="L", fix="fork")


def seated():
    model = beam().support(x=50, fix=["ux", "uy", "uz", "rx"], at="bottom", contact=100)
    return model.support(x=2950, fix=["uy", "uz", "rx"], at="bottom").load(qz=-50, at="top")


@cache
def seat(**options):
    return wb.buckle(seated(), **options)


def text(result):
    return "\n".join(presenter(result).text("model"))


def volume(points, faces):
    return np.linalg.det(points[faces]).sum() / 6


def is_closed(faces):
    """Whether every side of a triangle is met by one that runs the other way."""
    sides = np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)
    return sorted(map(tuple, sides)) == sorted(map(tuple, sides[:, ::-1]))


def grid(x, y):
    points = np.array([(a, b, 0.0) for a in x for b in y])
    first = (np.arange(len(x) - 1)[:, None] * len(y) + np.arange(len(y) - 1)).ravel()
    return points, first[:, None] + [0, len(y), len(y) + 1, 1]


@pytest.mark.long
def test_a_much_lower_shell_factor_comes_before_beam_theorys_everywhere():
    result = seat(screen=True)
    shell, own = f"{result.shell.factor:.3g}", f"{result.modes[0].factor:.5g}"[:4]
    page = html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", " ", result._repr_html_(), flags=re.DOTALL))
    assert text(result).index(shell) < text(result).index(own)
    assert re.search(rf"Critical load factor\s+{shell}", page)
    assert shell in repr(result)
    assert shell in drawable(result).scene().remarks[0]


def test_a_run_without_the_check_says_why():
    assert "--no-screen" in text(seat()).splitlines()[-1]
    constants = {"A": 5e3, "Iy": 8e7, "Iz": 6e6, "It": 2e5, "Iw": 1e11}
    result = wb.buckle(on_forks(section=constants).load(qz=-1), screen=True)
    assert text(result).endswith("The walls were not checked: no member has walls.")


@pytest.mark.long
def test_the_check_names_its_combination_if_that_is_another():
    result = seat(screen=True)
    assert "under" not in text(result)
    assert "distortional, under snow," in text(replace(result, shell=replace(result.shell, case="snow")))


@pytest.mark.long
def test_a_shell_result_states_both_factors_and_its_assumptions(tmp_path):
    result = seat(shell=True)
    lines = text(result)
    assert f"By beam theory, with rigid sections: factor {result.beam_factor:.5g}"[:-2] in lines
    assert re.search(r"at x = 50 mm .* 0.05000 +100.0\n.* at x = 2950 mm .* 2.950 +\S+ +assumed", lines)
    result.save(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "What bears on one wall" in page
    assert "Sections keep their shape" not in page
    assert len(page) < 1.2e6


@pytest.mark.long
def test_the_drawn_shell_is_a_closed_solid_with_the_volume_of_the_steel():
    surface = drawable(seat(shell=True)).scene().surface
    assert is_closed(surface.faces)
    assert volume(surface.points, surface.faces) == approx(AREA * 3000, rel=0.01)
    assert np.ptp(surface.points, axis=0) == approx([3000, 160, 400])


def test_a_corner_is_mitred():
    points, cells = grid([0, 10], [-50, 0, 30])
    points[points[:, 1] == 30, 1:] = 0, 30
    walls = thick_walls(points, cells, np.array([2.0, 4.0]))
    assert is_closed(walls.faces)
    assert volume(walls.points, walls.faces) == approx(10 * (50 * 2 + 30 * 4))


def test_a_wave_is_drawn_smooth_between_few_nodes():
    def wave(points):
        return np.sin(points[:, :1] * np.pi / 30) * [0, 0, 1]

    points, cells = grid(np.linspace(0, 90, 13), [0, 20])
    fine = smoothed(Quadrilaterals(np.stack([points, wave(points)], axis=1), cells, np.arange(12)))
    assert len(fine.cells) > 24
    assert len(np.unique(fine.values[:, 0, 1])) == 2
    assert fine.values[:, 1] == approx(wave(fine.values[:, 0]), abs=0.03)


def test_the_exported_mode_bends_the_web_over_the_seat():
    mesh = seat(shell=True).mesh()
    z, sway = mesh.points[:, 2], np.abs(mesh["mode_1"][:, 1])
    at_seat = mesh.points[:, 0] < 100
    bottom, middle, top = (sway[at_seat & (abs(z - level) < 15)].mean() for level in (-194, 0, 194))
    assert bottom < 0.05 * top
    assert middle < 0.45 * top  # A rigid section would have half.


@pytest.mark.long
def test_cutouts_are_missing_from_the_shell_and_are_symbols_on_a_beam():
    data = on_forks().load(qz=-10).to_dict()
    data["openings"] = [{"x": 1000, "d": 200}]
    data["copes"] = [{"end": "end", "flange": "top", "length": 150, "depth": 50}]
    model = wb.Model.from_dict(data)
    shell = drawable(wb.buckle(model, shell=True)).scene()
    removed = np.pi * 100**2 * 8 + 150 * (160 * 12 + 38 * 8)
    assert AREA * 3000 - volume(shell.surface.points, shell.surface.faces) == approx(removed, rel=0.1)
    assert "cutout" not in {glyph.role for glyph in shell.glyphs}
    plain = wb.buckle(wb.Model.from_dict(data | {"stiffeners": [{"x": 2000, "t": 10}]}))
    glyphs = {glyph.role: glyph.points for glyph in drawable(plain).scene().glyphs}
    assert glyphs["cutout"][:, 0].min() == approx(900)
    assert np.ptp(glyphs["stiffener"], axis=0) == approx([10, 160, 388])


@pytest.mark.long
def test_members_that_stay_beams_are_drawn_with_the_shell():
    model = wb.Model().material("steel", E=210e3, nu=0.3).section("main", **GIRDER)
    model.node("A", [0, 0, 0]).node("B", [0, 0, 2000]).node("C", [2000, 0, 2000])
    model.member("post", nodes=["A", "B"]).member("arm", nodes=["B", "C"])
    model.support(node="A", fix="clamped").load(node="C", Fz=-1e4)
    mesh = wb.buckle(model, shell=True, members=["arm"]).mesh()
    heights = mesh.cell_centers().points[:, 2]
    assert heights[mesh["member"] == 1].min() == approx(1800)
    assert heights[mesh["member"] == 0].min() == approx(0)


@pytest.mark.long
def test_a_small_buckle_in_a_long_member_gets_a_close_up():
    model = (
        on_forks(10_000, {**GIRDER, "b": 300, "tf": 6, "tw": 6}).support(x=5000, fix=["uy", "rx"]).load(qz=-5)
    )
    scene = drawable(wb.buckle(model, shell=True)).scene()
    assert scene.camera.width < 4000
    assert scene.camera.centre[0] == approx(5000, abs=500)
    assert (np.asarray(software_renderer.still(scene, scene.shapes[0], 2.0, 300)) < 250).mean() > 0.1
