"""The geometry of a picture, which needs no OpenGL."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from view.view_models import FORKS, I_BEAM, IY, B, H, L, T, beam, choose, example, index_of, scene

import warpbeam as wb

CHANNEL = {"shape": "channel", "h": 156, "b": 100, "tw": 3, "tf": 3}
PRESSED = [{"x": L, "Fx": -1e3}]


def volume(surface):
    """By the divergence theorem, which holds only if the surface is closed and faces outward."""
    return np.linalg.det(surface.points[surface.faces] - [1234.0, 56.0, 78.0]).sum() / 6


def glyph(made, role):
    (found,) = (item for item in made.glyphs if item.role == role)
    return found.points


@pytest.mark.parametrize(
    ("section", "area"),
    [
        ({"shape": "I", "h": 300, "b": 150, "tw": 7, "tf": 11}, 2 * 150 * 11 + 278 * 7),
        (CHANNEL, 156 * 3 + 2 * 97 * 3),
        ({"shape": "tee", "h": 100, "b": 80, "tw": 5, "tf": 8}, 80 * 8 + 92 * 5),
        ({"shape": "angle", "h": 80, "b": 60, "t": 6}, 80 * 6 + 54 * 6),
        ({"shape": "box", "h": 250, "b": 150, "t": 5}, 250 * 150 - 240 * 140),
        ({"shape": "rectangle", "h": 200, "b": 10}, 2000),
        ({"points": [[0, 0], [0, 50], [0, 120], [40, 120]], "t": [8, 3, 3]}, 50 * 8 + 110 * 3),
    ],
)
def test_the_surface_encloses_the_steel(section, area):
    assert volume(scene(wb.buckle(beam(section, loads=PRESSED))).surface) == pytest.approx(area * L)


def test_a_tube_is_round_and_has_no_edges_along_it():
    surface = scene(wb.buckle(beam({"shape": "tube", "d": 100, "t": 4}, loads=PRESSED))).surface
    assert volume(surface) == pytest.approx(np.pi * 96 * 4 * L, rel=0.01)
    assert np.ptp(surface.points[surface.edges, 0], axis=1).max() == 0


def test_a_twisted_section_keeps_its_size():
    made = scene(wb.buckle(beam(CHANNEL, loads=PRESSED), modes=2))
    middle = np.isclose(made.surface.points[:, 0], L / 2)
    shape = max(made.shapes, key=lambda shape: shape.scale * abs(shape.motion.twist(made.surface)).max())
    assert 3 * shape.scale * abs(shape.motion.twist(made.surface)[middle]).min() > 1
    moved = shape.motion.moved(made.surface, 3 * shape.scale)
    assert pdist(moved[middle]) == pytest.approx(pdist(made.surface.points[middle]), rel=1e-6)


def test_at_a_small_scale_the_drawn_shape_is_the_linear_one():
    made = scene(wb.buckle(example("right-angle-frame")))
    motion = made.shapes[0].motion
    drawn = (motion.moved(made.surface, 1e-4) - made.surface.points) / 1e-4
    assert drawn == pytest.approx(motion.displacements(made.surface), abs=1e-5)


def test_a_channel_bends_about_its_centroid_and_not_its_shear_centre():
    """Bending about z moves the web and the tips along x in opposite senses, in proportion to y."""
    result = wb.static(beam(CHANNEL, [{"x": 0, "fix": "clamped"}], [{"x": L, "Fy": 100}]))
    made = scene(result)
    tip = np.isclose(made.surface.points[:, 0], L)
    section = result.structure.members["beam"].section
    slope = 100 * L**2 / (2 * 210e3 * section.Iz)
    along = made.shapes[0].motion.displacements(made.surface)[tip, 0]
    assert along == pytest.approx(-made.surface.points[tip, 1] * slope, abs=1e-9)


@pytest.mark.long
def test_a_haunch_deepens_below_its_straight_top_flange():
    made = scene(wb.buckle(example("portal-frame"), case="gravity"))
    surface = made.surface
    points = surface.points[surface.member[surface.station] == made.members.index("left_haunch")]
    along, up = np.array([[8, 0, 1], [-1, 0, 8]]) / np.hypot(8, 1)
    x, z = ((points - [0, 0, 5]) @ direction for direction in (along, up))
    for station in np.unique(x.round(9)):
        here = z[np.isclose(x, station)]
        assert (here.min(), here.max()) == pytest.approx((-0.72 + 0.36 * station / x.max(), 0), abs=1e-8)


def test_symbols_stand_at_their_true_points():
    supports = [
        *FORKS,
        {"x": 1000, "springs": {"uy": 50}, "at": "top"},
        {"span": [2000, 3000], "fix": "uy", "at": "bottom", "offset": [0, -40]},
        {"span": [500, 1500], "shear": {"uy": 1e4}, "at": "top"},
    ]
    loads = [{"x": 2500, "Fz": -1e3, "at": [30, 300]}]
    made = scene(
        wb.buckle(beam(supports=supports, loads=loads, masses=[{"x": 700, "mass": 0.1, "at": "web"}]))
    )
    top = (H + T) / 2
    load = glyph(made, "load")
    assert load[index_of(load, [2500, 30, 300]), 2] < load[:, 2].max()
    for role, centre in (("spring", [1000, top]), ("line", [2500, -top - 40]), ("mass", [700, 0])):
        points = glyph(made, role)[:, [0, 2]]
        assert (points.min(axis=0) + points.max(axis=0)) / 2 == pytest.approx(centre, abs=25)
    panel = glyph(made, "panel")
    assert np.ptp(panel[:, 1]) > B
    assert np.median(panel[:, 2]) == pytest.approx(top, abs=20)
    texts = {note.text for note in made.notes}
    assert {"fork, ux", "uy spring 50 kN/m at top", "Fz = −1 kN at [30 mm, 300 mm]", "100 kg at web"} <= texts


def test_without_at_the_parts_of_a_force_act_at_the_centroid_and_the_shear_centre():
    result = wb.buckle(beam(CHANNEL, loads=[{"x": 2000, "Fx": -1e3, "Fz": -1e3}]))
    arrows = glyph(scene(result), "load")
    assert index_of(arrows, [2000, 0, 0]) != index_of(
        arrows, [2000, result.structure.members["beam"].section.ys, 0]
    )


@pytest.mark.long
def test_the_loads_of_a_combination_are_drawn_as_their_sum():
    made = scene(wb.buckle(example("portal-frame"), case="gravity"))
    assert {note.text for note in made.notes if note.role == "load"} == {"qz = −14.04 kN/m at top"}
    assert "Self-weight acts but is not drawn." in made.remarks


def test_a_release_is_drawn_on_its_own_member():
    hinge = glyph(scene(wb.buckle(example("hinged-beam"))), "hinge")
    assert 5000 < hinge[:, 0].min() < hinge[:, 0].max() < 5400


def test_a_stand_in_outline_says_so_and_has_no_stresses():
    made = scene(wb.static(example("sheeted-stiffener")))
    assert made.stand_in
    assert "Stand-in outline (channel)" in made.remarks[0]
    assert list(made.shapes[0].colourings) == ["displacement", "twist", "warping"]
    assert not scene(wb.buckle(beam())).stand_in


def test_a_stand_in_among_real_sections_has_unknown_stresses():
    tables = {
        "sections": {"real": I_BEAM, "bare": {"A": 1600, "Iy": 1e7, "Iz": 7e5, "It": 8e3, "Iw": 7e9}},
        "nodes": {"A": [0, 0, 0], "B": [1000, 0, 0], "C": [2000, 0, 0]},
        "members": {
            "a": {"nodes": ["A", "B"], "section": "real"},
            "b": {"nodes": ["B", "C"], "section": "bare"},
        },
    }
    made = scene(
        wb.static(beam(None, [{"node": "A", "fix": "clamped"}], [{"node": "C", "Fz": -1e3}], **tables))
    )
    unknown = np.isnan(made.shapes[0].colourings["von_mises"].values)
    assert (unknown == (made.surface.member[made.surface.station] == 1)).all()
    assert "unknown, not zero" in made.remarks[1]


def test_stress_colours_follow_beam_theory_and_jump_at_a_load():
    force, a = 1e4, 1234.0
    made = scene(wb.static(beam(loads=[{"x": a, "Fz": -force}])))
    colours, (x, y, z) = made.shapes[0].colourings, made.surface.points.T
    sagging = force * np.minimum(x * (L - a), a * (L - x)) / L
    assert colours["normal"].values == pytest.approx(-sagging * z / IY, abs=1e-6)
    assert colours["normal"].limits[1] == pytest.approx(force * a * (L - a) / L * (H + T) / 2 / IY)
    # τ = V·S/(I·t) at the middle of the web, just before the load and just after it.
    per_force = (B * T * H / 2 + T * H**2 / 8) / ((B * T * H**2 / 2 + T * H**3 / 12) * T)
    shear = colours["shear"].values[np.isclose(x, a) & np.isclose(z, 0) & (y > 0)]
    assert shear == pytest.approx(per_force * force * np.array([L - a, a]) / L, rel=0.005)


@pytest.mark.parametrize("name", ["fork-beam", "channel-cantilever", "right-angle-frame", "portal-frame"])
def test_the_automatic_view_shows_the_mode_and_frames_everything(name):
    made = scene(wb.buckle(example(name)))
    shape, camera = made.shapes[0], made.camera
    before, after = (camera.project(shape.motion.moved(made.surface, k))[:, :2] for k in (0, shape.scale))
    assert 0.01 < np.linalg.norm(after - before, axis=1).max() / max(camera.width, camera.height) < 0.2
    assert (abs(after) <= np.array([camera.width, camera.height]) / 2 * (1 + 1e-9)).all()


@pytest.mark.long
def test_a_large_frame_stays_light():
    nodes = {f"n{k}": [500.0 * k, 0, 0] for k in range(301)}
    members = {f"m{k}": {"nodes": [f"n{k}", f"n{k + 1}"]} for k in range(300)}
    supports = [{"node": f"n{k}", "fix": "clamped"} for k in range(0, 301, 10)]
    model = beam(I_BEAM, supports, [{"node": "n5", "Fz": -1e3}], nodes=nodes, members=members)
    assert len(scene(wb.static(model)).surface.points) < 80_000


def test_scale_multiplies_a_deflection_or_the_automatic_size_of_a_mode():
    assert choose(wb.static(beam()), scale=50).caption.endswith("drawn ×50")
    buckled = wb.buckle(beam())
    assert choose(buckled, scale=-2).scale == -2 * choose(buckled).scale


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mode": 0}, "no mode 0 .* from 1 to 2"),
        ({"mode": 3}, "no mode 3 .* solve for more modes"),
        ({"mode": 1.5}, "no mode 1.5"),
        ({"colour": "von_mises"}, "one of displacement, twist, warping"),
        ({"scale": float("nan")}, "not a finite number"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(wb.InputError, match=message):
        choose(wb.buckle(beam(), modes=2), **options)


def test_a_check_is_drawn_by_its_buckling_result():
    checked = wb.check(example("fork-beam"))
    assert scene(checked).shapes[0].label == scene(checked.buckling).shapes[0].label


@pytest.mark.long
def test_the_scene_loads_no_graphics_library():
    code = "import sys, warpbeam.view.api; print(*{'pyvista', 'vtkmodules', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""
