"""Scalars as balls, each sure to hold the true value. A ball that misses zero is a proof."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import acb, acb_poly, arb, ctx, fmpq

from geometry_core.cas.errors import (
    BAD_FACTORIAL,
    BAD_LOGARITHM,
    BAD_SINE,
    DIVISION_BY_ZERO,
    NEGATIVE_ROOT,
    TOO_LARGE,
    LimitExceeded,
    Undecided,
    Undefined,
)
from geometry_core.cas.numbers.domain import MAX_BITS, MAX_FACTORIAL
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.expressions.tree import RootOf

DEFAULT_BITS = 192
_LARGEST = arb(2) ** MAX_BITS


@contextmanager
def precision(bits: int) -> Iterator[None]:
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before


def ball(value: Fraction | int) -> acb:
    return acb(fmpq(value.numerator, value.denominator))


def sign(x: acb) -> int:
    """Of the real part. Raises `Undecided` if the ball is about zero and not exactly it."""
    if x.real.is_zero() or x.real > 0 or x.real < 0:
        return (x.real > 0) - (x.real < 0)
    raise Undecided


def midpoint(x: acb) -> complex:
    return complex(float(x.real.mid()), float(x.imag.mid()))


class BallDomain:
    """To be used within `precision`. `choose` gives each letter its value."""

    def __init__(self, is_complex: bool, choose: Callable[[str, str], acb] | None = None) -> None:
        self.is_complex, self._choose = is_complex, choose

    def number(self, value: Fraction | int) -> acb:
        return ball(value)

    def variable(self, name: str, kind: str) -> acb:
        if self._choose is None:
            raise Undecided
        return self._choose(name, kind)

    letter = variable  # FORWARD

    def constant(self, name: str) -> acb:
        return acb.pi() if name == "pi" else acb(0, 1)

    def rational(self, x: acb) -> Fraction | None:
        if not (x.is_exact() and x.imag.is_zero() and x.is_finite()):
            return None
        mantissa, exponent = map(int, x.real.man_exp())
        if abs(exponent) > MAX_BITS:
            raise LimitExceeded(TOO_LARGE)
        return mantissa * Fraction(2) ** exponent

    def is_zero(self, x: acb) -> bool:
        return x.is_zero()

    def inverse(self, x: acb) -> acb:
        if x.is_zero():
            raise Undefined(DIVISION_BY_ZERO)
        return _finite(1 / x)

    def power(self, x: acb, exponent: int) -> acb:
        return _finite(x**exponent)

    def root(self, x: acb, index: int, is_norm: bool = False) -> acb:
        if x.is_zero():
            return x
        if is_norm and x.imag.contains(0) and x.real.contains(0):
            return acb(arb(0, (x.real.abs_upper() + arb(2) ** -ctx.prec).root(index).upper()))
        if not x.imag.is_zero() and not (is_norm and x.imag.contains(0)):
            if x.imag.contains(0) and not x.real > 0:
                raise Undecided
            return _finite(x.root(index))
        if sign(x) > 0:
            return acb(x.real.root(index))
        if index % 2:
            return -acb((-x.real).root(index))
        if not self.is_complex:
            raise Undefined(NEGATIVE_ROOT)
        return _finite(acb(x.real).root(index))

    def conjugate(self, x: acb) -> acb:
        return x.conjugate()

    def function(self, name: str, x: acb) -> acb:
        if name == "abs":
            return acb(abs(x))
        if name == "factorial":
            return _factorial(self.rational(x))
        if name == "ln" and (x.is_zero() or (not self.is_complex and sign(x) <= 0)):
            raise Undefined(BAD_LOGARITHM)
        if name == "arcsin" and not self.is_complex and sign(1 - x * x) < 0:
            raise Undefined(BAD_SINE)
        if name == "exp" and abs(x.real) > MAX_BITS:
            raise LimitExceeded(TOO_LARGE)
        method = {"ln": "log", "arcsin": "asin", "arctan": "atan"}.get(name, name)
        return _finite(getattr(x if self.is_complex else x.real, method)())

    def root_of(self, tree: RootOf, coefficients: list[ExactValue]) -> acb:
        try:
            roots = acb_poly(coefficients).roots(arb(2) ** (40 - ctx.prec), 4 * ctx.prec)
        except ValueError:
            raise Undecided from None
        if (near := tree.near) is not None:
            nearest = min(roots, key=lambda root: abs(midpoint(root) - near))
            return nearest if near.imag else acb(nearest.real)
        # Among real numbers, a root that is alone in a ball about the real line is real.
        allowed = roots if self.is_complex else [acb(r.real) for r in roots if r.imag.contains(0)]
        if not allowed:
            raise Undecided
        return allowed[int(midpoint(self.variable(repr(tree), "integer")).real) % len(allowed)]


def _finite(x: ExactValue) -> acb:
    if not (x := acb(x)).is_finite():
        raise Undecided
    if abs(x) > _LARGEST or (not x.contains(0) and abs(x) * _LARGEST < 1):
        raise LimitExceeded(TOO_LARGE)
    return x


def _factorial(n: Fraction | None) -> acb:
    if n is None:
        raise Undecided
    if n < 0 or n.denominator > 1:
        raise Undefined(BAD_FACTORIAL)
    if n > MAX_FACTORIAL:
        raise LimitExceeded(f"A factorial may be of {MAX_FACTORIAL:,} at most.")
    return acb(arb.fac_ui(int(n)))


Balls = BallDomain  # FORWARD
USUAL_BITS = DEFAULT_BITS  # FORWARD
