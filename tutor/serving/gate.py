"""HTTP requests queue here, in the event loop, and go to Django a few at a time.

Django's own ASGI handler gives each request a new thread and a new database connection, reads a
body of any size, and under too much load slows every request down instead of refusing some.
"""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.core import signals
from django.core.handlers.asgi import ASGIRequest
from django.core.handlers.base import BaseHandler
from django.http import HttpResponseBase

from tutor.serving import faults

Message = dict[str, Any]
Answer = tuple[int, list[tuple[bytes, bytes]], bytes]

MOST_BYTES = 11_000_000  # the largest upload, and its wrapping
AT_ONCE = 8
# After this long a request is taken to be waiting for a worker, and the next is let in beside it.
_STEP_ASIDE = 0.5
_THREADS = 192  # more than can wait in all the lanes
# In seconds. A line is sent again by its page, but a stylesheet is not.
PATIENCE, PATIENCE_FOR_PAGES, PATIENCE_FOR_BODIES = 2, 20, 120


class Gate:
    def __init__(self) -> None:
        self._django = BaseHandler()
        self._django.load_middleware()
        self._threads = ThreadPoolExecutor(_THREADS, "request")
        self._places = asyncio.Semaphore(AT_ONCE)

    async def __call__(
        self,
        scope: Message,
        receive: Callable[[], Awaitable[Message]],
        send: Callable[[Message], Awaitable[None]],
    ) -> None:
        with SpooledTemporaryFile(256 * 1024) as body:
            try:
                async with asyncio.timeout(PATIENCE_FOR_BODIES):
                    fits = await _read(scope, receive, body)
            except (EOFError, TimeoutError):
                answer = _flattened(faults.page(faults.CUT_SHORT))
            except OSError:
                answer = _flattened(faults.page(faults.DISK_FULL))
            else:
                answer = (
                    await self._in_turn(scope, body)
                    if fits
                    else _flattened(faults.page(faults.TOO_LARGE))
                )
        status, headers, content = answer
        await send({"type": "http.response.start", "status": status, "headers": headers})
        await send({"type": "http.response.body", "body": content})

    async def _in_turn(self, scope: Message, body: IO[bytes]) -> Answer:
        headers = dict(scope["headers"])
        is_retried = b"hx-request" in headers or headers.get(b"sec-fetch-dest") == b"empty"
        try:
            async with asyncio.timeout(PATIENCE if is_retried else PATIENCE_FOR_PAGES):
                await self._places.acquire()
        except TimeoutError:
            return _flattened(faults.page(faults.BUSY))
        try:
            loop = asyncio.get_running_loop()
            answering = loop.run_in_executor(self._threads, self._answer, scope, body)
            await asyncio.wait([answering], timeout=_STEP_ASIDE)
        finally:
            self._places.release()
        return await answering

    def _answer(self, scope: Message, body: IO[bytes]) -> Answer:
        signals.request_started.send(sender=type(self), scope=scope)
        try:
            request = ASGIRequest(scope, body)
        except (UnicodeError, LookupError):
            return _flattened(faults.page(faults.MALFORMED))
        response = self._django.get_response(request)
        try:
            return _flattened(response)
        finally:
            response.close()


async def _read(scope: Message, receive: Callable[[], Awaitable[Message]], body: IO[bytes]) -> bool:
    """False as soon as the body is known to be too large."""
    stated = dict(scope["headers"]).get(b"content-length")
    if stated and int(stated) > MOST_BYTES:
        return False
    while body.tell() <= MOST_BYTES:
        if (message := await receive())["type"] == "http.disconnect":
            raise EOFError
        body.write(message.get("body", b""))
        if not message.get("more_body"):
            if not stated:  # it came in chunks
                scope["headers"] = [*scope["headers"], (b"content-length", b"%d" % body.tell())]
            body.seek(0)
            return True
    return False


def _flattened(response: HttpResponseBase) -> Answer:
    cookies = [("Set-Cookie", cookie.OutputString()) for cookie in response.cookies.values()]
    headers = [(n.encode(), v.encode("latin-1")) for n, v in (*response.items(), *cookies)]
    return response.status_code, headers, b"".join(response)
