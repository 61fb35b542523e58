"""How good a trial figure looks: roomy, and with nothing that seems special but is not.

Every score is an array with one number for each trial, and higher is better. The weights are a
matter of taste: they decide which solution is shown, and never whether it is one.
"""

from collections.abc import Mapping

import numpy as np

from geometry_core.geometry.layout.order_type import orientations, triples
from geometry_core.geometry.semantics.constraint_system import (
    DEGENERATE,
    ConstraintSystem,
    min_distance,
    size_of,
)
from geometry_core.geometry.semantics.evaluation import cross
from geometry_core.geometry.semantics.numeric_types import Array

_TRIANGLE_ANGLES = (42, 82)  # the range that looks comfortable, in degrees
_POLYGON_ANGLES = (60, 135)
_WORST_SCORE = -1e9

# Looking at every three points takes cubic time, so large figures go without.
_MAX_POINTS_FOR_NEAR_LINES = 14
_MAX_POINTS_FOR_ORIENTATIONS = 30


def rate(system: ConstraintSystem, trials: Array, sketch: Mapping[str, complex]) -> Array:
    """Each trial's likeness to the sketch, or its own score if the sketch is empty."""
    return likeness(system, trials, sketch) if sketch else score(system, trials)


def score(system: ConstraintSystem, trials: Array) -> Array:
    """Lower for crowded points, a long thin figure, awkward shapes and points nearly in line."""
    points = trials[:, : len(system.points)]
    total = 3 * np.log(np.minimum(min_distance(points) / size_of(points), 0.25))

    centred = points - points.mean(1, keepdims=True)
    elongation = abs((centred**2).sum(1)) / (abs(centred) ** 2).sum(1)  # 0 if round, 1 if a line
    total -= 8 * np.maximum(elongation - 0.5, 0)

    for shape in system.shapes:
        corners = trials[:, system.columns(shape)]
        total += shape_score(corners) + np.log(size_of(corners) / size_of(points))

    if points.shape[1] <= _MAX_POINTS_FOR_NEAR_LINES:
        a, b, c = (points[:, indices] for indices in triples(points.shape[1]))
        longest = np.maximum(np.maximum(abs(a - b), abs(b - c)), abs(c - a))
        total += _near_miss_score(cross(b - a, c - a) / longest**2, 0.1) / 3
    return np.nan_to_num(total, nan=_WORST_SCORE)


def likeness(system: ConstraintSystem, trials: Array, sketch: Mapping[str, complex]) -> Array:
    """Higher for a trial whose points turn as the sketch's do, and then for one close to it."""
    points = trials[:, system.columns(sketch)]
    sketched = np.array(list(sketch.values()))
    total = -60 * abs(points - sketched).mean(1) / size_of(sketched)

    if 3 <= len(sketched) <= _MAX_POINTS_FOR_ORIENTATIONS:
        wanted = orientations(sketched)
        is_clear = abs(wanted) > 0.02
        is_reversed = orientations(points) * np.sign(wanted) < -DEGENERATE
        total -= 5 * (is_clear & is_reversed).sum(1)

    for shape in system.shapes:
        total += _genericity_score(trials[:, system.columns(shape)])
    if len(sketch) < len(system.points):
        total += score(system, trials) / 3
    return np.nan_to_num(total, nan=_WORST_SCORE)


def shape_score(corners: Array) -> Array:
    """Zero for a comfortable polygon, and lower for a thin, obtuse or misleading one."""
    edges = np.roll(corners, -1, -1) - corners
    angles = abs(np.angle(-edges / np.roll(edges, 1, -1), deg=True))
    min_angle, max_angle = _TRIANGLE_ANGLES if corners.shape[-1] == 3 else _POLYGON_ANGLES
    degrees_out_of_range = np.maximum(min_angle - angles, 0) + np.maximum(angles - max_angle, 0)
    lengths = abs(edges)
    thinness = np.maximum(0.5 - lengths.min(-1) / lengths.max(-1), 0)
    return -degrees_out_of_range.sum(-1) / 12 - 8 * thinness + _genericity_score(corners)


def _genericity_score(corners: Array) -> Array:
    """Lower for a polygon with sides that look equal, perpendicular or parallel but are not."""
    edges = np.roll(corners, -1, -1) - corners
    first, second = np.triu_indices(corners.shape[-1], 1)
    quotients = edges[..., first] / edges[..., second]
    rotations = quotients / abs(quotients)
    nearly_equal = _near_miss_score(np.log(abs(quotients)), 0.13)
    nearly_perpendicular = _near_miss_score(rotations.real, 0.13)
    nearly_parallel = _near_miss_score(rotations.imag, 0.15)
    return nearly_equal + nearly_perpendicular + nearly_parallel


def _near_miss_score(values: Array, width: float) -> Array:
    """Down to −2 for each value that is within `width` of zero without being zero."""
    closeness = np.maximum(1 - abs(values) / width, 0)
    is_zero = abs(values) <= DEGENERATE
    return -np.where(is_zero, 0, closeness).sum(-1) * 2
