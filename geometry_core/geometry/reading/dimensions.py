"""Dimensional analysis of geometry's expressions, and the limit on their degree."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.terms.kinds import ANGULAR, DIMENSIONS
from geometry_core.geometry.terms.statements import Expression, Quantity, is_constant, is_directed
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_POWER

DEGREE_TOO_HIGH = "The powers and products here are past the limit."
_MAX_DEGREE = 2 * MAX_POWER


class _Dimension(NamedTuple):
    """The exponents of length and of angle. A bare number has neither, and may stand for either."""

    length: Fraction | int
    angle: Fraction | int

    def to_power(self, exponent: Fraction | int) -> "_Dimension":
        return _Dimension(self.length * exponent, self.angle * exponent)


def check_comparable(members: Sequence[Expression], span: Span) -> None:
    """Raise `ReadError`, with this span, unless it makes sense to compare these expressions.

    Their units must agree, angles must not be compared with lengths, and directed angles must
    occur only in combinations that keep their meaning modulo 180°.
    """
    if not _units_agree(members):
        message = "Check the unit: a length is in cm, an area in cm², an angle in °."
        raise ReadError(message, span, "units")
    if max(map(_degree, members)) > _MAX_DEGREE:
        raise ReadError(DEGREE_TOO_HIGH, span, "limit")
    _common_dimension(members, span)
    if any(map(is_directed, members)) and not all(map(_is_integer_combination, members)):
        raise ReadError(
            "Directed angles count modulo 180°, so they can only be added, subtracted and "
            "multiplied by whole numbers, and cannot be mixed with ordinary angles (∠).",
            span,
            "units",
        )


def _units_agree(members: Sequence[Expression]) -> bool:
    """Whether a unit such as cm² suits the other members that are a single number or quantity."""
    powers = {member.unit_power for member in members if isinstance(member, Num)} - {0}
    if not powers:
        return True
    for member in members:
        if isinstance(member, Quantity) and member.kind != "letter":
            powers.add(DIMENSIONS.get(member.kind, 0))
    return len(powers) == 1


def _degree(expression: Expression) -> int:
    """A bound on the degree once denominators are cleared. Numbers count too, as they also grow."""
    match expression:
        case Add() | Neg():
            return max(_degree(term) for _, term in signed_terms(expression))
        case Mul() | Div():
            return sum(_degree(factor) for _, factor in signed_factors(expression))
        case Pow(base, Num(exponent)):
            return _degree(base) * int(exponent)
        case Call("sqrt", (radicand,)):
            return _degree(radicand)
    return 1


def _dimension(expression: Expression, span: Span) -> _Dimension:
    """The dimension of the expression. Raises `ReadError` if it adds an angle to a length."""
    match expression:
        case Quantity(kind):
            return _Dimension(DIMENSIONS.get(kind, 0), 1 if kind in ANGULAR else 0)
        case Num(in_degrees=in_degrees):
            return _Dimension(0, 1 if in_degrees else 0)
        case Add() | Neg():
            return _common_dimension([term for _, term in signed_terms(expression)], span)
        case Mul() | Div():
            factors = [_dimension(f, span).to_power(sign) for sign, f in signed_factors(expression)]
            return _Dimension(sum(f.length for f in factors), sum(f.angle for f in factors))
        case Pow(base, Num(exponent)):
            return _dimension(base, span).to_power(exponent)
        case Call("sqrt", (radicand,)):
            return _dimension(radicand, span).to_power(Fraction(1, 2))
    raise TypeError(expression)


def _common_dimension(terms: Sequence[Expression], span: Span) -> _Dimension:
    """The dimension of a sum: that of its first term that has one."""
    dimensions = [_dimension(term, span) for term in terms]
    has_angle = any(dimension.angle for dimension in dimensions)
    has_length = any(dimension.length and not dimension.angle for dimension in dimensions)
    if has_angle and has_length:
        message = "A length or an area cannot be equal to an angle, or added to one."
        raise ReadError(message, span, "units")
    return next((each for each in dimensions if each.length or each.angle), _Dimension(0, 0))


def _is_integer_combination(expression: Expression) -> bool:
    """Whether this is a sum of whole multiples of directed angles, and a constant."""
    if is_constant(expression):
        return True
    match expression:
        case Quantity(kind):
            return kind == "directed"
        case Add() | Neg():
            return all(_is_integer_combination(term) for _, term in signed_terms(expression))
        case Mul() | Div():
            factors = signed_factors(expression)
            if any(sign < 0 for sign, _ in factors):
                return False
            others = [factor for _, factor in factors if not _is_integer(factor)]
            return len(others) == 1 and _is_integer_combination(others[0])
    return False


def _is_integer(expression: Expression) -> bool:
    return isinstance(expression, Num) and expression.value.denominator == 1
