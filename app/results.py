"""The results as users get them: the solver's values, which can also show and save themselves."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from importlib import import_module
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

from warpbeam.fem import results
from warpbeam.fem.model import Units
from warpbeam.fem.strips import result as strips
from warpbeam.sections import section

if TYPE_CHECKING:
    import pyvista

T = TypeVar("T")


class Viewable:
    def plot(self, *, mode: int = 1, colour: str | None = None, scale: float | None = None) -> Any:
        """Open a 3D window, or show a picture in Jupyter. `mode` counts from 1."""
        return import_module("warpbeam.view.api").plot(self, mode=mode, colour=colour, scale=scale)

    def mesh(self) -> pyvista.DataSet:
        """The members' surface, with every mode or the deflection as a vector field."""
        return import_module("warpbeam.view.api").mesh(self)

    def save(
        self,
        path: str | PathLike[str],
        *,
        mode: int = 1,
        colour: str | None = None,
        scale: float | None = None,
    ) -> None:
        """Write a report (.html), a picture (.png, .gif) or a mesh (.vtu and meshio's other formats)."""
        import_module("warpbeam.view.api").save(self, path, mode=mode, colour=colour, scale=scale)

    def _repr_html_(self) -> str:
        return import_module("warpbeam.report.notebook").html(self)


class BucklingResult(results.BucklingResult, Viewable):
    pass


class StaticResult(results.StaticResult, Viewable):
    pass


class VibrationResult(results.VibrationResult, Viewable):
    pass


class LocalResult(strips.LocalResult, Viewable):
    pass


@dataclass(frozen=True, eq=False)
class Section(section.Section):
    """A section's constants, as attributes, in `units`."""

    units: Units = field(default_factory=Units)

    def to_dict(self) -> dict[str, Any]:
        described = import_module("warpbeam.sections.properties").describe(self)
        return {**described, "units": self.units.to_dict(), "warnings": []}

    def save(self, path: str | PathLike[str]) -> None:
        """Draw the section with its centroid, shear centre and ω, as .png or .svg."""
        import_module("warpbeam.report.section").save(self, path, self.units)

    def _repr_html_(self) -> str:
        return import_module("warpbeam.report.notebook").html(self, self.units)


def recast(kind: type[T], value: Any, **changes: Any) -> T:
    """The same values in a subclass."""
    return kind(
        **{**{item.name: getattr(value, item.name) for item in fields(value) if item.init}, **changes}
    )


def present(kind: type[T], result: Any, warnings: tuple[str, ...]) -> T:
    """`result` as its viewable `kind`, with the model's own warnings before its own."""
    return recast(kind, result, warnings=tuple(dict.fromkeys((*warnings, *result.warnings))))
