"""Finds auxiliary points with which the goals follow.

Points are tried several at a time, extending the closure that is already there, and those that
turn out not to matter are dropped. A point that yields new facts about the old ones is a step
towards the goal: later trials start from such points, and build further ones on them.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge, pare
from geometry_core.geometry.prover.auxiliary_candidates import NEW, candidates
from geometry_core.geometry.prover.auxiliary_points import Addition, AuxiliaryPoints, added
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.instances import SHORTCUTS
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.prover.saturation import reach
from geometry_core.geometry.rules import OF_SPACE, RULES
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.kinds import DIMENSIONS, kinds_in
from geometry_core.geometry.terms.statements import Atom, rename

_AT_ONCE = 4
_BEST_FIRST = 8  # trials that go straight down the ranking, before any is left to chance
_TRIALS_ON_A_BASE = 5
_MOST_TRIALS = 600
_MOST_CANDIDATES = 400
_SHORTCUTS_TRIED = 24
_SMALL_FIGURE = 9


@dataclass(frozen=True)
class Share:
    """One of several searches for the same proof, each making different trials."""

    number: int = 0
    of: int = 1


@dataclass(frozen=True)
class _Base:
    """The problem with some points added, and all that follows in it."""

    goals: Sequence[Atom]
    task: SearchTask
    closure: Closure
    recipe: AuxiliaryPoints = ()

    def extended(self, more: Sequence[Addition]) -> "_Base":
        knowledge, task, points = added(self.closure.network.knowledge, self.task, tuple(more))
        if not points:
            return self
        closure = reach(knowledge, self.goals, task, self.closure).closure
        return _Base(self.goals, task, closure, (*self.recipe, *points))

    @cached_property
    def _open_keys(self) -> Value:
        return self.closure.network.keys[self.closure.cost == np.inf]

    def gains(self, later: "_Base") -> frozenset[int]:
        """The facts that are open here and settled there."""
        return frozenset(np.intersect1d(self._open_keys, later.closure.settled_keys, True).tolist())

    @cached_property
    def proposals(self) -> list[Addition]:
        fresh = [point for point, _ in self.recipe]
        ranked = candidates(self.closure.network.knowledge, self.task.drawn, self.goals, fresh)
        stand_ins = (f"?{len(fresh)}.{number}" for number in count())
        return [
            (name, tuple(rename(atom, {NEW: name}) for atom in definition))
            for definition, name in zip(ranked[:_MOST_CANDIDATES], stand_ins, strict=False)
        ]


def recipes(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, share: Share
) -> Iterator[AuxiliaryPoints]:
    """Each holds only points that are needed. Raises `OutOfTime`."""
    trial = replace(task, priced=False)
    if task.allowed == frozenset(RULES.values()) - OF_SPACE and "congruent" not in kinds_in(*goals):
        trial = replace(trial, allowed=task.allowed - SHORTCUTS)
    root = _Base(goals, trial, reach(knowledge, goals, trial).closure)
    if root.closure.reached:
        return
    prices = _down_the_ranking(root, share, partial(_price, knowledge, goals, task))
    yield from sorted(prices, key=prices.__getitem__)
    if not kinds_in(*goals).isdisjoint(DIMENSIONS):
        mixed = replace(trial, mixing="goal")
        mixed_root = _Base(goals, mixed, reach(knowledge, goals, mixed).closure)
        singles = root.proposals[share.number : 40 : share.of] * (not mixed_root.closure.reached)
        yield from ((point,) for point in singles if mixed_root.extended([point]).closure.reached)
    yield from _by_chance(root, share)


def shortcuts(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, needed: AuxiliaryPoints
) -> list[AuxiliaryPoints]:
    """With the needed points, one or two more with which the goals seem to come more cheaply."""
    price = partial(_price, knowledge, goals, task)
    start, start_task, _ = added(knowledge, task, needed)
    ranked = candidates(start, start_task.drawn, goals)[:_SHORTCUTS_TRIED]
    extras = [
        (f"?{n}", tuple(rename(atom, {NEW: f"?{n}"}) for atom in d)) for n, d in enumerate(ranked)
    ]
    batches = [tuple(extras[place : place + _AT_ONCE]) for place in range(0, len(extras), _AT_ONCE)]
    # A point that goes unused is pruned from the proof, so a whole batch can be priced at once.
    return sorted(((*needed, *batch) for batch in batches), key=price)[:2]


def _needed(root: _Base, recipe: AuxiliaryPoints) -> AuxiliaryPoints:
    return tuple(pare(list(recipe), lambda fewer: root.extended(fewer).closure.reached) or ())


def _down_the_ranking(
    root: _Base, share: Share, price: Callable[[AuxiliaryPoints], float]
) -> dict[AuxiliaryPoints, float]:
    """In a small figure, the longer the proof found, the longer a neater one is looked for."""
    is_small = (
        len(root.closure.network.figure.points) <= _SMALL_FIGURE and not root.task.for_experts
    )
    prices: dict[AuxiliaryPoints, float] = {}
    halfway = root.task.deadline.part(0.5)
    for trial in range(share.number, _BEST_FIRST * (4 if is_small else 1), share.of):
        if prices and (
            not is_small or halfway.left < 0 or trial > max(1, min(prices.values()) / 2.5 - 4)
        ):
            break
        batch = root.proposals[trial * _AT_ONCE : (trial + 1) * _AT_ONCE]
        if (later := root.extended(batch)).closure.reached:
            singles: list[AuxiliaryPoints] = [
                (point,) for point in batch if is_small and root.extended([point]).closure.reached
            ]
            for recipe in singles or [_needed(root, later.recipe)]:
                prices[recipe] = price(recipe) if is_small else 0
    return prices


def _price(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, recipe: AuxiliaryPoints
) -> float:
    knowledge, task, points = added(knowledge, task, recipe)
    found = reach(knowledge, goals, task)
    # A midpoint is the construction that students think of first.
    effort = sum(5 if kinds_in(*definition) == {"midpoint"} else 6 for _, definition in points)
    return sum(map(found.closure.cost_of, goals)) + effort + 8 * len(found.rounds)


def _by_chance(root: _Base, share: Share) -> Iterator[AuxiliaryPoints]:
    rng = random.Random(share.number)
    steps: dict[frozenset[int], AuxiliaryPoints] = {}  # points that gave new facts, by those facts
    seen = set()
    for _ in range(_MOST_TRIALS // _TRIALS_ON_A_BASE):
        base = _starting_point(root, steps, rng)
        gained = root.gains(base)
        for _ in range(_TRIALS_ON_A_BASE):
            root.task.deadline.check()
            ranks = range(len(base.proposals))
            weights = [1 / (rank + 6) for rank in ranks]
            picks = sorted(set(rng.choices(ranks, weights, k=_AT_ONCE + 1))) if ranks else []
            later = (
                base if base.closure.reached else base.extended([base.proposals[i] for i in picks])
            )
            if later.closure.reached:
                if (needed := _needed(root, later.recipe)) not in seen:
                    seen.add(needed)
                    yield needed
                break
            gains = root.gains(later)
            if gains - gained and not any(gains <= known for known in steps):
                steps[gains] = _responsible(root, later, gains)


def _responsible(root: _Base, later: _Base, gains: frozenset[int]) -> AuxiliaryPoints:
    kept = pare(list(later.recipe), lambda fewer: root.gains(root.extended(fewer)) >= gains)
    return tuple(kept or later.recipe)


def _starting_point(
    root: _Base, steps: dict[frozenset[int], AuxiliaryPoints], rng: random.Random
) -> _Base:
    """Points that have already brought something, or else one or two promising ones to build on."""
    recipe: list[Addition] = []
    if steps and rng.random() < 0.7:
        covered: set[int] = set()
        for gains in sorted(steps, key=lambda gains: -len(gains) * rng.uniform(0.3, 1)):
            if gains - covered and len(recipe) + len(steps[gains]) <= 5:
                recipe += _set_apart(steps[gains], len(recipe))
                covered |= gains
    elif root.proposals:
        weights = [1 / (rank + 3) for rank in range(len(root.proposals))]
        recipe = list(dict.fromkeys(rng.choices(root.proposals, weights, k=rng.randrange(3))))
    return root.extended(recipe)


def _set_apart(recipe: AuxiliaryPoints, tag: int) -> list[Addition]:
    """The recipe under names that no other recipe uses."""
    names = {point: f"?{point}{tag}" for point, _ in recipe}
    return [
        (names[p], tuple(rename(atom, names) for atom in definition)) for p, definition in recipe
    ]
