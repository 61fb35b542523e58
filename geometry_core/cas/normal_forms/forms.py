"""An expression's usual forms. Hints aim at them, and finished work is measured against them."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, cells, exact_evaluator
from geometry_core.cas.decisions.truth import holds, holds_exactly
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms import noncommutative, quaternion_vectors
from geometry_core.cas.normal_forms.clifford import Graded
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.cas.numbers.factorisation import split_content
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import SCALAR_KINDS
from geometry_core.cas.numbers.to_tree import scalar_to_tree, value_to_tree
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.expressions.tree import (
    Call,
    Div,
    Node,
    Num,
    Pow,
    RootOf,
    as_rational,
    call,
    children,
    replace_subtrees,
    structure_key,
    variables_of,
    walk,
)
from geometry_core.expressions.vector_products import bind_noncommuting
from geometry_core.protocol.deadline import Deadline

_ROOTS = ("sqrt", "cbrt", "root")


def complexity(tree: Node) -> float:
    """About how much there is to read. A square under a root sign weighs more than beside it."""
    if (
        isinstance(tree, Div)
        and isinstance(tree.numerator, Num)
        and isinstance(tree.denominator, Num)
    ):
        value = as_rational(tree)
        return 1 if value and value.denominator == tree.denominator.value != 1 else 2.5
    inside = sum(map(complexity, children(tree)))
    if isinstance(tree, Pow):
        return inside - 0.5 * (as_rational(tree.exponent) is not None)
    if isinstance(tree, Call) and tree.name in _ROOTS:
        size = as_rational(tree.arguments[0]) or Fraction(1)
        is_nested = any(getattr(part, "name", "") in _ROOTS for part in walk(tree.arguments[0]))
        return 1 + inside + 0.6 * math.log2(abs(size.numerator) * size.denominator) + 5 * is_nested
    return inside + (isinstance(tree, Call) or not inside)


class NormalForms:
    def __init__(self, world: Assumptions, by_words: bool = False) -> None:
        self.world, self.system, self._by_words = world, world.system, by_words
        self.deadline = Deadline()
        self._known: dict[Node, list[Node]] = {}
        self._graded: Graded | None = None

    def exactly(self) -> ExactEvaluator:
        return exact_evaluator(self.system, deadline=self.deadline)

    @property
    def graded(self) -> Graded:
        self._graded = self._graded or Graded(self.world, self.deadline)
        self._graded.field.deadline = self.deadline
        return self._graded

    def shape(self, tree: Node) -> object:
        return structure_key(bind_noncommuting(tree, self.system.grades))

    def unfolded(self, tree: Node) -> Node:
        return expand_definitions(tree, self.system)

    def commutes(self, tree: Node) -> bool:
        """Are all its letters numbers?"""
        return all(
            self.system.kind(n) in SCALAR_KINDS
            for n in variables_of(expand_definitions(tree, self.system))
        )

    def of(self, tree: Node) -> list[Node]:
        """In terms, and then in factors. None if it has no one form everywhere, as |x| has not."""
        if tree not in self._known:
            found = []
            with suppress(*ENGINE_FAILURES):
                if self.system.geometry:
                    found = [self.graded.spelt(self.graded.of(tree))]
                else:
                    found = self._commuting(tree) if self.commutes(tree) else [self._ordered(tree)]
            self._known[tree] = found
        return self._known[tree]

    def _ordered(self, tree: Node) -> Node:
        tree = expand_definitions(tree, self.system)
        is_tait = any(getattr(part, "name", "") in self.system.operators for part in walk(tree))
        is_tait |= all(self.system.kind(name) != "whole" for name in variables_of(tree))
        if self.system.has_ijk and is_tait and not self._by_words:
            return quaternion_vectors.normal(tree, self.world, self.deadline)
        return noncommutative.expand_words(tree, self.exactly())

    def _commuting(self, tree: Node) -> list[Node]:
        branches = self.world.branches
        is_solved = len(branches) == 1 and not any(
            isinstance(value, RootOf) or "." in name
            for name, value in branches[0].system.definitions.items()
        )
        system = branches[0].system if is_solved else self.system
        found = {
            c.result for c in cells(system, partial(self._in_cell, tree), self.deadline) if c.result
        }
        return list(found.pop()) if len(found) == 1 else []

    def _in_cell(self, tree: Node, evaluate: ExactEvaluator) -> tuple[Node, ...]:
        if not all(
            holds(c, partial(holds_exactly, evaluate=evaluate)) for c in self.world.conditions
        ):
            return ()
        value = evaluate(tree)
        terms = value_to_tree(value, self.system)
        if not isinstance(value, Scalar) or self.system.has_ijk:
            return (terms,)
        neater = min(_recognised(value, evaluate), key=complexity, default=terms)
        if complexity(neater) < complexity(terms):
            return (neater,)
        return terms, terms if value.is_constant else scalar_to_tree(value, factored=True)


def _recognised(value: Scalar, evaluate: ExactEvaluator) -> Iterator[Node]:
    """Forms that the field does not make by itself: unnested roots, and some of trigonometry."""
    numbers = evaluate.numbers
    nested = [g for g in value.generators if g.is_constant and g.relation and not g.is_independent]
    plain = {g.tree: found for g in nested if (found := _unnested(g.poly, evaluate)) is not None}
    if plain:
        yield scalar_to_tree(evaluate(replace_subtrees(scalar_to_tree(value), plain)))
    for root in (
        g
        for g in numbers.field.generators_in(value.denominator)
        if g.kind == "root" and g.degree == 2
    ):
        partner = 2 * numbers.field.coefficients(value.denominator, root)[0] - value.denominator
        top, bottom = (
            numbers.field.multiply(part, partner) for part in (value.numerator, value.denominator)
        )
        if (
            not bottom.is_zero()
            and (cleared := numbers.field.quotient(top, bottom)).denominator.is_one()
        ):
            yield scalar_to_tree(cleared)
    if nested and value.is_constant:
        guess = Fraction(radicals.approximate(numbers, value).real).limit_denominator(100)
        if numbers.is_zero(value - guess):
            yield scalar_to_tree(numbers.number(guess))
    for argument in (g.argument for g in value.generators if g.kind == "cos" and g.argument):
        angle, double = scalar_to_tree(argument), scalar_to_tree(2 * argument)
        singles = [call(name, angle) for name in ("sin", "tan", "sec", "cot")]
        for guessed in (
            *singles,
            *(s**2 for s in singles),
            call("sin", double),
            call("cos", double),
        ):
            if (ratio := value / evaluate(guessed)).is_constant:
                yield to_tree.scale_tree(scalar_to_tree(ratio), guessed)


def _unnested(poly: ExactValue, evaluate: ExactEvaluator) -> Node | None:
    """√(a + b√c) as √m ± √n, and ∛(a + b√c) as m + n√c, where that can be done."""
    numbers, field = evaluate.numbers, evaluate.numbers.field
    (generator,) = field.generators_in(poly)
    inside = field.from_poly(poly) ** generator.degree
    surds = inside.generators
    if len(inside.numerator) != 2 or not all(g.is_independent and g.degree == 2 for g in surds):
        return None
    a = field.from_poly(field.coefficients(inside.numerator, surds[0])[0])
    if a.rational is None:
        return None
    square = a * a - (inside - a) ** 2
    if (
        generator.degree == 2
        and numbers.sign(square) > 0
        and (d := numbers.root(square, 2)).rational is not None
    ):
        first, second = (numbers.root((a + sign * d) / 2, 2) for sign in (1, -1))
        guesses = [first + second, first - second]
    elif generator.degree == 3:
        own, other = (
            radicals.approximate(numbers, v) for v in (field.from_poly(poly), 2 * a - inside)
        )
        partner = own.conjugate() if own.imag else math.cbrt(other.real)
        surd = (inside - a) / split_content(field, (inside - a).numerator)[0]
        parts = (own + partner) / 2, (own - partner) / 2 / radicals.approximate(numbers, surd)
        m, n = (Fraction(part.real).limit_denominator(24) for part in parts)
        guesses = [m + n * surd]
    else:
        return None
    return next(
        (scalar_to_tree(g) for g in guesses if numbers.is_zero(g - field.from_poly(poly))), None
    )


Forms = NormalForms  # FORWARD
weight = complexity  # FORWARD
