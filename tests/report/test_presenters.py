"""Every kind of result has a presenter, shows its diagnostics, and has its JSON keys as attributes."""

import functools
import json
from collections.abc import Mapping
from dataclasses import replace

import pytest
from report_cases import HOSTILE, L, Page, example, on_forks

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.cli.analysis import print_result
from warpbeam.fem.results import Result
from warpbeam.presenters.lookup import PRESENTERS
from warpbeam.presenters.terminal import diagnostic_lines
from warpbeam.report.sheets_text import markdown
from warpbeam.results import Viewable
from warpbeam.sections.common.diagnostic import Diagnostic

DIAGNOSTICS = (
    Diagnostic("third", "note", "good to know"),
    Diagnostic("second", "warning", "perhaps not meant", "check it"),
    Diagnostic("first", "unsafe", f"too high {HOSTILE}", "brace it"),
)


def column():
    return on_forks().load(x=L, Fx=-1000)


ANALYSES = {
    "buckle": lambda: wb.buckle(column()),
    "static": lambda: wb.static(
        on_forks(shape="I", h=300, b=150, tw=7, tf=10)
        .load(qz=-1)
        .imperfection(bows=[{"member": "beam", "uy": 8}]),
        second_order=True,
    ),
    "vibrate": lambda: wb.vibrate(column(), 1),
    "local": lambda: wb.local(example("box-local")),
    "check": lambda: wb.check(column(), expect=700),
    "section": lambda: wb.section("IPE 300"),
}
STUDIES = {
    "brace": lambda: wb.brace(column().support(x=L / 2, springs={"uy": 100})),
    "sweep": lambda: wb.sweep(column(), vary={"loads.0.Fx": [-1000]}, workers=1),
}


@functools.cache
def solved(name):
    return (ANALYSES | STUDIES)[name]()


def subclasses(base):
    for kind in base.__subclasses__():
        yield from (kind, *subclasses(kind))


def test_every_class_of_result_has_a_presenter_of_its_own():
    """The class that declares a result's fields needs one: an inherited presenter would leave them out."""
    for name in wb.__all__:
        getattr(wb, name)
    solved("check")  # Its class is imported on first use.
    declaring = {
        next((base for base in kind.__mro__ if "__dataclass_fields__" in vars(base)), kind)
        for kind in (*subclasses(Viewable), *subclasses(Result))
        if not kind.__name__.startswith("_")
    }
    assert len(declaring) >= 5
    assert declaring <= set(PRESENTERS)


@pytest.mark.long
@pytest.mark.parametrize("name", ANALYSES)
def test_the_terminal_and_a_notebook_show_diagnostics_by_severity(name, capsys):
    result = replace(solved(name), diagnostics=DIAGNOSTICS)
    print_result(result, as_json=False)
    assert capsys.readouterr().out.splitlines()[-3:] == [
        f"UNSAFE: too high {HOSTILE}: brace it",
        "warning: perhaps not meant: check it",
        "note: good to know",
    ]
    shown = Page(result._repr_html_())
    assert (
        shown.text.index(HOSTILE) < shown.text.index("perhaps not meant") < shown.text.index("good to know")
    )
    assert not shown.attributes("script")


@pytest.mark.long
def test_a_report_puts_unsafe_before_the_factor_and_folds_notes_away(tmp_path):
    result = replace(solved("buckle"), diagnostics=DIAGNOSTICS)
    result.save(tmp_path / "report.html")
    shown = Page((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert shown.text.index(HOSTILE) < shown.text.index("Critical load factor") < shown.text.index("perhaps")
    assert ["open" in own for own in shown.attributes("details")] == [False] and "Notes (1)" in shown.text
    assert "UNSAFE" in repr(result)


def test_markdown_puts_unsafe_first_and_notes_last():
    blocks = markdown(replace(solved("check"), diagnostics=DIAGNOSTICS)).strip().split("\n\n")
    assert blocks[1].startswith("> **UNSAFE: too high &lt;/script&gt;")
    assert "> Warning: perhaps not meant: check it" in blocks
    assert blocks[-2:] == ["## Notes", "- good to know"]


def test_only_our_own_colours_reach_a_terminal():
    lines = diagnostic_lines([Diagnostic("code", "unsafe", "\x1b[2Jname")], styled=True)
    assert lines == ["\x1b[1;31mUNSAFE: \\x1b[2Jname\x1b[0m"]


@pytest.mark.parametrize(
    "words", [["examples"], ["examples", "fork-beam"], ["section", "IPE 300"], ["verify", "A1"]]
)
def test_commands_without_a_model_have_diagnostics_too(words, capsys):
    assert main([*words, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["diagnostics"] == []


# In Python, `fractions` maps each fraction to its stiffness, and programs rely on that.
NOT_ATTRIBUTES = {"brace.fractions[].fraction", "brace.fractions[].stiffness"}
# The imperfection is a field of the whole result, `initial`, which the JSON samples for each member.
NOT_ATTRIBUTES |= {"static.members[].initial"}


def missing_attributes(value, data, path):
    """The keys of `data` that `value` lacks. In a mapping they are names, and otherwise attributes."""
    if isinstance(data, list) and any(isinstance(item, dict) for item in data):
        for own, item in zip(value, data, strict=True):
            yield from missing_attributes(own, item, f"{path}[]")
    elif isinstance(data, dict):
        for key, item in data.items():
            if isinstance(value, Mapping) and key in value:
                yield from missing_attributes(value[key], item, f"{path}[]")
            elif hasattr(value, key):
                yield from missing_attributes(getattr(value, key), item, f"{path}.{key}")
            else:
                yield f"{path}.{key}"


@pytest.mark.parametrize("name", [*ANALYSES, *STUDIES])
def test_every_json_key_is_an_attribute(name):
    result = replace(solved(name), diagnostics=DIAGNOSTICS) if name in ANALYSES else solved(name)
    data = result.to_dict()
    assert "diagnostics" in data
    assert set(missing_attributes(result, data, name)) <= NOT_ATTRIBUTES


def test_derived_constants_of_a_section_are_attributes():
    """An equal angle has its principal axes at 45°, with I1 and I2 = Iy ± |Iyz|."""
    angle = wb.section(wb.Model().section("L", shape="angle", h=100, b=100, t=5))
    assert (angle.I1, angle.I2) == pytest.approx((angle.Iy + abs(angle.Iyz), angle.Iy - abs(angle.Iyz)))
    ipe = solved("section")
    assert (ipe.zj, ipe.Wy_top, ipe.iz**2) == pytest.approx((0, ipe.Iy / 150, ipe.Iz / ipe.A))
