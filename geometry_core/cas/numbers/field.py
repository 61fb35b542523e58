"""Exact scalars: quotients of polynomials in variables and in generators such as √2 or ln x.

Only true relations among the generators are used, so whatever reduces to zero is zero. The
converse fails where generators have a relation that the field does not know, as √(3 + 2√2) and √2
do. `algebraic_constants.py` or z3 is asked about those.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import Literal, TypedDict, Unpack, final

from flint import fmpq

from geometry_core.cas import rings
from geometry_core.cas.errors import (
    DIVISION_BY_ZERO,
    TOO_LARGE,
    LimitExceeded,
    TooManyGenerators,
    Undefined,
)
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.domain import MAX_BITS, power_by_squaring
from geometry_core.cas.rings import to_fraction
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline

_MAX_TERM_PRODUCTS = 4_000_000  # in one multiplication
_MAX_REDUCTION_WORK = 40_000_000
_MAX_TERMS = 60_000
_MAX_DEGREE = 5_000
_MAX_TOTAL_BITS = 50_000_000  # of all the coefficients of a power
_MAX_TERMS_FOR_GCD = 4_000  # Longer fractions are not cancelled, since that might take too long.
_CHEAP_TERM_PRODUCTS = 2_000  # Up to this many, it is not worth looking at the clock.
_CHEAP_EXPONENT = 8

# A "letter" is a free variable. A "root" is a real root of something positive, and "algebraic" is
# any other root of a polynomial. Of an "opaque" generator nothing is known but its tree.
GeneratorKind = Literal[
    "letter",
    "pi",
    "i",
    "root",
    "algebraic",
    "exp",
    "ln",
    "cos",
    "sin",
    "arcsin",
    "arctan",
    "opaque",
]


class GeneratorFacts(TypedDict, total=False):
    """What may be stated about a new generator. See `FieldGenerator`."""

    argument: "Scalar"
    is_constant: bool
    is_real: bool
    is_integer: bool
    is_positive: bool
    is_independent: bool


@dataclass(eq=False)
class FieldGenerator:
    """A variable of the underlying polynomial ring, with the quantity that it stands for."""

    kind: GeneratorKind
    tree: Node
    index: int  # among the variables of the ring
    poly: MPoly  # that variable, as a polynomial
    argument: "Scalar | None" = None  # the u of √u, ln u, cos u and so on
    # A polynomial that vanishes. It is monic in this generator, with coefficients in earlier ones.
    relation: MPoly | None = None
    degree: int = 0  # of the relation, in this generator
    is_constant: bool = False
    is_real: bool = True
    is_integer: bool = False
    is_positive: bool = False
    is_independent: bool = False  # It has no other relation, like i or the root of a prime.


class FractionField:
    """The field of fractions of ℚ[generators] modulo their relations. It grows as it is used."""

    def __init__(self, capacity: int = 32, deadline: Deadline | None = None) -> None:
        """FLINT fixes the number of a ring's variables, so `capacity` limits the generators."""
        self.context = rings.rational_ring(capacity)
        self.deadline = deadline or Deadline()
        self.generators: list[FieldGenerator] = []  # the earliest first
        self.by_key: dict[object, FieldGenerator] = {}
        # The test behind `==` and degrees. This one sees only the relations that the field knows.
        self.is_zero: Callable[[MPoly], bool] = lambda poly: poly.is_zero()
        self._with_relations: list[FieldGenerator] = []  # the latest first
        self._capacity = capacity
        self._unit = self.context.constant(1)
        self.zero = self.number(0)
        self.one = self.number(1)

    def number(self, value: Fraction | int) -> "Scalar":
        numerator = self.context.constant(fmpq(value.numerator, value.denominator))
        return Scalar(self, numerator, self._unit)

    def from_poly(self, poly: MPoly) -> "Scalar":
        return Scalar(self, self.reduce(poly), self._unit)

    def add_generator(
        self, key: object, kind: GeneratorKind, tree: Node, **facts: Unpack[GeneratorFacts]
    ) -> FieldGenerator:
        """Adjoin a generator, to be found again in `by_key`. May raise `TooManyGenerators`."""
        if len(self.generators) == self._capacity:
            raise TooManyGenerators
        # A later generator ranks higher, so that dividing by its relation lowers its own degree.
        index = self._capacity - 1 - len(self.generators)
        generator = FieldGenerator(kind, tree, index, self.context.gen(index), **facts)
        self.by_key[key] = generator
        self.generators.append(generator)
        return generator

    def set_relation(self, generator: FieldGenerator, relation: MPoly) -> None:
        generator.relation = relation
        generator.degree = rings.degree_in(relation, generator.index)
        self._with_relations.insert(0, generator)

    def forget_since(self, count: int) -> None:
        """Keep only the first `count` generators. Scalars that use the others become invalid."""
        del self.generators[count:]
        self.by_key = {key: g for key, g in self.by_key.items() if g in self.generators}
        self._with_relations = [g for g in self._with_relations if g in self.generators]

    def generators_in(self, *polys: MPoly) -> list[FieldGenerator]:
        """The generators that occur in any of the polynomials, the earliest first."""
        degrees = [poly.degrees() for poly in polys]
        return [g for g in self.generators if any(row[g.index] > 0 for row in degrees)]

    def generators_needed_by(self, *polys: MPoly) -> set[FieldGenerator]:
        """The generators that occur in the polynomials, in their relations, and so on."""
        needed = set(self.generators_in(*polys))
        for generator in reversed(self.generators):
            if generator in needed and generator.relation is not None:
                needed.update(self.generators_in(generator.relation))
        return needed

    def as_generator(self, poly: MPoly) -> FieldGenerator | None:
        """The generator that the polynomial is, if it is just one."""
        return next((g for g in self.generators_in(poly) if g.poly == poly), None)

    def reduce(self, poly: MPoly) -> MPoly:
        """The normal form modulo the relations: (√2)³ becomes 2√2."""
        if not self._with_relations:
            return poly
        degrees = poly.degrees()
        for generator in self._with_relations:
            degree = degrees[generator.index]
            if degree >= generator.degree and generator.relation is not None:
                if len(poly) * int(degree) ** 2 > _MAX_REDUCTION_WORK:
                    raise LimitExceeded(TOO_LARGE)
                poly %= generator.relation
                degrees = poly.degrees()
        return poly

    def multiply(self, first: MPoly, second: MPoly) -> MPoly:
        """The product in normal form. May raise `LimitExceeded`."""
        term_products = len(first) * len(second)
        if term_products > _CHEAP_TERM_PRODUCTS:
            self.deadline.check()
        if term_products > _MAX_TERM_PRODUCTS:
            raise LimitExceeded(TOO_LARGE)
        product = first * second
        if len(product) > _MAX_TERMS:
            raise LimitExceeded(TOO_LARGE)
        return self.reduce(product)

    def quotient(self, numerator: MPoly, denominator: MPoly) -> "Scalar":
        """The fraction with a monic denominator, in lowest terms unless it is very long."""
        if denominator.is_zero():
            raise Undefined(DIVISION_BY_ZERO)
        if (
            not denominator.is_constant()
            and max(len(numerator), len(denominator)) <= _MAX_TERMS_FOR_GCD
        ):
            self.deadline.check()
            common = numerator.gcd(denominator)
            numerator, denominator = numerator / common, denominator / common
        leading = denominator.leading_coefficient()
        return Scalar(self, numerator / leading, denominator / leading)

    def coefficients(self, poly: MPoly, generator: FieldGenerator) -> list[MPoly]:
        """The coefficients of the powers of a generator, lowest first."""
        return rings.coefficients_in(poly, generator.index)

    def quadratic_conjugate(self, poly: MPoly, square_root: FieldGenerator) -> MPoly:
        """Turn a + b√c into a − b√c."""
        return 2 * self.coefficients(poly, square_root)[0] - poly


@final
class Scalar:
    """An element of a `FractionField`. Its operators also take an `int` or a `Fraction`."""

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, field: FractionField, numerator: MPoly, denominator: MPoly) -> None:
        self.field = field
        self.numerator = numerator
        self.denominator = denominator

    def _coerce(self, other: object) -> "Scalar | None":
        if isinstance(other, Scalar):
            return other
        return self.field.number(other) if isinstance(other, int | Fraction) else None

    def __add__(self, other: "Scalar | Fraction | int") -> "Scalar":
        addend = self._coerce(other)
        if addend is None:
            return NotImplemented
        field = self.field
        if self.denominator == addend.denominator:
            numerator = self.numerator + addend.numerator
            if self.denominator.is_one():
                return Scalar(field, numerator, self.denominator)
            return field.quotient(numerator, self.denominator)
        left = field.multiply(self.numerator, addend.denominator)
        right = field.multiply(addend.numerator, self.denominator)
        return field.quotient(left + right, field.multiply(self.denominator, addend.denominator))

    def __mul__(self, other: "Scalar | Fraction | int") -> "Scalar":
        factor = self._coerce(other)
        if factor is None:
            return NotImplemented
        field = self.field
        numerator = field.multiply(self.numerator, factor.numerator)
        if self.denominator.is_one() and factor.denominator.is_one():
            return Scalar(field, numerator, self.denominator)
        return field.quotient(numerator, field.multiply(self.denominator, factor.denominator))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Scalar":
        return Scalar(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: "Scalar | Fraction | int") -> "Scalar":
        return self + -other

    def __rsub__(self, other: Fraction | int) -> "Scalar":
        return -self + other

    def __truediv__(self, other: "Scalar | Fraction | int") -> "Scalar":
        divisor = self._coerce(other)
        if divisor is None:
            return NotImplemented
        return self * divisor.inverse()

    def __rtruediv__(self, other: Fraction | int) -> "Scalar":
        return self.inverse() * other

    def inverse(self) -> "Scalar":
        """The reciprocal, with i and the square roots of primes cleared from its denominator.

        That gives 1/√2 and √2/2 the same representation. Raises `Undefined` for zero.
        """
        field = self.field
        numerator, denominator = self.denominator, self.numerator
        for generator in reversed(field.generators_in(denominator)):
            if generator.is_independent and generator.degree == 2:
                conjugate = field.quadratic_conjugate(denominator, generator)
                numerator = field.multiply(numerator, conjugate)
                denominator = field.multiply(denominator, conjugate)
        return field.quotient(numerator, denominator)

    def __pow__(self, exponent: int) -> "Scalar":
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent > _CHEAP_EXPONENT:
            self._check_size_of_power(exponent)
        return power_by_squaring(self, exponent, self.field.one)

    def _check_size_of_power(self, exponent: int) -> None:
        """Raise `LimitExceeded` if an estimate of the power's degree, terms or bits is too high."""
        for poly in (self.numerator, self.denominator):
            free = [g for g in self.field.generators_in(poly) if g.relation is None]
            degree = exponent * max((rings.degree_in(poly, g.index) for g in free), default=0)
            height = max((c.height_bits() - 1 for c in poly.coeffs()), default=0)
            bits = exponent * (height + len(poly) // 2)
            terms = min(comb(exponent + len(poly), len(poly)), (degree + 1) ** len(free))
            if degree > _MAX_DEGREE or bits > MAX_BITS:
                raise LimitExceeded(TOO_LARGE)
            if terms > _MAX_TERMS * len(poly) or terms * bits > _MAX_TOTAL_BITS:
                raise LimitExceeded(TOO_LARGE)

    def __eq__(self, other: object) -> bool:
        """Equality by `FractionField.is_zero`. `ExactDomain.is_zero` may recognise more."""
        scalar = self._coerce(other)
        return scalar is not None and self.field.is_zero((self - scalar).numerator)

    @property
    def key(self) -> str:
        """The representation as text. It serves in dictionaries, since scalars have no hash."""
        return f"{self.numerator}|{self.denominator}"

    @property
    def rational(self) -> Fraction | None:
        """The value, if no generator occurs in it."""
        if not (self.numerator.is_constant() and self.denominator.is_one()):
            return None
        if self.numerator.is_zero():
            return Fraction(0)
        return to_fraction(self.numerator.leading_coefficient())

    @property
    def generators(self) -> list[FieldGenerator]:
        return self.field.generators_in(self.numerator, self.denominator)

    @property
    def is_constant(self) -> bool:
        return all(generator.is_constant for generator in self.generators)

    @property
    def is_real(self) -> bool:
        """True only if it is certainly real."""
        return all(generator.is_real for generator in self.generators)

    def __repr__(self) -> str:
        return self.key
