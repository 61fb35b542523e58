"""Tells the remarks under Solve from the steps. A remark leaves the working where it was."""

from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.solve.task import SolveState, SolveTask
from geometry_core.cas.decisions.extraneous_roots import domain_condition, is_two_valued
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.decisions.truth import Query, is_inequality
from geometry_core.cas.errors import ENGINE_FAILURES, Undecided
from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import (
    Condition,
    Relation,
    Sym,
    as_rational,
    relations,
    sides,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline


def is_calculation(
    task: SolveTask, before: SolveState, after: SolveState, deadline: Deadline
) -> bool:
    """Is it a claim about numbers alone, such as a discriminant or the check of a root?

    Such a claim is true or false by itself. But "3 = 5" is a step if the unknown has cancelled.
    """
    if not relations(after.last) or variables_of(after.last):
        return False
    if not after.names.are_original(after.written):
        return True
    if all(as_rational(side) is not None for side in sides(after.written)):
        return False
    differences = (_difference(task, relation, deadline) for relation in relations(before.last))
    return not any(value is not None and value.numerator.is_constant() for value in differences)


def is_restriction(task: SolveTask, line: Condition, deadline: Deadline) -> bool:
    """Does a line that keeps every solution only say which values can come into question?

    That is so of what holds wherever the problem has a value. Beside an equation it is also so of
    an excluded value, and of a condition on signs such as x ≥ 3 beside √x = x − 3.
    """
    if not relations(line):
        return False  # "All real numbers" is an answer.
    if all(relation.sign == "=" for relation in relations(task.problem)):
        signs = {relation.sign for relation in relations(line)}
        if signs == {"≠"} or ("=" not in signs and any(map(is_two_valued, walk(task.problem)))):
            return True
    with suppress(Undecided):
        query = Query((domain_condition(task.problem), *task.givens), (line,))
        return task.search.find_witness(query, deadline) is None
    return False


def gives_critical_values(
    task: SolveTask, last: Condition, line: Condition, deadline: Deadline
) -> bool:
    """Does it say where the sides of an inequality are equal, and perhaps where they have no value?

    A linear inequality needs no critical value, so there an "=" is a slip.
    """
    if not (isinstance(last, Relation) and is_inequality(last)):
        return False
    if {relation.sign for relation in relations(line)} != {"="}:
        return False
    difference = _difference(task, last, deadline)
    if difference is None or _is_linear(difference):
        return False
    boundary = replace(last, sign="=")
    omitted = Query((boundary, *task.givens), (line,))
    added = Query((line, domain_condition(last)), (boundary,))
    with suppress(Undecided):
        return not any(task.search.find_witness(query, deadline) for query in (omitted, added))
    return False


def _difference(task: SolveTask, relation: Relation, deadline: Deadline) -> Scalar | None:
    with suppress(*ENGINE_FAILURES):
        value = exact_evaluator(task.setting.system, deadline=deadline)(
            relation.left - relation.right
        )
        if isinstance(value, Scalar):
            return value
    return None


def _is_linear(value: Scalar) -> bool:
    is_polynomial = value.denominator.is_one() and all(
        isinstance(generator.tree, Sym) for generator in value.generators
    )
    return is_polynomial and value.numerator.total_degree() <= 1
