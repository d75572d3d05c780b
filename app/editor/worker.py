"""A worker process of the editor. It takes tasks on its input, and sends news of each until it has ended.

Its input closes when the server ends, in whatever way, and the worker then stops at once.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import sys
import threading
from typing import Any

from warpbeam.editor import analyses, answers
from warpbeam.editor.fields import Fields, Json, listed
from warpbeam.editor.jobs import READY, Task
from warpbeam.files.parsing.file_references import confined_to
from warpbeam.sections.common.errors import WarpbeamError
from warpbeam.studies.sweep.pool import answer_pipe


def _serve() -> None:
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    pipe = answer_pipe()

    def send(news: Json) -> None:
        pickle.dump(news, pipe)
        pipe.flush()

    while True:
        task = Task(*tasks.get())
        pipe.write(READY)
        with contextlib.suppress(
            OSError
        ):  # A sweep takes the paths among its values from the working folder.
            os.chdir(task.path.parent)
        try:
            with confined_to(task.folder):
                model = answers.read_text(task.text, task.path)
                send({"state": "done", **analyses.run(model, task.analysis, Fields(task.options), send)})
        except WarpbeamError as error:
            send({"state": "failed", "diagnostics": listed(error.diagnostics)})


def _listen(tasks: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve()
