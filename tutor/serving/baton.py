"""Lets only a request or two run at a time.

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
    def __init__(self, hands: int) -> None:
        """So many may hold it at once."""
        self._hands = hands
        self._lock = threading.Lock()
        self._waiting: list[tuple[float, int, Turn]] = []
        self._held_since: dict[Turn, float] = {}

    @property
    def is_held(self) -> bool:
        return bool(self._held_since)

    def ask(self, head_start: float = 0) -> Turn:
        """The turn goes before those that have waited for fewer seconds than its head start."""
        turn = Turn()
        with self._lock:
            heapq.heappush(self._waiting, (time.monotonic() - head_start, id(turn), turn))
            self._pass_on()
        return turn

    def give_up(self, turn: Turn) -> None:
        with self._lock:
            turn.cancel()
            self._held_since.pop(turn, None)
            self._pass_on()

    def hurry(self) -> None:
        with self._lock:
            overdue = time.monotonic() - SLICE
            self._held_since = {
                t: since for t, since in self._held_since.items() if since > overdue
            }
            self._pass_on()

    def _pass_on(self) -> None:
        while self._waiting and len(self._held_since) < self._hands:
            if (turn := heapq.heappop(self._waiting)[-1]).set_running_or_notify_cancel():
                self._held_since[turn] = time.monotonic()
                turn.set_result(None)
