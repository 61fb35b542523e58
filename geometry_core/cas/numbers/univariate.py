"""Exact values as polynomials in one generator. The coefficients may be quaternions."""

from functools import reduce
from itertools import zip_longest

from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Generator, Scalar
from geometry_core.cas.numbers.hypercomplex import Multivector
from geometry_core.cas.numbers.scalars import Undecided, Value


class NotPolynomial(Undecided):
    pass


class Ring:
    """The polynomials in `x`, which commutes with their coefficients."""

    def __init__(self, x: Scalar) -> None:
        self.x, self.field = x, x.field
        self.generator: Generator = x.generators[-1]

    def has(self, value: Scalar) -> bool:
        return self.generator in value.generators

    def coefficients(self, p: Value) -> list[Value]:
        """The lowest first, and none for zero."""
        field = self.field
        if isinstance(p, Multivector):
            columns = zip_longest(*map(self.coefficients, p.parts.values()), fillvalue=field.zero)
            return [p.having(zip(p.parts, column, strict=True)) for column in columns]
        if not isinstance(p, Scalar) or self.generator in field.used(p.denominator):
            raise NotPolynomial
        return [
            field.quotient(c, p.denominator)
            for c in field.coefficients(p.numerator, self.generator)
        ]

    def row(self, p: Value) -> list[Value]:
        """The highest first."""
        return self.coefficients(p)[::-1]

    def of_row(self, row: list[Value]) -> Value:
        return reduce(lambda p, size: p * self.x + size, row, self.field.zero)

    def degree(self, p: Value) -> int:
        return len(self.coefficients(p)) - 1

    def lead(self, p: Value) -> Value:
        return self.coefficients(p)[-1]

    def monic(self, p: Value) -> Value:
        return self.lead(p).inverse() * p

    def at(self, p: Value, point: Value) -> Value:
        """With each power of the point to the right of its coefficient."""
        if isinstance(p, Scalar) and self.generator in self.field.used(p.denominator):
            top, bottom = (
                self.at(self.field.of(part), point) for part in (p.numerator, p.denominator)
            )
            return top / bottom
        return reduce(lambda found, size: found * point + size, self.row(p), self.field.zero)

    def derivative(self, p: Scalar) -> Scalar:
        """As if no other generator depended on this one."""
        field, place = self.field, self.generator.place
        over, under = (field.of(part.derivative(place)) for part in (p.numerator, p.denominator))
        return (over - p * under) / field.of(p.denominator)

    def next_term(self, p: Value, divisor: Value, on_left: bool = False) -> Value:
        """Of the quotient. A left divisor stands to the left of it."""
        size, inverse = self.lead(p), self.lead(divisor).inverse()
        gap = self.degree(p) - self.degree(divisor)
        return (inverse * size if on_left else size * inverse) * self.x**gap

    def divide(self, p: Value, divisor: Value, on_left: bool = False) -> tuple[Value, Value]:
        quotient, degree = p * 0, self.degree(divisor)
        for _ in range(self.degree(p) - degree + 1):
            if self.degree(p) >= degree:
                term = self.next_term(p, divisor, on_left)
                quotient, p = quotient + term, p - (divisor * term if on_left else term * divisor)
        if self.degree(p) >= degree:
            raise Undecided  # a leading coefficient is zero in disguise
        return quotient, p

    def remainder(self, p: Value, divisor: Value) -> Value:
        return self.divide(p, divisor)[1]

    def gcd(self, p: Value, q: Value) -> Value:
        """Monic, and on the right."""
        while q != 0:
            self.field.deadline.check()
            p, q = self.monic(q), self.remainder(p, q)
        return self.monic(p)

    def bezout(self, p: Scalar, q: Scalar, wanted: Scalar) -> tuple[Scalar, Scalar]:
        """a and b with ap + bq = wanted, and a of lower degree than q. The gcd must divide it."""
        (r, a), (s, c) = (p, self.field.one), (q, self.field.zero)
        while s != 0:
            quotient, rest = self.divide(r, s)
            (r, a), (s, c) = (s, c), (rest, a - quotient * c)
        a = self.remainder(a * wanted / r, q / r)
        return a, (wanted - a * p) / q

    def factors(self, p: Scalar) -> list[tuple[Scalar, int]]:
        """The irreducible ones that hold x, with whole coefficients."""
        found = ((self.field.of(f), n) for f, n in to_tree.factors(self.field, p.numerator)[1])
        return [(factor, exponent) for factor, exponent in found if self.has(factor)]

    def tidy(self, p: Scalar) -> Scalar:
        """The positive multiple whose coefficients are whole numbers with no common factor."""
        return p / abs(to_tree.primitive(self.field, p.numerator)[0]) if p != 0 else p

    def resultant(self, p: Scalar, q: Scalar) -> Scalar:
        field = self.field
        scale = field.of(p.denominator) ** self.degree(q) * field.of(q.denominator) ** self.degree(
            p
        )
        return field.of(p.numerator.resultant(q.numerator, self.generator.place)) / scale
