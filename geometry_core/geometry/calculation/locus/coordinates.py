"""Coordinates for a locus problem: numbers for the fixed points, and variables for the others."""

from collections.abc import Mapping
from fractions import Fraction

from geometry_core.algebra.procedure.worksheet import MAX_GENERATORS
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.geometry.calculation.triangular import CoordinateModel
from geometry_core.geometry.deduction.setting import GeometrySetting


class LocusCoordinates(CoordinateModel):
    """The traced point is (x, y), and the other moving points are (x1, y1), (x2, y2) and so on."""

    def __init__(
        self,
        setting: GeometrySetting,
        fixed: Mapping[str, complex],
        traced: str,
        system: NumberSystem,
    ) -> None:
        self._fixed = fixed
        self.traced = traced
        # The coordinates are variables of this evaluator, so it can evaluate a student's formula.
        self.evaluate = exact_evaluator(system, MAX_GENERATORS)
        self.variable_names: list[str] = []
        super().__init__(setting, self.evaluate.numbers.field)

    @property
    def parameters(self) -> list[FieldGenerator]:
        """The variables other than x and y, which are to be eliminated."""
        return self.variables[2:]

    def _place_points(self) -> None:
        for name, position in self._fixed.items():
            self.at[name] = self._decimal(position.real), self._decimal(position.imag)
        others = (p for p in self.figure.points if p != self.traced and p not in self._fixed)
        for number, name in enumerate([self.traced, *others]):
            position = self.figure.places[name][0]
            suffix = str(number) if number else ""
            x = self._add_variable(f"x{suffix}", position.real)
            y = self._add_variable(f"y{suffix}", position.imag)
            self.at[name] = x, y

    def _decimal(self, value: float) -> Scalar:
        """The decimal that the author wrote, without the error of its binary form."""
        return self.field.number(Fraction(f"{value:.9f}"))

    def _add_variable(self, name: str, value_in_figure: float) -> Scalar:
        variable = self.evaluate.numbers.variable(name, "real")
        (generator,) = variable.generators
        self.variables.append(generator)
        self.variable_names.append(name)
        self.evidence.values[generator.index] = float(value_in_figure)
        return variable
