"""A semaphore whose waiters are served by priority, and whose permits can expire."""

import heapq
import itertools
import threading
import time
from concurrent.futures import Future

# A permit is a future that is done once it has been granted. So a thread can wait for it with
# `result`, and a coroutine with `asyncio.wrap_future`.
Permit = Future[None]


class PrioritySemaphore:
    """Grants a fixed number of permits at once. Any thread may use it.

    A priority is a head start in seconds: the request is queued as if it had come so much earlier.
    So a waiter of low priority is delayed by a bounded time, and never starved.
    """

    def __init__(self, permits: int) -> None:
        self._permits = permits
        self._lock = threading.Lock()
        self._tie_breaker = itertools.count()
        self._waiting: list[tuple[float, int, Permit]] = []  # a heap
        self._granted_at: dict[Permit, float] = {}

    @property
    def is_held(self) -> bool:
        return bool(self._granted_at)

    def request(self, head_start: float = 0) -> Permit:
        """Join the queue, without waiting. Every permit must be given to `release` in the end."""
        permit = Permit()
        with self._lock:
            queued_at = time.monotonic() - head_start
            heapq.heappush(self._waiting, (queued_at, next(self._tie_breaker), permit))
            self._grant_free_permits()
        return permit

    def release(self, permit: Permit) -> None:
        """Give a permit back, or stop waiting for it. One that has expired is ignored."""
        with self._lock:
            permit.cancel()
            self._granted_at.pop(permit, None)
            self._grant_free_permits()

    def expire(self, max_age: float) -> None:
        """Stop counting the permits that were granted more than so many seconds ago.

        Their holders are not interrupted, so the next waiters run beside them.
        """
        with self._lock:
            cutoff = time.monotonic() - max_age
            self._granted_at = {
                permit: granted_at
                for permit, granted_at in self._granted_at.items()
                if granted_at > cutoff
            }
            self._grant_free_permits()

    def _grant_free_permits(self) -> None:
        while self._waiting and len(self._granted_at) < self._permits:
            _, _, permit = heapq.heappop(self._waiting)
            if permit.set_running_or_notify_cancel():  # False if its waiter has left.
                self._granted_at[permit] = time.monotonic()
                permit.set_result(None)
