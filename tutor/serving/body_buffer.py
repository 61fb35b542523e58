"""ASGI middleware that keeps slow clients and huge uploads away from the application.

It reads the whole request before it calls the application, and sends the response only once the
application has finished. So a request holds a thread only while it is being worked on.
"""

import asyncio
from tempfile import SpooledTemporaryFile
from typing import IO

from asgiref.typing import ASGIReceiveEvent, ASGISendEvent, HTTPScope

from tutor.serving import faults
from tutor.serving.asgi_http import HTTPApplication, Receive, Send, send_response

MAX_BODY_BYTES = 11_000_000  # the largest upload, and its multipart wrapping
_MAX_BODY_SECONDS = 120
_CHUNK_BYTES = 256 * 1024  # A body that is larger than one chunk goes to a temporary file.


class _BodyTooLarge(Exception):
    pass


class BodyBufferMiddleware:
    def __init__(self, application: HTTPApplication) -> None:
        self._application = application

    async def __call__(self, scope: HTTPScope, receive: Receive, send: Send) -> None:
        response_events: list[ASGISendEvent] = []

        async def hold_back(event: ASGISendEvent) -> None:
            response_events.append(event)

        with SpooledTemporaryFile(_CHUNK_BYTES) as body:
            try:
                async with asyncio.timeout(_MAX_BODY_SECONDS):
                    length = await _read_body(scope, receive, body)
            except _BodyTooLarge:
                await send_response(faults.page(faults.TOO_LARGE), hold_back)
            except (EOFError, TimeoutError):
                await send_response(faults.page(faults.CUT_SHORT), hold_back)
            except OSError:
                await send_response(faults.page(faults.DISK_FULL), hold_back)
            else:
                await self._application(
                    _with_length(scope, length), _replay(body, length), hold_back
                )
        for event in response_events:
            await send(event)


async def _read_body(scope: HTTPScope, receive: Receive, body: IO[bytes]) -> int:
    """Write the request's body to a file, and return its length.

    Raises `_BodyTooLarge` as soon as that is known, and `EOFError` if the client disconnects.
    """
    if int(dict(scope["headers"]).get(b"content-length") or 0) > MAX_BODY_BYTES:
        raise _BodyTooLarge
    while True:
        event = await receive()
        if event["type"] != "http.request":
            raise EOFError
        body.write(event.get("body", b""))
        if body.tell() > MAX_BODY_BYTES:
            raise _BodyTooLarge
        if not event.get("more_body"):
            return body.tell()


def _with_length(scope: HTTPScope, length: int) -> HTTPScope:
    """A chunked request states no length, and Django needs one to parse or to limit a form."""
    if b"content-length" in dict(scope["headers"]):
        return scope
    return {**scope, "headers": [*scope["headers"], (b"content-length", b"%d" % length)]}


def _replay(body: IO[bytes], length: int) -> Receive:
    """A `receive` that gives the buffered body in chunks. It never reports a disconnection."""
    body.seek(0)

    async def receive() -> ASGIReceiveEvent:
        chunk = body.read(_CHUNK_BYTES)
        return {"type": "http.request", "body": chunk, "more_body": body.tell() < length}

    return receive
