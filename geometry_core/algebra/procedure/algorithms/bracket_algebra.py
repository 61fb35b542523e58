"""Theorems of projective geometry, found as linear relations among products of two brackets.

A point has three homogeneous coordinates, and the bracket [PQR] is the determinant of three points.
"""

import math
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import combinations
from random import Random
from typing import NamedTuple

from flint import fmpz_mat

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, TableRows, Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import dot
from geometry_core.cas.rings import to_fraction
from geometry_core.expressions.tree import Sym

_POINT_COUNT = 6
_TRIANGLE = "A = (0, 0, 1); B = (1, 0, 1); C = (0, 1, 1)"

_Bracket = tuple[str, ...]  # The names of three points.
_BracketProduct = tuple[_Bracket, _Bracket]


class _BinomialRelation(NamedTuple):
    """A relation between just two of the products."""

    # Of all the products. Two are not 0, and those have no common factor.
    coefficients: list[int]
    # What it says of the points, or an empty text if it is not one of the usual theorems.
    meaning: str


def _random_cevians(rng: Random) -> str:
    p, q = rng.randint(1, 3), rng.randint(1, 3)
    feet = f"a = ({p}B + {q}C)/{p + q}; b = (C + {q}A)/{q + 1}; c = (A + B)/2"
    return f"{_TRIANGLE}; {feet}; L = (A, B, C, a, b, c)"


@procedure(
    "Bracket relations",
    "[PQR] is the determinant of three points. Work out each product of two brackets that uses "
    "the points L, and find a relation between them.",
    f"{_TRIANGLE}; D = (B + C)/2; E = (A + D)/2; L = (A, B, B, C, D, E)",
    random_givens=_random_cevians,
)
def bracket_relations(sheet: Worksheet) -> Steps:
    """Discovery of theorems as the null space of the bracket monomials of one multidegree.

    Givens: points, whose coordinates may hold variables, and a list L of six of their names.
    Entries:
        mk: the value of each product of two brackets that uses the six points.
        N: the dimension of the space of linear relations among the mk with rational coefficients.
        u: if there is one, the coefficients of any such relation, not all 0.
    """
    names = [tree.name for tree in sheet.given_trees("L") if isinstance(tree, Sym)]
    sheet.require(
        len(names) == _POINT_COUNT and max(Counter(names).values()) <= 2,
        "L must list six points, none more than twice",
    )
    points = {name: sheet.given_scalars(name) for name in names}
    sheet.require(
        all(len(point) == 3 for point in points.values()), "each point must be like (x, y, 1)"
    )
    products = _bracket_products(names)
    values = yield from _ask_products(sheet, points, products)
    basis = _integer_relations(values)
    yield Ask(
        "N",
        len(basis),
        "the number of independent relations with whole coefficients",
        "Each power of a letter gives one equation for the multiples. Take the rank from the "
        "count.",
        slips=[Slip(len(values) - len(basis), "That is the rank.")],
    )
    if not basis:
        return "These products are independent, so they hold no theorem."
    circular_points = {name for name, (x, y, z) in points.items() if z == 0 and x * x + y * y == 0}
    binomials = _binomial_relations(products, values, circular_points)
    suggestion = basis[0]
    if binomials:
        # A longer meaning is preferred, so that the hint gives a theorem whenever there is one.
        suggestion = max(binomials.values(), key=lambda each: len(each.meaning)).coefficients
    u: list[Scalar] = yield Ask(
        "u",
        suggestion,
        f"a row of {len(values)} numbers, not all 0, for which u₁m₁ + u₂m₂ + … is 0",
        "Look for two products that are equal or opposite.",
        invariant=partial(_is_rational_relation, values),
    )
    binomial = binomials.get(tuple(index for index, c in enumerate(u) if c != 0))
    if binomial and binomial.meaning:
        return f"That says that {binomial.meaning}."
    return "That is a theorem about these points."


def _ask_products(
    sheet: Worksheet, points: dict[str, list[Scalar]], products: list[_BracketProduct]
) -> Asking[list[Scalar]]:
    """Ask for the value of each product, which fills a table, and return the values."""
    texts = [f"[{''.join(first)}][{''.join(second)}]" for first, second in products]
    table: TableRows = [["", "", ""]]
    for k, text in enumerate(texts, 1):
        table.append([Sym(f"m{k}"), text, Slot(f"m{k}")])
    sheet.tables["The products"] = table
    values = []
    for k, (brackets, text) in enumerate(zip(products, texts, strict=True), 1):
        first, second = (sheet.determinant([points[p] for p in bracket]) for bracket in brackets)
        values.append(first * second)
        hint = "For points with a last coordinate of 1, a bracket is twice their signed area."
        yield Ask(f"m{k}", values[-1], f"the product {text}", hint)
    return values


def _bracket_products(names: list[str]) -> list[_BracketProduct]:
    """Each division of the six points into two brackets with no repeated point, once up to sign."""
    products: dict[frozenset[frozenset[str]], _BracketProduct] = {}
    for chosen in combinations(range(_POINT_COUNT), 3):
        first = tuple(name for index, name in enumerate(names) if index in chosen)
        second = tuple(name for index, name in enumerate(names) if index not in chosen)
        if len(set(first)) == len(set(second)) == 3:
            products.setdefault(frozenset({frozenset(first), frozenset(second)}), (first, second))
    return list(products.values())


def _integer_relations(values: list[Scalar]) -> list[list[int]]:
    """A basis of the integer rows u for which the sum of u times the values is identically zero."""
    field = values[0].field
    common_denominator = field.one
    for value in values:
        common_denominator *= field.from_poly((common_denominator * value).denominator)
    numerators = [dict((value * common_denominator).numerator.terms()) for value in values]
    # Each monomial gives one equation, which is scaled to have integer coefficients.
    equations = []
    for monomial in {monomial for terms in numerators for monomial in terms}:
        row = [
            to_fraction(terms[monomial]) if monomial in terms else Fraction(0)
            for terms in numerators
        ]
        scale = math.lcm(*(coefficient.denominator for coefficient in row))
        equations.append([int(coefficient * scale) for coefficient in row])
    basis, dimension = fmpz_mat(equations or [[0] * len(values)]).nullspace()
    return [[int(c) for c in row] for row in basis.transpose().tolist()[:dimension]]


def _is_rational_relation(values: list[Scalar], coefficients: list[Scalar]) -> bool:
    if all(c == 0 for c in coefficients) or any(c.rational is None for c in coefficients):
        return False
    return dot(coefficients, values) == 0


def _binomial_relations(
    products: list[_BracketProduct], values: list[Scalar], circular_points: set[str]
) -> dict[tuple[int, ...], _BinomialRelation]:
    """The relations between two products that are not 0, by the indices of those products."""
    binomials: dict[tuple[int, ...], _BinomialRelation] = {}
    for m, n in combinations(range(len(values)), 2):
        basis = _integer_relations([values[m], values[n]])
        if len(basis) != 1 or 0 in basis[0]:
            continue
        ratio = Fraction(basis[0][0], basis[0][1])
        coefficients = [0] * len(values)
        coefficients[m] = ratio.numerator
        coefficients[n] = ratio.denominator
        meaning = _interpret(products[m], products[n], ratio, circular_points)
        binomials[m, n] = _BinomialRelation(coefficients, meaning)
    return binomials


def _interpret(
    first: _BracketProduct, second: _BracketProduct, ratio: Fraction, circular_points: set[str]
) -> str:
    """What ratio·first + second = 0 says of the points, or an empty text if it is nothing usual.

    The usual relations have the form r·[ABP][CDQ] + [ABQ][CDP] = 0. With r = −1 the lines AB, CD
    and PQ are concurrent, and with r = 1 AB and CD divide PQ harmonically. If P and Q are the
    circular points at infinity, that makes AB and CD parallel, or perpendicular.
    """
    for matched in (second, second[::-1]):
        ab = set(first[0]) & set(matched[0])
        cd = set(first[1]) & set(matched[1])
        pq = set(first[0]) ^ set(matched[0])
        if len(ab) != 2 or len(cd) != 2 or pq != set(first[1]) ^ set(matched[1]):
            continue
        # Moving P or Q to the end of its bracket changes the sign once for each point passed.
        positions = [
            next(index for index, point in enumerate(bracket) if point in pq)
            for bracket in (*first, *matched)
        ]
        r = ratio * (-1) ** sum(positions)
        line_ab, line_cd, line_pq = ("".join(sorted(pair)) for pair in (ab, cd, pq))
        if pq == circular_points and abs(r) == 1:
            return f"{line_ab} is {'perpendicular' if r == 1 else 'parallel'} to {line_cd}"
        if r == -1:
            return f"the lines {line_ab}, {line_cd} and {line_pq} meet in one point or are parallel"
        if r == 1:
            return f"{line_ab} and {line_cd} divide {line_pq} harmonically"
    return ""
