"""Guesses the exact form of a float, and writes exact values as expressions.

A guess is only ever a proposal, which the kernel then checks exactly.
"""

import math
from fractions import Fraction

import mpmath

from geometry_core.expressions.signed_parts import signed_product, signed_sum
from geometry_core.expressions.tree import Num, Pow, call
from geometry_core.geometry.kernel.polynomials import (
    Monomial,
    Polynomial,
    combine,
    constant,
    is_surd,
    square_root,
)
from geometry_core.geometry.terms.statements import Expression

_MAX_DENOMINATOR = 20_000
# A number with one of these denominators is written as a decimal, of two places at most.
_DECIMAL_DENOMINATORS = (1, 2, 4, 5, 10, 20, 25, 50, 100)


def recognise(value: float) -> Polynomial | None:
    """The value as a + b√c with rational a, b and c, or None if it does not seem to be one.

    For example, 1.618033988749895 gives 1/2 + √5/2. The result is a polynomial in surds only.
    """
    if not math.isfinite(value):
        return None
    rational = _recognise_rational(value)
    if rational is not None:
        return constant(rational)
    if square := _recognise_rational(value * value):
        return combine([(1 if value > 0 else -1, square_root(square))])
    return _recognise_quadratic_irrational(value)


def _recognise_rational(value: float) -> Fraction | None:
    """The best approximation with a small denominator, if only rounding separates the two."""
    guess = Fraction(value).limit_denominator(_MAX_DENOMINATOR)
    # A simple fraction is seldom this near by chance, so it may carry more rounding error.
    tolerance = max(1e-12, 1e-8 / guess.denominator**2 / (1 + abs(value)))
    return guess if abs(value - guess) <= tolerance * (1 + abs(value)) else None


def _recognise_quadratic_irrational(value: float) -> Polynomial | None:
    """Looks for ax² + bx + c = 0 with the PSLQ integer relation algorithm, and solves it."""
    relation = mpmath.pslq([value * value, value, 1], tol=1e-11, maxcoeff=3000, maxsteps=500)
    if not relation:
        return None
    a, b, c = relation
    discriminant = b * b - 4 * a * c
    if a == 0 or discriminant <= 0:
        return None
    mean_of_roots = Fraction(-b, 2 * a)
    offset = square_root(Fraction(discriminant, 4 * a * a))
    return combine([(1, constant(mean_of_roots)), (1 if value > mean_of_roots else -1, offset)])


def expression_of(polynomial: Polynomial, degrees: bool = False) -> Expression:
    """The polynomial as a student would write it: positive terms first, and the constant last.

    With `degrees`, a term that has no unknown gets a degree sign.
    """
    if not polynomial:
        return Num(Fraction(0), in_degrees=degrees)
    terms = sorted(polynomial.items(), key=lambda term: (term[1] < 0, not term[0]))
    return signed_sum(
        [
            (1 if coefficient > 0 else -1, _write_term(monomial, abs(coefficient), degrees))
            for monomial, coefficient in terms
        ]
    )


def _write_term(monomial: Monomial, coefficient: Fraction, degrees: bool) -> Expression:
    """In the order number, root, unknowns, divisor, as in 3√2·AB/4."""
    surds = [unknown for unknown, _ in monomial if is_surd(unknown)]
    factors: list[Expression] = [
        unknown if exponent == 1 else Pow(unknown, Num(Fraction(exponent)))
        for unknown, exponent in monomial
        if not is_surd(unknown)
    ]
    in_degrees = degrees and not factors
    if surds:
        factors.insert(0, call("sqrt", math.prod(int(surd.points[0]) for surd in surds)))
    divisor = 1
    if factors or coefficient.denominator not in _DECIMAL_DENOMINATORS:
        divisor = coefficient.denominator
        coefficient = Fraction(coefficient.numerator)
    if coefficient != 1 or not factors:
        factors.insert(0, Num(coefficient, in_degrees=in_degrees))
    parts = [(1, factor) for factor in factors]
    if divisor > 1:
        parts.append((-1, Num(Fraction(divisor))))
    return signed_product(parts)
