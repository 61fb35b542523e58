"""Multiplying out, and when that is finished."""

from collections.abc import Callable, Iterator
from itertools import product as combined

from geometry_core.cas.normal_forms.forms import Forms
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Derivative,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    product,
    rational,
    shape,
    terms_of,
    total,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import step
from geometry_core.solvers.algebraic.simplification import (
    collected,
    innermost,
    is_simple,
    multiplied_out,
    simpler,
    simplified,
)


def has_brackets(tree: Node) -> bool:
    """Those of a function, an exponent or a denominator apart."""
    match tree:
        case Add(parts) | Mul(parts):
            return any(isinstance(part, Add) or has_brackets(part) for part in parts)
        case Neg(inner):
            return isinstance(inner, Add) or has_brackets(inner)
        case Div(top, _):
            return has_brackets(top)
        case Pow(base, exponent):
            return (rational(exponent) or 0) % 1 == 0 < (rational(exponent) or 0) and isinstance(
                base, Add | Mul | Neg | Pow
            )
    return False


def _opened(tree: Node, is_number: Callable[[Node], bool]) -> Node:
    """With the brackets of such coefficients multiplied out, as those of (1 + i)x."""

    def change(part: Node) -> Node | None:
        if isinstance(part, Neg) and isinstance(part.inner, Add) and is_number(part.inner):
            return total(-term for term in part.inner.terms)
        sums = [f for f in getattr(part, "factors", ()) if isinstance(f, Add)]
        if isinstance(part, Mul) and len(sums) == 1 and is_number(sums[0]):
            return total(map(product, combined(*map(terms_of, part.factors))))
        return None

    return innermost(innermost(tree, change)[0], change)[0]


def _in_terms(forms: Forms, tree: Node) -> list[Node]:
    return [_opened(usual, lambda _: True) for usual in forms.of(tree)[:1]]


def _splits(forms: Forms, part: Node) -> bool:
    """By an addition formula, or by a law of logarithms."""
    match part:
        case Call("sin" | "cos", (Add(),)) | Call("ln", (Mul() | Div() | Pow(),)) if variables_of(
            part
        ):
            return any(shape(usual) != shape(part) for usual in forms.of(part)[:1])
    return False


def is_expanded(forms: Forms, tree: Node) -> bool:
    if any(_splits(forms, part) for part in walk(tree)):
        return False
    units = {forms.system.imaginary_unit, *forms.system.units.values()}
    if variables_of(tree):
        tree = _opened(
            tree, lambda part: not variables_of(part) and not units.isdisjoint(walk(part))
        )
    if shape(tree) in map(shape, _in_terms(forms, tree)) and not has_brackets(tree):
        return True
    terms = [
        t for term in terms_of(tree) for t in terms_of(getattr(unsigned(term), "numerator", term))
    ]
    are_distinct = len(set(map(shape, terms))) == len(terms)
    is_collected = are_distinct and collected(forms, total(terms)) is None
    if not forms.commutes(tree) or forms.system.signature:
        is_collected = [len(terms)] == [len(terms_of(usual)) for usual in _in_terms(forms, tree)]
    return not has_brackets(tree) and is_collected and all(is_simple(forms, term) for term in terms)


def expanded(forms: Forms, tree: Node) -> Iterator[Suggestion]:
    def change(part: Node) -> Node | None:
        if _splits(forms, part):
            return forms.of(part)[0]
        if isinstance(part, Call) and part.name in ("conj", "norm") and forms.commutes(part):
            return next(iter(forms.of(part)), None)
        if isinstance(part, Sym | Derivative | Call):
            return simpler(forms, part)
        return multiplied_out(forms, part) or (collected(forms, part) if part is not tree else None)

    better, changed = innermost(tree, change)
    if changed:
        found = step(better, changed, forms)
        if isinstance(changed[0], Mul | Pow) and not forms.system.signature:
            how = "Multiply each term of one bracket by each term of the other, in order."
            how = (
                "A power is a product: write its factors out."
                if isinstance(changed[0], Pow)
                else how
            )
            found = Suggestion(found.line, found.look, how)
        yield found
    for usual in _in_terms(forms, tree):
        yield Suggestion(
            f"= {write(usual)}",
            "Which terms have the same letters, to the same powers?",
            "Collect like terms.",
        )
    yield from simplified(forms, tree)
