"""The method of complex numbers, in which the point A is a, and conj(a) is its conjugate.

If the figure has a circle with a named centre, and nothing in the problem depends on the scale,
that circle is the unit circle.
"""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.chain.line_parser import ChainLine
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.normal_forms.forms import complexity
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.mathml_printer import BAR
from geometry_core.expressions.tree import IMAGINARY_UNIT, Call, Node, Pow, Sym, as_rational
from geometry_core.geometry.calculation.basic_relations import BasicRelation, basic_relations
from geometry_core.geometry.calculation.conditions import (
    exact_value,
    goal_conditions,
    parallel_ratio,
    statement_conditions,
)
from geometry_core.geometry.calculation.elimination.calculus import (
    SETUP_SECONDS,
    SUBSCRIPTS_TO_DIGITS,
    EliminationResult,
    EliminationState,
    PointCalculus,
)
from geometry_core.geometry.calculation.elimination.complex_plane import ComplexPlane
from geometry_core.geometry.calculation.elimination.complex_solver import ComplexSolver
from geometry_core.geometry.calculation.elimination.substitution import substitute_generators
from geometry_core.geometry.calculation.triangular import CoordinateModel
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.terms.statements import atoms
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

_ANY_BAR = f"[{BAR}\N{COMBINING OVERLINE}]"


class ComplexCalculus(PointCalculus):
    skill = "the method of complex numbers"
    sign_advice = "Check your signs, and which letters are conjugated."

    def __init__(self, setting: GeometrySetting, names: NameScope) -> None:
        self._plane = plane = ComplexPlane(setting, Deadline.after(SETUP_SECONDS))
        vocabulary = replace(
            names.vocabulary, constants={"i": IMAGINARY_UNIT}, admits=lambda _: False
        )
        super().__init__(setting, plane.field, plane.figure_values, vocabulary)
        givens = self._translate_givens()
        try:
            value = self._start_value()
        except Undecided:
            message = "Complex numbers need a goal that is a polynomial in the points."
            raise ReadError(message) from None

        self.legend = f"{plane.origin} is at 0"
        on_unit_circle = []
        answer_has_units = setting.sought is not None and plane.degree(value) != 0
        if (
            plane.on_circle
            and all(map(plane.is_homogeneous, [*givens, value]))
            and not answer_has_units
        ):
            on_unit_circle = plane.on_circle
            plane.set_unit_length(abs(self.figure_values.value(plane.number_of(on_unit_circle[0]))))
            self.legend += ", and its circle has radius 1"
        self.solver = ComplexSolver(plane, givens, on_unit_circle)

        tree = self._usual_goal_tree()
        if tree is None:
            tree = self.to_tree(value)
        else:
            value = self.evaluate(tree)
        self.start = EliminationState(replace(names, vocabulary=vocabulary), value, tree)

    def _translate_givens(self) -> list[Scalar]:
        """Values that the givens make zero. A given that is no polynomial is left out."""
        zeros: list[Scalar] = []
        for atom in atoms(self.setting.problem.statements):
            with suppress(Undecided):
                conditions = statement_conditions(atom, self._plane, self.setting.figure)
                zeros += map(self._plane.primitive_part, conditions)
        return zeros

    def _start_value(self) -> Scalar:
        """The quantity sought, or a value that is zero when the goal holds."""
        setting, plane = self.setting, self._plane
        if setting.sought is None:
            conditions = goal_conditions(setting.goal, plane, setting.figure)
            parts = list(map(plane.primitive_part, conditions))
            if len(parts) == 1:
                return parts[0]
            # They are all zero just when the sum of their squared moduli is.
            return sum((part * plane.conjugate(part) for part in parts), start=self.field.zero)
        if ends := parallel_ratio(setting.sought, CoordinateModel(setting).follows):
            a, b, c, d = map(plane.number_of, ends)
            ratio = (b - a) / (d - c)
            return ratio if self.figure_values.real_value(ratio) > 0 else -ratio
        return exact_value(setting.sought, plane, setting.figure)

    def _usual_goal_tree(self) -> Node | None:
        """The commonest goals as books write them, with their brackets not multiplied out."""
        goals = atoms(self.setting.goal)
        if len(goals) != 1:
            return None
        match basic_relations(goals[0]):
            case [BasicRelation("collinear" as kind, (a, b, d))]:
                c = a
            case [BasicRelation("parallel" | "perpendicular" | "equal" as kind, (a, b, c, d))]:
                pass
            case _:
                return None
        u, u_bar = self._vector_trees(a, b)
        v, v_bar = self._vector_trees(c, d)
        if kind == "equal":
            return u * u_bar - v * v_bar
        if kind == "perpendicular":
            return u * v_bar + u_bar * v
        return u * v_bar - u_bar * v

    def _vector_trees(self, start: str, end: str) -> tuple[Node, Node]:
        """The difference of two points, and its conjugate."""
        number_of, conjugate_of = self._plane.number_of, self._plane.conjugate_of
        return (
            scalar_to_tree(number_of(end)) - scalar_to_tree(number_of(start)),
            scalar_to_tree(conjugate_of(end)) - scalar_to_tree(conjugate_of(start)),
        )

    def parse(self, typed: TypedLine) -> ChainLine:
        """A point may be typed in either case, and with a bar over its first letter."""
        plane = self._plane
        points = (plane.origin, *plane.points)
        point_named = {point.lower(): point for point in points if point != "I"}
        point_named |= {point: point for point in points}
        patterns = [
            f"{re.escape(name[0])}{_ANY_BAR}?{re.escape(name[1:])}"
            for name in sorted(point_named, key=len, reverse=True)
        ]

        def read_point(match: re.Match[str]) -> Node | None:
            name = re.sub(_ANY_BAR, "", match[0])
            if name not in point_named:
                return None
            point = point_named[name]
            if point == plane.origin:
                return Sym(point.lower())
            variables = plane.variables[point]
            return variables.number.tree if name == match[0] else variables.conjugate.tree

        # Decomposing a character such as ā separates its bar from its letter.
        text = unicodedata.normalize("NFD", typed.text.translate(SUBSCRIPTS_TO_DIGITS))
        # "conj" is matched first, so that its letters are not taken for points.
        pattern = re.compile("|".join(["conj", *patterns]))
        return self._parse_with_placeholders(TypedLine(text, typed.start), pattern, read_point)

    def quantity_value(self, tree: Node) -> Scalar | None:
        match tree:
            case Sym(name) if name in self.field.by_key:
                return self.field.from_poly(self.field.by_key[name].poly)
            case Sym():
                return self.field.zero  # Only the origin has no variable.
            case Call("conj", (inner,)):
                return self._plane.conjugate(self.evaluate(inner))
            case Pow(Call("abs", (inner,)), exponent) if as_rational(exponent) == 2:
                value = self.evaluate(inner)
                return value * self._plane.conjugate(value)
        return self._plane.i if tree == IMAGINARY_UNIT else None

    def to_tree(self, value: Scalar) -> Node:
        """Expanded or factorised, whichever is shorter, and with no factor i in the denominator."""
        i = self._plane.i
        if (value.denominator % i.numerator).is_zero():
            numerator = -i * self.field.from_poly(value.numerator)
            value = self.field.quotient(numerator.numerator, value.denominator / i.numerator)
        return min(scalar_to_tree(value), scalar_to_tree(value, factored=True), key=complexity)

    def removable_points(self, value: Scalar) -> list[str]:
        return self.solver.removable_points(value)

    def rank(self, value: Scalar) -> int:
        """Replacing conjugates on the unit circle does not count as progress here."""
        return max(map(self._plane.points.index, self.solver.solved_points(value)), default=-1)

    def eliminate(self, value: Scalar, point: str) -> EliminationResult:
        images, condition = self.solver.solution_for(point)
        return EliminationResult(substitute_generators(value, images), condition)

    def describe_nonzero(self, divisor: MPoly) -> str:
        return self.solver.describe_nonzero(divisor)
