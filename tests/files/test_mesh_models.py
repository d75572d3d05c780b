"""Frames from line meshes. Gmsh 4.15 wrote those in meshes/: a portal 6 m wide and 4 m high."""

import pickle
import re
import shutil
from pathlib import Path

import meshio
import pytest
from sample_models import beam, refusal, saved

import warpbeam as wb
from warpbeam.files.mesh_formats.gmsh import read_gmsh

MESHES = Path(__file__).parent / "meshes"
GROUPS = {"columns": {"section": "post", "roll": 90}, "beam": {"section": "main"}}
DECK = """\
*Part, name=frame
*Node
 10, 0., 0.
** A comment inside a card, and a second card of nodes.
 20, 0., 3000.
*node, nset=tip
 30, 4000., 3000.
 40, 2000., 3000.
*Element, type=B31OS
 1, 10, 20, 30
*Element, type=B33, elset=Roof
 2, 20, 40
*Element, type=B31, elset=ROOF
 3, 40, 30
*Elset, elset=first, generate
 1, 1, 1
*Elset, elset=Posts
 First
*End Part
*Instance, name=frame-1, part=frame
*End Instance
*Nset, nset=base, instance=frame-1
 10,
"""


def meshed_model(file, **tables):
    sections = {"main": {"catalog": "IPE 300"}, "post": {"catalog": "HEB 200"}}
    mesh = {"file": str(file), "length_unit": "m", "groups": GROUPS} | tables.pop("mesh", {})
    empty = {"members": None, "supports": None, "loads": None}
    return beam(**empty | {"sections": sections, "mesh": mesh} | tables)


@pytest.mark.parametrize(
    "name", ["portal41.msh", "portal22.msh", "portal.inp", "quadratic.msh", "quadratic.inp"]
)
def test_groups_become_members_and_nodes(name):
    supports = [{"node": "bases", "fix": "clamped"}]
    loads = [{"node": "eaves", "Fx": 1}, {"member": "windward", "qx": 1}, {"member": "columns", "qy": 1}]
    model = wb.Model.from_dict(meshed_model(MESHES / name, supports=supports, loads=loads))
    built = model.structure()
    assert built.nodes == {"n1": (0, 0, 0), "eaves": (0, 0, 4000), "n3": (6000, 0, 4000), "n4": (6000, 0, 0)}
    assert {name: (m.nodes, m.section.name, m.roll) for name, m in built.members.items()} == {
        "columns_1": (("n1", "eaves"), "post", 90),
        "columns_2": (("n4", "n3"), "post", 90),
        "beam": (("eaves", "n3"), "main", 0),
    }
    assert [support.label for support in built.supports] == [
        f"the clamped support at node n{i}" for i in (1, 4)
    ]
    assert [load.place.member for load in built.loads] == [None, "columns_1", "columns_1", "columns_2"]
    assert model.warnings == ()


def test_a_mesh_model_solves_as_the_same_frame_by_hand():
    loads = [{"member": "beam", "qz": -1}]
    meshed = meshed_model(
        MESHES / "portal41.msh", supports=[{"node": "bases", "fix": "clamped"}], loads=loads
    )
    typed = beam(
        sections=meshed["sections"],
        nodes={"A": [0, 0, 0], "B": [0, 0, 4000], "C": [6000, 0, 4000], "D": [6000, 0, 0]},
        members={
            "left": {"nodes": ["A", "B"], **GROUPS["columns"]},
            "right": {"nodes": ["D", "C"], **GROUPS["columns"]},
            "beam": {"nodes": ["B", "C"], **GROUPS["beam"]},
        },
        supports=[{"node": node, "fix": "clamped"} for node in "AD"],
        loads=loads,
    )
    first, second = (wb.buckle(wb.Model.from_dict(data)).modes[0].factor for data in (meshed, typed))
    assert first == pytest.approx(second, rel=1e-8)


def test_a_node_that_the_model_uses_splits_its_run():
    built = wb.Model.from_dict(
        meshed_model(MESHES / "portal41.msh", loads=[{"node": "n6", "Fz": -1}])
    ).structure()
    assert [built.members[name].nodes for name in ("beam_1", "beam_2")] == [("eaves", "n6"), ("n6", "n3")]


def test_an_abaqus_deck_as_people_write_it(tmp_path):
    mesh = {"length_unit": "mm", "groups": {"posts": {"section": "post"}, "roof": {"section": "main"}}}
    built = wb.Model.from_dict(meshed_model(saved(tmp_path, DECK, "deck.inp"), mesh=mesh)).structure()
    assert built.nodes == {"base": (0, 0, 0), "n20": (0, 3000, 0), "n30": (4000, 3000, 0)}
    assert {name: m.nodes for name, m in built.members.items()} == {
        "Posts": ("base", "n20"),
        "Roof": ("n20", "n30"),
    }


@pytest.mark.parametrize(("name", "options"), [("a.inp", {}), ("a.msh", {"file_format": "gmsh22"})])
def test_without_groups_all_lines_take_the_only_section(tmp_path, name, options):
    points = [[0, 0, 0], [1e3, 0, 0], [2e3, 0, 0], [3e3, 0, 0]]
    meshio.write_points_cells(tmp_path / name, points, [("line", [[0, 1], [1, 2], [3, 2]])], **options)
    data = beam(members=None, supports=None, loads=None, mesh={"file": str(tmp_path / name)})
    members = wb.Model.from_dict(data).structure().members
    assert {name: m.nodes for name, m in members.items()} == {"line_1": ("n1", "n3"), "line_2": ("n4", "n3")}


def test_the_mesh_is_found_from_wherever_the_model_goes(tmp_path, monkeypatch):
    for folder in ("first", "second"):
        (tmp_path / folder).mkdir()
    shutil.copy(MESHES / "portal41.msh", tmp_path / "first")
    monkeypatch.chdir(tmp_path / "first")
    wb.Model.from_dict(meshed_model("portal41.msh")).write("m.toml")
    model = wb.read("m.toml")
    monkeypatch.chdir(tmp_path / "second")
    model.write("m.toml")
    assert 'file = "../first/portal41.msh"' in Path("m.toml").read_text()
    for twin in (wb.read("m.toml"), wb.Model.from_dict(model.to_dict()), pickle.loads(pickle.dumps(model))):
        assert twin == model
        assert twin.structure().nodes == model.structure().nodes


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"mesh": {"groups": {"columns": GROUPS["columns"]}}}, "in no group listed here: list beam"),
        ({"mesh": {"groups": {"colums": {}, "beam": GROUPS["beam"]}}}, 'did you mean "columns"?'),
        ({"mesh": {"groups": GROUPS | {"windward": GROUPS["beam"]}}}, 'in both "columns" and "windward"'),
        ({"mesh": {"groups": {}}}, "groups is missing"),
        ({"mesh": {"length_unit": "kN"}}, 'mesh.length_unit = "kN": wrong dimension'),
        ({"nodes": {"bases": [1, 2, 3]}}, "has the name of another node"),
        ({"members": {"columns": {"nodes": ["n1", "n3"], "section": "main"}}}, "name of another member"),
        ({"members": {"tie": {"nodes": ["bases", "n3"], "section": "main"}}}, "this group has 2 nodes"),
    ],
)
def test_faults_of_the_mapping(tables, message):
    assert message in refusal(meshed_model(MESHES / "portal41.msh", **tables))


GMSH = (MESHES / "portal41.msh").read_text()
TWO_NODES = """\
$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
2
2000000000 3000 0 0
7 0 0 0
$EndNodes
$Elements
1
1 1 0 7 2000000000
$EndElements
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_gmsh_nodes_keep_their_own_numbers(tmp_path, encoding):
    path = saved(tmp_path, TWO_NODES.replace("\n", "\r\n").encode(encoding), "m.msh")
    data = beam(members=None, supports=None, loads=None, mesh={"file": str(path)})
    assert wb.Model.from_dict(data).structure().nodes == {"n7": (0, 0, 0), "n2000000000": (3000, 0, 0)}


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("file_format", ["gmsh22", "gmsh"])
def test_a_gmsh_file_as_meshio_writes_it(tmp_path, file_format, binary):
    """Format 4.1 lists the nodes by entity, and so out of order."""
    tags = [[1, 1], [2]]
    mesh = meshio.Mesh(
        [[0.0, 0, 0], [0, 0, 4], [6, 0, 4], [6, 0, 0]],
        [("line", [[0, 1], [3, 2]]), ("line", [[1, 2]])],
        point_data={"gmsh:dim_tags": [[1, 1], [1, 2], [1, 1], [1, 1]]},
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={"columns": [1, 1], "beam": [2, 1]},
    )
    mesh.write(tmp_path / "m.msh", file_format=file_format, binary=binary)
    built = wb.Model.from_dict(meshed_model(tmp_path / "m.msh")).structure()
    assert built.nodes == {"n1": (0, 0, 0), "n2": (0, 0, 4000), "n3": (6000, 0, 4000), "n4": (6000, 0, 0)}
    ends = {"columns_1": ("n1", "n2"), "columns_2": ("n4", "n3"), "beam": ("n2", "n3")}
    assert {name: member.nodes for name, member in built.members.items()} == ends


def test_groups_of_a_mesh_that_has_none(tmp_path):
    assert "the mesh has no groups" in refusal(meshed_model(saved(tmp_path, TWO_NODES, "m.msh")))


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("file_format", ["gmsh22", "gmsh"])
def test_a_gmsh_file_with_any_byte_damaged_is_read_or_refused(tmp_path, file_format, binary):
    path = tmp_path / "m.msh"
    meshio.gmsh.read(MESHES / "portal41.msh").write(path, file_format=file_format, binary=binary)
    content, refused = path.read_bytes(), 0
    for index in range(len(content)):
        try:
            read_gmsh(content[:index] + (b"\x7f" if binary else b"9") + content[index + 1 :])
        except wb.InputError:
            refused += 1
    assert 0 < refused < len(content)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.msh", "hello", "no Gmsh header"),
        ("m.msh", GMSH[: len(GMSH) // 2], "cannot read this mesh"),
        ("m.msh", GMSH.replace("$EndElements", ""), "cut short"),
        ("m.msh", GMSH.replace("4.1 0 8", "4.0 0 8"), "its format is 4.0"),
        ("m.msh", re.sub(r"(\$Nodes\n)\d+", r"\g<1>999999999999", GMSH), "limit of"),
        ("m.msh", re.sub(r"(\$Elements\n)\d+", r"\g<1>3", GMSH), "more than it counts"),
        ("m.msh", TWO_NODES.replace("0 7 2000000000", "0 0 2000000000"), "node 0"),
        ("m.msh", TWO_NODES.replace("1 1 0 7", "1 2 0 7"), "faces or solids"),
        ("m.stl", "solid", "expected a Gmsh .msh or an Abaqus .inp"),
        ("m.inp", "*Node\n1, 0, 0, 0", "no line elements"),
        ("m.inp", DECK.replace("B33", "S4R"), '"S4R" is no beam or truss'),
        ("m.inp", DECK.replace("1, 10, 20", "1, 11, 20"), "node 11"),
        ("m.inp", DECK.replace("4000.", "nan"), "expected a number"),
        ("m.inp", DECK.replace("4000.", "4 m"), "line 7 of the mesh"),
        ("m.inp", DECK.replace("1, 1, 1", "1, 99999999999, 1"), "entries in its sets"),
    ],
    ids=range(15),
)
def test_a_bad_mesh_is_refused_in_silence(tmp_path, capfd, name, content, message):
    found = refusal(meshed_model(saved(tmp_path, content, name), supports=[{"node": "bases", "fix": "pin"}]))
    assert message in found
    assert "\n" not in found
    assert capfd.readouterr() == ("", "")
