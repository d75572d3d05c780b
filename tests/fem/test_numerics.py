"""Extreme models give the right answer, a warning or a refusal: never a quiet wrong number."""

import numpy as np
import pytest
from beams import (
    CLAMP,
    FORKS,
    I_BEAM,
    SAGGING,
    STEEL,
    STOCKY,
    STRIP,
    THRUST,
    E,
    L,
    beam,
    euler,
    factor,
    uniform_moment,
    warned,
)
from scipy import sparse

import warpbeam as wb
from warpbeam.fem.algebra import eigen_symmetric
from warpbeam.fem.algebra.linalg import Factor

PE = euler(STOCKY["Iz"])
PROPPED = 2.045749  # (4.493409/π)², the clamped-pinned column.


def honest(model, exact):
    try:
        result = wb.buckle(model)
    except wb.SolveError as error:
        assert not isinstance(error, wb.MechanismError)
        return "refused"
    if warned(result, "round-off"):
        assert result.modes[0].factor == pytest.approx(exact, rel=result.modes[0].error + 1e-4)
        return "warned"
    assert result.modes[0].factor == pytest.approx(exact, rel=1e-4)
    return "right"


@pytest.mark.parametrize("gap", [1e-1, 1e-3, 1e-5])
def test_two_supports_a_hair_apart_are_a_clamp(gap):
    model = beam(STOCKY, [*FORKS, {"x": L / 2, "fix": "fork"}, {"x": L / 2 + gap, "fix": "fork"}], THRUST)
    assert honest(model, 4 * PROPPED * PE) == "right"
    assert warned(wb.buckle(model), "apart")
    assert honest(beam(STOCKY, [*FORKS, {"x": gap, "fix": "fork"}], THRUST), PROPPED * PE) == "right"
    assert honest(beam(STOCKY, [*FORKS, {"x": L - gap, "fix": "fork"}], THRUST), PROPPED * PE) == "right"


@pytest.mark.parametrize("section", [I_BEAM, STRIP])
@pytest.mark.parametrize("gap", [1e-1, 1e-3, 1e-5, 1e-8])
def test_loads_and_springs_a_hair_apart_act_as_one(section, gap):
    def model(positions):
        share = 1 / len(positions)
        springs = [
            {"x": x, "springs": {"uy": 5 * share, "rx": 1e5 * share}, "at": [0, 50]} for x in positions
        ]
        return beam(section, FORKS + springs, [{"x": x, "Fz": -share, "at": [0, 70]} for x in positions])

    assert honest(model([1500 - gap, 1500, 1500 + gap]), factor(model([1500]))) == "right"


def test_a_load_a_hair_from_a_free_end():
    assert honest(beam(STOCKY, CLAMP, [{"x": L - 1e-3, "Fx": -1.0}]), PE / 4) == "right"


@pytest.mark.parametrize("stiffness", [1e-9, 1e12, 1e20, 1e30])
def test_extreme_point_springs_on_a_skew_arm(stiffness):
    place = {"x": "L/3", "at": [20, 70], "axes": {"x": [1, 0.2, 0], "y": [0, 1, 1]}}
    limit = [{**place, "fix": "uy"}] if stiffness > 1 else []
    exact = factor(beam(I_BEAM, FORKS + limit, SAGGING))
    assert honest(beam(I_BEAM, [*FORKS, {**place, "springs": {"uy": stiffness}}], SAGGING), exact) == "right"


@pytest.mark.parametrize("key", ["springs", "shear"])
@pytest.mark.parametrize("stiffness", [1e-9, 1e9, 1e11, 1e14, 1e20])
def test_extreme_line_springs_and_panels(key, stiffness):
    place = {"span": "all", "at": [0, -70]}
    exact = factor(beam(I_BEAM, [*FORKS, *([{**place, "fix": "uy"}] if stiffness > 1 else [])], SAGGING))
    outcome = honest(beam(I_BEAM, [*FORKS, {**place, key: {"uy": stiffness}}], SAGGING), exact)
    assert outcome == "right" or (key == "springs" and 1 < stiffness < 1e20) or stiffness == 1e9


def test_a_structure_held_only_by_a_vanishing_spring():
    supports = [FORKS[0], {"x": "L", "fix": ["uz", "rx"], "springs": {"uy": 1e-9}}]
    assert honest(beam(I_BEAM, supports, THRUST), 1e-9 * L) != "right"


@pytest.mark.parametrize("contrast", [1e4, 1e8, 1e12])
@pytest.mark.parametrize("stiff_part", ["AB", "BC"])
def test_contrasts_of_stiffness(contrast, stiff_part):
    """A cantilever with a rigid half: kL·tan(kL) = 1 with the rigid half on top."""
    model = (
        wb.Model().material("soft", **STEEL).material("stiff", E=E * contrast, nu=0.3).section("s", **STOCKY)
    )
    model.node("A", 0, 0, 0).node("B", 0, 0, L).node("C", 0, 0, 2 * L)
    for name in ("AB", "BC"):
        model.member(name, nodes=list(name), material="stiff" if name == stiff_part else "soft")
    model.support(node="A", fix="clamped").load(node="C", Fz=-1)
    exact = PE / 4 if stiff_part == "AB" else PE * (0.8603336 / np.pi) ** 2
    if contrast > 1e4:
        assert honest(model, exact) == "right"
    else:
        assert factor(model) == pytest.approx(exact, rel=1e-3)


def test_a_member_a_hair_long():
    model = wb.Model().material("steel", **STEEL).section("s", **I_BEAM)
    for name, x in zip("ABCD", (0, 1700, 1700.001, L), strict=True):
        model.node(name, x, 0, 0)
    for name in ("AB", "BC", "CD"):
        model.member(name, nodes=list(name))
    model.support(node="A", fix=["fork", "ux"]).support(node="D", fix="fork").load(node="A", My=1).load(
        node="D", My=-1
    )
    assert honest(model, uniform_moment(I_BEAM)) == "right"


@pytest.mark.parametrize(("elements", "outcome"), [(500, "right"), (2000, "warned"), (20000, "refused")])
def test_very_fine_meshes(elements, outcome):
    assert honest(beam(STOCKY, FORKS, THRUST, member={"elements": elements}), PE) == outcome


def test_limits_are_refused():
    with pytest.raises(wb.InputError, match=r"limit|at most|up to"):
        wb.buckle(beam(STOCKY, FORKS, THRUST, member={"elements": 10**9}))
    for modes in (0, 10**6, 1.5):
        with pytest.raises(wb.InputError, match="modes"):
            wb.buckle(beam(STOCKY, FORKS, THRUST), modes)


def pencil(roots):
    """Sparse matrices whose roots are the given ones, mixed by a bidiagonal change of basis."""
    size = len(roots)
    basis = sparse.diags_array([np.ones(size), np.full(size - 1, 0.4)], offsets=[0, 1])
    return eigen_symmetric.Pencil(
        Factor((basis.T @ basis).tocsr()), (basis.T @ sparse.diags_array(-1 / roots) @ basis).tocsr(), 1e-14
    )


@pytest.mark.parametrize(
    "roots",
    [
        np.r_[np.full(5, 2.0), 3 + np.arange(300.0)],
        np.r_[1.0, 50 + 1e-5 * np.arange(300.0) ** 2],
        np.r_[-1e-7 * np.arange(1.0, 200), 7 + np.arange(100.0)],
        np.r_[-np.arange(1.0, 300), 4e5, 9e5],
        np.r_[5 - 1 / np.arange(1.0, 400) ** 2],
        -np.arange(1.0, 300),
    ],
    ids=["multiple", "second cluster", "ties", "only two", "crowding", "none"],
)
def test_the_search_skips_no_root(roots):
    values, _ = pencil(np.random.default_rng(1).permutation(roots)).lowest(8, ceiling=1e9)
    assert values == pytest.approx(np.sort(roots[roots > 0])[:8], rel=1e-6)


@pytest.mark.parametrize("above", [0.999, 1.0, 2.5, 150.5])
def test_a_search_that_starts_too_high_skips_no_root(above):
    assert pencil(np.arange(1.0, 200)).lowest(2, 1e9, above=above)[0] == pytest.approx([1, 2])


def test_the_pivot_count_recovers_a_root_that_lanczos_misses(monkeypatch):
    lanczos = eigen_symmetric._Search._lanczos

    def forgetful(search, count, tolerance):
        first = search.runs == 0
        values, vectors = lanczos(search, count + first, tolerance)
        kept = np.argsort(values)[int(first) :]
        return values[kept], vectors[:, kept]

    monkeypatch.setattr(eigen_symmetric._Search, "_lanczos", forgetful)
    assert pencil(np.arange(1.0, 200)).lowest(3, ceiling=1e9)[0] == pytest.approx([1, 2, 3])


def test_a_root_that_was_found_coarsely_is_found_again(monkeypatch):
    lanczos = eigen_symmetric._Search._lanczos

    def coarse(search, count, tolerance):
        first = search.runs == 0
        values, vectors = lanczos(search, count, tolerance)
        return values * (1 + 1e-3 * first), vectors

    monkeypatch.setattr(eigen_symmetric._Search, "_lanczos", coarse)
    assert pencil(np.arange(1.0, 200)).lowest(3, ceiling=1e9)[0][-1] == pytest.approx(3)
