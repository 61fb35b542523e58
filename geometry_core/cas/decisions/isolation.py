"""Solves for a letter that occurs once, by undoing what was done to it."""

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
    call,
    children,
    product,
    rational,
    total,
    variables_of,
)

_INVERSES = {
    **{name: f"arc{name}" for name in ("sin", "cos", "tan")},
    **{name: f"ar{name}" for name in ("sinh", "cosh", "tanh")},
    **{"exp": "ln", "ln": "exp"},
}


def isolate(tree: Node, letter: str, value: Node) -> Node | None:
    """The principal value of the letter at which the tree has this value."""
    if tree == Sym(letter):
        return value
    holding = [part for part in children(tree) if letter in variables_of(part)]
    if len(holding) != 1:
        return None
    inner, others = holding[0], [part for part in children(tree) if part is not holding[0]]
    match tree:
        case Add():
            before = value - total(others)
        case Neg():
            before = -value
        case Mul():
            before = value / product(others)
        case Div(top, bottom):
            before = value * bottom if inner is top else top / value
        case Pow(base, _) if base == EULER:
            before = call("ln", value)
        case Pow(_, exponent) if power := rational(exponent):
            before = value ** (1 / power)
        case Call("sec"):
            before = call("arccos", 1 / value)
        case Call(name) if name in _INVERSES:
            before = call(_INVERSES[name], value)
        case _:
            return None
    return isolate(inner, letter, before)


undone = isolate  # FORWARD
