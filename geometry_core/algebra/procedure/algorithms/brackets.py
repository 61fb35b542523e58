"""Theorems found as linear relations among products of brackets."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import lcm
from random import Random

from flint import fmpz_mat

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.tree import Sym

Bracket = tuple[str, ...]
Product = tuple[Bracket, Bracket]


def _products(names: list[str]) -> list[Product]:
    found: dict[frozenset[frozenset[str]], Product] = {}
    for places in combinations(range(6), 3):
        first, second = (
            tuple(name for n, name in enumerate(names) if (n in places) == side)
            for side in (True, False)
        )
        if len(set(first)) == len(set(second)) == 3:
            found.setdefault(frozenset(map(frozenset, (first, second))), (first, second))
    return list(found.values())


def _text(product: Product) -> str:
    return "".join(f"[{''.join(bracket)}]" for bracket in product)


def _relations(values: list[Value]) -> list[list[int]]:
    """A basis of the whole numbers u for which the sum of u times these is zero."""
    common = values[0].field.one
    for value in values:
        common *= common.field.of((common * value).denominator)
    terms = [(value * common).numerator.to_dict() for value in values]
    rows = [
        [Fraction(str(own.get(m, 0))) for own in terms] for m in {m for own in terms for m in own}
    ]
    whole = [[int(size * lcm(*(s.denominator for s in row))) for size in row] for row in rows]
    basis, count = fmpz_mat(whole or [[0] * len(values)]).nullspace()
    return [[int(size) for size in row] for row in basis.transpose().tolist()[:count]]


def _theorem(first: Product, second: Product, sizes: tuple[int, int], circular: set[str]) -> str:
    """What a relation of two terms says, if it is one of the usual ones."""
    for own in (second, second[::-1]):
        a, b = (set(x) & set(y) for x, y in zip(first, own, strict=True))
        swapped = set(first[0]) ^ set(own[0])
        if len(a) == len(b) == 2 and swapped == set(first[1]) ^ set(own[1]):
            lines = ["".join(sorted(pair)) for pair in (a, b, swapped)]
            # The sign that the relation has once the swapped points stand last in their brackets.
            turns = sum(next(n for n, p in enumerate(br) if p in swapped) for br in (*first, *own))
            ratio = Fraction(*sizes) * (-1) ** turns
            if swapped == circular and abs(ratio) == 1:
                return (
                    f"{lines[0]} is {'perpendicular' if ratio == 1 else 'parallel'} to {lines[1]}"
                )
            if ratio == -1:
                return (
                    f"the lines {lines[0]}, {lines[1]} and {lines[2]} meet in one point or are "
                    "parallel"
                )
            if ratio == 1:
                return f"{lines[0]} and {lines[1]} divide {lines[2]} harmonically"
    return ""


def _some_cevians(rng: Random) -> str:
    p, q = rng.randint(1, 3), rng.randint(1, 3)
    return (
        f"{_TRIANGLE}; a = ({p}B + {q}C)/{p + q}; b = (C + {q}A)/{q + 1}; c = (A + B)/2; L = (A, "
        "B, C, a, b, c)"
    )


_TRIANGLE = "A = (0, 0, 1); B = (1, 0, 1); C = (0, 1, 1)"


@procedure(
    "Bracket relations",
    "[PQR] is the determinant of three points. Work out each product of two brackets that uses "
    "the points L, and find a relation between them.",
    f"{_TRIANGLE}; D = (B + C)/2; E = (A + D)/2; L = (A, B, B, C, D, E)",
    random_givens=_some_cevians,
)
def relations(sheet: Worksheet) -> Steps:
    names = [tree.name for tree in sheet.given_trees("L") if isinstance(tree, Sym)]
    sheet.require(
        len(names) == 6 and max(Counter(names).values()) < 3,
        "L must list six points, none more than twice",
    )
    points = {name: sheet.given_row(name) for name in names}
    sheet.require(
        all(len(row) == 3 for row in points.values()), "each point must be like (x, y, 1)"
    )
    products, values = _products(names), []
    sheet.tables["The products"] = [
        ["", "", ""],
        *([Sym(f"m{n}"), _text(p), Slot(f"m{n}")] for n, p in enumerate(products, 1)),
    ]
    for number, product in enumerate(products, 1):
        first, second = (
            sheet.matrix([points[name] for name in own]).determinant() for own in product
        )
        values.append(first * second)
        how = "For points with a last coordinate of 1, a bracket is twice their signed area."
        yield Ask(f"m{number}", values[-1], f"the product {_text(product)}", how)
    basis = _relations(values)
    how = (
        "Each power of a letter gives one equation for the multiples. Take the rank from the count."
    )
    yield Ask(
        "N",
        len(basis),
        "the number of independent relations with whole coefficients",
        how,
        slips=[Slip(len(values) - len(basis), "That is the rank.")],
    )
    if not basis:
        return "These products are independent, so they hold no theorem."
    circular = {name for name, (x, y, z) in points.items() if z == 0 and x * x + y * y == 0}
    pairs = {
        (m, n): found[0]
        for m, n in combinations(range(len(values)), 2)
        if len(found := _relations([values[m], values[n]])) == 1 and all(found[0])
    }
    theorems: dict[tuple[int, ...], str] = {
        (m, n): _theorem(products[m], products[n], (p, q), circular)
        for (m, n), (p, q) in pairs.items()
    }
    shortest = basis[0]
    for (m, n), (p, q) in (
        [max(pairs.items(), key=lambda item: len(theorems[item[0]]))] if pairs else ()
    ):
        shortest = [0] * len(values)
        shortest[m], shortest[n] = Fraction(p, q).numerator, Fraction(p, q).denominator
    row = yield Ask(
        "u",
        shortest,
        f"a row of {len(values)} numbers, not all 0, for which u₁m₁ + u₂m₂ + … is 0",
        "Look for two products that are equal or opposite.",
        lambda row: (
            any(size != 0 for size in row)
            and all(size.rational is not None for size in row)
            and sum(u * m for u, m in zip(row, values, strict=True)) == 0
        ),
    )
    said = theorems.get(tuple(place for place, size in enumerate(row) if size != 0))
    return f"That says that {said}." if said else "That is a theorem about these points."
