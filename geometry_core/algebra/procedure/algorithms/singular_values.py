"""The singular value decomposition, a term at a time, by alternating least squares."""

from itertools import count

import numpy as np

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.protocol.drawings import Picture

_MOST_ROUNDS = 9
_LEAST_SHARE = 0.3  # of a start that must lie along the direction sought


def _picture(whole: Value, fitted: Value) -> Picture:
    named = (("A", whole), ("The fit", fitted), ("What is left", whole - fitted))
    caption = (
        "The matrix, your fit to it, and their difference, whose size is "
        f"{np.linalg.norm(whole - fitted):.3g}."
    )
    return Picture(
        caption, tuple((name, tuple(map(tuple, cells.round(2).tolist()))) for name, cells in named)
    )


@procedure(
    "Alternating least squares",
    "Find the first n singular values of A, by fitting a column u times a row v.",
    "A = [[4, 4, 5], [3, 5, 4], [5, 2, 2]]; n = 1",
    tolerance="0.01",
)
def alternating(sheet: Worksheet) -> Steps:
    given = sheet.given_matrix("A")
    sheet.require(
        min(given.size) > 1 and all(cell.rational is not None for cell in given.cells),
        "A must be a matrix of plain numbers",
    )
    whole = np.array([[float(cell.rational) for cell in row] for row in given.rows])
    rest, rounds, sizes = whole, count(1), []
    sheet.picture = _picture(whole, 0 * whole)
    for term in range(1, (terms := sheet.given_count("n", 1, min(*given.size, 3))) + 1):
        (best, *_), (largest, *_), _ = (np.transpose(part) for part in np.linalg.svd(rest))
        sheet.require(
            largest > 10 * sheet.tolerance,
            f"A must have {terms} singular values well above the tolerance",
        )
        name = "A" if term == 1 else f"R{term - 1}"

        def is_start(u: Value, best: Value = best) -> bool:
            return bool(
                np.linalg.norm(u) > 10 * sheet.tolerance
                and abs(u @ best) > _LEAST_SHARE * np.linalg.norm(u)
            )

        columns = sorted(rest.T, key=lambda column: -abs(column @ best))
        means = [rest.mean(1)] if np.linalg.norm(rest.mean(1)) > largest / 8 else []
        start = next(filter(is_start, means + columns), best)
        how = (
            f"The means of the rows of {name} often serve. If they are near zero, take its "
            "longest column."
        )
        u = yield Ask(
            f"g{term}",
            start,
            f"a first guess for u, roughly in line with the columns of {name}",
            how,
            is_start,
        )
        for _, k in zip(range(_MOST_ROUNDS), rounds, strict=False):
            slip = Slip(rest.T @ u, "Divide by the sum of the squares of u.")
            how = f"For each column of {name}, take its dot product with u, and divide by u·u."
            v = yield Ask(
                f"v{k}",
                rest.T @ u / (u @ u),
                "the row v that fits best with your last u",
                how,
                slips=[slip],
            )
            slip = Slip(rest @ v, "Divide by the sum of the squares of v.")
            how = f"For each row of {name}, take its dot product with v{k}, and divide by v·v."
            u = yield Ask(
                f"u{k}",
                rest @ v / (v @ v),
                "the column u that fits best with your last v",
                how,
                slips=[slip],
            )
            sheet.picture = _picture(whole, whole - rest + np.outer(u, v))
            size = float(np.linalg.norm(u) * np.linalg.norm(v))
            if abs(np.outer(u, v) - np.outer(best, best @ rest)).max() < 3 * sheet.tolerance:
                break
        sizes.append(
            (
                yield Ask(
                    f"s{term}",
                    size,
                    "the singular value that this fit gives",
                    "Multiply the length of u by the length of v.",
                )
            )
        )
        if term < terms:
            rest = yield Ask(
                f"R{term}",
                rest - np.outer(u, v),
                f"what is left of {name}",
                "From each entry, take its row's entry of u times its column's entry of v.",
            )
    exact = ", ".join(f"{size:.4g}" for size in np.linalg.svd(whole)[1][: len(sizes)])
    return f"With no rounding and no end to the rounds, the fits would tend to {exact}."
