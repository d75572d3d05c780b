"""No kind of load, support or detail is left out of the pictures or of the report's input."""

from dataclasses import dataclass, fields, replace

import numpy as np
import pytest
from view.view_models import L, beam

from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.model import PRESETS, Cope, Detail, Load, Opening, Place, PointLoad, Stiffener, Support
from warpbeam.report.chapters.inputs import input_chapters
from warpbeam.report.chapters.supports_and_loads import INPUT_ROWS
from warpbeam.view.symbols.placement import LOAD_SYMBOLS, SUPPORT_SYMBOLS, glyphs

TOWARD = np.array([0.0, -1.0, 0.0])


def kinds(base):
    found = {own for kind in base.__subclasses__() for own in (kind, *kinds(kind))}
    return {kind for kind in found if kind.__module__.startswith("warpbeam")}


def layout(**parts):
    return Layout(replace(beam().structure(), **parts))


def listed(own):
    return "".join(one.body for one in input_chapters(own)).replace("\xa0", " ")


def test_every_kind_has_a_symbol_a_caption_and_a_row():
    assert kinds(Load) == set(LOAD_SYMBOLS)
    assert {Support, *kinds(Support)} == set(SUPPORT_SYMBOLS)
    assert {Support, *kinds(Support), *kinds(Load), *kinds(Detail)} <= set(INPUT_ROWS)


@pytest.mark.parametrize(("table", "base"), [("loads", PointLoad), ("supports", Support)])
def test_a_new_kind_fails_and_names_the_table_to_extend(table, base):
    @dataclass(frozen=True)
    class Novel(base):
        pass

    own = layout(**{table: (Novel(Place(x=0.0)),)})
    with pytest.raises(NotImplementedError, match=r"Novel has no entry in \w+_SYMBOLS"):
        glyphs(own, TOWARD)
    with pytest.raises(NotImplementedError, match="Novel has no entry in INPUT_ROWS"):
        listed(own)


def test_every_way_in_which_a_support_holds_is_drawn_captioned_and_listed():
    ways = [{"fix": (preset,)} for preset in PRESETS] + [{"springs": {"uy": 5.0}}, {"shear": {"uy": 5.0}}]
    known = {key for way in ways for key in way} | {
        "place",
        "name",
        "label",
        "key",
        "buckling_only",
        "of_stiffener",
    }
    assert {item.name for item in fields(Support)} == known

    def shown(**way):
        own = layout(supports=(Support(Place(span=(0.0, L)), **way),), loads=())
        symbols, (note,), _ = glyphs(own, TOWARD)
        return sum(len(symbol.points) for symbol in symbols), note.text, listed(own)

    bare = shown()
    for way in ways:
        assert all(own != other for own, other in zip(shown(**way), bare, strict=True)), way


def test_the_report_lists_details_and_the_plane():
    details = {
        "stiffeners": (Stiffener(1000.0, 8.0, member="beam"),),
        "copes": (Cope("end", "top", 120.0, 30.0, member="beam"),),
        "openings": (Opening(2000.0, 90.0, 90.0, round=True, member="beam"),),
    }
    text = listed(layout(**details, plane="XZ"))
    for words in (
        "both sides, t = 8 mm",
        "top flange, length = 120 mm, depth = 30 mm",
        "d = 90 mm",
        "XZ plane",
    ):
        assert words in text
