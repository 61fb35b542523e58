"""The search for a proof: in the figure as it is, and then with auxiliary points."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, combinations, count
from string import ascii_uppercase

from geometry_core.algebra.polynomials import TooLarge
from geometry_core.figure.new_points import NoPoint, TwoPoints
from geometry_core.kernel.knowledge import Knowledge, Known
from geometry_core.language.errors import MAX_POINTS
from geometry_core.language.parts import segments
from geometry_core.language.statements import Atom, Fact, is_directed, points_of, quantities, rename
from geometry_core.prover.auxiliary import NEW, candidates
from geometry_core.prover.deriving import derive
from geometry_core.prover.explaining import Move
from geometry_core.prover.network import Task
from geometry_core.prover.wording import Unwritable

Definition = tuple[Atom, ...]  # of a point called NEW
_SINGLES, _PAIRED = 250, 24


@dataclass(frozen=True)
class Plan:
    points: tuple[tuple[str, Definition], ...]  # each with its name in its definition
    moves: tuple[Move, ...]
    recipe: tuple[Definition, ...] = ()  # to try first in a later search


def plans(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: Task,
    auxiliary: bool,
    remembered: Sequence[Sequence[Definition]] = (),
) -> Iterator[Plan]:
    """Plans for the kernel to judge, likeliest first. Raises `OutOfTime`."""
    statements = [*goals, *(item.atom for item in knowledge.written)]
    kinds = {quantity.kind for atom in statements for quantity in quantities(atom)}
    task = replace(task, areas="area" in kinds, directed=any(map(is_directed, statements)))
    is_metric = any(q.kind in ("length", "area") for goal in goals for q in quantities(goal))
    attempts = [task, replace(task, mixed=True)]
    recipes: Iterator[Sequence[Definition]] = iter([()])
    if auxiliary:
        recipes = chain(recipes, remembered, _recipes(knowledge, goals, task))
    for recipe in recipes:
        with suppress(NoPoint, TwoPoints):
            yield from _attempt(knowledge, goals, attempts[: 1 + (is_metric or not recipe)], recipe)
        if not recipe and not task.directed and not auxiliary:
            yield from _attempt(knowledge, goals, [replace(task, directed=True)], ())


def _recipes(
    knowledge: Knowledge, goals: Sequence[Atom], task: Task
) -> Iterator[Sequence[Definition]]:
    task.deadline.check()
    ranked = candidates(knowledge, task.drawn, goals)
    singles = [(definition,) for definition in ranked[:_SINGLES]]
    pairs = sorted(combinations(range(min(len(ranked), _PAIRED)), 2), key=sum)
    return chain(singles, ((ranked[i], ranked[j]) for i, j in pairs))


def _attempt(
    knowledge: Knowledge, goals: Sequence[Atom], tasks: Sequence[Task], recipe: Sequence[Definition]
) -> Iterator[Plan]:
    points, drawn = [], tasks[0].drawn
    for pattern in recipe:
        figure = knowledge.figure
        if (
            not set(points_of(*pattern)) <= {NEW, *figure.points}
            or len(figure.points) >= MAX_POINTS
        ):
            return
        name = _fresh_name(figure.points, pattern)
        definition = tuple(rename(atom, {NEW: name}) for atom in pattern)
        figure = figure.with_point(name, definition)
        if _is_known_already(knowledge, pattern):
            continue
        knowledge = knowledge.extended([Known(atom) for atom in definition], figure)
        drawn |= {frozenset(pair) for atom in definition for pair in segments(atom)}
        points.append((name, definition))
    for task in tasks if points or not recipe else ():
        with suppress(Unwritable, TooLarge):
            if moves := derive(knowledge, goals, replace(task, drawn=drawn)):
                yield Plan(tuple(points), tuple(moves), tuple(recipe))


def _is_known_already(knowledge: Knowledge, pattern: Definition) -> bool:
    """Has the student made this very point, under whatever name?"""
    return any(
        name not in points_of(*pattern)
        and all(
            knowledge.figure.holds(atom) and knowledge.support(atom) is not None
            for atom in (rename(a, {NEW: name}) for a in pattern)
        )
        for name in knowledge.figure.points
    )


def _fresh_name(taken: Sequence[str], definition: Definition) -> str:
    first = definition[0]
    usual = {"midpoint": "MN", "foot": "HK", "circumcentre": "O"}
    is_role = isinstance(first, Fact) and first.points[0] == NEW
    preferred = usual.get(first.kind, "") if isinstance(first, Fact) and is_role else ""
    letters = chain(preferred, "DEFGPQRSTXYZ", ascii_uppercase, (f"P{n}" for n in count(1)))
    return next(name for name in letters if name not in {other.upper() for other in taken})
