"""What the page can ask of the server. Each route takes and gives a JSON object.

A request that cannot be met gets a status from 400 and its diagnostics. A wrong model is an ordinary answer.
"""

from __future__ import annotations

import json
import tomllib
from collections.abc import Callable
from pathlib import Path

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from warpbeam import examples
from warpbeam.editor import answers, sweeps
from warpbeam.editor.fields import Fields, Json, bad_request, listed
from warpbeam.editor.folder import Folder
from warpbeam.editor.frame_tables import table_requests
from warpbeam.editor.guards import PAGE, limited_body
from warpbeam.editor.jobs import Jobs, Task
from warpbeam.editor.starting import new_models, section_choice
from warpbeam.editor.text.operations import apply
from warpbeam.editor.text.relocation import relocated
from warpbeam.files.keys import json_schema
from warpbeam.files.parsing.file_references import confined_to
from warpbeam.report.version import VERSION
from warpbeam.sections.common.errors import InputError, WarpbeamError

PACKAGE = Path(__file__).parent.parent
# Windows takes these from its registry, where another program may have made a script plain text.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".png": "image/png",
}
_STATUSES = {"file-changed": 409, "file-exists": 409, "outside-folder": 403, "too-large": 413}
_REPORT_POLICY = "sandbox allow-scripts; frame-ancestors 'self'"
"""A report has its own policy for what it may run. This one keeps it apart from the editor's page."""

Handler = Callable[[Fields], Json]


class Editor:
    def __init__(self, folder: Folder, file: str | None, jobs: Jobs) -> None:
        self._folder, self._file, self._jobs = folder, file, jobs

    def application(self) -> Starlette:
        handlers: dict[str, Handler] = {
            "GET start": self.start,
            "GET schema": lambda _: json_schema(),
            "POST open": self.open,
            "POST save": self.save,
            "POST edit": self.edit,
            "POST new": new_models.new_model,
            "GET catalog": section_choice.search,
            "GET shapes": section_choice.shapes,
            "POST section": section_choice.preview,
            "POST section/paste": table_requests.pasted_walls,
            "POST table": table_requests.change_table,
            "POST variables": self.variables,
            "POST jobs": self.start_job,
            "GET jobs/{id}": self.job_news,
            "POST jobs/{id}/cancel": lambda asked: self._jobs.cancel(asked.required("id", str)),
        }
        routes = [self._route(name, handler) for name, handler in handlers.items()]
        routes.append(Route(PAGE + "api/jobs/{id}/page", self.job_page))
        return Starlette(routes=[*routes, Route("/{file:path}", _page_file)])

    def _route(self, method_and_name: str, handler: Handler) -> Route:
        method, name = method_and_name.split()

        def handle(request: Request, body: bytes) -> Response:
            try:
                given = json.loads(body) if method == "POST" else dict(request.query_params)
            except (ValueError, RecursionError):
                raise bad_request("its body is not JSON") from None
            with confined_to(self._folder.root):
                return _json(
                    handler(Fields(given | request.path_params if isinstance(given, dict) else given))
                )

        async def endpoint(request: Request) -> Response:
            try:
                return await run_in_threadpool(handle, request, await limited_body(request))
            except WarpbeamError as error:
                status = _STATUSES.get(error.diagnostics[0].code, 400)
                return _json({"diagnostics": listed(error.diagnostics)}, status)
            except ClientDisconnect:
                return Response(status_code=400)

        return Route(f"{PAGE}api/{name}", endpoint, methods=[method])

    def start(self, _: Fields) -> Json:
        return {
            "version": VERSION,
            "folder": str(self._folder.root),
            "file": self._file,
            "files": self._folder.listing(),
            "examples": [_example(name, path) for name, path in examples.files().items()],
        }

    def open(self, asked: Fields) -> Json:
        """A file, or under a free name an example or an empty model."""
        if (file := asked.optional("file", str)) is not None:
            if asked.flag("discard"):
                self._folder.discard(file)
            return self._folder.open(file)
        example = asked.optional("example", str)
        if example is not None and example not in examples.files():
            raise bad_request("there is no such example")
        text = examples.files()[example].read_text(encoding="utf-8") if example else ""
        file = self._folder.free_name(example or asked.required("name", str))
        return {**self._folder.open(file), "text": text}

    def save(self, asked: Fields) -> Json:
        """With `from`, the model is saved under a new name, and its paths and its format follow."""
        folder, file, text = self._folder, asked.required("file", str), _text(asked)
        path, stamp = folder.path(file), asked.optional("stamp", str)
        old = asked.optional("from", str) or file
        if folder.path(old) != path:
            text, stamp = relocated(text, folder.path(old), path), None
        stamp = folder.save(file, text, stamp, asked.flag("replace"))
        folder.discard(old)
        return {"file": folder.name(path), "text": text, "stamp": stamp}

    def edit(self, asked: Fields) -> Json:
        """Changes the text, stores it as unsaved work, and says what to draw and how it buckles."""
        file, text = asked.required("file", str), _text(asked)
        path = self._folder.path(file)
        if operations := asked.optional("operations", list):
            text = apply(text, path, operations)
        unkept = []
        if asked.flag("keep", True):
            try:
                self._folder.keep(file, text, asked.optional("stamp", str))
            except InputError as error:
                unkept = listed([answers.work_not_kept(error)])
        answer = answers.answer(text, path, asked)
        answer["diagnostics"] += unkept
        return {"revision": asked.optional("revision", int), "text": text, **answer}

    def variables(self, asked: Fields) -> Json:
        model = answers.read_text(_text(asked), self._folder.path(asked.required("file", str)))
        return {"variables": sweeps.variables(model, tuple(asked.optional("first", list) or ()))}

    def start_job(self, asked: Fields) -> Json:
        path, analysis = self._folder.path(asked.required("file", str)), asked.required("analysis", str)
        task = Task(self._folder.root, path, _text(asked), analysis, asked.optional("options", dict) or {})
        slot = asked.optional("slot", str) or analysis
        return {"id": self._jobs.start(task, f"{slot} {path}", asked.optional("revision", int))}

    def job_news(self, asked: Fields) -> Json:
        """With `after`, it waits for news later than that in the sequence."""
        after = asked.optional("after", str) or ""
        return self._jobs.news(asked.required("id", str), int(after[:9]) if after.isdecimal() else -1)

    def job_page(self, request: Request) -> Response:
        if (page := self._jobs.page(request.path_params["id"])) is None:
            raise HTTPException(404)
        return Response(page, media_type="text/html", headers={"Content-Security-Policy": _REPORT_POLICY})


def _text(asked: Fields) -> str:
    """With plain line ends, and without the halves of characters that JavaScript's strings may hold."""
    return asked.required("text", str).encode(errors="replace").decode().replace("\r\n", "\n")


def _json(content: Json, status: int = 200) -> Response:
    return Response(
        json.dumps(content, allow_nan=False, separators=(",", ":")), status, None, "application/json"
    )


def _example(name: str, path: Path) -> Json:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    kind = {0: "section", 1: "beam"}.get(len(data.get("members", ())), "frame")
    return {"name": name, "title": data["title"], "thumbnail": f"thumbnails/{name}.png", "kind": kind}


def _page_file(request: Request) -> Response:
    """A file of the page or of the report's viewer. Their addresses mirror the package."""
    name = request.path_params["file"]
    name += "index.html" * name.endswith("/")
    for folder in (PAGE[1:], "report/browser/"):
        steps = name.removeprefix(folder).split("/")
        path = PACKAGE.joinpath(folder, *steps)
        is_plain = all(step.replace(".", "_", 1).replace("-", "_").isidentifier() for step in steps)
        if name.startswith(folder) and is_plain and path.suffix in _MEDIA_TYPES and path.is_file():
            return Response(path.read_bytes(), media_type=_MEDIA_TYPES[path.suffix])
    raise HTTPException(404)
