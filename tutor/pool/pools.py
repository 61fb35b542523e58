"""The worker pools. There is one for each length of job, so a long job never delays a short one."""

import logging
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar, TypeVarTuple

from tutor.pool.blocking import blocking_call
from tutor.pool.errors import Unavailable, WorkerLost
from tutor.pool.fair_queue import FairQueue
from tutor.pool.process import WorkerProcess
from tutor.pool.tenants import current_requester
from tutor.pool.worker import IDLE_NICENESS
from tutor.redaction import safe_summary

Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")

logger = logging.getLogger(__name__)


class WorkerPool:
    """A fixed number of warm worker processes behind a fair queue. Any thread may use it."""

    def __init__(
        self,
        name: str,
        workers: int,
        deadline: float,
        max_wait: float,
        queue_capacity: int = 32,
        niceness: int = 0,
    ) -> None:
        self.name = name
        self.workers = workers
        self.deadline = deadline  # seconds for which a job may run
        self.max_wait = max_wait  # seconds for which a job may wait for a worker
        self.queue = FairQueue(workers, queue_capacity)
        self._processes = [WorkerProcess(niceness) for _ in range(workers)]
        self._lock = threading.Lock()
        # This is a stack, because the worker that was used last has the warmest caches.
        self._idle = list(self._processes)

    def run(
        self,
        job: Callable[[*Arguments], Result],
        *arguments: *Arguments,
        deadline: float | None = None,
        max_wait: float | None = None,
    ) -> Result:
        """Call `job(*arguments)` in a worker, and block this thread until it has the result.

        The job, its arguments and its result must be picklable. Raises `Busy` if the job never
        began, and otherwise `Unavailable` if it gave no result.
        """
        deadline = self.deadline if deadline is None else deadline
        max_wait = self.max_wait if max_wait is None else max_wait
        with blocking_call(), self.queue.slot(current_requester.get(), max_wait):
            try:
                with self._idle_process() as process:
                    return process.run(job, arguments, deadline)
            except Exception as error:
                failure = f"{job.__name__} gave no answer: {safe_summary(error)}"
                logger.warning("%s", failure, exc_info=not isinstance(error, WorkerLost))
                raise Unavailable(failure) from error

    def start(self) -> None:
        """Start the workers now. Otherwise each starts when it gets its first job."""
        for process in self._processes:
            process.start()

    def stop(self) -> None:
        """End the workers. A later job starts them again."""
        for process in self._processes:
            process.stop()

    @contextmanager
    def _idle_process(self) -> Iterator[WorkerProcess]:
        """The caller holds a slot of the queue, so at least one process is idle."""
        with self._lock:
            process = self._idle.pop()
        try:
            yield process
        finally:
            with self._lock:
                self._idle.append(process)


def _usable_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_LINE_WORKERS = min(max(_usable_cores(), 2), 4)
_SEARCH_WORKERS = 2 if _usable_cores() > 4 else 1

# Checks of lines, previews and figures.
LINE_POOL = WorkerPool("lines", _LINE_WORKERS, deadline=10, max_wait=5, queue_capacity=64)
# Searches of a second or two, while a student waits.
SHORT_JOB_POOL = WorkerPool("short jobs", _SEARCH_WORKERS, deadline=6, max_wait=2, niceness=3)
# Searches of up to ten seconds: exploring a figure, finding another proof, trying a draft.
MEDIUM_JOB_POOL = WorkerPool("medium jobs", _SEARCH_WORKERS, deadline=25, max_wait=20, niceness=5)
# Searches of half a minute.
LONG_JOB_POOL = WorkerPool("long jobs", _SEARCH_WORKERS, deadline=45, max_wait=45, niceness=10)
# Work for which nobody waits: partial credit and stored solutions.
BACKGROUND_POOL = WorkerPool("background", 1, deadline=45, max_wait=600, niceness=IDLE_NICENESS)

ALL_POOLS = (LINE_POOL, SHORT_JOB_POOL, MEDIUM_JOB_POOL, LONG_JOB_POOL, BACKGROUND_POOL)
