"""Keeps threads, processes and machines out of each other's way, through the database."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction

_PATIENCE = 20  # seconds
# SQLite's writers would otherwise queue by sleeping and trying again.
_writing = threading.RLock()


@contextmanager
def exclusive(name: str) -> Iterator[None]:
    """A transaction that waits for any other of that name. On SQLite it waits for every other."""
    if _is_shared():
        with transaction.atomic():
            _call("pg_advisory_xact_lock", name)
            yield
    elif _writing.acquire(timeout=_PATIENCE):
        try:
            with transaction.atomic():
                yield
        finally:
            _writing.release()
    else:
        raise OperationalError("database is locked")


@contextmanager
def claimed(name: str, waits: bool = False) -> Iterator[bool]:
    """Whether this process has the name to itself. It ends with the process, if that dies."""
    if not _is_shared():
        yield True
    elif _call("pg_advisory_lock" if waits else "pg_try_advisory_lock", name) is False:
        yield False
    else:
        try:
            yield True
        finally:
            _call("pg_advisory_unlock", name)


def _is_shared() -> bool:
    return connection.vendor == "postgresql"


def _call(function: str, name: str) -> object:
    number = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [number])
        return cursor.fetchone()[0]
