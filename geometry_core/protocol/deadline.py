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

    @property
    def left(self) -> float:
        return self.at - time.monotonic()

    def part(self, fraction: float, most: float = float("inf")) -> "Deadline":
        """An earlier deadline, after that much of the time left, and `most` seconds at most."""
        return Deadline.after(min(most, fraction * self.left))

    def check(self) -> None:
        if self.left < 0:
            raise OutOfTime
