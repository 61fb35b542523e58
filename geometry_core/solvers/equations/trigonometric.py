"""The general solution of sin u = c, cos u = c or tan u = c."""

from geometry_core.cas.decisions.isolation import isolate
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undefined
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    NEVER,
    PI,
    Call,
    Node,
    Relation,
    Sym,
    call,
    join_conditions,
)
from geometry_core.solvers.equations.context import Transformation

_ADVICE = {
    "sin": "Find one angle with that sine. π less that angle has it too, and both repeat every 2π.",
    "cos": "Find one angle with that cosine. Its negative has it too, and both repeat every 2π.",
    "tan": "Find one angle with that tangent. It repeats every π.",
}
SOLVABLE_FUNCTIONS = frozenset(_ADVICE)


def general_solution(function: Call, value: Node, x: Sym) -> Transformation | None:
    """Solve function = value for x, in terms of an integer n. None if x cannot be isolated.

    For sin x = 1/2 it gives x = π/6 + 2πn or x = 5π/6 + 2πn.
    """
    how = _ADVICE[function.name]
    evaluate = exact_evaluator(NumberSystem())
    principal = call(f"arc{function.name}", value)
    try:
        generators = evaluate.scalar(principal).generators
    except Undefined:
        return Transformation(NEVER, how)
    is_standard_angle = not any(generator.kind == "arctan" for generator in generators)
    angles: list[Node] = [principal]
    if function.name == "sin":
        angles.append(PI - principal)
    elif function.name == "cos":
        angles.append(-principal)
    period = PI if function.name == "tan" else 2 * PI
    cases = []
    for angle in angles:
        first = isolate(function.arguments[0], x.name, angle)
        second = isolate(function.arguments[0], x.name, angle + period)
        if first is None or second is None:
            return None
        spacing = scalar_to_tree(evaluate.scalar(second - first))
        if is_standard_angle:
            first = scalar_to_tree(evaluate.scalar(first))
        cases.append(Relation(x, "=", first + to_tree.scale_tree(spacing, Sym("n"))))
    return Transformation(join_conditions("or", dict.fromkeys(cases)), how)
