"""The unloaded, stress-free shape of an imperfect structure, as a vector of freedoms."""

from __future__ import annotations

import numpy as np

from warpbeam.fem import element, modes
from warpbeam.fem.critical import Loaded
from warpbeam.fem.model import Bow, Imperfection
from warpbeam.fem.system import System
from warpbeam.sections.errors import InputError
from warpbeam.sections.section import Array


def initial_shape(loaded: Loaded, imperfection: Imperfection) -> tuple[Array, list[str]]:
    """(size,), and any warning."""
    system = loaded.system
    shape, warnings = np.zeros(system.size), []
    if any(imperfection.sway):
        shape += _lean(system, imperfection.sway)
    for bow in imperfection.bows:
        shape += _bow(system, bow)
    dofs, values = system.short_conditions()
    shape[dofs[:, 2]] = (shape[dofs] * values).sum(axis=1)
    if imperfection.mode is not None:
        mode, twisting = _mode(loaded, imperfection.mode)
        shape += imperfection.amplitude * mode
        if twisting:
            warnings.append(
                "the imperfection's mode hardly moves the axis, "
                "so `amplitude` is the largest displacement of a wall"
            )
    return shape, warnings


def _mode(loaded: Loaded, number: int) -> tuple[Array, bool]:
    """The mode with a largest displacement of 1, turned the way that the loads push it."""
    system, solved = loaded.system, loaded.solve(number)
    if len(solved.values) < number:
        raise InputError(
            f"imperfection.mode = {number}, but the loads cause {len(solved.values)} buckling modes: "
            "use bows or a sway instead"
        )
    vector, freedoms = solved.vectors[-1], element.freedoms(system.profile, solved.jets[:, -1])
    axis, wall = map(float, modes.extents(system, freedoms))
    twisting = axis < 0.05 * wall
    static = loaded.scaled.displacements + (loaded.constant.displacements if loaded.constant else 0.0)
    forces = loaded.carrying.whole @ static
    push = float(vector @ forces)
    is_pushed = push**2 > 1e-6 * (static @ forces) * (vector @ (loaded.carrying.whole @ vector))
    sign = np.sign(push) if is_pushed else modes.orientation(freedoms, twisting)
    return sign * vector / (wall if twisting else axis), twisting


def _positions(system: System) -> Array:
    """(e, 2): the x of both ends of each element."""
    return system.mesh.start[:, None] + system.mesh.length[:, None] * [0, 1]


def _bow(system: System, bow: Bow) -> Array:
    layout = system.problem.layout
    if bow.member not in layout.frames:
        raise InputError(f"imperfection.bows: there is no member {bow.member!r}: name one of the model's")
    own, wave = system.mesh.own(layout.index[bow.member]), np.pi / layout.frames[bow.member].length
    angle = wave * _positions(system)[own, :, None]
    shape = np.zeros(system.size)
    shape[system.stations[own, :, 1:4]] = np.sin(angle) * [bow.uy, bow.uz, bow.rx]
    shape[system.stations[own, :, 4:]] = wave * np.cos(angle) * [-bow.uz, bow.uy, bow.rx]
    return shape


def _lean(system: System, sway: tuple[float, float]) -> Array:
    """The whole structure turned about its base, so that a point at height Z moves by sway·Z."""
    problem, member = system.problem, system.mesh.member
    joints, turn = problem.joints, np.array([-sway[1], sway[0], 0.0])
    nodes = np.array([problem.structure.nodes[node] for node in problem.layout.meeting], dtype=float)
    moved = np.cross(turn, nodes - [*nodes[:, :2].mean(axis=0), nodes[:, 2].min()])
    shape = np.zeros(system.size)
    shape[: 6 * len(nodes)] = np.hstack([moved, np.broadcast_to(turn, moved.shape)]).ravel()
    local = joints.axes[member] @ turn
    start = (joints.axes[member] @ moved[joints.node[member, 0], :, None])[..., 0]
    motion = np.zeros((len(member), 2, 7))
    motion[..., :3] = start[:, None] + _positions(system)[..., None] * np.cross(local, [1, 0, 0])[:, None]
    motion[..., 3:6] = local[:, None]
    shape[system.stations] = motion @ joints.arm[member, 0].swapaxes(1, 2)
    return shape
