"""The order type of a set of points: how each three of them turn.

Two figures with the same order type are "in the same position". Points are complex numbers along
the last axis of an array, and the results have one entry for each of their `triples` there.
"""

from functools import cache
from itertools import combinations

import numpy as np

from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.plane_meaning import in_line, same_direction


@cache
def triples(count: int) -> Array:
    """Three rows of indices, with a column for each way to choose three of so many points."""
    return np.array(list(combinations(range(count), 3)), dtype=int).reshape(-1, 3).T


def orientations(points: Array) -> Array:
    """Between −1 and 1: positive for a left turn, and the nearer to 0 the flatter the triangle."""
    value, scale = in_line(*(points[..., indices] for indices in triples(points.shape[-1])))
    return value / scale


def order_type(points: Array) -> Array:
    """1 for a left turn and −1 for a right turn. For collinear points, a code of their order."""
    a, b, c = (points[..., indices] for indices in triples(points.shape[-1]))
    turns = orientations(points)
    a_is_an_end = same_direction(b, a, c)[0] > 0
    b_is_an_end = same_direction(a, b, c)[0] > 0
    order_code = 2 + a_is_an_end + 2 * b_is_an_end
    return np.where(abs(turns) < DEGENERATE, order_code, np.sign(turns))
