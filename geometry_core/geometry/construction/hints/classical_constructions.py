"""The classical constructions with ruler and compass: bisectors, parallels, copied angles."""

import cmath
import math
from fractions import Fraction

import numpy as np

from geometry_core.geometry.construction.curves import GENERIC_POINT, Curve
from geometry_core.geometry.construction.hints.builder import ActionBuilder, CannotConstruct
from geometry_core.geometry.construction.tools import COMPASS, MARKED_RULER, MIDPOINT, RULER
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import (
    Expression,
    Fact,
    Points,
    is_constant,
    length,
    points_of,
)

_HALVINGS_OF_60_DEGREES = (60, 30, 15, 7.5, 3.75)
_MAX_EQUAL_PARTS = 12


class ClassicalBuilder(ActionBuilder):
    """Builds each object with a single tool if one is allowed, and else from simpler steps.

    Points are passed and returned by name. Angles are in degrees, and positive anticlockwise.
    """

    def equilateral_apex(self, a: str, b: str, sign: int = 1) -> str:
        """B rotated about A by `sign` × 60° (Euclid I.1)."""
        target = self._rotated_positions(a, b, 60 * sign)
        return self.point_at(target) or self.intersect(self.circle(a, b), self.circle(b, a), target)

    def reflect_in_line(self, point: str, a: str, b: str) -> str:
        origin = self.positions(a)
        axis = self.positions(b) - origin
        target = origin + ((self.positions(point) - origin) / axis).conjugate() * axis
        if existing := self.point_at(target):
            return existing
        return self.intersect(self.circle(a, point), self.circle(b, point), target)

    def reflect_in_point(self, point: str, centre: str) -> str:
        target = 2 * self.positions(centre) - self.positions(point)
        if existing := self.point_at(target):
            return existing
        if self.state.task.allows(RULER):
            return self.intersect(self.line(point, centre), self.circle(centre, point), target)
        # With the compass alone, three turns of 60° make a half turn.
        for _ in range(3):
            point = self.equilateral_apex(centre, point)
        return point

    def circle_with_radius(self, centre: str, radius: Expression) -> Curve:
        """The radius is a length of the figure or, for a marked ruler, a number.

        A collapsing compass carries the length by a reflection (the compass equivalence theorem).
        """
        if drawn := self.try_draw(Curve.circle(centre, radius)):
            return drawn
        tools = self.state.task.tools
        if is_constant(radius) or COMPASS in tools or MARKED_RULER in tools:
            raise CannotConstruct(centre)
        b, c = points_of(radius)
        with self.technique(
            f"To carry {b}{c} over to {centre}, reflect it in the line midway between {b} and "
            f"{centre}."
        ):
            mirror = self.equilateral_apex(centre, b), self.equilateral_apex(centre, b, -1)
            return self.circle(centre, self.reflect_in_line(c, *mirror))

    def perpendicular_bisector(self, a: str, b: str) -> Curve:
        bisector = Curve(Fact("on_bisector", (GENERIC_POINT, a, b)))
        with self.technique(
            f"Two equal circles about {a} and {b} meet on the perpendicular bisector of {a}{b}."
        ):
            # Each apex is one more point of the bisector, and the figure may have some already.
            for sign in (1, -1):
                if drawn := self.try_draw(bisector):
                    return drawn
                self.equilateral_apex(a, b, sign)
            return self.draw(bisector)

    def midpoint(self, a: str, b: str) -> str:
        target = (self.positions(a) + self.positions(b)) / 2
        if not self.point_at(target) and self.state.task.allows(MIDPOINT):
            self.act(f"Mark the midpoint of {a}{b}")
        if existing := self.point_at(target):
            return existing
        with self.technique(
            f"The midpoint of {a}{b} is where its perpendicular bisector crosses it."
        ):
            return self.intersect(self.perpendicular_bisector(a, b), self.line(a, b), target)

    def divide(self, a: str, b: str, ratio: Fraction) -> str:
        """The point A + ratio × (B − A), by doubling, halving or the intercept theorem."""
        target = self.positions(a) + float(ratio) * (self.positions(b) - self.positions(a))
        if existing := self.point_at(target):
            return existing
        numerator, denominator = ratio.as_integer_ratio()
        if max(abs(numerator), denominator) > _MAX_EQUAL_PARTS:
            raise CannotConstruct(ratio)
        if ratio < 0:
            return self.reflect_in_point(self.divide(a, b, -ratio), a)
        if denominator == 1:
            return self.reflect_in_point(self.divide(a, b, ratio - 2), self.divide(a, b, ratio - 1))
        is_power_of_two = denominator.bit_count() == 1
        if is_power_of_two:
            part = Fraction(1, denominator)
            return self.midpoint(self.divide(a, b, ratio - part), self.divide(a, b, ratio + part))
        with self.technique(
            f"Step off equal lengths on another line from {a}. Parallels then cut {a}{b} in the "
            "same ratio."
        ):
            unit = self.equilateral_apex(a, b)
            at_numerator = self.divide(a, unit, Fraction(numerator))
            at_denominator = self.divide(a, unit, Fraction(denominator))
            parallel = self.parallel(at_numerator, at_denominator, b)
            return self.intersect(parallel, self.line(a, b), target)

    def is_on_line(self, point: str, a: str, b: str) -> bool:
        return point in self.points_on(Curve.line(a, b))

    def perpendicular(self, point: str, a: str, b: str) -> Curve:
        """The perpendicular to AB through the point (Euclid I.11 and I.12)."""
        perpendicular = Curve(Fact("perpendicular", (point, GENERIC_POINT, a, b)))
        if self.is_on_line(point, a, b):
            with self.technique(
                f"Mark points equally far from {point} on each side, and bisect the gap at right "
                "angles."
            ):
                if drawn := self.try_draw(perpendicular):
                    return drawn
                end = b if a == point else a
                return self.perpendicular_bisector(end, self.reflect_in_point(end, point))
        with self.technique(
            f"Circles about {a} and {b} through {point} meet again at its mirror image."
        ):
            if drawn := self.try_draw(perpendicular):
                return drawn
            return self.line(point, self.reflect_in_line(point, a, b))

    def translate(self, point: str, a: str, b: str) -> str:
        """The point moved by the vector from A to B."""
        target = self.positions(point) + self.positions(b) - self.positions(a)
        if existing := self.point_at(target):
            return existing
        if self.is_on_line(point, a, b):
            locus = self.line(a, b)
        else:
            locus = self.circle_with_radius(b, length(a, point))
        return self.intersect(self.circle_with_radius(point, length(a, b)), locus, target)

    def parallel(self, point: str, a: str, b: str) -> Curve:
        """The parallel to AB through the point."""
        with self.technique(
            f"Complete the parallelogram on {point}, {a} and {b}: its opposite sides are equal."
        ):
            if drawn := self.try_draw(Curve(Fact("parallel", (point, GENERIC_POINT, a, b)))):
                return drawn
            return self.line(point, self.translate(point, a, b))

    def lay_off(self, start: str, towards: str, distance: Expression, sign: int = 1) -> str:
        """The point at that distance from `start`: towards the other point, or with −1 away."""
        direction = self.positions(towards) - self.positions(start)
        offset = sign * direction / abs(direction) * self.state.figure.value(distance)
        line = self.line(start, towards)
        circle = self.circle_with_radius(start, distance)
        return self.intersect(line, circle, self.positions(start) + offset)

    def angle_bisector(self, a: str, vertex: str, c: str) -> Curve:
        with self.technique(
            f"Mark points equally far from {vertex} on both arms, and find another point equally "
            "far from those."
        ):
            if drawn := self.try_draw(Curve(Fact("bisects", (GENERIC_POINT, a, vertex, c)))):
                return drawn
            return self.perpendicular_bisector(a, self.lay_off(vertex, c, length(vertex, a)))

    def circumcircle(self, a: str, b: str, c: str) -> Curve:
        if drawn := self.try_draw(Curve.circumcircle(a, b, c)):
            return drawn
        bisectors = self.perpendicular_bisector(a, b), self.perpendicular_bisector(a, c)
        return self.circle(self.intersect(*bisectors, near=0), a)

    def apollonius_circle(self, a: str, b: str, ratio: Fraction) -> Curve:
        """The circle of the points P with PA : PB = ratio."""
        internal = self.divide(a, b, ratio / (ratio + 1))
        external = self.divide(a, b, ratio / (ratio - 1))
        return self.circle(self.midpoint(internal, external), internal)

    def rotate(self, centre: str, point: str, degrees: float) -> str:
        """The point rotated about the centre. The angle must be a multiple of 60°/16."""
        target = self._rotated_positions(centre, point, degrees)
        if existing := self.point_at(target):
            return existing
        degrees = (degrees + 180) % 360 - 180
        unit = _largest_unit_dividing(degrees)
        with self.technique("An equilateral triangle gives 60°, and bisecting gives its halves."):
            if unit == 60:
                sign = int(math.copysign(1, degrees))
                previous = self.rotate(centre, point, degrees - 60 * sign)
                return self.equilateral_apex(centre, previous, sign)
            if math.isclose(abs(degrees), 90):
                arm = self.perpendicular(centre, centre, point)
            else:
                # The angles that lie this far to either side need fewer bisections.
                offset = 45 if math.isclose(degrees % 90, 45) else unit
                before = self.rotate(centre, point, degrees - offset)
                after = self.rotate(centre, point, degrees + offset)
                arm = self.perpendicular_bisector(before, after)
            return self.intersect(arm, self.circle(centre, point), target)

    def rotate_by_copied_angle(self, centre: str, point: str, angle: Points, sign: int) -> str:
        """The point rotated about the centre by `sign` × an angle of the figure (Euclid I.23)."""
        a, vertex, c = angle
        first_arm, second_arm = (
            (self.positions(end) - self.positions(vertex))[0] for end in (a, c)
        )
        degrees = math.degrees(abs(cmath.phase(second_arm / first_arm)))
        with self.technique(
            f"To copy ∠{a}{vertex}{c}, draw equal circles about both vertices, and carry over the "
            "chord."
        ):
            chord_ends = [self.lay_off(vertex, end, length(centre, point)) for end in (a, c)]
            chord_circle = self.circle_with_radius(point, length(*chord_ends))
            target = self._rotated_positions(centre, point, sign * degrees)
            return self.intersect(self.circle(centre, point), chord_circle, target)

    def _rotated_positions(self, centre: str, point: str, degrees: float) -> Array:
        radius = self.positions(point) - self.positions(centre)
        return self.positions(centre) + radius * np.exp(1j * np.radians(degrees))


def _largest_unit_dividing(degrees: float) -> float:
    for unit in _HALVINGS_OF_60_DEGREES:
        if math.isclose(math.remainder(degrees, unit), 0, abs_tol=1e-9):
            return unit
    raise CannotConstruct(degrees)
