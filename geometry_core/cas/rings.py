"""Operations on FLINT's multivariate polynomials, over the integers or the rationals.

The field of fractions, Gröbner bases, characteristic sets and Wu's method are all built on this
module. A variable is known by its index in the ring, and index 0 ranks highest. The examples are
in a ring whose variables are x and y, in that order.

A call into FLINT cannot be interrupted, so an operation that might run long is refused beforehand
with `LimitExceeded`.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm, prod
from operator import mul
from typing import Protocol, Self, TypeVar

from flint import fmpq, fmpq_mpoly_ctx, fmpz_mpoly_ctx

from geometry_core.cas.errors import TOO_LARGE, LimitExceeded
from geometry_core.cas.flint_types import IntegerMPoly, MPoly, MPolyContext, PolyT
from geometry_core.protocol.deadline import Deadline

MAX_TERMS = 6_000
_MAX_TERM_PRODUCTS = 1_500_000  # in one step of a pseudo-division
_MAX_RESULTANT_WORK = 6_000_000


class _Number(Protocol):
    """What a polynomial can be evaluated at: a fraction, a ball, an array or a term of z3."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


_NumberT = TypeVar("_NumberT", bound=_Number)


def integer_ring(variable_count: int, ordering: str = "lex") -> MPolyContext[IntegerMPoly]:
    return fmpz_mpoly_ctx.get(("v", variable_count), ordering)


def rational_ring(variable_count: int) -> MPolyContext[MPoly]:
    return fmpq_mpoly_ctx.get(("g", variable_count), "lex")


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def within_limit(poly: PolyT) -> PolyT:
    """Return the polynomial, or raise `LimitExceeded` if it has more than `MAX_TERMS` terms."""
    if len(poly) > MAX_TERMS:
        raise LimitExceeded(TOO_LARGE)
    return poly


def distinct(polys: Iterable[PolyT]) -> list[PolyT]:
    """Drop repeats and keep the order. FLINT's polynomials cannot be hashed, but their text can."""
    return list({str(poly): poly for poly in polys}.values())


def product_of(polys: Iterable[PolyT], ring: MPolyContext[PolyT]) -> PolyT:
    """Multiply the polynomials together. The product of none is the ring's 1."""
    result = ring.constant(1)
    for poly in polys:
        result = result * poly
    return result


def degree_in(poly: MPoly, variable: int) -> int:
    """The degree in one variable. That of the zero polynomial is −1."""
    return int(poly.degrees()[variable])


def main_variable(poly: MPoly) -> int:
    """The highest variable that occurs. The polynomial must not be constant."""
    return next(variable for variable, degree in enumerate(poly.degrees()) if degree > 0)


def main_degree(poly: MPoly) -> int:
    return degree_in(poly, main_variable(poly))


def coefficients_in(poly: PolyT, variable: int) -> list[PolyT]:
    """The coefficients of the powers of one variable, lowest first. Zero has none.

    In x, those of x²y + 3 are [3, 0, y].
    """
    generator = poly.context().gen(variable)
    coefficients = []
    while not poly.is_zero():
        poly, coefficient = divmod(poly, generator)
        coefficients.append(coefficient)
    return coefficients


def from_coefficients(coefficients: Iterable[PolyT], generator: PolyT) -> PolyT:
    """Build c₀ + c₁·generator + c₂·generator² + …, which undoes `coefficients_in`."""
    result = generator.context().constant(0)
    for exponent, coefficient in enumerate(coefficients):
        result = result + coefficient * generator**exponent
    return result


def initial_of(poly: PolyT) -> PolyT:
    """The leading coefficient in the main variable: y for x²y + 3."""
    return coefficients_in(poly, main_variable(poly))[-1]


def reductum(poly: PolyT) -> PolyT:
    """The polynomial without the highest power of its main variable: 3 for x²y + 3."""
    generator = poly.context().gen(main_variable(poly))
    return poly - initial_of(poly) * generator ** main_degree(poly)


def content_of(*polys: MPoly) -> Fraction:
    """The positive number whose removal leaves coprime whole coefficients: 2/3 for 4x/3 − 2.

    It is 0 if all the polynomials are zero.
    """
    coefficients = [coefficient for poly in polys for coefficient in poly.coeffs()]
    return Fraction(
        gcd(*(int(coefficient.numerator) for coefficient in coefficients)),
        lcm(*(int(coefficient.denominator) for coefficient in coefficients)),
    )


def primitive_part(poly: IntegerMPoly) -> IntegerMPoly:
    """The polynomial divided by its content."""
    return poly if poly.is_zero() else poly.primitive()[1]


def factor_powers(poly: PolyT) -> list[tuple[PolyT, int]]:
    """The non-constant irreducible factors with their multiplicities, in FLINT's order.

    The caller must have checked that the polynomial is small enough to factorise.
    """
    return [(factor, int(multiplicity)) for factor, multiplicity in poly.factor()[1]]


def irreducible_factors(poly: PolyT) -> list[PolyT]:
    """Each non-constant irreducible factor once, the simplest first. May raise `LimitExceeded`."""
    if poly.is_constant():
        return []
    factors = [factor for factor, _ in factor_powers(within_limit(poly))]
    return sorted(factors, key=lambda factor: (factor.total_degree(), len(factor), str(factor)))


def pseudo_remainder(
    poly: PolyT,
    divisor: PolyT,
    deadline: Deadline,
    multiply: Callable[[PolyT, PolyT], PolyT] | None = None,
) -> PolyT:
    """The remainder of sparse pseudo-division, in the main variable of the divisor.

    The result r has a lower degree in that variable than the divisor, and m·poly − r is a multiple
    of the divisor for some m that divides a power of the divisor's initial. Each step scales by no
    more of the initial than it needs. By xy − 1, the remainder of x² + y is y³ + 1.

    Raises `LimitExceeded` if the remainder grows too long. A caller that passes its own `multiply`
    for the coefficients sets its own limits there.
    """
    variable = main_variable(divisor)
    if degree_in(poly, variable) < degree_in(divisor, variable):
        return poly
    times = multiply or mul
    *lower, initial = coefficients_in(divisor, variable)
    remainder = coefficients_in(poly, variable)
    while len(remainder) > len(lower):
        leading = remainder.pop()
        if leading.is_zero():
            continue
        deadline.check()
        term_count = len(leading) + sum(map(len, remainder))
        if multiply is None and term_count * len(divisor) > _MAX_TERM_PRODUCTS:
            raise LimitExceeded(TOO_LARGE)
        common = leading.gcd(initial)
        scale, quotient_term = initial / common, leading / common
        remainder = [times(coefficient, scale) for coefficient in remainder]
        for exponent, coefficient in enumerate(lower, len(remainder) - len(lower)):
            remainder[exponent] -= times(quotient_term, coefficient)
        if multiply is None and sum(map(len, remainder)) > MAX_TERMS:
            raise LimitExceeded(TOO_LARGE)
    return from_coefficients(remainder, poly.context().gen(variable))


def reduce_by_chain(poly: PolyT, chain: Sequence[PolyT], deadline: Deadline) -> PolyT:
    """The successive pseudo-remainder by a triangular set, listed from its highest member down."""
    for member in chain:
        poly = pseudo_remainder(poly, member, deadline)
    return poly


def resultant_in(first: PolyT, second: PolyT, variable: int, deadline: Deadline) -> PolyT:
    """The resultant with respect to one variable. May raise `LimitExceeded`."""
    deadline.check()
    m, n = degree_in(first, variable), degree_in(second, variable)
    if min(m, n) > 1:
        # The number of its terms is bounded in two ways: by its degree in each other variable, and
        # by its being a form of degree n in one set of coefficients and m in the other.
        degrees = enumerate(zip(first.degrees(), second.degrees(), strict=True))
        dense_bound = prod(int(n * a + m * b + 1) for other, (a, b) in degrees if other != variable)
        sparse_bound = len(first) ** n * len(second) ** m
        if min(dense_bound, sparse_bound) * m * n > _MAX_RESULTANT_WORK:
            raise LimitExceeded(TOO_LARGE)
    return within_limit(first.resultant(second, variable))


def evaluate_at(poly: IntegerMPoly, values: Sequence[_NumberT]) -> _NumberT | int:
    """Put a value in for each variable. A constant polynomial gives a plain `int`."""
    result: _NumberT | int = 0
    for exponents, coefficient in poly.terms():
        term: _NumberT | int = int(coefficient)
        for value, exponent in zip(values, exponents, strict=True):
            if exponent:
                term = term * value ** int(exponent)
        result = result + term
    return result


def sign_at(poly: IntegerMPoly, values: Sequence[Fraction]) -> int:
    """The sign at a rational point: −1, 0 or 1."""
    value = evaluate_at(poly, values)
    if value == 0:
        return 0
    return 1 if value > 0 else -1
