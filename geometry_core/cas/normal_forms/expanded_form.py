"""The test of whether an expression is fully expanded."""

from collections.abc import Callable
from itertools import product as cartesian_product

from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import (
    algebra_units,
    collect_like_terms,
    is_simplified,
)
from geometry_core.cas.normal_forms.tree_rewriting import rewrite_innermost
from geometry_core.expressions.tree import (
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    as_rational,
    product,
    strip_minus,
    structure_key,
    terms_of,
    total,
    variables_of,
    walk,
)


def is_expanded(forms: NormalForms, tree: Node) -> bool:
    """Is it a sum of simplified terms, with no brackets left and no two terms alike?

    A coefficient that holds a unit may keep its brackets, as in (1 + i)x.
    """
    if any(is_expandable_call(forms, subtree) for subtree in walk(tree)):
        return False
    if variables_of(tree):
        units = algebra_units(forms.system)
        tree = _distribute(
            tree, lambda bracket: not variables_of(bracket) and not units.isdisjoint(walk(bracket))
        )
    if has_brackets(tree):
        return False
    normal_form = expanded_normal_form(forms, tree)
    if normal_form is not None and structure_key(tree) == structure_key(normal_form):
        return True
    terms = _numerator_terms(tree)
    if forms.commutes(tree) and not forms.system.signature:
        are_distinct = len(set(map(structure_key, terms))) == len(terms)
        is_collected = are_distinct and collect_like_terms(forms, total(terms)) is None
    else:
        is_collected = normal_form is not None and len(terms) == len(terms_of(normal_form))
    return is_collected and all(is_simplified(forms, term) for term in terms)


def has_brackets(tree: Node) -> bool:
    """Has it brackets to multiply out? Those of a function, exponent or denominator may stay."""
    match tree:
        case Add(operands) | Mul(operands):
            return any(isinstance(operand, Add) or has_brackets(operand) for operand in operands)
        case Neg(inner):
            return isinstance(inner, Add) or has_brackets(inner)
        case Div(numerator, _):
            return has_brackets(numerator)
        case Pow(Add() | Mul() | Neg() | Pow(), exponent):
            power = as_rational(exponent)
            return power is not None and power > 0 and power.denominator == 1
    return False


def is_expandable_call(forms: NormalForms, tree: Node) -> bool:
    """Does an addition formula or a law of logarithms apply to it, as to sin(x + y) or ln(2x)?"""
    match tree:
        case Call("sin" | "cos", (Add(),)) | Call("ln", (Mul() | Div() | Pow(),)):
            if variables_of(tree) and (normal_forms := forms.of(tree)):
                return structure_key(normal_forms[0]) != structure_key(tree)
    return False


def expanded_normal_form(forms: NormalForms, tree: Node) -> Node | None:
    """Its normal form as a sum, with bracketed coefficients multiplied out. None if it has none."""
    normal_forms = forms.of(tree)
    return _distribute(normal_forms[0], lambda _: True) if normal_forms else None


def _numerator_terms(tree: Node) -> list[Node]:
    """The terms of a sum, with each fraction replaced by the terms of its numerator."""
    terms: list[Node] = []
    for term in terms_of(tree):
        magnitude = strip_minus(term)
        terms += terms_of(magnitude.numerator if isinstance(magnitude, Div) else term)
    return terms


def _distribute(tree: Node, is_coefficient: Callable[[Node], bool]) -> Node:
    """Multiply out the brackets that `is_coefficient` picks: (1 + i)x becomes x + ix."""

    def rule(subtree: Node) -> Node | None:
        match subtree:
            case Neg(Add(terms) as bracket) if is_coefficient(bracket):
                return total(-term for term in terms)
            case Mul(factors):
                brackets = [factor for factor in factors if isinstance(factor, Add)]
                if len(brackets) == 1 and is_coefficient(brackets[0]):
                    return total(map(product, cartesian_product(*map(terms_of, factors))))
        return None

    # The second pass is for a minus in front of a product that the first has made a sum.
    return rewrite_innermost(rewrite_innermost(tree, rule).tree, rule).tree
