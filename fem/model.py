"""The structure to be solved: immutable, in one consistent set of units, with every default filled in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal, Self

from warpbeam.sections.common.wording import KeyPath, dotted
from warpbeam.sections.section import Section

DOF_NAMES = ("ux", "uy", "uz", "rx", "ry", "rz", "warp")
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz", "B")
LOAD_COMPONENTS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz", "B")
PRESETS = {"fork": ("uy", "uz", "rx"), "pin": DOF_NAMES[:3], "clamped": DOF_NAMES}

Vector = tuple[float, float, float]
SectionPoint = str | tuple[float, float]
MomentType = Literal["semitangential", "fixed_direction"]
ZERO: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Units:
    """The names of the force and length units, and their sizes in SI."""

    force: str = "N"
    length: str = "mm"
    newtons: float = 1.0
    metres: float = 1e-3

    def to_dict(self) -> dict[str, str]:
        return {"force": self.force, "length": self.length}


@dataclass(frozen=True)
class Material:
    E: float
    G: float
    density: float | None = None
    fy: float | None = None
    name: str = ""
    hardening: float = 0.0
    """The tangent modulus after yield, over E."""
    plateau: float = 1.0
    """The strain at which hardening starts, over the yield strain."""
    alpha: float | None = None
    """The thermal expansion, per kelvin."""

    @property
    def nu(self) -> float:
        return self.E / (2 * self.G) - 1


@dataclass(frozen=True, eq=False)
class Member:
    nodes: tuple[str, str]
    section: Section
    material: Material
    roll: float = 0.0
    """In degrees."""
    section_end: Section | None = None
    align: SectionPoint = "centroid"
    release_start: Mapping[str, float] = field(default_factory=dict)
    """The stiffness of the connection for each of DOF_NAMES, in member axes: 0 is a hinge, absent is
    rigid."""
    release_end: Mapping[str, float] = field(default_factory=dict)
    elements: int | None = None
    offset_start: Vector = ZERO
    """A rigid arm from the first node to the start of the member, in global axes."""
    offset_end: Vector = ZERO
    through: Vector | None = None
    """A point of the circular arc that the member follows."""
    tension_only: bool = False


@dataclass(frozen=True)
class Place:
    """Where something acts: at `node`, or on `member` at `x` or along `span`.

    `member` beside `node` says whose section and axes `at` and "local" refer to.
    In a structure of one member, `member` may be None.
    """

    node: str | None = None
    member: str | None = None
    x: float | None = None
    span: tuple[float, float] | Literal["all"] | None = None
    at: SectionPoint | None = None
    offset: tuple[float, float] = (0.0, 0.0)
    axes: Literal["global", "local"] | tuple[Vector, Vector] = "global"
    """Skew axes are their x direction and a direction in their x-y plane, in global axes."""
    on_wall: bool = False
    contact: float | None = None
    """The length along the member over which it bears on a wall. Only the shell can use it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Labelled:
    """The base of supports, loads, masses and details, which says what people call them."""

    name: str = ""
    """The user's own, if any."""
    label: str = ""
    """For a sentence: the name, or else the kind and the place, as in "the fork at node A"."""
    key: KeyPath = field(default=(), compare=False)
    """Where it stands in the model, such as ("supports", 1)."""

    @property
    def title(self) -> str:
        """The label without its article, for a table or a picture."""
        return self.label if self.name else self.label.removeprefix("the ")


@dataclass(frozen=True, eq=False)
class Support(Labelled):
    place: Place
    fix: tuple[str, ...] = ()
    """Names from DOF_NAMES and PRESETS."""
    springs: Mapping[str, float] = field(default_factory=dict)
    shear: Mapping[str, float] = field(default_factory=dict)
    buckling_only: bool = False
    label: str = field(default="a support", kw_only=True)
    of_stiffener: bool = False
    """It is not the user's, but the warping spring that stands for a stiffener in beam theory."""


@dataclass(frozen=True, kw_only=True)
class Load(Labelled):
    """The base of every kind of load. docs/contributing.md lists what a new kind takes."""

    is_force: ClassVar[bool]
    """False if it imposes a deformation. There is no default, so that each kind has to say."""

    constant: bool = False
    case: str | None = None
    label: str = "a load"

    def scaled(self, factor: float) -> Self:
        """This load times a factor."""
        raise NotImplementedError(f"{type(self).__name__} must define scaled()")


def _times(factor: float, vector: Vector) -> Vector:
    return (factor * vector[0], factor * vector[1], factor * vector[2])


@dataclass(frozen=True)
class PointLoad(Load):
    is_force = True

    place: Place
    force: Vector = ZERO
    moment: Vector = ZERO
    bimoment: float = 0.0
    lever: Vector | None = None
    """In the axes of `place`."""
    moment_type: MomentType | None = None
    """None when the user named none: it then acts as semitangential."""

    def scaled(self, factor: float) -> Self:
        force, moment = _times(factor, self.force), _times(factor, self.moment)
        return replace(self, force=force, moment=moment, bimoment=factor * self.bimoment)


@dataclass(frozen=True)
class LineLoad(Load):
    """Force, and torque about the member's axis, per length, at the start and the end of the span."""

    is_force = True

    place: Place
    force: tuple[Vector, Vector] = (ZERO, ZERO)
    torque: tuple[float, float] = (0.0, 0.0)
    lever: Vector | None = None
    moment_type: MomentType | None = None
    projected: bool = False
    """Each component of the force is per length of the member as seen along that component."""

    def scaled(self, factor: float) -> Self:
        force = (_times(factor, self.force[0]), _times(factor, self.force[1]))
        return replace(self, force=force, torque=(factor * self.torque[0], factor * self.torque[1]))


@dataclass(frozen=True)
class Gravity(Load):
    """Self-weight at the centroid, with the added masses, of one member or of all."""

    is_force = True

    acceleration: Vector
    member: str | None = None

    def scaled(self, factor: float) -> Self:
        return replace(self, acceleration=_times(factor, self.acceleration))


@dataclass(frozen=True)
class Temperature(Load):
    """A uniform rise in temperature along a span, in kelvin."""

    is_force = False

    place: Place
    rise: float

    def scaled(self, factor: float) -> Self:
        return replace(self, rise=factor * self.rise)


@dataclass(frozen=True)
class Settlement(Load):
    """A movement of the supports at a point, in the axes of `place`. Rotations are in radians."""

    is_force = False

    place: Place
    translation: Vector = ZERO
    rotation: Vector = ZERO

    def scaled(self, factor: float) -> Self:
        translation, rotation = _times(factor, self.translation), _times(factor, self.rotation)
        return replace(self, translation=translation, rotation=rotation)


@dataclass(frozen=True)
class Train(Load):
    """Forces in global axes that travel together along members which join end to end."""

    is_force = True

    path: tuple[str, ...]
    wheels: tuple[float, ...]
    """Their distances behind the first."""
    forces: tuple[Vector, ...]
    """One for each wheel."""
    place: Place = Place()
    """The point of the section that they bear on."""
    position: float | None = None
    """The distance of the first wheel along the path. Without one, the train may be anywhere."""

    @property
    def result_key(self) -> str:
        """Its key in the `positions` of a result, such as "trains[0]"."""
        return dotted(self.key) or self.label

    def scaled(self, factor: float) -> Self:
        return replace(self, forces=tuple(_times(factor, force) for force in self.forces))


@dataclass(frozen=True)
class Mass(Labelled):
    """An added mass, per length where `place` has a span. `inertia` is about the axes of `place`."""

    place: Place
    mass: float
    inertia: Vector = ZERO
    label: str = field(default="a mass", kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Detail(Labelled):
    """A plate that is added to a member, or a piece that is cut out of it."""

    member: str
    label: str = "a detail"


@dataclass(frozen=True)
class Stiffener(Detail):
    """A plate of thickness t across the section. At an end of the member it is an end plate."""

    x: float
    t: float
    sides: Literal["both", "left", "right"] = "both"
    """Of the web. Left is towards −y."""
    b: float | None = None
    """How far it stands out from the face of the web. None is out to the flange tips."""


@dataclass(frozen=True)
class Cope(Detail):
    """A notch at an end of a member, `depth` deep from the outer face of a flange."""

    end: Literal["start", "end"]
    flange: Literal["top", "bottom"]
    length: float
    depth: float


@dataclass(frozen=True)
class Opening(Detail):
    """A hole in the web, centred at x. A round one has its diameter as both length and height."""

    x: float
    length: float
    height: float
    round: bool = False
    z: float | None = None
    """Its centre, from the centroid. None is the middle of the web."""


@dataclass(frozen=True)
class Bow:
    """Half a sine wave along a member, with its amplitudes in member axes."""

    member: str
    uy: float = 0.0
    uz: float = 0.0
    rx: float = 0.0


@dataclass(frozen=True)
class Imperfection:
    """The sum of a scaled buckling mode (counted from 1), bows, and a lean towards global X and Y."""

    mode: int | None = None
    amplitude: float = 0.0
    bows: tuple[Bow, ...] = ()
    sway: tuple[float, float] = (0.0, 0.0)
    residual_stress: float | Literal["auto"] | None = None
    """The peak, which only the collapse analysis uses."""
    residual_is_share: bool = False
    """Whether that peak is a share of each member's fy, and not a stress."""


@dataclass(frozen=True, eq=False)
class Structure:
    nodes: Mapping[str, Vector]
    members: Mapping[str, Member]
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    joints: Mapping[str, Literal["continuous", "free", "fixed"] | float] = field(default_factory=dict)
    """Warping by node."""
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    masses: tuple[Mass, ...] = ()
    imperfection: Imperfection | None = None
    title: str = ""
    units: Units = Units()
    stiffeners: tuple[Stiffener, ...] = ()
    copes: tuple[Cope, ...] = ()
    openings: tuple[Opening, ...] = ()
    plane: Literal["XY", "XZ", "YZ"] | None = None
    """The global plane out of which nothing moves, in a plane frame."""
    slack: tuple[str, ...] | None = None
    """The tension-only members that are slack. None until an analysis has settled that."""
    shear_deformation: bool = False
    """Whether the members deform in shear too."""

    @property
    def is_supported(self) -> bool:
        return any(not support.of_stiffener for support in self.supports)

    @property
    def tension_only(self) -> list[str]:
        """The names of the members that go slack in compression."""
        return [name for name, member in self.members.items() if member.tension_only]


def beam(
    length: float,
    section: Section,
    material: Material,
    supports: Sequence[Support],
    loads: Sequence[Load] = (),
    elements: int | None = None,
) -> Structure:
    """One member, "beam", from the origin along X."""
    return Structure(
        nodes={"start": ZERO, "end": (length, 0.0, 0.0)},
        members={"beam": Member(("start", "end"), section, material, elements=elements)},
        supports=tuple(supports),
        loads=tuple(loads),
    )
