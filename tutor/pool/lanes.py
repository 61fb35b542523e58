"""Pools of warm workers, one for each length of job, so that a long job never delays a short."""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tutor.logs import cause
from tutor.pool.process import Process, WorkerLost
from tutor.pool.turns import Turns, Unavailable, asker

T = TypeVar("T")
logger = logging.getLogger(__name__)


class Lane:
    def __init__(
        self,
        name: str,
        workers: int,
        deadline: float,
        patience: float,
        room: int = 32,
        niceness: int = 0,
    ) -> None:
        self.name = name
        self.niceness = niceness  # how readily its workers yield the processor
        self.workers = workers
        self.deadline = deadline  # seconds that a job may run
        self.patience = patience  # seconds that a job may wait for a worker
        self.turns = Turns(workers, room)
        self._lock = threading.RLock()
        self._idle: list[Process] = []  # the one used last is last, and the warmest
        self._busy: set[Process] = set()

    def run(
        self,
        job: Callable[..., T],
        *arguments: Any,
        deadline: float | None = None,
        patience: float | None = None,
    ) -> T:
        """Block this thread until a worker has done the job, or raise `Unavailable`."""
        deadline = self.deadline if deadline is None else deadline
        patience = self.patience if patience is None else patience
        with asker.get().stepping_aside(), self.turns.taken(patience):
            try:
                with self._process() as process:
                    return process.run(job, arguments, deadline)
            except Exception as error:
                failure = f"{job.__name__} gave no answer: {cause(error)}"
                logger.warning("%s", failure, exc_info=not isinstance(error, WorkerLost))
                raise Unavailable(failure) from error

    def start(self) -> None:
        """Start whichever workers are missing."""
        with self._lock:
            self._idle = [process for process in self._idle if not process.has_ended]
            while len(self._idle) + len(self._busy) < self.workers:
                self._idle.insert(0, Process(self.niceness))

    def stop(self) -> None:
        with self._lock:
            for process in (*self._idle, *self._busy):
                process.end()

    @contextmanager
    def _process(self) -> Iterator[Process]:
        with self._lock:
            self.start()
            self._busy.add(process := self._idle.pop())
        try:
            yield process
        finally:
            with self._lock:
                self._busy.remove(process)
                self._idle.append(process)


_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

LINES = Lane("lines", workers=min(max(_CORES, 2), 4), deadline=10, patience=5, room=64)
HINTS = Lane("hints", workers=2 if _CORES > 4 else 1, deadline=6, patience=2, niceness=3)
SEARCHES = Lane("searches", workers=2 if _CORES > 4 else 1, deadline=45, patience=45, niceness=10)
STUDIES = Lane("studies", workers=2 if _CORES > 4 else 1, deadline=25, patience=20, niceness=5)
CHORES = Lane("chores", workers=1, deadline=45, patience=600, niceness=15)
ALL = (LINES, HINTS, SEARCHES, STUDIES, CHORES)
