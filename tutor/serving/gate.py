"""HTTP requests queue here, in the event loop, and go to Django in turn.

Django's own ASGI handler gives each request a new thread and a new database connection, reads a
body of any size, and under too much load slows every request down instead of refusing some.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple

from django.core import signals
from django.core.handlers.asgi import ASGIRequest
from django.core.handlers.base import BaseHandler
from django.db import connection
from django.http import HttpResponse, HttpResponseBase

from tutor.pool.blocking import release_when_blocked
from tutor.serving import faults
from tutor.serving.baton import SLICE, Baton, Turn

Message = dict[str, Any]
Answer = tuple[int, list[tuple[bytes, bytes]], bytes]

MOST_BYTES = 11_000_000  # the largest upload, and its wrapping
_THREADS = 192  # more than can wait in all the lanes
_PATIENCE_FOR_BODIES = 120  # seconds


class Rank(NamedTuple):
    """In seconds."""

    head_start: float
    patience: float


LINE, PREVIEW = Rank(2, 2), Rank(-0.5, 0.25)
# A page's script asks again if it is refused, but nothing asks again for a stylesheet.
SCRIPTED, PAGE = Rank(0, 2), Rank(0, 20)
_AFTER_A_JOB = 1  # a further head start


class Gate:
    def __init__(self) -> None:
        self._django = BaseHandler()
        self._django.load_middleware()
        # A stack, since the thread that was used last has the warmest database connection.
        self._idle = [ThreadPoolExecutor(1, "request") for _ in range(_THREADS)]
        # While one request waits for a database server, another can run.
        self._baton = Baton(hands=1 if connection.vendor == "sqlite" else 2)
        self._is_watched = False

    async def __call__(
        self,
        scope: Message,
        receive: Callable[[], Awaitable[Message]],
        send: Callable[[Message], Awaitable[None]],
    ) -> None:
        with SpooledTemporaryFile(256 * 1024) as body:
            try:
                async with asyncio.timeout(_PATIENCE_FOR_BODIES):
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
        rank = _rank(scope)
        turn = self._baton.ask(rank.head_start)
        if not self._is_watched:
            self._watch()
        if not turn.done():
            await asyncio.wait([asyncio.wrap_future(turn)], timeout=rank.patience)
        if not (turn.done() and self._idle):
            self._baton.give_up(turn)
            # A preview is a courtesy, so there is nothing to apologise for.
            return _flattened(HttpResponse() if rank is PREVIEW else faults.page(faults.BUSY))
        thread, loop = self._idle.pop(), asyncio.get_running_loop()
        answering = loop.run_in_executor(thread, self._holding, turn, rank, scope, body)
        answering.add_done_callback(lambda _: self._idle.append(thread))
        return await answering

    def _watch(self) -> None:
        """For as long as there are requests, none keeps the baton beyond its slice."""
        self._baton.hurry()
        self._is_watched = self._baton.is_held or len(self._idle) < _THREADS
        if self._is_watched:
            asyncio.get_running_loop().call_later(SLICE / 2, self._watch)

    def _holding(self, turn: Turn, rank: Rank, scope: Message, body: IO[bytes]) -> Answer:
        @contextmanager
        def stepping_aside() -> Iterator[None]:
            nonlocal turn
            self._baton.give_up(turn)
            try:
                yield
            finally:
                turn = self._baton.ask(rank.head_start + _AFTER_A_JOB)
                turn.result()

        try:
            with release_when_blocked(stepping_aside):
                return self._answer(scope, body)
        finally:
            self._baton.give_up(turn)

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


def _rank(scope: Message) -> Rank:
    headers = dict(scope["headers"])
    if b"hx-request" not in headers and headers.get(b"sec-fetch-dest") != b"empty":
        return PAGE
    if scope["path"].endswith("/line/"):
        return LINE
    return PREVIEW if scope["path"].endswith("/preview/") else SCRIPTED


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
