"""What the evaluator asks of any kind of scalar, and the ways in which that can fail."""

from fractions import Fraction
from typing import Any, Protocol

from geometry_core.expressions.tree import RootOf

Value = Any  # a scalar, a multivector or a matrix: all have +, - and *

MOST_BITS = 40_000
MOST_EXPONENT = 100_000
MOST_FACTORIAL = 1_000


class Undefined(Exception):
    """The formula has no value here. The message says why, as in "it divides by zero"."""


class Undecided(Exception):
    """The question is beyond this way of asking it."""


class Senseless(Exception):
    """The formula has no value anywhere, as when a matrix is added to one of another size."""


class PastLimit(Senseless):
    pass


DIVISION = "it divides by zero"
NEGATIVE_ROOT = "it takes an even root of a negative number"
BAD_LOGARITHM = "it takes the logarithm of a number that is not positive"
BAD_SINE = "no angle has that sine or cosine"
BAD_FACTORIAL = "only 0, 1, 2 and so on have factorials"
HUGE = "This number or expansion is too large to work out."


class Scalars(Protocol):
    is_complex: bool

    def number(self, value: Fraction | int) -> Value: ...

    def letter(self, name: str, kind: str) -> Value:
        """The kind is "real", "integer" or "complex"."""

    def constant(self, name: str) -> Value:
        """Either "pi" or "i"."""

    def rational(self, x: Value) -> Fraction | None: ...

    def is_zero(self, x: Value) -> bool:
        """True only if it certainly is."""

    def inverse(self, x: Value) -> Value: ...

    def power(self, x: Value, exponent: int) -> Value: ...

    def root(self, x: Value, index: int, is_norm: bool = False) -> Value:
        """An odd root of a real number is real. A norm is known not to be negative."""

    def conjugate(self, x: Value) -> Value: ...

    def function(self, name: str, x: Value) -> Value:
        """One of abs, exp, ln, sin, cos, arcsin, arctan and factorial."""

    def root_of(self, tree: RootOf, coefficients: list[Value]) -> Value: ...


class EmptyCell(Exception):
    """These signs would make a sum of squares negative."""


ENGINE_FAILURES = (Undecided, Undefined, Senseless, EmptyCell, RecursionError)
