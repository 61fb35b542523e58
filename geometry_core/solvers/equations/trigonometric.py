"""The general solution of an equation that gives a sine, a cosine or a tangent."""

from geometry_core.cas.decisions.isolation import undone
from geometry_core.cas.decisions.sign_cases import exactly
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import Undefined
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    NEVER,
    PI,
    Call,
    Condition,
    Node,
    Relation,
    Sym,
    call,
    joined,
)

ADVICE = {
    "sin": "Find one angle with that sine. π less that angle has it too, and both repeat every 2π.",
    "cos": "Find one angle with that cosine. Its negative has it too, and both repeat every 2π.",
    "tan": "Find one angle with that tangent. It repeats every π.",
}


def general_solution(wave: Call, value: Node, x: Sym) -> Condition | None:
    evaluate, first, n = exactly(NumberSystem()), call(f"arc{wave.name}", value), Sym("n")
    try:
        is_known = not any(g.kind == "arctan" for g in evaluate(first).generators)
    except Undefined:
        return NEVER
    other = {"sin": [PI - first], "cos": [-first], "tan": []}[wave.name]
    cases = []
    for angle in (first, *other):
        start, step = (
            undone(wave.arguments[0], x.name, angle + k * (1 if wave.name == "tan" else 2) * PI)
            for k in (0, 1)
        )
        if start is None or step is None:
            return None
        turn = scalar_to_tree(evaluate(step - start))
        if is_known:
            start = scalar_to_tree(evaluate(start))
        cases.append(Relation(x, "=", start + to_tree.times(turn, n)))
    return joined("or", dict.fromkeys(cases))
