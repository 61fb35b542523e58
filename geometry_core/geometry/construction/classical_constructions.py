"""The classical constructions, each with whichever of the allowed tools is quickest.

Every line goes through the checker. What the figure has already is used, and not made again.
"""

import cmath
import math
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.construction.checker import judge
from geometry_core.geometry.construction.curves import ANY, COMPASS, MARKED, Curve, same_as
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.layout import loci
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.statements import (
    Expression,
    Fact,
    Points,
    is_constant,
    length,
    points_of,
)
from geometry_core.protocol.deadline import Deadline

_FINEST_ANGLE = 60 / 16
_MOST_PARTS = 12


class Stuck(Exception):
    """The tools cannot do it in any way that is known here."""


class Finished(Exception):
    pass


class Move(NamedTuple):
    line: str
    look: str
    how: str


class Builder:
    def __init__(self, work: ConstructionState, deadline: Deadline) -> None:
        self.work, self._deadline = work, deadline
        self._moves: list[Move] = []
        self._states = [work]
        self.look = self.how = ""
        self._aims: list[str] = []

    @property
    def needed_moves(self) -> list[Move]:
        made = zip(self._moves, pairwise(self._states), strict=True)
        return [move for move, states in made if self.work.is_needed(*states)]

    def _do(self, text: str) -> None:
        self._deadline.check()
        verdict, self.work = judge(self.work, text)
        if verdict.status != "ok":
            raise Stuck(text, verdict.message)
        self._states.append(self.work)
        self._moves.append(
            Move(verdict.statement, self.look, " ".join([self.how, *self._aims[:1]]).strip())
        )
        if self.work.roles:
            raise Finished

    @contextmanager
    def _aiming(self, how: str) -> Iterator[None]:
        self._aims.append(how)
        try:
            yield
        finally:
            self._aims.pop()

    def at(self, point: str) -> Value:
        return self.work.figure.places[point]

    def found(self, spots: Value) -> str | None:
        """A point that is there in every instance."""
        figure = self.work.figure
        gaps = abs(figure.coordinates - spots[:, None]).max(0)
        return figure.points[gaps.argmin()] if gaps.min() < 1e-7 * figure.places.size[0] else None

    def points_on(self, curve: Curve) -> Points:
        figure = self.work.figure
        gaps = abs(loci.nearest(curve.locus(figure), figure.coordinates.T) - figure.coordinates.T)
        return tuple(
            p
            for p, gap in zip(figure.points, gaps.max(1), strict=True)
            if gap < 1e-7 * figure.places.size[0]
        )

    def at_once(self, curve: Curve) -> Curve | None:
        """If it is there, or one tool draws it."""
        if old := same_as(curve, self.work.curves, self.work.figure):
            return old
        on = self.points_on(curve)
        ways = [curve]
        if curve.centre and on:
            ways.insert(0, Curve.circle(curve.centre, length(curve.centre, on[0])))
        elif on[1:] and not curve.is_round:
            ways.append(Curve.line(on[0], on[1]))
        for way in (way for way in ways if self.work.task.allows(way.tool)):
            self._do(f"Draw {way.description}")
            return self.work.curves[-1]
        return None

    def draw(self, curve: Curve) -> Curve:
        if not (drawn := self.at_once(curve)):
            raise Stuck(curve.description)
        return drawn

    def line(self, a: str, b: str) -> Curve:
        return self.draw(Curve.line(a, b))

    def circle(self, centre: str, through: str) -> Curve:
        return self.draw(Curve.circle(centre, length(centre, through)))

    def meet(self, first: Curve, second: Curve, near: complex | Value) -> str:
        wanted, figure = complex(np.ravel(near)[0]), self.work.figure
        both = loci.crossings(first.locus(figure), second.locus(figure))
        spots = min(both, key=lambda z: np.nan_to_num(abs(z[0] - wanted), nan=np.inf))
        if not np.isfinite(spots).all():
            raise Stuck(first.label, second.label)
        if not (old := self.found(spots)):
            self._do(f"Mark the point where {first.label} meets {second.label}, {_near(spots[0])}")
        return old or self.work.figure.points[-1]

    def anywhere(self, curve: Curve | None, near: complex, name: str) -> str:
        figure = self.work.figure
        for mark in self.work.marks:
            is_near = abs(self.work.spot(mark.name) - near) < 0.02 * figure.places.size[0]
            if is_near and (not curve or mark.name in self.points_on(curve)):
                return mark.name
        name = self.work.spare_name() if name in figure.index else name
        self._do(f"Let {name} be a point{f' on {curve.label}' if curve else ''}, {_near(near)}")
        return name

    def apex(self, a: str, b: str, sixths: int = 1) -> str:
        """B, turned about A by 60° one way or the other."""
        spots = self._turned(a, b, 60 * sixths)
        return self.found(spots) or self.meet(self.circle(a, b), self.circle(b, a), spots)

    def _turned(self, centre: str, point: str, degrees: Value) -> Value:
        return self.at(centre) + (self.at(point) - self.at(centre)) * np.exp(
            1j * np.radians(degrees)
        )

    def mirrored(self, point: str, a: str, b: str) -> str:
        way = self.at(b) - self.at(a)
        spots = self.at(a) + ((self.at(point) - self.at(a)) / way).conjugate() * way
        return self.found(spots) or self.meet(self.circle(a, point), self.circle(b, point), spots)

    def compass(self, centre: str, radius: Expression) -> Curve:
        """The radius is a length, or for a marked ruler a number."""
        if drawn := self.at_once(Curve.circle(centre, radius)):
            return drawn
        if is_constant(radius) or not {COMPASS, MARKED}.isdisjoint(self.work.task.tools):
            raise Stuck(centre)
        b, c = points_of(radius)
        with self._aiming(
            f"To carry {b}{c} over to {centre}, reflect it in the line midway between {b} and "
            f"{centre}."
        ):
            return self.circle(
                centre, self.mirrored(c, self.apex(centre, b), self.apex(centre, b, -1))
            )

    def bisector(self, a: str, b: str) -> Curve:
        with self._aiming(
            f"Two equal circles about {a} and {b} meet on the perpendicular bisector of {a}{b}."
        ):
            wanted = Curve(Fact("on_bisector", (ANY, a, b)))
            if not (drawn := self.at_once(wanted)):
                self.apex(a, b)
            if not (drawn := drawn or self.at_once(wanted)):
                self.apex(a, b, -1)
            return drawn or self.draw(wanted)

    def midpoint(self, a: str, b: str) -> str:
        spots = (self.at(a) + self.at(b)) / 2
        if not self.found(spots) and self.work.task.allows("midpoint"):
            self._do(f"Mark the midpoint of {a}{b}")
        with self._aiming(
            f"The midpoint of {a}{b} is where its perpendicular bisector crosses it."
        ):
            return self.found(spots) or self.meet(self.bisector(a, b), self.line(a, b), spots)

    def doubled(self, a: str, b: str) -> str:
        """The point as far beyond B as A is before it."""
        spots = 2 * self.at(b) - self.at(a)
        if old := self.found(spots):
            return old
        if self.work.task.allows("ruler"):
            return self.meet(self.line(a, b), self.circle(b, a), spots)
        return self.apex(b, self.apex(b, self.apex(b, a)))

    def divided(self, a: str, b: str, share: Fraction) -> str:
        """The point that is so much of the way from A to B."""
        spots = self.at(a) + float(share) * (self.at(b) - self.at(a))
        if old := self.found(spots):
            return old
        whole, parts = share.numerator, share.denominator
        if max(abs(whole), parts) > _MOST_PARTS:
            raise Stuck(share)
        if share < 0:
            return self.doubled(self.divided(a, b, -share), a)
        if parts == 1:
            return self.doubled(self.divided(a, b, share - 2), self.divided(a, b, share - 1))
        if parts.bit_count() == 1:
            return self.midpoint(*(self.divided(a, b, share + Fraction(n, parts)) for n in (-1, 1)))
        with self._aiming(
            f"Step off equal lengths on another line from {a}. Parallels then cut {a}{b} in the "
            "same ratio."
        ):
            aside = self.apex(a, b)
            some, every = (self.divided(a, aside, Fraction(n)) for n in (whole, parts))
            return self.meet(self.parallel(some, every, b), self.line(a, b), spots)

    def perpendicular(self, point: str, a: str, b: str) -> Curve:
        wanted = Curve(Fact("perpendicular", (point, ANY, a, b)))
        if point in self.points_on(Curve.line(a, b)):
            with self._aiming(
                f"Mark points equally far from {point} on each side, and bisect the gap at right "
                "angles."
            ):
                end = b if a == point else a
                return self.at_once(wanted) or self.bisector(end, self.doubled(end, point))
        with self._aiming(
            f"Circles about {a} and {b} through {point} meet again at its mirror image."
        ):
            return self.at_once(wanted) or self.line(point, self.mirrored(point, a, b))

    def shifted(self, point: str, a: str, b: str) -> str:
        """Moved as far as from A to B, and in that direction."""
        spots = self.at(point) + self.at(b) - self.at(a)
        if old := self.found(spots):
            return old
        is_in_line = point in self.points_on(Curve.line(a, b))
        other = self.line(a, b) if is_in_line else self.compass(b, length(a, point))
        return self.meet(self.compass(point, length(a, b)), other, spots)

    def parallel(self, point: str, a: str, b: str) -> Curve:
        with self._aiming(
            f"Complete the parallelogram on {point}, {a} and {b}: its opposite sides are equal."
        ):
            wanted = Curve(Fact("parallel", (point, ANY, a, b)))
            return self.at_once(wanted) or self.line(point, self.shifted(point, a, b))

    def laid_off(self, start: str, towards: str, size: Expression, sign: int = 1) -> str:
        way = self.at(towards) - self.at(start)
        near = self.at(start) + sign * way / abs(way) * self.work.figure.value(size)
        return self.meet(self.line(start, towards), self.compass(start, size), near)

    def angle_bisector(self, a: str, vertex: str, c: str) -> Curve:
        with self._aiming(
            f"Mark points equally far from {vertex} on both arms, and find another point equally "
            "far from those."
        ):
            wanted = Curve(Fact("bisects", (ANY, a, vertex, c)))
            return self.at_once(wanted) or self.bisector(
                a, self.laid_off(vertex, c, length(vertex, a))
            )

    def turned(self, centre: str, point: str, degrees: float) -> str:
        spots, degrees = self._turned(centre, point, degrees), (degrees + 180) % 360 - 180
        if old := self.found(spots):
            return old
        step = next(
            (
                s
                for n in range(5)
                if math.isclose(math.remainder(degrees, s := 60 / 2**n), 0, abs_tol=1e-9)
            ),
            0,
        )
        if step < _FINEST_ANGLE:
            raise Stuck(degrees)
        with self._aiming("An equilateral triangle gives 60°, and bisecting gives its halves."):
            if step == 60:
                sign = int(math.copysign(1, degrees))
                return self.apex(centre, self.turned(centre, point, degrees - 60 * sign), sign)
            if math.isclose(abs(degrees), 90):
                between = self.perpendicular(centre, centre, point)
            else:
                coarse = 45 if math.isclose(degrees % 90, 45) else step
                between = self.bisector(
                    *(self.turned(centre, point, degrees + d) for d in (-coarse, coarse))
                )
            return self.meet(between, self.circle(centre, point), spots)

    def turned_as(self, centre: str, point: str, corner: Points, sign: int) -> str:
        """By an angle of the figure."""
        a, vertex, c = corner
        size = abs(
            cmath.phase((self.at(c) - self.at(vertex))[0] / (self.at(a) - self.at(vertex))[0])
        )
        with self._aiming(
            f"To copy ∠{a}{vertex}{c}, draw equal circles about both vertices, and carry over the "
            "chord."
        ):
            chord = (self.laid_off(vertex, end, length(centre, point)) for end in (a, c))
            across = self.compass(point, length(*chord))
            return self.meet(
                self.circle(centre, point),
                across,
                self._turned(centre, point, sign * math.degrees(size)),
            )


def _near(spot: complex) -> str:
    return f"near ({spot.real:.6f}, {spot.imag:.6f})"
