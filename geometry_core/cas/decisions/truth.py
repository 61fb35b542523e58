"""Whether a condition holds at one point. A relation with a side that has no value is false."""

from collections.abc import Callable
from dataclasses import dataclass

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.errors import IllFormed, Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator, coordinates
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.expressions.tree import Condition, Junction, Relation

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


@dataclass(frozen=True)
class Query:
    """All of `holding` are true, and none of `failing`."""

    holding: tuple[Condition, ...]
    failing: tuple[Condition, ...] = ()

    def is_met(self, test: Callable[[Relation], bool]) -> bool:
        return all(holds(c, test) for c in self.holding) and not any(
            holds(c, test) for c in self.failing
        )


def holds(condition: Condition, test: Callable[[Relation], bool]) -> bool:
    if isinstance(condition, Junction):
        results = (holds(part, test) for part in condition.parts)
        return all(results) if condition.word == "and" else any(results)
    return test(condition)


def is_inequality(relation: Relation) -> bool:
    return relation.sign in "<≤>≥"


def ordered_part(relation: Relation, evaluate: Evaluator) -> ExactValue:
    value = evaluate.difference(relation.left, relation.right)
    if isinstance(value, Multivector) and set(value.parts) <= {0}:
        return value[0]
    if isinstance(value, Matrix | Multivector):
        raise IllFormed(UNORDERED)
    return value


def holds_numerically(relation: Relation, evaluate: Evaluator) -> bool:
    """Over balls. Raises `Undecided` for a close call."""
    try:
        if is_inequality(relation):
            if not (gap := ordered_part(relation, evaluate)).imag.contains(0):
                return False
            return balls.sign(gap) in ALLOWED_SIGNS[relation.sign]
        parts = coordinates(evaluate.difference(relation.left, relation.right))
    except Undefined:
        return False
    if all(part.contains(0) for part in parts) and not all(part.is_zero() for part in parts):
        raise Undecided
    return int(not all(part.is_zero() for part in parts)) in ALLOWED_SIGNS[relation.sign]


def holds_exactly(relation: Relation, evaluate: ExactEvaluator) -> bool:
    """Exactly, for constants, and otherwise at the generic point of a cell of signs."""
    numbers = evaluate.numbers
    try:
        if is_inequality(relation):
            if not (gap := ordered_part(relation, evaluate)).is_real:
                raise Undecided
            return numbers.sign(gap) in ALLOWED_SIGNS[relation.sign]
        parts = coordinates(evaluate.difference(relation.left, relation.right))
    except Undefined:
        return False
    others = [part for part in parts if not numbers.is_zero(part)]
    if others and all(part.is_constant for part in others):
        # It is not seen to be zero, which does not yet show that it is not.
        with balls.precision(2_000):
            if all(numbers.ball(part).contains(0) for part in others):
                raise Undecided
    return int(bool(others)) in ALLOWED_SIGNS[relation.sign]


roughly = holds_numerically  # FORWARD
in_cell = holds_exactly  # FORWARD
ALLOWED = ALLOWED_SIGNS  # FORWARD
is_order = is_inequality  # FORWARD
