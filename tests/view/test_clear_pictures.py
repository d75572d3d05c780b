"""Nothing in a picture hides what it is there to show."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from view.view_models import FORKS, L, beam, choose, example, scene

import warpbeam as wb
from warpbeam.view.render import labels, overlay, software_renderer
from warpbeam.view.render.raster import Canvas

SQUARE = np.array([[10.0, 10], [90, 10], [90, 90], [10, 90]])
HALVES = np.array([[0, 1, 2], [0, 2, 3]])


def apart(one, other):
    return ((one.high <= other.low) | (other.high <= one.low)).any()


def under(ink, box):
    (x0, y0), (x1, y1) = box.low.astype(int), np.ceil(box.high).astype(int)
    return ink[y0:y1, x0:x1]


def test_where_two_faces_cross_the_nearer_one_is_seen():
    canvas = Canvas(100, 100)
    for slope, colour in ((1, [255, 0, 0]), (-1, [0, 0, 255])):
        canvas.fill(np.column_stack([SQUARE, slope * (SQUARE[:, 0] - 50)]), HALVES, np.array([colour]))
    red, green, blue = np.array(canvas.image()).transpose(2, 0, 1)
    assert not red[10:90, 10:50].any() and not blue[10:90, 50:90].any()
    assert (green == 0).sum() == 80 * 80


def test_triangles_that_reach_beyond_the_picture_fill_it_without_gaps():
    canvas = Canvas(400, 300)
    turned = (SQUARE - 50) @ np.array([[17.3, 5.1], [-5.1, 17.3]]) + [200, 150]
    canvas.fill(np.column_stack([turned, np.zeros(4)]), HALVES, np.zeros((1, 3)))
    assert not np.array(canvas.image()).any()


@pytest.mark.parametrize("width", range(5, 60, 6))
def test_a_label_breaks_neither_in_a_bracket_nor_before_a_unit(width):
    text = "Fy = 2.5 kip, Fz = −38 kip at top, offset [0, 5.25] in, shear panel 1500 kN (both sides)"
    lines = labels.wrapped(text, lambda line: len(line) <= width)
    assert " ".join(lines) == text
    for whole in ("Fy = 2.5 kip", "Fz = −38 kip", "[0, 5.25] in", "1500 kN", "(both sides)", "at top"):
        assert any(whole in line for line in lines)


def test_labels_of_one_point_keep_apart_and_off_the_ink():
    ink = np.zeros((300, 500))
    ink[140:160, 50:450] = 0.5
    placed = labels.place(ink, [np.array([[250.0, 150]])] * 12, [np.array([120, 20])] * 12)
    assert all(apart(*pair) for pair in combinations(placed, 2))
    assert not any(under(ink, box).any() for box in placed)


@pytest.mark.long
@pytest.mark.parametrize("name", ["warehouse-portal", "pony-truss", "purlin", "crane-runway", "monorail"])
def test_no_label_covers_another_or_any_of_the_structure(name):
    view = choose(wb.buckle(example(name)))
    layout = overlay.lay_out(view, view.camera(swinging=False))
    moved = view.shape.motion.moved(view.scene.surface, view.scale)
    render = software_renderer.render(view.scene, moved, view.colouring, layout.window, layout.stage[0])
    ink = labels.ink_of([render], layout.stage)
    placed = [box for _, _, box in overlay.place_notes(view.notes, layout.place, ink)]
    assert len(placed) == len(view.notes) > 2
    assert all(apart(*pair) for pair in combinations(placed, 2))
    assert all(under(ink, box).max() < 0.02 and (box.high <= layout.stage).all() for box in placed)
    spans = [np.ptp(np.flatnonzero((ink > 0.02).any(axis=k))) / layout.stage[k] for k in (0, 1)]
    assert max(spans) > 0.85, "the structure fills the picture"


@pytest.mark.parametrize("at", ["top", "bottom"])
def test_sheeting_and_springs_leave_a_purlin_in_sight(at):
    sheeting = {"span": "all", "shear": {"uy": 1e5}, "springs": {"rx": 800}, "at": at}
    zed = {"shape": "zed", "h": 200, "b": 65, "t": 2, "c": 20}
    made = scene(wb.buckle(beam(zed, [*FORKS, sheeting], [{"qz": 1, "at": "top"}])))
    made = replace(made, viewpoint=made.camera)

    def still(*roles):
        own = replace(made, glyphs=tuple(glyph for glyph in made.glyphs if glyph.role in roles))
        return np.asarray(software_renderer.still(own, made.shapes[0], 1.7, 400), dtype=int)

    bare, sheeted = still(), still("panel", "spring")
    changed, member = np.abs(sheeted - bare).max(axis=2) > 20, bare.min(axis=2) < 215
    assert changed[member].mean() < 0.1 and changed[~member].sum() > 0.2 * member.sum()


@pytest.mark.parametrize("roll", [30, 90, 180])
def test_a_fork_stands_on_the_ground_whatever_the_roll(roll):
    members = {"beam": {"length": L, "roll": roll}}
    made = scene(wb.static(beam(supports=[{"x": 0, "fix": "clamped"}, FORKS[1]], members=members)))
    fork = made.glyphs[0].points[made.glyphs[0].points[:, 0] > L / 2]
    foot, head = (fork[np.isclose(fork[:, 2], level)] for level in (fork[:, 2].min(), fork[:, 2].max()))
    assert len(foot) == 4 and np.ptp(foot[:, 1]) > np.ptp(head[:, 1]) > np.ptp(made.surface.points[:, 1])
    assert foot[0, 2] < made.surface.points[:, 2].min()


@pytest.mark.long
@pytest.mark.parametrize("name", ["channel-cantilever", "fork-beam", "right-angle-frame"])
def test_every_view_of_a_model_looks_from_one_side(name):
    model = example(name)
    buckled = wb.buckle(model, modes=4)
    others = [wb.static(model), *([wb.buckle(model, shell=True)] if name == "fork-beam" else [])]
    for made in [*(scene(buckled, index) for index in range(1, 4)), *map(scene, others)]:
        assert made.axes == pytest.approx(scene(buckled).axes)


@pytest.mark.parametrize("held", [0, L])
def test_a_cantilever_is_seen_from_its_free_end(held):
    made = scene(wb.static(beam(supports=[{"x": held, "fix": "clamped"}], loads=[{"qz": -1}])))
    assert made.axes[2, 0] * (L / 2 - held) > 0


@pytest.mark.long
def test_in_a_frame_only_members_that_bend_get_many_stations():
    """Thirteen pinned posts, of which only the first is loaded and buckles as a sine."""
    nodes = {f"{end}{k}": [1000.0 * k, 0, z] for k in range(13) for end, z in (("a", 0), ("b", L))}
    members = {f"m{k}": {"nodes": [f"a{k}", f"b{k}"]} for k in range(13)}
    supports = [
        {"node": [f"a{k}" for k in range(13)], "fix": ["ux", "uy", "uz", "rz"]},
        {"node": [f"b{k}" for k in range(13)], "fix": ["ux", "uy", "rz"]},
    ]
    made = scene(
        wb.buckle(beam(supports=supports, loads=[{"node": "b0", "Fz": -1e3}], nodes=nodes, members=members))
    )
    assert (np.bincount(made.surface.member)[1:] == 2).all()
    first = made.surface.member == 0
    sway = np.linalg.norm(made.shapes[0].motion.translation[first, :2], axis=1)
    z = np.linspace(0, L, 500)
    drawn = np.interp(z, made.surface.centres[first, 2], sway / sway.max())
    assert drawn == pytest.approx(np.sin(np.pi * z / L), abs=0.005)


def test_equal_loads_on_like_members_are_each_drawn_at_their_own_member():
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    members = {"one": {"nodes": ["A", "B"]}, "two": {"nodes": ["B", "C"]}}
    loads = [{"member": ["one", "two"], "x": 1000, "Fz": -1e3}]
    made = scene(
        wb.static(beam(supports=[{"node": "A", "fix": "clamped"}], loads=loads, nodes=nodes, members=members))
    )
    assert [note.position[0] for note in made.notes if note.role == "load"] == pytest.approx([1000, L + 1000])
    assert made.glyphs[-1].points[:, 0].mean() == pytest.approx(1000 + L / 2)
