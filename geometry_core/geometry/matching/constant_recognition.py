"""Guesses the exact form of a float. A guess is only ever proposed, and then checked exactly."""

import math
from fractions import Fraction

import mpmath

from geometry_core.expressions.signed_parts import signed_product, signed_sum
from geometry_core.expressions.tree import Num, Pow, call
from geometry_core.geometry.kernel.polynomials import Polynomial, combine, constant, square_root
from geometry_core.geometry.terms.statements import Expression


def as_fraction(value: float) -> Fraction | None:
    guess = Fraction(value).limit_denominator(20_000)
    # A simple fraction is seldom this near by chance, so it may carry more rounding error.
    tolerance = max(1e-12, 1e-8 / guess.denominator**2 / (1 + abs(value)))
    return guess if abs(value - guess) <= tolerance * (1 + abs(value)) else None


def recognise(value: float) -> Polynomial | None:
    """A rational, the root of one, or the sum of the two."""
    if not math.isfinite(value):
        return None
    if (guess := as_fraction(value)) is not None:
        return constant(guess)
    if square := as_fraction(value * value):
        return combine([(1 if value > 0 else -1, square_root(square))])
    relation = mpmath.pslq([value * value, value, 1], tol=1e-11, maxcoeff=3000, maxsteps=500)
    if (
        not relation
        or not relation[0]
        or (gap := relation[1] ** 2 - 4 * relation[0] * relation[2]) <= 0
    ):
        return None
    middle = Fraction(-relation[1], 2 * relation[0])
    reach = square_root(Fraction(gap, 4 * relation[0] ** 2))
    return combine([(1, constant(middle)), (1 if value > middle else -1, reach)])


def expression_of(polynomial: Polynomial, degrees: bool = False) -> Expression:
    """The polynomial as a student would write it, positive terms first."""
    terms = []
    for monomial, coefficient in sorted(polynomial.items(), key=lambda t: (t[1] < 0, not t[0])):
        surds = [unknown for unknown, _ in monomial if unknown.kind == "surd"]
        factors: list[Expression] = [
            unknown if exponent == 1 else Pow(unknown, Num(Fraction(exponent)))
            for unknown, exponent in monomial
            if unknown not in surds
        ]
        is_measure = degrees and not factors
        if surds:
            factors.insert(0, call("sqrt", math.prod(int(u.points[0]) for u in surds)))
        size, divisor = abs(coefficient), 1
        if factors or size.denominator not in (1, 2, 4, 5, 10, 20, 25, 50, 100):
            size, divisor = Fraction(size.numerator), size.denominator
        if size != 1 or not factors:
            factors.insert(0, Num(size, in_degrees=is_measure))
        parts = [(1, factor) for factor in factors] + [(-1, Num(Fraction(divisor)))] * (divisor > 1)
        terms.append((1 if coefficient > 0 else -1, signed_product(parts)))
    if not terms:
        return Num(Fraction(0), in_degrees=degrees)
    return signed_sum(terms)
