"""Whose job a free worker takes next: that of whoever has lately had the least of them."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field

GUESTS = "guests"
MOST_WAITING = 4  # of one user's or one guest's jobs, in one lane
_HALF_LIFE = 10.0  # seconds, of the memory of who has used the workers


class Unavailable(Exception):
    """A job gave no answer: it ran out of time or memory, or it failed, or it never began."""


class Busy(Unavailable):
    """No worker was free for it, so nothing was tried."""


@dataclass(frozen=True)
class Asker:
    """Anybody can be any number of guests, so all guests are one party."""

    party: str = ""  # none for the server's own work, which has no limits
    member: str = ""
    stepping_aside: Callable[[], AbstractContextManager[None]] = nullcontext  # while a job runs


_SERVER = Asker()
asker = ContextVar("asker", default=_SERVER)


@contextmanager
def on_behalf_of(who: Asker) -> Iterator[None]:
    token = asker.set(who)
    try:
        yield
    finally:
        asker.reset(token)


@dataclass(eq=False)
class _Ticket:
    asker: Asker
    called: threading.Event = field(default_factory=threading.Event)


class Turns:
    def __init__(self, workers: int, room: int) -> None:
        """`room` is the number of jobs that may wait. A party gets half the workers at most."""
        self._workers, self._room = workers, room
        self._lock = threading.Lock()
        self._waiting: list[_Ticket] = []
        self._running = Counter[str]()
        self._used: dict[tuple[str, str], float] = {}  # seconds, by party and by member
        self._faded_at = time.monotonic()

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @contextmanager
    def taken(self, patience: float) -> Iterator[None]:
        """Hold a worker, or raise `Busy`."""
        ticket = _Ticket(who := asker.get())
        with self._lock:
            if who.party and not self._has_room(who):
                raise Busy("Too many jobs are waiting for a free worker.")
            self._waiting.append(ticket)
            self._call()
        if not ticket.called.wait(patience):
            with self._lock:
                if not ticket.called.is_set():
                    self._waiting.remove(ticket)
                    raise Busy("No worker was free.")
        start = time.monotonic()
        try:
            yield
        finally:
            with self._lock:
                self._running -= Counter([who.party])
                self._charge(who, time.monotonic() - start)
                self._call()

    def _has_room(self, who: Asker) -> bool:
        same = [ticket.asker.member for ticket in self._waiting if ticket.asker.party == who.party]
        is_within_share = same.count(who.member) < MOST_WAITING and len(same) < self._room / 2
        return is_within_share and len(self._waiting) < self._room

    def _call(self) -> None:
        share = max(1, self._workers // 2)
        while self._running.total() < self._workers:
            may_run = (
                ticket
                for ticket in self._waiting
                if not ticket.asker.party or self._running[ticket.asker.party] < share
            )
            if (ticket := min(may_run, key=self._usage, default=None)) is None:
                return
            self._waiting.remove(ticket)
            self._running[ticket.asker.party] += 1
            ticket.called.set()

    def _usage(self, ticket: _Ticket) -> list[float]:
        """To a tenth of a second, so that among light users the first to come is served first."""
        return [round(self._used.get(key, 0), 1) for key in _accounts(ticket.asker)]

    def _charge(self, who: Asker, seconds: float) -> None:
        if (age := time.monotonic() - self._faded_at) > 1:
            kept = 0.5 ** (age / _HALF_LIFE)
            self._used = {key: used * kept for key, used in self._used.items() if used > 0.01}
            self._faded_at += age
        for key in set(_accounts(who)):
            self._used[key] = self._used.get(key, 0) + seconds


def _accounts(who: Asker) -> tuple[tuple[str, str], ...]:
    return (who.party, ""), (who.party, who.member)
