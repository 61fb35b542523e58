"""Proposes the next line of an integration: a technique that is known to lead to the end."""

import math
from collections.abc import Iterator
from dataclasses import replace

from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.differential_towers import DifferentialTower
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.tree_rewriting import rewrite_innermost
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.float_functions import float_function
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ZERO,
    Integral,
    Neg,
    Node,
    Sym,
    replace_subtrees,
    terms_of,
    total,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.simplification import multiply_out
from geometry_core.solvers.integration.techniques import IntegrationStep, applicable_steps

_MAX_SEARCH_DEPTH = 14
_MAX_GENERATORS = 48
_MAX_QUOTED_CHARACTERS = 69
# Points at which an integrand may be real. They avoid round numbers, where poles tend to be.
_SAMPLE_POINTS = (37.3, 5.3, 1.37, 0.37, 0.037, -0.37, -1.37, -5.3, -37.3)


def integration_steps(
    forms: NormalForms, line: Node, variable: str, constant: str
) -> Iterator[Suggestion]:
    """Possible lines to follow `line`. `constant` names the constant of integration."""
    integrals = _integrals_in(line)
    if not integrals:
        text = f"= {write(line + Sym(constant))}"
        yield Suggestion(text, "Something small is missing.", "Any constant could be added.")
        return
    first, *others = integrals
    can_finish_others = all(_search(forms, variable, other.body) for other in others)
    if can_finish_others and (step := _search(forms, variable, first.body)):
        yield _apply_step(forms, line, first, step, variable, constant)
    if others:
        # Integrals that are not elementary one by one may be so together.
        merged = _merge_integrals(forms, line, variable)
        if step := _search(forms, variable, merged.body):
            finished = total(term for term in terms_of(line) if not _integrals_in(term))
            yield _apply_step(forms, finished + merged, merged, step, variable, constant)


def _integrals_in(tree: Node) -> list[Integral]:
    return [subtree for subtree in walk(tree) if isinstance(subtree, Integral)]


def _merge_integrals(forms: NormalForms, line: Node, variable: str) -> Integral:
    """One integral for all those of the line, with their coefficients taken inside."""
    without_integrals = replace_subtrees(line, dict.fromkeys(_integrals_in(line), ZERO))
    integrand = derivative(line - without_integrals, variable)
    tower = _tower_for(forms, variable, line)
    return Integral(scalar_to_tree(tower.evaluate.scalar(integrand)), variable)


def _apply_step(
    forms: NormalForms,
    line: Node,
    integral: Node,
    step: IntegrationStep,
    variable: str,
    constant: str,
) -> Suggestion:
    """The line with the integral replaced, and with the constant added once no integral is left."""
    remaining = total(_signed_integral(integrand, variable) for integrand in step.remaining)
    line = rewrite_innermost(line, {integral: step.integrated + remaining}.get).tree
    line = total(_distribute_minus(forms, term) for term in terms_of(line))
    if not _integrals_in(line) and constant not in variables_of(line):
        line += Sym(constant)
    quoted = write(integral)
    if len(quoted) > _MAX_QUOTED_CHARACTERS:
        quoted = "the integral that is left"
    return Suggestion(f"= {write(line)}", f"Look at {quoted}.", step.how)


def _signed_integral(integrand: Node, variable: str) -> Node:
    if isinstance(integrand, Neg):
        return -Integral(integrand.inner, variable)
    return Integral(integrand, variable)


def _distribute_minus(forms: NormalForms, term: Node) -> Node:
    if isinstance(term, Neg):
        return multiply_out(forms, term) or term
    return term


def _search(
    forms: NormalForms, variable: str, integrand: Node, depth: int = 0
) -> IntegrationStep | None:
    """Depth-first search for a step all of whose remaining integrals can be finished too."""
    if depth >= _MAX_SEARCH_DEPTH:
        return None
    for step in applicable_steps(_tower_for(forms, variable, integrand), integrand):
        forms.deadline.check()
        if all(_search(forms, variable, remaining, depth + 1) for remaining in step.remaining):
            return step
    return None


def _tower_for(forms: NormalForms, variable: str, tree: Node) -> DifferentialTower:
    """A fresh tower in which to evaluate an integrand, or a line with integrals.

    Its constants may be complex, since residues may be. Where a value depends on a sign, as that
    of √(x²) does, the sign is taken at a sample point at which the integrand is real.
    """
    system = replace(forms.system, kinds=dict.fromkeys([variable, *variables_of(tree)], "real"))
    evaluate = exact_evaluator(system, _MAX_GENERATORS, forms.deadline)
    evaluate.numbers.has_complex_constants = True
    integrals = _integrals_in(tree)
    integrand = float_function(integrals[0].body if integrals else tree, system)
    point = next((x for x in _SAMPLE_POINTS if math.isfinite(integrand(x))), None)
    if point is not None:
        evaluate.numbers.choose_sign = lambda part: (
            -1 if float_function(part, system)(point) < 0 else 1
        )
    return DifferentialTower(evaluate, variable)
