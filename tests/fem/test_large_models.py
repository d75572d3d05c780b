"""What makes a large model quick must hide no mode, and must keep its matrices and its mesh small."""

from itertools import product

import pytest
from beams import FORKS, I_BEAM, STEEL, STOCKY, THRUST, L, beam, euler, factor

import warpbeam as wb
from warpbeam.fem.algebra.linalg import Factor
from warpbeam.fem.assembly.numbering import PreparedStructure, System
from warpbeam.fem.solution.critical_factors import load

PE = euler(STOCKY["Iz"])
WEAKER = 0.995


def columns(constant=0.0):
    """61 equal cantilevers that buckle at a factor of 1, and a clamped column that does so at WEAKER.

    The first mesh has two elements a member, which overrate that column by 1.3 % and a cantilever by 0.05 %.
    So the column has no part in the first mode there, and its root lies below the shift that is carried over.
    """
    model = wb.Model().material("steel", **STEEL).section("s", **STOCKY)
    for i in range(62):
        model.node(f"A{i}", 1000 * i, 0, 0).node(f"B{i}", 1000 * i, 0, L)
        model.member(f"c{i}", nodes=[f"A{i}", f"B{i}"]).support(node=f"A{i}", fix="clamped")
        critical, case = (PE / 4, "cantilevers") if i else (4 * PE / WEAKER, "clamped")
        model.load(node=f"B{i}", Fz=-(1 - constant) * critical, case=case)
        if constant:
            model.load(node=f"B{i}", Fz=-constant * critical * (1 if i else WEAKER), case=case, constant=True)
    return model.support(node="B0", fix=["ux", "uy", "rx", "ry", "rz"])


@pytest.mark.parametrize("constant", [0.0, pytest.param(0.1, marks=pytest.mark.long)])
def test_a_member_that_the_coarse_mode_leaves_at_rest_governs_a_cluster(constant):
    data = columns(constant).to_dict() | {"combinations": {"all": {"cantilevers": 1, "clamped": 1}}}
    first, second = wb.buckle(wb.Model.from_dict(data), 2).modes
    assert (first.factor, second.factor) == pytest.approx((WEAKER, 1), rel=1e-4)
    assert first.shares["c0"] == pytest.approx(1)


@pytest.mark.long
def test_each_combination_is_refined_for_its_own_mode():
    cases = {"light": {"cantilevers": 1, "clamped": 0.5}, "heavy": {"cantilevers": 1, "clamped": 1}}
    result = wb.buckle(wb.Model.from_dict(columns().to_dict() | {"combinations": cases}))
    assert dict(result.combinations) == pytest.approx({"light": 1, "heavy": WEAKER}, rel=1e-4)
    assert result.case == "heavy"


def test_a_spring_against_twist_does_not_refine_the_bending():
    """Bending is exact at the nodes, with or without that spring."""
    loads, spring = [{"qz": -1.0}], {"span": "all", "springs": {"rx": 10.0}}
    sprung = wb.buckle(beam(I_BEAM, [*FORKS, spring], loads))
    assert sprung.dofs == wb.buckle(beam(I_BEAM, FORKS, loads)).dofs
    fine = factor(beam(I_BEAM, [*FORKS, spring], loads, member={"elements": 60}))
    assert sprung.first_factor == pytest.approx(fine, rel=1e-4)


def fill(model):
    """The entries in the factors of the tangent stiffness, over those with SuperLU's own ordering."""
    prepared = PreparedStructure(model.structure())
    eigen = load(System(prepared, prepared.first_mesh())).eigen
    tangent = eigen.K.like(eigen.K.matrix + eigen.G)
    return tangent._lu.nnz / Factor(tangent.matrix)._lu.nnz


def test_a_dof_that_moves_a_whole_member_does_not_fill_the_factors():
    panel = {"span": "all", "shear": {"uy": 1e20}, "at": [0, 70]}
    assert fill(beam(I_BEAM, [*FORKS, panel], THRUST, member={"elements": 200})) < 1.5


@pytest.mark.long
def test_a_frame_with_free_warping_fills_less_in_the_order_of_its_nodes():
    model, side = wb.Model().material("steel", **STEEL).section("s", **I_BEAM), 5
    grid = list(product(range(side), repeat=3))
    for point in grid:
        model.node("N{}{}{}".format(*point), *(L * x for x in point))
    for point, axis in product(grid, range(3)):
        if point[axis]:
            start = tuple(x - (i == axis) for i, x in enumerate(point))
            nodes = ["N{}{}{}".format(*end) for end in (start, point)]
            model.member("".join(nodes), nodes=nodes, elements=2)
    model.support(node="N??0", fix="clamped").load(node="N??4", Fz=-1)
    assert fill(model) < 1
