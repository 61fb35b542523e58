"""Estimates of a polynomial's largest roots from its complete symmetric functions h1, h2, ….

The root of largest modulus comes to dominate those sums. Each procedure here first asks for them,
as `symmetric_functions.complete_sums` does.
"""

from typing import Literal

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.algorithms.symmetric_functions import ask_complete_sums
from geometry_core.algebra.procedure.worksheet import Worksheet, as_rational
from geometry_core.cas.numbers.field import Scalar

# Moduli are known only in floating point, so one is larger only if it is so by this factor.
_MIN_MODULUS_RATIO = 1 + 1e-9


@procedure(
    "Bernoulli's method",
    "Estimate the largest root of f from n complete sums of its roots.",
    "f = x^3 - 9x^2 - 10x + 11; n = 5",
    tolerance="0.001",
)
def bernoulli_method(sheet: Worksheet) -> Steps:
    """Daniel Bernoulli's method.

    Givens: a rational polynomial f with one root of largest modulus, and optionally n.
    Entries:
        hk: the first n complete sums.
        r: hₙ/hₙ₋₁, to the tolerance.
    """
    (root,) = _dominant_roots(sheet, 1)
    h = yield from ask_complete_sums(sheet, sheet.given_count("n", default=5))
    estimate: float = yield _ask_ratio(
        sheet,
        h[-1],
        h[-2],
        "the estimate of the largest root",
        "The largest root comes to dominate, so divide the last term by the one before.",
    )
    sheet.plot_polynomial(sheet.given_scalar("f"), [("r", estimate)])
    return f"The root itself is about {root.real:.6g}."


@procedure(
    "Whittaker's series",
    "Find n terms of a series for 1 over the largest root of f.",
    "f = x^3 - 9x^2 - 10x + 11; n = 3",
)
def whittaker_series(sheet: Worksheet) -> Steps:
    """Whittaker's root series, whose partial sums are the ratios hₖ₋₁/hₖ.

    Givens: a rational polynomial f with one root of largest modulus, and optionally n.
    Entries:
        hk: the first n complete sums, none of which may be 0.
        tk: the terms of the series.
        s: their sum.
    """
    (root,) = _dominant_roots(sheet, 1)
    n = sheet.given_count("n", default=3, maximum=8)
    h = yield from ask_complete_sums(sheet, n)
    sheet.require(all(term != 0 for term in h), "no complete sum may be zero")
    yield Ask("t1", 1 / h[1], "the first term", "It is 1 over h1.")
    for k in range(1, n):
        yield Ask(
            f"t{k + 1}",
            h[k] / h[k + 1] - h[k - 1] / h[k],
            "the next term",
            f"It is (h{k}² − h{k - 1}·h{k + 1})/(h{k}·h{k + 1}), with h0 = 1. Each part of that "
            "is a determinant of the coefficients.",
        )
    yield Ask(
        "s", h[-2] / h[-1], "the sum of these terms, as a fraction", "Add them. Much cancels."
    )
    return f"The whole series comes to about {1 / root.real:.6g}."


@procedure(
    "Aitken's method",
    "Estimate the product of the two largest roots of f from n complete sums.",
    "f = x^3 - 3x^2 + 7x - 5; n = 5",
    tolerance="0.001",
)
def aitken_method(sheet: Worksheet) -> Steps:
    """Aitken's extension of Bernoulli's method, by Hankel determinants.

    Givens: a rational polynomial f with two roots larger than the others, and optionally n ≥ 3.
    Entries:
        hk: the first n complete sums.
        Hk: hₖ² − hₖ₋₁hₖ₊₁ for k = n − 2 and n − 1, in either order.
        r: the later of those over the earlier, to the tolerance.
    """
    first, second = _dominant_roots(sheet, 2)
    n = sheet.given_count("n", default=5)
    sheet.require(n >= 3, "n must be 3 or more")
    h = yield from ask_complete_sums(sheet, n)
    determinants: list[Scalar] = yield [
        Ask(
            f"H{k}",
            h[k] ** 2 - h[k - 1] * h[k + 1],
            f"the determinant around h{k}",
            f"It is h{k}² − h{k - 1}·h{k + 1}, with h0 = 1.",
        )
        for k in (n - 2, n - 1)
    ]
    earlier, later = determinants
    hint = "Divide the later determinant by the earlier."
    yield _ask_ratio(sheet, later, earlier, "the estimate of the product", hint)
    return f"The product itself is about {(first * second).real:.6g}."


def _dominant_roots(sheet: Worksheet, how_many: Literal[1, 2]) -> list[complex]:
    """The roots of the given f of largest modulus, which must be larger than all the others."""
    f = sheet.given_rational_polynomial("f", min_degree=2)
    roots = sorted(sheet.complex_roots(f), key=abs, reverse=True)
    dominant, others = roots[:how_many], roots[how_many:]
    stand_out = all(abs(dominant[-1]) > abs(other) * _MIN_MODULUS_RATIO for other in others)
    subject = "one root" if how_many == 1 else "two roots"
    sheet.require(
        len(dominant) == how_many and stand_out,
        f"{subject} of f must be larger in modulus than all the others",
    )
    return dominant


def _ask_ratio(
    sheet: Worksheet, later: Scalar, earlier: Scalar, description: str, hint: str
) -> Ask:
    sheet.require(later != 0 and earlier != 0, "the last terms must not be zero: take another n")
    ratio = float(as_rational(later / earlier))
    slip = Slip(1 / ratio, "The later term goes on top.")
    return Ask("r", ratio, description, hint, slips=[slip])
