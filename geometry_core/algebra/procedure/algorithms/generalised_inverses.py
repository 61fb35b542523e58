"""The Moore–Penrose inverse of a matrix whose entries are quaternion polynomials in a real x."""

from itertools import count, islice
from random import Random
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.values import ExactMatrix

_MAX_ROWS_OR_COLUMNS = 4


class _FaddeevStep(NamedTuple):
    """Step k of the recurrence for B = AA*: B₀ = I, qₖ = tr(B·Bₖ₋₁)/k and Bₖ = B·Bₖ₋₁ − qₖI."""

    previous_matrix: ExactMatrix  # Bₖ₋₁
    q: Scalar


@procedure(
    "Leverrier–Faddeev",
    "Find the generalised inverse X of the matrix A. The letter x is real.",
    "A = [[1, i x + 2], [0, j]]",
    over="quaternions",
)
def leverrier_faddeev(sheet: Worksheet) -> Steps:
    """The Moore–Penrose inverse by the Faddeev–LeVerrier recurrence (Decell's method).

    Givens: a matrix A that is not zero.
    Entries:
        H: the conjugate transpose of A.
        B: AH.
        q1, B1, q2, …, qp: the terms of the recurrence, as far as the last q that is not 0.
        X: the inverse H·Bₚ₋₁/qₚ.
    """
    a = _given_matrix(sheet)
    h = _conjugate_transpose(sheet, a)
    steps = _faddeev_steps(sheet, a)
    inverse = _moore_penrose_inverse(sheet, a, steps[-1])
    yield Ask(
        "H",
        h,
        "the conjugate transpose of A",
        "Exchange rows and columns, and conjugate every entry.",
        slips=[Slip(a.transpose(), "Conjugate the entries too.")],
    )
    yield Ask(
        "B",
        a * h,
        "the product AH",
        "Take each row of A times each column of H, keeping the order.",
        slips=[Slip(h * a, "That is HA.", "factors-swapped")],
    )
    for k, step in enumerate(steps, 1):
        if k == 1:
            trace_hint = "It is the trace of B."
        else:
            product_text = "B" if k == 2 else f"B·B{k - 2}"
            hint = f"It is {product_text} − q{k - 1}·I."
            yield Ask(f"B{k - 1}", step.previous_matrix, "the next matrix of the recurrence", hint)
            trace_hint = f"It is the trace of B·B{k - 1}, divided by {k}."
        slip = Slip(step.q * k, f"Divide the trace by {k}.")
        yield Ask(f"q{k}", step.q, "the next coefficient", trace_hint, slips=[slip])
    p = len(steps)
    numerator_text = "H" if p == 1 else f"H·B{p - 1}"
    hint = f"No later q differs from zero, so X is {numerator_text} over q{p}."
    yield Ask("X", inverse, "the generalised inverse", hint)
    return "It meets AXA = A and XAX = X, and both AX and XA are their own conjugate transposes."


def _random_triangular_matrix(rng: Random) -> str:
    """Its diagonal is constant, so its inverse is a polynomial."""
    a, b = rng.sample("ijk", 2)
    return f"A = [[1, {rng.randint(2, 4)}{a} x + {rng.randint(1, 3)}], [0, {b}]]"


@procedure(
    "Inverse by interpolation",
    "The generalised inverse X of A is a polynomial in the real x. Find it from its values.",
    "A = [[1, i x + 2], [0, j]]",
    over="quaternions",
    random_givens=_random_triangular_matrix,
)
def inverse_by_interpolation(sheet: Worksheet) -> Steps:
    """The Moore–Penrose inverse by evaluation and interpolation.

    Givens: a matrix A whose Moore–Penrose inverse is a polynomial in x.
    Entries:
        Xn: the inverse at x = n, for enough of n = 0, 1, 2, … at which A keeps its rank.
        X: the inverse as a matrix of polynomials.
    """
    ring = sheet.ring
    a = _given_matrix(sheet)
    last_step = _faddeev_steps(sheet, a)[-1]
    inverse = _moore_penrose_inverse(sheet, a, last_step)
    sheet.require(
        not sheet.has_x_in_denominator(inverse), "the generalised inverse must be a polynomial"
    )
    degree = max(map(ring.degree, inverse.cells))
    # The rank of A drops just where the last q is zero.
    usable_nodes = (n for n in count() if ring.evaluate(last_step.q, sheet.exact(n)) != 0)
    for n in islice(usable_nodes, degree + 1):
        yield Ask(
            f"X{n}",
            inverse.map_cells(lambda cell: sheet.embed(ring.evaluate(cell, sheet.exact(n)))),
            f"the generalised inverse of A at x = {n}",
            "Put that number into A. Invert the result by the Leverrier–Faddeev recurrence, or by "
            "solving AX = I if it has an inverse.",
        )
    yield Ask(
        "X",
        inverse,
        f"the matrix of polynomials, of degree {degree} at most, with those values",
        "Interpolate entry by entry. For two values at 0 and 1, it is X0 + (X1 − X0)x.",
    )
    return "One more value than the degree was enough."


def _given_matrix(sheet: Worksheet) -> ExactMatrix:
    a = sheet.given_matrix("A")
    sheet.require(max(a.shape) <= _MAX_ROWS_OR_COLUMNS, "A may have 4 rows and 4 columns at most")
    return a


def _conjugate_transpose(sheet: Worksheet, a: ExactMatrix) -> ExactMatrix:
    return a.transpose().map_cells(lambda cell: sheet.multivector(cell).conjugate())


def _faddeev_steps(sheet: Worksheet, a: ExactMatrix) -> list[_FaddeevStep]:
    """The steps whose q is not zero. There are as many as the rank of the matrix."""
    b = a * _conjugate_transpose(sheet, a)
    row_count = a.shape[0]
    identity = Matrix.identity(sheet.numbers, row_count).map_cells(sheet.embed)
    previous = identity
    steps = []
    for k in range(1, row_count + 1):
        b_times_previous = b * previous
        # The matrix is Hermitian, so its trace is real.
        q = sheet.multivector(b_times_previous.trace())[0] / k
        if q == 0:
            break
        steps.append(_FaddeevStep(previous, q))
        previous = b_times_previous - identity * q
    sheet.require(steps, "A must not be zero")
    return steps


def _moore_penrose_inverse(
    sheet: Worksheet, a: ExactMatrix, last_step: _FaddeevStep
) -> ExactMatrix:
    return _conjugate_transpose(sheet, a) * last_step.previous_matrix * last_step.q.inverse()
