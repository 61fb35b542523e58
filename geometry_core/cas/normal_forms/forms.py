"""The normal forms of an expression, and a measure of how simple an expression is.

Hints aim at these forms, and finished work is compared with them. They never decide whether a line
is true.
"""

import math
from contextlib import suppress
from fractions import Fraction
from functools import partial

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, exact_evaluator, split_by_signs
from geometry_core.cas.decisions.truth import all_hold_exactly
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.clifford import CliffordExpander
from geometry_core.cas.normal_forms.noncommutative import expand_words
from geometry_core.cas.normal_forms.quaternion_vectors import quaternion_normal_form
from geometry_core.cas.normal_forms.special_forms import special_forms
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree, value_to_tree
from geometry_core.expressions.tree import (
    Call,
    Div,
    Node,
    Num,
    Pow,
    RootOf,
    Sym,
    as_rational,
    children,
    structure_key,
    variables_of,
    walk,
)
from geometry_core.expressions.vector_products import bind_noncommuting
from geometry_core.protocol.deadline import Deadline

# Costs in `complexity`, where a number, a variable or a function's name costs 1.
_UNREDUCED_FRACTION_COST = 2.5
_NUMERIC_EXPONENT_DISCOUNT = 0.5
_RADICAND_COST_PER_BIT = 0.6
_NESTED_ROOT_COST = 5


def complexity(tree: Node) -> float:
    """Roughly how much there is to read. 1/2 scores less than 2/4, and 2√3 less than √12."""
    match tree:
        case Div(Num(), Num(denominator)):
            value = as_rational(tree)
            is_reduced = value and denominator != 1 and value.denominator == denominator
            return 1 if is_reduced else _UNREDUCED_FRACTION_COST
    cost = sum(map(complexity, children(tree)))
    if isinstance(tree, Pow):
        return cost if as_rational(tree.exponent) is None else cost - _NUMERIC_EXPONENT_DISCOUNT
    if isinstance(tree, Call) and _is_root(tree):
        radicand = tree.arguments[0]
        number = as_rational(radicand) or Fraction(1)
        bits = math.log2(abs(number.numerator) * number.denominator)
        cost = 1 + cost + _RADICAND_COST_PER_BIT * bits
        return cost + _NESTED_ROOT_COST if any(map(_is_root, walk(radicand))) else cost
    is_leaf = cost == 0
    return cost + 1 if is_leaf or isinstance(tree, Call) else cost


def _is_root(tree: Node) -> bool:
    return isinstance(tree, Call) and tree.name in ("sqrt", "cbrt", "root")


class NormalForms:
    """Computes and remembers normal forms under one set of givens.

    Set `deadline` before each use.
    """

    def __init__(self, assumptions: Assumptions, by_words: bool = False) -> None:
        """With `by_words`, quaternions are only multiplied out, and not split into S and V."""
        self.assumptions = assumptions
        self.system = assumptions.system
        self.deadline = Deadline()
        self._by_words = by_words
        self._cache: dict[Node, list[Node]] = {}
        self._clifford: CliffordExpander | None = None

    def evaluator(self) -> ExactEvaluator:
        """A fresh exact evaluator. It knows the definitions, but not the given equations."""
        return exact_evaluator(self.system, deadline=self.deadline)

    @property
    def clifford(self) -> CliffordExpander:
        if self._clifford is None:
            self._clifford = CliffordExpander(self.assumptions, self.deadline)
        self._clifford.field.deadline = self.deadline
        return self._clifford

    def structure_key(self, tree: Node) -> object:
        """Equal for trees that differ only in the order of terms and of factors that commute."""
        return structure_key(bind_noncommuting(tree, self.system.grades))

    def expand_definitions(self, tree: Node) -> Node:
        return calculus.expand_definitions(tree, self.system)

    def commutes(self, tree: Node) -> bool:
        """Whether all its variables are scalars, once definitions are expanded."""
        return self.system.are_scalars(variables_of(self.expand_definitions(tree)))

    def of(self, tree: Node) -> list[Node]:
        """The normal forms: first the expanded one, and last the factorised one if there is one.

        The list is empty if none can be computed, or if none holds everywhere, as for |x|.
        """
        if tree not in self._cache:
            forms = []
            with suppress(*ENGINE_FAILURES):
                if self.system.geometry:
                    forms = [self.clifford.to_tree(self.clifford.expand(tree))]
                elif self.commutes(tree):
                    forms = self._commutative_forms(tree)
                else:
                    forms = [self._noncommutative_form(tree)]
            self._cache[tree] = forms
        return self._cache[tree]

    def _noncommutative_form(self, tree: Node) -> Node:
        system = self.system
        tree = self.expand_definitions(tree)
        uses_operators = any(
            isinstance(part, Call | Sym) and part.name in system.operators for part in walk(tree)
        )
        has_general_variable = any(system.kind(name) == "whole" for name in variables_of(tree))
        if system.has_ijk and not self._by_words and (uses_operators or not has_general_variable):
            return quaternion_normal_form(tree, self.assumptions, self.deadline)
        return expand_words(tree, self.evaluator())

    def _commutative_forms(self, tree: Node) -> list[Node]:
        """The forms that the tree has in every case of signs that the givens allow."""
        compute = partial(self._forms_in_case, tree)
        cases = split_by_signs(self._solved_system(), compute, self.deadline)
        results = {case.result for case in cases if case.result}
        return list(results.pop()) if len(results) == 1 else []

    def _solved_system(self) -> NumberSystem:
        """The system with the given equations solved, if they have one readable solution."""
        if len(self.assumptions.branches) != 1:
            return self.system
        solved = self.assumptions.branches[0].system
        for name, value in solved.definitions.items():
            is_coordinate = "." in name
            if is_coordinate or isinstance(value, RootOf):
                return self.system
        return solved

    def _forms_in_case(self, tree: Node, evaluate: ExactEvaluator) -> tuple[Node, ...]:
        """The forms under the evaluator's assumed signs, or () if the givens exclude those."""
        if not all_hold_exactly(self.assumptions.conditions, evaluate):
            return ()
        value = evaluate(tree)
        expanded = value_to_tree(value, self.system)
        if not isinstance(value, Scalar) or self.system.has_ijk:
            return (expanded,)
        special = min(special_forms(value, evaluate), key=complexity, default=expanded)
        if complexity(special) < complexity(expanded):
            return (special,)
        factorised = expanded if value.is_constant else scalar_to_tree(value, factored=True)
        return expanded, factorised
