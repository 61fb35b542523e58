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

    def check(self) -> None:
        if time.monotonic() > self.at:
            raise OutOfTime
