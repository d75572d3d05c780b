"""A CalculiX shell model of a web-tapered I cantilever. Nothing here uses warpbeam."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Cantilever:
    """In N and mm. The top flange is level, and the tip load acts in its mid-plane. Depths are overall."""

    b_top: float
    b_bottom: float
    h_root: float = 500.0
    h_tip: float = 250.0
    length: float = 4000.0
    tf: float = 10.0
    tw: float = 8.0
    E: float = 210000.0
    nu: float = 0.3
    direction: int = -1
    """Of the load: −1 is down."""


@dataclass(frozen=True)
class Mesh:
    points: Array
    """(stations, across, 3): the mid-surface, on a grid of half elements."""
    web: Indices
    """The places across the section that make the web, from the top down."""
    flanges: tuple[Indices, Indices]

    @property
    def numbers(self) -> Indices:
        """(stations, across): the node numbers."""
        stations, across, _ = self.points.shape
        return np.arange(1, stations * across + 1).reshape(stations, across)

    def elements(self, wall: Indices) -> Indices:
        """(n, 8): the wall's quadrilaterals, corners first. The grid points at their centres are unused."""
        grid = self.numbers[:, wall]
        ring = np.array([[0, 2, 2, 0, 1, 2, 1, 0], [0, 0, 2, 2, 0, 1, 2, 1]])
        corners = product(range(0, len(grid) - 1, 2), range(0, len(wall) - 1, 2))
        return np.array([grid[i + ring[0], j + ring[1]] for i, j in corners])


@dataclass(frozen=True)
class Mode:
    load: float
    distortion: float
    """The largest departure from a rigid section, over the largest displacement."""


def mesh(member: Cantilever, fineness: int) -> Mesh:
    """20 elements along the member, 4 down the web and 2 across a flange, each times `fineness`."""
    down, width = np.linspace(0, 1, 8 * fineness + 1), np.linspace(-0.5, 0.5, 4 * fineness + 1)
    wings = np.delete(width, 2 * fineness)
    y = np.concatenate([0 * down, member.b_top * wings, member.b_bottom * wings])
    depth = np.concatenate([down, 0 * wings, 0 * wings + 1])
    along = np.linspace(0, 1, 40 * fineness + 1)[:, None]
    between_flanges = member.h_root + (member.h_tip - member.h_root) * along - member.tf
    points = np.stack(np.broadcast_arrays(member.length * along, y, -depth * between_flanges), axis=-1)
    web = np.arange(len(down))
    top, bottom = np.arange(len(down), len(y)).reshape(2, -1)
    return Mesh(points, web, (np.insert(top, 2 * fineness, web[0]), np.insert(bottom, 2 * fineness, web[-1])))


def deck(member: Cantilever, grid: Mesh, load: float, rigid: bool) -> Iterator[str]:
    walls = {
        "WEB": (grid.elements(grid.web), member.tw),
        "FLANGES": (np.vstack([grid.elements(flange) for flange in grid.flanges]), member.tf),
    }
    used = set(np.vstack([elements for elements, _ in walls.values()]).ravel().tolist())
    yield "*NODE, NSET=NALL"
    for number, (x, y, z) in enumerate(grid.points.reshape(-1, 3), 1):
        if number in used:
            yield f"{number}, {x:.8f}, {y:.8f}, {z:.8f}"
    yield f"*MATERIAL, NAME=STEEL\n*ELASTIC\n{member.E}, {member.nu}"
    first = 1
    for name, (elements, t) in walls.items():
        yield f"*ELEMENT, TYPE=S8R, ELSET={name}"
        yield from (", ".join(map(str, [i, *nodes])) for i, nodes in enumerate(elements, first))
        yield f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL\n{t}"
        first += len(elements)
    if rigid:
        yield from _rigid_sections(grid, used)
    yield "*BOUNDARY"
    yield from (f"{number}, 1, 3" for number in grid.numbers[0])
    yield "*STEP\n*BUCKLE\n3, 1e-7"
    yield f"*CLOAD\n{grid.numbers[-1, grid.web[0]]}, 3, {member.direction * load:.8f}"
    yield "*NODE PRINT, NSET=NALL\nU\n*END STEP\n"


def _rigid_sections(grid: Mesh, used: set[int]) -> Iterator[str]:
    """At each station, the web stays straight and the flanges turn with it.

    Unlike stiffeners, these equations hold neither twist nor warping: no node is held along the member.
    """

    def equation(node: int, freedom: int, *terms: tuple[int, int, float]) -> Iterator[str]:
        if node in used:
            others = ", ".join(f"{other}, {its}, {-weight:.12f}" for other, its, weight in terms)
            yield f"{1 + len(terms)}\n{node}, {freedom}, 1.0, {others}"

    yield "*EQUATION"
    for nodes, (_, y, z) in zip(grid.numbers[1:], grid.points[1:].swapaxes(1, 2), strict=True):
        top, bottom = nodes[grid.web[[0, -1]]]
        depth = -z[grid.web[-1]]
        for i in grid.web[1:-1]:
            yield from equation(nodes[i], 2, (top, 2, 1 + z[i] / depth), (bottom, 2, -z[i] / depth))
        for flange, centre in zip(grid.flanges, (top, bottom), strict=True):
            for i in flange[nodes[flange] != centre]:
                arm = y[i] / depth
                yield from equation(nodes[i], 3, (centre, 3, 1.0), (bottom, 2, arm), (top, 2, -arm))


def buckle(member: Cantilever, fineness: int, rigid: bool, safe_load: float) -> Mode:
    """The lowest mode. CalculiX can skip factors under 1, so `safe_load` must be below the critical load."""
    grid = mesh(member, fineness)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "shell.inp").write_text("\n".join(deck(member, grid, safe_load, rigid)))
        run = subprocess.run(["ccx", "shell"], cwd=folder, capture_output=True, text=True, check=False)
        # CalculiX can end with status 0 after an error.
        if run.returncode or "*ERROR" in run.stdout:
            raise RuntimeError(f"CalculiX failed:\n{run.stdout[-1500:]}{run.stderr}")
        output = Path(folder, "shell.dat").read_text()
    factors, *shapes = output.split("B U C K L I N G   F A C T O R")[1].split("E I G E N V A L U E")
    number, factor = min((row for row in _numbers(factors) if row[1] > 0), key=lambda row: row[1])
    return Mode(float(factor) * safe_load, _distortion(grid, _numbers(shapes[int(number) - 1])))


def _numbers(text: str) -> Array:
    """The lines that start with a whole number, as a table."""
    lines = (line.split() for line in text.splitlines())
    return np.array([line for line in lines if len(line) > 1 and line[0].isdigit()], dtype=float)


def _distortion(grid: Mesh, displacements: Array) -> float:
    """`displacements` is (nodes, 4): each node's number and its three components."""
    moved = np.zeros((grid.numbers.size, 3))
    moved[displacements[:, 0].astype(int) - 1] = displacements[:, 1:]
    # As complex numbers y + iz, a rigid section moves by a shift plus i·φ·arm.
    place, motion = ((a.reshape(grid.points.shape) @ [0, 1, 1j])[::2] for a in (grid.points, moved))
    arm, relative = (a - a.mean(axis=1, keepdims=True) for a in (place, motion))
    twist = (arm.conj() * relative).imag.sum(axis=1) / (abs(arm) ** 2).sum(axis=1)
    return float(abs(relative - 1j * twist[:, None] * arm).max() / abs(motion).max())
