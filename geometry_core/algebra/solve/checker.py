"""Judges the lines under Solve.

A line must keep every solution of the problem. It may gain only the extraneous solutions that come
of squaring the line before, or of clearing its denominators or logarithms. The work is finished by
a line in solved form that has exactly the problem's solutions, with nothing left to work out. A
true remark is accepted, and changes nothing.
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
from geometry_core.algebra.solve import remarks
from geometry_core.algebra.solve.mistakes import SolveMistake, describe_gained, diagnose
from geometry_core.algebra.solve.task import SolveState, SolveTask, expand_condition
from geometry_core.algebra.solve.witness_search import SolutionWitness
from geometry_core.cas.decisions import extraneous_roots
from geometry_core.cas.decisions.sign_cases import constant_ball, exact_evaluator
from geometry_core.cas.decisions.truth import Query, is_inequality
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.normal_forms.arithmetic import without_neutral_elements
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.solved_form import (
    final_values,
    is_list_of_values,
    is_solved,
    is_worked_out,
    isolated_unknown,
    side_opposite,
)
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.expressions.condition_parser import expand_plus_minus
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ALWAYS,
    REVERSED_SIGN,
    Condition,
    Node,
    Num,
    Relation,
    Sym,
    join_conditions,
    map_relations,
    map_sides,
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
_CRITICAL_VALUES = "Yes, that gives the critical values. Now find where the inequality holds."
_MISCALCULATED = "That is not so: the two sides do not compare like that. Work each out again."
_DECIMAL_COMMA = re.compile(r"\d,\d")
_WEAKENED_SIGNS = {"<": "≤", ">": "≥"}


@dataclass(frozen=True)
class _ValidStep:
    gains_extraneous: bool


@dataclass(frozen=True)
class _Remark:
    message: str = f"{messages.REMARK_ACCEPTED} Go on from the line before it."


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
        if isinstance(step, _Remark):
            return verdict("ok", step.message, displayed), state
        if cause := self._why_undefined(after.last):
            message = f"No solution is lost, but part of this has no value: {cause}. Leave it out."
        elif not self._is_in_solved_form(after):
            message = _EXTRANEOUS_GAINED if step.gains_extraneous else _EQUIVALENT
        elif not self._has_only_solutions(after, deadline):
            message = _EXTRANEOUS_LEFT
        elif not self._is_worked_out(after, deadline):
            # An answer that is not yet simplified, such as x = 6/2, counts as a line of working.
            message = "Yes. Now work it out."
        elif self._has_needless_bounds(after, deadline):
            message = "Yes, but it can be said more simply. Mark it on a number line."
        elif missing := self.milestones.missing_working(after.seen, condition_key(written)):
            return verdict("unjustified", missing, displayed, "no-working"), state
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
        unpadded = map_sides(written, without_neutral_elements)
        key = self.milestones.key_to_record(condition_key(written), condition_key(unpadded))
        seen = (state.seen | {key}) - {condition_key(self.start.written)}
        return replace(state, last=line, written=written, seen=seen, is_periodic=is_periodic)

    def _check_step(
        self, before: SolveState, after: SolveState, deadline: Deadline
    ) -> _ValidStep | _Remark | SolveMistake:
        """Raises `Undecided` if the step is neither proved nor refuted."""
        task = self._task
        last, line = before.last, after.last
        is_periodic = before.is_periodic and after.is_periodic

        def find(
            holding: Condition, failing: Condition, *also_holding: Condition
        ) -> SolutionWitness | None:
            query = Query((holding, *also_holding, *task.givens), (failing,))
            return task.search.find_witness(query, deadline, is_periodic)

        if remarks.is_calculation(task, before, after, deadline):
            if find(ALWAYS, line):
                return SolveMistake("false", _MISCALCULATED)
            return _Remark()
        failure = None
        try:
            loses_solutions = find(task.problem, line) is not None
        except Undecided as error:
            # The line may yet be refuted for what it gains.
            loses_solutions, failure = False, error
        gains_solutions = not loses_solutions and find(line, last) is not None
        is_different = loses_solutions or gains_solutions
        if is_different and remarks.gives_critical_values(task, last, line, deadline):
            return _Remark(_CRITICAL_VALUES)
        if loses_solutions:
            return diagnose(task, last, line, find, loses_solutions=True)
        is_list = is_list_of_values(line, task.unknowns)
        if gains_solutions:
            if not (failure or is_list) and remarks.is_restriction(task, line, deadline):
                return _Remark()
            evaluate = exact_evaluator(task.setting.system, deadline=deadline)
            if is_list:
                # No squaring explains a stray value in a list. But √x = −3 does square to x = 9.
                is_excused = extraneous_roots.is_squared_or_cleared(last, line, evaluate)
            else:
                # A gained value is excused if the last line has no value there, or would hold
                # there with other signs for its roots and absolute values.
                variants = extraneous_roots.sign_variants(last, line, evaluate)
                is_excused = not find(line, variants, extraneous_roots.domain_condition(last))
            if not is_excused:
                return diagnose(task, last, line, find, loses_solutions=False)
        elif is_list and task.givens and task.search.is_univariate(last):
            # The searches so far have kept to the givens, and a stray value may lie outside them.
            stray = task.search.find_witness(Query((line,), (last,)), deadline, is_periodic)
            if stray:
                return SolveMistake("gained-root", describe_gained(stray))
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
        values = final_values(expand_plus_minus(state.written))
        return all(is_worked_out(forms, value) for value in values)

    def _has_needless_bounds(self, state: SolveState, deadline: Deadline) -> bool:
        """Has it more bounds than its intervals have ends, as "x > 3 and x < 1" has?"""
        task, line = self._task, state.last
        bounds = [relation for relation in relations(line) if variables_of(relation)]
        if not any(map(is_inequality, bounds)) or not task.search.is_univariate(line):
            return False
        if task.allows_indices or task.setting.system.kind(task.unknowns[0]) == "integer":
            return False
        truths = [holds for _, holds in task.search.truth_by_cell(line, deadline)]
        ends = 0
        # Open intervals and points alternate. A lone solution takes one relation, as in x = 2.
        for below, at, above in zip(truths[::2], truths[1::2], truths[2::2], strict=False):
            if below != above or (at and not below):
                ends += 1
            elif below and not at:
                ends += 2
        return len(bounds) > ends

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
