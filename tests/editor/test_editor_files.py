"""Opening and saving, unsaved work, and the command."""

import signal
import socket
import subprocess
import sys

import pytest
from editor_client import BEAM, Client, codes, serving

from warpbeam import examples
from warpbeam.cli import main
from warpbeam.editor import folder
from warpbeam.editor.folder import Folder
from warpbeam.sections.common.errors import InputError

LONGER = BEAM.replace('"6 m"', '"7 m"')


@pytest.fixture
def beam(tmp_path):
    (tmp_path / "beam.toml").write_text(BEAM)
    return tmp_path / "beam.toml"


def test_a_file_that_changed_on_disk_is_replaced_only_on_request(beam):
    own = Folder(beam.parent)
    stamp = own.open("beam.toml")["stamp"]
    beam.write_text(theirs := BEAM + "# theirs\n")
    for given, code in ((stamp, "file-changed"), (None, "file-exists")):
        with pytest.raises(InputError) as error:
            own.save("beam.toml", LONGER, given, replace=False)
        assert error.value.diagnostics[0].code == code and beam.read_text() == theirs
    stamp = own.save("beam.toml", LONGER, stamp, replace=True)
    assert beam.read_text() == LONGER
    own.save("beam.toml", BEAM, stamp, replace=False)
    assert beam.read_text() == BEAM


def test_a_failed_save_leaves_the_file_and_the_unsaved_work(beam, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    own = Folder(beam.parent)
    stamp = own.open("beam.toml")["stamp"]
    own.keep("beam.toml", LONGER, stamp)
    monkeypatch.setattr(folder.os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        own.save("beam.toml", LONGER, stamp, replace=False)
    assert beam.read_text() == BEAM and own.open("beam.toml")["text"] == LONGER
    assert len(list(beam.parent.iterdir())) == 2


def test_recovered_work_still_asks_before_it_replaces_a_newer_file(beam):
    own = Folder(beam.parent)
    own.keep("beam.toml", LONGER, own.open("beam.toml")["stamp"])
    beam.write_text("# theirs")
    opened = own.open("beam.toml")
    assert (opened["text"], opened["saved"]) == (LONGER, "# theirs")
    with pytest.raises(InputError, match="changed on disk"):
        own.save("beam.toml", opened["text"], opened["stamp"], replace=False)


def test_undoing_everything_leaves_no_hidden_file(beam):
    own = Folder(beam.parent)
    own.keep("beam.toml", LONGER, None)
    own.keep("beam.toml", BEAM, None)
    assert list(beam.parent.iterdir()) == [beam]


def test_a_new_model_takes_the_name_of_no_file_and_no_unsaved_work(beam):
    own = Folder(beam.parent)
    own.keep("beam-2.toml", LONGER, None)
    assert own.free_name("beam") == "beam-3.toml"


def test_the_list_has_models_only_and_unsaved_work_first(beam):
    own = Folder(beam.parent)
    (beam.parent / "pyproject.toml").write_text("[project]\n")
    (beam.parent / "roof").mkdir()
    own.keep("roof/new.toml", 'title = "Not saved"', None)
    listed = [(entry["file"], entry["title"], entry["draft"]) for entry in own.listing()]
    assert listed == [
        ("roof/new.toml", "Not saved", True),
        ("beam.toml", "Roof beam, braced on its top flange", False),
    ]


def test_every_example_is_listed():
    listed = Folder(examples.files()["braced-beam"].parent).listing()
    assert {entry["file"] for entry in listed} == {path.name for path in examples.files().values()}


def test_an_uncertain_encoding_is_told(beam):
    beam.write_bytes('title = "Балка"'.encode("cp1251"))
    assert codes(Folder(beam.parent).open("beam.toml")) == ["uncertain-encoding"]


@pytest.mark.long
def test_unsaved_work_survives_a_server_with_another_address(beam):
    with serving(beam.parent) as first:
        opened = first.ask("open", {"file": "beam.toml"})
        first.edit(
            BEAM, {"op": "set", "path": ["members", "beam", "length"], "number": 7000}, stamp=opened["stamp"]
        )
    with serving(beam.parent) as second:
        again = second.ask("open", {"file": "beam.toml"})
        assert (again["text"], again["saved"], again["recovered"]) == (LONGER, BEAM, True)
        second.ask("save", again | {"file": "copy.toml", "from": "beam.toml"})
        assert codes(second.ask("save", again | {"from": "copy.toml"}, 409)) == ["file-exists"]
    assert {path.name: path.read_text() for path in beam.parent.iterdir()} == {
        "beam.toml": BEAM,
        "copy.toml": LONGER,
    }


@pytest.mark.long
def test_work_that_cannot_be_kept_is_told_and_still_solved(tmp_path):
    with serving(tmp_path) as client:
        answer = client.edit(BEAM, file="missing/beam.toml")
    assert codes(answer) == ["work-not-kept"] and answer["result"]


@pytest.mark.long
def test_the_command_explains_what_it_cannot_do(tmp_path, capsys):
    (tmp_path / "binary.toml").write_bytes(b"PK\x03\x04")
    with socket.create_server(("127.0.0.1", 0)) as busy:
        for arguments, words in (
            ([tmp_path, "--port", busy.getsockname()[1]], "another program is using it"),
            ([tmp_path, "--port", 70000], "there is no port 70000"),
            ([tmp_path / "absent" / "beam.toml"], "does not exist"),
            ([tmp_path / "notes.txt"], "end it with .toml or .json"),
            ([tmp_path / "binary.toml"], "not a text file"),
        ):
            assert main(["edit", "--no-browser", *map(str, arguments)]) == 2
            printed = capsys.readouterr()
            assert words in printed.err and not printed.out


@pytest.mark.long
@pytest.mark.parametrize(("content", "stop"), [(None, signal.SIGINT), ("title = \n", signal.SIGTERM)])
def test_the_command_opens_a_missing_or_a_broken_file(tmp_path, content, stop):
    path = tmp_path / "beam.toml"
    if content:
        path.write_text(content)
    command = [sys.executable, "-m", "warpbeam", "edit", path, "--no-browser"]
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731  A shell's background job ignores it.
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, preexec_fn=restore
    ) as process:
        try:
            client = Client(process.stdout.readline().strip())
            opened = client.ask("open", {"file": client.ask("start")["file"]})
            answer = client.ask("edit", opened)
        finally:
            process.send_signal(stop)
        assert process.wait(60) == 0 and "Traceback" not in process.stderr.read()
    assert (opened["file"], opened["saved"]) == ("beam.toml", content)
    assert [(one["code"], one["line"]) for one in answer["diagnostics"]] == [
        ("syntax", 1) if content else ("not-a-model", None)
    ]
    assert list(tmp_path.iterdir()) == [path] * bool(content)
