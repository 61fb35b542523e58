"""What a way of working in algebra must answer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Protocol

from geometry_core.deadline import Deadline
from geometry_core.methods.interface import Drawing, Shown, Status, Verdict
from geometry_core.methods.working.lines import Typed
from geometry_core.methods.working.setting import Setting


@dataclass(frozen=True)
class Step:
    """A line that an engine proposes. The checker has the last word on it."""

    line: str
    look: str
    how: str


def verdict(status: Status, message: str, line: Shown, mistake: str = "") -> Verdict:
    found = Verdict(status, message, line.text, line.text, mistake=mistake)
    return replace(found, math=line.math)


class Way(Protocol):
    """A state has `is_complete`, and `names` with the vocabulary for the next line."""

    start: Any
    goal: Shown
    skill: str

    def __init__(self, setting: Setting) -> None: ...

    def read(self, state: Any, typed: Typed) -> Shown:
        """Raises `ReadError`."""

    def judge(self, state: Any, typed: Typed, deadline: Deadline) -> tuple[Verdict, Any]: ...

    def steps(self, state: Any, deadline: Deadline) -> Iterator[Step]:
        """The best first."""

    def draw(self, state: Any) -> Drawing: ...

    def fault(self) -> str:
        """Why the task cannot be done, if it cannot."""

    def outlook(self, state: Any) -> str:
        """What the finished work must look like."""

    def another(self, seed: int) -> str | None:
        """The givens of a problem like it."""
