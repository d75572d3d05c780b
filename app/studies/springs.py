"""The springs that a bracing study stiffens together, and the model at any stiffness of theirs."""

from __future__ import annotations

import math
from collections.abc import Iterable

from warpbeam.fem.model import Structure
from warpbeam.files.key_paths import key_path
from warpbeam.files.kinds import Entry
from warpbeam.model import Model
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, dotted, shown
from warpbeam.studies.variables import assigned, held_at, refuse_overlaps, variable


class Springs:
    """The springs at the paths `names`, or the model's only spring if that is None."""

    def __init__(self, model: Model, names: str | Iterable[str] | None) -> None:
        self.data = model.to_dict()
        given = _all_springs(self.data) if names is None else _named(names, self.data)
        if names is None and len(given) != 1:
            raise InputError("say which spring is meant", _remedy(self.data), code="bad-argument")
        joint = variable(" + ".join(map(dotted, given)), self.data, model.units)
        refuse_overlaps([joint])
        assert joint.dimension is not None
        self.paths, self.dimension = joint.paths, joint.dimension
        self.has_panel = any(path[2] == "shear" for path in self.paths)
        sprung = self.model(1.0)
        self.labels = tuple(
            f"{path[3]} of {support.label}"
            for path in self.paths
            for support in sprung.structure().supports
            if support.key == path[:2]
        )
        for one in sprung.diagnostics:
            if one.code == "idle-spring" and one.key in self.paths:
                raise InputError(one.message, one.remedy, code=one.code, key=one.key)

    def model(self, stiffness: float) -> Model:
        """An infinite stiffness moves the degree of freedom into the support's `fix`."""
        data = self.data
        for path in self.paths:
            if math.isfinite(stiffness):
                data = assigned(data, path, stiffness)
                continue
            fix, dof = held_at(data, (*path[:2], "fix")) or [], path[3]
            data = assigned(data, (*path[:2], "fix"), [*([fix] if isinstance(fix, str) else fix), dof])
            for table in ((*path[:2], "springs"), (*path[:2], "shear")):
                if own := held_at(data, table):
                    data = assigned(data, table, {key: k for key, k in own.items() if key != dof})
        return Model.from_dict(data)

    def structure(self, stiffness: float) -> Structure:
        return self.model(stiffness).structure()


def _named(names: str | Iterable[str], data: Entry) -> list[KeyPath]:
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not listed or not all(isinstance(name, str) for name in listed):
        raise InputError(
            f"spring = {shown(names)}: expected a path or a list of paths", _remedy(data), code="bad-argument"
        )
    return [_spring(word, data) for name in listed for word in str(name).split("+")]


def _spring(text: str, data: Entry) -> KeyPath:
    """A whole path, or the start of one, such as "supports.2", that leads to just one spring."""
    path = key_path(text, data)[0]
    if len(path) == 4 and path[0] == "supports" and path[2] in ("springs", "shear"):
        return path
    within = [spring for spring in _all_springs(data) if spring[: len(path)] == path]
    if len(within) != 1:
        raise InputError(f"{dotted(path)} is not one spring of a support", _remedy(data), code="bad-argument")
    return within[0]


def _all_springs(data: Entry) -> list[KeyPath]:
    return [
        ("supports", index, table, dof)
        for index, support in enumerate(data.get("supports", ()))
        for table in ("springs", "shear")
        for dof in support.get(table, ())
    ]


def _remedy(data: Entry) -> str:
    paths = [".".join(map(str, path)) for path in _all_springs(data)]
    if not paths:
        return "the model has none, so add a support with one, such as springs = { uy = 1 }"
    return f"the model has {', '.join(paths[:12])}{', ...' * (len(paths) > 12)}"
