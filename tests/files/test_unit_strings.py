import math

import pint
import pytest

from warpbeam import InputError
from warpbeam.fem import units as u
from warpbeam.fem.units import format_quantity
from warpbeam.files.numerals import split_quantity
from warpbeam.files.units import convert, parse_any, units_named

N_MM, SI, KIP_IN = units_named(), units_named("N", "m"), units_named("kip", "in")


def parsed(text, dimension, units):
    number, unit = split_quantity(text)
    return convert(number, unit, dimension, units) if unit else number


AS_PINT_SPELLS_THEM = {
    u.LENGTH: {"mm": "mm", "cm": "cm", "dm": "dm", "km": "km", "µm": "um", "Metres": "m", "MM": "mm"}
    | {"in": "inch", '"': "inch", "ft": "foot", "′": "foot", "yd": "yard"},
    u.AREA: {"cm2": "cm**2", "in²": "inch**2", "mm^2": "mm**2", "mm**2": "mm**2", "mm ** 2": "mm**2"},
    u.SECOND_MOMENT: {"cm4": "cm**4", "cm⁴": "cm**4", "IN4": "inch**4"},
    u.WARPING_CONSTANT: {"dm6": "dm**6", "in^6": "inch**6"},
    u.FORCE: {"kN": "kN", "KN": "kN", "kn": "kN", "MN": "MN", "mN": "mN", "GN": "GN", "daN": "daN"}
    | {"lb": "lbf", "lbs": "lbf", "kips": "kip", "kgf": "kgf", "tf": "force_metric_ton"},
    u.MOMENT: dict.fromkeys(
        ("kNm", "kN·m", "kN⋅m", "kN*m", "kN.m", "kN m", "kN-m", "kN * m", "KNM", "m·kN"), "kN*m"
    )
    | {"Nmm": "N*mm", "kNmm": "kN*mm", "kNcm": "kN*cm", "MNm": "MN*m", "Nm": "N*m", "lb-in": "lbf*inch"}
    | dict.fromkeys(("kip-ft", "kip·ft", "ft-kips", "k-ft", "kipft", "kip–ft"), "kip*foot"),
    u.BIMOMENT: {"kNm2": "kN*m**2", "kNm²": "kN*m**2", "kip-in2": "kip*inch**2"},
    u.LINE_FORCE: {"kN/m": "kN/m", "kN / m": "kN/m", "kN m⁻¹": "kN/m", "kN m-1": "kN/m", "kN per m": "kN/m"}
    | {"klf": "kip/foot", "plf": "lbf/foot", "lb/ft": "lbf/foot"},
    u.STRESS: dict.fromkeys(("N/mm²", "N/mm2", "N/mm^2", "MPa", "Mpa", "mpa", "N·mm⁻²"), "MPa")
    | {"GPa": "GPa", "kPa": "kPa", "Pa": "Pa", "ksi": "ksi", "psi": "psi", "Msi": "1000*ksi"}
    | {"kN/m/m": "kN/m**2", "kN/(m·m)": "kN/m**2", "(kN/m)/m": "kN/m**2", "kN/cm2": "kN/cm**2"}
    | {"psf": "lbf/foot**2", "ksf": "kip/foot**2"},
    u.ROTATION_STIFFNESS: {"kNm/rad": "kN*m/rad", "kNm": "kN*m", "kNm/°": "kN*m/deg", "Nm/mrad": "N*m/mrad"},
    u.ROTATION_STIFFNESS.per_length(): {"kNm/m": "kN", "kNm/rad/m": "kN", "kNm/(m rad)": "kN"},
    u.MASS: {"kg": "kg", "t": "tonne", "g": "gram", "lb": "pound", "slug": "slug", "N s2/mm": "N*s**2/mm"},
    u.DENSITY: {"kg/m³": "kg/m**3", "t/mm3": "tonne/mm**3", "g/cm3": "gram/cm**3", "pcf": "pound/foot**3"}
    | {"lb/in3": "pound/inch**3", "lb s2/in4": "lbf*s**2/inch**4"},
    u.ROTARY_INERTIA: {"kg m2": "kg*m**2", "kgm²": "kg*m**2"},
    u.ACCELERATION: {"m/s²": "m/s**2", "ft/sec2": "foot/s**2", "g": "standard_gravity"},
    u.ANGLE: {"deg": "deg", "°": "deg", "rad": "rad"},
}


@pytest.mark.long
def test_units_as_typed_agree_with_pint():
    registry = pint.UnitRegistry()
    for dimension, spellings in AS_PINT_SPELLS_THEM.items():
        for units in (N_MM, KIP_IN):
            base = f"{units.force}**{dimension.force} * {units.length}**{dimension.length}"
            target = registry(f"{base} * s**{dimension.time}".replace("in*", "inch*"))
            for typed, formal in spellings.items():
                expected = (2.5 * registry(formal) / target).to("dimensionless").magnitude
                assert parsed(f"2.5 {typed}", dimension, units) == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize(
    ("text", "millimetres"),
    {
        "400cm": 4000,
        "1.1 m": 1100,
        "−2 m": -2000,
        "– 2 m": -2000,
        "+.5 m": 500,
        "  4\xa0m ": 4000,
        "4000": 4000,
        "4E3 mm": 4000,
        "4×10³ mm": 4000,
        "4 x 10^3 mm": 4000,
        "1,5 m": 1500,
        "0,500 m": 500,
        "1 500 mm": 1500,
        "1\u202f500,5 mm": 1500.5,
        "1'500 mm": 1500,
        "1,500.5 mm": 1500.5,
        "1.500,5 mm": 1500.5,
        "1,500,000 um": 1500,
        "1.500 m": 1500,
        "3/8 in": 9.525,
        '1-1/2"': 38.1,
        "1½ in": 38.1,
        "-12'-6\"": -3810,
        "12 ft 6 in": 3810,
    }.items(),
)
def test_numbers_as_typed(text, millimetres):
    assert parsed(text, u.LENGTH, N_MM) == millimetres


@pytest.mark.parametrize(
    ("text", "dimension", "reason"),
    [
        ("1,500 m", u.LENGTH, "ambiguous.*write 1500 or 1.5"),
        ("210,000 MPa", u.STRESS, "ambiguous.*write 210000 or 210"),
        ("1,50,0 m", u.LENGTH, "not a number"),
        ("5 mn", u.FORCE, "ambiguous.*mN or MN"),
        ("5 mPa", u.STRESS, "write MPa"),
        ("5 Mm", u.LENGTH, "write mm or m"),
        ("5 ton", u.FORCE, "short, long or metric"),
        ("5 t", u.FORCE, "t is a mass.*tf"),
        ("5k", u.FORCE, "a kip or a thousand"),
        ("5 kg", u.FORCE, "kg is a mass.*kgf"),
        ("78.5 kN/m3", u.DENSITY, "divide the weight by g"),
        ("5 kNmm", u.BIMOMENT, "is a moment"),
        ("5 kNm/deg", u.MOMENT, "wrong dimension"),
        ("5 kNm/m rad", u.FORCE, "ambiguous.*brackets"),
        ("5 %", u.ANGLE, "wrong dimension"),
        ("5 kNn", u.FORCE, "unknown unit kNn: did you mean kN"),
        ("nan m", u.LENGTH, "finite"),
        ("m", u.LENGTH, "expected a number"),
        ("", u.LENGTH, "expected a number"),
    ],
)
def test_what_cannot_be_read_says_why(text, dimension, reason):
    with pytest.raises(InputError, match=reason):
        parsed(text, dimension, N_MM)


@pytest.mark.parametrize(
    "text",
    [
        "2*3 m",
        "1 m + 2 m",
        "1 m 2",
        "9**9**9 m",
        "1 m**9**9",
        "1/0 in",
        "(((1))) m",
        "len('ab') m",
        "1 " + "m*" * 40 + "m",
        "1 " + "g/" * 30 + "g",
        "1" * 200,
    ],
)
def test_expressions_are_not_evaluated(text):
    with pytest.raises(InputError):
        parsed(text, u.LENGTH, N_MM)


def test_the_dimension_is_found_from_the_unit():
    assert parse_any("229.7 kN", N_MM) == (229700, u.FORCE)
    assert parse_any("2 kNm", SI) == (2000, u.MOMENT)
    assert parse_any("500 lb", KIP_IN) == (0.5, u.FORCE)
    assert parse_any("5k", KIP_IN) == (5, u.FORCE)
    assert parse_any("3.5", N_MM) == (3.5, None)


@pytest.mark.parametrize(
    ("value", "dimension", "units", "text"),
    [
        (127_630, u.FORCE, N_MM, "127.6 kN"),
        (999.99, u.FORCE, N_MM, "1.000 kN"),
        (-1.0884, u.FORCE, N_MM, "-1.088 N"),
        (7.37e6, u.MOMENT, N_MM, "7.370 kNm"),
        (397.08e6, u.STRESS, SI, "397.1 MPa"),
        (0, u.MOMENT, SI, "0 kNm"),
        (8.356e7, u.SECOND_MOMENT, N_MM, "8356 cm⁴"),
        (0.0025, u.FORCE, KIP_IN, "2.500 lbf"),
        (469, u.MOMENT, KIP_IN, "39.08 kip-ft"),
        (36_000, u.STRESS, units_named("lbf", "in"), "36.00 ksi"),
    ],
)
def test_values_for_people_read_back(value, dimension, units, text):
    assert format_quantity(value, dimension, units) == text
    assert parsed(text, dimension, units) == pytest.approx(value, rel=5e-4)


def test_a_value_that_is_not_finite_can_be_shown():
    assert format_quantity(math.inf, u.FORCE, N_MM) == "inf kN"
