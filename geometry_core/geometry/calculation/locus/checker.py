"""Checks the lines of a locus problem, each of which is an equation in the coordinates.

An equation is accepted if it follows from the givens, by Wu's method. The work is finished by an
irreducible equation in x and y alone.
"""

from dataclasses import dataclass, replace

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.errors import LimitExceeded, Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.rings import factor_powers
from geometry_core.expressions.condition_parser import read_condition
from geometry_core.expressions.tree import Condition, Relation, parts_of
from geometry_core.geometry.calculation.locus.coordinates import LocusCoordinates
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed, Verdict


@dataclass(frozen=True)
class LocusState:
    names: NameScope
    written: tuple[str, ...] = ()  # the accepted equations, as texts of normalised polynomials
    is_complete: bool = False
    has_working: bool = False  # whether some equation has been more than a multiple of the curve


class _FalseInFigure(Exception):
    """The coordinates of the figure do not satisfy an equation."""


class LocusChecker:
    skill = "finding a locus"

    def __init__(self, coordinates: LocusCoordinates, names: NameScope) -> None:
        self.coordinates = coordinates
        vocabulary = replace(
            names.vocabulary, letters=frozenset(coordinates.variable_names), admits=lambda _: False
        )
        self.start = LocusState(replace(names, vocabulary=vocabulary))
        traced = coordinates.traced
        self.goal = Displayed(
            f"The equation of the curve that {traced} traces", (("point", traced),)
        )

    def read(self, state: LocusState, typed: TypedLine) -> Displayed:
        condition, _ = _read_equations(state, typed)
        return display(condition)

    def judge(
        self, state: LocusState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, LocusState]:
        """Every equation of the line must follow from the givens."""
        condition, equations = _read_equations(state, typed)
        reading = display(condition)
        field = self.coordinates.field
        field.deadline = deadline
        generator_count = len(field.generators)
        try:
            polys = [self._prove(equation, typed) for equation in equations]
        except _FalseInFigure:
            message = "The points in the figure do not meet that equation."
            return verdict("false", message, reading, "false"), state
        except Undefined as cause:
            return verdict("false", f"That has no value: {cause}.", reading, "undefined"), state
        except LimitExceeded:
            raise Undecided from None
        finally:
            field.forget_since(generator_count)
        return self._accept(state, [poly for poly in polys if not poly.is_zero()], reading)

    def _prove(self, equation: Relation, typed: TypedLine) -> MPoly:
        """The equation's normalised polynomial, once it is shown to follow from the givens.

        Raises `_FalseInFigure`, `Undecided`, or `ReadError` if it is not polynomial.
        """
        coordinates = self.coordinates
        generator_count = len(coordinates.field.generators)
        value = coordinates.evaluate(equation.left) - coordinates.evaluate(equation.right)
        # A root or a function would have been added to the field as a new generator.
        if not isinstance(value, Scalar) or len(coordinates.field.generators) > generator_count:
            raise ReadError("Keep to polynomials: square both sides to clear a root.", typed.span)
        if value == 0:
            return value.numerator
        is_nonzero = coordinates.evidence.is_nonzero
        if is_nonzero(value.numerator) or not is_nonzero(value.denominator):
            raise _FalseInFigure
        if not coordinates.chain.vanishes(value.numerator):
            raise Undecided
        return coordinates.normalise(value.numerator)

    def _accept(
        self, state: LocusState, polys: list[MPoly], reading: Displayed
    ) -> tuple[Verdict, LocusState]:
        """The verdict on true equations, which is "ok" unless they give the answer with no work."""
        coordinates = self.coordinates
        parameters = set(coordinates.parameters)
        curves = [p for p in polys if parameters.isdisjoint(coordinates.field.generators_in(p))]
        is_answer = any(map(_is_irreducible, curves))
        if is_answer and parameters and not state.has_working:
            message = (
                "That is right, but it has to be reached. Start by writing a given as an equation."
            )
            return verdict("unjustified", message, reading, "no-working"), state
        message = "Yes, that holds as the figure moves."
        note = ""
        if is_answer:
            note = f"{coordinates.traced} stays on this curve, though it need not reach all of it."
        elif curves:
            message += " It has a factor that is not needed."
        written = (*state.written, *map(str, polys))
        has_working = state.has_working or any(map(self._involves_parameters, polys))
        after = LocusState(state.names, written, state.is_complete or is_answer, has_working)
        return replace(verdict("ok", message, reading), note=note), after

    def _involves_parameters(self, poly: MPoly) -> bool:
        """Has it a coordinate besides x and y, in a factor that is zero in the figure?"""
        coordinates = self.coordinates
        generators = coordinates.field.generators_in(coordinates.chain.vanishing_part(poly))
        return not set(coordinates.parameters).isdisjoint(generators)


def _read_equations(state: LocusState, typed: TypedLine) -> tuple[Condition, list[Relation]]:
    """The line, and the equations that "and" joins in it."""
    condition = read_condition(typed.text, state.names.vocabulary, typed.start)
    parts = parts_of(condition, "and")
    equations = [part for part in parts if isinstance(part, Relation) and part.sign == "="]
    if len(equations) < len(parts):
        raise ReadError("Write an equation in the coordinates, such as x² + y² = 4.", typed.span)
    return condition, equations


def _is_irreducible(poly: MPoly) -> bool:
    return [multiplicity for _, multiplicity in factor_powers(poly)] == [1]
