"""The quantities of the area method, as letters of an exact field.

S_ABC is a signed area and P_ABC is AB² + CB² − AC². AB alone is a directed length, which has a
meaning only in a ratio with a parallel one.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from geometry_core.cas.numbers.field import Field, Generator, Scalar
from geometry_core.expressions.tree import Node, Sym
from geometry_core.geometry.calculation.evidence import Evidence
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import Points

_MOST = 400
SLANT = 0.7390851332  # of the direction along which directed lengths are measured


@dataclass(frozen=True)
class Arrow:
    """A multiple of the vector from one point to another, perhaps turned left by a right angle."""

    size: Scalar
    start: str
    end: str
    is_turned: bool = False


Vector = list[Arrow]


def scaled(vector: Vector, factor: Scalar | int) -> Vector:
    return [Arrow(a.size * factor, a.start, a.end, a.is_turned) for a in vector]


def turned(vector: Vector) -> Vector:
    return [
        Arrow(-a.size if a.is_turned else a.size, a.start, a.end, not a.is_turned) for a in vector
    ]


class Quantities:
    def __init__(self, figure: Figure) -> None:
        self.figure, self.field = figure, Field(_MOST)
        self.evidence = Evidence(self.field)
        self.meanings: dict[
            Generator, tuple[str, Points]
        ] = {}  # S, P, dot, wedge, square or length
        self.spots = {name: complex(figure.places[name][0]) for name in figure.points}
        self._name = re.compile(
            "|".join(map(re.escape, sorted(figure.points, key=len, reverse=True)))
        )

    def points_in(self, text: str) -> Points:
        """Empty unless the text is names of points and nothing else."""
        found = tuple(self._name.findall(text))
        return found if "".join(found) == text else ()

    def letter(self, tree: Node, value: float, meaning: tuple[str, Points] | None = None) -> Scalar:
        if tree not in self.field.known:
            made = self.field.add(tree, "letter", tree)
            self.evidence.values[made.place] = value
            self.meanings |= {made: meaning} if meaning else {}
        return self.field.of(self.field.known[tree].poly)

    def _sorted(self, *points: str) -> tuple[int, Points]:
        """With the sign of the permutation, which is 0 if two are the same."""
        index = self.figure.index
        swaps = sum(index[a] > index[b] for a, b in combinations(points, 2))
        return (len(set(points)) == len(points)) * (-1) ** swaps, tuple(
            sorted(points, key=index.__getitem__)
        )

    def area(self, a: str, b: str, c: str) -> Scalar:
        sign, points = self._sorted(a, b, c)
        p, q, r = (self.spots[name] for name in points)
        value = ((q - p).conjugate() * (r - p)).imag / 2
        return (
            sign * self.letter(Sym(f"S_{''.join(points)}"), value, ("S", points))
            if sign
            else self.field.zero
        )

    def square(self, a: str, b: str) -> Scalar:
        sign, points = self._sorted(a, b)
        value = abs(self.spots[a] - self.spots[b]) ** 2
        return (
            self.letter(Sym("".join(points)) ** 2, value, ("square", points))
            if sign
            else self.field.zero
        )

    def length(self, a: str, b: str) -> Scalar:
        sign, points = self._sorted(a, b)
        gap = self.spots[points[1]] - self.spots[points[0]]
        return (
            sign
            * self.letter(Sym("".join(points)), gap.real + SLANT * gap.imag, ("length", points))
            if sign
            else self.field.zero
        )

    def pythagoras(self, a: str, b: str, c: str) -> Scalar:
        if b in (a, c) or a == c:
            return 2 * self.square(a, b) if a == c else self.field.zero
        first, last = self._sorted(a, c)[1]
        value = (
            2 * ((self.spots[a] - self.spots[b]).conjugate() * (self.spots[c] - self.spots[b])).real
        )
        return self.letter(Sym(f"P_{first}{b}{last}"), value, ("P", (first, b, last)))

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        if b in (c, d) and a not in (c, d):
            return -self.dot(b, a, c, d)
        return (self.pythagoras(b, a, d) - self.pythagoras(b, a, c)) / 2

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        return 2 * (self.area(a, b, d) - self.area(a, b, c))

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        first, *others = weights
        vector = [Arrow(self.field.number(weights[name]), first, name) for name in others]
        return [self.inner(vector, vector)]

    def arrow(self, start: str, end: str) -> Vector:
        return [Arrow(self.field.one, start, end)] * (start != end)

    def inner(self, first: Vector, second: Vector) -> Scalar:
        found = self.field.zero
        for u in first:
            for v in second:
                ends = u.start, u.end, v.start, v.end
                own = self.dot(*ends) if u.is_turned == v.is_turned else self.cross(*ends)
                found += u.size * v.size * (-own if v.is_turned and not u.is_turned else own)
        return found

    def outer(self, first: Vector, second: Vector) -> Scalar:
        return self.inner(turned(first), second)

    def along(self, vector: Vector) -> Scalar | None:
        """Its directed length, unless it has a part that is turned."""
        if any(arrow.is_turned for arrow in vector):
            return None
        return sum((a.size * self.length(a.start, a.end) for a in vector), start=self.field.zero)

    def spot_of(self, vector: Vector) -> complex:
        return sum(
            (
                self.evidence.value(a.size)
                * (self.spots[a.end] - self.spots[a.start])
                * (1j if a.is_turned else 1)
                for a in vector
            ),
            start=0j,
        )
