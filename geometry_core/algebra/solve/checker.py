"""Judges the lines under Solve.

A line must keep every solution of the problem. It may gain only the extraneous solutions that come
of squaring the line before, or of clearing its denominators or logarithms. The work is finished by
a line in solved form that has exactly the problem's solutions.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from geometry_core.algebra.common import messages
from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.milestones import Milestones, condition_key
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.solve.mistakes import SolveMistake, diagnose
from geometry_core.algebra.solve.task import SolveState, SolveTask, expand_condition
from geometry_core.algebra.solve.witness_search import SolutionWitness
from geometry_core.cas.decisions import extraneous_roots
from geometry_core.cas.decisions.sign_cases import constant_ball
from geometry_core.cas.decisions.truth import Query, is_inequality
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import is_simplified
from geometry_core.cas.normal_forms.solved_form import is_solved, isolated_unknown, side_opposite
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.expressions.condition_parser import expand_plus_minus
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    REVERSED_SIGN,
    Condition,
    Node,
    Num,
    Relation,
    Sym,
    join_conditions,
    map_relations,
    relations,
    sides,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed, Verdict

_EQUIVALENT = "Yes, no solution is lost or gained."
_EXTRANEOUS_GAINED = (
    "Yes, but take care: squaring or clearing denominators has let in values that may not solve "
    "the problem. Check them at the end."
)
_EXTRANEOUS_LEFT = (
    "No solution is lost, but not all of these solve the problem. Try each in it, and drop those "
    "that fail."
)
_DECIMAL_COMMA = re.compile(r"\d,\d")
_WEAKENED_SIGNS = {"<": "≤", ">": "≥"}


@dataclass(frozen=True)
class _ValidStep:
    gains_extraneous: bool


class SolveChecker:
    def __init__(self, task: SolveTask) -> None:
        self._task = task
        self.start = task.start
        self.goal = task.goal
        has_inequality = any(map(is_inequality, relations(task.start.written)))
        self.skill = "inequalities" if has_inequality else "equations"
        read_milestone = partial(task.read_line, vocabulary=task.start.names.vocabulary)
        self.milestones = Milestones(task.setting, read_milestone)

    def read(self, state: SolveState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let.reading
        return display(self._task.read_line(typed, state.names.vocabulary))

    def judge(
        self, state: SolveState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, SolveState]:
        """Compare the line's solutions with those before it, and then see if it is an answer."""
        if let := state.names.after_let(typed):
            with_definition = replace(state, names=let.scope)
            return verdict("ok", messages.LET_ACCEPTED, let.reading), with_definition
        written = self._task.read_line(typed, state.names.vocabulary)
        displayed = display(written)
        after = self._state_after(state, written, deadline)
        step = self._check_step(state, after, deadline)
        if isinstance(step, SolveMistake):
            message = step.message
            if _DECIMAL_COMMA.search(typed.body):
                message += " A comma parts two values. For a decimal, use a point."
            return verdict("false", message, displayed, step.slug), state
        if cause := self._why_undefined(after.last):
            message = f"No solution is lost, but part of this has no value: {cause}. Leave it out."
        elif not self._is_in_solved_form(after):
            message = _EXTRANEOUS_GAINED if step.gains_extraneous else _EQUIVALENT
        elif not self._has_only_solutions(after, deadline):
            message = _EXTRANEOUS_LEFT
        elif missing := self.milestones.missing_working(after.seen, condition_key(written)):
            if self._is_worked_out(after, deadline):
                return verdict("unjustified", missing, displayed, "no-working"), state
            # An answer that is not yet simplified, such as x = 6/2, counts as a line of working.
            message = "Yes. Now work it out."
        else:
            message = "Yes, those are exactly the solutions."
            after = replace(after, is_complete=True)
        return verdict("ok", message, displayed), after

    def _state_after(self, state: SolveState, written: Condition, deadline: Deadline) -> SolveState:
        """The state that the line leads to, if it is accepted and does not finish the work."""
        task = self._task
        line = expand_condition(written, state.names.assumptions.system)
        task.check_well_formed(line, deadline)
        line = map_relations(line, partial(self._make_exact, deadline=deadline))
        is_periodic = True
        if task.allows_indices:
            instances = task.search.instantiate(line, deadline)
            line, is_periodic = instances.condition, instances.is_periodic
        seen = (state.seen | {condition_key(written)}) - {condition_key(self.start.written)}
        return replace(state, last=line, written=written, seen=seen, is_periodic=is_periodic)

    def _check_step(
        self, before: SolveState, after: SolveState, deadline: Deadline
    ) -> _ValidStep | SolveMistake:
        """Raises `Undecided` if the step is neither proved nor refuted."""
        task = self._task
        last, line = before.last, after.last
        is_periodic = before.is_periodic and after.is_periodic

        def find(
            holding: Condition, failing: Condition, *also_holding: Condition
        ) -> SolutionWitness | None:
            query = Query((holding, *also_holding, *task.givens), (failing,))
            return task.search.find_witness(query, deadline, is_periodic)

        failure = None
        try:
            loses_solutions = find(task.problem, line) is not None
        except Undecided as error:
            # The line may yet be refuted for what it gains.
            loses_solutions, failure = False, error
        if loses_solutions:
            return diagnose(task, last, line, find, loses_solutions=True)
        gains_solutions = find(line, last) is not None
        if gains_solutions:
            # A gained value is excused if the last line has no value there, or would hold there
            # with other signs for its roots and absolute values.
            sign_variants = extraneous_roots.sign_variants(last)
            if find(line, sign_variants, extraneous_roots.domain_condition(last)):
                return diagnose(task, last, line, find, loses_solutions=False)
        if failure:
            raise failure
        return _ValidStep(gains_extraneous=gains_solutions)

    def _is_in_solved_form(self, state: SolveState) -> bool:
        if not state.names.are_original(state.written):
            return False
        return is_solved(expand_plus_minus(state.written), self._task.unknowns)

    def _has_only_solutions(self, state: SolveState, deadline: Deadline) -> bool:
        """Does every value of the line solve the problem, and meet the givens on the unknowns?"""
        task = self._task
        unknowns = set(task.unknowns)
        about_parameters = [
            given for given in task.givens if unknowns.isdisjoint(variables_of(given))
        ]
        givens = task.givens
        if not unknowns.issuperset(variables_of(task.problem)):
            # With r > 0 given, r = √(A/π) is the answer, although the parameter A might be 0.
            givens = [map_relations(given, _weaken) for given in givens]
        query = Query(
            (state.last, *about_parameters), (join_conditions("and", [task.problem, *givens]),)
        )
        if task.search.find_witness(query, deadline, state.is_periodic):
            return False
        return not task.search.exceeds_givens(state.last, deadline)

    def _is_worked_out(self, state: SolveState, deadline: Deadline) -> bool:
        forms = NormalForms(state.names.assumptions)
        forms.deadline = deadline
        return all(is_simplified(forms, side) for side in sides(expand_plus_minus(state.written)))

    def _why_undefined(self, line: Condition) -> str:
        """Why a constant side has no value, or none that its integer unknown can take; or ""."""
        system = self._task.setting.system
        try:
            with suppress(Undecided), balls.precision(balls.DEFAULT_BITS):
                for side in sides(line):
                    if not variables_of(side):
                        Evaluator(system, balls.BallDomain(system.is_complex))(side)
        except Undefined as cause:
            return str(cause)
        for relation in relations(line):
            name = self._unknown_against_constant(relation)
            if name and relation.sign == "=" and system.kind(name) == "integer":
                value = side_opposite(relation, name)
                with suppress(Undecided), balls.precision(balls.DEFAULT_BITS):
                    if not constant_ball(False, value).contains_integer():
                        return f"{write(value)} is not a whole number"
        return ""

    def _unknown_against_constant(self, relation: Relation) -> str | None:
        """The unknown of a relation such as x = 2 or 1 < x."""
        if len(variables_of(relation)) != 1:
            return None
        return isolated_unknown(relation, self._task.unknowns)

    def _make_exact(self, relation: Relation, deadline: Deadline) -> Relation:
        """With a tolerance, "x ≈ 1.414" and "x = 1.414" both stand for "x = √2" if that is near."""
        task, tolerance = self._task, self._task.setting.tolerance
        name = self._unknown_against_constant(relation)
        is_rounded = relation.sign == "≈"
        if is_rounded and not (tolerance and name):
            raise ReadError(
                "≈ is for a rounded solution, where an exercise allows one. Give the exact value, "
                "with “=”."
            )
        if not (tolerance and name and task.search.is_univariate(task.problem)):
            return relation
        if relation.left != Sym(name):
            relation = Relation(relation.right, REVERSED_SIGN[relation.sign], relation.left)
        value = relation.right
        if is_rounded or any(isinstance(part, Num) and part.places for part in walk(value)):
            value = self._nearest_critical_point(value, tolerance, deadline) or value
        return Relation(relation.left, "=" if is_rounded else relation.sign, value)

    def _nearest_critical_point(
        self, value: Node, tolerance: Fraction, deadline: Deadline
    ) -> Node | None:
        """The nearest point at which the problem's truth can change, if within the tolerance."""
        task = self._task
        cells = task.search.truth_by_cell(task.problem, deadline)
        with suppress(Undefined), balls.precision(balls.DEFAULT_BITS):
            target = constant_ball(task.setting.system.is_complex, value)
            radius = balls.ball(tolerance).real
            near = [p for p, _ in cells if not p.is_gap and not abs(p.value - target) > radius]
            if near:
                return min(near, key=lambda point: abs(balls.midpoint(point.value - target))).tree
        return None


def _weaken(relation: Relation) -> Relation:
    return replace(relation, sign=_WEAKENED_SIGNS.get(relation.sign, relation.sign))
