"""Calls Django's WSGI handler from the event loop, with one switch of thread for each request.

Every view here is synchronous. Django's ASGI handler would serve them too, but it crosses between
the event loop and the request's thread five times a request, and asgiref's `WsgiToAsgi` three
times. With the ASGI handler, 300 students saturate the web process on two cores, and a line's p95
passes 150 ms (`python -m benchmarks.classroom`).

The body and the response are held in memory, so this belongs behind `BodyBufferMiddleware`.
"""

import io
import sys
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple
from wsgiref.types import WSGIEnvironment

from asgiref.sync import sync_to_async
from asgiref.typing import HTTPScope
from django.core.handlers.wsgi import WSGIHandler

from tutor.serving.asgi_http import Headers, Receive, Send, encode_headers, send_whole


class _Response(NamedTuple):
    status: int
    headers: Headers
    body: bytes


class WSGIBridge:
    def __init__(self, handler: WSGIHandler) -> None:
        self._handler = handler

    async def __call__(self, scope: HTTPScope, receive: Receive, send: Send) -> None:
        body = io.BytesIO()
        while (event := await receive())["type"] == "http.request":
            body.write(event["body"])
            if not event["more_body"]:
                break
        body.seek(0)
        response = await sync_to_async(self._call_handler)(_environ(scope, body))
        await send_whole(response.status, response.headers, response.body, send)

    def _call_handler(self, environ: WSGIEnvironment) -> _Response:
        started: list[tuple[int, Headers]] = []
        body = io.BytesIO()

        def start_response(
            status_line: str, headers: list[tuple[str, str]], exc_info: object = None
        ) -> Callable[[bytes], int]:
            started.append((int(status_line.partition(" ")[0]), encode_headers(headers)))
            return body.write

        # Closing the response is what tells Django that the request has finished.
        with closing(self._handler(environ, start_response)) as chunks:
            body.writelines(chunks)
        status, headers = started[-1]
        return _Response(status, headers, body.getvalue())


def _environ(scope: HTTPScope, body: io.BytesIO) -> WSGIEnvironment:
    """The request as PEP 3333 describes it, where bytes are given as Latin-1 strings."""
    server_name, server_port = scope.get("server") or ("unknown", 0)
    environ: WSGIEnvironment = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": scope["path"].encode().decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": server_name,
        "SERVER_PORT": str(server_port),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope.get("scheme", "http"),
        "wsgi.input": body,
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    if client := scope.get("client"):
        environ["REMOTE_ADDR"] = client[0]
    for raw_name, raw_value in scope["headers"]:
        # X_Forwarded_Proto would get the key of X-Forwarded-Proto, which only the proxy may set.
        if b"_" in raw_name:
            continue
        key = raw_name.decode("latin-1").upper().replace("-", "_")
        if key not in ("CONTENT_LENGTH", "CONTENT_TYPE"):
            key = f"HTTP_{key}"
        value = raw_value.decode("latin-1")
        environ[key] = f"{environ[key]},{value}" if key in environ else value
    return environ
