"""HTTP requests queue here, in the event loop, and go to Django in turn.

Django's own ASGI handler gives each request a new thread and a new database connection, reads a
body of any size, and under too much load slows every request down instead of refusing some.
"""

import asyncio
import heapq
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.core import signals
from django.core.handlers.asgi import ASGIRequest
from django.core.handlers.base import BaseHandler
from django.http import HttpResponseBase

from tutor.pool.turns import Asker, on_behalf_of
from tutor.serving import faults

Message = dict[str, Any]
Answer = tuple[int, list[tuple[bytes, bytes]], bytes]

MOST_BYTES = 11_000_000  # the largest upload, and its wrapping
# Threads that run side by side spend their time handing the interpreter to each other. So a request
# goes alone until it waits for a worker, or has had so many seconds.
_SLICE = 0.03
_HEAD_START = 0.5  # seconds: a line goes before what has waited for less
_THREADS = 192  # more than can wait in all the lanes
# In seconds. A line is sent again by its page, but a stylesheet is not.
PATIENCE, PATIENCE_FOR_PAGES, PATIENCE_FOR_BODIES = 2, 20, 120


class _Queue:
    """Lets one through at a time."""

    def __init__(self) -> None:
        self._is_taken = False
        self._waiting: list[tuple[float, int, asyncio.Future[None]]] = []

    async def enter(self, patience: float, head_start: float) -> None:
        """May raise `TimeoutError`."""
        if self._is_taken:
            loop = asyncio.get_running_loop()
            turn = loop.create_future()
            heapq.heappush(self._waiting, (loop.time() - head_start, id(turn), turn))
            await asyncio.wait([turn], timeout=patience)
            if turn.cancel():
                raise TimeoutError
        self._is_taken = True

    def leave(self) -> None:
        while self._waiting:
            if not (turn := heapq.heappop(self._waiting)[-1]).cancelled():
                turn.set_result(None)
                return
        self._is_taken = False


class Gate:
    def __init__(self) -> None:
        self._django = BaseHandler()
        self._django.load_middleware()
        # A stack, since the thread that was used last has the warmest database connection.
        self._idle = [ThreadPoolExecutor(1, "request") for _ in range(_THREADS)]
        self._queue = _Queue()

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
            await self._queue.enter(
                PATIENCE if is_retried else PATIENCE_FOR_PAGES,
                head_start=_HEAD_START if scope["path"].endswith("/line/") else 0,
            )
        except TimeoutError:
            return _flattened(faults.page(faults.BUSY))
        loop = asyncio.get_running_loop()
        has_stepped_aside = loop.create_future()

        def step_aside() -> None:
            loop.call_soon_threadsafe(has_stepped_aside.cancel)

        try:
            if not self._idle:
                return _flattened(faults.page(faults.BUSY))
            thread = self._idle.pop()
            answering = loop.run_in_executor(thread, self._answer, scope, body, step_aside)
            answering.add_done_callback(lambda _: self._idle.append(thread))
            either = answering, has_stepped_aside
            await asyncio.wait(either, timeout=_SLICE, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._queue.leave()
        return await answering

    def _answer(self, scope: Message, body: IO[bytes], step_aside: Callable[[], None]) -> Answer:
        signals.request_started.send(sender=type(self), scope=scope)
        try:
            request = ASGIRequest(scope, body)
        except (UnicodeError, LookupError):
            return _flattened(faults.page(faults.MALFORMED))
        with on_behalf_of(Asker(before_waiting=step_aside)):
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
