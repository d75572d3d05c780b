"""What every kind of result must be able to show.

To present a new kind of result, subclass `Presenter` and add it to `lookup.PRESENTERS`. To give it pictures,
windows and exports as well, return a `Drawable` from `drawable`. Import what needs matplotlib or builds
scenes inside the method, so that a command that only prints starts fast.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Generic, TypeVar

from warpbeam.fem.model import Structure
from warpbeam.report import notebook
from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Chapter, Content
from warpbeam.sections.section import Section
from warpbeam.view.drawable import Drawable

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View

ResultType = TypeVar("ResultType")


class Presenter(ABC, Generic[ResultType]):
    name: str
    """What a report of several analyses calls this one, such as "Buckling"."""

    def __init__(self, result: ResultType) -> None:
        self.result = result

    @abstractmethod
    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        """The lines for a terminal, without the diagnostics. `name` may stand in for a missing title."""

    @abstractmethod
    def summary(self) -> Summary:
        """The few figures and the one table that head a report and stand in a notebook."""

    @abstractmethod
    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        """What a report says after the summary and the `view` of `drawable()`.

        `others` are the other results in that report, which these chapters need not repeat.
        """

    def basis(self) -> list[str]:
        """Paragraphs on the theory and the signs. A report prints each once, however many results have it."""
        return []

    def structure(self) -> Structure | None:
        """The structure as it was solved, if the result is of one."""
        return None

    def sections(self) -> list[Section]:
        structure = self.structure()
        members = structure.members.values() if structure else ()
        return [own for member in members for own in (member.section, member.section_end) if own]

    def markdown(self) -> str:
        """The calculation sheets. Only the commands whose results have any offer --markdown."""
        raise NotImplementedError

    def drawable(self) -> Drawable | None:
        """The 3D shapes, if this kind of result has any."""
        return None

    def notebook_content(self) -> Content:
        summary = self.summary()
        return notebook.overview(summary, summary.table(notebook.MOST_ROWS), self.notebook_picture())

    def notebook_picture(self) -> Content:
        drawable = self.drawable()
        return notebook.picture(drawable) if drawable else None
