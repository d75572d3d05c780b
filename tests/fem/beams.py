"""Models and closed-form answers that the solver's tests share. N and mm."""

import math

import numpy as np

import warpbeam as wb

E, G, L = 210000.0, 81000.0, 4000.0
STEEL = {"E": E, "G": G}
I_BEAM = {"A": 1050.0, "Iy": 4.356e6, "Iz": 5.003e5, "It": 3150.0, "Iw": 2.926e9}
STRIP = {"A": 2000.0, "Iy": 2e7 / 3, "Iz": 5e4 / 3, "It": 2e5 / 3}
STOCKY = {"A": 1000.0, "Iy": 2e6, "Iz": 1e5, "It": 1e6}
"""Too stiff in torsion to twist."""
CHANNEL = {"shape": "channel", "h": 156, "b": 100, "tw": 3, "tf": 3}
ANGLE = {"shape": "angle", "h": 120, "b": 80, "t": 8}
TEE = {"shape": "tee", "h": 120, "b": 100, "tw": 6, "tf": 9}
I_SHAPE = {"shape": "I", "h": 300, "b": 150, "tw": 7, "tf": 11}
MONO = {"shape": "I", "h": 300, "tw": 7, "b_top": 180, "tf_top": 12, "b_bottom": 100, "tf_bottom": 10}
BOX = {"shape": "box", "h": 200, "b": 100, "t": 5}

FORKS = [{"x": 0, "fix": ["fork", "ux"]}, {"x": "L", "fix": "fork"}]
CLAMP = [{"x": 0, "fix": "clamped"}]
HINGE = ["ry", "rz"]
THRUST = [{"x": "L", "Fx": -1.0}]
SAGGING = [{"x": 0, "My": 1.0}, {"x": "L", "My": -1.0}]


def beam(section, supports, loads, length=L, material=STEEL, member=None, **tables):
    return wb.Model.from_dict(
        {
            "materials": {"steel": material},
            "sections": {"main": section},
            "members": {"beam": {"length": length, **(member or {})}},
            "supports": supports,
            "loads": loads,
            **tables,
        }
    )


def frame(section, nodes, members, supports, loads, material=STEEL, **tables):
    """A member named "AB" runs from node A to node B."""
    if not isinstance(members, dict):
        members = {name: {} for name in members}
    return wb.Model.from_dict(
        {
            "materials": {"steel": material},
            "sections": {"main": section},
            "nodes": nodes,
            "members": {name: {"nodes": list(name), **keys} for name, keys in members.items()},
            "supports": supports,
            "loads": loads,
            **tables,
        }
    )


def factors(model, modes=1):
    return np.array([mode.factor for mode in wb.buckle(model, modes).modes])


def factor(model):
    return factors(model)[0]


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def euler(inertia, length=L):
    return math.pi**2 * E * inertia / length**2


def torsional_rigidity(section, length=L):
    """G·It + π²·E·Iw/L²"""
    return G * section["It"] + euler(section.get("Iw", 0.0), length)


def uniform_moment(section, length=L):
    return math.sqrt(euler(section["Iz"], length) * torsional_rigidity(section, length))


def constants(section):
    return wb.section(wb.Model.from_dict({"sections": {"main": section}})).to_dict()
