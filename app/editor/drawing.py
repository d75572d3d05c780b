"""What the page draws of a model, with every unit, name, list and series resolved by the reader."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from warpbeam.editor.fields import Json
from warpbeam.fem import model
from warpbeam.fem.geometry.locations import Layout
from warpbeam.fem.geometry.placed_members import PlacedMember
from warpbeam.fem.load_cases import cases
from warpbeam.files.tables.build import Built
from warpbeam.sections.common.arrays import Array
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.contours import of_section
from warpbeam.sections.midline import pairs
from warpbeam.sections.outline import outline
from warpbeam.sections.section import Section
from warpbeam.view.symbols import captions

ARC_POINTS = 25
TURN_DECIMALS = 6
ITEM_KINDS: dict[type, tuple[str, Callable[[Any, model.Units], str] | None]] = {
    model.Support: ("support", captions.support),
    model.PointLoad: ("point_load", captions.point_load),
    model.LineLoad: ("line_load", captions.line_load),
    model.Gravity: ("gravity", None),
    model.Temperature: ("temperature", captions.temperature),
    model.Settlement: ("settlement", captions.settlement),
    model.Train: ("train", captions.train),
    model.Mass: ("mass", captions.mass),
    model.Stiffener: ("stiffener", None),
    model.Cope: ("cope", None),
    model.Opening: ("opening", None),
}
"""By class: the page's name for it, and the function that gives its caption."""


def drawing(built: Built, layout: Layout | None) -> Json:
    """`layout` is None if the model has no member."""
    structure, context = built.structure, built.context
    placed = layout.placed_members if layout else {}
    is_beam = len(placed) == 1 and not next(iter(placed.values())).is_curved
    sections = context.sections.built()
    names = {id(section): name for name, section in sections.items()}
    members = {
        name: {
            "path": context.path_of("member", name)[:2]
            if ("members", name) not in context.problems.rows
            else ("mesh",),
            "nodes": own.member.nodes,
            "length": own.length,
            "line": own.line(np.linspace(0, own.length, ARC_POINTS if own.is_curved else 2)).tolist(),
            "aligned": _turn(own.axes) is None and not own.is_curved,
            "section": names.get(id(own.member.section)),
            "section_end": names.get(id(own.member.section_end)),
            "material": own.member.material.name,
        }
        for name, own in placed.items()
    }
    return {
        "units": asdict(structure.units),
        "beam": next(iter(placed)) if is_beam else None,
        "cases": [*structure.combinations, *cases(structure)],
        "nodes": context.nodes.built(),
        "members": members,
        "sections": {name: section_drawing(section) for name, section in sections.items()},
        "items": list(_items(layout)) if layout else [],
    }


def section_drawing(section: Section) -> Json:
    """Its outline and its named points, from the centroid. One known by its constants has no outline."""
    loops = [pairs(contour) for contour in of_section(section)]
    points = {"centroid": (0.0, 0.0), "shear_centre": (section.ys, section.zs), **section.points}
    extent = np.concatenate(loops or [outline(section)[0].points, np.array(list(points.values()))])
    return {
        "name": section.name,
        "designation": section.designation,
        "shape": section.shape,
        "outline": [loop.tolist() for loop in loops],
        "points": points,
        "bounds": [*extent.min(axis=0).tolist(), *extent.max(axis=0).tolist()],
    }


def _items(layout: Layout) -> Iterator[Json]:
    """One for each place of each support, load, mass and detail."""
    structure = layout.structure
    tables = ("supports", "loads", "masses", "stiffeners", "copes", "openings")
    items = [_item(layout, one) for table in tables for one in getattr(structure, table)]
    # An entry lists either nodes, or the same distances on each of its members.
    series = [(item["path"], None if item["node"] else item["member"]) for item in items]
    counts, seen = Counter(series), Counter[Any]()
    for item, own in zip(items, series, strict=True):
        yield item | {"index": seen[own], "count": counts[own]}
        seen[own] += 1


def _item(layout: Layout, one: Any) -> Json:
    kind, caption = ITEM_KINDS[type(one)]
    own = {
        field.name: getattr(one, field.name) for field in fields(one) if field.name not in ("place", "key")
    }
    if isinstance(one, model.Support):
        own["held"] = list(dict.fromkeys(dof for word in one.fix for dof in model.PRESETS.get(word, (word,))))
    if isinstance(one, model.Train):
        own |= {"members": one.path, "train_position": one.position}
    words = caption(one, layout.structure.units) if caption else kind.replace("gravity", "self-weight")
    return own | _whereabouts(layout, one) | {"path": one.key, "kind": kind, "caption": words}


def _whereabouts(layout: Layout, one: Any) -> Json:
    where: Json = dict.fromkeys(("member", "node", "x", "span", "position", "at", "point", "turn"))
    place = _place(layout, one)
    if place is None:
        return where
    where |= {"node": place.node, "at": place.at if isinstance(place.at, str) else None}
    try:
        location = layout.resolve(place)
    except InputError:  # The solver says why.
        return where | {"member": place.member, "position": layout.structure.nodes.get(place.node or "")}
    placed: PlacedMember = location.placed
    middle = sum(location.x) / 2
    if place.at is not None or any(place.offset):
        where["point"] = location.points(placed.section_at(middle))[2:]
    return where | {
        "member": placed.name,
        "span" if location.is_line else "x": location.x if location.is_line else location.x[0],
        "position": location.positions(middle)[1].tolist(),
        "turn": _turn(placed.axes_at(middle) @ location.axes_at(middle).T),
    }


def _turn(matrix: Array) -> list[list[float]] | None:
    """A rotation without its round-off, which would be drawn as a component. None if it turns nothing."""
    matrix = matrix.round(TURN_DECIMALS)
    return None if (matrix == np.eye(3)).all() else matrix.tolist()


def _place(layout: Layout, one: Any) -> model.Place | None:
    """Where an item is drawn. None for the weight of a whole frame."""
    if isinstance(one, model.Train):
        return model.Place(member=one.path[0], span="all", at=one.place.at, offset=one.place.offset)
    if isinstance(one, model.Gravity):
        return model.Place(member=one.member, span="all") if one.member or len(layout.index) == 1 else None
    if isinstance(one, model.Cope):
        length = layout.placed_members[one.member].length
        return model.Place(member=one.member, x=length * (one.end == "end"))
    if isinstance(one, model.Detail):
        return model.Place(member=one.member, x=vars(one)["x"])
    place: model.Place = one.place
    return place
