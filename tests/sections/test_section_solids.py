"""Against sectionproperties, which solves the real outline by finite elements; and its sections as ours."""

import re
from functools import cache

import numpy as np
import pytest
import shapely
from pytest import approx
from section_samples import DIMENSIONS, DRAWINGS
from sectionproperties.analysis import Section as Solid
from sectionproperties.pre import Geometry, Material, library

from warpbeam.fem.model import Units
from warpbeam.fem.units import section_lengths_in
from warpbeam.sections.builders.catalog import catalog
from warpbeam.sections.builders.from_sectionproperties import from_sectionproperties
from warpbeam.sections.builders.shapes import shape
from warpbeam.sections.builders.walls import from_walls
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.fillets import real_contours
from warpbeam.sections.given_constants import with_overrides
from warpbeam.sections.midline import Midline
from warpbeam.sections.properties import describe
from warpbeam.sections.solid import solid_section
from warpbeam.sections.thickness_check import section_diagnostics


def solved(geometry, elements=150):
    solid = Solid(geometry.create_mesh(geometry.calculate_area() / elements, min_angle=20))
    solid.calculate_geometric_properties()
    solid.calculate_warping_properties()
    return solid


def thickened(points, walls):
    plates = [shapely.LineString([points[i], points[j]]).buffer(t / 2, cap_style="flat") for i, j, t in walls]
    degree = np.bincount(np.array(walls, dtype=int)[:, :2].ravel())
    for k in np.flatnonzero(degree > 1):
        t = max(t for i, j, t in walls if k in (i, j))
        near = shapely.union_all(plates[: len(walls)]).intersection(shapely.Point(points[k]).buffer(0.51 * t))
        plates.append(near.convex_hull)
    return Geometry(shapely.union_all(plates).simplify(0.02))


OUTLINES = {
    "I": lambda: library.mono_i_section(d=300, b_t=180, b_b=100, t_ft=6, t_fb=5, t_w=4, r=0, n_r=1),
    "channel": lambda: library.channel_section(d=200, b=80, t_f=3, t_w=2, r=0, n_r=1),
    "tee": lambda: library.tee_section(d=150, b=120, t_f=3, t_w=2, r=0, n_r=1),
    "angle": lambda: library.angle_section(d=150, b=90, t=2, r_r=0, r_t=0, n_r=1),
    "lipped_channel": lambda: library.cee_section(d=200, b=75, l=20, t=2, r_out=6, n_r=6),
    "zed": lambda: library.zed_section(d=200, b_l=70, b_r=70, l=20, t=2, r_out=6, n_r=6).mirror_section("y"),
    "box": lambda: library.rectangular_hollow_section(d=200, b=100, t=2, r_out=6, n_r=6),
    "rectangle": lambda: library.rectangular_section(d=100, b=30),
}


@cache
def both(name):
    if name in OUTLINES:
        return shape(name, **DIMENSIONS[name]), solved(OUTLINES[name]())
    return from_walls(*DRAWINGS[name]), solved(thickened(*DRAWINGS[name]))


def their_constants(solid):
    """Its own results in our signs: its beta_plus is the negative of ours."""
    Iy, Iz, Iyz = solid.get_ic()
    ys, zs = np.subtract(solid.get_sc(), solid.get_c())
    beta_y, _, beta_z, _ = np.negative(solid.get_beta())
    stiffness = {"A": solid.get_area(), "Iy": Iy, "Iz": Iz, "It": solid.get_j(), "Iw": solid.get_gamma()}
    return stiffness, Iyz, {"ys": ys, "zs": zs, "beta_y": beta_y, "beta_z": beta_z}


def assert_agrees(section, solid, rel):
    stiffness, Iyz, lengths = their_constants(solid)
    polar = section.Iy + section.Iz
    if section.Iw == 0:
        # What is left is warping through the thickness.
        assert stiffness.pop("Iw") < section.It * polar / section.A
    assert {key: getattr(section, key) for key in stiffness} == approx(stiffness, rel=rel)
    assert section.Iyz == approx(Iyz, abs=rel * polar / 10)
    radius = (polar / section.A) ** 0.5
    assert {key: getattr(section, key) for key in lengths} == approx(lengths, abs=rel * radius / 2)


@pytest.mark.long
@pytest.mark.parametrize("name", [*OUTLINES, *DRAWINGS])
def test_thin_walled_theory_agrees_with_the_solid(name):
    """Thin-wall error is of the order of thickness over width, which is 1 to 5 % here."""
    section, solid = both(name)
    assert_agrees(section, solid, rel=0.05 if section.closed else 0.02)


@pytest.mark.long
@pytest.mark.parametrize("name", [*OUTLINES, *DRAWINGS])
def test_an_imported_section_has_our_signs(name):
    section, solid = both(name)
    imported = from_sectionproperties(solid, "S")
    assert_agrees(imported, solid, rel=2e-3)
    assert (imported.name, imported.closed) == ("S", section.closed)
    assert [imported.Iyz == 0, imported.ys == 0, imported.zs == 0] == [
        section.Iyz == 0,
        section.ys == 0,
        section.zs == 0,
    ]
    if section.Iw > 0:
        assert imported.beta_w == approx(section.beta_w, rel=0.06, abs=0.02)
    assert describe(imported)["Wy_top"] == approx(solid.get_z()[0])
    assert imported.point("top")[1] == approx(Midline.of(section.walls).levels()[1], rel=0.03)


@pytest.mark.long
@pytest.mark.parametrize("designation", ["IPE 300", "HE 300 A", "HE 200 M", "UPE 200", "PFC 300x100x46"])
def test_root_fillets_count(designation):
    """The Iw of an I stays that of its mid-line, as in makers' tables."""
    section = catalog(designation)
    size = {key.removesuffix("_top"): value for key, value in section.dimensions.items()}
    draw = library.i_section if section.shape == "I" else library.channel_section
    geometry = draw(d=size["h"], b=size["b"], t_f=size["tf"], t_w=size["tw"], r=size["r"], n_r=16)
    solid = Solid(geometry.create_mesh(section.A / 300))
    A, Iy, Iz, _, It, _ = solid.calculate_frame_properties()
    assert (section.A, section.Iy, section.Iz) == approx((A, Iy, Iz), rel=1e-3)
    assert section.It == approx(It, rel=0.015)
    true = from_sectionproperties(solid)
    assert section.Iw == approx(true.Iw, rel=0.04 if section.shape == "I" else 2e-3)
    assert (section.ys, section.beta_z) == approx((true.ys, true.beta_z), rel=1e-3)


@pytest.mark.long
def test_a_channel_by_its_dimensions_is_told_its_true_shear_centre():
    section = shape("channel", h=200, b=80, tw=6, tf=11, r=13)
    true = from_sectionproperties(solved(library.channel_section(200, 80, 11, 6, 13, 8)))
    (note,) = section_diagnostics(section)
    assert (note.code, note.severity) == ("mid-line-shear-centre", "note")
    assert float(note.message.split()[-1]) == pytest.approx(true.ys, abs=0.05)
    assert section_diagnostics(with_overrides(section, ys=true.ys)) == []


def test_a_wall_too_thin_to_be_meant_is_named_as_the_cause():
    with section_lengths_in(Units()):
        (found,) = section_diagnostics(shape("I", "S", h=300, b=150, tf=10, tw=1e-4))
    assert (found.code, found.severity, found.key) == ("wall-too-thin", "unsafe", ("sections", "S"))
    assert "0.0001 mm thick" in found.message


@pytest.mark.parametrize("name", ["zed", "rectangle", "crane girder", "two cells"])
def test_our_solution_of_an_outline_agrees_with_theirs(name):
    """Their coarse mesh is up to 1 % too stiff in torsion."""
    section, solid = both(name)
    assert_agrees(solid_section(real_contours(section)), solid, rel=0.01)


def test_the_solution_of_an_outline_against_st_venant():
    """An ellipse has It = πa³b³/(a² + b²) and ω = k·y·z with k = (a² − b²)/(a² + b²)."""
    a, b, angle = 3.0, 1.0, np.linspace(0, 2 * np.pi, 200, endpoint=False)
    ellipse = solid_section([a * np.cos(angle) + 1j * b * np.sin(angle) + (50 - 20j)])
    Iw = ((a * a - b * b) / (a * a + b * b)) ** 2 * np.pi * (a * b) ** 3 / 24
    assert (ellipse.It, ellipse.Iw) == approx((np.pi * (a * b) ** 3 / (a * a + b * b), Iw), rel=1e-3)
    assert (*ellipse.centroid, ellipse.ys, ellipse.zs) == approx((50, -20, 0, 0))


@pytest.mark.long
def test_only_solved_sections_of_one_material_are_accepted():
    steel, timber = (Material("m", E, 0.3, 1, 1, "grey") for E in (200e3, 10e3))
    bar = library.rectangular_section(d=20, b=10, material=steel)
    assert from_sectionproperties(solved(bar)).It == approx(0.2287 * 20e3, rel=1e-3)
    with pytest.raises(InputError, match="got a Geometry"):
        from_sectionproperties(bar)
    with pytest.raises(InputError, match="not solved"):
        from_sectionproperties(Solid(bar))
    pair = bar + library.rectangular_section(d=20, b=10, material=timber).shift_section(x_offset=10)
    with pytest.raises(InputError, match="composite"):
        from_sectionproperties(Solid(pair.create_mesh(100)))


@pytest.mark.long
@pytest.mark.parametrize(
    ("kind", "sizes", "outline"),
    [
        ("I", {"h": 200, "b": 60, "tw": 12, "tf": 20}, lambda: library.i_section(200, 60, 20, 12, 0, 1)),
        (
            "channel",
            {"h": 100, "b": 50, "tw": 12, "tf": 20},
            lambda: library.channel_section(100, 50, 20, 12, 0, 1),
        ),
        ("angle", {"h": 100, "b": 50, "t": 20}, lambda: library.angle_section(100, 50, 20, 0, 0, 1)),
    ],
)
def test_a_stocky_section_is_warned_of_with_about_its_true_error(kind, sizes, outline):
    section, true = shape(kind, **sizes), from_sectionproperties(solved(outline()))
    (found,) = section_diagnostics(section)
    assert (found.code, found.severity) == ("stocky-section", "unsafe")
    said = re.search(r"It is about (\d+) %", found.message)
    assert int(said[1]) == approx(100 * (section.It / true.It - 1), abs=2)
    assert ("shear centre" in found.message) == (kind != "I")
    assert section_diagnostics(with_overrides(section, It=true.It, ys=true.ys, zs=true.zs)) == []


def test_thin_and_rolled_sections_are_not_called_stocky():
    sections = [shape(kind, **sizes) for kind, sizes in DIMENSIONS.items()]
    sections += [from_walls(*drawing) for drawing in DRAWINGS.values()]
    sections += map(catalog, ["HE 100 M", "UC 356x406x1299", "UPE 80", "PFC 100x50x10"])
    assert [found for section in sections for found in section_diagnostics(section)] == []
