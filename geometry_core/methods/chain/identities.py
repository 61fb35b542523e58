"""The steps by which one side of an identity comes to its usual form."""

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
    product,
    shape,
    walk,
)
from geometry_core.methods.chain.expanding import has_brackets
from geometry_core.methods.chain.normal import Forms, weight
from geometry_core.methods.chain.simplifying import innermost, simpler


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
