"""Finds auxiliary points with which the goals follow.

A trial adds a few candidate points at once, and extends the closure that is already there. The
first trials go down the ranking of the candidates. The later ones are a randomised search with a
fixed seed: points that give new facts about the old ones are kept as stepping stones, and further
points are built on them. Once the goals follow, the points that are not needed are dropped.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge, minimal_subset
from geometry_core.geometry.matching.arrays import IntArray
from geometry_core.geometry.prover.auxiliary_points import NEW, add_points
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.form_selection import REDUNDANT_RULES
from geometry_core.geometry.prover.plane_candidate_ranking import rank_plane_candidates
from geometry_core.geometry.prover.plans import AuxiliaryPoint, AuxiliaryPoints
from geometry_core.geometry.prover.saturation import saturate
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.prover.solid_candidates import rank_solid_candidates
from geometry_core.geometry.rules.table import RULES, SPATIAL_RULES
from geometry_core.geometry.semantics.solid import Solid
from geometry_core.geometry.terms.kinds import DIMENSIONS, kinds_in
from geometry_core.geometry.terms.statements import Atom, points_of, rename

_MAX_CANDIDATES = 400
_POINTS_PER_TRIAL = 4
_RANKED_TRIALS = 8
_RANKED_TRIALS_IN_SMALL_FIGURE = 32
_MAX_SMALL_FIGURE = 9
_POINTS_TRIED_WITH_MIXING = 40
_RANDOM_STARTS = 120
_TRIALS_PER_START = 5
_CHANCE_OF_STEPPING_STONES = 0.7
_MAX_STARTING_POINTS = 5
_SHORTENING_CANDIDATES = 24
_SHORTENING_BATCHES = 2

# These costs are in lines of a proof. A midpoint is what students think of first.
_MIDPOINT_COST = 5
_POINT_COST = 6
_INCIDENCE_ROUND_COST = 8

_FactKeys = frozenset[int]
# Points that have given new facts about the original figure, by the keys of those facts.
_SteppingStones = dict[_FactKeys, AuxiliaryPoints]


@dataclass(frozen=True)
class Shard:
    """One of `count` searches for the same proof, each of which makes different trials."""

    number: int = 0
    count: int = 1


def rank_candidates(
    knowledge: Knowledge,
    drawn: frozenset[frozenset[str]],
    goals: Sequence[Atom],
    recent: Sequence[str] = (),
) -> list[tuple[Atom, ...]]:
    """Definitions of the point `NEW`, the most promising first.

    Those that use the goals' points, or the `recent` auxiliary points, rank higher.
    """
    goal_points = set(points_of(*goals))
    if isinstance(knowledge.figure, Solid):
        return rank_solid_candidates(knowledge.figure, knowledge, drawn, {*goal_points, *recent})
    return rank_plane_candidates(knowledge, drawn, goal_points, set(recent))


@dataclass(frozen=True)
class _SearchNode:
    """The problem with some points added, and its closure."""

    goals: Sequence[Atom]
    task: SearchTask
    closure: Closure
    points: AuxiliaryPoints = ()

    @property
    def is_solved(self) -> bool:
        return self.closure.reached

    def with_points(self, more: Sequence[AuxiliaryPoint]) -> "_SearchNode":
        knowledge, task, added = add_points(self.closure.network.knowledge, self.task, tuple(more))
        if not added:
            return self
        closure = saturate(knowledge, self.goals, task, self.closure).closure
        return _SearchNode(self.goals, task, closure, (*self.points, *added))

    @cached_property
    def _unproved_keys(self) -> IntArray:
        return self.closure.network.keys[self.closure.cost == np.inf]

    def facts_gained_in(self, descendant: "_SearchNode") -> _FactKeys:
        """The facts of this figure that are unproved here and proved there."""
        settled = descendant.closure.settled_keys
        return frozenset(np.intersect1d(self._unproved_keys, settled, assume_unique=True).tolist())

    @cached_property
    def candidates(self) -> list[AuxiliaryPoint]:
        """Further points, the most promising first, each with a placeholder of its own."""
        recent = [name for name, _ in self.points]
        knowledge = self.closure.network.knowledge
        ranked = rank_candidates(knowledge, self.task.drawn, self.goals, recent)
        return _with_placeholders(ranked[:_MAX_CANDIDATES], f"?{len(recent)}.")


def _with_placeholders(definitions: list[tuple[Atom, ...]], prefix: str) -> list[AuxiliaryPoint]:
    points = []
    for number, definition in enumerate(definitions):
        name = f"{prefix}{number}"
        points.append((name, tuple(rename(atom, {NEW: name}) for atom in definition)))
    return points


def find_auxiliary_points(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, shard: Shard
) -> Iterator[AuxiliaryPoints]:
    """Sets of points with which the goals follow, each without unneeded ones.

    There are none if the goals follow already. Raises `OutOfTime`.
    """
    quick_task = replace(task, tracks_costs=False)
    allows_all_rules = task.allowed == frozenset(RULES.values()) - SPATIAL_RULES
    if allows_all_rules and "congruent" not in kinds_in(*goals):
        quick_task = replace(quick_task, allowed=task.allowed - REDUNDANT_RULES)
    root = _SearchNode(goals, quick_task, saturate(knowledge, goals, quick_task).closure)
    if root.is_solved:
        return
    yield from _search_by_rank(root, shard, partial(_estimate_cost, knowledge, goals, task))
    if not kinds_in(*goals).isdisjoint(DIMENSIONS):
        # A goal about lengths or areas may need equations that are not linear.
        mixing = replace(quick_task, mixing="goal")
        mixing_root = _SearchNode(goals, mixing, saturate(knowledge, goals, mixing).closure)
        if not mixing_root.is_solved:
            for point in root.candidates[shard.number : _POINTS_TRIED_WITH_MIXING : shard.count]:
                if mixing_root.with_points([point]).is_solved:
                    yield (point,)
    yield from _search_at_random(root, shard)


def find_shortening_points(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, needed: AuxiliaryPoints
) -> list[AuxiliaryPoints]:
    """A few sets that add to the needed points, and with which the goals seem to cost least."""
    extension = add_points(knowledge, task, needed)
    ranked = rank_candidates(extension.knowledge, extension.task.drawn, goals)
    extras = _with_placeholders(ranked[:_SHORTENING_CANDIDATES], "?")
    # A point that goes unused is dropped from the proof, so a whole batch can be costed at once.
    point_sets = [
        (*needed, *extras[start : start + _POINTS_PER_TRIAL])
        for start in range(0, len(extras), _POINTS_PER_TRIAL)
    ]
    point_sets.sort(key=partial(_estimate_cost, knowledge, goals, task))
    return point_sets[:_SHORTENING_BATCHES]


def _estimate_cost(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, points: AuxiliaryPoints
) -> float:
    """About how many lines a proof with these points would take."""
    extension = add_points(knowledge, task, points)
    saturation = saturate(extension.knowledge, goals, extension.task)
    cost_of_points = sum(
        _MIDPOINT_COST if kinds_in(*definition) == {"midpoint"} else _POINT_COST
        for _, definition in extension.points
    )
    cost_of_goals = sum(map(saturation.closure.cost_of, goals))
    return cost_of_goals + cost_of_points + _INCIDENCE_ROUND_COST * len(saturation.rounds)


def _drop_unneeded(root: _SearchNode, points: AuxiliaryPoints) -> AuxiliaryPoints:
    return tuple(
        minimal_subset(list(points), lambda fewer: root.with_points(fewer).is_solved) or ()
    )


def _search_by_rank(
    root: _SearchNode, shard: Shard, estimate_cost: Callable[[AuxiliaryPoints], float]
) -> list[AuxiliaryPoints]:
    """The solutions among the best-ranked candidates, the cheapest first.

    It stops at the first, except in a small school figure. There, the longer the proof in hand, the
    longer it looks for a shorter one.
    """
    point_count = len(root.closure.network.figure.points)
    seeks_short_proof = point_count <= _MAX_SMALL_FIGURE and not root.task.for_experts
    trial_count = _RANKED_TRIALS_IN_SMALL_FIGURE if seeks_short_proof else _RANKED_TRIALS
    costs: dict[AuxiliaryPoints, float] = {}
    halfway = root.task.deadline.part(0.5)
    for trial in range(shard.number, trial_count, shard.count):
        if costs:
            trials_worth_making = max(1, min(costs.values()) / 2.5 - 4)
            if halfway.left < 0 or trial > trials_worth_making:
                break
        batch = root.candidates[trial * _POINTS_PER_TRIAL : (trial + 1) * _POINTS_PER_TRIAL]
        node = root.with_points(batch)
        if not node.is_solved:
            continue
        if not seeks_short_proof:
            return [_drop_unneeded(root, node.points)]
        singles: list[AuxiliaryPoints] = [
            (point,) for point in batch if root.with_points([point]).is_solved
        ]
        for points in singles or [_drop_unneeded(root, node.points)]:
            costs[points] = estimate_cost(points)
    return sorted(costs, key=costs.__getitem__)


def _search_at_random(root: _SearchNode, shard: Shard) -> Iterator[AuxiliaryPoints]:
    """A search with random restarts, which learns stepping stones as it goes."""
    rng = random.Random(shard.number)
    stepping_stones: _SteppingStones = {}
    solutions = set()
    for _ in range(_RANDOM_STARTS):
        start = root.with_points(_choose_starting_points(root, stepping_stones, rng))
        gained_at_start = root.facts_gained_in(start)
        for _ in range(_TRIALS_PER_START):
            root.task.deadline.check()
            batch = _draw_batch(start.candidates, rng)
            node = start if start.is_solved else start.with_points(batch)
            if node.is_solved:
                needed = _drop_unneeded(root, node.points)
                if needed not in solutions:
                    solutions.add(needed)
                    yield needed
                break
            gained = root.facts_gained_in(node)
            if gained - gained_at_start and not any(gained <= known for known in stepping_stones):
                stepping_stones[gained] = _points_that_give(gained, root, node)


def _draw_batch(candidates: list[AuxiliaryPoint], rng: random.Random) -> list[AuxiliaryPoint]:
    """A few of the candidates at random. Those that rank higher are likelier."""
    if not candidates:
        return []
    ranks = range(len(candidates))
    drawn = rng.choices(ranks, [1 / (rank + 6) for rank in ranks], k=_POINTS_PER_TRIAL + 1)
    return [candidates[rank] for rank in sorted(set(drawn))]


def _points_that_give(facts: _FactKeys, root: _SearchNode, node: _SearchNode) -> AuxiliaryPoints:
    def suffice(points: list[AuxiliaryPoint]) -> bool:
        return root.facts_gained_in(root.with_points(points)) >= facts

    return tuple(minimal_subset(list(node.points), suffice) or node.points)


def _choose_starting_points(
    root: _SearchNode, stepping_stones: _SteppingStones, rng: random.Random
) -> list[AuxiliaryPoint]:
    """Stepping stones that together give many facts, or else up to two promising candidates."""
    chosen: list[AuxiliaryPoint] = []
    if stepping_stones and rng.random() < _CHANCE_OF_STEPPING_STONES:
        covered: set[int] = set()
        for facts in sorted(stepping_stones, key=lambda facts: -len(facts) * rng.uniform(0.3, 1)):
            points = stepping_stones[facts]
            if facts - covered and len(chosen) + len(points) <= _MAX_STARTING_POINTS:
                chosen += _rename_apart(points, len(chosen))
                covered |= facts
    elif root.candidates:
        weights = [1 / (rank + 3) for rank in range(len(root.candidates))]
        chosen = list(dict.fromkeys(rng.choices(root.candidates, weights, k=rng.randrange(3))))
    return chosen


def _rename_apart(points: AuxiliaryPoints, tag: int) -> list[AuxiliaryPoint]:
    """The points under placeholders that no set with another tag uses."""
    names = {name: f"?{name}{tag}" for name, _ in points}
    return [
        (names[name], tuple(rename(atom, names) for atom in definition))
        for name, definition in points
    ]
