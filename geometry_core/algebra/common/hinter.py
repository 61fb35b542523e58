"""Hints for lines of formulas: the first proposal, by an engine or the author, that is accepted."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Generic
from weakref import WeakKeyDictionary

from geometry_core.algebra.common.checker import LINE_SECONDS, FormulaChecker, Working
from geometry_core.algebra.common.interfaces import TaskChecker, TaskHinter, TaskStateT
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import (
    NoWayForward,
    Review,
    SearchOptions,
    Solution,
    Suggestion,
    Unsolvable,
)
from geometry_core.protocol.methods import Attempt
from geometry_core.protocol.verdicts import Displayed, Verdict

# A line that is checked within this time will also be checked in time on a busier machine.
_SAFE_SECONDS = 0.7 * LINE_SECONDS
_MAX_SOLUTION_LINES = 400
_NOTHING_FOUND = "No way forward was found from here."
_MORE_WORKING_NEEDED = (
    "The answer is one step away, but this exercise asks for more working. Take a smaller step "
    "first."
)


class FormulaHinter(Generic[TaskStateT]):
    """Implements `Hinter` on top of a task's proposals and the author's model solution.

    `new_checker` makes a checker that has worked nothing out yet. `find_fault` says why the task
    cannot be done, if it cannot. With `explains_model`, the task's hinter supplies the words for
    the model's lines too, which suits an algorithm, whose next entry is the same on any route.
    """

    def __init__(
        self,
        task_hinter: TaskHinter[TaskStateT],
        model_lines: Sequence[str],
        new_checker: Callable[[], TaskChecker[TaskStateT]],
        find_fault: Callable[[], Unsolvable | None] | None = None,
        explains_model: bool = False,
    ) -> None:
        self._task_hinter = task_hinter
        self._model_lines = model_lines
        self._new_checker = new_checker
        self._find_fault = find_fault
        self._explains_model = explains_model
        self._model: tuple[Verdict, ...] | None = None
        self._suggestions: WeakKeyDictionary[Working[TaskStateT], Suggestion] = WeakKeyDictionary()

    def suggest(self, attempt: Attempt[Working[TaskStateT]], deadline: Deadline) -> Suggestion:
        self._raise_any_fault()
        outlook = self._task_hinter.outlook(attempt.state.task)
        return replace(self._next_step(attempt, deadline), backward=Displayed(outlook))

    def count_remaining(self, attempt: Attempt[Working[TaskStateT]], deadline: Deadline) -> int:
        return len(self._remaining_lines(attempt, deadline))

    def solve(
        self, blank: Attempt[Working[TaskStateT]], deadline: Deadline, options: SearchOptions
    ) -> Solution:
        self._raise_any_fault()
        safe_time = Deadline.after(_SAFE_SECONDS)
        lines = self._remaining_lines(blank, deadline)
        if safe_time.left < 0 and not self._is_checked_in_safe_time(lines):
            raise NoWayForward(_NOTHING_FOUND)
        return Solution(lines)

    def review(self, finished: Attempt[Working[TaskStateT]], seconds: float) -> Review:
        other: tuple[str, ...] = ()
        if seconds:
            with suppress(NoWayForward, OutOfTime):
                other = self._remaining_lines(finished.blank, Deadline.after(seconds))
        if not other or finished.blank.extended(*other).state.accepted == finished.state.accepted:
            return Review((), "No really different way was found. Well done.", ())
        return Review((), "Here is another way.", other)

    def _raise_any_fault(self) -> None:
        if self._find_fault and (fault := self._find_fault()):
            raise Unsolvable(fault.message, fault.counterexample)

    def _remaining_lines(
        self, attempt: Attempt[Working[TaskStateT]], deadline: Deadline
    ) -> tuple[str, ...]:
        lines: list[str] = []
        while not attempt.state.is_complete:
            if len(lines) == _MAX_SOLUTION_LINES:
                raise NoWayForward(_NOTHING_FOUND)
            lines.append(self._next_step(attempt, deadline).line)
            attempt = attempt.extended(lines[-1])
        return tuple(lines)

    def _next_step(self, attempt: Attempt[Working[TaskStateT]], deadline: Deadline) -> Suggestion:
        """The first proposal that is accepted, and that finishes the work or says something new."""
        if attempt.state in self._suggestions:
            return self._suggestions[attempt.state]
        needs_more_working = False
        for proposal in self._proposals(attempt, deadline):
            deadline.check()
            after = attempt.extended(proposal.line)
            verdict = after.verdicts[-1]
            is_new = verdict.statement not in attempt.state.accepted
            if verdict.status == "ok" and (after.state.is_complete or is_new):
                self._suggestions[attempt.state] = proposal
                return proposal
            needs_more_working |= verdict.mistake == "no-working"
        raise NoWayForward(_MORE_WORKING_NEEDED if needs_more_working else _NOTHING_FOUND)

    def _proposals(
        self, attempt: Attempt[Working[TaskStateT]], deadline: Deadline
    ) -> Iterator[Suggestion]:
        """The model comes first while the student follows it, and otherwise last."""
        state = attempt.state
        model = self._model_verdicts(attempt.blank)
        if not state.accepted or any(line.statement == state.accepted[-1] for line in model):
            yield from self._model_steps(model, state)
        with suppress(*ENGINE_FAILURES):
            yield from self._task_hinter.steps(state.task, deadline)
        yield from self._model_steps(model, state)

    def _model_verdicts(self, blank: Attempt[Working[TaskStateT]]) -> tuple[Verdict, ...]:
        """The verdicts on the author's accepted lines, or none if they do not finish the work."""
        if self._model is None:
            attempt = blank
            for line in self._model_lines:
                attempt = attempt.extended(line)
                if attempt.state.is_complete:
                    break
            accepted = tuple(verdict for verdict in attempt.verdicts if verdict.status == "ok")
            is_in_doubt = any(verdict.status == "undecided" for verdict in attempt.verdicts)
            if is_in_doubt and not attempt.state.is_complete:
                return ()  # The machine may have been slow, so this is not remembered.
            self._model = accepted if attempt.state.is_complete else ()
        return self._model

    def _model_steps(
        self, model: Sequence[Verdict], state: Working[TaskStateT]
    ) -> Iterator[Suggestion]:
        """The model's lines, from just after the last of them that the student has written."""
        written = [n for n, line in enumerate(model, 1) if line.statement in state.accepted]
        for line in model[max(written, default=0) :]:
            look = self._task_hinter.outlook(state.task)
            if self._explains_model:
                entry = next(self._task_hinter.steps(state.task, Deadline.after(LINE_SECONDS)))
                look, how = entry.look, entry.how
            elif line.statement.startswith("Let "):
                how = "Give a letter of its own to a part that keeps coming up."
            else:
                how = "Rewrite one part, and keep the rest as it is."
            if line.read_as != line.statement:
                how = f"Go on by {line.reason}."
            yield Suggestion(line.statement, look, how)

    def _is_checked_in_safe_time(self, lines: Sequence[str]) -> bool:
        """Would a checker accept these quickly, without all that the search has worked out?"""
        checker = FormulaChecker(self._new_checker())
        state = checker.start
        for line in lines:
            safe_time = Deadline.after(_SAFE_SECONDS)
            _, state = checker.check(state, line)
            if safe_time.left < 0:
                return False
        return state.is_complete
