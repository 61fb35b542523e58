"""Exact values seen as polynomials in one generator, over the field of all the others.

The coefficients may also be quaternions. They do not commute, so division has two sides.
"""

from itertools import zip_longest
from typing import TypeVar

from geometry_core.cas.errors import NotPolynomial, Undecided
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.values import ExactNumber
from geometry_core.cas.rings import content_of

# Scalars give scalars. Where a multivector goes in, either kind may come out.
NumberT = TypeVar("NumberT", Scalar, ExactNumber)


class UnivariateRing:
    """The polynomials in `x`, which commutes with their coefficients.

    A method that needs a polynomial raises `NotPolynomial` if x occurs in a denominator.
    """

    def __init__(self, x: Scalar) -> None:
        self.x = x
        self.field = x.field
        self.generator: FieldGenerator = x.generators[-1]

    def involves(self, value: Scalar) -> bool:
        """Whether x occurs in the value."""
        return self.generator in value.generators

    def _is_polynomial(self, value: Scalar) -> bool:
        return self.generator not in self.field.generators_in(value.denominator)

    def coefficients(self, p: NumberT) -> list[NumberT]:
        """The coefficients, lowest first. Zero has none."""
        field = self.field
        if isinstance(p, Multivector):
            by_blade = [self.coefficients(part) for part in p.parts.values()]
            by_power = zip_longest(*by_blade, fillvalue=field.zero)
            return [p.with_parts(zip(p.parts, parts, strict=True)) for parts in by_power]
        if not isinstance(p, Scalar) or not self._is_polynomial(p):
            raise NotPolynomial
        numerators = field.coefficients(p.numerator, self.generator)
        while numerators and field.is_zero(numerators[-1]):
            numerators = numerators[:-1]
        return [field.quotient(numerator, p.denominator) for numerator in numerators]

    def descending_coefficients(self, p: NumberT) -> list[NumberT]:
        return self.coefficients(p)[::-1]

    def from_descending(self, coefficients: list[NumberT]) -> NumberT:
        p: NumberT = self.field.zero
        for coefficient in coefficients:
            p = p * self.x + coefficient
        return p

    def degree(self, p: ExactNumber) -> int:
        """The degree in x. That of zero is −1."""
        return len(self.coefficients(p)) - 1

    def leading_coefficient(self, p: NumberT) -> NumberT:
        return self.coefficients(p)[-1]

    def monic(self, p: NumberT) -> NumberT:
        return self.leading_coefficient(p).inverse() * p

    def evaluate(self, p: NumberT, point: NumberT) -> NumberT:
        """The value by Horner's rule, with each power of the point right of its coefficient.

        A scalar p may also be a rational function of x.
        """
        if isinstance(p, Scalar) and not self._is_polynomial(p):
            numerator = self.evaluate(self.field.from_poly(p.numerator), point)
            return numerator / self.evaluate(self.field.from_poly(p.denominator), point)
        value: NumberT = self.field.zero
        for coefficient in self.descending_coefficients(p):
            value = value * point + coefficient
        return value

    def derivative(self, p: Scalar) -> Scalar:
        """The formal derivative of a rational function, as if no other generator depended on x."""
        field, index = self.field, self.generator.index
        of_numerator = field.from_poly(p.numerator.derivative(index))
        of_denominator = field.from_poly(p.denominator.derivative(index))
        return (of_numerator - p * of_denominator) / field.from_poly(p.denominator)

    def next_term(self, p: NumberT, divisor: NumberT, on_left: bool = False) -> NumberT:
        """The leading term of the quotient in `divide`."""
        leading = self.leading_coefficient(p)
        inverse = self.leading_coefficient(divisor).inverse()
        coefficient = inverse * leading if on_left else leading * inverse
        return coefficient * self.x ** (self.degree(p) - self.degree(divisor))

    def divide(
        self, p: NumberT, divisor: NumberT, on_left: bool = False
    ) -> tuple[NumberT, NumberT]:
        """Long division: q and r with p = q·divisor + r, or p = divisor·q + r if `on_left`."""
        quotient = p * 0
        degree = self.degree(divisor)
        for _ in range(self.degree(p) - degree + 1):
            if self.degree(p) >= degree:
                term = self.next_term(p, divisor, on_left)
                quotient = quotient + term
                p = p - (divisor * term if on_left else term * divisor)
        if self.degree(p) >= degree:
            # A leading term should have cancelled, but the field did not recognise it as zero.
            raise Undecided
        return quotient, p

    def remainder(self, p: NumberT, divisor: NumberT) -> NumberT:
        return self.divide(p, divisor)[1]

    def gcd(self, p: NumberT, q: NumberT) -> NumberT:
        """The monic greatest common right divisor, by Euclid's algorithm."""
        while q != 0:
            self.field.deadline.check()
            p, q = self.monic(q), self.remainder(p, q)
        return self.monic(p)

    def bezout(self, p: Scalar, q: Scalar, target: Scalar) -> tuple[Scalar, Scalar]:
        """Solve ap + bq = target, with a of lower degree than q, by the extended Euclid algorithm.

        The greatest common divisor of p and q must divide the target.
        """
        # Throughout, r ≡ ap and next_r ≡ next_a·p modulo q.
        r, next_r = p, q
        a, next_a = self.field.one, self.field.zero
        while next_r != 0:
            quotient, remainder = self.divide(r, next_r)
            r, next_r = next_r, remainder
            a, next_a = next_a, a - quotient * next_a
        a = self.remainder(a * target / r, q / r)
        return a, (target - a * p) / q

    def factors(self, p: Scalar) -> list[tuple[Scalar, int]]:
        """The primitive irreducible factors in which x occurs, with their multiplicities."""
        factors = factorise(self.field, p.numerator).factors
        scalars = ((self.field.from_poly(factor), exponent) for factor, exponent in factors)
        return [(factor, exponent) for factor, exponent in scalars if self.involves(factor)]

    def normalise(self, p: Scalar) -> Scalar:
        """The positive multiple whose coefficients are whole numbers with no common factor."""
        return p / content_of(p.numerator) if p != 0 else p

    def resultant(self, p: Scalar, q: Scalar) -> Scalar:
        field = self.field
        p_scale = field.from_poly(p.denominator) ** self.degree(q)
        q_scale = field.from_poly(q.denominator) ** self.degree(p)
        scale = p_scale * q_scale
        return field.from_poly(p.numerator.resultant(q.numerator, self.generator.index)) / scale
