"""Counting real roots by lists of signs: discriminant sequences, and products of subsets.

A sign is 1, −1 or 0. The discriminant sequence is that of Yang, Hou and Zeng.
"""

import math
from itertools import combinations, pairwise
from random import Random

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Slip, Steps, procedure
from geometry_core.algebra.procedure.algorithms.sign_rules import count_sign_changes
from geometry_core.algebra.procedure.worksheet import TableRows, Worksheet, rational_or_none
from geometry_core.cas.numbers.field import Scalar

_MAX_SIGNS = 24


def _revise(signs: list[int]) -> list[int]:
    """Fill each run of zeros that lies between two other signs, after s, with −s, −s, s, s, ….

    So [1, 0, 0, 0, 1, 0] becomes [1, −1, −1, 1, 1, 0].
    """
    revised = list(signs)
    nonzero_indices = [index for index, sign in enumerate(signs) if sign != 0]
    for start, end in pairwise(nonzero_indices):
        for offset in range(1, end - start):
            revised[start + offset] = signs[start] * (-1) ** ((offset + 1) // 2)
    return revised


def _carry_forward(signs: list[int]) -> list[int]:
    """The mistake of filling each of those runs with the sign before it."""
    carried = list(signs)
    for index in range(1, len(signs)):
        if signs[index] == 0 and any(signs[index:]):
            carried[index] = carried[index - 1]
    return carried


def _ask_revised_list(signs: list[int]) -> Asking[list[int]]:
    """Ask for the revised list r and its number v of changes of sign, and return r."""
    revised = _revise(signs)
    yield Ask(
        "r",
        revised,
        "the revised sign list",
        "After a sign s, fill a run of zeros with −s, −s, s, s, −s, …. Zeros at the very end stay.",
        slips=[Slip(_carry_forward(signs), "A run of zeros starts with the opposite sign, twice.")],
    )
    yield Ask(
        "v",
        count_sign_changes(revised),
        "the number of changes of sign in r",
        "Count the neighbours that differ.",
    )
    return revised


def _random_signs(rng: Random) -> str:
    signs = [1, *rng.choices((1, -1, 0, 0), k=rng.randint(7, 13))]
    return f"s = ({', '.join(map(str, signs))})"


@procedure(
    "Revised sign list",
    "Fill the inner runs of zeros in the list s, and count its changes of sign.",
    "s = (1, -1, 0, 0, 0, 1, 0, -1, 0, 0)",
    random_givens=_random_signs,
)
def revised_sign_list(sheet: Worksheet) -> Steps:
    """The revised sign list, as an exercise by itself.

    Givens: a list s of signs that does not start with 0.
    Entries:
        r: the revised list.
        v: its number of changes of sign.
    """
    values = [rational_or_none(cell) for cell in sheet.given_matrix("s").cells]
    signs = [int(value) for value in values if value is not None and value in (-1, 0, 1)]
    sheet.require(
        len(signs) == len(values) and 2 <= len(signs) <= _MAX_SIGNS and signs[0] != 0,
        f"s must list from 2 to {_MAX_SIGNS} of 1, −1 and 0, and not start with 0",
    )
    revised = yield from _ask_revised_list(signs)
    changes = count_sign_changes(revised)
    return (
        f"In a discriminant sequence, that would mean {changes} pairs of roots that are not real."
    )


@procedure(
    "Discriminant sequence",
    "Find the discriminant sequence of f, and from its signs the number of real roots.",
    "f = x^4 - 2x^2 + 3x - 1",
)
def discriminant_sequence(sheet: Worksheet) -> Steps:
    """The complete discrimination system: the even principal minors of the discrimination matrix.

    Givens: a polynomial f. Its coefficients may hold other variables.
    Entries:
        Dk: the leading principal minor of order 2k. If any holds a variable, these are all.
        s: the signs of D0 = 1 and of the Dk.
        r, v: the revised sign list, and its number of changes of sign.
        N: the number of distinct real roots.
    """
    f = sheet.given_polynomial("f", 2, 5)
    n = sheet.ring.degree(f)
    rows = _discrimination_matrix(sheet, f)
    table: TableRows = [["", *map(str, range(1, 2 * n + 1))]]
    for number, row in enumerate(rows, 1):
        table.append([str(number), *row])
    sheet.tables["The discrimination matrix"] = table
    minors = [sheet.field.one]
    for k in range(1, n + 1):
        minors.append(sheet.determinant([row[: 2 * k] for row in rows[: 2 * k]]))
        yield Ask(
            f"D{k}",
            minors[-1],
            f"the determinant of the first {2 * k} rows and columns",
            "Clear the first column with the first row, and go on so.",
        )
    if not all(minor.is_constant for minor in minors):
        return "With D₀ = 1, the signs of these tell the number of real roots for any values."
    signs = [sheet.numbers.sign(minor) for minor in minors]
    yield Ask("s", signs, "the list of their signs, as 1, −1 or 0", "Start with 1, for D₀.")
    revised = yield from _ask_revised_list(signs)
    distinct_root_count = len(revised) - revised.count(0) - 1
    non_real_count = 2 * count_sign_changes(revised)
    yield Ask(
        "N",
        distinct_root_count - non_real_count,
        "the number of different real roots",
        "Count the entries of r that are not 0. Take away 1, and 2 for each change of sign.",
    )
    if f.generators == sheet.x.generators:
        sheet.plot_polynomial(f)
    return f"It also has {non_real_count} different roots that are not real."


def _discrimination_matrix(sheet: Worksheet, f: Scalar) -> list[list[Scalar]]:
    """The coefficients of f and f′ in alternate rows, each pair one column further to the right."""
    zero = sheet.field.zero
    n = sheet.ring.degree(f)
    f_row = sheet.ring.descending_coefficients(f)
    derivative_row = [zero, *sheet.ring.descending_coefficients(sheet.ring.derivative(f))]
    return [
        [zero] * shift + row + [zero] * (n - 1 - shift)
        for shift in range(n)
        for row in (f_row, derivative_row)
    ]


@procedure(
    "Subset products",
    "List every product of some of the polynomials in P. Their signs fix those of the polynomials.",
    "P = (x, x - 1, x + 2)",
)
def subset_products(sheet: Worksheet) -> Steps:
    """The products of all subsets, which are what sign determination makes its queries about.

    Givens: a list P of 2 to 4 polynomials.
    Entries:
        m0: the empty product.
        mk: the products of k of the polynomials, in any order.
        N: the number of products.
    """
    polynomials = sheet.given_scalars("P")
    sheet.require(2 <= len(polynomials) <= 4, "P must list 2, 3 or 4 polynomials")
    yield Ask("m0", 1, "the product of none of them", "It changes nothing that it multiplies.")
    for k in range(1, len(polynomials) + 1):
        yield Ask(
            f"m{k}",
            [math.prod(subset, start=sheet.field.one) for subset in combinations(polynomials, k)],
            f"the row of all products of {k} of them",
            "Take each choice once, in any order.",
            is_set=True,
        )
    yield Ask(
        "N", 2 ** len(polynomials), "the number of products", "Each polynomial is either in or out."
    )
    return "Counting the roots at which each product is positive counts those of each set of signs."
