"""What a way of working in algebra must answer."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Protocol

from geometry_core.algebra.common.lines import TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.verdicts import Displayed, Status, Verdict


def verdict(status: Status, message: str, line: Displayed, mistake: str = "") -> Verdict:
    found = Verdict(status, message, line.text, line.text, mistake=mistake)
    return replace(found, math=line.math)


class Way(Protocol):
    """A state has `is_complete`, and `names` with the vocabulary for the next line."""

    start: Any
    goal: Displayed
    skill: str

    def __init__(self, setting: AlgebraSetting) -> None: ...

    def read(self, state: Any, typed: TypedLine) -> Displayed:
        """Raises `ReadError`."""

    def judge(self, state: Any, typed: TypedLine, deadline: Deadline) -> tuple[Verdict, Any]: ...

    def steps(self, state: Any, deadline: Deadline) -> Iterator[Suggestion]:
        """The best first."""

    def draw(self, state: Any) -> Drawing: ...

    def fault(self) -> str:
        """Why the task cannot be done, if it cannot."""

    def outlook(self, state: Any) -> str:
        """What the finished work must look like."""

    def another(self, seed: int) -> str | None:
        """The givens of a problem like it."""
