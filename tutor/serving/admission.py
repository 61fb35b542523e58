"""Admission control: ASGI middleware that decides when Django may start on a request.

If every request got a thread at once, the threads would spend their time handing the interpreter
to each other, and under too much load every request would be slow.
Here requests queue in the event loop instead, by priority, and one that has waited too long is
answered "busy". Only one or two run at a time, not counting those that wait for a worker.
"""

import asyncio
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

from asgiref.sync import ThreadSensitiveContext
from asgiref.typing import HTTPScope
from django.http import HttpResponse

from tutor.pool.blocking import release_when_blocked
from tutor.serving import faults
from tutor.serving.asgi_http import HTTPApplication, Receive, Send, send_response
from tutor.serving.priority_semaphore import PrioritySemaphore

# After a request has run for this long, the next one starts beside it.
TIME_SLICE_SECONDS = 0.03
_MAX_THREADS = 192  # more than the jobs that can run and wait in the pools that requests use
# A request that comes back from a worker is nearly done, so it gets this further head start.
_RESUME_HEAD_START_SECONDS = 1


class RequestClass(NamedTuple):
    head_start: float  # seconds: see `PrioritySemaphore`
    max_wait: float  # seconds, after which it is turned away


LINE = RequestClass(head_start=2, max_wait=2)
PREVIEW = RequestClass(head_start=-0.5, max_wait=0.25)
# A page's script asks again if it is turned away, but nothing asks again for a stylesheet.
SCRIPTED = RequestClass(head_start=0, max_wait=2)
PAGE = RequestClass(head_start=0, max_wait=20)


class AdmissionMiddleware:
    """Lets `concurrency` requests into Django's handler at a time, each on a reused thread."""

    def __init__(self, application: HTTPApplication, concurrency: int) -> None:
        self._application = application
        self._semaphore = PrioritySemaphore(concurrency)
        # Django keeps a database connection for each thread, so a new thread for each request
        # would open a new connection too. This is a stack, so that few threads are ever started.
        self._idle_threads = [ThreadPoolExecutor(1, "request") for _ in range(_MAX_THREADS)]
        self._is_timer_set = False

    async def __call__(self, scope: HTTPScope, receive: Receive, send: Send) -> None:
        request_class = _classify(scope)
        admission = _Admission(self._semaphore, request_class)
        try:
            if not self._is_timer_set:
                self._expire_time_slices()
            if await admission.wait() and self._idle_threads:
                with release_when_blocked(admission.suspended):
                    await self._run_on_idle_thread(scope, receive, send)
            elif request_class is PREVIEW:
                await send_response(HttpResponse(), send)  # It is optional, so no notice is shown.
            else:
                await send_response(faults.page(faults.BUSY), send)
        finally:
            admission.release()

    async def _run_on_idle_thread(self, scope: HTTPScope, receive: Receive, send: Send) -> None:
        """The view's own exceptions become responses inside Django, and do not arrive here."""
        thread = self._idle_threads.pop()
        try:
            async with ThreadSensitiveContext(executor=thread):
                await self._application(scope, receive, send)
        except (ValueError, LookupError):  # A header names an encoding that cannot be used.
            await send_response(faults.page(faults.MALFORMED), send)
        finally:
            self._idle_threads.append(thread)

    def _expire_time_slices(self) -> None:
        """Expire overdue permits, and do so again shortly for as long as there is any request."""
        self._semaphore.expire(TIME_SLICE_SECONDS)
        self._is_timer_set = self._semaphore.is_held or len(self._idle_threads) < _MAX_THREADS
        if self._is_timer_set:
            asyncio.get_running_loop().call_later(TIME_SLICE_SECONDS / 2, self._expire_time_slices)


class _Admission:
    """One request's claim on the semaphore. Making it joins the queue."""

    def __init__(self, semaphore: PrioritySemaphore, request_class: RequestClass) -> None:
        self._semaphore = semaphore
        self._class = request_class
        self._permit = semaphore.request(request_class.head_start)

    async def wait(self) -> bool:
        """Whether the permit came in time."""
        if not self._permit.done():
            await asyncio.wait([asyncio.wrap_future(self._permit)], timeout=self._class.max_wait)
        return self._permit.done()

    def release(self) -> None:
        self._semaphore.release(self._permit)

    @contextmanager
    def suspended(self) -> Iterator[None]:
        """Let another request run during the block. The request's own thread calls this."""
        self.release()
        try:
            yield
        finally:
            head_start = self._class.head_start + _RESUME_HEAD_START_SECONDS
            self._permit = self._semaphore.request(head_start)
            self._permit.result()


def _classify(scope: HTTPScope) -> RequestClass:
    headers = dict(scope["headers"])
    is_from_script = b"hx-request" in headers or headers.get(b"sec-fetch-dest") == b"empty"
    if not is_from_script:
        return PAGE
    if scope["path"].endswith("/line/"):
        return LINE
    if scope["path"].endswith("/preview/"):
        return PREVIEW
    return SCRIPTED
