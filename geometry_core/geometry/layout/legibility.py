"""How good a trial figure looks: roomy, and with nothing that seems special but is not."""

from functools import cache
from itertools import combinations

import numpy as np

from geometry_core.geometry.semantics.constraint_system import (
    ConstraintSystem,
    closest_gap,
    size_of,
)
from geometry_core.geometry.semantics.evaluation import Value, cross
from geometry_core.geometry.semantics.plane_meaning import in_line, same_way

FLAT = 1e-6  # a sine below this is zero


def shape_score(corners: Value) -> Value:
    """Zero for a comfortable polygon, and lower for a thin or an obtuse one."""
    edges = np.roll(corners, -1, -1) - corners
    angles = abs(np.angle(-edges / np.roll(edges, 1, -1), deg=True))
    least, most = (42, 82) if corners.shape[-1] == 3 else (60, 135)
    strain = np.maximum(least - angles, 0) + np.maximum(angles - most, 0)
    lengths = abs(edges)
    thinness = np.maximum(0.5 - lengths.min(-1) / lengths.max(-1), 0)
    return -strain.sum(-1) / 12 - 8 * thinness + deception(corners)


def deception(corners: Value) -> Value:
    """Lower for a polygon that looks isosceles, right-angled or parallel-sided but is not."""
    edges = np.roll(corners, -1, -1) - corners
    first, second = np.triu_indices(corners.shape[-1], 1)
    quotients = edges[..., first] / edges[..., second]
    units = quotients / abs(quotients)
    return _near(np.log(abs(quotients)), 0.13) + _near(units.real, 0.13) + _near(units.imag, 0.15)


def _near(gaps: Value, width: float) -> Value:
    return -(np.maximum(1 - abs(gaps) / width, 0) * (abs(gaps) > FLAT)).sum(-1) * 2


def score(system: ConstraintSystem, trials: Value) -> Value:
    points = trials[:, : len(system.points)]
    total = 3 * np.log(np.minimum(closest_gap(points) / size_of(points), 0.25))
    centred = points - points.mean(1, keepdims=True)
    stretch = abs((centred**2).sum(1)) / (abs(centred) ** 2).sum(1)
    total -= 8 * np.maximum(stretch - 0.5, 0)
    for shape in system.shapes:
        corners = trials[:, [system.names.index(name) for name in shape]]
        total += shape_score(corners) + np.log(size_of(corners) / size_of(points))
    if points.shape[1] <= 14:
        a, b, c = (points[:, column] for column in triples(points.shape[1]))
        longest = np.maximum(np.maximum(abs(a - b), abs(b - c)), abs(c - a))
        total += _near(cross(b - a, c - a) / longest**2, 0.1) / 3
    return np.nan_to_num(total, nan=-1e9)


def likeness(system: ConstraintSystem, trials: Value, sketch: dict[str, complex]) -> Value:
    """Higher for a trial in the sketch's position, and then for one close to it."""
    points = trials[:, [system.names.index(name) for name in sketch]]
    drawn = np.array(list(sketch.values()))
    total = -60 * abs(points - drawn).mean(1) / size_of(drawn)
    if 3 <= len(drawn) <= 30:
        wanted, found = turns(drawn), turns(points)
        total -= 5 * ((abs(wanted) > 0.02) & (found * np.sign(wanted) < -FLAT)).sum(1)
    for shape in system.shapes:
        total += deception(trials[:, [system.names.index(name) for name in shape]])
    if len(sketch) < len(system.points):
        total += score(system, trials) / 3
    return np.nan_to_num(total, nan=-1e9)


@cache
def triples(count: int) -> Value:
    return np.array(list(combinations(range(count), 3)), dtype=int).reshape(-1, 3).T


def turns(points: Value) -> Value:
    value, scale = in_line(*(points[..., column] for column in triples(points.shape[-1])))
    return value / scale


def position_of(points: Value) -> Value:
    """For every three points: the way they turn or, if they are in line, their order."""
    a, b, c = (points[..., column] for column in triples(points.shape[-1]))
    turned = turns(points)
    order = 2 + (same_way(b, a, c)[0] > 0) + 2 * (same_way(a, b, c)[0] > 0)
    return np.where(abs(turned) < FLAT, order, np.sign(turned))
