"""Simplifying and expanding, a layer at a time from the inside."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations
from itertools import product as combined

from geometry_core.algebra.numbers import spelling
from geometry_core.algebra.numbers.calculus import derivative, unfolded
from geometry_core.algebra.numbers.field import Scalar
from geometry_core.language.formulas.tree import (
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
    letters,
    product,
    rational,
    rebuilt,
    shape,
    swapped,
    terms_of,
    total,
    unsigned,
    walk,
)
from geometry_core.language.formulas.writing import write
from geometry_core.methods.chain.normal import Forms, weight
from geometry_core.methods.working.method import BEYOND_AN_ENGINE
from geometry_core.methods.working.way import Step

Change = Callable[[Node], Node | None]
_MOST_PRODUCTS = 36
_OPERATORS = {
    "S": "S of a sum is the sum of the S parts, and scalars come out. S of a vector is 0.",
    "V": "V of a sum is the sum of the V parts, and scalars come out. V of a scalar is 0.",
    "K": "K keeps the scalar part and negates the vector part. It reverses a product.",
    "T": "The square of T(q) is q times K(q). The square of a vector a is −T(a)².",
    "U": "U(q) is q divided by T(q).",
    "det": "Expand the determinant along a row.",
    "sqrt": "Take squares out of the root. The root of a square is an absolute value.",
    "ln": "Use the laws of logarithms.",
    "log": "Use the laws of logarithms.",
}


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


def step(tree: Node, changed: list[Node], forms: Forms) -> Step:
    part = changed[0]
    named = write(part) if len(write(part)) < 60 else "the longest part of your last line"
    more = " Other parts can be treated alike." * (len(changed) > 1)
    return Step(f"= {write(tree)}", f"Look at {named}.{more}", _advice(part, forms))


def _advice(part: Node, forms: Forms) -> str:
    system = forms.system
    has_units = any(each in system.units.values() for each in walk(part))
    if isinstance(part, Sym) or getattr(part, "name", "").rstrip("'") in system.functions:
        return "Put in what it stands for."
    if isinstance(part, Derivative):
        return "Differentiate term by term, with the product rule and the chain rule."
    if isinstance(part, Call):
        return _OPERATORS.get(part.name, "Work out its value.")
    if isinstance(part, Add | Neg):
        is_fraction = any(
            isinstance(unsigned(term), Div) and letters(term) for term in terms_of(part)
        )
        return "Bring them over a common denominator." if is_fraction else "Collect like terms."
    if isinstance(part, Div) or (isinstance(part, Pow) and isinstance(part.exponent, Neg)):
        if any(isinstance(each, Grid) for each in walk(part)):
            return "The inverse is the matrix of cofactors, transposed, over the determinant."
        if system.signature or (system.is_complex and not letters(part)):
            return "Multiply above and below by the conjugate, to make the denominator real."
        return "Cancel what the top and the bottom have in common, and clear roots from below."
    if system.has_ijk and not forms.commutes(part):
        return (
            "Keep the order. For vectors, ab = S(ab) + V(ab), and V(a V(bc)) = c S(ab) − b S(ac)."
        )
    if has_units and system.has_ijk:
        return (
            "Multiply out in order: ij = k, jk = i and ki = j, but ji = −k, and each square is −1."
        )
    if has_units:
        return "Multiply out in order. Swapping two different generators changes the sign."
    if any(isinstance(each, Grid) for each in walk(part)):
        return "Each entry of a product is a row of the first matrix times a column of the second."
    return "Multiply out, and add the exponents of equal bases."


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
    return _collected(forms, tree)


def _is_unworked(forms: Forms, tree: Node, best: Node) -> bool:
    """Some things are worth doing though the result is longer."""
    if isinstance(tree, Neg):
        return isinstance(tree.inner, Neg)
    units = {forms.system.imaginary_unit, *forms.system.units.values()}
    operands = [tree.bottom] if isinstance(tree, Div) else children(tree)
    with_units = [part for part in operands if units.intersection(walk(part))]
    is_undone = isinstance(best, Grid) or len(with_units) > isinstance(tree, Mul)
    if is_undone and forms.commutes(tree) and not isinstance(tree, Add):
        return True
    if isinstance(tree, Div) and forms.commutes(tree):
        with suppress(*BEYOND_AN_ENGINE, AttributeError):
            evaluate = forms.exactly()
            top, bottom = evaluate(tree.top), evaluate(tree.bottom)
            has_fractions = not (top.bottom.is_one() and bottom.bottom.is_one())
            return has_fractions or not top.top.gcd(bottom.top).is_constant()
    return isinstance(tree, Add) and isinstance(best, Grid)


def _collected(forms: Forms, tree: Node) -> Node | None:
    """With two terms that are multiples of each other made one."""
    terms = terms_of(tree)
    if not 1 < len(terms) <= 24 or not forms.commutes(tree):
        return None
    with suppress(*BEYOND_AN_ENGINE):
        evaluate = forms.exactly()
        values = list(map(evaluate, terms))
        for a, b in combinations(range(len(terms)), 2):
            if evaluate.numbers.cell or not all(
                isinstance(v, Scalar) and v != 0 for v in (values[a], values[b])
            ):
                continue
            if len(values[a].top) == len(values[b].top) and (values[a] / values[b]).rational:
                both = spelling.spelt(values[a] + values[b], factored=len(values[a].top) > 1)
                return total(both if n == a else term for n, term in enumerate(terms) if n != b)
    return None


def _without_one_form(forms: Forms, tree: Node) -> Node | None:
    """Where signs matter. Absolute values are then held fixed, like letters."""
    if isinstance(tree, Call) and tree.name == "sqrt" and not forms.system.is_complex:
        with suppress(*BEYOND_AN_ENGINE, AttributeError):
            evaluate = forms.exactly()
            inside, field = evaluate(tree.arguments[0]), evaluate.numbers.field
            outside, kept = field.one, []
            for part, way in ((inside.top, 1), (inside.bottom, -1)):
                for factor, n in spelling.factors(field, part)[1]:
                    outside *= field.of(factor) ** (way * (n // 2))
                    base = spelling.polynomial(field, factor)
                    kept.append((call("abs", base) if n // 2 % 2 else base) ** (way * (n // 2)))
            if outside != 1:
                rest = call("sqrt", spelling.spelt(inside / outside**2))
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


def simplified(forms: Forms, tree: Node) -> Iterator[Step]:
    better, changed = innermost(tree, lambda part: simpler(forms, part))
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


def is_expanded(forms: Forms, tree: Node) -> bool:
    if shape(tree) in map(shape, forms.of(tree)[:1]) and not has_brackets(tree):
        return True
    terms = [t for term in terms_of(tree) for t in terms_of(getattr(unsigned(term), "top", term))]
    is_collected = _collected(forms, total(terms)) is None and len(set(map(shape, terms))) == len(
        terms
    )
    if not forms.commutes(tree) or forms.system.signature:
        is_collected = [len(terms)] == [len(terms_of(usual)) for usual in forms.of(tree)[:1]]
    return not has_brackets(tree) and is_collected and all(is_simple(forms, term) for term in terms)


def expanded(forms: Forms, tree: Node) -> Iterator[Step]:
    def change(part: Node) -> Node | None:
        is_named = (
            isinstance(part, Sym | Derivative)
            or getattr(part, "name", "").rstrip("'") in forms.system.functions
        )
        if is_named:
            return simpler(forms, part)
        return multiplied_out(forms, part) or (
            _collected(forms, part) if part is not tree else None
        )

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
            found = Step(found.line, found.look, how)
        yield found
    for usual in forms.of(tree)[:1]:
        yield Step(
            f"= {write(usual)}",
            "Which terms have the same letters, to the same powers?",
            "Collect like terms.",
        )
    yield from simplified(forms, tree)


def _first_product(forms: Forms, tree: Node) -> Node | None:
    """V(abc) as V((S(ab) + V(ab))c)."""
    match tree:
        case Call("S" | "V" as name, (Mul((first, second, *rest)),)) if rest:
            if (
                name == "V"
                or rest[1:]
                or not all(isinstance(f, Sym) for f in (first, second, *rest))
            ):
                return next(
                    (
                        call(name, product([both, *rest]))
                        for both in forms.of(first * second)[:1]
                        if isinstance(both, Add)
                    ),
                    None,
                )
    return None


def reduced(forms: Forms, tree: Node) -> tuple[Node, list[Node]]:
    """A layer nearer to the usual form, whether or not that is shorter."""
    # S(ab) is as plain as can be, though ab by itself is not.
    operated = (
        part.arguments[0]
        for part in walk(tree)
        if isinstance(part, Call) and part.name in forms.system.operators
    )
    within = {id(part) for argument in operated for part in walk(argument)}

    def change(part: Node) -> Node | None:
        if (
            isinstance(part, Sym | Derivative)
            or getattr(part, "name", "").rstrip("'") in forms.system.functions
        ):
            return simpler(forms, part)
        if id(part) in within and not (isinstance(part, Call) and part.name != "V"):
            return None
        if isinstance(part, Grid | Neg) or not children(part) or not (usual := forms.of(part)):
            return None
        if begun := _first_product(forms, part) if shape(part) != shape(usual[0]) else None:
            return begun
        if isinstance(part, Mul | Pow) and part is not tree and has_brackets(part):
            usual = usual[:1]
        is_part_of_a_sum = isinstance(part, Mul | Div | Pow) and not isinstance(
            usual[0], Add | Grid
        )
        if shape(part) in map(shape, usual) or (
            is_part_of_a_sum and part is not tree and weight(usual[0]) >= weight(part)
        ):
            return None
        return usual[0]

    return innermost(tree, change)
