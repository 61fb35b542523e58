"""Lets one request run at a time.

Threads that run side by side spend their time handing the interpreter to each other: under load,
that doubles what a request costs.
"""

import heapq
import threading
import time
from concurrent.futures import Future

SLICE = 0.03  # seconds, after which the next request starts beside a slow one

Turn = Future[None]  # done once it has come. Cancelling it gives up the wait


class Baton:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: list[tuple[float, int, Turn]] = []
        self._holder: Turn | None = None
        self._since = 0.0

    @property
    def is_held(self) -> bool:
        return self._holder is not None

    def ask(self, head_start: float = 0) -> Turn:
        """The turn goes before those that have waited for fewer seconds than its head start."""
        turn = Turn()
        with self._lock:
            heapq.heappush(self._waiting, (time.monotonic() - head_start, id(turn), turn))
            if self._holder is None:
                self._pass_on()
        return turn

    def give_up(self, turn: Turn) -> None:
        with self._lock:
            if not turn.cancel() and self._holder is turn:
                self._pass_on()

    def hurry(self) -> None:
        with self._lock:
            if time.monotonic() - self._since > SLICE:
                self._pass_on()

    def _pass_on(self) -> None:
        self._holder, self._since = None, time.monotonic()
        while self._waiting and self._holder is None:
            if (turn := heapq.heappop(self._waiting)[-1]).set_running_or_notify_cancel():
                self._holder = turn
                turn.set_result(None)
