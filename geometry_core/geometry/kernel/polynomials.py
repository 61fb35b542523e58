"""Sparse polynomials over the rationals, in unknowns such as lengths and angles.

The square root of a prime (a "surd") is treated as one more unknown, whose square is replaced by
the prime. So 2√3·AB is one term, and arithmetic stays exact.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

from geometry_core.geometry.terms.statements import Quantity

Monomial = tuple[tuple[Quantity, int], ...]  # sorted, with positive exponents
Polynomial = dict[Monomial, Fraction]  # no zero coefficients; never changed once made
MonicForm = frozenset[tuple[Monomial, Fraction]]

ONE: Polynomial = {(): Fraction(1)}
_MAX_PRODUCTS = 20_000
_MAX_TRIAL_DIVISOR = 2_000
_ROOT_SCALE = 2**256  # a surd is bracketed between multiples of its reciprocal


class TooLarge(Exception):
    """The expansion is past what one step may ask for."""


def constant(value: Fraction | int) -> Polynomial:
    return {(): Fraction(value)} if value else {}


def variable(unknown: Quantity) -> Polynomial:
    return {((unknown, 1),): Fraction(1)}


def is_surd(unknown: Quantity) -> bool:
    return unknown.kind == "surd"


def square_root(value: Fraction) -> Polynomial:
    """The root of a rational that is not negative, as a multiple of roots of primes."""
    rest = value.numerator * value.denominator
    outside = 1  # the factor taken out from under the root
    inside = []  # the primes that stay under it
    for divisor in range(2, min(math.isqrt(rest), _MAX_TRIAL_DIVISOR) + 1):
        while rest % (divisor * divisor) == 0:
            rest, outside = rest // (divisor * divisor), outside * divisor
        if rest % divisor == 0:
            rest //= divisor
            inside.append(divisor)
    if math.isqrt(rest) ** 2 == rest:
        outside *= math.isqrt(rest)
    else:
        inside.append(rest)
    monomial = tuple(sorted((Quantity("surd", (str(prime),)), 1) for prime in inside))
    return {monomial: Fraction(outside, value.denominator)} if outside else {}


def sign_of_constant(number: Polynomial) -> int:
    """The sign of a sum of surds, by exact interval arithmetic. 0 if it is not told from zero."""
    if len(number) == 1:
        return 1 if max(number.values()) > 0 else -1
    low = high = Fraction(0)
    for monomial, coefficient in number.items():
        radicand = math.prod(int(surd.points[0]) ** exponent for surd, exponent in monomial)
        floor = math.isqrt(radicand * _ROOT_SCALE**2)
        ends = coefficient * floor, coefficient * (floor + 1)
        low, high = low + min(ends), high + max(ends)
    if low > 0:
        return 1
    return -1 if high < 0 else 0


def combine(terms: Iterable[tuple[Fraction | int, Polynomial]]) -> Polynomial:
    """The linear combination of the polynomials with these weights."""
    result: Polynomial = {}
    for weight, polynomial in terms:
        for monomial, coefficient in polynomial.items():
            term = coefficient if weight == 1 else weight * coefficient
            result[monomial] = result[monomial] + term if monomial in result else term
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def subtract(first: Polynomial, second: Polynomial) -> Polynomial:
    return combine([(1, first), (-1, second)])


def multiply(first: Polynomial, second: Polynomial) -> Polynomial:
    """Raises `TooLarge` rather than expand a huge product."""
    if first == ONE or second == ONE:
        return second if first == ONE else first
    if len(first) * len(second) > _MAX_PRODUCTS:
        raise TooLarge
    return combine(
        (a * b, _product(left, right)) for left, a in first.items() for right, b in second.items()
    )


def _product(first: Monomial, second: Monomial) -> Polynomial:
    exponents, coefficient = dict(first), 1
    for unknown, exponent in second:
        exponents[unknown] = exponents.get(unknown, 0) + exponent
        if is_surd(unknown) and exponents[unknown] == 2:
            coefficient *= int(unknown.points[0])
            del exponents[unknown]
    return {tuple(sorted(exponents.items())): Fraction(coefficient)}


def power(base: Polynomial, exponent: int) -> Polynomial:
    result = ONE
    for _ in range(exponent):
        result = multiply(result, base)
    return result


def unknowns(polynomial: Polynomial) -> frozenset[Quantity]:
    """The unknowns that occur in it, surds apart."""
    return frozenset(u for monomial in polynomial for u, _ in monomial if not is_surd(u))


def by_powers(polynomial: Polynomial, unknown: Quantity) -> dict[int, Polynomial]:
    """The coefficient of each power of one unknown."""
    parts: dict[int, Polynomial] = {}
    for monomial, coefficient in polynomial.items():
        rest = tuple(factor for factor in monomial if factor[0] != unknown)
        parts.setdefault(dict(monomial).get(unknown, 0), {})[rest] = coefficient
    return parts


def cancel(polynomial: Polynomial, is_nonzero: Callable[[Quantity], bool]) -> Polynomial:
    """Divide out the unknowns that are in every term and are not zero."""
    rows = [dict(monomial) for monomial in polynomial]
    common = {u: min(row.get(u, 0) for row in rows) for u in rows[0]} if len(rows) > 1 else {}
    common = {u: exponent for u, exponent in common.items() if exponent and is_nonzero(u)}
    if not common:
        return polynomial
    return {
        tuple((u, e - common.get(u, 0)) for u, e in monomial if e > common.get(u, 0)): coefficient
        for monomial, coefficient in polynomial.items()
    }


def key_of(polynomial: Polynomial) -> MonicForm:
    """A hashable form with leading coefficient 1, which all its rational multiples share."""
    lead = polynomial[max(polynomial)] if polynomial else 1
    return frozenset((monomial, c / lead) for monomial, c in polynomial.items())


def term_values(polynomial: Polynomial, values: Mapping[Quantity, float]) -> list[float]:
    """The numerical value of each term."""
    return [
        float(coefficient)
        * math.prod((math.sqrt(int(u.points[0])) if is_surd(u) else values[u]) ** e for u, e in m)
        for m, coefficient in polynomial.items()
    ]


def gradient(polynomial: Polynomial, values: Mapping[Quantity, float]) -> dict[Quantity, float]:
    """The derivatives by the unknowns' logarithms, or by an unknown itself where it is zero.

    They are scaled so that the largest is 1, and negligible ones are left out.
    """
    slopes: dict[Quantity, float] = {}
    for monomial, coefficient in polynomial.items():
        zeros = [(u, e) for u, e in monomial if not is_surd(u) and abs(values[u]) < 1e-9]
        rest = tuple(factor for factor in monomial if factor not in zeros)
        term = term_values({rest: coefficient}, values)[0]
        if len(zeros) > 1 or (zeros and zeros[0][1] > 1):
            continue  # a term with a multiple zero has no slope
        for unknown, exponent in zeros or monomial:
            if not is_surd(unknown):
                slopes[unknown] = slopes.get(unknown, 0.0) + exponent * term
    largest = max(map(abs, slopes.values()), default=0) or 1
    return {u: slope / largest for u, slope in slopes.items() if abs(slope) > 1e-10 * largest}
