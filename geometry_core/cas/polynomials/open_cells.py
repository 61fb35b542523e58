"""Open cylindrical algebraic decomposition in one or two dimensions.

It gives a rational point in each open cell that some polynomials cut the line or the plane into.
No polynomial changes sign within a cell. The cells of lower dimension are left out.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from math import ceil, floor
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from geometry_core.cas import rings
from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.numbers import balls
from geometry_core.protocol.deadline import Deadline

_ISOLATION_PRECISIONS = (64, 256, 2_048)
_MAX_OFFSET_FROM_MIDDLE = Fraction(2, 5)  # of an interval's width, for its sample point


class OpenCell(NamedTuple):
    point: tuple[Fraction, ...]  # in the order of the ring's variables
    # The position of the polynomial whose root parts it from the previous cell of its stack.
    lower_boundary: int | None


class _RootInterval(NamedTuple):
    lower: Fraction
    upper: Fraction
    polynomial: int  # its position


def open_cells(polys: Sequence[IntegerMPoly], dimension: int, deadline: Deadline) -> list[OpenCell]:
    """The cells, stack by stack and in ascending order within each stack.

    The polynomials must be coprime, and involve only the ring's last `dimension` variables. A stack
    is the cells that share a value of the last variable. May raise `Undecided`.
    """
    x = polys[0].context().nvars() - 1
    if dimension == 1:
        return _cells_of_line([_restrict(poly, x) for poly in polys])
    y = x - 1
    cells = []
    projection = _project(polys, y, deadline)
    for base in _cells_of_line([_restrict(poly, x) for poly in projection]):
        deadline.check()
        stack = _cells_of_line([_restrict(poly, y, base.point[0]) for poly in polys])
        cells += [OpenCell(cell.point + base.point, cell.lower_boundary) for cell in stack]
    return cells


def _project(polys: Sequence[IntegerMPoly], y: int, deadline: Deadline) -> list[IntegerMPoly]:
    """Polynomials without y, between whose roots the curves neither meet, turn nor go to infinity.

    They are the factors of the leading coefficients, the discriminants and the resultants.
    """
    curves = [poly for poly in polys if rings.degree_in(poly, y) > 0]
    projection = [poly for poly in polys if poly not in curves]
    projection += map(rings.initial_of, curves)
    projection += [rings.resultant_in(p, p.derivative(y), y, deadline) for p in curves]
    projection += [rings.resultant_in(p, q, y, deadline) for p, q in combinations(curves, 2)]
    return rings.distinct(f for poly in projection for f in rings.irreducible_factors(poly))


def _restrict(poly: IntegerMPoly, variable: int, last_value: Fraction = Fraction(0)) -> fmpq_poly:
    """The polynomial in one variable that results when the ring's last variable has this value."""
    unused = [0] * (poly.context().nvars() - 1)
    values = [*unused, fmpq(last_value.numerator, last_value.denominator)]
    return fmpq_poly([rings.evaluate_at(c, values) for c in rings.coefficients_in(poly, variable)])


def _cells_of_line(polys: list[fmpq_poly]) -> list[OpenCell]:
    """A simple number below all the real roots, one between each two, and one above them all."""
    roots = _isolate_real_roots(polys)
    if not roots:
        return [OpenCell((Fraction(0),), None)]
    cells = [OpenCell((Fraction(ceil(roots[0].lower - 1)),), None)]
    for below, above in pairwise(roots):
        cells.append(OpenCell((_simple_number_inside(below.upper, above.lower),), below.polynomial))
    cells.append(OpenCell((Fraction(floor(roots[-1].upper + 1)),), roots[-1].polynomial))
    return cells


def _isolate_real_roots(polys: list[fmpq_poly]) -> list[_RootInterval]:
    """Disjoint intervals about the real roots of all the polynomials, in ascending order."""
    for bits in _ISOLATION_PRECISIONS:
        with balls.precision(bits):
            intervals = sorted(
                _RootInterval(*balls.bounds(root.real), position)
                for position, poly in enumerate(polys)
                for root, _ in poly.complex_roots()
                if root.imag.is_zero()
            )
        if all(below.upper < above.lower for below, above in pairwise(intervals)):
            return intervals
    raise Undecided


def _simple_number_inside(low: Fraction, high: Fraction) -> Fraction:
    """A number with a small denominator that is not close to either end, so it can be drawn."""
    middle = (low + high) / 2
    max_denominator = 1
    while True:
        candidate = middle.limit_denominator(max_denominator)
        if abs(candidate - middle) <= (high - low) * _MAX_OFFSET_FROM_MIDDLE:
            return candidate
        max_denominator = max_denominator + 1 if max_denominator < 10 else 2 * max_denominator
