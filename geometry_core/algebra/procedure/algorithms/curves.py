"""Points on a hyperelliptic curve over finite fields, and what Weil's bound says of its genus."""

import itertools
import math
from collections import Counter
from random import Random

from flint import fmpz, fq_default, fq_default_ctx, nmod_poly

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, UnsuitableGivens, Worksheet
from geometry_core.cas.numbers.field import Scalar

_MAX_FIELD_ORDER = 128


def _random_curve(rng: Random) -> str:
    lower_terms = " + ".join(term for term in ("x^2", "x", "1") if rng.random() < 0.5) or "x"
    return f"f = x^{rng.choice([3, 5])} + {lower_terms}; h = 1; p = 2; n = {rng.randint(2, 3)}"


@procedure(
    "Counting points",
    "Count the points of y² + hy = f over the first n fields of characteristic p, and bound its "
    "genus.",
    "f = x^5; h = 1; p = 2; n = 4",
    random_givens=_random_curve,
)
def counting_points(sheet: Worksheet) -> Steps:
    """Point counting by enumeration, and the Hasse–Weil bound |N − q − 1| ≤ 2g√q.

    Givens: an integer polynomial f, and optionally h, a prime p and the number n of fields. The
    curve y² + hy = f must be smooth modulo p, with one point at infinity.
    Entries:
        Nk: the number of points over the field of pᵏ elements, with the one at infinity.
        g: the least genus that the bound allows for those numbers.
    """
    p = sheet.given_count("p", default=2, maximum=31)
    n = sheet.given_count("n", default=2, maximum=7)
    sheet.require(
        fmpz(p).is_prime() and p**n <= _MAX_FIELD_ORDER,
        f"p must be a prime whose n-th power is {_MAX_FIELD_ORDER} at most",
    )
    f, h = _given_curve(sheet, p)
    orders = [p**k for k in range(1, n + 1)]
    sheet.tables["Points over each field"] = [
        ["elements", *orders],
        ["points", *(Slot(f"N{k}") for k in range(1, n + 1))],
    ]
    least_genus = 0
    for k, q in enumerate(orders, 1):
        affine_count = _count_affine_points(f, h, p, k)
        yield Ask(
            f"N{k}",
            affine_count + 1,
            f"the number of points over the field of {q} elements, with the one at infinity",
            "List the values of the left side as y runs through the field. For each x, count the "
            "y that match. Then add 1.",
            slips=[Slip(affine_count, "Count the point at infinity too.")],
        )
        least_genus = max(least_genus, math.ceil(abs(affine_count - q) / (2 * math.sqrt(q))))
    yield Ask(
        "g",
        least_genus,
        "the least genus that these counts allow",
        "By Weil's bound, N differs from q + 1 by at most 2g√q, over a field of q elements.",
    )
    genus = (f.degree() - 1) // 2
    opening = f"A curve of this form with degree {f.degree()} has genus {genus}"
    if least_genus == genus:
        return f"{opening}, and the counts show as much."
    return f"{opening}, which larger fields would show."


def _given_curve(sheet: Worksheet, p: int) -> tuple[nmod_poly, nmod_poly]:
    """The given f and h modulo p. Raises `UnsuitableGivens` unless they define a smooth curve."""
    # The zero polynomial has degree −1.
    given_f = sheet.given_polynomial("f", min_degree=-1)
    given_h = (
        sheet.given_polynomial("h", min_degree=-1) if sheet.is_given("h") else sheet.field.zero
    )
    f, h = _reduce_modulo(sheet, given_f, p), _reduce_modulo(sheet, given_h, p)
    sheet.require(
        f.degree() % 2 == 1 and f.degree() > max(2, 2 * h.degree()),
        "the degree of f must be odd, at least 3, and more than twice that of h",
    )
    # The roots of this gcd are the x at which both partial derivatives vanish on the curve.
    if p == 2:
        singular_locus = h.gcd(h.derivative() ** 2 * f + f.derivative() ** 2)
    else:
        discriminant = h * h + 4 * f
        singular_locus = discriminant.gcd(discriminant.derivative())
    sheet.require(
        singular_locus.degree() == 0, "the curve must have no singular point but at infinity"
    )
    return f, h


def _reduce_modulo(sheet: Worksheet, polynomial: Scalar, p: int) -> nmod_poly:
    integers = []
    for coefficient in sheet.ring.coefficients(polynomial):
        value = coefficient.rational
        if value is None or value.denominator != 1:
            raise UnsuitableGivens("f and h must have whole coefficients")
        integers.append(int(value))
    return nmod_poly(integers, p)


def _count_affine_points(f: nmod_poly, h: nmod_poly, p: int, k: int) -> int:
    """The number of pairs (x, y) with y² + h(x)y = f(x) in the field of pᵏ elements."""
    field = fq_default_ctx(p, k)
    elements = [field(list(digits)) for digits in itertools.product(range(p), repeat=k)]

    def evaluate(polynomial: nmod_poly, x: fq_default) -> fq_default:
        return sum((int(c) * x**power for power, c in enumerate(polynomial.coeffs())), field(0))

    # Values of x that give the same equation for y are counted together.
    equations = Counter((evaluate(h, x), evaluate(f, x)) for x in elements)
    return sum(
        x_count
        for (h_value, f_value), x_count in equations.items()
        for y in elements
        if y * y + h_value * y == f_value
    )
