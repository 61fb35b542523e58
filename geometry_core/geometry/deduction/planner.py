"""Finds plans for an attempt, and remembers those that can serve again."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from geometry_core.geometry.deduction.goals import goals_of
from geometry_core.geometry.deduction.model_solution import Model
from geometry_core.geometry.deduction.plan_replay import Written, replay, whole_proof
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.prover.auxiliary_points import AuxiliaryPoints
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.prover.search import Effort, Plan, plans
from geometry_core.geometry.rules import CHAPTERS
from geometry_core.protocol.deadline import Deadline, OutOfTime

_MOST_PLANS = 40
_A_QUICK_LOOK = 3.0  # seconds
_BEFORE_THE_MODEL = 1.0


def task_for(state: ProofState, deadline: Deadline) -> SearchTask:
    allowed = state.setting.allowed
    return SearchTask(
        allowed, state.drawn, deadline, for_experts=bool(allowed & set(CHAPTERS["Contest"]))
    )


class Planner:
    """Its searches raise `NoSolution` or `OutOfTime`."""

    def __init__(self, blank: ProofState, model: Sequence[str] = ()) -> None:
        self._blank, self._model_lines = blank, model
        self._recipes: list[AuxiliaryPoints] = []
        self._proofs: dict[bool, list[Written]] = {}
        self._plans: dict[ProofState, Plan] = {}

    def solve(
        self, deadline: Deadline, auxiliary: bool = True, jobs: int = 1, can_wait: bool = False
    ) -> list[Written] | None:
        """A whole proof from a blank page, every line of it accepted by the checker."""
        if auxiliary not in self._proofs:
            for plan in self._search(
                self._blank, deadline, Effort(auxiliary, True, jobs, can_wait)
            ):
                if lines := whole_proof(self._blank, plan, deadline):
                    self._proofs[auxiliary] = lines
                    if auxiliary:
                        self._remember(self._blank, plan)
                    break
        return self._proofs.get(auxiliary)

    @cached_property
    def _model(self) -> Model | None:
        return Model.of(self._blank, self._model_lines)

    def next_line(self, state: ProofState, deadline: Deadline) -> tuple[Written, Plan] | None:
        """The first line of a plan whose every step the kernel has accepted, and that plan."""
        if self._model is None:
            # Whoever allows so little time asks again with more.
            return self._found(state, deadline, can_wait=deadline.left < _A_QUICK_LOOK)
        if self._model.recipe and self._model.recipe not in self._recipes:
            self._recipes.append(self._model.recipe)
        with suppress(OutOfTime):
            if found := self._found(state, deadline.part(0.5, _BEFORE_THE_MODEL), can_wait=False):
                return found
        if rest := self._model.rest(state, deadline):
            return rest[0][0], rest[1]
        return self._found(state, deadline, can_wait=False)

    def _found(
        self, state: ProofState, deadline: Deadline, can_wait: bool
    ) -> tuple[Written, Plan] | None:
        effort = Effort(polish=not state.stated, can_wait=can_wait)
        if not state.accepted and self._model is None:
            self.solve(deadline, can_wait=effort.can_wait)
        for plan in self._candidates(state, deadline, effort):
            if first := next(replay(state, plan, deadline), None):
                self._remember(state, plan)
                return first[0], plan
        return None

    def _candidates(self, state: ProofState, deadline: Deadline, effort: Effort) -> Iterator[Plan]:
        for earlier, plan in reversed(list(self._plans.items())):
            if rest := _continued(plan, earlier, state):
                yield rest
                break
        yield from self._search(state, deadline, effort)

    def _search(self, state: ProofState, deadline: Deadline, effort: Effort) -> Iterator[Plan]:
        task, goals = task_for(state, deadline), goals_of(state)
        if theorems := task.allowed.intersection(state.setting.theorems):
            for plan in plans(state.knowledge, goals, task, replace(effort, auxiliary=False)):
                if any(move.step and move.step.rule in theorems for move in plan.moves):
                    yield plan
            # A theorem whose proof fails in this position may have stood in the way.
            task = replace(task, allowed=task.allowed - theorems)
        yield from plans(state.knowledge, goals, task, effort, self._remembered(state, deadline))
        if theorems and effort.auxiliary:
            yield from plans(state.knowledge, goals, task_for(state, deadline), effort)

    def _remembered(self, state: ProofState, deadline: Deadline) -> Iterator[AuxiliaryPoints]:
        """Points that served before. A figure cluttered by the student is the harder to search."""
        if not self._recipes and state.accepted and state is not self._blank:
            self.solve(deadline)
        yield from list(self._recipes)

    def _remember(self, state: ProofState, plan: Plan) -> None:
        if plan.recipe and plan.recipe not in self._recipes:
            self._recipes.append(plan.recipe)
        self._plans.pop(state, None)
        self._plans[state] = plan
        if len(self._plans) > _MOST_PLANS:
            del self._plans[next(old for old in self._plans if old is not self._blank)]


def _continued(plan: Plan, earlier: ProofState, state: ProofState) -> Plan | None:
    """What is left of a plan, if all that the student has added since is a part of it."""
    before, written = earlier.knowledge.written, state.knowledge.written
    if written[: len(before)] != before:
        return None
    new = state.figure.points[len(earlier.figure.points) :]
    if new != tuple(point for point, _ in plan.points[: len(new)]):
        return None
    naming, here = state.knowledge.naming, set(state.figure.points)
    defined = {naming.key(atom) for _, definition in plan.points[: len(new)] for atom in definition}
    moves = [move for move in plan.moves if set(move.points) <= here]
    planned = {naming.key(move.statement) for move in moves}
    added = written[len(before) :]
    if {naming.key(item.atom) for item in added if item.is_given} != defined:
        return None
    if any(naming.key(item.atom) not in planned for item in added if not item.is_given):
        return None
    done = {move.number for move in moves if state.states(move.statement)}
    left = tuple(move for move in plan.moves if move.number not in done)
    return replace(plan, points=plan.points[len(new) :], moves=left) if left else None
