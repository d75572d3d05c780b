"""Which checks are made of a solved model: those of every analysis, and those of buckling."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from warpbeam.fem.assembly.attachments import Where
from warpbeam.fem.assembly.stiffness import Stiffness
from warpbeam.fem.diagnostics import (
    alternative_readings,
    deflection_before_buckling,
    details,
    member_warnings,
    shear_strain,
    support_axes,
    support_warnings,
    theory_limits,
)
from warpbeam.fem.element.dofs import UX
from warpbeam.fem.solution.critical_factors import Critical
from warpbeam.sections.common.diagnostic import Diagnostic


def on_model(stiffness: Stiffness) -> Iterator[Diagnostic]:
    """The checks of an analysis that finds no buckling factor."""
    yield from _on_any(stiffness)
    yield from support_axes.misaligned(stiffness.system.prepared).diagnostics()


def _on_any(stiffness: Stiffness, twisting: Collection[str] = ()) -> Iterator[Diagnostic]:
    """The checks of every analysis. `twisting` names the members that buckle sideways as beams."""
    prepared = stiffness.system.prepared
    yield from details.cutouts_ignored(prepared.structure)
    yield from support_warnings.loads_into_supports(stiffness)
    yield from support_warnings.close_supports(prepared)
    yield from support_warnings.nearly_redundant(stiffness)
    yield from member_warnings.leaning_columns(prepared)
    yield from member_warnings.slight_kinks(prepared)
    yield from member_warnings.tight_arcs(prepared)
    yield from member_warnings.stepped_tapers(prepared)
    yield from member_warnings.warping_through_hinges(prepared)
    yield from member_warnings.spinning_beams(stiffness, twisting)


def on_buckling(found: Critical, wanted: int) -> Iterator[Diagnostic]:
    """The checks of a buckling analysis that was asked for `wanted` modes."""
    loaded, forward = found.loaded, found.forward
    system = loaded.system
    forces = loaded.forces(forward.values[0] if len(forward.values) else 1.0)
    yield from _on_any(loaded.carrying, member_warnings.twisting_members(found))
    if loaded.carrying is not loaded.eigen.stiffness:
        yield from support_warnings.nearly_redundant(loaded.eigen.stiffness)
    yield from member_warnings.missing_wagner(system, forces)
    if system.prepared.imposed.forces.any() and not loaded.forces(1.0).any():
        message = "the structure follows its temperatures and settlements freely, so they strain no member"
        yield Diagnostic("deforms-freely", "warning", message, "check what the supports hold", ("loads",))
    elif (system.loads.where == Where.LINE).any() and not loaded.forces(1.0).any():
        message = "the loads go straight into the supports and strain no member"
        yield Diagnostic("load-into-support", "warning", message, "check where they act", ("loads",))
    yield from support_warnings.huge_reactions(system, loaded.scaled)
    yield from theory_limits.flutter(found)
    yield from alternative_readings.on_buckling(found)
    if len(forward.values):
        yield from theory_limits.closed_warping(system, forward.derivatives, forward.energies)
        yield from theory_limits.large_strain(system, forces)
        yield from missing_modes(len(forward.values), wanted)
    elif system.prepared.fixed_mesh.any() and (loaded.scaled.forces[UX] < 0).any():
        name = system.prepared.placed_members[system.prepared.fixed_mesh.argmax()].name
        yield Diagnostic(
            "mesh-hides-mode",
            "unsafe",
            "no mode was found, but `elements` may leave too few degrees of freedom for one",
            "leave the key out",
            ("members", name, "elements"),
        )


def on_first_factor(found: Critical) -> Iterator[Diagnostic]:
    """What the effects that linear beam theory leaves out would do to the first factor."""
    if len(found.forward.values):
        yield from deflection_before_buckling.snap_through(found)
        yield from deflection_before_buckling.curvature(found)
        yield from shear_strain.on_buckling(found)


def missing_modes(found: int, wanted: int) -> Iterator[Diagnostic]:
    """A note if the model has fewer modes than were asked for."""
    if found < wanted:
        yield Diagnostic("fewer-modes", "note", f"only {found} of the {wanted} modes asked for were found")
