"""Turns expression trees into quotients of polynomials, and equations into polynomials."""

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

Quotient = tuple[Polynomial, Polynomial]  # a numerator and a denominator
# The caller says what each quantity stands for, and supplies an unknown for each square root of
# something other than a rational number, given the root and its radicand.
QuantityMeaning = Callable[[Quantity], Polynomial]
RadicalNamer = Callable[[Call, Quotient], Quantity]


def polynomial_of(
    equation: Equation, meaning: QuantityMeaning, radical: RadicalNamer
) -> Polynomial:
    """What vanishes when the equation holds, its denominators cleared."""
    (a, b), (c, d) = (quotient_of(s, meaning, radical) for s in (equation.left, equation.right))
    return subtract(a, c) if b == d else subtract(multiply(a, d), multiply(c, b))


def quotient_of(node: Expression, meaning: QuantityMeaning, radical: RadicalNamer) -> Quotient:
    """The expression as a quotient, not in lowest terms. May raise `polynomials.TooLarge`."""
    match node:
        case Quantity():
            return meaning(node), ONE
        case Num(value):
            return constant(value), ONE
        case Add() | Neg():
            numerator, denominator = constant(0), ONE
            for sign, term in signed_terms(node):
                a, b = quotient_of(term, meaning, radical)
                if b != denominator:
                    a = multiply(a, denominator)
                    numerator, denominator = multiply(numerator, b), multiply(denominator, b)
                numerator = combine([(1, numerator), (sign, a)])
            return numerator, denominator
        case Mul() | Div():
            numerator = denominator = ONE
            for exponent, factor in signed_factors(node):
                a, b = quotient_of(factor, meaning, radical)
                if exponent < 0:
                    a, b = b, a
                numerator, denominator = multiply(numerator, a), multiply(denominator, b)
            if set(denominator) == {()}:  # a rational number
                return combine([(1 / denominator[()], numerator)]), ONE
            return numerator, denominator
        case Pow(base, Num(exponent)):
            a, b = quotient_of(base, meaning, radical)
            return power(a, int(exponent)), power(b, int(exponent))
        case Call("sqrt", (radicand,)):
            a, b = quotient_of(radicand, meaning, radical)
            if b == ONE and not a:
                return constant(0), ONE
            if b == ONE and set(a) == {()} and a[()] > 0:
                return square_root(a[()]), ONE
            return variable(radical(node, (a, b))), ONE
    raise TypeError(node)
