"""Formal sums of basis elements with exact coefficients, as the symbolic normal forms use them."""

from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from typing import NamedTuple, TypeVar

from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import Node, as_rational

BasisT = TypeVar("BasisT", bound=Hashable)

_MAX_EXPANDED_POWER = 12


class SortedVectors(NamedTuple):
    sign: int  # of the permutation that sorted them, or 0 if a vector is repeated
    vectors: tuple[Node, ...]


def collect(terms: Iterable[tuple[BasisT, Scalar]]) -> dict[BasisT, Scalar]:
    """Add up the coefficients of equal basis elements, and drop those that come to zero."""
    sums: dict[BasisT, Scalar] = {}
    for basis, coefficient in terms:
        sums[basis] = sums[basis] + coefficient if basis in sums else coefficient
    return {basis: coefficient for basis, coefficient in sums.items() if coefficient != 0}


def scale(combination: dict[BasisT, Scalar], factor: Scalar | int) -> dict[BasisT, Scalar]:
    return collect((basis, coefficient * factor) for basis, coefficient in combination.items())


def sort_alternating(
    vectors: tuple[Node, ...], key: Callable[[Node], tuple[int, str]]
) -> SortedVectors:
    """Put the factors of an antisymmetric product in order: b∧a is −1 times a∧b."""
    keys = [key(vector) for vector in vectors]
    ordered = tuple(sorted(vectors, key=key))
    if len(set(vectors)) < len(vectors):
        return SortedVectors(0, ordered)
    inversions = sum(1 for first, second in combinations(keys, 2) if first > second)
    return SortedVectors((-1) ** inversions, ordered)


def expandable_exponent(exponent: Node) -> int | None:
    """The exponent, if it is a whole number other than 0 that is small enough to multiply out."""
    value = as_rational(exponent)
    if not value or value.denominator != 1 or abs(value) > _MAX_EXPANDED_POWER:
        return None
    return int(value)
