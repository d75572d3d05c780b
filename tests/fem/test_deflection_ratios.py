"""Which span, cantilever or height a deflection is measured over, and its size by the beam formulas."""

import pytest
from pytest import approx

import warpbeam as wb
from warpbeam.report.deflections import deflection_columns, deflections_of

E, IY, IZ = 200_000, 8e7, 2e7
SECTION = {"A": 1e5, "Iy": IY, "Iz": IZ, "It": 1e7}


def frame(nodes, members, supports, loads, **tables):
    """Each member is named by its two nodes."""
    return wb.static(
        wb.Model.from_dict(
            {
                "materials": {"steel": {"E": E, "nu": 0.3}},
                "sections": {"main": SECTION},
                "nodes": nodes,
                "members": {name: {"nodes": list(name)} for name in members},
                "supports": supports,
                "loads": loads,
                **tables,
            }
        )
    )


def line(*xs):
    return {name: [x, 0, 0] for name, x in zip("ABCD", xs, strict=False)}


def forks(first, *others):
    return [{"node": first, "fix": ["fork", "ux"]}, *({"node": node, "fix": "fork"} for node in others)]


def rows(result, direction):
    return [one for one in deflections_of(result) if one.direction == direction]


def test_a_beam_of_several_members_is_one_span_with_its_two_directions_apart():
    loads = [{"member": ["AB", "CB"], "qz": -10, "qy": 1}]
    result = frame(line(0, 2000, 6000), ["AB", "CB"], forks("A", "C"), loads)
    (vertical,), (lateral,) = rows(result, "vertical"), rows(result, "lateral")
    assert (vertical.basis, vertical.members, vertical.length) == ("span", ("AB", "CB"), approx(6000))
    assert vertical.relative == approx(5 * 10 * 6000**4 / (384 * E * IY), rel=1e-4)
    assert lateral.relative == approx(5 * 6000**4 / (384 * E * IZ), rel=1e-4)
    table = {column.title: column.cells for column in deflection_columns(result)}
    assert table["Ratio"] == ["L/568", "L/1422"]  # 568.9 and 1422.2, rounded down.
    assert table["Measured over"] == ["span from A to C"] * 2


def test_a_settlement_is_no_part_of_the_span_s_deflection():
    loads = [{"qz": -10}, {"node": "B", "settlement": {"uz": -40}}]
    (one,) = rows(frame(line(0, 6000), ["AB"], forks("A", "B"), loads), "vertical")
    assert one.relative == approx(5 * 10 * 6000**4 / (384 * E * IY), rel=1e-4) and one.total == approx(40)


def test_a_brace_halves_the_lateral_span_and_not_the_vertical():
    supports = [*forks("A", "B"), {"x": "L/2", "fix": "uy"}]
    result = frame(line(0, 6000), ["AB"], supports, [{"qz": -1, "qy": 10}])
    assert [one.length for one in rows(result, "lateral")] == approx([3000, 3000])
    assert [one.length for one in rows(result, "vertical")] == approx([6000])


@pytest.mark.parametrize("members", [["AB", "BC"], ["CB", "BA"]])
def test_an_overhang_is_a_cantilever_from_its_support(members):
    result = frame(line(0, 6000, 8000), members, forks("A", "B"), [{"node": "C", "Fz": -1e4}])
    tip, span = rows(result, "vertical")
    assert (tip.basis, tip.length, tip.datums[0].node, span.basis) == (
        "cantilever",
        approx(2000),
        "B",
        "span",
    )
    assert tip.relative == approx(1e4 * 2000**2 * 8000 / (3 * E * IY), rel=1e-6)


@pytest.mark.parametrize("end", [{"springs": {"uz": 100}}, {"fix": "ry"}], ids=["spring", "symmetry"])
def test_an_end_that_is_neither_held_nor_free_gives_no_ratio(end):
    supports = [{"node": "A", "fix": "clamped"}, {"node": "B", **end}]
    (one,) = rows(frame(line(0, 6000), ["AB"], supports, [{"qz": -1}]), "vertical")
    assert one.total > 0 and (one.basis, one.relative) == (None, None)


def test_a_joist_is_measured_from_the_girders_that_carry_it():
    nodes = {
        n: [x, y, 0] for ns, y in (("ABC", 0), ("DEF", 4000)) for n, x in zip(ns, (0, 3e3, 6e3), strict=True)
    }
    supports = [{"node": node, "fix": ["ux", "uy", "uz"]} for node in "ACDF"]
    result = frame(nodes, ["AB", "BC", "DE", "EF", "BE"], supports, [{"member": "BE", "qz": -10}])
    found = {one.members: one for one in rows(result, "vertical")}
    girder = 2e4 * 6000**3 / (48 * E * IY)
    assert (found["AB", "BC"].length, found["AB", "BC"].relative) == approx((6000, girder), rel=1e-4)
    assert found["BE",].relative == approx(5 * 10 * 4000**4 / (384 * E * IY), rel=1e-4)
    assert found["BE",].total == approx(found["BE",].relative + girder, rel=1e-4)


@pytest.mark.parametrize("plane", ["XZ", "XY"])
def test_rafters_span_from_eaves_to_eaves_and_columns_sway_over_their_height(plane):
    outline = {"A": (0, 0), "B": (0, 5e3), "C": (8e3, 8e3), "D": (16e3, 5e3), "E": (16e3, 0)}
    nodes = {name: [x, 0, up] if plane == "XZ" else [x, up, 0] for name, (x, up) in outline.items()}
    loads = [{"node": "C", f"F{plane[1].lower()}": -1e4}]
    result = frame(nodes, ["AB", "BC", "CD", "DE"], [{"node": ["A", "E"], "fix": "pin"}], loads, plane=plane)
    (roof,), sways = rows(result, "vertical"), rows(result, "sway")
    assert (roof.members, roof.length) == (("BC", "CD"), approx(16e3))
    assert [one.length for one in sways] == approx([5e3, 5e3])
    assert {one.datums[0].node for one in sways} == {"A", "E"}
    # The rafters keep their length, so the eaves spread by the slope times the drop of the ridge.
    drop = -result.members["BC"].uz[-1] * 8 / 73**0.5 + 3 / 73**0.5 * -result.members["BC"].ux[-1]
    assert [one.relative for one in sways] == approx([3 / 8 * drop] * 2, rel=1e-3)


def test_a_raking_strut_that_holds_a_beam_divides_its_span():
    nodes = line(0, 6000, 12000) | {"D": [4000, 0, -2000]}
    supports = [{"node": ["A", "C", "D"], "fix": "pin"}]
    result = frame(nodes, ["AB", "BC", "DB"], supports, [{"member": ["AB", "BC"], "qz": -10}], plane="XZ")
    for one in rows(result, "vertical")[:2]:
        # Each half is a propped cantilever.
        assert (one.length, one.relative) == approx((6000, 10 * 6000**4 / (184.6 * E * IY)), rel=0.01)


def test_a_side_rail_makes_no_storey_in_the_other_direction():
    supports = [{"node": "A", "fix": "clamped"}, {"x": 2000, "fix": "uy"}]
    result = frame({"A": [0, 0, 0], "B": [0, 0, 4000]}, ["AB"], supports, [{"node": "B", "Fx": 1e3}])
    (sway,) = deflections_of(result)
    assert (sway.direction, sway.axis, sway.length) == ("sway", "X", approx(4000))
    assert sway.relative == approx(1e3 * 4000**3 / (3 * E * IY))


def test_a_stub_beyond_a_support_has_no_ratio():
    result = frame(line(0, 6000, 6100), ["AB", "BC"], forks("A", "B"), [{"member": "AB", "qz": -10}])
    assert [one.basis for one in rows(result, "vertical")] == ["span", None]
