"""The real solutions of a system whose coefficients hold one or two parameters.

This follows Yang, Hou and Xia. The system is brought to triangular forms, and the number of its
solutions can change only across a few curves. Nothing is said of the points on those curves.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from math import floor
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.rings import (
    coefficients_in,
    degree_in,
    distinct,
    evaluate_at,
    initial_of,
    irreducible_factors,
    main_variable,
    pseudo_remainder,
    reduce_by_chain,
    resultant_in,
    sign_at,
)
from geometry_core.protocol.deadline import Deadline

ParameterPoint = tuple[Fraction, ...]  # the parameters, in the order of the ring


class NotZeroDimensional(Exception):
    """There are infinitely many complex solutions."""


class BorderPolynomial(NamedTuple):
    poly: MPoly
    cause: str  # "sign", "merging", "escaping", or "slope" for a derivative of another
    inequality: int = 0  # for "sign", by its place


@dataclass(frozen=True)
class Cell:
    point: ParameterPoint
    below: int | None  # the place of the polynomial between it and the cell before it in its stack


class Family:
    """The unknowns are the first letters of the ring, and the parameters the rest."""

    def __init__(
        self, equations: list[MPoly], positive: list[MPoly], unknowns: int, deadline: Deadline
    ) -> None:
        self._size, self._deadline = unknowns, deadline
        self._special: list[MPoly] = []
        self._positive = positive
        self.region = [poly for poly in positive if self._is_parametric(poly)]
        chains = list(self._chains(equations, [], [], 0))
        # An inequality whose side vanishes on a whole form rules that form out.
        self.chains = [
            chain
            for chain in chains
            if all(reduce_by_chain(g, chain, deadline) != 0 for g in positive)
        ]
        found = [border for chain in self.chains for border in self._borders(chain)]
        found += [BorderPolynomial(poly, "escaping") for poly in self._special]
        self.borders = list({str(border.poly): border for border in found[::-1]}.values())[::-1]

    def _is_parametric(self, poly: MPoly) -> bool:
        return not any(n > 0 for n in poly.degrees()[: self._size])

    def _chains(
        self, equations: list[MPoly], nonzero: list[MPoly], chain: list[MPoly], place: int
    ) -> Iterator[list[MPoly]]:
        """Seidenberg's elimination. No two of the forms share a solution."""
        self._deadline.check()
        equations = distinct(poly for poly in equations if poly != 0)
        for number, poly in enumerate(equations):
            self._special += filter(self._is_parametric, parts := irreducible_factors(poly))
            parts = [p for p in parts if not self._is_parametric(p) and p not in nonzero]
            if parts != [poly]:
                for count, part in enumerate(parts):
                    others = [*equations[:number], part, *equations[number + 1 :]]
                    yield from self._chains(others, [*nonzero, *parts[:count]], chain, place)
                return
        if place == self._size:
            if all(reduce_by_chain(poly, chain, self._deadline) != 0 for poly in nonzero):
                self._special += [p for poly in nonzero for p in self._norm(poly, chain)]
                yield chain
            return
        own = sorted(
            (p for p in equations if degree_in(p, place) > 0),
            key=lambda p: (degree_in(p, place), len(p)),
        )
        lower = [poly for poly in equations if degree_in(poly, place) <= 0]
        if not own:
            if next(self._chains(lower, [], [], place + 1), None) is not None:
                raise NotZeroDimensional
            return
        first, *others = own
        lead = initial_of(first)
        parts = [
            p for p in irreducible_factors(lead) if not self._is_parametric(p) and p not in nonzero
        ]
        rest = first - lead * first.context().gen(place) ** degree_in(first, place)
        for count, part in enumerate(parts):
            yield from self._chains(
                [*lower, part, rest, *others], [*nonzero, *parts[:count]], chain, place
            )
        self._special += filter(self._is_parametric, irreducible_factors(lead))
        remainders = [pseudo_remainder(other, first, self._deadline) for other in others]
        if others:
            yield from self._chains([*lower, first, *remainders], [*nonzero, *parts], chain, place)
        else:
            yield from self._chains(lower, [*nonzero, *parts], [*chain, first], place + 1)

    def _norm(self, poly: MPoly, chain: list[MPoly]) -> list[MPoly]:
        """The curves on which it vanishes at some solution."""
        parts = irreducible_factors(poly)
        for member in chain:
            place, after = main_variable(member), []
            for part in parts:
                if degree_in(part, place) > 0:
                    part = resultant_in(part, member, place, self._deadline)
                if part == 0:
                    raise Undecided
                after += irreducible_factors(part)
            parts = distinct(after)
        return parts

    def _borders(self, chain: list[MPoly]) -> Iterator[BorderPolynomial]:
        for number, poly in enumerate(self._positive):
            yield from (BorderPolynomial(part, "sign", number) for part in self._norm(poly, chain))
        for member in chain:
            yield from (
                BorderPolynomial(part, "escaping") for part in self._norm(initial_of(member), chain)
            )
        for member in chain:
            if degree_in(member, place := main_variable(member)) > 1:
                slope = member.derivative(place)
                yield from (BorderPolynomial(part, "merging") for part in self._norm(slope, chain))

    def allows(self, point: ParameterPoint) -> bool:
        return all(self.sign(poly, point) > 0 for poly in self.region)

    def sign(self, poly: MPoly, point: ParameterPoint) -> int:
        return sign_at(poly, (0,) * self._size + point)

    def count(self, point: ParameterPoint) -> int:
        """At a point that is on no border."""
        for bits in (128, 512, 2_048):
            try:
                with balls.precision(bits):
                    values = [*[arb(0)] * self._size, *(balls.ball(x).real for x in point)]
                    return sum(
                        all(balls.sign(acb(evaluate_at(g, found))) > 0 for g in self._positive)
                        for chain in self.chains
                        for found in _solutions(chain[::-1], values, bits)
                    )
            except (Undecided, ValueError):
                continue
        raise Undecided

    def cells(self, polys: Sequence[MPoly], deadline: Deadline) -> list[Cell]:
        """A point of each open cell that these polynomials leave in the region, stack by stack."""
        last = polys[0].context().nvars() - 1
        if last == self._size:
            found = [Cell((x,), below) for x, below in _gaps([_along(p, last) for p in polys])]
            return [cell for cell in found if self.allows(cell.point)]
        upper = [poly for poly in polys if degree_in(poly, self._size) > 0]
        shadows = [poly for poly in polys if poly not in upper] + list(map(initial_of, upper))
        shadows += [resultant_in(p, p.derivative(self._size), self._size, deadline) for p in upper]
        shadows += [resultant_in(p, q, self._size, deadline) for p, q in combinations(upper, 2)]
        level = [
            _along(p, last)
            for p in distinct(f for shadow in shadows for f in irreducible_factors(shadow))
        ]
        found = []
        for x, _ in _gaps(level):
            deadline.check()
            found += [
                Cell((y, x), below) for y, below in _gaps([_along(p, self._size, x) for p in polys])
            ]
        return [cell for cell in found if self.allows(cell.point)]


def _solutions(chain: list[MPoly], values: list[Any], bits: int) -> Iterator[list[Any]]:
    """The real ones, from the lowest member up. Raises `ValueError` if balls are too wide."""
    if not chain:
        yield values
        return
    place = main_variable(chain[0])
    row = [acb(evaluate_at(part, values)) for part in coefficients_in(chain[0], place)]
    if row[-1].contains(0):
        raise Undecided
    roots = (
        [-row[0] / row[1]]
        if len(row) == 2
        else acb_poly(row).roots(arb(2) ** -(bits // 3), 4 * bits)
    )
    for root in (root for root in roots if root.imag.contains(0)):
        # Its conjugate is a root too, and can only be itself.
        if sum(root.conjugate().overlaps(other) for other in roots) != 1:
            raise Undecided
        yield from _solutions(chain[1:], [*values[:place], root.real, *values[place + 1 :]], bits)


def _along(poly: MPoly, place: int, last: Fraction = Fraction(0)) -> fmpq_poly:
    """In one letter, with a value for the last."""
    values = [0] * (poly.context().nvars() - 1) + [fmpq(last.numerator, last.denominator)]
    return fmpq_poly([evaluate_at(part, values) for part in coefficients_in(poly, place)])


def _gaps(polys: list[fmpq_poly]) -> list[tuple[Fraction, int | None]]:
    """A simple number between each two real roots, and the polynomial whose root is below it."""
    for bits in (64, 256, 2_048):
        with balls.precision(bits):
            roots = sorted(
                (_fraction(root.real.lower()), _fraction(root.real.upper()), number)
                for number, poly in enumerate(polys)
                for root, _ in poly.complex_roots()
                if root.imag.is_zero()
            )
        if all(a[1] < b[0] for a, b in pairwise(roots)):
            if not roots:
                return [(Fraction(0), None)]
            inner = [(_simplest(a[1], b[0]), a[2]) for a, b in pairwise(roots)]
            ends = Fraction(-floor(1 - roots[0][0])), Fraction(floor(roots[-1][1] + 1))
            return [(ends[0], None), *inner, (ends[1], roots[-1][2])]
    raise Undecided


def _fraction(exact: arb) -> Fraction:
    mantissa, exponent = map(int, exact.man_exp())
    return mantissa * Fraction(2) ** exponent


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """Well inside, with a small denominator."""
    middle, most = (low + high) / 2, 1
    while abs((near := middle.limit_denominator(most)) - middle) > (high - low) * 2 / 5:
        most = most + 1 if most < 10 else 2 * most
    return near


Point = ParameterPoint  # FORWARD
NotFinite = NotZeroDimensional  # FORWARD
Border = BorderPolynomial  # FORWARD
