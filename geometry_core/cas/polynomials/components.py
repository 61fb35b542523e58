"""Whether a variety is irreducible over the rationals, and if not, how it splits."""

from collections.abc import Iterator
from itertools import permutations
from math import prod
from typing import NamedTuple

from geometry_core.cas.numbers.field import Poly
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.cas.polynomials import rings
from geometry_core.cas.polynomials.ideals import Piece, basis, is_member
from geometry_core.cas.polynomials.rings import context, degree, factors, initial, leader
from geometry_core.protocol.deadline import Deadline


class Split(NamedTuple):
    """A product that vanishes on the whole, or an initial that vanishes on a part of it."""

    kind: str  # "factors" or "initial"
    poly: Poly


def is_reducible(poly: Poly) -> bool:
    return not poly.is_constant() and [int(n) for _, n in rings.bounded(poly).factor()[1]] != [1]


def chain_of(lexical: list[Poly]) -> list[Poly]:
    """The lowest member of each class of a basis, which is a characteristic set (Ritt)."""
    return list({leader(poly): poly for poly in lexical}.values())


def split(piece: Piece, deadline: Deadline) -> Split | None:
    """Of a closed piece that is not empty. None is a proof that it is irreducible."""
    lexical = basis(piece.equations, deadline)
    reducible = [
        poly
        for poly in (*lexical, *_substituted(lexical, deadline))
        if is_reducible(poly) and not any(is_member(part, lexical) for part in factors(poly))
    ]
    if reducible:
        return Split("factors", min(reducible, key=len))
    whole, chain = Piece(tuple(lexical), piece.nonzero), chain_of(lexical)
    for part in rings.distinct(part for member in chain[::-1] for part in factors(initial(member))):
        if whole.where(part).outside([whole.where(nonzero=part).closure(deadline)], deadline):
            return Split("initial", part)
    curved = [member for member in chain if degree(member, leader(member)) > 1]
    if not curved or curved == chain[-1:]:
        return None
    for base in range(1, 5):
        letters = [piece.nonzero.context().gen(leader(member)) for member in curved]
        form = sum(base**n * letter for n, letter in enumerate(letters))
        parts = _values_of(form, chain, deadline)
        if [n for _, n in parts] == [prod(degree(member, leader(member)) for member in curved)]:
            return None
        if len(parts) == 1 and not is_member(parts[0][0], lexical):
            return Split("factors", parts[0][0] ** 2)
        proper = [part for part, _ in parts if not whole.where(nonzero=part).is_empty(deadline)]
        if len(proper) == len(parts) > 1:
            return Split("factors", prod(proper))
    raise Undecided


def _substituted(polys: list[Poly], deadline: Deadline) -> Iterator[Poly]:
    """Where one of them gives a letter outright, the others without that letter."""
    for own, other in permutations(polys, 2):
        for place, size in enumerate(own.degrees()):
            if (
                size == 1
                and degree(other, place) > 0
                and rings.coefficients(own, place)[1].is_constant()
            ):
                yield rings.resultant(other, own, place, deadline).primitive()[1]


def _values_of(form: Poly, chain: list[Poly], deadline: Deadline) -> list[tuple[Poly, int]]:
    """The irreducible equations that the form meets over the free letters, with their degrees."""
    ring, size = form.context(), form.context().nvars()
    wider = context(size + 1)

    def widened(poly: Poly) -> Poly:
        return wider.from_dict({(*powers, 0): own for powers, own in poly.terms()})

    found = wider.gen(size) - widened(form)
    for member in chain:
        if degree(found, place := leader(member)) > 0:
            found = rings.resultant(found, widened(member), place, deadline)
    parts = (part for part in factors(found) if degree(part, size))
    return [(part.compose(*ring.gens(), form), degree(part, size)) for part in parts]
