"""The static analysis: displacements, internal forces, stresses, reactions and first yield."""

from __future__ import annotations

from warpbeam.fem import element
from warpbeam.fem.cases import select
from warpbeam.fem.loading import to_first_order, to_second_order
from warpbeam.fem.model import Structure
from warpbeam.fem.reactions import imbalance, reactions
from warpbeam.fem.results import ReadOnly, StaticResult
from warpbeam.fem.stations import stations
from warpbeam.fem.stresses import StressFinder, closed_warping_stress
from warpbeam.fem.system import Problem
from warpbeam.fem.yielding import first_yield


def static(structure: Structure, second_order: bool = False, case: str | None = None) -> StaticResult:
    structure, case = select(structure, case)
    problem = Problem(structure, cubic_axial=True)
    problem.require_loads()
    solution = to_second_order(problem) if second_order else to_first_order(problem)
    system, response = solution.stiffness.system, solution.response
    stresses = StressFinder(system)(response.forces)
    yielding, remarks = first_yield(solution, stresses)
    remarks += closed_warping_stress(system, response.forces, stresses)
    turned = response.state.displacements + (0.0 if solution.initial is None else solution.initial)
    displacements, forces, initial = system.field(response.freedoms), system.field(response.forces), None
    if solution.initial is not None:
        initial = system.field(element.freedoms(system.profile, system.elements.jets(solution.initial)))
    return StaticResult(
        structure=structure,
        case=case,
        dofs=solution.stiffness.matrix.shape[0],
        warnings=tuple(dict.fromkeys([*solution.warnings, *remarks])),
        members=ReadOnly(stations(system, response, displacements, forces)),
        reactions=reactions(system, response.state, turned if second_order else None),
        imbalance=imbalance(system, response.state, moments=not second_order),
        stresses=ReadOnly(stresses),
        displacements=displacements,
        forces=forces,
        second_order=second_order,
        initial=initial,
        critical_factor=solution.critical_factor,
        yield_factor=yielding,
    )
