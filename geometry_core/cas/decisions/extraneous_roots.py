"""Conditions that describe the extraneous solutions which a legitimate step can bring in.

Clearing denominators can add points at which the original is undefined. Squaring can add the
solutions of the same equation with other signs.
"""

from contextlib import suppress
from itertools import compress, product

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Condition,
    Node,
    Pow,
    Relation,
    as_rational,
    join_conditions,
    map_children,
    map_relations,
    relations,
    sides,
    variables_of,
    walk,
)

_MAX_SIGN_CHOICES = 4  # Only this many roots and absolute values have their signs varied.


def is_two_valued(tree: Node) -> bool:
    """Whether it is an even root or an absolute value, whose sign is lost by squaring."""
    if isinstance(tree, Call) and tree.name == "root":
        index = as_rational(tree.arguments[1])
        return index is not None and index != 0 and index % 2 == 0
    if isinstance(tree, Pow):
        exponent = as_rational(tree.exponent)
        return exponent is not None and exponent.denominator % 2 == 0
    return isinstance(tree, Call) and tree.name in ("sqrt", "abs")


def domain_condition(condition: Condition) -> Condition:
    """The condition that every side is defined. It uses that u = u is false where u is not."""
    varying = (side for side in sides(condition) if variables_of(side))
    return join_conditions("and", (Relation(side, "=", side) for side in varying))


def sign_variants(condition: Condition, step: Condition, evaluate: ExactEvaluator) -> Condition:
    """The weaker condition that squaring may lead to: √x = x − 2 gives ±√x = ±(x − 2).

    An equation with no root or absolute value to remove is weakened only if `step` has its square.
    """
    return map_relations(condition, lambda r: _relation_variants(r, step, evaluate))


def is_squared_or_cleared(last: Condition, step: Condition, evaluate: ExactEvaluator) -> bool:
    """Are the sides of `step` just those of `last`, both squared or both multiplied alike?"""
    if not (isinstance(last, Relation) and isinstance(step, Relation)) or last.right == ZERO:
        return False
    with suppress(*ENGINE_FAILURES):
        a, b, c, d = map(evaluate.scalar, (last.left, last.right, step.left, step.right))
        return any((a * a == p and b * b == q) or a * q == b * p for p, q in ((c, d), (d, c)))
    return False


def _is_square_of(equation: Relation, step: Relation, evaluate: ExactEvaluator) -> bool:
    """Up to moving terms across, a constant factor and clearing denominators."""
    with suppress(*ENGINE_FAILURES):
        squared = evaluate.scalar(equation.left**2 - equation.right**2)
        difference = evaluate.scalar(step.left - step.right)
        if difference != 0:
            ratio = squared / difference
            return ratio.field.from_poly(ratio.numerator).is_constant
    return False


def _relation_variants(relation: Relation, step: Condition, evaluate: ExactEvaluator) -> Condition:
    two_valued = list(
        dict.fromkeys(part for part in walk(relation) if is_two_valued(part) and variables_of(part))
    )
    if is_inequality(relation):
        squared = Relation(relation.left**2, relation.sign, relation.right**2)
        return join_conditions("or", [relation, squared]) if two_valued else relation
    if relation.sign == "≠":
        return relation
    if not two_valued and not any(_is_square_of(relation, r, evaluate) for r in relations(step)):
        return relation
    variants = []
    for choice in product((False, True), repeat=min(len(two_valued), _MAX_SIGN_CHOICES)):
        negated = set(compress(two_valued, choice))
        left = _negate_parts(relation.left, negated)
        right = _negate_parts(relation.right, negated)
        variants += [Relation(left, "=", right), Relation(left, "=", -right)]
    return join_conditions("or", dict.fromkeys(variants))


def _negate_parts(tree: Node, parts: set[Node]) -> Node:
    changed = map_children(tree, lambda child: _negate_parts(child, parts))
    return -changed if tree in parts else changed
