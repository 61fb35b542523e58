"""A fair-share queue for the workers of one pool.

A free worker goes to the waiting job whose tenant has lately used the least worker time. Within a
tenant it goes to the member who has used the least, and after that to the job that came first.
Past use decays exponentially. Caps on running and waiting jobs keep one tenant from filling either
the pool or the queue.
"""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from tutor.pool.errors import Busy
from tutor.pool.tenants import SERVER, Requester

MAX_WAITING_PER_MEMBER = 4
_USAGE_HALF_LIFE_SECONDS = 10.0
_DECAY_INTERVAL_SECONDS = 1.0
_NEGLIGIBLE_USAGE_SECONDS = 0.01


@dataclass(eq=False)
class _Waiter:
    requester: Requester
    granted: threading.Event = field(default_factory=threading.Event)


class FairQueue:
    """Grants at most `workers` slots at once, and lets at most `capacity` jobs wait.

    One tenant gets at most half of each. Any thread may use it.
    """

    def __init__(self, workers: int, capacity: int) -> None:
        self._workers = workers
        self._capacity = capacity
        self._lock = threading.Lock()
        self._waiters: list[_Waiter] = []
        self._running = Counter[str]()  # jobs, by tenant
        # Seconds of worker time, for each member and, under the empty member, for each tenant.
        self._usage: dict[Requester, float] = {}
        self._decayed_at = time.monotonic()

    @property
    def waiting(self) -> int:
        return len(self._waiters)

    @contextmanager
    def slot(self, requester: Requester, max_wait: float) -> Iterator[None]:
        """Hold one worker's slot, and charge the time to the requester.

        Raises `Busy` if the queue has no room, or if no slot comes within `max_wait` seconds.
        """
        self._acquire(requester, max_wait)
        started_at = time.monotonic()
        try:
            yield
        finally:
            with self._lock:
                self._running -= Counter([requester.tenant])  # This drops a count of zero.
                self._charge(requester, time.monotonic() - started_at)
                self._grant_free_slots()

    def _acquire(self, requester: Requester, max_wait: float) -> None:
        waiter = _Waiter(requester)
        with self._lock:
            if not self._has_room_for(requester):
                raise Busy("Too many jobs are waiting for a free worker.")
            self._waiters.append(waiter)
            self._grant_free_slots()
        if waiter.granted.wait(max_wait):
            return
        with self._lock:
            # The slot may have come between the end of the wait and taking the lock.
            if not waiter.granted.is_set():
                self._waiters.remove(waiter)
                raise Busy("No worker was free.")

    def _has_room_for(self, requester: Requester) -> bool:
        if requester == SERVER:
            return True
        waiting = [waiter.requester for waiter in self._waiters]
        of_tenant = [other for other in waiting if other.tenant == requester.tenant]
        return (
            len(waiting) < self._capacity
            and len(of_tenant) < self._capacity / 2
            and of_tenant.count(requester) < MAX_WAITING_PER_MEMBER
        )

    def _grant_free_slots(self) -> None:
        while self._running.total() < self._workers:
            eligible = [waiter for waiter in self._waiters if self._may_run(waiter.requester)]
            if not eligible:
                return
            waiter = min(eligible, key=self._recent_usage)
            self._waiters.remove(waiter)
            self._running[waiter.requester.tenant] += 1
            waiter.granted.set()

    def _may_run(self, requester: Requester) -> bool:
        max_running = max(1, self._workers // 2)
        return requester == SERVER or self._running[requester.tenant] < max_running

    def _recent_usage(self, waiter: _Waiter) -> tuple[float, float]:
        """The tenant's and the member's, rounded so that light users tie and go in their order."""
        of_tenant = self._usage.get(Requester(waiter.requester.tenant), 0)
        of_member = self._usage.get(waiter.requester, 0)
        return round(of_tenant, 1), round(of_member, 1)

    def _charge(self, requester: Requester, seconds: float) -> None:
        self._decay_usage()
        for account in {Requester(requester.tenant), requester}:
            self._usage[account] = self._usage.get(account, 0) + seconds

    def _decay_usage(self) -> None:
        elapsed = time.monotonic() - self._decayed_at
        if elapsed <= _DECAY_INTERVAL_SECONDS:
            return
        factor = 0.5 ** (elapsed / _USAGE_HALF_LIFE_SECONDS)
        self._usage = {
            account: seconds * factor
            for account, seconds in self._usage.items()
            if seconds > _NEGLIGIBLE_USAGE_SECONDS
        }
        self._decayed_at += elapsed
