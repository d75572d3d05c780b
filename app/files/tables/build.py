"""From the tables of a model to what the solvers take, with every error found on the way."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from warpbeam.fem.model import Structure, Units
from warpbeam.fem.size_limits import MAX_ELEMENTS
from warpbeam.files.keys import FORMAT, MODEL, UNITS
from warpbeam.files.kinds import Entry, Reader
from warpbeam.files.problems import ErrorCollector, Source, TooManyErrors
from warpbeam.files.spelling import matches
from warpbeam.files.tables import details, imperfection, loads, nodes_and_members, supports
from warpbeam.files.tables.context import Context
from warpbeam.files.tables.cross_sections import add_sections
from warpbeam.files.tables.design import design
from warpbeam.files.units import units_named
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, WarpbeamError
from warpbeam.sections.common.wording import KeyPath
from warpbeam.verification.codes.settings import DesignSettings

_RESULTANTS = ("N", "My", "Mz", "B")


@dataclass(frozen=True)
class Built:
    """A model after it has been checked, in the form that the solvers take."""

    context: Context
    structure: Structure
    """It has no members if the model holds only sections."""
    local: Mapping[str, Any] | None
    design: DesignSettings | None = None

    def with_lines(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """A solver's diagnostics with their lines. A node or member of a mesh gets the key that made it."""
        problems, made = self.context.problems, self.context.origins
        origins: dict[KeyPath, KeyPath] = {(f"{noun}s", name): key for (noun, name), key in made.items()}
        origins |= {path: row.key for path, row in problems.rows.items()}
        return problems.source.with_lines(
            replace(one, key=origins.get(one.key[:2], one.key)) for one in diagnostics
        )

    def locate(self, error: WarpbeamError) -> None:
        """Gives a solver's error the file of the model, and the lines of its keys."""
        error.diagnostics = self.with_lines(error.diagnostics)
        error.args = (self.context.problems.source.describe(*error.diagnostics),)


@contextlib.contextmanager
def collecting(source: Source, data: Entry) -> Iterator[ErrorCollector]:
    """Yields a collector of errors, and on leaving raises them as one InputError."""
    problems = ErrorCollector(source, data)
    with contextlib.suppress(TooManyErrors):
        yield problems
    problems.raise_any()


def build(data: Entry, source: Source, folder: Path | None) -> Built:
    """Checks a whole model and respells the keys of `data`. Other files are looked for in `folder`."""
    with collecting(source, data) as problems:
        reader = reader_for(data, problems)
        context = Context(MODEL.read(data, (), reader), reader.units, problems)
        built = Built(context, _structure(context, folder), _local(context), design(context))
    return built


def reader_for(data: Entry, problems: ErrorCollector) -> Reader:
    """A reader in the model's units. It refuses a later format first, whose other keys would be noise."""
    for key in ["format"] if "format" in data else matches("format", data):
        if type(data[key]) in (int, float) and data[key] > FORMAT:
            problems.error(
                (key,),
                f"this warpbeam reads format {FORMAT}",
                "upgrade it to read this model",
                code="later-format",
            )
            raise TooManyErrors
    names = {}
    for key in ["units"] if "units" in data else matches("units", data):
        # The main pass reports what is wrong with this table itself.
        quiet = Reader(ErrorCollector(Source()), Units())
        with contextlib.suppress(TooManyErrors):
            entry = quiet.read(UNITS, dict(data[key]) if isinstance(data[key], dict) else {}, ())
            for quantity, name in entry.items():
                try:
                    if name is not None:
                        units_named(**{quantity: name})
                        names[quantity] = name
                except InputError as error:
                    problems.caught(("units", quantity), error, value=name)
    return Reader(problems, units_named(**names) if names else Units())


def _structure(context: Context, folder: Path | None) -> Structure:
    nodes_and_members.add_materials(context)
    add_sections(context, folder)
    if "mesh" in context.tables:
        from warpbeam.files.tables.mesh.sources import add_nodes_and_mesh

        add_nodes_and_mesh(context, folder or Path.cwd())
    else:
        nodes_and_members.add_nodes(context)
    nodes_and_members.add_members(context)
    nodes_and_members.check_nodes_apart(context)
    members = context.members.built()
    if (count := sum(member.elements or 1 for member in members.values())) > MAX_ELEMENTS:
        message = f"{count} elements are more than the limit of {MAX_ELEMENTS}"
        context.problems.error(("members",), message, "leave elements out", code="too-large")
    return Structure(
        nodes={name: at for name, at in context.nodes.built().items() if name in context.meeting},
        members=members,
        supports=tuple(supports.supports(context)),
        loads=tuple(loads.loads(context)),
        joints=nodes_and_members.joints(context),
        combinations=loads.combinations(context),
        masses=tuple(supports.masses(context)),
        imperfection=imperfection.imperfection(context),
        title=context.tables.get("title") or "",
        units=context.units,
        stiffeners=tuple(details.stiffeners(context)),
        copes=tuple(details.copes(context)),
        openings=tuple(details.openings(context)),
        plane=context.tables.get("plane"),
        shear_deformation=bool(context.tables.get("shear_deformation")),
    )


def _local(context: Context) -> Entry | None:
    entry, path = context.tables.get("local"), ("local",)
    if entry is None:
        return None
    if all(entry.get(key, 0) == 0 for key in _RESULTANTS):
        context.problems.error(
            path, "it has no load", 'give N, My, Mz or B, such as N = "-1 kN"', code="missing-key"
        )
    if entry.get("lengths") == []:
        context.problems.error((*path, "lengths"), "it is empty", "list half-wavelengths, or leave it out")
    return {
        "section": context.sections.chosen(entry, path),
        "material": context.materials.chosen(entry, path),
        **{key: entry.get(key, 0.0) for key in _RESULTANTS},
        "lengths": tuple(entry.get("lengths") or ()) or None,
        "strips": entry.get("strips", "auto"),
        "supports": tuple(supports.local_supports(context, entry)),
        "units": context.units,
        "title": context.tables.get("title") or "",
    }
