"""The constants of a real outline, from St Venant's warping function by finite elements."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from warpbeam.sections.common.arrays import Array, Indices
from warpbeam.sections.contours import Contours, bounds
from warpbeam.sections.given_constants import checked
from warpbeam.sections.midline import GAUSS, WEIGHTS, Places, cross, pairs
from warpbeam.sections.section import Section
from warpbeam.sections.triangles import mesh
from warpbeam.sections.vlasov import Moments, moments, shear_centre, snapped

# In a symmetric section, an offset below this fraction of the radius of gyration comes from the mesh.
MESH_NOISE = 0.01


def solid_section(contours: Contours, name: str = "") -> Section:
    """The section with this outline, without walls. The contours enclose one piece."""
    return _solved(tuple(np.asarray(contour, dtype=complex).tobytes() for contour in contours), name)


@lru_cache(maxsize=32)
def _solved(outline: tuple[bytes, ...], name: str) -> Section:
    """Cached, because the editor and a sweep read the same model over and over."""
    contours = [np.frombuffer(contour, dtype=complex).copy() for contour in outline]
    low, high = bounds(contours)
    middle = (low + high) / 2
    nodes, elements = mesh([contour - middle for contour in contours])
    omega, It = _st_venant(nodes, elements)
    constants, centroid = integrated(nodes, elements, omega, pole=0j)
    size = abs(high - low)
    centroid = complex(snapped((centroid + middle).real, size), snapped((centroid + middle).imag, size))
    kept = tuple(pairs(contour - centroid) for contour in contours)
    for array in kept:
        array.flags.writeable = False  # results and caches share them
    levels = {"top": high.imag - centroid.imag, "bottom": low.imag - centroid.imag}
    section = Section(
        **constants,
        It=It,
        name=name,
        closed=len(contours) > 1,
        points={at: (constants["ys"], z) for at, z in levels.items()},
        centroid=(centroid.real, centroid.imag),
        boundary=np.concatenate(kept),
        contours=kept,
    )
    return checked(section)


def with_solid_constants(thin: Section, solid: Section) -> Section:
    """A section with the walls of `thin`, and the constants of `solid`, which has the same drawing axes.

    ω is moved to the true shear centre. Where the mid-line does not warp, as in a tee, Iw stays zero.
    """
    assert thin.walls is not None
    shift = complex(*thin.centroid) - complex(*solid.centroid)
    x = thin.walls.points @ np.array([1, 1j]) + shift
    omega = thin.walls.omega
    if warps := bool(omega.any() and solid.Iw):
        moved = complex(solid.ys - thin.ys, solid.zs - thin.zs) - shift
        omega = omega - cross(moved, x)
    walls = replace(thin.walls, points=pairs(x), omega=omega if warps else np.zeros_like(omega))
    walls.points.flags.writeable = walls.omega.flags.writeable = False
    named = {at: (y + shift.real, z + shift.imag) for at, (y, z) in thin.points.items()}
    return replace(
        solid,
        Iw=solid.Iw * warps,
        beta_w=solid.beta_w if warps else 0.0,
        name=thin.name,
        walls=walls,
        closed=thin.closed,
        shape=thin.shape,
        dimensions=thin.dimensions,
        points={**named, **solid.points},
        boundary=None,
    )


def _st_venant(nodes: Places, elements: Indices) -> tuple[Array, float]:
    """ω (n,) about the origin, and It: the ω that makes ∫|∇ω − i·x|² dA least, and that least value."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    corners = nodes[elements[:, :3]]
    twice_area = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    slopes = 1j * (np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)) / twice_area[:, None]
    # The middles of the sides integrate a quadratic exactly. `share` holds their area coordinates.
    share = (np.eye(3) + np.roll(np.eye(3), 1, axis=1)) / 2
    own, next_slope, next_share = slopes[:, None], np.roll(slopes, -1, axis=1)[:, None], np.roll(share, -1, 1)
    gradients = np.concatenate([(4 * share - 1) * own, 4 * (share * next_slope + next_share * own)], axis=2)
    rotation, dA = 1j * nodes[elements[:, 3:]], np.abs(twice_area) / 6

    blocks = (gradients.conj().swapaxes(1, 2) @ gradients).real * dA[:, None, None]
    loads = np.einsum("egn,eg,e->en", gradients.conj(), rotation, dA).real
    rows, columns = np.repeat(elements, 6, axis=1).ravel(), np.tile(elements, 6).ravel()
    stiffness = coo_array((blocks.ravel(), (rows, columns))).tocsc()
    omega = np.append(0.0, spsolve(stiffness[1:, 1:], np.bincount(elements.ravel(), loads.ravel())[1:]))
    strain = np.einsum("egn,en->eg", gradients, omega[elements]) - rotation
    return omega, float(dA @ (np.abs(strain) ** 2).sum(axis=1))


def integrated(
    nodes: Places, elements: Indices, nodal_omega: Array, pole: complex | None = None
) -> tuple[dict[str, Any], complex]:
    """Every constant but It, and the centroid, of six-node triangles with ω about `pole` or the centroid."""
    x, dA, interpolation = _quadrature(nodes[elements[:, :3]])
    area = moments(x, dA)
    x = x - area.centroid
    omega = (nodal_omega[elements] @ interpolation).ravel()
    if pole is not None:
        omega -= cross(area.centroid - pole, x)
    centre = shear_centre(x, dA, omega, area._replace(centroid=0j))
    omega -= cross(centre, x)
    omega -= dA @ omega / area.A
    return _constants(area, centre, float(dA @ omega**2), float(dA @ (omega * np.abs(x) ** 2))), area.centroid


def _quadrature(corners: Places) -> tuple[Places, Array, Array]:
    """Points and weights (9e,) of degree 4 over triangles (e, 3), and the shape functions there (6, 9)."""
    a, b = np.repeat(GAUSS, 3), np.outer(1 - GAUSS, GAUSS).ravel()
    c = 1 - a - b
    twice_area = np.abs(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    dA = np.outer(twice_area, np.outer(WEIGHTS * (1 - GAUSS), WEIGHTS))
    shapes = np.array([a * (2 * a - 1), b * (2 * b - 1), c * (2 * c - 1), 4 * a * b, 4 * b * c, 4 * c * a])
    return (corners @ np.array([a, b, c])).ravel(), dA.ravel(), shapes


def _constants(area: Moments, centre: complex, Iw: float, wagner_w: float) -> dict[str, Any]:
    polar = area.Iy + area.Iz
    radius = (polar / area.A) ** 0.5
    Iyz = snapped(area.Iyz, polar)
    wagner_y, wagner_z = (snapped(part, polar * radius) for part in (area.wagner.imag, area.wagner.real))
    ys = 0.0 if wagner_z == 0 and abs(centre.real) < MESH_NOISE * radius else centre.real
    zs = 0.0 if wagner_y == 0 and abs(centre.imag) < MESH_NOISE * radius else centre.imag
    warps = Iw > 1e-9 * polar * radius**2
    mirrored = Iyz == 0 and 0 in (ys, zs) and abs(wagner_w) < MESH_NOISE * (Iw / area.A) ** 0.5 * polar
    return {
        "A": area.A,
        "Iy": area.Iy,
        "Iz": area.Iz,
        "Iyz": Iyz,
        "Iw": Iw if warps else 0.0,
        "ys": ys,
        "zs": zs,
        "beta_y": wagner_y / area.Iy - 2 * zs,
        "beta_z": wagner_z / area.Iz - 2 * ys,
        "beta_w": wagner_w / Iw if warps and not mirrored else 0.0,
    }
