"""`porism worker`: take long searches from Redis, and run them in this machine's lanes."""

import importlib
import os
import sys
import threading
import time
from contextlib import suppress

from django.conf import settings

from tutor.cli.database import fail, with_database
from tutor.pool import lanes


def work() -> int:
    if not settings.REDIS_URL:
        return fail("a worker needs REDIS_URL. Without it, `porism serve` does its own searches.")
    status = with_database(_consume, with_library=False)
    sys.stderr.flush()
    os._exit(status)  # a search that is cut off is asked for again


def _consume() -> int:
    from celery import signals

    from tutor import background

    for module in ("tutor.attempts.credit", "tutor.attempts.hints"):
        importlib.import_module(module)  # each names its errands
    application = background.celery()
    application.task(name=background.TASK)(background.carry_out)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps Porism's own
    signals.worker_ready.connect(_announce, weak=False)
    lanes.SEARCHES.start()
    worker = application.Worker(
        pool_cls="threads",
        concurrency=lanes.SEARCHES.workers + 1,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)


def _announce(**_: object) -> None:
    threading.Thread(target=_pulse, daemon=True).start()
    print("The worker is ready. Press Ctrl+C to stop.", flush=True)


def _pulse() -> None:
    from redis import RedisError

    from tutor.background import PULSE, PULSE_SECONDS, redis_client

    while True:
        with suppress(RedisError):
            redis_client().set(PULSE, 1, ex=PULSE_SECONDS)
        time.sleep(1)
