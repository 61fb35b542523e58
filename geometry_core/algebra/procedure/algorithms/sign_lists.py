"""Discriminant sequences, which count real roots by signs alone (Yang, Hou and Zeng)."""

from itertools import combinations, pairwise
from math import prod
from random import Random

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet

_MOST_SIGNS = 24


def revised(signs: list[int]) -> list[int]:
    found = list(signs)
    for start, end in pairwise(place for place, sign in enumerate(signs) if sign):
        found[start + 1 : end] = [
            signs[start] * (-1) ** ((n + 1) // 2) for n in range(1, end - start)
        ]
    return found


def _counting(signs: list[int]) -> Asking:
    row = revised(signs)
    carried = [
        sign or next(s for s in signs[place::-1] if s) * any(signs[place:])
        for place, sign in enumerate(signs)
    ]
    yield Ask(
        "r",
        row,
        "the revised sign list",
        "After a sign s, fill a run of zeros with −s, −s, s, s, −s, …. Zeros at the very end stay.",
        slips=[Slip(carried, "A run of zeros starts with the opposite sign, twice.")],
    )
    kept = [sign for sign in row if sign]
    changes = sum(a != b for a, b in pairwise(kept))
    yield Ask(
        "v", changes, "the number of changes of sign in r", "Count the neighbours that differ."
    )
    return changes, len(kept)


def _some_signs(rng: Random) -> str:
    signs = [1, *rng.choices((1, -1, 0, 0), k=rng.randint(7, 13))]
    return f"s = ({', '.join(map(str, signs))})"


@procedure(
    "Revised sign list",
    "Fill the inner runs of zeros in the list s, and count its changes of sign.",
    "s = (1, -1, 0, 0, 0, 1, 0, -1, 0, 0)",
    random_givens=_some_signs,
)
def revising(sheet: Worksheet) -> Steps:
    signs = [cell.rational for cell in sheet.given_matrix("s").cells]
    is_fit = set(signs) <= {-1, 0, 1} and signs[0] and 1 < len(signs) <= _MOST_SIGNS
    sheet.require(
        is_fit, f"s must list from 2 to {_MOST_SIGNS} of 1, −1 and 0, and not start with 0"
    )
    changes, _ = yield from _counting(list(map(int, signs)))
    return (
        f"In a discriminant sequence, that would mean {changes} pairs of roots that are not real."
    )


@procedure(
    "Discriminant sequence",
    "Find the discriminant sequence of f, and from its signs the number of real roots.",
    "f = x^4 - 2x^2 + 3x - 1",
)
def sequence(sheet: Worksheet) -> Steps:
    f, zero = sheet.given_any_polynomial("f", 2, 5), sheet.field.zero
    own, slopes = sheet.ring.row(f), [zero, *sheet.ring.row(sheet.ring.derivative(f))]
    n = len(own) - 1
    rows = [
        ([zero] * shift + row + [zero] * n)[: 2 * n] for shift in range(n) for row in (own, slopes)
    ]
    sheet.tables["The discrimination matrix"] = [
        ["", *map(str, range(1, 2 * n + 1))],
        *([str(number), *row] for number, row in enumerate(rows, 1)),
    ]
    found = [sheet.field.one]
    for k in range(1, n + 1):
        found.append(sheet.matrix([row[: 2 * k] for row in rows[: 2 * k]]).determinant())
        what = f"the determinant of the first {2 * k} rows and columns"
        yield Ask(
            f"D{k}", found[-1], what, "Clear the first column with the first row, and go on so."
        )
    if not all(size.is_constant for size in found):
        return "With D₀ = 1, the signs of these tell the number of real roots for any values."
    signs = list(map(sheet.numbers.sign, found))
    yield Ask("s", signs, "the list of their signs, as 1, −1 or 0", "Start with 1, for D₀.")
    changes, size = yield from _counting(signs)
    how = "Count the entries of r that are not 0. Take away 1, and 2 for each change of sign."
    yield Ask("N", size - 1 - 2 * changes, "the number of different real roots", how)
    if f.generators == sheet.x.generators:
        sheet.plot_polynomial(f)
    return f"It also has {2 * changes} different roots that are not real."


@procedure(
    "Subset products",
    "List every product of some of the polynomials in P. Their signs fix those of the polynomials.",
    "P = (x, x - 1, x + 2)",
)
def products(sheet: Worksheet) -> Steps:
    polys = sheet.given_row("P")
    sheet.require(1 < len(polys) < 5, "P must list 2, 3 or 4 polynomials")
    for size in range(len(polys) + 1):
        values = [prod(some, start=sheet.field.one) for some in combinations(polys, size)]
        what = (
            f"the row of all products of {size} of them" if size else "the product of none of them"
        )
        how = (
            "Take each choice once, in any order."
            if size
            else "It changes nothing that it multiplies."
        )
        yield Ask(f"m{size}", values if size else values[0], what, how, is_set=bool(size))
    yield Ask(
        "N", 2 ** len(polys), "the number of products", "Each polynomial is either in or out."
    )
    return "Counting the roots at which each product is positive counts those of each set of signs."
