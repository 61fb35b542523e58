"""Proposes the steps of simplifying an expression, a layer at a time from the inside."""

from collections.abc import Iterator
from functools import partial
from itertools import product as cartesian_product

from geometry_core.cas.normal_forms.arithmetic import work_out_outermost
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import algebra_units, simplify_outermost
from geometry_core.cas.normal_forms.tree_rewriting import Rewritten, rewrite_innermost
from geometry_core.expressions.tree import (
    Add,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    as_rational,
    call,
    product,
    structure_key,
    terms_of,
    total,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import RewriteStep, explain_rewrite

# Beyond these, brackets are multiplied out and collected in one step.
_MAX_WRITTEN_PRODUCTS = 36
_MAX_WRITTEN_POWER = 3


def simplification_steps(forms: NormalForms, tree: Node) -> Iterator[Suggestion]:
    """From the smallest step to the largest: working, one layer simplified, the normal form."""
    for rule in (_simplify_with_working, simplify_outermost):
        rewritten = rewrite_innermost(tree, partial(rule, forms))
        if rewritten.replaced:
            yield explain_rewrite(forms, rewritten).suggestion
    if normal_form := first_normal_form(forms, tree):
        yield explain_rewrite(forms, Rewritten(normal_form, [tree])).suggestion


def arithmetic_steps(tree: Node) -> Iterator[Suggestion]:
    """Combine the plain numbers, and change nothing else."""
    rewritten = rewrite_innermost(tree, work_out_outermost)
    if rewritten.replaced:
        look = "Is any arithmetic left to do?"
        yield RewriteStep(rewritten.tree, look, "Work out the numbers.").suggestion


def first_normal_form(forms: NormalForms, tree: Node) -> Node | None:
    """Its normal form as a sum of terms, if it has one."""
    return next(iter(forms.of(tree)), None)


def multiply_out(forms: NormalForms, tree: Node) -> Node | None:
    """Apply the distributive law once, without collecting. None if it does not apply.

    (x + 1)(x + 2) becomes x² + 2x + x + 2, and (x + 1)² becomes (x + 1)(x + 1).
    """
    match tree:
        case Pow(Add() as base, exponent):
            power = as_rational(exponent)
            if power is None or power.denominator != 1 or power < 2:
                return None
            if power > _MAX_WRITTEN_POWER:
                return first_normal_form(forms, tree)
            return Mul((base, base ** (power - 1)))
        case Neg(Add(terms)):
            return total(-term for term in terms)
        case Div(Add(terms), divisor) if not isinstance(divisor, Add) and forms.commutes(divisor):
            return total(_tidy_term(forms, term / divisor) for term in terms)
        case Mul():
            return _multiply_out_product(forms, tree)
    return None


def _multiply_out_product(forms: NormalForms, tree: Mul) -> Node | None:
    """Of three or more brackets, only the first two are multiplied together."""
    factors = tree.factors
    brackets = [index for index, factor in enumerate(factors) if isinstance(factor, Add)]
    if not brackets:
        return None
    end = brackets[1] + 1 if len(brackets) > 2 else len(factors)
    choices = list(cartesian_product(*map(terms_of, factors[:end])))
    if len(choices) > _MAX_WRITTEN_PRODUCTS:
        return first_normal_form(forms, tree)
    expanded = total(_tidy_term(forms, product(choice)) for choice in choices)
    return product([expanded, *factors[end:]])


def _tidy_term(forms: NormalForms, term: Node) -> Node:
    normal_form = first_normal_form(forms, term)
    return term if normal_form is None or isinstance(normal_form, Add) else normal_form


def _simplify_with_working(forms: NormalForms, tree: Node) -> Node | None:
    simpler = simplify_outermost(forms, tree)
    if simpler is None:
        return None
    return _working(forms, tree) or simpler


def _working(forms: NormalForms, tree: Node) -> Node | None:
    """What a student writes on the way to the simpler form, if there is a customary step."""
    system = forms.system
    is_constant = not variables_of(tree)
    has_conjugates = is_constant and (system.is_complex or system.has_ijk)
    units = algebra_units(system)
    match tree:
        case Div(numerator, Add() as divisor) if has_conjugates and units & set(walk(divisor)):
            if conjugate := first_normal_form(forms, call("conj", divisor)):
                return Div(numerator * conjugate, divisor * conjugate)
        case Pow(Add() as base, exponent) if has_conjugates and as_rational(exponent) == -1:
            if conjugate := first_normal_form(forms, call("conj", base)):
                return Div(conjugate, base * conjugate)
        case Div() if not is_constant and forms.commutes(tree) and not system.signature:
            return _factor_before_cancelling(forms, tree)
        case Mul() if forms.commutes(tree):
            return _multiply_first_hypercomplex_pair(forms, tree)
    return None


def _factor_before_cancelling(forms: NormalForms, fraction: Div) -> Node | None:
    """(x² − 1)/(x − 1) becomes (x − 1)(x + 1)/(x − 1)."""
    sides = (fraction.numerator, fraction.denominator)
    factored = [(forms.of(side) or [side])[-1] for side in sides]
    is_new = list(map(structure_key, factored)) != list(map(structure_key, sides))
    is_compound = any(isinstance(part, Div) for side in sides for part in walk(side))
    return Div(*factored) if is_new and not is_compound else None


def _multiply_first_hypercomplex_pair(forms: NormalForms, tree: Mul) -> Node | None:
    """Factors that hold units such as i are multiplied two at a time, from the left."""
    factors = tree.factors
    units = algebra_units(forms.system)
    with_units = [index for index, factor in enumerate(factors) if units & set(walk(factor))]
    if len(with_units) > 2:
        end = with_units[1] + 1
        if first_pair := first_normal_form(forms, product(factors[:end])):
            return product([first_pair, *factors[end:]])
    if len(with_units) == 2 and all(isinstance(factors[index], Add) for index in with_units):
        return multiply_out(forms, tree)
    return None
