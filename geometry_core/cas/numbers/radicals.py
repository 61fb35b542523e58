"""The roots of a polynomial with real constant coefficients, in radicals or in cosines."""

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
    """Each once. `numbers` must be complex. Raises `Undecided` if no formula here applies."""
    return [
        root for factor, _ in ring.factors(p) for root in _roots(numbers, ring, ring.monic(factor))
    ]


def approximate(numbers: ExactDomain, constant: Scalar) -> complex:
    with balls.precision(balls.DEFAULT_BITS):
        value = numbers.ball(constant)
    return complex(
        *(0 if part.contains(0) else float(part.mid()) for part in (value.real, value.imag))
    )


def real_roots(numbers: ExactDomain, ring: UnivariateRing, p: Scalar) -> list[Scalar]:
    found = [(approximate(numbers, root), root) for root in roots(numbers, ring, p)]
    return [root for value, root in sorted(found, key=lambda pair: pair[0].real) if not value.imag]


def unity(numbers: ExactDomain, turns: Fraction) -> Scalar:
    return numbers.function("exp", 2 * turns * numbers.constant("pi") * numbers.constant("i"))


def binomial(numbers: ExactDomain, index: int, value: Scalar) -> list[Scalar]:
    """All the roots of that index."""
    if not value.is_real:
        first = numbers.root(value, index)
        return [first * unity(numbers, Fraction(k, index)) for k in range(index)]
    start = Fraction(int(numbers.sign(value) < 0), 2)
    size = numbers.root(value * numbers.sign(value), index)
    return [size * unity(numbers, (start + k) / index) for k in range(index)]


def quadratic_roots(numbers: ExactDomain, b: Scalar, c: Scalar) -> list[Scalar]:
    spread = numbers.root(b * b / 4 - c, 2)
    return [-b / 2 - spread, -b / 2 + spread]


def cubic(numbers: ExactDomain, a: Scalar, b: Scalar) -> list[Scalar]:
    """Of x³ + ax + b: by Cardan's formula, or by cosines when all three are real."""
    discriminant = b * b / 4 + a**3 / 27
    if numbers.sign(discriminant) >= 0:
        z, v = (numbers.root(cube, 3) for cube in quadratic_roots(numbers, b, -(a**3) / 27))
        w = unity(numbers, Fraction(1, 3))
        return [z + v, w * z + w * w * v, w * w * z + w * v]
    radius, pi = numbers.root(-a / 3, 2), numbers.constant("pi")
    angle = pi / 2 - numbers.function("arcsin", -b / (2 * radius**3))
    return [2 * radius * numbers.function("cos", (angle + 2 * k * pi) / 3) for k in range(3)]


def _cyclotomic_order(sizes: list[Scalar]) -> int:
    """0 unless the roots are the primitive roots of unity of one order."""
    whole = [
        int(size.rational) for size in sizes if size.rational is not None and size.rational % 1 == 0
    ]
    return int(fmpz_poly(whole).is_cyclotomic()) if len(whole) == len(sizes) else 0


def _roots(numbers: ExactDomain, ring: UnivariateRing, p: Scalar) -> Iterator[Scalar]:
    sizes, x = ring.coefficients(p), ring.x
    degree, step = len(sizes) - 1, gcd(*(n for n, size in enumerate(sizes) if size != 0))
    if degree <= 2:
        yield from quadratic_roots(numbers, sizes[1], sizes[0]) if degree == 2 else [-sizes[0]]
    elif order := _cyclotomic_order(sizes):
        yield from (unity(numbers, Fraction(k, order)) for k in range(order) if gcd(k, order) == 1)
    elif step > 1:
        for power in roots(numbers, ring, ring.from_descending(sizes[::-step])):
            yield from binomial(numbers, step, power)
    elif sizes[-2] != 0 and degree <= 4:
        shift = sizes[-2] / degree
        yield from (root - shift for root in _roots(numbers, ring, ring.evaluate(p, x - shift)))
    elif degree == 3:
        yield from cubic(numbers, sizes[1], sizes[0])
    elif degree == 4:
        yield from _quartic(numbers, ring, *sizes[2::-1])
    else:
        raise Undecided


def _quartic(
    numbers: ExactDomain, ring: UnivariateRing, q: Scalar, r: Scalar, s: Scalar
) -> Iterator[Scalar]:
    """x⁴ + qx² + rx + s is (x² + t)² − (mx − r/2m)², where m² = 2t − q."""
    t = ring.x
    found = real_roots(numbers, ring, 4 * (2 * t - q) * (t * t - s) - r * r)
    chosen = min((t for t in found if numbers.sign(2 * t - q) > 0), key=lambda t: len(t.key))
    m = numbers.root(2 * chosen - q, 2)
    for sign in (1, -1):
        yield from quadratic_roots(numbers, sign * m, chosen - sign * r / (2 * m))


approximately = approximate  # FORWARD
quadratic = quadratic_roots  # FORWARD
