"""A time limit that long searches look at as they go."""

import time
from dataclasses import dataclass


class OutOfTime(Exception):
    pass


@dataclass(frozen=True)
class Deadline:
    at: float = float("inf")

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(time.monotonic() + seconds)

    def part(self, fraction: float, most: float = float("inf")) -> "Deadline":
        """An earlier deadline, after that much of the time left, and `most` seconds at most."""
        now = time.monotonic()
        return Deadline(now + min(most, fraction * (self.at - now)))

    def check(self) -> None:
        if time.monotonic() > self.at:
            raise OutOfTime
