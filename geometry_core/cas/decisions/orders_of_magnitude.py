"""The order of magnitude of a formula in a positive infinitesimal h, from its power series."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.equality import compare_at_samples
from geometry_core.cas.decisions.results import CandidatePoint, Unknown, Unsatisfiable
from geometry_core.cas.decisions.semialgebraic import find_point
from geometry_core.cas.decisions.sign_cases import ExactEvaluator, split_by_signs
from geometry_core.cas.decisions.truth import all_hold_exactly
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers.balls import DEFAULT_BITS
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.series import Order, SeriesDomain, SeriesTooShort
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import ZERO, Node
from geometry_core.protocol.deadline import Deadline

MAGNITUDES = ("infinitesimal", "appreciable", "infinite")

_DEPTHS = (3, 6, 12)  # the numbers of orders to expand to, tried in turn
_NONZERO_TRIALS = 12


@dataclass(frozen=True)
class LeadingTerm:
    """The term coefficient·h^order that starts a series, for generic values of other variables."""

    order: Order
    coefficient: Node | None  # None if all that is known is that no term has a lower order

    @property
    def kind(self) -> str:
        """One of `MAGNITUDES`."""
        if self.order > 0:
            return "infinitesimal"
        return "appreciable" if self.order == 0 else "infinite"


class _ExactTerm(NamedTuple):
    """A `LeadingTerm` in one case of signs, before its coefficient is checked and written."""

    order: Order
    coefficient: Scalar | None


class _OutsideGivens:
    """The result for a case of signs that the givens exclude."""


def leading_term(
    assumptions: Assumptions, tree: Node, deadline: Deadline, up_to: Order = 0
) -> LeadingTerm:
    """The leading term of lowest order over all cases: for sin h − h, it is −h³/6.

    A term of higher order than `up_to` may be reported without its coefficient. Raises `Undefined`
    if the formula has no value, and `Undecided` if it has one only in some cases or has no series.
    """
    for depth in _DEPTHS:
        with suppress(SeriesTooShort):
            return _leading_term_at_depth(assumptions, tree, deadline, up_to, depth)
    raise Undecided


def _leading_term_at_depth(
    assumptions: Assumptions, tree: Node, deadline: Deadline, up_to: Order, depth: int
) -> LeadingTerm:
    """Like `leading_term`, but raises `SeriesTooShort` if this depth is not enough."""
    terms = []
    is_ever_undefined = False
    expand = partial(_expand, assumptions, tree, up_to, depth)
    for branch in assumptions.branches:
        for case in split_by_signs(branch.system, expand, deadline):
            term = case.result
            if isinstance(term, _OutsideGivens):
                continue
            point: CandidatePoint | Unsatisfiable | Unknown = Unknown()
            if case.numbers.assumed_signs:
                nonzero = [term.coefficient] if term and term.coefficient is not None else []
                point = find_point(case.numbers, nonzero, deadline)
            if isinstance(point, Unsatisfiable):
                continue
            if term is None:
                is_ever_undefined = True
            else:
                terms.append(_confirm(assumptions, term, point, deadline))
    if is_ever_undefined and not terms:
        raise Undefined("it has no value")
    if is_ever_undefined or not terms:
        raise Undecided
    return min(terms, key=lambda term: term.order)


def _confirm(
    assumptions: Assumptions, term: _ExactTerm, point: CandidatePoint | Unknown, deadline: Deadline
) -> LeadingTerm:
    """Show numerically that the coefficient is not an unrecognised zero, or raise `Undecided`."""
    if term.coefficient is None:
        return LeadingTerm(term.order, None)
    coefficient = scalar_to_tree(term.coefficient, factored=True)
    fixed = point.values if isinstance(point, CandidatePoint) else None
    report = compare_at_samples(
        assumptions, (coefficient, ZERO), _NONZERO_TRIALS, DEFAULT_BITS, deadline, fixed
    )
    if not report.counterexample:
        raise Undecided
    return LeadingTerm(term.order, coefficient)


def _expand(
    assumptions: Assumptions, tree: Node, up_to: Order, depth: int, evaluate: ExactEvaluator
) -> _ExactTerm | _OutsideGivens:
    if not all_hold_exactly(assumptions.conditions, evaluate):
        return _OutsideGivens()
    system = evaluate.system
    numbers = SeriesDomain(evaluate.numbers, system.infinitesimal, depth)
    series = Evaluator(system, numbers).scalar(tree)
    if series.terms:
        return _ExactTerm(*series.first_term)
    may_hide_wanted_term = series.error < inf and series.error <= up_to
    # A caller who wants terms of every order gets the best bound that the greatest depth gives.
    is_last_try = up_to == inf and depth == _DEPTHS[-1]
    if may_hide_wanted_term and not is_last_try:
        raise SeriesTooShort
    return _ExactTerm(series.error, None)
