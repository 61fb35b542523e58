"""Translates statements of plane geometry into polynomial conditions: values that must be zero.

The translation needs only dot and cross products, so it serves coordinates, complex numbers and the
area method alike. A statement may say more than its conditions do, as a bisector does in being the
internal one. That only weakens a given. For a goal, the figure is left to show the rest.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple, Protocol

from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers.field import FractionField, Scalar
from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import ZERO, Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.calculation.basic_relations import (
    AFFINE_WEIGHTS,
    BasicRelation,
    basic_relations,
)
from geometry_core.geometry.semantics.evaluation import linear_form
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Points,
    Quantity,
    Statement,
    atoms,
    quantities,
    replace_quantities,
)

_MAX_DENOMINATOR_OF_ANGLE = 6
_TOLERANCE = 1e-9


class PlaneAlgebra(Protocol):
    """An exact model of the plane, whose points have names."""

    field: FractionField

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        """The dot product of the vectors AB and CD."""

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        """The cross product of the vectors AB and CD."""

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        """Values that are zero just when Σ weight · point is. The weights add up to 0."""


class _AngleCondition(NamedTuple):
    """cosine_weight · cosᵖθ + sine_weight · sinᵖθ = 0, where p is the power."""

    cosine_weight: int
    sine_weight: int
    power: int


# These are the values of θ, modulo 180°, that have a condition with rational coefficients.
_ANGLE_CONDITIONS = {
    0: _AngleCondition(0, 1, 1),
    30: _AngleCondition(1, -3, 2),
    45: _AngleCondition(1, -1, 1),
    60: _AngleCondition(3, -1, 2),
    90: _AngleCondition(1, 0, 1),
    120: _AngleCondition(3, -1, 2),
    135: _AngleCondition(1, 1, 1),
    150: _AngleCondition(1, -3, 2),
}


def statement_conditions(atom: Atom, plane: PlaneAlgebra, figure: Figure) -> list[Scalar]:
    """Values that are zero where the statement holds. There are none for a mere fact of position.

    Raises `Undecided` for an equation that is no polynomial, such as AB + BC = 5.
    """
    relations = basic_relations(atom)
    if isinstance(atom, Equation) and not relations:
        return [_equation_condition(atom, plane, figure)]
    return [value for each in relations for value in relation_conditions(each, plane, figure)]


def goal_conditions(goal: Sequence[Statement], plane: PlaneAlgebra, figure: Figure) -> list[Scalar]:
    """The conditions of all its parts. Raises `Undecided` unless each part has some."""
    by_part = [statement_conditions(atom, plane, figure) for atom in atoms(goal)]
    if not all(by_part) or any(map(is_position, atoms(goal))):
        raise Undecided
    return [value for values in by_part for value in values]


def parallel_ratio(sought: Expression, follows: Callable[[BasicRelation], bool]) -> Points | None:
    """The points A, B, C, D, if the expression is AB/CD and it `follows` that AB ∥ CD."""
    match sought:
        case Div(Quantity("length", first), Quantity("length", second)):
            if follows(BasicRelation("parallel", first + second)):
                return first + second
    return None


def relation_conditions(
    relation: BasicRelation, plane: PlaneAlgebra, figure: Figure
) -> list[Scalar]:
    """Values that are zero where the relation holds. Lengths are compared by their squares."""
    kind, points, fraction = relation
    if kind == "divides":
        whole, part = fraction.denominator, fraction.numerator
        return plane.balance(dict(zip(points, (whole, part - whole, -part), strict=True)))
    if kind in AFFINE_WEIGHTS:
        weights = dict.fromkeys(points, 0)
        for point, weight in zip(points, AFFINE_WEIGHTS[kind], strict=True):
            weights[point] += weight
        return plane.balance(weights)

    def square(a: str, b: str) -> Scalar:
        return plane.dot(a, b, a, b)

    def equal_angles(first: Points, second: Points) -> list[Scalar]:
        _, sine = _cosine_and_sine(plane, [(first, 1), (second, -1)])
        return [sine]

    match kind, points:
        case "collinear", (a, b, c):
            return [plane.cross(a, b, a, c)]
        case "parallel", (a, b, c, d):
            return [plane.cross(a, b, c, d)]
        case "perpendicular", (a, b, c, d):
            return [plane.dot(a, b, c, d)]
        case "equal", (a, b, c, d):
            return [square(a, b) - square(c, d)]
        case "quarter_turn", (a, b, c):
            return [
                plane.dot(a, b, b, c),
                plane.cross(a, b, b, c) - figure.side(a, b, c) * square(a, b),
            ]
        case "halves", (a, b, c, d):
            return [plane.cross(a, b, a, c) + plane.cross(a, b, a, d)]
        case "proportional", (a, b, c, d, e, f):
            return [square(a, b) * square(e, f) - square(b, c) * square(d, e)]
        case "bisects", (x, a, v, c):
            return equal_angles((v, a, v, x), (v, x, v, c))
        case "concyclic", (a, b, c, d):
            return equal_angles((c, a, c, b), (d, a, d, b))
        case "touches", (p, t, a, b):
            return equal_angles((t, p, t, a), (b, t, b, a))
    raise Undecided


def _cosine_and_sine(
    plane: PlaneAlgebra, angles: Sequence[tuple[Points, int]]
) -> tuple[Scalar, Scalar]:
    """The cosine and the sine of a sum of angles, both times one positive factor.

    Each angle is from AB to CD, and comes with its multiple. The addition formulas do the rest.
    """
    cosine, sine = plane.field.one, plane.field.zero
    for points, multiple in angles:
        c = plane.dot(*points)
        s = plane.cross(*points) * (1 if multiple > 0 else -1)
        for _ in range(abs(multiple)):
            cosine, sine = cosine * c - sine * s, sine * c + cosine * s
    return cosine, sine


def _equation_condition(equation: Equation, plane: PlaneAlgebra, figure: Figure) -> Scalar:
    if all(quantity.kind in ("angle", "directed") for quantity in quantities(equation)):
        return _angle_sum_condition(equation.difference, plane, figure)
    # Only squared lengths are polynomials, so both sides may have to be squared once or twice.
    for power in (1, 2, 4):
        with suppress(Undecided):
            left = exact_value(equation.left, plane, figure, power)
            return left - exact_value(equation.right, plane, figure, power)
    raise Undecided


def _angle_sum_condition(angle_sum: Expression, plane: PlaneAlgebra, figure: Figure) -> Scalar:
    """The condition that a linear combination of angles, plus a constant, is 0 modulo 180°."""
    weights = linear_form(angle_sum)
    if not weights:
        raise Undecided
    for scale in range(1, _MAX_DENOMINATOR_OF_ANGLE + 1):
        if all(_is_whole(weight * scale) for weight in weights.values()):
            break
    else:
        raise Undecided
    total = -scale * figure.value(replace_quantities(angle_sum, lambda _: ZERO))
    condition = _ANGLE_CONDITIONS.get(round(total) % 180)
    if condition is None or not _is_whole(total):
        raise Undecided
    angles = [_as_directed(angle, round(w * scale), figure) for angle, w in weights.items()]
    cosine, sine = _cosine_and_sine(plane, angles)
    cosine_weight, sine_weight, power = condition
    return cosine_weight * cosine**power + sine_weight * sine**power


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) < _TOLERANCE


def _as_directed(angle: Quantity, multiple: int, figure: Figure) -> tuple[Points, int]:
    """A multiple of an angle as a multiple of a directed one. The figure gives the sign."""
    if angle.kind == "directed":
        return angle.points, multiple
    a, vertex, c = angle.points
    return (vertex, a, vertex, c), multiple * (figure.side(vertex, a, c) or 1)


def exact_value(
    expression: Expression, plane: PlaneAlgebra, figure: Figure, power: int = 1
) -> Scalar:
    """The expression to this power. Raises `Undecided` unless each length is then squared."""
    match expression:
        case Num(value):
            return plane.field.number(value) ** power
        case Quantity("length", (a, b)) if power % 2 == 0:
            return plane.dot(a, b, a, b) ** (power // 2)
        case Quantity("area", vertices):
            return _polygon_area(vertices, plane, figure) ** power
        case Call("sqrt", (radicand,)) if power % 2 == 0:
            return exact_value(radicand, plane, figure, power // 2)
        case Pow(base, Num(exponent)):
            return exact_value(base, plane, figure, power * int(exponent))
        case Mul() | Div():
            product = plane.field.one
            for sign, factor in signed_factors(expression):
                product *= exact_value(factor, plane, figure, power) ** sign
            return product
        case Add() | Neg():
            total = plane.field.zero
            for sign, term in signed_terms(expression):
                total += sign * exact_value(term, plane, figure)
            return total**power
    raise Undecided


def _polygon_area(vertices: Points, plane: PlaneAlgebra, figure: Figure) -> Scalar:
    """The shoelace formula, with the sign that makes it positive in the figure."""
    first, *others = vertices
    sides = list(pairwise(others))
    at = figure.places
    orientation = sum(
        ((at[p] - at[first]).conjugate() * (at[q] - at[first])).imag[0] for p, q in sides
    )
    doubled = sum((plane.cross(first, p, first, q) for p, q in sides), start=plane.field.zero)
    return doubled / (2 if orientation > 0 else -2)
