"""Proposes the lines of an inequality, by showing why the difference of its sides has its sign.

For left ≥ right, the chain is left = right + d ≥ right, with d factored or as a sum of squares.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.comparison.definition_hints import unfold_one_level
from geometry_core.algebra.comparison.inequality import InequalityLinks
from geometry_core.algebra.comparison.link_checker import LinkContext
from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ZERO,
    Node,
    Relation,
    Sym,
    call,
    replace_subtrees,
    structure_key,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed
from geometry_core.solvers.algebraic.simplification import first_normal_form

_MAX_QUOTED_CHARACTERS = 39


class _SignArgument(NamedTuple):
    """A form of a difference that shows it not to be negative, if one was found, and the reason."""

    tree: Node | None
    reason: str


@dataclass(frozen=True)
class InequalityHints:
    links: InequalityLinks

    @property
    def outlook(self) -> str:
        signs = listed(self.links.signs, "or")
        return f"Work from the left side to the right, with {signs} at each step."

    def steps(self, last: Node, seen: LineKeys, deadline: Deadline) -> Iterator[Suggestion]:
        """Unfold definitions, then set the difference apart, then drop it."""
        links = self.links
        system, end = links.setting.system, links.goal.right
        if defined := [name for name in system.definitions if name in variables_of(last)]:
            line, how = unfold_one_level(system, last, defined)
            yield Suggestion(f"= {write(line)}", "Some letters here stand for something else.", how)
        is_descending = links.weak_sign == "≥"
        difference, reason = self._argue_sign(last - end, is_descending, deadline)
        if difference is None:
            difference = first_normal_form(links.forms, last - end if is_descending else end - last)
        if difference is not None:
            line = end + difference if is_descending else end - difference
            if structure_key(line) != structure_key(last):
                look = "Set the difference of the two sides apart."
                how = "Factor it, or complete squares, so that its sign can be seen."
                yield Suggestion(f"= {write(line)}", look, how)
        for sign in (links.strict_sign, links.weak_sign):
            yield Suggestion(f"{sign} {write(end)}", "What sign has the difference?", reason)

    def _argue_sign(self, excess: Node, is_positive: bool, deadline: Deadline) -> _SignArgument:
        """Argue factor by factor, or else by squares, that the excess has the sign expected.

        The tree returned is that of the excess if `is_positive`, and otherwise of its negative.
        """
        evaluate = self.links.forms.evaluator()
        difference = evaluate.scalar(excess) if is_positive else -evaluate.scalar(excess)
        if evaluate.numbers.assumed_signs:  # the value depends on signs, as those of |x| and √x do
            if squares := _sum_of_squares_of_roots(difference, evaluate):
                return _SignArgument(squares, "A square is never negative.")
            return _SignArgument(None, "The givens fix it.")
        field = difference.field
        reasons = []
        for polynomial in (difference.numerator, difference.denominator):
            for factor, multiplicity in factorise(field, polynomial).factors:
                if multiplicity % 2 == 0:
                    reasons.append("a square is never negative")
                    continue
                tree = to_tree.poly_to_tree(field, factor)
                sign = self._proved_sign(tree, deadline)
                if sign is None or (len(factor) > 2 and _sum_of_squares(field.from_poly(factor))):
                    squares = _sum_of_squares(difference) or _with_squares_by_factor(difference)
                    return _SignArgument(squares, "A square is never negative.")
                reasons.append(f"{write(tree)} {sign} 0")
        return _SignArgument(scalar_to_tree(difference, factored=True), _join_reasons(reasons))

    def _proved_sign(self, tree: Node, deadline: Deadline) -> str | None:
        """The strongest of >, <, ≥ and ≤ that is proved to hold between the tree and 0."""
        context = LinkContext(self.links.setting.assumptions, deadline)
        proved = (s for s in "><≥≤" if self.links.is_proved(Relation(tree, s, ZERO), context))
        return next(proved, None)


def _join_reasons(reasons: list[str]) -> str:
    distinct = dict.fromkeys(reasons)
    short = [reason for reason in distinct if len(reason) <= _MAX_QUOTED_CHARACTERS]
    if len(short) < len(distinct):
        return f"Go factor by factor: {listed(short)}, and the long factor keeps its sign too."
    return f"Go factor by factor: {listed(short)}."


def _sum_of_squares_of_roots(value: Scalar, evaluate: ExactEvaluator) -> Node | None:
    """A sum of squares in which x is taken as the square of √x: x − 2√x + 1 becomes (√x − 1)²."""
    tree = scalar_to_tree(value)
    to_squares: dict[Node, Node] = {}
    to_roots: dict[Node, Node] = {}
    for x in map(Sym, variables_of(tree)):
        if (root := call("sqrt", x)) in walk(tree):
            to_squares |= {root: x, x: x**2}
            to_roots |= {x**2: x, x: root}
    if not to_squares:
        return None
    squares = _sum_of_squares(evaluate.scalar(replace_subtrees(tree, to_squares)))
    return squares and replace_subtrees(squares, to_roots)


def _with_squares_by_factor(value: Scalar) -> Node | None:
    """Its factored form, with each factor that is a sum of squares written as one."""
    field = value.field
    squares = {
        to_tree.poly_to_tree(field, factor): tree
        for polynomial in (value.numerator, value.denominator)
        for factor, _ in factorise(field, polynomial).factors
        if (tree := _sum_of_squares(field.from_poly(factor)))
    }
    return replace_subtrees(scalar_to_tree(value, factored=True), squares) if squares else None


def _sum_of_squares(value: Scalar) -> Node | None:
    """Write a polynomial as positive multiples of squares, by completing the square repeatedly.

    x² + 2x + 3 becomes (x + 1)² + 2. None does not show that there is no such sum.
    """
    if value.is_constant:
        is_nonnegative = value.rational is not None and value.rational >= 0
        return scalar_to_tree(value) if is_nonnegative else None
    if not value.denominator.is_one():
        return None
    for generator in value.generators:
        ring = UnivariateRing(value.field.from_poly(generator.poly))
        coefficients = ring.coefficients(value)
        degree, leading = len(coefficients) - 1, coefficients[-1]
        if degree % 2 or (leading.rational or 0) <= 0:
            continue
        base = ring.x ** (degree // 2) + coefficients[degree // 2] / (2 * leading)
        rest = value - leading * base**2
        if ring.degree(rest) < degree and (other_squares := _sum_of_squares(rest)):
            return (
                to_tree.scale_tree(scalar_to_tree(leading), scalar_to_tree(base) ** 2)
                + other_squares
            )
    return None
