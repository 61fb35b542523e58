"""Solves the givens for each point, as a rational function of the earlier points and conjugates.

A point is determined by the givens in which it is the latest point. A given that is not used leaves
its point freer than it is, which only makes the theorem proved stronger.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from geometry_core.cas.errors import LimitExceeded
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.to_tree import poly_to_tree
from geometry_core.cas.rings import factor_powers
from geometry_core.expressions.text_printer import write
from geometry_core.geometry.calculation.degeneracy import (
    MAX_TERMS_PRINTED,
    join_in_words,
    standard_conditions,
)
from geometry_core.geometry.calculation.elimination.calculus import count_terms
from geometry_core.geometry.calculation.elimination.complex_plane import ComplexPlane
from geometry_core.geometry.calculation.elimination.substitution import (
    Substitution,
    substitute_generators,
)

_MAX_TERMS_FACTORISED = 599
_MAX_POINTS_SEARCHED = 5  # for the geometric meaning of a divisor


class PointSolution(NamedTuple):
    """Both of a point's variables if the givens fix it, or its conjugate if it is on a curve."""

    images: Substitution
    condition: str = ""  # under which that holds, in words


class _Root(NamedTuple):
    value: Scalar
    condition: str


class ComplexSolver:
    def __init__(
        self, plane: ComplexPlane, givens: Sequence[Scalar], on_unit_circle: Sequence[str]
    ) -> None:
        """The `givens` are zero. For the points on the unit circle, conj(z) is 1/z."""
        self._plane = plane
        self._field = plane.field
        self._is_nonzero = plane.figure_values.is_nonzero
        self._on_unit_circle = on_unit_circle
        self._reciprocals = {
            plane.variables[point].conjugate: 1 / plane.number_of(point) for point in on_unit_circle
        }
        self.solutions: dict[str, PointSolution] = {}  # in the order of the figure
        for point in plane.points:
            equations = [given for given in givens if plane.points_in(given)[-1:] == [point]]
            with suppress(LimitExceeded):
                solution = self._solve(point, [*equations, *map(plane.conjugate, equations)])
                if solution.images:
                    self.solutions[point] = solution

    def solution_for(self, point: str) -> PointSolution:
        """For a point that is merely on the unit circle, the conjugates of all such points."""
        return self.solutions.get(point, PointSolution(self._reciprocals))

    def solved_points(self, value: Scalar) -> list[str]:
        """The points whose solutions would change the value, the last first."""
        generators = set(value.generators)
        solutions = reversed(self.solutions.items())
        return [point for point, solution in solutions if generators & set(solution.images)]

    def removable_points(self, value: Scalar) -> list[str]:
        """The solved points, and then those on the unit circle whose conjugates it has."""
        solved = self.solved_points(value)
        conjugated = [
            point
            for point in reversed(self._on_unit_circle)
            if self._plane.variables[point].conjugate in value.generators and point not in solved
        ]
        return solved + conjugated

    def _clear(self, value: Scalar, images: Substitution) -> Scalar:
        """The numerator after the substitution."""
        return self._field.from_poly(substitute_generators(value, images).numerator)

    def _solve(self, point: str, equations: list[Scalar]) -> PointSolution:
        """Solve for the conjugate first, and then for the point itself if the rest fix it."""
        number, conjugate = self._plane.variables[point]
        equations = [self._clear(equation, self._reciprocals) for equation in equations]
        equations.sort(key=count_terms)
        images: Substitution = {}
        conditions = []
        if point not in self._on_unit_circle:
            root = next(self._roots(equations, point, conjugate), None)
            if root:
                images = {conjugate: root.value}
                conditions.append(root.condition)
                equations = [self._clear(equation, images) for equation in equations]
        equations = [equation for equation in equations if conjugate not in equation.generators]
        if root := next(self._roots(equations, point, number), None):
            mirrored = substitute_generators(self._plane.conjugate(root.value), self._reciprocals)
            images = {number: root.value, conjugate: mirrored}
            conditions.append(root.condition)
        return PointSolution(images, join_in_words(conditions))

    def _roots(
        self, equations: list[Scalar], point: str, variable: FieldGenerator
    ) -> Iterator[_Root]:
        """Rational values that the equations force on one of the point's variables.

        An equation serves if just one of its factors vanishes in the figure, and that factor is
        linear in the variable, or quadratic with an earlier point as its other root.
        """
        field = self._field
        for equation in equations:
            if variable not in equation.generators or count_terms(equation) > _MAX_TERMS_FACTORISED:
                continue
            factors = [factor for factor, _ in factor_powers(equation.numerator)]
            vanishing = [factor for factor in factors if not self._is_nonzero(factor)]
            if len(vanishing) != 1:
                continue
            coefficients = field.coefficients(vanishing[0], variable)
            if len(coefficients) not in (2, 3) or not self._is_nonzero(coefficients[-1]):
                continue
            divisors = [coefficients[-1], *(each for each in factors if each is not vanishing[0])]
            condition = join_in_words(
                self.describe_nonzero(divisor) for divisor in divisors if not divisor.is_constant()
            )
            ascending = list(map(field.from_poly, coefficients))
            if len(ascending) == 2:
                yield _Root(-ascending[0] / ascending[1], condition)
            else:
                yield from self._second_roots(ascending, point, variable, condition)

    def _second_roots(
        self, coefficients: list[Scalar], point: str, variable: FieldGenerator, condition: str
    ) -> Iterator[_Root]:
        """Where an earlier point is one root of the quadratic, Vieta's formula gives the other."""
        plane = self._plane
        c, b, a = coefficients
        is_conjugate = variable is plane.variables[point].conjugate
        for earlier in (plane.origin, *plane.points[: plane.points.index(point)]):
            known = plane.conjugate_of(earlier) if is_conjugate else plane.number_of(earlier)
            difference = (self._field.from_poly(variable.poly) - known).numerator
            if self._is_nonzero(difference) and self._follows((a * known + b) * known + c):
                root = substitute_generators(-b / a - known, self._reciprocals)
                yield _Root(root, join_in_words([condition, self.describe_nonzero(difference)]))

    def _follows(self, value: Scalar) -> bool:
        """Do the solutions so far make it zero?"""
        if self._is_nonzero(value.numerator):
            return False
        while points := self.removable_points(value):
            value = self._clear(value, self.solution_for(points[0]).images)
        return value == 0

    def describe_nonzero(self, divisor: MPoly) -> str:
        """In words, the condition that the divisor is not zero. Empty if it always holds."""
        if len(divisor) > _MAX_TERMS_FACTORISED:
            return self._describe_factor(divisor)
        return join_in_words(self._describe_factor(factor) for factor, _ in factor_powers(divisor))

    def _describe_factor(self, factor: MPoly) -> str:
        plane = self._plane
        primitive = plane.primitive_part(self._field.from_poly(factor))
        points = plane.points_in(primitive)
        if primitive.is_constant or (len(points) == 1 and points[0] in self._on_unit_circle):
            return ""
        if len(points) < _MAX_POINTS_SEARCHED:
            for value, meaning in standard_conditions(plane, [plane.origin, *points]):
                multiple = plane.primitive_part(value).numerator
                if value != 0 and (multiple % primitive.numerator).is_zero():
                    return meaning
        if len(factor) > MAX_TERMS_PRINTED:
            return "a long polynomial ≠ 0"
        return f"{write(poly_to_tree(self._field, factor))} ≠ 0"
