"""Derivatives of trees, and functions written in terms of the few that scalars have."""

from collections.abc import Callable
from dataclasses import replace

from geometry_core.cas.errors import IllFormed
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import (
    EULER,
    ONE,
    PI,
    ZERO,
    Add,
    Call,
    Derivative,
    Div,
    Integral,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    call,
    node,
    product,
    rational,
    rebuilt,
    substituted,
    total,
    variables_of,
    walk,
)

DERIVED_FUNCTIONS: dict[str, Callable[..., Node]] = {
    "tan": lambda u: Div(call("sin", u), call("cos", u)),
    "cot": lambda u: Div(call("cos", u), call("sin", u)),
    "sec": lambda u: Div(ONE, call("cos", u)),
    "csc": lambda u: Div(ONE, call("sin", u)),
    "sinh": lambda u: (call("exp", u) - call("exp", -u)) / 2,
    "cosh": lambda u: (call("exp", u) + call("exp", -u)) / 2,
    "tanh": lambda u: Div(call("sinh", u), call("cosh", u)),
    "arsinh": lambda u: call("ln", u + call("sqrt", u**2 + 1)),
    "arcosh": lambda u: call("ln", u + call("sqrt", u**2 - 1)),
    "artanh": lambda u: call("ln", Div(1 + u, 1 - u)) / 2,
    "arccos": lambda u: PI / 2 - call("arcsin", u),
    "log": lambda u, base=10: Div(call("ln", u), call("ln", base)),
    "sqrt": lambda u: Pow(u, ONE / 2),
    "cbrt": lambda u: Pow(u, ONE / 3),
    "root": lambda u, index: Pow(u, Div(ONE, index)),
    "inv": lambda u: Pow(u, -ONE),
}
_SLOPES: dict[str, Callable[[Node], Node]] = {
    "exp": lambda u: call("exp", u),
    "ln": lambda u: 1 / u,
    "sin": lambda u: call("cos", u),
    "cos": lambda u: -call("sin", u),
    "arcsin": lambda u: 1 / call("sqrt", 1 - u**2),
    "arctan": lambda u: 1 / (1 + u**2),
    "abs": lambda u: u / call("abs", u),
}
_LINEAR = ("S", "V", "K", "conj", "Re", "Im", "tr", "transpose", "rev", "dual", "reverse")
_MOST_NODES = 20_000


def expand_definitions(tree: Node, system: NumberSystem) -> Node:
    """Without the letters and functions that abbreviate something, and without d/dx."""
    if isinstance(tree, Sym) and tree.name in system.definitions:
        return expand_definitions(system.definitions[tree.name], system)
    if isinstance(tree, Call) and tree.name.rstrip("'") in system.functions:
        return expand_call(
            Call(tree.name, tuple(expand_definitions(a, system) for a in tree.arguments)), system
        )
    if isinstance(tree, Derivative):
        return _by(expand_definitions(tree.body, system), tree.variable, system)
    if isinstance(tree, Integral) and tree.variable in system.definitions:
        # ∫ g du is ∫ g u′ dx.
        inner = expand_definitions(Sym(tree.variable), system)
        variable = next(
            iter(sorted(variables_of(inner), key=lambda name: name != "x")), tree.variable
        )
        return Integral(
            expand_definitions(tree.body, system) * derivative(inner, variable), variable
        )
    return limit_size(rebuilt(tree, lambda part: expand_definitions(part, system)))


def _by(tree: Node, variable: str, system: NumberSystem) -> Node:
    if variable in system.definitions:
        raise IllFormed(f"{variable} stands for something else, so it cannot be varied by itself.")
    return derivative(tree, variable)


def expand_call(use: Call, system: NumberSystem) -> Node:
    """A bare f means f at its own letters."""
    name = use.name.rstrip("'")
    parameters, body = system.functions[name]
    if use.arguments and len(use.arguments) != len(parameters):
        raise IllFormed(f"Write {name} as in {name}({', '.join(parameters)}).")
    outer = {key: tree for key, tree in system.definitions.items() if key not in parameters}
    body = expand_definitions(body, replace(system, definitions=outer))
    for _ in range(len(use.name) - len(name)):
        body = limit_size(derivative(body, parameters[0]))
    return limit_size(substituted(body, dict(zip(parameters, use.arguments, strict=False))))


def limit_size(tree: Node) -> Node:
    """Abbreviations within abbreviations can double a formula at each step."""
    for count, _ in enumerate(walk(tree)):
        if count > _MOST_NODES:
            raise IllFormed("Written out in full, this is too long to check.")
    return tree


def derivative(tree: Node, x: str) -> Node:
    if x not in variables_of(tree) and not any(isinstance(part, Integral) for part in walk(tree)):
        return ZERO
    match tree:
        case Sym():
            return ONE
        case Add(terms):
            return total(derivative(term, x) for term in terms)
        case Neg(inner):
            return -derivative(inner, x)
        case Mul(factors):
            return total(
                product([*factors[:n], derivative(factor, x), *factors[n + 1 :]])
                for n, factor in enumerate(factors)
            )
        case Div(top, bottom):
            return derivative(top, x) / bottom - top * derivative(bottom, x) / bottom**2
        case Pow(base, exponent) if x not in variables_of(exponent):
            lower = exponent - 1 if (n := rational(exponent)) is None else node(n - 1)
            return exponent * base**lower * derivative(base, x)
        case Pow(base, exponent):
            growth = exponent if base == EULER else exponent * call("ln", base)
            return tree * derivative(growth, x)
        case Integral(body, variable) if variable == x:
            return body
        case Call("ln", (Call("abs", (inner,)),)):
            return derivative(inner, x) / inner
        case Call(name, arguments) if name in DERIVED_FUNCTIONS:
            return derivative(DERIVED_FUNCTIONS[name](*arguments), x)
        case Call(name, (inner,)) if name in _SLOPES:
            return _SLOPES[name](inner) * derivative(inner, x)
        case Call(name, (inner,)) if name in _LINEAR:
            return call(name, derivative(inner, x))
        case Call("dot" | "wedge" | "cross" as name, parts):
            varying = (n for n, part in enumerate(parts) if x in variables_of(part))
            return total(
                call(name, *parts[:n], derivative(parts[n], x), *parts[n + 1 :]) for n in varying
            )
        case Call() | Integral():
            raise IllFormed(f"This cannot be differentiated with respect to {x}.")
    return rebuilt(tree, lambda part: derivative(part, x))


unfolded = expand_definitions  # FORWARD
applied = expand_call  # FORWARD
bounded = limit_size  # FORWARD
REWRITTEN = DERIVED_FUNCTIONS  # FORWARD
