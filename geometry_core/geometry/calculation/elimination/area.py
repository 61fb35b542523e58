"""The area method, whose quantities are signed areas, Pythagorean differences and ratios."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from geometry_core.algebra.chain.line_parser import ChainLine
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.factorisation import signed_content
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.to_tree import poly_to_tree, scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Node,
    Num,
    Pow,
    Sym,
    as_rational,
    map_children,
    substitute_variables,
    variables_of,
)
from geometry_core.expressions.vector_products import Grades
from geometry_core.geometry.calculation.conditions import (
    exact_value,
    goal_conditions,
    parallel_ratio,
)
from geometry_core.geometry.calculation.elimination.area_lemmas import (
    drop_flat_areas,
    eliminate_point,
    elimination_images,
)
from geometry_core.geometry.calculation.elimination.area_quantities import (
    AreaQuantities,
    AreaQuantity,
)
from geometry_core.geometry.calculation.elimination.calculus import (
    MAX_EXPONENT,
    SETUP_SECONDS,
    SUBSCRIPTS_TO_DIGITS,
    EliminationResult,
    EliminationState,
    PointCalculus,
    count_terms,
)
from geometry_core.geometry.calculation.elimination.constructions import (
    PointConstructions,
    PointFormula,
)
from geometry_core.geometry.calculation.elimination.free_identities import is_free_identity
from geometry_core.geometry.calculation.elimination.substitution import substitute_generators
from geometry_core.geometry.calculation.triangular import CoordinateModel
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote

POINT_NAMES = r"[A-Z][A-Z\d₀-₉']*"  # a pattern for several names in a row
# An area may be written S_ABC, S_{ABC}, S(ABC) or [ABC], and P in the first three ways.
_QUANTITY = re.compile(
    rf"[SP]_\{{?{POINT_NAMES}\}}?|[SP]\({POINT_NAMES}\)|\[{POINT_NAMES}\]|{POINT_NAMES}"
)
_MAX_TERMS_OF_PRINTED_DIVISOR = 3


class AreaCalculus(PointCalculus):
    """In a tree, a quantity is a symbol with a name such as "S_ABC", "P_ABC" or "AB"."""

    skill = "the area method"
    sign_advice = "Check your signs: exchanging two corners negates an area."
    _notation_advice = (
        "Write S_ABC for an area, P_ABC for AB² + CB² − AC², and AB for a directed length."
    )

    def __init__(
        self,
        setting: GeometrySetting,
        names: NameScope,
        quantities: AreaQuantities | None = None,
        grades: Grades | None = None,
    ) -> None:
        """The last two arguments are for the vector method, which has other quantities."""
        self.quantities = quantities = quantities or AreaQuantities(setting.figure)
        # Coordinates serve only to decide what follows from the givens, by Wu's method.
        self._coordinates = CoordinateModel(setting)
        self.set_deadline(Deadline.after(SETUP_SECONDS))
        self._constructions = PointConstructions(setting, quantities, self._coordinates.follows)
        parameters = self._constructions.parameters
        self.legend = "; ".join(parameters.values())
        vocabulary = replace(
            names.vocabulary,
            letters=frozenset(parameters),
            constants={},
            admits=lambda _: False,
            grades=grades,
        )
        super().__init__(setting, quantities.field, quantities.figure_values, vocabulary)
        try:
            value = self._start_value()
        except Undecided:
            need = "needs a goal that areas and squared lengths can express."
            raise ReadError(f"{self.skill.capitalize()} {need}") from None
        names = replace(names, vocabulary=vocabulary)
        self.start = EliminationState(names, value, self.to_tree(value))

    def _start_value(self) -> Scalar:
        """The quantity sought, or a value that is zero when the goal holds."""
        setting, quantities = self.setting, self.quantities
        if setting.sought is None:
            value, *others = goal_conditions(setting.goal, quantities, setting.figure)
            if others:
                # Real numbers are all zero just when the sum of their squares is.
                value = sum((other * other for other in others), start=value * value)
            return value if value == 0 else value / signed_content(self.field, value.numerator)
        if ends := parallel_ratio(setting.sought, self._coordinates.follows):
            ratio = quantities.length(*ends[:2]) / quantities.length(*ends[2:])
            return ratio if self.figure_values.real_value(ratio) > 0 else -ratio
        return exact_value(setting.sought, quantities, setting.figure)

    def set_deadline(self, deadline: Deadline) -> None:
        self.quantities.field.deadline = deadline
        self._coordinates.field.deadline = deadline

    def parse(self, typed: TypedLine) -> ChainLine:
        return self._parse_with_placeholders(typed, _QUANTITY, self._read_quantity)

    def _read_quantity(self, match: re.Match[str]) -> Node:
        text = match[0].translate(SUBSCRIPTS_TO_DIGITS)
        prefix = ""
        if text.startswith("["):
            prefix = "S_"
        elif text[1:2] in ("_", "("):
            prefix, text = f"{text[0]}_", text[1:]
        points = self.quantities.split_names(text.strip("_(){}[]"))
        if len(points) not in ((3, 4) if prefix else (2,)):
            message = f"{quote(match[0])} is no quantity of this figure. {self._notation_advice}"
            raise ReadError(message, match.span())
        return Sym(prefix + "".join(points))

    def quantity_value(self, tree: Node) -> Scalar | None:
        quantities = self.quantities
        match tree:
            case Sym(name) if name in self.vocabulary.letters:
                return self.field.from_poly(self.field.by_key[tree].poly)
            case Sym(name) if name.startswith("S_"):
                return self._area(*quantities.split_names(name[2:]))
            case Sym(name) if name.startswith("P_"):
                return self._pythagoras(*quantities.split_names(name[2:]))
            case Sym(name):
                return quantities.length(*quantities.split_names(name))
            case Pow(Sym(name), exponent):
                # An even power of AB is one of the true length, and not of the directed one.
                power, ends = as_rational(exponent), quantities.split_names(name)
                if ends and power is not None and power in range(2, MAX_EXPONENT + 1, 2):
                    return quantities.square(*ends) ** (int(power) // 2)
        return None

    def _area(self, a: str, b: str, c: str, d: str | None = None) -> Scalar:
        triangle = self.quantities.area(a, b, c)
        return triangle if d is None else triangle + self.quantities.area(a, c, d)

    def _pythagoras(self, a: str, b: str, c: str, d: str | None = None) -> Scalar:
        pythagoras = self.quantities.pythagoras
        return pythagoras(a, b, c) if d is None else pythagoras(a, b, d) - pythagoras(c, b, d)

    def to_tree(self, value: Scalar) -> Node:
        return _join_powers(scalar_to_tree(value, factored=count_terms(value) > 2))

    def removable_points(self, value: Scalar) -> list[str]:
        points = reversed(self.quantities.points_in(value))
        return [point for point in points if point in self._constructions.formulas]

    def formulas_for(self, value: Scalar, point: str) -> list[PointFormula]:
        """The point's formulas, first those along a line on which the value has a length."""
        ends = {
            name
            for kind, points in self.quantities.meanings_in(value).values()
            if kind == "length" and point in points
            for name in points
        }
        formulas = self._constructions.formulas[point]
        return sorted(formulas, key=lambda each: (-len(ends & set(each.line)), not each.line))

    def eliminate(self, value: Scalar, point: str) -> EliminationResult:
        formula = self.formulas_for(value, point)[0]
        value = eliminate_point(self.quantities, value, point, formula)
        value = drop_flat_areas(self.quantities, value, self._constructions.collinear)
        return EliminationResult(value, formula.condition)

    def quantities_after(self, value: Scalar, point: str) -> list[set[FieldGenerator]]:
        ways = []
        for formula in self.formulas_for(value, point):
            with suppress(Undecided):
                images = elimination_images(self.quantities, value, point, formula)
                brought_in = {each for image in images.values() for each in image.generators}
                ways.append((set(value.generators) - images.keys()) | brought_in)
        return ways

    def split(self, value: Scalar) -> Scalar | None:
        """The quantity is split at the first point that serves, of those before its last."""
        meanings = self.quantities.meanings_in(value)
        if len(meanings) != 1:
            return None
        ((generator, quantity),) = meanings.items()
        for point in self.setting.figure.points[: self.rank(value)]:
            image = self.quantities.split_at(quantity, point)
            if image is not None and len(image.generators) > 1:
                return substitute_generators(value, {generator: image})
        return None

    def holds_unsigned(self, first: Node, second: Node) -> bool:
        lengths: dict[str, Node] = {}
        for name in (*variables_of(first), *variables_of(second)):
            ends = self.quantities.split_names(name)
            if len(ends) != 2:
                return False
            start, end = (self.quantities.positions[point] for point in ends)
            lengths[name] = Num(Fraction(abs(end - start)))
        try:
            left, right = (
                self.figure_values.real_value(self.evaluate(substitute_variables(side, lengths)))
                for side in (first, second)
            )
        except Undefined:
            return False
        return math.isclose(left, right, rel_tol=1e-9, abs_tol=1e-12)

    def is_identity(self, value: Scalar) -> bool:
        return is_free_identity(self.quantities, value)

    def describe_nonzero(self, divisor: MPoly) -> str:
        generators = self.field.generators_in(divisor)
        if len(divisor) == len(generators) == 1 and generators[0] in self.quantities.meanings:
            return _describe_nonzero_quantity(self.quantities.meanings[generators[0]])
        if len(divisor) > _MAX_TERMS_OF_PRINTED_DIVISOR:
            return "none of the long denominators is zero"
        return f"{write(poly_to_tree(self.field, divisor))} ≠ 0"


def _describe_nonzero_quantity(quantity: AreaQuantity) -> str:
    kind, points = quantity
    if kind == "S":
        return f"{listed(list(points))} are not in line"
    if kind == "P":
        a, b, c = points
        return f"{b}{a} is not perpendicular to {b}{c}"
    if kind in ("square", "length"):
        return f"{points[0]} is not {points[1]}"
    a, b, c, d = points
    return f"{a}{b} is not {'perpendicular' if kind == 'dot' else 'parallel'} to {c}{d}"


def _join_powers(tree: Node) -> Node:
    """AB² is one generator, so its square comes out as (AB²)². This writes that as AB⁴."""
    if isinstance(tree, Pow) and isinstance(tree.base, Pow):
        return tree.base.base ** (2 * (as_rational(tree.exponent) or 0))
    return map_children(tree, _join_powers)
