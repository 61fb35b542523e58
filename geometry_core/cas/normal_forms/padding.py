"""Strips a line of what only makes it look like working: + 0, ·1, or + 7 − 7."""

from contextlib import suppress
from itertools import product as cartesian_product
from math import prod

from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.arithmetic import without_neutral_elements
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.expressions.tree import (
    Add,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Sym,
    as_rational,
    factors_of,
    product,
    strip_minus,
    terms_of,
    total,
    walk,
)

_MAX_PRODUCTS = 64


def without_padding(forms: NormalForms, line: Node, start: Node, end: Node | None) -> Node:
    """What a line of a chain from `start` to `end` amounts to.

    Terms that cancel are padding unless they come of multiplying out: the start, or, where they
    are added to the start as in completing a square, the end.
    """
    line = without_neutral_elements(line)
    kept, cancelled = _cancel_opposites(forms, line)
    if not cancelled:
        return line
    rest = total(kept)
    source = end if forms.structure_key(rest) == forms.structure_key(start) else start
    if source is None:
        return line
    if not _is_polynomial(forms, source):
        # There is no telling which terms may arise, so only plain numbers are taken for padding.
        are_numbers = all(as_rational(term) is not None for term in cancelled)
        return rest if kept and are_numbers else line
    with suppress(*ENGINE_FAILURES):
        expansions = [_expanded_terms(forms, term) for term in terms_of(source)]
        arising = {
            _magnitude_key(forms, part)
            for term in terms_of(source)
            for part in (*_expanded_terms(forms, term), *_partial_products(forms, term))
        }
        is_whole = len(terms_of(line)) >= sum(map(len, expansions))
        if not is_whole or any(_magnitude_key(forms, term) not in arising for term in cancelled):
            return rest
    return line


def _cancel_opposites(forms: NormalForms, line: Node) -> tuple[list[Node], list[Node]]:
    """The terms that stay, and one of each pair u and −u."""
    kept: list[Node] = []
    cancelled = []
    for term in terms_of(line):
        keys = [forms.structure_key(-other) for other in kept]
        if (key := forms.structure_key(term)) in keys:
            cancelled.append(kept.pop(keys.index(key)))
        else:
            kept.append(term)
    return kept, cancelled


def _is_polynomial(forms: NormalForms, tree: Node) -> bool:
    """Is it written with sums, products and powers of commuting, undefined variables alone?"""
    has_only_ring_operations = all(
        isinstance(part, Add | Mul | Neg | Pow | Num | Sym) for part in walk(tree)
    )
    is_plain = forms.expand_definitions(tree) == tree and forms.commutes(tree)
    return has_only_ring_operations and is_plain


def _expanded_terms(forms: NormalForms, tree: Node) -> tuple[Node, ...]:
    return terms_of(next(iter(forms.of(tree)), tree))


def _partial_products(forms: NormalForms, term: Node) -> list[Node]:
    """The terms of a product before they are collected: x², −x, x and −1 for (x + 1)(x − 1)."""
    choices = [_expanded_terms(forms, factor) for factor in factors_of(strip_minus(term))]
    if prod(map(len, choices)) > _MAX_PRODUCTS:
        return []
    return [product(choice) for choice in cartesian_product(*choices)]


def _magnitude_key(forms: NormalForms, term: Node) -> object:
    return forms.structure_key(total(map(strip_minus, _expanded_terms(forms, term))))
