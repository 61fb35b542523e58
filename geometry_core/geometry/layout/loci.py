"""The line or circle on which a constraint puts a point, for many trial figures at once.

No constraint has a formula for its locus. It is evaluated at four probes, a line or circle is
fitted to the values, and a fifth probe tells whether the fit is exact.

Points are complex numbers. A `Places` maps each point's name to its coordinates in every trial, and
its `size` is the scale of the figure.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Div, Mul, Neg, Pow
from geometry_core.geometry.semantics.constraints import Constraint, modulo_180
from geometry_core.geometry.semantics.evaluation import (
    Places,
    cross,
    dot,
    evaluate,
    is_variable_key,
    linear_form,
    squared_length,
)
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Quantity,
    is_directed,
    points_of,
)

# For an ordinary angle: in each trial, 1 if it turns left and −1 if it turns right.
Orientation = Callable[[Quantity], Array | int]

_PROBES = np.array([0, 1, -1, 1j, 0.37 - 1.21j])[:, None]
# NaN fails every comparison, so a fit to it is never exact.
_NOT_A_LOCUS = np.array(np.nan)

# Tolerances for rounding error, with coefficients scaled to about 1.
_SAME_VALUE = 1e-9
_STRAIGHT = 1e-12  # a smaller quadratic coefficient makes a line
_PARALLEL = 1e-10  # a smaller determinant means that two lines do not meet
_TANGENT = 1e-13  # a smaller discriminant means that two loci touch


class LineOrCircle(NamedTuple):
    """The points origin + size·w at which quadratic·|w|² + dot(linear, w) + constant = 0.

    It is a line where `quadratic` is 0. Each coefficient is an array over the trials.
    """

    quadratic: Array
    linear: Array  # complex
    constant: Array
    origin: Array
    size: Array | float
    exact: Array  # false where the constraint gives no line or circle, or holds everywhere

    @property
    def coefficients(self) -> tuple[Array, Array, Array]:
        return self.quadratic, self.linear, self.constant


def locus_of(
    constraint: Constraint,
    point: str,
    places: Places[Array],
    origin: Array,
    orientation: Orientation | None = None,
) -> LineOrCircle:
    """Where the point may go if the constraint is to hold while all other points stay."""

    def function(z: Array) -> Array:
        return implicit_function(constraint, point, z, places, orientation)

    return fit_locus(function, origin, places.size)


def fit_locus(
    function: Callable[[Array], Array], origin: Array, size: Array | float
) -> LineOrCircle:
    """The zeros of a real function of a point, taken to be a line or a circle."""
    probes = origin + size * _PROBES
    # The sum gives the values the probes' shape, even if the function is constant.
    constant, east, west, north, at_fifth_probe = function(probes) + 0 * probes.real
    quadratic = (east + west) / 2 - constant
    linear = (east - west) / 2 + 1j * (north - quadratic - constant)
    scale = abs(quadratic) + abs(linear)

    predicted = quadratic * squared_length(_PROBES[4]) + dot(linear, _PROBES[4]) + constant
    fits = abs(predicted - at_fifth_probe) <= _SAME_VALUE * (scale + abs(constant))
    varies = (scale > _SAME_VALUE * abs(constant)) & (scale > 0)
    quadratic = np.where(abs(quadratic) < _STRAIGHT * scale, 0, quadratic)
    return LineOrCircle(
        quadratic / scale, linear / scale, constant / scale, origin, size, fits & varies
    )


def implicit_function(
    constraint: Constraint,
    point: str,
    z: Array,
    places: Places[Array],
    orientation: Orientation | None,
) -> Array:
    """With the point at z: a value with the constraint's zeros, if possible quadratic in z."""
    places = Places({**places, point: z}, places.size)
    equation = constraint.source
    if not isinstance(equation, Equation) or is_directed(equation):
        # The residual of a fact, such as collinearity, is a polynomial already.
        residual, _scale = constraint.residual(places)
        return residual
    if any(map(is_variable_key, constraint.names)):
        # With an unknown number in it, the equation does not confine the point.
        return _NOT_A_LOCUS

    form = linear_form(equation.difference)
    if form and all(q.kind == "angle" and weight == round(weight) for q, weight in form.items()):
        # An equation in angles gives a line or a circle only modulo 180°, and to take it so needs
        # the direction in which each angle turns.
        if orientation is None:
            return _NOT_A_LOCUS
        residual, _scale = modulo_180(equation, places, orientation)
        return residual

    # What is left is an equation in lengths or areas, a/b = c/d, which is cross-multiplied.
    a, b = _numerator_and_denominator(equation.left, places)
    c, d = _numerator_and_denominator(equation.right, places)
    if _has_power_of(point, equation.left) or _has_power_of(point, equation.right):
        return a * d - b * c
    # A length is a square root of the coordinates, so square both sides.
    return (a * d) ** 2 - (b * c) ** 2


def _numerator_and_denominator(node: Expression, places: Places[Array]) -> tuple[Array, Array]:
    def product(sign: int) -> Array:
        values = [
            evaluate(factor, places) for power, factor in signed_factors(node) if power == sign
        ]
        return np.prod(np.broadcast_arrays(1.0, *values), 0)

    return product(1), product(-1)


def _has_power_of(point: str, node: Expression) -> bool:
    """Is a quantity that depends on the point raised to a power, as in PA² + PB²?"""
    if isinstance(node, Add | Neg):
        return any(_has_power_of(point, term) for _, term in signed_terms(node))
    if isinstance(node, Mul | Div):
        return any(_has_power_of(point, factor) for _, factor in signed_factors(node))
    return isinstance(node, Pow) and point in points_of(node)


def nearest(locus: LineOrCircle, guess: Array) -> Array:
    """The point of the locus that is nearest to the guess."""
    quadratic, linear, constant = locus.coefficients
    w = (guess - locus.origin) / locus.size
    on_line = w - linear * (dot(linear, w) + constant) / squared_length(linear)
    centre = -linear / (2 * quadratic)
    radius = np.sqrt(squared_length(centre) - constant / quadratic)
    on_circle = centre + radius * (w - centre) / abs(w - centre)
    return locus.origin + locus.size * np.where(quadratic == 0, on_line, on_circle)


def are_same(first: LineOrCircle, second: LineOrCircle) -> Array:
    """Are they one line or circle? They must have the same origin and size."""
    pairs = list(zip(first.coefficients, second.coefficients, strict=True))
    if_equal = sum(abs(a - b) for a, b in pairs)
    if_opposite = sum(abs(a + b) for a, b in pairs)
    return np.minimum(if_equal, if_opposite) < _SAME_VALUE


def intersections(first: LineOrCircle, second: LineOrCircle) -> tuple[Array, Array]:
    """Both common points, with NaN where there is none. Two lines give theirs as the first.

    The loci must have the same origin and size.
    """
    are_lines = (first.quadratic == 0) & (second.quadratic == 0)
    determinant = cross(first.linear, second.linear)
    of_lines = 1j * (first.constant * second.linear - second.constant * first.linear) / determinant
    of_lines = np.where(abs(determinant) > _PARALLEL, of_lines, np.nan)

    # Otherwise, intersect their radical axis with the more curved of the two.
    axis_linear = second.quadratic * first.linear - first.quadratic * second.linear
    axis_constant = second.quadratic * first.constant - first.quadratic * second.constant
    is_first = abs(first.quadratic) > abs(second.quadratic)
    quadratic, linear, constant = (
        np.where(is_first, a, b)
        for a, b in zip(first.coefficients, second.coefficients, strict=True)
    )
    # The axis is start + t·along, and t solves a quadratic equation.
    start = -axis_constant * axis_linear / squared_length(axis_linear)
    along = 1j * axis_linear / abs(axis_linear)
    middle = -dot(linear, along) / (2 * quadratic)
    at_start = quadratic * squared_length(start) + dot(linear, start) + constant
    discriminant = middle**2 - at_start / quadratic
    half_chord = np.sqrt(np.where(abs(discriminant) < _TANGENT, 0, discriminant))
    one, other = start + along * (middle + half_chord), start + along * (middle - half_chord)
    return (
        first.origin + first.size * np.where(are_lines, of_lines, one),
        first.origin + first.size * np.where(are_lines, np.nan, other),
    )
