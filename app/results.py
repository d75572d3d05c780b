"""The results as users get them: the solver's values, which can also show and save themselves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from warpbeam.fem import envelope_results, results, shell_results
from warpbeam.fem.collapse import result as collapse
from warpbeam.fem.model import Structure, Units
from warpbeam.fem.strips import result as strips
from warpbeam.fem.units import KIP
from warpbeam.files.atomic_write import FilePath, FileSet, protecting
from warpbeam.sections import properties, section
from warpbeam.sections.common.diagnostic import Diagnosed, Diagnostic, json_entries

if TYPE_CHECKING:
    import pyvista

    from warpbeam.report.origin import Origin

T = TypeVar("T")


class _FromFiles:
    _inputs = FileSet()
    """The files that the model was read from, which `save` refuses to replace."""
    _origin: Origin | None = None


class Viewable(_FromFiles):
    def plot(self, *, mode: int = 1, colour: str | None = None, scale: float | None = None) -> Any:
        """Open a 3D window, or show a picture in Jupyter. `mode` counts from 1."""
        from warpbeam.presenters.lookup import drawable
        from warpbeam.view.api import plot

        return plot(drawable(self), mode=mode, colour=colour, scale=scale)

    def mesh(self) -> pyvista.DataSet:
        """The members' surface, with every mode or the deflection as a vector field."""
        from warpbeam.presenters.lookup import drawable
        from warpbeam.view.api import mesh

        return mesh(drawable(self))

    def save(
        self,
        path: FilePath,
        *,
        mode: int = 1,
        colour: str | None = None,
        scale: float | None = None,
    ) -> None:
        """Write a report (.html), a picture (.png, .gif) or a mesh (.vtu and meshio's other formats)."""
        from warpbeam.presenters.outputs import save

        with protecting(self._inputs):
            save(self, path, mode=mode, colour=colour, scale=scale)

    def __repr__(self: Any) -> str:
        counts = Counter(one.severity for one in self.diagnostics)
        parts = [repr(self.title), self._main_values(), "UNSAFE: see .diagnostics" * bool(counts["unsafe"])]
        parts += [
            f"{counts[word]} {word}{'s' * (counts[word] > 1)}" for word in ("warning", "note") if counts[word]
        ]
        return f"<{type(self).__name__} {'; '.join(filter(None, parts))}>"

    def _main_values(self) -> str:
        return ""

    def _repr_html_(self) -> str:
        from warpbeam.presenters.outputs import notebook_html

        return notebook_html(self)


class _OfStructure(Viewable):
    structure: Structure

    @property
    def title(self) -> str:
        return self.structure.title

    @property
    def units(self) -> Units:
        return self.structure.units


class BucklingResult(_OfStructure, results.BucklingResult):
    """The critical load factors and modes that `buckle` finds."""

    def _main_values(self) -> str:
        own = _listed("factor", [f"{mode.factor:.5g} {mode.kind}" for mode in self.modes]) or "no buckling"
        return "; ".join(filter(None, [own, self._other_factor()]))

    def _other_factor(self) -> str:
        shell = self.shell
        return f"shell {shell.factor:.3g} {shell.kind}" if shell and shell.factor is not None else ""


class ShellResult(BucklingResult, shell_results.ShellResult):
    """What `buckle` finds with `shell`: the modes with the walls free to deform, and `beam_factor`."""

    def _other_factor(self) -> str:
        return "beam theory " + ("never buckles" if self.beam_factor is None else f"{self.beam_factor:.5g}")


class StaticResult(_OfStructure, results.StaticResult):
    """The displacements, internal forces, stresses and reactions that `static` finds."""

    def _main_values(self) -> str:
        return _listed(
            "second order, member" if self.second_order else "first order, member", [*self.members]
        )


class EnvelopeResult(_OfStructure, envelope_results.EnvelopeResult):
    """What `static` finds with `envelope`: the extremes over all combinations and positions."""

    def _main_values(self) -> str:
        return _listed("member", [*self.members])


class CollapseResult(_OfStructure, collapse.CollapseResult):
    """The load path that `collapse` follows, with its peak and the state there."""

    def _main_values(self) -> str:
        return (
            f"peak factor {self.factor:.5g}"
            if self.peak_factor
            else f"no peak, {self.end} at {self.factor:.5g}"
        )


class VibrationResult(_OfStructure, results.VibrationResult):
    """The natural frequencies and modes that `vibrate` finds."""

    def _main_values(self) -> str:
        return _listed("mode", [f"{mode.frequency:.5g} Hz" for mode in self.modes])


@dataclass(frozen=True)
class Resultants:
    """The internal forces on a section."""

    N: float
    My: float
    Mz: float
    B: float


class LocalResult(Viewable, strips.LocalResult):
    """The signature curve that `local` finds, with its minima."""

    @property
    def resultants(self) -> Resultants:
        return Resultants(self.N, self.My, self.Mz, self.B)

    def _main_values(self) -> str:
        return _listed("factor", [f"{mode.factor:.5g} {mode.kind}" for mode in self.modes]) or "no minimum"


def _listed(noun: str, items: list[str]) -> str:
    """Such as "modes 5 Hz, 9 Hz", with three items at most."""
    shown = [*items[:3], "..."] if len(items) > 3 else items
    return f"{noun}{'s' * (len(items) > 1)} {', '.join(shown)}" if items else ""


def _derived(key: str) -> Any:
    """The attribute for a quantity that follows from a section's constants and outline."""
    return property(lambda self: properties.describe(self)[key], doc=properties.QUANTITIES[key].meaning)


@dataclass(frozen=True, eq=False, repr=False)
class Section(_FromFiles, Diagnosed, section.Section):
    """A section's constants, as attributes, in `units`."""

    units: Units = field(default_factory=Units)
    diagnostics: tuple[Diagnostic, ...] = ()

    _in_inches: bool = False
    """Whether it is a US shape, which people read in inches, and no model has chosen its units."""

    Ay, Az = map(_derived, ("Ay", "Az"))
    I1, I2, alpha = map(_derived, ("I1", "I2", "alpha"))
    zj, iy, iz, r0 = map(_derived, ("zj", "iy", "iz", "r0"))
    Wy_top, Wy_bottom, W1 = map(_derived, ("Wy_top", "Wy_bottom", "W1"))
    Wz_left, Wz_right, W2 = map(_derived, ("Wz_left", "Wz_right", "W2"))

    @property
    def _shown_units(self) -> Units:
        """`units`, or the same lengths in a US system. A section has no forces."""
        return replace(self.units, force="kip", newtons=KIP) if self._in_inches else self.units

    def to_dict(self) -> dict[str, Any]:
        described = properties.describe(self)
        return {**described, "units": self.units.to_dict(), **json_entries(self.diagnostics)}

    def save(self, path: FilePath) -> None:
        """Draw the section with its centroid, shear centre and ω, as .png or .svg."""
        from warpbeam.report.parts.section_drawing import save

        with protecting(self._inputs):
            save(self, path, self._shown_units)

    def __repr__(self) -> str:
        constants = ", ".join(f"{key} = {getattr(self, key):.5g}" for key in ("A", "Iy", "Iz", "It", "Iw"))
        return f"<Section {self.name!r}; {constants}; in {self.units.length}>"

    def _repr_html_(self) -> str:
        from warpbeam.presenters.outputs import notebook_html

        return notebook_html(self)


def recast(kind: type[T], value: Any, inputs: Iterable[FilePath] = (), **changes: Any) -> T:
    """The fields of `value` in its subclass `kind`, which will refuse to be saved over the `inputs`."""
    made = kind(**{item.name: getattr(value, item.name) for item in fields(value) if item.init} | changes)
    if paths := tuple(inputs):
        object.__setattr__(made, "_inputs", FileSet(paths))
    return made


def present_section(
    solved: section.Section,
    units: Units,
    diagnostics: Iterable[Diagnostic] = (),
    inputs: Iterable[FilePath] = (),
) -> Section:
    """`solved` with its units. Its tables are copied, so that nothing done to them reaches the model."""
    points = {at: solved.point(at) for at in ("centroid", "shear_centre", *solved.points)}
    tables = {"dimensions": results.ReadOnly(solved.dimensions), "points": results.ReadOnly(points)}
    return recast(Section, solved, inputs, units=units, diagnostics=tuple(diagnostics), **tables)


def present(
    kind: type[T], result: Any, diagnostics: Iterable[Diagnostic], inputs: Iterable[FilePath], origin: Origin
) -> T:
    """`result` as its viewable `kind`, with the diagnostics and the input files of its model."""
    made = recast(kind, result, inputs, diagnostics=(*diagnostics, *result.diagnostics))
    object.__setattr__(made, "_origin", origin)
    return made
