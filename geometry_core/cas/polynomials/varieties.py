"""Sets of complex points given by polynomial equations and one inequation.

Every question comes down to Rabinowitsch's trick: g is not zero at a point exactly when t·g = 1
has a solution t there. So a Gröbner basis in one more variable decides it.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from geometry_core.cas.flint_types import IntegerMPoly, MPolyContext
from geometry_core.cas.polynomials.groebner import groebner_basis
from geometry_core.cas.rings import degree_in, integer_ring, product_of, within_limit
from geometry_core.protocol.deadline import Deadline

_EXAMPLE_VALUES = (0, 1, -1, 2, -2, 3)


@dataclass(frozen=True)
class LocallyClosedSet:
    """The complex points at which all of `equations` are zero and `nonzero` is not."""

    equations: tuple[IntegerMPoly, ...]
    nonzero: IntegerMPoly

    @property
    def key(self) -> Hashable:
        """Equal for descriptions that differ only in the order and the signs of the equations."""
        unsigned = (max(str(poly), str(-poly)) for poly in self.equations)
        return frozenset(unsigned), str(self.nonzero)

    def where(self, *zero: IntegerMPoly, nonzero: IntegerMPoly | int = 1) -> "LocallyClosedSet":
        """The subset on which these polynomials are also zero, and that one also is not."""
        return LocallyClosedSet((*self.equations, *zero), self.nonzero * nonzero)

    def is_empty(self, deadline: Deadline) -> bool:
        """By the weak Nullstellensatz, it is empty exactly when the basis holds a constant."""
        return any(poly.is_constant() for poly in self._rabinowitsch_basis("degrevlex", deadline))

    def closure(self, deadline: Deadline) -> "LocallyClosedSet":
        """The Zariski closure, whose ideal is the saturation of the equations by `nonzero`."""
        ring = self.nonzero.context()
        equations = (
            ring.from_dict({exponents[1:]: coefficient for exponents, coefficient in poly.terms()})
            for poly in self._rabinowitsch_basis("lex", deadline)
            if degree_in(poly, 0) == 0
        )
        return LocallyClosedSet(tuple(equations), ring.constant(1))

    def _rabinowitsch_basis(self, ordering: str, deadline: Deadline) -> list[IntegerMPoly]:
        """A Gröbner basis of the equations and t·nonzero − 1, where t is a new highest variable."""
        ring = integer_ring(self.nonzero.context().nvars() + 1, ordering)

        def embed(poly: IntegerMPoly) -> IntegerMPoly:
            return ring.from_dict({(0, *exponents): c for exponents, c in poly.terms()})

        inverse_equation = ring.gen(0) * embed(self.nonzero) - 1
        return groebner_basis([*map(embed, self.equations), inverse_equation], deadline)

    def _difference(
        self, other: "LocallyClosedSet", deadline: Deadline
    ) -> Iterator["LocallyClosedSet"]:
        """Disjoint non-empty sets that make up the points of this set outside the other.

        Such a point fails one of the other's equations first, or else fails only its inequation.
        """
        known = {str(poly) for poly in self.equations}
        new = [poly for poly in other.equations if known.isdisjoint((str(poly), str(-poly)))]
        parts = [self.where(*new[:n], nonzero=poly) for n, poly in enumerate(new)]
        if not other.nonzero.is_constant() or other.nonzero.is_zero():
            parts.append(self.where(*new, other.nonzero))
        return (part for part in parts if not part.is_empty(deadline))

    def outside(
        self, others: Sequence["LocallyClosedSet"], deadline: Deadline
    ) -> "LocallyClosedSet | None":
        """A non-empty part of this set that meets none of the others, or None if they cover it."""
        if self.key in (other.key for other in others):
            return None
        if not others:
            return None if self.is_empty(deadline) else self
        first, *rest = others
        for part in self._difference(first, deadline):
            uncovered = part.outside(rest, deadline) if rest else part
            if uncovered is not None:
                return uncovered
        return None

    def example(self, deadline: Deadline) -> dict[int, int]:
        """Part of a point of the set: small whole values, by index, for the variables that can."""
        variables = self.nonzero.context().gens()
        subset = self
        values = {}
        for index in reversed(range(len(variables))):
            for value in _EXAMPLE_VALUES:
                smaller = subset.where(variables[index] - value)
                if not smaller.is_empty(deadline):
                    subset = smaller
                    values[index] = value
                    break
        return values


def bounded_product(
    polys: Iterable[IntegerMPoly], ring: MPolyContext[IntegerMPoly]
) -> IntegerMPoly:
    """Combine several inequations into one. Raises `LimitExceeded` if it is too long."""
    return within_limit(product_of(polys, ring))
