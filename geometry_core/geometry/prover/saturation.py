"""Proves goals within one figure.

Showing points to be in a line or a plane renames things, so the closure is made again after each
round of such discoveries. Only those that the goal needs are written.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from geometry_core.geometry.kernel.incidence import flat_part
from geometry_core.geometry.kernel.knowledge import Knowledge, Known, pare
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.closure_cache import resumed
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.prover.traceback import Explainer, PlanStep
from geometry_core.geometry.terms.statements import Atom

_MOST_ROUNDS = 6


def _assuming(knowledge: Knowledge, facts: Sequence[Atom]) -> Knowledge:
    return knowledge.extended([Known(fact) for fact in facts]) if facts else knowledge


@dataclass(frozen=True)
class Reach:
    """How far the rules get: the discoveries of each round, and the closure after them."""

    rounds: list[list[Atom]]
    closure: Closure


def reach(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, earlier: Closure | None = None
) -> Reach:
    rounds: list[list[Atom]] = []
    tried = [earlier] if earlier else []
    while True:
        if task.priced:
            closure = resumed(knowledge, goals, task)
        else:
            closure = Closure(
                knowledge, goals, task, tried, tried[0].settled_keys if tried else None
            )
        fresh = []
        for fact in () if closure.reached else closure.new_incidences():
            if not knowledge.naming.incidence.covers(flat_part(fact) or fact):
                fresh.append(fact)
                knowledge = _assuming(knowledge, [fact])
        if not fresh or len(rounds) == _MOST_ROUNDS:
            return Reach(rounds, closure)
        rounds.append(fresh)
        tried = [closure]


def derive(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, found: Reach | None = None
) -> list[PlanStep] | None:
    found = found or reach(knowledge, goals, task)
    if not found.closure.reached:
        return None
    moves: list[PlanStep] = []
    first_number = 1 + max((n for item in knowledge.written for n in item.lines), default=0)
    for stage in filter(None, _needed(knowledge, goals, found.rounds, replace(task, priced=False))):
        closure = resumed(knowledge, stage, task) if found.rounds else found.closure
        if not closure.reached:
            return None
        explainer = Explainer(closure, first_number + len(moves))
        for goal in stage:
            explainer.state(goal)
        moves += explainer.moves
        knowledge = explainer.knowledge
    return moves


def _needed(
    knowledge: Knowledge, goals: Sequence[Atom], rounds: list[list[Atom]], task: SearchTask
) -> list[list[Atom]]:
    """Each round cut down to what the later ones need, and then the goals."""
    stages = [*rounds, list(goals)]

    def goes_through(place: int, facts: list[Atom]) -> bool:
        known = _assuming(knowledge, [fact for stage in (*stages[:place], facts) for fact in stage])
        for stage in filter(None, stages[place + 1 :]):
            if not Closure(known, stage, task).reached:
                return False
            known = _assuming(known, stage)
        return True

    for place in reversed(range(len(rounds))):
        kept = pare(stages[place], partial(goes_through, place))
        stages[place] = stages[place] if kept is None else kept
    return stages
