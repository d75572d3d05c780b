"""Workers, executors, crashes and Ctrl-C."""

import contextlib
import csv
import multiprocessing
import os
import select
import signal
import subprocess
import sys
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from study_models import column, crash_at_13, euler
from threadpoolctl import threadpool_info, threadpool_limits

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.studies import rows
from warpbeam.studies.sweep import dispatch, pool

LENGTH = "members.strut.length"
LENGTHS = np.linspace(2000, 6000, 40)


def solved(**options):
    result = wb.sweep(column(), vary={LENGTH: LENGTHS}, **options)
    assert result["factor"] == pytest.approx(euler(LENGTHS), rel=1e-4)
    return result


@pytest.fixture
def launched(monkeypatch):
    """The workers that a test starts."""
    workers, launch = [], pool.launch
    monkeypatch.setattr(pool, "launch", lambda module: workers.append(worker := launch(module)) or worker)
    return workers


@pytest.mark.long
def test_workers_keep_the_order_report_progress_and_end(launched):
    steps = []
    assert not solved(workers=2, progress=lambda done, total: steps.append((done, total))).warnings
    assert steps == sorted(steps) and (steps[0], steps[-1]) == ((0, 40), (40, 40))
    assert len(launched) == 2 and all(worker.poll() is not None for worker in launched)


@pytest.mark.long
@pytest.mark.parametrize(("seconds", "workers"), [(0.001, 0), (0.5, 2)])
def test_workers_start_only_where_they_pay(launched, monkeypatch, seconds, workers):
    ticks = iter(np.arange(1000) * seconds)
    monkeypatch.setattr(dispatch, "perf_counter", lambda: next(ticks))
    monkeypatch.setattr(dispatch, "cores", lambda: 2)
    solved()
    assert len(launched) == workers


@pytest.mark.long
def test_blas_has_one_thread_during_the_rows_and_its_own_afterwards(monkeypatch):
    def threads(*_):
        counts = (library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas")
        return rows.Outcome(diagnostics=tuple(Diagnostic("threads", "note", str(count)) for count in counts))

    solved()
    monkeypatch.setitem(rows.ANALYSES, "buckle", rows.ANALYSES["buckle"]._replace(solve=threads))
    with threadpool_limits(2), ThreadPoolExecutor(3) as executor:
        before = threads()
        result = wb.sweep(column(), vary={LENGTH: LENGTHS[:6]}, executor=executor)
        assert threads() == before
    assert {count for row in result for count in row.warnings} <= {"1"}


@pytest.mark.long
def test_a_row_that_kills_its_worker_is_the_only_one_lost():
    outcomes = [None] * 100
    dispatch.Dispatch(crash_at_13, [(i,) for i in range(100)], outcomes, 1, lambda *_: None).run(2, None)
    assert "status 9" in outcomes.pop(13).problem
    assert [outcome.values for outcome in outcomes] == [(i * i, "1") for i in range(100) if i != 13]


@pytest.mark.long
def test_the_rest_is_solved_here_when_an_executor_breaks():
    outcomes = [None] * 30
    run = dispatch.Dispatch(crash_at_13, [(i,) for i in range(30)], outcomes, 1, lambda *_: None)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        run.run(None, executor)
    assert [i for i, outcome in enumerate(outcomes) if outcome.problem] == [13]
    assert [one.code for one in run.diagnostics] == ["executor-failed"]


@pytest.mark.long
def test_an_executor_is_left_open_and_a_closed_one_is_refused():
    with ThreadPoolExecutor(2) as executor:
        solved(executor=executor)
        assert executor.submit(abs, -1).result() == 1
    with pytest.raises(wb.InputError, match="takes no work"):
        solved(executor=executor)


@pytest.mark.long
def test_without_an_interpreter_to_start_one_core_does_the_work(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert "no worker could start" in solved(workers=2).warnings[0]


@pytest.mark.long
@pytest.mark.parametrize("failure", ["cancel", "raise"])
def test_rows_that_an_executor_cancels_or_fails_are_solved_here(failure, monkeypatch):
    class Failing(Executor):
        def submit(self, *_):
            future = Future()
            future.cancel() if failure == "cancel" else future.set_exception(OSError("connection closed"))
            return future

    monkeypatch.setattr(dispatch, "cores", lambda: 1)
    assert [one.code for one in solved(executor=Failing()).diagnostics] == ["executor-failed"]


@pytest.mark.long
def test_dask_carries_a_sweep_and_the_rest_is_solved_here_when_its_scheduler_goes(tmp_path):
    from distributed import Client, LocalCluster

    quiet = {
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    size = {"n_workers": 1, "threads_per_worker": 2, "local_directory": str(tmp_path)}
    with LocalCluster(host="127.0.0.1", **quiet, **size) as cluster, Client(cluster) as client:
        assert not solved(executor=client.get_executor()).warnings
        assert client.run(lambda dask_worker: dask_worker.state.executed_count).popitem()[1] > 1

        def close_scheduler(done, total):
            if done and cluster.scheduler.status.name == "running":
                cluster.sync(cluster.scheduler.close)

        lengths = np.linspace(2500, 6500, 150)
        result = wb.sweep(
            column(), vary={LENGTH: lengths}, executor=client.get_executor(), progress=close_scheduler
        )
    assert result["factor"] == pytest.approx(euler(lengths), rel=1e-4)
    assert [one.code for one in result.diagnostics] == ["executor-failed"]


@pytest.mark.long
def test_a_script_needs_no_guard(tmp_path):
    column().write(tmp_path / "strut.toml")
    (tmp_path / "pickle.py").write_text("raise SystemExit('a file of the user hid a module')")
    (tmp_path / "scripts").mkdir()
    (script := tmp_path / "scripts" / "study.py").write_text(
        "import multiprocessing, warpbeam as wb\n"
        "multiprocessing.set_start_method('spawn')\n"
        "open('runs', 'a').write('run')\n"
        f"print(wb.sweep(wb.read('strut.toml'), vary={{'{LENGTH}': '2m:6m:9'}}, workers=2))\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert "9 of 9 rows solved" in done.stdout and not done.stderr
    assert (tmp_path / "runs").read_text() == "run"


def test_an_interrupt_returns_what_is_finished_and_replaces_no_file(tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.warns(RuntimeWarning, match="interrupted after 3 of 40 rows"):
        result = wb.sweep(column(), vary={LENGTH: LENGTHS}, workers=1, progress=interrupt)
    assert not result.complete and "interrupted" in result.rows[3].problem
    assert result["factor"][:3] == pytest.approx(euler(LENGTHS[:3]), rel=1e-4)
    assert [result.save(tmp_path / "a.json").name for _ in range(2)] == ["a.partial.json", "a.partial-2.json"]


@pytest.mark.long
@pytest.mark.skipif(os.name != "posix", reason="it needs a terminal and process groups")
@pytest.mark.parametrize(
    ("workers", "name"), [pytest.param(2, "SIGINT", marks=pytest.mark.long), (1, "SIGTERM")]
)
def test_a_real_signal_keeps_the_finished_rows_and_the_earlier_file(tmp_path, workers, name):
    import pty
    import re

    column().write(tmp_path / "strut.toml")
    (tmp_path / "out.csv").write_text("earlier")
    screen, terminal = pty.openpty()
    words = f"-m warpbeam sweep strut.toml --vary {LENGTH}=2m:6m:30000 -o out.csv --workers {workers}"
    child = subprocess.Popen(
        [sys.executable, *words.split()],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: (os.setsid(), signal.signal(signal.SIGINT, signal.SIG_DFL)),
    )
    try:
        seen = b""
        while not re.search(rb"[1-9][0-9]*/30000", seen):  # The progress bar shows a finished row.
            assert select.select([screen], [], [], 120)[0]
            seen += os.read(screen, 9999)
        os.killpg(child.pid, getattr(signal, name))
        while child.poll() is None or select.select([screen], [], [], 0)[0]:
            seen += os.read(screen, 9999) if select.select([screen], [], [], 0.1)[0] else b""
    finally:
        child.kill()
        os.close(screen)
        os.close(terminal)
    assert child.returncode == 130
    assert b"interrupted after" in seen and b"out.partial.csv" in seen and b"Traceback" not in seen
    assert (tmp_path / "out.csv").read_text() == "earlier"
    table = list(csv.DictReader((tmp_path / "out.partial.csv").read_text().splitlines()))
    finished = np.array(
        [(row[f"{LENGTH} (mm)"], row["factor"]) for row in table if not row["problem"]], dtype=float
    )
    assert 0 < len(finished) < len(table) == 30000
    assert finished[:, 1] == pytest.approx(euler(finished[:, 0]), rel=1e-4)


def test_an_interrupt_that_a_library_swallows_still_ends_the_sweep(tmp_path, monkeypatch):
    def swallowing(*_):
        with contextlib.suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGTERM)
        return rows.Outcome.failed(wb.SolveError("not solved"))

    column().write(tmp_path / "strut.toml")
    monkeypatch.setitem(rows.ANALYSES, "buckle", rows.ANALYSES["buckle"]._replace(solve=swallowing))
    assert (
        main(["sweep", str(tmp_path / "strut.toml"), "--vary", f"{LENGTH}=2m:6m:5", "--workers", "1"]) == 130
    )
