"""Draws a locus that `layout.propagation` has found, out of the classical constructions."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from geometry_core.expressions.tree import Call, Mul
from geometry_core.geometry.construction.curves import GENERIC_POINT, Curve
from geometry_core.geometry.construction.hints.builder import CannotConstruct
from geometry_core.geometry.construction.hints.classical_constructions import ClassicalBuilder
from geometry_core.geometry.construction.hints.named_loci import recognise_locus
from geometry_core.geometry.construction.hints.student_names import StudentNames
from geometry_core.geometry.construction.tools import PROTRACTOR
from geometry_core.geometry.layout.guides import (
    AngleStep,
    ArcGuide,
    BisectorGuide,
    CircleGuide,
    ConstraintGuide,
    Guide,
    LineGuide,
    ScaledGuide,
    SignChooser,
    TranslatedGuide,
)
from geometry_core.geometry.semantics.evaluation import Places, linear_form
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Points,
    Quantity,
    degrees,
    is_constant,
    length,
)

_MAX_COEFFICIENT_DENOMINATOR = 100
_MAX_ANGLE_DENOMINATOR = 10**6
_UPPER_RIGHT = 1e3 * (1 + 1j)  # picks one of two intersections when either will do


class _CopiedAngle(NamedTuple):
    points: Points
    sign: int


class _Rotation(NamedTuple):
    """A number of degrees, plus or minus some angles that have to be copied from the figure."""

    degrees: float
    copied: tuple[_CopiedAngle, ...] = ()

    def complement(self) -> "_Rotation":
        negated = tuple(_CopiedAngle(points, -sign) for points, sign in self.copied)
        return _Rotation(90 - self.degrees, negated)


class LocusConstructor:
    """`solution` places all the points, the wanted ones too, in the instance that is shown."""

    def __init__(
        self, builder: ClassicalBuilder, names: StudentNames, solution: Places[Array]
    ) -> None:
        self._builder = builder
        self._names = names
        self._solution = solution

    def construct(self, guide: Guide, signs: SignChooser) -> Curve:
        """Draw the guide with this choice of its open signs, or raise `CannotConstruct`."""
        builder, names = self._builder, self._names
        match guide:
            case LineGuide(through, base, turns):
                rotation = self._rotation(turns, signs)
                return self._line_at_angle(names.point(through), names.points(base), rotation)
            case CircleGuide(centre, radius):
                return builder.circle_with_radius(names.point(centre), self._radius(radius))
            case BisectorGuide(ends):
                return builder.perpendicular_bisector(*names.points(ends))
            case ArcGuide(ends, turns):
                return self._circle_on_chord(names.points(ends), self._rotation(turns, signs))
            case ScaledGuide(_, original, centre, factor):
                return self._image(
                    self.construct(original, signs),
                    lambda point: builder.divide(names.point(centre), point, Fraction(factor)),
                )
            case TranslatedGuide(_, original, _, _):
                start, end = self._translation_vector(guide, signs)
                return self._image(
                    self.construct(original, signs),
                    lambda point: builder.translate(point, start, end),
                )
            case ConstraintGuide() if locus := recognise_locus(guide, names):
                return locus.construct(builder)
        raise CannotConstruct(guide)

    def _rotation(self, turns: tuple[AngleStep, ...], signs: SignChooser) -> _Rotation:
        total = 0.0
        copied = []
        for turn in turns:
            angle = self._names.expression(turn.size)
            sign = int(turn.sign(signs))
            if is_constant(angle):
                total += sign * self._builder.state.task.solved.value(angle)
            elif isinstance(angle, Quantity) and angle.kind == "angle":
                copied.append(_CopiedAngle(angle.points, sign))
            else:
                raise CannotConstruct(angle)
        return _Rotation(total, tuple(copied))

    def _line_at_angle(self, start: str, base: Points, rotation: _Rotation) -> Curve:
        """The line through `start` whose direction is that of the line `base`, rotated."""
        builder = self._builder
        angle = _modulo_half_turn(rotation.degrees)
        if not rotation.copied and (line := self._line_by_one_construction(start, base, angle)):
            return line

        # Find a second point in the direction of the base, and swing it about `start`.
        if not builder.is_on_line(start, *base):
            end = builder.translate(start, *base)
        else:
            end = base[1] if base[0] == start else base[0]
        for points, sign in rotation.copied:
            end = builder.rotate_by_copied_angle(start, end, points, sign)
        if rotation.copied and angle and (angle == 90 or builder.state.task.allows(PROTRACTOR)):
            return self._line_at_angle(start, (start, end), _Rotation(angle))
        smaller_angle = angle - 180 if angle > 90 else angle
        return builder.line(start, builder.rotate(start, end, smaller_angle))

    def _line_by_one_construction(self, start: str, base: Points, angle: float) -> Curve | None:
        """A parallel, a perpendicular, or a line that the protractor draws."""
        builder = self._builder
        if angle == 90:
            return builder.perpendicular(start, *base)
        if angle == 0 and builder.is_on_line(start, *base):
            return builder.line(*base)
        if angle == 0:
            return builder.parallel(start, *base)
        directed = Quantity("directed", (*base, start, GENERIC_POINT))
        value = degrees(Fraction(angle).limit_denominator(_MAX_ANGLE_DENOMINATOR))
        return builder.try_draw(Curve(Equation(directed, value)))

    def _circle_on_chord(self, chord: Points, inscribed_angle: _Rotation) -> Curve:
        """The circle from whose points the chord is seen at this angle (Euclid III.33)."""
        builder = self._builder
        a, b = chord
        if not inscribed_angle.copied and _modulo_half_turn(inscribed_angle.degrees) == 90:
            return builder.circle(builder.midpoint(a, b), a)
        # The radius to an end of the chord makes the complementary angle with the chord.
        radius = self._line_at_angle(a, chord, inscribed_angle.complement())
        centre = builder.intersect(radius, builder.perpendicular_bisector(a, b), near=0)
        return builder.circle(centre, a)

    def _translation_vector(self, guide: TranslatedGuide, signs: SignChooser) -> tuple[str, str]:
        """Two points of the figure, from the first to the second of which the locus is moved."""
        builder = self._builder
        base = self._names.points(guide.heading.base)
        start = base[0]
        line = self._line_at_angle(start, base, self._rotation(guide.heading.turns, signs))
        circle = builder.circle_with_radius(start, self._radius(guide.distance))
        target = builder.positions(start)[0] + guide.shift(self._solution, signs)
        return start, builder.intersect(line, circle, target)

    def _radius(self, distance: Expression) -> Expression:
        """The distance as a number, or as one length of the figure, which a compass can take."""
        distance = self._names.expression(distance)
        if is_constant(distance):
            return distance
        match distance:
            case Quantity("length", _):
                return distance
            case Call("sqrt", (Mul((Quantity("length", (a, b)), Quantity("length") as other)),)):
                return self._geometric_mean(a, b, other)
        return self._sum_of_lengths(distance)

    def _geometric_mean(self, a: str, b: str, other: Quantity) -> Quantity:
        """A length equal to √(AB · other), as the altitude in a semicircle (Euclid VI.13)."""
        builder = self._builder
        end = builder.lay_off(b, a, other, -1)
        circle = builder.circle(builder.midpoint(a, end), a)
        return length(b, builder.intersect(builder.perpendicular(b, a, b), circle, _UPPER_RIGHT))

    def _sum_of_lengths(self, expression: Expression) -> Quantity:
        """A length equal to a sum of rational multiples of lengths, laid end to end."""
        builder = self._builder
        positive_first = sorted((linear_form(expression) or {}).items(), key=lambda t: t[1] < 0)
        if not positive_first or any(quantity.kind != "length" for quantity, _ in positive_first):
            raise CannotConstruct(expression)
        segments = []
        for quantity, coefficient in positive_first:
            a, b = quantity.points
            multiple = Fraction(abs(coefficient)).limit_denominator(_MAX_COEFFICIENT_DENOMINATOR)
            segments.append((a, builder.divide(a, b, multiple)))
        start, end = segments[0]
        for segment, (_, coefficient) in zip(segments[1:], positive_first[1:], strict=True):
            end = builder.lay_off(end, start, length(*segment), -1 if coefficient > 0 else 1)
        return length(start, end)

    def _image(self, curve: Curve, transform: Callable[[str], str]) -> Curve:
        """The image of a curve under a similarity, drawn from the images of two points."""
        builder = self._builder
        points = builder.points_on(curve)
        if curve.centre:
            if points:
                through = points[0]
            else:
                other = self._any_point_but(curve.centre)
                diameter = builder.line(curve.centre, other)
                through = builder.intersect(curve, diameter, builder.positions(other))
            return builder.circle(transform(curve.centre), transform(through))
        if curve.is_circle or not points:
            raise CannotConstruct(curve.label)
        if len(points) > 1:
            second = points[1]
        else:
            other = self._any_point_but(points[0])
            circle = builder.circle(points[0], other)
            second = builder.intersect(curve, circle, builder.positions(other))
        return builder.line(transform(points[0]), transform(second))

    def _any_point_but(self, excluded: str) -> str:
        return next(point for point in self._builder.state.figure.points if point != excluded)


def _modulo_half_turn(angle: float) -> float:
    """The angle from 0° up to 180°, rounded so that it can be compared with 0 and 90 exactly."""
    return round(angle, 9) % 180
