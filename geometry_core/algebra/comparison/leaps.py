"""Finds the link of an inequality that only asserts what is to be shown.

z3 proves any true link, the goal itself included. So a link whose two sides differ by what the
goal's do must show why it holds, or follow from inequalities that were accepted beside the chain.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from geometry_core.algebra.comparison.inequality import InequalityLinks
from geometry_core.algebra.comparison.link_checker import LinkContext
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.factored_form import bases_of
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    ZERO,
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Relation,
    Sym,
    as_rational,
    children,
    factors_of,
    product,
    structure_key,
    terms_of,
    total,
    variables_of,
    walk,
)


@dataclass(frozen=True)
class LeapTest:
    """All the links that it is given must be known to be true."""

    links: InequalityLinks
    context: LinkContext

    def is_leap(self, link: Relation, lemmas: Sequence[Relation]) -> bool:
        if link.sign == "=" or not self._is_goal_algebraic():
            return False
        if not self._is_like_goal(_excess(link)):
            return False
        return not (self.give_goal(lemmas) or self._is_evident(*_larger_and_smaller(link)))

    def give_goal(self, lemmas: Sequence[Relation]) -> bool:
        """Is one of these inequalities, or their sum, the goal in another form?"""
        excesses = [_excess(lemma) for lemma in lemmas]
        return any(map(self._is_like_goal, [*excesses, total(excesses)]))

    def _is_goal_algebraic(self) -> bool:
        """Known bounds on |x| or sin x are not seen in a line's form, so such goals are let be."""
        goal = expand_definitions(_excess(self.links.goal), self.context.assumptions.system)
        calls = (part for part in walk(goal) if isinstance(part, Call) and variables_of(part))
        return all(call.name == "sqrt" for call in calls)

    def _is_like_goal(self, excess: Node) -> bool:
        """Is it the goal's excess, but for a constant factor or a constant term?"""
        with suppress(*ENGINE_FAILURES):
            value, goal = self._values(excess, _excess(self.links.goal))
            if value.is_constant or goal.is_constant:
                return False
            return (value / goal).is_constant or (value - goal).is_constant
        return False

    def _is_evident(self, larger: Node, smaller: Node) -> bool:
        """Once what the sides share is set aside, can the sign of the rest be read off?"""
        only_larger, only_smaller = _without_common(terms_of(larger), terms_of(smaller))
        if self._has_evident_sign(total(only_larger) - total(only_smaller)):
            return True
        if self._comes_to_squares(total(only_larger) - total(only_smaller)):
            return True
        if len(only_larger) != 1 or len(only_smaller) != 1:
            return False
        operands = _differing_operands(only_larger[0], only_smaller[0])
        return operands is not None and self._is_evident(*operands)

    def _comes_to_squares(self, difference: Node) -> bool:
        """Do all its terms cancel but some squares, as in a² + 2ab + b² + (a − b)² − (a + b)²?"""
        squares = [term for term in terms_of(difference) if _is_never_negative(term)]
        bracketed = [term for term in squares if _has_sum(term)]
        with suppress(*ENGINE_FAILURES):
            value, *candidates = self._values(difference, total(bracketed), *squares)
            return value in candidates
        return False

    def _has_evident_sign(self, tree: Node) -> bool:
        """True of a square, of what is linear, and of products and one-signed sums of such."""
        tree = expand_definitions(tree, self.context.assumptions.system)
        if _is_never_negative(tree):
            return True
        if self._is_linear(tree):
            return self._keeps_sign([tree])
        match tree:
            case Add(terms):
                collected = self._collect_like_terms(terms)
                return all(map(self._has_evident_sign, collected)) and self._keeps_sign(collected)
            case Neg() | Mul() | Div():
                return all(map(self._has_evident_sign, children(tree)))
        bases = bases_of(tree)
        return bases != [tree] and all(map(self._has_evident_sign, bases))

    def _collect_like_terms(self, terms: Sequence[Node]) -> list[Node]:
        """Terms without brackets are added to their like, so that 3x² − x² is seen to be 2x²."""
        collected: list[Node] = []
        for term in terms:
            alike = (other for other in collected if self._are_like_monomials(term, other))
            if other := next(alike, None):
                collected.remove(other)
                term = scalar_to_tree(self._values(other + term)[0])
            collected.append(term)
        return collected

    def _are_like_monomials(self, first: Node, second: Node) -> bool:
        if _has_sum(first) or _has_sum(second):
            return False
        a, b = self._values(first, second)
        return b != 0 and (a / b).is_constant

    def _is_linear(self, tree: Node) -> bool:
        """As it is written: (x + 1)² − x² is not."""
        match tree:
            case _ if isinstance(tree, Sym) or not variables_of(tree):
                return True
            case Add() | Neg():
                return all(map(self._is_linear, children(tree)))
            case Mul(factors):
                varying = [factor for factor in factors if variables_of(factor)]
                return len(varying) == 1 and self._is_linear(varying[0])
            case Div(numerator, denominator):
                return not variables_of(denominator) and self._is_linear(numerator)
        return False

    def _keeps_sign(self, trees: Sequence[Node]) -> bool:
        """Is none of them ever negative, or none ever positive?"""

        def is_nonnegative(tree: Node) -> bool:
            claim = Relation(tree, "≥", ZERO)
            return _is_never_negative(tree) or self.links.is_proved(claim, self.context)

        return all(map(is_nonnegative, trees)) or all(is_nonnegative(-tree) for tree in trees)

    def _values(self, *trees: Node) -> list[Scalar]:
        system, deadline = self.context.assumptions.system, self.context.deadline
        return list(map(exact_evaluator(system, deadline=deadline).scalar, trees))


def _is_never_negative(tree: Node) -> bool:
    """By its form alone, whatever the givens."""
    match tree:
        case Num() | Call("sqrt" | "abs"):
            return True
        case Pow(_, exponent):
            power = as_rational(exponent)
            return power is not None and power % 2 == 0
        case Add() | Mul() | Div():
            return all(map(_is_never_negative, children(tree)))
    return False


def _has_sum(tree: Node) -> bool:
    return any(isinstance(part, Add) for part in walk(tree))


def _larger_and_smaller(link: Relation) -> tuple[Node, Node]:
    return (link.right, link.left) if link.sign in "<≤" else (link.left, link.right)


def _excess(link: Relation) -> Node:
    larger, smaller = _larger_and_smaller(link)
    return larger - smaller


def _without_common(first: Sequence[Node], second: Sequence[Node]) -> tuple[list[Node], list[Node]]:
    only_first, only_second = [], list(second)
    for part in first:
        keys = list(map(structure_key, only_second))
        if structure_key(part) in keys:
            del only_second[keys.index(structure_key(part))]
        else:
            only_first.append(part)
    return only_first, only_second


def _differing_operands(first: Node, second: Node) -> tuple[Node, Node] | None:
    """The u and v of √u and √v, of u/w and v/w, or of any other one operation done to both."""
    if isinstance(first, Mul) or isinstance(second, Mul):
        only_first, only_second = _without_common(factors_of(first), factors_of(second))
        return (
            (product(only_first), product(only_second))
            if len(only_first) < len(factors_of(first))
            else None
        )
    if type(first) is not type(second) or len(children(first)) != len(children(second)):
        return None
    if isinstance(first, Call) and isinstance(second, Call) and first.name != second.name:
        return None
    pairs = zip(children(first), children(second), strict=True)
    differing = [(u, v) for u, v in pairs if structure_key(u) != structure_key(v)]
    return differing[0] if len(differing) == 1 else None
