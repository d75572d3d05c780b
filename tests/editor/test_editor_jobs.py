"""Slow work runs in another process, which can be cancelled and never outlives the server."""

import os
import select
import subprocess
import sys
import tomllib

import pytest
from editor_client import BEAM, Client, codes, serving

import warpbeam as wb
from warpbeam.editor import jobs

pytestmark = pytest.mark.long

ENDLESS = {"name": "members.beam.length", "values": "4 m:8 m:50000", "output": "factor"}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("jobs")) as client:
        yield client


@pytest.fixture
def workers(monkeypatch):
    made, launch = [], jobs.launch
    monkeypatch.setattr(jobs, "launch", lambda module: made.append(launch(module)) or made[-1])
    return made


def under_way(client):
    job = client.start("sweep", BEAM, **ENDLESS)
    next(news for news in client.news(job) if news["progress"]["share"])
    return job


def test_a_job_gives_the_shells_check_and_its_revision(client):
    expected = wb.buckle(wb.Model.from_dict(tomllib.loads(BEAM)), screen=True)
    news = list(client.news(client.start("buckle", BEAM, revision=7, screen=True)))
    assert {one["revision"] for one in news} == {7} and news[-1]["state"] == "done"
    assert news[-1]["result"]["factor"] == pytest.approx(expected.modes[0].factor)
    assert news[-1]["result"]["shell"]["factor"] == pytest.approx(expected.shell.factor, rel=1e-4)


def test_a_case_and_a_position_that_are_left_open_are_the_worst(client):
    """One wheel is worst at midspan, for the stress and for buckling."""
    text = BEAM[: BEAM.index("# A tie")] + '[[loads]]\nqz = -1\ncase = "light"\n'
    text += '[[trains]]\nwheels = [0]\nFz = "-20 kN"\ncase = "crane"\n'
    for analysis in ("static", "vibrate"):
        heading = client.finish(analysis, text)["result"]["heading"]
        assert "under crane" in heading and "at 3 m" in " ".join(heading.split())


def test_a_report_tells_of_an_analysis_that_it_leaves_out(client):
    text = BEAM.replace('density = "7850 kg/m3"', "")
    news = client.finish("report", text, analyses=[{"analysis": "vibrate", "label": "Vibration"}])
    assert news["diagnostics"][0]["message"].startswith("Vibration is left out of the report")
    assert b"Statics" in client.raw(client.page + news["page"]).content


def test_the_forces_for_local_buckling_are_those_at_midspan(client):
    entry = client.finish("resultants", BEAM)["result"]["local"]
    assert entry == {"section": "main", "material": "steel", "My": "-45.00 kNm"}  # qL²/8, sagging.


def test_an_error_of_a_job_has_its_line(client):
    news = client.finish("static", BEAM.replace('["fork", "ux"]', '"fork"'))
    assert news["state"] == "failed"
    assert [(one["code"], one["line"]) for one in news["diagnostics"]] == [("mechanism", 12)]


def test_cancelling_or_replacing_a_job_ends_its_process(tmp_path, workers):
    with serving(tmp_path) as client:
        first, second = under_way(client), under_way(client)
        assert client.ask(f"jobs/{first}")["state"] == "cancelled" and workers[0].wait(30)
        assert client.edit(BEAM)["result"] and client.ask(f"jobs/{second}")["state"] == "running"
        assert client.ask(f"jobs/{second}/cancel", {})["state"] == "cancelled" and workers[1].wait(30)


def test_a_worker_that_dies_fails_its_job_and_the_others_end_with_the_server(tmp_path, workers):
    with serving(tmp_path) as client:
        job = under_way(client)
        workers[0].kill()
        assert codes(list(client.news(job))[-1]) == ["worker-failed"]
        under_way(client)
    assert all(worker.returncode is not None for worker in workers)


def test_no_worker_outlives_a_server_that_is_killed(tmp_path):
    command = [sys.executable, "-m", "warpbeam", "edit", tmp_path, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            under_way(Client(process.stdout.readline().strip()))
        finally:
            process.kill()
        # The worker shares the server's standard error, which therefore closes when both have ended.
        while select.select([process.stderr], [], [], 60)[0]:
            if not os.read(process.stderr.fileno(), 4096):
                return
        pytest.fail("the worker is still running")
