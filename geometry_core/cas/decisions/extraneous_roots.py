"""Conditions that describe the extraneous solutions which a legitimate step can bring in.

Clearing denominators can add points at which the original is undefined. Squaring can add the
solutions of the same equation with other signs.
"""

from itertools import compress, product

from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.expressions.tree import (
    Call,
    Condition,
    Node,
    Pow,
    Relation,
    as_rational,
    join_conditions,
    map_children,
    map_relations,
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


def sign_variants(condition: Condition) -> Condition:
    """The weaker condition that squaring may lead to: √x = x − 2 gives ±√x = ±(x − 2)."""
    return map_relations(condition, _relation_variants)


def _relation_variants(relation: Relation) -> Condition:
    two_valued = list(
        dict.fromkeys(part for part in walk(relation) if is_two_valued(part) and variables_of(part))
    )
    if is_inequality(relation):
        squared = Relation(relation.left**2, relation.sign, relation.right**2)
        return join_conditions("or", [relation, squared]) if two_valued else relation
    if relation.sign == "≠":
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
