"""Sharing rows among workers, and keeping what is finished whatever happens to the rest."""

from __future__ import annotations

import contextlib
import queue
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from time import perf_counter
from typing import Any

from warpbeam.blas_threads import one_thread
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError, SolveError
from warpbeam.studies.rows import Outcome
from warpbeam.studies.sweep.pool import Processes, cores

CHUNK = 24
"""Rows of a single member that go to a worker together: about a tenth of a second's work."""
MOST_SUBMITTED = 4096
"""Chunks handed to an executor at once, enough for a large cluster."""
SURELY_LARGE = 500
"""Rows times members, from which workers start at once."""
TRIAL, WORTH_WORKERS = 0.2, 2.0
"""Seconds spent here on a smaller study, and the work still left for which workers then start."""

Work = Callable[[list[Any]], list[Outcome]]
Progress = Callable[[int, int], object]


class Dispatch:
    """Solves each of `rows` whose place in `outcomes` is still None."""

    def __init__(
        self,
        work: Work,
        rows: Sequence[Any],
        outcomes: list[Outcome | None],
        members: int,
        progress: Progress,
    ) -> None:
        self.work, self.rows, self.outcomes, self.progress = work, rows, outcomes, progress
        self.members = members
        self.done = len(rows) - len(self._left())
        self.diagnostics: list[Diagnostic] = []

    @one_thread()
    def run(self, workers: int | None, executor: Executor | None) -> None:
        self.progress(self.done, len(self.rows))
        if executor is not None and (reason := self._share(executor, 4 * cores())):
            message = f"the executor broke down ({reason}), so the rest was solved on this machine"
            remedy = "check that it is running, and that its workers have this version of warpbeam"
            self.diagnostics.append(Diagnostic("executor-failed", "warning", message, remedy))
        if workers is None and executor is None and len(self.rows) * self.members < SURELY_LARGE:
            self._here(to_the_end=False)
        count = min(workers or cores(), len(self._left()))
        # A row that has broken an executor could bring down this process too.
        if count > 1 or (count and executor is not None):
            with contextlib.closing(Processes(count)) as pool:
                if reason := self._share(pool, count):
                    message = f"no worker could start ({reason}), so one core did the work"
                    self.diagnostics.append(
                        Diagnostic("no-workers", "note", message, "pass an executor to use more")
                    )
        self._here(to_the_end=True)

    def _left(self) -> list[int]:
        return [row for row, outcome in enumerate(self.outcomes) if outcome is None]

    def _keep(self, chunk: list[int], outcomes: list[Outcome]) -> None:
        for row, outcome in zip(chunk, outcomes, strict=True):
            self.outcomes[row] = outcome
        self.done += len(chunk)
        self.progress(self.done, len(self.rows))

    def _here(self, to_the_end: bool) -> None:
        """Solves rows in this process: all of them, or until it is clear that workers would pay."""
        if not (left := self._left()):
            return
        start, usual = perf_counter(), 0.0
        for count, row in enumerate(left, 1):
            before = perf_counter()
            self._keep([row], self.work([self.rows[row]]))
            now = perf_counter()
            # The first row also pays for imports, so it counts only until there is another.
            usual = now - before if count < 3 else usual + (now - before - usual) / (count - 1)
            tried = now - start > (TRIAL if count > 1 else WORTH_WORKERS)
            if not to_the_end and tried and usual * (len(left) - count) > WORTH_WORKERS:
                return

    def _share(self, executor: Executor, width: int) -> str | None:
        """Solves the rows on about `width` workers. Returns the reason if the executor breaks down.

        A row that fails twice on the user's executor is left unsolved, since the fault may be the
        executor's. It gets a `problem` only if it fails twice in our own worker processes.
        """
        left = self._left()
        size = max(1, min(CHUNK // self.members, len(left) // (8 * width)))
        waiting = deque((left[i : i + size], False) for i in range(0, len(left), size))
        running: dict[Future[list[Outcome]], tuple[list[int], bool]] = {}
        finished: queue.SimpleQueue[Future[list[Outcome]]] = queue.SimpleQueue()
        untried, reason = True, None
        try:
            while waiting or running:
                if waiting and len(running) < MOST_SUBMITTED and finished.empty():
                    future = self._submit(executor, waiting[0][0], first=untried)
                    untried = False
                    running[future] = waiting.popleft()
                    future.add_done_callback(finished.put)
                    continue
                with contextlib.suppress(queue.Empty):
                    future = finished.get(timeout=0.2)  # On Windows, an endless wait ignores Ctrl-C.
                    chunk, retried = running[future]
                    failure = self._collect(future, chunk)
                    if failure and not retried:
                        waiting.extendleft(([row], True) for row in chunk)
                    elif failure and isinstance(executor, Processes):
                        message = f"its worker failed twice ({failure})"
                        self._keep(
                            chunk,
                            [Outcome.failed(SolveError(message, "try this row alone", code="worker-failed"))],
                        )
                    elif failure:
                        reason = failure
                    del running[future]
        except BrokenExecutor as error:
            return str(error) or type(error).__name__
        finally:
            self._abandon(running)
        return reason

    def _submit(self, executor: Executor, chunk: list[int], first: bool) -> Future[list[Outcome]]:
        try:
            return executor.submit(self.work, [self.rows[row] for row in chunk])
        except BrokenExecutor:
            raise
        except Exception as error:
            if first:
                raise InputError(
                    f"the executor takes no work ({str(error).strip()})",
                    "pass one that is open",
                    code="bad-argument",
                ) from error
            raise BrokenExecutor(str(error)) from error

    def _collect(self, future: Future[list[Outcome]], chunk: list[int]) -> str | None:
        """Keeps a chunk's outcomes, or returns why its worker failed."""
        if future.cancelled():  # Dask cancels all its work when it loses the scheduler.
            raise BrokenExecutor("it cancelled its work")
        error = future.exception()
        if isinstance(error, BrokenExecutor):
            raise error
        if error is not None:
            return str(error) or type(error).__name__
        self._keep(chunk, future.result())
        return None

    def _abandon(self, running: dict[Future[list[Outcome]], tuple[list[int], bool]]) -> None:
        """Cancels what has not started, and keeps what has finished unseen."""
        for future, (chunk, _) in reversed(running.items()):
            if not future.cancel() and future.done() and future.exception() is None:
                for row, outcome in zip(chunk, future.result(), strict=True):
                    self.outcomes[row] = outcome
        self.done = len(self.rows) - len(self._left())
