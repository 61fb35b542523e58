"""Points on a curve over finite fields, and what Weil's bound says of its genus."""

import math
from collections import Counter
from itertools import product
from random import Random

from flint import fmpz, fq_default_ctx, nmod_poly

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.scalars import Value

_MOST_ELEMENTS = 128


def _affine_points(f: nmod_poly, h: nmod_poly, p: int, degree: int) -> int:
    field = fq_default_ctx(p, degree)
    elements = [field(list(digits)) for digits in product(range(p), repeat=degree)]

    def at(polynomial: nmod_poly, x: Value) -> Value:
        return sum(
            (int(size) * x**power for power, size in enumerate(polynomial.coeffs())), field(0)
        )

    sides = Counter((at(h, x), at(f, x)) for x in elements)
    return sum(
        times
        for (slope, right), times in sides.items()
        for y in elements
        if y * y + slope * y == right
    )


def _curve(rng: Random) -> str:
    lower = " + ".join(term for term in ("x^2", "x", "1") if rng.random() < 0.5)
    return f"f = x^{rng.choice([3, 5])} + {lower or 'x'}; h = 1; p = 2; n = {rng.randint(2, 3)}"


@procedure(
    "Counting points",
    "Count the points of y² + hy = f over the first n fields of characteristic p, and bound its "
    "genus.",
    "f = x^5; h = 1; p = 2; n = 4",
    random_givens=_curve,
)
def counting(sheet: Worksheet) -> Steps:
    p, n = sheet.given_count("p", 2, 31), sheet.given_count("n", 2, 7)
    sheet.require(
        fmpz(p).is_prime() and p**n <= _MOST_ELEMENTS,
        f"p must be a prime whose n-th power is {_MOST_ELEMENTS} at most",
    )
    rows = [
        sheet.rational_coefficients(
            sheet.given_any_polynomial(name, -1)
            if sheet.is_given(name) or name == "f"
            else sheet.field.zero
        )
        for name in "fh"
    ]
    sheet.require(
        all(size is not None and size % 1 == 0 for row in rows for size in row),
        "f and h must have whole coefficients",
    )
    f, h = (nmod_poly([int(size) for size in row[::-1]], p) for row in rows)
    sheet.require(
        f.degree() % 2 and f.degree() > max(2, 2 * h.degree()),
        "the degree of f must be odd, at least 3, and more than twice that of h",
    )
    square = h * h + 4 * f
    tests = (
        (h, h.derivative() ** 2 * f + f.derivative() ** 2)
        if p == 2
        else (square, square.derivative())
    )
    sheet.require(
        tests[0].gcd(tests[1]).degree() == 0,
        "the curve must have no singular point but at infinity",
    )
    sizes = [p**k for k in range(1, n + 1)]
    sheet.tables["Points over each field"] = [
        ["elements", *sizes],
        ["points", *(Slot(f"N{k}") for k in range(1, n + 1))],
    ]
    least = 0
    for k, q in enumerate(sizes, 1):
        points = _affine_points(f, h, p, k) + 1
        how = (
            "List the values of the left side as y runs through the field. For each x, count the "
            "y that match. Then add 1."
        )
        yield Ask(
            f"N{k}",
            points,
            f"the number of points over the field of {q} elements, with the one at infinity",
            how,
            slips=[Slip(points - 1, "Count the point at infinity too.")],
        )
        least = max(least, math.ceil(abs(points - q - 1) / (2 * math.sqrt(q))))
    yield Ask(
        "g",
        least,
        "the least genus that these counts allow",
        "By Weil's bound, N differs from q + 1 by at most 2g√q, over a field of q elements.",
    )
    genus = (f.degree() - 1) // 2
    return f"A curve of this form with degree {f.degree()} has genus {genus}, " + (
        "and the counts show as much." if least == genus else "which larger fields would show."
    )
