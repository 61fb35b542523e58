"""The critical points of a formula in one unknown: where it may be zero, or change its domain.

Between two neighbouring critical points the formula is either undefined or of one sign. The list
may hold too many points, which is harmless, but never too few.

The formula is evaluated exactly, as a rational function of generators such as x, √x and eˣ. Each
factor of its numerator, its divisors and its radicands is then solved for a generator, and the
generator for the unknown.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq_poly

from geometry_core.cas.decisions.sign_cases import (
    ExactEvaluator,
    SignCase,
    constant_ball,
    exact_evaluator,
    split_by_signs,
)
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import poly_to_tree, scalar_to_tree
from geometry_core.cas.rings import product_of, to_fraction
from geometry_core.expressions.tree import (
    ONE,
    PI,
    ZERO,
    Call,
    Condition,
    Node,
    RootOf,
    Sym,
    call,
    product,
    substitute_variables,
    to_node,
    total,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline

TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")

_MAX_DEPTH = 6  # of functions within functions
_MAX_PERIODS = 40
_MAX_COEFFICIENTS = 64
_MAX_RESULTANT_DEGREE = 256
_MAX_RESULTANT_TERMS = 200
_INVERSE_FUNCTIONS = {"exp": "ln", "ln": "exp", "arcsin": "sin", "arctan": "tan"}


class LinearAngle(NamedTuple):
    """An argument of a trigonometric function, such as 2x + 1, with its slope."""

    argument: Node
    slope: Node


class _Substitution(NamedTuple):
    """A new unknown, which is slope·x + offset."""

    slope: Node
    offset: Node


def linear_angles(tree: Node | Condition, unknown: str) -> list[LinearAngle]:
    """The arguments of trigonometric functions that are linear in the unknown and in it alone."""
    angles = []
    for part in walk(tree):
        if (
            isinstance(part, Call)
            and part.name in TRIGONOMETRIC
            and variables_of(part) == [unknown]
        ):
            argument = part.arguments[0]
            with suppress(Undecided, Undefined):
                slope = exact_evaluator(NumberSystem()).scalar(derivative(argument, unknown))
                if slope.is_constant:
                    angles.append(LinearAngle(argument, scalar_to_tree(slope)))
    return angles


@dataclass
class CriticalPointFinder:
    """Finds and remembers critical points. Of a periodic formula, it lists those in a window."""

    system: NumberSystem
    unknown: str
    window: tuple[float, float]
    deadline: Deadline = field(default_factory=Deadline)
    is_windowed: bool = False  # Once this is set, the lists are complete only within the window.
    _cache: dict[Node, list[Node]] = field(default_factory=dict)

    def points(self, tree: Node, depth: int = 0) -> list[Node]:
        """The critical points, as constants. Raises `Undecided` if they cannot all be found.

        Some of the constants may be undefined, as √−1 is among the reals.
        """
        if depth > _MAX_DEPTH:
            raise Undecided
        if tree not in self._cache:
            substitution = self._angle_substitution(tree) if depth == 0 else None
            if substitution:
                self._cache[tree] = self._points_by_substitution(tree, substitution)
            else:
                self._cache[tree] = self._points_by_factors(tree, depth)
        return self._cache[tree]

    def _points_by_factors(self, tree: Node, depth: int) -> list[Node]:
        def evaluate_scalar(evaluate: ExactEvaluator) -> Scalar:
            value = evaluate(tree)
            if not isinstance(value, Scalar):
                raise Undecided
            return value

        points: list[Node] = []
        solved: set[Node] = set()
        for case in split_by_signs(self.system, evaluate_scalar, self.deadline):
            for poly in _critical_polynomials(case):
                for factor, _ in factorise(case.numbers.field, poly).factors:
                    # Each case has a field of its own, so factors are compared as trees.
                    written = poly_to_tree(case.numbers.field, factor)
                    if written not in solved:
                        solved.add(written)
                        points += self._zeros(case.numbers, factor, depth)
        return list(dict.fromkeys(points))

    def _angle_substitution(self, tree: Node) -> _Substitution | None:
        """An angle that makes a better unknown than x, as 2x + 1 does in sin(2x + 1)."""
        if self.system.is_complex:
            return None
        slopes = dict(linear_angles(tree, self.unknown))
        if not slopes:
            return None
        argument, slope = next(iter(slopes.items()))
        at_zero = substitute_variables(argument, {self.unknown: ZERO})
        offset = scalar_to_tree(exact_evaluator(NumberSystem()).scalar(at_zero))
        if slope == ZERO or argument == Sym(self.unknown):
            return None
        if len(slopes) == 1:
            return _Substitution(slope, offset)
        # With several angles, only shift the unknown, so that the first has no offset.
        return _Substitution(ONE, offset / slope) if offset != ZERO else None

    def _points_by_substitution(self, tree: Node, substitution: _Substitution) -> list[Node]:
        slope, offset = substitution
        low, high = sorted(_to_float(slope) * end + _to_float(offset) for end in self.window)
        inner = CriticalPointFinder(self.system, self.unknown, (low, high), self.deadline)
        x = (Sym(self.unknown) - offset) / slope
        angles = inner.points(substitute_variables(tree, {self.unknown: x}), depth=1)
        self.is_windowed |= inner.is_windowed
        return [(angle - offset) / slope for angle in angles]

    def _zeros(self, numbers: ExactDomain, poly: MPoly, depth: int) -> Iterator[Node]:
        """The values of the unknown at which an irreducible polynomial in generators may be 0."""
        varying = [g for g in numbers.field.generators_in(poly) if not g.is_constant]
        if not varying or (len(poly) == 1 and varying[0].kind == "exp"):
            return
        algebraic = [generator for generator in varying if generator.relation is not None]
        if algebraic:
            for factor in _eliminate(numbers.field, poly, algebraic[-1]):
                yield from self._zeros(numbers, factor, depth)
        elif len(varying) > 1:
            yield from self.points(_combine_generators(numbers.field, poly, varying), depth + 1)
        else:
            for root in _polynomial_roots(numbers, poly, varying[0]):
                yield from self._preimages(varying[0], root, depth)

    def _preimages(self, generator: FieldGenerator, value: Node, depth: int) -> Iterator[Node]:
        """The values of the unknown at which the generator may have this value."""
        if generator.tree == Sym(self.unknown):
            yield value
        elif self.system.is_complex or generator.argument is None:
            raise Undecided
        elif generator.kind in _INVERSE_FUNCTIONS:
            argument_value = call(_INVERSE_FUNCTIONS[generator.kind], value)
            yield from self.points(scalar_to_tree(generator.argument) - argument_value, depth + 1)
        elif generator.kind == "cos":
            yield from self._cosine_preimages(generator.argument, value)
        else:
            raise Undecided

    def _cosine_preimages(self, angle: Scalar, cosine: Node) -> Iterator[Node]:
        """The solutions of cos(kx) = c in and around the window. Other angles are `Undecided`."""
        unknown = angle.field.by_key.get(self.unknown)
        if unknown is None:
            raise Undecided
        ratio = angle / angle.field.from_poly(unknown.poly)
        if not ratio.is_constant:
            raise Undecided
        slope = scalar_to_tree(ratio)
        with balls.precision(balls.DEFAULT_BITS):
            frequency = _to_float(slope)
        self.is_windowed = True
        first_period, last_period = sorted(end * frequency / math.tau for end in self.window)
        if last_period - first_period > _MAX_PERIODS:
            raise Undecided
        principal = call("arccos", cosine)
        for period in range(math.floor(first_period) - 1, math.ceil(last_period) + 2):
            for solution in (principal, -principal):
                yield (solution + to_node(2 * period) * PI) / slope


def _to_float(constant: Node) -> float:
    return balls.midpoint(constant_ball(False, constant)).real


def _critical_polynomials(case: SignCase[Scalar]) -> list[MPoly]:
    """All that was divided by or had its sign asked in this case, and the value's numerator."""
    numbers = case.numbers
    assumed = (poly for poly, _ in numbers.assumed_signs.values())
    polys = [*numbers.divisors, *assumed, *numbers.radicands]
    if case.result is not None and not numbers.is_zero(case.result):
        polys.append(case.result.numerator)
    return polys


def _eliminate(field: FractionField, poly: MPoly, generator: FieldGenerator) -> list[MPoly]:
    """The factors of the resultant with a generator's relation. They vanish wherever poly does."""
    assert generator.relation is not None
    degree = poly.total_degree() * generator.degree
    if degree > _MAX_RESULTANT_DEGREE or len(poly) > _MAX_RESULTANT_TERMS:
        raise Undecided
    resultant = field.reduce(poly.resultant(generator.relation, generator.index))
    if resultant.is_zero():
        raise Undecided
    return [factor for factor, _ in factorise(field, resultant).factors]


def _combine_generators(field: FractionField, poly: MPoly, varying: list[FieldGenerator]) -> Node:
    """A simpler formula that vanishes wherever a polynomial in several generators does.

    a·eᵘ + b·eᵛ gives u − v − ln(−b/a), and ln u + 2 ln v + c gives uv² − e⁻ᶜ. Any other shape
    raises `Undecided`.
    """
    coefficients: dict[tuple[int, ...], Scalar] = {}  # by the exponents of the varying generators
    for number, powers in ordered_terms(field, poly):
        exponents = tuple(dict(powers).get(generator, 0) for generator in varying)
        constant = product_of((g.poly**n for g, n in powers if g.is_constant), field.context)
        term = field.from_poly(constant) * number
        coefficients[exponents] = coefficients.get(exponents, field.zero) + term
    arguments = [scalar_to_tree(generator.argument or field.zero) for generator in varying]
    kinds = {generator.kind for generator in varying}
    if kinds == {"exp"} and len(coefficients) == 2:
        (first, a), (second, b) = coefficients.items()
        exponent = total(
            to_node(m - n) * u for m, n, u in zip(first, second, arguments, strict=True)
        )
        return exponent - call("ln", scalar_to_tree(-b / a))
    if kinds == {"ln"} and all(sum(exponents) <= 1 for exponents in coefficients):
        constant_term = coefficients.pop((0,) * len(varying), field.zero)
        logarithms = [(arguments[exponents.index(1)], c) for exponents, c in coefficients.items()]
        return _combine_logarithms(logarithms, constant_term)
    raise Undecided


def _combine_logarithms(logarithms: list[tuple[Node, Scalar]], constant_term: Scalar) -> Node:
    """Exponentiate Σ c·ln u + constant = 0, given pairs (u, c) whose c have rational ratios."""
    leading = logarithms[0][1]
    ratios = []
    for argument, coefficient in logarithms:
        ratio = (coefficient / leading).rational
        if not ratio:
            raise Undecided
        ratios.append((argument, ratio))
    scale = math.lcm(*(ratio.denominator for _, ratio in ratios))
    combined = product(argument ** (ratio * scale) for argument, ratio in ratios)
    return combined - call("exp", scalar_to_tree(-constant_term / leading * scale))


def _polynomial_roots(
    numbers: ExactDomain, poly: MPoly, generator: FieldGenerator
) -> Iterator[Node]:
    """The roots of a polynomial with constant coefficients, and perhaps those of its conjugates."""
    field = numbers.field
    coefficients = [field.from_poly(part) for part in field.coefficients(poly, generator)]
    algebraic = [
        g for g in field.generators_in(poly) if g.relation is not None and g is not generator
    ]
    if len(coefficients) == 2:
        yield scalar_to_tree(-coefficients[0] / coefficients[1])
    elif len(coefficients) == 3:
        c, b, a = coefficients
        middle = -b / a / 2
        spread = call("sqrt", scalar_to_tree(middle * middle - c / a))
        yield scalar_to_tree(middle) - spread
        yield scalar_to_tree(middle) + spread
    elif algebraic:
        for factor in _eliminate(field, poly, algebraic[-1]):
            if generator in field.generators_in(factor):
                yield from _polynomial_roots(numbers, factor, generator)
    else:
        yield from _isolate_roots(coefficients, numbers.is_complex)


def _isolate_roots(coefficients: list[Scalar], is_complex: bool) -> list[Node]:
    """Name each root of a rational polynomial by the polynomial and an approximation."""
    fractions = [value for c in coefficients if (value := c.rational) is not None]
    if len(fractions) < len(coefficients) or len(coefficients) > _MAX_COEFFICIENTS:
        raise Undecided
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    poly = fmpq_poly([int(fraction * scale) for fraction in fractions])
    with balls.precision(balls.DEFAULT_BITS):
        roots = [root for root, _ in poly.complex_roots() if is_complex or root.imag.is_zero()]
    approximations = list(map(balls.midpoint, roots))
    if len(set(approximations)) < len(approximations):
        raise Undecided
    trees = tuple(to_node(to_fraction(coefficient)) for coefficient in poly.coeffs())
    return [RootOf(trees, approximation) for approximation in approximations]
