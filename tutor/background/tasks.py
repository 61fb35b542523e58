"""The two kinds of background task: one that is called once, and one that drains a queue.

Each is registered under a name, by which a Celery worker finds it. The names are in messages that
can outlive an upgrade, so they must not change.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from django.db import connection, transaction
from django.db.models import Model, QuerySet

from tutor.background.broker import send_to_worker
from tutor.locks import process_lock

Row = TypeVar("Row", bound=Model)

logger = logging.getLogger(__name__)

# These pauses let new rows pile up, so that they are processed together.
_PAUSE_BETWEEN_BATCHES_SECONDS = 0.1
_PAUSE_BETWEEN_DRAINS_SECONDS = 0.5
# How many processes can each claim a full batch from the front of one queue.
_MAX_COMPETING_PROCESSES = 8

_registry: dict[str, Callable[..., None]] = {}


class BackgroundTask:
    """A function that is called once for each `start`. The call is lost if its process dies."""

    def __init__(self, name: str, function: Callable[..., None]) -> None:
        """The function takes only ids of rows, so that Redis never holds anybody's work."""
        self._name = name
        _registry[name] = function

    def start(self, *row_ids: int) -> None:
        threading.Thread(target=self._dispatch, args=row_ids, daemon=True).start()

    def _dispatch(self, *row_ids: int) -> None:
        if not send_to_worker(self._name, *row_ids):
            run_task(self._name, *row_ids)


class QueueTask:
    """Drains a queue whose entries are rows of the database, so that a restart loses nothing.

    At most one thread of a process drains it, however often it is woken.
    """

    def __init__(self, name: str, process_batch: Callable[[], bool]) -> None:
        """`process_batch` deals with the next few entries, and says whether there were any."""
        self._name = name
        self._process_batch = process_batch
        self._lock = threading.Lock()
        self._has_thread = False
        self._is_woken = False
        self._is_on_celery_worker = False
        _registry[name] = self._wake_on_celery_worker

    def wake(self) -> None:
        """Start draining in the background, once the current transaction has been committed."""
        transaction.on_commit(self._wake_now)

    def drain(self) -> None:
        """Process all that is waiting, in this thread."""
        while self._process_batch():
            pass

    def _wake_on_celery_worker(self) -> None:
        self._is_on_celery_worker = True  # Otherwise the worker would send the task to itself.
        self._wake_now()

    def _wake_now(self) -> None:
        with self._lock:
            self._is_woken = True
            if not self._has_thread:
                self._has_thread = True
                threading.Thread(target=self._drain_while_woken, daemon=True).start()

    def _drain_while_woken(self) -> None:
        while self._consume_wake_up():
            if self._is_on_celery_worker or not send_to_worker(self._name):
                with background_context(self._name):
                    while self._process_batch():
                        time.sleep(_PAUSE_BETWEEN_BATCHES_SECONDS)
            time.sleep(_PAUSE_BETWEEN_DRAINS_SECONDS)

    def _consume_wake_up(self) -> bool:
        """Whether the task was woken since the last call. If not, the thread must end."""
        with self._lock:
            was_woken = self._is_woken
            self._is_woken = False
            self._has_thread = was_woken
            return was_woken


@contextmanager
def claim_rows(queue: QuerySet[Row], limit: int) -> Iterator[list[Row]]:
    """Lock and yield the first rows of a queue that no other process is working on."""
    candidates = queue.values_list("pk", flat=True)[: _MAX_COMPETING_PROCESSES * limit]
    with ExitStack() as locks:
        claimed = []
        for row_id in candidates:
            if locks.enter_context(process_lock(f"{queue.model.__name__} {row_id}")):
                claimed.append(row_id)
            if len(claimed) == limit:
                break
        # Another process may have finished a row before it was locked, so the queue is read again.
        yield list(queue.filter(pk__in=claimed))


@contextmanager
def background_context(name: str) -> Iterator[None]:
    """Do what Django does around a request: log any exception, and close the connection."""
    try:
        yield
    except Exception:
        logger.exception("The background job “%s” failed.", name)
    finally:
        connection.close()


def run_task(name: str, *row_ids: int) -> None:
    """Run a registered task in this thread. A Celery worker calls this for each message."""
    with background_context(name):
        _registry[name](*row_ids)
