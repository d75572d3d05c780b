"""Worker processes that never run the user's script, and that fail one at a time.

The standard pool does neither. It imports the main script again in each worker, which starts the sweep
again unless the script has a guard, and one dead worker breaks it for good. Here each thread of a thread
pool hands its calls to an interpreter of its own, through pipes. A worker ends when its pipe closes, so
none outlives its parent.
"""

from __future__ import annotations

import contextlib
import math
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, BinaryIO

from warpbeam.blas_threads import ONE_THREAD

_READY = b"warpbeam worker ready\n"


def cores() -> int:
    """How many cores this process may use, also within a container's quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        count = min(count, math.ceil(int(quota) / int(period)))
    return count


class Processes(ThreadPoolExecutor):
    def __init__(self, workers: int) -> None:
        super().__init__(workers, thread_name_prefix="warpbeam")
        self._workers: dict[int, subprocess.Popen[bytes]] = {}
        self._guard = threading.Lock()
        self._closed = False

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, (function, args, kwargs))

    def close(self) -> None:
        """Ends the workers at once, whatever they are doing."""
        self.shutdown(wait=False, cancel_futures=True)
        with self._guard:
            self._closed = True
            for worker in self._workers.values():
                worker.kill()
        self.shutdown()
        for thread in list(self._workers):
            self._reap(thread)

    def _call(self, call: tuple[Any, ...]) -> Any:
        thread, message = threading.get_ident(), pickle.dumps(call)
        worker = self._workers.get(thread) or self._start(thread)
        assert worker.stdin and worker.stdout
        try:
            worker.stdin.write(message)
            worker.stdin.flush()
            return pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise ChildProcessError(f"it ended with status {self._reap(thread)}") from None

    def _start(self, thread: int) -> subprocess.Popen[bytes]:
        with self._guard:
            if self._closed:
                raise BrokenExecutor("the pool is closed")
            worker = self._workers[thread] = launch(__name__)
        assert worker.stdout
        if not any(line.endswith(_READY) for line in worker.stdout):
            raise BrokenExecutor(f"a worker ended with status {self._reap(thread)} as it started")
        return worker

    def _reap(self, thread: int) -> int:
        with self._guard:
            worker = self._workers.pop(thread)
        with contextlib.suppress(OSError), worker:
            with contextlib.suppress(subprocess.TimeoutExpired):
                worker.wait(1)
            worker.kill()
        return worker.returncode


def launch(module: str) -> subprocess.Popen[bytes]:
    """Runs a module in an interpreter of its own, on one core, with pipes for its input and output."""
    # Inside another program, sys.executable is that program, and starting it again could do anything.
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("py"):
        raise BrokenExecutor("this Python is built into another program")
    paths = os.pathsep.join(os.path.abspath(path) for path in sys.path)
    # In a process group of its own, a worker does not get the terminal's Ctrl-C.
    apart: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **ONE_THREAD, "PYTHONPATH": paths},
            **apart,
        )
    except OSError as error:
        raise BrokenExecutor(str(error)) from None


def answer_pipe() -> BinaryIO:
    """In a worker: its standard output, which whatever a library prints no longer reaches."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return answers


def _serve() -> None:
    with contextlib.suppress(EOFError, BrokenPipeError), answer_pipe() as answers:
        answers.write(_READY)
        while True:
            answers.flush()
            function, args, kwargs = pickle.load(sys.stdin.buffer)
            pickle.dump(function(*args, **kwargs), answers)


if __name__ == "__main__":
    _serve()
