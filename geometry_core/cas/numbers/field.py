"""Exact scalars: quotients of polynomials in letters and in generators such as √2 or ln x.

Only true relations among the generators are used, so whatever reduces to zero is zero. The
converse fails where generators depend on each other unseen, and `constants.py` or z3 is asked.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from geometry_core.cas.numbers import scalars
from geometry_core.cas.numbers.scalars import PastLimit, Undecided, Undefined
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline

Poly = Any  # an fmpq_mpoly of the field's context

_MOST_PRODUCTS = 4_000_000  # of terms, in one multiplication
_MOST_TERMS = 60_000
_MOST_DEGREE = 5_000
_MOST_CANCELLED = 4_000  # terms, beyond which a gcd might take too long


class Crowded(Undecided):
    """The field has run out of generators."""


@dataclass(eq=False)
class Generator:
    kind: str  # letter, pi, i, root, algebraic, exp, ln, cos, sin, arcsin, arctan or opaque
    tree: Node
    place: int  # among the context's variables
    poly: Poly
    argument: "Scalar | None" = None
    relation: Poly = None  # monic in this generator, and otherwise in earlier ones
    degree: int = 0  # of the relation
    is_constant: bool = False
    is_real: bool = True
    is_positive: bool = False
    is_independent: bool = False  # of all others, as the roots of different primes are


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


class Field:
    def __init__(self, size: int = 32, deadline: Deadline | None = None) -> None:
        self.context = fmpq_mpoly_ctx.get(("g", size), "lex")
        self.deadline = deadline or Deadline()
        self.generators: list[Generator] = []
        self.known: dict[object, Generator] = {}
        self._related: list[Generator] = []
        self._size, self._unit = size, self.context.constant(1)
        self.zero, self.one = self.number(0), self.number(1)

    def number(self, value: Fraction | int) -> "Scalar":
        numerator = self.context.constant(fmpq(value.numerator, value.denominator))
        return Scalar(self, numerator, self._unit)

    def of(self, poly: Poly) -> "Scalar":
        return Scalar(self, self.reduced(poly), self._unit)

    def add(self, key: object, kind: str, tree: Node, **facts: Any) -> Generator:
        """A later generator ranks higher, so dividing by its relation lowers its degree."""
        if len(self.generators) == self._size:
            raise Crowded
        place = self._size - 1 - len(self.generators)
        made = self.known[key] = Generator(kind, tree, place, self.context.gen(place), **facts)
        self.generators.append(made)
        return made

    def relate(self, generator: Generator, relation: Poly) -> None:
        generator.relation, generator.degree = relation, int(relation.degrees()[generator.place])
        self._related.insert(0, generator)

    def forget_since(self, count: int) -> None:
        del self.generators[count:]
        self.known = {key: g for key, g in self.known.items() if g in self.generators}
        self._related = [g for g in self._related if g in self.generators]

    def used(self, *polys: Poly) -> list[Generator]:
        """The earliest first."""
        degrees = [poly.degrees() for poly in polys]
        return [g for g in self.generators if any(row[g.place] > 0 for row in degrees)]

    def reduced(self, poly: Poly) -> Poly:
        degrees = poly.degrees() if self._related else ()
        for generator in self._related:
            if degrees[generator.place] >= generator.degree:
                if len(poly) * int(degrees[generator.place]) ** 2 > _MOST_PRODUCTS * 10:
                    raise PastLimit(scalars.HUGE)
                poly %= generator.relation
                degrees = poly.degrees()
        return poly

    def times(self, first: Poly, second: Poly) -> Poly:
        if (count := len(first) * len(second)) > 2_000:
            self.deadline.check()
        if count > _MOST_PRODUCTS or len(result := first * second) > _MOST_TERMS:
            raise PastLimit(scalars.HUGE)
        return self.reduced(result)

    def quotient(self, numerator: Poly, denominator: Poly) -> "Scalar":
        if denominator.is_zero():
            raise Undefined(scalars.DIVISION)
        if (
            not denominator.is_constant()
            and max(len(numerator), len(denominator)) <= _MOST_CANCELLED
        ):
            self.deadline.check()
            common = numerator.gcd(denominator)
            numerator, denominator = numerator / common, denominator / common
        lead = denominator.leading_coefficient()
        return Scalar(self, numerator / lead, denominator / lead)

    def coefficients(self, poly: Poly, generator: Generator) -> list[Poly]:
        """Of its powers, the lowest first."""
        found = []
        while not poly.is_zero():
            poly, rest = divmod(poly, generator.poly)
            found.append(rest)
        return found


class Scalar:
    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, field: Field, numerator: Poly, denominator: Poly) -> None:
        self.field, self.numerator, self.denominator = field, numerator, denominator

    def _like(self, other: object) -> "Scalar | None":
        if isinstance(other, int | Fraction):
            return self.field.number(other)
        return other if isinstance(other, Scalar) else None

    def __add__(self, other: Any) -> Any:
        if (other := self._like(other)) is None:
            return NotImplemented
        field = self.field
        if self.denominator == other.denominator:
            numerator = self.numerator + other.numerator
            if self.denominator.is_one():
                return Scalar(field, numerator, self.denominator)
            return field.quotient(numerator, self.denominator)
        numerator = field.times(self.numerator, other.denominator) + field.times(
            other.numerator, self.denominator
        )
        return field.quotient(numerator, field.times(self.denominator, other.denominator))

    def __mul__(self, other: Any) -> Any:
        if (other := self._like(other)) is None:
            return NotImplemented
        field = self.field
        numerator = field.times(self.numerator, other.numerator)
        if self.denominator.is_one() and other.denominator.is_one():
            return Scalar(field, numerator, self.denominator)
        return field.quotient(numerator, field.times(self.denominator, other.denominator))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Scalar":
        return Scalar(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        other = self._like(other) or other
        return self * other.inverse()

    def __rtruediv__(self, other: Any) -> Any:
        return self.inverse() * other

    def inverse(self) -> "Scalar":
        """Without i or the square root of a prime below the line, so that it has one spelling."""
        field, numerator, denominator = self.field, self.denominator, self.numerator
        for generator in field.used(denominator)[::-1]:
            if generator.is_independent and generator.degree == 2:
                even = field.coefficients(denominator, generator)[0]
                partner = 2 * even - denominator
                numerator, denominator = (
                    field.times(numerator, partner),
                    field.times(denominator, partner),
                )
        return field.quotient(numerator, denominator)

    def __pow__(self, exponent: int) -> "Scalar":
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent > 8:
            self._check_power(exponent)
        result, square = self.field.one, self
        while exponent:
            result = result * square if exponent % 2 else result
            exponent //= 2
            square = square * square if exponent else square
        return result

    def _check_power(self, exponent: int) -> None:
        for poly in (self.numerator, self.denominator):
            free = [g for g in self.field.used(poly) if not g.relation]
            degree = max((int(poly.degrees()[g.place]) for g in free), default=0) * exponent
            bits = max((c.height_bits() - 1 for c in poly.coeffs()), default=0) + len(poly) // 2
            count = min(comb(exponent + len(poly), len(poly)), (degree + 1) ** len(free))
            if degree > _MOST_DEGREE or bits * exponent > scalars.MOST_BITS:
                raise PastLimit(scalars.HUGE)
            if count > _MOST_TERMS * len(poly) or count * bits * exponent > 50_000_000:
                raise PastLimit(scalars.HUGE)

    def __eq__(self, other: object) -> bool:
        """As they stand. `Exact.is_zero` sees further."""
        like = self._like(other)
        return like is not None and (self - like).numerator.is_zero()

    __hash__ = None  # type: ignore[assignment]

    @property
    def key(self) -> str:
        return f"{self.numerator}|{self.denominator}"

    @property
    def rational(self) -> Fraction | None:
        if not (self.numerator.is_constant() and self.denominator.is_one()):
            return None
        return (
            Fraction(0)
            if self.numerator.is_zero()
            else fraction(self.numerator.leading_coefficient())
        )

    @property
    def generators(self) -> list[Generator]:
        return self.field.used(self.numerator, self.denominator)

    @property
    def is_constant(self) -> bool:
        return all(generator.is_constant for generator in self.generators)

    @property
    def is_real(self) -> bool:
        return all(generator.is_real for generator in self.generators)

    def __repr__(self) -> str:
        return self.key
