"""A time limit that long searches look at as they go."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_grace_seconds = ContextVar("grace_seconds", default=0.0)


class OutOfTime(Exception):
    pass


@dataclass(frozen=True)
class Deadline:
    at: float = float("inf")

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds + _grace_seconds.get())

    @property
    def left(self) -> float:
        return self.at - time.monotonic()

    def part(self, fraction: float, most: float = float("inf")) -> "Deadline":
        """An earlier deadline, after that much of the time left, and `most` seconds at most."""
        return Deadline(time.monotonic() + min(most + _grace_seconds.get(), fraction * self.left))

    def check(self) -> None:
        if self.left < 0:
            raise OutOfTime


@contextmanager
def grace_period(seconds: float) -> Iterator[None]:
    """Every time limit that is set inside the block is longer by so many seconds."""
    token = _grace_seconds.set(seconds)
    try:
        yield
    finally:
        _grace_seconds.reset(token)
