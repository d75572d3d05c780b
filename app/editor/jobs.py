"""Slow work, done aside: each job has a worker process to itself, which is killed to cancel it."""

from __future__ import annotations

import contextlib
import itertools
import os
import pickle
import subprocess
import threading
import time
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from warpbeam.editor.fields import Json, listed
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.studies.sweep.pool import launch

WAIT_SECONDS = 10
"""How long a request waits for news."""
MOST_KEPT = 40
"""Jobs whose answers can still be asked for, in all."""
RECENT = 3
"""The jobs of one slot that a slow page may still ask about."""
NICENESS = 10
"""A worker gets little more than the time that a drag leaves."""
READY = b"warpbeam editor worker ready\n"

Worker = subprocess.Popen[bytes]


class Task(NamedTuple):
    """What a worker is sent."""

    folder: Path
    path: Path
    text: str
    analysis: str
    options: Json


@dataclass(eq=False)
class _Job:
    slot: str
    worker: Worker
    news: Json
    page: bytes | None = None
    started: float = field(default_factory=time.monotonic)

    @property
    def is_running(self) -> bool:
        return bool(self.news["state"] == "running")


class Jobs:
    def __init__(self) -> None:
        self._jobs: dict[str, _Job] = {}
        self._idle: list[Worker] = []
        """At most one, kept because it has loaded the solvers."""
        self._followers: list[threading.Thread] = []
        self._numbers = itertools.count(1)
        self._changed = threading.Condition()
        self._is_closed = False

    def start(self, task: Task, slot: str, revision: int | None) -> str:
        """Starts a job in place of the last one in that slot, and gives its name."""
        with self._changed:
            for job in self._jobs.values():
                if job.slot == slot:
                    self._end(job, {"state": "cancelled"})
            self._forget(slot)
            name = str(next(self._numbers))
            news: Json = {"id": name, "revision": revision, "sequence": 0, "state": "running"}
            news |= {
                "progress": {"text": "Starting", "share": None},
                "diagnostics": [],
                "result": None,
                "view": None,
                "page": None,
            }
            job = self._jobs[name] = _Job(slot, self._worker(), news)
            self._followers = [thread for thread in self._followers if thread.is_alive()]
            self._followers.append(threading.Thread(target=self._follow, args=(job, task), daemon=True))
            self._followers[-1].start()
        return name

    def news(self, name: str, after: int = -1) -> Json:
        """The state of a job, once it has ended or has news later in the sequence than `after`."""
        with self._changed:
            job = self._job(name)
            self._changed.wait_for(lambda: job.news["sequence"] > after or not job.is_running, WAIT_SECONDS)
            return {"seconds": time.monotonic() - job.started, **job.news}

    def cancel(self, name: str) -> Json:
        with self._changed:
            if (job := self._job(name)).is_running:
                self._end(job, {"state": "cancelled"})
                self._idle.append(self._worker())  # It loads while the user goes on editing.
        return self.news(name)

    def page(self, name: str) -> bytes | None:
        job = self._jobs.get(name)
        return job.page if job else None

    def close(self) -> None:
        """Ends every worker, and returns once they are gone."""
        with self._changed:
            self._is_closed = True
            for job in self._jobs.values():
                self._end(job, {"state": "cancelled"})
            while self._idle:
                _reap(self._idle.pop())
        for thread in self._followers:
            thread.join()

    def _forget(self, slot: str) -> None:
        """Drops the older jobs of a slot, but not the last that has a page, which may still be shown."""
        own = [name for name, job in self._jobs.items() if job.slot == slot]
        shown = [name for name in own if self._jobs[name].page][-1:]
        ended = [name for name, job in self._jobs.items() if not job.is_running]
        for name in {*own[:-RECENT], *ended[:-MOST_KEPT]}.difference(shown):
            del self._jobs[name]

    def _job(self, name: str) -> _Job:
        if name not in self._jobs:
            raise InputError("this analysis is no longer kept", "run it again", code="bad-argument")
        return self._jobs[name]

    def _worker(self) -> Worker:
        if self._idle and self._idle[-1].poll() is not None:
            _reap(self._idle.pop())
        try:
            if self._is_closed:
                raise BrokenExecutor("the editor is stopping")
            worker = self._idle.pop() if self._idle else launch("warpbeam.editor.worker")
        except BrokenExecutor as error:
            raise _worker_failed(f"could not start ({error})") from None
        with contextlib.suppress(OSError, AttributeError):  # Windows has no such call.
            os.setpriority(os.PRIO_PROCESS, worker.pid, NICENESS)
        return worker

    def _follow(self, job: _Job, task: Task) -> None:
        """In a thread: hands the task to the worker, and takes its messages until the job ends."""
        worker = job.worker
        assert worker.stdin and worker.stdout
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(tuple(task), worker.stdin)
            worker.stdin.flush()
            any(line.endswith(READY) for line in worker.stdout)
            while job.is_running:
                message = pickle.load(worker.stdout)
                with self._changed:
                    if job.is_running:
                        self._tell(job, message)
                        if not (job.is_running or self._idle):
                            self._idle.append(worker)
                            return
        _reap(worker)
        with self._changed:
            error = _worker_failed(f"ended with status {worker.returncode}")
            self._end(job, {"state": "failed", "diagnostics": listed(error.diagnostics)})

    def _end(self, job: _Job, message: Json) -> None:
        if job.is_running:
            job.worker.kill()
            self._tell(job, message)

    def _tell(self, job: _Job, message: Json) -> None:
        if page := message.pop("page", None):
            job.page, message["page"] = page, f"api/jobs/{job.news['id']}/page"
        job.news |= {**message, "sequence": job.news["sequence"] + 1}
        if not job.is_running:
            job.news["seconds"] = time.monotonic() - job.started
        self._changed.notify_all()


def _reap(worker: Worker) -> None:
    with contextlib.suppress(OSError), worker:
        worker.kill()


def _worker_failed(how: str) -> SolveError:
    remedy = "it may have run out of memory: run it again, or with the command"
    return SolveError(f"the process for this analysis {how}", remedy, code="worker-failed")
