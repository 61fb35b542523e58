"""Proves goals in one figure, with no new points, by saturating the known facts.

Proving that points are collinear, coplanar or coincident changes the canonical names of angles, and
so the whole encoding. The closure is therefore computed again after each round of such incidences.
Only the incidences that the goals need are written into the proof.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from geometry_core.geometry.kernel.incidence import implied_coplanarity
from geometry_core.geometry.kernel.knowledge import Knowledge, Known, minimal_subset
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.closure_cache import resume_closure
from geometry_core.geometry.prover.plans import PlanStep, next_line_number
from geometry_core.geometry.prover.proof_extraction import ProofExtractor
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.terms.statements import Atom

_MAX_ROUNDS = 6


@dataclass(frozen=True)
class Saturation:
    rounds: list[list[Atom]]  # the incidences proved in each round
    closure: Closure  # the last one, which takes all those incidences as known


def saturate(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, earlier: Closure | None = None
) -> Saturation:
    """Compute closures until the goals follow, or no new incidence does. Raises `OutOfTime`.

    A task that tracks costs continues from the cache of closures. Any other continues from
    `earlier`, all of whose facts must follow from this knowledge too.
    """
    rounds: list[list[Atom]] = []
    while True:
        if task.tracks_costs:
            closure = resume_closure(knowledge, goals, task)
        elif earlier:
            closure = Closure(knowledge, goals, task, [earlier], earlier.settled_keys)
        else:
            closure = Closure(knowledge, goals, task)
        if closure.reached:
            return Saturation(rounds, closure)
        incidences = []
        for fact in closure.derived_incidences():
            if not knowledge.canonicalizer.incidence.covers(implied_coplanarity(fact) or fact):
                incidences.append(fact)
                knowledge = _assume(knowledge, [fact])
        if not incidences or len(rounds) == _MAX_ROUNDS:
            return Saturation(rounds, closure)
        rounds.append(incidences)
        earlier = closure


def derive(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: SearchTask,
    saturation: Saturation | None = None,
) -> list[PlanStep] | None:
    """The steps that prove the goals, or None if they do not follow in this figure.

    A `saturation` that is already at hand saves computing one. Raises `OutOfTime`, `Unwritable`
    and `TooLarge`.
    """
    saturation = saturation or saturate(knowledge, goals, task)
    if not saturation.closure.reached:
        return None
    steps: list[PlanStep] = []
    first_number = next_line_number(knowledge)
    stages = _needed_stages(knowledge, goals, saturation.rounds, replace(task, tracks_costs=False))
    for stage in filter(None, stages):
        closure = saturation.closure
        if saturation.rounds:
            closure = resume_closure(knowledge, stage, task)
        if not closure.reached:
            return None
        extractor = ProofExtractor(closure, first_number + len(steps))
        for goal in stage:
            extractor.prove_goal(goal)
        steps += extractor.steps
        knowledge = extractor.knowledge
    return steps


def _needed_stages(
    knowledge: Knowledge, goals: Sequence[Atom], rounds: list[list[Atom]], task: SearchTask
) -> list[list[Atom]]:
    """The incidences of each round, cut down to those that later ones need, and then the goals."""
    stages = [*rounds, list(goals)]

    def later_stages_follow(position: int, facts: list[Atom]) -> bool:
        """Do they, if only these facts are left in the stage at this position?"""
        earlier_facts = [fact for stage in stages[:position] for fact in stage]
        known = _assume(knowledge, earlier_facts + facts)
        for stage in filter(None, stages[position + 1 :]):
            if not Closure(known, stage, task).reached:
                return False
            known = _assume(known, stage)
        return True

    for position in reversed(range(len(rounds))):
        needed = minimal_subset(stages[position], partial(later_stages_follow, position))
        if needed is not None:
            stages[position] = needed
    return stages


def _assume(knowledge: Knowledge, facts: Sequence[Atom]) -> Knowledge:
    return knowledge.extended([Known(fact) for fact in facts]) if facts else knowledge
