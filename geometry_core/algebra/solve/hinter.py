"""Proposes the next line under Solve: a step that a student would take, or else the answer."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from geometry_core.algebra.common.milestones import Milestones, condition_key
from geometry_core.algebra.solve.task import SolveState, SolveTask, expand_condition
from geometry_core.cas.decisions.truth import Query, is_inequality
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import simplify_outermost
from geometry_core.cas.normal_forms.solved_form import is_solved, is_worked_out
from geometry_core.cas.normal_forms.tree_rewriting import rewrite_innermost
from geometry_core.cas.numbers import balls
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Condition,
    Node,
    Relation,
    Sym,
    join_conditions,
    map_sides,
    parts_of,
    relations,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.simplification import first_normal_form
from geometry_core.solvers.equations import solution_sets
from geometry_core.solvers.equations.context import SolvingContext
from geometry_core.solvers.equations.systems import solving_steps

# After this many lines the steps are taken to be going nowhere, and only the answer is proposed.
_MAX_LINES_BY_STEPS = 30
_ROUNDING_ERROR = 1e-9


@dataclass(frozen=True)
class SolveHinter:
    task: SolveTask
    milestones: Milestones

    def steps(self, state: SolveState, deadline: Deadline) -> Iterator[Suggestion]:
        last = expand_condition(state.written, state.names.assumptions.system)
        has_same_variables = variables_of(last) == variables_of(state.written)
        if not (state.names.are_original(state.written) and has_same_variables):
            look = "Some letters here stand for something else."
            yield Suggestion(write(last), look, "Put in what they stand for.")
        yield from self.milestones.steps(state.seen)
        if is_solved(last, self.task.unknowns):
            yield from self._working_out(last, deadline)
        if len(state.seen) < _MAX_LINES_BY_STEPS:
            yield from self._solver_steps(last, deadline)
        with suppress(*ENGINE_FAILURES):
            yield self._explain_answer(write(self._answer(last, deadline)), last)

    def outlook(self, state: SolveState) -> str:
        unknowns = " and ".join(self.task.unknowns)
        return (
            f"The work is finished when a line gives exactly the solutions, with {unknowns} alone "
            "on one side."
        )

    def _working_out(self, last: Condition, deadline: Deadline) -> Iterator[Suggestion]:
        """A line in solved form with its values simplified, if any of them needs that."""
        forms = NormalForms(self.task.setting.assumptions)
        forms.deadline = deadline

        def simplify(value: Node) -> Node:
            if is_worked_out(forms, value):
                return value
            return (
                first_normal_form(forms, value)
                or rewrite_innermost(value, partial(simplify_outermost, forms)).tree
            )

        worked_out = map_sides(last, simplify)
        if worked_out != last:
            look = "Is any arithmetic left to do?"
            yield Suggestion(write(worked_out), look, "Work it out, and cancel what you can.")

    def _solver_steps(self, last: Condition, deadline: Deadline) -> Iterator[Suggestion]:
        """With a tolerance the answer should be rounded, so an exact one is not offered."""
        setting, unknowns = self.task.setting, self.task.unknowns
        for step in solving_steps(SolvingContext(setting.system, unknowns, deadline), last):
            if setting.tolerance and is_solved(step.result, unknowns):
                continue
            if condition_key(step.result) != condition_key(last):
                yield Suggestion(write(step.result), step.look, step.how)

    def _answer(self, last: Condition, deadline: Deadline) -> Condition:
        """For one unknown, the whole solution set. Otherwise, the cases of `last` that can hold."""
        search = self.task.search
        setting = self.task.setting
        problem = self.task.problem_with_givens
        if not search.is_univariate(problem):
            cases = parts_of(last, "or")
            return join_conditions(
                "or", (c for c in cases if search.find_witness(Query((c, problem)), deadline))
            )
        x = Sym(self.task.unknowns[0])
        cells = search.truth_by_cell(problem, deadline)
        if period := search.period:
            in_first_period = (
                place.tree
                for place, is_solution in cells
                if is_solution
                and 0 < balls.midpoint(place.value).real + _ROUNDING_ERROR < period.length
            )
            families = (
                Relation(x, "=", first + period.tree * Sym("n")) for first in in_first_period
            )
            return join_conditions("or", families)
        if setting.system.is_complex:
            return solution_sets.describe_complex_set(x, cells, setting.decimal_places, deadline)
        return solution_sets.describe_real_set(x, cells, setting.decimal_places, deadline)

    def _explain_answer(self, answer: str, last: Condition) -> Suggestion:
        """Say how a student could get from `last` to the answer."""
        if is_solved(last, self.task.unknowns):
            look = "Do all your values really solve the problem?"
            how = "Try each in the original, and against the givens."
        elif any(map(is_inequality, relations(last))):
            look = "Where is it zero, or without a value? Only there can its sign change."
            how = "Mark those points on a line, and try one value from each stretch between them."
        elif self.task.setting.tolerance:
            look = "Decimals will do here."
            how = "Find where the sign changes, and close in on each root."
        else:
            look = "What has been done to the unknown?"
            how = (
                "Undo it on both sides, with the inverse function, and keep every value that fits."
            )
        return Suggestion(answer, look, how)
