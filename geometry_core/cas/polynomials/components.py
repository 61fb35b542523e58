"""Whether a variety is irreducible over the rationals, and if not, how it splits."""

from collections.abc import Iterator
from itertools import permutations
from math import prod
from typing import NamedTuple

from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.polynomials.ideals import LocallyClosedSet, groebner_basis, is_member
from geometry_core.cas.rings import (
    coefficients_in,
    degree_in,
    distinct,
    initial_of,
    integer_ring,
    irreducible_factors,
    main_variable,
    resultant_in,
    within_limit,
)
from geometry_core.protocol.deadline import Deadline


class Split(NamedTuple):
    """A product that vanishes on the whole, or an initial that vanishes on a part of it."""

    kind: str  # "factors" or "initial"
    poly: MPoly


def is_reducible(poly: MPoly) -> bool:
    return not poly.is_constant() and [int(n) for _, n in within_limit(poly).factor()[1]] != [1]


def characteristic_set(lexical: list[MPoly]) -> list[MPoly]:
    """The lowest member of each class of a basis, which is a characteristic set (Ritt)."""
    return list({main_variable(poly): poly for poly in lexical}.values())


def split(piece: LocallyClosedSet, deadline: Deadline) -> Split | None:
    """Of a closed piece that is not empty. None is a proof that it is irreducible."""
    lexical = groebner_basis(piece.equations, deadline)
    reducible = [
        poly
        for poly in (*lexical, *_substituted(lexical, deadline))
        if is_reducible(poly)
        and not any(is_member(part, lexical) for part in irreducible_factors(poly))
    ]
    if reducible:
        return Split("factors", min(reducible, key=len))
    whole, chain = LocallyClosedSet(tuple(lexical), piece.nonzero), characteristic_set(lexical)
    for part in distinct(
        part for member in chain[::-1] for part in irreducible_factors(initial_of(member))
    ):
        if whole.where(part).outside([whole.where(nonzero=part).closure(deadline)], deadline):
            return Split("initial", part)
    curved = [member for member in chain if degree_in(member, main_variable(member)) > 1]
    if not curved or curved == chain[-1:]:
        return None
    for base in range(1, 5):
        letters = [piece.nonzero.context().gen(main_variable(member)) for member in curved]
        form = sum(base**n * letter for n, letter in enumerate(letters))
        parts = _values_of(form, chain, deadline)
        if [n for _, n in parts] == [
            prod(degree_in(member, main_variable(member)) for member in curved)
        ]:
            return None
        if len(parts) == 1 and not is_member(parts[0][0], lexical):
            return Split("factors", parts[0][0] ** 2)
        proper = [part for part, _ in parts if not whole.where(nonzero=part).is_empty(deadline)]
        if len(proper) == len(parts) > 1:
            return Split("factors", prod(proper))
    raise Undecided


def _substituted(polys: list[MPoly], deadline: Deadline) -> Iterator[MPoly]:
    """Where one of them gives a letter outright, the others without that letter."""
    for own, other in permutations(polys, 2):
        for place, size in enumerate(own.degrees()):
            if (
                size == 1
                and degree_in(other, place) > 0
                and coefficients_in(own, place)[1].is_constant()
            ):
                yield resultant_in(other, own, place, deadline).primitive()[1]


def _values_of(form: MPoly, chain: list[MPoly], deadline: Deadline) -> list[tuple[MPoly, int]]:
    """The irreducible equations that the form meets over the free letters, with their degrees."""
    ring, size = form.context(), form.context().nvars()
    wider = integer_ring(size + 1)

    def widened(poly: MPoly) -> MPoly:
        return wider.from_dict({(*powers, 0): own for powers, own in poly.terms()})

    found = wider.gen(size) - widened(form)
    for member in chain:
        if degree_in(found, place := main_variable(member)) > 0:
            found = resultant_in(found, widened(member), place, deadline)
    parts = (part for part in irreducible_factors(found) if degree_in(part, size))
    return [(part.compose(*ring.gens(), form), degree_in(part, size)) for part in parts]


chain_of = characteristic_set  # FORWARD
