"""Real root classification: for which parameters a system has how many real solutions.

The count is constant on each open cell of the border polynomials, so it is computed at one point
of each. A condition for a given count is then a formula in the signs of those polynomials.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.polynomials.parametric import (
    BorderPolynomial,
    ParameterPoint,
    ParametricSystem,
)
from geometry_core.cas.polynomials.sign_conditions import SignVector, separating_formula
from geometry_core.cas.rings import distinct, irreducible_factors
from geometry_core.protocol.deadline import Deadline

_MAX_CACHED = 16
_TERMS_PER_UNIT_COST = 50  # In a formula, this many more terms count as one more polynomial.

# Each line that a pupil checks needs the classification again, and it can take seconds.
_cache: OrderedDict[Hashable, "RootClassification"] = OrderedDict()


class _CellCounts(NamedTuple):
    counts: dict[ParameterPoint, int]
    # The positions of the polynomials across which the count changes, going up a stack.
    boundaries: set[int]


@dataclass(frozen=True)
class RootClassification:
    system: ParametricSystem
    counts: dict[ParameterPoint, int]  # the number of solutions at a point of each open cell
    borders: list[BorderPolynomial]  # those across which the count is seen to change

    def condition_for(
        self, is_wanted: Callable[[int], bool], deadline: Deadline
    ) -> list[list[tuple[BorderPolynomial, str]]] | None:
        """The condition for a wanted count, as alternatives that each list borders with > or <.

        If the signs of `borders` cannot tell the regions apart, the system's other borders are
        tried too, and then derivatives. Returns None if those fail as well.
        """
        for extra in ([], self.system.borders, self._derivative_borders()):
            borders = [*self.borders, *(border for border in extra if border not in self.borders)]
            polys = [border.poly for border in borders]
            wanted: set[SignVector] = set()
            unwanted: set[SignVector] = set()
            for point, count in self.refine(polys, deadline).items():
                deadline.check()
                group = wanted if is_wanted(count) else unwanted
                group.add(tuple(self.system.sign(poly, point) for poly in polys))
            costs = [1 + len(poly) / _TERMS_PER_UNIT_COST for poly in polys]
            for position in range(len(self.borders), len(borders)):
                costs[position] += 1
            formula = separating_formula(wanted, unwanted, costs, "><")
            if formula is not None:
                return [[(borders[n], relation) for n, relation in case] for case in formula]
        return None

    def _derivative_borders(self) -> list[BorderPolynomial]:
        return [
            BorderPolynomial(factor, "slope")
            for border in self.borders
            for variable, degree in enumerate(border.poly.degrees())
            if degree > 1
            for factor in irreducible_factors(border.poly.derivative(variable))
        ]

    def refine(
        self, polys: Sequence[IntegerMPoly], deadline: Deadline
    ) -> dict[ParameterPoint, int]:
        """The counts on cells so fine that these polynomials also keep their signs in each."""
        known = [border.poly for border in self.system.borders]
        new = [f for poly in polys for f in irreducible_factors(poly) if f not in known]
        if not new:
            return self.counts
        return _count_in_cells(self.system, distinct([*known, *new]), deadline).counts


def classify_roots(
    equations: list[IntegerMPoly],
    positive: list[IntegerMPoly],
    unknown_count: int,
    deadline: Deadline,
) -> RootClassification:
    """Classify the system that `ParametricSystem` makes of these, raising whatever that raises.

    For x² + a = 0 the one border is a, with two solutions below it and none above.
    """
    key = tuple(map(str, equations)), tuple(map(str, positive)), unknown_count
    if key not in _cache:
        system = ParametricSystem(equations, positive, unknown_count, deadline)
        region_factors = (factor for poly in system.region for factor in irreducible_factors(poly))
        polys = distinct([*(border.poly for border in system.borders), *region_factors])
        # A decomposition needs at least one polynomial, and cutting along any does no harm.
        last_parameter = equations[0].context().gens()[-1]
        counts, boundaries = _count_in_cells(system, polys or [last_parameter], deadline)
        borders = [border for n, border in enumerate(system.borders) if n in boundaries]
        _cache[key] = RootClassification(system, counts, borders)
        while len(_cache) > _MAX_CACHED:
            _cache.popitem(last=False)
    return _cache[key]


def _count_in_cells(
    system: ParametricSystem, polys: list[IntegerMPoly], deadline: Deadline
) -> _CellCounts:
    cells = system.cells(polys, deadline)
    counts = {}
    for cell in cells:
        deadline.check()
        counts[cell.point] = system.count(cell.point)
    boundaries = set()
    for below, above in pairwise(cells):
        are_in_one_stack = below.point[1:] == above.point[1:]
        changes = counts[below.point] != counts[above.point]
        if are_in_one_stack and changes and above.lower_boundary is not None:
            boundaries.add(above.lower_boundary)
    return _CellCounts(counts, boundaries)
