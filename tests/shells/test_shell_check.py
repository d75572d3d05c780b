"""The check that plain `buckle` runs: it tells where the walls matter, and is silent only where it has
looked."""

import json
import re

import pytest
from shell_models import CLAMP, FORKS, GIRDER, IPE, UDL, beam, coarse, codes, diagnostic, frame, seats

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.fem.analyses import shell_check

CONSTANTS = {"A": 5381, "Iy": 8.356e7, "Iz": 6.04e6, "It": 2.01e5, "Iw": 1.26e11}


@pytest.mark.long
def test_a_seated_beam_is_told_how_much_where_and_what_a_stiffener_gives():
    model = beam(GIRDER, 4000, seats(100, 3900), UDL)
    result = wb.buckle(model, screen=True)
    assert result.modes[0].factor == wb.buckle(model).modes[0].factor
    assert (result.shell.kind, codes(result)) == ("distortional", ["walls-deform"])
    found = result.diagnostics[0]
    assert (found.severity, found.path) == ("unsafe", "members.beam")
    assert f"{100 * (1 - result.shell.factor / result.modes[0].factor):.0f} % below" in found.message
    t, promised = re.search(
        r"near x = 0.1 m. A stiffener (\d+) mm thick there, and at x = 3.9 m, .* ([\d.]+)$", found.message
    ).groups()
    stiffened = beam(GIRDER, 4000, seats(100, 3900), UDL, stiffeners=[{"x": [100, 3900], "t": int(t)}])
    assert float(promised) == pytest.approx(coarse(stiffened)[0], rel=0.02)


@pytest.mark.long
@pytest.mark.parametrize(
    "model",
    [
        lambda: beam(IPE, 6000, FORKS, UDL),
        lambda: beam({"catalog": "HEB 200"}, 4000, CLAMP, [{"x": "L", "Fx": -1e5}]),
        lambda: beam({"shape": "tube", "d": 100, "t": 5}, 4000, FORKS, [{"x": "L", "Fx": -1e4}]),
    ],
    ids=["beam", "column", "tube"],
)
def test_an_ordinary_member_is_checked_without_a_word(model):
    result = wb.buckle(model(), screen=True)
    assert result.shell.factor == pytest.approx(result.modes[0].factor, rel=0.025)
    assert result.diagnostics == ()


@pytest.mark.long
def test_a_slab_does_not_make_a_hogging_beam_safe():
    slab = {"span": "all", "fix": ["uy", "rx"], "at": "top"}
    result = wb.buckle(
        beam(GIRDER, 8000, [*FORKS, slab], [{"x": 0, "My": -1e8}, {"x": "L", "My": 1e8}]), screen=True
    )
    assert (result.modes, result.shell.kind) == ((), "distortional")
    assert "beam theory finds no buckling" in diagnostic(result, "walls-deform").message


@pytest.mark.long
@pytest.mark.parametrize(("fy", "severity"), [(690, "unsafe"), (235, "note")])
def test_a_local_mode_far_above_yield_is_a_note(fy, severity):
    """The walls of a square box buckle at 4·π²·E/(12·(1 − ν²))·(t/b)², which is 843 MPa."""
    model = beam(
        {"shape": "box", "h": 124, "b": 124, "t": 4},
        480,
        FORKS,
        [{"x": "L", "Fx": -1920}],
        material={"E": 210000, "nu": 0.3, "fy": fy},
    )
    result = wb.buckle(model, screen=True)
    assert (result.shell.kind, result.shell.factor) == ("local", pytest.approx(843, rel=0.03))
    assert diagnostic(result, "local-buckling").severity == severity


@pytest.mark.long
def test_the_nine_per_cent_taper_is_told_and_met():
    """CalculiX 2.20 with 1,440 S8R elements gives 26.78 kN: see benchmarks/taper_shell.py."""
    section = {"shape": "I", "b_top": 100, "b_bottom": 180, "tf": 10, "tw": 8}
    sections, taper = (
        {"main": section | {"h": 500}, "tip": section | {"h": 250}},
        {"section_end": "tip", "align": "top_flange"},
    )
    result = wb.buckle(
        beam(sections, 4000, CLAMP, [{"x": "L", "Fz": -1000, "at": "top_flange"}], taper), screen=True
    )
    assert result.shell.factor == pytest.approx(26.78, rel=0.025)
    assert codes(result, "unsafe") == ["walls-deform"]


@pytest.mark.long
def test_a_cope_is_told_until_a_shell_has_seen_it():
    model = beam(
        IPE, 6000, FORKS, [{"qz": -10}], copes=[{"end": "end", "flange": "top", "length": 30, "depth": 30}]
    )
    assert codes(wb.buckle(model), "unsafe") == codes(wb.static(model), "unsafe") == ["cutouts-ignored"]
    assert "cutouts-ignored" not in codes(wb.buckle(model, screen=True))


def test_a_section_by_constants_is_not_checked_and_says_so_where_that_matters():
    centred = wb.buckle(beam(CONSTANTS, 6000, FORKS, [{"qz": -10}]), screen=True)
    assert (centred.shell, centred.diagnostics) == (None, ())
    seat = {"x": "L", "fix": ["uy", "uz", "rx"], "at": [0, -150]}
    seated = wb.buckle(beam(CONSTANTS, 6000, [FORKS[0], seat], [{"qz": -10}]), screen=True)
    assert "section 'main'" in diagnostic(seated, "walls-not-checked").message


def row_of_beams(count):
    """Beams on seats, side by side and not joined. The last carries most."""
    nodes = {f"{end}{i}": [x, 1000 * i, 0] for i in range(count) for end, x in (("A", 0), ("B", 3000))}
    members = {f"beam{i}": {"nodes": [f"A{i}", f"B{i}"]} for i in range(count)}
    supports = [{**one, "member": name} for name in members for one in seats(0, "L")]
    return frame(
        {"main": GIRDER},
        nodes,
        members,
        supports,
        [{"member": name, "qz": -10 - i} for i, name in enumerate(members)],
    )


@pytest.mark.long
def test_members_that_were_left_out_are_named_with_the_command_that_covers_them(monkeypatch):
    monkeypatch.setattr(shell_check, "CHOSEN_DOFS", 2500)
    result = wb.buckle(row_of_beams(3), screen=True)
    assert result.shell.members == ("beam2",)
    left = diagnostic(result, "walls-not-checked")
    assert (left.severity, left.remedy) == ("warning", "`warpbeam buckle --shell` covers them")
    assert "'beam1', 'beam0'" in left.message


@pytest.mark.long
def test_combinations_that_were_left_out_are_named(monkeypatch):
    monkeypatch.setattr(shell_check, "CHOSEN_DOFS", 4200)
    combinations = {name: {"snow": factor} for name, factor in (("light", 1), ("heavy", 3), ("middle", 2))}
    result = wb.buckle(
        beam(GIRDER, 3000, seats(0, "L"), [{**UDL[0], "case": "snow"}], combinations=combinations),
        screen=True,
    )
    assert result.shell.case == "heavy"
    assert [one.severity for one in result.diagnostics if one.code == "walls-deform"] == ["unsafe", "unsafe"]
    assert "left out 'light' " in diagnostic(result, "walls-not-checked").message


@pytest.mark.long
def test_the_command_checks_unless_told_not_to(tmp_path, capsys):
    beam(GIRDER, 3000, seats(0, "L"), UDL).write(path := tmp_path / "seated.toml")

    def run(*flags):
        assert main(["buckle", str(path), "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    plain, unchecked, shell = run(), run("--no-screen"), run("--shell")
    assert (unchecked["shell"], unchecked["modes"]) == (None, plain["modes"])
    assert plain["shell"] == {
        "factor": pytest.approx(shell["modes"][0]["factor"], rel=0.02),
        "kind": "distortional",
    }
    assert shell["beam_factor"] == plain["modes"][0]["factor"]
    assert plain["diagnostics"][0]["line"] == path.read_text().splitlines().index("[members.beam]") + 1
