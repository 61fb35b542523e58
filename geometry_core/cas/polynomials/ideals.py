"""Gröbner bases by Buchberger's algorithm, and what they decide about complex zeros."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from math import prod
from typing import Any

from flint import fmpz_mpoly_vec

from geometry_core.cas.errors import TOO_LARGE, LimitExceeded
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.rings import integer_ring, within_limit
from geometry_core.protocol.deadline import Deadline

_MOST_BITS = 20_000
_SMALL = (0, 1, -1, 2, -2, 3)


def _divides(first: Sequence[int], second: Sequence[int]) -> bool:
    return all(a <= b for a, b in zip(first, second, strict=True))


def _rest(poly: MPoly, others: Sequence[MPoly]) -> MPoly:
    if poly.is_zero() or not others:
        return poly.primitive()[1] if not poly.is_zero() else poly
    found = within_limit(
        poly.reduction_primitive_part(fmpz_mpoly_vec(list(others), poly.context()))
    )
    if not found.is_zero() and found.leading_coefficient().bit_length() > _MOST_BITS:
        raise LimitExceeded(TOO_LARGE)
    return found


def groebner_basis(polys: Iterable[MPoly], deadline: Deadline) -> list[MPoly]:
    """The reduced one, in the order of their ring. Pairs are taken by the sugar strategy."""
    found: list[MPoly] = []
    leads: list[tuple[int, ...]] = []
    sugars: list[int] = []
    pairs: list[tuple[int, tuple[int, ...], int, int]] = []
    done, live = set[tuple[int, int]](), list[int]()

    def add(poly: MPoly, sugar: int) -> None:
        if (poly := _rest(poly, [found[n] for n in live])).is_zero():
            return
        lead, new = tuple(map(int, poly.monomial(0))), len(found)
        for old in live:
            both = tuple(map(max, lead, leads[old]))
            own = max(sugar - sum(lead), sugars[old] - sum(leads[old])) + sum(both)
            heappush(pairs, (own, both, old, new))
        live[:] = [*(n for n in live if not _divides(lead, leads[n])), new]
        found.append(poly), leads.append(lead), sugars.append(sugar)  # type: ignore[func-returns-value]

    for poly in sorted(polys, key=lambda poly: (poly.total_degree(), len(poly))):
        add(poly, int(poly.total_degree()))
    while pairs and not found[-1].is_constant():
        deadline.check()
        sugar, both, old, new = heappop(pairs)
        is_idle = sum(both) == sum(leads[old]) + sum(leads[new]) or any(
            (min(n, old), max(n, old)) in done
            and (min(n, new), max(n, new)) in done
            and _divides(lead, both)
            for n, lead in enumerate(leads)
        )
        done.add((old, new))
        if not is_idle:
            add(found[old].spoly(found[new]), sugar)
    kept = [found[n] for n in sorted(live, key=leads.__getitem__, reverse=True)]
    tidy = (_rest(poly, [other for other in kept if other is not poly]) for poly in kept)
    return [poly if poly.leading_coefficient() > 0 else -poly for poly in tidy]


def is_member(poly: MPoly, own_basis: Sequence[MPoly]) -> bool:
    return bool(_rest(poly, own_basis).is_zero())


def _lifted(poly: MPoly, ring: Any) -> MPoly:
    """Into a ring with one more letter, the highest."""
    return ring.from_dict({(0, *powers): size for powers, size in poly.terms()})


def _inverting(
    equations: Sequence[MPoly], nonzero: MPoly, ordering: str, deadline: Deadline
) -> list[MPoly]:
    ring = integer_ring(nonzero.context().nvars() + 1, ordering)
    inverse = ring.gen(0) * _lifted(nonzero, ring) - 1
    return groebner_basis([*(_lifted(poly, ring) for poly in equations), inverse], deadline)


@dataclass(frozen=True)
class LocallyClosedSet:
    """Where all of `equations` vanish and `nonzero` does not."""

    equations: tuple[MPoly, ...]
    nonzero: MPoly

    @property
    def key(self) -> object:
        signed = (max(str(poly), str(-poly)) for poly in self.equations)
        return frozenset(signed), str(self.nonzero)

    def is_empty(self, deadline: Deadline) -> bool:
        found = _inverting(self.equations, self.nonzero, "degrevlex", deadline)
        return any(poly.is_constant() for poly in found)

    def closure(self, deadline: Deadline) -> "LocallyClosedSet":
        """By saturation."""
        ring = self.nonzero.context()
        found = _inverting(self.equations, self.nonzero, "lex", deadline)
        kept = (poly for poly in found if not poly.degrees()[0])
        plain = (
            ring.from_dict({powers[1:]: size for powers, size in poly.terms()}) for poly in kept
        )
        return LocallyClosedSet(tuple(plain), ring.constant(1))

    def where(self, *zero: MPoly, nonzero: MPoly = 1) -> "LocallyClosedSet":
        return LocallyClosedSet((*self.equations, *zero), self.nonzero * nonzero)

    def without(
        self, other: "LocallyClosedSet", deadline: Deadline
    ) -> Iterator["LocallyClosedSet"]:
        """None of these is empty."""
        own = {str(poly) for poly in self.equations}
        open_ones = [p for p in other.equations if not {str(p), str(-p)} & own]
        parts = [self.where(*open_ones[:n], nonzero=poly) for n, poly in enumerate(open_ones)]
        parts += (
            []
            if other.nonzero.is_constant() and other.nonzero != 0
            else [self.where(*open_ones, other.nonzero)]
        )
        return (part for part in parts if not part.is_empty(deadline))

    def outside(
        self, others: Sequence["LocallyClosedSet"], deadline: Deadline
    ) -> "LocallyClosedSet | None":
        """A part of it that none of them covers."""
        if self.key in (other.key for other in others):
            return None
        if not others:
            return None if self.is_empty(deadline) else self
        first, *rest = others
        left = (
            part.outside(rest, deadline) if rest else part for part in self.without(first, deadline)
        )
        return next(filter(None, left), None)

    def example(self, deadline: Deadline) -> dict[int, int]:
        """Small values of as many letters as will take them, by their places."""
        piece, found, letters = self, {}, self.nonzero.context().gens()
        for place in reversed(range(len(letters))):
            for value in _SMALL:
                if not (smaller := piece.where(letters[place] - value)).is_empty(deadline):
                    piece, found[place] = smaller, value
                    break
        return found


def bounded_product(polys: Iterable[MPoly], ring: Any) -> MPoly:
    return within_limit(prod(polys, start=ring.constant(1)))


Piece = LocallyClosedSet  # FORWARD
basis = groebner_basis  # FORWARD
product = bounded_product  # FORWARD
