"""Solving for a variable that occurs only once, by inverting each operation around it."""

from geometry_core.expressions.tokenizer import INVERSES
from geometry_core.expressions.tree import (
    EULER,
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    as_rational,
    call,
    children,
    product,
    total,
    variables_of,
)

_INVERSE_FUNCTIONS = {**INVERSES, "exp": "ln", "ln": "exp"}


def isolate(tree: Node, variable: str, value: Node) -> Node | None:
    """Solve tree = value for the variable: 2 sin x = u gives arcsin(u/2).

    Only the principal solution is given, and factors are assumed to commute. Returns None if the
    variable does not occur exactly once, or is inside an operation that has no listed inverse.
    """
    if tree == Sym(variable):
        return value
    dependent = [child for child in children(tree) if variable in variables_of(child)]
    if len(dependent) != 1:
        return None
    inner = dependent[0]
    others = [child for child in children(tree) if child is not inner]
    match tree:
        case Add():
            inner_value = value - total(others)
        case Neg():
            inner_value = -value
        case Mul():
            inner_value = value / product(others)
        case Div(numerator, denominator):
            inner_value = value * denominator if inner is numerator else numerator / value
        case Pow(base, _) if base == EULER:
            inner_value = call("ln", value)
        case Pow(_, exponent) if power := as_rational(exponent):
            inner_value = value ** (1 / power)
        case Call("sec"):
            inner_value = call("arccos", 1 / value)
        case Call(name) if name in _INVERSE_FUNCTIONS:
            inner_value = call(_INVERSE_FUNCTIONS[name], value)
        case _:
            return None
    return isolate(inner, variable, inner_value)
