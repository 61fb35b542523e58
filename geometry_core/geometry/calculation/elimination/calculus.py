"""What the checker and the hinter need from a notation in which points can be eliminated."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from operator import add, mul
from typing import NamedTuple

from geometry_core.algebra.chain.line_parser import ChainLine, read_chain_line
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.errors import Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    as_rational,
    children,
    substitute_variables,
)
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.geometry.calculation.evidence import FigureValues
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

# For a result with more terms than this, the student may write "eliminate M" instead.
MAX_TERMS_TO_WRITE = 16
MAX_EXPONENT = 12
SETUP_SECONDS = 4
SUBSCRIPTS_TO_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SPACE_BEFORE_EXPONENT = re.compile(r" (?=[²³^⁴-⁹])")


@dataclass(frozen=True)
class EliminationState:
    names: NameScope
    value: Scalar  # of the last line
    tree: Node | None  # that line as it was written, or None after "eliminate M"
    conditions: tuple[str, ...] = ()  # the non-degeneracy conditions so far, in words
    is_complete: bool = False
    has_working: bool = False  # whether some line has done more than rearrange the start


class EliminationResult(NamedTuple):
    value: Scalar
    condition: str  # under which it equals the value before; empty if there is none


def count_terms(value: Scalar) -> int:
    """The terms of the numerator and of the denominator, where a denominator of 1 has none."""
    return len(value.numerator) + len(value.denominator) - 1


class PointCalculus(ABC):
    """A notation for the quantities of one figure, with the rules that eliminate its points.

    Quantities are the generators of an exact field, so a line is a rational function in them. A
    subclass sets `start`, and raises `ReadError` if it cannot express the goal.
    """

    skill: str
    sign_advice: str  # for a student whose line is the negative of the right one
    start: EliminationState
    legend: str = ""  # what the student must know of the symbols, shown under "Where"

    def __init__(
        self,
        setting: GeometrySetting,
        field: FractionField,
        figure_values: FigureValues,
        vocabulary: Vocabulary,
    ) -> None:
        self.setting = setting
        self.field = field
        self.figure_values = figure_values
        self.vocabulary = vocabulary

    @abstractmethod
    def parse(self, typed: TypedLine) -> ChainLine:
        """The expressions of a line. Raises `ReadError`."""

    @abstractmethod
    def quantity_value(self, tree: Node) -> Scalar | None:
        """The value of a tree that is in this notation, or None if it is plain arithmetic."""

    @abstractmethod
    def to_tree(self, value: Scalar) -> Node:
        """The value as a student would write it."""

    @abstractmethod
    def removable_points(self, value: Scalar) -> list[str]:
        """The value's points that can be eliminated, the last constructed first."""

    @abstractmethod
    def eliminate(self, value: Scalar, point: str) -> EliminationResult:
        """An equal value, with what defines the point put in. May raise `Undecided`."""

    @abstractmethod
    def describe_nonzero(self, divisor: MPoly) -> str:
        """In words, the condition that the divisor is not zero."""

    def quantities_after(self, value: Scalar, point: str) -> list[set[FieldGenerator]]:
        """For each way to eliminate the point, the value's quantities before any cancel."""
        parts = (self.field.from_poly(generator.poly) for generator in value.generators)
        return [{each for part in parts for each in self.eliminate(part, point).value.generators}]

    def quantities_written(self, tree: Node) -> set[FieldGenerator]:
        """The quantities of a tree that can be evaluated, those that cancel included."""
        value = self.quantity_value(tree)
        if value is not None and value.generators:
            return set(value.generators)
        return {each for child in children(tree) for each in self.quantities_written(child)}

    def split(self, value: Scalar) -> Scalar | None:
        """A value that has one quantity, in terms of several. None if there is no way."""
        return None

    def holds_unsigned(self, first: Node, second: Node) -> bool:
        """Are the two equal in the figure if they are read as plain lengths?"""
        return False

    def is_identity(self, value: Scalar) -> bool:
        """Is it zero wherever its points are, whatever the givens say of them?"""
        return value == 0

    def rank(self, value: Scalar) -> int:
        """The position in the figure of its last removable point, or -1. Progress lowers it."""
        number_of = self.setting.figure.index
        return max((number_of[point] for point in self.removable_points(value)), default=-1)

    def set_deadline(self, deadline: Deadline) -> None:
        self.field.deadline = deadline

    def evaluate(self, tree: Node) -> Scalar:
        """Raises `ReadError`, or `Undefined` for a divisor that is zero in the figure."""
        value = self.quantity_value(tree)
        if value is not None:
            return value
        match tree:
            case Num(number):
                return self.field.number(number)
            case Pow(base, exponent):
                power = as_rational(exponent)
                if power is not None and power.denominator == 1 and abs(power) <= MAX_EXPONENT:
                    value = self.evaluate(base) if power >= 0 else self._evaluate_divisor(base)
                    return value ** int(power)
            case Add(terms):
                return reduce(add, map(self.evaluate, terms))
            case Mul(factors):
                return reduce(mul, map(self.evaluate, factors))
            case Neg(inner):
                return -self.evaluate(inner)
            case Div(numerator, denominator):
                return self.evaluate(numerator) / self._evaluate_divisor(denominator)
        raise ReadError(
            "Here quantities may only be added, multiplied, divided and raised to small powers."
        )

    def _evaluate_divisor(self, tree: Node) -> Scalar:
        divisor = self.evaluate(tree)
        if not self.figure_values.is_nonzero(divisor.numerator):
            raise Undefined(f"it divides by {write(tree)[:60]}, which is zero in this figure")
        return divisor

    def _parse_with_placeholders(
        self,
        typed: TypedLine,
        pattern: re.Pattern[str],
        read_quantity: Callable[[re.Match[str]], Node | None],
    ) -> ChainLine:
        """Parse a line whose quantities the parser of algebra does not know.

        Each match of the pattern is replaced by a variable q0, q1, …, and after parsing by the tree
        that `read_quantity` gave for it. A match for which that gives None is left as it is.
        """
        trees: dict[str, Node] = {}

        def to_placeholder(match: re.Match[str]) -> str:
            tree = read_quantity(match)
            if tree is None:
                return match[0]
            name = f"q{len(trees)}"
            trees[name] = tree
            return f" {name} "

        text = pattern.sub(to_placeholder, " " * typed.start + typed.body)
        text = _SPACE_BEFORE_EXPONENT.sub("", text)
        vocabulary = replace(self.vocabulary, letters=self.vocabulary.letters | set(trees))
        try:
            chain = read_chain_line(TypedLine(text, typed.start), vocabulary, "=")
        except ReadError as error:
            # The error's own span is one of the changed text, so the whole line is marked.
            raise ReadError(error.message, typed.span, error.mistake) from None
        members = tuple(substitute_variables(member, trees) for member in chain.members)
        return replace(chain, members=members)
