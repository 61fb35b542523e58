"""One worker process, as the server sees it."""

import multiprocessing
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from tutor.pool import worker
from tutor.pool.errors import WorkerLost

Result = TypeVar("Result")

_STARTUP_SECONDS = 60  # which a job's deadline does not count


def _context() -> Any:
    """A fork of the server itself would inherit its threads, sockets and database."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([worker.PRELOAD_MODULE])
    return multiprocessing.get_context("forkserver")


class WorkerProcess:
    def __init__(self, niceness: int) -> None:
        self._niceness = niceness
        self._lock = threading.Lock()
        self._process: Any = None

    def start(self) -> None:
        with self._lock:
            if self._process and self._process.exitcode is None:
                return
            context = _context()
            self._link, far_end = context.Pipe()
            with far_end:
                self._process = context.Process(
                    target=worker.serve, args=(far_end, self._niceness), daemon=True
                )
                self._process.start()
            self._is_ready = False

    def run(
        self, job: Callable[..., Result], arguments: tuple[object, ...], deadline: float
    ) -> Result:
        self.start()
        try:
            self._is_ready = self._is_ready or self._answer(_STARTUP_SECONDS)
            self._link.send((job, arguments))
            result: Result
            result, failure = self._answer(deadline)
        except BaseException as error:
            self.stop()  # or the next job might be given this one's answer
            if isinstance(error, EOFError | OSError):
                ending = f"status {self._process.exitcode}"
                raise WorkerLost("overdue" if type(error) is TimeoutError else ending) from None
            raise
        if failure:
            raise failure
        return result

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join(5)

    def _answer(self, seconds: float) -> Any:
        if not self._link.poll(seconds):
            raise TimeoutError
        return self._link.recv()
