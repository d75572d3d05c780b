"""Models whose answers are known in closed form, and rows that misbehave."""

import math
import os

import warpbeam as wb
from warpbeam.studies.rows import Outcome

E, G, A, IY, IZ, IT, IW = 210e3, 81e3, 5000.0, 8e8, 6e6, 2e8, 1.2e11
L, LOAD = 6000.0, 1000.0


def member(length=L, **constants):
    model = wb.Model("Strut").material("steel", E=E, G=G, density="7850 kg/m3")
    model.section("main", **{"A": A, "Iy": IY, "Iz": IZ, "It": IT, "Iw": IW, **constants})
    return model.member("strut", length=length).support(x=0, fix=["fork", "ux"])


def column(**constants):
    """Pinned, and so stiff about y and in torsion that it buckles about z."""
    return member(**constants).support(x="L", fix="fork").load(x="L", Fx=-LOAD)


def euler(length=L, Iz=IZ):
    return math.pi**2 * E * Iz / length**2 / LOAD


def crash_at_13(rows):
    if (13,) in rows:
        os._exit(9)
    print("noise from a library", flush=True)
    return [Outcome((row[0] ** 2, os.environ.get("OPENBLAS_NUM_THREADS"))) for row in rows]
