"""Hints for a locus: write the givens as equations, then eliminate variables by resultants."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FieldGenerator
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.rings import degree_in
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Relation
from geometry_core.geometry.calculation.coordinate_texts import HOW_TO_TRANSLATE
from geometry_core.geometry.calculation.locus.checker import LocusState
from geometry_core.geometry.calculation.locus.coordinates import LocusCoordinates
from geometry_core.geometry.reading.printer import write as write_statement
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion


class _SolutionLine(NamedTuple):
    poly: MPoly
    look: str
    how: str


class LocusHinter:
    """Works out one solution, and suggests the lines of it that have not been written."""

    def __init__(self, coordinates: LocusCoordinates) -> None:
        self._coordinates = coordinates

    def steps(self, state: LocusState, deadline: Deadline) -> Iterator[Suggestion]:
        self._coordinates.field.deadline = deadline
        for poly, look, how in self._solution:
            if str(self._coordinates.normalise(poly)) not in state.written:
                yield Suggestion(self._write_equation(poly), look, how)

    def outlook(self, state: LocusState) -> str:
        return "Write each given as an equation. Then get rid of every letter but x and y."

    @cached_property
    def _solution(self) -> list[_SolutionLine]:
        """The givens, then resultants, and last the curve."""
        lines = [
            _SolutionLine(
                hypothesis.poly,
                f"Write an equation that says that {write_statement(hypothesis.atom)}.",
                HOW_TO_TRANSLATE,
            )
            for hypothesis in self._coordinates.hypotheses()
            if not hypothesis.poly.is_constant()
        ]
        polys = [line.poly for line in lines]
        while choice := self._choose_pivot(polys):
            polys, resultants = self._eliminate(polys, *choice)
            lines += resultants
        if polys:
            curve = self._coordinates.chain.vanishing_part(polys[0])
            how = "Factor it, and keep the factor that is zero in the figure."
            lines.append(_SolutionLine(curve, "Only x and y are left.", how))
        return lines

    def _choose_pivot(self, polys: list[MPoly]) -> tuple[MPoly, FieldGenerator] | None:
        """A variable to eliminate, and the simplest equation that has it. None if none is left."""

        def difficulty(choice: tuple[MPoly, FieldGenerator]) -> tuple[int, int, int]:
            poly, variable = choice
            leading_coefficient = self._coordinates.field.coefficients(poly, variable)[-1]
            return degree_in(poly, variable.index), len(leading_coefficient), len(poly)

        choices = [
            (poly, variable)
            for poly in polys
            for variable in self._coordinates.parameters
            if degree_in(poly, variable.index) > 0
        ]
        return min(choices, key=difficulty, default=None)

    def _eliminate(
        self, polys: list[MPoly], pivot: MPoly, variable: FieldGenerator
    ) -> tuple[list[MPoly], list[_SolutionLine]]:
        """The other equations without the variable, and a line for each that has changed.

        Of a resultant, only the factors that vanish in the figure are kept.
        """
        name = write(variable.tree)
        remaining, lines = [], []
        for poly in polys:
            if poly is pivot:
                continue
            self._coordinates.field.deadline.check()
            if degree_in(poly, variable.index) <= 0:
                remaining.append(poly)
                continue
            resultant = poly.resultant(pivot, variable.index)
            resultant = self._coordinates.chain.vanishing_part(resultant)
            if not resultant.is_constant():
                how = (
                    f"Use {self._write_equation(pivot)} to remove {name} from another equation. "
                    "Drop any factor that is not zero in the figure."
                )
                remaining.append(resultant)
                lines.append(_SolutionLine(resultant, f"Get rid of {name}.", how))
        return remaining, lines

    def _write_equation(self, poly: MPoly) -> str:
        left = self._coordinates.field.from_poly(self._coordinates.normalise(poly))
        return write(Relation(scalar_to_tree(left), "=", ZERO))
