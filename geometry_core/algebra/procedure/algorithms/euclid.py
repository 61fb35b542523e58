"""Euclid's algorithm for polynomials, its extended form, and the square-free part."""

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import ExactNumber, as_scalar


class _Combination(NamedTuple):
    """A remainder of the extended algorithm, which is equal to a·f + b·g."""

    remainder: Scalar
    a: Scalar
    b: Scalar


def _ask_remainders(
    sheet: Worksheet, dividend: ExactNumber, divisor: ExactNumber, numbers: Iterator[int]
) -> Asking[ExactNumber]:
    """Ask for the remainders rk until one is 0, and return the last divisor, which is a gcd.

    Each k is taken from `numbers`. Any non-zero constant multiple of a remainder is accepted.
    """
    ring = sheet.ring
    while divisor != 0:
        remainder = ring.remainder(dividend, divisor)
        simplest = remainder
        if isinstance(remainder, Scalar) and remainder != 0:
            simplest = ring.normalise(ring.monic(remainder))
        answer: ExactNumber = yield Ask(
            f"r{next(numbers)}",
            simplest,
            "the next remainder",
            f"Divide {sheet.text(dividend)} by {sheet.text(divisor)}. Any multiple of the "
            "remainder will do, to clear fractions.",
            invariant=sheet.multiple_of(remainder),
        )
        dividend, divisor = divisor, answer
    return dividend


@procedure(
    "Euclid's algorithm",
    "Find the monic greatest common divisor of the polynomials. Among quaternions it is a right "
    "divisor.",
    "f = x^3 - 2x^2 - 5x + 6; g = x^2 - 4x + 3",
    allows_quaternions=True,
)
def euclid_algorithm(sheet: Worksheet) -> Steps:
    """The Euclidean algorithm for the greatest common (right) divisor.

    Givens: polynomials f and g, and optionally a third, h.
    Entries:
        rk: the next remainder, or any non-zero constant times it.
        d: the monic greatest common divisor.
    """
    ring = sheet.ring
    names = "fgh" if sheet.is_given("h") else "fg"
    polynomials = [sheet.given_any_polynomial(name) for name in names]
    divisor, *others = sorted(polynomials, key=ring.degree, reverse=True)
    numbers = count(1)
    for other in others:
        lower, higher = sorted((other, divisor), key=ring.degree)
        divisor = yield from _ask_remainders(sheet, higher, lower, numbers)
    wrong_side = divisor * ring.leading_coefficient(divisor).inverse()
    d: ExactNumber = yield Ask(
        "d",
        ring.monic(divisor),
        "the monic greatest common divisor",
        "Take the last divisor, and multiply on the left by the inverse of its leading "
        "coefficient.",
        slips=[Slip(wrong_side, "Multiply on the left.", "factors-swapped")],
    )
    if d == 1:
        return "They have no common factor."
    return f"Their greatest common divisor is {sheet.text(d)}."


@procedure(
    "Bézout's identity",
    "Find A and B of least degree such that Af + Bg is the monic greatest common divisor.",
    "f = x^3 + 1; g = x^2 + 1",
)
def bezout_identity(sheet: Worksheet) -> Steps:
    """The extended Euclidean algorithm.

    Givens: polynomials f and g.
    Entries:
        qk, rk: the next quotient and remainder, in either order.
        ck: the pair (A, B) with Af + Bg = rk, unless rk is 0.
        A, B: the multipliers that give the monic greatest common divisor, in either order.
    """
    ring = sheet.ring
    one, zero = sheet.field.one, sheet.field.zero
    previous = _Combination(sheet.given_polynomial("f"), one, zero)
    last = _Combination(sheet.given_polynomial("g"), zero, one)
    for k in count(1):
        quotient, remainder = ring.divide(previous.remainder, last.remainder)
        hint = f"Divide {sheet.text(previous.remainder)} by {sheet.text(last.remainder)}."
        yield [
            Ask(f"q{k}", quotient, "the next quotient", hint),
            Ask(f"r{k}", remainder, "the next remainder", hint),
        ]
        if remainder == 0:
            break
        a = previous.a - quotient * last.a
        b = previous.b - quotient * last.b
        yield Ask(
            f"c{k}",
            [a, b],
            f"the pair (A, B) with Af + Bg = r{k}",
            f"r{k} is the dividend less q{k} times the divisor. Write both of those in terms of f "
            "and g.",
        )
        previous, last = last, _Combination(remainder, a, b)
        if ring.degree(remainder) == 0:
            break
    leading = ring.leading_coefficient(last.remainder)
    hint = f"Divide the last pair by {sheet.text(leading)}, to make the divisor monic."
    yield [
        Ask("A", last.a / leading, "the multiplier of f", hint),
        Ask("B", last.b / leading, "the multiplier of g", hint),
    ]
    return f"So Af + Bg = {sheet.text(last.remainder / leading)}."


def _random_cubic_with_double_root(rng: Random) -> str:
    """The expansion of (x + a)²(x + b)."""
    a, b = rng.sample([-4, -3, -2, -1, 1, 2, 3, 5], 2)
    return f"f = x^3 + {2 * a + b}x^2 + {a * a + 2 * a * b}x + {a * a * b}".replace("+ -", "- ")


@procedure(
    "Repeated roots",
    "Find the polynomial that has each root of f just once.",
    "f = x^3 - 3x + 2",
    random_givens=_random_cubic_with_double_root,
)
def square_free_part(sheet: Worksheet) -> Steps:
    """The square-free part f/gcd(f, f′).

    Givens: a polynomial f.
    Entries, of which all but the first may be multiplied by a non-zero constant:
        f': the derivative.
        rk: the remainders of Euclid's algorithm on f and f′.
        d: their greatest common divisor.
        s: f/d.
    """
    ring = sheet.ring
    f = sheet.given_polynomial("f", min_degree=2)
    slope: Scalar = yield Ask(
        "f'",
        ring.derivative(f),
        "the derivative of f",
        "Multiply each term by its exponent, and lower that by 1.",
    )
    last_divisor = as_scalar((yield from _ask_remainders(sheet, f, slope, count(1))))
    d: Scalar = yield Ask(
        "d",
        ring.normalise(ring.monic(last_divisor)),
        "the greatest common divisor of f and f′",
        "It is the last divisor.",
        invariant=sheet.multiple_of(last_divisor),
    )
    square_free, _ = ring.divide(f, d)
    yield Ask(
        "s",
        ring.normalise(ring.monic(square_free)),
        "the polynomial with each root once",
        "Divide f by d.",
        invariant=sheet.multiple_of(square_free),
    )
    if ring.degree(d) == 0:
        return "No root of f is repeated."
    return "The repeated roots of f are the roots of d."
