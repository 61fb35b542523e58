"""Every value of one unknown at which an expression may vanish, or begin or cease to have a value.

Too many is harmless. Between two neighbours the expression keeps its sign.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from flint import fmpq_poly

from geometry_core.cas.decisions.sign_cases import (
    ExactEvaluator,
    cells,
    constant_ball,
    exact_evaluator,
)
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls, to_tree
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.rings import to_fraction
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
    node,
    product,
    substituted,
    total,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline

TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
_MOST_DEPTH = 6
_MOST_TURNS = 40
_MOST_DEGREE = 64
_INVERSES = {"exp": "ln", "ln": "exp", "arcsin": "sin", "arctan": "tan"}


def linear_angles(tree: Node | Condition, unknown: str) -> list[tuple[Node, Node]]:
    """Each argument of a sine or the like that is linear in the unknown, with its slope."""
    found = []
    for part in walk(tree):
        if (
            isinstance(part, Call)
            and part.name in TRIGONOMETRIC
            and variables_of(part) == [unknown]
        ):
            with suppress(Undecided, Undefined):
                slope = exact_evaluator(NumberSystem())(derivative(part.arguments[0], unknown))
                found += [(part.arguments[0], scalar_to_tree(slope))] * slope.is_constant
    return found


@dataclass
class Finder:
    system: NumberSystem
    unknown: str
    window: tuple[float, float]  # in which a periodic function's values are listed
    deadline: Deadline = field(default_factory=Deadline)
    is_windowed: bool = False  # whether any was
    _found: dict[Node, list[Node]] = field(default_factory=dict)

    def points(self, tree: Node, depth: int = 0) -> list[Node]:
        """Raises `Undecided`. Some may have no value, such as √−1 among the reals."""
        if depth > _MOST_DEPTH:
            raise Undecided
        if tree not in self._found and not depth and (wave := self._wave(tree)):
            self._found[tree] = self._by_angle(tree, *wave)
        if tree not in self._found:
            found: dict[Node, None] = {}
            seen = set()
            for cell in cells(self.system, partial(_value, tree), self.deadline):
                numbers, value = cell.numbers, cell.result
                polys = [*numbers.divisors, *(poly for poly, _ in numbers.assumed_signs.values())]
                polys += numbers.radicands
                polys += [] if value is None or numbers.is_zero(value) else [value.numerator]
                for factor, _ in (f for p in polys for f in factorise(numbers.field, p)[1]):
                    if (key := to_tree.poly_to_tree(numbers.field, factor)) not in seen:
                        seen.add(key)
                        found |= dict.fromkeys(self._zeros(numbers, factor, depth))
            self._found[tree] = list(found)
        return self._found[tree]

    def _wave(self, tree: Node) -> tuple[Node, Node] | None:
        """The slope and start of an angle that is a better unknown, as 2x + 1 is in its sine."""
        waves = dict(linear_angles(tree, self.unknown)) if not self.system.is_complex else {}
        for argument, slope in list(waves.items())[:1]:
            start = scalar_to_tree(
                exact_evaluator(NumberSystem())(substituted(argument, {self.unknown: ZERO}))
            )
            if (
                slope != ZERO
                and argument != Sym(self.unknown)
                and (len(waves) == 1 or start != ZERO)
            ):
                return (slope, start) if len(waves) == 1 else (ONE, start / waves[argument])
        return None

    def _by_angle(self, tree: Node, slope: Node, start: Node) -> list[Node]:
        a, b = (balls.midpoint(constant_ball(False, part)).real for part in (slope, start))
        low, high = sorted(a * end + b for end in self.window)
        inner = Finder(self.system, self.unknown, (low, high), self.deadline)
        x = (Sym(self.unknown) - start) / slope
        angles = inner.points(substituted(tree, {self.unknown: x}), 1)
        self.is_windowed |= inner.is_windowed
        return [(angle - start) / slope for angle in angles]

    def _zeros(self, numbers: ExactDomain, poly: MPoly, depth: int) -> Iterator[Node]:
        field = numbers.field
        varying = [g for g in field.generators_in(poly) if not g.is_constant]
        if not varying or (len(poly) == 1 and varying[0].kind == "exp"):
            return
        if bound := [generator for generator in varying if generator.relation]:
            for factor in _eliminated(numbers, poly, bound[-1]):
                yield from self._zeros(numbers, factor, depth)
        elif len(varying) > 1:
            yield from self.points(_combined(numbers, poly, varying), depth + 1)
        else:
            for root in roots(numbers, poly, varying[0]):
                yield from self._undone(varying[0], root, depth)

    def _undone(self, generator: FieldGenerator, value: Node, depth: int) -> Iterator[Node]:
        """Where the generator has this value."""
        if generator.tree == Sym(self.unknown):
            yield value
            return
        if self.system.is_complex or generator.argument is None:
            raise Undecided
        inner = scalar_to_tree(generator.argument)
        if generator.kind in _INVERSES:
            yield from self.points(inner - call(_INVERSES[generator.kind], value), depth + 1)
            return
        if generator.kind != "cos" or not (slope := self.slope(generator.argument)):
            raise Undecided
        self.is_windowed = True
        low, high = sorted(end * slope[0] / math.tau for end in self.window)
        if high - low > _MOST_TURNS:
            raise Undecided
        angle = call("arccos", value)
        for turns in range(math.floor(low) - 1, math.ceil(high) + 2):
            for side in (angle, -angle):
                yield (side + node(2 * turns) * PI) / slope[1]

    def slope(self, x: Scalar) -> tuple[float, Node] | None:
        """Of a constant multiple of the unknown."""
        if self.unknown not in x.field.by_key:
            return None
        if not (ratio := x / x.field.from_poly(x.field.by_key[self.unknown].poly)).is_constant:
            return None
        with balls.precision(balls.DEFAULT_BITS):
            return balls.midpoint(constant_ball(False, scalar_to_tree(ratio))).real, scalar_to_tree(
                ratio
            )


def _value(tree: Node, evaluate: ExactEvaluator) -> Scalar:
    if not isinstance(value := evaluate(tree), Scalar):
        raise Undecided
    return value


def _eliminated(numbers: ExactDomain, poly: MPoly, generator: FieldGenerator) -> list[MPoly]:
    if poly.total_degree() * generator.degree > 4 * _MOST_DEGREE or len(poly) > 200:
        raise Undecided
    norm = numbers.field.reduce(poly.resultant(generator.relation, generator.index))
    if norm.is_zero():
        raise Undecided
    return [factor for factor, _ in factorise(numbers.field, norm)[1]]


def _combined(numbers: ExactDomain, poly: MPoly, varying: list[FieldGenerator]) -> Node:
    """Something simpler with the same zeros: for a sum of logarithms, or of two exponentials."""
    field, kinds = numbers.field, {generator.kind for generator in varying}
    groups: dict[tuple[int, ...], Scalar] = {}
    for size, powers in ordered_terms(field, poly):
        key = tuple(dict(powers).get(generator, 0) for generator in varying)
        rest = math.prod((g.poly**n for g, n in powers if g.is_constant), start=field.one.numerator)
        groups[key] = groups.get(key, field.zero) + field.from_poly(rest) * size
    inners = [scalar_to_tree(generator.argument or field.zero) for generator in varying]
    if kinds == {"exp"} and len(groups) == 2:
        (first, a), (second, b) = groups.items()
        gaps = (m - n for m, n in zip(first, second, strict=True))
        exponent = total(node(gap) * inner for gap, inner in zip(gaps, inners, strict=True))
        return exponent - call("ln", scalar_to_tree(-b / a))
    if kinds == {"ln"} and all(sum(key) <= 1 for key in groups):
        rest = groups.pop((0,) * len(varying), field.zero)
        lead = next(iter(groups.values()))
        shares = {key.index(1): (size / lead).rational for key, size in groups.items()}
        if all(shares.values()):
            scale = math.lcm(*(share.denominator for share in shares.values() if share))
            whole = product(inners[n] ** ((share or 0) * scale) for n, share in shares.items())
            return whole - call("exp", scalar_to_tree(-rest / lead * scale))
    raise Undecided


def roots(numbers: ExactDomain, poly: MPoly, generator: FieldGenerator) -> Iterator[Node]:
    """Of a polynomial with constant coefficients, and perhaps of its conjugates."""
    field = numbers.field
    sizes = [field.from_poly(part) for part in field.coefficients(poly, generator)]
    if len(sizes) == 2:
        yield scalar_to_tree(-sizes[0] / sizes[1])
    elif len(sizes) == 3:
        middle = -sizes[1] / sizes[2] / 2
        spread = call("sqrt", scalar_to_tree(middle * middle - sizes[0] / sizes[2]))
        yield from (
            scalar_to_tree(middle) - spread,
            scalar_to_tree(middle) + spread,
        )
    elif bound := [g for g in field.generators_in(poly) if g.relation and g is not generator]:
        for factor in _eliminated(numbers, poly, bound[-1]):
            yield from (
                roots(numbers, factor, generator)
                if generator in field.generators_in(factor)
                else ()
            )
    elif len(sizes) > _MOST_DEGREE or any(size.rational is None for size in sizes):
        raise Undecided
    else:
        yield from _isolated([size.rational or Fraction(0) for size in sizes], numbers.is_complex)


def _isolated(sizes: list[Fraction], is_complex: bool) -> Iterator[Node]:
    scale = math.lcm(*(size.denominator for size in sizes))
    poly = fmpq_poly([int(size * scale) for size in sizes])
    with balls.precision(balls.DEFAULT_BITS):
        found = [root for root, _ in poly.complex_roots() if is_complex or root.imag.is_zero()]
    nears = list(map(balls.midpoint, found))
    if len(set(nears)) < len(nears):
        raise Undecided
    yield from (RootOf(tuple(node(to_fraction(c)) for c in poly.coeffs()), near) for near in nears)


WAVES = TRIGONOMETRIC  # FORWARD
waves_in = linear_angles  # FORWARD
