"""Breaks an elimination among many polynomial equations into steps that each use only a few."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from geometry_core.geometry.kernel.consequence import (
    Positive,
    follows,
    pivots,
    simplify,
    substitute,
)
from geometry_core.geometry.kernel.polynomials import Polynomial, unknowns
from geometry_core.geometry.terms.statements import Quantity


class _Row(NamedTuple):
    polynomial: Polynomial
    # The stated equations that it comes from. The intermediate results have negative numbers.
    sources: frozenset[int]


class _Substitution(NamedTuple):
    """One row solved for an unknown, and substituted into the others."""

    complexity: int  # of the results
    pivot_row: int
    unknown: Quantity
    results: dict[int, Polynomial]  # for the rows that change


def split_elimination(
    claim: Polynomial, equations: Sequence[Polynomial], positive: Positive, max_premises: int
) -> list[Polynomial] | None:
    """Intermediate equations to state in turn, or None if no elimination is found.

    Each of them, and then the claim, follows from at most `max_premises` of the equations and the
    earlier intermediates. The unknowns that the claim lacks are eliminated greedily by
    substitution, the one with the simplest results first. `positive` holds the unknowns that may
    be divided by.
    """
    rows = [_Row(equation, frozenset({number})) for number, equation in enumerate(equations)]
    intermediates: list[Polynomial] = []

    def make_combinable(positions: Sequence[int]) -> None:
        """State some of these rows as intermediates, until together they have few sources."""
        for position in sorted(positions, key=lambda each: -len(rows[each].sources)):
            if len(frozenset().union(*(rows[each].sources for each in positions))) > max_premises:
                polynomial = rows[position].polynomial
                intermediates.append(polynomial)
                rows[position] = _Row(polynomial, frozenset({-len(intermediates)}))

    while rows:
        polynomials = [row.polynomial for row in rows]
        if len(rows) <= max_premises and follows(claim, polynomials, positive):
            make_combinable(range(len(rows)))
            return intermediates
        best = min(
            _substitutions(claim, polynomials, positive),
            key=lambda each: (each.complexity, each.pivot_row, each.unknown),
            default=None,
        )
        if best is None:
            break
        for position, result in best.results.items():
            make_combinable([best.pivot_row, position])
            rows[position] = _Row(result, rows[best.pivot_row].sources | rows[position].sources)
        del rows[best.pivot_row]
    return None


def _substitutions(
    claim: Polynomial, polynomials: list[Polynomial], positive: Positive
) -> Iterator[_Substitution]:
    """Those that remove an unknown altogether, and reduce no row to 0 = 0."""
    for _, pivot_row, unknown in pivots(polynomials, positive):
        pivot = polynomials[pivot_row]
        results = {
            position: simplify(substitute(polynomial, pivot, unknown), positive)
            for position, polynomial in enumerate(polynomials)
            if position != pivot_row and unknown in unknowns(polynomial)
        }
        is_eliminated = not any(unknown in unknowns(each) for each in (claim, *results.values()))
        if is_eliminated and all(results.values()):
            yield _Substitution(
                sum(map(_complexity, results.values())), pivot_row, unknown, results
            )


def _complexity(polynomial: Polynomial) -> int:
    """The number of terms plus the sum of their degrees."""
    return sum(1 + sum(exponent for _, exponent in monomial) for monomial in polynomial)
