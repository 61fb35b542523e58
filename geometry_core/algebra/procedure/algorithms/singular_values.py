"""The singular value decomposition, a term at a time, by alternating least squares."""

from itertools import count, islice

import numpy as np

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    FloatArray,
    Slip,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet, as_rational, rational_or_none
from geometry_core.cas.numbers.values import as_scalar
from geometry_core.protocol.drawings import Picture

_MAX_TERMS = 3
_MAX_ROUNDS = 9  # For one term.
# A first guess must have at least this cosine with the singular vector, or it converges slowly.
_MIN_COSINE = 0.3
# A vector or a singular value must be this many tolerances long, or rounding would swamp it.
_MIN_LENGTH_IN_TOLERANCES = 10
# A fit has converged when every cell is within this many tolerances of the best fit.
_CONVERGED_TOLERANCES = 3
# Row means that are shorter than this share of the singular value make a poor first guess.
_MIN_MEANS_SHARE = 1 / 8


@procedure(
    "Alternating least squares",
    "Find the first n singular values of A, by fitting a column u times a row v.",
    "A = [[4, 4, 5], [3, 5, 4], [5, 2, 2]]; n = 1",
    tolerance="0.01",
)
def alternating_least_squares(sheet: Worksheet) -> Steps:
    """Rank-one approximation by alternating least squares, with deflation after each term.

    Givens: a rational matrix A, and optionally the number n of singular values.
    Entries for each term, all to the tolerance, and each from the student's own last values:
        gk: a first u, which is any that is roughly in line with the leading singular vector.
        vk, uk: in turn, the best v for the last u and the best u for that v, until they converge.
        sk: the singular value |u||v|.
        Rk: the matrix less u times v, if another term is wanted.
    """
    given = sheet.given_matrix("A")
    sheet.require(
        min(given.shape) > 1 and all(rational_or_none(cell) is not None for cell in given.cells),
        "A must be a matrix of plain numbers",
    )
    matrix = np.array([[float(as_rational(as_scalar(cell))) for cell in row] for row in given.rows])
    sheet.picture = _picture(matrix, 0 * matrix)
    term_count = sheet.given_count("n", default=1, maximum=min(*given.shape, _MAX_TERMS))
    residual = matrix
    round_numbers = count(1)
    for term in range(1, term_count + 1):
        left_vectors, singular_values, _ = np.linalg.svd(residual)
        best_u, largest = left_vectors[:, 0], singular_values[0]
        sheet.require(
            largest > _MIN_LENGTH_IN_TOLERANCES * sheet.tolerance,
            f"A must have {term_count} singular values well above the tolerance",
        )
        best_fit = np.outer(best_u, best_u @ residual)
        residual_name = "A" if term == 1 else f"R{term - 1}"
        u: FloatArray = yield _ask_first_guess(
            sheet, f"g{term}", residual, residual_name, best_u, largest
        )
        for k in islice(round_numbers, _MAX_ROUNDS):
            u, v = yield from _ask_round(k, residual, residual_name, u)
            fit = np.outer(u, v)
            sheet.picture = _picture(matrix, matrix - residual + fit)
            if abs(fit - best_fit).max() < _CONVERGED_TOLERANCES * sheet.tolerance:
                break
        yield Ask(
            f"s{term}",
            float(np.linalg.norm(u) * np.linalg.norm(v)),
            "the singular value that this fit gives",
            "Multiply the length of u by the length of v.",
        )
        if term < term_count:
            residual = yield Ask(
                f"R{term}",
                residual - fit,
                f"what is left of {residual_name}",
                "From each entry, take its row's entry of u times its column's entry of v.",
            )
    limits = ", ".join(f"{value:.4g}" for value in np.linalg.svd(matrix)[1][:term_count])
    return f"With no rounding and no end to the rounds, the fits would tend to {limits}."


def _ask_first_guess(
    sheet: Worksheet,
    name: str,
    matrix: FloatArray,
    matrix_name: str,
    singular_vector: FloatArray,
    singular_value: float,
) -> Ask:
    """The hint takes the row means if they will do, and otherwise the best column that will."""

    def is_good_guess(u: FloatArray) -> bool:
        length = np.linalg.norm(u)
        is_long_enough = length > _MIN_LENGTH_IN_TOLERANCES * sheet.tolerance
        return bool(is_long_enough and abs(u @ singular_vector) > _MIN_COSINE * length)

    candidates = sorted(matrix.T, key=lambda column: -abs(column @ singular_vector))
    row_means = matrix.mean(axis=1)
    if np.linalg.norm(row_means) > _MIN_MEANS_SHARE * singular_value:
        candidates.insert(0, row_means)
    return Ask(
        name,
        next(filter(is_good_guess, candidates), singular_vector),
        f"a first guess for u, roughly in line with the columns of {matrix_name}",
        f"The means of the rows of {matrix_name} often serve. If they are near zero, take its "
        "longest column.",
        invariant=is_good_guess,
    )


def _ask_round(
    k: int, matrix: FloatArray, matrix_name: str, u: FloatArray
) -> Asking[tuple[FloatArray, FloatArray]]:
    """Ask for the v that fits best with u, and then for a new u. Return the new u and v."""
    v: FloatArray = yield Ask(
        f"v{k}",
        matrix.T @ u / (u @ u),
        "the row v that fits best with your last u",
        f"For each column of {matrix_name}, take its dot product with u, and divide by u·u.",
        slips=[Slip(matrix.T @ u, "Divide by the sum of the squares of u.")],
    )
    u = yield Ask(
        f"u{k}",
        matrix @ v / (v @ v),
        "the column u that fits best with your last v",
        f"For each row of {matrix_name}, take its dot product with v{k}, and divide by v·v.",
        slips=[Slip(matrix @ v, "Divide by the sum of the squares of v.")],
    )
    return u, v


def _picture(matrix: FloatArray, fit: FloatArray) -> Picture:
    difference = matrix - fit
    caption = (
        "The matrix, your fit to it, and their difference, whose size is "
        f"{np.linalg.norm(difference):.3g}."
    )
    panels = (("A", matrix), ("The fit", fit), ("What is left", difference))
    return Picture(
        caption, tuple((name, tuple(map(tuple, cells.round(2).tolist()))) for name, cells in panels)
    )
