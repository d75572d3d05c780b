"""The other programs, each given the data of models.py and taken from there to the answer.

Each is imported by its own job, in the untimed first run, so that a job needs only its own peer.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from models import Data
from numpy.typing import NDArray

Array = NDArray[np.float64]


def opensees_beam(data: Data, elements: int = 20) -> float:
    """The critical factor of `models.beam()`, as the load at which the tangent stiffness is singular.

    OpenSees has no linear buckling analysis. Iy is multiplied by 1000 to remove the curvature before
    buckling, which such an analysis leaves out.
    """
    import openseespy.opensees as ops

    steel, s = data["materials"]["steel"], data["sections"]["main"]
    step = data["members"]["beam"]["length"] / elements
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 7)
    for i in range(elements + 1):
        ops.node(i, i * step, 0.0, 0.0)
    ops.fix(0, 1, 1, 1, 1, 0, 0, 0)
    ops.fix(elements, 0, 1, 1, 1, 0, 0, 0)
    ops.geomTransf("Corotational", 1, 0.0, 0.0, 1.0)
    constants = s["A"], steel["E"], steel["G"], s["It"], 1000 * s["Iy"], s["Iz"]
    for i in range(elements):
        ops.element("elasticBeamColumnWarping", i, i, i + 1, *constants, 1, s["Iw"])
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for i in range(1, elements):
        ops.load(i, 0.0, 0.0, data["loads"][0]["qz"] * step, 0.0, 0.0, 0.0, 0.0)
    # Banded storage and its own eigensolver are quicker than a determinant of the exported matrix.
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-4, 20)
    ops.algorithm("ModifiedNewton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")

    def least_stiffness(factor: float) -> float:
        ops.integrator("LoadControl", factor - ops.getTime())
        if ops.analyze(1):
            raise RuntimeError(f"OpenSees found no equilibrium at the factor {factor:g}")
        return ops.eigen("-standard", "-symmBandLapack", 1)[0]

    # The search starts within 20 % of the root, as from a hand estimate.
    before, at = 3.0, 3.3
    last = least_stiffness(before)
    for _ in range(30):
        value = least_stiffness(at)
        before, last, at = at, value, at - value * (at - before) / (value - last)
        if abs(at / before - 1) < 1e-4:
            return at
    raise RuntimeError("the search for OpenSees' singular tangent did not converge")


def pyfe3d_frame(data: Data, modes: int) -> Array:
    """The lowest factors of `models.frame()`. Its check by pivot count stays on, as ours does."""
    import pyfe3d
    from scipy.sparse import coo_matrix

    index = {name: i for i, name in enumerate(data["nodes"])}
    x, elements = _frame_mesh(data, index)
    size, prop = 2 * len(x), _beam_prop(data)
    held, loads = np.zeros((size // 6, 6), dtype=bool), np.zeros((size // 6, 6))
    held[[index[support["node"]] for support in data["supports"]]] = True
    for load in data["loads"]:
        loads[index[load["node"]], 2] = load["Fz"]
    free, force = ~held.ravel(), loads.ravel()

    def triplets(each: int) -> list[Array]:
        return [np.zeros(each * len(elements), kind) for kind in (pyfe3d.INT, pyfe3d.INT, pyfe3d.DOUBLE)]

    def matrix(rows: Array, columns: Array, values: Array) -> Any:
        full = coo_matrix((values, (rows, columns)), shape=(size, size)).tocsc()
        return full[free][:, free]

    sizes, probe, beams = pyfe3d.BeamCData(), pyfe3d.BeamCProbe(), []
    elastic, geometric = triplets(sizes.KC0_SPARSE_SIZE), triplets(sizes.KG_SPARSE_SIZE)
    for i, (first, second, y_axis) in enumerate(elements):
        beam = pyfe3d.BeamC(probe)
        beam.c1, beam.c2 = 6 * first, 6 * second
        beam.init_k_KC0, beam.init_k_KG = i * sizes.KC0_SPARSE_SIZE, i * sizes.KG_SPARSE_SIZE
        beam.update_rotation_matrix(*y_axis, x)
        beam.update_probe_xe(x)
        beam.update_KC0(*elastic, prop)
        beams.append(beam)
    K, u = matrix(*elastic), np.zeros(size)
    # These options, and the tolerance below, are quicker than its defaults and give the same factors.
    symmetric = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    u[free] = pyfe3d.solver.solve(K, force[free], **symmetric)
    for beam in beams:
        beam.update_probe_ue(u)
        beam.update_KG(*geometric, prop)
    factors, _ = pyfe3d.solver.linear_buckling(K, matrix(*geometric), modes, tol=1e-4, symmetric=True)
    return factors[:modes]


def _frame_mesh(data: Data, index: dict[str, int]) -> tuple[Array, list[tuple[Any, ...]]]:
    """The flat coordinates, and each element's two nodes and y axis."""
    points, elements = list(data["nodes"].values()), []
    for member in data["members"].values():
        first, last = (index[name] for name in member["nodes"])
        (x, y, z), count = points[first], member["elements"]
        dx, dy, dz = ((b - a) / count for a, b in zip(points[first], points[last], strict=True))
        y_axis = (-dy, dx, 0.0) if dx or dy else (0.0, 1.0, 0.0)
        chain = [first, *range(len(points), len(points) + count - 1), last]
        points += [[x + i * dx, y + i * dy, z + i * dz] for i in range(1, count)]
        elements += [(a, b, y_axis) for a, b in pairwise(chain)]
    return np.array(points).ravel(), elements


def _beam_prop(data: Data) -> Any:
    from pyfe3d.beamprop import BeamProp

    steel, s, prop = data["materials"]["steel"], data["sections"]["main"], BeamProp()
    prop.E, prop.G = steel["E"], steel["G"]
    prop.A, prop.Iyy, prop.Izz, prop.J = s["A"], s["Iy"], s["Iz"], s["It"]
    return prop


def cufsm_signature(data: Data) -> Array:
    """The factors of `models.signature()` at its half-wavelengths."""
    import cufsm_rs

    section, steel = data["sections"]["main"], data["materials"]["steel"]
    E, nu, points = steel["E"], steel["nu"], section["points"]
    model = cufsm_rs.Model(
        prop=[[1, E, E, nu, nu, E / (2 + 2 * nu)]],
        node=[[i, y, z, 1, 1, 1, 1, 1.0] for i, (y, z) in enumerate(points, 1)],
        elem=[[i, i, i + 1, section["t"], 1] for i in range(1, len(points))],
    )
    return np.asarray(cufsm_rs.signature(model, data["local"]["lengths"]).curve)


def sectionproperties_constants(data: Data) -> list[float]:
    """A, Iy, Iz, It, Iw, ys and beta_z of `models.lipped_channel()`, on the coarsest mesh."""
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry
    from shapely import Polygon

    h, b, t, c = (data["sections"]["main"][key] for key in "hbtc")
    upper = [(0, h / 2), (b, h / 2), (b, h / 2 - c), (b - t, h / 2 - c), (b - t, h / 2 - t), (t, h / 2 - t)]
    geometry = Geometry(Polygon([*upper, *((y, -z) for y, z in reversed(upper))]))
    section = Section(geometry.create_mesh(mesh_sizes=0))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    Iy, Iz, _ = section.get_ic()
    ys = section.get_sc()[0] - section.get_c()[0]
    return [section.get_area(), Iy, Iz, section.get_j(), section.get_gamma(), ys, section.get_beta()[3]]
