"""What each statement says about points in space, as `meaning.py` has it for the plane.

A shape, a parallel or a side of a line says also that its points lie in one plane.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import combinations

from geometry_core.geometry.semantics.plane_meaning import (
    Meaning,
    Scaled,
    Test,
    impossible,
    of_relation,
)
from geometry_core.geometry.semantics.vectors import Vector, normal
from geometry_core.geometry.terms.kinds import ONLY_PLANAR, kinds_in, pick, sides
from geometry_core.geometry.terms.statements import Atom, Fact, Points

Function = Callable[..., Scaled]
_TINY = 1e-300


def _parts(function: Callable[..., tuple[Vector, object]]) -> list[Function]:
    """The three tests that a vector is zero."""

    def part(axis: str, *points: Vector) -> Scaled:
        vector, scale = function(*points)
        return getattr(vector, axis), scale

    return [partial(part, axis) for axis in "xyz"]


def _size(function: Callable[..., tuple[Vector, object]]) -> Function:
    def size(*points: Vector) -> Scaled:
        vector, scale = function(*points)
        return abs(vector), scale

    return size


def _bent(a: Vector, b: Vector, c: Vector) -> tuple[Vector, object]:
    return normal(a, b, c), ((b - a).square + (c - a).square) / 2 + _TINY


def _askew(a: Vector, b: Vector, c: Vector, d: Vector) -> tuple[Vector, object]:
    return (b - a).cross(d - c), abs(b - a) * abs(d - c)


def _halves(a: Vector, b: Vector, c: Vector, d: Vector) -> tuple[Vector, object]:
    return (b - a).cross((c + d) * 0.5 - a), abs(b - a) * (abs(c - a) + abs(d - a))


def _weighted(*weights: int) -> list[Function]:
    def gap(*points: Vector) -> tuple[Vector, object]:
        terms = [point * weight for point, weight in zip(points, weights, strict=True)]
        return sum(terms[1:], start=terms[0]), abs(points[1] - points[2]) * abs(weights[0])

    return _parts(gap)


def perpendicular(a: Vector, b: Vector, c: Vector, d: Vector) -> Scaled:
    return (b - a).dot(d - c), abs(b - a) * abs(d - c)


def equally_long(a: Vector, b: Vector, c: Vector, d: Vector) -> Scaled:
    first, second = (a - b).square, (c - d).square
    return first - second, first + second


def in_proportion(a: Vector, b: Vector, c: Vector, d: Vector, e: Vector, f: Vector) -> Scaled:
    first, second = (a - b).square * (e - f).square, (b - c).square * (d - e).square
    return first - second, first + second


def flat(a: Vector, b: Vector, c: Vector, d: Vector) -> Scaled:
    reach = (b - a).square + (c - a).square + (d - a).square
    return normal(a, b, c).dot(d - a), reach * (abs(b - a) + abs(c - a) + abs(d - a)) / 9 + _TINY


def _off_plane(a: Vector, b: Vector, c: Vector, d: Vector) -> Scaled:
    value, scale = flat(a, b, c, d)
    return abs(value), scale


def level(p: Vector, q: Vector, a: Vector, b: Vector, c: Vector) -> Scaled:
    return (q - p).dot(up := normal(a, b, c)), abs(q - p) * abs(up)


def square_planes(*points: Vector) -> Scaled:
    first, second = normal(*points[:3]), normal(*points[3:])
    return first.dot(second), abs(first) * abs(second)


def _bisects(x: Vector, a: Vector, v: Vector, c: Vector) -> Scaled:
    gap = (a - v) * (1 / abs(a - v)) - (c - v) * (1 / abs(c - v))
    return (x - v).dot(gap), abs(x - v) * abs(gap)


def _on_a_circle(a: Vector, b: Vector, c: Vector, d: Vector) -> Scaled:
    u, v, w = b - a, c - a, d - a
    up = u.cross(v)
    centre = (v * u.square - u * v.square).cross(up)  # times twice the square of `up`
    return w.square * up.square - w.dot(centre), up.square * (u.square + v.square + w.square)


def _same_way(x: Vector, a: Vector, b: Vector) -> Scaled:
    return (x - a).dot(b - a), ((x - a).square + (b - a).square) / 2 + _TINY


def _either_way(x: Vector, a: Vector, b: Vector) -> Scaled:
    value, scale = _same_way(x, a, b)
    return -value, scale


def _same_side(p: Vector, q: Vector, a: Vector, b: Vector) -> Scaled:
    (first, one), (second, other) = _bent(a, b, p), _bent(a, b, q)
    return first.dot(second), abs(first) * other + abs(second) * one + _TINY


def _opposite_sides(p: Vector, q: Vector, a: Vector, b: Vector) -> Scaled:
    value, scale = _same_side(p, q, a, b)
    return -value, scale


IN_LINE, PARALLEL = _parts(_bent), _parts(_askew)
MIDPOINT, FOURTH_CORNER, CENTROID = (
    _weighted(2, -1, -1),
    _weighted(1, -1, 1, -1),
    _weighted(3, -1, -1, -1),
)
OFF_LINE, _CROSSING, _HALVING = _size(_bent), _size(_askew), _parts(_halves)

Row = list[tuple[Function, str]]


def _all(tests: list[Function], groups: str) -> Row:
    return [(test, groups) for test in tests]


_TRIANGLE: Row = [(OFF_LINE, "012")]
_BASE: Row = [(OFF_LINE, "123")]
_FLAT: Row = [(flat, "0123")]
_CONVEX: Row = [(_same_side, "2301 3012 0123")]
_PARALLELOGRAM = _all(FOURTH_CORNER, "0123")
_BOTH: Row = [(OFF_LINE, "012 345")]
_KINDS: dict[str, tuple[Row, Row]] = {
    **dict.fromkeys(("segment", "distinct", "coincide"), ([], [])),
    **dict.fromkeys(("triangle", "noncollinear"), ([], _TRIANGLE)),
    "isosceles": ([(equally_long, "0102")], _TRIANGLE),
    "equilateral": ([(equally_long, "0102 1012")], _TRIANGLE),
    "right_triangle": ([(perpendicular, "1012")], _TRIANGLE),
    "quadrilateral": (_FLAT, _CONVEX),
    "parallelogram": (_PARALLELOGRAM, _TRIANGLE),
    "rectangle": ([*_PARALLELOGRAM, (perpendicular, "1012")], _TRIANGLE),
    "rhombus": ([*_PARALLELOGRAM, (equally_long, "1012")], _TRIANGLE),
    "square": ([*_PARALLELOGRAM, (perpendicular, "1012"), (equally_long, "1012")], _TRIANGLE),
    "trapezoid": (_all(PARALLEL, "0123"), _CONVEX),
    "isosceles_trapezoid": ([*_all(PARALLEL, "0123"), (equally_long, "0213")], _CONVEX),
    "kite": ([*_FLAT, (equally_long, "0103 2123")], _CONVEX),
    "between": (_all(IN_LINE, "012"), [(_either_way, "012")]),
    "on_ray": (_all(IN_LINE, "012"), [(_same_way, "012")]),
    "meet": (_all(IN_LINE, "120 340"), [(_CROSSING, "1234")]),
    "midpoint": (_all(MIDPOINT, "012"), []),
    "foot": ([*_all(IN_LINE, "230"), (perpendicular, "0123")], []),
    "parallel": (_all(PARALLEL, "0123"), []),
    "perpendicular": ([(perpendicular, "0123")], []),
    "halves": (_all(_HALVING, "0123"), [(_CROSSING, "0123")]),
    "bisects": ([*_FLAT, (_bisects, "0123")], [(_same_side, "0123 0321")]),
    "congruent": ([(equally_long, "0134 1245 2053")], _BOTH),
    "similar": ([(in_proportion, "012345 120453")], _BOTH),
    "circumcentre": ([*_FLAT, (equally_long, "0102 0103")], _BASE),
    "incentre": ([*_FLAT, (_bisects, "0123 0231")], [(_same_side, "0123 0231 0312")]),
    "orthocentre": ([*_FLAT, (perpendicular, "1023 2031")], _BASE),
    "centroid": (_all(CENTROID, "0123"), _BASE),
    "nonparallel": ([], [(_CROSSING, "0123")]),
    "same_side": (_FLAT, [(_same_side, "0123")]),
    "opposite_sides": (_FLAT, [(_opposite_sides, "0123")]),
    "inside": (_FLAT, [(_same_side, "0123 0231 0312")]),
    "inside_angle": (_FLAT, [(_same_side, "0123 0321")]),
    "acute": ([], [(_same_way, "012")]),
    "obtuse": ([], [(_either_way, "012")]),
    "noncoplanar": ([], [(_off_plane, "0123")]),
    "line_perpendicular_plane": ([(perpendicular, "0123 0124")], [(OFF_LINE, "234")]),
    "line_parallel_plane": ([(level, "01234")], [(_off_plane, "2340")]),
    "parallel_planes": ([(level, "34012 35012")], [*_BOTH, (_off_plane, "0123")]),
    "perpendicular_planes": ([(square_planes, "012345")], _BOTH),
    "plane_foot": ([(flat, "2340"), (perpendicular, "0123 0124")], [(OFF_LINE, "234")]),
}


def _test(function: Function, names: Points) -> Test:
    return Test(function, names, in_space=True)


@lru_cache(maxsize=20_000)
def meaning(atom: Atom) -> Meaning:
    if kinds_in(atom) & ONLY_PLANAR:
        return impossible(atom)
    if not isinstance(atom, Fact):
        return of_relation(atom)
    kind, points = atom
    if kind in _KINDS:
        zero, positive = (
            tuple(_test(test, names) for test, groups in row for names in pick(points, groups))
            for row in _KINDS[kind]
        )
        return Meaning(zero, positive)
    if kind == "collinear":
        return Meaning(tuple(_test(t, (*points[:2], x)) for x in points[2:] for t in IN_LINE), ())
    if kind == "solid":
        return Meaning((), (_test(_off_plane, (*points[:3], points[-1])),))
    if kind == "coplanar":
        return Meaning(tuple(_test(flat, four) for four in combinations(points, 4)), ())
    in_one_plane = [_test(flat, (*points[:3], x)) for x in points[3:]]
    if kind == "polygon":
        turns = (
            _test(_same_side, (point, points[place - 1], *side))
            for place, side in enumerate(sides(points))
            for point in points
            if point not in (*side, points[place - 1])
        )
        return Meaning(tuple(in_one_plane), tuple(turns))
    if kind == "concyclic":
        round_ones = (_test(_on_a_circle, (*points[:3], x)) for x in points[3:])
        return Meaning((*in_one_plane, *round_ones), (_test(OFF_LINE, points[:3]),))
    radii = (_test(equally_long, (*points[:2], points[0], x)) for x in points[2:])
    return Meaning((*meaning(Fact("coplanar", points)).zero, *radii), ())
