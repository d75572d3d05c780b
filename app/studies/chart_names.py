"""Plain names for the inputs and outputs of a sweep, for the axes and the legend of its chart."""

from __future__ import annotations

from itertools import pairwise

from warpbeam.fem.model import LOAD_COMPONENTS
from warpbeam.sections.common.wording import KeyPath
from warpbeam.studies.table import SweepTable

OUTPUTS = {
    "factor": "Critical load factor",
    "reversed_factor": "Critical factor of the reversed loads",
    "shell_factor": "Critical load factor as a shell",
    "beam_factor": "Critical load factor by beam theory",
    "critical_factor": "Linear buckling factor",
    "peak_factor": "Load factor at collapse",
    "yield_factor": "Load factor at first yield",
    "Ncr": "Critical force Ncr",
    "Mcr": "Critical moment Mcr",
    "error": "Relative mesh error",
    "frequency": "Lowest frequency",
    "half_wavelength": "Half-wavelength",
    "displacement": "Largest displacement",
    "axial_force": "Largest axial force",
    "bending_moment": "Largest bending moment",
    "stress": "Stress",
    "utilisation": "Utilisation",
    "unity": "Unity",
}
_QUANTITIES = {
    "E": "Young's modulus",
    "G": "shear modulus",
    "nu": "Poisson's ratio",
    "fy": "yield strength",
    "h": "depth",
    "b": "width",
    "d": "diameter",
    "t": "thickness",
    "tw": "web thickness",
    "tf": "flange thickness",
    "c": "lip length",
    "r": "corner radius",
    "A": "area",
    "Iy": "second moment Iy",
    "Iz": "second moment Iz",
    "It": "torsion constant",
    "Iw": "warping constant",
    "catalog": "profile",
    "x": "position",
    "every": "spacing",
    "at": "point of action",
    "fix": "restraint",
    "contact": "bearing length",
    "springs": "spring stiffness",
    "shear": "shear stiffness",
    **{name: f"{'force' if name[0] == 'F' else 'moment'} {name}" for name in LOAD_COMPONENTS[:6]},
    **{name: f"line load {name}" for name in ("qx", "qy", "qz")},
}
_COMPONENTS = {
    "at": "yz",
    "offset": "yz",
    "span": ("start", "end"),
    "offset_start": "XYZ",
    "offset_end": "XYZ",
}


def plain_name(table: SweepTable, column: str) -> str:
    """Such as "Spring stiffness uy of the support". Inputs that would share a name keep their paths."""
    if column not in table.inputs:
        return OUTPUTS.get(column, column)
    names = {own: _of_paths(variable.paths) for own, variable in table.inputs.items()}
    return names[column] if list(names.values()).count(names[column]) == 1 else f"{names[column]}, {column}"


def _of_paths(paths: tuple[KeyPath, ...]) -> str:
    names = list(dict.fromkeys(map(_of_path, paths)))
    text = " and ".join(names[:2]) + (f" and {len(names) - 2} more" if len(names) > 2 else "")
    return text[0].upper() + text[1:]


def _of_path(path: KeyPath) -> str:
    table, *rest = path
    kind = {"masses": "mass"}.get(str(table), str(table).removesuffix("s"))
    if table == "nodes" and len(rest) == 2:
        return f"{'XYZ'[int(rest[1])]} of node {rest[0]}"
    if table in ("materials", "sections", "members", "combinations") and len(rest) > 1:
        owner, rest = f"{kind} {rest[0]}", rest[1:]
    else:
        owner, rest = f"the {kind}", rest[1:] if rest and isinstance(rest[0], int) else rest
    if table == "combinations":
        return f"factor on {rest[-1]} in {owner}"
    if rest[:2] == ["x", "every"]:
        rest = rest[1:]
    words = [_QUANTITIES.get(str(key), str(key).replace("_", " ")) for key in rest[:1]]
    for before, key in pairwise(rest):
        letters = _COMPONENTS.get(str(before))
        words.append(str(key) if isinstance(key, str) else letters[key] if letters else f"no. {key + 1}")
    return f"{' '.join(words)} of {owner}" if words else kind
