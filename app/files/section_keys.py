"""The keys of a section. Those of the shapes come from the shapes themselves."""

from __future__ import annotations

from warpbeam.fem import units as u
from warpbeam.files import input_limits
from warpbeam.files.kinds import (
    DISTANCE,
    FLAG,
    NAME,
    Choice,
    Either,
    Hint,
    Kind,
    ListOf,
    Quantity,
    Row,
    Table,
    Text,
    Whole,
)
from warpbeam.sections.builders.joining import MOST_WALLS
from warpbeam.sections.builders.shapes import SHAPES
from warpbeam.sections.section import MAKES, MOST_PARTS, SIDES

YZ = Row((DISTANCE, DISTANCE), "two coordinates [y, z]")
SECTION_POINT = Either((Text(), YZ), 'the name of a point such as "top", or [y, z] from the centroid')
WALL_KEYS = ("points", "walls", "t", "closed", "r", "arcs")
DRAWING_KEYS = ("dxf", "t", "layer", "length_unit", "closed")

_SIZE = Quantity(u.LENGTH, "positive")
_SIZE_OR_NONE = Quantity(u.LENGTH, "not negative")
_POINT = Whole(0, input_limits.ENTRIES)

_CONSTANTS: dict[str, tuple[Kind, str]] = {
    "A": (Quantity(u.AREA, "positive"), "the area"),
    "Iy": (Quantity(u.SECOND_MOMENT, "positive"), "the second moment of area about y, of z^2"),
    "Iz": (Quantity(u.SECOND_MOMENT, "positive"), "the second moment of area about z, of y^2"),
    "It": (Quantity(u.SECOND_MOMENT, "not negative"), "the torsion constant"),
    "Iw": (Quantity(u.WARPING_CONSTANT, "not negative"), "the warping constant"),
    "Iyz": (Quantity(u.SECOND_MOMENT), "the product of area"),
    "ys": (DISTANCE, "y of the shear centre from the centroid"),
    "zs": (DISTANCE, "z of the shear centre from the centroid"),
    "beta_y": (DISTANCE, "the Wagner constant for My, negative when the larger flange is on top"),
    "beta_z": (DISTANCE, "the Wagner constant for Mz"),
    "beta_w": (Quantity(u.NUMBER), "the Wagner constant for the bimoment"),
    "Ay": (Quantity(u.AREA, "positive"), "the shear area along y, for shear_deformation"),
    "Az": (Quantity(u.AREA, "positive"), "the shear area along z, for shear_deformation"),
}


def _dimensions() -> dict[str, tuple[Kind, str]]:
    keys: dict[str, tuple[Kind, str]] = {}
    for form in SHAPES.values():
        for key in form.dimensions:
            kind: Kind = _SIZE_OR_NONE if key in ("r", "c") else _SIZE
            if key in form.angles:
                kind = Quantity(u.ANGLE)
            elif key in form.counts:
                kind = Whole(1, input_limits.ENTRIES)
            users = ", ".join(name for name, other in SHAPES.items() if key in other.dimensions)
            keys[key] = (kind, f"a dimension of the shapes {users}")
    return keys


def _one_or_list(kind: Kind, each: str) -> Kind:
    return Either((kind, ListOf(kind)), f"one length, or a list with one for each {each}")


_SIDE = Choice(SIDES)
_PART = Table(
    {
        "section": (NAME, "the name of another section, or a designation in the catalogue"),
        "mirror": (FLAG, "whether its y is reversed, before it is turned"),
        "turn": (Quantity(u.ANGLE), "the angle by which it is turned, from y toward z"),
        "on": (_SIDE, "the side of the parts before it on which it lies"),
        "align": (_SIDE, "with on: the side on which it is flush with them (default: it is centred)"),
        "shift": (DISTANCE, "with on: how far it is moved along that side, toward +y or +z"),
        "at": (YZ, "in place of on: where the middle of its width and depth lies"),
    },
    aliases={"catalog": "section"},
    hints=dict.fromkeys(("rotate", "rotation", "angle", "roll"), Hint("turn", "a part is turned by turn")),
    required=("section",),
)

SECTION = Table(
    {
        "shape": (
            Choice(
                tuple(SHAPES),
                hints={
                    **dict.fromkeys(("h", "w", "ibeam"), 'write "I"'),
                    **dict.fromkeys(("c", "u"), 'write "channel" or "lipped_channel"'),
                    **dict.fromkeys(("rhs", "shs", "hss"), 'write "box"'),
                    **dict.fromkeys(("chs", "pipe"), 'write "tube"'),
                    **dict.fromkeys(("rod", "bar", "circle"), 'write "round" or "rectangle"'),
                    **{"t": 'write "tee"', "l": 'write "angle"', "z": 'write "zed"'},
                },
            ),
            "the kind of shape",
        ),
        "catalog": (NAME, 'a designation such as "IPE 300"'),
        "parts": (
            ListOf(
                Either((NAME, _PART), "a name, or a table with section and on"), "a list of parts", MOST_PARTS
            ),
            "the parts of a built-up section, joined wherever they touch",
        ),
        "dxf": (NAME, "the path of a drawing of the mid-line or the outline, relative to the model file"),
        "layer": (NAME, "the one layer of the drawing to read (default: all that are visible)"),
        "length_unit": (NAME, "the unit of the drawing (default: its own, or else that of the model)"),
        "made": (Choice(MAKES), "how the section was made"),
        **_dimensions(),
        **_CONSTANTS,
        "top": (DISTANCE, "beside constants: z of the top face from the centroid, above zero"),
        "bottom": (DISTANCE, "beside constants: z of the bottom face from the centroid, below zero"),
        "t": (
            _one_or_list(_SIZE, "wall"),
            "the thickness of a shape, or of the walls of a chain or a drawing",
        ),
        "r": (_one_or_list(_SIZE_OR_NONE, "point"), "the inside radius of corners, or the root radius"),
        "points": (
            ListOf(YZ, "a list of points [[y, z], ...]", 2 * MOST_WALLS),
            "points [y, z] on the mid-line of the walls",
        ),
        "walls": (
            ListOf(Row((_POINT, _POINT, _SIZE), "a wall [i, j, t]"), "a list of walls [[i, j, t], ...]"),
            "walls [i, j, t] between points, counted from 0",
        ),
        "closed": (FLAG, "whether a chain's ends are joined, or a drawing or constants are hollow"),
        "arcs": (
            ListOf(Row((_POINT, _POINT, Quantity(u.ANGLE)), "[i, j, degrees]"), "[[i, j, degrees], ...]"),
            "walls [i, j, degrees] that are circular arcs, turning from y toward z",
        ),
    },
    aliases={"J": "It", "Cw": "Iw", "Iω": "Iw", "catalogue": "catalog"},
    hints={
        **dict.fromkeys(
            ("ix", "ixx"),
            Hint(
                "Iy",
                "x runs along the member: the strong axis of an upright section is Iy, the weak one Iz, "
                "and the torsion constant It",
            ),
        ),
        **dict.fromkeys(
            ("zj", "betax"),
            Hint("beta_y", "give beta_y, which is -2*zj: negative with the larger flange on top"),
        ),
        **dict.fromkeys(
            ("x0", "xo", "y0", "yo", "z0", "zo"), Hint("ys", "the shear centre from the centroid is ys, zs")
        ),
        **dict.fromkeys(("depth", "height"), Hint("h", "the outside depth is h")),
        **dict.fromkeys(("bf", "width"), Hint("b", "the outside width is b")),
        "area": Hint("A", "the area is A"),
        "type": Hint("shape", "the kind of section is shape"),
    },
)
