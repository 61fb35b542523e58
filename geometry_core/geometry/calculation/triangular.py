"""Coordinates for a figure, its givens in triangular form, and remainders by them.

Each polynomial here follows from the givens wherever some others are not zero. The figure shows
that those are not, and they are kept as the conditions of the proof.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from geometry_core.algebra.procedure.worksheet import MAX_GENERATORS
from geometry_core.cas.errors import LimitExceeded, Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.factorisation import split_content
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation import conditions
from geometry_core.geometry.calculation.evidence import FigureValues
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.terms.statements import Atom, atoms

_MOST_FACTORED = 1_200  # terms
_MOST_ORDERED = 50
_NEAR = 1e-7


@dataclass(frozen=True)
class Hypothesis:
    poly: MPoly
    atom: Atom


@dataclass(frozen=True)
class Division:
    """One pseudo-division."""

    letter: FieldGenerator
    divisor: MPoly
    whole: MPoly  # the remainder as it comes
    kept: MPoly  # without its factors that are not zero in the figure


class CoordinateModel:
    """The first point is the origin, and the second lies on the x-axis."""

    def __init__(self, setting: GeometrySetting, field: FractionField | None = None) -> None:
        self.setting, self.figure, self.field = (
            setting,
            setting.figure,
            field or FractionField(MAX_GENERATORS),
        )
        self.evidence = FigureValues(self.field)
        self.at: dict[str, tuple[Scalar, Scalar]] = {}
        self.letters: list[FieldGenerator] = []
        self._place_points()

    def _place_points(self) -> None:
        self.field.add_generator(
            "x", "letter", Sym("x")
        )  # as on a procedure's sheet, to share polynomials
        spots = self.figure.coordinates[0, : len(self.figure.points)]
        turn = (spots[1] - spots[0]) / abs(spots[1] - spots[0])
        for number, (name, spot) in enumerate(
            zip(self.figure.points, (spots - spots[0]) / turn, strict=True), 1
        ):
            x = self._letter(f"x{number}", spot.real) if number > 1 else self.field.zero
            self.at[name] = (
                x,
                self._letter(f"y{number}", spot.imag) if number > 2 else self.field.zero,
            )

    def _letter(self, name: str, value: float) -> Scalar:
        self.letters.append(letter := self.field.add_generator(name, "letter", Sym(name)))
        self.evidence.values[letter.place] = float(value)
        return self.field.from_poly(letter.poly)

    def _vector(self, a: str, b: str) -> tuple[Scalar, Scalar]:
        return self.at[b][0] - self.at[a][0], self.at[b][1] - self.at[a][1]

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        (p, q), (r, s) = self._vector(a, b), self._vector(c, d)
        return p * r + q * s

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        (p, q), (r, s) = self._vector(a, b), self._vector(c, d)
        return p * s - q * r

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        return [
            sum(
                (weight * self.at[name][axis] for name, weight in weights.items()),
                start=self.field.zero,
            )
            for axis in (0, 1)
        ]

    def polynomials(self, atom: Atom) -> list[MPoly]:
        found = conditions.vanishing(atom, self, self.figure)
        return [self.tidy(value.numerator) for value in found if value != 0]

    def hypotheses(self) -> list[Hypothesis]:
        """A given that is no polynomial is left out, which can only make the proof harder."""
        found: dict[str, Hypothesis] = {}
        for atom in atoms(self.setting.problem.statements):
            with suppress(Undecided):
                for poly in self.polynomials(atom):
                    found.setdefault(str(poly), Hypothesis(poly, atom))
        return list(found.values())

    @cached_property
    def chain(self) -> "TriangularSet":
        return TriangularSet(self)

    def follows(self, part: conditions.Simple) -> bool:
        """True only if the givens show it."""
        polys = [value.numerator for value in conditions.of_simple(part, self, self.figure)]
        if any(map(self.evidence.is_nonzero, polys)):
            return False
        return all(poly.is_zero() or self.chain.is_zero(poly) for poly in polys)

    def tidy(self, poly: MPoly) -> MPoly:
        """With whole coefficients, if it is short enough to be read."""
        if poly.is_constant():
            return poly
        if len(poly) <= _MOST_ORDERED:
            return split_content(self.field, poly)[1][0][0]
        return poly / poly.leading_coefficient()


class TriangularSet:
    """At most one polynomial leads with each coordinate. The other coordinates are free."""

    def __init__(self, coordinates: CoordinateModel, substitutes: bool = False) -> None:
        """One that `substitutes` puts in known numbers at once: quicker, but less readable."""
        self._coordinates, self._field = coordinates, coordinates.field
        self._evidence = coordinates.evidence
        self.members: dict[FieldGenerator, MPoly] = {}
        self.conditions: dict[str, MPoly] = {}  # irreducible, and not zero
        self.hypotheses = coordinates.hypotheses()
        for poly in sorted((h.poly for h in self.hypotheses), key=self._rank):
            for letter, member in self.members.items() if substitutes else ():
                if len(self._field.generators_in(member)) == 1:
                    poly = self._remainder(poly, member, letter)
            self._insert(poly)

    def leader(self, poly: MPoly) -> FieldGenerator:
        return self._field.generators_in(poly)[-1]

    def _rank(self, poly: MPoly) -> tuple[int, int, int]:
        """By the last point in it, and then by its degree in that point."""
        point = (self._coordinates.letters.index(self.leader(poly)) + 1) // 2
        own = self._coordinates.letters[max(0, 2 * point - 1) : 2 * point + 1]
        return point, max(int(poly.degrees()[letter.place]) for letter in own), len(poly)

    def initial(self, poly: MPoly) -> MPoly:
        return self._field.coefficients(poly, self.leader(poly))[-1]

    def _insert(self, poly: MPoly) -> None:
        while not poly.is_constant():
            self._field.deadline.check()
            poly = self.vanishing_part(poly, is_assumed=True)
            leader, initial = self.leader(poly), self.initial(poly)
            degree, old = int(poly.degrees()[leader.place]), self.members.get(leader)
            if not self._evidence.is_nonzero(initial):
                if not self.is_zero(initial):
                    return  # it cannot be divided by, so it is left out
                poly -= initial * leader.poly**degree
            elif old is not None and degree >= old.degrees()[leader.place]:
                poly = self._remainder(poly, old, leader)
            elif degree > 1 and (lower := self._lowered(poly, leader)) is not None:
                poly = lower
            else:
                self._assume(initial)
                self.members[leader] = poly
                if old is None:
                    return
                poly = old

    def _assume(self, poly: MPoly) -> None:
        if not poly.is_constant():
            parts = poly.factor()[1] if len(poly) <= _MOST_FACTORED else [(poly, 1)]
            self.conditions |= {str(part): part for part, _ in parts}

    def vanishing_part(self, poly: MPoly, is_assumed: bool = False) -> MPoly:
        if poly.is_constant() or len(poly) > _MOST_FACTORED:
            return poly
        kept, others = self._field.one.numerator, []
        for part, _ in poly.factor()[1]:
            if self._evidence.is_nonzero(part):
                others.append(part)
            else:
                kept *= part
        if kept.is_one():
            return poly
        for part in others if is_assumed else ():
            self._assume(part)
        return self._coordinates.tidy(kept)

    def _lowered(self, poly: MPoly, leader: FieldGenerator) -> MPoly | None:
        """Of lower degree, where its other roots are not the point in the figure."""
        sizes = self._field.coefficients(poly, leader)
        if len(sizes) == 3:
            c, b, a = sizes
            own = self._evidence.values[leader.place]
            other = -self._evidence.sized(b)[0] / self._evidence.sized(a)[0] - own
            if abs(other - own) < _NEAR and self.is_zero(b * b - 4 * a * c):
                return 2 * a * leader.poly + b
            axis = int(getattr(leader.tree, "name", "").startswith("y"))
            for known in (pair[axis].numerator for pair in self._coordinates.at.values()):
                is_earlier = known.is_constant() or self.leader(known).place > leader.place
                if (
                    is_earlier
                    and abs(self._evidence.sized(known)[0] - other) < _NEAR < abs(other - own)
                    and self.is_zero((a * known + b) * known + c)
                ):
                    self._assume(leader.poly - known)
                    return a * (leader.poly + known) + b
        with suppress(LimitExceeded):
            reduced = poly
            for letter in sorted(self.members, key=lambda letter: letter.place):
                if letter.place > leader.place and len(reduced) <= _MOST_FACTORED:
                    reduced = self._remainder(reduced, self.members[letter], letter)
            part = self.vanishing_part(reduced)
            if 0 < part.degrees()[leader.place] < len(sizes) - 1:
                return self.vanishing_part(reduced, is_assumed=True)
        return None

    def _remainder(self, poly: MPoly, divisor: MPoly, letter: FieldGenerator) -> MPoly:
        field = self._field
        *lower, lead = field.coefficients(divisor, letter)
        sizes = field.coefficients(poly, letter)
        while len(sizes) > len(lower):
            top, gap = sizes.pop(), len(sizes) - len(lower)
            if top.is_zero():
                continue
            field.deadline.check()
            common = top.gcd(lead)
            top, scale = top / common, lead / common
            sizes = [field.multiply(size, scale) for size in sizes]
            for place, size in enumerate(lower, gap):
                sizes[place] -= field.multiply(top, size)
        return sum(
            (size * letter.poly**n for n, size in enumerate(sizes)), start=field.zero.numerator
        )

    def divisions(self, poly: MPoly) -> Iterator[Division]:
        """From the last coordinate to the first. The last remainder is zero if it follows."""
        for letter in sorted(self.members, key=lambda letter: letter.place):
            divisor = self.members[letter]
            if (
                not poly.is_zero()
                and poly.degrees()[letter.place] >= divisor.degrees()[letter.place]
            ):
                poly = whole = self._remainder(poly, divisor, letter)
                for known in self.conditions.values() if len(poly) > _MOST_FACTORED else ():
                    self._field.deadline.check()
                    while (division := divmod(poly, known))[1].is_zero():
                        poly = division[0]
                poly = self.vanishing_part(poly)
                yield Division(letter, divisor, whole, poly)

    def vanishes(self, poly: MPoly) -> bool:
        """Like `is_zero`, but also where that depends on which of two square roots is meant.

        If a + bt is not zero at the other root t of a quadratic, it is zero just when the product
        of its two values is, and that product is free of t.
        """
        rest = [poly, *(step.kept for step in self.divisions(poly))][-1]
        if rest.is_constant() or self._evidence.is_nonzero(rest):
            return bool(rest.is_zero())
        letter = next((g for g in self._field.generators_in(rest)[::-1] if g in self.members), None)
        if (
            letter is None
            or len(sizes := self._field.coefficients(self.members[letter], letter)) != 3
        ):
            return False
        (a, b), (low, middle, high) = self._field.coefficients(rest, letter), sizes
        if not self._evidence.is_nonzero(b):
            return self.vanishes(b) and self.vanishes(a)
        times = self._field.multiply
        norm = times(times(high, a) - times(middle, b), a) + times(times(low, b), b)
        return self._evidence.is_nonzero(middle**2 - 4 * low * high) and self.vanishes(norm)

    def is_zero(self, poly: MPoly) -> bool:
        """True only if the givens make it so."""
        with suppress(LimitExceeded):
            return bool([poly, *(step.kept for step in self.divisions(poly))][-1].is_zero())
        return False


Coordinates = CoordinateModel  # FORWARD
Triangular = TriangularSet  # FORWARD
