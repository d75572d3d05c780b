"""Hinges, semi-rigid ends, trusses and the mechanisms that releases make."""

import math

import numpy as np
import pytest
from beams import (
    FORKS,
    HINGE,
    I_BEAM,
    I_SHAPE,
    SAGGING,
    STEEL,
    STOCKY,
    THRUST,
    E,
    L,
    beam,
    euler,
    factor,
    frame,
    uniform_moment,
    warned,
)
from scipy.optimize import brentq

import warpbeam as wb


@pytest.mark.parametrize("holders", [["AB"], ["BC"], ["AB", "BC"]])
def test_a_hinge_gives_the_same_whichever_member_holds_it(holders):
    def model(holders):
        members = {"AB": {}, "BC": {}}
        for name in holders:
            members[name] = {"release_end" if name == "AB" else "release_start": ["ry"]}
        nodes = {"A": [0, 0, 0], "B": [5000, 0, 0], "C": [10000, 0, 0]}
        loads = [{"member": name, "qz": "-9 kN/m"} for name in members]
        return frame(I_SHAPE, nodes, members, [{"node": node, "fix": "clamped"} for node in "AC"], loads)

    members = wb.static(model(holders)).members
    assert [members["AB"].My[0], members["BC"].My[-1]] == pytest.approx([112.5e6] * 2)
    assert members["AB"].My[-1] == members["BC"].My[0] == 0
    assert factor(model(holders)) == pytest.approx(factor(model(["AB"])), rel=1e-6)


def test_a_semi_rigid_end():
    k = 3 * E * STOCKY["Iz"] / L
    u = brentq(lambda u: u * math.tan(u) - 3, 0.1, 1.57)
    model = frame(
        STOCKY,
        {"A": [0, 0, 0], "B": [L, 0, 0]},
        {"AB": {"release_start": {"rz": k}}},
        [{"node": "A", "fix": "clamped"}],
        [{"node": "B", "Fx": -1.0}],
    )
    assert factor(model) == pytest.approx(u**2 * E * STOCKY["Iz"] / L**2, rel=1e-4)


@pytest.mark.parametrize("releases", [HINGE, ["rx", *HINGE]])
def test_a_pin_jointed_truss_needs_no_trick(releases):
    nodes = {"A": [0, 0, 0], "B": [3000, 0, 0], "C": [1000, 2500, 0], "D": [1200, 900, 3000]}
    members = {name: {"release_start": releases, "release_end": releases} for name in ("AD", "BD", "CD")}
    result = wb.buckle(
        frame(STOCKY, nodes, members, [{"node": n, "fix": "pin"} for n in "ABC"], [{"node": "D", "Fz": -1.0}])
    )
    bars = np.array([np.subtract(nodes["D"], nodes[n]) for n in "ABC"], dtype=float)
    lengths = np.linalg.norm(bars, axis=1)
    thrusts = np.linalg.solve((bars / lengths[:, None]).T, [0, 0, 1])
    assert result.modes[0].factor == pytest.approx(min(euler(STOCKY["Iz"], lengths) / thrusts), rel=1e-4)
    assert not result.warnings


def test_a_held_spin_is_not_hidden_from_a_loaded_beam():
    pinned = {"release_start": ["rx", *HINGE], "release_end": ["rx", *HINGE]}
    nodes, supports = {"A": [0, 0, 0], "B": [L, 0, 0]}, [{"node": n, "fix": "clamped"} for n in "AB"]
    assert warned(
        wb.buckle(frame(I_BEAM, nodes, {"AB": pinned}, supports, [{"qz": -1.0}])), "against spinning"
    )
    with pytest.raises(wb.MechanismError, match="AB can spin about its axis"):
        wb.static(frame(I_BEAM, nodes, {"AB": pinned}, supports, [{"mx": 1.0}]))


def test_a_moment_on_an_all_hinged_node_is_refused():
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    members = {"AB": {"release_end": ["ry"]}, "BC": {"release_start": ["ry"]}}
    with pytest.raises(wb.MechanismError, match=r"every member at node B is hinged.*hold ry"):
        wb.static(
            frame(
                I_BEAM,
                nodes,
                members,
                [{"node": n, "fix": "clamped"} for n in "AC"],
                [{"node": "B", "My": 1.0}],
            )
        )


def test_a_sway_mechanism_names_its_nodes_and_directions():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3000], "C": [5000, 0, 3000], "D": [5000, 0, 0]}
    members = {"AB": {}, "BC": {"release_start": ["ry"], "release_end": ["ry"]}, "DC": {}}
    supports = [{"node": node, "fix": ["pin", "rx", "rz"]} for node in "AD"]
    with pytest.raises(wb.MechanismError, match=r"A \(ry\), B \(ux, ry\), C \(ux, ry\), D \(ry\)"):
        wb.buckle(frame(I_BEAM, nodes, members, supports, [{"node": "B", "Fz": -1.0}]))


def test_a_support_at_a_released_end_does_not_undo_the_release():
    supports = [{"x": 0, "fix": "clamped"}, FORKS[1]]
    model = beam(STOCKY, supports, THRUST, member={"release_start": HINGE})
    assert factor(model) == pytest.approx(euler(STOCKY["Iz"]), rel=1e-4)


@pytest.mark.parametrize("released", [HINGE, [*HINGE, "warp"]])
def test_warping_through_a_hinge_is_warned_of(released):
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    supports = [{"node": node, "fix": ["fork", "pin"]} for node in nodes]
    loads = [{"member": "BC", **load} for load in SAGGING]
    result = wb.buckle(frame(I_BEAM, nodes, {"AB": {}, "BC": {"release_start": released}}, supports, loads))
    is_simply_supported = result.modes[0].factor == pytest.approx(uniform_moment(I_BEAM), rel=1e-4)
    assert is_simply_supported == ("warp" in released) != warned(result, "through the hinge at 'B'")


def test_a_spinning_beam_under_its_own_weight_is_warned_of():
    supports, pinned = (
        [{"x": 0, "fix": "pin"}, {"x": "L", "fix": ["uy", "uz"]}],
        {"release_start": HINGE, "release_end": HINGE},
    )
    model = beam(
        I_SHAPE, supports, [{"gravity": [0, 0, -9810]}], material={**STEEL, "density": 7.85e-9}, member=pinned
    )
    assert warned(wb.buckle(model), "against spinning")


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_a_ball_jointed_truss_vibrates_as_its_bars_do_in_any_order(order):
    """Twist passes through the nodes, so bars can spin together. Each is held, as if on forks."""
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0], "D": [L / 2, 0, 900], "E": [1.5 * L, 0, 900]}
    bars = {
        name: {"release_start": HINGE, "release_end": HINGE}
        for name in ["AB", "BC", "DE", "AD", "DB", "BE", "EC"][order]
    }
    supports = [{"node": node, "fix": "pin"} for node in nodes]
    result = wb.vibrate(frame(I_BEAM, nodes, bars, supports, [], material={**STEEL, "density": 7.85e-9}), 3)
    bending = math.sqrt(euler(I_BEAM["Iz"]) / (7.85e-9 * I_BEAM["A"])) / (2 * L)
    assert [mode.frequency for mode in result.modes] == pytest.approx([bending] * 3, rel=1e-4)
