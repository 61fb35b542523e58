"""The interface between the evaluator and a kind of scalar.

There are four implementations: `BallDomain` (intervals, which can refute a claim), `ExactDomain`
(which can prove one), `SeriesDomain` (power series) and `Z3Domain` (terms for the SMT solver).
"""

from fractions import Fraction
from typing import Protocol, Self, TypeVar

from geometry_core.cas.errors import BAD_FACTORIAL, LimitExceeded, Undefined
from geometry_core.expressions.tree import RootOf

MAX_BITS = 40_000
MAX_EXPONENT = 100_000
MAX_FACTORIAL = 1_000


class RingElement(Protocol):
    """The operators that every scalar has. All else is asked of its domain."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...


ScalarT = TypeVar("ScalarT", bound=RingElement)


class Compound:
    """A value made of several scalars: the base class of `Multivector` and `Matrix`."""


class ScalarDomain(Protocol[ScalarT]):
    """Makes scalars and computes functions of them.

    A method raises `Undefined` where the mathematics has no value, and `Undecided` where this
    domain cannot represent the value.
    """

    is_complex: bool

    def number(self, value: Fraction | int) -> ScalarT: ...

    def variable(self, name: str, kind: str) -> ScalarT:
        """The kind is "real", "integer" or "complex"."""

    def constant(self, name: str) -> ScalarT:
        """The name is "pi" or "i"."""

    def rational(self, x: ScalarT) -> Fraction | None:
        """The value of x, if it is known to be a rational number."""

    def is_zero(self, x: ScalarT) -> bool:
        """True only if x is certainly zero."""

    def inverse(self, x: ScalarT) -> ScalarT: ...

    def power(self, x: ScalarT, exponent: int) -> ScalarT:
        """The exponent is not negative."""

    def general_power(self, x: ScalarT, exponent: ScalarT) -> ScalarT:
        """The exponent is not known to be rational.

        Among the reals, 0 has positive powers, and a negative number has those whose exponent is
        whole or a fraction with an odd denominator. The logarithm gives neither.
        """

    def root(self, x: ScalarT, index: int, is_norm: bool = False) -> ScalarT:
        """The principal root, except that an odd root of a real number is real.

        `is_norm` promises that x is a sum of real squares, and so is not negative.
        """

    def conjugate(self, x: ScalarT) -> ScalarT: ...

    def function(self, name: str, x: ScalarT) -> ScalarT:
        """The name is one of abs, exp, ln, sin, cos, arcsin, arctan and factorial."""

    def root_of(self, tree: RootOf, coefficients: list[ScalarT]) -> ScalarT:
        """The root that the tree names, given the values of its coefficients, lowest first."""


def power_by_squaring(base: ScalarT, exponent: int, one: ScalarT) -> ScalarT:
    """Raise to a power that is not negative, by binary exponentiation."""
    result = one
    while exponent:
        if exponent % 2:
            result = result * base
        exponent //= 2
        if exponent:
            base = base * base
    return result


def power_by_logarithm(numbers: ScalarDomain[ScalarT], base: ScalarT, exponent: ScalarT) -> ScalarT:
    return numbers.function("exp", exponent * numbers.function("ln", base))


def factorial_argument(n: Fraction) -> int:
    """Return n as an `int`. Raises `Undefined` or `LimitExceeded` if n! cannot be computed."""
    if n < 0 or n.denominator > 1:
        raise Undefined(BAD_FACTORIAL)
    if n > MAX_FACTORIAL:
        raise LimitExceeded(f"A factorial may be of {MAX_FACTORIAL:,} at most.")
    return int(n)
