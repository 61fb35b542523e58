"""Admission control and buffering, around a stand-in for Django's handler."""

import asyncio
import threading

import pytest
from asgiref.sync import sync_to_async
from channels.testing import HttpCommunicator
from django.http import HttpResponse

from tutor.pool.blocking import blocking_call
from tutor.serving import admission
from tutor.serving.admission import AdmissionMiddleware, RequestClass
from tutor.serving.asgi_http import send_response
from tutor.serving.body_buffer import BodyBufferMiddleware

FROM_HTMX = [(b"hx-request", b"true")]


@pytest.fixture
def endless_time_slice(monkeypatch):
    monkeypatch.setattr(admission, "TIME_SLICE_SECONDS", 600)


def serving(view):
    """The middleware, around a synchronous function from a path to a response's text."""

    async def handler(scope, receive, send):
        await send_response(HttpResponse(await sync_to_async(view)(scope["path"])), send)

    return BodyBufferMiddleware(AdmissionMiddleware(handler, concurrency=1))


async def ask(application, path):
    return await HttpCommunicator(application, "POST", path, headers=FROM_HTMX).get_response(60)


def ask_during_a_slow_request(path, is_waiting_for_worker=False):
    """The response to a request that arrives while another has not finished."""
    started, may_finish = threading.Event(), threading.Event()

    def view(asked):
        if asked == "/slow/":
            started.set()
            if is_waiting_for_worker:
                with blocking_call():
                    may_finish.wait(60)
            else:
                may_finish.wait(60)
        return "served"

    async def both():
        application = serving(view)
        slow = asyncio.create_task(ask(application, "/slow/"))
        await asyncio.to_thread(started.wait, 60)
        try:
            return await ask(application, path)
        finally:
            may_finish.set()
            assert (await slow)["body"] == b"served"

    return asyncio.run(both())


@pytest.mark.parametrize(("move", "status"), [("line", 503), ("hint", 503), ("preview", 200)])
def test_a_full_server_says_busy_but_drops_a_preview_quietly(
    endless_time_slice, monkeypatch, move, status
):
    for name in ("LINE", "SCRIPTED"):
        monkeypatch.setattr(admission, name, RequestClass(head_start=0, max_wait=0.01))
    answer = ask_during_a_slow_request(f"/work/1/{move}/")
    assert answer["status"] == status
    assert b"busy" in answer["body"] if status == 503 else answer["body"] == b""


def test_a_request_that_waits_for_a_worker_lets_the_next_in(endless_time_slice):
    answer = ask_during_a_slow_request("/work/1/line/", is_waiting_for_worker=True)
    assert answer["body"] == b"served"


def test_a_request_that_has_used_up_its_time_slice_lets_the_next_in():
    assert ask_during_a_slow_request("/work/1/line/")["body"] == b"served"


def test_requests_reuse_a_thread_and_so_its_database_connection():
    threads = []

    async def twice():
        application = serving(lambda _: threads.append(threading.current_thread()))
        await ask(application, "/first/")
        await ask(application, "/second/")

    asyncio.run(twice())
    assert threads[0] is threads[1]
    assert threads[0].name.startswith("request")
