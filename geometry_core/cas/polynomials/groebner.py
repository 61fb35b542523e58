"""Gröbner bases of ideals of rational polynomials, by Buchberger's algorithm.

Polynomials are kept with whole coefficients and no content. Pairs are chosen by the sugar strategy
and pruned by Buchberger's two criteria. FLINT has an implementation of its own, but that cannot be
stopped at a deadline.
"""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpz_mpoly_vec

from geometry_core.cas.errors import TOO_LARGE, LimitExceeded
from geometry_core.cas.flint_types import Exponents, IntegerMPoly
from geometry_core.cas.rings import primitive_part, within_limit
from geometry_core.protocol.deadline import Deadline

_MAX_COEFFICIENT_BITS = 20_000


class _Member(NamedTuple):
    poly: IntegerMPoly
    leading_monomial: Exponents
    sugar: int  # the degree that it would have if the input had been made homogeneous


class _CriticalPair(NamedTuple):
    """Two members, by their positions. Pairs are taken in the order of these fields."""

    sugar: int
    lcm: Exponents  # of the leading monomials
    earlier: int
    later: int


def groebner_basis(polys: Iterable[IntegerMPoly], deadline: Deadline) -> list[IntegerMPoly]:
    """The reduced Gröbner basis in the ring's monomial order, with positive leading coefficients.

    It is [1] if the polynomials have no common complex zero. In lexicographic order its highest
    member comes first: x² + y² − 5 and x − 2y give [x − 2y, y² − 1]. May raise `LimitExceeded`.
    """
    buchberger = _Buchberger()
    for poly in sorted(polys, key=lambda poly: (poly.total_degree(), len(poly))):
        buchberger.add(poly, sugar=int(poly.total_degree()))
    buchberger.complete(deadline)
    return buchberger.reduced_basis()


def is_member(poly: IntegerMPoly, basis: Sequence[IntegerMPoly]) -> bool:
    """Whether the polynomial is in the ideal that has this Gröbner basis."""
    return _normal_form(poly, basis).is_zero()


class _Buchberger:
    """The state of one run of the algorithm."""

    def __init__(self) -> None:
        self._members: list[_Member] = []
        # The positions of the members whose leading monomial no later member's divides.
        self._minimal: list[int] = []
        self._pairs: list[_CriticalPair] = []  # a heap
        self._treated: set[tuple[int, int]] = set()

    def add(self, poly: IntegerMPoly, sugar: int) -> None:
        """Reduce the polynomial, and unless it vanishes, make it a member and queue its pairs."""
        members = self._members
        remainder = _normal_form(poly, [members[n].poly for n in self._minimal])
        if remainder.is_zero():
            return
        leading = tuple(map(int, remainder.monomial(0)))
        position = len(members)
        for earlier in self._minimal:
            other = members[earlier]
            lcm = tuple(map(max, leading, other.leading_monomial))
            excess = max(sugar - sum(leading), other.sugar - sum(other.leading_monomial))
            heappush(self._pairs, _CriticalPair(excess + sum(lcm), lcm, earlier, position))
        kept = [n for n in self._minimal if not _divides(leading, members[n].leading_monomial)]
        self._minimal = [*kept, position]
        members.append(_Member(remainder, leading, sugar))

    def complete(self, deadline: Deadline) -> None:
        """Add S-polynomials until all of them reduce to zero, or a constant appears."""
        members = self._members
        while self._pairs and not members[-1].poly.is_constant():
            deadline.check()
            pair = heappop(self._pairs)
            is_redundant = self._is_redundant(pair)
            self._treated.add((pair.earlier, pair.later))
            if not is_redundant:
                self.add(members[pair.earlier].poly.spoly(members[pair.later].poly), pair.sugar)

    def _is_redundant(self, pair: _CriticalPair) -> bool:
        """Buchberger's criteria: the leading monomials are coprime, or a third links them."""
        _, lcm, i, j = pair
        members, treated = self._members, self._treated
        if sum(lcm) == sum(members[i].leading_monomial) + sum(members[j].leading_monomial):
            return True
        return any(
            (min(k, i), max(k, i)) in treated
            and (min(k, j), max(k, j)) in treated
            and _divides(member.leading_monomial, lcm)
            for k, member in enumerate(members)
        )

    def reduced_basis(self) -> list[IntegerMPoly]:
        minimal = [self._members[n] for n in self._minimal]
        minimal.sort(key=lambda member: member.leading_monomial, reverse=True)
        basis = []
        for member in minimal:
            poly = _normal_form(
                member.poly, [other.poly for other in minimal if other is not member]
            )
            basis.append(poly if poly.leading_coefficient() > 0 else -poly)
        return basis


def _divides(first: Exponents, second: Exponents) -> bool:
    return all(a <= b for a, b in zip(first, second, strict=True))


def _normal_form(poly: IntegerMPoly, divisors: Sequence[IntegerMPoly]) -> IntegerMPoly:
    """The primitive part of the remainder of multivariate division."""
    if poly.is_zero() or not divisors:
        return primitive_part(poly)
    vector = fmpz_mpoly_vec(list(divisors), poly.context())
    remainder = within_limit(poly.reduction_primitive_part(vector))
    if remainder and remainder.leading_coefficient().bit_length() > _MAX_COEFFICIENT_BITS:
        raise LimitExceeded(TOO_LARGE)
    return remainder
