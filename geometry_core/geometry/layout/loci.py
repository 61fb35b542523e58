"""Lines and circles on which a point must lie, for many trial figures at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Div, Mul, Neg, Pow
from geometry_core.geometry.semantics.evaluation import (
    Places,
    Value,
    cross,
    dot,
    evaluate,
    is_letter_key,
    linear_form,
    norm,
)
from geometry_core.geometry.semantics.plane_meaning import Test, turning
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Quantity,
    is_directed,
    points_of,
)

Signs = Callable[[Quantity], Value]
_PROBES = np.array([0, 1, -1, 1j, 0.37 - 1.21j])[:, None]


class Locus(NamedTuple):
    """The points origin + size·w at which bend·|w|² + slope·w + level vanishes."""

    bend: Value
    slope: Value
    level: Value
    origin: Value
    size: Value
    exact: Value  # false where the condition is no line or circle, or holds everywhere


def locus(test: Test, point: str, at: Places, origin: Value, signs: Signs | None = None) -> Locus:
    return fitted(lambda spots: polynomial(test, point, spots, at, signs), origin, at.size)


def fitted(function: Callable[[Value], Value], origin: Value, size: Value) -> Locus:
    """Fit a line or circle to a function's zeros at a few spots, and probe the fit."""
    spots = origin + size * _PROBES
    level, east, west, north, probe = function(spots) + 0 * spots.real
    bend = (east + west) / 2 - level
    slope = (east - west) / 2 + 1j * (north - bend - level)
    scale = abs(bend) + abs(slope)
    miss = bend * norm(_PROBES[4]) + dot(slope, _PROBES[4]) + level - probe
    exact = (abs(miss) <= 1e-9 * (scale + abs(level))) & (scale > 1e-9 * abs(level)) & (scale > 0)
    bend = np.where(abs(bend) < 1e-12 * scale, 0, bend)
    return Locus(bend / scale, slope / scale, level / scale, origin, size, exact)


def polynomial(test: Test, point: str, spots: Value, at: Places, signs: Signs | None) -> Value:
    """A function with the test's zeros that stands a chance of being a line or circle."""
    equation, at = test.source, Places({**at, point: spots}, at.size)
    if not isinstance(equation, Equation) or is_directed(equation):
        return test.scaled(at)[0]
    if any(map(is_letter_key, test.names)):
        return np.nan
    form = linear_form(equation.difference)
    if form and all(q.kind == "angle" and w == round(w) for q, w in form.items()):
        return turning(equation, at, signs)[0] if signs else np.nan
    (a, b), (c, d) = _fraction(equation.left, at), _fraction(equation.right, at)
    has_squares = any(_squares(side, point) for side in (equation.left, equation.right))
    return a * d - b * c if has_squares else (a * d) ** 2 - (b * c) ** 2


def _fraction(node: Expression, at: Places) -> tuple[Value, Value]:
    parts = signed_factors(node)
    above = [evaluate(part, at) for power, part in parts if power > 0]
    below = [evaluate(part, at) for power, part in parts if power < 0]
    return np.prod(np.broadcast_arrays(1.0, *above), 0), np.prod(
        np.broadcast_arrays(1.0, *below), 0
    )


def _squares(node: Expression, point: str) -> bool:
    if isinstance(node, Add | Neg):
        return any(_squares(term, point) for _, term in signed_terms(node))
    if isinstance(node, Mul | Div):
        return any(_squares(factor, point) for _, factor in signed_factors(node))
    return isinstance(node, Pow) and point in points_of(node)


def nearest(path: Locus, guess: Value) -> Value:
    w = (guess - path.origin) / path.size
    on_line = w - path.slope * (dot(path.slope, w) + path.level) / norm(path.slope)
    centre = -path.slope / (2 * path.bend)
    radius = np.sqrt(norm(centre) - path.level / path.bend)
    on_circle = centre + radius * (w - centre) / abs(w - centre)
    return path.origin + path.size * np.where(path.bend == 0, on_line, on_circle)


def alike(first: Locus, second: Locus) -> Value:
    """Are they one and the same line or circle?"""
    gaps: list[Value] = [
        sum(abs(mine - sign * theirs) for mine, theirs in zip(first[:3], second[:3], strict=True))
        for sign in (1, -1)
    ]
    return np.minimum(gaps[0], gaps[1]) < 1e-9


def crossings(first: Locus, second: Locus) -> tuple[Value, Value]:
    """Both meeting points, NaN where there is none. Two lines give theirs first."""
    straight = (first.bend == 0) & (second.bend == 0)
    determinant = cross(first.slope, second.slope)
    corner = 1j * (first.level * second.slope - second.level * first.slope) / determinant
    corner = np.where(abs(determinant) > 1e-10, corner, np.nan)

    # Otherwise their common chord is met with the more curved of the two.
    slope = second.bend * first.slope - first.bend * second.slope
    level = second.bend * first.level - first.bend * second.level
    pick = abs(first.bend) > abs(second.bend)
    bend, curve_slope, curve_level = (
        np.where(pick, mine, theirs) for mine, theirs in zip(first[:3], second[:3], strict=True)
    )
    start, along = -level * slope / norm(slope), 1j * slope / abs(slope)
    middle = -dot(curve_slope, along) / (2 * bend)
    square = middle**2 - (bend * norm(start) + dot(curve_slope, start) + curve_level) / bend
    reach = np.sqrt(np.where(abs(square) < 1e-13, 0, square))
    one, other = (start + along * (middle + sign * reach) for sign in (1, -1))
    return (
        first.origin + first.size * np.where(straight, corner, one),
        first.origin + first.size * np.where(straight, np.nan, other),
    )
