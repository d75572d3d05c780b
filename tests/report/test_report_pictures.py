"""The drawing of a section, and the display in a notebook."""

import re
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image
from report_cases import HOSTILE, KINDS, Page, solved

import warpbeam as wb
from warpbeam.fem.model import Units
from warpbeam.presenters.outputs import notebook_html
from warpbeam.report.parts import section_drawing
from warpbeam.sections.builders.shapes import shape
from warpbeam.sections.builders.walls import from_chain
from warpbeam.sections.given_constants import from_constants

I_SECTION = shape("I", name="main", h=300, b=150, tw=7, tf=10)


def words(path):
    return [element.text for element in ElementTree.parse(path).iterfind(".//{*}text")]


def test_an_i_section_is_drawn_with_its_size_and_its_sectorial_coordinate(tmp_path):
    section_drawing.save(I_SECTION, tmp_path / "i.svg", Units())
    tip = f"{15 * 29 / 4:.1f}"  # b·h/4 in cm², with h between the mid-lines of the flanges
    assert {"main", "300", "150", tip, f"-{tip}", "centroid"} <= set(words(tmp_path / "i.svg"))


@pytest.mark.parametrize(
    ("drawn", "area"),
    [
        (shape("I", h=300, b=150, tw=7, tf=10, r=15), 3000 + 280 * 7 + (4 - np.pi) * 15**2),
        (shape("box", h=200, b=100, t=10), 200 * 100 - 180 * 80),
        (shape("tube", d=100, t=10), np.pi * 90 * 10),
        (from_chain([(0, 95), (0, 0), (55, 0)], 10), 1500),
    ],
)
def test_the_outline_covers_the_real_area_about_the_centroid(drawn, area):
    from matplotlib.path import Path

    y, z = np.meshgrid(np.arange(-80, 80, 0.5) + 0.13, np.arange(-155, 155, 0.5) + 0.13)
    grid = np.column_stack([y.ravel(), z.ravel()])
    patches = section_drawing._material(drawn, drawn.walls)
    inside = np.any([Path(np.column_stack([p.real, p.imag])).contains_points(grid) for p in patches], axis=0)
    assert inside.sum() / 4 == pytest.approx(area, rel=0.01)
    assert np.abs(grid[inside].mean(axis=0)).max() < 0.6


def test_a_stand_in_is_labelled_and_has_no_sectorial_coordinate(tmp_path):
    section_drawing.save(
        from_constants(A=3.5, Iy=6.05, Iz=22.5, It=0.073, Iw=38.4, zs=-2.74), tmp_path / "c.svg"
    )
    text = " ".join(words(tmp_path / "c.svg"))
    assert "Stand-in" in text and "ω is not known" in text and "z = -2.740" in text


@pytest.mark.long
@pytest.mark.filterwarnings("error")
def test_a_name_is_neither_markup_nor_mathematics_whatever_the_style(tmp_path):
    named = shape("angle", name=HOSTILE + r" $\nosuch{$ --> 梁" + "\0", h=100, b=60, t=8)
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "black"}):
        section_drawing.save(named, tmp_path / "l.SVG")
        section_drawing.save(named, tmp_path / "l.png")
    tags = {element.tag.split("}")[1] for element in ElementTree.parse(tmp_path / "l.SVG").iter()}
    assert "path" in tags and not tags & {"img", "script"}
    assert Image.open(tmp_path / "l.png").convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_another_suffix_is_refused_and_the_file_kept(tmp_path):
    path = tmp_path / "beam.toml"
    path.write_text("a model")
    with pytest.raises(wb.InputError, match=r"end the name with \.png or \.svg"):
        section_drawing.save(I_SECTION, path)
    assert path.read_text() == "a model"


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_a_result_shows_itself_lightly_in_a_notebook(kind):
    source = notebook_html(solved(kind))
    shown = Page(source)
    assert len(source) < 250_000 and not shown.attributes("script")
    assert [image["src"][:11] for image in shown.attributes("img")] == ["data:image/"] * (kind != "check")
    assert "mathjax_ignore" in shown.attributes("div")[0]["class"]
    assert shown.tables or kind == "tie"
    assert all(" ".join(one.message.split()) in shown.text for one in solved(kind).diagnostics)


@pytest.mark.long
def test_jupyter_finds_the_displays():
    from IPython.core.formatters import HTMLFormatter

    display = HTMLFormatter()
    assert "lateral-torsional" in display(solved("buckling")) and "unsafe" in display(solved("check"))
    # The tables give 53.81 cm² for an IPE 300.
    assert re.search(r"A 53\.81\d cm²", Page(display(wb.section("IPE 300"))).text)
