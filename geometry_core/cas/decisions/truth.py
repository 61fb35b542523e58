"""Whether a condition holds at one point. A relation with an undefined side is false there."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from flint import acb

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.errors import IllFormed, Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.cas.numbers.domain import ScalarT
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import IDENTITY, NumberSystem
from geometry_core.cas.numbers.values import unwrap_scalar
from geometry_core.expressions.tree import (
    Call,
    Condition,
    Junction,
    Relation,
    sides,
    variables_of,
    walk,
)

# The signs of left − right for which each relation is true.
ALLOWED_SIGNS = {
    "=": (0,),
    "≈": (0,),
    "≠": (-1, 1),
    "<": (-1,),
    "≤": (-1, 0),
    ">": (1,),
    "≥": (0, 1),
}
UNORDERED = "Only real numbers can be larger or smaller than each other."

_BITS_TO_SHOW_NONZERO = 2_000
_FUNCTIONS_OF_ALL_ENTRIES = ("det", "tr", "abs", "norm")


@dataclass(frozen=True)
class Query:
    """Asks for a point at which all of `holding` are true, and none of `failing` is."""

    holding: tuple[Condition, ...]
    failing: tuple[Condition, ...] = ()

    def is_met(self, test: Callable[[Relation], bool]) -> bool:
        if not all(holds(condition, test) for condition in self.holding):
            return False
        return not any(holds(condition, test) for condition in self.failing)


def depends_on_open_size(system: NumberSystem, query: Query) -> bool:
    """Whether it has a determinant or the like, of matrices whose size is not stated."""
    if not system.is_size_open:
        return False
    conditions = (*query.holding, *query.failing)
    expanded = (expand_definitions(side, system) for c in conditions for side in sides(c))
    return any(
        isinstance(part, Call)
        and part.name in _FUNCTIONS_OF_ALL_ENTRIES
        and (IDENTITY in walk(part) or not system.are_scalars(variables_of(part)))
        for side in expanded
        for part in walk(side)
    )


def holds(condition: Condition, test: Callable[[Relation], bool]) -> bool:
    """Evaluate the "and"s and "or"s of a condition, given a test of each single relation."""
    if isinstance(condition, Junction):
        results = (holds(part, test) for part in condition.parts)
        return all(results) if condition.word == "and" else any(results)
    return test(condition)


def is_inequality(relation: Relation) -> bool:
    """Whether it compares by size. ≠ does not."""
    return relation.sign in "<≤>≥"


def scalar_difference(relation: Relation, evaluate: Evaluator[ScalarT]) -> ScalarT:
    """The left side of an inequality minus the right. Raises `IllFormed` if it is no scalar."""
    value = unwrap_scalar(evaluate.difference(relation.left, relation.right))
    if isinstance(value, Matrix | Multivector):
        raise IllFormed(UNORDERED)
    return value


def holds_numerically(relation: Relation, evaluate: Evaluator[acb]) -> bool:
    """Decide by ball arithmetic. Raises `Undecided` if the sides are too close to tell apart."""
    try:
        if is_inequality(relation):
            difference = scalar_difference(relation, evaluate)
            if not difference.imag.contains(0):
                return False
            return balls.sign(difference) in ALLOWED_SIGNS[relation.sign]
        parts = evaluate.difference_parts(relation.left, relation.right)
    except Undefined:
        return False
    are_equal = all(part.is_zero() for part in parts)
    if not are_equal and all(part.contains(0) for part in parts):
        raise Undecided
    return _is_true_when(relation, are_equal)


def holds_exactly(relation: Relation, evaluate: ExactEvaluator) -> bool:
    """Decide in exact arithmetic. May raise `Undecided`.

    With variables, the answer is for a generic point that has the signs which the evaluator
    assumes: x ≠ 1 is true, and x > 1 is true if x − 1 is assumed positive.
    """
    numbers = evaluate.numbers
    try:
        if is_inequality(relation):
            difference = scalar_difference(relation, evaluate)
            if not difference.is_real:
                raise Undecided
            return numbers.sign(difference) in ALLOWED_SIGNS[relation.sign]
        parts = evaluate.difference_parts(relation.left, relation.right)
    except Undefined:
        return False
    remaining = [part for part in parts if not numbers.is_zero(part)]
    if remaining and all(part.is_constant for part in remaining):
        # A constant that is not recognised as zero may still be zero, unless a ball excludes it.
        with balls.precision(_BITS_TO_SHOW_NONZERO):
            if all(numbers.ball(part).contains(0) for part in remaining):
                raise Undecided
    return _is_true_when(relation, are_equal=not remaining)


def all_hold_numerically(conditions: Iterable[Condition], evaluate: Evaluator[acb]) -> bool:
    return all(holds(c, lambda r: holds_numerically(r, evaluate)) for c in conditions)


def all_hold_exactly(conditions: Iterable[Condition], evaluate: ExactEvaluator) -> bool:
    return all(holds(c, lambda r: holds_exactly(r, evaluate)) for c in conditions)


def _is_true_when(relation: Relation, are_equal: bool) -> bool:
    """The truth of an =, ≈ or ≠, given whether its sides are equal."""
    return not are_equal if relation.sign == "≠" else are_equal
