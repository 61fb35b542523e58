"""Plans for the "core" of a figure: the points that `placement` cannot construct one at a time.

Propagation is tried first. Failing that, the core is cut into separable groups, each of which is
solved numerically by itself. A group that is rigid is drawn first, and then moved as one body.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.constraint_graph import RIGID_FREEDOMS, ConstraintGraph
from geometry_core.geometry.layout.guides import Guide
from geometry_core.geometry.layout.least_squares import RestrictedMotion, project
from geometry_core.geometry.layout.placement import PlacementStep, place_points, plan_placement
from geometry_core.geometry.layout.propagation import propagate
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.semantics.jacobian import jacobian_at, rank
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Points

_MAX_CORE_POINTS = 24


def alternative_plans(
    system: ConstraintSystem, steps: list[PlacementStep]
) -> Iterator[list[PlacementStep]]:
    """Plans like `steps`, but with the core replanned, the more promising first.

    The core runs up to the last step that is not constructive. There are no plans if it is empty
    or too large, or if the system has variables.
    """
    core_size = max((n for n, step in enumerate(steps, 1) if not step.is_constructive), default=0)
    has_variables = system.points != system.names
    if not 0 < core_size <= _MAX_CORE_POINTS or has_variables:
        return
    core = _subsystem(system, tuple(step.point for step in steps[:core_size]))
    random_trial = np.random.default_rng(0).normal(size=(core_size, 2)) @ np.array([1, 1j])
    freedoms = 2 * core_size - rank(jacobian_at(core, random_trial))
    if propagated := _plan_by_propagation(core, freedoms, random_trial):
        yield propagated + steps[core_size:]
    yield list(_plan_by_groups(system, core, freedoms)) + steps[core_size:]


def _subsystem(system: ConstraintSystem, points: Points) -> ConstraintSystem:
    """The constraints among these points alone."""
    zero = tuple(c for c in system.zero if set(c.names) <= set(points))
    positive = tuple(c for c in system.positive if set(c.names) <= set(points))
    return ConstraintSystem(points, zero, positive, ())


def _completed_by(
    new: Points, placed: Sequence[str], core: ConstraintSystem
) -> tuple[Constraint, ...]:
    """The equalities that can be tested once the new points are placed, and not before."""
    return tuple(
        c for c in core.zero if set(new) & set(c.names) and set(c.names) <= {*new, *placed}
    )


def _plan_by_propagation(
    core: ConstraintSystem, freedoms: int, random_trial: Array
) -> list[PlacementStep]:
    """Empty if propagation finds no order."""
    at = Places(dict(zip(core.names, random_trial[:, None], strict=True)))

    def is_line_or_circle(guide: Guide) -> bool:
        function = partial(guide, at=at, toss=lambda _: 1)
        return bool(loci.fit_locus(function, np.zeros(1), 1.0).exact.all())

    def usable(point: str, guides: list[Guide]) -> list[Guide]:
        return list(filter(is_line_or_circle, guides))

    steps: list[PlacementStep] = []
    for point, guides in propagate(core.zero, (), core.names, freedoms, usable) or []:
        checks = _completed_by((point,), [step.point for step in steps], core)
        steps.append(PlacementStep(point, (), checks, guides))
    return steps


def _plan_by_groups(
    system: ConstraintSystem, core: ConstraintSystem, freedoms: int
) -> Iterator[PlacementStep]:
    """Repeatedly take the smallest group of points that those already placed determine."""
    edges = [(frozenset(constraint.names), 1) for constraint in core.zero]
    graph = ConstraintGraph(dict.fromkeys(core.names, 2), edges)
    placed: list[str] = []

    def ties_to_placed(point: str) -> int:
        return graph.equations(frozenset([point]), frozenset(placed))

    def connectedness(point: str) -> tuple[int, int]:
        return ties_to_placed(point), sum(point in constraint.names for constraint in core.zero)

    while remaining := [point for point in core.names if point not in placed]:
        if separable := graph.separable_groups(frozenset(placed)):
            group = tuple(sorted(separable[0]))
        elif freedoms > 0:
            # Nothing is determined yet, so spend some freedom on the best connected point.
            point = max(remaining, key=connectedness)
            freedoms -= 2 - ties_to_placed(point)
            group = (point,)
        else:
            group = tuple(remaining)

        constraints = _completed_by(group, placed, core)
        solve = partial(_solve_group, system, group, constraints) if constraints else None
        for point in group:
            checks = _completed_by((point,), placed, core)
            yield PlacementStep(point, (), checks, group=group, solve=solve)
            placed.append(point)
            solve = None  # the first step has solved the whole group


def _solve_group(
    system: ConstraintSystem, group: Points, constraints: tuple[Constraint, ...], trials: Array
) -> Array:
    """Move the group's points, and no others, until they meet these constraints."""
    body, columns = _subsystem(system, group), system.columns(group)
    is_rigid = False
    if len(group) > 2 and len(body.zero) == 2 * len(group) - RIGID_FREEDOMS:
        steps = plan_placement(body)
        is_rigid = all(step.is_constructive for step in steps)
    if is_rigid:
        size = float(np.median(size_of(trials)))
        rng = np.random.default_rng(0)
        trials = trials.copy()
        trials[:, columns] = place_points(
            body, steps, trials[:, columns], rng, size, sketch={}, prefer_legible=False
        )
    motion = RestrictedMotion(columns, is_rigid)
    return project(replace(system, zero=constraints), trials, rounds=30, motion=motion)
