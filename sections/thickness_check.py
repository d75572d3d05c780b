"""Where a section's constants may be unsafe: walls too thick or too thin, and parts that may be loose."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import length_text
from warpbeam.sections.fillets import LARGEST_ROOT, ROLLED, THICKEST_WEB, free_edge, real_contours, tee_joint
from warpbeam.sections.midline import Midline
from warpbeam.sections.section import Section, Walls
from warpbeam.sections.solid import solid_section
from warpbeam.sections.vlasov import Analysis

TOLERANCE = 0.05
EXACT = ("tube", "rectangle", "round")
CORNER = 0.08
"""What a sharp corner adds to It, over the fourth power of its thinner wall: from the solid angle's."""
# The estimate of the shear centre's error is a third of the true one in a thick channel.
ESTIMATE_MARGIN = 4
# Steel decking and the largest box girders are about 4,000 wall thicknesses wide.
WIDEST = 10_000


def section_diagnostics(section: Section) -> list[Diagnostic]:
    """Says if a wall is too thin to be meant, It or A is 5 % too high, or the shear centre is 5 % out."""
    walls, key = section.walls, ("sections", section.name)
    if walls is None:
        return []
    size, thinnest = float(np.ptp(walls.points, axis=0).max()), float(walls.t.min())
    if size > WIDEST * thinnest:
        message = (
            f"a wall is only {length_text(thinnest)} thick, in a section {length_text(size)} across, "
            "so it buckles under almost no stress"
        )
        return [Diagnostic("wall-too-thin", "unsafe", message, "check the unit of its thickness", key)]
    if section.parts_It:
        return _loose_parts(section)
    if section.shape in EXACT or section.contours or section.designation:
        return []
    rolled_channel = section.shape == "channel" and section.dimensions["r"] > 0
    if _is_plainly_thin(section, walls) and not (rolled_channel or _is_beyond_joint_formula(section)):
        return []

    analysis = Analysis(Midline.of(walls))
    centre, solid = analysis.thick_centre(), None
    far = abs(centre - complex(section.ys, section.zs)) > TOLERANCE / ESTIMATE_MARGIN * _polar_radius(section)
    if far or rolled_channel or _is_beyond_joint_formula(section):
        solid = _solved(section)
    if solid:
        centre = complex(solid.ys, solid.zs) + complex(*solid.centroid)
    found = [*_too_high(section, analysis, solid), *_shear_centre_error(section, centre)]
    if errors := [text for constants, text in found if not section.overridden.issuperset(constants)]:
        message = f"its walls are too thick for thin-walled theory ({'; '.join(errors)})"
        remedy = "give the true constants beside its geometry, or import it from sectionproperties"
        return [Diagnostic("stocky-section", "unsafe", message, remedy, key)]
    if (
        rolled_channel
        and "ys" not in section.overridden
        and abs(centre.real / section.ys - 1) > TOLERANCE / 2
    ):
        message = (
            f"its shear centre is that of its mid-line, at ys = {length_text(section.ys)}, "
            f"and that of its real outline is at {length_text(centre.real)}"
        )
        return [Diagnostic("mid-line-shear-centre", "note", message, "give that ys beside its shape", key)]
    return []


def _loose_parts(section: Section) -> list[Diagnostic]:
    """Says what a built-up section owes to continuous welds, unless the user has said that it has them."""
    if (
        section.made == "welded"
        or "It" in section.overridden
        or section.It < (1 + TOLERANCE) * section.parts_It
    ):
        return []
    message = (
        f"its parts are taken as welded together along every edge, so It is "
        f"{section.It / section.parts_It:.3g} times their sum, and walls that lie together buckle as one"
    )
    remedy = (
        f'write made = "welded" if they are; for bolts, screws or stitch welds give It = "'
        f'{length_text(section.parts_It, 4)}", and check each part for local buckling'
    )
    return [Diagnostic("parts-taken-as-welded", "unsafe", message, remedy, ("sections", section.name))]


def _polar_radius(section: Section) -> float:
    return math.sqrt((section.Iy + section.Iz) / section.A + section.ys**2 + section.zs**2)


def _has_fillets(section: Section) -> bool:
    return section.shape in ROLLED and section.dimensions["r"] > 0


def _is_beyond_joint_formula(section: Section) -> bool:
    """Whether a shape with fillets has a thicker web or a larger root radius than rolled sections have."""
    if not _has_fillets(section):
        return False
    size = section.dimensions
    flange = min(value for key, value in size.items() if key == "t" or key.startswith("tf"))
    return size.get("tw", flange) > THICKEST_WEB * flange or size["r"] > LARGEST_ROOT * flange


def _solved(section: Section) -> Section | None:
    """The real outline, solved about the section's centroid, unless thick walls make it cross itself."""
    try:
        return solid_section(real_contours(section))
    except InputError:
        return None


def _is_plainly_thin(section: Section, walls: Walls) -> bool:
    """Whether the walls are too slender for any error to matter: a free edge takes only 0.315·t."""
    start, end = walls.points[walls.ends.T]
    least = (section.Iy * section.Iz - section.Iyz**2) / (section.Iy + section.Iz)  # Under the minor moment.
    return bool(
        (np.hypot(*(end - start).T) > 9 * walls.t).all() and walls.t.max() ** 2 < 0.01 * least / section.A
    )


def _too_high(section: Section, analysis: Analysis, solid: Section | None) -> Iterator[tuple[list[str], str]]:
    """For It and A, if too high: the constant's name in a list, and a description."""
    if solid:
        It, A = solid.It, solid.A
    elif _has_fillets(section):
        return  # It and A are those of the real outline already.
    else:
        torsion, overlap = _at_points(analysis.line)
        It = max(analysis.torsion() + torsion, 0.4 * analysis.torsion())  # A square bar has 0.42.
        A = analysis.thin.A - overlap
    for name, true, power in (("It", It, 4), ("A", A, 2)):
        if (excess := getattr(section, name) / true - 1) > TOLERANCE:
            yield (
                [name],
                f"{name} is about {100 * excess:.0f} % too high, and nearer {length_text(true, power)}",
            )


def _shear_centre_error(section: Section, centre: complex) -> Iterator[tuple[list[str], str]]:
    """If the section's shear centre is far from `centre`: the constants at fault, and a description."""
    gap = centre - complex(section.ys, section.zs)
    if (error := abs(gap) / _polar_radius(section)) > TOLERANCE:
        parts = {"ys": (gap.real, centre.real), "zs": (gap.imag, centre.imag)}
        wrong = {name: true for name, (part, true) in parts.items() if abs(part) > 0.5 * abs(gap)}
        nearer = " and ".join(f"{name} = {length_text(true)}" for name, true in wrong.items())
        yield (
            [*wrong],
            f"the shear centre is out by about {100 * error:.0f} % of the polar radius, and nearer {nearer}",
        )


def _at_points(line: Midline) -> tuple[float, float]:
    """What free edges, corners and junctions add to It, and the area that the junctions count twice."""
    points, thickness = line.ends.ravel(), np.repeat(line.t, 2)
    meeting = np.bincount(points)
    torsion = sum(map(free_edge, thickness[meeting[points] == 1].tolist()))
    leaving = line.leaving()
    overlap = 0.0
    for point in np.flatnonzero(meeting > 1):
        t = thickness[points == point]
        if len(t) == 2:
            first, second = leaving[points == point]
            torsion += CORNER * t.min() ** 4 * (first.conjugate() * second).imag ** 2
        else:
            flange, web = _flange_and_web(t)
            # A solid cross gains four times what a tee does.
            torsion += (len(t) - 2) ** 2 * (tee_joint(flange, web, 0.0) - flange * min(web, flange) ** 3 / 6)
            overlap += (len(t) - 2) * flange * web / 2
    return float(torsion), min(overlap, 0.5 * float(line.length @ line.t))


def _flange_and_web(t: Array) -> tuple[float, float]:
    """At a junction, the thickness that runs through, and the odd one."""
    flange = float(np.median(t))
    return flange, float(t[np.abs(t - flange).argmax()])
