"""Scalars as truncated Puiseux series in one positive infinitesimal h.

The exponents are rational and may be negative. The coefficients are exact, and each series knows
the order of the terms that it has left out.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import factorial, inf

from geometry_core.cas.errors import DIVISION_BY_ZERO, Undecided, Undefined
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.domain import power_by_logarithm, power_by_squaring
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import Node, RootOf, Sym, call

Order = Fraction | float  # an exponent of h, or infinity

_MAX_TERMS = 60


class SeriesTooShort(Undecided):
    """Every term that was kept has cancelled. A greater depth may succeed."""


@dataclass(frozen=True, eq=False)
class Series:
    """The sum of coefficient·h^exponent over `terms`, plus O(h^error)."""

    domain: "SeriesDomain"
    terms: dict[Fraction, Scalar]  # the coefficient for each exponent
    error: Order = inf

    @property
    def order(self) -> Order:
        """The lowest exponent. If no term is known, it is only a lower bound."""
        return min(self.terms, default=self.error)

    @property
    def first_term(self) -> tuple[Fraction, Scalar]:
        """The lowest exponent and its coefficient. May raise `SeriesTooShort`."""
        if not self.terms:
            raise SeriesTooShort
        exponent = min(self.terms)
        return exponent, self.terms[exponent]

    def __add__(self, other: "Series") -> "Series":
        sums = dict(self.terms)
        for exponent, coefficient in other.terms.items():
            sums[exponent] = sums[exponent] + coefficient if exponent in sums else coefficient
        return self.domain.truncate(sums, min(self.error, other.error))

    def __neg__(self) -> "Series":
        negated = {exponent: -coefficient for exponent, coefficient in self.terms.items()}
        return Series(self.domain, negated, self.error)

    def __sub__(self, other: "Series") -> "Series":
        return self + -other

    def __mul__(self, other: "Series") -> "Series":
        error = min(self.error + other.order, other.error + self.order)
        sums: dict[Fraction, Scalar] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                exponent = m + n
                if exponent < error:
                    sums[exponent] = sums[exponent] + a * b if exponent in sums else a * b
        return self.domain.truncate(sums, error)


class SeriesDomain:
    """Implements `ScalarDomain`. A series keeps `depth` orders, counted from its first term."""

    is_complex = False

    def __init__(self, coefficients: ExactDomain, infinitesimal: str, depth: int) -> None:
        self._exact = coefficients
        self._infinitesimal = infinitesimal
        self._depth = depth

    def truncate(self, terms: dict[Fraction, Scalar], error: Order = inf) -> Series:
        """Make a series, without the terms that are zero, within the error or past the depth."""
        self._exact.field.deadline.check()
        kept = {n: c for n, c in terms.items() if n < error and not self._exact.is_zero(c)}
        if kept:
            cutoff = min(kept) + self._depth
            if max(kept) >= cutoff:
                kept = {n: c for n, c in kept.items() if n < cutoff}
                error = min(error, cutoff)
        if len(kept) > _MAX_TERMS:
            raise Undecided
        return Series(self, kept, error)

    def _monomial(self, coefficient: Scalar, exponent: Fraction = Fraction(0)) -> Series:
        return self.truncate({exponent: coefficient})

    def number(self, value: Fraction | int) -> Series:
        return self._monomial(self._exact.number(value))

    def variable(self, name: str, kind: str) -> Series:
        if name == self._infinitesimal:
            return self._monomial(self._exact.number(1), Fraction(1))
        return self._monomial(self._exact.variable(name, kind))

    def constant(self, name: str) -> Series:
        return self._monomial(self._exact.constant(name))

    def rational(self, x: Series) -> Fraction | None:
        if x.error < inf or set(x.terms) - {0}:
            return None
        return x.terms[Fraction(0)].rational if x.terms else Fraction(0)

    def is_zero(self, x: Series) -> bool:
        return x.order == inf

    def inverse(self, x: Series) -> Series:
        if self.is_zero(x):
            raise Undefined(DIVISION_BY_ZERO)
        _, leading = x.first_term
        return self._binomial_series(x, Fraction(-1), self._exact.inverse(leading))

    def power(self, x: Series, exponent: int) -> Series:
        return power_by_squaring(x, exponent, self.number(1))

    def general_power(self, x: Series, exponent: Series) -> Series:
        return power_by_logarithm(self, x, exponent)

    def root(self, x: Series, index: int, is_norm: bool = False) -> Series:
        if self.is_zero(x):
            return x
        _, leading = x.first_term
        return self._binomial_series(x, Fraction(1, index), self._exact.root(leading, index))

    def _binomial_series(self, x: Series, exponent: Fraction, leading_power: Scalar) -> Series:
        """Raise x = c·hⁿ·(1 + u) to a rational power, given that power of c."""
        order, leading = x.first_term
        u = x * self._monomial(self._exact.inverse(leading), -order) - self.number(1)

        def coefficients() -> Iterator[Scalar]:
            binomial = Fraction(1)
            for n in count():
                yield leading_power * binomial
                binomial *= (exponent - n) / (n + 1)

        shift = self._monomial(self._exact.number(1), order * exponent)
        return self._sum_powers(coefficients(), u) * shift

    def _sum_powers(self, coefficients: Iterator[Scalar], u: Series) -> Series:
        """The sum of cₙ·uⁿ for an infinitesimal u, as far as the depth requires."""
        if u.order <= 0:
            raise SeriesTooShort
        partial_sum = self.number(0)
        power = self.number(1)
        for _ in range(_MAX_TERMS):
            if power.order >= min(partial_sum.error, u.order + self._depth):
                return self.truncate(partial_sum.terms, min(partial_sum.error, power.order))
            partial_sum += power * self._monomial(next(coefficients))
            power *= u
        raise Undecided

    def conjugate(self, x: Series) -> Series:
        return x

    def function(self, name: str, x: Series) -> Series:
        """Expand by Taylor's formula about the constant term of x, which must be finite."""
        if name == "abs":
            if not x.terms:
                return x
            _, leading = x.first_term
            return x if self._exact.sign(leading) > 0 else -x
        if x.order < 0 or name == "factorial":
            raise Undecided if x.terms else SeriesTooShort
        centre = x.terms.get(Fraction(0), self._exact.number(0))
        return self._sum_powers(self._taylor_coefficients(name, centre), x - self._monomial(centre))

    def _taylor_coefficients(self, name: str, centre: Scalar) -> Iterator[Scalar]:
        evaluate = Evaluator(NumberSystem(), self._exact)
        evaluate.variables["x"] = centre
        derivative: Node = call(name, Sym("x"))
        for n in count():
            try:
                yield evaluate.scalar(calculus.limit_size(derivative)) / factorial(n)
            except Undefined:
                # This is the case of ln h, which has a value but no series of this kind.
                raise Undecided from None
            derivative = calculus.derivative(derivative, "x")

    def root_of(self, tree: RootOf, coefficients: list[Series]) -> Series:
        raise Undecided
