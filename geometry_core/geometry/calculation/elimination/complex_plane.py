"""The points of a figure as complex numbers, each with one variable and one for its conjugate."""

from collections.abc import Mapping
from typing import NamedTuple

from geometry_core.cas.numbers.factorisation import signed_content
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.expressions.mathml_printer import BAR
from geometry_core.expressions.tree import IMAGINARY_UNIT, Sym
from geometry_core.geometry.calculation.evidence import FigureValues
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.protocol.deadline import Deadline


class PointVariables(NamedTuple):
    number: FieldGenerator
    conjugate: FieldGenerator


class ComplexPlane:
    """A `PlaneAlgebra`. The origin is the centre of the first circle, or else the first point."""

    def __init__(self, setting: GeometrySetting, deadline: Deadline) -> None:
        self._figure = figure = setting.figure
        circles = setting.knowledge.incidence.circles
        circle = next((each for each in circles if each.centres and len(each.points) > 1), None)
        self.origin = min(circle.centres) if circle else figure.points[0]
        self.points = [name for name in figure.points if name != self.origin]
        self.on_circle = [name for name in self.points if circle and name in circle.points]

        self.field = field = FractionField(2 * len(figure.points) + 2, deadline)
        self.figure_values = FigureValues(field)
        self._unit = field.add_generator(IMAGINARY_UNIT, "i", IMAGINARY_UNIT, is_constant=True)
        field.set_relation(self._unit, self._unit.poly**2 + 1)
        self.figure_values.values[self._unit.index] = 1j
        self.i = field.from_poly(self._unit.poly)

        # The point A is written a, unless that would confuse two points, or I with i.
        can_use_lower_case = len({name.lower() for name in figure.points}) == len(figure.points)
        self.variables: dict[str, PointVariables] = {}
        for point in self.points:
            name = point.lower() if can_use_lower_case and point != "I" else point
            barred = name[0] + BAR + name[1:]
            self.variables[point] = PointVariables(
                field.add_generator(name, "letter", Sym(name)),
                field.add_generator(barred, "letter", Sym(barred)),
            )
        self.set_unit_length(1)

    def set_unit_length(self, length: float) -> None:
        """Give the variables their values in the figure, with this length counting as 1."""
        places = self._figure.places
        for point, variables in self.variables.items():
            position = complex(places[point][0] - places[self.origin][0]) / length
            self.figure_values.values[variables.number.index] = position
            self.figure_values.values[variables.conjugate.index] = position.conjugate()

    def number_of(self, point: str) -> Scalar:
        if point == self.origin:
            return self.field.zero
        return self.field.from_poly(self.variables[point].number.poly)

    def conjugate_of(self, point: str) -> Scalar:
        if point == self.origin:
            return self.field.zero
        return self.field.from_poly(self.variables[point].conjugate.poly)

    def conjugate(self, value: Scalar) -> Scalar:
        """Exchange each variable with its conjugate, and i with −i."""
        images = list(self.field.context.gens())
        images[self._unit.index] = -self._unit.poly
        for number, conjugate in self.variables.values():
            images[number.index] = conjugate.poly
            images[conjugate.index] = number.poly
        return self.field.quotient(
            value.numerator.compose(*images), value.denominator.compose(*images)
        )

    def _hermitian_product(self, a: str, b: str, c: str, d: str) -> Scalar:
        """conj(b − a) · (d − c)."""
        first = self.conjugate_of(b) - self.conjugate_of(a)
        return first * (self.number_of(d) - self.number_of(c))

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        return (self._hermitian_product(a, b, c, d) + self._hermitian_product(c, d, a, b)) / 2

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar:
        difference = self._hermitian_product(c, d, a, b) - self._hermitian_product(a, b, c, d)
        return difference * self.i / 2

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        terms = (weight * self.number_of(point) for point, weight in weights.items())
        return [sum(terms, start=self.field.zero)]

    def primitive_part(self, value: Scalar) -> Scalar:
        """The value without any factor that is a rational number or i."""
        if value == 0:
            return value
        if (value.numerator % self._unit.poly).is_zero():
            value *= self.i
        return value / signed_content(self.field, value.numerator)

    def points_in(self, value: Scalar) -> list[str]:
        """The points whose variables it has, in the order of the figure."""
        generators = set(value.generators)
        return [point for point in self.points if generators.intersection(self.variables[point])]

    def is_homogeneous(self, value: Scalar) -> bool:
        """Have all the terms of its numerator one degree, so that its zeros ignore the scale?"""
        monomials = value.numerator.monoms()
        return len({sum(powers) - powers[self._unit.index] for powers in monomials}) <= 1

    def degree(self, value: Scalar) -> int:
        """Its degree as a length: that of the numerator, apart from i, less the denominator's."""
        degree = int(value.numerator.total_degree() - value.denominator.total_degree())
        return degree - 1 if self._unit in value.generators else degree
