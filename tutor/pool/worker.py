"""The code that runs inside a worker process: its set-up, its limits, and the call of a job."""

import contextlib
import importlib
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import TypeVar

from tutor.pool.errors import JobFailed
from tutor.redaction import safe_summary

if sys.platform == "linux":
    import resource

Result = TypeVar("Result")

MAX_MEMORY_BYTES = 1536 * 1024 * 1024
PRELOAD_MODULE = "tutor.pool.preload"
IDLE_NICENESS = 15  # A worker that is this nice runs only while a core has nothing else to do.


def initialize(niceness: int) -> None:
    """Prepare a new worker process for its first job."""
    # Pebble ends an overdue worker with SIGTERM. Its own handler is in Python, and so would not run
    # while native code is computing.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if sys.platform != "win32":
        os.nice(niceness)
    importlib.import_module(PRELOAD_MODULE)
    if sys.platform == "linux":
        if niceness >= IDLE_NICENESS:
            # A merely nice process would still use up its time slice before giving way.
            with contextlib.suppress(OSError):
                os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
        # Other systems either lack this limit or do not enforce it.
        _, hard_limit = resource.getrlimit(resource.RLIMIT_AS)
        limit = MAX_MEMORY_BYTES
        if hard_limit != resource.RLIM_INFINITY:
            limit = min(limit, hard_limit)
        resource.setrlimit(resource.RLIMIT_AS, (limit, hard_limit))


def call_job(job: Callable[..., Result], arguments: tuple[object, ...]) -> Result:
    """Return the job's result, or raise `JobFailed`.

    The job's own exception is not sent to the server, which might be unable to unpickle it.
    """
    try:
        return job(*arguments)
    except Exception as error:
        raise JobFailed(f"{safe_summary(error)}\n{traceback.format_exc()}") from None


@contextlib.contextmanager
def cpu_limit(seconds: float) -> Iterator[None]:
    """Kill this worker if the block uses more than so much processor time.

    The timer's signal has no handler, so it also stops native code that checks no deadline.
    Outside a worker, and on Windows, there is no limit.
    """
    if sys.platform == "win32" or multiprocessing.parent_process() is None:
        yield
        return
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _exit_with_parent() -> None:
    """A server that is killed cannot stop its workers, so each watches for the server's end."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
