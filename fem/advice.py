"""Warnings about models that can be solved, but perhaps not as their author meant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from warpbeam.fem import modes
from warpbeam.fem.actions import Where
from warpbeam.fem.critical import Critical, Loaded, load
from warpbeam.fem.linalg import build
from warpbeam.fem.model import Gravity, PointLoad
from warpbeam.fem.places import COLLINEAR, SAME_X
from warpbeam.fem.stiffness import Stiffness
from warpbeam.fem.system import Problem, System
from warpbeam.sections.errors import SolveError
from warpbeam.sections.section import Array, Indices

GENTLE = np.cos(np.radians(20))
"""Up to this angle, a kink is more likely a chord of an arch than a corner."""


def on_model(stiffness: Stiffness) -> Iterator[str]:
    """What holds for every analysis."""
    yield from _loads_into_supports(stiffness)
    yield from _close_supports(stiffness.system.problem)
    yield from _kinks(stiffness.system.problem)
    yield from _held_spins(stiffness)


def on_buckling(found: Critical, wanted: int) -> Iterator[str]:
    loaded, forward = found.loaded, found.forward
    system = loaded.system
    yield from on_model(loaded.carrying)
    yield from missing_wagner(system, loaded.forces(forward.values[0] if len(forward.values) else 1.0))
    yield from flutter(system.problem)
    yield from _moment_kinds(found)
    if len(forward.values):
        energy = modes.strain_energy(loaded.eigen.stiffness, forward)
        yield from closed_warping(system, forward.jets, energy)
    if 0 < len(forward.values) < wanted:
        yield f"only {len(forward.values)} of the {wanted} modes asked for were found"
    if not len(forward.values) and system.problem.fixed_mesh.any() and (loaded.scaled.forces[0] < 0).any():
        yield "no mode was found, but `elements` may leave too few freedoms for one: leave the key out"


def names(words: list[str]) -> str:
    return ", ".join(map(repr, words[:5])) + (f" and {len(words) - 5} more" if len(words) > 5 else "")


def _free_motion(stiffness: Stiffness, dofs: Indices, rows: Array) -> Array:
    """(n,): whether the supports leave any of the motion of each row (n, d) on its freedoms (n, d)."""
    system, basis = stiffness.system, stiffness.constraints.basis
    where = np.repeat(np.arange(len(rows)), rows.shape[1]), dofs.ravel()
    motion = build(rows.ravel(), *where, (len(rows), system.size), system.dense)
    return abs(motion @ basis).sum(axis=1) > 1e-9 * (abs(motion) @ abs(basis)).sum(axis=1)


def _loads_into_supports(stiffness: Stiffness) -> Iterator[str]:
    probes, loads = stiffness.system.loads, stiffness.system.problem.structure.loads
    point = np.array([isinstance(load, PointLoad) for load in loads], dtype=bool)
    chosen = np.flatnonzero(point[probes.owner] & probes.direction.any(axis=1))
    if len(chosen):
        lost = probes.owner[chosen[~_free_motion(stiffness, *probes.nodal_rows(chosen)[:2])]]
        if len(lost):
            labels = ", ".join(loads[owner].label for owner in lost[:5]) + (", …" if len(lost) > 5 else "")
            yield f"{labels} goes straight into a support and strains no member: check its place and direction"


def _close_supports(problem: Problem) -> Iterator[str]:
    table = problem.supports
    own = np.flatnonzero((table.where <= Where.POINT) & table.direction[:, 0, 1:4].any(axis=1))
    places = sorted(
        set(zip(table.member[own].tolist(), table.x[own, 0].tolist(), table.owner[own].tolist(), strict=True))
    )
    for (member, a, first), (other, b, second) in pairwise(places):
        frame = problem.frames[member]
        if member == other and SAME_X * frame.length < b - a < 1e-4 * frame.length:
            labels = [problem.structure.supports[owner].label for owner in (first, second)]
            yield (
                f"{labels[0]} and {labels[1]} are only {b - a:.3g} apart, so what both hold is clamped: "
                "give them the same x if they are one support"
            )


def _kinks(problem: Problem) -> Iterator[str]:
    nodes = [
        node
        for node, ends in problem.layout.meeting.items()
        if len(problem.joints.groups[node]) == 2 == len(ends) and node not in problem.structure.joints
        for (a, _), (b, _) in combinations(ends, 2)
        if GENTLE < abs(a.axes[0] @ b.axes[0]) <= COLLINEAR
    ]
    if nodes:
        yield (
            f"the members meet at a slight angle at {names(nodes)}, so each warps freely there: for an arch or "
            'a welded kink, set warping = "continuous" under [joints]; "free" says that this is meant'
        )


def _held_spins(stiffness: Stiffness) -> Iterator[str]:
    problem, table = stiffness.system.problem, stiffness.system.problem.loads
    if spinning := stiffness.skeleton.spinning():
        applied = np.array([not isinstance(load, Gravity) for load in problem.structure.loads], dtype=bool)
        across = (
            applied[table.owner] & (table.where != Where.NODE) & table.direction[:, :, 1:].any(axis=(1, 2))
        )
        bent = {problem.frames[member].name for member in table.member[across]}
        if beams := [name for name in spinning if name in bent]:
            yield (
                f"nothing holds {names(beams)} against spinning, so the mean twist of its ends is taken as held. "
                "That suits a brace, but this is a loaded beam: hold rx, or keep rx out of its releases"
            )


def missing_wagner(system: System, forces: Array) -> Iterator[str]:
    frames = system.problem.frames
    suspects = [
        i
        for i, f in enumerate(frames)
        if f.member.section.assumed and (f.member.section.ys or f.member.section.zs)
    ]
    lacking: dict[str, set[str]] = {}
    for i in suspects:
        section = frames[i].member.section
        neither = {"beta_y", "beta_z"} <= section.assumed
        My, Mz = forces[4:6, system.mesh.own(i)].any(axis=(1, 2))
        for key, bent, offset in (("beta_y", My, section.zs), ("beta_z", Mz, section.ys)):
            if bent and key in section.assumed and (offset or neither or section.Iyz):
                lacking.setdefault(section.name, set()).add(key)
    for name, keys in lacking.items():
        yield (
            f"section {name!r} has an offset shear centre and is bent, but gives no {' or '.join(sorted(keys))}: "
            "the Wagner effect is taken as zero, which can be unsafe. Give the value, or 0 if it is symmetric"
        )


def flutter(problem: Problem) -> Iterator[str]:
    if any(getattr(load, "moment_type", None) == "fixed_direction" for load in problem.structure.loads):
        yield (
            "a moment of fixed direction is not conservative: only real roots are reported, and a static "
            "analysis cannot see flutter, which may come earlier"
        )


def closed_warping(system: System, jets: Array, energy: Array) -> Iterator[str]:
    """`jets` is (JETS, r, e, GAUSS), and `energy` (r,) twice the whole strain energy."""
    closed = np.array([frame.member.section.closed for frame in system.problem.frames])
    if (
        closed.any()
        and (share := (modes.warping_energy(system, jets)[:, closed].sum(axis=1) / energy).max()) > 0.01
    ):
        yield (
            f"warping of a closed section holds {100 * share:.0f} % of the energy, and the theory overstiffens it "
            "by ignoring shear strain: set Iw = 0 on that section for a safe bound"
        )


def _levers(moment: Array) -> Array:
    """(n, 2, 3): at right angles to each moment (n, 3), first as near to the member's axis as may be."""
    unit = moment / np.linalg.norm(moment, axis=1, keepdims=True)
    near = np.where(np.abs(unit[:, :1]) > 0.9, [0.0, 1.0, 0.0], [1.0, 0.0, 0.0])
    first = near - (near * unit).sum(axis=1, keepdims=True) * unit
    return np.stack([first, np.cross(unit, first)], axis=1)


def _moment_kinds(found: Critical) -> Iterator[str]:
    """Where it matters how a moment is applied and the user did not say, the factors for the couples."""
    system = found.loaded.system
    probes, loads = system.loads, system.problem.structure.loads
    unnamed = [isinstance(f, PointLoad) and any(f.moment) and not (f.lever or f.moment_type) for f in loads]
    if not any(unnamed):
        return
    chosen = np.flatnonzero(np.array(unnamed)[probes.owner])
    levers = _levers(probes.direction[chosen, 3:6])
    dofs, basis = probes.basis(chosen)
    turns = levers @ probes.rotations(chosen) @ basis
    turns[np.abs(turns) < 1e-12] = 0
    free = _free_motion(
        found.loaded.eigen.stiffness, np.repeat(dofs, 2, axis=0), turns.reshape(-1, dofs.shape[1])
    )
    if not (matters := free.reshape(-1, 2).all(axis=1)).any():
        return
    given = found.forward.values[0] if len(found.forward.values) else np.inf
    couples = [_as_couples(found.loaded, chosen[matters], levers[matters, i]) for i in range(2)]
    if not np.allclose(couples, given, rtol=1e-3, atol=0):
        labels = ", ".join(loads[owner].label for owner in probes.owner[chosen[matters]][:5])
        along, across = ("none" if np.isinf(factor) else f"{factor:.5g}" for factor in couples)
        yield (
            f"the factor depends on how the moment of {labels} is applied. It is taken as semitangential; as a couple "
            f"of two forces the factor is {along} with the lever along the member (along y for a torque) and {across} "
            "with it across: say which with `lever` or `moment_type`"
        )


def _as_couples(loaded: Loaded, chosen: Indices, levers: Array) -> float:
    """The first factor with the chosen probes' moments on these levers, given in member axes."""
    system = loaded.system
    structure, probes = system.problem.structure, system.loads
    loads = list(structure.loads)
    for probe, lever in zip(chosen, levers, strict=True):
        action = system.problem.loads.actions[probes.action[probe]]
        original = loads[action.owner]
        assert isinstance(original, PointLoad)
        loads[action.owner] = replace(
            original, lever=tuple(action.spot.axes @ (lever @ action.spot.frame.axes))
        )
    try:
        variant = load(System(Problem(replace(structure, loads=tuple(loads))), system.mesh))
        values = variant.eigen.roots(1, variant.ceiling(1))[0]
    except SolveError:  # Constant moments, as couples, buckle it before any other load.
        return 0.0
    return float(values[0]) if len(values) else np.inf
