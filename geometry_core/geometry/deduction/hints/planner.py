"""Asks the prover for plans that continue an attempt, and remembers those that can serve again.

A plan is some auxiliary points and then some steps. A student who follows one gets its next line
without a new search. When the search is slow or fails, the author's model solution is followed.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from geometry_core.geometry.deduction.hints.goals import goals_of
from geometry_core.geometry.deduction.hints.model_solution import ModelSolution, read_model_solution
from geometry_core.geometry.deduction.hints.plan_replay import (
    PlannedLine,
    as_plan,
    replay,
    replay_to_end,
)
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.prover.plans import AuxiliaryPoints, Plan
from geometry_core.geometry.prover.search import Effort, find_plans
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.rules.table import CHAPTERS
from geometry_core.protocol.deadline import Deadline, OutOfTime

_MAX_REMEMBERED_PLANS = 40
_QUICK_REQUEST_SECONDS = 3.0
_MAX_SECONDS_BEFORE_MODEL = 1.0


class NextLine(NamedTuple):
    line: PlannedLine
    plan: Plan  # all that is left to do, this line included


def search_task(state: ProofState, deadline: Deadline) -> SearchTask:
    """What the prover may use in this attempt."""
    allowed = state.setting.allowed
    for_experts = not allowed.isdisjoint(CHAPTERS["Contest"])
    return SearchTask(
        allowed, state.drawn, deadline, for_experts=for_experts, bars=state.setting.bars
    )


class ProofPlanner:
    """Plans the attempts at one problem. A search may raise `UnsettledGoal` or `OutOfTime`."""

    def __init__(self, blank: ProofState, model_lines: Sequence[str] = ()) -> None:
        self._blank = blank
        self._model_lines = model_lines
        self._useful_points: list[AuxiliaryPoints] = []
        self._proofs: dict[bool, list[PlannedLine]] = {}  # by whether new points were allowed
        self._plans: dict[ProofState, Plan] = {}  # the most recently used last

    def solve(
        self, deadline: Deadline, auxiliary: bool = True, jobs: int = 1, can_wait: bool = False
    ) -> list[PlannedLine] | None:
        """A whole proof from a blank page, every line of it accepted by the checker.

        With `can_wait`, running out of time is preferred to a proof that might yet be shortened.
        """
        if auxiliary in self._proofs:
            return self._proofs[auxiliary]
        effort = Effort(auxiliary=auxiliary, polish=True, jobs=jobs, can_wait=can_wait)
        for plan in self._search(self._blank, deadline, effort):
            if lines := replay_to_end(self._blank, plan, deadline):
                self._proofs[auxiliary] = lines
                if auxiliary:
                    self._remember(self._blank, plan)
                return lines
        return None

    def next_line(self, state: ProofState, deadline: Deadline) -> NextLine | None:
        """The first line of a plan whose every step the kernel has accepted."""
        if self._model is None:
            # A caller that allows so little time will ask again with more.
            can_wait = deadline.left < _QUICK_REQUEST_SECONDS
            return self._next_line_by_search(state, deadline, can_wait)
        self._remember_points(self._model.auxiliary_points)
        with suppress(OutOfTime):
            brief = deadline.part(0.5, _MAX_SECONDS_BEFORE_MODEL)
            if next_line := self._next_line_by_search(state, brief):
                return next_line
        if lines := self._model.remaining_lines(state, deadline):
            return NextLine(lines[0], as_plan(lines, state.line_count + 1))
        return self._next_line_by_search(state, deadline)

    @cached_property
    def _model(self) -> ModelSolution | None:
        return read_model_solution(self._blank, self._model_lines)

    def _next_line_by_search(
        self, state: ProofState, deadline: Deadline, can_wait: bool = False
    ) -> NextLine | None:
        if not state.accepted and self._model is None:
            # This remembers a plan, so that the first hints follow the proof that `solve` gives.
            self.solve(deadline, can_wait=can_wait)
        effort = Effort(polish=not state.stated, can_wait=can_wait)
        for plan in self._candidate_plans(state, deadline, effort):
            for line, _ in replay(state, plan, deadline):
                self._remember(state, plan)
                return NextLine(line, plan)
        return None

    def _candidate_plans(
        self, state: ProofState, deadline: Deadline, effort: Effort
    ) -> Iterator[Plan]:
        """The rest of the latest plan that the student has kept to, and then fresh plans."""
        for earlier, plan in reversed(list(self._plans.items())):
            if rest := _rest_of_plan(plan, earlier, state):
                yield rest
                break
        yield from self._search(state, deadline, effort)

    def _search(self, state: ProofState, deadline: Deadline, effort: Effort) -> Iterator[Plan]:
        """Plans that cite an author's theorem with no new point come first."""
        task = search_task(state, deadline)
        goals = goals_of(state)
        knowledge = state.knowledge
        theorems = task.allowed.intersection(state.setting.theorems)
        if not theorems:
            yield from find_plans(
                knowledge, goals, task, effort, self._points_to_try(state, deadline)
            )
            return
        for plan in find_plans(knowledge, goals, task, replace(effort, auxiliary=False)):
            if any(planned.step and planned.step.rule in theorems for planned in plan.steps):
                yield plan
        # A theorem whose proof fails in this position may have stood in the way.
        plain_task = replace(task, allowed=task.allowed - theorems)
        yield from find_plans(
            knowledge, goals, plain_task, effort, self._points_to_try(state, deadline)
        )
        if effort.auxiliary:
            yield from find_plans(knowledge, goals, task, effort)

    def _points_to_try(self, state: ProofState, deadline: Deadline) -> Iterator[AuxiliaryPoints]:
        """Auxiliary points that have served before. The prover asks only if it needs some."""
        if not self._useful_points and state.accepted and state is not self._blank:
            # They are easier to find in the blank figure than in one that the student has filled.
            self.solve(deadline)
        yield from list(self._useful_points)

    def _remember(self, state: ProofState, plan: Plan) -> None:
        self._remember_points(plan.points_to_retry)
        self._plans.pop(state, None)
        self._plans[state] = plan
        if len(self._plans) > _MAX_REMEMBERED_PLANS:
            oldest = next(earlier for earlier in self._plans if earlier is not self._blank)
            del self._plans[oldest]

    def _remember_points(self, points: AuxiliaryPoints) -> None:
        if points and points not in self._useful_points:
            self._useful_points.append(points)


def _rest_of_plan(plan: Plan, earlier: ProofState, state: ProofState) -> Plan | None:
    """What is left of the plan made at `earlier`, if all that was added since is a part of it."""
    known_before, known_now = earlier.knowledge.written, state.knowledge.written
    if known_now[: len(known_before)] != known_before:
        return None
    added = known_now[len(known_before) :]
    new_points = state.figure.points[len(earlier.figure.points) :]
    constructed = plan.points[: len(new_points)]
    if new_points != tuple(point for point, _ in constructed):
        return None

    key = state.knowledge.canonicalizer.key
    planned_definitions = {key(atom) for _, definition in constructed for atom in definition}
    if {key(known.atom) for known in added if known.is_given} != planned_definitions:
        return None
    points = set(state.figure.points)
    possible = [planned for planned in plan.steps if set(planned.points) <= points]
    planned_claims = {key(planned.statement) for planned in possible}
    if any(key(known.atom) not in planned_claims for known in added if not known.is_given):
        return None

    done = {planned.number for planned in possible if state.has_stated(planned.statement)}
    remaining = tuple(planned for planned in plan.steps if planned.number not in done)
    if not remaining:
        return None
    return replace(plan, points=plan.points[len(new_points) :], steps=remaining)
