"""The warning that `buckle` gives when the walls buckle before the member."""

import re
from dataclasses import replace

import numpy as np
import pytest
from strips.strip_cases import D1, SECTIONS, STEEL

from warpbeam.fem.analyses.buckling import buckle
from warpbeam.fem.model import LineLoad, Material, Member, Place, PointLoad, Structure, Support, beam
from warpbeam.fem.screen import local_screen as screening
from warpbeam.fem.screen.bounds import Capacity
from warpbeam.fem.strips.signature import local
from warpbeam.sections.builders.shapes import shape
from warpbeam.sections.section import Section

IPE = shape("I", h=300, b=150, tw=7.1, tf=10.7, r=15)
# D1 buckles locally at 108.1 MPa on 764 mm², which is this many kN.
D1_LOCAL = 108.1 * 0.764


def screen(result):
    return tuple(one.text for one in screening.screen(result))


def forked(length, section, loads, more=(), material=STEEL):
    supports = [Support(Place(x=0.0), ("fork", "ux")), Support(Place(x=length), ("fork",)), *more]
    return beam(length, section, material, supports, loads)


def push(x, kilonewtons=1.0, **keys):
    return PointLoad(Place(x=x), force=(-1000 * kilonewtons, 0, 0), **keys)


def udl(q=1.0):
    return LineLoad(Place(span="all"), force=((0, 0, -q), (0, 0, -q)))


def figures(warning):
    """The load factor, the place and the half-wavelength."""
    return [float(re.search(rf"{words} ([\d.e+-]*\d)", warning)[1]) for words in ("about", "x =", "waves of")]


def test_a_stub_column_buckles_locally():
    (warning,) = screen(buckle(forked(1000, D1, [push(1000)])))
    assert warning.startswith("in 'beam', local buckling comes first")
    factor, _, length = figures(warning)
    assert factor == pytest.approx(D1_LOCAL, rel=0.01)
    assert length == pytest.approx(152, rel=0.05)
    assert "at a stress of 108 MPa" in warning


@pytest.mark.long
def test_a_short_beam_distorts_at_midspan():
    (warning,) = screen(buckle(forked(1200, D1, [udl()])))
    assert "distortional buckling" in warning
    factor, x, _ = figures(warning)
    assert factor == pytest.approx(local(D1, STEEL, My=-(1200**2) / 8).minima[1].factor, rel=0.015)
    assert x == pytest.approx(0.6, abs=0.08)  # In metres.


@pytest.mark.long
def test_a_half_wave_longer_than_the_member_does_not_count():
    (warning,) = screen(buckle(forked(250, D1, [udl()])))
    assert "local buckling" in warning
    assert figures(warning)[0] == pytest.approx(
        local(D1, STEEL, My=-(250**2) / 8).minima[0].factor, rel=0.015
    )


def test_a_member_shorter_than_every_mode_buckles_in_one_half_wave():
    (warning,) = screen(buckle(forked(80, D1, [push(80)])))
    factor, _, length = figures(warning)
    assert length == 80
    assert factor == pytest.approx(local(D1, STEEL, N=-1000, lengths=[80]).curve[0, 1], rel=0.01)


def test_a_beam_cut_into_short_members_still_has_room_to_distort():
    nodes = {str(i): (200.0 * i, 0, 0) for i in range(7)}
    members = {f"m{i}": Member((str(i), str(i + 1)), D1, STEEL) for i in range(6)}
    supports = (Support(Place("0"), ("fork", "ux")), Support(Place("6"), ("fork",)))
    loads = (PointLoad(Place("3"), force=(0, 0, -1000)),)
    (warning,) = screen(buckle(Structure(nodes, members, supports, loads)))
    assert re.match("in 'm[23]', distortional", warning)


@pytest.mark.parametrize(
    "structure",
    [
        forked(6000, IPE, [udl()]),
        forked(6000, D1, [push(6000)]),
        forked(3000, D1, [push(3000, -1)]),
        forked(500, Section(1050, 4.356e6, 5.003e5, 3150), [push(500)]),
        forked(500, shape("rectangle", h=200, b=10), [udl()]),
    ],
    ids=["rolled beam", "slender column", "tie", "no walls", "solid bar"],
)
def test_no_warning_where_the_member_governs(structure):
    assert screen(buckle(structure)) == ()


@pytest.mark.long
@pytest.mark.parametrize("length", [400, 1500, 4000])
@pytest.mark.parametrize(
    "section", [shape("angle", h=100, b=100, t=5), shape("cruciform", h=200, b=200, t=5)]
)
def test_twisting_that_beam_theory_has_found_is_no_news(section, length):
    clamps = [Support(Place(x=x), ("ry", "rz", "warp")) for x in (0.0, length)]
    assert screen(buckle(forked(length, section, [push(length)]))) == ()
    assert screen(buckle(forked(length, section, [push(length)], clamps))) == ()


def test_the_global_modes_of_a_braced_member_are_not_taken_for_local_ones():
    braces = [Support(Place(x=x), ("uy", "rx")) for x in (3000.0, 6000.0, 9000.0)]
    assert screen(buckle(forked(12000, IPE, [udl()], braces))) == ()


@pytest.mark.parametrize("constant", [60, -60])
def test_constant_loads_are_not_scaled(constant):
    (warning,) = screen(buckle(forked(1000, D1, [push(1000), push(1000, constant, constant=True)])))
    assert figures(warning)[0] == pytest.approx(D1_LOCAL - constant, abs=0.01 * D1_LOCAL)


def test_constant_loads_when_the_first_factor_is_one():
    held = push(1000, 60, constant=True)
    first = buckle(forked(1000, D1, [push(1000), held])).modes[0].factor
    (warning,) = screen(buckle(forked(1000, D1, [push(1000, first), held])))
    assert figures(warning)[0] * first == pytest.approx(D1_LOCAL - 60, abs=0.01 * D1_LOCAL)


@pytest.mark.long
def test_constant_compression_with_scaled_bending():
    (warning,) = screen(buckle(forked(1500, D1, [udl(), push(1500, 50, constant=True)])))
    at_onset = local(D1, STEEL, N=-50e3, My=-figures(warning)[0] * 1500**2 / 8)
    assert min(minimum.factor for minimum in at_onset.minima) == pytest.approx(1, abs=0.015)


@pytest.mark.parametrize("scaled", [1, -1])
def test_constant_loads_that_buckle_the_walls_alone(scaled):
    (warning,) = screen(buckle(forked(1000, D1, [push(1000, scaled), push(1000, 100, constant=True)])))
    assert "under the constant loads alone" in warning


def test_a_member_that_never_buckles():
    held = Support(Place(span="all"), ("uy", "rx"))
    result = buckle(forked(4000, D1, [udl()], [held]))
    assert result.modes == ()
    (warning,) = screen(result)
    assert "never buckle" in warning
    assert figures(warning)[0] == pytest.approx(local(D1, STEEL, My=-2e6).minima[1].factor, rel=0.015)


def test_a_taper_is_screened_where_it_is_slender():
    shallow, deep = (shape("I", h=h, b=250, tw=4, tf=12) for h in (300, 900))
    structure = forked(3000, shallow, [push(3000)])
    structure = replace(structure, members={"beam": replace(structure.members["beam"], section_end=deep)})
    (warning,) = screen(buckle(structure))
    factor, x, _ = figures(warning)
    assert x == 3  # In metres.
    assert factor == pytest.approx(local(deep, STEEL, N=-1000).minima[0].factor, rel=0.01)


def test_a_material_that_is_no_plate_is_named():
    (warning,) = screen(buckle(forked(1000, D1, [push(1000)], material=Material(11000, 690))))
    assert "not be fully screened" in warning


def columns(sections):
    """Separate cantilevers, each loaded more than the one before."""
    n = range(len(sections))
    return Structure(
        nodes={f"{end}{i}": (500.0 * i, 0, z) for i in n for end, z in (("foot", 0.0), ("head", 500.0))},
        members={f"c{i}": Member((f"foot{i}", f"head{i}"), sections[i], STEEL, elements=2) for i in n},
        supports=tuple(Support(Place(f"foot{i}"), ("clamped",)) for i in n),
        loads=tuple(PointLoad(Place(f"head{i}"), force=(i % 3, i % 5, -1000.0 - 10 * i)) for i in n),
    )


def test_many_members_of_one_section_take_few_analyses(monkeypatch):
    calls = []
    first = Capacity.first
    monkeypatch.setattr(Capacity, "first", lambda *args: calls.append(1) or first(*args))
    (warning,) = screen(buckle(columns([D1] * 100)))
    assert re.match("in 'c9[789]', local", warning)
    assert len(calls) <= 5


@pytest.mark.long
def test_the_budget_running_out_is_said(monkeypatch):
    monkeypatch.setattr(screening, "MAX_ANALYSES", 14)
    warnings = screen(buckle(columns([shape("box", h=200 + 10 * i, b=150, t=2) for i in range(12)])))
    assert len(warnings) == 7
    assert warnings[0].startswith("in 'c11', local")
    assert re.match(r"\d more sections? buckle", warnings[-2])
    assert "not be fully screened" in warnings[-1]


@pytest.mark.parametrize("name", ["lipped channel", "monosymmetric I", "box"])
def test_the_bounds_that_skip_stations_are_bounds(name):
    section = SECTIONS[name]
    capacity = Capacity(section, STEEL)
    capacity.sharpen()
    scale = [section.A, section.Iy / 100, section.Iz / 50, 0]
    for resultants in np.random.default_rng(1).normal([-0.5, 0, 0, 0], 1, (8, 4)) * scale:
        bound = capacity.bounds(resultants[None])[0]
        mode = capacity.first(resultants, np.inf)
        assert mode is None or mode.utilisation <= bound * 1.01


def bent(length, section, material=STEEL):
    ends = [PointLoad(Place(x=x), moment=(0, sign * 1e6, 0)) for x, sign in ((0.0, 1), (length, -1))]
    return forked(length, section, ends, material=material)


@pytest.mark.parametrize("length", [2000.0, 3000.0, 6000.0])
def test_root_fillets_do_not_pass_for_distortion(length):
    assert screen(buckle(forked(length, IPE, [udl()]))) == ()


def test_buckling_far_beyond_yield_is_reported_as_such():
    stocky = shape("I", h=300, b=300, tw=11, tf=19, r=27)
    (note,) = screening.screen(buckle(bent(2000.0, stocky, replace(STEEL, fy=355.0))))
    assert (note.code, note.severity) == ("local-buckling", "note")
    assert note.message.endswith("times fy")


@pytest.mark.parametrize("constant", [0, 30])
def test_buckling_a_little_beyond_yield_is_still_reported(constant):
    loads = [push(1000), push(1000, constant, constant=True)]
    (warning,) = screen(buckle(forked(1000, D1, loads, material=replace(STEEL, fy=54.0))))
    assert figures(warning)[0] == pytest.approx(D1_LOCAL - constant, rel=0.015)
    assert "which is 2.0 times fy" in warning


def test_a_thin_tube_is_reported():
    tube = shape("tube", d=400, t=2)
    (warning,) = screen(buckle(forked(3000, tube, [push(3000)], material=replace(STEEL, fy=235.0))))
    assert "local buckling comes first" in warning


@pytest.mark.parametrize(
    ("section", "resultants"),
    [
        (shape("lipped_angle", h=200, b=40, t=7.3, c=17), [-1e7, 0, 0, 0]),
        (shape("tee", h=200, b=59, tw=8.9, tf=9.6), [-1e7, 0, 0, 0]),
        (shape("hat", h=200, b=59, t=2.9, c=13), [0, 1e8, 0, 0]),
    ],
)
def test_a_mode_without_a_dip_is_no_higher_than_in_local(section, resultants):
    modes = local(section, STEEL, N=resultants[0], My=resultants[1]).modes
    found = Capacity(section, STEEL).first(np.array(resultants, dtype=float), np.inf)
    assert 1 / found.utilisation <= 1.01 * min(mode.factor for mode in modes if mode.kind != "global")
