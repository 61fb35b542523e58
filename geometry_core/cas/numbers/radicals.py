"""The roots of a polynomial with real constant coefficients, in radicals or in cosines.

There are formulas for degrees up to four, for cyclotomic polynomials, and for polynomials in a
power of x. The domain that is passed in must have complex constants.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd

from flint import fmpz_poly

from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing


def roots(numbers: ExactDomain, ring: UnivariateRing, p: Scalar) -> list[Scalar]:
    """All the complex roots, each once. Raises `Undecided` if a factor has no formula here."""
    return [
        root
        for factor, _ in ring.factors(p)
        for root in _roots_of_irreducible(numbers, ring, ring.monic(factor))
    ]


def real_roots(numbers: ExactDomain, ring: UnivariateRing, p: Scalar) -> list[Scalar]:
    """Those of the roots that are real to the default precision, in ascending order."""
    located = [(approximate(numbers, root), root) for root in roots(numbers, ring, p)]
    located.sort(key=lambda pair: pair[0].real)
    return [root for value, root in located if value.imag == 0]


def approximate(numbers: ExactDomain, constant: Scalar) -> complex:
    """The value in floating point. A part that cannot be told from zero is exactly 0."""
    with balls.precision(balls.DEFAULT_BITS):
        value = numbers.ball(constant)
    real, imaginary = (0 if x.contains(0) else float(x.mid()) for x in (value.real, value.imag))
    return complex(real, imaginary)


def quadratic_roots(numbers: ExactDomain, b: Scalar, c: Scalar) -> list[Scalar]:
    """The roots of x² + bx + c."""
    spread = numbers.root(b * b / 4 - c, 2)
    return [-b / 2 - spread, -b / 2 + spread]


def _roots_of_irreducible(
    numbers: ExactDomain, ring: UnivariateRing, p: Scalar
) -> Iterator[Scalar]:
    """The roots of a monic irreducible polynomial, by the first formula that applies."""
    coefficients = ring.coefficients(p)
    degree = len(coefficients) - 1
    # p is a polynomial in x to this power.
    step = gcd(*(n for n, coefficient in enumerate(coefficients) if coefficient != 0))
    if degree == 1:
        yield -coefficients[0]
    elif degree == 2:
        yield from quadratic_roots(numbers, coefficients[1], coefficients[0])
    elif order := _cyclotomic_order(coefficients):
        coprime = (k for k in range(order) if gcd(k, order) == 1)
        yield from (_root_of_unity(numbers, Fraction(k, order)) for k in coprime)
    elif step > 1:
        for power in roots(numbers, ring, ring.from_descending(coefficients[::-step])):
            yield from _all_nth_roots(numbers, step, power)
    elif degree > 4:
        raise Undecided
    elif coefficients[-2] != 0:
        # A shift removes the second highest term, as the formulas below require.
        shift = coefficients[-2] / degree
        depressed = ring.evaluate(p, ring.x - shift)
        yield from (root - shift for root in _roots_of_irreducible(numbers, ring, depressed))
    elif degree == 3:
        yield from _cubic_roots(numbers, coefficients[1], coefficients[0])
    else:
        yield from _quartic_roots(numbers, ring, coefficients[2], coefficients[1], coefficients[0])


def _cyclotomic_order(coefficients: list[Scalar]) -> int | None:
    """The n for which the roots are the primitive nth roots of unity, if there is one."""
    values = [coefficient.rational for coefficient in coefficients]
    integers = [int(value) for value in values if value is not None and value.denominator == 1]
    if len(integers) < len(coefficients):
        return None
    return int(fmpz_poly(integers).is_cyclotomic()) or None


def _root_of_unity(numbers: ExactDomain, turns: Fraction) -> Scalar:
    """e^(2πi·turns)."""
    return numbers.function("exp", 2 * turns * numbers.constant("pi") * numbers.constant("i"))


def _all_nth_roots(numbers: ExactDomain, n: int, value: Scalar) -> list[Scalar]:
    if not value.is_real:
        principal = numbers.root(value, n)
        return [principal * _root_of_unity(numbers, Fraction(k, n)) for k in range(n)]
    sign = numbers.sign(value)
    turns = Fraction(1, 2) if sign < 0 else Fraction(0)
    modulus = numbers.root(value * sign, n)
    return [modulus * _root_of_unity(numbers, (turns + k) / n) for k in range(n)]


def _cubic_roots(numbers: ExactDomain, a: Scalar, b: Scalar) -> list[Scalar]:
    """The roots of x³ + ax + b: by Cardano's formula, or by Viète's cosines if all are real."""
    discriminant = b * b / 4 + a**3 / 27
    if numbers.sign(discriminant) >= 0:
        u, v = (numbers.root(cube, 3) for cube in quadratic_roots(numbers, b, -(a**3) / 27))
        w = _root_of_unity(numbers, Fraction(1, 3))
        return [u + v, w * u + w * w * v, w * w * u + w * v]
    radius = numbers.root(-a / 3, 2)
    pi = numbers.constant("pi")
    angle = pi / 2 - numbers.function("arcsin", -b / (2 * radius**3))
    return [2 * radius * numbers.function("cos", (angle + 2 * k * pi) / 3) for k in range(3)]


def _quartic_roots(
    numbers: ExactDomain, ring: UnivariateRing, q: Scalar, r: Scalar, s: Scalar
) -> Iterator[Scalar]:
    """The roots of x⁴ + qx² + rx + s, by Ferrari's method.

    It equals (x² + t)² − (mx − r/2m)², where t is a root of the resolvent cubic and m² = 2t − q.
    """
    x = ring.x
    resolvent = 4 * (2 * x - q) * (x * x - s) - r * r
    usable = (t for t in real_roots(numbers, ring, resolvent) if numbers.sign(2 * t - q) > 0)
    t = min(usable, key=lambda root: len(root.key))
    m = numbers.root(2 * t - q, 2)
    for sign in (1, -1):
        yield from quadratic_roots(numbers, sign * m, t - sign * r / (2 * m))
