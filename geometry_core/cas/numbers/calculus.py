"""Rewriting of trees before evaluation: differentiation, and the expansion of definitions."""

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
    as_rational,
    call,
    map_children,
    product,
    substitute_variables,
    to_node,
    total,
    variables_of,
    walk,
)

# Each function that a `ScalarDomain` lacks, in terms of those that it has.
DERIVED_FUNCTIONS: dict[str, Callable[..., Node]] = {
    "tan": lambda u: Div(call("sin", u), call("cos", u)),
    "cot": lambda u: Div(call("cos", u), call("sin", u)),
    "sec": lambda u: Div(ONE, call("cos", u)),
    "csc": lambda u: Div(ONE, call("sin", u)),
    "sinh": lambda u: (call("exp", u) - call("exp", -u)) / 2,
    "cosh": lambda u: (call("exp", u) + call("exp", -u)) / 2,
    "tanh": lambda u: Div(call("sinh", u), call("cosh", u)),
    "coth": lambda u: Div(call("cosh", u), call("sinh", u)),
    "sech": lambda u: Div(ONE, call("cosh", u)),
    "csch": lambda u: Div(ONE, call("sinh", u)),
    "arsinh": lambda u: call("ln", u + call("sqrt", u**2 + 1)),
    "arcosh": lambda u: call("ln", u + call("sqrt", u**2 - 1)),
    "artanh": lambda u: call("ln", Div(1 + u, 1 - u)) / 2,
    "arcoth": lambda u: call("ln", Div(u + 1, u - 1)) / 2,
    "arsech": lambda u: call("ln", Div(1 + call("sqrt", 1 - u**2), u)),
    "arcsch": lambda u: call("arsinh", Div(ONE, u)),
    "arccos": lambda u: PI / 2 - call("arcsin", u),
    # As in school books, arccot is continuous, with values between 0 and π.
    "arccot": lambda u: PI / 2 - call("arctan", u),
    "arcsec": lambda u: call("arccos", Div(ONE, u)),
    "arccsc": lambda u: call("arcsin", Div(ONE, u)),
    "log": lambda u, base=10: Div(call("ln", u), call("ln", base)),
    "sqrt": lambda u: Pow(u, ONE / 2),
    "cbrt": lambda u: Pow(u, ONE / 3),
    "root": lambda u, index: Pow(u, Div(ONE, index)),
    "inv": lambda u: Pow(u, -ONE),
}
_DERIVATIVES: dict[str, Callable[[Node], Node]] = {
    "exp": lambda u: call("exp", u),
    "ln": lambda u: 1 / u,
    "sin": lambda u: call("cos", u),
    "cos": lambda u: -call("sin", u),
    "arcsin": lambda u: 1 / call("sqrt", 1 - u**2),
    "arctan": lambda u: 1 / (1 + u**2),
    "abs": lambda u: u / call("abs", u),
}
_LINEAR_OPERATORS = ("S", "V", "K", "conj", "Re", "Im", "tr", "transpose", "rev", "dual", "reverse")
_MAX_NODES = 20_000


def expand_definitions(tree: Node, system: NumberSystem) -> Node:
    """Replace defined variables and functions by what they stand for, and carry out each d/dx.

    An integral over a defined variable is changed to the variable beneath: ∫ g du is ∫ g u′ dx.
    Raises `IllFormed` if the result is too long, or a derivative cannot be taken.
    """
    match tree:
        case Sym(name) if name in system.definitions:
            return expand_definitions(system.definitions[name], system)
        case Call(name, arguments) if name.rstrip("'") in system.functions:
            expanded = tuple(expand_definitions(argument, system) for argument in arguments)
            return expand_call(Call(name, expanded), system)
        case Derivative(body, variable):
            body = expand_definitions(body, system)
            if variable in system.definitions:
                raise IllFormed(
                    f"{variable} stands for something else, so it cannot be varied by itself."
                )
            return derivative(body, variable)
        case Integral(body, variable) if variable in system.definitions:
            u = expand_definitions(Sym(variable), system)
            candidates = variables_of(u) or [variable]
            x = "x" if "x" in candidates else candidates[0]
            return Integral(expand_definitions(body, system) * derivative(u, x), x)
    return limit_size(map_children(tree, lambda child: expand_definitions(child, system)))


def expand_call(use: Call, system: NumberSystem) -> Node:
    """The body of a defined function, with the arguments put in.

    Each prime in the name, as in f′′(2), is a derivative by the first parameter. A bare f keeps the
    parameters of its definition.
    """
    name = use.name.rstrip("'")
    parameters, body = system.functions[name]
    if use.arguments and len(use.arguments) != len(parameters):
        raise IllFormed(f"Write {name} as in {name}({', '.join(parameters)}).")
    # A parameter hides a defined variable of the same name.
    visible = {key: tree for key, tree in system.definitions.items() if key not in parameters}
    body = expand_definitions(body, replace(system, definitions=visible))
    for _ in range(len(use.name) - len(name)):
        body = limit_size(derivative(body, parameters[0]))
    return limit_size(
        substitute_variables(body, dict(zip(parameters, use.arguments, strict=False)))
    )


def limit_size(tree: Node) -> Node:
    """Return the tree, or raise `IllFormed` if it is huge. Nested definitions can double it."""
    for count, _ in enumerate(walk(tree)):
        if count > _MAX_NODES:
            raise IllFormed("Written out in full, this is too long to check.")
    return tree


def derivative(tree: Node, x: str) -> Node:
    """The derivative by x, not simplified. Definitions must have been expanded already.

    Products keep the order of their factors. Raises `IllFormed` for a function without a rule.
    """
    # An integral depends on its variable even if that does not occur in it, as in ∫ 1 dx.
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
        case Div(u, v):
            return derivative(u, x) / v - u * derivative(v, x) / v**2
        case Pow(base, exponent) if x not in variables_of(exponent):
            number = as_rational(exponent)
            lowered = exponent - 1 if number is None else to_node(number - 1)
            return exponent * base**lowered * derivative(base, x)
        case Pow(base, exponent):
            logarithm = exponent if base == EULER else exponent * call("ln", base)
            return tree * derivative(logarithm, x)
        case Integral(body, variable) if variable == x:
            return body
        case Call("ln", (Call("abs", (inner,)),)):
            return derivative(inner, x) / inner
        case Call(name, arguments) if name in DERIVED_FUNCTIONS:
            return derivative(DERIVED_FUNCTIONS[name](*arguments), x)
        case Call(name, (inner,)) if name in _DERIVATIVES:
            return _DERIVATIVES[name](inner) * derivative(inner, x)
        case Call(name, (inner,)) if name in _LINEAR_OPERATORS:
            return call(name, derivative(inner, x))
        case Call("dot" | "wedge" | "cross" as name, factors):
            return total(
                call(name, *factors[:n], derivative(factor, x), *factors[n + 1 :])
                for n, factor in enumerate(factors)
                if x in variables_of(factor)
            )
        case Call() | Integral():
            raise IllFormed(f"This cannot be differentiated with respect to {x}.")
    return map_children(tree, lambda child: derivative(child, x))
