"""A short condition on the signs of some polynomials that parts two sets of points."""

from collections.abc import Sequence
from typing import NamedTuple

from geometry_core.cas.decisions.truth import ALLOWED_SIGNS

SignVector = tuple[int, ...]  # of each polynomial, at one point


class Literal(NamedTuple):
    place: int
    sign: str

    def holds(self, point: SignVector) -> bool:
        return point[self.place] in ALLOWED_SIGNS[self.sign]


def separating_formula(
    wanted: set[SignVector], others: set[SignVector], costs: Sequence[float], signs: str = "=><≥≤≠"
) -> list[list[Literal]] | None:
    """Alternatives, each a list of literals. None if the signs cannot tell the points apart."""
    if wanted & others:
        return None
    literals = [Literal(place, sign) for place in range(len(costs)) for sign in signs]
    left, found = set(wanted), []
    while left:
        cases = (_case(seed, left, others, literals, costs) for seed in sorted(left)[:12])
        best = max(cases, key=lambda c: (len(_meeting(c, left)), -sum(costs[p] for p, _ in c)))
        found.append(best)
        left -= _meeting(best, left)
    for case in list(found):
        rest = [other for other in found if other is not case]
        if wanted <= {point for other in rest for point in _meeting(other, wanted)}:
            found = rest
    return found


def _meeting(case: list[Literal], points: set[SignVector]) -> set[SignVector]:
    return {point for point in points if all(literal.holds(point) for literal in case)}


def _case(
    seed: SignVector,
    wanted: set[SignVector],
    others: set[SignVector],
    literals: list[Literal],
    costs: Sequence[float],
) -> list[Literal]:
    """It holds at the seed and at none of the others, and greedily keeps what is wanted."""
    case: list[Literal] = []
    kept, left = wanted, others
    while left:

        def worth(
            literal: Literal, kept: set[SignVector] = kept, left: set[SignVector] = left
        ) -> float:
            share = sum(map(literal.holds, kept)) / len(kept)
            gone = 1 - sum(map(literal.holds, left)) / len(left)
            return share**3 * gone / costs[literal.place]

        case.append(max((literal for literal in literals if literal.holds(seed)), key=worth))
        kept, left = _meeting(case, kept), _meeting(case, left)
    for literal in list(case):
        if not _meeting(rest := [other for other in case if other != literal], others):
            case = rest
    return sorted(case)


Signs = SignVector  # FORWARD
parting = separating_formula  # FORWARD
