"""Hints for a construction: a plan of actions, and then for the proof that it is right."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from weakref import WeakKeyDictionary

from geometry_core.geometry.construction.classical_constructions import Move
from geometry_core.geometry.construction.planner import planned
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.deduction.hinter import suggest_next_line
from geometry_core.geometry.deduction.planner import Planner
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

_BACKWARD = Displayed(
    "Imagine it done. What do you know about each new point, and where must it then lie?"
)
_NOTHING_FOUND = "No way forward was found with these tools."


class ConstructionHinter:
    def __init__(self, model_lines: Sequence[str]) -> None:
        self._model_lines = model_lines
        self._plans: WeakKeyDictionary[Attempt[ConstructionState], list[Move]] = WeakKeyDictionary()

    def suggest(self, attempt: Attempt[ConstructionState], deadline: Deadline) -> Suggestion:
        if attempt.state.roles:
            # The points pass every test, and only the proof is left.
            proof = attempt.state.state
            return suggest_next_line(Planner(proof), proof, deadline)
        line, look, how = self._plan(attempt, deadline)[0]
        return Suggestion(line, look, how, "construction", backward=_BACKWARD)

    def count_remaining(self, attempt: Attempt[ConstructionState], deadline: Deadline) -> int:
        return len(self._remaining_lines(attempt, deadline))

    def solve(
        self, blank: Attempt[ConstructionState], deadline: Deadline, options: SearchOptions
    ) -> Solution:
        try:
            return Solution(self._remaining_lines(blank, deadline))
        except Unsolvable:
            # That speaks of the points that this plan made, and not of the exercise.
            raise NoWayForward(_NOTHING_FOUND) from None

    def review(self, finished: Attempt[ConstructionState], seconds: float) -> Review:
        steps = pairwise(attempt.state for attempt in _prefixes(finished))
        unneeded = tuple(
            number
            for number, (before, after) in enumerate(steps, 1)
            if not finished.state.is_needed(before, after)
        )
        other: tuple[str, ...] = ()
        with suppress(NoWayForward, OutOfTime, Unsolvable):
            other = self._remaining_lines(finished.blank, Deadline.after(seconds))
        if not other or len(other) >= len(finished.lines) - len(unneeded):
            return Review(unneeded, "No shorter construction was found. Well done.", ())
        return Review(unneeded, f"It can be done in {len(other)} lines.", other)

    def _remaining_lines(
        self, attempt: Attempt[ConstructionState], deadline: Deadline
    ) -> tuple[str, ...]:
        written = len(attempt.lines)
        while not attempt.state.is_complete:
            deadline.check()
            attempt = attempt.extended(self.suggest(attempt, deadline).line)
        return attempt.lines[written:]

    def _plan(self, attempt: Attempt[ConstructionState], deadline: Deadline) -> list[Move]:
        plan = self._plan_in_progress(attempt)
        if not plan:
            model = attempt.blank.extended(*self._model_lines).state
            plan = planned(attempt.state, model if model.roles else None, deadline) or []
        if not plan:
            raise NoWayForward(_NOTHING_FOUND)
        self._plans[attempt] = plan
        return plan

    def _plan_in_progress(self, attempt: Attempt[ConstructionState]) -> list[Move]:
        """What is left of an earlier plan that the student has followed line by line."""
        plan: list[Move] = []
        for prefix in _prefixes(attempt):
            is_following = bool(plan) and prefix.verdicts[-1].statement == plan[0].line
            plan = self._plans.get(prefix) or (plan[1:] if is_following else [])
        return plan


def _prefixes(attempt: Attempt[ConstructionState]) -> list[Attempt[ConstructionState]]:
    """The attempt as it stood at first, and after each of its lines."""
    prefixes = [attempt.blank]
    for line in attempt.lines:
        prefixes.append(prefixes[-1].extended(line))
    return prefixes
