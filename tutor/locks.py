"""Named locks that hold between threads, processes and machines.

On PostgreSQL they are advisory locks. SQLite serves one process, whose writers all share one lock.
"""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction

_SQLITE_WAIT_SECONDS = 20
# SQLite's own lock would do, but its waiters poll with growing sleeps, which adds latency.
_sqlite_write_lock = threading.RLock()


@contextmanager
def exclusive(name: str) -> Iterator[None]:
    """Run the block in a transaction that waits for any other of the same name.

    On SQLite it waits for every other, and raises `OperationalError` if that takes too long.
    """
    if connection.vendor == "postgresql":
        with transaction.atomic():
            _call_lock_function("pg_advisory_xact_lock", name)
            yield
        return
    if not _sqlite_write_lock.acquire(timeout=_SQLITE_WAIT_SECONDS):
        raise OperationalError("database is locked")
    try:
        with transaction.atomic():
            yield
    finally:
        _sqlite_write_lock.release()


@contextmanager
def process_lock(name: str, wait: bool = False) -> Iterator[bool]:
    """Keep other processes from a piece of work, without opening a transaction.

    Yields whether the lock was taken, which it always is with `wait` or on SQLite. PostgreSQL
    releases the lock of a process that dies.
    """
    if connection.vendor != "postgresql":
        yield True
        return
    if wait:
        _call_lock_function("pg_advisory_lock", name)
    elif not _call_lock_function("pg_try_advisory_lock", name):
        yield False
        return
    try:
        yield True
    finally:
        _call_lock_function("pg_advisory_unlock", name)


def _call_lock_function(function: str, name: str) -> bool:
    """PostgreSQL identifies an advisory lock by a signed 64-bit number, so the name is hashed."""
    lock_id = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [lock_id])
        return bool(cursor.fetchone()[0])
