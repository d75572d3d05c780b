"""Small models for the tests of the hand check, and a calculator for its sheets."""

import math
import re

from pytest import approx

import warpbeam as wb
from warpbeam.checking import check_model

I300 = {"shape": "I", "h": 300, "b": 150, "tw": 7, "tf": 11}
MONO = {"shape": "I", "h": 300, "tw": 7, "tf": 11, "b_top": 150, "b_bottom": 125}
CHANNEL = {"shape": "channel", "h": 156, "b": 100, "tw": 3, "tf": 3}
TEE = {"shape": "tee", "h": 105, "b": 100, "tw": 10, "tf": 10}
UNEVEN = {"points": [[30, 35], [40, 60], [0, 60], [0, -50], [70, -50]], "t": 3}
STRIP = {"A": 2000, "Iy": 6666666.7, "Iz": 16666.667, "It": 66666.667}
L = 3000
FORKS = [{"x": 0, "fix": ["fork", "ux"]}, {"x": L, "fix": "fork"}]
CLAMPED = [{"x": 0, "fix": "clamped"}]
PUSH = [{"x": L, "Fx": -1000}]
SAGGING = [{"x": 0, "My": 1e6}, {"x": L, "My": -1e6}]


def model(section, supports, loads, **tables):
    return wb.Model.from_dict(
        {
            "materials": {"steel": {"E": 210e3, "G": 81e3, "density": "7850 kg/m3"}},
            "sections": {"main": section},
            "members": {"bar": {"length": L}},
            "supports": supports,
            "loads": loads,
            **tables,
        }
    )


def checked(section, supports, loads, **tables):
    """The check, after making sure that what it calls exact is so, and that its sheets add up."""
    result = check_model(model(section, supports, loads, **tables))
    assert_sound(result)
    return result


def assert_sound(result):
    for sheet in result.sheets:
        for item in sheet.comparisons:
            assert not sheet.exact or abs(item.difference) < 2e-4, item
        for step in sheet.steps:
            if step.numbers:
                assert calculated(step.numbers) == approx(step.value, rel=2e-4, abs=1e-9), step


def calculated(numbers):
    """What a reader gets who types a sheet's line into a calculator."""
    words = {"·": "*", "−": "-", "²": "**2", "³": "**3", "√": "sqrt", "π": "pi"}
    text = re.sub("|".join(words), lambda found: words[found[0]], numbers)
    return eval(text, {"__builtins__": {}, "sqrt": math.sqrt, "pi": math.pi, "min": min})


def titles(result):
    return {sheet.title for sheet in result.sheets}


def by_hand(result):
    return {item.name: item.hand for item in result.checks}


def reason(result, name):
    return next(item.reason for item in result.excluded if item.name == name)
