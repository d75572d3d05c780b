"""The tables of a new beam or frame, from the few values that the start view asks for."""

from __future__ import annotations

from collections.abc import Mapping

from warpbeam.editor.fields import Fields, Json, bad_request, listed
from warpbeam.fem.units import LENGTH, LINE_FORCE, Dimension
from warpbeam.files import numerals
from warpbeam.files.kinds import Entry, Quantity, Reader
from warpbeam.files.problems import Source
from warpbeam.files.tables.build import collecting
from warpbeam.files.units import units_named
from warpbeam.sections.common.errors import InputError

SYSTEMS: Mapping[str, Entry] = {
    "SI": {
        "units": {"force": "kN", "length": "m"},
        "materials": {"steel": {"E": "210 GPa", "nu": 0.3, "fy": "355 MPa", "density": "7850 kg/m3"}},
    },
    "US": {
        "units": {"force": "kip", "length": "ft"},
        "materials": {"steel": {"E": "29000 ksi", "nu": 0.3, "fy": "50 ksi", "density": "490 pcf"}},
    },
}
BEAM_SUPPORTS: Mapping[str, list[Entry]] = {
    "forks": [{"x": 0, "fix": ["fork", "ux"]}, {"x": "L", "fix": "fork"}],
    "cantilever": [{"x": 0, "fix": "clamped"}],
    "none": [],
}


def new_model(asked: Fields) -> Json:
    """The `tables` of a new model of the `kind` "beam" or "frame", or else the errors in the form."""
    kind, system = asked.required("kind", str), asked.required("system", str)
    section, supports = asked.required("section", dict), asked.optional("supports", str) or "forks"
    if kind not in ("beam", "frame") or system not in SYSTEMS or supports not in BEAM_SUPPORTS:
        raise bad_request("there is no such kind, system of units or choice of supports")
    typed = {key: asked.optional(key, str) or "" for key in ("span", "height", "load")}
    try:
        tables = (
            _beam(system, section, typed, supports) if kind == "beam" else _portal(system, section, typed)
        )
    except InputError as error:
        return {"tables": None, "diagnostics": listed(error.diagnostics)}
    return {"tables": {key: table for key, table in tables.items() if table}, "diagnostics": []}


def _beam(system: str, section: Entry, typed: Mapping[str, str], supports: str) -> Entry:
    """A beam of the typed `span`, with the typed `load` on its top unless that is empty."""
    values = _quantities(system, typed, ("span",))
    return {
        "title": "Beam",
        **SYSTEMS[system],
        "sections": {"main": section},
        "members": {"beam": {"length": values["span"]}},
        "supports": BEAM_SUPPORTS[supports],
        "loads": [{"qz": values["load"], "at": "top"}] if "load" in values else [],
    }


def _portal(system: str, section: Entry, typed: Mapping[str, str]) -> Entry:
    """A portal of the typed `span` and `height`, pinned at its bases and held sideways at its eaves."""
    values = _quantities(system, typed, ("span", "height"))
    span, height = values["span"], values["height"]
    return {
        "title": "Frame",
        **SYSTEMS[system],
        "sections": {"column": section, "beam": section},
        "nodes": {"A": [0, 0, 0], "B": [0, 0, height], "C": [span, 0, height], "D": [span, 0, 0]},
        "members": {
            "left": {"nodes": ["A", "B"], "section": "column"},
            "beam": {"nodes": ["B", "C"], "section": "beam"},
            "right": {"nodes": ["D", "C"], "section": "column"},
        },
        "supports": [{"node": ["A", "D"], "fix": ["pin", "rz"]}, {"node": ["B", "C"], "fix": "uy"}],
        "loads": [{"member": "beam", "qz": values["load"], "at": "top"}] if "load" in values else [],
    }


def _quantities(system: str, typed: Mapping[str, str], lengths: tuple[str, ...]) -> dict[str, str]:
    """The typed values, each with its unit, and the load turned from downward to along Z.

    The key of each error in the InputError is the name of its field.
    """
    names = SYSTEMS[system]["units"]
    fields: dict[str, tuple[Dimension, str]] = dict.fromkeys(lengths, (LENGTH, names["length"]))
    if typed["load"].strip():
        fields["load"] = LINE_FORCE, f"{names['force']}/{names['length']}"
    values: dict[str, str] = {}
    with collecting(Source(), {}) as problems:
        reader = Reader(problems, units_named(**names))
        for key, (dimension, bare_unit) in fields.items():
            text = typed[key].strip()
            if reader.read(Quantity(dimension, "any" if key == "load" else "positive"), text, (key,)) is None:
                continue
            number, unit = numerals.split_quantity(text)
            values[key] = f"{0 - number if key == 'load' else number:.12g} {unit or bare_unit}"
    return values
