"""One worker process, as its server sees it.

The thread that wants a job done talks to the worker itself. A library's pool passes each job
through threads of its own, and waking those costs the server more than most lines do.
"""

import multiprocessing
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from tutor.pool import worker

T = TypeVar("T")

_STARTUP_SECONDS = 60  # which a job's deadline does not count


class WorkerLost(Exception):
    """It died, or was killed for overrunning."""


class JobFailed(Exception):
    def __init__(self, cause: str, traceback: str) -> None:
        super().__init__(f"{cause}\n{traceback}")
        self.traceback = traceback


def _context() -> Any:
    """A fork of the server itself would inherit its threads, sockets and database."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([worker.WARM])
    return multiprocessing.get_context("forkserver")


class Process:
    def __init__(self, niceness: int) -> None:
        context = _context()
        self._link, far_end = context.Pipe()
        with far_end:
            self._process = context.Process(
                target=worker.serve, args=(far_end, niceness), daemon=True
            )
            self._process.start()
        self._is_ready = False

    @property
    def has_ended(self) -> bool:
        return self._process.exitcode is not None

    def run(self, job: Callable[..., T], arguments: tuple[Any, ...], deadline: float) -> T:
        try:
            self._is_ready = self._is_ready or self._answer(_STARTUP_SECONDS)
            self._link.send((job, arguments))
            result: T
            result, failure = self._answer(deadline)
        except BaseException as error:
            self.end()  # or the next job might be given this one's answer
            if isinstance(error, EOFError | OSError):
                ending = f"status {self._process.exitcode}"
                raise WorkerLost("overdue" if type(error) is TimeoutError else ending) from None
            raise
        if failure:
            raise JobFailed(*failure)
        return result

    def end(self) -> None:
        self._process.kill()
        self._process.join(5)

    def _answer(self, seconds: float) -> Any:
        if not self._link.poll(seconds):
            raise TimeoutError
        return self._link.recv()
