"""The editor answers only its own page, and stays within its folder."""

import json
import shutil
import socket
from pathlib import Path

import pytest
from editor_client import BEAM, codes, serving

from warpbeam.editor import guards, server

pytestmark = pytest.mark.long

MESHES = Path(__file__).parent.parent / "files" / "meshes"
PARTS = '[materials.steel]\nE = 210000\nnu = 0.3\n[sections.main]\ncatalog = "IPE 300"\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Beside it is a folder whose name starts the same, with files that would be valid inside it."""
    top = tmp_path_factory.mktemp("guards")
    inside, outside = top / "job", top / "job-private"
    shutil.copytree(MESHES, inside)
    shutil.copytree(MESHES, outside)
    (outside / "private.toml").write_text(BEAM)
    (inside / "door").symlink_to(outside)
    for name in ("private.toml", "portal41.msh", "nodes.csv", "plate.dxf", "portal.inp"):
        (inside / f"link-{name}").symlink_to(outside / name)
    return inside


@pytest.fixture(scope="module")
def client(folder):
    with serving(folder) as client:
        yield client


def ways_out(folder, name):
    beside = f"../job-private/{name}"
    return [
        beside,
        beside.replace("/", "\\"),
        str((folder / beside).resolve()),
        f"door/{name}",
        f"link-{name}",
    ]


def test_it_listens_on_loopback_only(monkeypatch, tmp_path):
    bound, bind = [], socket.socket.bind
    monkeypatch.setattr(
        socket.socket, "bind", lambda own, address: bound.append(address) or bind(own, address)
    )
    with server.running(tmp_path) as address:
        assert bound == [("127.0.0.1", 0)] and address.startswith("http://127.0.0.1:")


def test_each_start_has_a_long_token_of_its_own(client, tmp_path):
    with serving(tmp_path) as other:
        assert other.token != client.token and len(other.token) >= 32
        assert other.raw(client.page + "api/start").status == 403


def test_nothing_is_served_without_the_token(client):
    assert client.raw(f"/?token={client.token}").getheader("Location") == client.page
    assert client.raw(f"/{client.token}/report/browser/stage.js").status == 200
    for token in ("", "/", f"/{client.token[:-1]}", f"/{client.token}x", "/%C3%A9"):
        for path in ("/", "/editor/page/", "/editor/page/api/start", "/report/browser/stage.js"):
            assert client.raw(token + path).status == 403
        assert client.raw(f"/?token={token[1:]}").status == 403
        assert client.raw(f"{token}/editor/page/api/save", '{"file": "a.toml", "text": ""}').status == 403


def test_a_foreign_host_or_origin_is_refused(client):
    path, port = client.page + "api/schema", client.port
    for name in ("127.0.0.1", "localhost"):
        assert client.raw(path, Host=f"{name}:{port}", Origin=f"http://{name}:{port}").status == 200
    for host in (
        f"example.test:{port}",
        f"127.0.0.1.example.test:{port}",
        "127.0.0.1",
        f"127.0.0.1:{port + 1}",
    ):
        assert client.raw(path, Host=host).status == 403
        assert client.raw(path, Origin=f"http://{host}").status == 403
        assert client.raw(path, Host=host, Origin=f"http://{host}").status == 403
    assert client.raw(path, Origin="null").status == 403


def test_only_the_files_of_the_page_are_served(client):
    steps = (
        "../../examples/fork-beam.toml",
        "../routes.py",
        "%2e%2e/%2e%2e/report/browser/stage.js",
        "..%5c..",
    )
    for path in [*(client.page + step for step in steps), f"/{client.token}/report/browser/assets.py"]:
        assert client.raw(path).status == 404


def test_no_model_outside_the_folder_is_listed_opened_or_saved(client, folder):
    outside = folder.with_name("job-private")
    before = {path: path.read_bytes() for path in outside.iterdir()}
    for file in ways_out(folder, "private.toml"):
        for route in ("open", "save", "edit", "jobs"):
            body = {"file": file, "text": "", "replace": True, "discard": True, "analysis": "buckle"}
            assert codes(client.ask(route, body, 403)) == ["outside-folder"]
        client.ask("save", {"file": "copy.toml", "from": file, "text": ""}, 403)
    client.ask("open", {"name": "../job-private/new"}, 403)
    assert not any("private" in entry["file"] for entry in client.ask("start")["files"])
    assert {path: path.read_bytes() for path in outside.iterdir()} == before


def test_only_model_files_are_written(client, folder):
    for file in ("start.sh", "nodes.csv", "a\0.toml", ""):
        client.ask("save", {"file": file, "text": "x", "replace": True}, 400)
    (folder / "alias.toml").symlink_to(folder / "nodes.csv")
    client.ask("save", {"file": "alias.toml", "text": "x", "replace": True}, 400)
    assert (folder / "nodes.csv").read_bytes() == (MESHES / "nodes.csv").read_bytes()


def test_unsaved_work_is_not_read_or_written_through_a_link(client, folder):
    target = folder.with_name("job-private") / "draft"
    target.write_text(content := json.dumps({"text": "private", "stamp": None}))
    (folder / ".linked.toml.unsaved").symlink_to(target)
    assert client.ask("open", {"file": "linked.toml"})["text"] == ""
    client.edit(BEAM, file="linked.toml", solve=False)
    assert target.read_text() == content


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("[mesh]\nfile = {}", "portal41.msh"),
        ("[mesh]\nfile = {}", "plate.dxf"),
        ('[mesh]\nnodes = {}\nmembers = "members.csv"', "nodes.csv"),
        ('[mesh]\nnodes = "nodes.csv"\nmembers = {}', "nodes.csv"),
        ("[sections.drawn]\ndxf = {}", "plate.dxf"),
    ],
)
def test_a_model_cannot_name_a_file_outside_the_folder(client, folder, monkeypatch, table, name):
    monkeypatch.setenv("HOME", str(folder.with_name("job-private")))
    for path in [*ways_out(folder, name), f"~/{name}"]:
        [error] = client.edit(PARTS + table.format(json.dumps(path)), keep=False)["diagnostics"]
        assert error["code"] == "outside-folder" and error["line"] > 5


def test_an_abaqus_deck_cannot_include_a_file_outside_the_folder(client, folder):
    def including(path):
        (folder / "main.inp").write_text(f"*INCLUDE, INPUT={path}\n")
        return client.edit(PARTS + '[mesh]\nfile = "main.inp"', keep=False, solve=False)

    assert including("portal.inp")["drawing"]["members"]
    for path in ways_out(folder, "portal.inp"):
        assert codes(including(path)) == ["outside-folder"]


def test_a_job_and_its_sweep_stay_in_the_folder(client):
    model = PARTS + '[mesh]\nfile = "{}"\n[[supports]]\nnode = "*"\nfix = "pin"\n'
    model += '[[loads]]\nmember = "*"\nqz = -1\n'
    assert codes(client.finish("buckle", model.format("door/portal41.msh"))) == ["outside-folder"]
    options = {"name": "mesh.file", "values": "portal41.msh, door/portal41.msh", "output": "factor"}
    news = client.finish("sweep", model.format("portal41.msh"), **options)
    refusals = [one["message"] for one in news["diagnostics"] if one["code"] == "outside-folder"]
    assert [message[:5] for message in refusals] == ["row 2"], news["diagnostics"]


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_has_a_size_limit(client, monkeypatch, chunked):
    monkeypatch.setattr(guards, "MOST_BYTES", 1000)
    body = json.dumps({"file": "large.toml", "text": "#" * 1000}).encode()
    response = client.raw(client.page + "api/save", iter([body[:600], body[600:]]) if chunked else body)
    assert response.status == 413 and codes(json.loads(response.content)) == ["too-large"]


@pytest.mark.parametrize("route", ["open", "save", "edit", "jobs"])
def test_a_malformed_request_is_refused(client, route):
    for body in ("{", "[]", "[" * 5000, "{}", '{"file": 3, "text": []}', b"\xff\xfe\xfd"):
        assert client.raw(f"{client.page}api/{route}", body).status == 400


def test_the_users_text_stays_text(client):
    markup = "<script>alert(1)</script></head>"
    text = BEAM.replace("Roof beam", markup).replace("members.beam", f"members.'{markup}'")
    page = client.raw(client.page + client.finish("static", text)["page"])
    assert b"<script>alert" not in page.content and b"&lt;script&gt;alert" in page.content
    assert page.getheader("Content-Security-Policy").startswith("sandbox")
    answer = client.raw(client.page + "api/start")
    assert answer.getheader("Content-Type") == "application/json"
    assert answer.getheader("X-Content-Type-Options") == "nosniff"
    assert "script-src 'self';" in client.raw(client.page).getheader("Content-Security-Policy")
