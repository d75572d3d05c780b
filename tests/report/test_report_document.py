"""The report as a document: its first page, several analyses in one, and the model file that it carries."""

import base64
import datetime
import hashlib
import io
import pickle
import re
import shlex
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from report_cases import HOSTILE, L, Page, example, hostile, i_beam, on_forks, portal

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.fem.results import ShellCheck
from warpbeam.presenters.lookup import presenter
from warpbeam.presenters.outputs import report_html
from warpbeam.report.parts.diagnostics import DiagnosticLists
from warpbeam.sections.common.diagnostic import Diagnostic

MESHES = Path(__file__).parent.parent / "files" / "meshes"


def carried(source):
    """The name and the bytes of the file behind a report's link, and the words of its command."""
    shown = Page(source)
    (link,) = (one for one in shown.attributes("a") if "download" in one)
    (command,) = (piece for piece in shown.pieces if piece.startswith("warpbeam report "))
    return link["download"], base64.b64decode(link["href"].partition(",")[2]), shlex.split(command)[1:]


def verdicts(source):
    """The tone and the words of each verdict on the first page."""
    block = re.search(r'<div class="verdicts">(.*?)</div>', source)[1]
    return [(tone.strip(), Page(text).text) for tone, text in re.findall(r'"verdict(.*?)">(.*?)</p>', block)]


def in_order(text, *words):
    places = [text.index(word) for word in words]
    return places == sorted(places)


def test_a_verdict_is_no_safer_than_the_shell_or_a_diagnostic():
    result = wb.buckle(on_forks().load(x=L, Fx=-100e3))  # Euler's load is 777.2 kN.

    def verdict(**changes):
        return presenter(replace(result, **changes)).summary().stated_verdict

    assert verdict().tone == "" and "7.77 times the loads" in verdict().text
    assert "7.60 times" in verdict(shell=ShellCheck(7.6, "flexural", None, ("beam",))).text
    assert "7.77 times" in verdict(shell=ShellCheck(7.9, "flexural", None, ("beam",))).text
    below = verdict(shell=ShellCheck(0.9999, "distortional", None, ("beam",)))
    assert below.tone == "unsafe" and "0.999 times" in below.text
    flagged = verdict(diagnostics=(Diagnostic("code", "unsafe", "too high"),))
    assert flagged.tone == "unsafe" and "no more than 7.77" in flagged.text and "unsafe side" in flagged.text


def test_diagnostics_of_a_kind_are_told_once_and_the_rest_go_into_the_appendix():
    lists = DiagnosticLists(
        [
            Diagnostic("aside", "note", "good to know"),
            *(
                Diagnostic("kink", "warning", f"the kink at {node}", "see [joints] or `warpbeam buckle`")
                for node in "ABC"
            ),
            Diagnostic("thin", "unsafe", "fy is too high"),
        ]
    )
    assert Page(lists.unsafe()).text.endswith("unsafe side fy is too high.")
    others = lists.others()
    assert (
        "`" not in others
        and "see joints or" in others
        and in_order(others, "the kink at A:", "<details", "2 more", "at B", "Notes (1)")
    )
    appendix = Page(lists.appendix()).text
    assert "at A" not in appendix and in_order(appendix, "good to know.", "at B", "at C")


def test_the_project_is_written_and_read_with_its_date(tmp_path):
    on_forks().project(name="Depot", number=114, date=datetime.date(2026, 1, 2)).write(tmp_path / "a.toml")
    path = tmp_path / "a.toml"
    path.write_text(path.read_text().replace('"2026-01-02"', "2026-01-02"))
    assert wb.read(path).to_dict()["project"] == {"name": "Depot", "number": 114, "date": "2026-01-02"}


def test_results_of_different_models_are_refused(tmp_path):
    model = on_forks().load(x=L, Fx=-1000)
    before = wb.buckle(model)
    with pytest.raises(wb.InputError, match="not all of one model"):
        wb.write_report([before, wb.static(model.load(qz=-1))], tmp_path / "report.html")
    with pytest.raises(wb.InputError, match="no results"):
        wb.write_report([], tmp_path / "report.html")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["a.html", "bukle"], "'bukle' is no analysis"),
        (["a.html", "buckle --modes many"], "invalid int value"),
        (["a.html", "static --png a.png"], "--png has no effect on a report"),
        ([], "absent.html exists"),
        (["buckle"], "end its name with .html"),
    ],
)
def test_the_command_refuses_a_mistake_before_it_reads_the_model(
    words, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    Path("absent.html").write_text("the user's own")
    assert main(["report", "absent.toml", *words]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.long
def test_several_analyses_share_one_first_page_and_one_input():
    model = portal().project(name="Depot", client="A client", checker="B. Checker").design(code="EN 1993-1-1")
    results = [wb.buckle(model), wb.static(model), wb.design(model)]
    source = report_html(*results)
    shown = Page(source)
    assert in_order(
        shown.text, "Depot", "A client", "B. Checker", "buckles at", "Mode 1", "Contents", "Members are"
    )
    headings = [Page(text).text for text in re.findall("<h2>(.*?)</h2>", source)]
    assert headings[:7] == [
        "1 The structure",
        "2 Elastic buckling",
        "3 First-order static analysis",
        f"4 Design to {results[2].settings.edition}",
        "5 Input",
        "6 Basis",
        "7 Model file",
    ]
    names = [own["id"] for _, own in shown.elements if "id" in own]
    assert [own["href"][1:] for own in shown.attributes("a") if "download" not in own] == names
    assert source.count("Global Z is up") == source.count(">Holds<") == source.count("My: the whole") == 1
    assert not re.search(r"`|(supports|loads)\[\d|e\+\d|kN/m²|reversed", shown.text)
    assert [tone for tone, _ in verdicts(source)] == ["", "", "passes"]
    assert len(shown.attributes("canvas")) == 0 and source.count(">Animate<") == 2  # A design does not move.

    results[1] = replace(results[1], diagnostics=(Diagnostic("code", "unsafe", "too high"),))
    object.__setattr__(results[1], "_origin", results[0]._origin)
    source = report_html(*results)
    assert [(tone, text.split()[0]) for tone, text in verdicts(source)] == [
        ("unsafe", "Statics"),
        ("", "Buckling"),
        ("", "Design"),
    ]
    assert in_order(Page(source).text, "Statics: too high.", "Mode 1")


@pytest.mark.long
def test_a_frame_has_its_key_and_its_worst_member_first():
    """A simple beam on two columns, in kN and m, is reported in kN, kNm, MPa and mm."""
    source = report_html(wb.static(portal(release_start="ry", release_end="ry")))
    shown = Page(source)
    key = Page(re.search(r'<svg [^>]*aria-label="The names.*?</svg>', source)[0])
    assert {"left", "top", "right", "A", "B", "C", "D", "6", "4"} <= set(key.pieces)
    ipe = wb.section("IPE 300")
    stress, sag = 45e6 * 150 / ipe.Iy, 5 * 10 * 6000**4 / (384 * 210e3 * ipe.Iy)
    worst = shown.table("von Mises (MPa)")[0]
    assert worst["Member"] == "top" and float(worst["von Mises (MPa)"]) == pytest.approx(stress, rel=0.02)
    vertical = shown.table("Ratio")[0]
    assert float(vertical["Relative (mm)"]) == pytest.approx(sag, rel=1e-3)
    assert vertical["Ratio"] == f"L/{int(6000 / sag)}"
    assert "−45.00" in Page(re.search(r'<svg [^>]*aria-label="My: the whole.*?</svg>', source)[0]).pieces
    assert {row["Support"]: row["Fz (kN)"] for row in shown.table("Support")} == {
        "Left base": "30.00",
        "clamped support at node D": "30.00",
        "Sum": "60.00",
    }


@pytest.mark.long
def test_a_checker_gets_the_file_back_and_runs_it_again(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    example("crane-runway").write("plain.toml")
    content = ("# Übung\r\n" + Path("plain.toml").read_text("utf-8").replace("\n", "\r\n")).encode("utf-16")
    Path("my runway.toml").write_bytes(content)
    analyses = ["buckle --modes 2 --no-screen --position '20 ft'", "static --envelope"]
    assert main(["report", "my runway.toml", "first.html", *analyses]) == 0
    assert "Buckling: The structure buckles at" in capsys.readouterr().out
    first = Path("first.html").read_text("utf-8")
    name, kept, command = carried(first)
    assert (name, kept) == ("my runway.toml", content) and hashlib.sha256(content).hexdigest() in first
    (tmp_path / "checker").mkdir()
    monkeypatch.chdir(tmp_path / "checker")
    Path(name).write_bytes(kept)
    assert main(command) == 0
    assert Page(Path("report.html").read_text("utf-8")).text == Page(first).text


@pytest.mark.long
def test_a_model_built_in_code_is_carried_as_it_was_solved(tmp_path):
    model = i_beam()
    solved = model.to_dict()
    result = pickle.loads(pickle.dumps(wb.static(model)))
    model.load(qz=-99)
    name, content, command = carried(report_html(result))
    (tmp_path / name).write_bytes(content)
    assert wb.read(tmp_path / name).to_dict() == solved
    assert command == ["report", "model.toml", "report.html", "static"]


@pytest.mark.long
@pytest.mark.parametrize("from_file", [False, True])
def test_the_files_that_a_model_names_come_with_it(tmp_path, monkeypatch, from_file):
    shutil.copytree(MESHES, tmp_path / "meshes")
    (tmp_path / "job").mkdir()
    monkeypatch.chdir(tmp_path / "job")
    model = wb.Model().material("steel", E="210 GPa", nu=0.3).section("main", catalog="IPE 300")
    model.mesh(None, nodes="../meshes/nodes.csv", members="../meshes/members.csv")
    nodes = list(model.structure().nodes)
    model.support(node=nodes[0], fix="clamped").load(node=nodes[-1], Fz=-1)
    if from_file:
        model.write("frame.toml")
        model = wb.read("frame.toml")
    result = wb.static(model)
    shutil.rmtree(tmp_path / "meshes")
    _, content, command = carried(report_html(result))
    zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path / "checker")
    assert (tmp_path / "checker/meshes/nodes.csv").read_bytes() == (MESHES / "nodes.csv").read_bytes()
    assert wb.static(wb.read(tmp_path / "checker" / command[1])).reactions == result.reactions


@pytest.mark.long
def test_the_usual_analyses_follow_the_model_and_leave_its_file_alone(tmp_path):
    model = on_forks(A=5000, Iy=8e7, Iz=6e6, It=2e6).load(x=L, Fx=-100e3, case="dead")
    model.combination("light", dead=1).combination("heavy", dead=2).write(tmp_path / "model.html")
    wb.write_report(model, tmp_path / "report.html")
    *_, command = carried((tmp_path / "report.html").read_text("utf-8"))
    assert command[3:] == ["buckle", "static --second-order --envelope"]
    with pytest.raises(wb.InputError):
        wb.write_report(wb.read(tmp_path / "model.html"), tmp_path / "model.html")
    assert wb.read(tmp_path / "model.html") == model


@pytest.mark.long
def test_the_title_block_and_the_footer_stay_text():
    style = '"} </style><b>' + HOSTILE
    model = hostile().project(name=HOSTILE, number=style, date=HOSTILE)
    shown = Page(report_html(wb.static(model, envelope=True), wb.static(model, case=HOSTILE)))
    assert style in shown.pieces and len(shown.attributes("style")) == 1
    assert all(image["src"].startswith("data:") for image in shown.attributes("img"))
    assert shlex.split(carried(report_html(wb.static(model, case=HOSTILE)))[2][-1])[-1] == HOSTILE
