"""Table integrals with a substitution, by the "derivative divides" method.

Antiderivatives F(u) are guessed from the subtrees u of the integrand. A guess is right if the
integrand is a constant multiple of its derivative.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from geometry_core.cas.differential_towers import DifferentialTower
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    EULER,
    Add,
    Call,
    Div,
    Node,
    Pow,
    Sym,
    as_rational,
    call,
    to_node,
    variables_of,
    walk,
)
from geometry_core.solvers.integration.logarithms import real_logarithm

_MAX_SUBTREES = 40
# For a function in an integrand, the functions that its integral may be: sec² gives tan.
_ANTIDERIVATIVE_FUNCTIONS = {
    "sin": ("cos", "cot"),
    "cos": ("sin", "tan"),
    "sec": ("tan", "sec"),
    "csc": ("cot", "csc"),
    "sinh": ("cosh",),
    "cosh": ("sinh", "tanh"),
    "exp": ("exp",),
}


class StandardIntegral(NamedTuple):
    antiderivative: Node
    how: str


class _Guess(NamedTuple):
    u: Node  # the substitution
    antiderivative: Node  # but for a constant factor


def match_standard_form(
    tower: DifferentialTower, tree: Node, integrand: Scalar
) -> StandardIntegral | None:
    """Integrate `integrand` with guesses taken from `tree`: 2x·cos(x²) gives sin(x²), by u = x²."""
    for u, guess in dict.fromkeys(_guesses(tower, tree, integrand)):
        with suppress(*ENGINE_FAILURES):
            ratio = integrand / tower.evaluate.scalar(derivative(guess, tower.variable))
            if tower.varying_generators(ratio):
                continue
            if u == Sym(tower.variable):
                how = "It is a standard integral."
            else:
                how = f"Substitute u = {write(u)}: its derivative is there, but for a constant."
            return StandardIntegral(to_tree.scale_tree(scalar_to_tree(ratio), guess), how)
    return None


def _guesses(tower: DifferentialTower, tree: Node, integrand: Scalar) -> Iterator[_Guess]:
    """The power rule, then the table for each subtree, then the forms u′/u and u·u′."""
    x = Sym(tower.variable)
    # Only for a multiple of xⁿ is x·f′/f a constant, and then it is n.
    power = (tower.x * tower.derivative(integrand) / integrand).rational
    if power == -1:
        yield _Guess(x, _ln_abs(x))
    elif power is not None:
        yield _Guess(x, x ** to_node(power + 1))
    subtrees = [part for part in (x, *walk(tree)) if tower.variable in variables_of(part)]
    del subtrees[_MAX_SUBTREES:]
    for subtree in subtrees:
        yield from _table_guesses(tower, subtree)
    for u in subtrees:
        if isinstance(u, Add) and not any(isinstance(part, Div) for part in walk(u)):
            with suppress(*ENGINE_FAILURES):
                yield _Guess(u, real_logarithm(tower.evaluate.scalar(u)))
        elif isinstance(u, Add | Call | Sym):
            yield _Guess(u, _ln_abs(u))
        if isinstance(u, Add | Call | Sym):
            yield _Guess(u, u**2)


def _table_guesses(tower: DifferentialTower, tree: Node) -> list[_Guess]:
    """For a subtree that may stand in the integrand's numerator or in its denominator."""
    match tree:
        case Call(name, (u,)) if name in _ANTIDERIVATIVE_FUNCTIONS:
            return [_Guess(u, call(function, u)) for function in _ANTIDERIVATIVE_FUNCTIONS[name]]
        case Call("tan", (u,)):
            return [_Guess(u, _ln_abs(call("cos", u)))]
        case Call("cot", (u,)):
            return [_Guess(u, _ln_abs(call("sin", u)))]
        case Pow(base, u) if tower.variable not in variables_of(base):
            return [_Guess(u, tree if base == EULER else tree / call("ln", base))]
        case Pow(u, exponent) if tower.variable not in variables_of(exponent):
            n = as_rational(exponent)
            if n is None:
                return [_Guess(u, u ** (exponent + 1))]
            return [_Guess(u, u ** to_node(1 + n)), _Guess(u, u ** to_node(1 - n))]
        case Call("sqrt", (u,)):
            return [
                _Guess(u, u ** (to_node(3) / 2)),
                _Guess(u, tree),
                *_quadratic_guesses(tower, u),
            ]
        case Call("cbrt", (u,)):
            return [_Guess(u, u ** (to_node(4) / 3)), _Guess(u, u ** (to_node(2) / 3))]
    return []


def _quadratic_guesses(tower: DifferentialTower, radicand: Node) -> list[_Guess]:
    """For 1/√(ax² + bx + c), by completing the square: a logarithm if a > 0, or an arcsine."""
    numbers = tower.numbers
    with suppress(*ENGINE_FAILURES):
        coefficients = UnivariateRing(tower.x).coefficients(tower.evaluate.scalar(radicand))
        if len(coefficients) != 3:
            return []
        c, b, a = coefficients
        shifted_x = tower.x + b / (2 * a)
        vertex_height = c - b * b / (4 * a)
        if a.is_constant and numbers.sign(a) > 0:
            u = scalar_to_tree(shifted_x * numbers.root(a, 2))
            return [_Guess(radicand, _ln_abs(u + call("sqrt", radicand)))]
        if (vertex_height / a).is_constant:
            u = scalar_to_tree(shifted_x * numbers.root(-a / vertex_height, 2))
            return [_Guess(u, call("arcsin", u))]
    return []


def _ln_abs(tree: Node) -> Node:
    return call("ln", call("abs", tree))
