"""Diagnoses a line under Solve that loses solutions or gains ones that it should not.

Each usual mistake is undone in turn, and is reported if that makes the line right. A lost solution
of an equation is never named, since that would give away the answer.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from geometry_core.algebra.solve.task import SolveTask
from geometry_core.algebra.solve.witness_search import SolutionWitness
from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.cas.errors import Undecided
from geometry_core.cas.normal_forms.solved_form import isolated_unknown
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    REVERSED_SIGN,
    Condition,
    Junction,
    Num,
    Relation,
    join_conditions,
    map_relations,
    relations,
    strip_minus,
    terms_of,
    total,
    variables_of,
    walk,
)

# Finds values that meet the givens and the first condition, but not the second.
FindDifference = Callable[[Condition, Condition], SolutionWitness | None]
_MAX_TERMS_TRIED = 6
_LOST_SOLUTION = (
    "This loses a solution of the problem. Have you divided by something that can be zero, or "
    "taken only one root where there are more?"
)


class SolveMistake(NamedTuple):
    slug: str  # as stored with the verdict
    message: str


class _Repair(NamedTuple):
    """The line with one mistake undone."""

    line: Condition
    slug: str
    advice: str


def diagnose(
    task: SolveTask, last: Condition, line: Condition, find: FindDifference, loses_solutions: bool
) -> SolveMistake:
    """The mistake in `line`, which is known to be a wrong step from `last`."""
    gained = None
    with suppress(Undecided):
        gained = find(line, last)
        if gained or loses_solutions:
            for repair in _repairs(line, task.unknowns):
                if not find(task.problem, repair.line) and not find(repair.line, last):
                    message = (
                        f"{describe_gained(gained)} {repair.advice}" if gained else repair.advice
                    )
                    return SolveMistake(repair.slug, message)
    if gained:
        return _describe_gain(task.unknowns, last, line, gained, loses_solutions)
    if any(map(is_inequality, relations(task.problem))) and (lost := find(task.problem, line)):
        message = f"This loses solutions: {lost.text} solves the problem, but not your line."
        return SolveMistake("lost-root", message)
    return SolveMistake("lost-root", _LOST_SOLUTION)


def _describe_gain(
    unknowns: list[str],
    last: Condition,
    line: Condition,
    gained: SolutionWitness,
    loses_solutions: bool,
) -> SolveMistake:
    if len(relations(line)) < min(len(unknowns), len(relations(last))):
        advice = "Keep the other equations too, joined by “and”."
        return SolveMistake("gained-root", f"{describe_gained(gained)} {advice}")
    if not loses_solutions:
        return SolveMistake("gained-root", describe_gained(gained))
    has_decimals = any(isinstance(part, Num) and part.places for part in walk(line))
    if has_decimals and _has_unknowns_isolated(line, unknowns):
        message = "That is not a solution. Decimals count as exact, unless a tolerance is given."
        return SolveMistake("rounded", message)
    return SolveMistake("false", describe_gained(gained))


def describe_gained(gained: SolutionWitness) -> str:
    return f"Your line holds for {gained.text}, but the line before it does not."


def _has_unknowns_isolated(line: Condition, unknowns: list[str]) -> bool:
    return all(isolated_unknown(relation, unknowns) for relation in relations(line))


def _repairs(line: Condition, unknowns: list[str]) -> Iterator[_Repair]:
    if any(map(is_inequality, relations(line))):
        reversed_line = map_relations(
            line, lambda r: Relation(r.left, REVERSED_SIGN[r.sign], r.right)
        )
        advice = "Multiplying or dividing by a negative number reverses an inequality."
        yield _Repair(reversed_line, "not-reversed", advice)
    if isinstance(line, Junction) and line.word == "and":
        advice = "“And” asks for both at once. Alternatives are joined by “or”."
        yield _Repair(join_conditions("or", line.parts), "and-for-or", advice)
    if len(relations(line)) > 1 and _has_unknowns_isolated(line, unknowns):
        negated = map_relations(line, lambda r: Relation(r.left, r.sign, -r.right))
        yield _Repair(negated, "sign", "Check the signs: x − a = 0 gives x = a.")
    if isinstance(line, Relation) and len(variables_of(line)) == 1:
        yield from _sign_repairs(line)


def _sign_repairs(line: Relation) -> Iterator[_Repair]:
    """The line with one term negated, from the last term backwards."""
    left_count = len(terms_of(line.left))
    terms = [*terms_of(line.left), *terms_of(line.right)]
    for index in reversed(range(len(terms))[-_MAX_TERMS_TRIED:]):
        altered = [*terms[:index], -terms[index], *terms[index + 1 :]]
        repaired = Relation(total(altered[:left_count]), line.sign, total(altered[left_count:]))
        if repaired != line:
            term = write(strip_minus(terms[index]))
            advice = f"Check the sign of {term}." if len(terms) > 2 else "Check the sign."
            yield _Repair(repaired, "sign", advice)
