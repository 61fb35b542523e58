"""What signs tell about real roots: Newton's bound, and the rules of Descartes and of Newton."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.field import Scalar

SIGN_SYMBOLS = {1: "+", 0: "0", -1: "−"}
_COUNTING_HINT = "Read along the row, passing over any zeros, and count each change of sign."
# Roots are known only in floating point. This stops a whole one from being taken for a little less.
_ROOT_SLACK = 1e-9


def sign_of(value: Fraction) -> int:
    if value == 0:
        return 0
    return 1 if value > 0 else -1


def count_sign_changes(values: Iterable[Fraction | int]) -> int:
    """Zeros are passed over, so 1, 0, −2, −1, 0, 3 has two."""
    return sum(a * b < 0 for a, b in pairwise(value for value in values if value != 0))


def ask_sign_changes(
    name: str, values: list[Fraction], description: str, hint: str = _COUNTING_HINT
) -> Ask:
    counting_zeros = sum(a != b for a, b in pairwise(map(sign_of, values)))
    slip = Slip(counting_zeros, "A zero is no change of sign.")
    return Ask(name, count_sign_changes(values), description, hint, slips=[slip])


@procedure(
    "Newton's bound",
    "Find the least whole number at which f and all its derivatives are positive. No root is "
    "above it.",
    "f = x^3 - 9x^2 + 4x + 90",
)
def newton_bound(sheet: Worksheet) -> Steps:
    """Newton's upper bound for the real roots.

    Givens: a rational polynomial f with a positive leading coefficient.
    Entries:
        fk: the k-th derivative, or any positive constant times it, down to the linear one.
        bk: for k going down to 0, the least integer from which fk and the later ones are positive.
    """
    ring = sheet.ring
    f = sheet.given_rational_polynomial("f", min_degree=2)
    sheet.require(sheet.rational_coefficients(f)[0] > 0, "the leading coefficient must be positive")
    derivatives = [f]
    for k in range(1, ring.degree(f)):
        slope = ring.derivative(derivatives[-1])
        answer: Scalar = yield Ask(
            f"f{k}",
            slope,
            f"the derivative of {sheet.text(derivatives[-1])}",
            "Differentiate. You may divide by a positive number.",
            invariant=sheet.multiple_of(slope, must_be_positive=True),
        )
        derivatives.append(answer)
    # The last derivative is linear, so it has a root and gives the first bound.
    bounds: list[int] = []
    for k, polynomial in reversed(list(enumerate(derivatives))):
        onwards = f", from {max(bounds)} on," if bounds else ""
        bounds += [math.floor(root + _ROOT_SLACK) + 1 for root in sheet.real_roots(polynomial)]
        yield Ask(
            f"b{k}",
            max(bounds),
            f"the least whole number{onwards} that makes {sheet.text(polynomial)} positive",
            "Its derivatives are positive from there on, so it only grows. Try whole numbers in "
            "turn.",
        )
    sheet.plot_polynomial(f, [("bound", float(max(bounds)))])
    return f"Every real root is less than {max(bounds)}."


@procedure(
    "Descartes' rule",
    "Bound the numbers of positive and negative roots of f.",
    "f = x^5 - 3x^2 + 2x - 2",
)
def descartes_rule(sheet: Worksheet) -> Steps:
    """Descartes' rule of signs.

    Givens: a rational polynomial f whose constant term is not 0.
    Entries:
        p: the number of changes of sign in the coefficients of f.
        g: f(−x).
        q: the number of changes of sign in the coefficients of g.
        c: the degree less p and q, which is a lower bound for the number of non-real roots.
    """
    f = sheet.given_rational_polynomial("f", min_degree=2)
    g = sheet.ring.evaluate(f, -sheet.x)
    f_coefficients = sheet.rational_coefficients(f)
    g_coefficients = sheet.rational_coefficients(g)
    sheet.require(f_coefficients[-1] != 0, "the constant term must not be zero")
    yield ask_sign_changes("p", f_coefficients, "the number of changes of sign in f")
    yield Ask(
        "g", g, "f with −x in place of x", "The odd powers change sign, and the even ones do not."
    )
    yield ask_sign_changes("q", g_coefficients, "the number of changes of sign in g")
    p, q = count_sign_changes(f_coefficients), count_sign_changes(g_coefficients)
    yield Ask(
        "c",
        sheet.ring.degree(f) - p - q,
        "the number of roots that these counts show cannot be real",
        "At most p roots are positive, and at most q negative. Take both from the degree.",
    )
    sheet.plot_polynomial(f)
    return f"The positive roots number {p}, and the negative ones {q}, or fewer by an even number."


@procedure(
    "Newton's sign rule",
    "Find how many roots of f, at least, are not real.",
    "f = x^3 + 3x^2 + 12x + 9",
)
def newton_sign_rule(sheet: Worksheet) -> Steps:
    """Newton's rule for the number of non-real roots, which Sylvester proved.

    Givens: a rational polynomial f with no coefficient 0.
    Entries:
        a: the row of the coefficients, each divided by its binomial coefficient.
        A: the row of the numbers aₖ² − aₖ₋₁aₖ₊₁.
        c: the number of changes of sign in A.
    """
    coefficients = sheet.rational_coefficients(sheet.given_rational_polynomial("f", min_degree=2))
    sheet.require(all(coefficients), "no coefficient may be zero")
    degree = len(coefficients) - 1
    binomials = [math.comb(degree, k) for k in range(degree + 1)]
    unweighted = [c / binomial for c, binomial in zip(coefficients, binomials, strict=True)]
    yield Ask(
        "a",
        unweighted,
        "the row of coefficients without their binomial weights",
        f"Divide them in turn by {', '.join(map(str, binomials))}.",
    )
    a = [Fraction(0), *unweighted, Fraction(0)]
    tests = [a[k] ** 2 - a[k - 1] * a[k + 1] for k in range(1, degree + 2)]
    yield Ask(
        "A",
        tests,
        "the row of test numbers",
        "Square each entry, and subtract the product of its two neighbours. The ends are only "
        "squared.",
    )
    yield ask_sign_changes("c", tests, "the number of changes of sign in A")
    return f"At least {count_sign_changes(tests)} roots are not real. There may be more."
