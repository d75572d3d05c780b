"""What in a model keeps it, or one of its members, from being designed, and what is left to the engineer."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import MISSING, fields

from warpbeam.fem.model import Gravity, LineLoad, Member, PointLoad, Settlement, Structure, Temperature, Train
from warpbeam.fem.results import BucklingResult
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import first_few
from warpbeam.verification.codes.calculation import OutOfScope
from warpbeam.verification.codes.settings import AISI
from warpbeam.verification.design.analysis import torsion

UNDERSTOOD = {
    Structure: (
        "nodes members supports loads joints combinations masses imperfection title units stiffeners "
        "copes openings plane slack shear_deformation"
    ),
    Member: (
        "nodes section material roll section_end align release_start release_end elements offset_start "
        "offset_end through tension_only"
    ),
}
"""The fields that the design allows for. A model that uses any other is refused, so that none is ignored."""
LOADS = (PointLoad, LineLoad, Gravity, Temperature, Settlement, Train)
ALWAYS = (
    "joints, and the local effect of concentrated loads and reactions on webs and flanges",
    "the strength of supports and braces, and the forces that they need to restrain the members",
    "deflections, vibration, fatigue and fire",
)
COVERED_BY_CODES = {
    "local-buckling",
    "distortional-buckling",
    "walls-deform",
    "walls-not-checked",
    "cutouts-ignored",
}
"""The diagnostics of a buckling analysis for which the design has its own answer."""


def require_designable(structure: Structure) -> None:
    for name, member in structure.members.items():
        if member.material.fy is None:
            raise InputError(
                f"material {member.material.name!r} of member {name!r} has no fy, and a design needs it",
                'give its yield strength, such as fy = "355 MPa"',
                code="missing-key",
                key=("materials", member.material.name),
            )
    places: list[tuple[Structure | Member, tuple[str, ...]]] = [(structure, ())]
    places += [(member, ("members", name)) for name, member in structure.members.items()]
    for item, key in places:
        for one in fields(item):
            default = one.default_factory() if one.default_factory is not MISSING else one.default
            if one.name not in UNDERSTOOD[type(item)].split() and getattr(item, one.name) != default:
                raise _unsupported(".".join((*key, one.name)), (*key, one.name))
    for load in structure.loads:
        if not isinstance(load, LOADS):
            raise _unsupported(load.label, load.key)


def _unsupported(subject: str, key: tuple[str | int, ...]) -> InputError:
    remedy = "remove it, or take the forces from `warpbeam static` and check by hand"
    return InputError(f"the design does not allow for {subject}", remedy, code="not-designable", key=key)


def cutout_reason(structure: Structure, name: str) -> str | None:
    kinds = [
        kind
        for kind, cut in (("cope", structure.copes), ("opening", structure.openings))
        if any(one.member == name for one in cut)
    ]
    return f"the reduced section at its {' and its '.join(kinds)} is not covered" if kinds else None


def require_covered(member: Member) -> None:
    """Refuse a member that no code covers."""
    if member.section.walls is None:
        raise OutOfScope("its section has no walls, so that it cannot be classified: give it by a shape")
    if member.through:
        raise OutOfScope("the clauses are for straight members, and it is an arc")


def torsion_reason(shares: tuple[float, float], closed: bool, code: str) -> str | None:
    """`shares` are those of `torsion_shares`. The direct strength checks add the warping stress."""
    warping, shear = shares
    if warping > torsion.MOST_WARPING and code != AISI:
        return (
            f"torsion is not covered, and its warping stress is above {100 * torsion.MOST_WARPING:g} "
            "% of yield"
        )
    if shear > torsion.MOST_SHEAR[closed]:
        return (
            "torsion is not covered, and its shear stress is above "
            f"{100 * torsion.MOST_SHEAR[closed]:g} % of yield"
        )
    return None


def left_by_shell(solved: BucklingResult) -> Iterator[tuple[str, list[str]]]:
    """What the shell check did not see, each with the members concerned."""
    shell, members = solved.shell, solved.structure.members
    solid = {name for name, member in members.items() if member.section.is_solid_bar}
    if beams := [name for name in members if name not in solid and not (shell and name in shell.members)]:
        yield "distortion of the section, which the shell check left out", beams
    if shell and shell.factor is not None:
        if shell.kind == "local" and shell.factor < solved.first_factor:
            yield "distortion at restraints, since a local mode comes first in the shell", list(shell.members)
        elif len(shell.members) > 1:
            yield "distortion in modes above the shell's lowest", list(shell.members)


def kept_diagnostics(solved: BucklingResult, code: str) -> Iterator[Diagnostic]:
    """Those of the buckling analysis that bear on the design.

    Local buckling is in the codes' rules for slender walls. But where it comes below the design loads in a
    section that is not cold-formed, a web may be giving way under a load, which they do not cover.
    """
    shell = solved.shell
    crushes = code != AISI and shell and shell.kind == "local" and (shell.factor or 0.0) < 1
    for one in solved.diagnostics:
        if one.code not in COVERED_BY_CODES or (crushes and one.code == "local-buckling"):
            yield one


def of_model(structure: Structure, several_cases: bool) -> Iterator[Diagnostic]:
    if several_cases and not structure.combinations:
        remedy = "add [combinations] with the factors of the code"
        yield Diagnostic("cases-taken-alone", "unsafe", "each load case is taken alone", remedy, ("loads",))
    if structure.plane:
        yield Diagnostic(
            "design-in-plane-only",
            "unsafe",
            f"plane = {structure.plane!r} holds every member sideways, so buckling out of the "
            "plane is not checked",
            "remove `plane`, and give the real lateral restraints",
            ("plane",),
        )
    if structure.imperfection:
        message = "the design uses the imperfections of its code, and not the model's [imperfection]"
        yield Diagnostic("imperfection-unused", "note", message, key=("imperfection",))


def naming(text: str, members: list[str], count: int) -> str:
    """A line of `not_checked`, with its members unless they are all of the model's `count`."""
    return text if len(members) == count else f"{text}: {first_few(members, 8)}"
