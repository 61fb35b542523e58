"""What a task whose lines are formulas provides. `method.formula_method` does the rest."""

from collections.abc import Iterator
from typing import Protocol, TypeVar

from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.verdicts import Displayed, Status, Verdict


class TaskState(Protocol):
    @property
    def is_complete(self) -> bool: ...

    @property
    def names(self) -> NameScope:
        """The variables and functions that the next line may use."""


TaskStateT = TypeVar("TaskStateT", bound=TaskState)
TaskStateT_contra = TypeVar("TaskStateT_contra", bound=TaskState, contravariant=True)


class TaskChecker(Protocol[TaskStateT]):
    """Judges the mathematics of a line, once its number and its reason have been taken off."""

    @property
    def start(self) -> TaskStateT: ...

    @property
    def goal(self) -> Displayed: ...

    @property
    def skill(self) -> str:
        """What its lines exercise, as the teacher's dashboards name it."""

    def read(self, state: TaskStateT, typed: TypedLine) -> Displayed:
        """May raise `ReadError`."""

    def judge(
        self, state: TaskStateT, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, TaskStateT]:
        """May raise `ReadError`, `OutOfTime` and the errors of `cas.errors`."""


class TaskHinter(Protocol[TaskStateT_contra]):
    """Proposes lines. They need not be right: the checker sees each before a student does."""

    def steps(self, state: TaskStateT_contra, deadline: Deadline) -> Iterator[Suggestion]:
        """Possible next lines, the best first."""

    def outlook(self, state: TaskStateT_contra) -> str:
        """What the finished work must look like."""


def verdict(status: Status, message: str, line: Displayed, mistake: str = "") -> Verdict:
    return Verdict(
        status, message, read_as=line.text, statement=line.text, mistake=mistake, math=line.math
    )
