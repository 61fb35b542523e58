"""The lines and circles that propagation finds for a point, in terms of points already placed.

Each is a function of a spot that vanishes on it. Where a size leaves a sign open, `toss` gives it.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.geometry.layout import loci
from geometry_core.geometry.semantics.evaluation import Places, Value, cross, evaluate, norm
from geometry_core.geometry.semantics.plane_meaning import Test
from geometry_core.geometry.terms.statements import Expression, Points

Toss = Callable[[Hashable], Value]


class Turn(NamedTuple):
    """From one line to another, by this size one way or the other."""

    start: Points
    end: Points
    size: Expression

    def sign(self, toss: Toss) -> Value:
        return toss(frozenset((self.start, self.end))) * (1 if self.start < self.end else -1)


def _rotation(turns: tuple[Turn, ...], at: Places, toss: Toss) -> Value:
    return at.arithmetic.rotation(sum(turn.sign(toss) * evaluate(turn.size, at) for turn in turns))


@dataclass(frozen=True)
class Heading:
    """The line through a point, in the direction of another after some turns."""

    through: str
    base: Points
    turns: tuple[Turn, ...] = ()

    def direction(self, at: Places, toss: Toss) -> Value:
        return (at[self.base[1]] - at[self.base[0]]) * _rotation(self.turns, at, toss)

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        return cross(self.direction(at, toss), spots - at[self.through])


@dataclass(frozen=True)
class Ring:
    centre: str
    radius: Expression

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        return norm(spots - at[self.centre]) - evaluate(self.radius, at) ** 2


@dataclass(frozen=True)
class Bisector:
    ends: Points

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        return norm(spots - at[self.ends[0]]) - norm(spots - at[self.ends[1]])


@dataclass(frozen=True)
class Arc:
    """The circle from which the second end is seen after these turns from the first."""

    ends: Points
    turns: tuple[Turn, ...]

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        first, second = (spots - at[end] for end in self.ends)
        return cross(first * _rotation(self.turns, at, toss), second)


@dataclass(frozen=True)
class Stated:
    """Any other test that is a line or a circle."""

    point: str
    test: Test

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        return loci.polynomial(self.test, self.point, spots, at, toss)


@dataclass(frozen=True)
class Scaled:
    """The locus of another point, enlarged about a centre."""

    other: str
    guide: "Guide"
    centre: str
    factor: float

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        return self.guide(at[self.centre] + (spots - at[self.centre]) / self.factor, at, toss)


@dataclass(frozen=True)
class Shifted:
    """The locus of another point, moved by a known distance in a known direction."""

    other: str
    guide: "Guide"
    heading: Heading
    distance: Expression

    def shift(self, at: Places, toss: Toss) -> Value:
        way = self.heading.direction(at, toss) * toss((self.other, self.heading))
        return way / abs(way) * evaluate(self.distance, at)

    def __call__(self, spots: Value, at: Places, toss: Toss) -> Value:
        return self.guide(spots - self.shift(at, toss), at, toss)


Guide = Heading | Ring | Bisector | Arc | Stated | Scaled | Shifted
