"""A linear relation among quantities, as an equation that a student would write."""

import math
from collections.abc import Mapping
from fractions import Fraction

from geometry_core.expressions.signed_parts import signed_sum
from geometry_core.expressions.tree import Div, Mul, Num
from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.kernel.polynomials import Polynomial, combine, multiply, unknowns
from geometry_core.geometry.matching.constant_recognition import expression_of, recognise
from geometry_core.geometry.matching.equation_shapes import (
    ANGLES,
    RATIOS,
    SQUARES,
    shape_of,
    whole_multiples,
)
from geometry_core.geometry.terms.kinds import ANGULAR
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Inequality,
    Points,
    Quantity,
)


class Unwritable(Exception):
    """A number in the equation has no exact form that could be recognised."""


def exact(value: float) -> Polynomial:
    if (found := recognise(value)) is None:
        raise Unwritable
    return found


def equation_of(family: int, terms: Mapping[Quantity, float], naming: Canonicalizer) -> Equation:
    weights = dict(zip(terms, whole_multiples(list(terms.values())), strict=True))
    figure = naming.figure
    positives = sum(weight > 0 for weight in weights.values())
    if positives == 0 or (2 * positives > len(weights) > positives):
        weights = {quantity: -weight for quantity, weight in weights.items()}
    if family == RATIOS:
        return _proportion(weights, naming)
    power = 2 if family == SQUARES else 1
    if family != ANGLES and len(weights) == 2 and math.prod(weights.values()) < 0:
        level = sum(w * figure.value(q) ** power for q, w in weights.items())
        if abs(level) < 1e-9 * figure.value(next(iter(weights))) ** power:
            return _proportion({q: math.copysign(1, w) for q, w in weights.items()}, naming)
    if len(weights) == 1 and next(iter(weights)).kind != "directed":
        weights, power = dict.fromkeys(weights, 1.0), 1
    if any(quantity.kind == "directed" for quantity in weights):
        return _directed(weights, naming)
    level = sum(weight * figure.value(q) ** power for q, weight in weights.items())
    polynomial = combine(
        (1, multiply(exact(weight), {((quantity, power),): Fraction(1)}))
        for quantity, weight in weights.items()
    )
    left = {monomial: c for monomial, c in polynomial.items() if c > 0}
    right = combine([(1, left), (-1, polynomial), (1, exact(level))])
    in_degrees = any(quantity.kind in ANGULAR for quantity in weights)
    return Equation(expression_of(left, in_degrees), expression_of(right, in_degrees))


def in_directed_angles(equation: Equation, naming: Canonicalizer) -> Equation:
    """The equation with its ordinary angles as directed ones, if it is a sum of angles."""
    shape = shape_of(equation)
    weights: dict[Quantity, float] = {}
    for (kind, points), weight in zip(shape.quantities, shape.weights, strict=True):
        if kind == "angle":
            a, vertex, c = points
            weight, points = weight * naming.figure.side(vertex, a, c), (vertex, a, vertex, c)
        if kind not in ("angle", "directed") or not weight or weight != round(weight):
            return equation
        weights[Quantity("directed", points)] = (
            weights.get(Quantity("directed", points), 0) + weight
        )
    return _directed(weights, naming) if weights else equation


def _directed(weights: Mapping[Quantity, float], naming: Canonicalizer) -> Equation:
    """Reversing a directed angle changes its sign, so either side can be made a plain sum."""
    if any(quantity.kind != "directed" or w != round(w) for quantity, w in weights.items()):
        raise Unwritable
    level = sum(weight * naming.figure.value(quantity) for quantity, weight in weights.items())
    terms = sorted(weights.items(), key=lambda term: term[1] < 0)
    on_left = max(1, min(len(terms) - 1, sum(weight > 0 for _, weight in terms)))
    sides: tuple[list[tuple[int, Expression]], ...] = ([], [])
    for place, (quantity, weight) in enumerate(terms):
        is_reversed = (weight < 0) == (place < on_left)
        points = quantity.points[2:] + quantity.points[:2] if is_reversed else quantity.points
        term: Expression = _at_vertex(points, naming)
        if abs(weight) != 1:
            term = Mul((Num(Fraction(round(abs(weight)))), term))
        sides[place >= on_left].append((1, term))
    if (rest := exact((level + 1e-7) % 180 - 1e-7)) or not sides[1]:
        sides[1].append((1, expression_of(rest, degrees=True)))
    return Equation(*map(signed_sum, sides))


def _at_vertex(points: Points, naming: Canonicalizer) -> Quantity:
    """A directed angle spelt with three points, where its lines meet at a named one."""
    first, second = (naming.line(*pair) for pair in (points[:2], points[2:]))
    vertex = next((point for point in first if point in second), None)
    if vertex and points[0] != points[2] and first != second:
        a, c = (next(p for p in line if naming.figure.apart(p, vertex)) for line in (first, second))
        points = (vertex, a, vertex, c)
    return Quantity("directed", points)


def _proportion(exponents: Mapping[Quantity, float], naming: Canonicalizer) -> Equation:
    if any(exponent != round(exponent) for exponent in exponents.values()):
        raise Unwritable
    above, below = (
        [(q, round(abs(e))) for q, e in exponents.items() if e * sign > 0] for sign in (1, -1)
    )
    factor = exact(math.prod(naming.figure.value(q) ** e for q, e in exponents.items()))
    divisor = math.lcm(*(c.denominator for c in factor.values())) if below else 1
    if factor == {(): 1} and [e for _, e in above + below] == [1] * 4 and len(above) == 2:
        (a, _), (d, _), (b, _), (c, _) = above + below
        return Equation(Div(a, b), Div(c, d))
    left = {tuple(above): Fraction(divisor)}
    right = multiply(combine([(divisor, factor)]), {tuple(sorted(below)): Fraction(1)})
    sides = expression_of(left), expression_of(right)
    return Equation(
        *(sides[::-1] if divisor > 1 and factor == {(): Fraction(1, divisor)} else sides)
    )


def equation_from(polynomial: Polynomial) -> Equation:
    scale = Fraction(
        math.lcm(*(c.denominator for c in polynomial.values())),
        math.gcd(*(c.numerator for c in polynomial.values())),
    )
    sides = [
        {m: c * scale * sign for m, c in polynomial.items() if c * sign > 0} for sign in (1, -1)
    ]
    sides.sort(key=lambda side: (set(side) <= {()}, len(side)))
    in_degrees = any(unknown.kind in ANGULAR for unknown in unknowns(polynomial))
    if len(sides[0]) == 1 and set(sides[1]) == {()}:
        ((monomial, coefficient),) = sides[0].items()
        sides = [{monomial: Fraction(1)}, combine([(1 / coefficient, sides[1])])]
    return Equation(*(expression_of(side, in_degrees) for side in sides))


def inequality_from(excess: Polynomial) -> Inequality:
    in_degrees = any(unknown.kind in ANGULAR for unknown in unknowns(excess))
    scale = math.lcm(*(c.denominator for c in excess.values()))
    sides = ({m: c * scale * sign for m, c in excess.items() if c * sign > 0} for sign in (-1, 1))
    return Inequality(*(expression_of(side, in_degrees) for side in sides))
