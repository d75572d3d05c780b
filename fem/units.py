"""The units in which people read a quantity, whatever the units of the model.

Every table, message and caption takes its units from here. docs/conventions.md gives the rule.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, Self

from warpbeam.fem.model import DOF_NAMES, Units
from warpbeam.sections.common.wording import LENGTH_WRITER, rounded, significant


class Dimension(NamedTuple):
    """Powers of the base quantities. A unit may leave the angle out, and then means radians."""

    force: int = 0
    length: int = 0
    time: int = 0
    angle: int = 0

    def per_length(self) -> Dimension:
        return self._replace(length=self.length - 1)


class SpecialUse(NamedTuple):
    """A use of a dimension that has units of its own, as a deflection is in mm and a span in m."""

    name: str
    dimension: Dimension


Measure = Dimension | SpecialUse
"""What decides the unit of a quantity."""

NUMBER = Dimension()
ANGLE = Dimension(angle=1)
LENGTH = Dimension(length=1)
AREA = Dimension(length=2)
SECTION_MODULUS = Dimension(length=3)
SECOND_MOMENT = Dimension(length=4)
WARPING_CONSTANT = Dimension(length=6)
FORCE = Dimension(1)
LINE_FORCE = Dimension(1, -1)
STRESS = Dimension(1, -2)
MOMENT = Dimension(1, 1)
BIMOMENT = Dimension(1, 2)
ROTATION_STIFFNESS = Dimension(1, 1, angle=-1)
WARPING_STIFFNESS = Dimension(1, 3, angle=-1)
MASS = Dimension(1, -1, 2)
DENSITY = Dimension(1, -4, 2)
ROTARY_INERTIA = Dimension(1, 1, 2)
ACCELERATION = Dimension(0, 1, -2)
FREQUENCY = Dimension(time=-1)
RESULTANTS = (FORCE,) * 3 + (MOMENT,) * 3 + (BIMOMENT,)
"""The dimensions of the seven internal forces, and of the seven parts of a load or a reaction."""

DISPLACEMENT = SpecialUse("displacement", LENGTH)
SECTION_LENGTH = SpecialUse("length on the scale of a section", LENGTH)
SECTORIAL = AREA
"""The sectorial coordinate ω."""
LINE_TORQUE = SpecialUse("torque per length", FORCE)
SPRING = SpecialUse("spring", LINE_FORCE)
LINE_SPRING = SpecialUse("spring per length", STRESS)

STANDARD_GRAVITY = 9.80665
INCH, FOOT, POUND = 0.0254, 0.3048, 0.45359237
LBF = POUND * STANDARD_GRAVITY
KIP = 1e3 * LBF

SMALLEST = 0.01
"""Below this much of a unit the next smaller one is used, since leading zeros are hard to count."""

Choices = dict[str, float]
"""Units with their sizes in SI, the usual one first."""

# The metric units of each measure, then the US ones.
_CHOICES: dict[Measure, tuple[Choices, Choices]] = {
    LENGTH: ({"m": 1.0, "mm": 1e-3}, {"ft": FOOT, "in": INCH}),
    DISPLACEMENT: ({"mm": 1e-3}, {"in": INCH}),
    SECTION_LENGTH: ({"mm": 1e-3}, {"in": INCH}),
    AREA: ({"cm²": 1e-4, "mm²": 1e-6}, {"in²": INCH**2}),
    SECTION_MODULUS: ({"cm³": 1e-6, "mm³": 1e-9}, {"in³": INCH**3}),
    SECOND_MOMENT: ({"cm⁴": 1e-8, "mm⁴": 1e-12}, {"in⁴": INCH**4}),
    WARPING_CONSTANT: ({"cm⁶": 1e-12, "mm⁶": 1e-18}, {"in⁶": INCH**6}),
    FORCE: ({"kN": 1e3, "N": 1.0}, {"kip": KIP, "lbf": LBF}),
    MOMENT: ({"kNm": 1e3, "Nm": 1.0, "Nmm": 1e-3}, {"kip-ft": KIP * FOOT, "lbf-in": LBF * INCH}),
    BIMOMENT: ({"kNm²": 1e3, "Nm²": 1.0, "Nmm²": 1e-6}, {"kip-in²": KIP * INCH**2, "lbf-in²": LBF * INCH**2}),
    STRESS: ({"MPa": 1e6, "kPa": 1e3}, {"ksi": KIP / INCH**2, "psi": LBF / INCH**2}),
    LINE_FORCE: ({"kN/m": 1e3, "N/m": 1.0}, {"kip/ft": KIP / FOOT, "lbf/ft": LBF / FOOT}),
    LINE_TORQUE: ({"kNm/m": 1e3, "Nm/m": 1.0}, {"kip-ft/ft": KIP, "lbf-ft/ft": LBF}),
    SPRING: ({"kN/m": 1e3, "N/m": 1.0}, {"kip/in": KIP / INCH, "lbf/in": LBF / INCH}),
    LINE_SPRING: ({"kN/m/m": 1e3}, {"kip/in/ft": KIP / INCH / FOOT}),
    ROTATION_STIFFNESS: ({"kNm/rad": 1e3, "Nm/rad": 1.0}, {"kip-ft/rad": KIP * FOOT}),
    ROTATION_STIFFNESS.per_length(): ({"kNm/rad/m": 1e3, "Nm/rad/m": 1.0}, {"kip-ft/rad/ft": KIP}),
    WARPING_STIFFNESS: ({"kNm³": 1e3, "Nm³": 1.0}, {"kip-in³": KIP * INCH**3}),
    WARPING_STIFFNESS.per_length(): ({"kNm³/m": 1e3, "Nm³/m": 1.0}, {"kip-in³/ft": KIP * INCH**3 / FOOT}),
    MASS: ({"kg": 1.0}, {"lb": POUND}),
    MASS.per_length(): ({"kg/m": 1.0}, {"lb/ft": POUND / FOOT}),
    DENSITY: ({"kg/m³": 1.0}, {"lb/ft³": POUND / FOOT**3}),
    ROTARY_INERTIA: ({"kg·m²": 1.0}, {"lb·ft²": POUND * FOOT**2}),
    ROTARY_INERTIA.per_length(): ({"kg·m²/m": 1.0}, {"lb·ft²/ft": POUND * FOOT}),
    ACCELERATION: ({"m/s²": 1.0}, {"ft/s²": FOOT}),
    FREQUENCY: ({"Hz": 1.0}, {"Hz": 1.0}),
}
_OTHERWISE = (Units("kN", "m", 1e3, 1.0), Units("kip", "in", KIP, INCH))
"""The systems for a dimension that has no row above."""


class Typed(float):
    """A number of a model that remembers how the user typed it. Arithmetic gives a plain float."""

    text: str

    def __new__(cls, value: float, text: str = "") -> Self:
        made = super().__new__(cls, value)
        made.text = text
        return made


def is_us(units: Units) -> bool:
    """Whether the model is in US customary units."""
    return units.force in ("lbf", "kip") or units.length in ("in", "ft", "yd")


def display_unit(measure: Measure, units: Units, typical: float = 0.0) -> tuple[str, float]:
    """The unit in which to show values of about `typical`, and the factor that takes them there."""
    dimension = dimension_of(measure)
    if measure in _CHOICES:
        choices = _CHOICES[measure][is_us(units)]
    else:
        system = _OTHERWISE[is_us(units)]
        choices = {base_unit(dimension, system): base_size(dimension, system)}
    for name in choices:
        scale = base_size(dimension, units) / choices[name]
        # The margin keeps round-off from choosing the unit.
        if not 0 < abs(typical) * scale < SMALLEST * (1 - 1e-9):
            break
    return name, scale


def format_quantity(value: float, measure: Measure, units: Units, digits: int = 4) -> str:
    """A result, which is in `units`, to so many digits: "127.0 kN"."""
    name, scale = display_unit(measure, units, value)
    return f"{significant(value * scale, digits)} {name}".rstrip()


def brief(value: float, measure: Measure, units: Units, digits: int = 3) -> str:
    """As `format_quantity` without trailing zeros, for a sentence: "127 kN"."""
    name, scale = display_unit(measure, units, value)
    return f"{rounded(value * scale, digits)} {name}".rstrip()


def as_typed(value: float, measure: Measure, units: Units) -> str:
    """An input as the user typed it. A bare length gets the model's unit, and the rest engineers' units."""
    if isinstance(value, Typed):
        return value.text
    if measure in (LENGTH, DISPLACEMENT, SECTION_LENGTH):
        return f"{rounded(value, 7)} {units.length}"
    return brief(value, measure, units, 6)


@contextmanager
def section_lengths_in(units: Units) -> Iterator[None]:
    """Within this, `wording.length_text` writes inputs as typed, and the rest in engineers' units."""

    def write(value: float, power: int) -> str:
        return value.text if isinstance(value, Typed) else brief(value, section_measure(power), units, 4)

    token = LENGTH_WRITER.set(write)
    try:
        yield
    finally:
        LENGTH_WRITER.reset(token)


def section_measure(power: int) -> Measure:
    """That of a section's constant which is a length to this power."""
    return SECTION_LENGTH if power == 1 else Dimension(length=power)


def stiffness_measure(dof: str, along_span: bool = False) -> Measure:
    """That of a spring on one of DOF_NAMES, at a point or per length of member."""
    if dof in DOF_NAMES[:3]:
        return LINE_SPRING if along_span else SPRING
    dimension = WARPING_STIFFNESS if dof == "warp" else ROTATION_STIFFNESS
    return dimension.per_length() if along_span else dimension


def dimension_of(measure: Measure) -> Dimension:
    return measure.dimension if isinstance(measure, SpecialUse) else measure


def base_unit(measure: Measure, units: Units) -> str:
    """The unit of a bare number, as in JSON."""
    return spelled_unit((units.force, units.length, "s", "rad"), dimension_of(measure))


def spelled_unit(names: Sequence[str], powers: Sequence[int]) -> str:
    """The product of these units to these powers, such as "N·mm²" or "N/mm"."""
    raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    above, below = [], []
    for name, power in zip(names, powers, strict=True):
        term = name if abs(power) == 1 else name + str(abs(power)).translate(raised)
        if power > 0:
            above.append(term)
        elif power < 0:
            below.append(term)
    return "/".join(["·".join(above) or "1", *below]) if above or below else ""


def base_size(dimension: Dimension, units: Units) -> float:
    """The size in SI of a bare 1."""
    return units.newtons**dimension.force * units.metres**dimension.length
