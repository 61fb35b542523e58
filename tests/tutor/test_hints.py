"""The hint ladder in the workspace, and the long search in the background."""

import threading

import pytest
from asgiref.sync import async_to_sync, sync_to_async
from channels.testing import WebsocketCommunicator
from django.utils import timezone
from django.utils.html import escape

from geometry_core import Hint
from tests.tutor.samples import PROOF
from tests.tutor.student import Student
from tutor.asgi import application
from tutor.attempts import hints
from tutor.attempts.models import Ladder, Move
from tutor.exercises.templatetags.notation import as_json
from tutor.pool.pools import LONG_JOB_POOL, SHORT_JOB_POOL


@pytest.fixture(autouse=True)
def _patient_short_search(monkeypatch):
    """However busy the machine, no search goes to the background unless a test sends it."""
    monkeypatch.setattr(hints, "SHORT_SECONDS", 60)
    monkeypatch.setattr(SHORT_JOB_POOL, "deadline", 90)


@pytest.fixture
def slow_search(transactional_db, monkeypatch):
    """Makes hints need the long search, which waits until the returned event is set."""
    release, run = threading.Event(), LONG_JOB_POOL.run
    monkeypatch.setattr(SHORT_JOB_POOL, "run", lambda *_: Hint("timeout", ("Not yet.",)))
    monkeypatch.setattr(
        LONG_JOB_POOL, "run", lambda *arguments: release.wait(60) and run(*arguments)
    )
    return release


def climb(student):
    for _ in range(6):
        student.post("hint")
        if student.work.hint.line:
            break
    return student.work.hint.line


def socket_of(student, origin="http://localhost", path=None):
    cookies = student.client.cookies.output(attrs=[], header="", sep=";").strip()
    headers = [(b"origin", origin.encode()), (b"cookie", cookies.encode())]
    return WebsocketCommunicator(application, path or student.address + "live/", headers)


def test_higher_rungs_stay_on_the_server_until_asked_for(student):
    answer = student.post("hint").text
    hint = Ladder.objects.get().hint
    assert escape(hint["ladder"][0]) in answer
    for secret in (*hint["ladder"][1:], hint["line"]):
        assert escape(secret) not in answer + student.page().text
    assert climb(student) == hint["line"]
    assert Move.objects.filter(kind="hint").count() == len(hint["ladder"])


def test_the_backward_hint_stays_on_the_server_until_asked_for(student):
    student.write(PROOF[0])
    answers = student.post("hint").text + student.page().text
    backward = Ladder.objects.get().hint["backward"]
    assert backward["text"].startswith("It is enough to show")
    assert escape(backward["text"]) not in answers
    answer = student.post("hint", backward="true").text
    assert escape(backward["text"]) in answer
    assert escape(as_json(backward["parts"])) in answer
    assert len(student.work.hint.rungs) == 1


def test_working_backwards_is_recorded_once_and_gives_away_no_rung(student):
    student.write(PROOF[0])
    fields = student.fields()
    for _ in range(2):
        answer = student.post("hint", fields, backward="true").text
    assert escape(Ladder.objects.get().hint["ladder"][0]) not in answer
    assert (student.work.hint.parts, student.work.hint.line) == ((), None)
    student.post("hint")
    results = [move.result for move in Move.objects.filter(kind="hint")]
    assert results == [{"backward": True}, {"rung": 1}]
    assert student.work.hint.backward


def test_a_retried_request_climbs_one_rung(student):
    fields = student.fields()
    for _ in range(2):
        student.post("hint", fields)
    assert len(student.work.hint.rungs) == 1


def test_hints_alone_finish_the_proof(student):
    for _ in range(12):
        if not student.work.attempt.finished_at:
            student.write(climb(student))
            assert student.work.status == "ok"
    assert student.work.attempt.finished_at


def test_a_hint_outlasts_a_rejected_line_but_not_an_accepted_one(student):
    student.post("hint")
    student.write("nonsense")
    assert student.work.hint
    student.write(PROOF[0])
    assert student.work.hint is None


def test_a_long_search_blocks_no_line_and_the_socket_says_when_it_ends(slow_search, student):
    assert 'id="searching"' in student.post("hint").text
    assert student.client.get(student.address + "hint/").status_code == 204
    student.write("nonsense")
    assert student.work.status == "unreadable"

    async def listen():
        socket = socket_of(student)
        assert (await socket.connect(30))[0]
        await sync_to_async(slow_search.set)()
        heard = await socket.receive_from(90)
        await socket.disconnect()
        return heard

    assert async_to_sync(listen)() == "look again"
    assert "Tell me more" in student.client.get(student.address + "hint/").text


def test_a_backward_hint_that_timed_out_is_shown_when_it_is_found(student):
    student.post("hint", backward="true")
    Ladder.objects.update(hint=None, asked_at=timezone.now() - 2 * hints.SEARCH_EXPIRY)
    assert hints.NO_ANSWER.ladder[0] in student.page().text
    assert 'id="backward"' in student.post("hint", backward="true").text
    assert student.work.hint.rungs == ()


def test_a_search_that_died_with_its_server_can_be_asked_for_again(student):
    student.post("hint")
    Ladder.objects.update(hint=None, asked_at=timezone.now() - 2 * hints.SEARCH_EXPIRY)
    assert "Look again" in student.page().text
    student.post("hint")
    assert student.work.hint.status == "found"


@pytest.mark.django_db(transaction=True)
def test_the_socket_admits_only_a_known_visitor_from_this_site(student):
    student.write(PROOF[0])

    async def admitted(who, **how):
        socket = socket_of(who, **how)
        connected, _ = await socket.connect(30)
        await socket.disconnect()
        return connected

    admits = async_to_sync(admitted)
    assert admits(student)
    assert not admits(student, origin="http://elsewhere.example")
    assert not admits(student, path="/nowhere/")
    assert not admits(Student())
