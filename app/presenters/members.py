"""What the presenters of the beam analyses share: buckling, static and vibration."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from warpbeam.fem.fields import Field
from warpbeam.fem.geometry.locations import Layout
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
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.parts.markup import Column, Content, basis_chapter, chapter
from warpbeam.report.parts.quantities import (
    counted,
)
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

    def summary_of(self, analysis: str, facts: list[Fact], columns: list[Column]) -> Summary:
        result, structure = self.result, self.result.structure
        analysis += f" under {result.case}" if result.case else ""
        analysis += f", with {trains_at(result.positions, structure)}" if result.positions else ""
        return Summary(analysis, structure.title, structure.units, result.diagnostics, facts, columns)

    def positions_text(self) -> Iterator[str]:
        """The line that says where the trains stand, if there are any."""
        if positions := self.result.positions:
            yield f"With the first wheel of {trains_at(positions, self.result.structure)}:"

    def key_chapter(self) -> Content:
        from warpbeam.report.parts import frame_drawing

        return chapter("Nodes and members", frame_drawing.key(self.layout.placed_members))

    def closing_chapters(self, mesh: Field | None, basis: str = "") -> Content:
        """The input, the sections and the theory. `mesh` gives the number of elements of each member."""
        from warpbeam.report.chapters.inputs import input_chapter
        from warpbeam.report.chapters.section_constants import sections_chapter

        result, members = self.result, self.result.structure.members.values()
        sections = (own for member in members for own in (member.section, member.section_end) if own)
        dofs = f"{counted(result.dofs, 'degree')} of freedom"
        return [
            input_chapter(self.layout, mesh, result.case),
            sections_chapter(sections, result.structure.units),
            basis_chapter(
                f"{self.theory} The model has {counted(len(members), 'member')} and {dofs}.", basis, SIGNS
            ),
        ]


class ModesPresenter(MembersPresenter[ModalResult]):
    """For a result with modes in which the sections keep their shape."""

    basis = ""
    """A paragraph on what the eigenvalues mean."""

    @abstractmethod
    def eigenvalue_text(self, mode: Any) -> str:
        """Such as "load factor 2.5", for a caption."""

    def own_chapters(self) -> Content:
        """Those between the modes and the input."""
        return None

    def remarks(self) -> tuple[str, ...]:
        """Sentences that must stand under a picture of the modes."""
        return ()

    def chapters(self, summary: Summary, view: View | None, inserted: Content = None) -> Content:
        from warpbeam.report.chapters.result_chapters import beam_modes

        assert view is not None
        modes = self.result.modes
        return [
            view.figure(),
            inserted,
            beam_modes(self.result, self.layout, view, summary.table()),
            self.key_chapter(),
            self.own_chapters(),
            self.closing_chapters(modes[0].shape if modes else None, self.basis),
        ]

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
