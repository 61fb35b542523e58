"""The search for a proof: in the figure as it is, and then with auxiliary points."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.polynomials import TooLarge
from geometry_core.kernel.knowledge import Knowledge
from geometry_core.language.statements import Atom
from geometry_core.prover.additions import Addition, Recipe, added
from geometry_core.prover.deriving import derive
from geometry_core.prover.explaining import Move
from geometry_core.prover.instances import kinds_in
from geometry_core.prover.network import Task
from geometry_core.prover.sharing import shared_recipes
from geometry_core.prover.wording import Unwritable


@dataclass(frozen=True)
class Plan:
    points: tuple[Addition, ...]
    moves: tuple[Move, ...]
    recipe: Recipe = ()  # to try first in a later search


def plans(
    knowledge: Knowledge,
    goals: Sequence[Atom],
    task: Task,
    auxiliary: bool,
    remembered: Iterable[Recipe] = (),
    jobs: int = 1,
) -> Iterator[Plan]:
    """Plans for the kernel to judge, likeliest first. Raises `OutOfTime`."""
    if not goals:
        return
    kinds = kinds_in(*goals, *(item.atom for item in knowledge.written))
    kinds |= {"directed"} if task.for_experts else set()
    lifted = "directed" in kinds_in(*goals, *(k.atom for k in knowledge.written if not k.lines))
    task = replace(task, kinds=kinds, lifted=lifted)
    yield from _attempt(knowledge, goals, task, ())
    if auxiliary:
        for recipe in remembered:
            yield from _attempt(knowledge, goals, task, recipe)
        for recipe in shared_recipes(knowledge, goals, task, jobs):
            yield from _attempt(knowledge, goals, task, recipe)
    if "directed" not in kinds:
        # A school problem gets directed angles only as a last resort.
        yield from _attempt(knowledge, goals, replace(task, kinds=kinds | {"directed"}), ())


def _attempt(
    knowledge: Knowledge, goals: Sequence[Atom], task: Task, recipe: Recipe
) -> Iterator[Plan]:
    knowledge, task, points = added(knowledge, task, recipe)
    if recipe and not points:
        return
    is_metric = bool(kinds_in(*goals) & {"length", "area"})
    tasks = [task, *[replace(task, mixing="goal")] * is_metric, replace(task, mixing="anything")]
    for variant in tasks:
        with suppress(Unwritable, TooLarge):
            if moves := derive(knowledge, goals, variant):
                yield Plan(tuple(points), tuple(moves), recipe)
