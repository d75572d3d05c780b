"""The model as the user gives it, in a file, a dictionary or code. See docs/model-file.md for its keys."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar, Unpack

from warpbeam import builder_keys
from warpbeam.fem.model import Structure, Units
from warpbeam.files.atomic_write import FileSet, protecting, replacing
from warpbeam.files.keys import MODEL
from warpbeam.files.kinds import Entry, ListOf
from warpbeam.files.parsing import file_references
from warpbeam.files.parsing.plain_values import check_counts, plain_copy
from warpbeam.files.parsing.toml_json import is_json, load
from warpbeam.files.problems import Source
from warpbeam.files.tables.build import Built, build, collecting, reader_for
from warpbeam.files.tables.cross_sections import as_entry
from warpbeam.report import origin
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import dotted, shown

if TYPE_CHECKING:
    from warpbeam.results import Section
    from warpbeam.verification.codes.settings import DesignSettings

T = TypeVar("T")
FilePath = str | os.PathLike[str]


def read(path: FilePath) -> Model:
    """Reads and checks the model in a TOML or JSON file.

    Raises an InputError with one diagnostic for each fault, which has its key, line and remedy.
    """
    path = _path(path)
    model = Model._checked(*load(path), path.absolute().parent)
    model._file = path.absolute()
    model._files()  # The files that it names may change before it is solved.
    return model


class Model:
    """A structure with its supports and loads, every value kept as it was written.

        model = Model("Strut").material("steel", E="210 GPa", nu=0.3).section("main", catalog="IPE 300")
        model.member("strut", length="4 m").support(x=0, fix="clamped").load(x="4 m", Fx="-1 kN")

    Each method that adds to the model takes the keys of the model file, checks them at once, and returns the
    model. Names are checked when the model is first used. A keyword that is None counts as left out.

    A quantity is a text with its unit, or a bare number in `units`, such as {"force": "kN", "length": "m"},
    by default N and mm. `plane` is "XZ", "XY" or "YZ" for a plane frame. `shear_deformation=True` lets the
    members deform in shear too.
    """

    # Models that an earlier release pickled lack these.
    _file: Path | None = None
    _diagnostics: tuple[Diagnostic, ...] | None = None
    _contents: origin.Files | None = None
    _positions: tuple[Any, ...] = ()
    """Where a call has put the trains, which the files do not say."""

    def __init__(
        self,
        title: str | None = None,
        *,
        units: Mapping[str, str] | Units | None = None,
        plane: str | None = None,
        shear_deformation: bool | None = None,
    ) -> None:
        self._data: Entry = {}
        self._source = Source()
        self._folder: Path | None = None
        self._built: Built | None = None
        for key, value in (
            ("title", title),
            ("units", units.to_dict() if isinstance(units, Units) else units),
            ("plane", plane),
            ("shear_deformation", shear_deformation),
        ):
            if value is not None:
                self._data[key] = self._entry(key, plain_copy(value))

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """The model with the tables and keys of a file. Paths of other files are from the working folder.

        Raises an InputError with one diagnostic for each fault.
        """
        return cls._checked(data, Source(), None)

    def to_dict(self) -> dict[str, Any]:
        """A copy of the tables, with keys in their proper spelling and paths made absolute."""
        data: Entry = plain_copy(self._data)
        if (folder := self._folder) is not None:
            file_references.rewrite(data, lambda written: str(file_references.resolved(written, folder)))
        return data

    def write(self, path: FilePath) -> None:
        """Saves the model as TOML, or as JSON if the name ends in .json. A failure leaves the old file.

        It may replace the file that the model was read from, but no mesh, table or drawing that it names.
        """
        from warpbeam.files.writing import to_json, to_toml

        path = _path(path)
        data = plain_copy(self._data)
        if (folder := self._folder) is not None:
            file_references.rebase(data, folder, path.parent)
        text = self._source.text if data == self._data else ""
        as_json = is_json("", path.name)
        # The text that was read is still true, and keeps the user's comments.
        if not text or is_json(text, "") != as_json:
            text = to_json(data) if as_json else to_toml(data)
        with protecting(FileSet(self._named_files())), replacing(path) as temporary:
            temporary.write_text(text, encoding="utf-8")

    @property
    def title(self) -> str:
        """The line that heads the results."""
        return str(self._data.get("title", ""))

    @property
    def units(self) -> Units:
        """The units of bare numbers and of results."""
        if self._built is not None:
            return self._built.structure.units
        with collecting(Source(), self._data) as problems:
            units = reader_for(self._data, problems).units
        return units

    @property
    def sections(self) -> dict[str, Section]:
        """The sections by name, with their constants in the model's units."""
        from warpbeam.results import present_section

        def own(name: str) -> tuple[Diagnostic, ...]:
            return tuple(one for one in self.diagnostics if one.key[:2] == ("sections", name))

        built = self._build().context.sections.built()
        return {
            name: present_section(one, self.units, own(name), self._inputs()) for name, one in built.items()
        }

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What is legal in the model but probably not what was meant, the most serious first.

        Every result of this model has these among its own diagnostics.
        """
        from warpbeam.files.tables.input_warnings import input_warnings

        built = self._build()
        if self._diagnostics is None:
            self._diagnostics = input_warnings(built.context, built.structure)
        return self._diagnostics

    @property
    def warnings(self) -> tuple[str, ...]:
        """The texts of `diagnostics`."""
        return tuple(one.text for one in self.diagnostics)

    def structure(self) -> Structure:
        """Internal: the members, supports and loads as the solvers take them, in the model's units."""
        structure = self._build().structure
        if not structure.members:
            remedy = "add one, such as [members.beam] with a length"
            if "local" in self._data:
                remedy = f"solve its [local] table with `warpbeam local`, or {remedy}"
            elif self._data.get("sections"):
                remedy += ", or see the constants of a section with `warpbeam section`"
            raise self._lacks("member", remedy)
        return structure

    def local_problem(self) -> dict[str, Any]:
        """Internal: the section, material and resultants of [local], as the finite strips take them."""
        problem = self._build().local
        if problem is None:
            raise self._lacks("[local] table", 'add one with the resultants, such as N = "-1 kN"')
        return dict(problem)

    def project(self, **keys: Unpack[builder_keys.ProjectKeys]) -> Self:
        """Gives the title block of the report.

        - `name`, `number`, `client`: of the project.
        - `engineer`, `checker`, `date`: of the calculation.
        """
        return self._add_table("project", _given(keys))

    def material(self, name: str, **keys: Unpack[builder_keys.MaterialKeys]) -> Self:
        """Adds a material.

        - `E`: Young's modulus.
        - `nu` or `G`: Poisson's ratio or the shear modulus.
        - `density`: mass per volume, for gravity and vibration.
        - `fy`: the yield strength.
        - `hardening`, `plateau`: for `collapse`, the tangent modulus after yield over E, and the strain at
          which it starts over the yield strain.
        - `alpha`: the thermal expansion per kelvin, for a temperature.
        """
        return self._add_named("materials", name, _given(keys))

    def section(self, name: str, solved: Any = None, **keys: Unpack[builder_keys.SectionKeys]) -> Self:
        """Adds a cross-section, given in one of six ways.

        - `catalog`: a designation such as "IPE 300".
        - `shape`, such as "I" or "channel", with its outside dimensions among `h`, `b`, `d`, `t`, `tw`, `tf`,
          `c`, `r`, `b_top`, `tf_top`, `b_bottom`, `tf_bottom`, `lip_angle`, `angle` and `sides`.
        - `points`, [[y, z], ...] on the mid-line, with `walls`, [[i, j, t], ...], or as a chain with `t` and
          perhaps `closed`. `r` rounds its corners, and `arcs`, [[i, j, degrees], ...], curves its walls.
        - `parts`: a list of sections to join, each a name or a dictionary such as
          {"section": "UPN 200", "turn": -90, "on": "top"}.
        - `dxf`: a drawing of the outline, or with `t` of the mid-line. See also `layer` and `length_unit`.
        - Constants: `A`, `Iy`, `Iz` and `It`; by default zero, `Iw`, `Iyz`, `ys`, `zs`, `beta_y`, `beta_z`
          and `beta_w`; and optionally `top` and `bottom`, the z of its outer faces.
          The shear areas `Ay` and `Az` may stand beside any section, for `shear_deformation`.

        A constant beside a geometry overrides the computed one. `solved` is an analysed sectionproperties
        Section in the model's length unit, which is kept as its constants. `made` is "rolled",
        "hot-finished", "cold-formed" or "welded".
        """
        entry = plain_copy(_constants(name, solved) | _given(keys))
        self._folder = file_references.adopt({"sections": {name: entry}}, self._folder)
        return self._add_named("sections", name, entry)

    def node(self, name: str | int, *position: Any) -> Self:
        """Adds a node at x, y, z, given apart or as one list."""
        return self._add_named("nodes", name, position[0] if len(position) == 1 else position)

    def member(self, name: str | int, **keys: Unpack[builder_keys.MemberKeys]) -> Self:
        """Adds a member.

        - `nodes`: the names of its first and second node; or `length`: from the origin along X.
        - `section`, `material`: their names, unless the model has only one.
        - `section_end`: the section at the second node, for a tapered I.
        - `roll`: the turn of y and z about x, in degrees.
        - `align`: the point of the section that lies on the line between the nodes, by default the centroid.
        - `release_start`, `release_end`: hinges, as ["ry", "rz"], or stiffnesses, as {"ry": "500 kNm/rad"}.
        - `offset_start`, `offset_end`: rigid arms [x, y, z] from the nodes to its ends, in global axes.
        - `through`: a point [x, y, z], through which it runs as a circular arc.
        - `tension_only`: whether it goes slack in compression.
        - `elements`: a fixed number of elements, in place of the solver's own mesh.
        """
        return self._add_named("members", name, _given(keys))

    def mesh(self, file: FilePath | None, **keys: Unpack[builder_keys.MeshKeys]) -> Self:
        """Takes nodes and members from the lines of a Gmsh (.msh), Abaqus (.inp) or DXF file, or from tables.

        - `nodes`, `members`: with None for the file, the paths of CSV tables; `decimal`: "point" or "comma".
        - `length_unit`: the unit of its coordinates, by default its own or else that of the model.
        - `up`: "Y" to stand a file upright, whose Y then becomes Z.
        - `groups`: by the name of a group or a layer, the keys of its members, such as section and material.
        """
        entry = plain_copy(_given({"file": file, **keys}))
        self._folder = file_references.adopt({"mesh": entry}, self._folder)
        return self._add_table("mesh", entry)

    def joint(self, node: str | int, **keys: Unpack[builder_keys.JointKeys]) -> Self:
        """Says how warping passes through a node.

        - `warping`: "continuous", "free", "fixed" or a stiffness.
        """
        return self._add_named("joints", node, _given(keys))

    def support(self, **keys: Unpack[builder_keys.SupportKeys]) -> Self:
        """Adds a support at a point or along a span.

        - `fix`: what it holds rigidly. One or a list of "ux", "uy", "uz", "rx", "ry", "rz", "warp", "fork",
          "pin" and "clamped".
        - `springs`: stiffnesses by degree of freedom, as {"uy": "500 kN/m"}. With a span they are per length.
        - `shear`: the stiffness of a shear panel along a span, as {"uy": "300 kN"}.
        - `buckling_only`: True if it restrains the mode but carries no load before buckling.
        - `node`; or `member` with `x` ("2 m", "L/2") or `span` ([start, end], "all"): where it acts.
          Each of the first three may be a list, and `x` a series such as {"every": "1.5 m", "from": "1 m"}.
        - `at`, `offset`: the point of the section (a name such as "top", or [y, z]), and [dy, dz] from it.
        - `axes`: "global" (the default), "local", or skew as {"x": [...], "y": [...]}.
        - `on_wall`: True if the point lies in a wall and warps with it.
        - `contact`: the length along the member over which it bears on a wall, for the shell analysis.
        - `name`: what results and messages call it.
        """
        return self._add_listed("supports", _given(keys))

    def load(self, **keys: Unpack[builder_keys.LoadKeys]) -> Self:
        """Adds a point load, a line load, gravity, a temperature or a settlement.

        - `Fx`, `Fy`, `Fz`, `Mx`, `My`, `Mz`, `B`: forces, moments and a bimoment at a point.
        - `qx`, `qy`, `qz`, `mx`: forces and a torque per length, each one value or [start, end].
        - `projected`: True if qx, qy and qz are per length projected across their direction, as snow is.
        - `temperature`: a uniform rise in kelvin, of a member or a span.
        - `settlement`: how far the support at this place moves, as {"uz": "-10 mm"}.
        - `gravity`: an acceleration [gx, gy, gz], for the weight of all members or of one.
        - `lever`: [x, y, z], which makes a moment a couple of two forces on that lever; or `moment_type`:
          "semitangential" (the default) or "fixed_direction".
        - `constant`: True if the buckling factor does not multiply it.
        - `case`: the name of its load case.
        - `node`; or `member` with `x` ("2 m", "L/2") or `span` ([start, end], "all"): where it acts.
          Each of the first three may be a list, and `x` a series such as {"every": "1.5 m", "from": "1 m"}.
        - `at`, `offset`: the point of the section (a name such as "top", or [y, z]), and [dy, dz] from it.
        - `axes`: "global" (the default), "local", or skew as {"x": [...], "y": [...]}.
        - `on_wall`: True if the point lies in a wall and warps with it.
        - `contact`: the length along the member over which it bears on a wall, for the shell analysis.
        - `name`: what results and messages call it.
        """
        return self._add_listed("loads", _given(keys))

    def train(self, **keys: Unpack[builder_keys.TrainKeys]) -> Self:
        """Adds loads that travel together, such as the wheels of a crane.

        - `path`: the members that it runs along, in order, unless the model has only one.
        - `wheels`: the distance of each wheel behind the first, as [0, "3.6 m"].
        - `Fx`, `Fy`, `Fz`: in global axes, each one value or one for each wheel.
        - `position`: the distance of the first wheel along the path. Without it, the train may be anywhere.
        - `at`, `offset`, `contact`, `constant`, `case`: as for a load.
        - `name`: what results and messages call it.
        """
        return self._add_listed("trains", _given(keys))

    def mass(self, **keys: Unpack[builder_keys.MassKeys]) -> Self:
        """Adds a mass at a point, or per length along a span.

        - `mass`: such as "50 kg". A bare number in a model in N and mm is in tonnes.
        - `inertia`: [Ixx, Iyy, Izz] about its own centre.
        - `node`; or `member` with `x` ("2 m", "L/2") or `span` ([start, end], "all"): where it acts.
          Each of the first three may be a list, and `x` a series such as {"every": "1.5 m", "from": "1 m"}.
        - `at`, `offset`: the point of the section (a name such as "top", or [y, z]), and [dy, dz] from it.
        - `axes`: "global" (the default), "local", or skew as {"x": [...], "y": [...]}.
        - `on_wall`: True if the point lies in a wall and warps with it.
        - `name`: what results and messages call it.
        """
        return self._add_listed("masses", _given(keys))

    def stiffener(self, **keys: Unpack[builder_keys.StiffenerKeys]) -> Self:
        """Adds a plate across the section, for the shell analysis. At an end it is an end plate.

        - `member`: its name or a list of names, unless the model has only one.
        - `x`: the distance from the member's first node, a list, or {"every": "1.5 m"}.
        - `t`: the thickness of the plate.
        - `sides`: "both" (the default), "left" (towards -y) or "right" of the web.
        - `b`: how far it stands out from the face of the web, by default to the flange tips.
        - `name`: what results and messages call it.
        """
        return self._add_listed("stiffeners", _given(keys))

    def cope(self, **keys: Unpack[builder_keys.CopeKeys]) -> Self:
        """Adds a notch at an end of a member, for the shell analysis.

        - `member`: its name or a list of names, unless the model has only one.
        - `end`: "start" or "end".
        - `flange`: "top" or "bottom".
        - `length`, `depth`: from the end of the member, and from the outer face of the flange.
        - `name`: what results and messages call it.
        """
        return self._add_listed("copes", _given(keys))

    def opening(self, **keys: Unpack[builder_keys.OpeningKeys]) -> Self:
        """Adds a hole in the web, for the shell analysis.

        - `member`: its name or a list of names, unless the model has only one.
        - `x`: the distance of its centre from the member's first node, a list, or {"every": "1.5 m"}.
        - `length` and `height` of a rectangle, or the diameter `d` of a circle.
        - `z`: its centre from the centroid, by default the middle of the web.
        - `name`: what results and messages call it.
        """
        return self._add_listed("openings", _given(keys))

    def combination(self, name: str, factors: Mapping[str, Any] | None = None, /, **cases: Any) -> Self:
        """Adds a load combination, with a factor for each load case, as in `dead=1.35, snow=1.5`.

        Cases whose names cannot be keywords go in the dictionary `factors`.
        """
        return self._add_named("combinations", name, {**(factors or {}), **cases})

    def imperfection(self, **keys: Unpack[builder_keys.ImperfectionKeys]) -> Self:
        """Gives the initial shape for a second-order or a collapse analysis. Its parts add up.

        - `mode`, `amplitude`: a buckling mode, by default 1, and the largest displacement of the axis in it.
        - `sway`: the lean towards global X and Y, as {"x": "1/200"}.
        - `bows`: half sine waves, as [{"member": "column", "uy": "L/500"}], each with uy, uz or rx.
        - `residual_stress`: for `collapse`, its peak: a share of fy, a stress such as "70 MPa", or "auto".
        """
        return self._add_table("imperfection", _given(keys))

    def design(self, **keys: Unpack[builder_keys.DesignKeys]) -> Self:
        """Gives the code and the choices that `warpbeam.design` uses.

        - `code`: "EN 1993-1-1", "AISC 360" or "AISI S100".
        - `method`, `interpolate`: for EN, "member" or "general", and whether 6.3.4 uses (6.66).
        - `ltb`: for EN, "6.3.2.2" or "6.3.2.3". The second has `lambda_LT0`, `beta_LT` and `kc`.
        - `gamma_M0`, `gamma_M1`: EN's partial factors, 1.0 by default.
        - `basis`: for AISC and AISI, "LRFD" (the default) or "ASD".
        """
        return self._add_table("design", _given(keys))

    def local(self, **keys: Unpack[builder_keys.LocalKeys]) -> Self:
        """Gives the section and the stress resultants that `warpbeam.local` analyses.

        - `section`, `material`: their names, unless the model has only one.
        - `N`, `My`, `Mz`, `B`: the axial force (negative in compression), the moments and the bimoment.
        - `lengths`: the half-wavelengths, in place of the solver's own choice.
        - `strips`: "auto" (the default), or "as_drawn" for one strip to each wall.
        - `supports`: what holds it along the member, such as [{"at": "top_flange", "springs": {"rx": 1500}}].
        """
        return self._add_table("local", _given(keys))

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Model) else NotImplemented

    def __repr__(self) -> str:
        tables = ("sections", "members", "supports", "loads")
        counts = ", ".join(f"{table}: {len(self._data.get(table, ()))}" for table in tables)
        return f"<Model {self.title!r}; {counts}>"

    def __getstate__(self) -> dict[str, Any]:
        """A copy or a pickle shares no tables with the original, and builds itself again when asked."""
        return {**self.__dict__, "_data": plain_copy(self._data), "_built": None, "_diagnostics": None}

    @classmethod
    def _checked(cls, data: object, source: Source, folder: Path | None) -> Self:
        model = cls()
        model._source = source
        try:
            if not isinstance(data, Mapping):
                raise InputError(
                    f"a model is a table of materials, sections and so on, not {shown(data)}",
                    "`warpbeam examples` lists models to start from",
                    code="not-a-model",
                )
            check_counts(data)
            model._data = plain_copy(data)
        except InputError as error:
            raise source.error(*error.diagnostics) from None
        model._built = build(model._data, source, folder)
        if file_references.names_files(model._data):
            model._folder = folder or Path.cwd()
        return model

    def _build(self) -> Built:
        if self._built is None:
            self._built = build(self._data, self._source, self._folder)
        return self._built

    def _design_settings(self) -> DesignSettings:
        if (settings := self._build().design) is None:
            remedy = 'add [design] with code = "EN 1993-1-1", "AISC 360" or "AISI S100"'
            raise InputError("the model names no design code", remedy, code="missing-key", key=("design",))
        return settings

    def _at_position(self, position: Any) -> Self:
        """A copy with its train at a position, or its trains at a list of them. None gives itself."""
        if position is None:
            return self
        values, model = plain_copy(position), copy.copy(self)
        values, trains = values if isinstance(values, list) else [values], model._data.get("trains", [])
        if len(values) != len(trains):
            raise InputError(
                f"the model has {len(trains)} [[trains]], and the number of positions is {len(values)}",
                "give one for each train, or leave it out",
                code="bad-argument",
            )
        for train, value in zip(trains, values, strict=True):
            train["position"] = value
        model._contents, model._positions = self._files(), tuple(values)
        return model

    def _inputs(self) -> tuple[Path, ...]:
        """The absolute paths of the files that this model was read from, which no output may replace."""
        return tuple(dict.fromkeys([*filter(None, [self._file]), *self._named_files()]))

    def _named_files(self) -> list[Path]:
        return file_references.named_files(
            self._data, self._folder, lambda: self._build().context.input_files
        )

    def _files(self) -> origin.Files:
        """The contents of the model's file and of those that it names, for a report to carry."""
        if self._contents is None:
            self._contents = origin.model_files(self._data, self._source, self._folder, self._named_files())
        return self._contents

    def _origin(self, command: tuple[str, ...]) -> origin.Origin:
        built = self._build()
        positions = (f"--position={position}" for position in self._positions)
        project = dict(built.context.tables.get("project") or {})
        return origin.Origin(self._files(), (*command, *positions), built.structure, project)

    def _is_local_alone(self) -> bool:
        return "local" in self._data and not (self._data.get("members") or "mesh" in self._data)

    def _lacks(self, what: str, remedy: str) -> InputError:
        return self._source.error(Diagnostic("missing-key", "error", f"the model has no {what}", remedy))

    def _present(self, kind: type[T], result: Any, command: str, /, **flags: Any) -> T:
        """A solver's result as its public class `kind`, with lines and with this model's diagnostics.

        `command` with these `flags` gives the same result.
        """
        from warpbeam.results import present

        located = replace(result, diagnostics=self._build().with_lines(result.diagnostics))
        return present(
            kind, located, self.diagnostics, self._inputs(), self._origin(origin.command(command, **flags))
        )

    def _entry(self, key: str, value: Any) -> Any:
        """`value`, respelled, if it may stand under `key`. A mistake is raised by the call that made it."""
        data = {"units": self._data.get("units", {}), key: value}
        with collecting(Source(), data) as problems:
            reader, kind = reader_for(data, problems), MODEL.keys[key][0]
            if isinstance(kind, ListOf):
                problems.data = None
                reader.read(kind.item, value, (key, len(self._data.get(key, ()))))
            else:
                reader.read(kind, value, (key,))
        return value

    def _add_named(self, table: str, name: object, value: Any) -> Self:
        entry = plain_copy({name: value})
        for key in entry.keys() & self._data.get(table, {}).keys():
            raise InputError(
                f"{dotted((table, key))} is already defined",
                "choose another name",
                code="duplicate",
                key=(table, key),
            )
        self._entry(table, entry)
        self._data.setdefault(table, {}).update(entry)
        return self._changed()

    def _add_listed(self, table: str, keys: Entry) -> Self:
        entry = self._entry(table, plain_copy(keys))
        self._data.setdefault(table, []).append(entry)
        return self._changed()

    def _add_table(self, table: str, keys: Entry) -> Self:
        if table in self._data:
            raise InputError(
                f"the model already has its [{table}]",
                "give all of its keys in one call",
                code="duplicate",
                key=(table,),
            )
        self._data[table] = self._entry(table, plain_copy(keys))
        return self._changed()

    def _changed(self) -> Self:
        self._built, self._diagnostics, self._contents, self._source = None, None, None, Source()
        return self


def _given(keys: Mapping[str, Any]) -> Entry:
    return {key: value for key, value in keys.items() if value is not None}


def _path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"expected the path of a file, not {shown(path)}",
            "Model.from_dict takes a dictionary",
            code="bad-argument",
        )
    return Path(os.path.expanduser(path))


def _constants(name: str, solved: Any) -> Entry:
    if solved is None:
        return {}
    from warpbeam.sections.builders.from_sectionproperties import from_sectionproperties

    return as_entry(from_sectionproperties(solved, name=name))
