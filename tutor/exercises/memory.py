"""Answers that depend on their arguments alone, and are asked for by page after page."""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar

from django.core.cache import cache

from tutor.pool.lanes import HINTS

T = TypeVar("T")
_SECONDS = 24 * 3600


def remembered(job: Callable[..., T], *arguments: Any) -> T:
    """May raise `Unavailable`."""
    key = f"{job.__name__}.{hashlib.sha256(repr(arguments).encode()).hexdigest()}"
    found: T | None = cache.get(key)
    if found is None:
        found = HINTS.run(job, *arguments, deadline=30, patience=10)
        cache.set(key, found, _SECONDS)
    return found
