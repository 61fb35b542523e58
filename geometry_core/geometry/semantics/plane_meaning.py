"""What each statement says about coordinates: quantities that vanish, and others that are positive.

A test returns a value and a scale; their ratio does not depend on the size of the figure. Where
possible the value is a polynomial, so that a point's locus can be read off from it.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from geometry_core.expressions.tree import ZERO
from geometry_core.geometry.semantics.evaluation import (
    Places,
    Value,
    cross,
    dot,
    evaluate,
    letter_key,
    linear_form,
    norm,
    sized,
    turn,
)
from geometry_core.geometry.semantics.vectors import Vector
from geometry_core.geometry.terms.kinds import SPATIAL, kinds_in, pick, sides
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Inequality,
    Points,
    is_directed,
    letters_of,
    points_of,
    rewrite,
)

Scaled = tuple[Value, Value]


class Test(NamedTuple):
    function: Callable[..., Scaled]
    names: Points
    source: Equation | Inequality | None = None
    in_space: bool = False

    def scaled(self, at: Places) -> Scaled:
        if self.source is not None:
            return self.function(at)
        if self.in_space:
            return self.function(*[Vector.at(at, name) for name in self.names])
        return self.function(*[at[name] for name in self.names])

    def __call__(self, at: Places) -> Value:
        value, scale = self.scaled(at)
        return value / scale


class Meaning(NamedTuple):
    zero: tuple[Test, ...]
    positive: tuple[Test, ...]


def in_line(a: Value, b: Value, c: Value) -> Scaled:
    """Its sign tells the side of AB on which C lies."""
    u, v = b - a, c - a
    return cross(u, v), (norm(u) + norm(v)) / 2 + 1e-300


def parallel(a: Value, b: Value, c: Value, d: Value) -> Scaled:
    product = (b - a).conjugate() * (d - c)
    return product.imag, abs(product)


def perpendicular(a: Value, b: Value, c: Value, d: Value) -> Scaled:
    product = (b - a).conjugate() * (d - c)
    return product.real, abs(product)


def equally_long(a: Value, b: Value, c: Value, d: Value) -> Scaled:
    first, second = norm(a - b), norm(c - d)
    return first - second, first + second


def in_proportion(a: Value, b: Value, c: Value, d: Value, e: Value, f: Value) -> Scaled:
    first, second = norm(a - b) * norm(e - f), norm(b - c) * norm(d - e)
    return first - second, first + second


def on_a_circle(a: Value, b: Value, c: Value, d: Value) -> Scaled:
    first, second = (a - c) * (b - d), (a - d) * (b - c)
    return cross(first, second), (norm(first) + norm(second)) / 2


def halves(a: Value, b: Value, c: Value, d: Value) -> Scaled:
    return cross(b - a, (c + d) / 2 - a), abs(b - a) * (abs(c - a) + abs(d - a))


def bisects(x: Value, a: Value, v: Value, c: Value) -> Scaled:
    gap = (a - v) / abs(a - v) - (c - v) / abs(c - v)
    return dot(x - v, gap), abs(x - v) * abs(gap)


def _tangent(p: Value, t: Value, a: Value, b: Value) -> Scaled:
    product = (a - t) * (t - b) * ((p - t) * (a - b)).conjugate()
    return product.imag, abs(product)


def circumcentre(a: Value, b: Value, c: Value) -> Value:
    u, v = b - a, c - a
    return a + (norm(u) * v - norm(v) * u) / (u.conjugate() * v - u * v.conjugate())


def _incentre(a: Value, b: Value, c: Value) -> Value:
    p, q, r = abs(b - c), abs(c - a), abs(a - b)
    return (p * a + q * b + r * c) / (p + q + r)


def _excentre(a: Value, b: Value, c: Value) -> Value:
    p, q, r = abs(b - c), abs(c - a), abs(a - b)
    return (q * b + r * c - p * a) / (q + r - p)


def _located(formula: Callable[..., Value]) -> tuple[Callable[..., Scaled], ...]:
    """The two tests that a point is where a formula in the other points puts it."""

    def coordinate(direction: complex, x: Value, *others: Value) -> Scaled:
        return ((x - formula(*others)) * direction).real, abs(others[0] - others[1])

    return partial(coordinate, 1), partial(coordinate, 1j)


MIDPOINT = _located(lambda a, b: (a + b) / 2)
FOURTH_CORNER = _located(lambda a, b, c: a + c - b)
CENTRE_FORMULAS: dict[str, Callable[..., Value]] = {
    "circumcentre": circumcentre,
    "incentre": _incentre,
    "excentre": _excentre,
    "centroid": lambda a, b, c: (a + b + c) / 3,
    "orthocentre": lambda a, b, c: a + b + c - 2 * circumcentre(a, b, c),
}
CENTRES = {kind: _located(formula) for kind, formula in CENTRE_FORMULAS.items()}


def off_line(a: Value, b: Value, c: Value) -> Scaled:
    value, scale = in_line(a, b, c)
    return abs(value), scale


def same_side(p: Value, q: Value, a: Value, b: Value) -> Scaled:
    (first, first_scale), (second, second_scale) = in_line(a, b, p), in_line(a, b, q)
    first, second = first / first_scale, second / second_scale
    return first * second, abs(first) + abs(second) + 1e-300


def opposite_sides(p: Value, q: Value, a: Value, b: Value) -> Scaled:
    value, scale = same_side(p, q, a, b)
    return -value, scale


def same_way(x: Value, a: Value, b: Value) -> Scaled:
    """Positive when X and B lie the same way from A."""
    return dot(x - a, b - a), (norm(x - a) + norm(b - a)) / 2 + 1e-300


def _either_way(a: Value, x: Value, b: Value) -> Scaled:
    value, scale = same_way(a, x, b)
    return -value, scale


def within_angle(x: Value, a: Value, v: Value, c: Value) -> Scaled:
    # The offset admits either perpendicular as the bisector of a straight angle.
    middle = (a - v) / abs(a - v) + (c - v) / abs(c - v)
    return dot(x - v, middle) + 1e-3 * abs(x - v), abs(x - v)


def _crossing(a: Value, b: Value, c: Value, d: Value) -> Scaled:
    value, scale = parallel(a, b, c, d)
    return abs(value), scale


def _outside(x: Value, a: Value, b: Value, c: Value) -> Scaled:
    whole = abs(cross(b - a, c - a))
    return sum(abs(cross(p - x, q - x)) for p, q in ((a, b), (b, c), (c, a))) - whole, whole


_Row = list[tuple[Callable[..., Scaled], str]]
_TRIANGLE: _Row = [(off_line, "012")]
_CONVEX: _Row = [(same_side, "2301 3012 0123")]
_PARALLELOGRAM: _Row = [(test, "3012") for test in FOURTH_CORNER]
_BOTH_TRIANGLES: _Row = [(off_line, "012 345")]

# For each kind, the tests that vanish and those that are positive, with the places of their points.
_KINDS: dict[str, tuple[_Row, _Row]] = {
    "segment": ([], []),
    "distinct": ([], []),
    "coincide": ([], []),
    "triangle": ([], _TRIANGLE),
    "noncollinear": ([], _TRIANGLE),
    "isosceles": ([(equally_long, "0102")], _TRIANGLE),
    "equilateral": ([(equally_long, "0102 1012")], _TRIANGLE),
    "right_triangle": ([(perpendicular, "1012")], _TRIANGLE),
    "quadrilateral": ([], _CONVEX),
    "parallelogram": (_PARALLELOGRAM, _TRIANGLE),
    "rectangle": ([*_PARALLELOGRAM, (perpendicular, "1012")], _TRIANGLE),
    "rhombus": ([*_PARALLELOGRAM, (equally_long, "1012")], _TRIANGLE),
    "square": ([*_PARALLELOGRAM, (perpendicular, "1012"), (equally_long, "1012")], _TRIANGLE),
    "trapezoid": ([(parallel, "0123")], _CONVEX),
    "isosceles_trapezoid": ([(parallel, "0123"), (equally_long, "0213")], _CONVEX),
    "kite": ([(equally_long, "0103 2123")], _CONVEX),
    "between": ([(in_line, "012")], [(_either_way, "012")]),
    "on_ray": ([(in_line, "012")], [(same_way, "012")]),
    "meet": ([(in_line, "120 340")], [(_crossing, "1234")]),
    "midpoint": ([(test, "012") for test in MIDPOINT], []),
    "foot": ([(in_line, "230"), (perpendicular, "0123")], []),
    "reflection": ([(perpendicular, "0123"), (halves, "2301")], []),
    "parallel": ([(parallel, "0123")], []),
    "perpendicular": ([(perpendicular, "0123")], []),
    "halves": ([(halves, "0123")], [(_crossing, "0123")]),
    "perpendicular_bisector": ([(equally_long, "0203 1213")], []),
    "on_bisector": ([(equally_long, "0102")], []),
    "bisects": ([(bisects, "0123")], [(within_angle, "0123"), (off_line, "210")]),
    "congruent": ([(equally_long, "0134 1245 2053")], _BOTH_TRIANGLES),
    "similar": ([(in_proportion, "012345 120453")], _BOTH_TRIANGLES),
    **{
        kind: ([(test, "0123") for test in tests], [(off_line, "123")])
        for kind, tests in CENTRES.items()
    },
    "on_diameter": ([(perpendicular, "0102")], []),
    "tangent": ([(perpendicular, "1012")], []),
    "tangent_to_circumcircle": ([(_tangent, "0123")], [(off_line, "123")]),
    "nonparallel": ([], [(_crossing, "0123")]),
    "same_side": ([], [(same_side, "0123")]),
    "opposite_sides": ([], [(opposite_sides, "0123")]),
    "inside": ([], [(same_side, "0123 0231 0312")]),
    "outside": ([], [(_outside, "0123")]),
    "inside_angle": ([], [(same_side, "0123 0321")]),
    "left_of": ([], [(in_line, "120")]),
    "acute": ([], [(same_way, "012")]),
    "obtuse": ([], [(_either_way, "012")]),
}


def _tests(row: _Row, points: Points) -> tuple[Test, ...]:
    return tuple(Test(test, names) for test, groups in row for names in pick(points, groups))


@lru_cache(maxsize=20_000)
def meaning(atom: Atom) -> Meaning:
    """Which points must differ or coincide is left to the caller: see `parts.pairs_apart`."""
    if kinds_in(atom) & SPATIAL:
        return impossible(atom)
    return _fact_meaning(atom) if isinstance(atom, Fact) else of_relation(atom)


def impossible(atom: Atom) -> Meaning:
    return Meaning((), (Test(_never, points_of(atom)[:1]),))


def _never(point: Value) -> Scaled:
    return abs(point) * 0 - 1, 1


def of_relation(atom: Equation | Inequality) -> Meaning:
    names = points_of(atom) + tuple(map(letter_key, letters_of(atom)))
    if isinstance(atom, Inequality):
        return Meaning((), (Test(partial(_difference, atom.larger, atom.smaller), names, atom),))
    if is_directed(atom):
        return Meaning((Test(partial(turning, atom), names, atom),), ())
    return Meaning((Test(partial(_difference, atom.left, atom.right), names, atom),), ())


def _fact_meaning(fact: Fact) -> Meaning:
    kind, points = fact
    if kind == "collinear":
        return Meaning(tuple(Test(in_line, (*points[:2], x)) for x in points[2:]), ())
    if kind == "concyclic":
        zero = tuple(Test(on_a_circle, (*points[:3], x)) for x in points[3:])
        return Meaning(zero, _tests(_TRIANGLE, points))
    if kind == "radii":
        centre, first, *others = points
        return Meaning(tuple(Test(equally_long, (centre, first, centre, x)) for x in others), ())
    if kind == "polygon":
        return Meaning(
            (),
            tuple(
                Test(same_side, (point, points[place - 1], *side))
                for place, side in enumerate(sides(points))
                for point in points
                if point not in (*side, points[place - 1])
            ),
        )
    zero_row, positive_row = _KINDS[kind]
    return Meaning(_tests(zero_row, points), _tests(positive_row, points))


def _difference(left: Expression, right: Expression, at: Places) -> Scaled:
    (first, first_size), (second, second_size) = sized(left, at), sized(right, at)
    return first - second, first_size + second_size + 1e-300


def turning(equation: Equation, at: Places, signs: Callable[..., Value] | None = None) -> Scaled:
    """Vanishes when a whole-number combination of angles holds modulo 180°.

    `signs` says which way each ordinary angle turns.
    """
    difference = equation.difference
    constant = evaluate(rewrite(difference, lambda _: ZERO), at)
    product = at.arithmetic.rotation(constant)
    for quantity, weight in (linear_form(difference) or {}).items():
        factor = turn(quantity, at)
        if signs:
            factor = factor.real + 1j * signs(quantity) * factor.imag
        product = product * _raised(
            factor if weight > 0 else factor.conjugate(), abs(round(weight))
        )
    return product.imag, abs(product)


def _raised(z: Value, exponent: int) -> Value:
    if exponent <= 1:
        return z if exponent else 1
    half = _raised(z * z if exponent < 4 else z * z / norm(z), exponent // 2)
    return half * z if exponent % 2 else half
