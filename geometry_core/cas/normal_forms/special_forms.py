"""Short forms of a scalar that the field's own representation misses.

They are denested radicals, rationalised denominators, rational values in disguise, and single
trigonometric functions. Floating point only suggests a form, and each is confirmed exactly.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.factorisation import signed_content
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.radicals import approximate
from geometry_core.cas.numbers.to_tree import scalar_to_tree, scale_tree
from geometry_core.expressions.tree import Node, call, replace_subtrees

_MAX_VALUE_DENOMINATOR = 100
_MAX_CUBE_ROOT_DENOMINATOR = 24


def special_forms(value: Scalar, evaluate: ExactEvaluator) -> Iterator[Node]:
    """Yield trees that equal the value, such as 1 + √2 for √(3 + 2√2), or tan x for sin x/cos x."""
    numbers = evaluate.numbers
    nested = [
        generator
        for generator in value.generators
        if generator.is_constant and generator.relation is not None and not generator.is_independent
    ]
    denested = {g.tree: tree for g in nested if (tree := _denest(numbers, g)) is not None}
    if denested:
        yield scalar_to_tree(evaluate.scalar(replace_subtrees(scalar_to_tree(value), denested)))
    yield from _rationalised_forms(value)
    if nested and value.is_constant:
        guess = Fraction(approximate(numbers, value).real).limit_denominator(_MAX_VALUE_DENOMINATOR)
        if numbers.is_zero(value - guess):
            yield scalar_to_tree(numbers.number(guess))
    yield from _trigonometric_forms(value, evaluate)


def _rationalised_forms(value: Scalar) -> Iterator[Node]:
    """The polynomial that results, if any does, from clearing a square root in the denominator."""
    field = value.field
    for root in field.generators_in(value.denominator):
        if root.kind != "root" or root.degree != 2:
            continue
        conjugate = field.quadratic_conjugate(value.denominator, root)
        numerator = field.multiply(value.numerator, conjugate)
        denominator = field.multiply(value.denominator, conjugate)
        if not denominator.is_zero():
            rationalised = field.quotient(numerator, denominator)
            if rationalised.denominator.is_one():
                yield scalar_to_tree(rationalised)


def _trigonometric_forms(value: Scalar, evaluate: ExactEvaluator) -> Iterator[Node]:
    """The value as a constant times one function, its square, or a function of a double angle."""
    for generator in value.generators:
        if generator.kind != "cos" or generator.argument is None:
            continue
        angle = scalar_to_tree(generator.argument)
        double = scalar_to_tree(2 * generator.argument)
        functions = [call(name, angle) for name in ("sin", "tan", "sec", "cot")]
        squares = [function**2 for function in functions]
        for candidate in (*functions, *squares, call("sin", double), call("cos", double)):
            ratio = value / evaluate.scalar(candidate)
            if ratio.is_constant:
                yield scale_tree(scalar_to_tree(ratio), candidate)


def _denest(numbers: ExactDomain, generator: FieldGenerator) -> Node | None:
    """Write √(a + b√c) as √m ± √n, or ∛(a + b√c) as m + n√c, if that can be done."""
    field = numbers.field
    root = field.from_poly(generator.poly)
    radicand = root**generator.degree
    surds = radicand.generators
    if len(radicand.numerator) != 2 or not all(g.is_independent and g.degree == 2 for g in surds):
        return None
    a = field.from_poly(field.coefficients(radicand.numerator, surds[0])[0])
    if a.rational is None:
        return None
    if generator.degree == 2:
        guesses = _square_root_guesses(numbers, a, radicand - a)
    elif generator.degree == 3:
        guesses = [_cube_root_guess(numbers, root, a, radicand - a)]
    else:
        return None
    return next((scalar_to_tree(guess) for guess in guesses if numbers.is_zero(guess - root)), None)


def _square_root_guesses(numbers: ExactDomain, a: Scalar, surd: Scalar) -> list[Scalar]:
    """If d = √(a² − surd²) is rational, √(a + surd) is √((a + d)/2) ± √((a − d)/2)."""
    norm = a * a - surd**2
    if numbers.sign(norm) <= 0:
        return []
    d = numbers.root(norm, 2)
    if d.rational is None:
        return []
    larger = numbers.root((a + d) / 2, 2)
    smaller = numbers.root((a - d) / 2, 2)
    return [larger + smaller, larger - smaller]


def _cube_root_guess(numbers: ExactDomain, root: Scalar, a: Scalar, surd: Scalar) -> Scalar:
    """If the root ∛(a + surd) is m + n√c, then ∛(a − surd) is m − n√c, which gives m and n."""
    value = approximate(numbers, root)
    conjugate_radicand = approximate(numbers, a - surd)
    conjugate = value.conjugate() if value.imag else math.cbrt(conjugate_radicand.real)
    square_root = surd / signed_content(numbers.field, surd.numerator)
    estimates = (value + conjugate) / 2, (value - conjugate) / 2 / approximate(numbers, square_root)
    m, n = (Fraction(x.real).limit_denominator(_MAX_CUBE_ROOT_DENOMINATOR) for x in estimates)
    return m + n * square_root
