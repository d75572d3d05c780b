"""A key that is added to keys.py must also reach the solver, the builders and their docstrings."""

import inspect
import re
import tomllib
import typing
from pathlib import Path

import pytest
from sample_models import EVERY_KEY, beam

import warpbeam as wb
from warpbeam.fem.model import DOF_NAMES
from warpbeam.files.keys import MODEL
from warpbeam.files.kinds import Either, ListOf, Named, Table
from warpbeam.files.tables.loads import LOAD_KINDS

# These tell how to read the rest. Sections refuse each key that their shape does not take.
NOT_BUILT = {("format",), ("$schema",), ("units",)}
ON_TOP = {"at": "top", "offset": [0, 1], "axes": {"x": [1, 1, 0], "y": [0, 1, 0]}, "on_wall": True}
PLACES = [{"node": "end", "member": "beam", "name": "A"}, {"x": 5} | ON_TOP]
GROUP = {
    "section": "main",
    "material": "steel",
    "roll": 9,
    "align": "top",
    "elements": 3,
    "tension_only": True,
}
BENT = {"offset_start": [0, 0, 9], "offset_end": [0, 9, 0], "through": [7500, 0, 400]}
SAMPLES = [
    beam(project=dict.fromkeys(("name", "number", "client", "engineer", "checker", "date"), "text")),
    beam(
        plane="XZ",
        shear_deformation=True,
        supports=[place | {"fix": "uy", "contact": 5} for place in PLACES],
        loads=[
            *(place | dict.fromkeys(("Fx", "Fy", "Fz", "Mx", "My", "Mz", "contact"), 1) for place in PLACES),
            {"x": 5, "My": 1, "moment_type": "fixed_direction"},
            {"span": [0, 5], "qx": 1, "qy": 1},
            {"x": {"every": 1000, "from": 500, "to": 4000}, "Fz": 1},
        ],
        masses=[place | {"mass": 1} for place in (*PLACES, {"span": "all"})],
        imperfection={
            "mode": 2,
            "amplitude": 1,
            "sway": {"y": 0.01},
            "bows": [{"uz": 1}],
            "residual_stress": 0.3,
        },
        local={
            "Mz": 1,
            "B": 1,
            "supports": [
                {"at": "top", "offset": [0, 5], "fix": "uy", "springs": {"rx": 1}, "shear": {"uz": 1}}
            ],
        },
    ),
    beam(materials={"steel": {"E": 210000, "nu": 0.3, "fy": 235, "hardening": 0.02, "plateau": 10}}),
    tomllib.loads(EVERY_KEY),
    beam(design={"code": "AISC 360", "basis": "ASD"}),
    beam(
        design={"code": "EN 1993-1-1", "method": "general", "ltb": "6.3.2.3", "kc": "C1", "interpolate": True}
        | {"gamma_M0": 1.05, "gamma_M1": 1.1, "lambda_LT0": 0.2, "beta_LT": 1.0}
    ),
    beam(
        materials={"steel": {"E": 210000, "nu": 0.3, "alpha": 12e-6}},
        loads=[{"qz": -1, "projected": True}, {"temperature": 30}, {"x": 0, "settlement": {"uz": -1}}],
        trains=[
            {
                "wheels": [0, 9],
                "Fx": 1,
                "Fy": 1,
                "Fz": [1, 2],
                "position": 5,
                "constant": True,
                "case": "crane",
            }
            | {"at": "top", "offset": [0, 1], "contact": 5}
        ],
    ),
    beam(
        nodes={"A": [0, 0, 0], "B": [6000, 0, 0], "C": [9000, 0, 0]},
        members={
            "beam": {"nodes": ["A", "B"]},
            "other": {"nodes": ["B", "C"]} | BENT,
            "rod": {"nodes": ["A", "C"], "tension_only": True},
        },
        supports=None,
        loads=None,
        trains=[{"path": "other", "wheels": [0], "Fz": 1, "name": "A"}],
        stiffeners=[{"member": "beam", "x": 0, "t": 8, "sides": "left", "b": 40, "name": "A"}],
        copes=[{"member": "beam", "end": "end", "flange": "top", "length": 90, "depth": 30, "name": "A"}],
        openings=[
            {"member": "beam", "x": 900, "d": 90, "z": 5, "name": "A"},
            {"member": "beam", "x": 2000, "length": 90, "height": 50},
        ],
    ),
    beam(
        materials={"steel": {"E": 210000, "nu": 0.3}, "other": {"E": 70000, "nu": 0.3}},
        sections={"main": {"catalog": "IPE 300"}, "other": {"catalog": "IPE 200"}},
        mesh={
            "file": str(Path(__file__).parent / "meshes" / "portal.inp"),
            "length_unit": "m",
            "up": "Y",
            "groups": {"columns": GROUP | {"release_start": "ry", "release_end": "rz"}, "beam": GROUP},
        },
        **dict.fromkeys(("members", "supports", "loads")),
    ),
    beam(
        mesh={key: str(Path(__file__).parent / "meshes" / f"{key}.csv") for key in ("nodes", "members")}
        | {"decimal": "point"},
        **dict.fromkeys(("members", "supports", "loads")),
    ),
]


def tables(kind=MODEL, path=()):
    """Each table in keys.py, with the keys that lead to it."""
    if isinstance(kind, Table):
        yield path, kind
        for key, (inner, _) in kind.keys.items():
            yield from tables(inner, (*path, key))
    elif isinstance(kind, Either):
        for option in kind.options:
            yield from tables(option, path)
    elif isinstance(kind, ListOf | Named):
        yield from tables(kind.item, path)


def built(data):
    model = wb.Model.from_dict(data)
    return (
        repr(model._build().structure),
        repr(model._build().local),
        model._build().design,
        model._origin(()).project,
    )


@pytest.mark.long
def test_every_key_changes_what_the_solver_gets(monkeypatch):
    """Each key in turn is checked as usual but kept from the readers, who must then build something else."""
    read, hidden, seen = Table.read, [None, None], set()

    def read_but_hide(table, *arguments):
        entry = read(table, *arguments)
        seen.update((id(table), key) for key in entry)
        return {key: value for key, value in entry.items() if [id(table), key] != hidden}

    def differs(data, whole):
        try:
            return built(data) != whole
        except (wb.InputError, KeyError):
            return True

    monkeypatch.setattr(Table, "read", read_but_hide)
    samples = []
    for data in SAMPLES:
        seen.clear()
        samples.append((data, built(data), set(seen)))
    unused = []
    for path, table in tables():
        if path[:1] == ("sections",) or table.keys.keys() <= set(DOF_NAMES):  # Stiffnesses go on whole.
            continue
        for key in table.keys:
            hidden[:] = id(table), key
            used = any(differs(data, whole) for data, whole, has in samples if (id(table), key) in has)
            if not used and (*path, key) not in NOT_BUILT:
                unused.append(".".join((*path, key)))
    assert unused == [], "read these keys in app/files/tables, and give each a value in SAMPLES"


def test_every_key_of_a_load_belongs_to_a_kind():
    taken = {key for kind in LOAD_KINDS for key in (*kind.values, *kind.options)}
    assert taken | {"name", "constant", "case"} == set(dict(tables())["loads",].keys)


@pytest.mark.parametrize("name", [path[0] for path, _ in tables() if len(path) == 1 and path != ("units",)])
def test_every_table_has_a_builder_that_shows_its_keys(name):
    method = getattr(wb.Model, "mass" if name == "masses" else name.removesuffix("s"))
    (keywords,) = typing.get_args(typing.get_type_hints(method)["keys"])
    keys = set(dict(tables())[name,].keys) - set(inspect.signature(method).parameters)
    assert set(keywords.__annotations__) == keys
    assert keys - set(re.findall(r"`(\w+)`", method.__doc__)) == set()


def test_the_results_are_of_the_exported_classes():
    model = wb.Model.from_dict(beam())
    assert type(wb.check(model)) is wb.CheckResult
    assert type(wb.static(model)) is wb.StaticResult
    assert type(wb.section(model)) is wb.Section
    assert [name for name in wb.__all__ if not inspect.getdoc(getattr(wb, name))] == []
    public = [name for name in vars(wb.Model) if not name.startswith("_")]
    assert [name for name in public if not getattr(wb.Model, name).__doc__] == []
