"""The geometric quantities of the area method, as the generators of an exact field.

S_ABC is a signed area, and P_ABC is the Pythagorean difference AB² + CB² − AC². AB alone is a
directed length, which has a meaning only in a ratio with a parallel one. Each quantity becomes a
generator when it is first used. The field knows their symmetries, such as S_BAC = −S_ABC, and no
other relation among them.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal, NamedTuple

from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.expressions.tree import Node, Sym
from geometry_core.geometry.calculation.evidence import FigureValues
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import Points

_MAX_GENERATORS = 400
# A directed length is measured as x + slope · y. Any linear function gives the right ratio of
# parallel segments, and with this slope none is likely to have the length zero.
_GENERIC_SLOPE = 0.7390851332


class AreaQuantity(NamedTuple):
    """What a generator stands for: S_ABC, P_ABC, AB², AB, or the products AB·CD and AB∧CD."""

    kind: Literal["S", "P", "square", "length", "dot", "wedge"]
    points: Points


@dataclass(frozen=True)
class VectorTerm:
    """A multiple of the vector from one point to another, perhaps rotated left by 90°."""

    coefficient: Scalar
    start: str
    end: str
    is_rotated: bool = False


VectorSum = list[VectorTerm]


def scale(vector: VectorSum, factor: Scalar | int) -> VectorSum:
    return [replace(term, coefficient=term.coefficient * factor) for term in vector]


def rotate(vector: VectorSum) -> VectorSum:
    """The vector rotated left by 90°. A term that was rotated already is thus negated."""
    return [
        VectorTerm(-term.coefficient, term.start, term.end)
        if term.is_rotated
        else replace(term, is_rotated=True)
        for term in vector
    ]


class AreaQuantities:
    """The quantities of one figure. This is a `PlaneAlgebra`."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.field = FractionField(_MAX_GENERATORS)
        self.figure_values = FigureValues(self.field)
        self.meanings: dict[FieldGenerator, AreaQuantity] = {}  # a parameter has none
        self.positions = {name: complex(figure.places[name][0]) for name in figure.points}
        longest_first = sorted(figure.points, key=len, reverse=True)
        self._point_name = re.compile("|".join(map(re.escape, longest_first)))

    def split_names(self, text: str) -> Points:
        """The points that the text names, or none if it has anything else in it."""
        names = tuple(self._point_name.findall(text))
        return names if "".join(names) == text else ()

    def meanings_in(self, value: Scalar) -> dict[FieldGenerator, AreaQuantity]:
        return {each: self.meanings[each] for each in value.generators if each in self.meanings}

    def points_in(self, value: Scalar) -> list[str]:
        """The points of the value's quantities, in the order of the figure."""
        names = {name for meaning in self.meanings_in(value).values() for name in meaning.points}
        return [name for name in self.figure.points if name in names]

    def generator(
        self, tree: Node, value_in_figure: float, meaning: AreaQuantity | None = None
    ) -> Scalar:
        """The generator that is written as this tree, which is added if it is new."""
        if tree not in self.field.by_key:
            generator = self.field.add_generator(tree, "letter", tree)
            self.figure_values.values[generator.index] = value_in_figure
            if meaning:
                self.meanings[generator] = meaning
        return self.field.from_poly(self.field.by_key[tree].poly)

    def product_in_figure(self, a: str, b: str, c: str, d: str) -> complex:
        """The dot product of AB and CD, plus i times their cross product."""
        at = self.positions
        return (at[b] - at[a]).conjugate() * (at[d] - at[c])

    def _sort(self, *points: str) -> tuple[int, Points]:
        """The sign of the permutation, or 0 if a point is repeated, and the points in order."""
        number_of = self.figure.index
        ordered = tuple(sorted(points, key=number_of.__getitem__))
        if len(set(points)) < len(points):
            return 0, ordered
        inversions = sum(number_of[a] > number_of[b] for a, b in combinations(points, 2))
        return (-1) ** inversions, ordered

    def area(self, a: str, b: str, c: str) -> Scalar:
        sign, points = self._sort(a, b, c)
        if not sign:
            return self.field.zero
        p, q, r = points
        value = self.product_in_figure(p, q, p, r).imag / 2
        return sign * self.generator(Sym(f"S_{p}{q}{r}"), value, AreaQuantity("S", points))

    def square(self, a: str, b: str) -> Scalar:
        if a == b:
            return self.field.zero
        _, points = self._sort(a, b)
        value = abs(self.positions[a] - self.positions[b]) ** 2
        return self.generator(Sym("".join(points)) ** 2, value, AreaQuantity("square", points))

    def length(self, a: str, b: str) -> Scalar:
        sign, points = self._sort(a, b)
        if not sign:
            return self.field.zero
        vector = self.positions[points[1]] - self.positions[points[0]]
        value = vector.real + _GENERIC_SLOPE * vector.imag
        return sign * self.generator(Sym("".join(points)), value, AreaQuantity("length", points))

    def pythagoras(self, a: str, b: str, c: str) -> Scalar:
        """P_ABC, which is twice the dot product of BA and BC."""
        if a == c:
            return 2 * self.square(a, b)
        if b in (a, c):
            return self.field.zero
        _, (first, last) = self._sort(a, c)
        value = 2 * self.product_in_figure(b, a, b, c).real
        meaning = AreaQuantity("P", (first, b, last))
        return self.generator(Sym(f"P_{first}{b}{last}"), value, meaning)

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        if b in (c, d) and a not in (c, d):
            # From the point that the vectors share, one Pythagorean difference is enough.
            return -self.dot(b, a, c, d)
        return (self.pythagoras(b, a, d) - self.pythagoras(b, a, c)) / 2

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        return 2 * (self.area(a, b, d) - self.area(a, b, c))

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        """The squared length of Σ weight · point."""
        first, *others = weights
        vector = [VectorTerm(self.field.number(weights[name]), first, name) for name in others]
        return [self.inner(vector, vector)]

    def vector(self, start: str, end: str) -> VectorSum:
        return [] if start == end else [VectorTerm(self.field.one, start, end)]

    def inner(self, first: VectorSum, second: VectorSum) -> Scalar:
        """The dot product, multiplied out."""
        total = self.field.zero
        for u in first:
            for v in second:
                ends = u.start, u.end, v.start, v.end
                if u.is_rotated == v.is_rotated:
                    product = self.dot(*ends)
                elif u.is_rotated:
                    product = self.cross(*ends)
                else:
                    product = -self.cross(*ends)
                total += u.coefficient * v.coefficient * product
        return total

    def outer(self, first: VectorSum, second: VectorSum) -> Scalar:
        """The cross product, multiplied out."""
        return self.inner(rotate(first), second)

    def split_at(self, quantity: AreaQuantity, w: str) -> Scalar | None:
        """The quantity as a sum, by an identity with the point W. A directed length has none."""
        match quantity:
            case ("S", (a, b, c)):
                return self.area(a, b, w) + self.area(a, w, c) + self.area(w, b, c)
            case ("P", (a, b, c)):
                return self.square(a, b) + self.square(c, b) - self.square(a, c)
            case ("square", (a, b)):
                return self.square(a, w) + self.square(b, w) - self.pythagoras(a, w, b)
            case ("dot" | "wedge" as kind, (a, b, c, d)):
                product = self.dot if kind == "dot" else self.cross
                # The vector that is split is the one with the latest point.
                if self.figure.index[d] > self.figure.index[b]:
                    return product(a, b, c, w) + product(a, b, w, d)
                return product(a, w, c, d) + product(w, b, c, d)
        return None

    def vector_in_figure(self, vector: VectorSum) -> complex:
        total = 0j
        for term in vector:
            segment = self.positions[term.end] - self.positions[term.start]
            value = self.figure_values.value(term.coefficient) * segment
            total += value * 1j if term.is_rotated else value
        return total
