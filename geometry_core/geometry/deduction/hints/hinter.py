"""Hints, whole proofs and reviews for the deduction method. All of them come from a proof."""

from collections.abc import Sequence

from geometry_core.geometry.deduction.checking.checker import DeductionChecker
from geometry_core.geometry.deduction.hints.alternative_proof import find_alternative
from geometry_core.geometry.deduction.hints.goals import UnsettledGoal, as_unsolvable
from geometry_core.geometry.deduction.hints.hint_wording import word_suggestion
from geometry_core.geometry.deduction.hints.planner import NextLine, ProofPlanner
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import NoWayForward, Review, SearchOptions, Solution, Suggestion
from geometry_core.protocol.methods import Attempt

_NOTHING_FOUND = "No way forward was found with the rules allowed here."


class DeductionHinter:
    """Implements `protocol.methods.Hinter`. `model_lines` are the author's solution, if any."""

    def __init__(self, checker: DeductionChecker, model_lines: Sequence[str]) -> None:
        self._checker = checker
        self._planner = ProofPlanner(checker.start, model_lines)

    def suggest(self, attempt: Attempt[ProofState], deadline: Deadline) -> Suggestion:
        return suggest_next_line(self._planner, attempt.state, deadline)

    def count_remaining(self, attempt: Attempt[ProofState], deadline: Deadline) -> int:
        return len(_next_line(self._planner, attempt.state, deadline).plan)

    def solve(
        self, blank: Attempt[ProofState], deadline: Deadline, options: SearchOptions
    ) -> Solution:
        try:
            lines = self._planner.solve(deadline, options.auxiliary, options.jobs)
        except UnsettledGoal as error:
            raise as_unsolvable(blank.state.figure, error) from None
        if lines is None:
            raise NoWayForward(_NOTHING_FOUND)
        constructions = tuple(line.text for line in lines if line.new_point)
        return Solution(tuple(line.text for line in lines), constructions)

    def review(self, finished: Attempt[ProofState], seconds: float) -> Review:
        unneeded = self._unneeded_lines(finished)
        needed = [
            verdict
            for number, verdict in enumerate(finished.verdicts, 1)
            if verdict.status == "ok" and number not in unneeded
        ]
        remark, lines = find_alternative(self._planner, finished.blank.state, needed, seconds)
        return Review(tuple(sorted(unneeded)), remark, tuple(line.text for line in lines))

    def _unneeded_lines(self, finished: Attempt[ProofState]) -> list[int]:
        """Take back, last first, each line that the goal is not seen to rest on, if it can go."""
        verdicts = dict(enumerate(finished.verdicts, 1))
        finishing_line = next(number for number, verdict in verdicts.items() if verdict.complete)
        used = {finishing_line}
        unneeded = []
        shortened = finished
        original_numbers = list(verdicts)  # of the lines that `shortened` still has
        for number, verdict in reversed(verdicts.items()):
            if verdict.status != "ok":
                continue
            if number not in used:
                kept = self._checker.take_back(shortened, original_numbers.index(number) + 1)
                trial = finished.blank.extended(*kept.values())
                if trial.state.is_complete:
                    shortened = trial
                    original_numbers = [original_numbers[old - 1] for old in kept]
                    unneeded.append(number)
                    continue
            used.update(verdict.uses)
        return unneeded


def suggest_next_line(planner: ProofPlanner, state: ProofState, deadline: Deadline) -> Suggestion:
    """A hint for an unfinished proof. Raises `NoWayForward`, `Unsolvable` or `OutOfTime`."""
    line, plan = _next_line(planner, state, deadline)
    return word_suggestion(state, line, plan)


def _next_line(planner: ProofPlanner, state: ProofState, deadline: Deadline) -> NextLine:
    try:
        next_line = planner.next_line(state, deadline)
    except UnsettledGoal as error:
        raise as_unsolvable(state.figure, error) from None
    if next_line is None:
        raise NoWayForward(_NOTHING_FOUND)
    return next_line
