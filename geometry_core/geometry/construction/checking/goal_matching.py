"""Finds which of the student's points meet the goal of a construction, whatever their names.

These tests are numeric. They choose what is to be proved, and prove nothing themselves.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from geometry_core.geometry.construction.state import ConstructionState, Roles
from geometry_core.geometry.construction.tools import MARKED_RULER, PROTRACTOR
from geometry_core.geometry.matching.assignments import complete_assignments
from geometry_core.geometry.matching.figure_index import index_figure
from geometry_core.geometry.matching.joins import Assignments
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.semantics.precision import exact_sign
from geometry_core.geometry.terms.statements import Atom, Fact, points_of, rename
from geometry_core.protocol.deadline import Deadline

_MAX_CANDIDATES = 200
_MAX_CONFIRMED = 8  # candidates that are tested in every instance
_SAME_POINT_TOLERANCE = 1e-7  # relative to the size of the figure


def goal_under(state: ConstructionState, roles: Roles) -> list[Atom]:
    """The goal, in the names of the student's points."""
    return [rename(atom, roles) for atom in state.task.conditions]


def matching_roles(state: ConstructionState, deadline: Deadline) -> list[Roles]:
    """Choices of points for which the goal holds in every instance. May raise `OutOfTime`.

    Those that keep the goal's own names come first, and then those that took the fewest points.
    """
    task, figure = state.task, state.figure
    named = points_of(*task.conditions)
    given = tuple(point for point in named if point not in task.wanted)
    distinct = [
        Fact("distinct", pair) for pair in combinations(named, 2) if set(pair) & set(task.wanted)
    ]
    fixed = Assignments(given, np.array([[figure.index[point] for point in given]], np.intp))
    rows = complete_assignments(
        (*task.conditions, *distinct), fixed, index_figure(figure), deadline
    )
    candidates = [
        {wanted: figure.points[index] for wanted, index in zip(task.wanted, row, strict=True)}
        for row in rows.columns(task.wanted)[:_MAX_CANDIDATES].tolist()
    ]

    def preference(roles: Roles) -> tuple[int, int]:
        renamed_count = sum(wanted != point for wanted, point in roles.items())
        return renamed_count, len(state.ancestors(roles.values()))

    best = sorted(candidates, key=preference)[:_MAX_CONFIRMED]
    return [
        roles
        for roles in best
        if all(map(figure.holds, goal_under(state, roles))) and not misses_narrowly(state, roles)
    ]


def misses_narrowly(state: ConstructionState, roles: Roles) -> bool:
    """Does a typed number make the goal hold to rounding error only, as 1.41421356237310 for √2?

    The figure looks closer only at a claim with a long number, but here it is in a definition.
    """
    figure = state.figure
    if not any(curve.tool in (MARKED_RULER, PROTRACTOR) for curve in state.curves):
        return False
    goal = goal_under(state, roles)
    return all(map(figure.holds, goal)) and not all(
        exact_sign(figure.system, figure.coordinates[0], constraint) == 0
        for atom in goal
        for constraint in meaning(atom).zero
    )


def wanted_name_for(state: ConstructionState, point: str) -> str | None:
    """The name of a wanted point, not yet made, that this point could be in every instance."""
    task, figure = state.task, state.figure
    tolerance = _SAME_POINT_TOLERANCE * task.solved.sizes[0]
    for wanted in task.wanted:
        if wanted in figure.index:
            continue
        if abs(task.solved.places[wanted] - figure.places[point]).max() < tolerance:
            return wanted
        # It may be another solution than the one drawn, such as the other apex of a triangle.
        available = {*figure.points, wanted}
        conditions = [
            atom
            for atom in task.conditions
            if wanted in points_of(atom) and set(points_of(atom)) <= available
        ]
        is_determined = sum(len(meaning(atom).zero) for atom in conditions) >= 2
        if is_determined and all(figure.holds(rename(a, {wanted: point})) for a in conditions):
            return wanted
    return None


def closest_roles(state: ConstructionState) -> Roles | None:
    """The marked points that come nearest to the goal in the instance shown, by beam search.

    Points that have the goal's own names are taken at their word. None if there are too few.
    """
    task = state.task
    marked = [point.name for point in state.marked_points]
    if set(task.wanted) <= set(marked):
        return dict(zip(task.wanted, task.wanted, strict=True))
    if len(marked) < len(task.wanted):
        return None
    shown = {name: positions[:1] for name, positions in state.figure.places.items()}
    beam: list[Roles] = [{}]
    for wanted in task.wanted:
        beam = [
            {**roles, wanted: point}
            for roles in beam
            for point in marked
            if point not in roles.values()
        ]
        assigned = {
            name: np.array([state.position_of(roles[name]) for roles in beam]) for name in beam[0]
        }
        at = Places({**shown, **assigned}, np.full(len(beam), state.figure.sizes[0]))
        unassigned = set(task.wanted) - set(assigned)
        testable = [atom for atom in task.conditions if unassigned.isdisjoint(points_of(atom))]
        best_first = total_error(testable, at).argsort(kind="stable")
        beam = [beam[index] for index in best_first[:_MAX_CANDIDATES]]
    return beam[0]


def total_error(conditions: Sequence[Atom], at: Places[Array]) -> Array:
    """For each placing of the points, the sum of the residuals, plus 1 for each wrong sign."""
    meanings = [meaning(atom) for atom in conditions]
    with np.errstate(all="ignore"):
        errors = [abs(test(at)) for each in meanings for test in each.zero]
        errors += [np.where(test(at) <= 0, 1.0, 0.0) for each in meanings for test in each.positive]
    return np.nan_to_num(sum(errors, start=0 * at.size), nan=1)
