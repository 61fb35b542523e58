"""Simplifying, a layer at a time from the inside."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations
from itertools import product as combined

from geometry_core.cas.normal_forms.forms import Forms, weight
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.calculus import derivative, unfolded
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    Add,
    Call,
    Derivative,
    Div,
    Grid,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    call,
    children,
    product,
    rational,
    rebuilt,
    shape,
    swapped,
    terms_of,
    total,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import step

Change = Callable[[Node], Node | None]
_MOST_PRODUCTS = 36


def innermost(tree: Node, change: Change) -> tuple[Node, list[Node]]:
    """The tree with the deepest parts that can be changed changed, and those parts."""
    changed: list[Node] = []

    def visit(part: Node) -> Node:
        before = len(changed)
        inner = rebuilt(part, visit)
        if len(changed) > before:
            return _flat(inner)
        if (better := change(part)) is None:
            return part
        changed.append(part)
        return better

    return visit(tree), changed


def _flat(tree: Node) -> Node:
    if isinstance(tree, Add):
        return total(tree.terms)
    return (
        -tree.inner
        if isinstance(tree, Neg)
        else product(tree.factors)
        if isinstance(tree, Mul)
        else tree
    )


def simpler(forms: Forms, tree: Node) -> Node | None:
    """None if there is nothing to collect, cancel or unnest at the top of the tree."""
    system = forms.system
    if isinstance(tree, Sym) and tree.name in system.definitions:
        return system.definitions[tree.name]
    if isinstance(tree, Derivative):
        return derivative(unfolded(tree.body, system), tree.variable)
    if isinstance(tree, Call) and tree.name.rstrip("'") in system.functions:
        return unfolded(tree, system)
    if not children(tree) or isinstance(tree, Grid):
        return None
    if not (usual := forms.of(tree)):
        return _without_one_form(forms, tree)
    best = usual[-1] if weight(usual[-1]) < 0.6 * weight(usual[0]) else usual[0]
    if shape(tree) in map(shape, usual):
        return None
    if weight(tree) > max(map(weight, usual)) + 1e-9 or _is_unworked(forms, tree, best):
        return best
    return collected(forms, tree)


def _is_unworked(forms: Forms, tree: Node, best: Node) -> bool:
    """Some things are worth doing though the result is longer."""
    if isinstance(tree, Neg):
        return isinstance(tree.inner, Neg)
    if isinstance(tree, Div) and any(
        isinstance(unsigned(t), Div) for t in terms_of(tree.numerator)
    ):
        return True
    units = {forms.system.imaginary_unit, *forms.system.units.values()}
    operands = [tree.denominator] if isinstance(tree, Div) else children(tree)
    with_units = [part for part in operands if units.intersection(walk(part))]
    is_undone = isinstance(best, Grid) or len(with_units) > isinstance(tree, Mul)
    if is_undone and forms.commutes(tree) and not isinstance(tree, Add):
        return True
    if isinstance(tree, Div) and forms.commutes(tree):
        with suppress(*ENGINE_FAILURES, AttributeError):
            evaluate = forms.exactly()
            top, bottom = evaluate(tree.numerator), evaluate(tree.denominator)
            has_fractions = not (top.denominator.is_one() and bottom.denominator.is_one())
            return has_fractions or not top.numerator.gcd(bottom.numerator).is_constant()
    return isinstance(tree, Add) and isinstance(best, Grid)


def collected(forms: Forms, tree: Node) -> Node | None:
    """With two terms that are multiples of each other made one."""
    terms = terms_of(tree)
    if not 1 < len(terms) <= 24 or not forms.commutes(tree):
        return None
    with suppress(*ENGINE_FAILURES):
        evaluate = forms.exactly()
        values = list(map(evaluate, terms))
        for a, b in combinations(range(len(terms)), 2):
            if evaluate.numbers.cell or not all(
                isinstance(v, Scalar) and v != 0 for v in (values[a], values[b])
            ):
                continue
            if (
                len(values[a].numerator) == len(values[b].numerator)
                and (values[a] / values[b]).rational
            ):
                both = scalar_to_tree(values[a] + values[b], factored=len(values[a].numerator) > 1)
                return total(both if n == a else term for n, term in enumerate(terms) if n != b)
    return None


def _without_one_form(forms: Forms, tree: Node) -> Node | None:
    """Where signs matter. Absolute values are then held fixed, like letters."""
    if isinstance(tree, Call) and tree.name == "sqrt" and not forms.system.is_complex:
        with suppress(*ENGINE_FAILURES, AttributeError):
            evaluate = forms.exactly()
            inside, field = evaluate(tree.arguments[0]), evaluate.numbers.field
            outside, kept = field.one, []
            for part, way in ((inside.numerator, 1), (inside.denominator, -1)):
                for factor, n in to_tree.factors(field, part)[1]:
                    outside *= field.of(factor) ** (way * (n // 2))
                    base = to_tree.polynomial(field, factor)
                    kept.append((call("abs", base) if n // 2 % 2 else base) ** (way * (n // 2)))
            if outside != 1:
                rest = call("sqrt", scalar_to_tree(inside / outside**2))
                return product([*(forms.of(rest)[:1] or [rest]), *kept])
    bars = {
        part: Sym(f"|{n}")
        for n, part in enumerate(walk(tree))
        if getattr(part, "name", "") == "abs"
    }
    if not bars or tree in bars:
        return None
    better = simpler(forms, swapped(tree, bars))
    return better and swapped(better, {name: part for part, name in bars.items()})


def _prepared(forms: Forms, tree: Node) -> Node | None:
    """What a student writes on the way to its simpler form."""
    system, is_fixed = forms.system, not variables_of(tree)
    units = {system.imaginary_unit, *system.units.values()}
    is_division = (system.is_complex or system.has_ijk) and is_fixed
    match tree:
        case Div(top, Add() as bottom) if is_division and units.intersection(walk(bottom)):
            partner = next(iter(forms.of(call("conj", bottom))), None)
            return partner and Div(top * partner, bottom * partner)
        case Pow(Add() as base, exponent) if is_division and rational(exponent) == -1:
            partner = next(iter(forms.of(call("conj", base))), None)
            return partner and Div(partner, base * partner)
        case Div(top, bottom) if not is_fixed and forms.commutes(tree) and not system.signature:
            over, under = ((forms.of(part) or [part])[-1] for part in (top, bottom))
            is_new = (shape(over), shape(under)) != (shape(top), shape(bottom))
            return (
                Div(over, under)
                if is_new and not any(isinstance(p, Div) for p in (*walk(top), *walk(bottom)))
                else None
            )
        case Mul(factors) if forms.commutes(tree):
            rich = [n for n, factor in enumerate(factors) if units.intersection(walk(factor))]
            if rich[2:] and (first := forms.of(product(factors[: rich[1] + 1]))):
                return product([first[0], *factors[rich[1] + 1 :]])
            if len(rich) == 2 and all(isinstance(factors[n], Add) for n in rich):
                return multiplied_out(forms, tree)
    return None


def simplified(forms: Forms, tree: Node) -> Iterator[Suggestion]:
    for is_gentle in (True, False):

        def change(part: Node, is_gentle: bool = is_gentle) -> Node | None:
            better = simpler(forms, part)
            return (_prepared(forms, part) or better) if better and is_gentle else better

        better, changed = innermost(tree, change)
        if changed:
            yield step(better, changed, forms)
    for usual in forms.of(tree)[:1]:
        yield step(usual, [tree], forms)


def is_simple(forms: Forms, tree: Node) -> bool:
    if shape(tree) in map(shape, forms.of(tree)):
        return True
    return not innermost(tree, lambda part: simpler(forms, part))[1]


def multiplied_out(forms: Forms, tree: Node) -> Node | None:
    """One product of brackets as the sum of its terms' products, not yet collected."""
    match tree:
        case Pow(Add() as base, exponent) if (n := rational(exponent)) and n % 1 == 0 and n > 1:
            if n > 3:
                return next(iter(forms.of(tree)), None)
            return Mul((base, base)) if n == 2 else Mul((base, base**2))
        case Neg(Add(terms)):
            return total(-term for term in terms)
        case Div(Add(terms), bottom) if not isinstance(bottom, Add) and forms.commutes(bottom):
            return total(_tidy(forms, term / bottom) for term in terms)
        case Mul(factors) if sums := [n for n, f in enumerate(factors) if isinstance(f, Add)]:
            end = sums[1] + 1 if sums[2:] else len(factors)
            choices = list(combined(*map(terms_of, factors[:end])))
            if len(choices) > _MOST_PRODUCTS:
                return next(iter(forms.of(tree)), None)
            return product([total(_tidy(forms, product(c)) for c in choices), *factors[end:]])
    return None


def _tidy(forms: Forms, term: Node) -> Node:
    usual = forms.of(term)
    return usual[0] if usual and not isinstance(usual[0], Add) else term
