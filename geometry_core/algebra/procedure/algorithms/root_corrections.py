"""One second-order correction to an estimate of a root, in exact fractions.

A substitution moves the estimate to y = 0. The root near 0 is then read from the three lowest
terms of the polynomial in y.
"""

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet, as_rational
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing


@procedure(
    "Anderson's method",
    "Improve the estimate a of a root of f, by putting x = a(1 + y)/(1 − y).",
    "f = x^3 - 2x - 5; a = 2",
    variables=("y",),
)
def anderson_method(sheet: Worksheet) -> Steps:
    """Anderson's method, which corrects an estimate by the substitution x = a(1 + y)/(1 − y).

    Givens: a rational polynomial f, and a rational a near to a simple root.
    Entries:
        g: the polynomial in y with its denominators cleared, or any non-zero constant times it.
        y1: −p/(q − pr/q), where g = p + qy + ry² + ….
        x1: the x for y = y1.
    """
    f = sheet.given_rational_polynomial("f", 2, 6)
    a = sheet.given_rational("a")
    y = sheet.new_variable("y")
    g = sheet.ring.evaluate(f, a * (1 + y) / (1 - y)) * (1 - y) ** sheet.ring.degree(f)
    y1 = yield from _ask_small_root(
        sheet, g, UnivariateRing(y), "Substitute, and clear the denominators."
    )
    hint = "Put y1 back into x = a(1 + y)/(1 − y)."
    return (yield from _ask_estimate(sheet, f, a * (1 + y1) / (1 - y1), hint))


@procedure(
    "Maclaurin's method",
    "Improve the estimate a of a root of f, by putting x = a + y.",
    "f = x^3 - 15x^2 + 63x - 50; a = 1",
    variables=("y",),
)
def maclaurin_method(sheet: Worksheet) -> Steps:
    """Maclaurin's method, which is one step of Halley's method.

    The givens and entries are those of `anderson_method`, with the substitution x = a + y.
    """
    f = sheet.given_rational_polynomial("f", 2, 6)
    a = sheet.given_rational("a")
    y = sheet.new_variable("y")
    g = sheet.ring.evaluate(f, y + a)
    y1 = yield from _ask_small_root(
        sheet, g, UnivariateRing(y), "Substitute, or shift by Horner's scheme."
    )
    return (yield from _ask_estimate(sheet, f, y1 + a, "Add y1 to a."))


def _ask_small_root(
    sheet: Worksheet, g: Scalar, ring_in_y: UnivariateRing, hint: str
) -> Asking[Scalar]:
    """Ask for g, with this hint, and then for the estimate y1 of its root near 0. Return y1."""
    g = yield Ask(
        "g", g, "the polynomial in y", hint, invariant=sheet.multiple_of(g, ring=ring_in_y)
    )
    p, q, r, *_ = [*ring_in_y.coefficients(g), sheet.field.zero, sheet.field.zero]
    sheet.require(q != 0 and q * q != p * r, "a must be nearer to a simple root")
    y1: Scalar = yield Ask(
        "y1",
        -p / (q - p * r / q),
        "the small root of g, to the second order, as a fraction",
        "Keep p + qy + ry², the three lowest terms. Roughly y = −p/q, so put that for one y of "
        "the square: y = −p/(q − pr/q).",
        slips=[Slip(-p / q, "That is only the first order.")],
    )
    return y1


def _ask_estimate(sheet: Worksheet, f: Scalar, x1: Scalar, hint: str) -> Steps:
    yield Ask("x1", x1, "the estimate of the root, as a fraction", hint)
    estimate = float(as_rational(x1))
    sheet.plot_polynomial(f, [("x1", estimate)])
    error = min(abs(root - estimate) for root in sheet.complex_roots(f))
    return f"That is {estimate:.10g}, which is {error:.1g} from a root."
