"""Symmetric functions of roots, and the partitions that index them."""

import math
from collections.abc import Iterator
from itertools import combinations, count

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.field import Scalar, fraction
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import write


def _partitions(n: int, most: int) -> Iterator[list[int]]:
    if n == 0:
        yield []
    for first in range(min(n, most), 0, -1):
        yield from ([first, *rest] for rest in _partitions(n - first, first))


@procedure(
    "Conjugate partitions", "Count the partitions of n, and pair each with its conjugate.", "n = 5"
)
def partitions(sheet: Worksheet) -> Steps:
    n = sheet.given_count("n", 5, 8)
    found, alone = list(_partitions(n, n)), 0
    how = "List them with their parts from largest to smallest, so that none is counted twice."
    yield Ask(
        "p",
        len(found),
        f"the number of ways to write {n} as a sum of positive whole numbers",
        how,
        slips=[Slip(2 ** (n - 1), "The order of the parts does not count.")],
    )
    pairs = ((parts, [sum(part > k for part in parts) for k in range(parts[0])]) for parts in found)
    for k, (parts, other) in enumerate(((a, b) for a, b in pairs if a >= b), 1):
        yield Ask(
            f"c{k}",
            other,
            f"the list of parts of the conjugate of {' + '.join(map(str, parts))}",
            "Draw each part as a row of dots, and count the dots in each column.",
        )
        alone += parts == other
    return f"The number of partitions of {n} that are their own conjugates is {alone}."


def _monic_row(sheet: Worksheet) -> list[Scalar]:
    return sheet.ring.row(sheet.ring.monic(sheet.given_any_polynomial("f", 2)))


def _recurrence(sheet: Worksheet, stem: str, n: int, row: list[Scalar], what: str) -> Asking:
    """Power sums "s", or complete sums "h", with h₀ = 1 in front."""
    found = [sheet.field.one]
    sheet.tables["The terms so far"] = [
        ["k", *range(1, n + 1)],
        [stem, *(Slot(f"{stem}{k}") for k in range(1, n + 1))],
    ]
    for k in range(1, n + 1):
        earlier = [(-row[m], f"{stem}{k - m}", found[k - m]) for m in range(1, min(k, len(row)))]
        last = -row[k] if k < len(row) else sheet.field.zero
        extra, known = (
            last * (k if stem == "s" else 1),
            sum((size * value for size, _, value in earlier), start=sheet.field.zero),
        )
        terms = [f"{sheet.factor_text(size)}·{name}" for size, name, _ in earlier if size != 0] + [
            sheet.factor_text(extra)
        ] * (extra != 0)
        how = (
            "Make f monic, and use its other coefficients with their signs changed: "
            f"{' + '.join(terms) or 0}."
        )
        slips = [Slip(known + last, f"The coefficient that stands alone is multiplied by {k}.")] * (
            stem == "s"
        )
        found.append((yield Ask(f"{stem}{k}", known + extra, what.format(k), how, slips=slips)))
    return found


def complete_sums(sheet: Worksheet, n: int) -> Asking:
    return _recurrence(
        sheet,
        "h",
        n,
        _monic_row(sheet),
        "the sum of all products of the roots of degree {}, repeats allowed",
    )


@procedure(
    "Power sums",
    "Find the sums of the first n powers of the roots of f, without solving it.",
    "f = x^3 - 2x^2 + 3x - 4; n = 4",
)
def power_sums(sheet: Worksheet) -> Steps:
    yield from _recurrence(
        sheet,
        "s",
        sheet.given_count("n", 3),
        _monic_row(sheet),
        "the sum of the roots, each to the power {}",
    )
    return "Newton's identities gave these from the coefficients alone."


@procedure(
    "Complete sums",
    "Find the first n complete symmetric functions of the roots of f.",
    "f = x^3 - 2x^2 + 3x - 4; n = 4",
)
def complete(sheet: Worksheet) -> Steps:
    yield from complete_sums(sheet, sheet.given_count("n", 3))
    return "These are the coefficients of the series of 1 over the reversed polynomial."


@procedure(
    "Symmetric reduction",
    "Write F in terms of e1, the sum of its letters, e2, the sum of their products in pairs, and "
    "so on.",
    "F = a^3 + b^3 + c^3",
    variables=("e1", "e2", "e3", "e4"),
)
def reduction(sheet: Worksheet) -> Steps:
    rest, field = sheet.given_element("F"), sheet.field
    names = sorted(rest.generators, key=lambda generator: write(generator.tree))
    is_plain = rest.denominator.is_one() and all(generator.kind == "letter" for generator in names)
    sheet.require(
        is_plain and 2 <= len(names) <= 4,
        "F must be a polynomial in 2 to 4 letters, with rational coefficients",
    )
    roots = [field.of(generator.poly) for generator in names]
    sums = [
        sum((math.prod(chosen) for chosen in combinations(roots, k + 1)), start=field.zero)
        for k in range(len(roots))
    ]
    letters, whole = [sheet.new_variable(f"e{k + 1}") for k in range(len(roots))], field.zero
    for k in count(1):
        powers, size = max(
            ([int(exponents[g.place]) for g in names], size)
            for exponents, size in rest.numerator.terms()
        )
        sheet.require(powers == sorted(powers, reverse=True), "F must be symmetric in its letters")
        drops = [a - b for a, b in zip(powers, [*powers[1:], 0], strict=True)]
        term, expanded, leading = (
            fraction(size) * math.prod(map(pow, bases, ns), start=field.one)
            for bases, ns in ((letters, drops), (sums, drops), (roots, powers))
        )
        how = (
            f"In dictionary order the first term is {sheet.text(leading)}. The drops from each "
            "exponent to the next are the powers of e1, e2 and so on."
        )
        yield Ask(f"t{k}", term, "the product of the e's that has the same first term", how)
        rest, whole = rest - expanded, whole + term
        if rest == 0:
            break
        yield Ask(
            f"r{k}",
            rest,
            "what is left, in the first letters",
            f"Multiply t{k} out, and subtract it.",
        )
    yield Ask("G", whole, "F in terms of the e's", "Nothing is left, so add up the products.")
    return "There is no other way to write it."


@procedure(
    "Transformed roots",
    "Find the equation in y whose roots are the values of g at the roots of f.",
    "f = x^3 - 2; g = 1 + x + x^2",
    variables=("y",),
)
def transformed(sheet: Worksheet) -> Steps:
    ring, f, g, y = (
        sheet.ring,
        sheet.given_any_polynomial("f", 2, 5),
        sheet.given_any_polynomial("g"),
        sheet.new_variable("y"),
    )
    for k in range(2, ring.degree(f) + 1):
        how = (
            f"Multiply {'g' if k == 2 else f'p{k - 1}'} by g, and take the remainder on division "
            "by f."
        )
        yield Ask(f"p{k}", ring.remainder(g**k, f), f"g to the power {k}, reduced with f = 0", how)
    found = Ring(y).monic(ring.resultant(f, y - g))
    how = (
        "Find the combination of 1, g and its powers in which every power of x cancels. If "
        "several roots give one value, that factor is repeated."
    )
    yield Ask(
        "F",
        found,
        f"the polynomial in y, of degree {ring.degree(f)}",
        how,
        sheet.multiple_of(found, ring=Ring(y)),
    )
    return "It was found without knowing any root of f."
