"""Innermost rewriting of expression trees, one layer at a time."""

from collections.abc import Callable
from typing import NamedTuple

from geometry_core.expressions.tree import Add, Mul, Neg, Node, map_children, product, total

# Gives what a subtree should become, or None to leave it as it is.
RewriteRule = Callable[[Node], Node | None]


class Rewritten(NamedTuple):
    tree: Node
    replaced: list[Node]  # the subtrees of the old tree that were replaced, from left to right


def rewrite_innermost(tree: Node, rule: RewriteRule) -> Rewritten:
    """One parallel-innermost step: replace each subtree that matches and holds no other match.

    With a rule that does arithmetic, (1 + 2)(3 + 4) becomes 3·7, and not yet 21.
    """
    replaced: list[Node] = []

    def visit(subtree: Node) -> Node:
        count_before = len(replaced)
        with_new_children = map_children(subtree, visit)
        if len(replaced) > count_before:
            return _flatten(with_new_children)
        replacement = rule(subtree)
        if replacement is None:
            return subtree
        replaced.append(subtree)
        return replacement

    return Rewritten(visit(tree), replaced)


def _flatten(tree: Node) -> Node:
    """Merge a sum within a sum or a product within a product, and cancel a double minus."""
    match tree:
        case Add(terms):
            return total(terms)
        case Neg(inner):
            return -inner
        case Mul(factors):
            return product(factors)
    return tree
