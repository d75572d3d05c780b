"""What every request must pass, so that neither another program nor a web page can use the editor.

The token is the first part of each path. A cookie would also go to every other server on this computer.
"""

from __future__ import annotations

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warpbeam.files import input_limits
from warpbeam.sections.common.errors import InputError

PAGE = "/editor/page/"
MOST_BYTES = input_limits.FILE_BYTES + 2_000_000
"""Of a request: the largest model file, with room for JSON's escapes."""
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self' data: blob:; frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; "
    "form-action 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    """Lets a request through to `app` only if it has the token, and this server's own Host and Origin."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = self._own_answer(Request(scope)) or self._app
        await answer({**scope, "root_path": f"/{self._token}"}, receive, send_with_headers)

    def _own_answer(self, request: Request) -> Response | None:
        host, path = request.headers.get("host", "").lower(), request.scope["path"]
        if host not in self._hosts or request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("The editor answers only its own page.", 403)
        if path == "/" and self._is_token(request.query_params.get("token", "")):
            return RedirectResponse(f"/{self._token}{PAGE}", 303)
        if not self._is_token(path[1:].partition("/")[0]):
            return PlainTextResponse(
                "Open the whole address that `warpbeam edit` printed when it started.", 403
            )
        return None

    def _is_token(self, given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), self._token.encode())


async def limited_body(request: Request) -> bytes:
    """The body, which is read no further than MOST_BYTES, whatever length it declares."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MOST_BYTES:
            message = f"the request is larger than the limit of {MOST_BYTES // 10**6} MB"
            raise InputError(message, "move the nodes and members into a mesh file", code="too-large")
    return bytes(body)
