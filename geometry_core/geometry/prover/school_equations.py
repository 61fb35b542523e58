"""Writes a relation among quantities as the equation that a student would write.

For example, the weights {AB: 1, CD: -1} on logarithms become AB = 2CD. The constant is measured in
the figure and recognised as an exact number, so the result is a guess for the kernel to check.
"""

import math
from collections.abc import Mapping
from fractions import Fraction

from geometry_core.expressions.signed_parts import signed_sum
from geometry_core.expressions.tree import Div, Mul, Num
from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.kernel.polynomials import (
    ONE,
    Polynomial,
    combine,
    multiply,
    unknowns,
)
from geometry_core.geometry.matching.constant_recognition import expression_of, recognise
from geometry_core.geometry.matching.equation_shapes import Family, scale_to_integers, shape_of
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import ANGULAR
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Inequality,
    Points,
    Quantity,
)

Weights = Mapping[Quantity, float]
_ANGLE_TOLERANCE = 1e-7


class Unwritable(Exception):
    """The search derived a fact, but found no line for it that the kernel would accept."""


def equation_from_weights(
    family: Family, weights: Weights, canonicalizer: Canonicalizer
) -> Equation:
    """The equation of this family with these weights that holds in the figure.

    Raises `Unwritable` if a number in it has no exact form that can be recognised.
    """
    figure = canonicalizer.figure
    weights = dict(zip(weights, scale_to_integers(list(weights.values())), strict=True))
    # The positive terms go on the left, which should be the shorter side but not an empty one.
    positive_count = sum(weight > 0 for weight in weights.values())
    if positive_count == 0 or len(weights) / 2 < positive_count < len(weights):
        weights = {quantity: -weight for quantity, weight in weights.items()}
    if family == Family.RATIOS:
        return _proportion(weights, figure)

    power = 2 if family == Family.SQUARES else 1
    first = next(iter(weights))
    if family != Family.ANGLES and len(weights) == 2 and math.prod(weights.values()) < 0:
        is_homogeneous = abs(_total(weights, power, figure)) < 1e-9 * figure.value(first) ** power
        if is_homogeneous:
            return _proportion({q: math.copysign(1, w) for q, w in weights.items()}, figure)
    if any(quantity.kind == "directed" for quantity in weights):
        return _directed_equation(weights, canonicalizer)
    if len(weights) == 1:
        return _linear_equation({first: 1.0}, 1, figure)
    return _linear_equation(weights, power, figure)


def _total(weights: Weights, power: int, figure: Figure) -> float:
    return sum(weight * figure.value(quantity) ** power for quantity, weight in weights.items())


def _exact(value: float) -> Polynomial:
    exact_value = recognise(value)
    if exact_value is None:
        raise Unwritable
    return exact_value


def _linear_equation(weights: Weights, power: int, figure: Figure) -> Equation:
    """The positive terms on the left, and the others with the constant on the right."""
    polynomial = combine(
        (1, multiply(_exact(weight), {((quantity, power),): Fraction(1)}))
        for quantity, weight in weights.items()
    )
    left = _terms_with_sign(polynomial, 1)
    constant = _exact(_total(weights, power, figure))
    right = combine([(1, _terms_with_sign(polynomial, -1)), (1, constant)])
    in_degrees = any(quantity.kind in ANGULAR for quantity in weights)
    return Equation(expression_of(left, in_degrees), expression_of(right, in_degrees))


def _terms_with_sign(polynomial: Polynomial, sign: int, scale: Fraction | int = 1) -> Polynomial:
    """The terms whose coefficients have this sign, made positive and multiplied by the scale."""
    return {
        monomial: abs(coefficient) * scale
        for monomial, coefficient in polynomial.items()
        if coefficient * sign > 0
    }


def _proportion(exponents: Weights, figure: Figure) -> Equation:
    """The equation which says that a product of powers of the quantities is constant."""
    if any(exponent != round(exponent) for exponent in exponents.values()):
        raise Unwritable
    numerator = [(q, round(exponent)) for q, exponent in exponents.items() if exponent > 0]
    denominator = [(q, round(-exponent)) for q, exponent in exponents.items() if exponent < 0]
    value = _exact(math.prod(figure.value(q) ** exponent for q, exponent in exponents.items()))
    are_first_powers = all(exponent == 1 for _, exponent in numerator + denominator)
    if value == ONE and are_first_powers and len(numerator) == len(denominator) == 2:
        a, d, b, c = (quantity for quantity, _ in numerator + denominator)
        return Equation(Div(a, b), Div(c, d))
    scale = math.lcm(*(c.denominator for c in value.values())) if denominator else 1
    left = expression_of({tuple(numerator): Fraction(scale)})
    right = expression_of(
        multiply(combine([(scale, value)]), {tuple(sorted(denominator)): Fraction(1)})
    )
    # CD = 2AB reads better than 2AB = CD.
    if scale > 1 and value == {(): Fraction(1, scale)}:
        return Equation(right, left)
    return Equation(left, right)


def to_directed_angles(equation: Equation, canonicalizer: Canonicalizer) -> Equation:
    """A sum of whole multiples of angles, in directed angles. Any other equation is unchanged."""
    shape = shape_of(equation)
    weights: dict[Quantity, float] = {}
    for (kind, points), weight in zip(shape.quantities, shape.weights, strict=True):
        if kind == "angle":
            a, vertex, c = points
            weight *= canonicalizer.figure.side(vertex, a, c)
            points = (vertex, a, vertex, c)
        if kind not in ("angle", "directed") or not weight or weight != round(weight):
            return equation
        angle = Quantity("directed", points)
        weights[angle] = weights.get(angle, 0) + weight
    return _directed_equation(weights, canonicalizer) if weights else equation


def _directed_equation(weights: Weights, canonicalizer: Canonicalizer) -> Equation:
    """Reversing a directed angle changes its sign, so each side can be a sum with no minus."""
    if any(quantity.kind != "directed" or w != round(w) for quantity, w in weights.items()):
        raise Unwritable
    terms = sorted(weights.items(), key=lambda term: term[1] < 0)
    positive_count = sum(weight > 0 for _, weight in terms)
    left_count = max(1, min(len(terms) - 1, positive_count))
    left = [_angle_term(angle, w, canonicalizer) for angle, w in terms[:left_count]]
    right = [_angle_term(angle, -w, canonicalizer) for angle, w in terms[left_count:]]
    total = _total(weights, 1, canonicalizer.figure)
    # The shift makes a total of just under 180° come out as 0°.
    constant = _exact((total + _ANGLE_TOLERANCE) % 180 - _ANGLE_TOLERANCE)
    if constant or not right:
        right.append(expression_of(constant, degrees=True))
    return Equation(*(signed_sum([(1, term) for term in side]) for side in (left, right)))


def _angle_term(angle: Quantity, weight: float, canonicalizer: Canonicalizer) -> Expression:
    """This multiple of a directed angle, with a positive coefficient."""
    points = angle.points[2:] + angle.points[:2] if weight < 0 else angle.points
    term = _name_by_vertex(points, canonicalizer)
    if abs(weight) == 1:
        return term
    return Mul((Num(Fraction(round(abs(weight)))), term))


def _name_by_vertex(points: Points, canonicalizer: Canonicalizer) -> Quantity:
    """The directed angle, written with three points if its lines meet at a named one."""
    first = canonicalizer.line(*points[:2])
    second = canonicalizer.line(*points[2:])
    vertex = next((point for point in first if point in second), None)
    if vertex and points[0] != points[2] and first != second:
        apart = canonicalizer.figure.apart
        a = next(point for point in first if apart(point, vertex))
        c = next(point for point in second if apart(point, vertex))
        points = (vertex, a, vertex, c)
    return Quantity("directed", points)


def equation_from_polynomial(polynomial: Polynomial) -> Equation:
    """The equation polynomial = 0, with no negative terms, and with any constant side last."""
    scale = Fraction(
        math.lcm(*(coefficient.denominator for coefficient in polynomial.values())),
        math.gcd(*(coefficient.numerator for coefficient in polynomial.values())),
    )
    sides = [_terms_with_sign(polynomial, sign, scale) for sign in (1, -1)]
    left, right = sorted(sides, key=lambda side: (set(side) <= {()}, len(side)))
    if len(left) == 1 and set(right) == {()}:
        # This gives the value of one monomial, so it is solved for that.
        ((monomial, coefficient),) = left.items()
        left = {monomial: Fraction(1)}
        right = combine([(1 / coefficient, right)])
    in_degrees = _has_angles(polynomial)
    return Equation(expression_of(left, in_degrees), expression_of(right, in_degrees))


def inequality_from_polynomial(polynomial: Polynomial) -> Inequality:
    """The inequality 0 < polynomial, with whole coefficients and no negative terms."""
    scale = math.lcm(*(coefficient.denominator for coefficient in polynomial.values()))
    in_degrees = _has_angles(polynomial)
    smaller = expression_of(_terms_with_sign(polynomial, -1, scale), in_degrees)
    larger = expression_of(_terms_with_sign(polynomial, 1, scale), in_degrees)
    return Inequality(smaller, larger)


def _has_angles(polynomial: Polynomial) -> bool:
    return any(unknown.kind in ANGULAR for unknown in unknowns(polynomial))
