"""The methods of school: standard forms with a substitution, and parts."""

from collections.abc import Iterator
from contextlib import suppress

from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    EULER,
    Add,
    Call,
    Div,
    Node,
    Pow,
    Sym,
    call,
    factors_of,
    node,
    rational,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.solvers.integration.towers import Tower, logarithm

_PARTNERS = {
    "sin": ("cos", "cot"),
    "cos": ("sin", "tan"),
    "sec": ("tan", "sec"),
    "csc": ("cot", "csc"),
    "sinh": ("cosh",),
    "cosh": ("sinh", "tanh"),
    "exp": ("exp",),
}
_SLOW = ("ln", "log", "arctan", "arcsin", "arccos")  # differentiating makes them simpler


def standard(tower: Tower, tree: Node, value: Scalar) -> tuple[Node, str] | None:
    """Is it a constant times the derivative of something in the table?"""
    for inner, guess in dict.fromkeys(_guesses(tower, tree, value)):
        with suppress(*ENGINE_FAILURES):
            ratio = value / tower.evaluate(derivative(guess, tower.letter))
            if not tower.varying(ratio):
                how = f"Substitute u = {write(inner)}: its derivative is there, but for a constant."
                is_plain = inner == Sym(tower.letter)
                return to_tree.times(
                    scalar_to_tree(ratio), guess
                ), "It is a standard integral." if is_plain else how
    return None


def _guesses(tower: Tower, tree: Node, value: Scalar) -> Iterator[tuple[Node, Node]]:
    x = Sym(tower.letter)
    parts = [part for part in (x, *walk(tree)) if tower.letter in variables_of(part)][:40]
    if (power := (tower.x * tower.derivative(value) / value).rational) is not None:
        yield x, x ** node(power + 1) if power != -1 else call("ln", call("abs", x))
    for part in parts:
        match part:
            case Call(name, (inner,)) if name in _PARTNERS:
                yield from ((inner, call(other, inner)) for other in _PARTNERS[name])
            case Call("tan" | "cot" as name, (inner,)):
                yield inner, call("ln", call("abs", call("cos" if name == "tan" else "sin", inner)))
            case Pow(base, exponent) if tower.letter not in variables_of(base):
                yield exponent, part if base == EULER else part / call("ln", base)
            case Pow(base, exponent) if tower.letter not in variables_of(exponent):
                n = rational(exponent)
                raised = (exponent + 1,) if n is None else (node(1 + n), node(1 - n))
                yield from ((base, base**power) for power in raised)
            case Call("sqrt" | "cbrt" as name, (inner,)):
                index = 2 if name == "sqrt" else 3
                yield from (
                    (
                        inner,
                        inner ** (node(index + s) / index)
                        if index + s != 1 or index == 3
                        else part,
                    )
                    for s in (1, -1)
                )
                yield from _arcsines(tower, inner) if name == "sqrt" else ()
    for part in (part for part in parts if isinstance(part, Add | Call | Sym)):
        with suppress(*ENGINE_FAILURES):
            yield (
                part,
                logarithm(tower.evaluate(part))
                if isinstance(part, Add) and not any(isinstance(p, Div) for p in walk(part))
                else call("ln", call("abs", part)),
            )
        yield part, part**2


def _arcsines(tower: Tower, inner: Node) -> Iterator[tuple[Node, Node]]:
    """For the root of a quadratic, once its square is completed."""
    with suppress(ValueError, *ENGINE_FAILURES):
        c, b, a = Ring(tower.x).coefficients(tower.evaluate(inner))
        u, rest, numbers = tower.x + b / (2 * a), c - b * b / (4 * a), tower.numbers
        if a.is_constant and numbers.sign(a) > 0:
            yield (
                inner,
                call(
                    "ln",
                    call("abs", scalar_to_tree(u * numbers.root(a, 2)) + call("sqrt", inner)),
                ),
            )
        elif (rest / a).is_constant:
            scaled = scalar_to_tree(u * numbers.root(-a / rest, 2))
            yield scaled, call("arcsin", scaled)


def parts(tower: Tower, tree: Node, value: Scalar) -> tuple[Node, Node, Scalar] | None:
    """u and v for ∫ u dv = uv − ∫ v du, and v du itself."""
    evaluate, ring = tower.evaluate, Ring(tower.x)
    top = unsigned(tree).numerator if isinstance(unsigned(tree), Div) else tree  # type: ignore[attr-defined]
    factors = [f for f in factors_of(unsigned(top)) if tower.letter in variables_of(f)]
    slow = [f for f in factors if getattr(getattr(f, "base", f), "name", "") in _SLOW]
    plain = [
        f
        for f in factors
        if tower.varying(v := evaluate(f)) == [ring.generator] and v.denominator.is_one()
    ]
    for u in [*slow, *plain][:1]:
        rest = value / evaluate(u)
        others = [f for f in factors if f is not u]
        if u in plain and not any(tower.varying(evaluate(f)) != [ring.generator] for f in others):
            return None
        if found := standard(tower, tree, rest):
            return u, found[0], evaluate(found[0]) * tower.derivative(evaluate(u))
    return None
