"""What squaring, or clearing denominators, can add to the solutions of a line."""

from itertools import product

from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.expressions.tree import (
    Call,
    Condition,
    Node,
    Pow,
    Relation,
    each_relation,
    joined,
    rational,
    rebuilt,
    sides,
    variables_of,
    walk,
)

_MOST_SIGNS = 4


def is_two_valued(part: Node) -> bool:
    """An even root, or an absolute value."""
    if isinstance(part, Call) and part.name == "root":
        return (rational(part.arguments[1]) or 1) % 2 == 0
    if isinstance(part, Pow):
        return (rational(part.exponent) or 1).denominator % 2 == 0
    return isinstance(part, Call) and part.name in ("sqrt", "abs")


def domain_condition(condition: Condition) -> Condition:
    """A side equals itself just where it has a value."""
    return joined(
        "and", (Relation(side, "=", side) for side in sides(condition) if variables_of(side))
    )


def sign_variants(condition: Condition) -> Condition:
    return each_relation(condition, _variants)


def _variants(relation: Relation) -> Condition:
    signed = list(dict.fromkeys(p for p in walk(relation) if is_two_valued(p) and variables_of(p)))
    if is_inequality(relation):
        squared = Relation(relation.left**2, relation.sign, relation.right**2)
        return joined("or", [relation, squared]) if signed else relation
    if relation.sign == "≠":
        return relation
    found = []
    for choice in product((False, True), repeat=min(len(signed), _MOST_SIGNS)):
        flipped = {part for part, is_flipped in zip(signed, choice, strict=False) if is_flipped}
        left, right = (_flipped(side, flipped) for side in (relation.left, relation.right))
        found += [Relation(left, "=", right), Relation(left, "=", -right)]
    return joined("or", dict.fromkeys(found))


def _flipped(tree: Node, parts: set[Node]) -> Node:
    inner = rebuilt(tree, lambda part: _flipped(part, parts))
    return -inner if tree in parts else inner


defined = domain_condition  # FORWARD
with_signs_changed = sign_variants  # FORWARD
