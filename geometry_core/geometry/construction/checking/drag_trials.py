"""Repeats a construction with its free points moved, to see whether the goal survives."""

from typing import NamedTuple

import numpy as np

from geometry_core.geometry.construction.checking.goal_matching import goal_under, total_error
from geometry_core.geometry.construction.state import ConstructionState, Roles
from geometry_core.geometry.layout import new_points
from geometry_core.geometry.layout.least_squares import project
from geometry_core.geometry.layout.order_type import order_type
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.protocol.verdicts import Coordinates

_DRAG_DIRECTIONS = 8
_DRAG_DISTANCE = 0.2  # relative to the size of the figure
_MIN_VISIBLE_ERROR = 0.02
_MIN_ERROR_GROWTH = 1.5  # a drag must multiply the error by this much
_NEARLY_WORST = 0.6  # of the largest error
_RANDOM_TRIALS = 24
_RANDOM_SPREAD = 0.1  # the standard deviation, relative to the size of the figure
_GOAL_TOLERANCE = 1e-6


class BreakingDrag(NamedTuple):
    point: str  # the one to drag
    figure: Coordinates  # where all the points then are


class _Trials(NamedTuple):
    places: Places[Array]
    is_valid: Array  # for each trial: do the givens hold, in the exercise's position?


def find_breaking_drag(state: ConstructionState, roles: Roles) -> BreakingDrag | None:
    """A drag of one point that makes the goal plainly more wrong than it is now, if one does."""
    points = _draggable_points(state, roles)
    steps = _DRAG_DISTANCE * np.exp(2j * np.pi * np.arange(_DRAG_DIRECTIONS) / _DRAG_DIRECTIONS)
    # There is one trial for each point and direction.
    dragged = np.repeat(points, len(steps))
    trial_steps = np.tile(steps, len(points))
    shifts = {point: np.where(dragged == point, trial_steps, 0) for point in points}
    at, is_valid = _reconstruct(state, shifts, len(dragged))

    goal = goal_under(state, roles)
    all_points_exist = np.isfinite(list(at.values())).all(0)
    errors = np.where(is_valid & all_points_exist, total_error(goal, at), 0.0)
    present_error = total_error(goal, state.figure.places)[0]
    if errors.max() < max(_MIN_VISIBLE_ERROR, _MIN_ERROR_GROWTH * present_error):
        return None
    # Taking the first bad trial, and not the worst, favours the points that were placed by eye.
    trial = int((errors > _NEARLY_WORST * errors.max()).argmax())
    figure = {name: [float(z[trial].real), float(z[trial].imag)] for name, z in at.items()}
    return BreakingDrag(str(dragged[trial]), figure)


def survives_large_drags(state: ConstructionState, roles: Roles) -> bool:
    """Does the goal hold on random figures that differ widely from this one?"""
    rng = np.random.default_rng(state.figure.seed)
    axes = _RANDOM_SPREAD * np.array([1, 1j])
    shifts = {
        point: rng.normal(size=(_RANDOM_TRIALS, 2)) @ axes
        for point in _draggable_points(state, roles)
    }
    at, is_valid = _reconstruct(state, shifts, _RANDOM_TRIALS)
    return bool((total_error(goal_under(state, roles), at)[is_valid] < _GOAL_TOLERANCE).all())


def points_placed_by_eye(state: ConstructionState, roles: Roles) -> list[str]:
    """The points placed by eye that the result rests on."""
    needed = state.ancestors(roles.values())
    return [point.name for point in state.marked_points if point.is_by_eye and point.name in needed]


def _draggable_points(state: ConstructionState, roles: Roles) -> list[str]:
    return [*points_placed_by_eye(state, roles), *state.task.given.figure.points]


def _reconstruct(state: ConstructionState, shifts: dict[str, Array], trial_count: int) -> _Trials:
    """Do the construction again with some points shifted. A point that does not exist is NaN."""
    given = state.task.given.figure
    system = given.system
    original = given.coordinates[0]
    scale = state.figure.sizes[0]
    given_shifts = np.stack([shifts.get(name, np.zeros(trial_count)) for name in system.names], 1)
    with np.errstate(all="ignore"):
        trials = project(system, original + scale * given_shifts)
        at = Places(dict(zip(system.names, trials.T, strict=True)), np.full(trial_count, scale))
        for point in state.marked_points:
            near = state.position_of(point.name) + scale * shifts.get(point.name, 0)
            at[point.name] = new_points.locate_where_possible(
                point.name, point.definition, at, near, 0
            )
        keeps_position = (order_type(trials) == order_type(original)).all(1)
        return _Trials(at, keeps_position & system.satisfied(trials))
