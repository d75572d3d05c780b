"""Steel sections by their designations. catalog-notice.txt credits the dimensions."""

from __future__ import annotations

import csv
import math
import re
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from warpbeam.sections.builders.designations import (
    INCH,
    MM,
    Designation,
    Product,
    in_inches,
    parsed,
    size_text,
    spelled_out,
)
from warpbeam.sections.builders.shapes import built_shape
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.fillets import SQUARE_TOE, Toe, box_contours, rolled_contour
from warpbeam.sections.section import Section
from warpbeam.sections.solid import solid_section, with_solid_constants
from warpbeam.sections.validation import length, naming

CatalogRow = dict[str, str]

FAMILIES = (
    "IPE, IPN, HE A, HE B, HE M, UPE, UPN, UB, UC, PFC, L, RHS, SHS, CHS, W, WT, C, MC, HSS, Pipe, "
    "and SSMA studs and tracks"
)
_COLUMNS = {"angle": {"h": "h", "b": "b", "t": "tw", "r": "r"}, "tube": {"d": "h", "t": "tw"}}
"""The column of the table that holds each dimension, where it has another name."""
KG_PER_M = 1.48816  # in one lb/ft
# Metric names round the depth of an American section, and its mass, by up to these fractions.
DEPTH_ROUNDING, MASS_ROUNDING = 0.04, 0.012


def catalog(designation: str, metres: float = 1e-3, name: str = "") -> Section:
    """The section of this designation, in a length unit that is `metres` long."""
    with naming(name):
        if not isinstance(designation, str):
            raise InputError(
                f"the designation is {designation!r}, but must be text", 'give a name such as "IPE 300"'
            )
        metres = length(metres, "metres, the size of the length unit,", key=("catalog",))
        try:
            section = _built(designation, metres)
        except InputError as error:
            error.diagnostics = tuple(replace(one, key=("catalog",)) for one in error.diagnostics)
            raise
    dimensions, points = dict(section.dimensions), dict(section.points)  # The cache keeps its own.
    return replace(section, name=name or section.designation, dimensions=dimensions, points=points)


def is_in_inches(designation: str) -> bool:
    """Whether the section's own table is in inches."""
    return _find(designation).metres == INCH


def designations() -> tuple[str, ...]:
    """Every section that the tables list, family by family."""
    return tuple(dict.fromkeys(row["designation"] for row in _rows().values()))


def search(text: str) -> list[Product]:
    """The sections that `text` names or starts to name, such as IPE 300, 330 and 360 for "ipe 3".

    If there are none, the InputError says why, and suggests the nearest.
    """
    typed = parsed(re.sub(r"(?<=[0-9])[\sxX×*/.,\-]+$", "", text))
    names = [name for name in _rows() if _starts_with(name, typed)]
    names.sort(key=lambda name: name.family != typed.family)
    found = [_product(_rows()[name]) for name in names]
    try:
        found.insert(0, _find(text))
    except InputError:
        if not found:
            raise
    return list({product.designation: product for product in found}.values())


def _starts_with(name: Designation, typed: Designation) -> bool:
    """Whether typing more letters of the family, and more digits and numbers, could give `name`."""
    if not name.family.startswith(typed.family):
        return False
    readings = [typed.numbers]
    if typed.family == "L" and len(typed.numbers) == 3 and typed.numbers[0] == typed.numbers[1]:
        readings.append(typed.numbers[1:])  # Two numbers may be the legs, and not a leg and the thickness.
    size = size_text(name.numbers)
    return any(size.startswith(size_text(numbers)) for numbers in readings)


@lru_cache(maxsize=256)
def _built(designation: str, metres: float) -> Section:
    """The section, solved on its real outline unless it is an I with parallel flanges, a tube or a stud."""
    product = _find(designation)
    scale = product.metres / metres
    size = {key: value * scale for key, value in product.dimensions.items()}
    toe = Toe(product.toe.radius * scale, product.toe.slope, product.toe.gauge * scale)
    section = built_shape(product.shape, size, toe=toe)
    if product.radii:
        outline = box_contours(size["h"], size["b"], size["t"], *(scale * r for r in product.radii))
        section = with_solid_constants(section, solid_section(outline))
    elif product.shape in ("channel", "tee", "angle") or product.toe != SQUARE_TOE:
        outline = [rolled_contour(product.shape, section.dimensions, toe)]
        section = with_solid_constants(section, solid_section(outline))
    return replace(section, designation=product.designation, made=product.made)


def _table(file_name: str) -> list[CatalogRow]:
    with Path(__file__).with_name(file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _rows() -> dict[Designation, CatalogRow]:
    rows = {parsed(row["designation"]): row for row in _table("catalog.csv")}
    for twin in _table("catalog-metric-names.csv"):
        rows[parsed(twin["designation"])] = rows[parsed(twin["same_as"])] | {
            "designation": twin["designation"]
        }
    # A metric W is also known without its width, where depth and mass tell it from the others.
    short: dict[Designation, list[CatalogRow]] = {}
    for (family, numbers), row in rows.items():
        if family == "W" and len(numbers) == 3:
            short.setdefault(Designation(family, numbers[::2]), []).append(row)
    return rows | {name: found[0] for name, found in short.items() if len(found) == 1}


def _find(designation: str) -> Product:
    name = parsed(designation)
    if re.match(r"\s*[2-4]\s*[X×\-]?\s*(?!X|PIPE|STD)[A-Z]", designation.upper()):
        raise InputError(
            f"{designation!r} is not in the catalogue, which holds single sections",
            "build it up from them with parts",
            code="unknown-section",
        )
    if product := spelled_out(name):
        return product
    row = _rows().get(name) or _american_twin(name)
    if row is None:
        raise _unknown(designation, name)
    return _product(row)


def _product(row: CatalogRow) -> Product:
    columns = _COLUMNS.get(row["shape"], {key: key for key in ("h", "b", "tw", "tf", "r")})
    return Product(
        row["designation"],
        row["shape"],
        INCH if row["unit"] == "in" else MM,
        {key: float(row[column]) for key, column in columns.items()},
        "cold-formed" if row["shape"] == "tube" else "rolled",
        Toe(*(float(row[column] or 0) for column in ("toe", "slope", "gauge"))),
    )


def _american_twin(name: Designation) -> CatalogRow | None:
    """The section in inches that a metric name such as C380x50.4 or L102x102x12.7 stands for."""
    family, numbers = name
    if family == "L":
        return _rows().get(Designation(family, tuple(map(in_inches, numbers))))
    if family not in ("C", "MC", "WT") or len(numbers) != 2:
        return None
    depth, mass = numbers[0] / 25.4, numbers[1] / KG_PER_M
    errors = {
        other: abs(mass / other.numbers[1] - 1)
        for other in _rows()
        if other.family == family and abs(depth / other.numbers[0] - 1) < DEPTH_ROUNDING
    }
    best = min(errors, key=errors.__getitem__, default=None)
    return _rows()[best] if best and errors[best] < MASS_ROUNDING else None


def _unknown(designation: str, name: Designation) -> InputError:
    """The error for a name that is not there: a drawing, a size that its family lacks, or another family."""
    missing = f"{designation[:100]!r} is not in the catalogue"
    otherwise = "give any other section as a shape, by its dimensions"
    if designation.lower().endswith((".dxf", ".dwg")):
        remedy = 'give a DXF file to a section of a model, as dxf = "FILE.dxf"'
        return InputError(
            f"{designation!r} is a drawing, and no name in the catalogue", remedy, code="unknown-section"
        )
    if near := _nearest(name):
        hint = f"did you mean {' or '.join(near)}?"
        return InputError(f"{missing} ({hint})", f"correct the name, or {otherwise}", code="unknown-section")
    if name.family and not any(other.family.startswith(name.family) for other in _rows()):
        missing += f", which has no family {name.family}"
    return InputError(missing, f"it holds {FAMILIES}; {otherwise}", code="unknown-section")


def _nearest(name: Designation) -> list[str]:
    """Up to three designations of the nearest size, from the family named, never from another."""
    family, numbers = name
    if not numbers or min(numbers) <= 0:
        return []

    def distance(other: Designation) -> float:
        # Where a number is left out, the depth comes first and the mass last.
        sizes = other.numbers
        both = zip(numbers, sizes, strict=True) if len(sizes) == len(numbers) else [(numbers[0], sizes[0])]
        gaps = [abs(math.log(a / b)) for a, b in both]
        if len(sizes) != len(numbers) > 1:
            gaps.append(min(abs(math.log(numbers[-1] / b)) for b in sizes) + 0.01)
        return 3 * gaps[0] + sum(gaps[1:])

    # "HE 300" and "Pipe 4" leave out the end of their family's name.
    alike = [other for other in _rows() if other.family == family]
    if family in ("", "HE", "PIPE"):
        alike = [other for other in _rows() if other.family.startswith(family)]
    near = [other for other in sorted(alike, key=distance) if distance(other) < 2]
    return list(dict.fromkeys(_rows()[other]["designation"] for other in near))[:3]
