"""Plans for the points that do not peel off one at a time: the core of a figure.

Propagation is tried first. Failing that, the core is cut into separable groups, each of which is
solved numerically by itself. A group that is rigid is drawn first, and then moved as one body.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.constraint_graph import RIGID, Graph
from geometry_core.geometry.layout.guides import Guide
from geometry_core.geometry.layout.placement import PlacementStep, grow, plan
from geometry_core.geometry.layout.propagation import propagate
from geometry_core.geometry.semantics.constraint_system import (
    ConstraintSystem,
    Motion,
    project,
    rank,
    size_of,
    slopes_at,
)
from geometry_core.geometry.semantics.evaluation import Places, Value
from geometry_core.geometry.semantics.plane_meaning import Test
from geometry_core.geometry.terms.statements import Points

_LARGEST_CORE = 24


def other_plans(
    system: ConstraintSystem, steps: list[PlacementStep]
) -> Iterator[list[PlacementStep]]:
    size = max((n for n, step in enumerate(steps, 1) if not step.is_constructive), default=0)
    if not 0 < size <= _LARGEST_CORE or system.points != system.names:
        return
    core = _part(system, tuple(step.point for step in steps[:size]))
    anywhere = np.random.default_rng(0).normal(size=(size, 2)) @ np.array([1, 1j])
    spare = 2 * size - rank(slopes_at(core, anywhere))
    if by_loci := _propagated(core, spare, anywhere):
        yield by_loci + steps[size:]
    yield list(_in_groups(system, core, spare)) + steps[size:]


def _part(system: ConstraintSystem, points: Points) -> ConstraintSystem:
    zero, positive = (
        tuple(test for test in tests if set(test.names) <= set(points))
        for tests in (system.zero, system.positive)
    )
    return ConstraintSystem(points, zero, positive, ())


def _completed(tests: Sequence[Test], new: Points, old: Sequence[str]) -> tuple[Test, ...]:
    return tuple(t for t in tests if set(new) & set(t.names) and set(t.names) <= {*new, *old})


def _propagated(core: ConstraintSystem, spare: int, anywhere: Value) -> list[PlacementStep]:
    at = Places(dict(zip(core.names, anywhere[:, None], strict=True)))

    def choose(point: str, guides: list[Guide]) -> list[Guide]:
        paths = (loci.fitted(partial(g, at=at, toss=lambda _: 1), np.zeros(1), 1.0) for g in guides)
        return [guide for guide, path in zip(guides, paths, strict=True) if path.exact.all()]

    found = propagate(core.zero, (), core.names, spare, choose) or []
    order = [placing.point for placing in found]
    return [
        PlacementStep(point, (), _completed(core.zero, (point,), order[:place]), guides)
        for place, (point, guides) in enumerate(found)
    ]


def _in_groups(
    system: ConstraintSystem, core: ConstraintSystem, spare: int
) -> Iterator[PlacementStep]:
    graph = Graph(dict.fromkeys(core.names, 2), [(frozenset(t.names), 1) for t in core.zero])
    placed: list[str] = []
    while left := [point for point in core.names if point not in placed]:
        group = tuple(sorted(next(iter(graph.separable_groups(frozenset(placed))), ())))
        if not group and spare > 0:
            ties = {p: graph.equations(frozenset([p]), frozenset(placed)) for p in left}
            group = (max(left, key=lambda p: (ties[p], sum(p in t.names for t in core.zero))),)
            spare -= 2 - ties[group[0]]
        group = group or tuple(left)
        tests = _completed(core.zero, group, placed)
        solve = partial(_solved, system, group, tests) if tests else None
        for point in group:
            checks = _completed(core.zero, (point,), placed)
            yield PlacementStep(
                point, (), checks, group=group, solve=solve if point == group[0] else None
            )
            placed.append(point)


def _solved(
    system: ConstraintSystem, group: Points, tests: tuple[Test, ...], trials: Value
) -> Value:
    body, columns = _part(system, group), [system.names.index(point) for point in group]
    steps = plan(body) if len(group) > 2 and len(body.zero) == 2 * len(group) - RIGID else []
    is_rigid = bool(steps) and all(step.is_constructive for step in steps)
    if is_rigid:
        size, trials = float(np.median(size_of(trials))), trials.copy()
        trials[:, columns] = grow(
            body, steps, trials[:, columns], np.random.default_rng(0), size, {}, False
        )
    return project(replace(system, zero=tests), trials, 30, motion=Motion(columns, is_rigid))
