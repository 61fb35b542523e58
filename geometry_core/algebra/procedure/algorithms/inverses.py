"""Inverses in Clifford algebras, and generalised inverses of matrices of quaternion polynomials."""

from itertools import count, islice
from random import Random

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Slip,
    Steps,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.hypercomplex import blades
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.scalars import Value


@procedure(
    "Clifford inverse",
    "Invert c by means of its minimal polynomial.",
    "c = 2 + e1 + 3e12",
    over="Cl(2, 2)",
    allows_clifford_algebras=True,
)
def clifford(sheet: Worksheet) -> Steps:
    sheet.require(sheet.system.signature, "Over: must name a Clifford algebra")
    c, basis = sheet.given_constant("c"), blades(sheet.system.signature)
    powers, sizes = [sheet.embed(1), c], None
    while (
        sizes := linear_systems.solution(
            [[p[b] for p in powers[:-1]] for b in basis], [powers[-1][b] for b in basis]
        )
    ) is None:
        how = (
            "Multiply the last power by c. Different generators change sign when they are swapped."
        )
        powers.append(
            (yield Ask(f"c{len(powers)}", powers[-1] * c, f"c to the power {len(powers)}", how))
        )
    f = sheet.ring.of_row([1, *(-size for size in sizes[::-1])])
    how = (
        "The last power is a combination of the earlier ones and 1. Compare the coefficients of "
        "each blade."
    )
    yield Ask(
        "f", f, f"the monic polynomial in {sheet.variable} of least degree with f(c) = 0", how
    )
    yield ask_yes_or_no(
        "invertible",
        sizes[0] != 0,
        "whether c has an inverse",
        "It has one exactly when the constant term of f is not zero.",
    )
    if sizes[0] == 0:
        return "Since f(0) = 0, c times something other than zero is zero."
    how = "In f(c) = 0, bring the constant term to one side, and take out a factor c on the other."
    yield Ask("d", c.inverse(), "the inverse of c", how)
    return "Multiplying c by d gives 1."


def _starred(a: Matrix) -> Matrix:
    return a.transpose().mapped(lambda cell: cell.conjugate())


def _recurrence(sheet: Worksheet, a: Matrix) -> tuple[list[tuple[Value, Matrix]], Matrix]:
    """Each q that is not zero with the matrix before it, and the generalised inverse."""
    square = a * _starred(a)
    one = last = Matrix.identity(sheet.numbers, a.size[0]).mapped(sheet.embed)
    found = []
    for r in range(1, a.size[0] + 1):
        if (q := (product := square * last).trace()[0] / r) == 0:
            break
        found.append((q, last))
        last = product - one * q
    sheet.require(found, "A must not be zero")
    return found, _starred(a) * found[-1][1] * found[-1][0].inverse()


def _matrix(sheet: Worksheet) -> Matrix:
    a = sheet.given_matrix("A")
    sheet.require(max(a.size) <= 4, "A may have 4 rows and 4 columns at most")
    return a


def _with_a_polynomial_inverse(rng: Random) -> str:
    a, b = rng.sample("ijk", 2)
    return f"A = [[1, {rng.randint(2, 4)}{a} x + {rng.randint(1, 3)}], [0, {b}]]"


@procedure(
    "Leverrier–Faddeev",
    "Find the generalised inverse X of the matrix A. The letter x is real.",
    "A = [[1, i x + 2], [0, j]]",
    over="quaternions",
)
def leverrier(sheet: Worksheet) -> Steps:
    a = _matrix(sheet)
    steps, inverse = _recurrence(sheet, a)
    yield Ask(
        "H",
        _starred(a),
        "the conjugate transpose of A",
        "Exchange rows and columns, and conjugate every entry.",
        slips=[Slip(a.transpose(), "Conjugate the entries too.")],
    )
    yield Ask(
        "B",
        a * _starred(a),
        "the product AH",
        "Take each row of A times each column of H, keeping the order.",
        slips=[Slip(_starred(a) * a, "That is HA.", "factors-swapped")],
    )
    for r, (q, before) in enumerate(steps, 1):
        if r > 1:
            yield Ask(
                f"B{r - 1}",
                before,
                "the next matrix of the recurrence",
                f"It is {'B' if r == 2 else f'B·B{r - 2}'} − q{r - 1}·I.",
            )
        how = (
            "It is the trace of B." if r == 1 else f"It is the trace of B·B{r - 1}, divided by {r}."
        )
        yield Ask(
            f"q{r}",
            q,
            "the next coefficient",
            how,
            slips=[Slip(q * r, f"Divide the trace by {r}.")],
        )
    p = len(steps)
    yield Ask(
        "X",
        inverse,
        "the generalised inverse",
        f"No later q differs from zero, so X is {'H' if p == 1 else f'H·B{p - 1}'} over q{p}.",
    )
    return "It meets AXA = A and XAX = X, and both AX and XA are their own conjugate transposes."


@procedure(
    "Inverse by interpolation",
    "The generalised inverse X of A is a polynomial in the real x. Find it from its values.",
    "A = [[1, i x + 2], [0, j]]",
    over="quaternions",
    random_givens=_with_a_polynomial_inverse,
)
def interpolation(sheet: Worksheet) -> Steps:
    ring, a = sheet.ring, _matrix(sheet)
    steps, inverse = _recurrence(sheet, a)
    sheet.require(
        not any(ring.has(sheet.field.of(part.denominator)) for part in coordinates(inverse)),
        "the generalised inverse must be a polynomial",
    )
    degree = max(map(ring.degree, inverse.cells))
    nodes = list(islice((n for n in count() if ring.at(steps[-1][0], n) != 0), degree + 1))
    how = (
        "Put that number into A. Invert the result by the Leverrier–Faddeev recurrence, or by "
        "solving AX = I if it has an inverse."
    )
    for n in nodes:
        yield Ask(
            f"X{n}",
            inverse.mapped(lambda cell: sheet.embed(ring.at(cell, n))),
            f"the generalised inverse of A at x = {n}",
            how,
        )
    yield Ask(
        "X",
        inverse,
        f"the matrix of polynomials, of degree {degree} at most, with those values",
        "Interpolate entry by entry. For two values at 0 and 1, it is X0 + (X1 − X0)x.",
    )
    return "One more value than the degree was enough."
