"""Work that no request waits for. It goes to a Celery worker if one is up, and else stays here."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from django.conf import settings
from django.db import connection, transaction
from django.db.models import Model, QuerySet

from tutor.locks import claimed
from tutor.logs import cause

Row = TypeVar("Row", bound=Model)
logger = logging.getLogger(__name__)

TASK = "porism.errand"
PULSE, PULSE_SECONDS = "porism:worker", 5  # the key that workers keep alive, and for how long
_GATHERING = 0.5  # seconds for which changes pile up, to be dealt with together
_errands: dict[str, Callable[..., None]] = {}


class Errand:
    def __init__(self, name: str, work: Callable[..., None]) -> None:
        """The arguments of `work` are numbers of rows, so that Redis holds nobody's work."""
        self._name = name
        _errands[name] = work

    def start(self, *numbers: int) -> None:
        threading.Thread(target=self._run, args=numbers, daemon=True).start()

    def _run(self, *numbers: int) -> None:
        if not _hand_over(self._name, numbers):
            carry_out(self._name, *numbers)


class Chore:
    """The database is its queue, so a restart loses none of it."""

    def __init__(self, name: str, do_some: Callable[[], bool]) -> None:
        """`do_some` does the next piece, and says whether there was any."""
        self._name, self._do_some = name, do_some
        self._lock = threading.Lock()
        self._is_running = self._is_wanted = False
        self._stays_here = False
        _errands[name] = self._start_here

    def wake(self) -> None:
        """Start in the background, once what is being written has been committed."""
        transaction.on_commit(self._start)

    def finish(self) -> None:
        """Do all that is waiting, in this thread."""
        while self._do_some():
            pass

    def _start_here(self) -> None:
        self._stays_here = True
        self._start()

    def _start(self) -> None:
        with self._lock:
            self._is_wanted = True
            if not self._is_running:
                self._is_running = True
                threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        while self._goes_on():
            if self._stays_here or not _hand_over(self._name, ()):
                with unattended(self._name):
                    while self._do_some():
                        time.sleep(_GATHERING / 5)
            time.sleep(_GATHERING)

    def _goes_on(self) -> bool:
        with self._lock:
            self._is_running, self._is_wanted = self._is_wanted, False
            return self._is_running


@contextmanager
def some_of(waiting: QuerySet[Row], most: int) -> Iterator[list[Row]]:
    """The first rows that no other process is working on."""
    with ExitStack() as claims:
        keys, name = waiting.values_list("pk", flat=True)[: 8 * most], waiting.model.__name__
        ours = (key for key in keys if claims.enter_context(claimed(f"{name} {key}")))
        yield list(waiting.filter(pk__in=list(islice(ours, most))))


@contextmanager
def unattended(name: str) -> Iterator[None]:
    try:
        yield
    except Exception:
        logger.exception("The background job “%s” failed.", name)
    finally:
        connection.close()


def carry_out(name: str, *numbers: int) -> None:
    with unattended(name):
        _errands[name](*numbers)


def has_worker() -> bool | None:
    """None if Redis cannot be reached."""
    import redis

    try:
        return bool(redis_client().exists(PULSE))
    except redis.RedisError:
        return None


@cache
def redis_client() -> Any:
    import redis

    return redis.Redis.from_url(
        settings.REDIS_URL, socket_timeout=1, socket_connect_timeout=1, retry=None
    )


@cache
def celery() -> Any:
    from celery import Celery

    application = Celery("porism", broker=settings.REDIS_URL, fixups=[])
    application.conf.update(
        task_default_queue="porism",
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_timeout": 10, "socket_connect_timeout": 2},
    )
    return application


def _hand_over(name: str, numbers: tuple[int, ...]) -> bool:
    if not settings.REDIS_URL or not has_worker():
        return False
    try:
        celery().send_task(TASK, [name, *numbers])
    except Exception as error:  # Celery passes on whatever its transport raises
        logger.warning("“%s” could not be sent to a worker: %s", name, cause(error))
        return False
    return True
