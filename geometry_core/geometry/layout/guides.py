"""The lines and circles that `propagation` finds for a point, in terms of points already placed.

A guide is a description, such as "the circle about A with radius BC". Called with a point z, it
gives a real number that is zero if z lies on it, so `loci.fit_locus` can find its equation.

A given angle or distance does not say in which direction it is laid off. A guide asks `toss` for
each such sign, under a key that is the same wherever the same choice comes up.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.geometry.layout import loci
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Places, cross, evaluate, squared_length
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Expression, Points

SignChooser = Callable[[Hashable], Array | int]  # 1 or −1, for each trial or for all


class AngleStep(NamedTuple):
    """The rotation from one line to another, by an angle of this size, left or right."""

    start: Points
    end: Points
    size: Expression

    def sign(self, toss: SignChooser) -> Array | int:
        """The step back from `end` to `start` gets the opposite sign."""
        return toss(frozenset((self.start, self.end))) * (1 if self.start < self.end else -1)


def _rotation(turns: tuple[AngleStep, ...], at: Places[Array], toss: SignChooser) -> Array:
    return at.arithmetic.rotation(sum(turn.sign(toss) * evaluate(turn.size, at) for turn in turns))


@dataclass(frozen=True)
class LineGuide:
    """The line through a point, in the direction of the line `base` after some turns."""

    through: str
    base: Points
    turns: tuple[AngleStep, ...] = ()

    def direction(self, at: Places[Array], toss: SignChooser) -> Array:
        return (at[self.base[1]] - at[self.base[0]]) * _rotation(self.turns, at, toss)

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        return cross(self.direction(at, toss), z - at[self.through])


@dataclass(frozen=True)
class CircleGuide:
    """The circle with this centre and radius."""

    centre: str
    radius: Expression

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        return squared_length(z - at[self.centre]) - evaluate(self.radius, at) ** 2


@dataclass(frozen=True)
class BisectorGuide:
    """The perpendicular bisector of a segment."""

    ends: Points

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        return squared_length(z - at[self.ends[0]]) - squared_length(z - at[self.ends[1]])


@dataclass(frozen=True)
class ArcGuide:
    """The circle of points Z from which line ZA, after these turns, becomes line ZB."""

    ends: Points
    turns: tuple[AngleStep, ...]

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        first, second = (z - at[end] for end in self.ends)
        return cross(first * _rotation(self.turns, at, toss), second)


@dataclass(frozen=True)
class ConstraintGuide:
    """The locus of any other constraint whose other points are all placed."""

    point: str
    test: Constraint

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        return loci.implicit_function(self.test, self.point, z, at, toss)


@dataclass(frozen=True)
class ScaledGuide:
    """The locus of the point `other`, enlarged about a centre."""

    other: str
    guide: "Guide"
    centre: str
    factor: float

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        return self.guide(at[self.centre] + (z - at[self.centre]) / self.factor, at, toss)


@dataclass(frozen=True)
class TranslatedGuide:
    """The locus of the point `other`, moved by a known distance along a known line."""

    other: str
    guide: "Guide"
    heading: LineGuide
    distance: Expression

    def shift(self, at: Places[Array], toss: SignChooser) -> Array:
        direction = self.heading.direction(at, toss) * toss((self.other, self.heading))
        return direction / abs(direction) * evaluate(self.distance, at)

    def __call__(self, z: Array, at: Places[Array], toss: SignChooser) -> Array:
        return self.guide(z - self.shift(at, toss), at, toss)


Guide = (
    LineGuide
    | CircleGuide
    | BisectorGuide
    | ArcGuide
    | ConstraintGuide
    | ScaledGuide
    | TranslatedGuide
)
