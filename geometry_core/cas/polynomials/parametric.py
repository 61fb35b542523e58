"""Counting the real solutions of a polynomial system that has one or two parameters.

This follows Yang, Hou and Xia. The system is decomposed into triangular sets. The number of its
solutions can then change only where one of a few border polynomials in the parameters is zero.
Nothing is said about the points on those borders.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Literal, NamedTuple

from flint import acb, acb_poly, arb

from geometry_core.cas import rings
from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.polynomials.open_cells import OpenCell, open_cells
from geometry_core.cas.rings import degree_in, irreducible_factors, main_variable
from geometry_core.protocol.deadline import Deadline

ParameterPoint = tuple[Fraction, ...]  # in the order of the ring's variables
_Chain = list[IntegerMPoly]  # a triangular set, from its highest member down

_COUNTING_PRECISIONS = (128, 512, 2_048)


class NotZeroDimensional(Exception):
    """For generic parameters the system has infinitely many complex solutions."""


class BorderPolynomial(NamedTuple):
    """An irreducible polynomial in the parameters, and what may happen where it is zero.

    - "sign": at a solution, one of the polynomials that must be positive becomes zero.
    - "merging": two solutions coincide.
    - "escaping": a solution goes to infinity, or the decomposition ceases to be valid.
    - "slope": nothing; it is a derivative of another border, used to tell regions apart.
    """

    poly: IntegerMPoly
    cause: Literal["sign", "merging", "escaping", "slope"]
    inequality: int = 0  # for "sign", the position of that polynomial


class ParametricSystem:
    """Equations f = 0 and inequalities g > 0. The ring lists the unknowns before the parameters."""

    def __init__(
        self,
        equations: list[IntegerMPoly],
        positive: list[IntegerMPoly],
        unknown_count: int,
        deadline: Deadline,
    ) -> None:
        """Decompose the system. May raise `NotZeroDimensional`, `Undecided` or `LimitExceeded`."""
        self._unknown_count = unknown_count
        self._deadline = deadline
        self._positive = positive
        # The polynomials in the parameters that the decomposition assumes are not zero.
        self._assumed_nonzero: list[IntegerMPoly] = []
        # The inequalities that restrict only the parameters.
        self.region = [poly for poly in positive if self._is_parametric(poly)]
        chains = list(self._decompose(equations, [], [], 0))
        # If some g vanishes at every solution of a chain, none of those solutions has g > 0.
        self.chains = [chain for chain in chains if self._none_vanishes(positive, chain)]
        borders = [border for chain in self.chains for border in self._borders_of(chain)]
        borders += [BorderPolynomial(poly, "escaping") for poly in self._assumed_nonzero]
        # A repeated polynomial keeps the cause of its first occurrence and the place of its last.
        by_text = {str(border.poly): border for border in reversed(borders)}
        self.borders = list(reversed(by_text.values()))

    def _is_parametric(self, poly: IntegerMPoly) -> bool:
        """Whether no unknown occurs in it."""
        return not any(degree > 0 for degree in poly.degrees()[: self._unknown_count])

    def _none_vanishes(self, polys: list[IntegerMPoly], chain: _Chain) -> bool:
        return all(rings.reduce_by_chain(poly, chain, self._deadline) != 0 for poly in polys)

    def _factors_that_may_vanish(
        self, poly: IntegerMPoly, nonzero: list[IntegerMPoly]
    ) -> list[IntegerMPoly]:
        """The factors that involve an unknown and are not listed. The parametric ones are noted."""
        factors = irreducible_factors(poly)
        self._assumed_nonzero += filter(self._is_parametric, factors)
        return [f for f in factors if not self._is_parametric(f) and f not in nonzero]

    def _decompose(
        self,
        equations: list[IntegerMPoly],
        nonzero: list[IntegerMPoly],
        chain: _Chain,
        unknown: int,
    ) -> Iterator[_Chain]:
        """Seidenberg's elimination: yield triangular sets, no two of which share a solution.

        `chain` has a member for each unknown before `unknown`, and the equations are free of those.
        """
        self._deadline.check()
        equations = rings.distinct(poly for poly in equations if poly != 0)
        for position, poly in enumerate(equations):
            factors = self._factors_that_may_vanish(poly, nonzero)
            if factors != [poly]:
                # There is one case for each factor, in which the earlier factors are not zero.
                for n, factor in enumerate(factors):
                    replaced = [*equations[:position], factor, *equations[position + 1 :]]
                    yield from self._decompose(replaced, [*nonzero, *factors[:n]], chain, unknown)
                return
        if unknown < self._unknown_count:
            yield from self._eliminate(equations, nonzero, chain, unknown)
        elif self._none_vanishes(nonzero, chain):
            self._assumed_nonzero += [
                f for poly in nonzero for f in self._norm_factors(poly, chain)
            ]
            yield chain

    def _eliminate(
        self,
        equations: list[IntegerMPoly],
        nonzero: list[IntegerMPoly],
        chain: _Chain,
        unknown: int,
    ) -> Iterator[_Chain]:
        """One step of `_decompose`: divide by the equation of lowest degree in the unknown."""
        involving = [poly for poly in equations if degree_in(poly, unknown) > 0]
        free = [poly for poly in equations if degree_in(poly, unknown) <= 0]
        if not involving:
            # Nothing constrains this unknown, so any solution of the rest gives infinitely many.
            if next(self._decompose(free, [], [], unknown + 1), None) is not None:
                raise NotZeroDimensional
            return
        pivot, *others = sorted(involving, key=lambda poly: (degree_in(poly, unknown), len(poly)))
        initial_factors = irreducible_factors(rings.initial_of(pivot))
        vanishing = [f for f in initial_factors if not self._is_parametric(f) and f not in nonzero]
        # First come the cases in which the pivot's initial is zero, so that it loses its top term.
        for n, factor in enumerate(vanishing):
            degenerate = [*free, factor, rings.reductum(pivot), *others]
            yield from self._decompose(degenerate, [*nonzero, *vanishing[:n]], chain, unknown)
        self._assumed_nonzero += filter(self._is_parametric, initial_factors)
        nonzero = [*nonzero, *vanishing]
        if others:
            remainders = [rings.pseudo_remainder(poly, pivot, self._deadline) for poly in others]
            yield from self._decompose([*free, pivot, *remainders], nonzero, chain, unknown)
        else:
            yield from self._decompose(free, nonzero, [*chain, pivot], unknown + 1)

    def _norm_factors(self, poly: IntegerMPoly, chain: _Chain) -> list[IntegerMPoly]:
        """The factors of the iterated resultant. One is zero if poly is zero at any solution."""
        factors = irreducible_factors(poly)
        for member in chain:
            unknown = main_variable(member)
            next_factors = []
            for factor in factors:
                resultant = factor
                if degree_in(factor, unknown) > 0:
                    resultant = rings.resultant_in(factor, member, unknown, self._deadline)
                if resultant == 0:
                    raise Undecided
                next_factors += irreducible_factors(resultant)
            factors = rings.distinct(next_factors)
        return factors

    def _borders_of(self, chain: _Chain) -> Iterator[BorderPolynomial]:
        for position, poly in enumerate(self._positive):
            for factor in self._norm_factors(poly, chain):
                yield BorderPolynomial(factor, "sign", position)
        for member in chain:
            for factor in self._norm_factors(rings.initial_of(member), chain):
                yield BorderPolynomial(factor, "escaping")
        for member in chain:
            if rings.main_degree(member) > 1:
                separant = member.derivative(main_variable(member))
                for factor in self._norm_factors(separant, chain):
                    yield BorderPolynomial(factor, "merging")

    def allows(self, point: ParameterPoint) -> bool:
        """Whether the parameters meet the inequalities that involve no unknown."""
        return all(self.sign(poly, point) > 0 for poly in self.region)

    def sign(self, poly: IntegerMPoly, point: ParameterPoint) -> int:
        """The sign of a polynomial in the parameters."""
        return rings.sign_at(poly, (Fraction(0),) * self._unknown_count + point)

    def count(self, point: ParameterPoint) -> int:
        """The number of real solutions at a point on no border, certified by ball arithmetic."""
        for bits in _COUNTING_PRECISIONS:
            # Arb raises `ValueError` when it cannot isolate the roots at this precision.
            with suppress(Undecided, ValueError), balls.precision(bits):
                values = [arb(0)] * self._unknown_count + [balls.ball(x).real for x in point]
                solutions = (
                    s for chain in self.chains for s in _real_solutions(chain, values, bits)
                )
                return sum(map(self._meets_inequalities, solutions))
        raise Undecided

    def _meets_inequalities(self, values: list[arb]) -> bool:
        return all(balls.sign(acb(rings.evaluate_at(poly, values))) > 0 for poly in self._positive)

    def cells(self, polys: Sequence[IntegerMPoly], deadline: Deadline) -> list[OpenCell]:
        """The open cells into which polynomials in the parameters cut the allowed region."""
        parameter_count = polys[0].context().nvars() - self._unknown_count
        cells = open_cells(polys, parameter_count, deadline)
        return [cell for cell in cells if self.allows(cell.point)]


def _real_solutions(chain: _Chain, values: list[arb], bits: int) -> Iterator[list[arb]]:
    """Back-substitution: yield `values` with each real solution of the chain filled in."""
    if not chain:
        yield values
        return
    *higher, lowest = chain
    unknown = main_variable(lowest)
    coefficients = [
        acb(rings.evaluate_at(c, values)) for c in rings.coefficients_in(lowest, unknown)
    ]
    if coefficients[-1].contains(0):
        raise Undecided
    if len(coefficients) == 2:
        roots = [-coefficients[0] / coefficients[1]]
    else:
        roots = acb_poly(coefficients).roots(arb(2) ** -(bits // 3), 4 * bits)
    for root in (root for root in roots if root.imag.contains(0)):
        # The conjugate is a root too. If it can be no other root, it is this one, which is real.
        if sum(root.conjugate().overlaps(other) for other in roots) != 1:
            raise Undecided
        extended = [*values[:unknown], root.real, *values[unknown + 1 :]]
        yield from _real_solutions(higher, extended, bits)
