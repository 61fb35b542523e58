"""Statements of geometry as quantities that vanish, in whatever has dot and cross products.

A statement may say more than its quantities do, as a bisector does in being the inner one. That
only weakens a given. In a goal the figure shows the rest, since it is a choice among a few cases.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, Protocol

from geometry_core.cas.numbers.field import Field, Scalar
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.expressions.signed_parts import signed_factors, signed_terms
from geometry_core.expressions.tree import ZERO, Add, Call, Div, Mul, Neg, Num, Pow
from geometry_core.geometry.semantics.evaluation import linear_form
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position, pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    Statement,
    atoms,
    children,
    quantities,
    rewrite,
)


class Plane(Protocol):
    field: Field

    def dot(self, a: str, b: str, c: str, d: str) -> Scalar:
        """Of the vectors AB and CD."""

    def cross(self, a: str, b: str, c: str, d: str) -> Scalar: ...

    def balance(self, weights: Mapping[str, int]) -> list[Scalar]:
        """What vanishes when the points so weighted, with weights that sum to 0, cancel."""


class Simple(NamedTuple):
    """Two segments parallel, perpendicular or equal, or one of a few more that fix a point."""

    kind: str
    points: Points
    share: Fraction = Fraction(0)  # of the way along a segment, for a point that divides it


_PARALLELOGRAM = {"parallelogram": "0123"}
_RIGHT = {**_PARALLELOGRAM, "perpendicular": "0112"}
_MEANINGS: dict[str, dict[str, str]] = {
    "isosceles": {"equal": "0102"},
    "equilateral": {"equal": "0102 1012"},
    "right_triangle": {"perpendicular": "1012"},
    "parallelogram": _PARALLELOGRAM,
    "rectangle": _RIGHT,
    "rhombus": {**_PARALLELOGRAM, "equal": "1012"},
    "square": {**_PARALLELOGRAM, "quarter": "012"},
    "trapezoid": {"parallel": "0123"},
    "isosceles_trapezoid": {"parallel": "0123", "equal": "0213"},
    "kite": {"equal": "0103 2123"},
    "between": {"collinear": "012"},
    "on_ray": {"collinear": "012"},
    "meet": {"collinear": "120 340"},
    "midpoint": {"midpoint": "012"},
    "foot": {"collinear": "230", "perpendicular": "1023"},
    "reflection": {"perpendicular": "1023", "halves": "2301"},
    "parallel": {"parallel": "0123"},
    "perpendicular": {"perpendicular": "0123"},
    "halves": {"halves": "0123"},
    "perpendicular_bisector": {"equal": "0203 1213"},
    "on_bisector": {"equal": "0102"},
    "bisects": {"bisects": "0123"},
    "congruent": {"equal": "0134 1245 2053"},
    "similar": {"proportional": "012345 120453"},
    "circumcentre": {"equal": "0102 0103"},
    "incentre": {"bisects": "0123 0231"},
    "excentre": {"bisects": "0123 0231"},
    "orthocentre": {"perpendicular": "1023 2031"},
    "centroid": {"centroid": "0123"},
    "on_diameter": {"perpendicular": "0102"},
    "tangent": {"perpendicular": "1012"},
    "tangent_to_circumcircle": {"touches": "0123"},
}
WEIGHTS = {"midpoint": (2, -1, -1), "centroid": (3, -1, -1, -1), "parallelogram": (1, -1, 1, -1)}
# For each angle modulo 180°, the sum of its cosine and sine, or of their squares, that vanishes.
_ANGLES = {0: (0, 1, 1), 90: (1, 0, 1), 45: (1, -1, 1), 135: (1, 1, 1)}
_ANGLES |= {60: (3, -1, 2), 120: (3, -1, 2), 30: (1, -3, 2), 150: (1, -3, 2)}
Turn = tuple[Scalar, Scalar]


def simple_parts(atom: Atom) -> list[Simple]:
    if isinstance(atom, Equation):
        sides = [side for side in (atom.left, atom.right) if isinstance(side, Quantity)]
        are_lengths = [side.kind for side in sides] == ["length"] * 2
        return [Simple("equal", sides[0].points + sides[1].points)] if are_lengths else []
    if not isinstance(atom, Fact):
        return []
    kind, points = atom
    if kind in ("collinear", "concyclic"):
        size, points = (2 if kind == "collinear" else 3), tuple(dict.fromkeys(points))
        return [Simple(kind, (*points[:size], x)) for x in points[size:]]
    if kind == "radii":
        return [Simple("equal", (*points[:2], points[0], x)) for x in points[2:]]
    return [
        Simple(k, named)
        for k, groups in _MEANINGS.get(kind, {}).items()
        for named in pick(points, groups)
    ]


def vanishing(atom: Atom, plane: Plane, figure: Figure) -> list[Scalar]:
    """Raises `Undecided` for an equation that is no polynomial, such as AB + BC = 5."""
    if isinstance(atom, Equation) and not simple_parts(atom):
        return [_of_equation(atom, plane, figure)]
    return [value for part in simple_parts(atom) for value in of_simple(part, plane, figure)]


def of_goal(goal: Sequence[Statement], plane: Plane, figure: Figure) -> list[Scalar]:
    """Raises `Undecided` unless each part of it is an equation."""
    parts = [vanishing(atom, plane, figure) for atom in atoms(goal)]
    if not all(parts) or any(map(is_position, atoms(goal))):
        raise Undecided
    return [value for part in parts for value in part]


def parallel_ratio(sought: Expression, follows: Callable[[Simple], bool]) -> Points:
    """The ends of the two segments, if it is a ratio of parallel ones."""
    match sought:
        case Div(Quantity("length", first), Quantity("length", second)):
            return first + second if follows(Simple("parallel", first + second)) else ()
    return ()


def of_simple(simple: Simple, plane: Plane, figure: Figure) -> list[Scalar]:
    kind, points, share = simple
    if kind == "divides":
        whole, part = share.denominator, share.numerator
        return plane.balance(dict(zip(points, (whole, part - whole, -part), strict=True)))
    if kind in WEIGHTS:
        weights = dict.fromkeys(points, 0)
        for point, weight in zip(points, WEIGHTS[kind], strict=True):
            weights[point] += weight
        return plane.balance(weights)

    def square(a: str, b: str) -> Scalar:
        return plane.dot(a, b, a, b)

    def are_equal(first: Points, second: Points) -> list[Scalar]:
        return [_turned(plane, [(first, 1), (second, -1)])[1]]

    match kind, points:
        case "collinear", (a, b, c):
            return [plane.cross(a, b, a, c)]
        case "parallel", (a, b, c, d):
            return [plane.cross(a, b, c, d)]
        case "perpendicular", (a, b, c, d):
            return [plane.dot(a, b, c, d)]
        case "equal", (a, b, c, d):
            return [square(a, b) - square(c, d)]
        case "quarter", (a, b, c):
            return [
                plane.dot(a, b, b, c),
                plane.cross(a, b, b, c) - figure.side(a, b, c) * square(a, b),
            ]
        case "halves", (a, b, c, d):
            return [plane.cross(a, b, a, c) + plane.cross(a, b, a, d)]
        case "proportional", (a, b, c, d, e, f):
            return [square(a, b) * square(e, f) - square(b, c) * square(d, e)]
        case "bisects", (x, a, v, c):
            return are_equal((v, a, v, x), (v, x, v, c))
        case "concyclic", (a, b, c, d):
            return are_equal((c, a, c, b), (d, a, d, b))
        case "touches", (p, t, a, b):
            return are_equal((t, p, t, a), (b, t, b, a))
    raise Undecided


def _turned(plane: Plane, angles: list[tuple[Points, int]]) -> Turn:
    """Multiples of the cosine and the sine of a sum of angles, each from AB to CD."""
    cosine, sine = plane.field.one, plane.field.zero
    for points, count in angles:
        c, s = plane.dot(*points), plane.cross(*points) * (1 if count > 0 else -1)
        for _ in range(abs(count)):
            cosine, sine = cosine * c - sine * s, sine * c + cosine * s
    return cosine, sine


def _of_equation(equation: Equation, plane: Plane, figure: Figure) -> Scalar:
    difference = equation.difference
    if not {quantity.kind for quantity in quantities(equation)} <= {"angle", "directed"}:
        for power in (1, 2, 4):
            with suppress(Undecided):
                left, right = (measured(side, plane, figure, power) for side in children(equation))
                return left - right
        raise Undecided
    form = linear_form(difference) or {}
    scale = next(
        (n for n in range(1, 7) if all(abs(w * n - round(w * n)) < 1e-9 for w in form.values())), 0
    )
    rest = -scale * figure.value(rewrite(difference, lambda _: ZERO))
    if not (form and scale) or abs(rest - round(rest)) > 1e-9 or round(rest) % 180 not in _ANGLES:
        raise Undecided
    cosine, sine = _turned(plane, list(_directed(form, scale, figure)))
    first, second, power = _ANGLES[round(rest) % 180]
    return first * cosine**power + second * sine**power


def _directed(
    form: Mapping[Quantity, float], scale: int, figure: Figure
) -> Iterator[tuple[Points, int]]:
    for (kind, points), weight in form.items():
        if kind == "angle":
            a, vertex, c = points
            yield (vertex, a, vertex, c), round(weight * scale) * (figure.side(vertex, a, c) or 1)
        else:
            yield (
                (points if points[3:] else (points[1], points[0], *points[1:])),
                round(weight * scale),
            )


def measured(expression: Expression, plane: Plane, figure: Figure, power: int = 1) -> Scalar:
    """To that power. Raises `Undecided` unless each length is then squared."""
    match expression:
        case Num(value):
            return plane.field.number(value) ** power
        case Quantity("length", (a, b)) if power % 2 == 0:
            return plane.dot(a, b, a, b) ** (power // 2)
        case Quantity("area", (first, *others)):
            fan = list(pairwise(others))
            at = figure.places
            turning = sum(
                ((at[p] - at[first]).conjugate() * (at[q] - at[first])).imag[0] for p, q in fan
            )
            twice = sum((plane.cross(first, p, first, q) for p, q in fan), start=plane.field.zero)
            return (twice / (2 if turning > 0 else -2)) ** power
        case Call("sqrt", (radicand,)) if power % 2 == 0:
            return measured(radicand, plane, figure, power // 2)
        case Pow(base, Num(exponent)):
            return measured(base, plane, figure, power * int(exponent))
        case Mul() | Div():
            found = plane.field.one
            for way, factor in signed_factors(expression):
                found *= measured(factor, plane, figure, power) ** way
            return found
        case Add() | Neg():
            parts = (
                sign * measured(term, plane, figure) for sign, term in signed_terms(expression)
            )
            return sum(parts, start=plane.field.zero) ** power
    raise Undecided
