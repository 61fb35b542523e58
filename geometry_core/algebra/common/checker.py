"""The part of checking a line of formulas that is the same for every task."""

from dataclasses import dataclass, replace
from typing import Generic

from geometry_core.algebra.common.interfaces import TaskChecker, TaskStateT
from geometry_core.algebra.common.typed_line import TypedLine, split_line
from geometry_core.cas.errors import IllFormed, InfeasibleSigns, LimitExceeded, Undecided
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINES
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.verdicts import Reading, Verdict

LINE_SECONDS = 2.0
_UNDECIDED = (
    "This line could not be decided, and it does not count against you. Try a smaller step."
)


@dataclass(frozen=True, eq=False)
class Working(Generic[TaskStateT]):
    """The state of an attempt in formulas: that of its task, and what has been written."""

    task: TaskStateT
    accepted: tuple[str, ...] = ()  # the statements of the accepted lines, as they were read
    line_count: int = 0  # rejected lines included

    @property
    def is_complete(self) -> bool:
        return self.task.is_complete


class FormulaChecker(Generic[TaskStateT]):
    """Splits each line, hands it to the task's checker, and turns errors into verdicts."""

    def __init__(self, task_checker: TaskChecker[TaskStateT]) -> None:
        self._task_checker = task_checker
        self.start = Working(task_checker.start)

    def read(self, state: Working[TaskStateT], line: str) -> Reading:
        try:
            typed = split_line(line, state.task.names.vocabulary)
            reading = self._task_checker.read(state.task, typed)
        except (IllFormed, RecursionError):
            return Reading("")
        return Reading(reading.text, math=reading.math)

    def check(self, state: Working[TaskStateT], line: str) -> tuple[Verdict, Working[TaskStateT]]:
        if state.line_count >= MAX_LINES:
            message = f"The working may have {MAX_LINES} lines at most."
            return Verdict("unreadable", message, mistake="limit"), state
        verdict, task_state = self._judge(state.task, line)
        accepted = state.accepted
        if verdict.status == "ok":
            accepted = (*accepted, verdict.statement)
        verdict = replace(verdict, complete=task_state.is_complete)
        return verdict, Working(task_state, accepted, state.line_count + 1)

    def _judge(self, state: TaskStateT, line: str) -> tuple[Verdict, TaskStateT]:
        typed = TypedLine(line, 0)
        try:
            typed = split_line(line, state.names.vocabulary)
            verdict, after = self._task_checker.judge(state, typed, Deadline.after(LINE_SECONDS))
        except ReadError as error:
            message, mistake, span = error.message, error.mistake, error.span
        except LimitExceeded as error:
            message, mistake, span = str(error), "limit", typed.span
        except IllFormed as error:
            message, mistake, span = str(error), "senseless", typed.span
        except RecursionError:
            message, mistake, span = "This is nested too deeply.", "limit", typed.span
        except (Undecided, OutOfTime, InfeasibleSigns, OverflowError):
            return Verdict("undecided", _UNDECIDED), state
        else:
            return self._with_reason(verdict, typed), after
        return Verdict("unreadable", message, mistake=mistake, span=span), state

    def _with_reason(self, verdict: Verdict, typed: TypedLine) -> Verdict:
        return replace(
            verdict,
            read_as=f"{verdict.statement} by {typed.reason}" if typed.reason else verdict.statement,
            span=None if verdict.status == "ok" else verdict.span or typed.span,
            reason=typed.reason or verdict.reason,
            skill=self._task_checker.skill,
        )

    def take_back(self, attempt: Attempt[Working[TaskStateT]], number: int) -> dict[int, str]:
        """The later lines follow from this one, so they go too, unless it was rejected."""
        has_dependents = attempt.verdicts[number - 1].status == "ok"
        end = number if has_dependents else len(attempt.lines) + 1
        judged = zip(range(1, end), attempt.lines, attempt.verdicts, strict=False)
        return {earlier: line for earlier, line, verdict in judged if verdict.status == "ok"}
