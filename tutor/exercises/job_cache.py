"""Caches the results of worker jobs that depend on their arguments alone."""

import hashlib
from collections.abc import Callable
from typing import TypeVar

from django.core.cache import cache

from tutor.pool.pools import SHORT_JOB_POOL

T = TypeVar("T")
_CACHE_SECONDS = 24 * 3600


def cached_result(job: Callable[..., T], *arguments: object) -> T:
    """The job's result, from Django's cache or else from a worker. May raise `Unavailable`."""
    key = f"{job.__name__}.{hashlib.sha256(repr(arguments).encode()).hexdigest()}"
    result: T | None = cache.get(key)
    if result is None:
        result = SHORT_JOB_POOL.run(job, *arguments, deadline=30, max_wait=10)
        cache.set(key, result, _CACHE_SECONDS)
    return result
