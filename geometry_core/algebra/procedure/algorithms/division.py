"""Long division of polynomials. Among quaternions the divisor may stand on either side."""

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.values import ExactNumber


@procedure(
    "Long division",
    "Find q and r with f = qg + r, and r of lower degree than g.",
    "f = x^4 + 3x^2 - 2x + 1; g = x^2 - x + 2",
    allows_quaternions=True,
)
def long_division(sheet: Worksheet) -> Steps:
    """Polynomial long division, with the divisor on the right: f = qg + r.

    Givens: polynomials f and g, where the degree of f is at least that of g.
    Entries:
        tk: the next term of the quotient.
        rk: what is left once tk·g has been subtracted. The last is the remainder.
        q: the quotient.
    """
    return _divide(sheet, divisor_on_left=False)


@procedure(
    "Left division",
    "Find q and r with f = gq + r, and r of lower degree than g.",
    "f = x^2 + (2i - k)x + 3j; g = x - 2k",
    over="quaternions",
)
def left_division(sheet: Worksheet) -> Steps:
    """Long division of quaternion polynomials, with the divisor on the left: f = gq + r.

    The givens and entries are those of `long_division`, but each step subtracts g·tk.
    """
    return _divide(sheet, divisor_on_left=True)


def _divide(sheet: Worksheet, divisor_on_left: bool) -> Steps:
    """The steps of both divisions. Each entry has a slip for working on the wrong side."""
    ring = sheet.ring
    g = sheet.given_any_polynomial("g")
    remainder = sheet.given_any_polynomial("f", min_degree=ring.degree(g))
    if sheet.system.has_ijk:
        placing = f"placed {'right' if divisor_on_left else 'left'} of g"
    else:
        placing = "times g"
    quotient = remainder * 0
    k = 0
    while ring.degree(remainder) >= ring.degree(g):
        k += 1
        wrong_side = ring.next_term(remainder, g, not divisor_on_left)
        term: ExactNumber = yield Ask(
            f"t{k}",
            ring.next_term(remainder, g, divisor_on_left),
            "the next term of the quotient",
            f"Which term, {placing}, gives the leading term of {sheet.text(remainder)}?",
            slips=[Slip(wrong_side, "That would serve on the other side of g.", "factors-swapped")],
        )
        multiple, swapped = (g * term, term * g) if divisor_on_left else (term * g, g * term)
        multiple_text = f"g·t{k}" if divisor_on_left else f"t{k}·g"
        remainder = yield Ask(
            f"r{k}",
            remainder - multiple,
            "what is left",
            f"Subtract {multiple_text} from {sheet.text(remainder)}.",
            slips=[
                Slip(remainder + multiple, "Subtract the product.", "sign"),
                Slip(remainder - swapped, "The factors are in the wrong order.", "factors-swapped"),
            ],
        )
        quotient = term + quotient
    yield Ask(
        "q",
        quotient,
        "the quotient",
        "What is left is of lower degree than g, so add up the terms.",
    )
    product_text = "gq" if divisor_on_left else "qg"
    return f"So f = {product_text} + r, with the remainder r = {sheet.text(remainder)}."
