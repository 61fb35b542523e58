"""Assembles a `Method` from a task's own checker, hinter and presenter."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

from geometry_core.algebra.common.checker import FormulaChecker, Working
from geometry_core.algebra.common.hinter import FormulaHinter
from geometry_core.algebra.common.interfaces import TaskChecker, TaskHinter, TaskStateT
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.protocol.authoring import Caution, Overlap
from geometry_core.protocol.deadline import OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.hints import Unsolvable
from geometry_core.protocol.methods import Attempt, Content, Method, Presenter
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Displayed

# For `MethodStyle.instructions`.
HOW_TO_TYPE = "Type `x^2`, `sqrt(x)` and `(x + 1)/(x - 1)`. A matrix is `[[1, 2], [3, 4]]`."
HOW_TO_DEFINE = "To bring in a letter, write `Let u = x^2`."

_SINGLE_VARIABLE = re.compile(r"\b[^\W\d_]\b|(?<=\d)[a-z]\b|[a-z](?=[²³⁴-⁹])")
_BETWEEN_TERMS = re.compile(r" \+ | (?=−)|(?= [=<≤>≥] )")


def formula_method(
    problem: Problem,
    checker: TaskChecker[TaskStateT],
    hinter: TaskHinter[TaskStateT],
    presenter: Presenter[TaskStateT] | None = None,
    *,
    new_checker: Callable[[], TaskChecker[TaskStateT]],
    find_fault: Callable[[], Unsolvable | None] | None = None,
    explains_model: bool = False,
) -> Method[Working[TaskStateT]]:
    """A method whose lines are formulas. The keyword arguments are those of `FormulaHinter`."""
    method = Method(
        problem,
        FormulaChecker(checker),
        FormulaHinter(
            hinter, problem.lines, new_checker, find_fault and cache(find_fault), explains_model
        ),
        content=FormulaContent(problem),
    )
    if presenter:
        method = replace(method, presenter=partial(draw_if_possible, presenter))
    if not problem.position:
        method = replace(method, cautions=_bare_answer_caution)
    return method


def algebra_problem(file: ProblemFile, setting: AlgebraSetting, goal: Displayed) -> Problem:
    terms = []
    if setting.over:
        terms.append(("Over", Displayed(setting.over)))
    if setting.assumptions.system.divides_on_the_right:
        terms.append(("Division", Displayed("b/a means ba⁻¹")))
    if setting.tolerance:
        terms.append(("Within", Displayed(setting.document["tolerance"][0].text)))
    return file.problem(
        position={},
        givens=setting.givens,
        task=setting.task.capitalize(),
        goal=goal,
        terms=tuple(terms),
    )


def draw_if_possible(presenter: Presenter[TaskStateT], state: Working[TaskStateT]) -> Drawing:
    """A plot or a table that cannot be worked out is left out."""
    try:
        return presenter(state.task)
    except (OutOfTime, OverflowError, *ENGINE_FAILURES):
        return Drawing()


def _bare_answer_caution(
    blank: Attempt[Working[TaskStateT]], solution: Sequence[str]
) -> tuple[Caution, ...]:
    if len(solution) < 3 or not blank.extended(solution[-1]).state.is_complete:
        return ()
    message = "The bare answer finishes this exercise. To require working, add milestones."
    return (Caution("bare-answer", message),)


@dataclass(frozen=True)
class FormulaContent:
    """Two problems are the same if only their variables' names and their terms' order differ."""

    problem: Problem

    def overlap_with(self, outer: Content) -> Overlap:
        is_same = isinstance(outer, FormulaContent) and outer._outline == self._outline
        return "problem" if is_same else "none"

    @cached_property
    def _outline(self) -> tuple[str, list[str], list[list[str]]]:
        givens = sorted(_anonymous_terms(given.text) for given in self.problem.givens)
        return self.problem.task, _anonymous_terms(self.problem.goal.text), givens


def _anonymous_terms(text: str) -> list[str]:
    """The terms of a printed formula, sorted, with every variable renamed to x."""
    return sorted(_BETWEEN_TERMS.split(_SINGLE_VARIABLE.sub("x", text).replace("− ", "−")))
