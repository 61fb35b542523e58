"""Whether the roots of a cubic or a quartic can be constructed by ruler and compass."""

from fractions import Fraction

from flint import fmpq, fmpq_poly

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Steps, ask_yes_or_no, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.cas.rings import to_fraction


@procedure(
    "Constructibility",
    "Decide whether all the roots of f can be constructed by ruler and compass.",
    "f = x^4 - 4x^2 + 8x + 2",
    variables=("g",),
)
def constructibility_test(sheet: Worksheet) -> Steps:
    """Wantzel's criterion: square roots solve a rational cubic just when it has a rational root.

    A quartic is reduced to a cubic: its quotient by a rational root, or else its resolvent.

    Givens: a rational cubic or quartic f.
    Entries:
        R1, r1: whether f has a rational root, and if so any one.
        Q or G: for a quartic, the quotient or the resolvent, or any non-zero constant times it.
        R2, r2: the same as R1 and r1, for that cubic.
        constructible: yes or no.
    """
    f = sheet.given_rational_polynomial("f", 3, 4)
    sheet.plot_polynomial(f)
    g = sheet.new_variable("g")
    coefficients = sheet.rational_coefficients(f)
    root = yield from _ask_rational_root(1, "f", coefficients)
    is_quartic = sheet.ring.degree(f) == 4
    if is_quartic and root is not None:
        quotient = f / (sheet.x - root)
        yield Ask(
            "Q",
            quotient,
            "the cubic that has the other three roots",
            "Divide f by x minus that root.",
            invariant=sheet.multiple_of(quotient),
        )
        root = yield from _ask_rational_root(2, "Q", sheet.rational_coefficients(quotient))
    elif is_quartic:
        a, b, c, d = (coefficient / coefficients[0] for coefficient in coefficients[1:])
        resolvent_row = [Fraction(8), -4 * b, 2 * a * c - 8 * d, 4 * b * d - a * a * d - c * c]
        resolvent = UnivariateRing(g).from_descending(
            [sheet.exact(coefficient) for coefficient in resolvent_row]
        )
        yield Ask(
            "G",
            resolvent,
            "the cubic in g that must be 0 for f to be a multiple of (x² + px + g)² − (mx + n)²",
            "For x⁴ + ax³ + bx² + cx + d it is 8g³ − 4bg² + (2ac − 8d)g + 4bd − a²d − c².",
            invariant=sheet.multiple_of(resolvent, ring=UnivariateRing(g)),
        )
        root = yield from _ask_rational_root(2, "G", resolvent_row)
    yield ask_yes_or_no(
        "constructible",
        root is not None,
        "the answer to whether all the roots of f are constructible",
        "Ruler and compass take square roots only. They solve a cubic just when it has a rational "
        "root.",
    )
    if root is None:
        return "It rests on a cubic with no rational root, which no square roots can solve."
    return "What is left are quadratics, and a circle solves each of them."


def _ask_rational_root(
    k: int, polynomial_name: str, coefficients: list[Fraction]
) -> Asking[Scalar | None]:
    """Ask for Rk and rk, and return the root if there is one. The leading coefficient is first."""
    polynomial = fmpq_poly([fmpq(c.numerator, c.denominator) for c in reversed(coefficients)])
    roots = sorted(to_fraction(root) for root, _ in polynomial.roots())
    hint = (
        "With whole coefficients, a root p/q has p dividing the last of them and q dividing the "
        "first. Try those that lie near a real root."
    )
    description = f"the answer to whether {polynomial_name} has a rational root"
    yield ask_yes_or_no(f"R{k}", bool(roots), description, hint)
    if not roots:
        return None
    root: Scalar = yield Ask(
        f"r{k}",
        roots[0],
        f"a rational root of {polynomial_name}",
        hint,
        invariant=lambda answer: answer.rational in roots,
    )
    return root
