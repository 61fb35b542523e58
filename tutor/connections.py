"""Hands a pooled database connection back while its thread waits for a worker."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection


@contextmanager
def release_pooled_connection() -> Iterator[None]:
    """A hook for `tutor.pool.blocking.release_when_blocked`.

    A process has few connections to PostgreSQL, and a job may take long. Django takes another from
    the pool at the next query. Do not use this under a `process_lock`, which belongs to the
    connection.
    """
    if connection.vendor == "postgresql" and not connection.in_atomic_block:
        connection.close()
    yield
