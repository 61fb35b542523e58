"""Hints for a construction: first its actions, and then the proof that it is right."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from weakref import WeakKeyDictionary

from geometry_core.geometry.construction.checking.checker import ConstructionChecker
from geometry_core.geometry.construction.hints.planner import plan_construction
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.deduction.hints.hinter import suggest_next_line
from geometry_core.geometry.deduction.hints.planner import ProofPlanner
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
from geometry_core.protocol.verdicts import Displayed

_WORKING_BACKWARDS = Displayed(
    "Imagine it done. What do you know about each new point, and where must it then lie?"
)
_NOTHING_FOUND = "No way forward was found with these tools."

_Attempt = Attempt[ConstructionState]


class ConstructionHinter:
    """Implements `protocol.methods.Hinter`. It keeps to a plan while the student follows it."""

    def __init__(self, checker: ConstructionChecker, model_lines: Sequence[str]) -> None:
        self._checker = checker
        self._model_lines = model_lines
        self._plans: WeakKeyDictionary[_Attempt, list[Suggestion]] = WeakKeyDictionary()

    def suggest(self, attempt: _Attempt, deadline: Deadline) -> Suggestion:
        if attempt.state.roles:
            # The points pass every test, and only the proof is left.
            proof = attempt.state.proof
            return suggest_next_line(ProofPlanner(proof), proof, deadline)
        return replace(self._plan(attempt, deadline)[0], backward=_WORKING_BACKWARDS)

    def count_remaining(self, attempt: _Attempt, deadline: Deadline) -> int:
        return len(self._remaining_lines(attempt, deadline))

    def solve(self, blank: _Attempt, deadline: Deadline, options: SearchOptions) -> Solution:
        try:
            return Solution(self._remaining_lines(blank, deadline))
        except Unsolvable:
            # That speaks of the points that this plan made, and not of the exercise.
            raise NoWayForward(_NOTHING_FOUND) from None

    def review(self, finished: _Attempt, seconds: float) -> Review:
        steps = pairwise(attempt.state for attempt in _prefixes(finished))
        unneeded = tuple(
            number
            for number, (before, after) in enumerate(steps, 1)
            if not finished.state.needs_step(before, after)
        )
        other: tuple[str, ...] = ()
        with suppress(NoWayForward, OutOfTime, Unsolvable):
            other = self._remaining_lines(finished.blank, Deadline.after(seconds))
        if not other or len(other) >= len(finished.lines) - len(unneeded):
            return Review(unneeded, "No shorter construction was found. Well done.", ())
        return Review(unneeded, f"It can be done in {len(other)} lines.", other)

    def _remaining_lines(self, attempt: _Attempt, deadline: Deadline) -> tuple[str, ...]:
        written_count = len(attempt.lines)
        while not attempt.state.is_complete:
            deadline.check()
            attempt = attempt.extended(self.suggest(attempt, deadline).line)
        return attempt.lines[written_count:]

    def _plan(self, attempt: _Attempt, deadline: Deadline) -> list[Suggestion]:
        """The actions that finish the attempt. Raises `NoWayForward` if none are found."""
        plan = self._plan_in_progress(attempt)
        if not plan:
            model = attempt.blank.extended(*self._model_lines).state
            plan = plan_construction(self._checker, attempt.state, model, deadline)
        if not plan:
            raise NoWayForward(_NOTHING_FOUND)
        self._plans[attempt] = plan
        return plan

    def _plan_in_progress(self, attempt: _Attempt) -> list[Suggestion]:
        """What is left of an earlier plan that the student has followed line by line."""
        plan: list[Suggestion] = []
        for prefix in _prefixes(attempt):
            if prefix in self._plans:
                plan = self._plans[prefix]
            elif plan and prefix.verdicts[-1].statement == plan[0].line:
                plan = plan[1:]
            else:
                plan = []
        return plan


def _prefixes(attempt: _Attempt) -> list[_Attempt]:
    """The attempt as it stood at first, and after each of its lines."""
    prefixes = [attempt.blank]
    for line in attempt.lines:
        prefixes.append(prefixes[-1].extended(line))
    return prefixes
