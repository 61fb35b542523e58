"""How a pool's workers are shared among tenants."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from tests.tutor.samples import PROOF
from tutor.attempts.models import Move
from tutor.pool import fair_queue
from tutor.pool.errors import Busy
from tutor.pool.fair_queue import MAX_WAITING_PER_MEMBER, FairQueue
from tutor.pool.pools import LINE_POOL
from tutor.pool.tenants import GUESTS, SERVER, Requester


@contextmanager
def holding(queue, tenant, member="", max_wait=0):
    with queue.slot(Requester(tenant, member), max_wait):
        yield


@contextmanager
def queued(queue, requesters):
    """They join in this order. Gives the order in which they are served, once they have been."""
    served = []

    def wait(*requester):
        with holding(queue, *requester, max_wait=60):
            served.append(requester)

    with ThreadPoolExecutor(len(requesters)) as threads, queue.slot(SERVER, 0):
        for count, requester in enumerate(requesters, 1):
            threads.submit(wait, *requester)
            while queue.waiting < count:
                time.sleep(0.001)
        yield served


@pytest.mark.parametrize(
    ("first", "again"), [(("user 1",), ("user 1",)), ((GUESTS, "a"), (GUESTS, "b"))]
)
def test_neither_a_user_nor_all_the_guests_can_take_every_worker(first, again):
    queue = FairQueue(workers=2, capacity=8)
    with holding(queue, *first):
        with pytest.raises(Busy), holding(queue, *again):
            pass
        with holding(queue, "user 2"):
            assert queue.waiting == 0


def test_whoever_has_had_least_goes_first(monkeypatch):
    queue, now = FairQueue(workers=1, capacity=16), [time.monotonic()]
    monkeypatch.setattr(fair_queue, "time", SimpleNamespace(monotonic=lambda: now[0]))
    for requester, seconds in ((("user 1", ""), 3), ((GUESTS, "a"), 1)):
        with holding(queue, *requester):
            now[0] += seconds
    requesters = [("user 1", ""), (GUESTS, "a"), (GUESTS, "b"), ("user 2", ""), ("user 3", "")]
    with queued(queue, requesters) as served:
        pass
    assert served == [requesters[place] for place in (3, 4, 2, 1, 0)]


@pytest.mark.parametrize(
    ("crowd", "another"),
    [
        ([("user 1", "")] * MAX_WAITING_PER_MEMBER, ("user 1", "")),
        ([(GUESTS, name) for name in "abcdef"], (GUESTS, "g")),
    ],
)
def test_a_crowd_of_one_tenant_leaves_room_to_wait(crowd, another):
    queue = FairQueue(workers=1, capacity=12)
    with queued(queue, [*crowd, ("user 2", "")]) as served:
        with pytest.raises(Busy, match="Too many"), holding(queue, *another, max_wait=60):
            pass
        assert served == []
    assert len(served) == len(crowd) + 1


def test_a_line_that_finds_no_worker_is_not_recorded_and_can_be_sent_again(school, monkeypatch):
    monkeypatch.setattr(LINE_POOL, "max_wait", 0)
    pupil = school.at(school.assign())
    fields = pupil.fields()
    with holding(LINE_POOL.queue, f"user {school.pupil.user.pk}"):
        refused = pupil.post("line", fields, line=PROOF[0])
    assert (refused.status_code, "busy" in refused.text, Move.objects.count()) == (503, True, 0)
    pupil.post("line", fields, line=PROOF[0])
    assert pupil.lines == [PROOF[0]]
