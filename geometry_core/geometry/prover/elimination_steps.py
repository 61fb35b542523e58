"""Breaks an elimination among many polynomial equations into steps that each use only a few."""

from collections.abc import Sequence
from typing import NamedTuple

from geometry_core.geometry.kernel.consequence import (
    Positive,
    follows,
    pivots,
    simplified,
    substituted,
)
from geometry_core.geometry.kernel.polynomials import Polynomial, unknowns


class _Row(NamedTuple):
    polynomial: Polynomial
    sources: frozenset[int]  # the written equations that it comes from


def eliminations(
    claim: Polynomial, equations: Sequence[Polynomial], positive: Positive, most: int
) -> list[Polynomial] | None:
    """Equations to write in turn, each from `most` earlier ones, until the claim is as near."""
    rows = [_Row(equation, frozenset({place})) for place, equation in enumerate(equations)]
    written: list[Polynomial] = []

    def write_until_few(places: Sequence[int]) -> None:
        for place in sorted(places, key=lambda i: -len(rows[i].sources)):
            if len(frozenset().union(*(rows[i].sources for i in places))) > most:
                written.append(rows[place].polynomial)
                rows[place] = _Row(written[-1], frozenset({-len(written)}))

    for _ in range(3 * len(equations)):
        polynomials = [row.polynomial for row in rows]
        if len(rows) <= most and follows(claim, polynomials, positive):
            write_until_few(range(len(rows)))
            return written
        choices = []
        for _, place, unknown in pivots(polynomials, positive):
            results = {
                other: simplified(substituted(polynomial, polynomials[place], unknown), positive)
                for other, polynomial in enumerate(polynomials)
                if other != place and unknown in unknowns(polynomial)
            }
            is_gone = not any(unknown in unknowns(p) for p in (claim, *results.values()))
            if is_gone and all(results.values()):
                choices.append((sum(map(_bulk, results.values())), place, unknown, results))
        if not choices:
            break
        _, place, _, results = min(choices, key=lambda choice: choice[:3])
        for other, result in results.items():
            write_until_few([place, other])
            rows[other] = _Row(result, rows[place].sources | rows[other].sources)
        del rows[place]
    return None


def _bulk(polynomial: Polynomial) -> int:
    return sum(1 + sum(exponent for _, exponent in monomial) for monomial in polynomial)
