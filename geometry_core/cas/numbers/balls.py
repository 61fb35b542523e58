"""Scalars as complex balls, on Arb. A ball is sure to hold the true value.

So a ball that excludes zero proves that the value is not zero, and one that holds zero proves
nothing. The working precision is global to the process: set it with `precision`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import acb, acb_poly, arb, ctx, fmpq

from geometry_core.cas.errors import (
    BAD_LOGARITHM,
    BAD_POWER,
    BAD_SINE,
    DIVISION_BY_ZERO,
    NEGATIVE_ROOT,
    TOO_LARGE,
    LimitExceeded,
    Undecided,
    Undefined,
)
from geometry_core.cas.numbers.domain import (
    MAX_BITS,
    MAX_EXPONENT,
    factorial_argument,
    power_by_logarithm,
)
from geometry_core.expressions.tree import RootOf

DEFAULT_BITS = 192

_MAX_MAGNITUDE = arb(2) ** MAX_BITS
_BITS_LOST_IN_ROOTS = 40  # The roots of a polynomial are wanted to this many fewer bits.
_ARB_METHODS = {"ln": "log", "arcsin": "asin", "arctan": "atan"}  # Other names are the same.


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with this many bits for the length of a `with` block."""
    previous = ctx.prec
    ctx.prec = bits
    try:
        yield
    finally:
        ctx.prec = previous


def ball(value: Fraction | int) -> acb:
    return acb(fmpq(value.numerator, value.denominator))


def sign(x: acb) -> int:
    """The sign of the real part. Raises `Undecided` if that holds zero but is not exactly zero."""
    real = x.real
    if real.is_zero():
        return 0
    if real > 0:
        return 1
    if real < 0:
        return -1
    raise Undecided


def midpoint(x: acb) -> complex:
    return complex(float(x.real.mid()), float(x.imag.mid()))


def bounds(x: arb) -> tuple[Fraction, Fraction]:
    """Rational numbers below and above a real ball, rounded outwards to the present precision."""
    return _exact_value(x.lower()), _exact_value(x.upper())


def may_be_rational(x: acb) -> bool:
    """Whether the ball holds a fraction whose denominator is small enough for an exponent."""
    nearest = _exact_value(x.real.mid()).limit_denominator(MAX_EXPONENT)
    return x.overlaps(ball(nearest))


def _exact_value(x: arb) -> Fraction:
    """The value of a ball of radius zero."""
    mantissa, exponent = map(int, x.man_exp())
    return mantissa * Fraction(2) ** exponent


class BallDomain:
    """Implements `ScalarDomain` at one point. Use it within `precision`."""

    def __init__(self, is_complex: bool, value_of: Callable[[str, str], acb] | None = None) -> None:
        """`value_of` is given a variable's name and kind. Without it, variables have no value."""
        self.is_complex = is_complex
        self._value_of = value_of

    def number(self, value: Fraction | int) -> acb:
        return ball(value)

    def variable(self, name: str, kind: str) -> acb:
        if self._value_of is None:
            raise Undecided
        return self._value_of(name, kind)

    def constant(self, name: str) -> acb:
        return acb.pi() if name == "pi" else acb(0, 1)

    def rational(self, x: acb) -> Fraction | None:
        if not (x.is_exact() and x.imag.is_zero() and x.is_finite()):
            return None
        _, binary_exponent = x.real.man_exp()
        if abs(binary_exponent) > MAX_BITS:
            raise LimitExceeded(TOO_LARGE)
        return _exact_value(x.real)

    def is_zero(self, x: acb) -> bool:
        return x.is_zero()

    def inverse(self, x: acb) -> acb:
        if x.is_zero():
            raise Undefined(DIVISION_BY_ZERO)
        return _check_range(1 / x)

    def power(self, x: acb, exponent: int) -> acb:
        return _check_range(x**exponent)

    def general_power(self, x: acb, exponent: acb) -> acb:
        if self.is_complex or sign(x) > 0:
            return power_by_logarithm(self, x, exponent)
        if x.is_zero():
            if sign(exponent) > 0:
                return x
        elif may_be_rational(exponent):
            raise Undecided
        raise Undefined(BAD_POWER)

    def root(self, x: acb, index: int, is_norm: bool = False) -> acb:
        """See `ScalarDomain.root`. A ball across the branch cut raises `Undecided`."""
        if x.is_zero():
            return x
        # A norm is real and not negative, whatever rounding has done to its ball.
        is_real = x.imag.is_zero() or (is_norm and x.imag.contains(0))
        if is_norm and is_real and x.real.contains(0):
            upper_bound = (x.real.abs_upper() + arb(2) ** -ctx.prec).root(index).upper()
            return acb(arb(0, upper_bound))
        if not is_real:
            if x.imag.contains(0) and not x.real > 0:
                raise Undecided
            return _check_range(x.root(index))
        if sign(x) > 0:
            return acb(x.real.root(index))
        if index % 2:
            return -acb((-x.real).root(index))
        if not self.is_complex:
            raise Undefined(NEGATIVE_ROOT)
        return _check_range(acb(x.real).root(index))

    def conjugate(self, x: acb) -> acb:
        return x.conjugate()

    def function(self, name: str, x: acb) -> acb:
        if name == "abs":
            return acb(abs(x))
        if name == "factorial":
            n = self.rational(x)
            if n is None:
                raise Undecided
            return acb(arb.fac_ui(factorial_argument(n)))
        if name == "ln" and (x.is_zero() or (not self.is_complex and sign(x) <= 0)):
            raise Undefined(BAD_LOGARITHM)
        if name == "arcsin" and not self.is_complex and sign(1 - x * x) < 0:
            raise Undefined(BAD_SINE)
        if name == "exp" and abs(x.real) > MAX_BITS:
            raise LimitExceeded(TOO_LARGE)
        method = getattr(x if self.is_complex else x.real, _ARB_METHODS.get(name, name))
        return _check_range(method())

    def root_of(self, tree: RootOf, coefficients: list[acb]) -> acb:
        """The root nearest to `tree.near`, or one chosen at random if the tree names none."""
        tolerance = arb(2) ** (_BITS_LOST_IN_ROOTS - ctx.prec)
        try:
            roots = acb_poly(coefficients).roots(tolerance, 4 * ctx.prec)
        except ValueError:
            raise Undecided from None
        if (near := tree.near) is not None:
            nearest = min(roots, key=lambda root: abs(midpoint(root) - near))
            return nearest if near.imag else acb(nearest.real)
        if not self.is_complex:
            # Non-real roots come in conjugate pairs, so one alone in a ball on the axis is real.
            roots = [acb(root.real) for root in roots if root.imag.contains(0)]
        if not roots:
            raise Undecided
        # The choice is drawn like the value of a variable, so that it varies between samples.
        choice = int(midpoint(self.variable(repr(tree), "integer")).real)
        return roots[choice % len(roots)]


def _check_range(value: acb | arb) -> acb:
    """Return the value as a complex ball, unless it is unbounded, huge or vanishingly small."""
    x = acb(value)
    if not x.is_finite():
        raise Undecided
    if abs(x) > _MAX_MAGNITUDE or (not x.contains(0) and abs(x) * _MAX_MAGNITUDE < 1):
        raise LimitExceeded(TOO_LARGE)
    return x
