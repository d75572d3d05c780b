"""Time warpbeam's shell beside CalculiX at equal accuracy, and print a Markdown table.

Needs `ccx` (Debian: calculix-ccx), and ends with status 2 without it.

Each program must be within 1 % of its own converged factor. Each gets the coarsest mesh that a search found
to do that, knowing the answer, and solves it for one mode. warpbeam is also timed as users run it: not
knowing the answer, it refines its mesh until its own estimate is under 1 %. Times are CPU time on one core,
and the median of runs that take turns.

CalculiX's time is that of the whole `ccx` process: starting, reading the deck, the static solution and the
eigenvalue. Making the mesh and writing the deck are not counted. warpbeam's is that of `Model.from_dict` and
`buckle(shell=True)` in a running Python with empty caches: the beam solution, meshing, the static solution,
the eigenvalue with its pivot count, and the mode's shape. Starting Python and importing are not counted.
"""

from __future__ import annotations

import argparse
import os
import shutil
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple
from unittest import mock

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import calculix
import numpy as np
import timing
from calculix_mesh import Data, Fineness
from shell_model_parts import forks, i_section, member, seat

import warpbeam as wb
from warpbeam.fem.analyses import shell_buckling
from warpbeam.fem.shells import divisions, shell_solution
from warpbeam.fem.shells.plan import ShellPlan
from warpbeam.fem.shells.shell_mesh import ShellMesh
from warpbeam.fem.shells.shell_solution import Effort, ShellEigenproblem, ShellSolution
from warpbeam.fem.shells.shell_system import ShellSystem
from warpbeam.fem.solution.critical_factors import Critical

ACCURACY = 0.01
AGREEMENT = 0.025
"""Between the converged factors of the two programs, whose elements differ."""
COARSEST, CONVERGED = Fineness(2, 1, 6, 1.2), Fineness(12, 3, 0.6, 0.075)
BELOW = 0.1
"""CalculiX's loads are scaled to about this share of the critical ones."""


@dataclass(frozen=True)
class Case:
    model: Data
    roughly: float
    """The factor, which only scales the loads."""
    mesh: Fineness

    def calculix(self, mesh: Fineness, cached: bool = True) -> calculix.Mode:
        return calculix.buckle(self.model, mesh, BELOW * self.roughly, modes=1, accuracy=0.01, cached=cached)


CASES = {
    "Uniform moment on forks": Case(
        member(
            10000,
            i_section(289.3, 150, 10.7, 7.1),
            forks(0, 10000),
            [{"x": 0, "My": 1e7}, {"x": 10000, "My": -1e7}],
        ),
        4.3,
        Fineness(1, 1, 6, 4.8),
    ),
    "Short beam on seats": Case(
        member(
            3100,
            i_section(484, 200, 16, 10.2),
            [seat(50, [0, -242]), seat(3050, [0, -242]), {"x": 50, "fix": "ux"}],
            [{"span": [50, 3050], "qz": -100, "at": [0, 242]}],
        ),
        0.8,
        Fineness(7, 2, 6, 0.6),
    ),
    "Overhang": Case(
        member(
            8000,
            i_section(390, 140, 8.8, 6.4),
            [*forks(0), seat(6000, [0, -195])],
            [{"span": [7900, 8000], "qz": -100, "at": [0, 195]}],
        ),
        2.4,
        Fineness(11, 1, 6, 0.3),
    ),
    "Torsional brace on one flange": Case(
        member(
            10000,
            i_section(585, 200, 15, 8),
            [*forks(0, 10000), {"x": 5000, "springs": {"rx": 2e8}, "at": [0, 292.5], "contact": 100}],
            [{"span": [0, 10000], "qz": -15, "at": [0, 292.5]}],
        ),
        1.3,
        Fineness(5, 2, 3, 0.6),
    ),
    "Slender web under a patch load": Case(
        member(
            8000,
            i_section(1200, 300, 20, 8),
            forks(0, 8000),
            [{"span": [3850, 4150], "qz": -333.33333, "at": [0, 600]}],
        ),
        3.7,
        Fineness(11, 1, 6, 0.15),
    ),
}


def finer(mesh: Fineness) -> Iterator[Fineness]:
    yield replace(mesh, web=mesh.web + 1 + mesh.web // 4)
    yield replace(mesh, flange=mesh.flange + 1)
    yield replace(mesh, longest=mesh.longest / 2)
    yield replace(mesh, shortest=mesh.shortest / 2)


def coarser(mesh: Fineness) -> Iterator[Fineness]:
    yield from (replace(mesh, web=max(mesh.web - fewer, 1)) for fewer in (1, 2))
    yield replace(mesh, flange=max(mesh.flange - 1, 1))
    yield replace(mesh, longest=mesh.longest * 2)
    yield from (replace(mesh, shortest=round(mesh.shortest * times, 3)) for times in (1.5, 2))


def search(case: Case) -> Fineness:
    """From the coarsest mesh, takes the refinement that gains most for each element added, until one is
    enough. It then coarsens that one for as long as it stays enough."""
    exact, mesh = case.calculix(CONVERGED).factor, COARSEST
    modes = {mesh: case.calculix(mesh)}
    while not (enough := [one for one in modes if abs(modes[one].factor / exact - 1) <= ACCURACY]):
        last = modes[mesh]
        modes = {one: case.calculix(one) for one in finer(mesh)}
        gains = {
            one: (last.factor - m.factor) / max(m.elements - last.elements, 1) for one, m in modes.items()
        }
        mesh = max(gains, key=gains.__getitem__)
    while enough:
        mesh = min(enough, key=lambda one: case.calculix(one).elements)
        count = case.calculix(mesh).elements
        modes = {one: case.calculix(one) for one in coarser(mesh)}
        enough = [
            one for one, m in modes.items() if m.elements < count and abs(m.factor / exact - 1) <= ACCURACY
        ]
    return mesh


@dataclass(frozen=True)
class OneMesh:
    """Stands in for warpbeam's refinement."""

    order: int
    longer: float
    """Times the lengths of element with which the refinement starts."""

    def __call__(self, plan: ShellPlan, beam: Critical, count: int, effort: Effort) -> ShellSolution:
        [(name, one)] = plan.members.items()
        stretches = divisions.first_stretches(plan, one, shell_solution.beam_nodes(plan, beam, name))
        cuts = divisions.cuts(plan, one, [replace(own, size=self.longer * own.size) for own in stretches])
        eigen = ShellEigenproblem(ShellSystem(ShellMesh(plan, {name: cuts}, self.order), None), beam)
        return ShellSolution(eigen, *eigen.roots(count), np.zeros(count), ())


class Run(NamedTuple):
    factor: float
    dofs: int
    seconds: float


def ours(model: Data, mesh: OneMesh | None = None) -> Run:
    with mock.patch.object(shell_buckling, "solve", mesh or shell_solution.solve):
        timing.forget()
        start = time.process_time()
        result = wb.buckle(wb.Model.from_dict(model), shell=True)
        return Run(result.modes[0].factor, result.dofs, time.process_time() - start)


def our_coarsest(model: Data, exact: float) -> OneMesh:
    """At the lowest order that is enough, the elements are lengthened for as long as it stays enough."""
    for order in (2, 3, 4):
        meshes = (OneMesh(order, longer) for longer in (1, 1.5, 2, 3, 4, 6))
        if enough := list(
            takewhile(lambda one: abs(ours(model, one).factor / exact - 1) <= ACCURACY, meshes)
        ):
            return enough[-1]
    raise SystemExit("warpbeam's shell does not converge")


def row(name: str, case: Case, repeats: int) -> tuple[list[str], float, float]:
    """The cells, and how many times as fast warpbeam is on one mesh and when it refines by itself."""
    with mock.patch.object(shell_buckling, "TOLERANCE", ACCURACY / 20):
        our_exact, their_exact = ours(case.model).factor, case.calculix(CONVERGED).factor
    timing.agree(f"{name}, converged", our_exact, their_exact, AGREEMENT)
    mesh = our_coarsest(case.model, our_exact)
    runs = [
        (case.calculix(case.mesh, cached=False), ours(case.model, mesh), ours(case.model))
        for _ in range(repeats)
    ]
    theirs, single, refined = runs[0]
    their_time, single_time, refined_time = (
        statistics.median(run.seconds for run in own) for own in zip(*runs, strict=True)
    )
    cells = [
        name,
        f"{timing.duration(their_time)}, {theirs.elements} elements",
        timing.agree(f"{name}, CalculiX", theirs.factor, their_exact, ACCURACY),
    ]
    for run, seconds in ((single, single_time), (refined, refined_time)):
        cells += [
            f"{timing.duration(seconds)}, {run.dofs:,} DOFs",
            timing.agree(f"{name}, warpbeam", run.factor, our_exact, ACCURACY),
            timing.figure(their_time / seconds),
        ]
    return cells, their_time / single_time, their_time / refined_time


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--search", action="store_true", help="find and print CalculiX's meshes, and time nothing"
    )
    parser.add_argument("--repeats", type=int, default=5)
    args = parser.parse_args()
    if not shutil.which("ccx"):
        print(calculix.MISSING, file=sys.stderr)
        return 2
    if args.search:
        for name, case in CASES.items():
            mesh = search(case)
            print(f"{name}: {mesh}, {case.calculix(mesh)}; converged {case.calculix(CONVERGED)}", flush=True)
        return 0
    headings = (
        "Case | CalculiX, one mesh | Error | warpbeam, one mesh | Error | Times as fast"
        " | warpbeam, refining itself | Error | Times as fast"
    )
    print(f"CalculiX {calculix.version()}, S8R.\n\n| {headings} |\n{'|---' * 9}|")
    ratios = []
    with timing.one_core():
        for name, case in CASES.items():
            cells, *own = row(name, case, args.repeats)
            print(f"| {' | '.join(cells)} |", flush=True)
            ratios.append(own)
    single, refined = (timing.figure(statistics.geometric_mean(own)) for own in zip(*ratios, strict=True))
    print(f"| Geometric mean | | | | | {single} | | | {refined} |")
    return 0


if __name__ == "__main__":
    sys.exit(main())
