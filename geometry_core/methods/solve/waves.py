"""The general solution of an equation that gives a sine, a cosine or a tangent."""

from geometry_core.algebra.deciding.cells import exactly
from geometry_core.algebra.numbers import spelling
from geometry_core.algebra.numbers.scalars import Undefined
from geometry_core.algebra.numbers.system import System
from geometry_core.language.formulas.tree import (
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
from geometry_core.methods.working.inverting import undone

ADVICE = {
    "sin": "Find one angle with that sine. π less that angle has it too, and both repeat every 2π.",
    "cos": "Find one angle with that cosine. Its negative has it too, and both repeat every 2π.",
    "tan": "Find one angle with that tangent. It repeats every π.",
}


def general_solution(wave: Call, value: Node, x: Sym) -> Condition | None:
    evaluate, first, n = exactly(System()), call(f"arc{wave.name}", value), Sym("n")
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
        turn = spelling.spelt(evaluate(step - start))
        if is_known:
            start = spelling.spelt(evaluate(start))
        cases.append(Relation(x, "=", start + spelling.times(turn, n)))
    return joined("or", dict.fromkeys(cases))
