"""Finds the few known equations and inequalities from which a claim follows "by algebra".

The searches use floating-point numbers. The kernel checks each candidate exactly.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel import polynomials, step
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.polynomials import Polynomial
from geometry_core.geometry.matching.cheapest_combination import cheapest_combination
from geometry_core.geometry.matching.span_search import SparseVector, is_in_span, spanning_subsets
from geometry_core.geometry.terms.statements import Equation, Inequality, is_directed
from geometry_core.protocol.deadline import Deadline

_MAX_LINEAR_PROGRAMS = 40
_MAX_DENOMINATOR = 10**5
_SLACK_PRICE = 1e-3


def justify_equation(
    claim: Equation, knowledge: Knowledge, deadline: Deadline
) -> step.Accepted | None:
    """An accepted step that gives the claim from a few known equations, if one is found."""
    for equations in _candidate_sets(claim, knowledge, deadline):
        if accepted := step.by_algebra(claim, equations, knowledge):
            return accepted
    return None


def is_within_reach(claim: Equation, knowledge: Knowledge) -> bool:
    """Might all the known equations together give the claim? It is judged by their gradients."""
    target, *gradients = _gradients(claim, knowledge, is_directed(claim))
    return is_in_span(target, gradients)


def _gradients(claim: Equation, knowledge: Knowledge, as_directed: bool) -> list[SparseVector]:
    """The gradient at the figure of the claim, and then that of each known equation."""
    equations = (claim, *(equation for equation, _ in knowledge.equations))
    return [knowledge.canonicalizer.slopes(equation, as_directed) for equation in equations]


def _candidate_sets(
    claim: Equation, knowledge: Knowledge, deadline: Deadline
) -> Iterator[list[Known]]:
    """Sets of known equations whose gradients span the claim's gradient, small ones first."""
    canonicalizer = knowledge.canonicalizer
    # The angles are tried as ordinary ones (False), as directed ones (True), or both in turn.
    if is_directed(claim):
        readings = [True]
    elif knowledge.has_directed:
        readings = [False, True]
    else:
        readings = [False]
    for as_directed in readings:
        target, *gradients = _gradients(claim, knowledge, as_directed)
        radicals = [
            polynomials.gradient(each, canonicalizer.values)
            for each in canonicalizer.radicals.values()
        ]
        for subset in spanning_subsets(target, gradients, radicals, step.MAX_COMBINED, deadline):
            yield [knowledge.equations[position][1] for position in subset]

    # A product of two factors that both vanish has a zero gradient, which says nothing. So each
    # equation in the claim's own unknowns is tried by itself.
    polynomial = canonicalizer.polynomial(claim)
    if any(len(monomial) > 1 for monomial in polynomial):
        unknowns = polynomials.unknowns(polynomial)
        for equation, known in knowledge.equations:
            if polynomials.unknowns(canonicalizer.polynomial(equation)) <= unknowns:
                yield [known]


class Summand(NamedTuple):
    """A polynomial that is positive (from an inequality) or zero (from an equation)."""

    polynomial: Polynomial
    is_positive: bool
    price: float = 1.0


def find_multipliers(
    target: Polynomial, summands: Sequence[Summand], knowledge: Knowledge
) -> dict[int, Fraction] | None:
    """A Farkas certificate that the target is positive, or None if the linear program has none.

    The result maps positions in `summands` to multipliers, which are positive for the positive
    summands. The target less that combination has only terms that are plainly positive. Each
    monomial counts as an unknown of its own.
    """
    monomials = sorted({m for summand in summands for m in summand.polynomial} | set(target))
    slack = [
        Summand({monomial: Fraction(1)}, True, _SLACK_PRICE)
        for monomial in monomials
        if all(unknown in knowledge.positive for unknown, _ in monomial)
    ]
    rows = [*summands, *slack, Summand(target, True)]
    number_of = {monomial: number for number, monomial in enumerate(monomials)}
    unknowns = np.zeros((len(rows), max(len(row.polynomial) for row in rows)), np.int64)
    weights = np.zeros(unknowns.shape)
    for position, row in enumerate(rows):
        width = len(row.polynomial)
        unknowns[position, :width] = [number_of[monomial] for monomial in row.polynomial]
        weights[position, :width] = list(row.polynomial.values())
    prices = np.array([row.price for row in rows])
    add_only = np.array([row.is_positive for row in rows])
    multiples = cheapest_combination(unknowns, weights, prices, add_only)
    if multiples is None:
        return None
    return {
        position: Fraction(multiples[position]).limit_denominator(_MAX_DENOMINATOR)
        for position in multiples[: len(summands)].nonzero()[0].tolist()
    }


def justify_inequality(
    claim: Inequality, knowledge: Knowledge, deadline: Deadline
) -> step.Accepted | None:
    """An accepted step that gives the claim as a sum of a few known statements, if one is found.

    The cheapest sum may have more parts than the kernel allows. Then each of its parts is left
    out in turn, breadth first.
    """
    canonicalizer = knowledge.canonicalizer
    excess = canonicalizer.excess(claim)
    if not excess:
        return None
    summands = {known: Summand(polynomial, True) for polynomial, known in knowledge.inequalities}
    for equation, known in knowledge.equations:
        if not is_directed(equation):
            summands[known] = Summand(canonicalizer.polynomial(equation), False)
    queue = deque([list(summands)])
    for _ in range(_MAX_LINEAR_PROGRAMS):
        if not queue:
            break
        deadline.check()
        usable = queue.popleft()
        multipliers = find_multipliers(excess, [summands[known] for known in usable], knowledge)
        if multipliers is None:
            continue
        parts = [(usable[position], multiplier) for position, multiplier in multipliers.items()]
        if accepted := step.by_adding(claim, parts, knowledge):
            return accepted
        queue.extend(usable[:position] + usable[position + 1 :] for position in multipliers)
    return None
