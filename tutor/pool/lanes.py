"""Pools of warm workers, one for each length of job, so that a long job never delays a short."""

import logging
import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from typing import Any, TypeVar

from pebble import ProcessPool

from tutor.pool import worker

T = TypeVar("T")
logger = logging.getLogger(__name__)

# A job's deadline runs from when a worker takes it, which may be after that worker has started.
STARTUP_SECONDS = 30


class Unavailable(Exception):
    """A job gave no answer: no worker was free, or it ran out of time or memory, or it failed."""


class Lane:
    def __init__(
        self, name: str, workers: int, deadline: float, patience: float, niceness: int = 0
    ) -> None:
        self.name = name
        self.niceness = niceness  # how readily its workers yield the processor
        self.workers = workers
        self.deadline = deadline  # seconds that a job may run
        self.patience = patience  # seconds that a job may wait for a worker
        # Jobs queue here and not in pebble, which can drop a job only by killing its worker.
        self._free = threading.Semaphore(workers)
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
        if not self._free.acquire(timeout=self.patience if patience is None else patience):
            raise Unavailable(f"No worker for {self.name} was free.")
        try:
            try:
                return self._run_once(job, arguments, deadline)
            except BrokenExecutor:
                # An idle worker died, through no fault of this job, and jobs have no effects.
                return self._run_once(job, arguments, deadline)
        except Exception as error:
            expected = isinstance(error, TimeoutError)
            logger.warning("%s gave no answer: %r", job.__name__, error, exc_info=not expected)
            raise Unavailable(f"{job.__name__} gave no answer: {error!r}") from error
        finally:
            self._free.release()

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
                    # A forked worker would inherit the server's threads, sockets and database.
                    context=multiprocessing.get_context("spawn"),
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


_CORES = os.cpu_count() or 1

LINES = Lane("lines", workers=min(max(_CORES, 2), 4), deadline=10, patience=10)
HINTS = Lane("hints", workers=2 if _CORES > 4 else 1, deadline=6, patience=2)
SEARCHES = Lane("searches", workers=2 if _CORES > 4 else 1, deadline=45, patience=45)
STUDIES = Lane("studies", workers=2 if _CORES > 4 else 1, deadline=25, patience=20)
CHORES = Lane("chores", workers=1, deadline=45, patience=600, niceness=15)
ALL = (LINES, HINTS, SEARCHES, STUDIES, CHORES)
