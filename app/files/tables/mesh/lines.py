"""Nodes and members from a line mesh, with their names and groups."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from warpbeam.fem.units import LENGTH
from warpbeam.files.kinds import Entry
from warpbeam.files.mesh_formats.line_mesh import Line, LineMesh, Node
from warpbeam.files.mesh_formats.mesh_file import read_line_mesh
from warpbeam.files.mesh_formats.straight_runs import sets_by_line, straight_runs
from warpbeam.files.parsing.file_references import resolved
from warpbeam.files.spelling import folded, listed
from warpbeam.files.tables.context import Context, Names
from warpbeam.files.tables.mesh.omissions import FILE, Groups, report_omissions
from warpbeam.files.tables.nodes_and_members import add_member, add_offsets_and_arc, member_properties
from warpbeam.files.units import convert
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import KeyPath, shown

Runs = dict[str, list[tuple[Line, frozenset[str], Entry | None]]]
"""By listed group, the end nodes, the sets and the properties of each member."""

_GROUPS = ("mesh", "groups")


def add_lines(context: Context, folder: Path) -> None:
    entry, before = context.tables["mesh"], len(context.problems.found)
    mesh = _read(context, entry, folder)
    if mesh is not None:
        sets = sets_by_line(mesh)
        groups = _groups(context, entry.get("groups") or {}, mesh, sets)
        if groups is not None and len(context.problems.found) == before:
            report_omissions(context, mesh, groups)
        if groups is not None and len(context.problems.found) == before:
            _add_runs(context, mesh, sets, groups)
            return
    context.nodes.complete = context.members.complete = False


def _read(context: Context, entry: Entry, folder: Path) -> LineMesh | None:
    """The mesh in the model's units and axes."""
    try:
        mesh = read_line_mesh(resolved(entry["file"], folder), context.input_files)
    except InputError as error:
        context.problems.caught(FILE, error)
        return None
    scale = 1.0
    if "length_unit" in entry:
        scale = convert(1.0, entry["length_unit"], LENGTH, context.units)
    elif mesh.metres is not None:
        scale = float(f"{mesh.metres / context.units.metres:.15g}")
    if math.isnan(scale):
        message, remedy = (
            "its $INSUNITS is no unit of a structure",
            'give the true one, as length_unit = "mm"',
        )
        context.problems.error(FILE, message, remedy, code="dxf-unsupported")
        return None
    mesh.move(lambda x, y, z: (scale * x, scale * y, scale * z))
    if entry.get("up") == "Y":
        mesh.move(lambda x, y, z: (x, 0.0 - z, y))
    return mesh


def _groups(context: Context, entries: Entry, mesh: LineMesh, sets: list[frozenset[str]]) -> Groups | None:
    def refuse(path: KeyPath, message: str, remedy: str) -> None:
        context.problems.error(path, message, remedy, code="mesh-groups")

    if not entries:
        if len(context.sections) > 1 or len(context.materials) > 1:
            remedy = "give each group of lines its section and material in [mesh.groups.NAME]"
            refuse(("mesh",), "groups is missing", remedy)
            return None
        return {"": member_properties(context, {}, ("mesh",))}
    known: Names[str] = Names("group of lines", context.problems)
    known.update({name: name for name, lines in mesh.line_sets.items() if lines})
    if not known:
        remedy = 'give it physical groups or element sets (meshio keeps them as "gmsh22"), or list none'
        refuse(_GROUPS, "the mesh has no groups of lines", remedy)
        return None
    groups: Groups = {}
    for word, entry in entries.items():
        path = (*_GROUPS, word)
        if (name := known.find(word, path)) in groups:
            refuse(path, f"group {shown(name)} is listed twice", "keep one")
        elif name is not None:
            groups[name] = None if entry is None else member_properties(context, entry, path)
    if len(groups) < len(entries):
        return None
    for names in dict.fromkeys(sets):
        if len(mapped := sorted(name for name in names if name in groups)) > 1:
            message = f"some lines are in both {shown(mapped[0])} and {shown(mapped[1])}"
            refuse(_GROUPS, message, "list only one of them")
        elif not mapped:
            remedy = f"list {listed(sorted(names))}" if names else "put them in a group in the mesh"
            remedy += ", or switch off that layer in the drawing" * mesh.as_drawn
            refuse(_GROUPS, "some lines are in no group listed here", remedy)
    return groups


def _add_runs(context: Context, mesh: LineMesh, sets: list[frozenset[str]], groups: Groups) -> None:
    for group in groups:  # A line runs as the group that gives it its section holds it.
        for position in mesh.reversed_lines.get(group, ()):
            mesh.lines[position] = mesh.lines[position][::-1]
    wanted = set(map(folded, _nodes_in_use(context)))
    numbered = _names_by_number(context, mesh, wanted)
    kept = {mesh.merged.get(node, node) for node, name in numbered.items() if folded(name) in wanted}
    names = dict(numbered)
    for name, nodes in reversed(mesh.node_sets.items()):
        if len(nodes) == 1 or folded(name) in wanted:
            kept |= nodes
        # A point off the lines, such as a reference point, is no node unless the model defines it.
        if len(nodes) == 1 and (min(nodes) in numbered or name in context.nodes):
            names[min(nodes)] = name
    runs: Runs = defaultdict(list)
    for line, position in straight_runs(mesh, sets, kept):
        group = next((name for name in sets[position] if name in groups), "")
        runs[group].append((line, sets[position], _properties(mesh, position, groups[group])))
    ends = {node for group in runs.values() for line, *_ in group for node in line}
    for node in sorted(ends, key=lambda node: (node.instance, node.number)):
        if _is_new(context, "node", names[node], FILE):
            context.nodes[names[node]] = mesh.points[node]
    for node, name in numbered.items():
        end = mesh.merged.get(node, node)
        if end in ends and name != names[end] and name not in mesh.node_sets:
            context.nodes.groups[name] = [names[end]]
    for name, nodes in mesh.node_sets.items():
        members = [names.get(node, node.name) for node in sorted(nodes)]
        if members and members != [name] and _is_new(context, "node", name, FILE):
            context.nodes.groups[name] = members
    _add_members(context, runs, names)


def _properties(mesh: LineMesh, position: int, of_group: Entry | None) -> Entry | None:
    """Those of its group, and its arc. A drawn line has no hinge where it was only cut to meet another."""
    if of_group is None:
        return None
    cut = [
        key for side, key in enumerate(("release_start", "release_end")) if (position, side) in mesh.cut_ends
    ]
    arc = {"through": mesh.through[position]} if position in mesh.through else {}
    return {key: value for key, value in of_group.items() if key not in cut} | arc


def _names_by_number(context: Context, mesh: LineMesh, wanted: set[str]) -> dict[Node, str]:
    """n1, n2 and so on. A set that has such a name keeps it, and the node is then node1."""
    names = {node: node.name for line in [*mesh.lines, mesh.merged] for node in line}
    for node, name in names.items():
        if mesh.node_sets.get(name) and mesh.node_sets[name] != {mesh.merged.get(node, node)}:
            names[node] = f"{node.instance}.node{node.number}".removeprefix(".")
            if folded(name) in wanted:
                message = f"{shown(name)} means the mesh's set of that name, and not its node {node.number}"
                context.warn(FILE, message, f"write {shown(names[node])} for that node", code="mesh-set-name")
    return names


def _add_members(context: Context, runs: Runs, names: dict[Node, str]) -> None:
    for group, members in runs.items():
        for number, ((a, b), held_by, properties) in enumerate(members, 1):
            name = group if group and len(members) == 1 else f"{group or 'line'}_{number}"
            if _is_new(context, "member", name, (*_GROUPS, group) if group else FILE):
                add_member(context, name, (names[a], names[b]), properties)
                add_offsets_and_arc(context, name, properties or {}, context.path_of("member", name))
            for other in sorted(held_by - {name}):
                if other in context.members.groups or _is_new(context, "member", other, FILE):
                    context.members.groups.setdefault(other, []).append(name)


def _is_new(context: Context, noun: str, name: str, origin: KeyPath) -> bool:
    taken = name in (context.tables.get(f"{noun}s") or ()) or (noun, name) in context.origins
    if taken:
        message = f"its {noun} {shown(name)} has the name of another {noun}"
        context.problems.error(origin, message, "rename one", code="mesh-name-taken")
    context.origins.setdefault((noun, name), origin)
    return not taken


def _nodes_in_use(context: Context) -> Iterator[str]:
    for table in ("supports", "loads", "masses"):
        for entry, _ in context.numbered(table):
            node = entry.get("node") or []
            yield from node if isinstance(node, list) else [node]
    for _, entry, _ in context.named("members"):
        yield from (entry or {}).get("nodes") or ()
    yield from context.tables.get("joints") or ()
