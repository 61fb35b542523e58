"""Finds the few known equations from which another follows by algebra."""

from collections.abc import Iterator

from geometry_core.algebra import polynomials
from geometry_core.algebra.combinations import Vector, is_spanned, spanning_subsets
from geometry_core.deadline import Deadline
from geometry_core.kernel import step
from geometry_core.kernel.knowledge import Knowledge, Known
from geometry_core.language.statements import Equation, is_directed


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
