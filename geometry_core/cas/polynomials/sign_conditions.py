"""A short condition on the signs of some polynomials that separates two sets of points.

This is two-level logic minimisation, done greedily as set cover. The result is correct on the
points given, but need not be the shortest.
"""

from collections.abc import Sequence
from typing import NamedTuple

from geometry_core.cas.decisions.truth import ALLOWED_SIGNS

SignVector = tuple[int, ...]  # the sign of each polynomial at one point

_MAX_SEEDS = 12  # The best conjunction is chosen among those grown from this many points.


class SignLiteral(NamedTuple):
    """The condition that one polynomial stands in a relation, such as "≥", to zero."""

    polynomial: int  # its position in a `SignVector`
    relation: str

    def holds(self, point: SignVector) -> bool:
        return point[self.polynomial] in ALLOWED_SIGNS[self.relation]


Conjunction = list[SignLiteral]


def separating_formula(
    wanted: set[SignVector],
    unwanted: set[SignVector],
    costs: Sequence[float],
    relations: str = "=><≥≤≠",
) -> list[Conjunction] | None:
    """A disjunction of conjunctions that holds at every wanted point and at no unwanted one.

    `costs` has an entry for each polynomial, and the cheaper ones are preferred. Returns None if
    the two sets share a sign vector. {(1, 1), (1, −1)} against {(−1, 1)} gives "the first > 0".
    """
    if wanted & unwanted:
        return None
    literals = [SignLiteral(n, relation) for n in range(len(costs)) for relation in relations]
    uncovered = set(wanted)
    formula = []

    def merit(conjunction: Conjunction) -> tuple[int, float]:
        cost = sum(costs[literal.polynomial] for literal in conjunction)
        return len(_satisfying(conjunction, uncovered)), -cost

    while uncovered:
        seeds = sorted(uncovered)[:_MAX_SEEDS]
        best = max((_grow(seed, uncovered, unwanted, literals, costs) for seed in seeds), key=merit)
        formula.append(best)
        uncovered -= _satisfying(best, uncovered)
    # A conjunction that was chosen early may have been made redundant by the later ones.
    for conjunction in list(formula):
        rest = [other for other in formula if other is not conjunction]
        if wanted <= {point for other in rest for point in _satisfying(other, wanted)}:
            formula = rest
    return formula


def _satisfying(conjunction: Conjunction, points: set[SignVector]) -> set[SignVector]:
    return {point for point in points if all(literal.holds(point) for literal in conjunction)}


def _grow(
    seed: SignVector,
    wanted: set[SignVector],
    unwanted: set[SignVector],
    literals: list[SignLiteral],
    costs: Sequence[float],
) -> Conjunction:
    """A conjunction that holds at the seed, at no unwanted point, and at many wanted ones."""
    candidates = [literal for literal in literals if literal.holds(seed)]
    conjunction: Conjunction = []
    still_wanted, still_unwanted = wanted, unwanted

    def merit(literal: SignLiteral) -> float:
        kept = sum(map(literal.holds, still_wanted)) / len(still_wanted)
        excluded = 1 - sum(map(literal.holds, still_unwanted)) / len(still_unwanted)
        # Keeping counts for more, since each wanted point that is lost needs another conjunction.
        return kept**3 * excluded / costs[literal.polynomial]

    while still_unwanted:
        conjunction.append(max(candidates, key=merit))
        still_wanted = _satisfying(conjunction, still_wanted)
        still_unwanted = _satisfying(conjunction, still_unwanted)
    for literal in list(conjunction):
        rest = [other for other in conjunction if other != literal]
        if not _satisfying(rest, unwanted):
            conjunction = rest
    return sorted(conjunction)
