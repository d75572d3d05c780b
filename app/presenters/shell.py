"""The presenter of `buckle --shell`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from warpbeam.fem.results import BucklingMode
from warpbeam.fem.shell_results import ShellResult
from warpbeam.fem.units import LENGTH, SECTION_LENGTH, brief
from warpbeam.presenters.buckling import BucklingPresenter
from warpbeam.presenters.terminal import MOST_ROWS, TextColumn, column_table, quantities, the_rest
from warpbeam.report.chapters import verdicts
from warpbeam.report.chapters.summary import Fact, Summary
from warpbeam.report.parts.markup import Chapter, chapter, note, part, table
from warpbeam.report.parts.quantities import column, factor, texts
from warpbeam.report.shell_text import beside_beam_theory
from warpbeam.sections.common.wording import first_few, significant

if TYPE_CHECKING:
    from warpbeam.report.parts.viewer import View
    from warpbeam.view.scene.scene import Scene

SHELL_THEORY = (
    "The members are built from the mid-surfaces of their walls as flat shell elements, with their "
    "stiffeners, copes and openings, in a linear elastic material. Sections may distort, and walls may "
    "buckle locally. Any other members are thin-walled beam elements with warping."
)
BEAM_FORCES = (
    "Internal forces are those of beam theory, and the diagrams of a mode show the sections' mean motion."
)


class ShellPresenter(BucklingPresenter):
    result: ShellResult
    theory = SHELL_THEORY
    name = "Shell buckling"

    def text(self, name: str, detailed: bool = False) -> Iterator[str]:
        result = self.result
        yield result.structure.title or name
        yield f"\nWith the walls free to deform ({self._shell_members()}):"
        yield from self.factors_text()
        beam = "no buckling" if result.beam_factor is None else f"factor {significant(result.beam_factor, 5)}"
        gap = f" The shell is {self._gap()}." if result.modes and result.beam_factor else ""
        yield f"By beam theory, with rigid sections: {beam}.{gap}"
        yield from self._assumptions_text()

    def _shell_members(self) -> str:
        names, count = self.result.shell_members, len(self.result.structure.members)
        if len(names) == count:
            return "the member is a shell" if count == 1 else "every member is a shell"
        return (
            f"shells: {first_few(names, 8)}; the other {count - len(names):,} of {count:,} members stay beams"
        )

    def _gap(self) -> str:
        return beside_beam_theory(self.result.first_factor, self.result.beam_factor)

    def _assumptions_text(self) -> Iterator[str]:
        result, units = self.result, self.result.structure.units
        longest = max(placed.length for placed in self.layout.placed_members.values())
        for heading, entries in (
            ("bears on one wall", result.contacts),
            ("keeps its section's shape", result.rigid_sections),
        ):
            if not (shown := entries[:MOST_ROWS]):
                continue
            columns = [TextColumn(heading, [one.name for one in shown])]
            if len(result.structure.members) > 1:
                columns.append(TextColumn("member", [one.member for one in shown]))
            columns.append(quantities("x", [one.x for one in shown], LENGTH, units, longest))
            if entries is result.contacts:
                contacts = result.contacts[:MOST_ROWS]
                columns.append(quantities("contact", [one.length for one in contacts], SECTION_LENGTH, units))
                columns.append(TextColumn("", ["assumed" * (not one.given) for one in contacts]))
            yield column_table(columns)
            yield from the_rest(len(entries), "places")

    def summary(self) -> Summary:
        result, facts = self.result, self.facts()
        gap = f"the shell is {self._gap()}" if result.modes and result.beam_factor else "with rigid sections"
        facts.insert(1, Fact("By beam theory", factor(result.beam_factor), gap))
        modes, columns = result.modes, self.mode_columns()
        bent = [mode.kind in ("local", "distortional") for mode in modes]
        units, several = result.structure.units, len(result.structure.members) > 1
        places = (
            (f"{mode.member}, " * several + f"x = {brief(mode.x, LENGTH, units)}") * shown
            for mode, shown in zip(modes, bent, strict=True)
        )
        columns.append(texts("Walls bend most near", places))
        return self.summary_of(
            "Elastic buckling with the walls free to deform", facts, columns, verdicts.buckling(result)
        )

    def basis(self) -> list[str]:
        return [*super().basis(), BEAM_FORCES]

    def chapters(self, summary: Summary, view: View | None, others: Sequence[object] = ()) -> list[Chapter]:
        result, units = self.result, self.result.structure.units
        several = len(result.structure.members) > 1
        contacts = table(
            texts("Support or load", (one.name for one in result.contacts)),
            texts("Member", (one.member * several for one in result.contacts)),
            column("x", (one.x for one in result.contacts), LENGTH, units),
            column("Contact length", (one.length for one in result.contacts), SECTION_LENGTH, units),
            texts("Length is", ("given" if one.given else "assumed" for one in result.contacts)),
        )
        rigid = table(
            texts("Held by", (one.name for one in result.rigid_sections)),
            texts("Member", (one.member * several for one in result.rigid_sections)),
            column("x", (one.x for one in result.rigid_sections), LENGTH, units),
        )
        members = self._shell_members()
        modes, *rest = super().chapters(summary, view, others)
        return [
            modes,
            chapter(
                "The shell",
                note(f"{members[0].upper()}{members[1:]}."),
                part("What bears on one wall", contacts),
                part("Sections that keep their shape", rigid),
            ),
            *rest,
        ]

    def eigenvalue_text(self, mode: BucklingMode) -> str:
        return f"load factor {significant(mode.factor)} as a shell"

    def scene(self, index: int = 0, *, most: int | None = None, facing: bool = True) -> Scene:
        from warpbeam.view.scene.shell_scene import shell_scene

        result, layout = self.result, self.layout
        beams = self.stations(
            (name for name in layout.placed_members if name not in result.shell_members), most
        )
        # A report, which gives `most`, shows all its modes through one camera.
        return shell_scene(
            result, layout, beams, self.labels(most), index, facing=facing, frame_all=most is not None
        )
