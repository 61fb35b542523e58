"""One worker process, which pebble starts, feeds, and kills at a job's deadline.

Each worker has a pebble pool of its own. In a shared pool a job would go to any worker, and not to
the one with the warmest caches. And a worker that died holding that pool's lock would stall all.
"""

import multiprocessing
import sys
import threading
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.context import BaseContext
from typing import TypeVar

from pebble import ProcessExpired, ProcessPool

from tutor.pool import worker
from tutor.pool.errors import WorkerLost

Result = TypeVar("Result")

# Pebble counts a deadline from when the worker takes the job, so starting up needs its own bound.
_MAX_STARTUP_SECONDS = 60


class WorkerProcess:
    """Runs one job at a time, and starts a new process whenever the last has gone."""

    def __init__(self, niceness: int) -> None:
        self._niceness = niceness
        self._lock = threading.Lock()
        self._pool: ProcessPool | None = None

    def run(
        self, job: Callable[..., Result], arguments: tuple[object, ...], deadline: float
    ) -> Result:
        """Return `job(*arguments)`, or raise `JobFailed` or `WorkerLost`."""
        try:
            return self._run_once(job, arguments, deadline)
        except BrokenProcessPool:
            # Pebble gives up on a pool whose only worker has died while idle, and it may notice
            # that only now. The job is not to blame, so it gets a new pool.
            self.stop()
            return self._run_once(job, arguments, deadline)

    def start(self) -> ProcessPool:
        """Start the process unless it is running, and return its pool."""
        with self._lock:
            if self._pool is None or not self._pool.active:
                self._discard_pool()
                self._pool = ProcessPool(
                    max_workers=1,
                    initializer=worker.initialize,
                    initargs=[self._niceness],
                    context=_start_context(),
                )
                _ = self._pool.active  # Pebble starts a pool when it is first asked this.
            return self._pool

    def stop(self) -> None:
        with self._lock:
            self._discard_pool()

    def _run_once(
        self, job: Callable[..., Result], arguments: tuple[object, ...], deadline: float
    ) -> Result:
        future = self.start().schedule(worker.call_job, [job, arguments], timeout=deadline)
        try:
            result: Result = future.result(timeout=_MAX_STARTUP_SECONDS + deadline)
        except ProcessExpired as error:
            raise WorkerLost(f"status {error.exitcode}") from None
        except TimeoutError:
            if not future.done():  # The worker never took the job, so pebble has not replaced it.
                self.stop()
            raise WorkerLost("overdue") from None
        return result

    def _discard_pool(self) -> None:
        if self._pool is not None:
            self._pool.stop()
            self._pool.join()
            self._pool = None


def _start_context() -> BaseContext:
    """A fork of the server itself would inherit its threads, sockets and database connections."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([worker.PRELOAD_MODULE])
    return multiprocessing.get_context("forkserver")
