"""Scalars as series in one positive infinitesimal, with exact coefficients and a known error."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import factorial, inf
from typing import Any

from geometry_core.cas.errors import DIVISION_BY_ZERO, Undecided, Undefined
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.domain import power_by_squaring
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import Node, RootOf, Sym, call

Order = Fraction | float
_MOST_TERMS = 60


class Shallow(Undecided):
    """Every term that was kept has cancelled. More are needed."""


@dataclass(frozen=True, eq=False)
class Series:
    home: "Infinitesimals"
    terms: dict[Fraction, Scalar]  # by exponent
    error: Order = inf  # the order of what is left out

    @property
    def order(self) -> Order:
        """A lower bound, if there are no terms."""
        return min(self.terms, default=self.error)

    @property
    def lead(self) -> tuple[Fraction, Scalar]:
        if not self.terms:
            raise Shallow
        return min(self.terms.items(), key=lambda term: term[0])

    def __add__(self, other: Any) -> Any:
        found = dict(self.terms)
        for order, size in other.terms.items():
            found[order] = found[order] + size if order in found else size
        return self.home.made(found, min(self.error, other.error))

    def __neg__(self) -> "Series":
        return Series(self.home, {order: -size for order, size in self.terms.items()}, self.error)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __mul__(self, other: Any) -> Any:
        error = min(self.error + other.order, other.error + self.order)
        found: dict[Fraction, Scalar] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                if m + n < error:
                    found[m + n] = found[m + n] + a * b if m + n in found else a * b
        return self.home.made(found, error)


class Infinitesimals:
    """Each series keeps its terms up to `depth` orders past the first."""

    is_complex = False

    def __init__(self, numbers: ExactDomain, small: str, depth: int) -> None:
        self._numbers, self._small, self._depth = numbers, small, depth

    def made(self, terms: dict[Fraction, Scalar], error: Order = inf) -> Series:
        self._numbers.field.deadline.check()
        kept = {
            n: size for n, size in terms.items() if n < error and not self._numbers.is_zero(size)
        }
        if kept and max(kept) >= (end := min(kept) + self._depth):
            kept, error = {n: size for n, size in kept.items() if n < end}, min(error, end)
        if len(kept) > _MOST_TERMS:
            raise Undecided
        return Series(self, kept, error)

    def _fixed(self, size: Scalar, order: Fraction = Fraction(0)) -> Series:
        return self.made({order: size})

    def number(self, value: Fraction | int) -> Series:
        return self._fixed(self._numbers.number(value))

    def variable(self, name: str, kind: str) -> Series:
        if name == self._small:
            return self._fixed(self._numbers.number(1), Fraction(1))
        return self._fixed(self._numbers.variable(name, kind))

    letter = variable  # FORWARD

    def constant(self, name: str) -> Series:
        return self._fixed(self._numbers.constant(name))

    def rational(self, x: Series) -> Fraction | None:
        if x.error < inf or set(x.terms) - {0}:
            return None
        return x.lead[1].rational if x.terms else Fraction(0)

    def is_zero(self, x: Series) -> bool:
        return x.order == inf

    def inverse(self, x: Series) -> Series:
        if self.is_zero(x):
            raise Undefined(DIVISION_BY_ZERO)
        return self._binomial(x, Fraction(-1), self._numbers.inverse(x.lead[1]))

    def power(self, x: Series, exponent: int) -> Series:
        return power_by_squaring(x, exponent, self.number(1))

    def root(self, x: Series, index: int, is_norm: bool = False) -> Series:
        if self.is_zero(x):
            return x
        return self._binomial(x, Fraction(1, index), self._numbers.root(x.lead[1], index))

    def _binomial(self, x: Series, exponent: Fraction, first: Scalar) -> Series:
        order, size = x.lead
        rest = x * self._fixed(self._numbers.inverse(size), -order) - self.number(1)

        def coefficients() -> Iterator[Scalar]:
            share = Fraction(1)
            for n in count():
                yield first * share
                share *= (exponent - n) / (n + 1)

        return self._summed(coefficients(), rest) * self._fixed(
            self._numbers.number(1), order * exponent
        )

    def _summed(self, coefficients: Iterator[Scalar], small: Series) -> Series:
        if small.order <= 0:
            raise Shallow
        found, power = self.number(0), self.number(1)
        for _ in range(_MOST_TERMS):
            if power.order >= min(found.error, small.order + self._depth):
                return self.made(found.terms, min(found.error, power.order))
            found, power = found + power * self._fixed(next(coefficients)), power * small
        raise Undecided

    def conjugate(self, x: Series) -> Series:
        return x

    def function(self, name: str, x: Series) -> Series:
        if name == "abs":
            return x if not x.terms or self._numbers.sign(x.lead[1]) > 0 else -x
        if x.order < 0 or name == "factorial":
            raise Undecided if x.terms else Shallow
        near = x.terms.get(Fraction(0), self._numbers.number(0))
        at = Evaluator(NumberSystem(), self._numbers)
        at.letters["x"] = near

        def coefficients() -> Iterator[Scalar]:
            slope: Node = call(name, Sym("x"))
            for n in count():
                try:
                    yield at(calculus.limit_size(slope)) / factorial(n)
                except Undefined:
                    raise Undecided from None  # as at ln h, which has a value but no such series
                slope = calculus.derivative(slope, "x")

        return self._summed(coefficients(), x - self._fixed(near))

    def root_of(self, tree: RootOf, coefficients: list[Series]) -> Series:
        raise Undecided
