"""Finds the few known equations and inequalities from which another follows by algebra."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel import polynomials, step
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.polynomials import Monomial, Polynomial
from geometry_core.geometry.matching.cheapest_combination import cheapest_combination
from geometry_core.geometry.matching.span_search import Vector, is_spanned, spanning_subsets
from geometry_core.geometry.terms.statements import Equation, Inequality, is_directed
from geometry_core.protocol.deadline import Deadline

_MOST_TRIES = 40


def by_algebra(claim: Equation, knowledge: Knowledge, deadline: Deadline) -> step.Accepted | None:
    for used in _combinations(claim, knowledge, deadline):
        if accepted := step.by_algebra(claim, used, knowledge):
            return accepted
    return None


def is_within_reach(claim: Equation, knowledge: Knowledge) -> bool:
    """Might all the known equations together give the claim?"""
    target, *slopes = _slopes(claim, knowledge, is_directed(claim))
    return is_spanned(target, slopes)


def _slopes(claim: Equation, knowledge: Knowledge, lifted: bool) -> list[Vector]:
    equations = (claim, *(equation for equation, _ in knowledge.equations))
    return [knowledge.naming.slopes(equation, lifted) for equation in equations]


def _combinations(
    claim: Equation, knowledge: Knowledge, deadline: Deadline
) -> Iterator[list[Known]]:
    """Sets of known equations, small ones first, that give the claim to first order."""
    naming = knowledge.naming
    for lifted in [True] if is_directed(claim) else [False, True][: 1 + knowledge.has_directed]:
        target, *slopes = _slopes(claim, knowledge, lifted)
        free = [
            polynomials.gradient(radical, naming.values) for radical in naming.radicals.values()
        ]
        for subset in spanning_subsets(target, slopes, free, step.MOST_COMBINED, deadline.check):
            yield [knowledge.equations[place][1] for place in subset]
    # A product of two things that vanish has no gradient to go by.
    if any(len(monomial) > 1 for monomial in naming.polynomial(claim)):
        named = polynomials.unknowns(naming.polynomial(claim))
        yield from (
            [k]
            for e, k in knowledge.equations
            if polynomials.unknowns(naming.polynomial(e)) <= named
        )


class Summand(NamedTuple):
    polynomial: Polynomial
    is_positive: bool  # or else zero
    price: float = 1.0


def shares_of(
    excess: Polynomial, summands: Sequence[Summand], knowledge: Knowledge
) -> dict[int, Fraction] | None:
    """Multiples of the summands, by their places, that leave nothing but positive terms over."""
    monomials = {monomial for summand in summands for monomial in summand.polynomial} | {*excess}
    spare = [
        Summand({monomial: Fraction(1)}, True, 1e-3)
        for monomial in sorted(monomials)
        if all(unknown in knowledge.positive for unknown, _ in monomial)
    ]
    rows = [*summands, *spare, Summand(excess, True)]
    numbers: dict[Monomial, int] = {m: number for number, m in enumerate(sorted(monomials))}
    codes = np.zeros((len(rows), max(len(row.polynomial) for row in rows)), np.int64)
    weights = np.zeros(codes.shape)
    for place, row in enumerate(rows):
        codes[place, : len(row.polynomial)] = [numbers[monomial] for monomial in row.polynomial]
        weights[place, : len(row.polynomial)] = list(row.polynomial.values())
    prices, one_way = np.array([r.price for r in rows]), np.array([r.is_positive for r in rows])
    if (multiples := cheapest_combination(codes, weights, prices, one_way)) is None:
        return None
    used = multiples[: len(summands)].nonzero()[0].tolist()
    return {place: Fraction(multiples[place]).limit_denominator(10**5) for place in used}


def by_adding(claim: Inequality, knowledge: Knowledge, deadline: Deadline) -> step.Accepted | None:
    """The cheapest sum need not be the shortest, so its parts are left out in turn."""
    naming = knowledge.naming
    if not (excess := naming.excess(claim)):
        return None
    known = {item: Summand(own, True) for own, item in knowledge.inequalities}
    for equation, item in knowledge.equations:
        if not is_directed(equation):
            known[item] = Summand(naming.polynomial(equation), False)
    waiting = [list(known)]
    for _ in range(_MOST_TRIES):
        if not waiting:
            break
        deadline.check()
        items = waiting.pop(0)
        if (shares := shares_of(excess, [known[item] for item in items], knowledge)) is not None:
            used = [(items[place], share) for place, share in shares.items()]
            if accepted := step.by_adding(claim, used, knowledge):
                return accepted
            waiting += [items[:place] + items[place + 1 :] for place in shares]
    return None
