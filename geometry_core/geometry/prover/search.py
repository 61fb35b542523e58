"""The search for a proof: in the figure as it is, and then with auxiliary points."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice

from geometry_core.geometry.kernel.incidence import flat_part
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import TooLarge
from geometry_core.geometry.prover.auxiliary_candidates import NEW, candidates
from geometry_core.geometry.prover.auxiliary_points import Addition, AuxiliaryPoints, added
from geometry_core.geometry.prover.auxiliary_search import shortcuts
from geometry_core.geometry.prover.inequalities import derive_inequalities
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.prover.parallel_search import shared_recipes
from geometry_core.geometry.prover.saturation import derive
from geometry_core.geometry.prover.school_equations import Unwritable
from geometry_core.geometry.prover.traceback import PlanStep
from geometry_core.geometry.terms.kinds import DIMENSIONS, kinds_in
from geometry_core.geometry.terms.statements import Atom, Fact, Inequality, is_directed, points_of
from geometry_core.protocol.deadline import OutOfTime

_LONG_PROOF = 20
_POINTS_FOR_AN_INEQUALITY, _RIVAL_POINTS = 80, 8


@dataclass(frozen=True)
class Effort:
    auxiliary: bool = True
    polish: bool = False  # look on after a long proof, for a point that shortens it
    jobs: int = 1
    can_wait: bool = False  # running out of time is better than a proof left unpolished


@dataclass(frozen=True)
class Plan:
    points: tuple[Addition, ...]
    moves: tuple[PlanStep, ...]
    recipe: AuxiliaryPoints = ()  # to try first in a later search

    def __len__(self) -> int:
        return len(self.points) + len(self.moves)


def plans(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: SearchTask,
    effort: Effort,
    remembered: Iterable[AuxiliaryPoints] = (),
) -> Iterator[Plan]:
    """Plans for the checker to judge, likeliest first. Raises `OutOfTime`."""
    if not goals:
        return
    kinds = task.about(knowledge, *goals).kinds
    lifted = "directed" in kinds_in(*goals, *(k.atom for k in knowledge.written if not k.lines))
    is_directed_too = task.for_experts and "solid" not in kinds
    task = replace(task, kinds=kinds | {"directed"} if is_directed_too else kinds, lifted=lifted)
    if any(isinstance(goal, Inequality) for goal in goals):
        yield from _for_inequalities(knowledge, goals, task, effort, remembered)
        return
    recipes: Iterable[AuxiliaryPoints] = [()]
    if effort.auxiliary:
        recipes = chain(recipes, remembered, shared_recipes(knowledge, goals, task, effort.jobs))
    for recipe in recipes:
        for plan in _attempt(knowledge, goals, task, recipe):
            if effort.auxiliary:
                yield from _better(plan, knowledge, goals, task, effort)
            yield plan
    if not task.kinds & {"directed", "solid"}:
        # A school problem gets directed angles only as a last resort.
        yield from _attempt(knowledge, goals, replace(task, kinds=kinds | {"directed"}), ())


def _for_inequalities(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: SearchTask,
    effort: Effort,
    remembered: Iterable[AuxiliaryPoints],
) -> Iterator[Plan]:
    """With a new point, the shortest of the first few proofs."""

    def found(recipes: Iterable[AuxiliaryPoints], task: SearchTask) -> Iterator[Plan]:
        for recipe in recipes:
            grown, wider, points = added(knowledge, task, recipe)
            if (points or not recipe) and (moves := derive_inequalities(grown, goals, wider)):
                yield Plan(tuple(points), tuple(moves), recipe)

    yield from found(chain([()], remembered if effort.auxiliary else ()), task)
    if effort.auxiliary:
        ranked = candidates(knowledge, task.drawn, goals)[:_POINTS_FOR_AN_INEQUALITY]
        recipes = (((NEW, definition),) for definition in ranked)
        for first in found(recipes, task):
            rivals = [first]
            with suppress(OutOfTime):
                brief = replace(task, deadline=task.deadline.part(0.5))
                rivals.extend(found(islice(recipes, _RIVAL_POINTS), brief))
            yield from sorted(rivals, key=len)


def _attempt(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, recipe: AuxiliaryPoints
) -> Iterator[Plan]:
    start, start_task = knowledge, task
    knowledge, task, points = added(knowledge, task, recipe)
    if recipe and not points:
        return
    is_metric = not kinds_in(*goals).isdisjoint(DIMENSIONS)
    tasks = [task, *[replace(task, mixing="goal")] * is_metric, replace(task, mixing="anything")]
    for variant in tasks:
        with suppress(Unwritable, TooLarge):
            if moves := derive(knowledge, goals, variant):
                plan = _pruned(points, moves, goals, recipe, "solid" in task.kinds)
                if len(plan.points) < len(points):
                    # The points that stay should have the first names, and no help from the rest.
                    yield from _attempt(start, goals, start_task, plan.points)
                yield plan


def _pruned(
    points: list[Addition],
    moves: list[PlanStep],
    goals: Sequence[Atom],
    recipe: AuxiliaryPoints,
    in_space: bool,
) -> Plan:
    """What the goals rest on. A move that puts points in line may have renamed their angles."""
    needed, kept = {moves[-1].number}, []
    for move in reversed(moves):
        said = move.statement
        renames = isinstance(said, Fact) and said.kind in ("collinear", "between", "coincide")
        renames |= in_space and bool(flat_part(said) or kinds_in(said) == {"coplanar"})
        if move.number in needed or renames or said in goals:
            kept.append(move)
            needed |= move.rests_on if move.step else {other.number for other in moves}
    named = {point for move in kept for point in move.points}
    for point, definition in reversed(points):
        named |= set(points_of(*definition)) if point in named else set()
    used = tuple(point for point in points if point[0] in named)
    return Plan(used, tuple(kept[::-1]), recipe if len(used) == len(points) else used)


def _better(
    plan: Plan, knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, effort: Effort
) -> Iterator[Plan]:
    """A proof is in hand, so this may use only a part of the time that is left."""
    task = replace(task, deadline=task.deadline.part(1 if effort.can_wait else 0.5))
    best = plan
    with suppress(*() if effort.can_wait else (OutOfTime,)):
        best = _in_ordinary_angles(plan, knowledge, goals, task) or plan
        if effort.polish and len(best) > _LONG_PROOF:
            for recipe in shortcuts(knowledge, goals, task, plan.points):
                for other in islice(_attempt(knowledge, goals, task, recipe), 1):
                    other = _in_ordinary_angles(other, knowledge, goals, task) or other
                    best = min(best, other, key=lambda p: len(p) + 3 * len(p.points))
    if best is not plan:
        yield best


def _in_ordinary_angles(
    plan: Plan, knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask
) -> Plan | None:
    """Directed angles stood in for right angles whose corners had no names. So name them."""
    if task.lifted or not any(is_directed(move.statement) for move in plan.moves):
        return None
    steps = (
        move.step
        for move in plan.moves
        if move.step and move.instance and move.instance.form.role == "directed"
    )
    facts = (f for step in steps for f in (step.claim, *step.premises) if isinstance(f, Fact))
    crossings = dict.fromkeys(fact.points for fact in facts if fact.kind == "perpendicular")
    corners = [(f"?{n}", (Fact("meet", (f"?{n}", *ends)),)) for n, ends in enumerate(crossings)]
    ordinary = replace(task, kinds=task.kinds - {"directed"})
    found = next(_attempt(knowledge, goals, ordinary, (*plan.points, *corners)), None)
    return found if found and len(found) <= 1.5 * len(plan) + 6 else None
