"""The prover's entry point. It searches in the figure as it is, and then with auxiliary points."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice

from geometry_core.geometry.kernel.incidence import implied_coplanarity
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import TooLarge
from geometry_core.geometry.prover.auxiliary_points import NEW, add_points
from geometry_core.geometry.prover.auxiliary_search import find_shortening_points, rank_candidates
from geometry_core.geometry.prover.inequalities import derive_inequalities
from geometry_core.geometry.prover.parallel_search import search_in_parallel
from geometry_core.geometry.prover.plans import AuxiliaryPoints, Plan, PlanStep
from geometry_core.geometry.prover.saturation import derive
from geometry_core.geometry.prover.school_equations import Unwritable
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.rules.bars import restricts_directed_angles
from geometry_core.geometry.terms.kinds import DIMENSIONS, kinds_in
from geometry_core.geometry.terms.statements import Atom, Fact, Inequality, is_directed, points_of
from geometry_core.protocol.deadline import OutOfTime

_MAX_LINES_UNPOLISHED = 20
_EXTRA_LINES_PER_POINT = 3  # when proofs are compared, since a new point is hard to think of
_MAX_POINTS_FOR_INEQUALITY = 80
_POINTS_TRIED_AFTER_SUCCESS = 8


@dataclass(frozen=True)
class Effort:
    """How hard to search."""

    auxiliary: bool = True  # may points be added?
    polish: bool = False  # after a long proof, look for a point that shortens it
    jobs: int = 1  # the number of processes that search for auxiliary points
    can_wait: bool = False  # raise `OutOfTime` sooner than return a proof that is not yet improved


def find_plans(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: SearchTask,
    effort: Effort,
    remembered: Iterable[AuxiliaryPoints] = (),
) -> Iterator[Plan]:
    """Plans for the checker to judge, the likeliest first. Each is searched for only on demand.

    The `remembered` points, which helped before, are tried ahead of any others. Raises `OutOfTime`.
    """
    if not goals:
        return
    task = task.with_kinds_of(knowledge, *goals)
    givens = (known.atom for known in knowledge.written if not known.lines)
    task = replace(task, all_directed="directed" in kinds_in(*goals, *givens))
    if task.for_experts and not task.is_in_space and not restricts_directed_angles(task.bars):
        task = replace(task, kinds=task.kinds | {"directed"})
    if any(isinstance(goal, Inequality) for goal in goals):
        yield from _plans_for_inequalities(knowledge, goals, task, effort, remembered)
        return

    point_sets: Iterable[AuxiliaryPoints] = [()]
    if effort.auxiliary:
        searched = search_in_parallel(knowledge, goals, task, effort.jobs)
        point_sets = chain(point_sets, remembered, searched)
    for points in point_sets:
        for plan in _plans_with_points(knowledge, goals, task, points):
            if effort.auxiliary:
                improved = _improve(plan, knowledge, goals, task, effort)
                if improved is not plan:
                    yield improved
            yield plan
    if task.kinds.isdisjoint({"directed", "solid"}):
        # A school problem gets directed angles only as a last resort.
        with_directed_angles = replace(task, kinds=task.kinds | {"directed"})
        yield from _plans_with_points(knowledge, goals, with_directed_angles, ())


def _plans_for_inequalities(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: SearchTask,
    effort: Effort,
    remembered: Iterable[AuxiliaryPoints],
) -> Iterator[Plan]:
    """New points are tried one at a time. Of the first few proofs, the shortest comes first."""

    def try_each(point_sets: Iterable[AuxiliaryPoints], task: SearchTask) -> Iterator[Plan]:
        for points in point_sets:
            extension = add_points(knowledge, task, points)
            if points and not extension.points:
                continue
            if steps := derive_inequalities(extension.knowledge, goals, extension.task):
                yield Plan(extension.points, tuple(steps), points)

    yield from try_each([()], task)
    if not effort.auxiliary:
        return
    yield from try_each(remembered, task)
    ranked = rank_candidates(knowledge, task.drawn, goals)[:_MAX_POINTS_FOR_INEQUALITY]
    untried = (((NEW, definition),) for definition in ranked)
    for first in try_each(untried, task):
        plans = [first]
        with suppress(OutOfTime):
            hurried = replace(task, deadline=task.deadline.part(0.5))
            plans.extend(try_each(islice(untried, _POINTS_TRIED_AFTER_SUCCESS), hurried))
        yield from sorted(plans, key=len)


def _plans_with_points(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, points: AuxiliaryPoints
) -> Iterator[Plan]:
    """Plans that use some of these points: first with linear algebra only, and then with more."""
    extension = add_points(knowledge, task, points)
    if points and not extension.points:
        return
    variants = [extension.task]
    if not kinds_in(*goals).isdisjoint(DIMENSIONS):
        variants.append(replace(extension.task, mixing="goal"))
    variants.append(replace(extension.task, mixing="anything"))
    for variant in variants:
        with suppress(Unwritable, TooLarge):
            if steps := derive(extension.knowledge, goals, variant):
                needed_steps = _needed_steps(steps, goals, task.is_in_space)
                needed_points = _needed_points(extension.points, needed_steps)
                if len(needed_points) == len(extension.points):
                    yield Plan(needed_points, needed_steps, points)
                else:
                    # The points that stay should have the first names, and no help from the rest.
                    yield from _plans_with_points(knowledge, goals, task, needed_points)
                    yield Plan(needed_points, needed_steps, needed_points)


def _needed_steps(
    steps: list[PlanStep], goals: Sequence[Atom], in_space: bool
) -> tuple[PlanStep, ...]:
    """The steps that the goals rest on.

    Every incidence stays, since a later step may rely on the names that it gives to angles.
    """
    needed = {steps[-1].number}
    kept = []
    for step in reversed(steps):
        statement = step.statement
        if step.number in needed or statement in goals or _is_incidence(statement, in_space):
            kept.append(step)
            # A step that only restates what is known does not say what it rests on.
            needed |= step.rests_on if step.step else {other.number for other in steps}
    return tuple(reversed(kept))


def _is_incidence(statement: Atom, in_space: bool) -> bool:
    if isinstance(statement, Fact) and statement.kind in ("collinear", "between", "coincide"):
        return True
    return in_space and (
        bool(implied_coplanarity(statement)) or kinds_in(statement) == {"coplanar"}
    )


def _needed_points(points: AuxiliaryPoints, steps: Sequence[PlanStep]) -> AuxiliaryPoints:
    """The points that the steps mention, and those by which they are defined."""
    needed = {name for step in steps for name in step.points}
    for name, definition in reversed(points):
        if name in needed:
            needed.update(points_of(*definition))
    return tuple((name, definition) for name, definition in points if name in needed)


def _improve(
    plan: Plan, knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, effort: Effort
) -> Plan:
    """A plan that is easier to read, or else the same one."""
    # A proof is in hand, so this normally takes only half of the time that is left.
    task = replace(task, deadline=task.deadline.part(1 if effort.can_wait else 0.5))
    best = plan
    try:
        best = _prefer_ordinary_angles(plan, knowledge, goals, task)
        if effort.polish and len(best) > _MAX_LINES_UNPOLISHED:
            for points in find_shortening_points(knowledge, goals, task, plan.points):
                other = next(_plans_with_points(knowledge, goals, task, points), None)
                if other is not None:
                    other = _prefer_ordinary_angles(other, knowledge, goals, task)
                    best = min(best, other, key=_difficulty)
    except OutOfTime:
        if effort.can_wait:
            raise
    return best


def _difficulty(plan: Plan) -> int:
    return len(plan) + _EXTRA_LINES_PER_POINT * len(plan.points)


def _prefer_ordinary_angles(
    plan: Plan, knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask
) -> Plan:
    """A plan without directed angles, if there is one that is not much longer.

    Directed angles are often needed only because two perpendicular lines meet at no named point.
    So those points are added, and the search is made again.
    """
    if task.all_directed or not any(is_directed(step.statement) for step in plan.steps):
        return plan
    perpendiculars = []
    for step in plan.steps:
        if step.step and step.instance and step.instance.form.role == "directed":
            for atom in (step.step.claim, *step.step.premises):
                if isinstance(atom, Fact) and atom.kind == "perpendicular":
                    perpendiculars.append(atom.points)
    crossings = [
        (f"?{number}", (Fact("meet", (f"?{number}", *lines)),))
        for number, lines in enumerate(dict.fromkeys(perpendiculars))
    ]
    ordinary = replace(task, kinds=task.kinds - {"directed"})
    other = next(_plans_with_points(knowledge, goals, ordinary, (*plan.points, *crossings)), None)
    return other if other and len(other) <= 1.5 * len(plan) + 6 else plan
