"""Expression trees as quotients of polynomials."""

from collections.abc import Callable

from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.kernel.polynomials import (
    ONE,
    Polynomial,
    combine,
    constant,
    multiply,
    power,
    square_root,
    subtract,
    variable,
)
from geometry_core.geometry.terms.statements import Equation, Expression, Quantity

Quotient = tuple[Polynomial, Polynomial]
# Says what a quantity stands for, and names the root of a quotient that is no plain number.
Meanings = Callable[[Quantity], Polynomial]
Radicals = Callable[[Call, Quotient], Quantity]


def polynomial_of(equation: Equation, meaning: Meanings, radical: Radicals) -> Polynomial:
    """What vanishes when the equation holds, its denominators cleared."""
    (a, b), (c, d) = (quotient_of(s, meaning, radical) for s in (equation.left, equation.right))
    return subtract(a, c) if b == d else subtract(multiply(a, d), multiply(c, b))


def quotient_of(node: Expression, meaning: Meanings, radical: Radicals) -> Quotient:
    match node:
        case Quantity():
            return meaning(node), ONE
        case Num(value):
            return constant(value), ONE
        case Add() | Neg():
            above, below = constant(0), ONE
            for sign, term in signed_terms(node):
                a, b = quotient_of(term, meaning, radical)
                if b != below:
                    above, a, below = multiply(above, b), multiply(a, below), multiply(below, b)
                above = combine([(1, above), (sign, a)])
            return above, below
        case Mul() | Div():
            above = below = ONE
            for exponent, factor in signed_factors(node):
                a, b = quotient_of(factor, meaning, radical)[::exponent]
                above, below = multiply(above, a), multiply(below, b)
            if set(below) == {()}:
                return combine([(1 / below[()], above)]), ONE
            return above, below
        case Pow(base, Num(exponent)):
            a, b = quotient_of(base, meaning, radical)
            return power(a, int(exponent)), power(b, int(exponent))
        case Call("sqrt", (radicand,)):
            a, b = quotient_of(radicand, meaning, radical)
            if b == ONE and set(a) <= {()} and all(value > 0 for value in a.values()):
                return square_root(a[()]) if a else a, ONE
            return variable(radical(node, (a, b))), ONE
    raise TypeError(node)
