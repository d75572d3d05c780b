"""Starting and stopping the editor's server."""

from __future__ import annotations

import contextlib
import errno
import secrets
import socket
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import uvicorn

from warpbeam.editor.folder import Folder
from warpbeam.editor.guards import Guard
from warpbeam.editor.jobs import Jobs
from warpbeam.editor.routes import Editor
from warpbeam.sections.common.errors import InputError

LOOPBACK = "127.0.0.1"
GRACE_SECONDS = 2
"""For the requests that are under way when the server stops."""


@contextlib.contextmanager
def running(folder: Path | str, file: str | None = None, port: int = 0) -> Iterator[str]:
    """Serves the editor for `folder` within the block, and gives its address. Port 0 is any free one."""
    own, token = Folder(Path(folder)), secrets.token_urlsafe(24)
    if file is not None:
        file = own.open(file)["file"]
    with _listening(port) as listener, contextlib.closing(Jobs()) as jobs:
        port = listener.getsockname()[1]
        config = uvicorn.Config(
            Guard(Editor(own, file, jobs).application(), token, port),
            http="h11",
            ws="none",
            loop="asyncio",
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=GRACE_SECONDS,
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield f"http://{LOOPBACK}:{port}/?token={token}"
        finally:
            server.should_exit = True
            jobs.close()  # This also answers those who wait for news of a job.
            thread.join()


def _listening(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"there is no port {port}", "give one from 1024 to 65535", code="bad-argument")
    # Only with the protocol named does asyncio send small answers at once, and not 40 ms late.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if sys.platform == "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:  # A server that has just stopped must not block its port.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        reason = "another program is using it" if error.errno == errno.EADDRINUSE else error.strerror
        remedy = "give another with --port, or leave that out to get a free one"
        raise InputError(
            f"cannot listen on port {port} ({reason})", remedy, code="port-unavailable"
        ) from None
    return listener
