"""`warpbeam edit`: the editor, served to the browser until the command is stopped."""

from __future__ import annotations

import contextlib
import os
import threading
import time
import webbrowser
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from warpbeam.cli.progress import interruptible
from warpbeam.cli.streams import write_error, write_output
from warpbeam.sections.common.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "model", nargs="?", type=Path, metavar="MODEL", help="a model file, which may be new, or a folder"
    )
    parser.add_argument("--port", type=int, default=0, metavar="N", help="the port (default: any free one)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: Namespace) -> int:
    from warpbeam.editor.answers import warm_up
    from warpbeam.editor.server import running

    folder, file = _folder_and_file(args.model)
    with (
        interruptible() as stop,
        contextlib.suppress(KeyboardInterrupt),
        running(folder, file, args.port) as address,
        ThreadPoolExecutor(1) as aside,
    ):
        write_output(f"{address}\n")
        write_error("The editor is at this address. Press Ctrl-C to stop it; unsaved work is kept.")
        if not args.no_browser:  # A browser in the terminal would not return.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        aside.submit(warm_up)  # In this thread, Ctrl-C during an import could print a traceback.
        while not stop.asked:
            time.sleep(1)
    return 0


def _folder_and_file(model: Path | None) -> tuple[Path, str | None]:
    """The folder that the editor may use, which is that of the model, and the model's name in it."""
    path = Path(os.path.realpath(os.path.expanduser(model or ".")))
    if os.path.isdir(path):
        return path, None
    if not os.path.isdir(path.parent):
        message = f"{model}: the folder {path.parent} does not exist"
        raise InputError(message, "create it, or check the name", code="unreadable-file")
    return path.parent, path.name
