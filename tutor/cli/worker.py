"""`porism worker`: a Celery worker that runs the web processes' background tasks."""

import importlib
import os
import sys
import threading
import time

from django.conf import settings

from tutor.background import broker
from tutor.background.tasks import run_task
from tutor.cli.database import fail, with_database
from tutor.pool.pools import LONG_JOB_POOL

# Importing each of these registers its background tasks.
TASK_MODULES = ("tutor.attempts.credit", "tutor.attempts.hints", "tutor.exercises.solutions")
_HEARTBEAT_INTERVAL_SECONDS = 1


def work() -> int:
    if not settings.REDIS_URL:
        return fail("a worker needs REDIS_URL. Without it, `porism serve` does its own searches.")
    status = with_database(_consume_tasks, with_library=False)
    # An ordinary exit would wait for running searches. One that is cut off is asked for again.
    sys.stderr.flush()
    os._exit(status)


def _consume_tasks() -> int:
    """Run until a signal stops the worker. Its threads only wait, while the pools compute."""
    from celery import signals  # Celery belongs to the extra "scale", and may be missing.

    for module in TASK_MODULES:
        importlib.import_module(module)
    application = broker.celery_app()
    application.task(name=broker.CELERY_TASK_NAME)(run_task)
    # Celery leaves the logging configuration alone if this signal has any receiver.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.worker_ready.connect(_on_ready, weak=False)
    LONG_JOB_POOL.start()
    worker = application.Worker(
        pool_cls="threads",
        concurrency=LONG_JOB_POOL.workers
        + 1,  # The spare thread takes the calls that wake a queue.
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)


def _on_ready(**_: object) -> None:
    threading.Thread(target=_send_heartbeats, daemon=True).start()
    print("The worker is ready. Press Ctrl+C to stop.", flush=True)


def _send_heartbeats() -> None:
    while True:
        broker.send_heartbeat()
        time.sleep(_HEARTBEAT_INTERVAL_SECONDS)
