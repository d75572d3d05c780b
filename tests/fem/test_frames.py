"""Frames: invariance, joints, releases and mechanisms."""

import math

import numpy as np
import pytest
from beams import (
    ANGLE,
    CHANNEL,
    FORKS,
    I_BEAM,
    I_SHAPE,
    MONO,
    SAGGING,
    STEEL,
    STOCKY,
    THRUST,
    E,
    G,
    L,
    beam,
    euler,
    factor,
    factors,
    frame,
    uniform_moment,
    warned,
)
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import warpbeam as wb
from warpbeam.fem.basis import U1, V2, W2
from warpbeam.fem.equilibrium import geometric, solve
from warpbeam.fem.geometry import member_axes
from warpbeam.fem.stiffness import carrying_stiffness
from warpbeam.fem.system import Problem, System

NODES = {"A": [0, 0, 0], "B": [200, 100, 2500], "C": [2600, 700, 2900], "D": [2900, 2500, 300]}
ROLLS = {"AB": 20.0, "BC": -35.0, "CD": 70.0}
HINGE = ["ry", "rz"]


def axes_of(start, end, roll):
    direction = np.subtract(end, start)
    return member_axes((direction / np.linalg.norm(direction))[None], np.array([roll]))[0]


def roll_towards(start, end, y):
    plain = axes_of(start, end, 0.0)
    return math.degrees(math.atan2(y @ plain[2], y @ plain[1]))


def vector(prefix, values):
    return {prefix + axis: float(value) for axis, value in zip("xyz", values, strict=True)}


def space_frame(section, turn=None, **middle):
    """Three skew members, with eccentric loads and a spring. `turn` moves the whole of it in space."""
    R = np.eye(3) if turn is None else Rotation.from_rotvec(turn).as_matrix()
    nodes = {name: list(R @ position + (0 if turn is None else 777)) for name, position in NODES.items()}
    members = {}
    for (a, b), roll in ROLLS.items():
        y = R @ axes_of(NODES[a], NODES[b], roll)[1]
        members[a + b] = {"roll": roll_towards(nodes[a], nodes[b], y)}
    members["BC"] |= middle
    turned = {"x": list(R[:, 0]), "y": list(R[:, 1])}
    supports = [
        {"node": "A", "fix": "clamped"},
        {"node": "D", "fix": ["pin", "rz"], "axes": turned},
        {"node": "C", "springs": {"uy": 20.0}, "axes": turned},
    ]
    loads = [
        {"node": "B", **vector("F", R @ [50, -80, -1000])},
        {"node": "C", **vector("M", R @ [2e4, 1e5, 0]), "moment_type": "semitangential"},
        {"member": "BC", **vector("q", R @ [0, 0.1, -0.5]), "at": [0, 40]},
    ]
    return frame(section, nodes, members, supports, loads).to_dict()


def same(first, second, rel=1e-4):
    assert factors(wb.Model.from_dict(first), 3) == pytest.approx(
        factors(wb.Model.from_dict(second), 3), rel=rel
    )


MIDDLES = [{}, {"align": [0, 55], "release_start": HINGE, "release_end": {"rx": 3e7, "ry": 2e8, "uz": 4e3}}]


@pytest.mark.parametrize("middle", MIDDLES, ids=["rigid", "eccentric and released"])
@pytest.mark.parametrize("section", [I_SHAPE, CHANNEL, ANGLE], ids=["I", "channel", "angle"])
class TestInvariance:
    def test_turned_in_space(self, section, middle):
        same(space_frame(section, [0.7, -1.1, 0.4], **middle), space_frame(section, **middle), rel=1e-6)

    def test_nodes_and_members_in_another_order(self, section, middle):
        data = space_frame(section, **middle)
        backwards = {table: dict(reversed(data[table].items())) for table in ("nodes", "members")}
        same(data | backwards, data, rel=1e-7)

    def test_a_member_reversed(self, section, middle):
        """Seen from its other end, the member's y points the other way and its section is mirrored."""
        data, other = space_frame(section, **middle), space_frame(section, **middle)
        drawn = wb.section(wb.Model.from_dict(data))
        mirrored = {key: getattr(drawn, key) for key in ("A", "Iy", "Iz", "It", "Iw", "zs", "beta_y")}
        mirrored |= {key: -getattr(drawn, key) for key in ("Iyz", "ys", "beta_z", "beta_w")}
        other["sections"]["mirrored"] = mirrored
        y = axes_of(NODES["B"], NODES["C"], ROLLS["BC"])[1]
        swap = {"release_start": "release_end", "release_end": "release_start"}
        for member in other["members"].values():
            member["section"] = "main"
        other["members"]["BC"] = {swap.get(key, key): value for key, value in middle.items()} | {
            "nodes": ["C", "B"],
            "section": "mirrored",
            "roll": roll_towards(NODES["C"], NODES["B"], -y),
        }
        same(other, data)

    def test_a_member_split(self, section, middle):
        data, other = space_frame(section, **middle), space_frame(section, **middle)
        other["nodes"]["M"] = list(0.37 * np.array(NODES["B"]) + 0.63 * np.array(NODES["C"]))
        whole = other["members"].pop("BC")
        for name, dropped in (("BM", "release_end"), ("MC", "release_start")):
            other["members"][name] = {k: v for k, v in whole.items() if k != dropped} | {"nodes": list(name)}
        line = other["loads"].pop()
        other["loads"] += [{**line, "member": name} for name in ("BM", "MC")]
        same(other, data)


@pytest.mark.parametrize(
    "middle", [*MIDDLES[:1], {"align": [10, 55], "release_end": {"ry": 2e8, "rx": 1e8, "uz": 4e3}}]
)
@pytest.mark.parametrize("section", [I_SHAPE, CHANNEL, ANGLE, "taper"])
def test_a_preloaded_free_frame_is_in_equilibrium_under_a_rigid_rotation(section, middle):
    """Kg·(rigid rotation ω) is what turning the loads would add: ω×F, and ½·ω×M if semitangential."""
    members = {name: {"roll": roll} for name, roll in ROLLS.items()}
    members["BC"] |= middle
    F, M = np.array([300.0, -500.0, -900.0]), np.array([2e5, 1e5, -3e5])
    loads = [{"node": "D", **vector("F", F), **vector("M", M), "at": [0, 0]}]
    data = frame(
        MONO if section == "taper" else section,
        NODES,
        members,
        [{"node": "A", "fix": "clamped", "at": [0, 0]}],
        loads,
    ).to_dict()
    if section == "taper":
        data["sections"]["deep"] = {**MONO, "h": 600}
        for member in data["members"].values():
            member["section"] = "main"
        data["members"]["BC"]["section_end"] = "deep"
    problem = Problem(wb.Model.from_dict(data).structure())
    system = System(problem, problem.first_mesh())
    state = solve(carrying_stiffness(system), np.ones(1))
    Kg = geometric(system, state).assemble(system.elements, dense=True)

    for omega in np.eye(3):
        rigid = rigid_rotation(system, omega)
        forces = system.links.T @ (Kg @ rigid + stretching(system, state, omega))
        expected = np.zeros(system.size)
        expected[:6] = [*np.cross(omega, -F), *np.cross(omega, -M - np.cross(NODES["D"], F)) / 2]
        expected[18:24] = [*np.cross(omega, F), *np.cross(omega, M) / 2]
        scale = np.abs(system.links.T) @ (np.abs(Kg) @ np.abs(rigid))
        assert (np.abs(forces - expected) <= 1e-6 * scale + 1e-3).all()


def stretching(system, state, omega):
    """The turned shear has a part along the member. Kg leaves that to the axial force at the shear centre."""
    _, turn_y, turn_z = (system.problem.joints.axes[system.mesh.member] @ omega).T[:, :, None]
    N, p = state.forces[2] * turn_y - state.forces[1] * turn_z, system.profile
    stress = np.zeros_like(state.stress)
    stress[U1], stress[V2], stress[W2] = N, -N * p.ys, -N * (p.dc + p.zs)
    return system.elements.gather(stress)


def rigid_rotation(system, omega):
    problem, mesh = system.problem, system.mesh
    motion = np.zeros(system.size)
    motion[:24] = np.ravel([[*np.cross(omega, NODES[name]), *omega] for name in problem.layout.meeting])
    for element, (member, start, length) in enumerate(zip(mesh.member, mesh.start, mesh.length, strict=True)):
        own = problem.frames[member]
        for end, x in enumerate((start, start + length)):
            moved = own.axes @ np.cross(omega, own.origin + x * own.axes[0])
            motion[system.stations[element, end]] = problem.joints.arm[member, 0] @ [
                *moved,
                *own.axes @ omega,
                0,
            ]
    return motion


def stability_functions(u):
    """s and c of a member under P = u²·EI/L²."""
    s = u * (math.sin(u) - u * math.cos(u)) / (2 - 2 * math.cos(u) - u * math.sin(u))
    return s, (u - math.sin(u)) / (math.sin(u) - u * math.cos(u))


@pytest.mark.parametrize(
    ("base", "braced", "condition", "bracket"),
    [
        ("pinned", False, lambda u, r: u * math.tan(u) - 6 * r, (0.1, 1.57)),
        ("fixed", False, lambda u, r: u / math.tan(u) + 6 * r, (1.6, 3.14)),
        (
            "pinned",
            True,
            lambda u, r: (sc := stability_functions(u))[0] * (1 - sc[1] ** 2) + 2 * r,
            (3.15, 4.49),
        ),
        ("fixed", True, lambda u, r: stability_functions(u)[0] + 2 * r, (4.5, 6.28)),
    ],
)
def test_portal_frames_match_the_stability_functions(base, braced, condition, bracket):
    height, span = 3000.0, 5000.0
    section = {"A": 1e7, "Iy": 1e6, "Iz": 1e8, "It": 1e8}  # Inextensible, and stiff out of plane.
    nodes = {"A": [0, 0, 0], "B": [0, 0, height], "C": [span, 0, height], "D": [span, 0, 0]}
    supports = [{"node": node, "fix": ["pin", "rx", "rz", *(["ry"] * (base == "fixed"))]} for node in "AD"]
    supports += [{"node": "B", "fix": "ux"}] * braced
    result = wb.buckle(
        frame(section, nodes, ["AB", "BC", "DC"], supports, [{"node": n, "Fz": -1.0} for n in "BC"])
    )
    u = brentq(condition, *bracket, args=(height / span,))
    assert result.modes[0].factor == pytest.approx(u**2 * E * 1e6 / height**2, rel=1e-4)
    assert result.members["AB"].Lcr_y == pytest.approx(math.pi / u * height, rel=1e-4)
    assert result.members["BC"].Ncr is None
    assert sum(result.modes[0].shares.values()) == pytest.approx(1)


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


def test_an_eccentric_connection_is_an_eccentric_load():
    nodes, at = {"A": [0, 0, 0], "B": [L, 0, 0]}, [0, 60]
    supports = [{"node": "A", "fix": ["fork", "ux"], "at": at}, {"node": "B", "fix": "fork", "at": at}]
    aligned = frame(I_BEAM, nodes, {"AB": {"align": at}}, supports, [{"node": "B", "Fx": -1.0, "at": at}])
    Pz, r2 = euler(I_BEAM["Iz"]), (I_BEAM["Iy"] + I_BEAM["Iz"]) / I_BEAM["A"]
    twist = G * I_BEAM["It"] + euler(I_BEAM["Iw"])
    assert factor(aligned) == pytest.approx(
        min(np.roots([r2 - 60**2, -(Pz * r2 + twist), Pz * twist])), rel=1e-4
    )


def test_a_change_of_section_along_a_line():
    """Timoshenko and Gere's stepped cantilever: tan(k1·l)·tan(k2·l) = k1/k2."""
    model = (
        wb.Model()
        .material("steel", **STEEL)
        .section("upper", **STOCKY)
        .section("lower", **{**STOCKY, "Iz": 4e5})
    )
    model.node("A", 0, 0, 0).node("B", 0, 0, L).node("C", 0, 0, 2 * L)
    model.member("AB", nodes=["A", "B"], section="lower").member("BC", nodes=["B", "C"], section="upper")
    u = brentq(lambda u: math.tan(u) * math.tan(u / 2) - 2, 0.1, 1.57)
    model.support(node="A", fix="clamped").load(node="C", Fz=-1)
    assert factor(model) == pytest.approx(u**2 * E * STOCKY["Iz"] / L**2, rel=1e-4)


@pytest.mark.parametrize("rule", [None, "continuous", "free", "fixed", 1e12])
def test_warping_at_a_joint_between_collinear_members(rule):
    """A torque at a joint between forks: by symmetry, continuous warping is held there."""
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    supports = [{"node": "A", "fix": ["fork", "ux"]}, {"node": "C", "fix": "fork"}]
    joints = {"joints": {"B": {"warping": rule}}} if rule else {}
    result = wb.static(frame(I_BEAM, nodes, ["AB", "BC"], supports, [{"node": "B", "Mx": 2e3}], **joints))
    a = math.sqrt(E * I_BEAM["Iw"] / (G * I_BEAM["It"]))
    assert result.members["AB"].B[-1] == pytest.approx(
        0 if rule == "free" else 1e3 * a * math.tanh(L / a), rel=1e-5
    )


@pytest.mark.parametrize(("rule", "share"), [(None, 0), ("fixed", 1), ("sprung", 0.5), ("continuous", 0.5)])
def test_warping_at_a_corner(rule, share):
    """The arm is twisted. The post, unloaded and as long, is a warping spring as stiff as the arm."""
    a = math.sqrt(E * I_BEAM["Iw"] / (G * I_BEAM["It"]))
    rule = E * I_BEAM["Iw"] / a * math.tanh(L / a) if rule == "sprung" else rule
    nodes = {"A": [0, L, 0], "B": [0, 0, 0], "C": [L, 0, 0]}
    joints = {"joints": {"B": {"warping": rule}}} if rule else {}
    support = {"node": "B", "fix": ["pin", "rx", "ry", "rz"]}
    result = wb.static(frame(I_BEAM, nodes, ["AB", "BC"], [support], [{"node": "C", "Mx": 1e3}], **joints))
    assert result.members["BC"].B[0] == pytest.approx(-share * 1e3 * a * math.tanh(L / a), rel=1e-5, abs=1e-3)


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


@pytest.mark.parametrize(
    "place", [{"fix": "fork"}, {"fix": "uy", "at": "top"}, {"fix": "uy", "axes": "local"}]
)
def test_an_ambiguous_place_at_a_corner_asks_for_the_member(place):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3000], "C": [5000, 0, 3000]}

    def model(**keys):
        supports = [{"node": "A", "fix": "clamped"}, {"node": "B", **place, **keys}]
        return frame(I_SHAPE, nodes, ["AB", "BC"], supports, [{"node": "C", "Fz": -1.0}])

    with pytest.raises(wb.InputError, match=r"supports\[1\].*ambiguous"):
        wb.buckle(model())
    on_member = frame(
        I_SHAPE,
        nodes,
        ["AB", "BC"],
        [{"node": "A", "fix": "clamped"}, {"member": "BC", "x": 0, **place}],
        [{"node": "C", "Fz": -1.0}],
    )
    assert factor(model(member="BC")) == pytest.approx(factor(on_member), rel=1e-7)


def test_an_arch_of_chords_with_continuous_warping():
    """Vlasov's curved beam in uniform moment, on forks."""
    radius, angle, chords = 6000.0, 0.8, 40
    turns = np.linspace(-angle / 2, angle / 2, chords + 1)
    model = wb.Model().material("steel", **STEEL).section("s", **I_BEAM)
    for i, turn in enumerate(turns):
        model.node(f"N{i}", radius * math.sin(turn), 0, radius * math.cos(turn))
    for i in range(chords):
        model.member(f"M{i}", nodes=[f"N{i}", f"N{i + 1}"])
    for node, turn, held, moment in (("N0", turns[0], ["ux"], 1), (f"N{chords}", turns[-1], [], -1)):
        tangent = {"x": [math.cos(turn), 0, -math.sin(turn)], "y": [0, 1, 0]}
        model.support(node=node, fix=["uy", "uz", "rx", *held], axes=tangent).load(node=node, My=moment)
    assert warned(wb.buckle(model), "slight angle")
    for i in range(1, chords):
        model.joint(f"N{i}", warping="continuous")
    EI, C = E * I_BEAM["Iz"], G * I_BEAM["It"] + euler(I_BEAM["Iw"], radius * angle)
    root = math.sqrt(((EI - C) / (2 * radius)) ** 2 + EI * C * (math.pi / (radius * angle)) ** 2)
    result = wb.buckle(model)
    exact = sorted(root + sign * (EI + C) / (2 * radius) for sign in (-1, 1))
    assert sorted([result.modes[0].factor, result.reversed_factor]) == pytest.approx(exact, rel=2e-3)
    assert not result.warnings


class TestCases:
    def model(self, **tables):
        loads = [{**load, "case": "snow"} for load in SAGGING] + [{**THRUST[0], "case": "wind"}]
        return beam(I_BEAM, FORKS, loads, **tables)

    def test_every_combination_is_listed_and_the_lowest_governs(self):
        combinations = {"A": {"snow": 1e6}, "B": {"wind": 4e4}, "C": {"wind": -1.0}}
        result = wb.buckle(self.model(combinations=combinations))
        expected = {"A": uniform_moment(I_BEAM) / 1e6, "B": euler(I_BEAM["Iz"]) / 4e4}
        assert {name: result.combinations[name] for name in "AB"} == pytest.approx(expected, rel=1e-4)
        assert result.combinations["C"] is None
        assert result.case == "B" and result.modes[0].factor == result.combinations["B"]

    def test_a_case_can_be_picked(self):
        assert wb.buckle(self.model(), case="snow").modes[0].factor == pytest.approx(
            uniform_moment(I_BEAM), rel=1e-4
        )
        assert warned(wb.buckle(self.model()), "taken alone")
        with pytest.raises(wb.InputError, match="snow, wind"):
            wb.static(self.model())
        with pytest.raises(wb.InputError, match="no load case or combination 'ice'"):
            wb.buckle(self.model(), case="ice")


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


def test_supports_a_hair_apart_across_a_node_are_warned_of():
    nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
    supports = [{"node": "A", "fix": ["fork", "ux"]}, *({"node": node, "fix": "fork"} for node in "BC")]
    supports.append({"member": "BC", "x": 1e-3, "fix": "fork"})
    result = wb.buckle(frame(STOCKY, nodes, ["AB", "BC"], supports, [{"node": "C", "Fx": -1.0}]))
    assert warned(result, "supports[1] and supports[3] are only 0.001 apart")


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


def test_a_case_with_nothing_to_scale_does_not_stop_the_others():
    loads = [{**THRUST[0], "case": "live"}, {**THRUST[0], "case": "dead", "constant": True}]
    result = wb.buckle(beam(STOCKY, FORKS, loads))
    assert result.case == "live" and result.combinations["dead"] is None
    assert warned(result, "under 'dead': every load is constant")


@pytest.mark.parametrize(("member", "x"), [("bean", 0), ("beam", 1.01 * L), ("beam", -1)])
def test_a_field_refuses_a_place_that_is_not_there(member, x):
    with pytest.raises(wb.InputError, match="member"):
        wb.static(beam(STOCKY, FORKS, THRUST)).forces.at(member, x)
