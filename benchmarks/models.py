"""The problems that are timed, as data for `warpbeam.Model.from_dict`. Units are N and mm, unless named."""

from __future__ import annotations

from itertools import pairwise, product
from typing import Any

import numpy as np

Data = dict[str, Any]

# The material and the I section of Problems 7.7 and 7.8.
STEEL = {"E": 210000.0, "G": 87500.0}
CONSTANTS = {"A": 1050.0, "Iy": 4.356e6, "Iz": 5.003e5, "It": 3150.0, "Iw": 2.926e9}
SHAPE = {"shape": "I", "h": 156.0, "b": 100.0, "tw": 3.0, "tf": 3.0}
SPAN = 4000.0
STOREY = 3000.0

BEAM_FACTOR = 7.37008e6 / (SPAN**2 / 8)
"""The exact critical load of `beam()`, from its critical moment of 7.37008 kN·m."""

LIPPED_CHANNEL = {"shape": "lipped_channel", "h": 200.0, "b": 75.0, "t": 2.0, "c": 20.0}


def beam(section: Data = CONSTANTS) -> Data:
    """A beam on forks, under 1 N/mm at the shear centre."""
    return {
        "materials": {"steel": dict(STEEL)},
        "sections": {"main": dict(section)},
        "members": {"beam": {"length": SPAN}},
        "supports": [{"x": 0.0, "fix": ["fork", "ux"]}, {"x": SPAN, "fix": "fork"}],
        "loads": [{"qz": -1.0}],
    }


def study(side: int = 100) -> tuple[Data, dict[str, list[float]]]:
    """The beam by its shape, and `side` lengths and depths for it. The first pair is the beam itself."""
    data = beam(SHAPE)
    data["supports"][1]["x"] = "L"
    return data, {
        "members.beam.length": np.linspace(SPAN, 2 * SPAN, side).tolist(),
        "sections.main.h": np.linspace(156, 300, side).tolist(),
    }


def spans(count: int, compressed: bool = False) -> Data:
    """That beam, continuous over equal spans. Under 1 N of thrust instead, its roots lie in a cluster."""
    data = beam()
    data["members"]["beam"]["length"] = count * SPAN
    data["supports"] += [{"x": i * SPAN, "fix": "fork"} for i in range(2, count + 1)]
    if compressed:
        data["loads"] = [{"x": count * SPAN, "Fx": -1.0}]
    return data


def frame(bays_x: int = 5, bays_y: int = 4, storeys: int = 6) -> Data:
    """A rigid space frame on clamped bases, with 1 kN on each roof joint and 4 elements a member.

    The members of a joint share its warping, so that every node has seven DOFs.
    """
    grid = product(range(bays_x + 1), range(bays_y + 1), range(storeys + 1))
    names = {(i, j, k): f"N{i}_{j}_{k}" for i, j, k in grid}
    members = {}
    for (i, j, k), name in names.items():
        above = {"C": (i, j, k + 1)}
        beside = {"X": (i + 1, j, k), "Y": (i, j + 1, k)} if k else {}
        for label, end in (above | beside).items():
            if end in names:
                members[label + name[1:]] = {"nodes": [name, names[end]], "elements": 4}
    return {
        "materials": {"steel": dict(STEEL)},
        "sections": {"main": dict(CONSTANTS)},
        "nodes": {name: [i * SPAN, j * SPAN, k * STOREY] for (i, j, k), name in names.items()},
        "members": members,
        "joints": {name: {"warping": "continuous"} for (_, _, k), name in names.items() if k},
        "supports": [{"node": name, "fix": "clamped"} for (_, _, k), name in names.items() if k == 0],
        "loads": [{"node": name, "Fz": -1000.0} for (_, _, k), name in names.items() if k == storeys],
    }


def large_frame(warping: str = "continuous") -> Data:
    """The frame grown just past 100,000 free DOFs, with this `warping` at its joints."""
    data = frame(12, 10, 11)
    return data | {"joints": data["joints"] if warping == "continuous" else {}}


def building(bays_x: int = 4, bays_y: int = 3, storeys: int = 4) -> Data:
    """The example `office-building`, of 204 members, with an entry for each support and load. In kN and m."""
    grid = product(range(bays_x + 1), range(bays_y + 1), range(storeys + 1))
    names = {(i, j, k): f"{chr(ord('A') + i)}{j + 1}-{k}" for i, j, k in grid}
    members = {}
    for (i, j, k), name in names.items():
        for kind, start in {"column": (i, j, k - 1), "main": (i - 1, j, k), "tie": (i, j - 1, k)}.items():
            if k and start in names:
                members[f"{kind}-{name}"] = {"nodes": [names[start], name], "section": kind}
    main = [name for name, member in members.items() if member["section"] == "main"]
    catalog = {"column": "HEB 260", "main": "IPE 400", "tie": "IPE 300"}
    floors = (("G", -15), ("Q", -12))
    return {
        "units": {"force": "kN", "length": "m"},
        "materials": {"S355": {"E": "210 GPa", "nu": 0.3, "fy": "355 MPa", "density": "7850 kg/m3"}},
        "sections": {kind: {"catalog": designation} for kind, designation in catalog.items()},
        "nodes": {name: [7.2 * i, 6.0 * j, 3.6 * k] for (i, j, k), name in names.items()},
        "members": members,
        "supports": [
            *({"node": name, "fix": "clamped"} for (_, _, k), name in names.items() if k == 0),
            *({"member": name, "span": "all", "springs": {"rx": 50}, "axes": "local"} for name in main),
        ],
        "loads": [
            {"case": "G", "gravity": [0, 0, -9.81]},
            *({"case": case, "member": name, "qz": qz, "at": "top"} for name in main for case, qz in floors),
            *({"case": "W", "node": name, "Fx": 15} for (i, _, k), name in names.items() if k and i == 0),
        ],
        "combinations": {"ULS1": {"G": 1.35, "Q": 1.5}, "ULS2": {"G": 1.35, "Q": 1.05, "W": 1.5}},
    }


def large_building() -> Data:
    """The building with ten times the members: 2,037."""
    return building(12, 7, 7)


def signature() -> Data:
    """The lipped channel in 40 strips at 100 half-wavelengths, under a compression of 1 MPa."""
    corners = np.array([[73, 80], [73, 99], [0, 99], [0, -99], [73, -99], [73, -80.0]])
    walls = zip(pairwise(corners), (4, 8, 16, 8, 4), strict=True)
    points = np.vstack([*(np.linspace(a, b, n, endpoint=False) for (a, b), n in walls), corners[-1]])
    return {
        "materials": {"steel": {"E": 210000.0, "nu": 0.3}},
        "sections": {"main": {"points": points.tolist(), "t": 2.0}},
        "local": {"N": -764.0, "lengths": np.geomspace(10, 10_000, 100).tolist(), "strips": "as_drawn"},
    }


def lipped_channel() -> Data:
    """The same section by its outside dimensions: 198 × 73 × 19 on the mid-line."""
    return {"sections": {"main": dict(LIPPED_CHANNEL)}}
