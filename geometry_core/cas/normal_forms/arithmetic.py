"""Arithmetic that is left undone in a formula, as in 2·3x or x + 0. Only the tree is looked at."""

from fractions import Fraction

from geometry_core.expressions.tree import (
    ONE,
    PI,
    ZERO,
    Add,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    as_rational,
    map_children,
    product,
    strip_minus,
    to_node,
    total,
    walk,
)

_HALF_TURN = Num(Fraction(180))
_MAX_WORKED_EXPONENT = 12  # 2¹⁰⁰ is best left as it is


def has_arithmetic(tree: Node) -> bool:
    """Is an operation on plain numbers left anywhere in it?"""
    return any(work_out_outermost(part) is not None for part in walk(without_degrees(tree)))


def work_out_outermost(tree: Node) -> Node | None:
    """The tree with the plain numbers among its operands combined, or None if none combine."""
    match tree:
        case Add(terms):
            numbers = [value for term in terms if (value := as_rational(term)) is not None]
            if len(numbers) > 1 or 0 in numbers:
                return total(term for term in terms if as_rational(term) is None) + sum(numbers)
        case Mul(factors):
            numbers = [value for factor in factors if (value := as_rational(factor)) is not None]
            if len(numbers) > 1 or 0 in numbers or 1 in numbers:
                coefficient = Fraction(1)
                for number in numbers:
                    coefficient *= number
                return coefficient * product(f for f in factors if as_rational(f) is None)
        case Div(Num(numerator), Num(denominator)) if denominator:
            reduced = to_node(numerator / denominator)
            return None if reduced == tree else reduced
        case Pow(base, Num(exponent)) if exponent.denominator == 1:
            value = as_rational(base)
            if value is not None and 0 < exponent <= _MAX_WORKED_EXPONENT:
                return to_node(value ** int(exponent))
    return None


def without_neutral_elements(tree: Node) -> Node:
    """Drop every + 0, + 0·u, ·1, /1, power of 1 and double minus. The domain may grow."""
    tree = map_children(tree, without_neutral_elements)
    match tree:
        case Add(terms):
            return total(terms)
        case Mul(factors) if ZERO in factors or ONE in map(strip_minus, factors):
            return product(factors)
        case Neg(inner):
            return -inner
        case Div(numerator, denominator) if numerator == ZERO or denominator == ONE:
            return numerator
        case Pow(base, exponent) if exponent in (ZERO, ONE):
            return base**exponent
    return tree


def degrees_of(tree: Node) -> Node | None:
    """The 30 of 30°, which is read as 30π/180."""
    match tree:
        case Div(Mul((count, unit)), denominator) if unit == PI and denominator == _HALF_TURN:
            return count
    return None


def without_degrees(tree: Node) -> Node:
    """Put 30 for 30°, so that it does not look like a fraction to cancel."""
    return map_children(degrees_of(tree) or tree, without_degrees)
