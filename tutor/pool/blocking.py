"""Lets a thread give up scarce resources while it is blocked on a worker.

A request holds an admission permit and perhaps a pooled database connection, and needs neither
while a worker computes. Whoever owns such a resource registers a hook with `release_when_blocked`,
and whoever is about to wait does so inside `blocking_call`.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar

# Entering the context releases the resource, and leaving it takes the resource back.
ReleaseHook = Callable[[], AbstractContextManager[None]]

_hooks = ContextVar[tuple[ReleaseHook, ...]]("release_hooks", default=())


@contextmanager
def release_when_blocked(hook: ReleaseHook) -> Iterator[None]:
    """Apply the hook around every `blocking_call` that is made inside the block."""
    token = _hooks.set((hook, *_hooks.get()))
    try:
        yield
    finally:
        _hooks.reset(token)


@contextmanager
def blocking_call() -> Iterator[None]:
    """Release the registered resources for the length of the block, the latest one first."""
    with ExitStack() as released:
        for hook in _hooks.get():
            released.enter_context(hook())
        yield
