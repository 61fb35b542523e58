"""Checks a chain of equal expressions, in which each step eliminates at most one point.

A step is first compared with the line before in the figure, which catches slips. It is accepted
only if exact calculation then shows the two to be equal, and the step is not too big.
"""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from geometry_core.algebra.chain.line_parser import ChainLine
from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.errors import LimitExceeded, Undecided, Undefined
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import Node, as_rational
from geometry_core.geometry.calculation.degeneracy import closing_note, join_in_words
from geometry_core.geometry.calculation.elimination.area import AreaCalculus
from geometry_core.geometry.calculation.elimination.area_lemmas import eliminate_point
from geometry_core.geometry.calculation.elimination.calculus import (
    MAX_TERMS_TO_WRITE,
    SUBSCRIPTS_TO_DIGITS,
    EliminationState,
    PointCalculus,
    count_terms,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote
from geometry_core.protocol.verdicts import Displayed, Verdict

_ELIMINATE_COMMAND = re.compile(r"(?i)eliminate\s+(\S+)")
_TOLERANCE = 1e-6
_MAX_POINTS_TRIED = 4
_MAX_FORMULAS_TRIED = 4
_LINES_DIFFER = "In the figure, that is not equal to the line before."
_SIDES_DIFFER = "In the figure, the two sides of that are not equal."
_TOO_BIG = (
    "That has the right value in the figure, but it does not come from removing one point. Take a "
    "smaller step."
)
_BESIDE_THE_CHAIN = (
    "That is true in the figure, but it does not go on from your last line. Start with “=”, and "
    "write what the whole expression becomes."
)
_UNSIGNED = (
    "That is true of plain lengths, but here each length has a direction. Start with “=”, and "
    "write what the whole expression becomes."
)

_CalculusT = TypeVar("_CalculusT", bound=PointCalculus)


class _Justification(NamedTuple):
    reason: str  # completes "Yes, …"
    condition: str = ""  # under which the step holds


class EliminationChecker(Generic[_CalculusT]):
    def __init__(self, calculus: _CalculusT) -> None:
        self._calculus = calculus
        self._is_proof = calculus.setting.sought is None  # or else a value is to be found
        self.skill = calculus.skill
        self.start = calculus.start
        tree = self.start.tree
        assert tree is not None
        self.goal = display(tree, " is 0") if self._is_proof else display(tree)
        self.terms = [("Start", self.goal)]
        if calculus.legend:
            self.terms.append(("Where", Displayed(calculus.legend)))

    def read(self, state: EliminationState, typed: TypedLine) -> Displayed:
        if _ELIMINATE_COMMAND.fullmatch(typed.body):
            return Displayed(typed.body)
        return self._calculus.parse(typed).displayed

    def judge(
        self, state: EliminationState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, EliminationState]:
        reading = self.read(state, typed)
        self._calculus.set_deadline(deadline)
        try:
            if command := _ELIMINATE_COMMAND.fullmatch(typed.body):
                point = command[1].translate(SUBSCRIPTS_TO_DIGITS)
                return self._eliminate_for_student(state, point, reading)
            return self._judge_chain(state, self._calculus.parse(typed), reading)
        except Undefined as cause:
            return verdict("false", f"That has no value: {cause}.", reading, "undefined"), state
        except LimitExceeded:
            raise Undecided from None

    def _eliminate_for_student(
        self, state: EliminationState, typed_name: str, reading: Displayed
    ) -> tuple[Verdict, EliminationState]:
        """Carry out "eliminate M", which is allowed only if the result is too long to write."""
        removable = self._calculus.removable_points(state.value)
        point = next((name for name in removable if typed_name in (name, name.lower())), None)
        if point is None:
            raise ReadError(f"{quote(typed_name)} is not a constructed point of your last line.")
        value, condition = self._calculus.eliminate(state.value, point)
        if count_terms(value) <= MAX_TERMS_TO_WRITE:
            message = "The result is short enough to write out."
            return verdict("unjustified", message, reading, "no-working"), state
        conditions = (*state.conditions, condition)
        after = replace(state, value=value, tree=None, conditions=conditions, has_working=True)
        message = f"Done. The expression now has {count_terms(value):,} terms."
        return verdict("ok", message, reading), after

    def _judge_chain(
        self, state: EliminationState, chain: ChainLine, reading: Displayed
    ) -> tuple[Verdict, EliminationState]:
        """Each "=" is one step. A left side may restate the goal or the line before."""
        trees = chain.members
        if not chain.continues_chain:
            left_side = self._calculus.evaluate(trees[0])
            if left_side in (self.start.value, state.value):
                trees = trees[1:]
            elif rejection := self._reject_equation(state, trees, reading):
                return rejection, state
        after = state
        for tree in trees:
            outcome, after = self._judge_step(after, tree, reading)
            if outcome.status != "ok":
                return outcome, state
        return outcome, after

    def _reject_equation(
        self, state: EliminationState, trees: tuple[Node, ...], reading: Displayed
    ) -> Verdict | None:
        """The verdict on an equation with a new left side, unless that may be the next step.

        The equation says nothing about the line before, so only its own sides can make it false.
        """
        calculus = self._calculus
        for left, right in pairwise(trees):
            sides = calculus.evaluate(left), calculus.evaluate(right)
            if refutation := self._refute_in_figure(*sides, reading, _SIDES_DIFFER):
                if all(calculus.holds_unsigned(*link) for link in pairwise(trees)):
                    return verdict("unjustified", _UNSIGNED, reading, "no-working")
                return refutation
        if self._refute_in_figure(state.value, calculus.evaluate(trees[0]), reading):
            return verdict("unjustified", _BESIDE_THE_CHAIN, reading, "no-working")
        return None

    def _judge_step(
        self, state: EliminationState, tree: Node, reading: Displayed
    ) -> tuple[Verdict, EliminationState]:
        """Judge one expression as the successor of the state's value."""
        calculus = self._calculus
        value = calculus.evaluate(tree)
        if refutation := self._refute_in_figure(state.value, value, reading):
            return refutation, state
        justification = self._justify(state.value, value)
        if justification is None:
            return verdict("unjustified", _TOO_BIG, reading, "too-big"), state
        is_number = as_rational(tree) is not None
        has_working = state.has_working or self._is_working(tree, value)
        if value.rational is not None and not has_working and self._needs_working():
            message = "That is right, but show what the quantities become first."
            return verdict("unjustified", message, reading, "no-working"), state

        divisors = (factor for factor, _ in factorise(calculus.field, value.denominator).factors)
        conditions = (
            *state.conditions,
            justification.condition,
            *map(calculus.describe_nonzero, divisors),
        )
        is_complete = state.is_complete or (is_number and (value == 0 or not self._is_proof))
        accepted = replace(
            verdict("ok", f"Yes, {justification.reason}.", reading),
            reason=justification.reason,
            note=closing_note(conditions) if is_complete else "",
        )
        return accepted, EliminationState(
            state.names, value, tree, conditions, is_complete, has_working
        )

    def _needs_working(self) -> bool:
        """Is there a line to write between the start and the answer?"""
        value = self.start.value
        if not self._calculus.removable_points(value):
            return False
        return len(value.generators) > 1 or self._calculus.split(value) is not None

    def _is_working(self, tree: Node, value: Scalar) -> bool:
        """Does the line do more than rearrange the start, or dress up the answer as 1 − 1 does?"""
        calculus, start = self._calculus, self.start.value
        if value.rational is None:
            return set(value.generators) != set(start.generators)
        if as_rational(tree) is not None:
            return False
        # All has cancelled, so what is written must be what eliminating some point gives.
        written = calculus.quantities_written(tree)
        for point in calculus.removable_points(start):
            with suppress(Undecided, Undefined):
                for expected in calculus.quantities_after(start, point):
                    if expected and len(written & expected) >= min(len(expected), 2):
                        return True
                    if not expected and len(start.generators) > 1:
                        return True  # Each quantity becomes a number.
        return False

    def _refute_in_figure(
        self, before: Scalar, after: Scalar, reading: Displayed, message: str = _LINES_DIFFER
    ) -> Verdict | None:
        """The verdict "false", if the two differ in the figure by more than rounding could."""
        values = self._calculus.figure_values
        actual, expected = values.value(after), values.value(before)
        # Rounding errors are in proportion to the terms of the difference, before they cancel.
        difference = after.numerator * before.denominator - before.numerator * after.denominator
        _, magnitude = values.evaluate(difference)
        denominator, _ = values.evaluate(after.denominator * before.denominator)
        if abs(actual - expected) > _TOLERANCE * (magnitude / abs(denominator) + _TOLERANCE):
            if abs(actual + expected) < 1e-7 * abs(actual):
                return verdict("false", f"{message} {self._calculus.sign_advice}", reading, "sign")
            return verdict("false", message, reading, "false")
        return None

    def _justify(self, before: Scalar, after: Scalar) -> _Justification | None:
        """Why the two are equal, or None if the step is too big. May raise `Undecided`.

        Any equal value will do, if it has come no further than eliminating the last point would.
        """
        calculus = self._calculus
        if before == after:
            return _Justification("rearranging")
        if calculus.is_identity(before - after):
            return _Justification("by the identities of free points")
        points_after = calculus.removable_points(after)
        points = calculus.removable_points(before) or points_after
        if not points:
            return None
        standard_step = calculus.eliminate(before, points[0])
        if calculus.rank(after) < calculus.rank(standard_step.value):
            return None

        def reason(point: str) -> str:
            return "by the givens" if point in points_after else f"eliminating {point}"

        # The definition of a single point may account for the whole difference.
        for point in dict.fromkeys([*points, *points_after]):
            with suppress(Undecided, Undefined):
                rest, condition = calculus.eliminate(_numerator(before - after), point)
                if calculus.is_identity(rest):
                    return _Justification(reason(point), condition)

        # Otherwise the student has also simplified by the definitions of some earlier points.
        rest, used = self._eliminate_all(_numerator(standard_step.value - after))
        if not calculus.is_identity(rest):
            raise Undecided
        _, needed_to_finish = self._eliminate_all(standard_step.value)
        if needed_to_finish and set(needed_to_finish) <= set(used):
            # The two are equal only because each can be worked out to the end, which is no step.
            return None
        conditions = dict.fromkeys([standard_step.condition, *used.values()])
        return _Justification(reason(points[0]), join_in_words(conditions))

    def _eliminate_all(self, value: Scalar) -> tuple[Scalar, dict[str, str]]:
        """Eliminate points until none is left or the value is zero, and give their conditions."""
        calculus = self._calculus
        conditions = {}
        while (points := calculus.removable_points(value)) and not calculus.is_identity(value):
            value, conditions[points[0]] = calculus.eliminate(value, points[0])
        return value, conditions


class AreaChecker(EliminationChecker[AreaCalculus]):
    """For areas and vectors, where any point may go first, and by any of its formulas."""

    def _justify(self, before: Scalar, after: Scalar) -> _Justification | None:
        calculus = self._calculus
        points_after = calculus.removable_points(after)
        gone = [point for point in calculus.removable_points(before) if point not in points_after]
        changed = [
            point for point in calculus.removable_points(before - after) if point not in gone
        ]
        for point in [*gone, *changed][:_MAX_POINTS_TRIED]:
            for formula in calculus.formulas_for(before, point)[:_MAX_FORMULAS_TRIED]:
                with suppress(Undecided):
                    first = eliminate_point(calculus.quantities, before, point, formula)
                    second = eliminate_point(calculus.quantities, after, point, formula)
                    if first == second or calculus.is_identity(first - second):
                        return _Justification(f"eliminating {point}", formula.condition)
        return super()._justify(before, after)


def _numerator(value: Scalar) -> Scalar:
    return value.field.from_poly(value.numerator)
