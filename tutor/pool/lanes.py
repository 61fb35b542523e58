"""Pools of warm workers, one for each length of job, so that a long job never delays a short."""

import logging
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from typing import Any, TypeVar

from pebble import ProcessExpired, ProcessPool

from tutor.logs import cause
from tutor.pool import worker
from tutor.pool.turns import Turns, Unavailable, asker

T = TypeVar("T")
logger = logging.getLogger(__name__)

# A job's deadline runs from when a worker takes it, which may be after that worker has started.
STARTUP_SECONDS = 30


def _context() -> Any:
    """A fork of the server itself would inherit its threads, sockets and database."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([worker.WARM])
    return multiprocessing.get_context("forkserver")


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
        # Jobs queue here and not in pebble, which can drop a job only by killing its worker.
        self.turns = Turns(workers, room)
        self._lock = threading.Lock()
        self._pool: ProcessPool | None = None

    def run(
        self,
        job: Callable[..., T],
        *arguments: Any,
        deadline: float | None = None,
        patience: float | None = None,
    ) -> T:
        """Block this thread until a worker has done the job, or raise `Unavailable`."""
        deadline = self.deadline if deadline is None else deadline
        asker.get().before_waiting()
        with self.turns.taken(self.patience if patience is None else patience):
            try:
                try:
                    return self._run_once(job, arguments, deadline)
                except BrokenExecutor:
                    # An idle worker died, through no fault of this job, and jobs have no effects.
                    return self._run_once(job, arguments, deadline)
            except Exception as error:
                expected = isinstance(error, TimeoutError | ProcessExpired)
                failure = f"{job.__name__} gave no answer: {cause(error)}"
                logger.warning("%s", failure, exc_info=not expected)
                raise Unavailable(failure) from error

    def start(self) -> ProcessPool:
        """The running pool, made anew if there is none or it has broken."""
        with self._lock:
            if self._pool is not None and not self._pool.active:
                self._discard()
            if self._pool is None:
                self._pool = ProcessPool(
                    self.workers,
                    initializer=worker.prepare,
                    initargs=(self.niceness,),
                    context=_context(),
                )
                self._pool.schedule(os.getpid)  # pebble starts its workers at the first job
            return self._pool

    def stop(self) -> None:
        with self._lock:
            self._discard()

    def _run_once(self, job: Callable[..., T], arguments: tuple[Any, ...], deadline: float) -> T:
        pool = self.start()
        future = pool.schedule(job, arguments, timeout=deadline)
        try:
            return future.result(deadline + STARTUP_SECONDS)
        finally:
            if not future.done():
                pool.stop()  # it no longer keeps its own deadlines; the next job replaces it

    def _discard(self) -> None:
        if self._pool is not None:
            self._pool.stop()
            self._pool.join()
            self._pool = None


_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

LINES = Lane("lines", workers=min(max(_CORES, 2), 4), deadline=10, patience=5, room=64)
HINTS = Lane("hints", workers=2 if _CORES > 4 else 1, deadline=6, patience=2, niceness=3)
SEARCHES = Lane("searches", workers=2 if _CORES > 4 else 1, deadline=45, patience=45, niceness=10)
STUDIES = Lane("studies", workers=2 if _CORES > 4 else 1, deadline=25, patience=20, niceness=5)
CHORES = Lane("chores", workers=1, deadline=45, patience=600, niceness=15)
ALL = (LINES, HINTS, SEARCHES, STUDIES, CHORES)
