"""Whether the roots of a cubic or a quartic can be constructed by ruler and compass."""

from fractions import Fraction

from flint import fmpq, fmpq_poly

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Steps,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.cas.numbers.univariate import Ring


def _rational_root(sheet: Worksheet, name: str, sizes: list[Fraction]) -> Asking:
    """Of the polynomial with these coefficients, the highest first. None if it has none."""
    exact = fmpq_poly([fmpq(size.numerator, size.denominator) for size in sizes[::-1]])
    roots = sorted(Fraction(int(root.p), int(root.q)) for root, _ in exact.roots())
    number = 1 if name == "f" else 2
    how = (
        "With whole coefficients, a root p/q has p dividing the last of them and q dividing the "
        "first. Try those that lie near a real root."
    )
    yield ask_yes_or_no(
        f"R{number}", bool(roots), f"the answer to whether {name} has a rational root", how
    )
    if not roots:
        return None
    return (
        yield Ask(
            f"r{number}",
            roots[0],
            f"a rational root of {name}",
            how,
            lambda v: v.rational in roots,
        )
    )


@procedure(
    "Constructibility",
    "Decide whether all the roots of f can be constructed by ruler and compass.",
    "f = x^4 - 4x^2 + 8x + 2",
    variables=("g",),
)
def constructibility(sheet: Worksheet) -> Steps:
    f: Value = sheet.given_rational_polynomial("f", 3, 4)
    sheet.plot_polynomial(f)
    sizes, g = sheet.rational_coefficients(f), sheet.new_variable("g")
    root = yield from _rational_root(sheet, "f", sizes)
    if len(sizes) == 5 and root is not None:
        rest = f / (sheet.x - root)
        how = "Divide f by x minus that root."
        yield Ask(
            "Q", rest, "the cubic that has the other three roots", how, sheet.multiple_of(rest)
        )
        root = yield from _rational_root(sheet, "Q", sheet.rational_coefficients(rest))
    elif len(sizes) == 5:
        a, b, c, d = (size / sizes[0] for size in sizes[1:])
        sizes = [Fraction(8), -4 * b, 2 * a * c - 8 * d, 4 * b * d - a * a * d - c * c]
        cubic = sum(sheet.exact(size) * g ** (3 - place) for place, size in enumerate(sizes))
        yield Ask(
            "G",
            cubic,
            "the cubic in g that must be 0 for f to be a multiple of (x² + px + g)² − (mx + n)²",
            "For x⁴ + ax³ + bx² + cx + d it is 8g³ − 4bg² + (2ac − 8d)g + 4bd − a²d − c².",
            sheet.multiple_of(cubic, ring=Ring(g)),
        )
        root = yield from _rational_root(sheet, "G", sizes)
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
