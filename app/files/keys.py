"""Every table and key of a model file. This one table drives reading, suggestions and the JSON Schema."""

from __future__ import annotations

from warpbeam.fem import units as u
from warpbeam.fem.model import DOF_NAMES, PRESETS
from warpbeam.fem.size_limits import MAX_ELEMENTS, MAX_MODES
from warpbeam.files.design_keys import DESIGN
from warpbeam.files.kinds import (
    DISTANCE,
    FLAG,
    NAME,
    Choice,
    Degrees,
    Either,
    Hint,
    Kind,
    ListOf,
    Named,
    Quantity,
    Row,
    Schema,
    ShareOrStress,
    Table,
    Text,
    Whole,
)
from warpbeam.files.section_keys import SECTION, SECTION_POINT, YZ

FORMAT = 1
MOST_WHEELS = 100

_NUMBER = Quantity(u.NUMBER)
_SIZE = Quantity(u.LENGTH, "positive")
_ON_MEMBER = Quantity(u.LENGTH, share=True)
_DIRECTION = Row((_NUMBER,) * 3, "a direction [x, y, z]")
_WARPING = {"warping": "warp"}


def _stiffnesses(per_length_with_span: bool) -> Table:
    dimensions = (u.LINE_FORCE,) * 3 + (u.ROTATION_STIFFNESS,) * 3 + (u.WARPING_STIFFNESS,)
    return Table(
        {
            dof: (Quantity(dimension, "not negative", per_length_with_span), f"stiffness in {dof}")
            for dof, dimension in zip(DOF_NAMES, dimensions, strict=True)
        },
        _WARPING,
    )


def _line(dimension: u.Dimension) -> Kind:
    ends = Row((Quantity(dimension),) * 2, "one value, or [start, end]")
    return Either((Quantity(dimension), ends), ends.expected)


UNITS = Table(
    {
        "force": (NAME, "the unit of force of bare numbers and results (default N)"),
        "length": (NAME, "the unit of length of bare numbers and results (default mm)"),
    },
    hints=dict.fromkeys(
        ("stress", "moment", "mass", "time", "angle"),
        Hint(
            "force",
            "only force and length are chosen, and the rest follows from them: "
            "give a value its own unit instead",
        ),
    ),
)

MATERIAL = Table(
    {
        "E": (Quantity(u.STRESS, "positive"), "Young's modulus"),
        "nu": (_NUMBER, "Poisson's ratio"),
        "G": (Quantity(u.STRESS, "positive"), "the shear modulus"),
        "density": (Quantity(u.DENSITY, "not negative"), "mass per volume"),
        "fy": (Quantity(u.STRESS, "positive"), "the yield strength"),
        "hardening": (Quantity(u.NUMBER, "not negative"), "the tangent modulus after yield, over E"),
        "plateau": (Quantity(u.NUMBER, "positive"), "the strain at which hardening starts, in yield strains"),
        "alpha": (Degrees(power=-1), "the thermal expansion, per kelvin"),
    },
    aliases={"ν": "nu", "rho": "density", "ρ": "density"},
    hints=dict.fromkeys(("v", "poisson", "poissonsratio", "mu"), Hint("nu", "Poisson's ratio is nu")),
    required=("E",),
)

NODE = Row((DISTANCE,) * 3, "three coordinates [x, y, z]")

_DOF = Choice(DOF_NAMES, _WARPING)
_RELEASE = Either(
    (_DOF, ListOf(_DOF), _stiffnesses(False)),
    'a list of degrees of freedom such as ["ry", "rz"], or their stiffnesses such as { ry = "500 kNm/rad" }',
)
_MEMBER_KEYS: dict[str, tuple[Kind, str]] = {
    "section": (NAME, "the name of its section"),
    "material": (NAME, "the name of its material"),
    "roll": (Quantity(u.ANGLE), "the turn of y and z about x, in degrees"),
    "align": (SECTION_POINT, "the point of the section that lies on the line between the nodes"),
    "release_start": (_RELEASE, "hinges, or the stiffnesses of the connection, at the first node"),
    "release_end": (_RELEASE, "hinges, or the stiffnesses of the connection, at the second node"),
    "elements": (Whole(1, MAX_ELEMENTS), "a fixed number of elements, instead of the solver's own mesh"),
    "tension_only": (FLAG, "whether it goes slack in compression"),
}
_XYZ = Row((Quantity(u.LENGTH),) * 3, "three lengths [x, y, z]")
MEMBER = Table(
    {
        "nodes": (Row((NAME, NAME), 'two names, such as ["A", "B"]'), "its first and second node"),
        "length": (Quantity(u.LENGTH, "positive"), "instead of nodes: its length from the origin along X"),
        "section_end": (NAME, "the section at the second node, for a taper"),
        "offset_start": (_XYZ, "a rigid arm from the first node to the member's start, in global axes"),
        "offset_end": (_XYZ, "a rigid arm from the second node to the member's end, in global axes"),
        "through": (_XYZ, "a point between its ends, through which it runs as a circular arc"),
        **_MEMBER_KEYS,
    },
    hints=dict.fromkeys(("l", "span"), Hint("length", "the distance between its ends is length")),
)

_SKEW = Table(
    {"x": (_DIRECTION, "the x direction"), "y": (_DIRECTION, "a direction in the x-y plane")},
    required=("x", "y"),
)
_SPAN = Row((_ON_MEMBER,) * 2, '[start, end] or "all"')
_NAMES = Either((NAME, ListOf(NAME)), "a name in quotes, or a list of names")
_SERIES = Table(
    {
        "every": (Quantity(u.LENGTH, "positive", share=True), 'the spacing, such as "1.5 m" or "L/4"'),
        "from": (_ON_MEMBER, "the first distance (default 0)"),
        "to": (_ON_MEMBER, "the distance that the series does not pass (default L)"),
    },
    hints={
        **dict.fromkeys(("step", "spacing", "pitch"), Hint("every", "the spacing is every")),
        **dict.fromkeys(("n", "count"), Hint("every", 'for four equal spaces write every = "L/4"')),
        "start": Hint("from", "the first distance is from"),
        "end": Hint("to", "the last distance is to"),
    },
    required=("every",),
)
_POSITIONS = Either(
    (_ON_MEMBER, ListOf(_ON_MEMBER), _SERIES),
    'a distance such as "2 m" or "L/2", a list of them, or { every = "1.5 m" }',
)
_PLACE: dict[str, tuple[Kind, str]] = {
    "node": (_NAMES, "the node at which it acts, or a list"),
    "member": (
        _NAMES,
        "the member on which it acts, or a list; beside node, the one whose section and axes are meant",
    ),
    "x": (_POSITIONS, "the distance from the member's first node, a list, or a series with every"),
    "span": (Either((Choice(("all",)), _SPAN), _SPAN.expected), "the stretch of the member that it covers"),
    "at": (SECTION_POINT, "the point of the section: a name, or [y, z] from the centroid"),
    "offset": (YZ, "[dy, dz] added to that point"),
    "axes": (
        Either((Choice(("global", "local")), _SKEW), '"global", "local" or { x = [..], y = [..] }'),
        "the axes of its degrees of freedom or components",
    ),
    "on_wall": (FLAG, "whether the point lies in a wall and warps with it"),
}
_LABEL = (NAME, "what results and messages call it")
_CONTACT = (_SIZE, "the length along the member over which it bears on a wall")

_HELD = Choice(
    (*DOF_NAMES, *PRESETS),
    {**_WARPING, "pinned": "pin", "fixed": "clamped"},
    hints={
        "roller": 'list the degrees of freedom that it holds, such as ["uy", "uz"]',
        "all": 'write "clamped"',
    },
)
_SHEAR = Quantity(u.FORCE, "not negative")
SUPPORT = Table(
    {
        "name": _LABEL,
        "fix": (
            Either((_HELD, ListOf(_HELD)), "a degree of freedom or a preset, or a list"),
            "what it holds rigidly",
        ),
        "springs": (_stiffnesses(True), "stiffnesses by degree of freedom, per length with a span"),
        "shear": (
            Table({dof: (_SHEAR, f"shear stiffness in {dof}") for dof in DOF_NAMES[:3]}),
            "the stiffness of a shear panel along a span, a force",
        ),
        "buckling_only": (FLAG, "whether it restrains the mode alone, and carries no load before buckling"),
        **_PLACE,
        "contact": _CONTACT,
    },
    hints=dict.fromkeys(
        ("type", *DOF_NAMES), Hint("fix", 'say what it holds with fix, such as fix = ["uy", "uz"]')
    ),
)

_MOVEMENT = Table(
    {dof: (DISTANCE, f"the movement in {dof}") for dof in DOF_NAMES[:3]}
    | {dof: (Quantity(u.ANGLE), f"the rotation {dof}, in degrees") for dof in DOF_NAMES[3:6]}
)
LOAD = Table(
    {
        "name": _LABEL,
        **{f"F{axis}": (Quantity(u.FORCE), f"a force in {axis} at a point") for axis in "xyz"},
        **{f"M{axis}": (Quantity(u.MOMENT), f"a moment about {axis} at a point") for axis in "xyz"},
        "B": (Quantity(u.BIMOMENT), "a bimoment at a point"),
        **{f"q{axis}": (_line(u.LINE_FORCE), f"a force per length in {axis}") for axis in "xyz"},
        "mx": (_line(u.MOMENT.per_length()), "a torque per length"),
        "projected": (FLAG, "whether a line load is per length projected across its direction, as snow is"),
        "temperature": (Degrees(), "a uniform rise in temperature, in kelvin"),
        "settlement": (_MOVEMENT, "the movement of the support at this place"),
        "gravity": (Row((Quantity(u.ACCELERATION),) * 3, "an acceleration [gx, gy, gz]"), "self-weight"),
        "lever": (Row((DISTANCE,) * 3, "a direction [x, y, z]"), "makes the moment a couple on this lever"),
        "moment_type": (
            Choice(
                ("semitangential", "fixed_direction"),
                hints={"quasitangential": "for a quasi-tangential moment give lever = [x, y, z] instead"},
            ),
            "how the moment turns with the structure",
        ),
        "constant": (FLAG, "whether it is left out of the multiplication by the buckling factor"),
        "case": (NAME, "the name of its load case"),
        **_PLACE,
        "contact": _CONTACT,
    },
    hints={
        **dict.fromkeys(("n", "p", "f", "force"), Hint("Fx", "a force at a point is Fx, Fy or Fz")),
        **dict.fromkeys(("q", "w", "udl"), Hint("qz", "a line load is qz, qy or qx")),
        **dict.fromkeys(("m", "t", "moment"), Hint("Mx", "a moment at a point is Mx, My or Mz")),
    },
)

_BY_WHEEL = Either(
    (Quantity(u.FORCE), ListOf(Quantity(u.FORCE))), "a force, or a list with one for each wheel"
)
TRAIN = Table(
    {
        "name": _LABEL,
        "path": (
            Either((NAME, ListOf(NAME)), "a member, or a list of them"),
            "the members that it runs along",
        ),
        "wheels": (
            ListOf(Quantity(u.LENGTH, "not negative"), 'a list such as [0, "3.6 m"]', MOST_WHEELS),
            "the distance of each wheel behind the first, such as [0, 3600]",
        ),
        **{f"F{axis}": (_BY_WHEEL, f"the force in global {axis.upper()} of each wheel") for axis in "xyz"},
        "position": (DISTANCE, "the distance of the first wheel along the path (default: anywhere)"),
        **{key: LOAD.keys[key] for key in ("at", "offset", "contact", "constant", "case")},
    },
    hints={
        **dict.fromkeys(("member", "members"), Hint("path", "the members that it runs along are its path")),
        "x": Hint("position", "to hold it in one place, give its position"),
    },
    required=("wheels",),
)

MASS = Table(
    {
        "name": _LABEL,
        "mass": (Quantity(u.MASS, "not negative", True), "the mass, per length with a span"),
        "inertia": (
            Row((Quantity(u.ROTARY_INERTIA, "not negative", True),) * 3, "[Ixx, Iyy, Izz]"),
            "its rotary inertia about its own centre, per length with a span",
        ),
        **_PLACE,
    },
    required=("mass",),
)

STIFFENER = Table(
    {
        "name": _LABEL,
        "member": (_NAMES, "the member that it stiffens, or a list"),
        "x": (_POSITIONS, "the distance from the member's first node, a list, or a series with every"),
        "t": (_SIZE, "the thickness of the plate"),
        "sides": (
            Choice(("both", "left", "right"), {"2": "both", "1": "right"}),
            "the sides of the web that have a plate: left is towards -y (default both)",
        ),
        "b": (_SIZE, "how far it stands out from the face of the web (default: to the flange tips)"),
    },
    hints={
        "thickness": Hint("t", "its thickness is t"),
        "width": Hint("b", "its width from the face of the web is b"),
    },
    required=("x", "t"),
)
COPE = Table(
    {
        "name": _LABEL,
        "member": (_NAMES, "the member that is notched, or a list"),
        "end": (Choice(("start", "end")), 'the end that is notched, "start" or "end"'),
        "flange": (Choice(("top", "bottom")), 'the flange that is cut away, "top" or "bottom"'),
        "length": (_SIZE, "its length from the end of the member"),
        "depth": (_SIZE, "its depth from the outer face of the flange"),
    },
    required=("end", "flange", "length", "depth"),
)
OPENING = Table(
    {
        "name": _LABEL,
        "member": (_NAMES, "the member whose web has the hole, or a list"),
        "x": (_POSITIONS, "the distance of its centre from the first node, a list, or a series with every"),
        "length": (_SIZE, "the length of a rectangular hole, along the member"),
        "height": (_SIZE, "the height of a rectangular hole"),
        "d": (_SIZE, "instead of length and height: the diameter of a round hole"),
        "z": (DISTANCE, "z of its centre from the centroid (default: the middle of the web)"),
    },
    hints={
        **dict.fromkeys(("diameter", "r", "radius"), Hint("d", "a round hole is given by its diameter d")),
        **dict.fromkeys(("width", "b", "l"), Hint("length", "its size along the member is length")),
        **dict.fromkeys(("depth", "h"), Hint("height", "its size across the member is height")),
    },
    required=("x",),
)

_JOINT_WARPING = Either(
    (Choice(("continuous", "free", "fixed")), Quantity(u.WARPING_STIFFNESS, "not negative")),
    '"continuous", "free", "fixed" or a stiffness',
)
JOINT = Table({"warping": (_JOINT_WARPING, _JOINT_WARPING.expected)}, required=("warping",))

_BOW = Table(
    {
        "member": (_NAMES, "the member that is bowed, or a list"),
        "uy": (_ON_MEMBER, 'the amplitude in its y, such as "L/500"'),
        "uz": (_ON_MEMBER, 'the amplitude in its z, such as "L/500"'),
        "rx": (Quantity(u.ANGLE), "the amplitude of twist, in degrees"),
    }
)
IMPERFECTION = Table(
    {
        "mode": (Whole(1, MAX_MODES), "the buckling mode that gives the shape, from 1"),
        "amplitude": (_ON_MEMBER, "the largest displacement of the axis in that shape"),
        "sway": (
            Table({axis: (_NUMBER, f'the lean towards {axis.upper()}, such as "1/200"') for axis in "xy"}),
            "a lean of the whole structure",
        ),
        "bows": (ListOf(_BOW, "a list of tables, each under [[imperfection.bows]]"), "half sine waves"),
        "residual_stress": (
            Either(
                (Choice(("auto",)), ShareOrStress(u.STRESS, "not negative")),
                'a share of fy, a stress, or "auto"',
            ),
            'the peak residual stress for collapse: a share of fy, a stress, or "auto"',
        ),
    }
)

_OF_A_STRIP = Choice(DOF_NAMES[:4])
LOCAL_SUPPORT = Table(
    {
        "at": _PLACE["at"],
        "offset": _PLACE["offset"],
        "fix": (
            Either((_OF_A_STRIP, ListOf(_OF_A_STRIP)), "ux, uy, uz or rx, or a list"),
            "what it holds rigidly",
        ),
        "springs": (
            Table(
                {
                    dof: (
                        Quantity(
                            (u.ROTATION_STIFFNESS if dof == "rx" else u.LINE_FORCE).per_length(),
                            "not negative",
                        ),
                        f"stiffness in {dof}",
                    )
                    for dof in DOF_NAMES[:4]
                }
            ),
            "stiffnesses per length",
        ),
        "shear": SUPPORT.keys["shear"],
    },
    required=("at",),
)
LOCAL = Table(
    {
        "section": (NAME, "the name of the section"),
        "material": (NAME, "the name of the material"),
        "N": (Quantity(u.FORCE), "the axial force, negative in compression"),
        "My": (Quantity(u.MOMENT), "the moment about y, negative when it compresses the top"),
        "Mz": (Quantity(u.MOMENT), "the moment about z"),
        "B": (Quantity(u.BIMOMENT), "the bimoment"),
        "lengths": (ListOf(Quantity(u.LENGTH, "positive"), "a list of lengths"), "the half-wavelengths"),
        "strips": (Choice(("auto", "as_drawn")), "how the walls are divided into strips"),
        "supports": (
            ListOf(LOCAL_SUPPORT, "a list of tables, each under [[local.supports]]"),
            "what holds the section along the member, such as sheeting",
        ),
    },
    hints=dict.fromkeys(("p", "fx"), Hint("N", "the axial force is N, negative in compression")),
)

MESH = Table(
    {
        "file": (NAME, "the path of a line mesh or a DXF drawing, relative to the model file"),
        "nodes": (NAME, "instead of file: the path of a CSV table of nodes"),
        "members": (NAME, "instead of file: the path of a CSV table of members"),
        "decimal": (Choice(("point", "comma")), "the decimal mark of the tables, if they do not show it"),
        "length_unit": (NAME, "the unit of its coordinates (default: its own, or else that of the model)"),
        "up": (Choice(("Y", "Z")), "the axis of the file that becomes the model's Z (default Z)"),
        "groups": (Named(Table(_MEMBER_KEYS), "tables such as [mesh.groups.columns]"), "its groups of lines"),
    },
    hints={"layers": Hint("groups", "each layer is a group, under [mesh.groups.NAME]")},
)

_WORDS = Text(is_name=False)
PROJECT = Table(
    {
        "name": (_WORDS, "the project's name"),
        "number": (Text(), "the project's number"),
        "client": (_WORDS, "whom the work is for"),
        "engineer": (_WORDS, "who made the model"),
        "checker": (_WORDS, "who checks it"),
        "date": (_WORDS, "the date of the report"),
    }
)

MODEL = Table(
    {
        "title": (_WORDS, "a line that heads the results"),
        "format": (Whole(1, FORMAT), "the version of this format"),
        "units": (UNITS, "the units of bare numbers and of results"),
        "plane": (
            Choice(("XY", "XZ", "YZ"), {"YX": "XY", "ZX": "XZ", "ZY": "YZ"}),
            "the global plane of a plane frame, out of which nothing moves",
        ),
        "shear_deformation": (FLAG, "whether members deform in shear too, with Engesser's critical load"),
        "project": (PROJECT, "the title block of the report"),
        "materials": (Named(MATERIAL, "tables such as [materials.steel]"), "materials by name"),
        "sections": (Named(SECTION, "tables such as [sections.main]"), "cross-sections by name"),
        "nodes": (
            Named(NODE, "[nodes] with lines like A = [0, 0, 0]"),
            "coordinates by name",
        ),
        "members": (Named(MEMBER, "tables such as [members.beam]"), "members by name"),
        "mesh": (MESH, "nodes and members from a line mesh, a drawing or CSV tables"),
        "joints": (Named(JOINT, "tables such as [joints.B]"), "warping at nodes, by the node's name"),
        "supports": (ListOf(SUPPORT, "a list of tables: start each with [[supports]]"), "supports"),
        "loads": (ListOf(LOAD, "a list of tables: start each with [[loads]]"), "loads"),
        "trains": (ListOf(TRAIN, "a list of tables: start each with [[trains]]"), "loads that travel"),
        "masses": (ListOf(MASS, "a list of tables: start each with [[masses]]"), "added masses"),
        "stiffeners": (
            ListOf(STIFFENER, "a list of tables: start each with [[stiffeners]]"),
            "plates across the section",
        ),
        "copes": (ListOf(COPE, "a list of tables: start each with [[copes]]"), "notches at ends of members"),
        "openings": (ListOf(OPENING, "a list of tables: start each with [[openings]]"), "holes in webs"),
        "combinations": (
            Named(Named(_NUMBER, "factors by case, such as wind = 1.5"), "tables such as [combinations.ULS]"),
            "load combinations by name",
        ),
        "imperfection": (IMPERFECTION, "the initial shape and stress for second order and collapse"),
        "design": (DESIGN, "the code and its choices, for `warpbeam design`"),
        "local": (LOCAL, "the resultants for local buckling of a section"),
        "$schema": (NAME, "where an editor finds the JSON Schema"),
    }
)


def json_schema() -> Schema:
    """The JSON Schema of a model file."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"warpbeam model, format {FORMAT}",
        **MODEL.schema(),
    }
