"""The life of a worker process: how it starts, its round of jobs, and what ends it."""

import contextlib
import importlib
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from multiprocessing.connection import Connection

from tutor.logs import cause

MEMORY_CAP = 1536 * 1024 * 1024
WARM = "tutor.pool.warm"


def serve(link: Connection, niceness: int) -> None:
    """Says that it is ready, then answers each job with its result and its failure."""
    _prepare(niceness)
    with contextlib.suppress(EOFError, OSError):
        link.send(True)
        while True:
            job, arguments = link.recv()
            try:
                link.send((job(*arguments), None))
            except Exception as error:
                link.send((None, (cause(error), traceback.format_exc())))


def _prepare(niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    if sys.platform != "win32":
        os.nice(niceness)
    importlib.import_module(WARM)
    if sys.platform == "linux":  # elsewhere the limit is missing or not enforced
        import resource

        if niceness >= 15:  # it then gives way at once, and not at the end of its time slice
            with contextlib.suppress(OSError):
                os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))

        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        cap = MEMORY_CAP if hard == resource.RLIM_INFINITY else min(MEMORY_CAP, hard)
        resource.setrlimit(resource.RLIMIT_AS, (cap, hard))


@contextlib.contextmanager
def fuse(seconds: float) -> Iterator[None]:
    """Ends a worker after so much processor time, even inside a library that heeds no deadline."""
    if sys.platform == "win32" or multiprocessing.parent_process() is None:
        yield
        return
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _end_with_the_server() -> None:
    """One that is killed cannot stop its workers itself."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
