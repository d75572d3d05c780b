"""What the presenters of the beam analyses share: buckling, static and vibration."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import Structure
from warpbeam.fem.results import (
    BucklingResult,
    Mode,
    Result,
    VibrationResult,
)
from warpbeam.fem.trains.positions import trains_at
from warpbeam.presenters.base import Presenter
from warpbeam.presenters.terminal import TextColumn
from warpbeam.report import notebook
from warpbeam.report.chapters.summary import Fact, Summary, Verdict
from warpbeam.report.parts.markup import Chapter, Column, Content
from warpbeam.view.drawable import Drawable

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View
    from warpbeam.view.scene.scene import Scene
    from warpbeam.view.scene.surface import MemberStations

SIGNS = (
    "Global Z is up. A member's x runs from its first node to its second, and y and z are those of its "
    "section's drawing, which is seen from +x. u is the displacement of the centroid along x, v and w are "
    "those of the shear centre along y and z, and φ is the twist from y toward z. Internal forces act on the "
    "face whose normal is +x: tension is positive, My = ∫σz dA (so sagging is negative), Mz = −∫σy dA, "
    "B = −E·Iw·φ″, and T is about the shear centre."
)
BEAM_THEORY = (
    "Thin-walled beam elements with warping (Vlasov's theory) in a linear elastic material. Sections keep "
    "their shape, so local and distortional buckling are not in these figures. Shear strain is in them only "
    "where the input says so."
)
LEADING_SHARE = 0.01
"""A member with more than this share of a mode's strain energy is drawn finely, even in a large frame."""

BeamResult = TypeVar("BeamResult", bound=Result)
ModalResult = TypeVar("ModalResult", BucklingResult, VibrationResult)


class MembersPresenter(Presenter[BeamResult], Drawable):
    """For a result on the members of a structure."""

    theory = BEAM_THEORY

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.result.structure)

    def drawable(self) -> Drawable:
        return self

    def notebook_picture(self) -> Content:
        is_small = len(self.result.structure.members) <= notebook.MOST_MEMBERS
        return super().notebook_picture() if is_small else None

    def summary_of(
        self, analysis: str, facts: list[Fact], columns: list[Column], verdict: Verdict | None
    ) -> Summary:
        result, structure = self.result, self.result.structure
        analysis += f" under {result.case}" if result.case else ""
        analysis += f", with {trains_at(result.positions, structure)}" if result.positions else ""
        return Summary(
            analysis, structure.title, structure.units, result.diagnostics, facts, columns, verdict
        )

    def positions_text(self) -> Iterator[str]:
        """The line that says where the trains stand, if there are any."""
        if positions := self.result.positions:
            yield f"With the first wheel of {trains_at(positions, self.result.structure)}:"

    def structure(self) -> Structure:
        return self.result.structure

    def basis(self) -> list[str]:
        return [SIGNS, self.theory]


class ModesPresenter(MembersPresenter[ModalResult]):
    """For a result with modes in which the sections keep their shape."""

    @abstractmethod
    def eigenvalue_text(self, mode: Any) -> str:
        """Such as "load factor 2.5", for a caption."""

    def remarks(self) -> tuple[str, ...]:
        """Sentences that must stand under a picture of the modes."""
        return ()

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        from warpbeam.report.chapters.modes import beam_modes

        assert view is not None
        return [beam_modes(self.result, self.layout, view, summary.table())]

    @property
    def shape_count(self) -> int:
        return len(self.result.modes)

    def mode_choices(self) -> str:
        return super().mode_choices() + (", or solve for more modes" if self.shape_count else "")

    def labels(self, most: int | None) -> list[str]:
        """The captions of the first modes."""
        case = f" ({self.result.case})" if self.result.case else ""
        return [
            f"Mode {number}{case}: {mode.kind}, {self.eigenvalue_text(mode)}"
            for number, mode in enumerate(self.result.modes[:most], 1)
        ]

    def stations(self, names: Iterable[str], most: int | None) -> list[MemberStations]:
        """The cross-sections at which these members are drawn, to suit the first modes."""
        from warpbeam.view.scene.surface import member_stations

        modes, placed = self.result.modes[:most], {name: self.layout.placed_members[name] for name in names}
        leading = {name for mode in modes for name, share in mode.shares.items() if share > LEADING_SHARE}
        shapes = [mode.shape for mode in modes]
        return member_stations(placed, next(iter(shapes), None), leading, modes=shapes) if placed else []

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        from warpbeam.view.scene.deformed_shapes import member_mode
        from warpbeam.view.scene.motion import motion
        from warpbeam.view.scene.scene import structure_scene
        from warpbeam.view.scene.surface import sweep

        members = self.stations(self.layout.placed_members, most)
        surface, shapes = sweep(members), []
        for number, (mode, label) in enumerate(zip(self.result.modes, self.labels(most), strict=False), 1):
            shapes.append(member_mode(number, label, motion(members, mode.shape), surface))
        made: Scene = structure_scene(self.layout, surface, tuple(shapes), facing=facing)
        return replace(made, remarks=(*self.remarks(), *made.remarks))


class MemberColours(Drawable):
    """The structure at rest, with each member in the colour of its value, such as its unity."""

    shape_count = 1

    def __init__(
        self,
        layout: Layout,
        caption: str,
        name: str,
        values: Mapping[str, float | None],
        remarks: Sequence[str] = (),
    ) -> None:
        """`name` is that of the `values`, which change colour at 1. A member without one is grey."""
        self.layout, self.caption, self.name, self.values, self.remarks = (
            layout,
            caption,
            name,
            values,
            remarks,
        )

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        from warpbeam.view.scene.motion import Colouring, DeformedShape, Motion
        from warpbeam.view.scene.scene import structure_scene
        from warpbeam.view.scene.surface import member_stations, sweep

        surface = sweep(member_stations(self.layout.placed_members, None))
        values = np.array([self.values.get(name) for name in self.layout.placed_members], dtype=float)
        on_points = values[surface.member[surface.station]]
        colourings = {"unity": Colouring(self.name, on_points, signed=False, is_unity=True)}
        still = Motion(0 * surface.axes, 0 * surface.axes, np.zeros(len(surface.axes)))
        shape = DeformedShape("design", self.caption, still, 1.0, colourings)
        scene = structure_scene(self.layout, surface, (shape,), facing=False)
        return replace(scene, remarks=(*self.remarks, *scene.remarks))


def mode_text_columns(modes: Sequence[Mode]) -> list[TextColumn]:
    """The kind and the error of each mode, and in a frame the members that drive it."""
    errors = [f"{100 * mode.error:.1g} %" if mode.error >= 1e-6 else "<0.0001 %" for mode in modes]
    columns = [TextColumn("kind", [mode.kind for mode in modes]), TextColumn("error", errors, ">")]
    if len(modes[0].shares) > 1:
        leaders = (sorted(mode.shares.items(), key=lambda item: -round(item[1], 6))[:3] for mode in modes)
        cells = [
            ", ".join(f"{n} {100 * s:.0f} %" for i, (n, s) in enumerate(own) if s > 0.05 or not i)
            for own in leaders
        ]
        columns.append(TextColumn("strain energy in", cells))
    return columns
