"""The rational roots of a polynomial, found among the candidates that its coefficients allow."""

import math
from fractions import Fraction
from itertools import count
from random import Random

from geometry_core.algebra.procedure.algorithm import Ask, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet, as_rational
from geometry_core.cas.numbers.field import Scalar

_MAX_CANDIDATES = 60
# Divisors are found by trial division, so the numbers must be small.
_MAX_PRODUCT_OF_ENDS = 10**9


def _random_cubic_with_rational_root(rng: Random) -> str:
    """The expansion of (qx − p)(x² + bx + c)."""
    p = rng.choice([-3, -1, 1, 3, 5])
    q = rng.choice([1, 2])
    b = rng.randint(-3, 3)
    c = rng.choice([-2, 1, 2, 3])
    return f"f = {q}x^3 + {q * b - p}x^2 + {q * c - p * b}x + {-p * c}".replace("+ -", "- ")


@procedure(
    "Rational roots",
    "Find every rational root of f.",
    "f = 2x^3 - x^2 + 4x - 2",
    random_givens=_random_cubic_with_rational_root,
)
def rational_root_test(sheet: Worksheet) -> Steps:
    """The rational root test, with deflation by each root that is found.

    Givens: a rational polynomial f whose constant term is not 0.
    Entries:
        c: the positive candidates, in any order.
        xk: any rational root of the last quotient, or at first of f.
        qk: the quotient by x − xk, or any non-zero constant times it.
    """
    ring = sheet.ring
    f = sheet.given_rational_polynomial("f", min_degree=2)
    leading, *_, constant = (abs(int(c)) for c in sheet.rational_coefficients(ring.normalise(f)))
    sheet.require(
        0 < leading * constant < _MAX_PRODUCT_OF_ENDS,
        "the constant term must not be zero, nor have more than nine digits",
    )
    candidates = sorted({Fraction(p, q) for p in _divisors(constant) for q in _divisors(leading)})
    sheet.require(
        len(candidates) <= _MAX_CANDIDATES, f"there may be {_MAX_CANDIDATES} candidates at most"
    )
    yield Ask(
        "c",
        candidates,
        "the list of all positive candidates",
        f"A root p/q in lowest terms has p dividing {constant} and q dividing {leading}.",
        is_set=True,
    )
    marks: list[tuple[str, float]] = []
    sheet.plot_polynomial(f, marks)
    signed_candidates = [sign * candidate for candidate in candidates for sign in (1, -1)]
    for k in count(1):
        roots = [
            candidate
            for candidate in signed_candidates
            if ring.evaluate(f, sheet.exact(candidate)) == 0
        ]
        if not roots:
            break
        root: Scalar = yield Ask(
            f"x{k}",
            roots[0],
            f"a rational root of {sheet.text(f)}",
            "Try the candidates and their negatives, by Horner's scheme.",
            invariant=lambda answer: answer.rational in roots,
        )
        marks.append((sheet.text(root), float(as_rational(root))))
        if ring.degree(f) == 1:
            return "Every root of f is rational."
        quotient, _remainder = ring.divide(f, sheet.x - root)
        f = yield Ask(
            f"q{k}",
            ring.normalise(quotient),
            "the quotient by that root's factor",
            "It is the bottom row of Horner's scheme. You may divide out a common factor.",
            invariant=sheet.multiple_of(quotient),
        )
    return f"No candidate is a root of {sheet.text(f)}, so there are no more."


def _divisors(n: int) -> set[int]:
    small = {d for d in range(1, math.isqrt(n) + 1) if n % d == 0}
    return small | {n // d for d in small}
