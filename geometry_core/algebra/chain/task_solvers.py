"""For each task of a chain, the solver that proposes its lines and the words for its end."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from geometry_core.algebra.chain import tasks
from geometry_core.algebra.chain.state import ChainState
from geometry_core.cas.decisions import sampling
from geometry_core.cas.normal_forms.simplified_form import is_simplified
from geometry_core.cas.numbers import balls, calculus
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Integral, Node, decimal, walk
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.expansion import expansion_steps
from geometry_core.solvers.algebraic.factorisation import factorisation_steps
from geometry_core.solvers.algebraic.identities import IdentitySolver
from geometry_core.solvers.algebraic.partial_fractions import partial_fraction_steps
from geometry_core.solvers.algebraic.simplification import (
    arithmetic_steps,
    first_normal_form,
    simplification_steps,
)
from geometry_core.solvers.algebraic.vector_rewrites import VectorRewriter
from geometry_core.solvers.integration.steps import integration_steps


@dataclass(frozen=True)
class TaskSolver:
    # Possible lines to follow the state's last, which must be in the problem's own variables.
    steps: Callable[[ChainState], Iterator[Suggestion]]
    outlook: str  # what the finished work must look like
    # How many lines of working are asked for if the author does not say. None is asked for unless
    # the solver itself can find one.
    min_lines: int = 0


def solver_for(task: tasks.ChainTask) -> TaskSolver:
    """A subclass of a task is matched before its base."""
    match task:
        case tasks.EvaluateTask():
            return TaskSolver(
                lambda state: _evaluate(task, state.last),
                "The work is finished when the line is one number, as simple as it can be.",
            )
        case tasks.SimplifyTask():
            return TaskSolver(
                lambda state: _simplify(task, state.last),
                "The work is finished when nothing is left to collect, cancel or take out of a "
                "root.",
            )
        case tasks.ExpandTask():
            return TaskSolver(
                lambda state: expansion_steps(task.forms, state.last),
                "The work is finished when no brackets are left and like terms are collected.",
            )
        case tasks.FactorTask(test=test):
            return TaskSolver(
                lambda state: factorisation_steps(test, state.last),
                "The work is finished when the line is a product whose factors cannot be split.",
            )
        case tasks.PartialFractionsTask():
            return TaskSolver(
                lambda state: partial_fraction_steps(task.forms, task.main_variable, state.last),
                "The work is finished when each fraction is over a power of one irreducible "
                "factor, with a top of lower degree than that factor.",
            )
        case tasks.DifferentiateTask():
            return TaskSolver(
                lambda state: _differentiate(task, state.last),
                "The work is finished when no d/dx is left.",
            )
        case tasks.IntegrateTask():
            return TaskSolver(
                lambda state: _integrate(task, state.last),
                "The work is finished when no ∫ is left, and the line ends in + C.",
            )
        case tasks.ShowTask():
            return _identity_solver(task)
    raise TypeError(f"No solver is listed for {type(task).__name__}.")


def _identity_solver(task: tasks.ShowTask) -> TaskSolver:
    solver = IdentitySolver(task.forms, task.setting.conditions, task.start, task.end)
    return TaskSolver(
        lambda state: solver.steps(state.last, len(state.seen)),
        "Work from the left side to the right. You may also work the right side back to meet it.",
        min_lines=1 if solver.has_intermediate_line else 0,
    )


def _simplify(task: tasks.ChainTask, last: Node) -> Iterator[Suggestion]:
    if task.forms.system.geometry:
        rewriter = VectorRewriter(task.forms, task.setting.conditions)
        if step := rewriter.next_step(last):
            yield step.suggestion
    yield from simplification_steps(task.forms, last)


def _evaluate(task: tasks.ChainTask, last: Node) -> Iterator[Suggestion]:
    """Exact steps first, and then the rounded value if the exercise has a tolerance."""
    setting = task.setting
    if not is_simplified(task.forms, last):
        yield from _simplify(task, last)
    if not setting.tolerance:
        return
    with balls.precision(balls.DEFAULT_BITS):
        points = sampling.sample_points(setting.assumptions, 1)
        values = [balls.midpoint(evaluate.scalar(last)).real for _, evaluate in points]
    for value in values:
        line = f"≈ {write(decimal(value, setting.decimal_places))}"
        yield Suggestion(line, "The exact work is done.", "Use a calculator, and round at the end.")


def _differentiate(task: tasks.ChainTask, last: Node) -> Iterator[Suggestion]:
    """The derivative in its normal form is offered before the one that the rules give."""
    for step in _simplify(task, last):
        if normal_form := first_normal_form(task.forms, last):
            yield replace(step, line=f"= {write(normal_form)}")
        yield step


def _integrate(task: tasks.ChainTask, last: Node) -> Iterator[Suggestion]:
    constant = next(name for name in tasks.INTEGRATION_CONSTANTS if name not in task.variables)
    line = calculus.expand_definitions(last, task.forms.system)
    if not any(isinstance(part, Integral) for part in walk(line)):
        yield from arithmetic_steps(line)
    yield from integration_steps(task.forms, line, task.main_variable, constant)
