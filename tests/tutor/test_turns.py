import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from tests.tutor.samples import PROOF
from tutor.attempts.models import Move
from tutor.pool import turns
from tutor.pool.lanes import LINES
from tutor.pool.turns import GUESTS, MOST_WAITING, Asker, Busy, Turns, on_behalf_of


@contextmanager
def holding(queue, party, member="", patience=0):
    with on_behalf_of(Asker(party, member)), queue.taken(patience):
        yield


@contextmanager
def queued(queue, askers):
    """They join in this order. Gives the order in which they are served, once they have been."""
    served = []

    def wait(*asker):
        with holding(queue, *asker, patience=60):
            served.append(asker)

    with ThreadPoolExecutor(len(askers)) as threads, queue.taken(0):
        for count, asker in enumerate(askers, 1):
            threads.submit(wait, *asker)
            while queue.waiting < count:
                time.sleep(0.001)
        yield served


@pytest.mark.parametrize(
    ("first", "again"), [(("user 1",), ("user 1",)), ((GUESTS, "a"), (GUESTS, "b"))]
)
def test_neither_a_user_nor_all_the_guests_can_take_every_worker(first, again):
    queue = Turns(workers=2, room=8)
    with holding(queue, *first):
        with pytest.raises(Busy), holding(queue, *again):
            pass
        with holding(queue, "user 2"):
            assert queue.waiting == 0


def test_whoever_has_had_least_goes_first(monkeypatch):
    queue, now = Turns(workers=1, room=16), [time.monotonic()]
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: now[0]))
    for asker, seconds in ((("user 1", ""), 3), ((GUESTS, "a"), 1)):
        with holding(queue, *asker):
            now[0] += seconds
    askers = [("user 1", ""), (GUESTS, "a"), (GUESTS, "b"), ("user 2", ""), ("user 3", "")]
    with queued(queue, askers) as served:
        pass
    assert served == [askers[place] for place in (3, 4, 2, 1, 0)]


@pytest.mark.parametrize(
    ("crowd", "another"),
    [
        ([("user 1", "")] * MOST_WAITING, ("user 1", "")),
        ([(GUESTS, name) for name in "abcdef"], (GUESTS, "g")),
    ],
)
def test_a_crowd_of_one_party_leaves_room_to_wait(crowd, another):
    queue = Turns(workers=1, room=12)
    with queued(queue, [*crowd, ("user 2", "")]) as served:
        with pytest.raises(Busy, match="Too many"), holding(queue, *another, patience=60):
            pass
        assert served == []
    assert len(served) == len(crowd) + 1


def test_a_line_that_finds_no_worker_is_not_recorded_and_can_be_sent_again(school, monkeypatch):
    monkeypatch.setattr(LINES, "patience", 0)
    pupil = school.at(school.assign())
    fields = pupil.fields()
    with holding(LINES.turns, f"user {school.pupil.user.pk}"):
        refused = pupil.post("line", fields, line=PROOF[0])
    assert (refused.status_code, "busy" in refused.text, Move.objects.count()) == (503, True, 0)
    pupil.post("line", fields, line=PROOF[0])
    assert pupil.lines == [PROOF[0]]
