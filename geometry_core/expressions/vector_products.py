"""The products of vectors: their signs, and the grades by which a text has one reading."""

from collections.abc import Callable

from geometry_core.expressions.tree import (
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Sym,
    as_rational,
    factors_of,
    map_children,
    product,
)

INFIX = {"dot": "·", "wedge": "∧", "cross": "×"}
POSTFIX = {"dual": "~", "reverse": "†"}
# 0 for a number, 1 for a vector, and so on. None if it is mixed or not known. That of I is the top.
Grades = Callable[[str], int | None]


def is_infix(tree: Node) -> bool:
    return isinstance(tree, Call) and tree.name in INFIX


def grade(tree: Node, grades: Grades) -> int | None:
    """As far as the way that it is written shows."""
    match tree:
        case Num():
            return 0
        case Sym(name) | Call(name, ()):
            return grades(name)
        case Neg(inner) | Call("reverse" | "rev" | "inv", (inner,)):
            return grade(inner, grades)
        case Add(terms):
            found = {grade(term, grades) for term in terms}
            return found.pop() if len(found) == 1 else None
        case Mul(parts):
            return _of_product([grade(part, grades) for part in parts], grades("I"))
        case Div(top, bottom):
            return _of_product([grade(top, grades), grade(bottom, grades)], grades("I"))
        case Pow(base, exponent):
            own, power = grade(base, grades), as_rational(exponent)
            return (
                int(power % 2) if own == 1 and power and power % 1 == 0 else 0 if own == 0 else None
            )
        case Call(name, arguments):
            return _of_call(name, [grade(part, grades) for part in arguments], grades)
    return None


def bind_noncommuting(tree: Node, grades: Grades | None) -> Node:
    """With the factors that may not be exchanged tied together, so that `shape` keeps them so."""
    if grades is None:
        return tree
    tree = map_children(tree, lambda part: bind_noncommuting(part, grades))
    if not isinstance(tree, Mul):
        return tree
    flat = [inner for factor in tree.factors for inner in factors_of(factor)]
    sizes = [factor for factor in flat if grade(factor, grades) == 0]
    others = tuple(factor for factor in flat if factor not in sizes)
    return product([*sizes, Call("*", others)]) if others[1:] else tree


def _of_product(factors: list[int | None], top: int | None) -> int | None:
    found = 0
    for own in factors:
        if own is None or top is None or (found not in (0, top) and own not in (0, top)):
            return None
        found = abs(found - own)
    return found


def _of_call(name: str, parts: list[int | None], grades: Grades) -> int | None:
    known, top = [part for part in parts if part is not None], grades("I")
    if name in ("abs", "norm", "cross", "point"):
        return int(name in ("cross", "point"))
    if known != parts or top is None:
        return None
    if name in INFIX:
        return sum(known) if name == "wedge" else abs(known[0] - known[1])
    if name == "dual":
        return top - known[0]
    return None if any(known) else grades(f"{name}()")


in_order = bind_noncommuting  # FORWARD
